import zipfile

import numpy as np
from osgeo import gdal, osr

from support import (UTM, X0, Y0, ToolTest, bands, box, features, project, srs, wkt,
                     write_layer, write_raster, xy)

FOOT = 1200 / 3937


def hill(x, y):
    return 200 + 150 * np.exp(-((x - 2400)**2 + (y - 2200)**2) / 800**2)


def write_hill(path, crs, affine, size=(120, 120), unit=1.0):
    columns, rows = np.meshgrid(np.arange(size[0]) + 0.5, np.arange(size[1]) + 0.5)
    points = np.stack([affine[0] + columns * affine[1] + rows * affine[2],
                       affine[3] + columns * affine[4] + rows * affine[5]], -1).reshape(-1, 2)
    metres = np.array(osr.CoordinateTransformation(srs(crs), srs(UTM)).TransformPoints(points))
    heights = hill(metres[:, 0] - X0, metres[:, 1] - Y0).reshape(columns.shape)
    return write_raster(path, heights / unit, crs=crs, affine=affine)


def north_up(crs, dx, dy):
    x, y = project(0, 5000, crs)
    return (x, dx, 0, y, 0, -dy)


class Rasters(ToolTest):
    def assert_is_hill(self, *arguments):
        summary = self.wend("terrain", *arguments, "-o", "t.tif")
        gdal.Warp("check.tif", "t.tif", dstSRS=UTM, xRes=100, yRes=100, resampleAlg="bilinear",
                  outputBounds=(X0 + 1500, Y0 + 1500, X0 + 3500, Y0 + 3500))
        x, y = np.meshgrid(np.arange(1550, 3500, 100), np.arange(3450, 1500, -100))
        np.testing.assert_allclose(bands("check.tif")["elevation"], hill(x, y), atol=3)
        return summary

    def test_the_same_hill_in_degrees_metres_and_feet_gives_the_same_route(self):
        lines = []
        for crs, step, unit in ((UTM, (40, 40), 1), ("EPSG:4326", (0.0005, 0.00036), 1),
                                ("EPSG:2261", (130, 130), FOOT)):
            write_hill("dem.tif", crs, north_up(crs, *step), unit=unit)
            self.assert_is_hill("dem.tif")
            ends = ["{},{}".format(*project(*p)) for p in ((700, 2500), (4200, 2500))]
            self.wend("route", "dem.tif", "--from", ends[0], "--to", ends[1], "-o", "r.gpkg")
            lines.append(features("r.gpkg", "roads")[0]["geometry"])
        for line in lines[1:]:
            self.assertTrue(lines[0].Buffer(100).Contains(line))
            self.assertAlmostEqual(line.Length() / lines[0].Length(), 1, delta=0.02)

    def test_rotated_south_up_and_oblong_cells(self):
        for affine in ((X0, 40, 8, Y0 + 4500, 8, -40), (X0, 40, 0, Y0, 0, 40),
                       (X0, 35, 0, Y0 + 5000, 0, -60)):
            self.assert_is_hill(write_hill("dem.tif", UTM, affine))

    def test_web_mercator_is_replaced_and_said_so(self):
        write_hill("dem.tif", "EPSG:3857", north_up("EPSG:3857", 55, 55))
        self.assertIn("32618", self.assert_is_hill("dem.tif")["crs"])
        self.assertIn("UTM zone 18N", self.said)

    def test_feet_by_flag_and_by_scale_offset_and_unit(self):
        write_hill("feet.tif", UTM, north_up(UTM, 40, 40), unit=0.3048)
        self.assert_is_hill("feet.tif", "--z-unit", "ft")
        packed = gdal.Translate("packed.tif", "feet.tif", outputType=gdal.GDT_Int16,
                                scaleParams=[[500, 1500, 0, 10000]])
        band = packed.GetRasterBand(1)
        band.SetScale(0.1), band.SetOffset(500), band.SetUnitType("ft")
        del band, packed
        self.assert_is_hill("packed.tif")

    def test_zipped_tiles_of_differing_resolution(self):
        write_hill("west.tif", UTM, north_up(UTM, 50, 50), (50, 100))
        write_hill("east.tif", UTM, (X0 + 2500, 25, 0, Y0 + 5000, 0, -25), (100, 200))
        with zipfile.ZipFile("east.zip", "w") as archive:
            archive.write("east.tif")
        self.assertEqual(self.assert_is_hill("east.zip", "west.tif")["cell_size"], 25)

    def test_small_voids_of_every_kind_are_filled_and_the_sea_is_not(self):
        plane = np.tile(np.arange(50.0) + 100, (50, 1))
        for value, declared in ((np.nan, None), (-32768, None), (-3.4e38, None), (7, 7), (0, None)):
            values = plane.copy()
            values[20:24, 20:24] = values[:, :5] = value
            write_raster("dem.tif", values, nodata=declared)
            if value == 0:
                raster = gdal.Open("dem.tif", gdal.GA_Update)
                raster.CreateMaskBand(gdal.GMF_PER_DATASET)
                raster.GetRasterBand(1).GetMaskBand().WriteArray(255 * (values != 0))
                del raster
            self.assertEqual(self.wend("terrain", "dem.tif", "-o", "t.tif")["filled_cells"], 16)
            heights = bands("t.tif")["elevation"]
            np.testing.assert_allclose(heights[:, 5:], plane[:, 5:], atol=0.05)
            self.assertTrue(np.isnan(heights[:, :5]).all())

    def test_distances_are_true_across_the_antimeridian_and_far_north(self):
        for west, north in ((179.8, -16.0), (15.0, 78.2), (10.0, 60.2)):
            tiles = [write_raster(f"{i}.tif", np.ones((40, 40)), crs="EPSG:4326", affine=(
                (west + 0.2 * i + 180) % 360 - 180, 0.005, 0, north, 0, -0.005)) for i in (0, 1)]
            self.wend("terrain", *tiles, "--cell-size", 100, "-o", "t.tif")
            summary = self.wend("reach", "t.tif", "--from", f"{west + 0.05},{north - 0.1}", "--to",
                                f"{(west + 180.35) % 360 - 180},{north - 0.1}", "--neighbours", 96,
                                "--cost", "slope", "-o", "r.tif")
            expected = 0.3 * 111_500 * np.cos(np.radians(north - 0.1))
            self.assertAlmostEqual(summary["destinations"][0]["cost"] / expected, 1, delta=0.02)

    def test_a_png_needs_only_a_cell_size(self):
        gdal.Translate("map.png", gdal.GetDriverByName("MEM").Create("", 30, 20))
        self.refused("no CRS.*--cell-size", "terrain", "map.png", "-o", "t.tif")
        summary = self.wend("terrain", "map.png", "--cell-size", 5, "-o", "t.tif")
        self.assertEqual((summary["width"], summary["height"], summary["cell_size"]), (30, 20, 5))

    def test_overlays_in_any_crs_land_on_their_cells(self):
        write_layer("water.gpkg", [(box(0, 0, 1000, 1000), {})], "EPSG:4326", "lakes")
        write_layer("water.gpkg", [(wkt("LINESTRING", (0, 2050), (5000, 2050)), {})], "EPSG:3857")
        bow_tie = wkt("POLYGON", (0, 0), (4000, 5000), (4000, 0), (0, 5000), (0, 0))
        self.wend("terrain", self.flat, "-o", "t.tif", "--water", "water.gpkg",
                  "--boundary", write_layer("edge.gpkg", [(bow_tie, {})], "EPSG:2261"),
                  "--vegetation", write_raster("trees.tif", np.full((5, 5), 40), cell=1000),
                  "--friction", write_layer("mud.gpkg", [(box(0, 0, 500, 500), {"friction": 3})]),
                  "--barriers", write_layer("wall.gpkg", [(box(510, 2010, 520, 2990), {})]))
        found = bands("t.tif")
        self.assertEqual(list(found), ["elevation", "water_depth", "river", "vegetation",
                                       "friction", "river_place"])
        self.assertEqual((found["water_depth"] > 0).sum(), 100)
        self.assertEqual(found["river"][29].sum(), 50)
        np.testing.assert_allclose(found["vegetation"], 0.4)
        self.assertEqual(found["friction"].sum(), 2500 + 2 * 25)
        self.assertEqual(np.isfinite(found["elevation"]).sum(), 1000 - 10)

    def test_a_layer_elsewhere_shows_both_extents(self):
        far = write_layer("far.gpkg", [(box(200_000, 0, 201_000, 1000), {})], "EPSG:4326")
        for flag in ("--water", "--boundary"):
            self.refused(r"longitude -72\.5.*longitude -75\.0", "terrain", self.flat, flag, far,
                         "-o", "t.tif")

    def test_a_truncated_raster_is_an_error(self):
        with open(self.flat, "r+b") as file:
            file.truncate(3000)
        self.refused("flat.tif", "terrain", self.flat, "-o", "t.tif")

    def test_a_start_off_the_ground_is_explained(self):
        values = np.ones((9, 9))
        values[:, 0] = -5
        write_raster("coast.tif", values, nodata=-5)
        for point, why in ((xy(50, 50), "on nodata"), (xy(-50, 50), "outside.*longitude")):
            self.refused(why, "reach", "coast.tif", "--xy", "--from", point, "-o", "r.tif")

    def test_a_terrain_has_statistics_and_provenance(self):
        self.wend("terrain", self.flat, "-o", "t.tif")
        raster = gdal.Open("t.tif")
        self.assertEqual(raster.GetMetadata()["WEND_FORMAT"], "1")
        self.assertEqual(raster.GetGeoTransform(), gdal.Open(self.flat).GetGeoTransform())
        self.assertEqual(float(raster.GetRasterBand(1).GetMetadata()["STATISTICS_MEAN"]), 100)
