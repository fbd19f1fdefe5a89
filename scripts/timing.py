"""What the benchmark's parts share: timing a process, and the rows of its table."""

import os
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any, Callable

from regions import BIN

Row = tuple[str, str, float, float, str]
Timed = Callable[[], float]


def run(*command: object, environment: dict[str, str] | None = None) -> tuple[float, float]:
    """The seconds and peak megabytes of a process."""
    with tempfile.NamedTemporaryFile("r") as peak:
        start = time.perf_counter()
        # A child of this script would count the script's own memory as its peak.
        if subprocess.run(["/usr/bin/time", "-f", "%M", "-o", peak.name, *map(str, command)],
                          env=environment, stdout=subprocess.DEVNULL, check=False).returncode != 0:
            raise SystemExit(f"failed: {command}")
        return time.perf_counter() - start, int(peak.read()) * 1024 / 1e6


def tool(*arguments: object, simd: str = "") -> tuple[float, float]:
    return run(BIN / "wend", *arguments, "--quiet", "--overwrite",
               environment=os.environ | {"WEND_SIMD": simd} if simd else None)


def timed(*arguments: object, simd: str = "") -> Timed:
    return lambda: tool(*arguments, simd=simd)[0]


def in_turns(rounds: int, *rivals: Timed) -> list[float]:
    """The median time of each. They take turns, so that a slow spell falls on all."""
    return [median(times) for times in zip(*([one() for one in rivals] for _ in range(rounds)))]


def first_line(*command: object, which: int = 0) -> str:
    return subprocess.check_output([str(part) for part in command], text=True,
                                   stderr=subprocess.STDOUT).strip().splitlines()[which]


def read(path: Path) -> Any:
    from osgeo import gdal
    raster = gdal.Open(str(path))
    return raster.GetRasterBand(1).ReadAsArray()


def place(path: Path, across: float, down: float) -> str:
    """The centre of the cell at these shares of a raster's width and height."""
    from osgeo import gdal
    raster = gdal.Open(str(path))
    x, y = gdal.ApplyGeoTransform(raster.GetGeoTransform(), int(across * raster.RasterXSize) + 0.5,
                                  int(down * raster.RasterYSize) + 0.5)
    return f"{x},{y}"


def faster(work: str, peer: str, ours: float, theirs: float) -> Row:
    return work, peer, ours, theirs, f"{theirs / ours:.1f}x faster"


def within(work: str, peer: str, ours: float, theirs: float) -> Row:
    return work, peer, ours, theirs, f"{ours / theirs:.2f}x the time"
