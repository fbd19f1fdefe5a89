"""wend locate, capacities, and facilities in a plan."""

import itertools
from pathlib import Path

import numpy as np

from support import ToolTest, bands, box, features, needs_mpi, wkt, write_layer, write_raster

EAST, NORTH = np.meshgrid(np.arange(60) * 100 + 50, np.arange(60)[::-1] * 100 + 50)


def places(path, points, **columns):
    Path(path).unlink(missing_ok=True)
    return write_layer(path, [(wkt("POINT", at), {key: own[i] for key, own in columns.items()})
                              for i, at in enumerate(points)])


class Locate(ToolTest):
    def setUp(self):
        super().setUp()
        self.hills = write_raster("hills.tif", 200 + 60 * np.sin(EAST / 700) * np.cos(NORTH / 900))
        self.people = np.random.default_rng(1).integers(0, 9, EAST.shape) * (EAST > NORTH / 2)
        write_layer("roads.gpkg", [(wkt("LINESTRING", *line), {"highway": "track"}) for line in (
            [(250, 1050), (5750, 1050)], [(3050, 1050), (3050, 5750)])])
        self.travel = "--roads", "roads.gpkg", "--people", write_raster("crowd.tif", self.people)

    def minutes(self, points):
        self.wend("access", self.hills, places("f.gpkg", points), *self.travel, "-o", "a.tif")
        return bands("a.tif")["minutes"]

    def test_the_choice_is_the_best_by_wend_access(self):
        old = (450, 1050)
        spots = [(2050, 1050), (5550, 1050), (3050, 3050), (3050, 5550), (5050, 4550)]
        alone = [self.minutes([old, spot]) for spot in spots]
        pairs = [np.minimum(*pair) for pair in itertools.combinations(alone, 2)]
        command = ("locate", self.hills, *self.travel, "--facilities", places("old.gpkg", [old]),
                   "--candidates", places("c.gpkg", spots), "--count", 2, "-o", "s.gpkg")
        said, least = self.wend(*command), min((self.people * pair).sum() for pair in pairs)
        self.assertAlmostEqual(said["person_minutes"] / least, 1, 4)
        self.assertLessEqual(said["lower_bound"], least * (1 + 1e-6))
        self.assertAlmostEqual(said["person_minutes_saved"],
                               (self.people * self.minutes([old])).sum() - least, delta=1)
        self.assertEqual(self.wend(*command, "--goal", "within", "--limit", 15)["people_within"],
                         max(self.people[pair <= 15].sum() for pair in pairs))

    def test_its_own_sites_are_on_roads_and_wend_access_reads_them(self):
        command = "locate", self.hills, *self.travel, "--count", 7, "-o", "s.gpkg"
        said = self.wend(*command, "--threads", 1)
        self.assertEqual(said["sites"], self.wend(*command, "--threads", 2)["sites"])
        roads = [road["geometry"] for road in features("roads.gpkg", "layer")]
        for site in features("s.gpkg", "sites"):
            self.assertLess(min(site["geometry"].Distance(road) for road in roads), 1)
        loads = self.wend("access", self.hills, "s.gpkg", *self.travel, "-o", "a.tif")["facilities"]
        self.assertEqual([row["people"] for row in loads], [row["people"] for row in said["sites"]])
        self.assertAlmostEqual(np.average(bands("a.tif")["minutes"], weights=self.people),
                               said["mean_minutes"], 3)
        self.wend("map", self.hills, "s.gpkg", "-o", "r.html")
        self.assertIn("With 7 new sites", Path("r.html").read_text())

    @needs_mpi
    def test_two_processes_choose_the_same(self):
        command = "locate", self.hills, *self.travel, "--count", 3, "-o"
        self.wend(*command, "one.csv")
        self.on_two_ranks(*command, "two.csv")
        self.assertEqual(Path("one.csv").read_text(), Path("two.csv").read_text())

    def test_a_full_facility_sends_the_rest_on(self):
        clinics = places("c.gpkg", [(550, 550), (2550, 550)], name=["A", "B"], beds=[300, 500])
        crowd = places("p.gpkg", [(950, 550), (2650, 550)], population=[1000, 100])
        zones = write_layer("z.gpkg", [(box(0, 0, 1500, 5000), {"name": "West"})])
        command = "access", self.flat, clinics, "--people", crowd, "--minutes", 30, "-o", "a.tif"
        said = self.wend(*command, "--capacity-field", "beds", "--zones", zones)
        self.assertEqual([row["load"] for row in said["facilities"]], [300, 500])
        self.assertEqual((said["people_served"], said["people_turned_away"]), (800, 300))
        self.assertEqual(said["zones"][0]["people_served"], 700)
        self.refused("no field 'cots'", *command, "--capacity-field", "cots", "--overwrite")
        said = self.wend("locate", self.flat, "--people", crowd, "--count", 1, "--capacity", 400,
                         "-o", "s.gpkg")
        self.assertEqual((said["sites"][0]["people"], said["people_unreached"]), (400, 700))

    def test_a_matrix_with_gaps_and_what_cannot_be_done(self):
        Path("m.csv").write_text("from,to,minutes,people\na,b,10,5\nb,a,10,9\nc,a,,1\nc,b,4,1\n")
        command = "locate", "--matrix", "m.csv", "-o", "s.csv"
        said = self.wend(*command, "--count", 1)
        self.assertEqual((said["sites"][0]["name"], said["person_minutes"]), ("b", 54))
        self.assertIn("c to a", self.said)
        self.refused("more than the 2 candidates", *command, "--count", 3, "--overwrite")
        self.assertIn("b,15", Path("s.csv").read_text())
        self.refused("nobody to help", "locate", self.hills, *self.travel, "--count", 1, "--goal",
                     "within", "--limit", 999, "--facilities", places("f.gpkg", [(450, 1050)]),
                     "-o", "x.gpkg")

    def test_a_total_is_no_place_of_a_matrix(self):
        rows = "from,to,minutes,people\na,b,10,5\nb,a,10,9\nA,b,1,2\n"
        command = "locate", "--matrix", "m.csv", "--count", 1, "-o"
        Path("m.csv").write_text(rows + "Total,,21,16\n")
        self.assertEqual(self.wend(*command, "s.csv")["people"], 16)
        self.assertIn("both 'a' and 'A'", self.said)
        Path("m.csv").write_text(rows + "c,,21,16\n")
        self.refused("line 5 needs a place", *command, "t.csv")

    def test_a_plan_builds_a_clinic_or_a_road_whichever_does_more(self):
        command = ("plan", self.hills, places("f.gpkg", [(450, 1050)]), "--roads", "roads.gpkg",
                   "--people", places("p.gpkg", [(5550, 4550)], population=[900]),
                   "--budget", 3e6, "-o", "plan.gpkg", "--facility-price")
        said = self.wend(*command, 1e6)
        self.assertEqual([project["kind"] for project in said["projects"]], ["facility"])
        self.assertAlmostEqual(said["person_minutes_saved"], 900 * said["mean_minutes"], delta=1)
        self.assertEqual(len(features("plan.gpkg", "sites")), 1)
        self.assertNotIn("facility", [p["kind"] for p in self.wend(*command, 4e6)["projects"]])
