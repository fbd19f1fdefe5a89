"""Makes the inputs of wend access over any DEM, for timing it."""

from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr

STRIP = 256  # Rows, so that a raster need not fit in memory.


def created(dem: Path, path: Path, size: tuple[int, int], kind: int) -> Any:
    """A new raster with the DEM's corner, cells and CRS."""
    model = gdal.Open(str(dem))
    raster = gdal.GetDriverByName("GTiff").Create(str(path), *size, 1, kind, [
        "TILED=YES", "COMPRESS=DEFLATE", "ZLEVEL=1", "BIGTIFF=IF_SAFER", "NUM_THREADS=ALL_CPUS"])
    raster.SetGeoTransform(model.GetGeoTransform())
    raster.SetProjection(model.GetProjection())
    return raster


def like(dem: Path, path: Path, values: Any) -> Path:
    raster = created(dem, path, values.shape[::-1], gdal.GDT_Float32)
    raster.GetRasterBand(1).WriteArray(values)
    return path


def mirror(dem: Path, path: Path, side: int = 0, cell_size: float = 0) -> Path:
    """The DEM mirrored to three times its sides, or else to so many cells of a size in UTM."""
    heights = gdal.Open(str(dem)).ReadAsArray()
    rows, columns = (np.pad(np.arange(size), (0, (side or 3 * size) - size), "symmetric")
                     for size in heights.shape)
    raster = created(dem, path, (len(columns), len(rows)), gdal.GDT_Float32)
    if cell_size:
        raster.SetProjection("EPSG:32632")
        raster.SetGeoTransform((5e5 - side * cell_size / 2, cell_size, 0, 1.5e6, 0, -cell_size))
    for top in range(0, len(rows), STRIP):
        raster.GetRasterBand(1).WriteArray(heights[rows[top:top + STRIP]][:, columns], 0, top)
        raster.FlushCache()
    return path


def made_district(dem: Path, work: Path, facilities: int = 100) -> list[object]:
    """Facilities, WorldCover's classes by height, a road every 200 cells, people and 16 zones."""
    raster = gdal.Open(str(dem))
    size = raster.RasterXSize, raster.RasterYSize
    random = np.random.default_rng(1)
    sample = raster.ReadAsArray(0, 0, min(size[0], 2000), min(size[1], 2000))[::7, ::7]
    limits = np.quantile(sample, [0.01, 0.2, 0.45, 0.7, 0.9])
    cover = created(dem, work / "worldcover.tif", size, gdal.GDT_Byte)
    people = created(dem, work / "population.tif", size, gdal.GDT_Float32)
    for top in range(0, size[1], STRIP):
        levels = np.digitize(raster.ReadAsArray(0, top, size[0], min(STRIP, size[1] - top)), limits)
        for made, values in ((cover, np.array([80, 40, 10, 30, 20, 60], np.uint8)),
                             (people, np.array([0, 2, 0.5, 0.1, 0, 0], np.float32))):
            made.GetRasterBand(1).WriteArray(values[levels], 0, top)
            made.FlushCache()
        raster.FlushCache()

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

    count = size[1] // 200
    along = np.linspace(0, 1, 20 * count)
    roads = [np.c_[along, (i + 0.5 + 0.3 * np.sin(7 * count * along + i)) / count][:, ::way]
             for i in range(count) for way in (1, -1)]
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])
    return [layer("facilities", "POINT({})", random.random((facilities, 1, 2))),
            "--cover", work / "worldcover.tif",
            "--roads", layer("roads", "LINESTRING({})", roads),
            "--people", work / "population.tif",
            "--zones", layer("zones", "POLYGON(({}))",
                             [(square + (x, y)) / 4 for x in range(4) for y in range(4)])]


def made_facilities(dem: Path, path: Path, count: int) -> Path:
    """Points at random, each with a `capacity` of 10,000 people on average."""
    raster = gdal.Open(str(dem))
    random = np.random.default_rng(2)
    path.unlink(missing_ok=True)
    source = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    table = source.CreateLayer("facilities", raster.GetSpatialRef(), ogr.wkbPoint)
    table.CreateField(ogr.FieldDefn("capacity", ogr.OFTReal))
    table.StartTransaction()
    for across, down in random.random((count, 2)):
        x, y = gdal.ApplyGeoTransform(raster.GetGeoTransform(), across * raster.RasterXSize,
                                      down * raster.RasterYSize)
        feature = ogr.Feature(table.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkt(f"POINT({x} {y})"))
        feature.SetField("capacity", round(500 + random.exponential(9500)))
        table.CreateFeature(feature)
    table.CommitTransaction()
    return path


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
