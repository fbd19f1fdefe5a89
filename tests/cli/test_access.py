"""wend access against closed forms, on level ground of 100 m cells: a cell is 1.2 minutes' walk."""

import csv
from pathlib import Path

import numpy as np

from support import (ToolTest, bands, box, features, gdal, needs_mpi, osm, wkt, write_layer,
                     write_raster)


def places(path, *points):
    return write_layer(path, [(wkt("POINT", p), {"name": f"={p[0]}"}) for p in points])


def rows_of(path):
    with open(path) as file:
        return list(csv.DictReader(file))


class Access(ToolTest):
    def access(self, *options, terrain=None, facilities=((50, 2550),)):
        Path("f.gpkg").unlink(missing_ok=True)
        summary = self.wend("access", terrain or self.flat, places("f.gpkg", *facilities), *options,
                            "-o", "a.tif")
        self.minutes = bands("a.tif")["minutes"]
        return summary

    def river(self):
        """WorldCover's grass, with its water in column 25."""
        return write_raster("worldcover.tif",
                            np.tile(np.where(np.arange(50) == 25, 80, 30), (50, 1)))

    def test_the_walk_is_towards_the_facility(self):
        self.access(terrain=write_raster("ramp.tif", np.tile(10.0 * np.arange(50), (50, 1))),
                    facilities=[(2050, 2550)])
        np.testing.assert_allclose(self.minutes[24, [10, 30]],
                                   12 * np.exp([3.5 * 0.15 - 0.175, 0]), rtol=1e-5)

    def test_cover_is_resampled_as_classes_and_tables_come_as_csv_or_xlsx(self):
        cover = write_raster("cover.tif", np.tile([1, 1, 1, 3], (200, 50)), 25)
        self.refused("no speed: 1;", "access", self.flat, places("g.gpkg", (50, 50)), "--cover",
                     cover, "-o", "a.tif")
        Path("s.csv").write_text("class;label;speed;mode\n1;bush;2,5;walking\n3;rock;0;\n")
        gdal.VectorTranslate("s.xlsx", "s.csv", format="XLSX")
        for table in ("s.csv", "s.xlsx"):
            self.access("--cover", cover, "--speeds", table)
            self.assertAlmostEqual(self.minutes[24, 10], 24, 3)
        Path("s.csv").write_text("class,speed,mode\n1,4,WALKING\n3,4,FLYING\n")
        self.refused("line 3.*FLYING", "access", self.flat, "g.gpkg", "--speeds", "s.csv",
                     "-o", "b.tif")

    def test_a_road_crosses_a_river_only_where_it_does(self):
        beside = ([(2510, 100), (2490, 2000), (2510, 4900)], {"highway": "primary"})
        write_layer("bank.gpkg", [(wkt("LINESTRING", *beside[0]), beside[1])])
        self.access("--cover", self.river(), "--roads", "bank.gpkg")
        self.assertTrue(np.isnan(self.minutes[:, 26:]).all())
        across = ([(10, 2550), (4990, 2550)], {"highway": "tertiary"})
        Path("s.csv").write_text("class,speed,mode\ntertiary,30,MOTORIZED\n")
        self.access("--cover", self.river(), "--roads", osm("r.osm", [across]), "--speeds", "s.csv")
        self.assertAlmostEqual(self.minutes[24, 49], 9.8, 3)

    def test_a_ferry_crosses_the_sea_and_a_facility_comes_ashore(self):
        strait = np.tile(np.where(abs(np.arange(50) - 25) < 8, np.nan, 20), (50, 1))
        osm("r.osm", [([(1750, 2550), (3350, 2550)], {"route": "ferry"}),
                      ([(50, 50), (950, 50)], {"highway": "path"})])
        summary = self.access("--roads", "r.osm", terrain=write_raster("strait.tif", strait),
                              facilities=[(1950, 1050)])
        self.assertAlmostEqual(summary["facilities"][0]["moved_m"], 200, 3)
        self.assertAlmostEqual(self.minutes[24, 33] - self.minutes[24, 17], 6.4, delta=0.1)

    def test_people_by_time_zone_and_facility(self):
        people = write_raster("pop.tif", np.full((10, 10), 25), 500)
        write_layer("z.gpkg", [(box(0, 0, 1250, 5000), {"district": "West"}),
                               (box(1250, 0, 5000, 5000), {"district": "East"})])
        write_layer("road.gpkg", [(wkt("LINESTRING", (10, 0), (10, 5000)), {"highway": "primary"})])
        write_layer("city.gpkg", [(box(1000, 0, 2000, 5000), {})])
        options = ("--people", people, "--zones", "z.gpkg", "--minutes", "1.3,500")
        summary = self.access(*options, facilities=[(1050, 2550), (3950, 2550)])
        np.testing.assert_allclose([row["people"] for row in summary["within"]], [10, 2500])
        np.testing.assert_allclose([row["people"] for row in summary["facilities"]], [1250, 1250])
        west = summary["zones"][0]
        self.assertEqual((west["name"], west["near_road"]), ("West", None))
        np.testing.assert_allclose([west["people"], west["within"][0]["people"]], [625, 5])
        for more, east in (((), 0.2), (("--urban", "city.gpkg"), 0)):
            self.access(*options, "--roads", "road.gpkg", *more)
            np.testing.assert_allclose([float(z["near_road"]) for z in rows_of("a_zones.csv")],
                                       [1, east])
        self.assertEqual(len(features("a_layers.gpkg", "zones")), 2)

    def test_pairs_in_both_directions_and_from_other_places(self):
        ramp = write_raster("ramp.tif", np.tile(10.0 * np.arange(50), (50, 1)))
        ends = {"terrain": ramp, "facilities": [(1050, 2550), (2050, 2550)]}
        self.access("--matrix", "m.csv", "--paths", "p.gpkg", **ends)
        up, down = rows_of("m.csv")
        self.assertEqual((up["from"], up["to"], up["from_name"], up["km"]),
                         ("1", "2", "'=1050", "1"))
        np.testing.assert_allclose([float(up["minutes"]), float(down["minutes"])],
                                   12 * np.exp([0.35, 0]), rtol=1e-5)
        self.assertEqual(features("p.gpkg", "paths")[0]["geometry"].Length(), 1000)
        homes = places("homes.gpkg", (50, 2550), (1050, 2550), (4050, 2550))
        self.access("--matrix", "m.csv", "--from", homes, **ends)
        np.testing.assert_allclose([float(row["minutes"]) for row in rows_of("m.csv")],
                                   12 * np.r_[np.exp(0.35) * np.array([1, 2, 0, 1]), 3, 2],
                                   rtol=1e-5)

    @needs_mpi
    def test_two_ranks_give_the_same_pairs(self):
        self.access("--matrix", "one.csv", facilities=[(50, 50), (950, 4050), (3050, 2050)])
        self.on_two_ranks("access", self.flat, "f.gpkg", "--matrix", "two.csv", "--paths", "p.gpkg",
                          "-o", "b.tif")
        self.assertEqual(rows_of("one.csv"), rows_of("two.csv"))
        np.testing.assert_allclose([p["geometry"].Length() for p in features("p.gpkg", "paths")],
                                   [1000 * float(row["km"]) for row in rows_of("one.csv")], 1e-5)

    def test_a_plan_is_ranked_mapped_and_equal_to_building_it(self):
        write_layer("plan.gpkg", [(wkt("LINESTRING", (50, y), (4050, y)), {"name": name})
                                  for name, y in (("Aside", 50), ("Direct", 2550))])
        write_layer("town.gpkg", [(wkt("POINT", (4050, 2550)), {"population": 100})])
        summary = self.access("--plan", "plan.gpkg", "--people", "town.gpkg", "--minutes", 30)
        best, other = summary["links"]
        self.assertEqual((best["name"], best["people_brought_within"]), ("Direct", 100))
        self.assertAlmostEqual(best["person_minutes_per_km"], 100 * (48 - 6) / 4, 1)
        self.assertEqual(other["person_minutes_saved"], 0)
        self.wend("map", self.flat, "a.tif", "a_layers.gpkg", "--size", 200, "-o", "r.html")
        self.assertRegex(Path("r.html").read_text(), "(?s)<svg.*before.*after")
        after = self.minutes - bands("a.tif")["minutes_saved"]
        self.access("--roads", "plan.gpkg")
        np.testing.assert_allclose(after, self.minutes, atol=1e-3)

    def test_the_missing_link_of_a_network_is_weighed_on_its_existing_roads(self):
        write_layer("old.gpkg", [(wkt("LINESTRING", (x, 2550), (x + 2000, 2550)),
                                  {"highway": "primary"}) for x in (50, 2950)])
        write_layer("t.gpkg", [(wkt("POINT", (x, 2550)), {"population": 100}) for x in (50, 4950)])
        self.wend("network", self.flat, "t.gpkg", "--existing", "old.gpkg", "-o", "n.gpkg")
        summary = self.access("--plan", "n.gpkg", "--people", "t.gpkg", "--cover", self.river())
        self.assertEqual((summary["people_unreached"], summary["links"][0]["people_newly_reached"],
                          summary["within"][0]["people_with_plan"]), (100, 100, 200))
