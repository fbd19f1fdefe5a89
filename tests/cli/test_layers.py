"""Each layer of the library can include the layers below it, and no other."""

import json
import os
import re
import shlex
import subprocess
import unittest

from support import BIN

# In order, each with a header of its own.
LAYERS = {"base": "core/error.hpp", "engine": "search/search.hpp", "methods": "walk/walk.hpp",
          "files": "io/file.hpp", "maps": "map/scene.hpp", "jobs": "wend/context.hpp",
          "compat": "access/pairs.hpp"}


def can_include(layer, header):
    commands = json.loads((BIN.parent / "compile_commands.json").read_text())
    command = next(own["command"] for own in commands if f"/{layer}.dir/" in own["command"])
    folders = re.findall(r"(?:-I|-isystem )\S+", command)
    probe = f"#if !__has_include(<{header}>)\n#error\n#endif\n"
    words = shlex.split(" ".join([command.split()[0], *folders, "-E -x c++ -"]))
    return subprocess.run(words, input=probe, text=True, capture_output=True).returncode == 0


class Layers(unittest.TestCase):
    def test_no_layer_sees_one_above_it_or_compat(self):
        live = list(LAYERS)[:-1]
        for place, layer in enumerate(live):
            seen = [other for other, header in LAYERS.items() if can_include(layer, header)]
            self.assertEqual(seen, live[:place + 1])

    @unittest.skipIf("CONDA_PREFIX" in os.environ, "conda keeps all headers in one folder")
    def test_only_the_files_layer_sees_gdal(self):
        self.assertEqual([layer for layer in LAYERS if can_include(layer, "gdal.h")], ["files"])
