"""The costs of a slope, the matrix and the runs of wend reach, and a path's score."""

import csv
from pathlib import Path

import numpy as np

from support import ToolTest, bands, features, needs_mpi, wkt, write_layer, write_raster, xy

NORTH_M, EAST_M = (np.mgrid[49:-1:-1, 0:50] + 0.5) * 100


def sites(**places):
    return write_layer("sites.gpkg", [(wkt("POINT", at), {"name": name})
                                      for name, at in places.items()])


class Paths(ToolTest):
    def setUp(self):
        super().setUp()
        self.slope = write_raster("slope.tif", 200 + 0.05 * EAST_M)
        self.hill = write_raster("hill.tif", 200 + 700 * np.exp(
            -((EAST_M - 2550) ** 2 + (NORTH_M - 2550) ** 2) / 4e5))
        self.ends = ("--xy", "--from", xy(550, 2550), "--to", xy(4550, 2550))

    def cost(self, *options):
        summary = self.wend("reach", self.slope, *self.ends, *options, "-o", "r.tif")
        return summary["destinations"][0]["cost"] / 4000

    def test_a_slope_costs_what_its_function_or_table_says_with_its_sign(self):
        for way, s in (((), 0.05), (("--towards",), -0.05)):
            self.assertAlmostEqual(self.cost("--cost", "llobera", *way),
                                   np.polyval([14.93, -21.43, 42.37, 17.37, 2.635], s), 3)
        self.assertAlmostEqual(self.cost("--cost", "wheeled", "--critical-slope", 10), 1.25, 4)
        Path("c.csv").write_text("Grade (%);Cost\n-5;1\n0;2\n2,5;2,1\n5;2,3\n")
        self.assertAlmostEqual(self.cost("--cost-table", "c.csv"), 2.3, 4)
        self.assertAlmostEqual(self.cost("--cost-table", "c.csv", "--towards"), 1, 4)
        self.assertEqual(self.wend("walk", self.slope, "--cost-table", "c.csv", "--paths", 5,
                                   "--no-likelihood", "-o", "w.tif")["cost"], "table")

    def test_a_table_that_cannot_be_meant_is_refused(self):
        for rows, fault in (("0,1\n-5,2\n", "line 3.*sort"), ("-5,1\n5,-2\n", "line 3.*negative"),
                            ("0,1\n", "only one row"), ("0,1\n5,\n", "line 3 needs")):
            Path("c.csv").write_text("grade,cost\n" + rows)
            self.refused(fault, "reach", self.slope, *self.ends, "--cost-table", "c.csv",
                         "-o", "r.tif")

    def test_the_matrix_has_every_pair_in_its_direction_of_travel(self):
        places = sites(Low=(550, 550), High=(3550, 550))
        self.wend("reach", self.slope, "--from", places, "--to", places, "-o", "r.tif")
        self.assertIn("also sources", self.said)
        for way in ((), ("--towards",)):
            self.wend("reach", self.slope, "--from", places, "--to", places, *way,
                      "--matrix", "m.csv", "--paths", "p.gpkg", "-o", "r.tif")
            with open("m.csv", encoding="utf-8-sig") as table:
                rows = {(row.pop("from"), row.pop("to")): [float(cell) for cell in row.values()]
                        for row in csv.DictReader(table)}
            np.testing.assert_allclose(rows["Low", "High"], [2160 + 6 * 150, 3, 150, 0], 1e-4)
            np.testing.assert_allclose(rows["High", "Low"], [2160 - 1.9998 * 150, 3, 0, 150], 1e-4)
            self.assertEqual(rows["Low", "Low"], [0, 0, 0, 0])
            self.assertEqual({(path["from"], path["to"], path["geometry"].GetX(0) % 10000)
                              for path in features("p.gpkg", "paths")},
                             {("Low", "High", 550), ("High", "Low", 3550)})

    def probability(self, *options):
        self.wend("reach", self.hill, *self.ends, *options, "-o", "r.tif")
        return bands("r.tif")["probability"]

    def test_runs_share_the_sides_of_a_hill_at_any_number_of_threads(self):
        options = ("--dem-error", 5, "--runs", 60, "--cost", "tobler", "--cost", "herzog")
        shares = self.probability(*options)
        self.assertEqual(shares[24, [5, 45]].tolist(), [1, 1])
        self.assertEqual(shares[22:27, 25].sum(), 0)
        self.assertAlmostEqual(shares[:24, 25].sum() / shares[:, 25].sum(), 0.5, delta=0.2)
        np.testing.assert_equal(self.probability(*options, "--threads", 1), shares)
        self.assertFalse(np.array_equal(self.probability(*options, "--seed", 2), shares))

    @needs_mpi
    def test_two_ranks_give_the_probability_of_one(self):
        self.on_two_ranks("reach", self.hill, *self.ends, "--dem-error", 5, "--runs", 9,
                          "-o", "two.tif")
        np.testing.assert_equal(bands("two.tif")["probability"],
                                self.probability("--dem-error", 5, "--runs", 9))

    def test_a_run_goes_far_round_when_its_error_shuts_the_only_near_gap(self):
        heights = np.full((50, 50), 100.0)
        heights[3:, 24:27] = np.nan
        heights[44, 24:27] = [100, 109.9, 100]  # A step just within the table's last row.
        Path("c.csv").write_text("grade,cost\n-10,1\n10,1\n")
        self.wend("reach", write_raster("wall.tif", heights), "--xy", "--from", xy(2050, 550),
                  "--to", xy(3050, 550), "--cost-table", "c.csv", "--dem-error", 0.5, "--runs", 40,
                  "-o", "r.tif")
        column = np.nan_to_num(bands("r.tif")["probability"][:, 25])
        self.assertGreater(min(column[44], column[:3].max()), 0.1)

    def test_a_path_is_held_against_its_namesake_only(self):
        def way(name, *points):
            return wkt("LINESTRING", *points), {"name": name}
        write_layer("ours.gpkg", [way("Aa", (0, 0), (1000, 200), (3000, -200), (4000, 0)),
                                  way("Bb", (0, 0), (4000, 0)), way("Cc", (0, 50), (900, 50))])
        write_layer("real.gpkg", [way("Aa", (4000, 0), (2500, 0)), way("Aa", (0, 0), (2500, 0)),
                                  way("Bb", (0, 500), (4000, 500))])
        summary = self.wend("score", "ours.gpkg", "real.gpkg", "--pair-by", "name",
                            "--tolerance", 250)
        np.testing.assert_allclose([[row["deviation_m"], row["recall"]]
                                    for row in summary["by_pair"]], [[100, 1], [500, 0]])
        self.assertEqual(summary["unpaired"], ["Cc"])

    def test_the_corridors_between_towns_join_them(self):
        places = write_layer("towns.gpkg", [
            (wkt("POINT", at), {"name": str(at), "population": people})
            for at, people in (((550, 550), 9000), ((1550, 550), 9000), ((4550, 4550), 20))])
        self.wend("walk", self.hill, "--towns", places, "--corridors", "c.gpkg", "--no-likelihood",
                  "-o", "w.tif")
        lines = features("c.gpkg", "roads")
        nodes = {line[end] for line in lines for end in ("from_node", "to_node")}
        self.assertEqual(len(nodes), len(lines) + 1)
        for town in features(places, "layer"):
            self.assertLess(min(line["geometry"].Distance(town["geometry"]) for line in lines), 1)
