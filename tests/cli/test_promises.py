"""What the last release offered and wrote still works. tests/released holds both."""

import json
import sys
import tarfile

import numpy as np

from support import BIN, ROOT, ToolTest, bands, features

RELEASED = ROOT / "tests/released"
INSTALLED = BIN.parent / "include/wend"
sys.path.append(str(RELEASED))


class Promises(ToolTest):
    def test_every_option_key_band_and_field_is_still_there(self):
        from record import record
        today = record(str(BIN / "wend"))
        for name, parts in json.loads((RELEASED / "offered.json").read_text()).items():
            self.assertEqual(set(parts.split()) - set(today[name].split()), set(), name)

    def test_every_header_is_still_there(self):
        headers = (RELEASED / "headers.txt").read_text().split()
        self.assertEqual([name for name in headers if not (INSTALLED / name).exists()], [])

    def test_files_of_format_1_open_whole(self):
        with tarfile.open(RELEASED / "format-1.tar.xz") as archive:
            names = archive.getnames()
            archive.extractall()
        for name in [name for name in names if name.endswith((".tif", ".gpkg"))]:
            self.wend("map", name, "--size", 200, "-o", "m.png")
        self.wend("terrain", "terrain.tif", "-o", "again.tif")
        np.testing.assert_equal(bands("again.tif")["elevation"], bands("terrain.tif")["elevation"])
        self.wend("network", "terrain.tif", "towns.gpkg", "--config", "fit.ini", "-o", "n.gpkg")
        self.assertEqual(*([(t["name"], t["population"], t["class"], t["geometry"].GetPoint())
                            for t in features(name, "towns")] for name in ("n.gpkg", "towns.gpkg")))
        score = self.wend("score", "network.gpkg", "network.gpkg")["scores"][0]
        self.assertAlmostEqual(1000 * score["km"],
                               sum(r["length_m"] for r in features("network.gpkg", "roads")), 0)
        self.wend("earthworks", "terrain.tif", "route.gpkg", "-o", "again.tif")
        np.testing.assert_allclose(bands("again.tif")["cut_fill"], bands("graded.tif")["cut_fill"],
                                   atol=1e-3)
        self.wend("villages", "terrain.tif", "--habitability", "walk.tif", "-o", "v.gpkg")
