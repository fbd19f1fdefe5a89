"""wend study, and the habits of GIS users."""

import os
import shlex
import subprocess
from pathlib import Path

import numpy as np

from support import (BIN, SAMPLES, UTM, ToolTest, bands, features, gdal, needs, ogr, osm, project,
                     write_raster, xy)


class Study(ToolTest):
    def two_villages(self, ways=()):
        return osm("all.osm", ways, [((x, 2550), {"place": "village", "name": name})
                                     for x, name in ((1050, "St. Helen's"), (2050, "Ryde"))])

    def test_it_keeps_to_an_extracts_own_bounds(self):
        self.two_villages([([(550, 2550), (4950, 2550)], {"highway": "tertiary"})])
        (west, south), (east, north) = project(500, 1000), project(2500, 4000)
        limits = f'<bounds minlon="{west}" minlat="{south}" maxlon="{east}" maxlat="{north}"/>'
        Path("all.osm").write_text(Path("all.osm").read_text().replace(">", ">" + limits, 1))
        summary = self.wend("study", "--dem", self.flat, "--osm", "all.osm", "-o", "out")
        self.assertAlmostEqual(summary["scores"][0]["real_km"], 1.95, delta=0.1)
        self.assertEqual(summary["assumed_population"], 2)
        self.assertIn("guesses", self.said)

    def test_a_missing_tile_is_named(self):
        self.two_villages([([(550, 2050), (9550, 3050)], {"highway": "tertiary"})])
        summary = self.wend("study", "--dem", self.flat, "--osm", "all.osm", "-o", "out")
        self.assertAlmostEqual(summary["share_without_dem"], 0.5, delta=0.05)
        self.assertIn("a tile is missing", self.said)

    def test_a_gazetteer_gives_each_place_its_nearest_namesake(self):
        rows = [("Saint Helens", 1200, 1213), ("Ryde", 90_000, 7), ("Ryde", 2500, 23_999)]
        Path("g.csv").write_text("name,lon,lat,population\n" + "".join(
            "{},{},{},{}\n".format(name, *project(x, 2550), people) for name, x, people in rows))
        summary = self.wend("study", "--dem", self.flat, "--osm", self.two_villages(),
                            "--join", "g.csv", "-o", "out")
        self.assertEqual((summary["population"], summary["assumed_population"]), (25_212, 0))

    def test_smoothing_is_passed_on_to_the_network(self):
        osm("all.osm", [],
            [((x, 2550), {"place": "village", "name": f"At {x}"}) for x in (1050, 4050)])
        self.wend("study", "--dem", self.flat, "--osm", "all.osm", "--smooth", "-o", "out")
        self.assertEqual(features("out/network.gpkg", "roads")[0]["geometry"].GetZ(0), 100)

    def test_one_osm_file_is_enough_and_only_what_changed_is_redone(self):
        ring = [(500, 500), (4500, 500), (4500, 4500), (500, 4500), (500, 500)]
        osm("all.osm", [(ring, {"boundary": "administrative", "name": "Square"}),
                        ([(1050, 2550), (4050, 2550)], {"highway": "primary"}),
                        ([(600, 600), (1600, 600), (900, 1600), (600, 600)], {"natural": "water"})],
            [((x, 2550), {"place": "village", "name": f"At {x}"}) for x in (1050, 4050)])
        command = ("study", "--dem", self.flat, "--osm", "all.osm", "-o", "out")
        summary = self.wend(*command)
        self.assertRegex(self.said, "(?s)Square.*cell size is 100 m.*tolerance")
        self.assertGreater(summary["scores"][0]["f1"], 0.99)
        self.assertEqual(np.isfinite(bands("out/terrain.tif")["elevation"]).sum(), 1600)

        def stamps():
            return {name: Path("out", name).stat().st_mtime_ns for name in (
                "terrain.tif", "towns.gpkg", "network.gpkg", "score.gpkg", "map.png", "map.qgs",
                "report.html")}

        printed = next(line for line in self.said.splitlines() if "wend network " in line)
        first = stamps()
        self.wend(*command)
        self.assertEqual(stamps(), first)
        self.assertEqual(list(Path("out").glob("*.aux.xml")), [])
        self.wend(*command, "--tolerance", 99)
        self.assertEqual([name for name, stamp in stamps().items() if stamp == first[name]],
                         ["terrain.tif", "towns.gpkg", "network.gpkg"])
        again = self.run_tool(*shlex.split(printed[printed.index("network "):]))
        self.assertEqual(again.returncode, 0, again.stderr)

    def test_a_study_run_again_reports_its_files_as_they_are_now(self):
        osm("all.osm", [], [((x, 2550), {"place": "village", "name": f"At {x}"})
                            for x in (1050, 2050, 4050)])
        command = ("study", "--dem", self.flat, "--osm", "all.osm", "-o", "out")
        self.assertAlmostEqual(self.wend(*command)["length_km"], 3, 2)
        self.wend("network", "out/terrain.tif", "out/towns.gpkg", "--budget", 1.5,
                  "-o", "out/network.gpkg")
        roads = sum(road["length_m"] for road in features("out/network.gpkg", "roads"))
        summary = self.wend(*command)
        self.assertLess(roads, 1500)
        self.assertAlmostEqual(summary["length_km"], roads / 1000)
        self.assertIn("At 4050", summary["unreachable"])
        self.assertIn(" of the 3 places", Path("out/report.html").read_text())


