"""The rules of roads in wend access. A kilometre takes 12 minutes on foot, and 1 on a primary."""

import csv
import math
from pathlib import Path

import numpy as np

from support import ToolTest, bands, box, features, osm, wkt, write_layer, write_raster

WEST, EAST = (550, 2550), (4550, 2550)
QUAYS = (1550, 2550), (3550, 2550)
PRIMARY = {"highway": "primary"}


def layer(path, ways):
    keys = {key for _, tags in ways for key in tags}
    Path(path).unlink(missing_ok=True)
    return write_layer(path, [(wkt("LINESTRING", *points), {key: tags.get(key, "") for key in keys})
                              for points, tags in ways])


def over_a_strait(tags):
    """A kilometre of primary road on each side of 2 km with these tags."""
    return [([WEST, QUAYS[0]], PRIMARY), (QUAYS, tags), ([QUAYS[1], EAST], PRIMARY)]


class RoadRules(ToolTest):
    def setUp(self):
        super().setUp()
        self.strait = write_raster(
            "strait.tif", np.tile(np.where(abs(np.arange(50) - 25) < 10, np.nan, 20), (50, 1)))

    def trips(self, *options, ends=(WEST, EAST), terrain=None):
        """The minutes there and back."""
        Path("f.gpkg").unlink(missing_ok=True)
        write_layer("f.gpkg", [(wkt("POINT", p), {"name": "Sûre"}) for p in ends])
        self.summary = self.wend("access", terrain or self.strait, "f.gpkg", *options,
                                 *["--wait", 0] * ("--roads" in options),
                                 "--matrix", "m.csv", "--paths", "p.gpkg", "-o", "a.tif")
        with open("m.csv", encoding="utf-8-sig") as file:
            return [float(row["minutes"] or "inf") for row in csv.DictReader(file)]

    def test_tags_in_osm_and_in_a_layer(self):
        never, mph = math.inf, 120 / 1.609344 / 20
        for tags, there, back in [
                ({}, 2, 2), ({"oneway": "yes"}, 2, 24), ({"oneway": "-1", "foot": "no"}, never, 2),
                ({"oneway": "yes", "oneway:motorcar": "no"}, 2, 2),
                ({"access": "no", "motorcar": "yes"}, 2, 2), ({"access": "destination"}, 2, 2),
                ({"motor_vehicle": "agricultural;forestry"}, 24, 24),
                ({"vehicle:backward": "private"}, 2, 24), ({"smoothness": "impassable"}, 24, 24),
                ({"maxspeed": "20 mph"}, mph, mph), ({"maxspeed:forward": "30"}, 4, 2),
                ({"maxspeed": "DE:urban"}, 2.4, 2.4), ({"surface": "mud"}, 12, 12),
                ({"bridge": "collapsed"}, never, never), ({"abandoned": "yes"}, never, never),
                ({"highway": "construction"}, never, never), ({"highway": "busway"}, 24, 24),
                ({"highway": "", "route": "ferry", "duration": "PT1H5M"}, 65, 65),
                ({"highway": "", "route": "ferry", "duration": "20", "motorcar": "no"}, 20, 20)]:
            ways = over_a_strait(PRIMARY | tags)
            for roads in (osm("r.osm", ways), layer("r.gpkg", ways)):
                np.testing.assert_allclose(self.trips("--roads", roads), [2 + there, 2 + back],
                                           1e-3, err_msg=f"{tags} in {roads}")

    def test_only_osm_implies_that_a_roundabout_is_one_way(self):
        ways = over_a_strait(PRIMARY | {"junction": "roundabout"})
        np.testing.assert_allclose(self.trips("--roads", osm("r.osm", ways)), [4, 26], 1e-3)
        np.testing.assert_allclose(self.trips("--roads", layer("r.gpkg", ways)), [4, 4], 1e-3)

    def test_a_bollard_is_walked_past_and_the_summary_says_why(self):
        ways = [([WEST, (2550, 2550), EAST], PRIMARY), ([(50, 50), (550, 50)], {"highway": "path"}),
                ([(50, 950), (950, 950)], {"highway": "proposed"})]
        roads = osm("r.osm", ways, [((2550, 2550), {"barrier": "bollard"})])
        np.testing.assert_allclose(self.trips("--roads", roads), 3.95 + 0.6, 1e-3)
        km = self.summary["roads"]
        np.testing.assert_allclose([km["driven_km"], km["walked_only"]["barrier"],
                                    km["walked_only"]["path"], km["left_out"]["not_built"]],
                                   [3.95, 0.05, 0.5, 0.9], 1e-3)
        self.assertEqual(Path("m.csv").read_bytes()[:3], b"\xef\xbb\xbf")

    def test_what_is_not_known_gets_a_note_and_what_is_broken_an_error(self):
        self.trips("--roads", osm("r.osm", over_a_strait({"highway": "lane", "foot": "maybe"})))
        self.assertRegex(self.said, "(?s)only walked: lane.*foot=maybe")
        layer("r.gpkg", [([WEST, (-500_000, -4_700_000)], PRIMARY)])
        self.refused("feature 1 is broken", "access", self.flat, "f.gpkg", "--roads", "r.gpkg",
                     "-o", "b.tif")

    def test_a_tunnel_in_several_ways_is_level_and_entered_at_its_portals(self):
        ridge = write_raster("ridge.tif",
                             np.tile(20 * np.maximum(0, 10 - abs(np.arange(50) - 25)), (50, 1)))
        tunnel = {"highway": "footway", "tunnel": "yes"}
        roads = osm("r.osm", [([QUAYS[0], (2350, 2550)], tunnel),
                              ([(2350, 2550), QUAYS[1]], tunnel)])
        np.testing.assert_allclose(self.trips("--roads", roads, ends=QUAYS, terrain=ridge),
                                   24, 1e-3)
        self.assertGreater(bands("a.tif")["minutes"][24, 23], 13)

    def test_a_place_walks_its_true_distance_and_its_path_follows_the_road(self):
        bends = [(500 + 20 * i, 2510 + 30 * (i % 2)) for i in range(41)]
        roads = layer("r.gpkg", [(bends, PRIMARY)])
        minutes = self.trips("--roads", roads, ends=[(500, 2470), (1300, 2505)], terrain=self.flat)
        self.assertAlmostEqual(minutes[0], 0.48 + 0.04 * math.hypot(20, 30), delta=0.02)
        self.assertGreater(features("p.gpkg", "paths")[0]["geometry"].GetPointCount(), 40)

    def test_closures_by_point_line_and_area(self):
        detour = [QUAYS[0], (1550, 550), (3550, 550), QUAYS[1]]
        roads = osm("r.osm", over_a_strait(PRIMARY | {"bridge": "yes"}) + [(detour, PRIMARY)])
        for name, shape in {"point": wkt("POINT", (2500, 2560)),
                            "across": wkt("LINESTRING", (2500, 2000), (2500, 3000)),
                            "along": wkt("LINESTRING", (2000, 2551), (3000, 2551))}.items():
            closed = write_layer(name + ".gpkg", [(shape, {})])
            np.testing.assert_allclose(self.trips("--roads", roads, "--closed", closed), 8, 1e-3)
            self.assertGreater(self.summary["roads"]["left_out"]["closed"], 0)
        flood = write_layer("flood.gpkg", [(box(0, 2000, 1000, 3000), {})])
        self.assertEqual(self.trips("--roads", roads, "--closed", flood), [math.inf] * 2)
        self.assertIn("closes 1 facilities", self.said)

    def test_a_river_bars_the_way_as_a_line_or_a_class_and_a_stream_does_not(self):
        course = [(2000, -100), (3000, 5100)]
        for kind, crossed in (("river", False), ("stream", True)):
            self.wend("terrain", self.flat, "--water",
                      layer("w.gpkg", [(course, {"waterway": kind})]),
                      "-o", "t.tif")
            people = write_raster("pop.tif", np.ones((50, 50)))
            self.assertEqual(self.trips("--people", people, terrain="t.tif")[0] < 50, crossed)
            self.assertEqual(self.summary["people_unreached"], 0)
        rows, columns = np.mgrid[0:500, 0:500]
        codes = np.where(columns == 200 + rows // 5, 80, 30)
        codes[250, 100:103] = 80
        self.assertEqual(self.trips("--cover", write_raster("worldcover.tif", codes, 10),
                                    terrain=self.flat), [math.inf] * 2)
        self.assertAlmostEqual(bands("a.tif")["minutes"][24, 15], 12, 3)

    def test_a_legal_detour_keeps_to_one_way_rules(self):
        corners = [WEST, (550, 3550), (4550, 3550), EAST]
        ways = [([WEST, EAST], PRIMARY | {"name": "Main", "oneway": "yes"}),
                (corners[::-1], PRIMARY | {"oneway": "yes"}),
                ([WEST, (550, 550), (4550, 550), EAST], PRIMARY)]
        self.wend("detours", osm("r.osm", ways), "-o", "d.gpkg")
        main = next(road for road in features("d.gpkg", "roads") if road["name"] == "Main")
        self.assertEqual((round(main["detour_m"], -2), round(main["legal_detour_m"], -2)),
                         (6000, 8000))

    def test_only_open_corners_pass_a_diagonal_wall(self):
        wall = write_raster("wall.tif", np.where(np.eye(50), np.nan, 20))
        self.assertEqual(self.trips(terrain=wall), [math.inf] * 2)
        self.assertLess(self.trips("--open-corners", terrain=wall)[0], 50)

    def test_roads_and_pairs_count_against_the_memory(self):
        write_layer("many.gpkg", [(wkt("POINT", (i, 50)), {}) for i in range(1, 700)])
        self.refused("488601 pairs need", "access", self.flat, "many.gpkg", "--matrix", "m.csv",
                     "--max-memory", "200M", "-o", "b.tif")
        zigzag = [(50 + 4900 * (i % 2), i) for i in range(5000)]
        self.refused("roads' links to the ground need", "locate", self.flat, "--people",
                     "many.gpkg", "--count", 1, "--roads", osm("r.osm", [(zigzag, PRIMARY)]),
                     "--max-memory", "180M", "-o", "b.gpkg")
