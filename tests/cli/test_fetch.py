"""Every request goes to a server on loopback that these tests start."""

import io
import os
import subprocess
import threading
import time
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from urllib.parse import parse_qs

import numpy as np

from support import BIN, ROOT, SAMPLES, ToolTest, bands, write_raster

ROADS = (b'<osm version="0.6"><node id="1" lon="6.13" lat="49.61"/><node id="2" lon="6.1" '
         b'lat="49.85"/><way id="3"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/></way>'
         b'</osm>')


class Provider(BaseHTTPRequestHandler):
    """Serves each path's replies in turn, and the last from then on."""

    def do_GET(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        self.server.seen.append((self.path, parse_qs(body), time.monotonic()))
        replies = self.server.replies.get(self.path, [404])
        reply = replies.pop(0) if len(replies) > 1 else replies[0]
        if not self.headers.get("User-Agent", "").startswith("wend/"):
            reply = 406
        status, content = (reply if isinstance(reply, tuple) else
                           (reply, b"") if isinstance(reply, int) else (200, reply))
        self.send_response(status)
        if status in (301, 302):
            self.send_header("Location", "/moved")
        self.send_header("Content-Length", str(len(content) + 99 * (content == b"cut")))
        self.end_headers()
        self.wfile.write(content)

    do_POST = do_GET

    def log_message(self, *_):
        pass


class Fetch(ToolTest):
    def setUp(self):
        super().setUp()
        os.environ["no_proxy"] = "127.0.0.1"
        self.server = HTTPServer(("127.0.0.1", 0), Provider)
        self.server.seen, self.server.replies = [], {}
        threading.Thread(target=self.server.serve_forever, args=(0.02,), daemon=True).start()
        self.addCleanup(self.server.server_close)
        self.addCleanup(self.server.shutdown)
        base = f"http://127.0.0.1:{self.server.server_port}"
        self.base = base
        self.local = ["--cache", "cache", "--retry-wait", "0.3"]
        for flag in ("--dem-url", "--dem90-url", "--geonames-url", "--census-url",
                     "--overpass-url", "--people-url"):
            self.local += [flag, f"{base}/{flag[2:-4]}"]

    def tile(self, base, name, west, height, columns):
        write_raster("tile.tif", np.full((60, columns), height), crs="EPSG:4326",
                     affine=(west, 1 / columns, 0, 52, 0, -1 / 60))
        self.server.replies[f"/{base}/{name}/{name}.tif"] = [Path("tile.tif").read_bytes()]

    def test_a_dem_of_a_present_a_withheld_and_an_ocean_tile_is_cached(self):
        self.tile("dem", "Copernicus_DSM_COG_10_N51_00_W001_00_DEM", -1, 30, 40)
        self.tile("dem90", "Copernicus_DSM_COG_30_N51_00_E000_00_DEM", 0, 90, 20)
        command = ("fetch", "dem", "--bbox", "-0.01,51.5,1.01,51.51", *self.local, "-o", "dem.tif")
        self.assertIn("COPERNICUS", self.wend(*command)["credit"])
        np.testing.assert_equal(bands("dem.tif")["elevation"][5, [5, 2000, -5]], [30, 90, np.nan])
        self.wend("terrain", "dem.tif", "--cell-size", 200, "-o", "t.tif")
        self.server.seen.clear()
        self.wend(*command)
        self.assertEqual(self.server.seen, [])
        self.wend(*command, "--refresh", "--compress", "none")
        self.assertNotEqual(self.server.seen, [])

    def people_tile(self, row, column, corner):
        """One person to a cell, in the part of a tile that has this top left corner."""
        product = "GHS_POP_E2025_GLOBE_R2023A_54009_100"
        name = f"{product}_V1_0_R{row}_C{column}"
        write_raster("tile.tif", np.ones((600, 600)), crs="ESRI:54009",
                     affine=(corner[0], 100, 0, corner[1], 0, -100))
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            archive.write("tile.tif", name + ".tif")
        self.server.replies[f"/people/{product}/V1-0/tiles/{name}.zip"] = [packed.getvalue()]

    def test_people_of_two_tiles_keep_their_own_cells(self):
        # 13 E at 50 N is near x = 959 km, where columns 19 and 20 meet.
        self.people_tile(4, 19, (899_000, 5_900_000))
        self.people_tile(4, 20, (959_000, 5_900_000))
        summary = self.wend("fetch", "people", "--bbox", "12.4,49.9,12.8,50.1", *self.local,
                            "-o", "p.tif")
        self.assertIn("GHSL", summary["credit"])
        self.assertEqual(len(self.server.seen), 2)
        np.testing.assert_equal(bands("p.tif")["population"], 1)

    def test_cover_of_a_present_and_an_ocean_tile_serves_as_vegetation(self):
        write_raster("tile.tif", np.full((300, 300), 10), crs="EPSG:4326",
                     affine=(-75, 0.01, 0, 45, 0, -0.01))
        self.server.replies["/cover/ESA_WorldCover_10m_2021_v200_N42W075_Map.tif"] = [
            Path("tile.tif").read_bytes()]
        summary = self.wend("fetch", "cover", "--bbox", "-75.05,42.4,-74.9,42.55", *self.local,
                            "--cover-url", self.base + "/cover", "--resolution", 90, "-o", "c.tif")
        self.assertIn("ESA WorldCover", summary["credit"])
        np.testing.assert_equal(bands("c.tif")["worldcover"][5, [5, -5]], [np.nan, 10])
        self.wend("terrain", self.flat, "--vegetation", "c.tif", "-o", "t.tif")
        self.assertEqual(bands("t.tif")["vegetation"][25, 25], 1)

    def test_geonames_and_census_towns(self):
        rows = [["1", name, "", "", "42.5", lon, "P", code] + [""] * 6 + ["700"] + [""] * 4
                for name, lon, code in (("=1+1", "-75.5", "PPL"), ("Ward", "-75.5", "PPLX"),
                                        ("Far", "9", "PPL"), ("Old", "-75.5", "PPLCH"))]
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            archive.writestr("cities500.txt", "\n".join(map("\t".join, rows)))
        self.server.replies["/geonames/cities500.zip"] = [packed.getvalue()]
        self.server.replies["/census/CenPop2020_Mean_BG08.txt"] = [
            "STATEFP,POPULATION,LATITUDE,LONGITUDE\n08,55,+39.5,-105.5\n".encode("utf-8-sig")]
        for options, row in ((["--bbox", "-76,42,-75,43"], '"\'=1+1",-75.5,42.5,700'),
                             (["--bbox", "-106,39,-105.1,39.9", "--source", "census",
                               "--state", 8],
                              "Block group 1,-105.5,39.5,55")):
            self.wend("fetch", "towns", *options, *self.local, "-o", "t.csv")
            self.assertEqual(Path("t.csv").read_text().splitlines()[1:], [row])

    def test_overpass_is_asked_properly_and_given_time(self):
        self.server.replies["/overpass"] = [429, 504, b"cut", ROADS]
        self.wend("fetch", "roads", "--bbox", "5,49,6.5,50", *self.local, "-o", "r.osm")
        self.assertEqual(Path("r.osm").read_bytes(), ROADS)
        first, second = self.server.seen[:2]
        self.assertGreaterEqual(second[2] - first[2], 0.3)
        self.assertIn("(49,5,50,6.5););(._;>;); out body;", first[1]["data"][0])

    def test_bad_replies_are_errors_and_are_not_kept(self):
        timed_out = ROADS.replace(b"</osm>", b"<remark>runtime error: timed out</remark></osm>")
        for reply, why, requests in ((timed_out, "incomplete", 1), (b"<html>", "unusable", 1),
                                     (400, "status 400", 1), (503, "status 503", 3)):
            self.server.seen, self.server.replies["/overpass"] = [], [reply]
            self.refused(why, "fetch", "water", "--bbox", "5,49,6,50", "--retries", 2, *self.local,
                         "-o", "w.osm")
            self.assertEqual(len(self.server.seen), requests)
            self.assertEqual(list(Path().glob("cache/*")) + list(Path().glob("w.*")), [])

    def test_a_refused_tile_is_no_ocean_and_tiles_of_two_sizes_leave_no_seam(self):
        fine = "Copernicus_DSM_COG_10_N51_00_W001_00_DEM"
        coarse = "Copernicus_DSM_COG_30_N51_00_E000_00_DEM"
        command = ("fetch", "dem", "--bbox", "-0.01,51.5,0.01,51.51", *self.local, "-o", "dem.tif")
        self.server.replies[f"/dem/{fine}/{fine}.tif"] = [403]
        self.refused("status 403", *command)
        self.tile("dem", fine, -1 - 2 / 3600, 30, 40)
        self.tile("dem90", coarse, 0, 90, 20)
        self.wend(*command)
        self.assertFalse(np.isnan(bands("dem.tif")["elevation"]).any())

    def test_overpass_is_heard_out_and_followed_with_the_query(self):
        command = ("fetch", "water", "--bbox", "5,49,6,50", *self.local, "-o", "w.osm")
        self.server.replies["/overpass"] = [(400, b"<html><p>Error: line 1: bad box</p></html>")]
        self.refused("bad box", *command)
        self.server.replies["/overpass"] = [b"<html>Error: duplicate_query</html>", b"", 302]
        self.server.replies["/moved"] = [ROADS]
        self.wend(*command)
        self.assertEqual(Path("w.osm").read_bytes(), ROADS)
        path, query, _ = self.server.seen[-1]
        self.assertEqual(path, "/moved")
        for wanted in ('"natural"="coastline"', 'relation["landuse"="reservoir"]'):
            self.assertIn(wanted, query["data"][0])

    def test_only_the_classes_named_are_asked_for(self):
        self.server.replies["/overpass"] = [ROADS]
        self.wend("fetch", "roads", "--bbox", "6,49.55,6.3,49.9", "--classes", "trunk", *self.local,
                  "-o", "r.osm")
        self.assertRegex(str(self.server.seen), "^(?!.*primary).*trunk")

    def test_a_study_of_a_box_downloads_what_it_lacks(self):
        self.server.replies["/overpass"] = [ROADS]
        self.people_tile(4, 19, (440_000, 5_875_000))
        summary = self.wend("study", "--bbox", "6,49.55,6.3,49.9", "--fetch-people", *self.local,
                            "--dem", SAMPLES / "luxembourg-dem.tif", "--towns",
                            SAMPLES / "luxembourg-towns.csv", "-o", "study")
        self.assertGreater(summary["scores"][0]["recall"], 0.3)
        self.assertEqual(len(self.server.seen), 3)
        # One person a hectare builds on 30 square metres of it.
        built = bands("study/terrain.tif")["settlement"]
        self.assertAlmostEqual(np.median(built[built > 0]), 0.3, delta=0.01)

    def test_the_quickstart_downloads_and_scores(self):
        self.server.replies["/overpass"] = [ROADS]
        said = subprocess.run([ROOT / "scripts/quickstart", "--download", *self.local], check=True,
                              env=os.environ | {"WEND_BIN": str(BIN), "WEND_OUT": "out"},
                              capture_output=True, text=True).stdout
        self.assertRegex(said, r"(?s)precision.*The map is out/map.png")
        self.assertIn(">F1 (0 to 1)</th>", Path("out/report.html").read_text())
