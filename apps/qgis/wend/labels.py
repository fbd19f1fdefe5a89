"""Names the fields of a form. An option whose own name says enough needs no entry here."""

import re
from typing import Any

Option = dict[str, Any]

UNITS = {"M": "m", "KM": "km", "KM2": "km²", "PERCENT": "%", "MINUTES": "minutes",
         "SECONDS": "s", "DEGREES": "degrees", "RADIANS": "radians", "DOLLARS": "US$",
         "PIXELS": "pixels", "CELLS": "cells", "SHARE": "0 to 1", "PEOPLE": "people"}

# By "tool option", or else by option.
NAMES = {
    "bbox": "Box of degrees", "beta": "Weight of slope in the Mizdal cost",
    "blend": "Fade beside the road", "block": "Side of the blocks", "break": "Upper ends of bands",
    "bundling": "Discount on busy links", "classes": "Road classes to keep",
    "clearing": "Clearing beside the road", "closed": "Closures",
    "coarsening": "Scaling with the cell size", "compare": "Others to compare",
    "compress": "Compression of rasters", "confidence": "Rate each road's confidence",
    "cost": "Cost of a step", "count": "How many", "cover": "Land cover", "crs": "CRS",
    "csv": "Table", "cut-fill": "Cut and fill", "decay": "Fall of trips with cost", "dem": "DEM",
    "dem-error": "Error of the DEM", "direction": "Add the direction to the source",
    "divided-once": "Count a divided road once", "divided-width": "Width of a divided road",
    "existing": "Existing roads to keep", "exhaustive": "Try every bridge and tunnel",
    "fetch-people": "Also download the population", "file": "Layers to draw",
    "from": "Start", "gateways": "Pull of the world beyond the edge",
    "grade": "Grade that doubles the cost", "grid": "Score by squares of",
    "hamlets": "Serve each cluster of houses", "hillside": "Weight of steep ground",
    "input": "Places or population", "interval": "Interval between stations",
    "join": "Table of populations to join", "k": "Weight of height",
    "key": "Field to join by", "join-key": "That field in the joined table",
    "kinds": "Kinds of facility", "limit": "Time limit", "mask": "Mask of the roads",
    "mass": "Growth of trips with people", "matrix": "Table of all pairs", "mesh": "3D model",
    "min-k": "Least K of a vertical curve", "minor": "How minor towns are joined",
    "minute-value": "Value of a minute", "minutes": "Count people within",
    "nearest": "Add the nearest source", "neighbours": "Steps from a cell",
    "no-likelihood": "Leave out the likelihood", "no-routing": "Leave out APLS and detours",
    "open-corners": "Pass between closed cells, as AccessMod does", "osm": "OSM file",
    "origins": "Origins of trips to all cells", "pair-by": "Field that pairs the lines",
    "pairs": "Lines to route along", "preset": "Kind of road", "reference": "Real roads",
    "refresh": "Download again", "rounds": "Rounds of wear", "runs": "Number of runs",
    "sample": "Towns to sample", "samples": "Spans to try from each cell",
    "section": "Long section", "seed": "Random seed", "seeds": "Fixed sites",
    "smooth": "Give the roads curves and heights", "snap": "Farthest move to dry ground",
    "source-crs": "CRS of the DEM", "spending": "Spending on roads for each person",
    "suburbs": "Radius of a town of 25,000", "sweep": "Values to sweep", "to": "End",
    "towards": "Travel to the sources", "trails": "Which links are trails",
    "trips": "Trips a person makes in a year", "trust-people": "Also build for thin population",
    "unpruned": "Keep roads that lead to no town", "urban": "Urban areas",
    "via": "Points on the way",
    "wait": "Wait for another vehicle", "wear": "Cost lost by worn ground", "what": "What to get",
    "window": "Window", "xy": "Typed points are in the terrain's CRS", "z-unit": "Unit of heights",
    "bridges": "Allow bridges", "tunnels": "Allow tunnels", "years": "Years of benefit",
    "access from": "Starts of the pairs", "access plan": "Proposed roads to rank",
    "calibrate population": "Settings in each round", "grow density": "Starts in each km²",
    "grow length": "Longest road", "grow starts": "Fixed starts", "grow turn": "Sharpest turn",
    "locate matrix": "Travel times from elsewhere", "network budget": "Length to build at most",
    "network density": "Readiness to build shortcuts", "reach corridor": "Add the corridor",
    "reach from": "Sources", "reach limit": "Cost at which to stop", "reach to": "Destinations",
    "route corridor": "Width in which curves are sought", "route cost": "How slope is priced",
    "score network": "Generated roads or likelihood", "synth preset": "Terrain of a paper",
    "synth size": "Cells along each side", "villages buildings": "Buildings in each village",
    "villages cells": "Cells in a village", "villages rank": "Rank the sites by",
    "walk paths": "Paths between random cells", "walk settlement": "Walk between the settlements",
    "access output": "Travel times", "calibrate output": "Best setting",
    "detours output": "Roads and their detours", "earthworks output": "Graded terrain",
    "fetch output": "Downloaded file", "grow output": "Roads", "locate output": "Sites",
    "map output": "Map", "network output": "Network", "plan output": "Plan",
    "reach output": "Cost surface", "route output": "Route", "score output": "Scored roads",
    "study output": "Folder of the study", "synth output": "Terrain", "terrain output": "Terrain",
    "towns output": "Towns", "villages output": "Villages", "walk output": "Walkability",
}
WORDS = {"max": "greatest", "min": "least", "url": "address", "dem": "DEM", "dem90": "90 m DEM"}


def in_words(key: str) -> str:
    """A name such as max-grade or length_km, for people."""
    *words, last = [WORDS.get(word, word) for word in re.split("[-_]", key)]
    units = {"m": "(m)", "km": "(km)", "m3": "(m³)"}
    text = " ".join([*words, units.get(last, last)])
    return text[0].upper() + text[1:]


def name_of(tool: str, option: str) -> str:
    return NAMES.get(f"{tool} {option}") or NAMES.get(option) or in_words(option)


def label_of(tool: str, option: Option) -> str:
    unit = UNITS.get(option["value"])
    return name_of(tool, option["name"]) + (f" ({unit})" if unit else "")


def with_labels(tool: str, text: str) -> str:
    """Text in which flags are the names of their fields. A word within a path is the user's."""
    return re.sub(r"(?<![\w/.'-])--([a-z][a-z0-9-]*)",
                  lambda flag: f"‘{name_of(tool, flag[1])}’", text)


def help_of(tool: str, option: Option) -> str:
    text = re.sub(r"^(demand|tree): (.*)", r"with the method \1 only: \2", option["help"])
    text = re.sub(r"^\w+: ", "", text)  # The label says that already.
    default = f" The default is {option['default']}." if option["default"] else ""
    return with_labels(tool, f"{label_of(tool, option)}: {text}.{default}")
