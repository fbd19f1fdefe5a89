"""How the toolbox names, groups and explains each tool, and which of its figures it offers."""

from typing import NamedTuple


class Entry(NamedTuple):
    group: str
    title: str
    help: str
    figures: str = ""  # Keys of the summary, or else of the first row of its scores.


PREPARE = "Prepare the inputs"
ROADS = "Predict and score roads"
TRAVEL = "Travel and paths"
PLAN = "Plan roads and facilities"
DESIGN = "Design a road"
INVENT = "Invent a landscape"
SHOW = "Show the results"

TOOLS = {
    "fetch": Entry(
        PREPARE, "Download data for an area",
        "It downloads one kind of public data for an extent, and keeps it in a cache. The file "
        "carries its credit, which every map that is made from it repeats."),
    "terrain": Entry(
        PREPARE, "Make a terrain from a DEM",
        "Start here. It joins the elevation tiles on one grid in metres, fills their voids, and "
        "adds any water, boundary and settlement. The other tools take the result as their "
        "terrain. Cells of about 90 m suit a district, and 750 m a large state.", "open_cells"),
    "towns": Entry(
        PREPARE, "Make towns from places or population",
        "It reads a census table, a layer of places, an OSM file or a population raster, and "
        "writes towns on dry ground of the terrain. The largest are marked as major. The log says "
        "which were left out, and why.", "towns major"),
    "network": Entry(
        ROADS, "Predict the roads between towns",
        "It builds the roads that the traffic between the towns would pay for, along the ground "
        "that is easiest to build on. A link that does not pay becomes a trail. The roads are "
        "plausible and not surveyed: main roads in valleys are found best, and lanes on a plain "
        "worst.", "length_km major_km trail_km connected"),
    "score": Entry(
        ROADS, "Score roads against real ones",
        "Precision is the share of the generated length that lies within the tolerance of a real "
        "road, and recall is the share of the real length that is found. F1 combines the two, "
        "from 0 to 1; hold it against the F1 by chance. A raster gets an AUC instead.",
        "f1 precision recall chance_f1 apls auc"),
    "calibrate": Entry(
        ROADS, "Fit the network to real roads",
        "It tries many settings of the network on half of the area, and judges the best on the "
        "other half. That takes some hundred runs of the network."),
    "study": Entry(
        ROADS, "Run the whole chain",
        "It makes the terrain, the towns and the network, scores them if there are real roads, "
        "and draws the maps, all in one folder. A second run redoes only what has changed."),
    "access": Entry(
        TRAVEL, "Travel time to facilities",
        "It finds the minutes from each cell to the nearest facility, on foot across the ground "
        "and by vehicle on the roads. Given people, it counts those within each time, for each "
        "facility and zone. Unless you say otherwise, everyone has a vehicle at the nearest road.",
        "people people_unreached"),
    "reach": Entry(
        TRAVEL, "Cost surface and least-cost paths",
        "It accumulates the cost of travel from some sources over the whole terrain, by default "
        "as the seconds of a walk. Give destinations for paths, and breaks for isochrones."),
    "walk": Entry(
        TRAVEL, "Map where people would walk",
        "It counts many least-cost paths through each cell, and maps the likelihood that a road "
        "or path passes there. Towns and a settlement band make that much better."),
    "plan": Entry(
        PLAN, "Choose roads to build for a budget",
        "It weighs new roads, bridges and upgrades by the travel time that they save on the way "
        "to a facility, and lists those that the budget buys in order. Give local prices, since "
        "the built-in ones are assumptions.",
        "price km person_minutes_saved people_brought_within"),
    "locate": Entry(
        PLAN, "Choose sites for new facilities",
        "It chooses the sites that shorten the trips most, or that bring the most people within "
        "a time. It also says how far from the best possible choice that can be.",
        "people_within mean_minutes gap_percent"),
    "detours": Entry(
        PLAN, "Find the roads that must not fail",
        "It closes each section of road in turn, and finds the way round. Given a terrain, people "
        "and facilities, it also counts who would lose how much time.",
        "sections without_detour"),
    "route": Entry(
        DESIGN, "Design one road",
        "It lays out a road between two points, with curves and grades that keep to a standard, "
        "and prices it. Bridges over valleys and tunnels are built only if you allow them.",
        "length_m max_grade price"),
    "earthworks": Entry(
        DESIGN, "Cut and fill for a road",
        "It grades the terrain for a route or any lines, and gives the volumes, the cross-"
        "sections and a 3D model. The volumes are only as good as the DEM is fine.",
        "cut_m3 fill_m3"),
    "synth": Entry(
        INVENT, "Make a terrain from noise",
        "It makes hills, and on request forest, sea and towns, to try the other tools on. The "
        "same seed gives the same land."),
    "villages": Entry(
        INVENT, "Site and lay out villages",
        "It picks gentle, dry sites like those of real villages, joins them by roads, and places "
        "their buildings. It invents a settlement, and is poor at finding a real one."),
    "grow": Entry(
        INVENT, "Grow roads along the contours",
        "It grows roads from random starts, without towns. Any window of the same land shows the "
        "same roads.", "length_km"),
    "map": Entry(
        SHOW, "Draw a map, project or report",
        "It draws Wend's files over a hillshade. The output's extension chooses a picture (.png, "
        ".pdf or .svg), a QGIS project with a print layout (.qgs), or a report that works offline "
        "(.html)."),
}

FIGURES = {"f1": "F1", "chance_f1": "F1 by chance", "apls": "APLS", "auc": "AUC",
           "major": "Major towns", "connected": "Towns that are connected", "km": "Length (km)",
           "max_grade": "Steepest grade (%)", "gap_percent": "Gap to the bound (%)"}
