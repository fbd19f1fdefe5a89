"""Trips with one ride, what a closure costs, and projects that are worth building."""

from pathlib import Path

import numpy as np

from support import ToolTest, bands, box, features, ogr, osm, wkt, write_layer, write_raster

PRIMARY = {"highway": "primary", "maxspeed": "60"}
WEST, EAST = (550, 2550), (4550, 2550)
COLUMNS, ROWS = np.meshgrid(np.arange(50) * 100 + 50, np.arange(50)[::-1] * 100 + 50)


def point(path, at, people=100):
    Path(path).unlink(missing_ok=True)
    return write_layer(path, [(wkt("POINT", at), {"name": "Here", "population": people})])


class Trips(ToolTest):
    def access(self, ways, *options, home=WEST):
        said = self.wend("access", self.flat, point("f.gpkg", EAST), "--roads", osm("r.osm", ways),
                         "--people", point("p.gpkg", home), *options, "-o", "a.tif")
        self.cell = (4999 - home[1]) // 100, home[0] // 100
        return said, bands("a.tif")["minutes"][self.cell]

    def test_a_second_vehicle_is_waited_for_or_the_rest_is_walked(self):
        whole = self.access([([WEST, EAST], PRIMARY)])[1]
        gap = [([WEST, (1550, 2550)], PRIMARY), ([(1750, 2550), EAST], PRIMARY)]
        rides, walk = whole * 3.8 / 4, 200 * 0.012
        for wait in (0, 10):
            self.assertAlmostEqual(self.access(gap, "--wait", wait)[1], rides + walk + wait,
                                   delta=0.1)
        self.assertAlmostEqual(self.access(gap, "--wait", 60)[1],
                               min(whole / 4 + 36, 14.4 + whole * 0.7), delta=0.1)

    def test_traffic_is_led_round_a_failed_arc_of_a_roundabout(self):
        west, east = (2520, 2550), (2580, 2550)
        ring = PRIMARY | {"oneway": "yes"}
        roads = osm("r.osm", [([WEST, west], PRIMARY), ([east, EAST], PRIMARY),
                              ([west, (2550, 2510), east], ring | {"name": "South"}),
                              ([east, (2550, 2590), west], ring)])
        self.wend("detours", roads, "--terrain", self.flat, "--facilities", point("f.gpkg", EAST),
                  "--people", point("p.gpkg", WEST), "-o", "d.gpkg")
        arc, = (road for road in features("d.gpkg", "roads") if road["name"] == "South")
        self.assertAlmostEqual(arc["person_minutes_lost"], 100 * 100 * 0.012, delta=1)

    def test_those_without_a_vehicle_walk(self):
        said, _ = self.access([([WEST, EAST], PRIMARY)], "--vehicle-share", 30, "--minutes", 30)
        self.assertAlmostEqual(said["within"][0]["people"], 30)
        self.assertAlmostEqual(bands("a.tif")["minutes_on_foot"][self.cell], 48, delta=0.1)

    def test_a_flood_closes_the_road_and_spares_the_bridge(self):
        flood = write_raster("flood.tif", (abs(COLUMNS - 2550) < 200) * 0.6)
        zones = "--zones", write_layer("z.gpkg", [(box(0, 0, 2000, 5000), {"name": "West"})])
        said, _ = self.access([([WEST, EAST], PRIMARY)], "--closed", flood, *zones)
        self.assertAlmostEqual(said["closed_km"], 0.3, 2)
        self.assertEqual((said["people_cut_off"], said["zones"][0]["people_cut_off"]), (100, 100))
        ends = (2250, 2550), (2850, 2550)
        bridged = [([WEST, ends[0]], PRIMARY), (ends, PRIMARY | {"bridge": "yes"}),
                   ([ends[1], EAST], PRIMARY)]
        self.assertEqual(self.access(bridged, "--closed", flood)[0]["person_minutes_lost"], 0)
        said, _ = self.access([([WEST, EAST], PRIMARY)], "--closed", flood, "--closing-depth", 0.7)
        self.assertEqual(said["person_minutes_lost"], 0)

    def test_a_flood_of_many_vertices(self):
        turns = np.linspace(0, 2 * np.pi, 100_000, endpoint=False)
        ring = (np.c_[np.cos(turns), np.sin(turns)] * 500 + 2550).tolist()
        flood = write_layer("flood.gpkg", [(wkt("POLYGON", *ring, ring[0]), {})])
        said, _ = self.access([([(x, 2550) for x in range(550, 4551, 2)], PRIMARY)],
                              "--closed", flood)
        self.assertAlmostEqual(said["closed_km"], 1, 2)

    def test_a_speck_of_shore_is_not_cut_off(self):
        land = np.where(ROWS < 3000, 5.0, -9999)
        land[18:20, 10:13] = 5
        land[20, 9:14] = -9999
        self.flat = write_raster("coast.tif", land, nodata=-9999)
        said, _ = self.access([([WEST, EAST], PRIMARY)], home=(1150, 3150))
        self.assertEqual(said["people_unreached"], 0)

    def test_a_hospital_that_is_an_area_counts_once(self):
        yard = [(4500, 2500), (4600, 2500), (4600, 2600), (4500, 2600), (4500, 2500)]
        source = osm("h.osm", [(yard, {"amenity": "hospital", "name": "General"})],
                     [((4520, 2520), {"amenity": "hospital"}), (WEST, {"amenity": "school"})])
        for kinds, names in (("hospital", ["General"]), ("school, hospital", ["General", ""])):
            said = self.wend("access", self.flat, source, "--kinds", kinds, "-o", "a.tif")
            self.assertEqual([row["name"] for row in said["facilities"]], names)


