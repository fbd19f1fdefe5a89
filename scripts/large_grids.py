"""The benchmark's jobs that do not fit in the memory they are given."""

import filecmp
import os
import re
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

import numpy as np
from osgeo import gdal, ogr

from district import STRIP, like, made_district, made_facilities, mirror
from regions import BIN, wend
from timing import place

HEADER = ["Job", "Million cells", "Cap", "Peak, MB", "Time, s", "In memory, s", "Ratio",
          "Written, B a cell", "Read, B a cell", "Result"]
Row = list[object]


@dataclass
class Run:
    seconds: float
    peak_mb: float  # Of the largest process.
    written_mb: float  # To the scratch folder.
    read_mb: float


def measured(work: Path, *arguments: object, ranks: int = 1) -> Run:
    peaks = work / "peaks"
    peaks.unlink(missing_ok=True)
    command = ["/usr/bin/time", "-f", "%M", "-a", "-o", peaks, BIN / "wend", *arguments,
               "--scratch", work, "--overwrite"]
    if ranks > 1:
        command = ["mpirun", "-n", ranks, "--oversubscribe", "--bind-to", "none",
                   *["--allow-run-as-root"] * (os.geteuid() == 0), *command, "--threads", 1]
    os.sync()  # Or this job would wait for the files of the one before.
    start = time.perf_counter()
    done = subprocess.run([str(part) for part in command], capture_output=True, text=True,
                          check=False)
    seconds = time.perf_counter() - start
    if done.returncode != 0:
        raise SystemExit(f"failed: {command}\n{done.stderr}")
    traffic = re.search(r"wrote (\d+) MB of tiles .* read (\d+) MB", done.stderr)
    return Run(seconds, max(map(int, peaks.read_text().split())) * 1024 / 1e6,
               *(map(float, traffic.groups()) if traffic else (0.0, 0.0)))


def are_equal(first: Path, second: Path) -> bool:
    """Every bit of two rasters' cells, of two pictures, or of two networks' roads."""
    if first.suffix == ".png":
        return filecmp.cmp(first, second, shallow=False)
    if first.suffix == ".gpkg":
        sources = [ogr.Open(str(path)) for path in (first, second)]
        roads = [[(road.items(), road.geometry().ExportToIsoWkb())
                  for road in source.GetLayer("roads")] for source in sources]
        return roads[0] == roads[1]
    ours, theirs = (gdal.Open(str(path)) for path in (first, second))
    strips = ((0, top, ours.RasterXSize, min(STRIP, ours.RasterYSize - top))
              for top in range(0, ours.RasterYSize, STRIP))
    return all(ours.ReadRaster(*strip) == theirs.ReadRaster(*strip) for strip in strips)


def cells_of(path: Path) -> int:
    raster = gdal.Open(str(path))
    return int(raster.RasterXSize * raster.RasterYSize)


class LargeGrids:
    """Mirrors a DEM to the size of a country, on cells of 30 m."""

    def __init__(self, dem: Path, work: Path) -> None:
        self.dem, self.work = dem, work

    def mirrored(self, side: int) -> Path:
        return mirror(self.dem, self.work / f"dem-{side}.tif", side, 30)

    def row(self, job: str, grid: Path, cap: str, output: str, *arguments: object,
            ranks: int = 1) -> Row:
        """Runs a job as one process without a cap, and then under one or on several ranks."""
        paths = self.work / output, self.work / f"capped-{output}"
        free = measured(self.work, *arguments, "-o", paths[0])
        if free.written_mb > 0:
            raise SystemExit(f"{job} does not fit in this machine's memory, to compare with")
        capped = measured(self.work, *arguments, *["--max-memory", cap] * bool(cap),
                          "-o", paths[1], ranks=ranks)
        millions = cells_of(grid) / 1e6
        return [job, f"{millions:.0f}", cap or "none",
                f"{capped.peak_mb:.0f} of {free.peak_mb:.0f}",
                f"{capped.seconds:.1f}", f"{free.seconds:.1f}",
                f"{capped.seconds / free.seconds:.2f}", f"{capped.written_mb / millions:.0f}",
                f"{capped.read_mb / millions:.0f}", "same" if are_equal(*paths) else "DIFFERS"]

    def country(self) -> list[Row]:
        dem, terrain = self.mirrored(33200), self.work / "terrain.tif"
        sources = made_facilities(dem, self.work / "sources.gpkg", 1000)
        rows = [self.row("terrain", dem, "2G", terrain.name, "terrain", dem),
                self.row("reach --nearest, 1,000 sources", dem, "2G", "reach.tif", "reach", terrain,
                         "--from", sources, "--nearest"),
                self.row("map of both", dem, "2G", "map.png", "map", terrain,
                         self.work / "reach.tif")]
        x, y = map(float, place(dem, 0.4, 0.3).split(","))
        boundary = self.work / "boundary.gpkg"
        gdal.VectorTranslate(str(boundary), str(sources), SQLDialect="sqlite", SQLStatement=(
            f"SELECT ST_Buffer(MakePoint({x}, {y}, 32632), 30000)"))
        return rows + [
            self.row("terrain --boundary, 60 km wide", dem, "300M", "district.tif", "terrain", dem,
                     "--boundary", boundary),
            self.row("map --window, 60 km wide", dem, "300M", "map.png", "map", terrain,
                     self.work / "reach.tif", "--window",
                     f"{x - 3e4},{y - 3e4},{x + 3e4},{y + 3e4}")]

    def province(self) -> list[Row]:
        dem, towns = self.mirrored(20000), self.work / "towns.gpkg"
        study = made_district(dem, self.work, 1000)
        wend("towns", made_facilities(dem, self.work / "places.gpkg", 2000), "--terrain", dem,
             "--population-field", "capacity", "-o", towns)
        return [self.row("access, with roads, people and zones", dem, "3G", "access.tif", "access",
                         dem, *study),
                self.row("network, 2,000 towns", dem, "3G", "network.gpkg", "network", dem, towns)]

    def ranks(self) -> list[Row]:
        dem = self.mirrored(12000)
        study = made_district(dem, self.work, 300)
        return [self.row("reach --nearest, on two ranks", dem, "", "reach.tif", "reach", dem,
                         "--from", study[0], "--nearest", ranks=2),
                self.row("access, on two ranks", dem, "", "access.tif", "access", dem, *study,
                         ranks=2)]

    def capacities(self, ways: Path) -> list[Row]:
        """The ways must lie on 4,475 x 4,475 cells of 100 m from the origin of EPSG:32632."""
        terrain = self.work / "lattice.tif"
        wend("synth", "--size", 4475, "--cell-size", 100, "--crs", "EPSG:32632", "-o", terrain)
        random = np.random.default_rng(1)
        people = like(terrain, self.work / "people.tif", 10.0 * (random.random((4475, 4475)) < 0.1))
        return [self.row("access, 2,000 capacities, a million ways", terrain, "1500M", "access.tif",
                         "access", terrain, made_facilities(terrain, self.work / "beds.gpkg", 2000),
                         "--roads", ways, "--people", people, "--capacity-field", "capacity")]

    def rows(self, ways: Path | None) -> Sequence[Row]:
        has_mpi = "WEND_MPI:BOOL=ON" in (BIN.parent / "CMakeCache.txt").read_text()
        return (self.country() + self.province() + (self.capacities(ways) if ways else []) +
                (self.ranks() if has_mpi else []))
