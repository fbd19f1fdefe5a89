"""Runs every tool on a made terrain, and lists all that it offers and writes.

To record a release, run this in an empty folder with the release's wend as the argument.
"""

import json
import re
import subprocess
import sys
from pathlib import Path

from osgeo import gdal

COMMANDS = """
synth --size 40 --cell-size 50 --relief 120 --towns made.gpkg --town-count 6 -o dem.tif
terrain dem.tif --sea-level 20 -o terrain.tif
towns made.gpkg --terrain terrain.tif -o towns.gpkg
network terrain.tif towns.gpkg -o network.gpkg
network terrain.tif towns.gpkg --method tree --minor none --smooth -o smooth.gpkg
network terrain.tif towns.gpkg --existing smooth.gpkg -o plan.gpkg
score network.gpkg smooth.gpkg --tolerance 100 -o score.gpkg
calibrate terrain.tif towns.gpkg network.gpkg --block 500 --generations 1 --population 2 -o fit.ini
walk terrain.tif --paths 20 --corridors corridors.gpkg -o walk.tif
reach terrain.tif --from towns.gpkg --to made.gpkg --nearest --direction --corridor --break 300 \
    --towns towns.gpkg --isochrones bands.gpkg --paths paths.gpkg -o reach.tif
route terrain.tif --xy --from 500,1000 --to 1500,1000 --bridges --tunnels -o route.gpkg
earthworks terrain.tif route.gpkg -o graded.tif
villages terrain.tif --count 2 --buildings 3 -o villages.gpkg
grow terrain.tif --density 1 --length 200 -o grown.gpkg
map terrain.tif network.gpkg --size 200 -o map.png
""".strip().splitlines()


def keys_of(value, path=""):
    if isinstance(value, list):
        return {key for item in value for key in keys_of(item, path)}
    if isinstance(value, dict):
        return {key for name, item in value.items() for key in keys_of(item, f"{path}.{name}")}
    return {path}


def contents_of(path):
    data = gdal.OpenEx(str(path))
    names = [data.GetRasterBand(i + 1).GetDescription() for i in range(data.RasterCount)]
    for layer in map(data.GetLayer, range(data.GetLayerCount())):
        names += [f"{layer.GetName()}.{field.name}" for field in layer.schema]
    return names


def record(wend):
    def ask(*arguments):
        return subprocess.check_output([wend, *arguments], text=True)

    offered = {}
    for tool in re.findall(r"^  (\w+)  ", ask("--help"), re.MULTILINE):
        options = json.loads(ask(tool, "--describe", "json"))["options"]
        offered[tool] = [*re.findall(r"--[a-z][\w-]+", ask(tool, "--help"))] + [
            f"--{option['name']}={choice}" for option in options
            for choice in option.get("choices") or []]
    for command in map(str.split, COMMANDS):
        offered[f"summary of {command[-1]}"] = keys_of(
            json.loads(ask(*command, "--json", "--quiet")))
    for path in [*Path().glob("*.gpkg"), *Path().glob("*.tif")]:
        offered[path.name] = contents_of(path)
    return {name: " ".join(sorted(set(parts))) for name, parts in sorted(offered.items())}


if __name__ == "__main__":
    Path("offered.json").write_text(json.dumps(record(sys.argv[1]), indent=1) + "\n")