class Habits(ToolTest):
    def test_other_vector_formats_hold_every_layer(self):
        roads = self.luxembourg()["roads"]
        for extension in ("geojson", "fgb", "shp"):
            self.wend("network", "terrain.tif", "towns.gpkg", "-o", f"n.{extension}")
            for name, count in (("n", roads), ("n_towns", len(features("towns.gpkg", "towns")))):
                source = ogr.Open(f"{name}.{extension}")
                self.assertEqual(source.GetLayer().GetFeatureCount(), count)
        self.assertEqual(int.from_bytes(Path("network.gpkg").read_bytes()[60:64], "big"), 10200)

    def test_a_table_from_standard_input_and_names_for_points(self):
        table = f"name,x,y\nAsh,{xy(550, 550)}\nElm,{xy(550, 2550)}\n" + f"Oak,{xy(9, 9)}\n" \
            f"Oak,{xy(999, 9)}\n"
        self.assertEqual(self.run_tool("towns", "-", "--crs", UTM, "--terrain", self.flat, "-o",
                                       "t.gpkg", input=table).returncode, 0)
        reach = ("reach", self.flat, "--towns", "t.gpkg", "--neighbors", 8, "-o", "r.tif", "--from")
        summary = self.wend(*reach, "ash", "--to", "Elm", "--break", "100,200")
        self.assertAlmostEqual(summary["destinations"][0]["cost"], 1440, 1)
        self.assertEqual(len(summary["bands"]), 2)
        self.refused("ambiguous.*Oak at.*Oak at", *reach, "Oak", "--overwrite")
        self.wend("route", self.flat, "--towns", "t.gpkg", "--from", "Ash", "--to", "Elm",
                  "-o", "route.gpkg")
        self.assertAlmostEqual(features("route.gpkg", "roads")[0]["length_m"], 2000, delta=1)

    def test_rasters_are_plain_deflate_unless_asked(self):
        for flags, expected in (((), "DEFLATE"), (("--compress", "zstd"), "ZSTD"),
                                (("--compress", "none"), None)):
            self.wend("terrain", self.flat, *flags, "-o", "t.tif")
            structure = gdal.Open("t.tif").GetMetadata("IMAGE_STRUCTURE")
            self.assertEqual(structure.get("COMPRESSION"), expected)
            self.assertTrue(flags or structure.get("PREDICTOR", "1") == "1")

    @needs("tifffile")
    def test_tifffile_reads_the_heights(self):
        import tifffile
        heights = np.arange(2500).reshape(50, 50)
        self.wend("terrain", write_raster("ramp.tif", heights), "-o", "t.tif")
        np.testing.assert_equal(tifffile.imread("t.tif"), heights)

    def test_another_installations_proj_data_does_no_harm(self):
        os.mkdir("other")
        Path("other/proj.db").write_text("not for this PROJ")
        command = ("terrain", SAMPLES / "luxembourg-dem.tif", "-o", "t.tif", "--overwrite")
        foreign = dict.fromkeys(("PROJ_DATA", "PROJ_LIB", "GDAL_DATA"), os.path.abspath("other"))
        done = self.run_tool(*command, env=os.environ | foreign)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.refused("PROJ", *command, env=os.environ | {"WEND_PROJ_DATA": "other"})

    def test_the_version_names_the_instructions_and_heeds_their_cap(self):
        def version(target):
            return subprocess.run([BIN / "wend", "--version"], capture_output=True, text=True,
                                  env=os.environ | {"WEND_SIMD": target})
        self.assertRegex(version("emu128").stdout, r"^wend \S+\n.*(EMU128|SCALAR|SSE2)")
        self.assertIn("WEND_SIMD is one of", version("mmx").stderr)


