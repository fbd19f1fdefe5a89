"""Makes a function from a tool's own description of its options."""

import inspect
import json
import keyword
import os
import re
import shutil
import sys
import tempfile
import warnings
import weakref
from pathlib import Path
from typing import Any, Callable, Iterable, Optional, Protocol

from .program import argument, describe, running
from .result import RASTERS, Result
from .values import Option, Values

# The descriptions leave out what every tool has.
COMMON: list[Option] = [
    {"name": name, "kind": kind, "help": text, "default": "", "positional": False,
     "repeated": False, "required": False, "choices": []}
    for name, kind, text in [("overwrite", "flag", "replace existing outputs"),
                             ("threads", "number", "use at most this many threads"),
                             ("max-memory", "text", "plan to stay within this, as in 4G"),
                             ("scratch", "text", "keep grids here that do not fit in memory"),
                             ("config", "file", "read options from an INI file")]]

FETCHED = {"dem": "dem.tif", "cover": "worldcover.tif", "people": "population.tif",
           "towns": "places.gpkg", "roads": "extract.osm", "water": "extract.osm"}


class WendError(Exception):
    """A tool's own error, or the program is missing."""


class WendWarning(UserWarning):
    """A tool's note, such as an assumption that it made."""


class Tool(Protocol):
    def __call__(self, *inputs: object, progress: "bool | Callable[[int], object]" = True,
                 **options: object) -> Result: ...


