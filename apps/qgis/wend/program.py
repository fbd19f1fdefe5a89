"""Finds out the wend program's tools and runs them, for the QGIS plugin and the Python package."""

import json
import os
import re
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from typing import Any, Callable, Iterator


def environment_for(program: str) -> dict[str, str]:
    """Without the folders of this Python's own libraries, if it is installed apart from Wend."""
    environment = dict(os.environ)
    prefix = os.path.join(os.environ.get("APPDIR", sys.prefix), "")
    if prefix != "/usr/" and not os.path.realpath(program).startswith(prefix):
        folders = environment.pop("LD_LIBRARY_PATH", "").split(os.pathsep)
        if kept := [folder for folder in folders if folder and not folder.startswith(prefix)]:
            environment["LD_LIBRARY_PATH"] = os.pathsep.join(kept)
    return environment


def ask(program: str, *arguments: str) -> str:
    return subprocess.check_output([program, *arguments], encoding="utf-8",
                                   env=environment_for(program))


def tool_names(program: str) -> list[str]:
    return re.findall(r"^  (\w+)  ", ask(program, "--help").split("\nEach tool")[0], re.MULTILINE)


def describe(program: str, tool: str) -> dict[str, Any]:
    return dict(json.loads(ask(program, tool, "--describe", "json")))


def argument(option: dict[str, Any], value: str) -> str:
    """In one piece, so that no value is taken for an option."""
    return f"--{option['name']}" if option["kind"] == "flag" else f"--{option['name']}={value}"


class Run:
    """A tool at work. It must have been given --progress."""

    def __init__(self, process: "subprocess.Popen[str]") -> None:
        self.process = process
        self.output = ""

    def messages(self, on_progress: Callable[[int], object]) -> Iterator[str]:
        for line in self.process.stderr or []:
            if line.startswith("progress "):
                on_progress(int(line.split()[1]))
            else:
                yield line.strip()


@contextmanager
def running(command: list[str]) -> Iterator[Run]:
    """An exception stops the tool, which then removes what it had begun to write."""
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        with subprocess.Popen(command, stdout=output, stderr=subprocess.PIPE, encoding="utf-8",
                              errors="replace", env=environment_for(command[0])) as process:
            run = Run(process)
            try:
                yield run
            except BaseException:
                process.terminate()
                process.wait()
                raise
        output.seek(0)
        run.output = output.read()
