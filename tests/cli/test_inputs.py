"""Ordinary files give right answers: what they hold, their people, thin things and tags."""

import os
import random
import subprocess
import zipfile
from pathlib import Path

import numpy as np

from support import (BIN, UTM, X0, Y0, ToolTest, bands, box, features, gdal, osm, osr, project, srs,
                     wkt, write_layer, write_raster, xy)

RAMP = np.tile(300 + 2.0 * np.arange(50), (50, 1))


def pack(name, members):
    with zipfile.ZipFile(name, "w") as archive:
        for member in members:
            archive.write(member)
    return name


def stack(name, layers, names=()):
    raster = gdal.GetDriverByName("GTiff").Create(name, 50, 50, len(layers), gdal.GDT_Float32)
    raster.SetGeoTransform((X0, 100, 0, Y0 + 5000, 0, -100))
    raster.SetSpatialRef(srs(UTM))
    for number, values in enumerate(layers, 1):
        raster.GetRasterBand(number).WriteArray(values)
    for number, title in enumerate(names, 1):
        raster.GetRasterBand(number).SetDescription(title)
    return name


class Contents(ToolTest):
    def heights(self, source, *options):
        self.summary = self.wend("terrain", source, *options, "-o", "t.tif")
        return bands("t.tif")["elevation"]

    def test_companions_are_passed_over_and_rivals_are_listed(self):
        count = write_raster("a_num.tif", np.full((50, 50), 7))
        both = pack("tile.zip", [count, write_raster("z_dem.tif", RAMP)])
        np.testing.assert_equal(self.heights(both), RAMP)
        self.assertEqual(self.said, "")
        read, = self.summary["inputs"]
        self.assertEqual((read["unit"], read["min"], read["max"]), ("m", 300, 398))
        years = pack("years.zip", [write_raster("2010.tif", RAMP),
                                   write_raster("2020.tif", RAMP + 5)])
        self.refused(r"2010.tif, 2020.tif.*\|member=", "terrain", years, "-o", "x.tif")
        np.testing.assert_equal(self.heights("years.zip|member=2020.tif"), RAMP + 5)

    def test_a_band_is_chosen_by_its_name_or_not_at_all(self):
        named = stack("named.tif", [RAMP / 100, RAMP], ["error", "elevation"])
        np.testing.assert_equal(self.heights(named), RAMP)
        self.refused(r"\|band=", "terrain", stack("two.tif", [RAMP + 9, RAMP]), "-o", "x.tif")
        np.testing.assert_equal(self.heights("two.tif|band=2"), RAMP)

    def test_impossible_heights_are_refused_until_their_unit_is_named(self):
        self.refused("not possible", "terrain", write_raster("cm.tif", RAMP * 100), "-o", "x.tif")
        np.testing.assert_allclose(self.heights("cm.tif|unit=cm"), RAMP, rtol=1e-6)

    def test_level_ground_at_zero_is_told_of(self):
        self.heights(write_raster("coast.tif", np.maximum(0, RAMP - 340)))
        self.assertIn("--sea-level", self.said)

    def test_only_the_water_of_many_layers_is_water(self):
        write_layer("all.gpkg", [(box(0, 0, 2000, 2000), {"fclass": "residential"})],
                    name="gis_osm_landuse_a_free_1")
        write_layer("all.gpkg", [(box(3000, 3000, 4000, 4000), {"fclass": "water"})],
                    name="gis_osm_water_a_free_1")
        self.heights(self.flat, "--water", "all.gpkg")
        self.assertEqual((bands("t.tif")["water_depth"] > 0).sum(), 100)


