"""wend score's outcomes, pieces and tables, held against GEOS on seeded scribbles."""

import math
import random
import re
from pathlib import Path

import numpy as np
from osgeo import ogr

from support import ToolTest, box, features, osm, wkt, write_layer, write_raster

SIDE = 5000
TOLERANCE = 120
SCORED = ("primary", "secondary", "tertiary")


def scribble(dice):
    points = [(dice.uniform(200, SIDE - 200), dice.uniform(200, SIDE - 200))]
    for _ in range(4):
        points.append(tuple(dice.uniform(max(50, value - 700), min(SIDE - 50, value + 700))
                            for value in points[-1]))
    return wkt("LINESTRING", *points)


def shape(text):
    return ogr.CreateGeometryFromWkt(text)


def together(rows):
    lines = ogr.Geometry(ogr.wkbMultiLineString)
    for text, _ in rows:
        lines.AddGeometry(shape(text))
    return lines


def km(rows, region):
    """Road by road, since GEOS would merge the roads where they lie on each other."""
    parts = [shape(text).Intersection(region) for text, _ in rows]
    return sum(part.Length() for part in parts if part.GetDimension() == 1) / 1000


def straight(y, start=200, end=4800, **values):
    return wkt("LINESTRING", (start, y), (end, y)), values


class Scored(ToolTest):
    def setUp(self):
        super().setUp()
        write_layer("area.gpkg", [(box(0, 0, SIDE, SIDE), {})])

    def score(self, *options, network="ours.gpkg", reference="real.gpkg"):
        return self.wend("score", network, reference, "--tolerance", TOLERANCE, "--boundary",
                         "area.gpkg", "--no-routing", *options)


