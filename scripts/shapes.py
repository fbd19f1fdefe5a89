"""Measures the grades, loops and bends of roads, apart from Wend's own code."""

from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr

STRETCH_M = 300


def lines_in(path: Path, name: str, where: str = "") -> list[Any]:
    source = ogr.Open(str(path))
    layer = source.GetLayer(name)
    layer.SetAttributeFilter(where or None)
    parts = [ogr.ForceToMultiLineString(road.geometry().Clone()) for road in layer]
    return [np.array(line.GetPoints())[:, :2] for lines in parts for line in lines]


def points_along(line: Any, step: float) -> Any:
    along = np.r_[0, np.hypot(*np.diff(line, axis=0).T).cumsum()]
    marks = np.arange(0, along[-1] + 1e-6, step)
    return np.stack([np.interp(marks, along, axis) for axis in line.T], axis=1)


def length_of(lines: list[Any]) -> float:
    return float(sum(np.hypot(*np.diff(line, axis=0).T).sum() for line in lines))


def near_shares(lines: list[Any], others: list[Any], tolerance: float) -> Any:
    """Of each line, the share within the tolerance of the others, to about a tenth of that."""
    side = tolerance / 6

    def squares(line: Any) -> Any:
        return (points_along(line, side) // side).astype(np.int64) @ [1, 1 << 32]

    disc = [x + (y << 32) for x in range(-6, 7) for y in range(-6, 7) if x * x + y * y <= 36]
    near = np.unique(np.unique(np.concatenate([squares(line) for line in others]))[:, None] + disc)
    return np.array([np.mean(near[np.searchsorted(near, own).clip(0, len(near) - 1)] == own)
                     for own in map(squares, lines)])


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
    least = cells * min(100, gdal.Open(str(terrain)).GetGeoTransform()[1])
    small = [face.GetGeometryRef(0).Length() < least for face in faces]
    return float(np.mean(small)) if small else 0.0


def hairpins(lines: list[Any]) -> tuple[float, float]:
    """In 100 km: the turns of 120 degrees within 60 m, and those within 100 m of the last."""
    step, span, found, crowded = 10, 6, 0, 0
    for line in lines:
        ways = np.diff(points_along(line, step), axis=0)
        heading = np.degrees(np.unwrap(np.arctan2(ways[:, 1], ways[:, 0])))
        last = -np.inf
        for i in np.flatnonzero(np.abs(heading[span:] - heading[:-span]) >= 120):
            if i > last + span:
                found += 1
                crowded += (i - last) * step <= 100
                last = i
    return 1e5 * found / length_of(lines), 1e5 * crowded / length_of(lines)


def share_of_hubs(lines: list[Any], places: Any, radius_m: float = 400, most: int = 5) -> float:
    """Of some places, those that more than `most` roads run into."""
    starts, ends = (np.concatenate([line[part] for line in lines])
                    for part in (slice(None, -1), slice(1, None)))
    crossings = [np.count_nonzero((np.hypot(*(starts - place).T) < radius_m)
                                  != (np.hypot(*(ends - place).T) < radius_m)) for place in places]
    return float(np.mean(np.array(crossings) > most))


def arms_at_junctions(lines: list[Any]) -> dict[tuple[float, float], list[Any]]:
    """The roads that leave each junction or dead end, each as far as the next one."""
    def key(point: Any) -> tuple[float, float]:
        return round(point[0], 1), round(point[1], 1)

    visits = Counter(key(point) for line in lines for point in line)
    leaving: dict[tuple[float, float], list[Any]] = {}
    for line in lines:
        cuts = [0, *(i for i in range(1, len(line) - 1) if visits[key(line[i])] > 1), len(line) - 1]
        for first, last in zip(cuts, cuts[1:]):
            for piece in (line[first:last + 1], line[first:last + 1][::-1]):
                leaving.setdefault(key(piece[0]), []).append(piece)

    def whole(arm: Any) -> Any:
        while len(onward := leaving[key(arm[-1])]) == 2:
            away = [np.abs(road[1] - arm[-2]).sum() for road in onward]
            arm = np.r_[arm, onward[np.argmax(away)][1:]]
        return arm

    return {at: list(map(whole, arms)) for at, arms in leaving.items() if len(arms) != 2}


def through_share(lines: list[Any], sight_m: float = 100) -> float:
    """Of the junctions of three long arms, those with two within 20 degrees of a straight line."""
    found = []
    for arms in arms_at_junctions(lines).values():
        if len(arms) == 3 and min(length_of([arm]) for arm in arms) >= sight_m:
            ways = np.array([points_along(arm, sight_m)[1] - arm[0] for arm in arms])
            ways /= np.maximum(1e-9, np.hypot(*ways.T))[:, None]
            found.append((ways @ ways.T).min() <= -np.cos(np.radians(20)))
    return float(np.mean(found)) if found else 1.0


def loose_ends(lines: list[Any], towns: Any, area: Any, reach_m: float = 1500) -> int:
    """How often some roads stop far from both the towns and the edge of the area."""
    edge = area.Boundary()
    ends = [at for at, arms in arms_at_junctions(lines).items() if len(arms) == 1]
    return sum(bool(np.hypot(*(towns - end).T).min() > reach_m)
               and edge.Distance(ogr.CreateGeometryFromWkt("POINT({} {})".format(*end))) > reach_m
               for end in ends)