class Projects(ToolTest):
    def setUp(self):
        super().setUp()
        self.hills = write_raster("hills.tif",
                                  200 + 20 * np.sin(COLUMNS / 500) * np.cos(ROWS / 700))
        self.ways = [([(550, 550), (4550, 550)], PRIMARY)]

    def plan(self, home, *options, clinic=(4550, 550), budget=3e6):
        return self.wend("plan", self.hills, point("f.gpkg", clinic), "--roads",
                         osm("r.osm", self.ways), "--people", point("p.gpkg", home, 900),
                         "--budget", budget, *options, "-o", "plan.gpkg")

    def test_each_goal_gets_a_spur_in_the_hills(self):
        for goal, figure in (("minutes", "people_brought_within"),
                             ("within", "people_brought_within"),
                             ("near-road", "people_brought_near_road")):
            self.assertEqual(self.plan((1050, 4050), "--goal", goal, "--limit", 20)[figure], 900)

    def test_a_track_is_upgraded(self):
        self.ways += [([(550, 550), (550, 4550)], {"highway": "track"})]
        said = self.plan((550, 4550), budget=1.1e6)
        self.assertEqual([(p["kind"], round(p["price"], -3)) for p in said["projects"]],
                         [("upgrade", 1e6)])

    def test_a_clinic_beside_the_road_gets_no_project(self):
        self.assertEqual(self.plan((550, 550), clinic=(4050, 620))["projects"], [])
        said = self.plan((550, 550), clinic=(4050, 800))
        self.assertEqual(said["projects"], [])
        self.assertAlmostEqual(said["to_check"][0]["length_m"], 300, delta=150)

    def test_a_project_goes_round_the_houses_of_its_osm_file(self):
        houses = [[(x, 2000), (x + 15, 2000), (x + 15, 2015), (x, 2015), (x, 2000)]
                  for x in range(500, 4500, 45)]
        self.ways += [(house, {"building": "yes"}) for house in houses]
        for x in (1050, 2065, 3080):
            self.assertEqual(self.plan((x, 3050))["projects"][0]["buildings"], 0)
            road = features("plan.gpkg", "projects")[0]["geometry"]
            self.assertGreater(min(road.Distance(ogr.CreateGeometryFromWkt(wkt("POLYGON", *house)))
                                   for house in houses), 4)

    def test_a_bridge_is_found_where_no_road_leads(self):
        river = write_layer("w.gpkg", [(wkt("LINESTRING", (-99, 3550), (5099, 3550)), {})])
        self.wend("terrain", self.hills, "--water", river, "-o", "t.tif")
        self.hills = "t.tif"
        first = self.plan((1050, 4550), budget=4e5)["projects"][0]
        self.assertEqual(first["kind"], "bridge")
        self.assertGreater(first["of_which_by_the_unreached"], 900 * 1300)

    def test_an_appraisal_keeps_only_what_pays(self):
        figures = "--minute-value", 0.05, "--years", 20, "--discount-rate", 8
        project = self.plan((1050, 3050), "--trips", 200, *figures)["projects"][0]
        yearly = project["person_minutes_saved"] * 10 - 8000 * project["km"]

        def worth(percent):
            return sum(yearly / (1 + percent / 100) ** year
                       for year in range(1, 21)) - project["price"]

        self.assertAlmostEqual(project["npv"], worth(8), delta=1)
        self.assertAlmostEqual(worth(project["irr"]), 0, delta=1)
        self.assertGreater(project["times_chosen"], 5)
        self.assertEqual(self.plan((1050, 3050), "--trips", 2, *figures)["projects"], [])
        self.refused("also needs --trips", "plan", self.hills, "f.gpkg", "--roads", "r.osm",
                     "--people", "p.gpkg", "--budget", 1, *figures, "-o", "x.gpkg", code=2)
