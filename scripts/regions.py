"""What the measuring scripts share: running Wend, and preparing a validation region."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any, Iterable, Sequence

from shapes import lines_in

ROOT = Path(__file__).resolve().parent.parent
BIN = Path(os.environ.get("WEND_BIN", ROOT / "build" / "bin"))


def wend(*arguments: object) -> Any:
    """Runs a tool and returns its summary."""
    command = [str(BIN / "wend"), *map(str, arguments), "--json", "--quiet", "--overwrite"]
    if not (BIN / "wend").exists():
        sys.exit(f"{BIN} has no wend; run scripts/build first")
    done = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    if done.returncode != 0:
        sys.exit(f"failed: {' '.join(command)}")
    return json.loads(done.stdout)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints a Markdown table with aligned columns."""
    cells = [list(header)]
    cells += [[f"{v:.3f}" if isinstance(v, float) else str(v) for v in row] for row in rows]
    widths = [max(len(row[i]) for row in cells) for i in range(len(header))]
    cells.insert(1, ["-" * width for width in widths])
    for row in cells:
        print("| " + " | ".join(c.ljust(w) for c, w in zip(row, widths)) + " |")


class Region:
    """A folder with dem.tif, towns.csv or population.tif, roads.gpkg and region.json.

    boundary.gpkg, water.gpkg and built.tif are optional. Making one builds its terrain and towns.
    """

    def __init__(self, folder: Path, work: Path, cell_size: float = 0,
                 settlement: bool = True) -> None:
        settings = json.loads((folder / "region.json").read_text())
        self.name = folder.name
        self.folder = folder
        self.work = work / self.name
        self.work.mkdir(parents=True, exist_ok=True)
        self.terrain = self.work / "terrain.tif"
        self.towns = self.work / "towns.gpkg"
        self.roads = folder / "roads.gpkg"
        self.cell_size: float = cell_size or settings["cell_size"]
        self.tolerance: float = settings["tolerance"]
        self.classes = ",".join(settings["classes"])
        self.scoring = ["--tolerance", self.tolerance, "--classes", self.classes]
        layers = [part for name in ("boundary", "water") if (folder / f"{name}.gpkg").exists()
                  for part in (f"--{name}", folder / f"{name}.gpkg")]
        self.settled = settlement and (folder / "built.tif").exists()
        layers += ["--settlement", folder / "built.tif"] if self.settled else []
        wend("terrain", folder / "dem.tif", "--cell-size", self.cell_size, *layers,
             "-o", self.terrain)
        people = folder / "towns.csv"
        wend("towns", people if people.exists() else folder / "population.tif",
             "--terrain", self.terrain, "-o", self.towns)

    def largest_towns(self, count: int) -> Path:
        path = self.work / f"largest-{count}.gpkg"
        path.unlink(missing_ok=True)
        subprocess.run(["ogr2ogr", path, self.towns, "-nln", "towns", "-sql", "SELECT * FROM towns "
                        f"ORDER BY population DESC, fid LIMIT {count}"], check=True)
        return path

    def network(self, name: str, *options: object) -> Path:
        path = self.work / f"{name}.gpkg"
        wend("network", self.terrain, self.towns, *options, "-o", path)
        return path

    def with_lesser(self, classes: str) -> list[object]:
        """The options that also score some classes of lesser.gpkg, which holds the other ways."""
        return ["--more-roads", self.folder / "lesser.gpkg", "--classes",
                f"{self.classes},{classes}"]

    def real_lines(self, network: Path, lesser: str = "") -> list[Any]:
        """The real roads, in a network's CRS. With next to no tolerance they come out whole."""
        path = self.work / "real.gpkg"
        classes = self.with_lesser(lesser) if lesser else ["--classes", self.classes]
        wend("score", network, self.roads, *classes, "--tolerance", 1e-3, "--no-routing",
             "-o", path)
        return lines_in(path, "reference")

    def score(self, network: Path, *options: object) -> Any:
        """The summary, with its rows also under their class."""
        summary = wend("score", network, self.roads, *self.scoring, *options)
        return summary | {row["class"]: row for row in summary["scores"]}


def regions_in(folder: Path, work: Path, names: Sequence[str] = ()) -> list[Region]:
    found = [path.parent for path in sorted(folder.glob("*/region.json"))
             if not names or path.parent.name in names]
    if not found:
        sys.exit(f"{folder} holds no such region: a folder with a region.json")
    return [Region(path, work) for path in found]
