"""What the pictures show, by their pixels."""

import json
import os
import re
import subprocess
import unittest
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from support import ToolTest, clinic_study, gdal, ogr, wkt, write_layer, xy

# Machado, Oliveira and Fernandes (2009), for full protanopia, deuteranopia and tritanopia.
EYES = [np.eye(3),
        [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216],
         [-0.003882, -0.048116, 1.051998]],
        [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413],
         [-0.011820, 0.042940, 0.968881]],
        [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602],
         [0.004733, 0.691367, 0.303900]]]


def lab(rgb, eye):
    rgb = np.array(rgb) / 255
    linear = np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)
    xyz = np.array([[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722],
                    [0.0177, 0.1095, 0.8728]]) @ np.clip(eye @ linear, 0, 1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116)
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def least_gap(colours):
    """Between any two of them, for any of the eyes, in CIE76."""
    return min(np.linalg.norm(lab(a, eye) - lab(b, eye)) for eye in map(np.array, EYES)
               for i, a in enumerate(colours) for b in colours[:i])


class Pictures(ToolTest):
    def draw(self, *arguments):
        self.wend("map", self.flat, *arguments, "--size", 1000, "-o", "m.png")
        pixels = gdal.Open("m.png").ReadAsArray()[:3].astype(int)
        return lambda x, y: tuple(pixels[:, (5000 - y) // 5, x // 5])

    def test_times_come_in_classes_under_the_roads(self):
        clinic_study(self, "West clinic")
        colour = self.draw("a.tif")
        walks = [colour(550, 550 + round(minutes * 5000 / 60))
                 for minutes in (8, 13, 18, 27, 33, 45)]
        self.assertEqual(walks[::2], walks[1::2])
        self.assertGreater(least_gap(walks[::2]), 10)
        self.assertLess(sum(colour(2550, 550)), sum(colour(2550, 600)) - 150)

    def words_on_paper(self, *arguments):
        """Each with its width and height in points."""
        self.wend("map", *arguments, "-o", "m.pdf")
        found = re.findall(r'xMin="(.*)" yMin="(.*)" xMax="(.*)" yMax="(.*)">(.*)<',
                           subprocess.check_output(["pdftotext", "-bbox", "m.pdf", "-"], text=True))
        return {word: (float(c) - float(a), float(d) - float(b)) for a, b, c, d, word in found}

    def test_a_report_holds_the_features_and_links_its_rows_to_them(self):
        clinic_study(self, "West clinic")
        self.wend("map", self.flat, "a.tif", "plan.gpkg", "-o", "r.html")
        page = Path("r.html").read_text()
        layers = json.loads(re.search(r'type="application/json">(.*?)</script>', page)[1])["layers"]
        links = re.findall(r'data-layer="(\d+)" data-feature="(\d+)">(.*)', page)
        self.assertGreater(len(links), 2)
        for number, index, row in links:
            layer = layers[int(number)]
            self.assertIn(layer["features"][int(index)][2][layer["nameField"]], row)

    def test_paper_has_letters_that_can_be_read(self):
        clinic_study(self, "West clinic")
        words = self.words_on_paper(self.flat, "plan.gpkg")
        self.assertGreater(words["Facility"][1], 8)
        self.wend("map", self.flat, "plan.gpkg", "-o", "m.svg")
        width = ElementTree.parse("m.svg").getroot().get("width")
        self.assertAlmostEqual(float(width.removesuffix("pt")), 180 / 25.4 * 72, delta=0.1)

    def test_the_scale_bar_is_true_in_web_mercator(self):
        write_layer("r.gpkg", [(wkt("LINESTRING", (0, 0), (12000, 9)), {})], crs="EPSG:3857")
        self.assertIn("1", self.words_on_paper("r.gpkg"))  # Its 16,000 units would get 2 km.

    def test_letters_are_shaped_and_missing_ones_are_told(self):
        def width(title):
            self.wend("map", self.flat, "--size", 400, "--title", title, "-o", "m.png")
            row = gdal.Open("m.png").ReadAsArray()[0, 405:432]
            return np.ptp(np.nonzero((row < 128).any(axis=0)))

        # Arabic letters are much narrower when they join than when they are kept apart.
        self.assertLess(width("\u0628" * 8), 0.6 * width("\u0628\u200c" * 8))
        self.assertNotIn("font", self.said)
        width("\U0010fffd")
        self.assertIn("no font", self.said)

    @unittest.skipIf("CONDA_PREFIX" in os.environ, "it brings no font for these scripts")
    def test_other_fonts_stand_in(self):
        self.wend("map", self.flat, "--title", "\u0915\u093e\u0920 \u9ad8\u5c71", "-o", "m.png")
        self.assertNotIn("font", self.said)

    def test_a_window_that_holds_nothing_is_told(self):
        clinic_study(self, "West clinic")
        self.refused("holds nothing", "map", self.flat, "--window", "0,0,9,9", "-o", "m.png")
        self.assertFalse(Path("m.png").exists())
        self.wend("map", self.flat, "road.gpkg", "--window", f"{xy(0, 2000)},{xy(900, 3000)}",
                  "-o", "m.png")
        self.assertIn("no feature", self.said)

    def test_catchments_have_a_colour_each(self):
        clinic_study(self, "West clinic")
        colour = self.draw("a.tif", "--band", "nearest")
        self.assertEqual(colour(300, 4500), colour(2300, 2500))
        self.assertGreater(least_gap([colour(2300, 2500), colour(2800, 2500)]), 10)

    def test_the_colours_of_each_layer_stay_apart_for_colour_blind_readers(self):
        self.assertLess(least_gap([(200, 60, 30), (90, 130, 20)]), 10)
        clinic_study(self, "West clinic")
        self.wend("towns", "people.gpkg", "--terrain", self.flat, "-o", "t.gpkg")
        self.wend("network", self.flat, "t.gpkg", "--bridges", "-o", "n.gpkg")
        self.wend("network", self.flat, "t.gpkg", "--confidence", "-o", "c.gpkg")
        self.wend("score", "n.gpkg", "road.gpkg", "--tolerance", 100, "-o", "s.gpkg")
        self.wend("detours", "road.gpkg", "-o", "d.gpkg")
        for name in ("n.gpkg", "c.gpkg", "s.gpkg", "d.gpkg", "plan.gpkg"):
            source = ogr.Open(name)
            for style in source.GetLayer("layer_styles"):
                colours = [tuple(map(int, option.get("value").split(",")[:3]))
                           for option in ElementTree.fromstring(style["styleQML"]).iter("Option")
                           if option.get("name") in ("line_color", "color")]
                if style["f_table_name"] == "predicted":  # Major roads are only wider.
                    self.assertEqual(colours[:3], colours[3:])
                    del colours[3:]
                if len(colours) > 1:
                    with self.subTest(file=name, layer=style["f_table_name"], colours=colours):
                        self.assertGreater(least_gap(colours), 15)
