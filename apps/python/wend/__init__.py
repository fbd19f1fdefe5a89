"""Wend's tools as functions, which take the tools' options as keywords and return their summaries.

    import wend
    summary = wend.network("terrain.tif", "towns.gpkg", output="n.gpkg", max_grade=8)

`dir(wend)` lists the tools, and `help(wend.network)` explains one.
"""

from .program import tool_names
from .tools import Tool, WendError, WendWarning, find_program, function_for

__all__ = ["Tool", "WendError", "WendWarning"]


def __getattr__(name: str) -> Tool:
    if name.startswith("_") or name not in tool_names(find_program()):
        raise AttributeError(f"wend has no tool {name!r}")
    return function_for(find_program(), name)


def __dir__() -> list[str]:
    try:
        return __all__ + tool_names(find_program())
    except WendError:
        return __all__
