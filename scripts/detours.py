"""The ways round roads that fail, found by NetworkX. As a command, it checks a file of detours."""

import math
import sys
from pathlib import Path
from typing import NamedTuple, Sequence


class Section(NamedTuple):
    start: tuple[float, ...]
    end: tuple[float, ...]
    length_m: float
    detour_m: float


def read_sections(path: Path) -> list[Section]:
    from osgeo import ogr
    source = ogr.Open(str(path))
    return [Section(f.geometry().GetPoints()[0], f.geometry().GetPoints()[-1], f["length_m"],
                    math.inf if f["detour_m"] is None else f["detour_m"])
            for f in source.GetLayer("roads")]


def ways_round(sections: Sequence[Section]) -> list[float]:
    """Takes out each section in turn, as RA2CE does, and searches between its ends."""
    import networkx as nx
    graph = nx.MultiGraph()
    for key, section in enumerate(sections):
        graph.add_edge(section.start, section.end, key, m=section.length_m)
    found = []
    for key, section in enumerate(sections):
        graph.remove_edge(section.start, section.end, key)
        try:
            found.append(nx.bidirectional_dijkstra(graph, section.start, section.end, "m")[0])
        except nx.NetworkXNoPath:
            found.append(math.inf)
        graph.add_edge(section.start, section.end, key, m=section.length_m)
    return found


def differing(sections: Sequence[Section], found: Sequence[float]) -> int:
    return sum(not math.isclose(section.detour_m, other, rel_tol=1e-4, abs_tol=0.01)
               for section, other in zip(sections, found))


if __name__ == "__main__":
    written = read_sections(Path(sys.argv[1]))
    print(f"{differing(written, ways_round(written))} of {len(written):,} detours differ.")