class Ground(ToolTest):
    def test_the_map_of_an_island_is_cropped_to_it_and_its_sea_is_blue(self):
        heights = np.zeros((100, 100))
        heights[10:50, 20:40] = 50
        self.wend("terrain", write_raster("isle.tif", heights), "--sea-level", 0, "-o", "t.tif")
        self.wend("map", "t.tif", "--size", 600, "-o", "m.png")
        red, _, blue = gdal.Open("m.png").ReadAsArray()[:3, :600].astype(int)
        sea = blue > red + 25
        self.assertTrue(sea[300, 5] and not sea[300, sea.shape[1] // 2])
        self.assertLess(sea.mean(), 0.5)

    def test_a_village_on_coarse_cells_stretches_along_the_contours(self):
        hillside = write_raster("hill.tif", np.tile(100 + 9.0 * np.arange(40), (40, 1)), 90)
        self.wend("villages", hillside, "--xy", "--seeds", xy(1845, 1845), "-o", "v.gpkg")
        outline = features("v.gpkg", "villages")[0]["geometry"]
        west, east, south, north = outline.GetEnvelope()
        self.assertGreater(north - south, 1.5 * (east - west))
        self.assertLess(outline.GetArea(), 0.85 * (north - south) * (east - west))
        houses = features("v.gpkg", "buildings")
        self.assertGreater(len(houses), 20)
        self.assertTrue(all(outline.Buffer(0.1).Contains(house["geometry"]) for house in houses))

    def test_a_village_takes_the_valley_floor_and_not_the_plateau(self):
        valley = np.minimum(400, 0.3 * np.maximum(0, abs(np.arange(120) - 40) * 90 - 300))
        heights = valley + 0.9 * np.arange(120)[:, None] * (valley < 400)
        self.wend("villages", write_raster("v.tif", heights, 90), "--count", 1, "-o", "v.gpkg")
        self.assertAlmostEqual(features("v.gpkg", "towns")[0]["geometry"].GetX(),
                               float(xy(3645, 0).split(",")[0]), delta=400)

    def test_grown_roads_on_gentle_ground_are_one_network(self):
        slope = write_raster("slope.tif", np.tile(5.0 * np.arange(200), (200, 1)), 90)
        self.assertGreater(self.wend("grow", slope, "-o", "g.gpkg")["joined_share"], 0.9)
        apart = self.wend("grow", self.flat, "--xy", "--starts", xy(1000, 1000), "--starts",
                          xy(4000, 4000), "--length", 500, "-o", "g.gpkg")
        self.assertAlmostEqual(apart["joined_share"], 0.5)

    def test_grown_roads_on_a_real_dem_are_few_and_gentle(self):
        summary = self.wend("grow", SAMPLES / "cumberland-dem.tif", "-o", "g.gpkg")
        area_km2 = features("g.gpkg", "area")[0]["geometry"].GetArea() / 1e6
        self.assertTrue(0.1 < summary["length_km"] / area_km2 < 2, summary["length_km"] / area_km2)
        self.assertLess(max(road["max_grade"] for road in features("g.gpkg", "roads")), 20)
