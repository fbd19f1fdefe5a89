"""Measures the grades and loops of roads, apart from Wend's own code."""

from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr

STRETCH_M = 300


def lines_in(path: Path, name: str) -> list[Any]:
    source = ogr.Open(str(path))
    parts = [ogr.ForceToMultiLineString(road.geometry().Clone()) for road in source.GetLayer(name)]
    return [np.array(line.GetPoints())[:, :2] for lines in parts for line in lines]


class Ground:
    """A terrain's heights, interpolated."""

    def __init__(self, terrain: Path) -> None:
        raster = gdal.Open(str(terrain))
        heights = raster.GetRasterBand(1).ReadAsArray()
        self.heights = np.pad(np.where(heights == -9999, np.nan, heights), 1,
                              constant_values=np.nan)
        self.left, self.cell, _, self.top, _, _ = raster.GetGeoTransform()

    def grades(self, line: Any, step: float) -> Any:
        """Of each whole step along a line."""
        along = np.r_[0, np.hypot(*np.diff(line, axis=0).T).cumsum()]
        ends = np.arange(0, along[-1] + 1e-6, step)
        rows, columns = self.heights.shape
        x = np.clip((np.interp(ends, along, line[:, 0]) - self.left) / self.cell + 0.5,
                    0, columns - 1.001)
        y = np.clip((self.top - np.interp(ends, along, line[:, 1])) / self.cell + 0.5,
                    0, rows - 1.001)
        column, row = x.astype(int), y.astype(int)
        return np.abs(np.diff(sum(
            self.heights[row + j, column + i] * (1 - abs(x - column - i)) * (1 - abs(y - row - j))
            for i in (0, 1) for j in (0, 1)))) / step


def steep_share(terrain: Path, lines: list[Any], grade: float = 0.15) -> float:
    """Of the 300 m stretches, by the terrain's heights at their ends."""
    ground = Ground(terrain)
    known = np.concatenate([ground.grades(line, STRETCH_M) for line in lines])
    return float((known[~np.isnan(known)] > grade).mean())


def small_loop_share(terrain: Path, lines: list[Any], cells: int = 12) -> float:
    roads = ogr.Geometry(ogr.wkbMultiLineString)
    for line in lines:
        roads.AddGeometry(ogr.CreateGeometryFromWkt(
            "LINESTRING({})".format(",".join(f"{x} {y}" for x, y in line))))
    faces = roads.Polygonize()
    least = cells * gdal.Open(str(terrain)).GetGeoTransform()[1]
    small = [face.GetGeometryRef(0).Length() < least for face in faces]
    return float(np.mean(small)) if small else 0.0
