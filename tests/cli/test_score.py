"""wend score's classes, given roads, rasters and comparisons, and the quickstart's own score."""

import os
import re
import subprocess
from pathlib import Path

import numpy as np
from osgeo import gdal

from support import BIN, ROOT, ToolTest, bands, box, features, wkt, write_layer, write_raster


def road(y, start=0, end=4000, **values):
    return wkt("LINESTRING", (start, y), (end, y)), values


class Score(ToolTest):
    def setUp(self):
        super().setUp()
        write_layer("area.gpkg", [(box(0, 0, 5000, 5000), {})])
        write_layer("real.gpkg", [road(1050, highway="primary"), road(2050, highway="tertiary"),
                                  road(3050, highway="tertiary")])

    def score(self, network, *options):
        return self.wend("score", network, "real.gpkg", "--tolerance", 50, "--boundary",
                         "area.gpkg", *options)

    def test_a_class_is_held_against_its_own_kind(self):
        write_layer("n.gpkg", [road(2050, **{"class": "major"}), road(3050, **{"class": "minor"})])
        major, minor = self.score("n.gpkg")["by_class"]
        self.assertEqual((major["class"], major["precision"], major["recall"]), ("major", 0, 0))
        self.assertAlmostEqual(minor["precision"], 1)
        self.assertAlmostEqual(minor["recall"], 0.5)
        major, _ = self.score("n.gpkg", "--major-classes", "primary,tertiary")["by_class"]
        self.assertAlmostEqual(major["recall"], 1 / 3, 4)
        self.refused("--major-classes", "score", "n.gpkg", "real.gpkg", "--major-classes", "trunk")

    def test_given_roads_earn_nothing(self):
        write_layer("n.gpkg", [road(1050, status="existing"), road(2050, status="new"),
                               road(4050, status="new")])
        summary = self.score("n.gpkg")
        self.assertAlmostEqual(summary["given_km"], 4)
        self.assertAlmostEqual(summary["scores"][0]["precision"], 0.5)
        self.assertAlmostEqual(summary["scores"][0]["recall"], 0.5)

    def test_several_networks_share_a_table_and_a_map(self):
        write_layer("a.gpkg", [road(1050)])
        write_layer("b.gpkg", [road(2050), road(3050)], crs="EPSG:4326")
        rows = self.score("a.gpkg", "--compare", "b.gpkg", "-o", "s.gpkg")["compared"]
        self.assertEqual([(row["network"], round(3 * row["recall"], 2)) for row in rows],
                         [("a.gpkg", 1), ("b.gpkg", 2)])
        self.assertEqual({f["network"] for f in features("s.gpkg", "compared")},
                         {"a.gpkg", "b.gpkg"})
        self.wend("map", self.flat, "s.gpkg", "-o", "m.qgs")
        self.assertIn('value="b.gpkg"', Path("m.qgs").read_text())

    def test_a_raster_is_ranked(self):
        values = np.zeros((50, 50))
        values[39] = 1  # The row of the primary road, which has 41 of its 50 cells.
        summary = self.wend("score", write_raster("r.tif", values), "real.gpkg",
                            "--compare", self.flat)
        found, others = summary["way_cells"] / 3, 2500 - summary["way_cells"]
        self.assertIn(found, (40, 41))
        self.assertAlmostEqual(summary["auc"], 0.5 + (1 / 3 - (50 - found) / others) / 2, 4)
        self.assertAlmostEqual(summary["compared"][1]["auc"], 0.5)
        self.assertAlmostEqual(summary["compared"][1]["lift"], 1)
        self.refused("no score in common", "score", "r.tif", "real.gpkg", "--compare", "real.gpkg",
                     code=2)

    def test_the_quickstart_finds_the_roads_of_nepal(self):
        said = subprocess.run([ROOT / "scripts/quickstart"], check=True, capture_output=True,
                              env=os.environ | {"WEND_BIN": str(BIN), "WEND_OUT": "out"},
                              text=True).stdout
        for line, kind, floor in zip(said.splitlines()[-3:], ("Motor roads", "Trails", "All ways"),
                                     (0.36, 0.24, 0.48)):
            self.assertTrue(line.startswith(kind), line)
            f1, chance_f1, precision, chance, _ = map(float, re.findall(r"0\.\d+", line))
            self.assertGreater(f1, max(floor, 1.5 * chance_f1))
            self.assertGreater(precision, 3 * chance)
        # The Gosainkund pass, at 4,600 m, is the highest of the ways between the places.
        heights = gdal.Open("out/terrain.tif")
        left, cell, _, top, _, _ = heights.GetGeoTransform()
        ground = bands("out/terrain.tif")["elevation"]
        roads, trails = (max(ground[int((top - y) // cell), int((x - left) // cell)]
                             for way in features("out/network.gpkg", name)
                             for x, y in way["geometry"].GetPoints())
                         for name in ("roads", "trails"))
        self.assertLess(roads, 4000)
        self.assertGreater(trails, 4500)
        self.assertGreater(float(re.search(r"auc: (\S+)", said)[1]), 0.75)
        self.assertEqual(list(bands("out/walk.tif"))[5:], ["likelihood"])
