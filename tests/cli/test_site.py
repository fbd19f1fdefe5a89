"""What a designed road meets on the ground, and that every tool prices it alike."""

from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from support import (X0, Y0, ToolTest, box, features, ogr, osm, wkt, write_layer, write_raster, xy)

EAST, NORTH = np.meshgrid(np.arange(200) * 10 + 5, np.arange(200)[::-1] * 10 + 5)
FEET = "EPSG:2263"


def prices(**items):
    Path("p.csv").write_text("item,price\n" + "".join(f"{k},{v}\n" for k, v in items.items()))
    return "--prices", "p.csv"


class Site(ToolTest):
    def route(self, terrain, *options, ends=((205, 1005), (1805, 1005)), to="r.gpkg"):
        return self.wend("route", terrain, "--xy", "--from", xy(*ends[0]), "--to", xy(*ends[1]),
                         *options, "-o", to)

    def plain(self):
        return write_raster("plain.tif", 0 * EAST + 100, 10)

    def test_houses_are_passed_or_paid_for_whichever_is_cheaper(self):
        houses = [box(x, y, x + 14, y + 14) for x in (980, 1000) for y in range(900, 1100, 16)]
        given = "--buildings", write_layer("houses.gpkg", [(house, {}) for house in houses])
        self.assertEqual(self.route(self.plain(), *given)["quantities"]["building"], 0)
        said = self.route(self.plain(), *given, *prices(road_km=400_000, building=10))
        road = features("r.gpkg", "roads")[0]["geometry"]
        under = sum(road.Distance(ogr.CreateGeometryFromWkt(house)) < 4.5 for house in houses)
        self.assertGreater(under, 0)
        self.assertEqual(said["quantities"]["building"], under)
        self.assertEqual(len(features("r.gpkg", "buildings")), under)
        self.assertAlmostEqual(said["price"], 640_000 + 10 * under, delta=500)

    def test_a_road_is_upgraded_if_that_pays_and_the_others_are_crossed(self):
        given = "--roads", write_layer("old.gpkg", [
            (wkt("LINESTRING", (205, 1005), (1005, 1205), (1805, 1005)), {"name": "Old"}),
            (wkt("LINESTRING", (605, 5), (605, 1995)), {"name": "Lane"})])
        said = self.route(self.plain(), *given)
        self.assertAlmostEqual(said["quantities"]["upgrade_km"], 1.65, delta=0.1)
        works = self.wend("earthworks", self.plain(), "r.gpkg", "-o", "g.tif")
        self.assertAlmostEqual(works["price"] / said["price"], 1)
        said = self.route(self.plain(), *given, *prices(road_km=400_000, upgrade_km=399_000))
        self.assertAlmostEqual(said["length_m"], 1600, delta=1)
        self.assertEqual([(c["name"], round(c["chainage_m"])) for c in said["crossings"]],
                         [("Lane", 400)])

    def test_water_gathers_in_a_gully_and_not_on_an_even_slope(self):
        for side, count in ((0.05, 1), (0, 0)):
            self.route(write_raster("dem.tif", 0.03 * NORTH + side * abs(EAST - 1105), 10),
                       ends=((205, 305), (1805, 305)))
            found = [c["geometry"].GetX() - X0 for c in features("r.gpkg", "culverts")]
            np.testing.assert_allclose(found, [1105] * count, atol=10)

    def test_a_bridge_is_as_long_as_its_river_is_wide(self):
        river = [(2520, -100), (2520, 5100)]
        banks = [(2520, -100), (2580, -100), (2580, 5100), (2520, 5100), (2520, -100)]
        for way in ((river, {"waterway": "river", "width": "60 m"}), (banks, {"natural": "water"})):
            stream = [(1550, -100), (1550, 5100)], {"waterway": "stream"}
            self.wend("terrain", self.flat, "--water", osm("w.osm", [way, stream]), "-o", "t.tif")
            amounts = self.route("t.tif", ends=((1050, 2550), (4050, 2550)))["quantities"]
            self.assertAlmostEqual(amounts["bridge_m"], 60, delta=5)
            self.assertEqual(amounts["culvert"], 1)

    def test_a_wall_holds_the_fill_on_a_steep_hillside(self):
        road = write_layer("road.gpkg", [(
            f"LINESTRING Z({X0 + 500} {Y0 + 1000} 700,{X0 + 900} {Y0 + 1000} 700)", {})])
        hillside = write_raster("dem.tif", 0.7 * NORTH, 10)
        said = self.wend("earthworks", hillside, road, "-o", "g.tif")
        self.assertAlmostEqual(said["quantities"]["wall_m2"], 400 * 3.5 * 0.7, delta=1)
        self.assertAlmostEqual(said["fill_m3"], 400 * 3.5 ** 2 * 0.7 / 2, delta=2)

    def test_curves_are_banked_and_widened(self):
        self.route(self.plain(), "--via", xy(1005, 1605), to="r.xml")
        root = ElementTree.parse("r.xml")
        radius = float(root.find(".//{*}Curve").get("radius"))
        self.assertAlmostEqual(float(root.findtext(".//{*}FullSuperelev")),
                               min(7, 40 ** 2 / 2.82 / radius), 2)
        widths = [np.ptp([float(point.text.split()[0]) for point in section])
                  for section in root.findall(".//{*}DesignCrossSectSurf")]
        self.assertAlmostEqual(widths[0], 7, 2)
        self.assertAlmostEqual(widths[2], 7 + 36 / radius, 2)

    def test_two_currencies_are_never_added(self):
        bill = self.route(self.plain(), *prices(road_km=1.6e9))["bill"]
        self.assertEqual({row["item"]: row["unit_price"] for row in bill}["bridge_m"], 4e7)
        self.refused("another currency", "route", self.plain(), "--xy", "--from", xy(205, 205),
                     "--to", xy(905, 205), *prices(bridge_m=4e7), "-o", "x.gpkg")

    def test_a_survey_keeps_its_own_coordinates(self):
        site = 'LOCAL_CS["Site",UNIT["metre",1]]'
        for crs, corner, unit in ((FEET, 1_000_000, 0.3048006), (site, 5000, 1)):
            dem = write_raster("s.tif", 0 * EAST + 100, crs=crs,
                               affine=(corner, 5, 0, 200_000, 0, -5))
            said = self.wend("route", dem, "--xy", "--from", f"{corner + 100},199500",
                             "--to", f"{corner + 900},199500", "-o", "r.dxf")
            self.assertAlmostEqual(said["length_m"], 800 * unit, delta=0.3)
            line = features("r.dxf", "entities")[0]["geometry"]
            np.testing.assert_allclose(line.GetPoint(0), (corner + 100, 199_500, 100), atol=0.01)
            Path("c.dxf").write_text("0\nSECTION\n2\nENTITIES\n0\nLINE\n8\nA\n"
                                     f"10\n{corner + 100}\n20\n199500\n11\n{corner + 500}\n"
                                     "21\n199500\n0\nENDSEC\n0\nEOF\n")
            works = self.wend("earthworks", dem, "c.dxf", "-o", "g.tif")
            self.assertAlmostEqual(works["quantities"]["road_km"], 0.4 * unit, 3)

    def test_a_plans_projects_cost_what_their_routes_do(self):
        east, north = np.meshgrid(np.arange(120) * 50, np.arange(120)[::-1] * 50)
        hills = 200 + 25 * np.sin(east / 410) * np.cos(north / 530) + 0.02 * abs(north - 2000)
        river = write_layer("river.gpkg", [(wkt("LINESTRING", (-50, 2010), (6050, 2010)), {})])
        self.wend("terrain", write_raster("dem.tif", hills, 50), "--water", river, "-o", "t.tif")
        write_layer("road.gpkg", [(wkt("LINESTRING", (200, 500), (5800, 500)),
                                   {"highway": "primary"})])
        write_layer("clinic.gpkg", [(wkt("POINT", (3000, 500)), {})])
        write_layer("people.gpkg", [(wkt("POINT", at), {"population": 900})
                                    for at in ((600, 3500), (3100, 5200), (5400, 3100))])
        self.wend("plan", "t.tif", "clinic.gpkg", "--roads", "road.gpkg", "--people", "people.gpkg",
                  "--budget", 6e6, "-o", "plan.gpkg")
        projects = features("plan.gpkg", "projects")
        self.assertGreaterEqual(len(projects), 2)
        for project in projects:
            line = ogr.ForceToLineString(project["geometry"]).GetPoints()
            ends = [(x - X0, y - Y0) for x, y, *_ in (line[0], line[-1])]
            self.assertAlmostEqual(self.route("t.tif", ends=ends)["price"] / project["price"], 1,
                                   delta=0.2)
