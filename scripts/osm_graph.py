"""The ways of an OSM file that a car may drive, as a NetworkX graph, with no code from Wend."""

import re
from pathlib import Path
from typing import Any

import networkx as nx
import osmium
from pyproj import Geod

KMH = {"motorway": 90, "trunk": 80, "primary": 60, "secondary": 50, "tertiary": 40, "road": 40,
       "unclassified": 30, "residential": 30, "service": 20, "living_street": 15, "track": 15}
SURFACE_KMH = {surface: kmh for kmh, surfaces in {
    10: "mud", 20: "sand grass", 30: "dirt earth ground cobblestone pebblestone grass_paver rock",
    40: "unpaved gravel fine_gravel compacted sett"}.items() for surface in surfaces.split()}
CLOSED = set("no private agricultural forestry bus psv foot delivery emergency".split())
BARRIERS = set("bollard block chain cycle_barrier stile kissing_gate jersey_barrier".split())
EARTH = Geod(ellps="WGS84")


def verdict(tags: Any, way: str = "") -> bool | None:
    for vehicle in ("motorcar", "motor_vehicle", "vehicle", "access"):
        for key in (vehicle + way, vehicle):
            if key in tags:
                return not set(tags[key].split(";")) <= CLOSED
    return None


def kmh_of(tags: Any, way: str) -> float:
    """Zero if no car may go that way."""
    kind = tags.get("highway", "").removesuffix("_link")
    implied = tags.get("junction") in ("roundabout", "circular") or kind == "motorway"
    oneway = tags.get("oneway", "yes" if implied else "no")
    if (kind not in KMH or verdict(tags, way) is False or tags.get("area") == "yes"
            or tags.get("smoothness") == "impassable"
            or oneway == {":forward": "-1", ":backward": "yes"}[way]):
        return 0
    limit = re.fullmatch(r"(\d+) ?(mph)?", tags.get("maxspeed" + way, tags.get("maxspeed", "")))
    posted = int(limit[1]) * (1.609344 if limit[2] else 1) if limit else 1000
    return float(min(KMH[kind], posted, SURFACE_KMH.get(tags.get("surface"), 1000)))


def read_drives(path: Path) -> Any:
    """Nodes have `lonlat`, and edges `minutes` and `km`. Ferries are left out."""
    graph = nx.DiGraph()
    blocked = set()

    class Reader(osmium.SimpleHandler):
        def node(self, node: Any) -> None:
            allowed = verdict(node.tags) if node.tags else None
            if allowed is False or (allowed is None and node.tags.get("barrier") in BARRIERS):
                blocked.add(node.id)

        def way(self, way: Any) -> None:
            speeds = [kmh_of(way.tags, key) for key in (":forward", ":backward")]
            nodes = [(n.ref, (n.lon, n.lat)) for n in way.nodes
                     if any(speeds) and n.location.valid()]
            graph.add_nodes_from((ref, {"lonlat": place}) for ref, place in nodes)
            for (a, here), (b, there) in zip(nodes, nodes[1:]):
                km = EARTH.inv(*here, *there)[2] / 1000
                for ends, kmh in zip(((a, b), (b, a)), speeds):
                    if kmh > 0:
                        graph.add_edge(*ends, km=km, minutes=60 * km / kmh)

    Reader().apply_file(str(path), locations=True)
    graph.remove_nodes_from(blocked)
    return graph
