"""Counts, collars, seams and credits as publishers ship them."""

import gzip
import json
import os
import signal
import subprocess
import time
from pathlib import Path

import numpy as np

from support import (BIN, SAMPLES, X0, Y0, ToolTest, bands, box, features, gdal, osm, project, wkt,
                     write_layer, write_raster, xy)


def table(header, *rows):
    lines = [",".join([*map(str, project(550 + 900 * i, 550)), row]) for i, row in enumerate(rows)]
    Path("p.csv").write_text("\n".join(["lon,lat," + header, *lines]) + "\n")
    return "p.csv"


class Publishers(ToolTest):
    def counted(self, people, *options):
        return self.wend("access", self.flat, xy(50, 50), "--xy", "--people", people, *options,
                         "-o", "a.tif")

    def test_a_withheld_count_is_nobody(self):
        for mark in ("-1", "-666666666", "x", "*", "<5", "–"):
            self.assertEqual(self.counted(table("population", "40", mark, "20"))["people"], 60)
            self.assertIn("withheld", self.said)
        squares = write_layer("s.gpkg", [(box(x, 0, x + 100, 100), {"population": count})
                                         for x, count in ((0, 40), (100, -1), (200, None))])
        self.assertAlmostEqual(self.counted(squares)["people"], 40, 3)

    def test_columns_and_totals_go_by_whole_words(self):
        people = table("District name,Village Name,pop_0_4,Pop 2015,Pop 2021",
                       "Up,Total Hill,1,2,30", "Up,Sumé,1,2,12")
        self.assertEqual(self.wend("towns", people, "--terrain", self.flat,
                                   "-o", "t.gpkg")["population"], 42)
        self.assertEqual([t["name"] for t in features("t.gpkg", "towns")], ["Total Hill", "Sumé"])

    def test_zones_may_overlap(self):
        write_layer("z.gpkg", [(box(0, 0, 2000, 5000), {}), (box(1000, 0, 3000, 5000), {})])
        summary = self.counted(write_raster("pop.tif", np.ones((50, 50))), "--zones", "z.gpkg")
        self.assertAlmostEqual(summary["people_outside_zones"], 1000, 3)

    def test_a_collar_of_zeros_hides_no_ground_however_low(self):
        os.mkdir("tiles")
        for name, west, collar in (("a", 0, np.s_[:, 27:]), ("b", 2000, np.s_[:, :3])):
            heights = np.full((50, 30), 12)
            heights[collar] = 0
            write_raster(f"tiles/{name}.tif", heights, affine=(X0 + west, 100, 0, Y0, 0, -100))
        self.wend("terrain", "tiles", "-o", "t.tif")
        np.testing.assert_array_equal(bands("t.tif")["elevation"], np.full((50, 50), 12))

    def test_straight_seams_in_a_merged_mosaic_are_filled_and_a_winding_gap_is_not(self):
        ramp = np.tile(100.0 + np.arange(60), (60, 1))
        merged = ramp.copy()
        merged[:, 20:22] = merged[40] = np.nan
        self.wend("terrain", write_raster("m.tif", merged), "-o", "t.tif")
        np.testing.assert_allclose(bands("t.tif")["elevation"], ramp, atol=1e-2)
        for row in range(60):
            column = round(30 + 8 * np.sin(row / 9))
            ramp[row, column:column + 2] = np.nan
        self.assertEqual(self.wend("terrain", write_raster("w.tif", ramp),
                                   "-o", "t.tif")["filled_cells"], 0)

    def test_footprints_as_lines_of_geojson_and_as_a_table(self):
        ring = [project(*p) for p in ((540, 540), (560, 540), (560, 560), (540, 560), (540, 540))]
        house = {"type": "Feature", "properties": {"PopupInfo": ""},
                 "geometry": {"type": "Polygon", "coordinates": [ring]}}
        Path("f.csv.gz").write_bytes(gzip.compress(json.dumps(house).encode() + b"\n"))
        for houses in ("f.csv.gz", table("area_in_meters,confidence", "400,0.9")):
            self.wend("terrain", self.flat, "--settlement", houses, "-o", "t.tif")
            self.assertAlmostEqual(bands("t.tif")["settlement"][44, 5], 4, 1)

    def test_a_cut_lake_floods_no_headland(self):
        heights = np.zeros((50, 50))
        heights[30:] = heights[10:, 15:35] = 8
        shore = [(1500, 2000), (1500, 4000), (3500, 4000), (3500, 2000)]
        text = Path(osm("w.osm", [(shore, {})])).read_text().replace("</osm>", (
            '<relation id="1"><member type="way" ref="1" role="outer"/>'
            '<member type="way" ref="2" role="outer"/><tag k="natural" v="water"/>'
            "</relation></osm>"))
        Path("w.osm").write_text(text)
        self.wend("terrain", write_raster("d.tif", heights), "--water", "w.osm", "-o", "t.tif")
        self.assertEqual(bands("t.tif")["water_depth"][20, 25], 0)
        self.assertIn("too little of the shore", self.said)

    def test_credits_travel_from_the_inputs_to_the_report(self):
        dem = write_raster("Copernicus_DSM_COG_10_DEM.tif", np.full((50, 50), 9))
        lake = [(0, 0), (500, 0), (500, 500), (0, 0)]
        self.wend("terrain", dem, "--water", osm("w.osm", [(lake, {"natural": "water"})]),
                  "-o", "t.tif")
        self.wend("towns", table("geonameid,population", "1,5", "2,7"), "--terrain", "t.tif",
                  "-o", "towns.gpkg")
        self.wend("network", "t.tif", "towns.gpkg", "-o", "n.gpkg")
        for name in ("r.html", "m.qgs"):
            self.wend("map", "n.gpkg", "-o", name)
        for text in (gdal.OpenEx("n.gpkg").GetMetadataItem("WEND_CREDITS"),
                     Path("r.html").read_text(), Path("m.qgs").read_text()):
            self.assertRegex(text, "(?s)GeoNames.*Copernicus.*OpenStreetMap")
        self.assertIn("BSD 2-Clause", Path("r.html").read_text())

    def test_a_line_in_two_parts_is_written_whole(self):
        parts = [wkt("LINESTRING", (x, 50), (x + 1000, 50))[10:] for x in (50, 2050)]
        self.counted(table("population", "5"), "--plan",
                     write_layer("l.gpkg", [("MULTILINESTRING({},{})".format(*parts), {})]))
        self.assertEqual(features("a_layers.gpkg", "links")[0]["geometry"].Length(), 2000)
        self.counted("p.csv")
        self.assertIn("a_links.csv is not of this run", self.said)

    def test_an_interrupt_in_any_step_of_a_study_leaves_nothing_partial(self):
        for step in range(1, 7):
            study = subprocess.Popen(
                [BIN / "wend", "study", "--dem", SAMPLES / "luxembourg-dem.tif", "--towns",
                 SAMPLES / "luxembourg-towns.csv", "-o", "s"], stderr=subprocess.PIPE, text=True)
            with study:
                next(line for line in study.stderr if line.startswith("wend ") and " -o " in line)
                while study.poll() is None and not list(Path("s").glob(".wend-partial*")):
                    time.sleep(0.001)
                study.send_signal(signal.SIGINT)
                study.wait()
                self.assertEqual(list(Path("s").glob(".wend-partial*")), [], step)
            # The step that was stopped is finished now, and those after it are to do.
            self.wend("study", "--dem", SAMPLES / "luxembourg-dem.tif", "--towns",
                      SAMPLES / "luxembourg-towns.csv", "-o", "s")
            Path("s", ["towns.gpkg", "network.gpkg", "map.png", "map.qgs", "report.html",
                       "terrain.tif"][step - 1]).unlink()
