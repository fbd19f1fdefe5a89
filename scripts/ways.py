"""The checks of scripts/validate on wend walk, against a region's real roads, lanes and paths."""

from typing import Any

import numpy as np
from osgeo import gdal

from looks import report
from regions import Region, wend
from shapes import lines_in, points_along
from sites import Country

STEEP = np.tan(np.radians(30))


def way_cells(region: Region) -> Any:
    """Whether a real road, lane, track or path passes through each cell of the terrain."""
    terrain = gdal.Open(str(region.terrain))
    ways = gdal.GetDriverByName("MEM").Create("", terrain.RasterXSize, terrain.RasterYSize)
    ways.SetGeoTransform(terrain.GetGeoTransform())
    ways.SetProjection(terrain.GetProjection())
    for path in (region.roads, region.folder / "lesser.gpkg"):
        gdal.Rasterize(ways, str(path), burnValues=[1], allTouched=True)
    return ways.ReadAsArray() > 0


def auc(values: Any, found: Any) -> float:
    """The chance that a value where something is found exceeds one where nothing is."""
    others = np.sort(values[~found])
    below = sum(np.searchsorted(others, values[found], side).mean() for side in ("left", "right"))
    return float(below / 2 / len(others))


def along_the_grid(lines: list[Any], step_m: float) -> float:
    """The share of the length within 5 degrees of east or north, where chance gives a ninth."""
    steps = np.concatenate([np.diff(points_along(line, step_m), axis=0) for line in lines])
    return float(np.mean((np.degrees(np.arctan2(*steps.T)) + 5) % 90 < 10))


def check_ways(regions: list[Region]) -> bool:
    """The likelihood has a mean AUC of 0.60, or 0.67 with people, and is never far behind slope."""
    rows: list[list[Any]] = []
    for region in regions:
        if not (region.folder / "lesser.gpkg").exists():
            continue
        bare = Region(region.folder, region.work / "bare", settlement=False)
        country, ways = Country(region), way_cells(region)
        walk, corridors = region.work / "walk.tif", region.work / "corridors.gpkg"
        rows.append([region.name,
                     auc(-np.nan_to_num(country.slope[country.dry]), ways[country.dry])])
        for inputs in ([bare.terrain, "--corridors", corridors],
                       [region.terrain, "--towns", region.towns]):
            wend("walk", *inputs, "-o", walk)
            rows[-1].append(wend("score", walk, region.roads, "--more-roads",
                                 region.folder / "lesser.gpkg")["auc"])
        lines = lines_in(corridors, "roads")
        x, y = np.concatenate([points_along(line, country.cell) for line in lines]).T
        slopes = country.slope[((country.top - y) // country.cell).astype(int),
                               ((x - country.left) // country.cell).astype(int)]
        rows[-1] += [float(np.mean(slopes > STEEP)), float(np.mean(country.slope[ways] > STEEP)),
                     along_the_grid(lines, 10 * country.cell)]
    if not rows:
        return True
    means = np.mean([row[1:] for row in rows], axis=0)
    report(["AUC", "slope map", "terrain", "with people", "corridors over 30°", "real ways",
            "along the grid"], [*rows, ["mean", *means]])
    return bool(means[1] >= 0.6 and means[2] >= 0.67
                and all(min(row[2:4]) >= row[1] - 0.02 for row in rows))
