"""What road inventories say beside their geometry. A primary road takes a minute a kilometre."""

import csv
import json
import math
from pathlib import Path

from support import X0, Y0, ToolTest, box, osm, project, wkt, write_layer

WEST, EAST, MIDDLE = (550, 2550), (4550, 2550), (2550, 2550)
NORTH, SOUTH, CORNER = (2550, 4550), (2550, 550), (4550, 4550)
PRIMARY = {"highway": "primary"}
ROUND, ACROSS = 12, 4  # From the west to the south, without and with a junction in the middle.


def overture(*segments):
    Path("o.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "geometry": {"type": "LineString",
                                         "coordinates": [project(*p) for p in points]},
         "properties": {"theme": "transportation", "subtype": "road", "class": "primary"} | own}
        for points, own in segments]}))
    return "o.geojson"


class Inventories(ToolTest):
    def drives(self, roads, ends=(WEST, SOUTH)):
        """The minutes there and back, where nobody walks."""
        Path("s.csv").write_text("class,speed,mode\nground,0,WALKING\nfootway,0,WALKING\n")
        Path("e.csv").write_text("lon,lat\n" + "".join("%.8f,%.8f\n" % project(*p) for p in ends))
        self.wend("access", self.flat, "e.csv", "--roads", roads, "--speeds", "s.csv",
                  "--matrix", "m.csv", "-o", "a.tif")
        with open("m.csv", encoding="utf-8-sig") as file:
            return [round(float(row["minutes"] or "inf"), 2) for row in csv.DictReader(file)]

    def layer(self, *rows):
        return write_layer(f"r{len(list(Path().iterdir()))}.gpkg", rows)

    def test_levels_part_lines_that_end_at_one_point(self):
        for fields in (("F_ZLEV", "T_ZLEV"), ("startGradeSeparation", "endGradeSeparation")):
            for level, minutes in ((1, ROUND), (0, ACROSS)):
                links = [(WEST, MIDDLE, 0, level), (MIDDLE, EAST, level, 0), (NORTH, MIDDLE, 0, 0),
                         (MIDDLE, SOUTH, 0, 0), (NORTH, CORNER, 0, 0), (CORNER, EAST, 0, 0)]
                roads = self.layer(*((wkt("LINESTRING", a, b), PRIMARY | dict(zip(fields, ends)))
                                     for a, b, *ends in links))
                self.assertEqual(self.drives(roads)[0], minutes, fields)

    def test_names_of_nodes_part_lines_that_cross(self):
        lines = [(WEST, EAST), (NORTH, SOUTH), (NORTH, CORNER), (CORNER, EAST)]
        for fields, names, minutes in [(("startNode", "endNode"), "we ns nc ce", ROUND),
                                       (("u", "v"), "ew sn nc ec", ROUND),  # Drawn either way.
                                       (("source", "target"), "ab ab ab ab", ACROSS)]:  # No nodes.
            roads = self.layer(*((wkt("LINESTRING", *line), PRIMARY | dict(zip(fields, ends)))
                                 for line, ends in zip(lines, names.split())))
            self.assertEqual(self.drives(roads)[0], minutes, fields)

    def test_heights_part_lines_that_cross(self):
        def line(*points):
            return "LINESTRING Z(" + ",".join(f"{X0 + x} {Y0 + y} {z}" for x, y, z in points) + ")"

        for ground, rise, minutes in ((100, 6, ROUND), (100, 0.5, ACROSS), (0, 6, ROUND)):
            roads = self.layer(*((text, PRIMARY) for text in (
                line((*WEST, ground), (*MIDDLE, ground + rise), (*EAST, ground)),
                line((*NORTH, ground), (*SOUTH, ground)),
                line((*NORTH, ground), (*CORNER, ground), (*EAST, ground)))))
            self.assertEqual(self.drives(roads)[0], minutes, (ground, rise))

    def test_a_way_mapped_twice_counts_once(self):
        ways = [([WEST, (1550, 2550), MIDDLE, EAST], PRIMARY),
                ([MIDDLE, (1550, 2550), WEST], {"highway": "tertiary"})]
        half = self.layer((wkt("LINESTRING", WEST, MIDDLE), PRIMARY))
        area = self.layer((box(0, 0, 5000, 5000), {}))
        for roads in (osm("r.osm", ways),
                      self.layer(*((wkt("LINESTRING", way[0], way[-1]), t) for way, t in ways))):
            self.assertAlmostEqual(
                self.wend("detours", roads, "-o", "d.gpkg")["without_detour_km"], 4, 1)
            self.assertAlmostEqual(self.wend("score", half, roads, "--tolerance", 10, "--boundary",
                                             area)["scores"][0]["recall"], 0.5, delta=0.01)

    def test_a_line_drawn_twice_is_built_once(self):
        roads = self.layer(*((wkt("LINESTRING", WEST, end), {}) for end in (MIDDLE, EAST)))
        self.assertAlmostEqual(self.wend("earthworks", self.flat, roads, "-o", "g.tif")
                               ["quantities"]["road_km"], 4, 2)

    def test_overtures_rules_hold_for_their_own_part(self):
        never = math.inf
        for own, minutes in [
                ({"speed_limits": [{"max_speed": {"value": 20, "unit": "km/h"},
                                    "between": [0, 0.25]}]}, [6, 6]),
                ({"speed_limits": [{"max_speed": {"value": 30, "unit": "km/h"},
                                    "when": {"heading": "backward"}}]}, [4, 8]),
                ({"road_surface": [{"value": "dirt", "between": [0.5, 1]}]}, [6, 6]),
                ({"road_surface": "[{'value': 'dirt', 'between': array([0.5, 1. ])}]"}, [6, 6]),
                ({"access_restrictions": [{"access_type": "denied",
                                           "when": {"heading": "backward"}}]}, [4, never]),
                ({"access_restrictions": [{"access_type": "denied", "when": {"mode": ["hgv"]}}]},
                 [4, 4]),
                ({"access_restrictions": [{"access_type": "allowed", "between": [0.4, 0.5], "when":
                                           {"recognized": ["as_private"]}}]}, [never, never]),
                ({"subtype": "water", "class": None}, [16, 16])]:
            self.assertEqual(self.drives(overture(([WEST, EAST], own)), (WEST, EAST)), minutes, own)

    def test_overtures_connectors_are_its_junctions(self):
        def at(**shares):
            return {"connectors": [{"connector_id": k, "at": v} for k, v in shares.items()]}

        for middle, minutes in (({"m": 0.5}, ACROSS), ({}, ROUND)):
            roads = overture(([WEST, EAST], at(w=0, **middle, e=1)),
                             ([NORTH, SOUTH], at(n=0, **middle, s=1)),
                             ([NORTH, CORNER, EAST], at(n=0, e=1)))
            self.assertEqual(self.drives(roads)[0], minutes)

    def test_rough_roads_are_slow_and_turn_restrictions_are_counted(self):
        for tags, kmh in (({"smoothness": "horrible"}, 10), ({"tracktype": "grade5"}, 20)):
            roads = osm("r.osm", [([WEST, EAST], PRIMARY | tags)])
            self.assertEqual(self.drives(roads, (WEST, EAST))[0], 240 / kmh)
        Path(roads).write_text(Path(roads).read_text().replace(
            "</osm>", '<relation id="1"><tag k="type" v="restriction"/></relation></osm>'))
        self.drives(roads, (WEST, EAST))
        self.assertIn("1 turn restrictions", self.said)
