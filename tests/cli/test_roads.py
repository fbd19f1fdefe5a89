"""Grades, settlement and confidence, from the command line."""

from pathlib import Path

import numpy as np

from support import (SAMPLES, UTM, X0, Y0, ToolTest, bands, box, features, gdal, needs_mpi, osm,
                     wkt, write_layer, write_raster, xy)

SLOPE = 0.3


def points_of(road):
    return np.array(road["geometry"].GetPoints())


class Grades(ToolTest):
    def setUp(self):
        super().setUp()
        rise = SLOPE * np.clip(100 * np.arange(50) + 50, 1550, 3050)
        self.hill = write_raster("hill.tif", np.tile(rise, (50, 1)))
        write_layer("t.gpkg", [(wkt("POINT", (x, 2550)), {"name": name, "population": 500})
                               for name, x in (("Foot", 550), ("Top", 4050))])

    def ground_grades(self, stretch):
        """By the hill's formula, of the new roads."""
        grades = []
        for road in features("n.gpkg", "roads"):
            line = points_of(road)[:, :2]
            along = np.r_[0, np.hypot(*np.diff(line, axis=0).T).cumsum()]
            x = np.interp(np.arange(0, along[-1], stretch), along, line[:, 0]) - X0
            if road.get("status") != "existing":
                grades += list(100 * abs(np.diff(SLOPE * np.clip(x, 1550, 3050))) / stretch)
        return grades

    def test_a_mountain_road_has_hairpins(self):
        summary = self.wend("network", self.hill, "t.gpkg", "-o", "n.gpkg")
        self.assertLess(max(self.ground_grades(300)), 15)
        self.assertEqual((summary["share_above_15"], summary["connected"]), (0, 2))
        self.assertLess(summary["length_km"], 2 + 0.45 / 0.09)

    def test_a_limit_holds_for_every_method_and_beside_existing_roads(self):
        write_layer("old.gpkg", [(wkt("LINESTRING", (x, 100), (x, 4900)), {}) for x in (550, 4050)])
        for options in ((), ("--method", "tree"), ("--existing", "old.gpkg")):
            summary = self.wend("network", self.hill, "t.gpkg", "--max-grade", 7, *options,
                                "-o", "n.gpkg")
            self.assertEqual(summary["connected"], 2)
            self.assertLessEqual(max(self.ground_grades(100) + [summary["max_grade"]]), 7)

    def test_a_smooth_road_keeps_its_presets_grade_and_radius(self):
        self.assertEqual(self.wend("network", self.hill, "t.gpkg", "--smooth",
                                   "-o", "n.gpkg")["connected"], 2)
        for road in features("n.gpkg", "roads"):
            steps = np.diff(points_of(road), axis=0)
            runs = np.hypot(steps[:, 0], steps[:, 1])
            self.assertLessEqual((abs(steps[:, 2]) / runs).max(), 0.1 + 1e-9)
            turns = np.diff(np.unwrap(np.arctan2(steps[:, 1], steps[:, 0])))
            self.assertLessEqual((2 * np.sin(abs(turns) / 2) / runs[1:]).max(), 1.005 / 20)

    def test_a_town_above_a_cliff_is_named(self):
        cliff = write_raster("cliff.tif", np.tile(100 + 400 * (np.arange(50) > 25), (50, 1)))
        summary = self.wend("network", cliff, "t.gpkg", "--max-grade", 8, "-o", "n.gpkg")
        self.assertLessEqual(summary["max_grade"], 8)
        self.assertRegex(self.said, "within a grade of 8%: .*Top")


