"""Nobody is counted twice, whatever shape, table or extract the people come in."""

from pathlib import Path

import numpy as np

from support import ToolTest, box, features, osm, project, wkt, write_layer


def node(number, at, version=1, **tags):
    lon, lat = project(*at)
    return (f'<node id="{number}" version="{version}" lon="{lon:.7f}" lat="{lat:.7f}">'
            + "".join(f'<tag k="{k}" v="{v}"/>' for k, v in tags.items()) + "</node>")


def table(path, rows, header="name,lon,lat,population"):
    Path(path).write_text("\n".join([header] + [
        ",".join(map(str, [name, *project(*at), *rest])) for name, at, *rest in rows]))
    return path


class Conserved(ToolTest):
    def towns(self, *arguments):
        return self.wend("towns", *arguments, "--terrain", self.flat, "-o", "t.gpkg")

    def served(self, people):
        return self.wend("access", self.flat, "{},{}".format(*project(2550, 2550)),
                         "--people", people, "-o", "a.tif")

    def test_outlines_through_random_points_hold_their_own_people(self):
        pick = np.random.default_rng(1)
        for trial, reach in enumerate([0, 0, 2000, 2000]):
            rings = [pick.uniform(100 - reach, 4900 + reach, (7, 2)).tolist() for _ in range(6)]
            counts = pick.integers(1, 5000, 6).tolist()
            summary = self.served(write_layer(f"p{trial}.gpkg", [
                (wkt("POLYGON", *ring, ring[0]), {"population": count})
                for ring, count in zip(rings, counts)]))
            self.assertAlmostEqual(summary["people_placed"] + summary["people_left_out"],
                                   sum(counts), delta=0.5)
            self.assertEqual(summary["people_left_out"] > 0.5, reach > 0)

    def test_rows_repeated_at_random_count_once(self):
        pick = np.random.default_rng(2)
        for _ in range(3):
            rows = [(f"T{i}", pick.uniform(100, 4900, 2), pick.integers(1, 900)) for i in range(9)]
            repeated = [rows[i] for i in pick.permutation([*range(9), *pick.integers(0, 9, 5)])]
            self.assertEqual(self.towns(table("t.csv", repeated))["population"],
                             sum(row[2] for row in rows))
            self.assertIn("5 rows repeat", self.said)

    def test_a_total_stands_for_its_parts_and_other_shared_places_are_told_of(self):
        for shares, people, said in (((10, 4, 6), 10, "sum of the others"),
                                     ((4, 6), 10, "added up")):
            path = write_layer(f"p{len(shares)}.gpkg", [
                (box(500, 500, 2000, 2000), {"name": "Tract", "population": n}) for n in shares])
            self.assertAlmostEqual(self.served(path)["people_placed"], people, 3)
            self.assertIn(said, self.said)

    def test_only_the_newest_version_of_a_node_counts_in_any_order(self):
        pick = np.random.default_rng(3)
        for _ in range(3):
            versions = pick.integers(1, 4, 8)
            nodes = [node(i + 1, (300 + 500 * i, 900 * version), version, place="village",
                          name=f"V{i}", population=100 * version)
                     for i, newest in enumerate(versions) for version in range(1, newest + 1)]
            Path("m.osm").write_text(f'<osm version="0.6">{"".join(pick.permutation(nodes))}</osm>')
            self.assertEqual(self.towns("m.osm")["population"], 100 * versions.sum())

    def test_a_join_says_what_it_joined_and_takes_no_namesake_from_afar(self):
        places = osm("p.osm", [], [((1000, 1000), {"place": "hamlet", "name": "Far"}),
                                   ((3000, 3000), {"place": "village", "name": "Near"})])
        rows = [("Far", (1000, 103_000), 7000), ("Near", (3000, 3800), 450)]
        joined, = self.towns(places, "--join", table("g.csv", rows))["joined"]
        self.assertEqual((joined["name"], joined["population"]), ("Near", 450))
        self.assertAlmostEqual(joined["apart_km"], 0.8, 2)
        self.assertEqual({t["name"]: t["population"] for t in features("t.gpkg", "towns")},
                         {"Far": 80, "Near": 450})
        self.refused("no place lies near", "towns", places, "--join", table("g.csv", rows[:1]),
                     "--terrain", self.flat, "-o", "n.gpkg")

    def test_labels_leave_off_the_kinds_of_the_census(self):
        self.towns(table("t.csv", [("Kansas City city", (900, 900), 30),
                                   ("Alma CDP", (3000, 900), 20), ("Iowa City", (900, 3000), 10)]))
        self.wend("map", self.flat, "t.gpkg", "-o", "m.html")
        self.assertIn('"texts":["Kansas City","Alma","Iowa City"]', Path("m.html").read_text())
