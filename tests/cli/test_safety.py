import resource
import signal
import subprocess
from pathlib import Path

from support import BIN, X0, Y0, ToolTest, gdal, xy


class NothingLost(ToolTest):
    def test_an_output_replaces_nothing_unasked_and_never_an_input(self):
        Path("old.tif").write_text("precious")
        self.refused("--overwrite", "terrain", self.flat, "-o", "old.tif")
        self.assertEqual(Path("old.tif").read_text(), "precious")
        Path("link.tif").symlink_to(self.flat)
        self.refused("also an input", "terrain", self.flat, "-o", "link.tif", "--overwrite", code=2)

    def test_a_full_disk_leaves_the_old_output(self):
        def little_room():
            resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))
        for name, command in (("old.tif", ["synth"]),
                              ("old.png", ["map", self.flat, "--size", 3000]),
                              ("old.gpkg", ["grow", self.flat, "--length", 50])):
            Path(name).write_text("precious")
            self.refused("cannot", *command, "-o", name, "--overwrite", preexec_fn=little_room)
            self.assertEqual(Path(name).read_text(), "precious")

    def test_a_signal_leaves_the_old_output_and_ctrl_c_nothing_else(self):
        Path("old.tif").write_text("precious")
        for stop in (signal.SIGINT, signal.SIGKILL):
            with subprocess.Popen([BIN / "wend", "walk", self.flat, "--paths", "100000", "-o",
                                   "old.tif", "--overwrite", "--progress"],
                                  stderr=subprocess.PIPE) as tool:
                self.assertIn(b"progress", tool.stderr.readline())
                tool.send_signal(stop)
                self.assertEqual(tool.wait(30), -stop)
            self.assertEqual(Path("old.tif").read_text(), "precious")
            left = {p.name for p in Path().iterdir() if stop == signal.SIGINT or p.name[0] != "."}
            self.assertEqual(left, {"flat.tif", "old.tif"})

    def test_limits_refuse_at_once_with_a_remedy(self):
        self.refused(r"cell size of \d+ m would fit", "terrain", self.flat, "--cell-size", 0.01,
                     "-o", "t.tif")
        self.refused("limit", "walk", self.flat, "--paths", 10**9, "-o", "w.tif", code=2)
        rows = f"{X0 + 50},{Y0 + 50}\n" * 200_001
        Path("many.csv").write_text("x,y\n" + rows)
        self.refused("limit is 200000", "towns", "many.csv", "--crs", "EPSG:32618", "--terrain",
                     self.flat, "-o", "t.gpkg")

    def test_a_memory_cap_takes_threads_first_and_then_refuses(self):
        self.wend("synth", "--size", 300, "--octaves", 1, "-o", "s.tif")
        walk = ("walk", "s.tif", "--origins", 1, "--neighbours", 8, "--threads", 2, "-o", "w.tif")
        self.refused("would fit", *walk, "--max-memory", "152M")
        self.wend(*walk, "--max-memory", "155M")
        self.assertIn("using 1 of 2 threads", self.said)

    def test_a_newer_format_is_refused_by_name(self):
        gdal.Translate("new.tif", self.flat, metadataOptions=["WEND_FORMAT=2"])
        self.refused("new.tif has WEND_FORMAT=2", "reach", "new.tif", "--xy", "--from", xy(50, 50),
                     "-o", "r.tif")

    def test_wrong_usage_exits_with_2(self):
        Path("bad.ini").write_text("speling = 1\n")
        for pattern, *arguments in (("--output is missing", "walk", self.flat),
                                    ("bad.ini.*speling", "synth", "--config", "bad.ini"),
                                    ("whole number", "synth", "--size", "big", "-o", "s.tif"),
                                    ("no tool", "fly")):
            self.refused(pattern, *arguments, code=2)

    def test_a_config_file_as_windows_saves_it_yields_to_the_command_line(self):
        Path("a.ini").write_text('; made by hand\r\nSize = "20"\r\ncell-size = 3\r\n', "utf-16")
        summary = self.wend("synth", "--config", "a.ini", "--cell-size", 7, "-o", "s.tif")
        self.assertEqual((summary["width"], summary["cell_size"]), (20, 7))

    def test_a_towns_name_stays_text(self):
        Path("t.csv").write_text(f"name,x,y,population\n<b>&\"',{xy(900, 900)},5\n")
        self.wend("towns", "t.csv", "--crs", "EPSG:32618", "--terrain", self.flat, "-o", "t.gpkg")
        for output in ("r.html", "m.qgs"):
            self.wend("map", self.flat, "t.gpkg", "--title", "<b>", "--size", 200, "-o", output)
            self.assertNotIn("<b>", Path(output).read_text())
        self.assertIn("<td>&lt;b&gt;&amp;&quot;&#39;</td>", Path("r.html").read_text())