class Packings(ToolTest):
    """One world, whose heights and people are formulas, packed at random."""

    def height(self, x, y):
        return 500 + 0.04 * x + 25 * np.sin(y / 900)

    def grid(self, crs, cell, shift):
        """A grid in the CRS around the world, and the world's metres at its cells' centres."""
        corners = np.array([project(x, y, crs) for x in (-400, 5400) for y in (-400, 5400)])
        low, high = corners.min(0), corners.max(0)
        size = (high - low) / 5800 * cell
        low = low - shift * size
        columns, rows = np.ceil((high - low) / size).astype(int)
        affine = (low[0], size[0], 0, low[1] + rows * size[1], 0, -size[1])
        centres = [(affine[0] + (c + 0.5) * size[0], affine[3] - (r + 0.5) * size[1])
                   for r in range(rows) for c in range(columns)]
        at = np.array(osr.CoordinateTransformation(srs(crs), srs(UTM))
                      .TransformPoints(centres)).reshape(rows, columns, 3)
        area = abs(np.linalg.det([at[0, 1, :2] - at[0, 0, :2], at[1, 0, :2] - at[0, 0, :2]]))
        return affine, at[..., 0] - X0, at[..., 1] - Y0, area

    def save(self, choose, stem, values, affine, crs, kind, unit):
        halves = [values] if choose([0, 1]) else np.array_split(values, 2, axis=1)
        names, left = [], affine[0]
        for part in halves:
            names.append(f"{stem}{len(names)}_{'dem' if stem == 'h' else 'pop'}.tif")
            write_raster("part.tif", part, crs=crs, affine=(left, *affine[1:]))
            raster = gdal.Translate(names[-1], "part.tif", outputType=kind)
            raster.GetRasterBand(1).SetUnitType(unit)
            del raster
            names.append(write_raster(f"{stem}{len(names)}_num.tif", np.full(part.shape, 3),
                                      crs=crs, affine=(left, *affine[1:])))
            left += part.shape[1] * affine[1]
        return pack(stem + ".zip", names) if len(halves) > 1 or choose([0, 1]) else names[0]

    def test_every_packing_gives_the_same_heights_people_and_times(self):
        write_layer("area.gpkg", [(box(0, 0, 5000, 5000), {})])
        choose = random.Random(7).choice
        for trial in range(8):
            crs = choose([UTM, "EPSG:4326", "EPSG:2261", "EPSG:3857"])
            unit, metres = choose([("m", 1), ("ft", 0.3048), ("dm", 0.1)])
            kind, fill = choose([(gdal.GDT_Float32, -9999), (gdal.GDT_Int16, 32767),
                                 (gdal.GDT_UInt16, 65535), (gdal.GDT_Float64, -32768)])
            affine, x, y, area = self.grid(crs, choose([40, 65, 90]), choose([0, 0.3, 0.5]))
            heights = self.height(x, y) / metres
            heights[:2] = fill
            dem = self.save(choose, "h", heights, affine, crs, kind, unit)
            per, factor = choose([("", area / 1e6), ("people/km2", 1)])
            people = self.save(choose, "p", (100 + x / 25) * factor, affine, crs,
                               gdal.GDT_Float32, per)
            with self.subTest(trial=trial, crs=crs, unit=unit, fill=fill, per=per, dem=dem):
                self.wend("terrain", dem, "--crs", UTM, "--cell-size", 50, "--boundary",
                          "area.gpkg", "-o", "t.tif")
                found = self.wend("reach", "t.tif", "--xy", "--from", xy(525, 2525), "--to",
                                  xy(4525, 2525), "--towns", people, "--break", 1e6, "-o", "r.tif")
                made = bands("t.tif")["elevation"]
                left, _, _, top, _, _ = gdal.Open("t.tif").GetGeoTransform()
                rows, columns = np.nonzero(~np.isnan(made))
                self.assertEqual(len(rows), 10_000)
                np.testing.assert_allclose(made[rows, columns], self.height(
                    left - X0 + 50 * columns + 25, top - Y0 - 50 * rows - 25), atol=0.8)
                self.assertAlmostEqual(found["people_placed"], 25 * 200, delta=25)
                self.assertAlmostEqual(found["destinations"][0]["cost"], 4000 * 0.72 + 160 * 6,
                                       delta=15)


class People(ToolTest):
    def test_a_boundary_takes_its_share_of_coarse_cells_and_the_rest_is_counted(self):
        write_layer("area.gpkg", [(box(500, 500, 3500, 2500), {})])
        self.wend("terrain", self.flat, "--boundary", "area.gpkg", "-o", "t.tif")
        summary = self.wend("towns", write_raster("pop.tif", np.full((5, 5), 1000), 1000),
                            "--terrain", "t.tif", "-o", "t.gpkg")
        self.assertAlmostEqual(sum(t["population"] for t in features("t.gpkg", "towns")), 6000, 0)
        self.assertAlmostEqual(summary["people_read"], 25_000, 0)
        self.assertAlmostEqual(summary["people_left_out"], 19_000, 0)

    def test_reach_counts_people_where_they_live(self):
        write_layer("coast.gpkg", [(wkt("LINESTRING", (50, 1), (50, 4999)), {})])
        write_layer("tract.gpkg", [(box(0, 0, 5000, 5000), {"population": 5000})])
        summary = self.wend("reach", self.flat, "--from", "coast.gpkg", "--cost", "slope",
                            "--towns", "tract.gpkg", "--break", 950, "-o", "r.tif")
        self.assertAlmostEqual(summary["bands"][0]["people"], 1000, 1)

    def test_equal_towns_are_major_all_over_and_those_elsewhere_are_only_counted(self):
        rows = [f"T,{xy(250 + 500 * x, 250 + 500 * y)},10" for x in range(10) for y in range(10)]
        Path("t.csv").write_text("\n".join(["name,x,y,population", *rows, f"Far,{xy(9e4, 0)},77"]))
        summary = self.wend("towns", "t.csv", "--crs", UTM, "--terrain", self.flat, "-o", "t.gpkg")
        self.assertEqual(summary["people_left_out_by_reason"], {"outside": 77})
        self.assertNotIn("Far", self.said)
        major = [t["geometry"] for t in features("t.gpkg", "towns") if t["class"] == "major"]
        self.assertEqual(len({(p.GetX() > X0 + 2500, p.GetY() > Y0 + 2500) for p in major}), 4)


