"""How often sites for villages lie near real places."""

from pathlib import Path
from typing import Any, Iterable

import numpy as np
from osgeo import gdal, ogr

from regions import Region, print_table, wend

NEAR_M = 500
SITES = 30


class Country:
    """A region's ground, with its gentle, dry cells and those near a place."""

    def __init__(self, region: Region) -> None:
        raster = gdal.Open(str(region.terrain))
        bands = {band.GetDescription(): band.ReadAsArray().astype(float)
                 for band in map(raster.GetRasterBand, range(1, raster.RasterCount + 1))}
        self.name, self.region = region.folder.name, region
        self.left, self.cell, _, self.top = raster.GetGeoTransform()[:4]
        self.heights = np.where(bands["elevation"] == -9999, np.nan, bands["elevation"])
        self.slope = np.hypot(*np.gradient(self.heights, self.cell))
        self.dry = np.isfinite(self.heights) & (bands.get("water_depth", 0) <= 0)
        self.gentle = self.dry & (self.slope <= 0.2)
        self.places = points_of(region.towns)
        self.near = np.zeros(self.heights.shape, bool)
        rows, columns = np.nonzero(self.gentle)
        self.centres = np.c_[self.left + (columns + 0.5) * self.cell,
                             self.top - (rows + 0.5) * self.cell]
        self.near[self.gentle] = self.are_near(self.centres)
        self.chance = float(self.near[self.gentle].mean())

    @staticmethod
    def of(regions: Iterable[Region]) -> list["Country"]:
        """Those whose cells are small enough to hold a village."""
        return [Country(region) for region in regions
                if gdal.Open(str(region.terrain)).GetGeoTransform()[1] <= 90]

    def are_near(self, points: Any) -> Any:
        near = np.zeros(len(points), bool)
        order = np.argsort(points[:, 1])
        north = points[order, 1]
        for place in self.places:
            some = order[slice(*np.searchsorted(north, [place[1] - NEAR_M, place[1] + NEAR_M]))]
            near[some] |= np.hypot(*(points[some] - place).T) <= NEAR_M
        return near

    def share_of_best(self, scores: Any) -> float:
        """Of the gentle cells with the highest scores, as far apart as wend villages keeps them."""
        spacing = np.sqrt(self.heights.size / SITES) * self.cell / 3
        best: list[Any] = []
        while len(best) < SITES and np.nanmax(scores) > -np.inf:
            best.append(self.centres[np.nanargmax(scores)])
            scores = np.where(np.hypot(*(self.centres - best[-1]).T) < spacing, -np.inf, scores)
        return float(self.are_near(np.array(best)).mean())


def points_of(path: Path) -> Any:
    """Of a file's towns."""
    source = ogr.Open(str(path))
    return np.array([town.geometry().GetPoint_2D() for town in source.GetLayer("towns")])


def check_sites(regions: list[Region]) -> bool:
    """Whether the sites of wend villages lie near real places twice as often as by chance."""
    rows: list[list[Any]] = []
    for country in Country.of(regions):
        output = country.region.work / "villages.gpkg"
        rows.append([country.name])
        for rank in ("likelihood", "compactness"):
            wend("villages", country.region.terrain, "--count", SITES, "--buildings", 0,
                 "--rank", rank, "-o", output)
            rows[-1].append(float(country.are_near(points_of(output)).mean()))
        rows[-1].append(country.chance)
    if not rows:
        return True
    means = np.mean([row[1:] for row in rows], axis=0)
    print_table(["region", "sites within 500 m of a place", "by compactness", "chance"],
                [*rows, ["mean", *means]])
    return bool(means[0] >= 2 * means[2])
