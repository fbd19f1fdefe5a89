"""Sets wend plan against two rivals on a district, all judged by wend access --plan."""

import shutil
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr

from regions import Region, wend
from shapes import Ground

BUDGET_KM = 20
MAX_GRADE = 12
CLASSES = "motorway,trunk,primary,secondary"


def save(path: Path, model: Any, lines: list[Any]) -> Path:
    path.unlink(missing_ok=True)
    source = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = source.CreateLayer("plan", model.GetSpatialRef())
    for line in lines:
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(line)
        layer.CreateFeature(feature)
    return path


class Contest:
    def __init__(self, region: Region) -> None:
        self.region = region
        self.dem = gdal.Open(str(region.terrain))
        self.study = [region.terrain, region.largest_towns(5), "--people", region.towns,
                      "--roads", region.roads, "--classes", CLASSES]

    def judged(self, plan: Path) -> Any:
        return wend("access", *self.study, "--plan", plan, "-o", self.region.work / "access.tif")

    def best_of(self, plan: Path) -> float:
        """What the links save that rank best for their length, as many as the budget buys."""
        self.judged(plan)
        ranked = ogr.Open(str(self.region.work / "access_layers.gpkg"))
        chosen, km = [], 0.0
        for link in ranked.GetLayer("links"):
            if link["person_minutes_saved"] > 0 and km + link["km"] <= BUDGET_KM:
                chosen.append(link.geometry().Clone())
                km += link["km"]
        best = save(self.region.work / "best.gpkg", self.dem, chosen)
        return float(self.judged(best)["person_minutes_saved"])

    def with_short_links(self, plan: Path) -> float:
        """The rivals may build short links, so those of to_check replace the last projects."""
        both = shutil.copy(plan, self.region.work / "both.gpkg")
        source = ogr.Open(str(both), update=True)
        projects, km = source.GetLayer("projects"), 0.0
        short = [link.geometry().Clone() for link in source.GetLayer("to_check") or []]
        for project in list(projects):
            km += project["km"]
            if km + sum(line.Length() for line in short) / 1000 > BUDGET_KM:
                projects.DeleteFeature(project.GetFID())
        for line in short:
            feature = ogr.Feature(projects.GetLayerDefn())
            feature.SetGeometry(line)
            projects.CreateFeature(feature)
        del projects, source
        return float(self.judged(both)["person_minutes_saved"])

    def straight_lines(self) -> float:
        work = self.region.work
        subprocess.run(["ogr2ogr", "-overwrite", work / "main.gpkg", self.region.roads, "-t_srs",
                        self.dem.GetProjection(), "-where",
                        "highway IN ('" + CLASSES.replace(",", "','") + "')"], check=True)
        roads = ogr.Open(str(work / "main.gpkg"))
        towns = ogr.Open(str(self.region.towns))
        ways = [f.geometry().GetPoints() for f in roads.GetLayer(0)]
        ground = Ground(self.region.terrain)
        lines = []
        for start, end in nearest_points([f.geometry().GetPoint_2D()
                                          for f in towns.GetLayer("towns")], ways):
            line = ogr.CreateGeometryFromWkt("LINESTRING({} {},{} {})".format(*start, *end))
            step = line.Length() / max(1, np.ceil(line.Length() / ground.cell))
            if step > 10 and 100 * ground.grades(np.array([start, end]), step).max() <= MAX_GRADE:
                lines.append(line)
        return self.best_of(save(work / "straight.gpkg", self.dem, lines))

    def row(self) -> list[object]:
        work = self.region.work
        prices = work / "prices.csv"
        free = "bridge_m tunnel_m culvert cut_m3 fill_m3 clearing_ha".split()
        prices.write_text("item,price\nroad_km,1\nupgrade_km,1\n" +
                          "".join(f"{item},0\n" for item in free))
        plan = wend("plan", *self.study, "--budget", BUDGET_KM, "--prices", prices,
                    "--max-grade", MAX_GRADE, "-o", work / "plan.gpkg")
        ours = float(self.judged(work / "plan.gpkg")["person_minutes_saved"])
        if abs(ours - plan["person_minutes_saved"]) > 1e-4 * ours:
            raise SystemExit(f"{self.region.name}: wend plan and wend access disagree")
        whole = self.with_short_links(work / "plan.gpkg")
        network = self.best_of(self.region.network(
            "missing", "--existing", self.region.roads, "--classes", CLASSES,
            "--max-grade", MAX_GRADE))
        straight = self.straight_lines()
        return [self.region.name, len(plan["projects"]), round(ours), round(whole),
                round(network), round(straight), whole / max(network, straight)]


def nearest_points(places: list[Any], ways: list[Any]) -> Any:
    starts = np.vstack([np.array(way)[:-1, :2] for way in ways])
    steps = np.vstack([np.array(way)[1:, :2] for way in ways]) - starts
    for place in places:
        share = np.clip(((place - starts) * steps).sum(1) / ((steps * steps).sum(1) + 1e-9), 0, 1)
        feet = starts + steps * share[:, None]
        yield place, tuple(feet[np.hypot(*(feet - place).T).argmin()])