class ThinThings(ToolTest):
    def costs(self, terrain, start, *ends):
        summary = self.wend("reach", terrain, "--xy", "--from", xy(*start), "--cost", "slope",
                            *[part for end in ends for part in ("--to", xy(*end))], "-o", "r.tif")
        return [row["cost"] for row in summary["destinations"]]

    def test_a_road_in_a_fine_friction_raster_stays_fast_on_any_cells(self):
        friction = np.full((500, 500), 10.0)
        friction[252] = 1
        write_raster("friction.tif", friction, 10)
        for cell in (70, 100, 230):
            self.wend("terrain", self.flat, "--cell-size", cell, "--friction", "friction.tif",
                      "-o", "t.tif")
            self.assertAlmostEqual(self.costs("t.tif", (500, 2475), (4500, 2475))[0], 4000,
                                   delta=cell)

    def test_a_narrow_river_is_crossed_only_at_its_bridge(self):
        river = [(2490, -99), (2510, -99), (2510, 5099), (2490, 5099), (2490, -99)]
        ways = [(river, {"natural": "water"})]
        self.wend("terrain", self.flat, "--water", osm("a.osm", ways), "-o", "t.tif")
        self.assertEqual(self.costs("t.tif", (2050, 550), (2950, 550)), [])
        ways.append(([(2470, 4550), (2530, 4550)], {"highway": "primary", "bridge": "yes"}))
        self.wend("terrain", self.flat, "--water", osm("a.osm", ways), "-o", "t.tif")
        self.assertAlmostEqual(self.costs("t.tif", (2050, 550), (2950, 550))[0], 8200, delta=300)

    def test_a_source_in_a_walls_cell_is_moved(self):
        write_layer("wall.gpkg", [(wkt("LINESTRING", (2590, 0), (2590, 5000)), {})])
        self.wend("terrain", self.flat, "--barriers", "wall.gpkg", "-o", "t.tif")
        self.assertEqual(self.costs("t.tif", (2510, 550), (2050, 550), (2950, 550)), [400])
        self.assertIn("moved", self.said)


class Tags(ToolTest):
    def test_the_sea_is_right_of_a_coastline_and_a_culvert_is_no_river(self):
        osm("w.osm", [([(4000, -500), (4000, 5500)], {"natural": "coastline"}),
                      ([(0, 950), (3000, 950)], {"waterway": "river", "tunnel": "culvert"})])
        self.wend("terrain", self.flat, "--water", "w.osm", "-o", "t.tif")
        made = bands("t.tif")
        np.testing.assert_equal(made["water_depth"][20] > 0, np.arange(50) >= 40)
        self.assertNotIn("river", made)

    def test_a_bridge_has_no_junction_and_roads_keep_their_names(self):
        osm("r.osm", [([(100, 2550), (4900, 2550)], {"highway": "Primary", "name": "High St"}),
                      ([(2550, 100), (2550, 4900)], {"highway": "trunk", "bridge": "yes"}),
                      ([(9, 9), (99, 9), (99, 99), (9, 9)], {"highway": "primary", "area": "yes"})])
        Path("t.csv").write_text("name;lon;lat\n" + "".join(
            "A;{:.6f};{:.6f}\n".format(*project(x, 2550)).replace(".", ",") for x in (150, 4850)))
        summary = self.wend("network", self.flat, "t.csv", "--existing", "r.osm", "-o", "n.gpkg")
        self.assertEqual((summary["bridges"], summary["new_km"]), (1, 0))
        self.assertEqual(max(j["degree"] for j in features("n.gpkg", "junctions")), 2)
        self.assertEqual({(r["name"] or "", r["highway"]) for r in features("n.gpkg", "roads")},
                         {("High St", "primary"), ("", "trunk")})

    def test_degrees_with_minutes_and_a_settings_error_with_its_line(self):
        Path("t.csv").write_text("Name,Latitude,Longitude\nA,42°28'30''N,74°58'12''W\n")
        self.wend("towns", "t.csv", "--terrain", self.flat, "-o", "t.gpkg")
        place = features("t.gpkg", "towns")[0]["geometry"]
        np.testing.assert_allclose(project(place.GetX() - X0, place.GetY() - Y0), (-74.97, 42.475))
        Path("a.ini").write_text("# sizes\n\nsize = many\n")
        self.refused("a.ini: line 3", "synth", "--config", "a.ini", "-o", "s.tif", code=2)


