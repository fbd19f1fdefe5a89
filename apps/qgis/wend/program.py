"""Runs the wend program from inside QGIS."""

import os
import subprocess
import sys


def environment_for(program: str) -> dict[str, str]:
    """Without the folders of QGIS's own libraries, if it is an installation apart from Wend's."""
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
