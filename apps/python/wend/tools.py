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
from typing import Any, Callable, Iterable, Protocol

from .program import argument, describe, running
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


class WendError(Exception):
    """A tool's own error, or the program is missing."""


class WendWarning(UserWarning):
    """A tool's note, such as an assumption that it made."""


class Tool(Protocol):
    def __call__(self, *inputs: object, progress: "bool | Callable[[int], object]" = True,
                 **options: object) -> dict[str, Any]: ...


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


def run(program: str, name: str, arguments: list[str],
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
        said = "\n".join(tool.messages(on_progress))
    if shown:
        print(file=sys.stderr)
    notes, _, error = said.partition(f"wend {name}: error: ")
    for note in re.findall(r"^wend \w+: (.+)", notes, re.MULTILINE):
        warnings.warn(note, WendWarning, stacklevel=3)
    if tool.process.returncode != 0:
        raise WendError(error or f"wend {name} ended with code {tool.process.returncode}\n{said}")
    return dict(json.loads(tool.output))


def help_of(description: dict[str, Any], options: Iterable[Option]) -> str:
    lines = [f"{description['purpose']}, and returns the summary.", ""]
    for option in options:
        choices = f": {', '.join(option['choices'])}" if option["choices"] else ""
        default = f" (default {option['default']})" if option["default"] else ""
        lines.append(f"{keyword_of(option)}: {option['help']}{choices}{default}")
    return "\n".join([*lines, "progress: False for none, or a function that takes the percentage"])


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
             **given: object) -> dict[str, Any]:
        if 0 < len(positional) < len(inputs) and options[positional[-1]]["repeated"]:
            inputs = (*inputs[:len(positional) - 1], inputs[len(positional) - 1:])
        bound = signature.bind(*inputs, **given).arguments
        with tempfile.TemporaryDirectory(prefix="wend-") as folder:
            arguments = [text for key, value in bound.items()
                         for text in arguments_for(options[key], value, Values(folder))]
            return run(program, name, arguments, progress)

    tool.__name__ = tool.__qualname__ = name
    tool.__doc__ = help_of(description, options.values())
    setattr(tool, "__signature__", signature)
    return tool
