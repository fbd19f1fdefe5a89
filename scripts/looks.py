"""The checks of scripts/validate on how roads look, each against a limit or the real roads."""

from typing import Any

import numpy as np
from osgeo import ogr

from regions import Region, print_table, wend
from shapes import (Ground, hairpins, length_of, lines_in, loose_ends, steep_share, through_share,
                    share_of_hubs)


def fine(regions: list[Region]) -> list[Region]:
    """Those whose cells can show a hairpin or a village."""
    return [region for region in regions if region.cell_size <= 90]


def is_mountainous(region: Region) -> bool:
    ground = Ground(region.terrain)
    return bool(np.nanmedian(np.hypot(*np.gradient(ground.heights, ground.cell))) > 0.25)


def report(header: list[str], rows: list[list[Any]]) -> None:
    if rows:
        print_table(header, rows)
        print()


def check_mountains(regions: list[Region]) -> bool:
    """At 8%, at most 80 hairpins in 100 km and 8 close ones. A highway network serves 90%."""
    rows: list[list[Any]] = []
    for region in filter(is_mountainous, fine(regions)):
        limited = region.network("limited", "--max-grade", 8)
        highway = wend("network", region.terrain, region.towns, "--smooth", "--preset", "highway",
                       "--bridges", "-o", region.work / "highway.gpkg")
        counts = [*hairpins(lines_in(limited, "roads")), *hairpins(region.real_lines(limited))]
        rows.append([region.name, *(round(count) for count in counts),
                     highway["connected"] / highway["towns"],
                     1 - highway["lower_standard_km"] / highway["length_km"]])
    report(["at 8%, in 100 km", "hairpins", "within 100 m", "real", "within 100 m",
            "served with --preset highway", "share that is highway"], rows)
    return all(row[1] <= 80 and row[2] <= 8 and row[5] >= 0.9 for row in rows)


def check_approaches(regions: list[Region]) -> bool:
    """Six roads run into no more than twice as many villages as they really do."""
    rows: list[list[Any]] = []
    for region in fine(regions):
        network = region.network("demand")
        source = ogr.Open(str(region.towns))
        villages = np.array([town.geometry().GetPoint_2D() for town in source.GetLayer("towns")
                             if town["population"] < 15000])
        rows.append([region.name, share_of_hubs(lines_in(network, "roads"), villages),
                     share_of_hubs(region.real_lines(network), villages)])
    ours, real = np.mean([row[1:] for row in rows] or [[0, 0]], axis=0)
    report(["places with six roads or more", "generated", "real"], [*rows, ["mean", ours, real]])
    return bool(ours <= 2 * real)


def check_junctions(regions: list[Region]) -> bool:
    """A road runs through 60% of the junctions, and major roads have one loose end in 100 km."""
    rows: list[list[Any]] = []
    for region in regions:
        network = region.network("demand")
        source = ogr.Open(str(network))
        towns = np.array([town.geometry().GetPoint_2D() for town in source.GetLayer("towns")
                          if town["class"] == "major"])
        area = next(iter(source.GetLayer("area")))
        major = lines_in(network, "roads", "class = 'major'")
        rows.append([region.name, through_share(lines_in(network, "roads")),
                     through_share(region.real_lines(network)),
                     1e5 * loose_ends(major, towns, area.geometry()) / length_of(major)])
    means = np.mean([row[1:] for row in rows], axis=0)
    report(["through junctions", "generated", "real", "loose ends in 100 km"],
           [*rows, ["mean", *means]])
    return bool(means[0] >= 0.6 and means[2] <= 1)


def check_cells(regions: list[Region]) -> bool:
    """Cells a third as large change the length of road by at most a tenth, on average."""
    rows: list[list[Any]] = []
    for region in regions:
        finer = Region(region.folder, region.work / "finer", region.cell_size / 3)
        finer.towns = region.towns  # Those of a population raster depend on the cells.
        own, other = (length_of(lines_in(r.network("demand"), "roads")) for r in (region, finer))
        rows.append([region.name, round(own / 1000), round(other / 1000), other / own])
    report(["km of road", "on its cells", "on a third of their size", "ratio"], rows)
    return bool(np.mean([abs(row[-1] - 1) for row in rows]) <= 0.1)


def check_streets(regions: list[Region]) -> bool:
    """At most 1% of the roads of wend villages are steeper than 12%."""
    rows: list[list[Any]] = []
    for region in fine(regions):
        rows.append([region.name])
        for limit in (12, 0):
            path = region.work / "streets.gpkg"
            wend("villages", region.terrain, "--max-grade", limit, "-o", path)
            rows[-1].append(steep_share(region.terrain, lines_in(path, "roads"), 0.12))
    report(["villages' roads over 12%", "by default", "with no limit"], rows)
    return all(row[1] <= 0.01 for row in rows)


def check_grown(regions: list[Region]) -> bool:
    """In the median region, wend grow joins nine tenths of its length."""
    rows = [[r.name, float(wend("grow", r.terrain, "-o", r.work / "grown.gpkg")["joined_share"])]
            for r in fine(regions)]
    report(["wend grow", "joined share"], rows)
    return not rows or bool(np.median([row[1] for row in rows]) >= 0.9)
