"""A file's credit, settings, datum and grid mean the same to every tool."""

import json
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from osgeo import gdal, ogr

from support import (UTM, X0, Y0, ToolTest, bands, box, features, osm, project, wkt, write_layer,
                     write_raster, xy)

WEST, EAST = (550, 2550), (4550, 2550)


def metadata(path, key):
    return gdal.Open(path).GetMetadataItem(key) or ""


class Credits(ToolTest):
    def credit(self, name, settings=""):
        self.wend("terrain", write_raster(name, np.ones((9, 9))) + settings, "-o", "t.tif")
        return metadata("t.tif", "WEND_CREDITS")

    def test_only_a_publishers_whole_name_earns_a_credit(self):
        for name in ("my_terr.tif", "not_srtm.tif", "osm_area_dem.tif", "copernicus_crater.tif"):
            self.assertEqual(self.credit(name), "", name)
        self.assertIn("COPERNICUS", self.credit("Copernicus_DSM_COG_10_N42_00_W075_00_DEM.tif"))

    def test_a_setting_adds_or_removes_one(self):
        self.assertEqual(self.credit("own.tif", "|credit=County survey"), "County survey")
        self.assertIn("SRTM", self.credit("srtm_21_04.tif"))
        self.assertEqual(self.credit("srtm_21_04.tif", "|credit=none"), "")


class Settings(ToolTest):
    def minutes(self, *options):
        self.wend("access", self.flat, xy(*WEST), "--xy", *options, "-o", "a.tif")
        return bands("a.tif")["minutes"][24, 45]

    def test_a_named_encoding_is_used_and_an_assumed_one_is_told(self):
        Path("t.csv").write_bytes(f"name,x,y,population\nВарна,{xy(*WEST)},9\n".encode("cp1251"))
        options = ("--crs", UTM, "--terrain", self.flat, "-o", "t.gpkg")
        self.wend("towns", "t.csv", *options)
        self.assertIn("Windows-1252", self.said)
        self.wend("towns", "t.csv|encoding=CP1251", *options)
        self.assertEqual(features("t.gpkg", "towns")[0]["name"], "Варна")
        self.refused("no known encoding", "towns", "t.csv|encoding=NONE-1", *options, "--overwrite")

    def test_a_row_of_units_is_passed_over_unless_it_changes_the_meaning(self):
        options = ("--crs", UTM, "--terrain", self.flat, "-o", "t.gpkg", "--overwrite")
        rows = "name,x,y,population\n,m,m,{}\n" + f"Aa,{xy(*WEST)},9\n"
        Path("t.csv").write_text(rows.format("persons"))
        self.assertEqual(self.wend("towns", "t.csv", *options[:-1])["population"], 9)
        Path("s.csv").write_text("from,to,minutes\n,,-\nAa,North,10\nAa,South,30\n")
        summary = self.wend("locate", "--matrix", "s.csv", "--count", 1, "-o", "o.csv")
        self.assertEqual(summary["person_minutes"], 10)
        Path("t.csv").write_text(rows.format("thousands"))
        self.refused("thousands", "towns", "t.csv", *options)

    def test_classes_choose_among_the_features_of_any_layer(self):
        write_layer("areas.gpkg", [(box(2000, 0, 2500, 5000), {"state": "cloud"}),
                                   (box(0, 0, 500, 500), {"state": "flood"})])
        chosen = "areas.gpkg|field=state|classes=flood"
        self.assertAlmostEqual(self.minutes("--closed", chosen), self.minutes(), 3)
        self.assertTrue(np.isnan(self.minutes("--closed", "areas.gpkg")))
        self.wend("terrain", self.flat, "--barriers", chosen, "-o", "t.tif")
        self.assertEqual(np.isnan(bands("t.tif")["elevation"][[47, 10], [2, 22]]).tolist(),
                         [True, False])
        self.wend("terrain", self.flat + "|field=state", "-o", "t.tif")
        self.assertIn("has no effect", self.said)

    def test_what_stops_a_car_in_osrm_stops_it_here(self):
        def driven(tags, barrier="gate"):
            roads = osm("r.osm", [([WEST, (2550, 2550), EAST], {"highway": "primary"} | tags),
                                  ([(50, 50), (150, 50)], {"highway": "primary"})],
                        [((2550, 2550), {"barrier": barrier})])
            return self.minutes("--roads", roads) < 4.3

        self.assertTrue(driven({"maxheight": "4", "oneway": "alternating"}))
        for tags in ({"oneway": "reversible"}, {"maxwidth": "1.5"}, {"maxheight": "1.6 m"}):
            self.assertFalse(driven(tags), tags)
        self.assertFalse(driven({}, "retaining_wall"))

    def test_a_way_mapped_again_as_a_bridge_is_no_detour_for_itself(self):
        span, road = [(2450, 2550), (2650, 2550)], {"highway": "primary"}
        found = []
        for again in ([], [(span, road)], [(span[::-1], road)]):
            ways = [([WEST, span[0]], road), (span, road | {"bridge": "yes"}),
                    ([span[1], EAST], road), *again]
            self.wend("detours", osm("r.osm", ways), "-o", "d.gpkg")
            found.append(sorted(str({k: v for k, v in row.items() if k != "geometry"})
                                for row in features("d.gpkg", "roads")))
        self.assertEqual(found[1:], [found[0]] * 2)