class Settlement(ToolTest):
    def test_people_built_ground_and_buildings_give_the_same_band(self):
        percent = np.zeros((50, 50))
        percent[39, 10] = 30
        gdal.Translate("b.tif", write_raster("f.tif", percent), outputType=gdal.GDT_Byte)
        corners = [(1020, 1020), (1080, 1020), (1080, 1070), (1020, 1070), (1020, 1020)]
        for source in ("b.tif", write_raster("pop.tif", percent * 100 / 30),
                       write_raster("GHS_BUILT_S.tif", percent * 100),
                       write_layer("houses.gpkg", [(box(1020, 1020, 1080, 1070), {})]),
                       osm("houses.osm", [(corners, {"building": "yes"})])):
            self.wend("terrain", self.flat, "--settlement", source, "-o", "t.tif")
            np.testing.assert_allclose(bands("t.tif")["settlement"], percent, atol=0.03)

    def test_an_even_background_of_people_is_no_settlement(self):
        Path("t.csv").write_text(f"name,x,y\nA,{xy(550, 550)}\nB,{xy(4550, 550)}\n")
        people = np.random.default_rng(1).uniform(3, 5, (50, 50))
        self.wend("terrain", self.flat, "--settlement", write_raster("pop.tif", people),
                  "-o", "t.tif")
        self.wend("towns", "t.csv", "--crs", UTM, "--terrain", "t.tif", "-o", "t.gpkg")
        summary = self.wend("network", "t.tif", "t.gpkg", "-o", "n.gpkg")
        self.assertAlmostEqual(summary["length_km"], 4, delta=0.1)

    def test_roads_and_walks_reach_a_village_that_no_list_names(self):
        people = np.zeros((50, 50))
        people[5:8, 24:27] = people[43:46, 4:7] = 60
        self.wend("terrain", self.flat, "--settlement", write_raster("pop.tif", people),
                  "-o", "t.tif")
        Path("t.csv").write_text(f"name,x,y\nA,{xy(550, 550)}\nB,{xy(4550, 550)}\n")
        self.wend("towns", "t.csv", "--crs", UTM, "--terrain", "t.tif", "-o", "t.gpkg")
        for terrain, north in ((self.flat, 550), ("t.tif", 4350)):
            self.wend("network", terrain, "t.gpkg", "-o", "n.gpkg")
            self.assertAlmostEqual(max(points_of(road)[:, 1].max() - Y0
                                       for road in features("n.gpkg", "roads")), north, delta=110)
        walked = self.wend("walk", "t.tif", "--settlement", "-o", "w.tif")
        self.assertEqual(walked["settlements"], 2)
        self.assertGreater(bands("w.tif")["paths"][25].sum(), 0)


class Confidence(ToolTest):
    def setUp(self):
        super().setUp()
        self.wend("terrain", SAMPLES / "luxembourg-dem.tif", "-o", "t.tif")
        self.command = ("network", "t.tif", SAMPLES / "luxembourg-towns.csv", "--confidence", "-o")
        self.wend(*self.command, "n.gpkg")

    def confidences(self, path):
        return [road["confidence"] for road in features(path, "roads")]

    def test_it_is_the_same_on_one_thread_and_is_scored_by_fifths(self):
        self.wend(*self.command, "one.gpkg", "--threads", 1)
        values = self.confidences("n.gpkg")
        self.assertEqual(values, self.confidences("one.gpkg"))
        self.assertTrue(0 < min(values) < max(values) - 0.2 < 0.8)
        gdal.VectorTranslate("sure.gpkg", "n.gpkg", layers=["roads"],
                             where=f"confidence > {np.median(values)}")
        rows = self.wend("score", "n.gpkg", "sure.gpkg", "--tolerance", 1, "--no-routing",
                         "-o", "s.gpkg")["by_confidence"]
        np.testing.assert_allclose([rows[0]["precision"], rows[-1]["precision"],
                                    rows[-1]["recall"]], [1, 0, 1], atol=0.01)
        self.wend("map", "t.tif", "n.gpkg", "s.gpkg", "--size", 200, "-o", "r.html")
        self.assertRegex(Path("r.html").read_text(), "(?s)By confidence</h3>.{0,9}<svg")

    @needs_mpi
    def test_two_ranks_give_what_one_process_does(self):
        self.on_two_ranks(*self.command, "two.gpkg")
        self.assertEqual(self.confidences("n.gpkg"), self.confidences("two.gpkg"))


