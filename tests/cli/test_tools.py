import csv
import ctypes
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np

from support import (needs_mpi, BIN, ROOT, SAMPLES, ToolTest, bands, box, features, gdal, ogr,
                     wkt, write_layer, write_raster, xy)


def as_assimp_reads(path):
    """As OBJ text. It uses the library, since conda-forge's package has no program."""
    prefix = os.environ.get("CONDA_PREFIX")
    assimp = ctypes.CDLL(f"{prefix}/lib/libassimp.so" if prefix else "libassimp.so.5")
    assimp.aiImportFile.restype = ctypes.c_void_p
    scene = assimp.aiImportFile(path.encode(), 0)
    assert scene and assimp.aiExportScene(ctypes.c_void_p(scene), b"obj", b"scene.obj", 0) == 0
    return Path("scene.obj").read_text()


class Tools(ToolTest):
    def test_the_sample_gives_a_valid_connected_network(self):
        summary = self.luxembourg()
        self.assertEqual(summary["connected"], summary["towns"])
        nodes = {j["node"]: j["geometry"].GetPoint_2D()
                 for j in features("network.gpkg", "junctions")}
        for road in features("network.gpkg", "roads"):
            points = road["geometry"].GetPoints()
            self.assertEqual((points[0], points[-1]),
                             (nodes[road["from_node"]], nodes[road["to_node"]]))
            self.assertAlmostEqual(road["length_m"], road["geometry"].Length(), places=3)
        subprocess.run([sys.executable, "-m", "osgeo_utils.samples.validate_gpkg", "network.gpkg"],
                       check=True)

    def test_results_do_not_depend_on_the_threads(self):
        self.luxembourg()
        for command, output in ((("network", "terrain.tif", "towns.gpkg"), "n.gpkg"),
                                (("walk", "terrain.tif", "--paths", 100), "w.tif")):
            results = []
            for threads in (1, 2):
                self.wend(*command, "--threads", threads, "-o", output)
                results.append(bands(output)["paths"].tobytes() if output == "w.tif" else
                               [(r["geometry"].ExportToWkb(), r["flow"])
                                for r in features(output, "roads")])
            self.assertEqual(*results)

    def test_calibration_finds_a_hidden_setting_and_network_reads_it(self):
        self.luxembourg()
        self.wend("network", "terrain.tif", "towns.gpkg", "--grade", 3, "-o", "truth.gpkg")
        common = ("calibrate", "terrain.tif", "towns.gpkg", "truth.gpkg", "--tolerance", 200)
        summary = self.wend(*common, "--sweep", "grade=3,20", "--sweep", "density=0.2,1",
                            "--csv", "sweep.csv", "-o", "fit.ini")
        self.assertEqual(summary["parameters"], {"grade": 3, "density": 1})
        self.assertGreater(summary["scores"][1]["held_out_f1"], 0.99)
        self.assertEqual(len(list(csv.DictReader(Path("sweep.csv").read_text().splitlines()))), 4)
        self.wend("network", "terrain.tif", "towns.gpkg", "--config", "fit.ini", "-o", "fit.gpkg")
        score = self.wend("score", "fit.gpkg", "truth.gpkg", "--tolerance", 1)
        self.assertGreater(min(score["scores"][0]["f1"], score["apls"]), 0.999)
        defaults, fitted = self.wend(*common, "--generations", 2, "--population", 6,
                                     "-o", "fit.ini")["scores"]
        self.assertGreater(fitted["fitting_f1"], defaults["fitting_f1"])

    @needs_mpi
    def test_two_mpi_ranks_give_what_one_process_does(self):
        self.luxembourg()
        for command, output in (
                (["walk", "terrain.tif", "--origins", "5", "--rounds", "2", "-o"], ".tif"),
                (["calibrate", "terrain.tif", "towns.gpkg", "network.gpkg", "--generations", "2",
                  "--population", "3", "--csv"], ".csv")):
            self.wend(*command, "one" + output)
            self.on_two_ranks(*command, "two" + output)
            self.assertEqual(Path("one" + output).read_bytes(), Path("two" + output).read_bytes())

    def test_reach_uphill_and_down_is_langmuirs_rule(self):
        ramp = write_raster("ramp.tif", np.tile(10.0 * np.arange(21), (5, 1)))
        start = ("reach", ramp, "--xy", "--from", xy(1050, 250), "-o", "r.tif")
        up, down = 10 * (72 + 60), 10 * (72 - 19.998)
        for flags, ends in (((), (down, up)), (("--towards",), (up, down))):
            self.wend(*start, *flags)
            np.testing.assert_allclose(bands("r.tif")["cost"][2, [0, 20]], ends, rtol=1e-5)

    def test_reach_from_lines_and_polygons_with_all_its_outputs(self):
        write_layer("west.gpkg", [(wkt("LINESTRING", (50, 0), (50, 4999)), {})], "EPSG:4326")
        write_layer("east.gpkg", [(box(4800, 0, 5000, 5000), {})])
        write_layer("towns.gpkg", [(wkt("POINT", (x, 2550)), {"name": "T", "population": x})
                                   for x in (550, 1550, 2450)])
        summary = self.wend("reach", self.flat, "--from", "west.gpkg", "--from", "east.gpkg",
                            "--cost", "slope", "--limit", 2000, "--nearest", "--direction",
                            "--break", 1000, "--break", 2000, "--isochrones", "iso.gpkg", "--towns",
                            "towns.gpkg", "--to", "towns.gpkg", "--paths", "p.gpkg", "-o", "r.tif")
        found = {name: band[25, [10, 24, 40]] for name, band in bands("r.tif").items()}
        np.testing.assert_equal(found, {"cost": [1000, np.nan, 800], "nearest": [1, np.nan, 2],
                                        "direction": [270, np.nan, 90]})
        self.assertEqual([band["people"] for band in summary["bands"]], [550, 1550])
        self.assertEqual(features("iso.gpkg", "isochrones")[0]["geometry"].Area(), 2300 * 5000)
        self.assertEqual([p["geometry"].Length() for p in features("p.gpkg", "paths")], [500, 1500])

    def test_a_corridor_on_a_friction_raster_is_cheapest_along_the_path(self):
        friction = write_raster("friction.tif", np.full((9, 21), 3))
        self.wend("reach", friction, "--cost", "friction", "--xy", "--from", xy(50, 450), "--to",
                  xy(2050, 450), "--corridor", "-o", "r.tif")
        corridor = bands("r.tif")["corridor"]
        np.testing.assert_allclose(corridor[4], 6000)
        self.assertGreater(corridor[3].min(), 6001)

    def test_a_route_with_structures_becomes_a_model_that_assimp_reads(self):
        x = np.arange(120) * 10.0
        relief = 100 - np.maximum(0, 50 - abs(x - 300)) + np.maximum(0, 80 - abs(x - 850))
        dem = write_raster("dem.tif", np.tile(relief, (20, 1)), cell=10)
        pairs = write_layer("pairs.gpkg", [(wkt("LINESTRING", (55, 105), (1155, 105)), {})])
        self.wend("route", dem, "--pairs", pairs, "--bridges", "--tunnels", "--max-grade", 5,
                  "--csv", "r.csv", "--section", "r.png", "-o", "r.gpkg")
        pieces = features("r.gpkg", "roads")
        self.assertEqual([p["structure"] for p in pieces],
                         ["surface", "bridge", "surface", "tunnel", "surface"])
        self.assertEqual(pieces[0]["geometry"].GetGeometryType(), ogr.wkbLineString25D)
        last = list(csv.DictReader(Path("r.csv").read_text().splitlines()))[-1]
        self.assertAlmostEqual(float(last["chainage_m"]), 1100, delta=10)
        summary = self.wend("earthworks", dem, "r.gpkg", "--mesh", "scene.glb", "-o", "g.tif")
        self.assertAlmostEqual(summary["fill_m3"] - summary["cut_m3"],
                               bands("g.tif")["cut_fill"].sum() * summary["cell_size"]**2,
                               delta=0.1 * (summary["fill_m3"] + summary["cut_m3"]))
        info = as_assimp_reads("scene.glb")
        for part in ("terrain", "road", "bridge decks", "bridge piers", "tunnel tubes",
                     "tunnel portals"):
            self.assertIn(f"\ng {part}\n", info)

    def test_villages_on_a_real_dem_feed_a_smoothed_network_and_earthworks(self):
        dem = SAMPLES / "cumberland-dem.tif"
        Path("kinds.csv").write_text("name;width;depth;clearance\nhall;20,5;10;30\n")
        summary = self.wend("villages", dem, "--count", 4, "--footprints", "kinds.csv",
                            "--buildings", 100, "-o", "v.gpkg")
        self.assertRegex(self.said, f"only {summary['buildings']} of 400 buildings fit")
        self.assertAlmostEqual(features("v.gpkg", "buildings")[0]["geometry"].Area(), 205, places=3)
        network = self.wend("network", dem, "v.gpkg", "--smooth", "--bridges", "-o", "n.gpkg")
        self.assertEqual(network["connected"], 4)
        self.assertGreater(self.wend("earthworks", dem, "n.gpkg", "--cell-size", 45, "--width", 50,
                                     "-o", "g.tif")["cut_m3"], 0)

    def test_roads_grown_without_a_terrain_keep_out_of_synths_sea(self):
        world = ("--window", "-1000,0,1000,2000", "--sea-level", 140, "--seed", 3)
        self.wend("synth", *world, "-o", "s.tif")
        self.wend("grow", *world, "--length", 300, "-o", "g.gpkg")
        depth = bands("s.tif")["water_depth"]
        points = np.array([p for r in features("g.gpkg", "roads")
                           for p in r["geometry"].GetPoints()])
        cells = np.clip(np.array([2000 - points[:, 1], points[:, 0] + 1000]) // 10, 0, 199)
        self.assertGreater(depth.max(), 20)
        self.assertLess(depth[tuple(cells.astype(int))].max(), 4)

    def test_a_file_records_the_defaults_that_suited_its_inputs(self):
        self.luxembourg()
        for command, names in (
                (["walk", "terrain.tif", "--towns", "towns.gpkg"], ["neighbours", "sample"]),
                (["walk", "terrain.tif", "--paths", 20, "--k", 3], ["cost"]),
                (["synth", "--preset", "real"], ["method", "relief", "size"])):
            self.wend(*command, "-o", "first.tif")
            recorded = json.loads(gdal.Open("first.tif").GetMetadataItem("WEND_PARAMETERS"))
            flags = [f"--{name}={recorded[name]}" for name in names if name in recorded]
            self.assertTrue(flags)
            self.wend(*command, *flags, "-o", "again.tif")
            np.testing.assert_equal(bands("again.tif"), bands("first.tif"), str(command))

    def test_the_pages_tables_of_options_are_current(self):
        subprocess.run([sys.executable, "-B", ROOT / "scripts/option-tables", "--check"],
                       env=os.environ | {"WEND_BIN": str(BIN)}, check=True)

    def test_every_tool_has_help_and_a_page(self):
        tools = re.findall(r"^  (\w+)  ", self.run_tool().stdout, re.MULTILINE)
        self.assertEqual(len(tools), 19)
        for tool in tools:
            self.assertIn(f"Example:\n  wend {tool} ", self.run_tool(tool, "--help").stdout)
            self.assertTrue((SAMPLES.parent / f"docs/tools/{tool}.md").exists(), tool)