class Grids(ToolTest):
    def test_outputs_keep_the_datum_and_a_step_between_tiles_is_told(self):
        write_raster("a.tif", np.full((30, 30), 200), crs=UTM + "+5703")
        write_raster("b.tif", np.full((30, 30), 207), 50, crs=UTM + "+5703")
        self.wend("terrain", "a.tif", "b.tif", "-o", "t.tif")
        self.assertRegex(self.said, "7.0 m (above|below)")
        self.assertIn("North American Vertical Datum 1988",
                      metadata("t.tif", "WEND_VERTICAL_DATUM"))

    def test_landxml_is_on_the_grid_of_a_survey_in_feet_also_after_terrain(self):
        write_raster("s.tif", np.full((100, 100), 900), crs="EPSG:2274+6360",
                     affine=(2_400_000, 20, 0, 700_000, 0, -20))
        self.wend("terrain", "s.tif", "-o", "t.tif")
        for dem in ("s.tif", "t.tif"):
            self.wend("route", dem, "--xy", "--from", "2400300,699700", "--to", "2401500,698800",
                      "-o", "r.xml")
            root = ElementTree.parse("r.xml")
            self.assertEqual(root.find(".//{*}Imperial").get("linearUnit"), "USSurveyFoot")
            start = [float(v) for v in root.find(".//{*}Start").text.split()]
            np.testing.assert_allclose(start, [699_700, 2_400_300], atol=0.01)
            self.assertAlmostEqual(float(root.find(".//{*}Alignment").get("length")), 1500, delta=1)
            self.assertAlmostEqual(float(root.find(".//{*}PVI").text.split()[1]), 900, delta=0.5)

    def test_a_box_and_a_size_crop_the_terrain(self):
        corners = (*project(1000, 1000), *project(3000, 2000))
        summary = self.wend("terrain", self.flat, "--bbox", ",".join(map(str, corners)),
                            "-o", "t.tif")
        self.assertAlmostEqual(summary["open_cells"], 200, delta=12)
        self.wend("terrain", self.flat, "--size", 33, "-o", "h.raw")
        self.assertEqual(Path("h.raw").stat().st_size, 2 * 33 * 33)
        scale = json.loads(Path("h.raw.json").read_text())
        self.assertAlmostEqual(scale["cell_size_m"] * 33, 5000)

    def test_a_narrow_flood_cuts_a_road_however_much_ground_lies_beyond(self):
        depths = np.zeros((500, 500))
        depths[:, 253:256] = 2
        write_raster("flood.tif", depths, 10)
        write_layer("r.gpkg", [(wkt("LINESTRING", WEST, EAST), {"highway": "primary"})])
        write_layer("p.gpkg", [(wkt("POINT", EAST), {"population": 100})])
        for side in (50, 2300):
            heights = np.full((side, side), np.nan)
            heights[-50:, :50] = 100
            summary = self.wend("access", write_raster("dem.tif", heights), xy(*WEST), "--xy",
                                "--roads", "r.gpkg", "--people", "p.gpkg", "--closed", "flood.tif",
                                "-o", "a.tif")
            self.assertEqual(summary["people_cut_off"], 100)

    def test_a_bridge_spans_its_river_wherever_in_a_cell_that_runs(self):
        write_raster("dem.tif", np.full((40, 40), 100), 30)
        for east in (601, 615, 629):
            river = wkt("LINESTRING", (east, -50), (east, 1250))
            self.wend("terrain", "dem.tif", "--water", write_layer(f"{east}.gpkg", [(river, {})]),
                      "-o", "t.tif")
            self.wend("route", "t.tif", "--xy", "--from", xy(100, 600), "--to", xy(1100, 600),
                      "-o", "r.gpkg")
            bridge, = [r["geometry"] for r in features("r.gpkg", "roads")
                       if r["structure"] == "bridge"]
            self.assertTrue(bridge.Intersects(ogr.CreateGeometryFromWkt(river)))
            self.assertAlmostEqual(bridge.Centroid().GetX(), X0 + east, delta=6)
            self.assertAlmostEqual(bridge.Centroid().GetY(), Y0 + 600, delta=60)
