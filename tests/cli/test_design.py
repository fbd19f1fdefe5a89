"""A route as it is written: its limits, its cost, its quantities and the files that hand it on."""

import csv
import json
import struct
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from osgeo import ogr

from support import (X0, Y0, ToolTest, features, needs, project, wkt, write_layer, write_raster, xy)

CELL, SIDE = 20, 80
EAST, NORTH = np.meshgrid((np.arange(SIDE) + 0.5) * CELL, (np.arange(SIDE)[::-1] + 0.5) * CELL)
NAME = "<A> & \"B\"\n0\nEOF é"


def hills(seed):
    pick = np.random.default_rng(seed)
    return 500 + sum(pick.uniform(8, 25) * np.sin(EAST * pick.normal(0, 0.005)
                                                  + NORTH * pick.normal(0, 0.005)
                                                  + pick.uniform(0, 7)) for _ in range(5))


def ground_under(heights, points):
    column = (points[:, 0] - X0) / CELL - 0.5
    row = SIDE - 0.5 - (points[:, 1] - Y0) / CELL
    i, j = (np.clip(v.astype(int), 0, SIDE - 2) for v in (row, column))
    a, b = np.clip(row - i, 0, 1), np.clip(column - j, 0, 1)
    return ((1 - a) * ((1 - b) * heights[i, j] + b * heights[i, j + 1])
            + a * ((1 - b) * heights[i + 1, j] + b * heights[i + 1, j + 1]))


def written(path):
    """The points of a route, and what carries each stretch."""
    points, carried = [], []
    for piece in features(path, "roads"):
        own = piece["geometry"].GetPoints()
        points += own[bool(points):]
        carried += [piece["structure"]] * (len(own) - 1)
    return np.array(points), np.array(carried)


def shape_of(points):
    """The lengths and grades of the stretches, and the curvature at each point."""
    steps = np.diff(points, axis=0)
    lengths = np.hypot(steps[:, 0], steps[:, 1])
    turns = np.diff(np.unwrap(np.arctan2(steps[:, 1], steps[:, 0])))
    return lengths, 100 * steps[:, 2] / lengths, np.pad(turns / lengths[1:], 1)


def meshes_of(path):
    """The triangles of each mesh of a binary glTF, in metres east, up and south."""
    data = Path(path).read_bytes()
    size = struct.unpack_from("<I", data, 12)[0]
    scene = json.loads(data[20:20 + size])

    def array(number, kind, width):
        accessor = scene["accessors"][number]
        start = 28 + size + scene["bufferViews"][accessor["bufferView"]].get("byteOffset", 0)
        return np.frombuffer(data, kind, accessor["count"] * width, start)

    return {mesh["name"]: array(part["attributes"]["POSITION"], "<f4", 3).reshape(-1, 3)[
        array(part["indices"], "<u4", 1)].reshape(-1, 3, 3).astype(float)
        for mesh in scene["meshes"] for part in mesh["primitives"]}


def blocked(triangles, start, end):
    """Whether a segment passes through a triangle, by Cramer's rule."""
    a, b = triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]
    way, offset = start - end, start - triangles[:, 0]
    with np.errstate(all="ignore"):
        u, v, t = ((np.cross(p, q) * r).sum(axis=-1) / (np.cross(a, b) * way).sum(axis=-1)
                   for p, q, r in [(offset, b, way), (a, offset, way), (a, b, offset)])
        return ((u >= 0) & (v >= 0) & (u + v <= 1) & (t >= 0) & (t <= 1)).any()


