"""The Python package, installed by pip outside the checkout."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from support import BIN, ROOT, SAMPLES, ToolTest, bands, features, needs, project


@needs("pip")
@needs("wheel")
class Python(ToolTest):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        source, cls.site = Path(folder.name) / "source", Path(folder.name) / "site"
        shutil.copytree(ROOT / "apps", source / "apps", symlinks=True)
        shutil.copy(ROOT / "pyproject.toml", source)
        (source / "build/lib").mkdir(parents=True)
        (source / "build/lib/libwend.so").touch()
        subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", "--no-index",
                        "--no-build-isolation", "--target", cls.site, source], check=True,
                       capture_output=True)
        shutil.rmtree(source)

    def python(self, *arguments, program=BIN / "wend"):
        done = subprocess.run([sys.executable, *map(str, arguments)], capture_output=True,
                              text=True, timeout=200, env=os.environ | {
                                  "PYTHONPATH": str(self.site), "WEND": str(program),
                                  "MPLBACKEND": "Agg"})
        return done.stdout + done.stderr

    @needs("geopandas")
    def test_the_example_goes_from_raw_files_to_a_plot(self):
        said = self.python(ROOT / "examples/roads_plot.py", SAMPLES / "luxembourg-dem.tif",
                           SAMPLES / "luxembourg-towns.csv", "plot.png")
        self.assertTrue(Path("plot.png").exists(), said)
        self.assertGreater(len(features("network.gpkg", "roads")), 50)
        self.assertIn("WendWarning: chose", said)

    def test_values_reach_the_tool_as_they_are(self):
        said = self.python("-c", f"""import pathlib, wend
summary = wend.reach(pathlib.Path("flat.tif"), from_={project(2550, 2550)},
                     output="-a; $(b).tif", neighbours=8, progress=False)
print(summary["width"], wend.map("flat.tif", "./-a; $(b).tif", output="m.png")["rasters"])""")
        self.assertRegex(said, "^50 2\n")
        self.assertEqual(bands("-a; $(b).tif")["cost"][24, 25], 0)

    def test_only_the_package_is_installed(self):
        self.assertEqual([path.name for path in self.site.iterdir() if "-info" not in path.name],
                         ["wend"])

    @needs("geopandas")
    def test_frames_and_geometries_stand_for_layers_and_points(self):
        said = self.python("-W", "ignore", "-c", f"""import os, geopandas, wend
from shapely.geometry import LineString, Point
os.environ["HOME"] = os.getcwd()
west, east = Point{project(550, 550)}, Point{project(2550, 550)}
people = geopandas.GeoDataFrame({{"population": [70]}}, geometry=[east], crs=4326).to_crs(3857)
for clinic in (west, geopandas.GeoSeries([west], crs=4326)):
    summary = wend.access("~/flat.tif", clinic, people=people, roads=LineString([west, east]),
                          minutes=[2, 4], output="~/a.tif", overwrite=True, progress=False)
    print([round(row["people"]) for row in summary["within"]])
wend.terrain({{"a": 1}}, output="t.tif")""")
        self.assertRegex(said, r"(?s)^(\[0, 70\]\n){2}.*TypeError: dem takes a path, not dict")

    @needs("geopandas")
    @needs("rasterio")
    def test_results_chain_open_draw_and_then_go(self):
        os.mkdir("temporary")
        said = self.python("-W", "ignore", "-c", f"""import json, os, pickle, tempfile, wend
tempfile.tempdir = os.path.abspath("temporary")
quiet = {{"progress": False}}
terrain = wend.terrain("{SAMPLES}/luxembourg-dem.tif", **quiet)
network = wend.network(terrain, wend.towns("{SAMPLES}/luxembourg-towns.csv", terrain=terrain,
                                           **quiet), **quiet)
heights, shape = terrain.bands["elevation"], (terrain["height"], terrain["width"])
print(heights.shape == shape, (heights == heights).sum() == terrain["open_cells"])
del terrain
roads = network.layers["roads"]
print(round(roads.length.sum() / 1000 / network["length_km"], 6), roads.crs.to_epsg())
score = wend.score(network, roads, **quiet)
print(round(score["scores"][0]["f1"], 3), score._repr_png_()[1:4], "reference" in score.layers)
times = wend.access(network.terrain, network.layers["towns"][:3], **quiet)
print(list(times.bands), len(times.layers["facilities"]))
print(pickle.loads(pickle.dumps(network)) == json.loads(json.dumps(network)))
del network, score, times
print(os.listdir("temporary"))""")
        self.assertEqual(said.splitlines(), ["True True", "1.0 32632", "1.0 b'PNG' True",
                                             "['minutes', 'nearest'] 3", "True", "[]"])
        self.assertEqual(sorted(os.listdir()), ["flat.tif", "temporary"])

    def test_help_and_errors_are_the_tools_own(self):
        self.assertRegex(self.python("-c", "import wend; help(wend.route)"), "min_k: least length")
        for call, error in [("terrain('none.tif', output='t.tif')", "WendError: none.tif: no such"),
                            ("terrain('flat.tif', colour=1)", "TypeError.*colour"),
                            ("terrain('flat.tif', cell_size=-1)", "WendError: `cell_size` .*"),
                            ("reach('flat.tif')", r"(?s)`from_`.*help\(wend.reach\)"),
                            ("terrain('./--cell-size')", "WendError: ./--cell-size: no such"),
                            ("nothing()", "AttributeError")]:
            self.assertRegex(self.python("-c", f"import wend; wend.{call}"), error)
        self.assertRegex(self.python("-c", "import wend; wend.terrain", program="missing"),
                         "WendError.*Install")

    def test_an_interrupt_stops_the_tool_and_leaves_no_files(self):
        said = self.python("-c", """import signal, wend
wend.walk("flat.tif", paths=10000000, output="w.tif",
          progress=lambda percent: signal.raise_signal(signal.SIGINT))""")
        self.assertIn("KeyboardInterrupt", said)
        self.assertEqual(os.listdir(), ["flat.tif"])
