"""wend plan against every choice judged by wend access, and wend detours against a plain search."""

import heapq
import itertools
import os
import random
from pathlib import Path

import numpy as np

from support import (Y0, ToolTest, features, needs_mpi, osm, wkt, write_layer, write_raster)


def line(*points):
    return wkt("LINESTRING", *points)


class Plan(ToolTest):
    def world(self, people, candidates=(), terrain=None):
        """A road along the south of the map, with a clinic at its west end."""
        for name in ["people", "roads", "clinics", "candidates"]:
            Path(f"{name}.gpkg").unlink(missing_ok=True)
        write_layer("roads.gpkg", [(line((250, 250), (4750, 250)), {"highway": "primary"})])
        write_layer("clinics.gpkg", [(wkt("POINT", (250, 250)), {"name": "Clinic"})])
        write_layer("people.gpkg", [(wkt("POINT", at), {"name": f"Place {i}", "population": count})
                                    for i, (at, count) in enumerate(people)])
        self.candidates = [(line(*points), {"name": f"Link {i}", "price": price})
                           for i, (points, price) in enumerate(candidates)]
        self.study = [terrain or self.flat, "clinics.gpkg", "--people", "people.gpkg",
                      "--roads", "roads.gpkg"]
        self.choice = ["--candidates", write_layer("candidates.gpkg", self.candidates)
                       ] if candidates else []

    def plan(self, budget, *options):
        return self.wend("plan", *self.study, *self.choice, "--budget", budget, *options,
                         "-o", "plan.gpkg")

    def saved_by(self, path):
        return self.wend("access", *self.study, "--plan", path, "-o", "access.tif")[
            "person_minutes_saved"]

    def saved_with(self, chosen):
        Path("some.gpkg").unlink(missing_ok=True)
        return self.saved_by(write_layer("some.gpkg", list(chosen)))

    def test_no_road_is_built_only_for_people_on_land_without_buildings(self):
        self.world([((250, 250), 1)])
        rows = [(wkt("POINT", (300 + 15 * i, y)), {}) for i in range(290) for y in (200, 300)]
        town = ["--buildings", write_layer("all.gpkg", rows)]
        people = np.ones((50, 50))
        self.study[3] = write_raster("even.tif", people)

        def reach_m(*options):
            self.plan(3e6, *options)
            return max((road["geometry"].GetEnvelope()[3] - Y0 - 250
                        for road in features("plan.gpkg", "projects")), default=0)

        self.assertGreater(reach_m(*town, "--trust-people"), 2000)
        self.assertGreater(reach_m("--buildings", write_layer("few.gpkg", rows[:9])), 2000)
        self.assertLess(reach_m(*town), 1000)
        people[10, 25] = 800  # A village whose houses are not mapped.
        write_raster("even.tif", people)
        self.assertGreater(self.plan(3e6, *town)["person_minutes_saved"], 800 * 30)

    def test_no_bridge_is_built_to_a_bare_rock(self):
        heights = np.full((50, 50), 100.0)
        heights[:43] = np.nan
        heights[39, 25] = 100
        depths = write_raster("sea.tif", 3.0 * np.isnan(heights))
        self.wend("terrain", self.flat, "--water", depths, "-o", "coast.tif")
        self.world([((250, 250), 1)], terrain="coast.tif")
        self.study[3] = write_raster("people.tif", 5.0 * ~np.isnan(heights))
        town = [(wkt("POINT", (300 + 15 * i, 150)), {}) for i in range(290)]
        rock = [(wkt("POINT", (2550, 1050)), {})]
        for name, houses, reached in ("town.gpkg", town, 0), ("both.gpkg", town + rock, 1):
            said = self.plan(2e7, "--buildings", write_layer(name, houses))
            self.assertEqual(said["of_which_by_the_unreached"] > 0, reached)

    def test_the_plan_is_the_best_of_all_that_the_budget_buys(self):
        for seed in range(2):
            pick = random.Random(seed)
            places = [(pick.randrange(550, 4600, 100), pick.randrange(1550, 4600, 100))
                      for _ in range(6)]
            self.world([(at, pick.randrange(50, 900)) for at in places],
                       [([(pick.randrange(300, 4700), 250), at], pick.randrange(30, 70))
                        for at in places])
            fits = [some for size in (1, 2, 3) for some in itertools.combinations(
                self.candidates, size) if sum(row["price"] for _, row in some) <= 110]
            said = self.plan(110)
            self.assertLessEqual(said["price"], 110)
            self.assertAlmostEqual(said["person_minutes_saved"] / max(map(self.saved_with, fits)),
                                   1, delta=0.001)

    def decoys(self, count):
        """So many that not every choice is tried."""
        return [([(300 + 40 * i, 250), (300 + 40 * i, 450)], 45) for i in range(count)]

    def test_the_best_ratio_is_passed_over_where_it_wastes_the_budget(self):
        for count in (0, 14):
            self.world([((1050, 3050), 300), ((4050, 3050), 1000)],
                       [([(1050, 250), (1050, 3050)], 10), ([(4050, 250), (4050, 3050)], 100),
                        *self.decoys(count)])
            self.assertEqual([p["name"] for p in self.plan(100)["projects"]], ["Link 1"])

    def test_an_island_gets_both_of_its_bridges(self):
        heights = np.full((50, 50), 100.0)
        heights[18:21] = heights[33:36] = -9999
        for count in (0, 14):
            self.world([((2550, 4050), 5000), ((4550, 950), 10)],
                       [([(2550, 250), (2550, 2250)], 50), ([(2550, 2350), (2550, 4050)], 50),
                        ([(4550, 250), (4550, 950)], 20), *self.decoys(count)],
                       self.lakes(heights == -9999))
            said = self.plan(100, "--goal", "within")
            self.assertEqual([p["name"] for p in said["projects"]], ["Link 0", "Link 1"])
            self.assertEqual([p["people_brought_within"] for p in said["projects"]], [0, 5000])

    def lakes(self, wet):
        self.wend("terrain", self.flat, "--water", write_raster("wet.tif", 5 * wet), "-o", "t.tif")
        return "t.tif"

    def scattered(self):
        pick = random.Random(3)
        self.world([((pick.uniform(200, 4800), pick.uniform(900, 4800)), pick.randrange(50, 900))
                    for _ in range(25)])

    def test_its_own_projects_add_up_to_what_access_gives_with_any_threads(self):
        self.scattered()
        said = self.plan(1.5e6, "--towns", "people.gpkg")
        projects = features("plan.gpkg", "projects")
        self.assertGreater(len(projects), 1)
        self.assertLessEqual(sum(p["price"] for p in projects), 1.5e6)
        self.assertAlmostEqual(sum(p["person_minutes_saved"] for p in projects)
                               / self.saved_by("plan.gpkg"), 1, delta=1e-5)
        for project in projects:
            self.assertIn("Place", project["name"])
        self.assertEqual(self.plan(1.5e6, "--towns", "people.gpkg", "--threads", 1)["projects"],
                         said["projects"])

    def test_its_report_opens_with_the_answer_and_names_stay_text(self):
        self.world([((1050, 3050), 300)], [([(1050, 250), (1050, 3050)], 12345)])
        self.choice[1] = write_layer("own.gpkg", [(self.candidates[0][0],
                                                   {"name": "<b>A&B", "price": 12345})])
        self.plan(20000)
        self.wend("map", self.flat, "plan.gpkg", "-o", "report.html")
        page = Path("report.html").read_text().split("<header>")[1].split("</aside>")[0]
        self.assertIn("A budget of 20,000 buys 1 project, 2.8 km in all, for 12,300.", page)
        self.assertIn("Start with &lt;b&gt;A&amp;B", page)
        self.assertNotIn("person_minutes", page)

    @needs_mpi
    def test_two_ranks_give_the_same_plan(self):
        self.scattered()
        self.plan(1.5e6)
        self.on_two_ranks("plan", *self.study, "--budget", 1.5e6, "-o", "ranks.gpkg")
        self.assertEqual(Path("ranks_projects.csv").read_text(),
                         Path("plan_projects.csv").read_text())

    def test_what_cannot_be_planned_is_explained(self):
        self.world([((1050, 3050), 300)], [([(1050, 250), (1050, 3050)], 10),
                                           ([(3050, 3050), (4050, 3050)], 10)])
        self.assertEqual(self.plan(5)["projects"], [])
        self.assertRegex(self.said, "budget")
        self.assertRegex(self.said, "touch no road.*Link 1")
        before = os.path.getmtime("plan.gpkg")
        Path("prices.csv").write_text("item,price\nroad_km,-5\n")
        self.refused("road_km", "plan", *self.study, "--budget", 5, "--prices", "prices.csv",
                     "-o", "plan.gpkg", "--overwrite")
        self.assertEqual(os.path.getmtime("plan.gpkg"), before)
        self.world([((250, 250), 300)])
        self.assertEqual(self.plan(1e6)["projects"], [])
        self.assertRegex(self.said, "nobody|no project")