class Scribbles(Scored):
    def scribble(self, seed):
        dice = random.Random(seed)
        self.ours = [(scribble(dice), {"class": dice.choice(["major", "minor"]), "name": str(i)})
                     for i in range(14)]
        kinds = [*SCORED, "residential", "track"]
        ways = [(scribble(dice), {"highway": kinds[i % 5], "name": f"Way {i}", "osm_id": str(i)})
                for i in range(30)]
        self.real = [way for way in ways if way[1]["highway"] in SCORED]
        self.lanes = [way for way in ways if way[1]["highway"] == "residential"]
        self.near_ours, self.near_real, self.near_lanes = (
            together(rows).Buffer(TOLERANCE, 64) for rows in (self.ours, self.real, self.lanes))
        for name in ("ours.gpkg", "real.gpkg"):
            Path(name).unlink(missing_ok=True)
        write_layer("ours.gpkg", self.ours, name="roads")
        write_layer("real.gpkg", ways)

    def score(self, *options):
        return super().score("--classes", ",".join(SCORED), *options)

    def assert_row_is_of(self, row, region, within_km=0.003):
        on_lanes = self.near_lanes.Difference(self.near_real)
        for whole, key, rows, near in (("km", "precision", self.ours, self.near_real),
                                       ("km", "on_lesser", self.ours, on_lanes),
                                       ("real_km", "recall", self.real, self.near_ours)):
            self.assertAlmostEqual(row[whole], km(rows, region), delta=within_km)
            self.assertAlmostEqual(row[whole] * (row[key] or 0),
                                   km(rows, region.Intersection(near)), delta=within_km)

    def test_the_three_outcomes_and_the_classes(self):
        for seed in range(3):
            self.scribble(seed)
            summary = self.score("-o", "score.gpkg")
            whole = summary["scores"][0]
            self.assert_row_is_of(whole, shape(box(0, 0, SIDE, SIDE)))
            self.assertGreater(whole["on_lesser"], 0.02)
            pieces = features("score.gpkg", "predicted")
            for outcome, key in (("match", "precision"), ("lesser", "on_lesser")):
                metres = sum(p["geometry"].Length() for p in pieces if p["outcome"] == outcome)
                self.assertAlmostEqual(metres / 1000, whole["km"] * whole[key], 3)
            self.assertEqual([row["class"] for row in summary["by_real_class"]], list(SCORED))
            for row in summary["by_real_class"]:
                own = [way for way in self.real if way[1]["highway"] == row["class"]]
                self.assertAlmostEqual(row["real_km"] * row["recall"], km(own, self.near_ours), 2)

    def test_each_piece_knows_its_road_and_its_distance(self):
        self.scribble(4)
        self.score("-o", "score.gpkg")
        ways = {values["osm_id"]: (text, values) for text, values in self.real}
        for layer, others in (("predicted", self.real), ("reference", self.ours)):
            others = together(others)
            for piece in features("score.gpkg", layer):
                text, values = (self.ours[int(piece["name"])] if layer == "predicted"
                                else ways[piece["osm_id"]])
                self.assertEqual({key: piece[key] for key in values}, values)
                line = piece["geometry"]
                self.assertTrue(shape(text).Buffer(0.01).Contains(line))
                places = [line.Value(line.Length() * (i + 0.5) / 60) for i in range(60)]
                self.assertAlmostEqual(piece["distance_m"],
                                       np.mean([others.Distance(at) for at in places]), delta=3)

    def test_the_pieces_of_wends_own_network_keep_all_its_fields(self):
        self.scribble(4)
        write_layer("towns.gpkg", [(wkt("POINT", at), {"population": 900 * i}) for i, at in
                                   enumerate([(500, 500), (4500, 900), (2500, 4500)], 1)])
        self.wend("network", self.flat, "towns.gpkg", "-o", "ours.gpkg")
        self.score("-o", "score.gpkg")
        roads = {(r["from_node"], r["to_node"]): r for r in features("ours.gpkg", "roads")}
        for piece in features("score.gpkg", "predicted"):
            road = roads[piece["from_node"], piece["to_node"]]
            for key in road.keys() - {"geometry", "length_m"}:
                self.assertEqual(piece[key], road[key])
            self.assertAlmostEqual(piece["length_m"], piece["geometry"].Length(), 2)

    def test_zones_that_overlap_leave_a_gap_or_hold_no_road(self):
        self.scribble(5)
        zones = {"wedge": wkt("POLYGON", (0, 0), (3000, 0), (1000, 5000), (0, 0)),
                 "block": box(1500, 1000, 4000, 3500), "verge": box(0, 4970, 500, 5000)}
        write_layer("zones.gpkg", [(text, {"name": name}) for name, text in zones.items()],
                    crs="EPSG:32617")
        rows = {row["name"]: row for row in self.score("--zones", "zones.gpkg")["by_zone"]}
        self.assertIn("overlap", self.said)
        rest = shape(box(0, 0, SIDE, SIDE))
        for name, text in zones.items():
            self.assert_row_is_of(rows[name], shape(text), 0.01)
            rest = rest.Difference(shape(text))
        self.assert_row_is_of(rows["(in no zone)"], rest, 0.01)
        self.assertEqual((rows["verge"]["km"], rows["verge"]["f1"]), (0, None))

    def test_the_squares_of_a_grid(self):
        self.scribble(6)
        summary = self.score("--grid", 1000, "-o", "score.gpkg")
        squares = features("score.gpkg", "zones")
        self.assertEqual([row["name"] for row in summary["by_zone"]], [s["name"] for s in squares])
        for square in squares:
            west, _, south, _ = square["geometry"].GetEnvelope()
            self.assertEqual(square["name"], f"E {west:.0f} N {south:.0f}")
            self.assert_row_is_of(square, square["geometry"])
        for key in ("km", "real_km"):
            self.assertAlmostEqual(sum(s[key] for s in squares), summary["scores"][0][key], 3)
        self.refused("25000000 squares.*take 16 m", "score", "ours.gpkg", "real.gpkg",
                     "--boundary", "area.gpkg", "--grid", 1, code=2)

    def test_bands_of_slope(self):
        """The ground steepens eastwards by 1% in 100 m, so each band is a strip."""
        self.scribble(7)
        east = (np.arange(SIDE // 20) + 0.5) * 20
        write_raster("hill.tif", np.tile(100 + east ** 2 / 20_000, (SIDE // 20, 1)), cell=20)
        rows = self.score("--terrain", "hill.tif")["by_slope"]
        self.assertEqual([row["from"] for row in rows][-4:], [5, 10, 20, 40])
        for row in rows:
            strip = box(100 * row["from"], 0, 100 * row["to"], SIDE)
            self.assert_row_is_of(row, shape(strip), 0.04)

    def test_bands_of_distance_from_the_major_towns(self):
        self.scribble(8)
        towns = [(wkt("POINT", at), {"name": "Town", "population": 900, "class": kind})
                 for at, kind in (((900, 700), "major"), ((1500, 4000), "major"),
                                  ((4500, 2500), "minor"))]
        write_layer("ours.gpkg", towns, name="towns")

        def within(distance_km):
            first, second = (shape(text).Buffer(1000 * distance_km, 64) for text, _ in towns[:2])
            return first.Union(second)

        rows = self.score()["by_remoteness"]
        self.assertEqual([row["from"] for row in rows], [0, 1, 2])
        for row in rows:
            self.assert_row_is_of(row, within(row["to"]).Difference(within(row["from"])), 0.08)

    def test_the_curve_against_tolerance(self):
        self.scribble(9)
        whole = shape(box(0, 0, SIDE, SIDE))
        for row in self.score()["by_tolerance"]:
            for key, rows, others in (("precision", self.ours, self.real),
                                      ("recall", self.real, self.ours)):
                near = together(others).Buffer(row["tolerance"], 64)
                self.assertAlmostEqual(row[key], km(rows, near) / km(rows, whole), delta=0.01)

    def test_luck_depends_on_the_seed_and_not_on_the_threads(self):
        self.scribble(10)
        one, two, other = (self.score(*options)["scores"] for options in
                           (("--threads", 1), ("--threads", 2), ("--seed", 2)))
        self.assertEqual(one, two)
        self.assertNotEqual(one[0]["chance_f1"], other[0]["chance_f1"])
        # Scribbles know nothing of each other, so their F1 is all luck.
        self.assertLess(one[0]["f1_low"], one[0]["chance_f1"])
        self.assertGreater(one[0]["f1_high"], one[0]["chance_f1"])


class StraightRoads(Scored):
    def test_chance_on_parallel_roads(self):
        """Roads lie 500 m apart, so a moved one is near another 2 x 120 / 500 of the time."""
        rows = [straight(250 + 500 * i, 0, SIDE) for i in range(10)]
        write_layer("ours.gpkg", rows)
        write_layer("real.gpkg", rows)
        rows = [self.score("--seed", seed)["scores"][0] for seed in range(6)]
        self.assertAlmostEqual(np.mean([row["chance_f1"] for row in rows]), 0.48, delta=0.1)
        self.assertEqual((rows[0]["f1_low"], rows[0]["f1_high"]), (1, 1))

    def test_the_interval_is_that_of_a_binomial(self):
        """Each of 100 blocks has one real road, and a generated one that matches in half."""
        corners = [(x, y) for x in range(0, SIDE, 500) for y in range(0, SIDE, 500)]
        write_layer("real.gpkg", [straight(y + 100, x + 100, x + 400) for x, y in corners])
        write_layer("ours.gpkg", [straight(y + 100 + 250 * (i % 2), x + 100, x + 400)
                                  for i, (x, y) in enumerate(corners)])
        row = self.wend("score", "ours.gpkg", "real.gpkg", "--tolerance", 20, "--boundary",
                        "area.gpkg")["scores"][0]
        half_width = 1.645 * math.sqrt(0.5 * 0.5 / 100)
        self.assertAlmostEqual(row["f1_low"], 0.5 - half_width, delta=0.015)
        self.assertAlmostEqual(row["f1_high"], 0.5 + half_width, delta=0.015)

    def test_a_comparison_tells_a_gain_from_noise(self):
        heights = range(250, SIDE, 500)
        write_layer("real.gpkg", [straight(y) for y in heights])
        for name, found in (("ours", heights[:5]), ("other", heights[5:]), ("all", heights),
                            ("none", [500])):
            write_layer(f"{name}.gpkg", [straight(y) for y in found])
        rows = self.score("--compare", "other.gpkg", "--compare", "all.gpkg",
                          "--compare", "none.gpkg")["compared"]
        self.assertEqual([row["verdict"] for row in rows], ["", "within noise", "better", "worse"])
        self.assertAlmostEqual(rows[2]["difference"], 1 / 3, 4)

    def test_an_angle_limit_leaves_out_roads_that_cross(self):
        write_layer("real.gpkg", [straight(2500)])
        write_layer("ours.gpkg", [(wkt("LINESTRING", (3500, 3500), (1500, 1500)), {})])
        crossing = 2 * TOLERANCE / 2000
        for limit, precision in ((46, crossing), (44, 0)):
            row = self.score("--max-angle", limit)["scores"][0]
            self.assertAlmostEqual(row["precision"], precision, 4)
            self.assertEqual(row["recall"] > 0, precision > 0)
        write_layer("both.gpkg", [(wkt("LINESTRING", (3500, 3500), (3500, 1500)), {}),
                                  straight(2500, 200, 1000)])
        row = self.score(network="both.gpkg")["by_real_class"][0]
        self.assertAlmostEqual(row["recall"], (800 + 3 * TOLERANCE) / 4600, 4)
        self.assertAlmostEqual(row["recall_same_way"], (800 + TOLERANCE) / 4600, 4)

    def test_a_reference_without_classes(self):
        write_layer("real.gpkg", [straight(1000), straight(2000)])
        write_layer("ours.gpkg", [straight(1000), straight(3000)])
        write_layer("lanes.gpkg", [straight(3000, 200, 2380, highway="residential"),
                                   straight(3000, 2380, highway="path")])
        summary = self.score("--more-roads", "lanes.gpkg")
        self.assertEqual([(row["class"], row["recall"]) for row in summary["by_real_class"]],
                         [("unknown", 0.5)])
        self.assertAlmostEqual(summary["scores"][0]["on_lesser"], 0.25, 4)

    def test_classes_that_leave_nothing(self):
        write_layer("ours.gpkg", [straight(1000)])
        write_layer("real.gpkg", [straight(1000, highway="residential")])
        self.refused("primary|classes", "score", "ours.gpkg", "real.gpkg", "--classes", "primary")

    def test_given_roads_that_leave_nothing(self):
        write_layer("ours.gpkg", [straight(1000, status="existing"), straight(3000, status="new")])
        write_layer("real.gpkg", [straight(1000)])
        self.score("-o", "score.gpkg")
        self.assertIn("leave no real roads to score", self.said)
        self.wend("map", "score.gpkg", "-o", "report.html")
        answers = re.findall(r'<p class="answer">(.*?)</p>', Path("report.html").read_text())
        self.assertEqual(len(answers), 1)
        self.assertIn("the score says nothing", answers[0])

    def test_a_reference_that_covers_a_part(self):
        everywhere = [straight(y) for y in range(100, SIDE, 200)]
        write_layer("ours.gpkg", everywhere)
        write_layer("real.gpkg", everywhere)
        self.assertNotIn("unmapped", self.score())
        write_layer("gap.gpkg", everywhere[:8] + everywhere[-8:])
        self.assertNotIn("unmapped", self.score(reference="gap.gpkg"))
        write_layer("south.gpkg", everywhere[:10])
        self.assertAlmostEqual(self.score(reference="south.gpkg")["unmapped"]["share"], 0.48,
                               delta=0.05)
        self.assertIn("cover only part", self.said)

    def test_a_missed_road_is_joined_up_and_named_in_the_report(self):
        name = "Rue <b>haute</b>"
        osm("real.osm", [([(200, 1000), (4800, 1000)], {"highway": "primary"}),
                         ([(200, 3000), (2000, 3000)], {"highway": "secondary", "name": name}),
                         ([(4800, 3000), (2000, 3000)], {"highway": "secondary", "name": name}),
                         ([(200, 4000), (3200, 4000)], {"highway": "tertiary", "ref": "D 7"})])
        write_layer("ours.gpkg", [straight(1000)])
        missed = self.score("--grid", 2500, "-o", "score.gpkg", reference="real.osm")["missed"]
        self.assertEqual([round(row["km"], 2) for row in missed], [4.6, 3])
        self.assertEqual([row["name"] for row in missed], [name, "D 7"])
        self.assertEqual({p["osm_id"] for p in features("score.gpkg", "reference")
                          if p["name"] == name}, {"2", "3"})
        self.wend("map", "score.gpkg", "-o", "report.html")
        page = Path("report.html").read_text()
        self.assertNotIn(name, page)
        first, second = re.findall(r'<p class="answer">(.*?)</p>', page)[:2]
        self.assertIn(f"an F1 of {2 * 4.6 / (4.6 + 12.2):.2f} against", first)
        self.assertIn("misses 7.6 km of real road, and 4.6 km of that are of the class secondary",
                      second)
