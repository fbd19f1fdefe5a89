"""--max-memory is kept to, and a small job on a large terrain is small."""

import re
import subprocess
from pathlib import Path

import numpy as np

from support import (SAMPLES, ToolTest, bands, clinic_study, features, measured, wkt, write_layer,
                     write_raster, xy)


class Memory(ToolTest):
    @measured
    def test_every_tool_keeps_to_a_cap_or_says_what_would_fit(self):
        clinic_study(self, "West")
        self.wend("synth", "--size", 300, "--relief", 500, "--towns", "t.gpkg", "-o", "s.tif")
        self.wend("network", "s.tif", "t.gpkg", "-o", "n.gpkg")
        travel = ["--people", "t.gpkg", "--roads", "n.gpkg", "--xy"]
        fitting = [
            ["terrain", "s.tif", "-o", "o.tif"], ["synth", "-o", "o.png"],
            ["towns", "t.gpkg", "--terrain", "s.tif", "-o", "o.gpkg"],
            ["network", "s.tif", "t.gpkg", "--max-grade", 8, "-o", "o.gpkg"],
            ["score", "n.gpkg", "n.gpkg"], ["map", "s.tif", "n.gpkg", "-o", "o.html"],
            ["walk", "s.tif", "--paths", 50, "-o", "o.tif"],
            ["reach", "s.tif", "--from", "t.gpkg", "-o", "o.tif"],
            ["access", "s.tif", "1500,1500", *travel, "-o", "o.tif"],
            ["plan", "s.tif", "1500,1500", *travel, "--budget", 1e6, "--max-candidates", 20,
             "-o", "o.gpkg"],
            ["locate", "s.tif", *travel, "--count", 2, "-o", "o.gpkg"],
            ["detours", "n.gpkg", "-o", "o.gpkg"],
            ["route", self.flat, "--xy", "--from", xy(550, 550), "--to", xy(2550, 550),
             "-o", "r.gpkg"],
            ["earthworks", self.flat, "r.gpkg", "-o", "o.tif"],
            ["villages", "s.tif", "--count", 2, "-o", "o.gpkg"],
            ["grow", "--window", "0,0,3000,3000", "-o", "o.gpkg"],
            ["study", "--dem", SAMPLES / "nepal-dem.tif", "--osm", SAMPLES / "nepal.osm.gz",
             "--cell-size", 250, "-o", "study"],
            ["calibrate", self.flat, "people.gpkg", "road.gpkg", "--generations", 1,
             "--population", 2, "-o", "o.ini"]]
        too_large = [["map", "s.tif", "--size", 8000, "-o", "o.png"],
                     ["synth", "--size", 9000, "-o", "o.tif"],
                     ["earthworks", "s.tif", "n.gpkg", "--cell-size", 0.2, "-o", "o.tif"],
                     ["towns", "long.csv", "--terrain", "s.tif", "-o", "o.gpkg"]]
        Path("long.csv").write_text("x,y,population\n" + "500,500,1\n" * 2_000_000)
        for command in fitting + too_large:
            with self.subTest(command):
                megabytes, done = self.peak(*command, "--max-memory", "230M")
                self.assertLess(megabytes, 253)
                self.assertEqual(done.returncode, int(command in too_large), done.stderr)
                self.assertEqual(list(Path().glob(".wend*")), [])
                if done.returncode:
                    self.assertRegex(done.stderr, r"would fit|--max-memory (to )?\d+M")

    @measured
    def test_each_estimate_is_within_a_third_of_the_peak(self):
        # The jobs are large enough to outweigh the fixed allowance for libraries and caches.
        north, east = np.ogrid[0:8400, 0:8400]
        heights = np.sin(east / 90, dtype="float32") * np.cos(north / 70, dtype="float32") * 99
        write_raster("large.tif", heights, cell=50)
        write_raster("dem.tif", heights[:3600, :3600], cell=50)
        write_raster("people.tif", heights[:3600, :3600] > 0, cell=50)
        places = np.random.default_rng(1).uniform(0, 180e3, (4, 2))
        write_layer("sites.gpkg", [(wkt("POINT", at), {"beds": 1e5}) for at in places])
        write_layer("roads.gpkg", [(wkt("LINESTRING", *places), {})])
        write_layer("zigzag.gpkg", [(wkt("LINESTRING", (0, y), (180e3, y)), {})
                                    for y in range(10, 180_000, 400)])
        people = ["--people", "people.tif"]
        for command in (
                ["terrain", "large.tif", "-o", "o.tif"],
                ["reach", "large.tif", "--from", "sites.gpkg", "--nearest", "-o", "o.tif"],
                ["score", "large.tif", "roads.gpkg", "--band", 1],
                ["walk", "dem.tif", "--origins", 2, "--neighbours", 8, "--no-likelihood",
                 "-o", "o.tif"],
                ["access", "dem.tif", "sites.gpkg", *people, "--roads", "zigzag.gpkg",
                 "-o", "o.tif"],
                ["access", "dem.tif", "sites.gpkg", *people, "--capacity-field", "beds",
                 "-o", "o.tif"],
                ["locate", "dem.tif", *people, "--candidates", "sites.gpkg", "--count", 2,
                 "-o", "o.gpkg"]):
            with self.subTest(command):
                megabytes, done = self.peak(*command, "--threads", 2, "--max-memory", "3G")
                self.assertEqual(done.returncode, 0, done.stderr)
                planned = float(re.search(r"planned for (\d+) MB", done.stderr)[1])
                self.assertAlmostEqual(planned, megabytes, delta=megabytes / 3)

    @measured
    def test_the_size_that_a_refusal_names_is_enough(self):
        command = ["map", self.flat, "--size", 4500, "-o", "o.png", "--max-memory"]
        size = re.search(r"--max-memory to (\d+M)", self.run_tool(*command, "200M").stderr)[1]
        self.wend(*command, size)

    def test_a_part_of_a_large_terrain_gives_what_the_whole_does(self):
        east = np.arange(7000) * 10
        heights = np.tile(100 + 20 * np.sin(east / 700), (620, 1))
        write_raster("long.tif", heights, cell=10)
        start = ["long.tif", "--xy", "--from", xy(35005, 3005)]
        self.wend("reach", *start, "-o", "all.tif")
        whole = bands("all.tif")["cost"]
        for limit in (600, 8000):  # The second leaves the first part that is tried.
            self.wend("reach", *start, "--limit", limit, "-o", "part.tif")
            np.testing.assert_allclose(bands("part.tif")["cost"],
                                       np.where(whole <= limit, whole, np.nan), rtol=1e-5)
        cap = ["--max-memory", "260M"]  # The whole would take 410 MB.
        route = self.wend("route", *start, "--to", xy(36005, 3005), *cap, "-o", "r.gpkg")
        self.assertAlmostEqual(route["length_m"], 1000, delta=5)
        self.assertAlmostEqual(self.wend("earthworks", "long.tif", "r.gpkg", *cap, "-o", "g.tif")
                               ["cut_m3"], route["quantities"]["cut_m3"], delta=50)

    def test_a_culvert_drains_ground_beyond_the_part_that_is_read(self):
        # A valley 200 m wide falls eastwards. Only from 1.25 km on does it drain a quarter km2.
        north, east = np.mgrid[0:400, 0:11000] / 2
        write_raster("valley.tif", 300 - 0.02 * east + 0.1 * np.abs(north - 100), cell=0.5)
        ends = [xy(4000, 20), xy(4000, 180)]
        self.wend("route", "valley.tif", "--xy", "--from", ends[0], "--to", ends[1], "-o", "r.gpkg")
        [culvert] = features("r.gpkg", "culverts")
        self.assertAlmostEqual(culvert["chainage_m"], 80, delta=15)
        subprocess.run(["ogr2ogr", "-dim", "XY", "-select", "length_m", "line.gpkg", "r.gpkg",
                        "roads"], check=True)
        bill = self.wend("earthworks", "valley.tif", "line.gpkg", "-o", "g.tif")
        self.assertEqual(bill["quantities"]["culvert"], 1)

    def test_a_route_widens_its_part_to_go_round_a_long_wall(self):
        heights = np.full((200, 22000), 100.0)
        heights[95:105, :12000] = np.nan
        write_raster("wall.tif", heights, cell=10)
        self.wend("route", "wall.tif", "--xy", "--from", xy(110005, 505), "--to", xy(110005, 1505),
                  "-o", "r.gpkg")
        self.assertAlmostEqual(sum(road["length_m"] for road in features("r.gpkg", "roads")),
                               20100, delta=400)