class Design(ToolTest):
    def route(self, heights, *options, ends=((150, 200), (1450, 1400)), output="route.gpkg"):
        write_raster("dem.tif", heights, CELL)
        return self.wend("route", "dem.tif", "--xy", "--from", xy(*ends[0]), "--to", xy(*ends[1]),
                         *options, "-o", output)

    def check_limits(self, heights, grade=10, radius=20, k=6, cut=25, fill=25):
        points, carried = written("route.gpkg")
        lengths, grades, curvatures = shape_of(points)
        above = points[:, 2] - ground_under(heights, points)
        self.assertLessEqual(abs(grades).max(), grade)
        self.assertLessEqual(abs(curvatures).max(), 1.01 / radius)
        self.assertLessEqual((abs(np.diff(grades)) / lengths[1:]).max(), 1 / k)
        on_ground = np.r_[above[1:][carried == "surface"], above[:-1][carried == "surface"]]
        self.assertLessEqual(-on_ground.min(), cut + 1e-3)
        self.assertLessEqual(on_ground.max(), fill + 1e-3)
        np.testing.assert_allclose(above[[0, -1]], 0, atol=0.01)
        self.assertTrue(ogr.CreateGeometryFromWkt(wkt("LINESTRING", *points)).IsSimple())
        return lengths, grades, curvatures, above, carried

    def test_the_written_line_keeps_every_limit_and_has_the_reported_cost(self):
        for seed in range(4):
            with self.subTest(seed=seed):
                heights = hills(seed)
                k, cut, fill = [(6, 25, 25), (12, 8, 6)][seed // 2]
                said = self.route(heights, "--min-k", k, "--max-cut", cut, "--max-fill", fill,
                                  *["--bridges", "--tunnels"] * (seed % 2))
                lengths, grades, curvatures, above, carried = self.check_limits(
                    heights, k=k, cut=cut, fill=fill)
                above, curvatures = ((v[1:] + v[:-1]) / 2 for v in (above, curvatures))
                rate = (1 + np.interp(abs(grades), [0, 4, 10], [0, 0.3, 2])
                        + np.interp(abs(curvatures), [0, 0.01, 0.05], [0, 0.2, 2])
                        + (carried == "bridge") * np.interp(above, [0, 80], [8, 24])
                        + (carried == "tunnel") * np.interp(-above, [0, 1000], [16, 24]))
                works = self.wend("earthworks", "dem.tif", "route.gpkg", "-o", "graded.tif")
                earth = (works["cut_m3"] + works["fill_m3"]) / (3.5 * 7)
                earth += (8000 * works["quantities"]["culvert"]
                          + 250 * works["quantities"]["wall_m2"]) / 400
                self.assertAlmostEqual(said["cost"] / (rate @ lengths + earth), 1, delta=0.005)
                self.assertAlmostEqual(said["price"] / works["price"], 1, delta=1e-6)

    def test_a_name_that_is_not_utf_8_leaves_the_xml_whole(self):
        self.route(100 + 0 * NORTH, "--name", "Stra\udcdfe", output="r.xml")
        self.assertEqual(ElementTree.parse("r.xml").find(".//{*}Alignment").get("name"), "Straße")

    def test_a_given_radius_is_kept(self):
        self.route(hills(1), "--min-radius", 120)
        self.check_limits(hills(1), radius=120)

    def test_a_trail_climbs_more_steeply_and_fords_a_stream(self):
        stream = write_layer("s.gpkg", [(wkt("LINESTRING", (0, 550), (1600, 550)),
                                         {"waterway": "stream"})])
        said = self.route(100 + 0.14 * np.maximum(0, NORTH - 700), "--preset", "trail",
                          "--water", stream, ends=((800, 200), (800, 1500)))
        self.assertGreater(said["max_grade"], 10)
        self.assertEqual({f["kind"] for f in features("route.gpkg", "culverts")}, {"ford"})

    def test_a_steep_even_hillside_is_climbed_in_long_legs(self):
        heights = 100 + 0.3 * NORTH
        said = self.route(heights, ends=((800, 200), (800, 900)))
        self.check_limits(heights)
        self.assertLess(said["length_m"], 1.7 * 210 / 0.1)
        eastward = np.diff(written("route.gpkg")[0][:, 0]) > 0
        self.assertIn(np.count_nonzero(np.diff(eastward)), range(1, 9))

    def test_allowing_more_costs_no_more(self):
        costs = [self.route(hills(5), *options)["cost"] for options in (
            ["--max-grade", 7], [], ["--bridges"], ["--bridges", "--tunnels"])]
        self.assertEqual(costs, sorted(costs, reverse=True))

    def test_alternatives_pass_to_either_side_of_a_hill(self):
        hill = 100 + 200 * np.exp(-((EAST - 800) ** 2 + (NORTH - 800) ** 2) / 200 ** 2)
        said = self.route(hill, "--alternatives", 2, ends=((100, 800), (1500, 800)))
        sides = {f["geometry"].Centroid().GetY() > Y0 + 800
                 for f in features("route.gpkg", "roads")}
        self.assertEqual(sides, {True, False})
        with open("route_alternatives.csv") as table:
            self.assertAlmostEqual(float(next(csv.DictReader(table))["cost"]), said["cost"], 2)

    def test_each_river_crossing_is_written_and_priced(self):
        write_raster("dem.tif", np.full((SIDE, SIDE), 100), CELL)
        write_layer("water.gpkg", [(wkt("LINESTRING", (x, -50), (x, 1650)), {"waterway": kind})
                                   for x, kind in [(510, "stream"), (1010, "river")]])
        self.wend("terrain", "dem.tif", "--water", "water.gpkg", "-o", "terrain.tif")
        for options in ([], ["--bridges"]):
            said = self.wend("route", "terrain.tif", "--xy", "--from", xy(100, 800), "--to",
                             xy(1500, 800), *options, "-o", "route.gpkg")
            self.assertEqual(len(said["structures"]), 1)
            self.assertEqual(said["quantities"]["culvert"], 1)
            culverts = features("route.gpkg", "culverts")
            np.testing.assert_allclose([f["geometry"].GetX() - X0 for f in culverts],
                                       [510], atol=CELL)
            works = self.wend("earthworks", "terrain.tif", "route.gpkg", "-o", "graded.tif")
            self.assertAlmostEqual(said["price"] / works["price"], 1, delta=1e-6)

    def test_volumes_are_those_of_closed_forms_whatever_the_blend(self):
        side = (3.5 ** 2 * 0.25 / 2, (3.5 * 0.25) ** 2 / 2)
        cases = [(100 + 0 * EAST, 104, 0, 1000 * (7 * 4 + 1.5 * 4 ** 2)),
                 (100 + 0.25 * (NORTH - 800), 100, 1000 * (side[0] + side[1] / (1 - 0.25)),
                  1000 * (side[0] + side[1] / (1 / 1.5 - 0.25))),
                 (100 + np.maximum(0, 20 - 0.1 * abs(EAST - 810)), 100,
                  2 * (7 * 20 ** 2 / 2 + 20 ** 3 / 3) / 0.1, 0)]
        Path("prices.csv").write_text("item,price\nroad_km,1000\ncut_m3,2\nfill_m3,3\n")
        for number, (heights, level, cut, fill) in enumerate(cases):
            write_raster("dem.tif", heights, CELL)
            road = write_layer(f"road{number}.gpkg", [(
                f"LINESTRING Z({X0 + 300} {Y0 + 800} {level},{X0 + 1300} {Y0 + 800} {level})", {})])
            for blend in (5, 100):
                said = self.wend("earthworks", "dem.tif", road, "--blend", blend, "--prices",
                                 "prices.csv", "--stations", "stations.csv", "--cross-sections",
                                 "sections.pdf", "--mass-haul", "haul.png", "-o", "graded.tif")
                np.testing.assert_allclose([said["cut_m3"], said["fill_m3"], said["price"]],
                                           [cut, fill, 1000 + 2 * cut + 3 * fill], 0.005, 0.1)
            with open("stations.csv") as table:
                rows = list(csv.DictReader(table))
            self.assertEqual([float(row["chainage_m"]) for row in rows], list(range(0, 1001, 20)))
            np.testing.assert_allclose(float(rows[-1]["mass_haul_m3"]), cut - fill, 0.005)
            self.assertIn("0+980", subprocess.check_output(["pdftotext", "sections.pdf", "-"],
                                                           text=True))

    def test_the_mesh_shows_the_whole_road_and_its_portals_are_open(self):
        ridge = 100 + 0.05 * NORTH + np.maximum(0, 150 - 0.8 * abs(EAST - 800))
        self.route(ridge, "--tunnels", "--max-span", 600, ends=((200, 700), (1400, 900)))
        self.wend("earthworks", "dem.tif", "route.gpkg", "--mesh", "scene.glb", "-o", "graded.tif")
        meshes = meshes_of("scene.glb")
        solid = np.concatenate([meshes["terrain"], meshes["tunnel portals"]])
        points, carried = written("route.gpkg")
        self.assertIn("tunnel", carried)
        points = np.c_[points[:, 0] - X0 - 800, points[:, 2], Y0 + 800 - points[:, 1]]
        for start, end, structure in zip(points, points[1:], carried):
            near = solid[np.hypot(*(solid[:, 0] - start)[:, ::2].T) < 40]
            self.assertFalse(blocked(near, start + (0, 2, 0), end + (0, 2, 0)))
            aside = np.cross(end - start, (0, 1, 0)) / np.linalg.norm(end - start)
            for offset in [-3.4, 0, 3.4] * (structure == "surface"):
                at = (start + end) / 2 + offset * aside
                self.assertFalse(blocked(near, at + (0, 0.25, 0), at + (0, 99, 0)))

    def test_landxml_closes_on_itself_and_follows_the_line(self):
        self.route(hills(1))
        points = written("route.gpkg")[0]
        self.route(hills(1), "--name", NAME.replace("\n", " "), output="route.xml")
        road = ElementTree.parse("route.xml").find("{*}Alignments/{*}Alignment")
        self.assertEqual(road.get("name"), NAME.replace("\n", " "))

        def place(element, tag):
            return complex(*map(float, element.find("{*}" + tag).text.split()[1::-1]))

        elements = list(road.find("{*}CoordGeom"))
        self.assertEqual({e.tag.split("}")[1] for e in elements}, {"Line", "Spiral", "Curve"})
        at = place(elements[0], "Start")
        bearing = np.angle(place(elements[0], "End") - at)
        for element in elements:  # Driven by its length and radii alone.
            self.assertLess(abs(place(element, "Start") - at), 0.01)
            length = float(element.get("length"))
            first, last = ((1 if element.get("rot") == "ccw" else -1)
                           / float(element.get(key, element.get("radius", "INF")))
                           for key in ("radiusStart", "radiusEnd"))
            s = (np.arange(2000) + 0.5) / 2000
            at += length * np.exp(1j * (bearing + length * s * (first + (last - first) * s / 2))
                                  ).mean()
            bearing += length * (first + last) / 2
            self.assertLess(abs(place(element, "End") - at), 0.01)
        self.assertLess(abs(at - complex(*points[-1, :2])), 0.01)

        corners = list(road.find("{*}Profile/{*}ProfAlign"))
        x, z = np.array([c.text.split() for c in corners], float).T
        chainages = np.linspace(0, float(road.get("length")), len(points))
        heights = np.interp(chainages, x, z)
        for corner, own, change in zip(corners[1:], x[1:], np.diff(np.diff(z) / np.diff(x))):
            curve = float(corner.get("length"))
            heights += change / curve / 2 * np.maximum(0, curve / 2 - abs(chainages - own)) ** 2
        np.testing.assert_allclose(heights, points[:, 2], atol=0.005)

    def test_kml_and_gpx_hold_the_line_and_its_name(self):
        for output, layer in [("route.kml", "roads"), ("route.gpx", "tracks")]:
            self.route(hills(1), "--name", NAME.replace("\n", " "), output=output)
            road = features(output, layer)[0]
            self.assertIn(NAME.replace("\n", " "), road.get("name") or road["Name"])
            line = ogr.ForceToLineString(road["geometry"])
            np.testing.assert_allclose(line.GetPoint_2D(0), project(150, 200), atol=1e-6, rtol=0)

    @needs("ezdxf")
    def test_dxf_holds_the_centre_line(self):
        import ezdxf
        self.route(hills(1))
        self.route(hills(1), "--name", NAME, output="route.dxf")
        drawing = ezdxf.readfile("route.dxf").modelspace()
        [line] = drawing.query("POLYLINE")
        self.assertTrue(line.is_3d_polyline)
        np.testing.assert_allclose([p.xyz for p in line.points()], written("route.gpkg")[0],
                                   atol=1e-3, rtol=0)
        self.assertIn('<A> & "B" 0 EOF', drawing.query("TEXT[layer=='NAMES']")[0].dxf.text)
