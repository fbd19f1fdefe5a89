"""Makes the inputs of wend access over any DEM, for timing it."""

from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr


def like(dem: Path, path: Path, values: Any) -> Path:
    """A raster with the DEM's corner, cells and CRS."""
    model = gdal.Open(str(dem))
    kind = gdal.GDT_Byte if values.dtype == np.uint8 else gdal.GDT_Float32
    raster = gdal.GetDriverByName("GTiff").Create(
        str(path), values.shape[1], values.shape[0], 1, kind, ["TILED=YES", "COMPRESS=DEFLATE"])
    raster.SetGeoTransform(model.GetGeoTransform())
    raster.SetProjection(model.GetProjection())
    raster.GetRasterBand(1).WriteArray(values)
    return path


def mirror(dem: Path, path: Path) -> Path:
    heights = gdal.Open(str(dem)).ReadAsArray()
    return like(dem, path, np.pad(heights, [(0, 2 * size) for size in heights.shape], "symmetric"))


def made_district(dem: Path, work: Path) -> list[object]:
    """100 facilities, WorldCover's classes by height, a road every 200 cells, people, 16 zones."""
    raster = gdal.Open(str(dem))
    heights = raster.ReadAsArray()
    random = np.random.default_rng(1)
    levels = np.digitize(heights, np.quantile(heights[::7, ::7], [0.01, 0.2, 0.45, 0.7, 0.9]))
    cover = np.array([80, 40, 10, 30, 20, 60], np.uint8)[levels]
    people = np.array([0, 2, 0.5, 0.1, 0, 0], np.float32)[levels]

    def layer(name: str, kind: str, shapes: Any) -> Path:
        path = work / f"{name}.gpkg"
        path.unlink(missing_ok=True)
        source = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
        table = source.CreateLayer(name, raster.GetSpatialRef())
        for shares in shapes:
            points = (gdal.ApplyGeoTransform(raster.GetGeoTransform(), x * raster.RasterXSize,
                                             y * raster.RasterYSize) for x, y in shares)
            feature = ogr.Feature(table.GetLayerDefn())
            feature.SetGeometry(ogr.CreateGeometryFromWkt(
                kind.format(",".join(f"{x} {y}" for x, y in points))))
            table.CreateFeature(feature)
        return path

    count = len(heights) // 200
    along = np.linspace(0, 1, 20 * count)
    roads = [np.c_[along, (i + 0.5 + 0.3 * np.sin(7 * count * along + i)) / count][:, ::way]
             for i in range(count) for way in (1, -1)]
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])
    return [layer("facilities", "POINT({})", random.random((100, 1, 2))),
            "--cover", like(dem, work / "worldcover.tif", cover),
            "--roads", layer("roads", "LINESTRING({})", roads),
            "--people", like(dem, work / "population.tif", people),
            "--zones", layer("zones", "POLYGON(({}))",
                             [(square + (x, y)) / 4 for x in range(4) for y in range(4)])]


def made_streets(dem: Path, path: Path, side: int) -> Path:
    """A crooked lattice of side by side junctions, with a feature for each street between two."""
    raster = gdal.Open(str(dem))
    west, size, _, north, _, _ = raster.GetGeoTransform()
    step = size * raster.RasterXSize / side
    random = np.random.default_rng(1)
    rows, columns = np.mgrid[0:side, 0:side] + 0.3 + 0.4 * random.random((2, side, side))
    corners = np.dstack([west + step * columns, north - step * rows])
    streets = np.concatenate([np.dstack([corners[1:], corners[:-1]]).reshape(-1, 4),
                              np.dstack([corners[:, 1:], corners[:, :-1]]).reshape(-1, 4)])
    path.unlink(missing_ok=True)
    source = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    table = source.CreateLayer("roads", raster.GetSpatialRef(), ogr.wkbLineString,
                               ["SPATIAL_INDEX=NO"])
    table.StartTransaction()
    feature = ogr.Feature(table.GetLayerDefn())
    for ends in streets:
        feature.SetFID(-1)
        feature.SetGeometryDirectly(
            ogr.CreateGeometryFromWkb(b"\1\2\0\0\0\2\0\0\0" + ends.astype("<f8").tobytes()))
        table.CreateFeature(feature)
    table.CommitTransaction()
    return path