class TemporaryFolder:
    """It is removed when nothing refers to it any more, or else when Python ends."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="wend-"))
        weakref.finalize(self, shutil.rmtree, self.path, ignore_errors=True)


def find_program() -> str:
    wanted = os.environ.get("WEND") or "wend"
    program = shutil.which(wanted)
    if program is None:
        raise WendError(f"cannot find the program {wanted!r}. Install Wend's .deb, or build it "
                        "with scripts/build, as docs/installing.md explains. Then put wend on the "
                        "PATH, or its full path in the variable WEND.")
    return program


def keyword_of(option: Option) -> str:
    name = str(option["name"]).replace("-", "_")
    return name + "_" * keyword.iskeyword(name)


def arguments_for(option: Option, value: object, values: Values) -> list[str]:
    if value is None:
        return []
    if option["kind"] == "flag":
        if value not in (True, False):
            raise TypeError(f"{keyword_of(option)} is True or False, not {value!r}")
        return [argument(option, "")] if value else []
    return [argument(option, text) for text in values.texts(keyword_of(option), option, value)]


def show_progress(name: str, percent: int) -> None:
    print(f"\rwend {name}: {percent}%", end="", file=sys.stderr, flush=True)


def with_keywords(message: str, options: Iterable[Option]) -> str:
    """A tool's message, with its flags spelled as a function's keywords."""
    spellings = {option["value"].strip("[]") if option["positional"] else f"--{option['name']}":
                 keyword_of(option) for option in options} | {"-o": "output"}
    message = re.sub(r"wend (\w+)'s? --([a-z-]+)",
                     lambda found: f"wend.{found[1]}'s `{found[2].replace('-', '_')}`", message)
    message = re.sub(r"See wend (\w+) --help\.", r"See help(wend.\1).", message)
    # Advice may also name another tool's flag. A word within a path or quotes is the user's.
    return re.sub(r"(?<![\w/.'\"-])(--[a-z][a-z0-9-]*|-o|[A-Z]{3,})(?![\w/'\"-]|\.\w)",
                  lambda found: f"`{spellings.get(found[0], found[0][2:].replace('-', '_'))}`"
                  if found[0] in spellings or found[0].startswith("--") else found[0], message)


def run(program: str, name: str, options: Iterable[Option], arguments: list[str],
        progress: "bool | Callable[[int], object]") -> dict[str, Any]:
    shown = False

    def on_progress(percent: int) -> None:
        nonlocal shown
        if callable(progress):
            progress(percent)
        elif progress:
            shown = True
            show_progress(name, percent)

    with running([program, name, "--json", "--progress", *arguments]) as tool:
        said = with_keywords("\n".join(tool.messages(on_progress)), options)
    if shown:
        print(file=sys.stderr)
    notes, _, error = said.partition(f"wend {name}: error: ")
    for note in re.findall(r"^wend \w+: (.+)", notes, re.MULTILINE):
        warnings.warn(note, WendWarning, stacklevel=3)
    if tool.process.returncode != 0:
        raise WendError(error or f"wend {name} ended with code {tool.process.returncode}\n{said}")
    return dict(json.loads(tool.output))


def help_of(description: dict[str, Any], options: Iterable[Option]) -> str:
    lines = [f"{description['purpose']}, and returns a wend.Result.", ""]
    for option in options:
        choices = f": {', '.join(option['choices'])}" if option["choices"] else ""
        default = f" (default {option['default']})" if option["default"] else ""
        lines.append(f"{keyword_of(option)}: {option['help']}{choices}{default}")
    return "\n".join([*lines, "progress: False for none, or a function that takes the percentage"])


def usual_output(name: str, option: Option, given: dict[str, Any]) -> Optional[str]:
    """The name of the file that a call without `output` writes, if any."""
    network = given.get("network")
    if name == "score" and isinstance(network, (str, os.PathLike)) and holds_raster(network):
        return None
    if name == "locate" and given.get("matrix") is not None:
        return "sites.csv"
    if name == "fetch":
        return FETCHED.get(str(given.get("what")), "fetched")
    return "study" if name == "study" else str(option["value"])


def holds_raster(source: "str | os.PathLike[str]") -> bool:
    return Path(os.fspath(source).split("|")[0]).suffix.lower() in (*RASTERS, ".vrt", ".img",
                                                                    ".asc", ".nc")


def terrain_among(given: dict[str, Any]) -> Optional[Path]:
    """The terrain that a call names, or else that of a result which it is given."""
    if isinstance(terrain := given.get("terrain"), (str, os.PathLike)):
        return Path(os.path.expanduser(terrain)).absolute()
    return next((value.terrain for value in given.values()
                 if isinstance(value, Result) and value.terrain), None)


def function_for(program: str, name: str) -> Tool:
    description = describe(program, name)
    options = {keyword_of(option): option for option in description["options"] + COMMON}
    positional = [key for key, option in options.items() if option["positional"]]
    Parameter = inspect.Parameter
    signature = inspect.Signature(
        [Parameter(key, Parameter.POSITIONAL_OR_KEYWORD, default=None) for key in positional]
        + [Parameter(key, Parameter.KEYWORD_ONLY, default=None) for key in options
           if key not in positional]
        + [Parameter("progress", Parameter.KEYWORD_ONLY, default=True)])

    def tool(*inputs: object, progress: "bool | Callable[[int], object]" = True,
             **given: object) -> Result:
        if 0 < len(positional) < len(inputs) and options[positional[-1]]["repeated"]:
            inputs = (*inputs[:len(positional) - 1], inputs[len(positional) - 1:])
        bound = dict(signature.bind(*inputs, **given).arguments)
        kept = None
        if bound.get("output") is None and (file := usual_output(name, options["output"], bound)):
            bound["output"] = (kept := TemporaryFolder()).path / file
        with tempfile.TemporaryDirectory(prefix="wend-") as folder:
            arguments = [text for key, value in bound.items()
                         for text in arguments_for(options[key], value, Values(folder))]
            summary = run(program, name, options.values(), arguments, progress)
        outputs = [Path(os.path.expanduser(os.fsdecode(bound[key]))).absolute()
                   for key in sorted(bound, key="output".__ne__)
                   if options[key]["kind"].startswith("new-") and bound[key] is not None]
        return Result(summary, outputs, terrain_among(bound),
                      lambda *files, **more: function_for(program, "map")(*files, **more),
                      (kept, [value for value in bound.values() if isinstance(value, Result)]))

    tool.__name__ = tool.__qualname__ = name
    tool.__doc__ = help_of(description, options.values())
    setattr(tool, "__signature__", signature)
    return tool