class Looks(ToolTest):
    def setUp(self):
        super().setUp()
        self.slope = write_raster("slope.tif", np.tile(0.3 * 60 * np.arange(70), (70, 1)), 60)

    def towns(self, *places):
        write_layer("t.gpkg", [(wkt("POINT", place), {"name": f"T{i}", "population": 900})
                               for i, place in enumerate(places)])

    def test_a_limited_road_climbs_in_long_legs(self):
        self.towns((600, 2100), (2100, 2100))
        summary = self.wend("network", self.slope, "t.gpkg", "--max-grade", 8, "-o", "n.gpkg")
        self.assertEqual(summary["connected"], 2)
        self.assertLess(summary["length_km"], 1.25 * 0.45 / 0.08)
        steps = np.concatenate([np.diff(points_of(r), axis=0) for r in features("n.gpkg", "roads")])
        self.assertLessEqual(np.count_nonzero(np.diff(np.sign(steps[:, 1]))), 4)

    def test_a_rural_road_serves_what_a_highway_cannot_reach(self):
        self.towns((600, 300), (600, 3900), (1200, 2100))
        summary = self.wend("network", self.slope, "t.gpkg", "--smooth", "--preset", "highway",
                            "-o", "n.gpkg")
        self.assertEqual(summary["connected"], 3)
        lengths, heights = {"highway": 0, "rural": 0}, {}
        for road in features("n.gpkg", "roads"):
            line = points_of(road)
            steps = np.diff(line, axis=0)
            self.assertLessEqual((abs(steps[:, 2]) / np.hypot(*steps[:, :2].T)).max(),
                                 {"highway": 0.06, "rural": 0.1}[road["standard"]] + 1e-9)
            lengths[road["standard"]] += road["length_m"] / 1000
            for x, y, z in line[[0, -1]]:
                self.assertAlmostEqual(heights.setdefault((x, y), z), z, 3)
        self.assertGreater(min(lengths.values()), 1)
        self.assertAlmostEqual(lengths["rural"], summary["lower_standard_km"], 3)

    def test_junctions_leave_the_ground_to_spare_a_detour(self):
        self.towns((1530, 2070), (1590, 2070))  # 18 m of rise in 60 m.
        summary = self.wend("network", self.slope, "t.gpkg", "--smooth", "--max-grade", 12,
                            "-o", "n.gpkg")
        self.assertLess(summary["length_km"], 0.1)
        self.assertLessEqual(summary["max_grade"], 12)

    def test_the_length_of_road_does_not_follow_the_cell(self):
        east, north = np.meshgrid(*[np.arange(60)] * 2)
        write_raster("s.tif", 300 + 150 * np.sin(east / 3) * np.cos(north / 4), 600)
        Path("t.csv").write_text("name,x,y,population\n" + "".join(
            f"T{i},{xy(x, y)},{30000 // (i + 1)}\n"
            for i, (x, y) in enumerate(np.random.default_rng(3).uniform(600, 35400, (70, 2)))))
        lengths = []
        for size in (600, 100):
            self.wend("terrain", "s.tif", "--cell-size", size, "-o", "t.tif")
            self.wend("towns", "t.csv", "--crs", UTM, "--terrain", "t.tif", "-o", "t.gpkg")
            lengths.append(self.wend("network", "t.tif", "t.gpkg", "-o", "n.gpkg")["length_km"])
        self.assertAlmostEqual(lengths[1] / lengths[0], 1, delta=0.1)

    def test_villages_keep_the_grade_and_their_streets_follow_the_contours(self):
        gentle = write_raster("gentle.tif", np.tile(0.18 * 60 * np.arange(70), (70, 1)), 60)
        summary = self.wend("villages", gentle, "--xy", "--seeds", xy(930, 2130), "--seeds",
                            xy(2730, 2130), "-o", "v.gpkg")
        runs = {"road": [], "street": [], "lane": []}
        for road in features("v.gpkg", "roads"):
            runs[road["kind"]] += list(abs(np.diff(points_of(road), axis=0)))
        roads, streets = np.array(runs["road"]), np.array(runs["street"])
        self.assertAlmostEqual(summary["roads"][0]["length_m"], np.hypot(*roads.T).sum(), 3)
        self.assertLessEqual(0.18 * roads[:, 0].sum() / np.hypot(*roads.T).sum(), 0.12)
        self.assertLess(streets[:, 0].sum(), 0.4 * streets[:, 1].sum())

    def test_villages_on_fine_cells_are_true_to_size(self):
        lidar = write_raster("fine.tif", np.tile(0.02 * np.arange(500), (500, 1)), 2)
        self.wend("villages", lidar, "--count", 2, "--cells", 10000, "-o", "v.gpkg")
        for village in features("v.gpkg", "villages"):
            self.assertEqual(village["cells"], 10000)
            self.assertAlmostEqual(village["geometry"].Area() / 40000, 1, delta=0.1)

    def test_grown_roads_in_hills_are_one_network_and_windows_agree(self):
        self.wend("terrain", SAMPLES / "cumberland-dem.tif", "--cell-size", 120, "-o", "t.tif")
        self.assertGreater(self.wend("grow", "t.tif", "-o", "all.gpkg")["joined_share"], 0.9)
        left, _, _, top, _, _ = gdal.Open("t.tif").GetGeoTransform()
        corners = (left + 8000, top - 16000, left + 16000, top - 8000)
        part = self.wend("grow", "t.tif", "--window", ",".join(map(str, corners)), "-o", "w.gpkg")
        window = features("w.gpkg", "area")[0]["geometry"]
        inside = sum(r["geometry"].Intersection(window).Length()
                     for r in features("all.gpkg", "roads") if r["geometry"].Intersects(window))
        self.assertAlmostEqual(inside / 1000, part["length_km"], 6)
