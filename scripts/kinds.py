"""The checks of scripts/validate on the kinds of way: roads, lanes, trails and ferries."""

from pathlib import Path
from statistics import mean
from typing import Any

import numpy as np
from osgeo import gdal, ogr

from looks import report
from regions import Region, wend
from shapes import lines_in, points_along

MUCH_TRAIL = 0.1  # With this share of trail, a region is one where roads are few.
MOUNTAIN_RELIEF_M = 3000
NOISE = 0.002  # Any small change of a parameter moves a mean F1 by this much.


def trail_share(network: Path) -> float:
    roads, trails = (sum(way.geometry().Length() for way in source.GetLayer(name))
                     for source in [ogr.Open(str(network))] for name in ("roads", "trails"))
    return float(trails / (roads + trails))


def long_bridges(region: Region, network: Path) -> int:
    """How often a motor road runs over more than 300 m of water that fills cells."""
    terrain = gdal.Open(str(region.terrain))
    bands = {band.GetDescription(): band.ReadAsArray()
             for band in map(terrain.GetRasterBand, range(1, terrain.RasterCount + 1))}
    narrow_depth = 2 * np.maximum(0, bands.get("river", 0))
    wet = bands.get("water_depth", 0 * bands["elevation"]) > narrow_depth
    left, cell, _, top, _, _ = terrain.GetGeoTransform()
    count = 0
    for line in lines_in(network, "roads"):
        x, y = points_along(line, 10).T
        on_water = wet[((top - y) // cell).astype(int), ((x - left) // cell).astype(int)]
        shores = np.flatnonzero(np.diff(np.r_[0, on_water, 0]))
        count += int(np.sum(np.diff(shores)[::2] > 30))
    return count


def f1_with_lanes(region: Region, network: Path, tolerance: float, row: str = "all") -> float:
    """Of one row of the score, where the real motor roads include the unclassified ones."""
    rows = wend("score", network, region.roads, *region.with_lesser("unclassified"),
                "--tolerance", tolerance, "--no-routing")["scores"]
    return float(next((own["f1"] for own in rows if own["class"] == row), np.nan))


def relief_m(region: Region) -> float:
    terrain = gdal.Open(str(region.terrain))
    least, most = terrain.GetRasterBand(1).ComputeRasterMinMax()
    return float(most - least)


def check_trails(regions: list[Region]) -> bool:
    """Where roads are few, one bridge is long. In mountains, roads reach 0.42 and all ways 0.65.

    Elsewhere, trails are at most 5% of the length, and cost the mean F1s no more than noise.
    """
    roadless: list[list[Any]] = []
    others: list[list[Any]] = []
    met = True
    for region in regions:
        network, released = region.network("demand"), region.network("none", "--trails", "none")
        share = trail_share(network)
        if share < MUCH_TRAIL or not region.settled:
            scores = [region.score(own, "--no-routing") for own in (released, network)]
            others.append([region.name, share, *(score[row]["f1"] for row in ("all", "major")
                                                 for score in scores)])
            met &= share <= 0.05
            continue
        hamlets = region.network("hamlets", "--hamlets")
        roads = f1_with_lanes(region, network, 250)
        ways = f1_with_lanes(region, hamlets, 250, "ways")
        bridges = long_bridges(region, network)
        roadless.append([region.name, share, f1_with_lanes(region, released, 250), roads,
                         f1_with_lanes(region, hamlets, 250, "trail"), ways,
                         long_bridges(region, released), bridges])
        met &= bridges <= 1 and (relief_m(region) < MOUNTAIN_RELIEF_M
                                 or (roads >= 0.42 and ways >= 0.65))
    report(["few roads", "trail share", "roads, no trails", "roads", "trails, hamlets",
            "all ways, hamlets", "long bridges, no trails", "long bridges"], roadless)
    report(["other regions", "trail share", "F1, no trails", "F1", "major, no trails", "major"],
           others)
    losses = [mean(row[i] - row[i + 1] for row in others) for i in (2, 4) if others]
    return met and all(loss < NOISE for loss in losses)


def check_hamlets(regions: list[Region]) -> bool:
    """Lanes add 0.03 to the mean F1 of motor roads within 100 m."""
    rows: list[list[Any]] = []
    for region in regions:
        if region.settled and (region.folder / "lesser.gpkg").exists():
            hamlets = region.network("hamlets", "--hamlets")
            rows.append([region.name, f1_with_lanes(region, region.network("demand"), 100),
                         f1_with_lanes(region, hamlets, 100),
                         f1_with_lanes(region, hamlets, 100, "lane")])
    report(["within 100 m", "plain", "with hamlets", "lanes alone"], rows)
    return not rows or mean(row[2] - row[1] for row in rows) >= 0.03


def check_buildings(dem: list[Path], osm: Path, work: Path) -> bool:
    """Going round the footprints crosses a tenth as many, and moves F1 by at most 0.01."""
    wend("study", "--dem", *dem, "--osm", osm, "--settlement", osm, "-o", work)
    wend("network", work / "terrain.tif", work / "towns.gpkg", "-o", work / "plain.gpkg")
    houses = gdal.VectorTranslate("", f"/vsigzip/{osm}" if osm.suffix == ".gz" else str(osm),
                                  format="Memory", layers=["multipolygons"],
                                  where="building IS NOT NULL",
                                  dstSRS=gdal.Open(str(work / "terrain.tif")).GetProjection())
    rows: list[list[Any]] = []
    for name in ("plain", "network"):
        source, footprints = ogr.Open(str(work / f"{name}.gpkg")), houses.GetLayer(0)
        crossed = set()
        for road in source.GetLayer("roads"):
            footprints.SetSpatialFilter(road.geometry())
            crossed |= {house.GetFID() for house in footprints}
        wide, narrow = (wend("score", work / f"{name}.gpkg", osm, "--tolerance", tolerance,
                             "--no-routing")["scores"][0] for tolerance in (250, 30))
        rows.append([name, len(crossed), wide["f1"], narrow["precision"]])
    report(["network", "houses crossed", "F1", "precision within 30 m"], rows)
    return bool(rows[1][1] <= rows[0][1] / 10 and abs(rows[1][2] - rows[0][2]) <= 0.01)
