"""The trails, ferries and lanes of wend network, and what the other tools make of them."""

from pathlib import Path

import numpy as np

from support import ToolTest, bands, box, features, osm, wkt, write_layer, write_raster

NORTH_M = (np.mgrid[49:-1:-1, 0:50][0] + 0.5) * 100


def towns(*places):
    return write_layer(f"towns-{len(places)}.gpkg",
                       [(wkt("POINT", at), {"name": name, "population": people})
                        for name, at, people in places])


def km(path, layer, **wanted):
    return sum(way["geometry"].Length() for way in features(path, layer)
               if wanted.items() <= way.items()) / 1000


def served(path):
    return {town["name"]: (town["served_by"], town["connected"])
            for town in features(path, "towns")}


class Trails(ToolTest):
    def setUp(self):
        """Two towns on a plain, and a hut 3 km up a slope of 50%."""
        super().setUp()
        self.slope = write_raster("slope.tif", 2000 + 0.5 * np.maximum(0, NORTH_M - 1000))
        self.towns = towns(("West", (550, 550), 5000), ("East", (4550, 550), 5000),
                           ("Hut", (2550, 4050), 10))

    def network(self, *options, output="n.gpkg"):
        return self.wend("network", self.slope, self.towns, *options, "-o", output)

    def test_a_hut_has_a_trail_unless_a_road_is_paid_for(self):
        summary = self.network()
        self.assertEqual(served("n.gpkg"), {"West": ("road", 1), "East": ("road", 1),
                                            "Hut": ("trail", 0)})
        self.assertAlmostEqual(summary["trail_km"], km("n.gpkg", "trails", kind="trail"))
        self.assertLess(summary["length_km"], 4.5)
        self.assertLess(summary["trail_km"], 1500 / 0.15 / 1000)  # Steeper than a road.
        for options in (("--spending", 1e6), ("--trails", "none")):
            self.assertEqual(self.network(*options)["trail_km"], 0)
            self.assertEqual(served("n.gpkg")["Hut"], ("road", 1))

    def test_what_a_budget_leaves_out_is_trail(self):
        summary = self.wend("network", self.flat, self.towns, "--budget", 5, "-o", "n.gpkg")
        self.assertLessEqual(summary["length_km"], 5)
        self.assertEqual(served("n.gpkg")["Hut"], ("trail", 0))

    def test_only_trails_beyond_the_real_roads(self):
        osm("real.osm", [([(550, 550), (4550, 550)], {"highway": "primary"})])
        summary = self.wend("network", self.flat, self.towns, "--existing", "real.osm",
                            "--trails", "only", "-o", "n.gpkg")
        self.assertEqual(summary["new_km"], 0)
        self.assertAlmostEqual(summary["length_km"], 4, delta=0.01)
        self.assertEqual(served("n.gpkg"), {"West": ("road", 1), "East": ("road", 1),
                                            "Hut": ("trail", 0)})
        self.assertEqual(self.network("--trails", "only")["served_by_trail"], 3)

    def test_a_village_across_a_wide_river_has_a_ferry(self):
        write_layer("river.gpkg", [(box(-100, 2000, 5100, 2600), {"natural": "water"})])
        self.wend("terrain", self.flat, "--water", "river.gpkg", "-o", "t.tif")
        self.wend("network", "t.tif", self.towns, "-o", "n.gpkg")
        self.assertAlmostEqual(km("n.gpkg", "trails", kind="ferry"), 0.6, delta=0.08)
        write_layer("clinic.gpkg", [(wkt("POINT", (550, 550)), {})])
        self.wend("access", "t.tif", "clinic.gpkg", "--roads", "n.gpkg", "-o", "a.tif")
        self.assertLess(bands("a.tif")["minutes"][9, 25], 60)

    def test_other_tools_walk_draw_and_build_a_trail(self):
        trail_km = self.network("--smooth", "--confidence")["trail_km"]
        self.assertTrue(all(0 < trail["confidence"] < 1 for trail in features("n.gpkg", "trails")))
        roads = self.wend("access", self.slope, self.towns, "--roads", "n.gpkg",
                          "-o", "a.tif")["roads"]
        self.assertAlmostEqual(roads["walked_only_km"], trail_km, delta=0.01)
        self.wend("map", self.slope, "n.gpkg", "-o", "map.qgs")
        self.assertRegex(Path("map.qgs").read_text(), 'name="use_custom_dash" value="1"')
        works = self.wend("earthworks", self.slope, "n.gpkg", "--cell-size", 10, "-o", "e.tif")
        alone = self.wend("earthworks", self.slope, "n.gpkg|layername=trails", "--preset", "trail",
                          "--cell-size", 10, "-o", "e.tif")
        self.assertAlmostEqual(works["quantities"]["road_km"], km("n.gpkg", "roads"), delta=0.01)
        self.assertAlmostEqual(works["trails"]["price"] / alone["price"], 1, delta=0.01)

    def test_each_kind_is_scored_against_its_own(self):
        summary = self.network(output="n.shp")
        self.network()
        trail = [(x - 500_000, y - 4_700_000)
                 for x, y in features("n.gpkg", "trails")[0]["geometry"].GetPoints()]
        osm("real.osm", [([(550, 550), (4550, 550)], {"highway": "primary"}),
                         (trail, {"highway": "path"})])
        for name in ("n.gpkg", "n.shp"):
            rows = {row["class"]: row
                    for row in self.wend("score", name, "real.osm", "--tolerance", 200)["scores"]}
            self.assertAlmostEqual(rows["all"]["km"], summary["length_km"], delta=0.01)
            self.assertAlmostEqual(rows["trail"]["km"], summary["trail_km"], delta=0.01)
            self.assertAlmostEqual(rows["trail"]["recall"], 1)
            self.assertAlmostEqual(rows["ways"]["real_km"], 4 + rows["trail"]["real_km"], 2)

    def test_hamlets_get_lanes_and_need_a_settlement_band(self):
        self.refused("settlement band", "network", self.flat, self.towns, "--hamlets",
                     "-o", "n.gpkg")
        write_layer("houses.gpkg", [(box(4440, 3440, 4455, 3455), {"building": "yes"})])
        self.wend("terrain", self.flat, "--settlement", "houses.gpkg", "-o", "t.tif")
        summary = self.wend("network", "t.tif", self.towns, "--hamlets", "-o", "n.gpkg")
        self.assertAlmostEqual(summary["lane_km"], km("n.gpkg", "roads", **{"class": "lane"}))
        house = features("houses.gpkg", "layer")[0]["geometry"]
        self.assertTrue(any(lane["geometry"].Distance(house) < 50
                            for lane in features("n.gpkg", "roads") if lane["class"] == "lane"))

    def test_a_flat_region_keeps_its_roads(self):
        """Towns on a lattice of real roads, where nothing but distance tells the way."""
        steps = range(550, 5000, 1000)
        places = towns(*((f"{x} {y}", (x, y), 800) for x in steps for y in steps))
        osm("real.osm", [(line, {"highway": "tertiary"}) for at in steps
                         for line in ([(550, at), (4550, at)], [(at, 550), (at, 4550)])])
        self.assertEqual(self.wend("network", self.flat, places, "-o", "n.gpkg")["trail_km"], 0)
        score = self.wend("score", "n.gpkg", "real.osm", "--tolerance", 100)["scores"][0]
        self.assertGreater(score["f1"], 0.6)
