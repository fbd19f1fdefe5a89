"""Height maps go in, and come back as an engine takes them."""

import json
import struct
from pathlib import Path

import numpy as np
from osgeo import gdal

from support import ToolTest, bands, features

SLOPE = np.add.outer(np.arange(65) * 300, np.arange(65) * 700).astype("<u2")


def png(path, values):
    memory = gdal.GetDriverByName("MEM").Create(
        "", *values.shape[::-1], 1, gdal.GDT_Byte if values.itemsize == 1 else gdal.GDT_UInt16)
    memory.GetRasterBand(1).WriteArray(values)
    gdal.GetDriverByName("PNG").CreateCopy(path, memory)
    return path


def bare(path, values):
    values.tofile(path)
    return path


def pixels(path):
    return gdal.Open(path).ReadAsArray()


class HeightMaps(ToolTest):
    def test_every_form_is_read_over_its_range(self):
        coarse = (SLOPE // 257).astype("u1")
        for path, values in [(png("a.png", SLOPE), SLOPE), (png("b.png", coarse), coarse),
                             (bare("c.r16", SLOPE), SLOPE), (bare("d.raw", coarse), coarse),
                             (bare("e.raw", SLOPE.astype(">u2")), SLOPE),
                             (bare("f.r16", SLOPE[:20]) + "|size=65x20", SLOPE[:20])]:
            self.wend("terrain", path, "--cell-size", 5, "--height-range", "-50,450", "-o", "t.tif")
            np.testing.assert_allclose(bands("t.tif")["elevation"],
                                       values / np.iinfo(values.dtype).max * 500 - 50, atol=1e-3)

    def test_what_cannot_be_known_is_asked_for(self):
        command = ("--cell-size", 5, "-o", "t.tif")
        self.refused("--height-range", "terrain", png("a.png", SLOPE), *command)
        self.refused("size=", "terrain", bare("b.r16", SLOPE[:20]), *command)
        self.refused("lower first", "terrain", "a.png", "--height-range", "9,1", *command, code=2)

    def test_the_file_beside_it_brings_it_back_to_its_place(self):
        self.wend("synth", "--size", 40, "--crs", "EPSG:32618", "-o", "s.tif")
        for name in ("h.png", "h.r16", "h.raw"):
            self.wend("terrain", "s.tif", "-o", name)
            self.wend("terrain", name, "-o", "t.tif")
            np.testing.assert_allclose(bands("t.tif")["elevation"], bands("s.tif")["elevation"],
                                       atol=0.01)
            there, back = gdal.Open("s.tif"), gdal.Open("t.tif")
            self.assertEqual(back.GetGeoTransform(), there.GetGeoTransform())
            self.assertTrue(back.GetSpatialRef().IsSame(there.GetSpatialRef()))
        self.wend("terrain", self.flat, "--height-range", "0,50", "-o", "h.png")
        self.assertIn("2500 cells lie beyond", self.said)

    def test_layers_on_a_local_grid_keep_their_metres(self):
        self.wend("synth", "--size", 60, "--town-count", 4, "--towns", "t.gpkg", "-o", "s.png")
        places = [town["geometry"].GetPoint_2D() for town in features("t.gpkg", "towns")]
        Path("t.csv").write_text("x,y\n" + "".join("%f,%f\n" % place for place in places))
        for name in ("n.geojson", "n.shp", "n.fgb"):
            self.wend("towns", "t.csv", "--terrain", "s.png", "-o", name)
            self.wend("towns", name, "--terrain", "s.png", "-o", "back.gpkg")
            for found in (features(name, 0), features("back.gpkg", "towns")):
                np.testing.assert_allclose([town["geometry"].GetPoint_2D() for town in found],
                                           places, atol=1e-3)

    def test_geojson_in_degrees_still_opens_on_a_local_grid(self):
        for corner in (0, 600_000):
            self.wend("synth", "--window", f"{corner},0,{corner + 900},900", "--town-count", 3,
                      "--towns", "t.gpkg", "-o", "s.tif")
            gdal.VectorTranslate(f"{corner}.geojson", "t.gpkg", layers=["towns"],
                                 layerCreationOptions=["RFC7946=YES"])
            self.assertEqual(self.wend("towns", f"{corner}.geojson", "--terrain", "s.tif",
                                       "-o", "back.gpkg")["towns"], 3)

    def test_a_village_is_carved_into_its_own_height_map(self):
        self.wend("synth", "--size", 257, "--cell-size", 2, "--relief", 25, "--wavelength", 600,
                  "--height-range", "-20,60", "-o", "h.png")
        self.wend("villages", "h.png", "--count", 1, "--buildings", 12, "-o", "v.gpkg")
        summary = self.wend("earthworks", "h.png", "v.gpkg", "--mask", "m.png", "--mesh", "s.glb",
                            "-o", "carved.png")
        self.assertEqual((summary["black_m"], summary["white_m"], summary["pads"]), (-20, 60, 12))
        before, after, mask = map(pixels, ("h.png", "carved.png", "m.png"))
        self.assertEqual((after.shape, mask.shape), (before.shape, before.shape))
        self.assertGreater(np.mean(after == before), 0.8)
        for house in features("v.gpkg", "buildings"):
            x, y = house["geometry"].Centroid().GetPoint_2D()
            floor = np.s_[256 - int(y / 2):258 - int(y / 2), int(x / 2):int(x / 2) + 2]
            self.assertEqual(np.ptp(after[floor]), 0)
        paved = None
        for road in features("v.gpkg", "roads"):
            strip = road["geometry"].Buffer({"lane": 2.84, "street": 4.5}.get(road["kind"], 7) / 2)
            paved = paved.Union(strip) if paved else strip
        self.assertAlmostEqual(4 * mask.sum() / 255 / paved.Area(), 1, delta=0.1)
        data = Path("s.glb").read_bytes()
        scene = json.loads(data[20:20 + struct.unpack_from("<I", data, 12)[0]])
        self.assertIn("building roofs", [mesh["name"] for mesh in scene["meshes"]])
        for mesh in scene["meshes"]:
            counts = {scene["accessors"][mesh["primitives"][0]["attributes"][key]]["count"]
                      for key in ("POSITION", "TEXCOORD_0")}
            self.assertEqual(len(counts), 1)
        self.refused("glb", "earthworks", "h.png", "v.gpkg", "--mesh", "s.obj", "-o", "c.png",
                     code=2)
