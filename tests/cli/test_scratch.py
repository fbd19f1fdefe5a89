"""Grids that do not fit are kept in tiles or shared among ranks, and give the same results."""

import os
import resource
import signal
import subprocess
from pathlib import Path

import numpy as np
from osgeo import gdal

from support import (BIN, ToolTest, bands, box, features, measured, needs_mpi, wkt, write_layer,
                     write_raster, xy)

CAP = ["--max-memory", "200M", "--scratch", "tiles"]
SIDE = 2400  # Cells of 30 m.


def hills(side):
    north, east = np.ogrid[0:side, 0:side]
    return 500 + 200 * np.sin(east / 90) * np.cos(north / 70) + 30 * np.sin((east + north) / 13)


class Scratch(ToolTest):
    def setUp(self):
        super().setUp()
        os.mkdir("tiles")
        heights = hills(SIDE)
        heights[700:705, 800:806] = heights[1500:1800, 300:900] = np.nan
        write_raster("dem.tif", heights, cell=30)
        places = np.random.default_rng(1).uniform(30e3, 70e3, (12, 2))
        write_layer("towns.gpkg", [(wkt("POINT", at), {"population": 3000 * (i + 1)})
                                   for i, at in enumerate(places)])
        write_layer("roads.gpkg", [(wkt("LINESTRING", *places), {"highway": "primary"})])
        write_raster("people.tif", np.maximum(0, hills(SIDE) - 700), cell=30)
        write_layer("zones.gpkg", [(box(0, 0, 72e3, 40e3), {"name": "South"})])
        self.reach = ["reach", "dem.tif", "--from", "towns.gpkg", "--nearest", "--direction"]
        self.access = ["access", "dem.tif", "towns.gpkg", "--roads", "roads.gpkg", "--people",
                       "people.tif", "--zones", "zones.gpkg"]

    def result(self, path):
        if path.endswith(".tif"):
            return {name: values.tobytes() for name, values in bands(path).items()}
        return [row | {"geometry": row["geometry"].ExportToIsoWkb()}
                for row in features(path, path.removesuffix(".gpkg").removeprefix("new-"))]

    @measured
    def test_each_main_tool_gives_the_same_in_tiles(self):
        for output, *command in (
                ["terrain.tif", "terrain", "dem.tif", "--cell-size", 18],
                ["new-towns.gpkg", "towns", "people.tif", "--terrain", "dem.tif"],
                ["reach.tif", *self.reach], ["access.tif", *self.access],
                ["new-roads.gpkg", "network", "dem.tif", "towns.gpkg"],
                ["walk.tif", "walk", "dem.tif", "--origins", 1, "--neighbours", 8],
                [None, "score", "walk.tif", "roads.gpkg"]):
            with self.subTest(command[0]):
                command += ["-o", output] if output else []
                summary = self.wend(*command)
                right = output and self.result(output)
                self.assertEqual(self.wend(*command, *CAP), summary)
                self.assertRegex(self.said, r"wrote \d+ MB of tiles to tiles")
                self.assertTrue(not output or self.result(output) == right)
                self.assertEqual(os.listdir("tiles"), [])

    @needs_mpi
    def test_two_ranks_give_what_one_process_does(self):
        for command in self.reach, self.access:
            self.wend(*command, "-o", "one.tif")
            self.on_two_ranks(*command, "--scratch", "tiles", "-o", "two.tif")
            self.assertTrue(self.result("one.tif") == self.result("two.tif"), command[0])

    def test_a_disk_that_is_too_small_is_named_and_nothing_is_lost(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (5_000_000, 5_000_000))

        Path("old.tif").write_text("mine")
        command = [*self.reach, "--overwrite", "-o", "old.tif"]
        self.refused("cannot keep the grids in tiles.*--scratch", *command, *CAP, preexec_fn=limit)
        self.refused("--scratch absent is no folder", *command, "--scratch", "absent")
        self.refused(r"need \d+ MB of disk, but /proc has 0 MB", *command, *CAP[:2], "--scratch",
                     "/proc")
        self.assertEqual((Path("old.tif").read_text(), os.listdir("tiles")), ("mine", []))

    def test_a_kill_leaves_no_tiles(self):
        for stop in signal.SIGINT, signal.SIGKILL:
            with subprocess.Popen([BIN / "wend", *self.access, *CAP, "-o", "a.tif"],
                                  stderr=subprocess.PIPE, text=True) as tool:
                while "wend-tiles" not in Path(f"/proc/{tool.pid}/maps").read_text():
                    self.assertIsNone(tool.poll())
                tool.send_signal(stop)
            self.assertEqual((tool.returncode, os.listdir("tiles")), (-stop, []))
            self.assertFalse(Path("a.tif").exists())


class Parts(ToolTest):
    @measured
    def test_a_part_of_a_large_grid_needs_no_tiles(self):
        heights = hills(6000).astype("float32")
        self.wend("terrain", write_raster("dem.tif", heights, cell=30), "-o", "all.tif")
        raster = gdal.Open("all.tif")
        overview = raster.GetRasterBand(1).GetOverview(0).ReadAsArray()
        np.testing.assert_allclose(overview, heights.reshape(1500, 4, 1500, 4).mean((1, 3)),
                                   rtol=1e-5)
        window = f"{xy(30e3, 60e3)},{xy(36e3, 69e3)}"
        edge = write_layer("edge.gpkg", [(box(30e3, 60e3, 36e3, 69e3), {})])
        for command in (["terrain", "dem.tif", "--boundary", edge, "-o", "part.tif"],
                        ["map", "all.tif", "--window", window, "--size", 800, "-o", "part.png"],
                        ["map", "all.tif", "--size", 800, "-o", "all.png"],
                        ["reach", "all.tif", "--xy", "--from", xy(9e4, 9e4), "--limit", 3600,
                         "-o", "reach.tif"]):
            megabytes, done = self.peak(*command)
            self.assertEqual(done.returncode, 0, done.stderr)
            self.assertLess(megabytes, 150, command)  # The heights alone take 144.
        part = bands("part.tif")["elevation"]
        np.testing.assert_array_equal(part[~np.isnan(part)], heights[3700:4000, 1000:1200].ravel())
        self.wend("map", "part.tif", "--window", window, "--size", 800, "-o", "right.png")
        found, right = (gdal.Open(name).ReadAsArray() for name in ("part.png", "right.png"))
        self.assertLess(np.abs(1.0 * found - right).mean(), 2)
