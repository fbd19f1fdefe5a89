"""Wend's tools as functions, which take the tools' options as keywords.

    import wend
    terrain = wend.terrain("dem.tif")
    network = wend.network(terrain, wend.towns("places.csv", terrain=terrain), max_grade=8)
    network["length_km"], network.layers["roads"]

`dir(wend)` lists the tools, and `help(wend.network)` explains one.
"""

from .program import tool_names
from .result import Result
from .tools import Tool, WendError, WendWarning, find_program, function_for

__all__ = ["Result", "Tool", "WendError", "WendWarning"]


def __getattr__(name: str) -> Tool:
    if name.startswith("_") or name not in tool_names(find_program()):
        raise AttributeError(f"wend has no tool {name!r}")
    return function_for(find_program(), name)


def __dir__() -> list[str]:
    try:
        return __all__ + tool_names(find_program())
    except WendError:
        return __all__