class Typed(ToolTest):
    def test_what_has_no_effect_gets_a_note_and_still_works(self):
        self.luxembourg()
        self.assertEqual(self.said, "")
        for said, *command in (
                ("--density.*no effect", "network", "terrain.tif", "towns.gpkg", "--method", "tree",
                 "--density", 2, "-o", "n.gpkg"),
                ("--beta.*no effect", "walk", self.flat, "--paths", 2, "--beta", 3, "-o", "w.tif"),
                ("slope-weight", "calibrate", "terrain.tif", "towns.gpkg", "network.gpkg",
                 "--sweep", "slope-weight=1,2", "--csv", "s.csv"),
                ("'mjor' matches no road", "score", "network.gpkg", "network.gpkg", "--classes",
                 "minor,mjor", "--no-routing")):
            self.wend(*command)
            self.assertRegex(self.said, said)

    def test_misspellings_get_a_suggestion(self):
        for meant, *command in (("network", "netwrok"),
                                ("--paths", "walk", self.flat, "--pahts", 1),
                                ("tobler", "walk", self.flat, "--cost", "tobbler", "-o", "w.tif")):
            self.refused(f"(?i)did you mean.*{meant}", *command, code=2)


class NothingReplaced(ToolTest):
    def test_the_file_behind_a_vrt_and_a_users_style_are_safe(self):
        gdal.BuildVRT("dem.vrt", [self.flat]).FlushCache()
        self.refused("input", "terrain", "dem.vrt", "-o", self.flat, "--overwrite", code=2)
        Path("t.qml").write_text("<qgis>mine</qgis>")
        self.wend("terrain", self.flat, "-o", "t.tif")
        self.assertEqual(Path("t.qml").read_text(), "<qgis>mine</qgis>")

    def test_stale_pyramids_go_with_their_raster(self):
        self.wend("terrain", self.flat, "-o", "t.tif")
        gdal.Open("t.tif").BuildOverviews("NEAREST", [2])
        self.assertTrue(Path("t.tif.ovr").exists())
        self.wend("terrain", write_raster("ramp.tif", RAMP), "-o", "t.tif")
        self.assertFalse(Path("t.tif.ovr").exists())

    def test_a_walk_does_not_depend_on_the_memory_allowed(self):
        self.wend("synth", "--size", 200, "-o", "s.tif")
        for name, limit in (("a.tif", "155M"), ("b.tif", "4G")):
            self.wend("walk", "s.tif", "--paths", 90, "--max-memory", limit, "-o", name)
        np.testing.assert_equal(bands("a.tif"), bands("b.tif"))

    def test_an_endless_line_is_refused_before_its_end(self):
        with subprocess.Popen([BIN / "wend", "towns", "-", "--terrain", self.flat, "-o", "t.gpkg"],
                              stdin=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=0) as tool:
            with self.assertRaises(BrokenPipeError):
                for _ in range(300):
                    tool.stdin.write(b"x" * 10**6)
            self.assertIn(b"line", tool.stderr.read())


class Clusters(ToolTest):
    def test_independent_slurm_tasks_work_and_unjoined_ranks_do_not(self):
        walk = ("walk", self.flat, "--paths", 2, "-o", "w.tif")
        done = self.run_tool(*walk, env=os.environ | {"SLURM_STEP_NUM_TASKS": "4"})
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("independent Slurm tasks", done.stderr)
        ranks = os.environ | {"PMI_SIZE": "4", "OMPI_MCA_ess_singleton_isolated": "1",
                              "OMPI_MCA_btl": "self"}
        self.assertEqual(self.run_tool("walk", "--help", env=ranks).returncode, 0)
        done = self.run_tool(*walk, "--overwrite", env=ranks)
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("4 processes were started", done.stderr)