class Detours(ToolTest):
    def test_each_way_round_is_that_of_a_plain_search(self):
        pick = random.Random(1)
        nodes = {(i, j): (300 + 500 * i + pick.uniform(0, 200),
                          300 + 500 * j + pick.uniform(0, 200))
                 for i in range(8) for j in range(8)}
        osm("roads.osm", [([at, nodes[other]], {"highway": "primary"})
                          for (i, j), at in nodes.items() for other in [(i + 1, j), (i, j + 1)]
                          if other in nodes and pick.random() < 0.7])
        self.wend("detours", "roads.osm", "-o", "detours.gpkg")
        roads = features("detours.gpkg", "roads")
        ends = [[tuple(np.round(r["geometry"].GetPoints()[k], 6)) for k in (0, -1)] for r in roads]

        def way_round(shut):
            waiting, seen = [(0, ends[shut][0])], set()
            while waiting:
                metres, node = heapq.heappop(waiting)
                if node == ends[shut][1]:
                    return metres
                if node not in seen:
                    seen.add(node)
                    for i, pair in enumerate(ends):
                        if i != shut and node in pair:
                            heapq.heappush(waiting, (metres + roads[i]["length_m"],
                                                     pair[pair[0] == node]))

        expected = [way_round(i) for i in range(len(roads))]
        self.assertIn(None, expected)
        np.testing.assert_allclose(np.array([r["detour_m"] for r in roads], float),
                                   np.array(expected, float), rtol=1e-5)

    def test_a_failure_costs_what_access_gives_without_that_road(self):
        ways = [[(250, 250), (2550, 250)], [(2550, 250), (4550, 250)],
                [(250, 250), (250, 1550), (2550, 1550), (2550, 250)], [(50, 250), (250, 250)]]
        rows = [(line(*way), {"highway": "primary", "name": str(i)}) for i, way in enumerate(ways)]
        write_layer("clinics.gpkg", [(wkt("POINT", (250, 250)), {"name": "Clinic"})])
        write_layer("people.gpkg", [(wkt("POINT", at), {"population": count})
                                    for at, count in [((4550, 250), 100), ((2550, 250), 40)]])
        self.wend("detours", write_layer("roads.gpkg", rows), "--terrain", self.flat,
                  "--facilities", "clinics.gpkg", "--people", "people.gpkg", "-o", "detours.gpkg")

        for road in features("detours.gpkg", "roads"):
            rest = write_layer(road["name"] + ".gpkg",
                               [row for row in rows if row[1]["name"] != road["name"]])
            said = self.wend("access", self.flat, "clinics.gpkg", "--people", "people.gpkg",
                             "--roads", rest, "--plan", write_layer(
                                 road["name"] + "-again.gpkg", [rows[int(road["name"])]]),
                             "-o", "access.tif")
            self.assertAlmostEqual(road["person_minutes_lost"], said["person_minutes_saved"],
                                   delta=0.5)
