"""Runs the tools in a scratch folder, and reads and writes files through GDAL alone."""

import importlib.util
import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.sax.saxutils import quoteattr

import numpy as np
from osgeo import gdal, ogr, osr

gdal.UseExceptions()
osr.SetPROJEnableNetwork(False)  # conda turns it on.
ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("WEND_BIN", ROOT / "build/bin"))
SAMPLES = ROOT / "sample-data"
needs_mpi = unittest.skipUnless(os.environ.get("WEND_MPI") == "ON", "built without MPI")
measured = unittest.skipIf(
    {"LSAN_OPTIONS", "TSAN_OPTIONS"} & set(os.environ) or not Path("/usr/bin/time").exists(),
    "the sanitizer has memory of its own, or GNU time is missing")
UTM = "EPSG:32618"
X0, Y0 = 500_000, 4_700_000  # The grids' lower left corner: 75 W, 42.45 N.


def needs(module):
    """Only a conda environment may lack what Debian's packages bring."""
    return unittest.skipIf(sys.prefix != "/usr" and not importlib.util.find_spec(module),
                           f"this Python has no {module}")


def srs(crs):
    reference = osr.SpatialReference()
    reference.SetFromUserInput(crs)
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return reference


def project(x, y, to="EPSG:4326"):
    """From metres east and north of the grids' corner."""
    return osr.CoordinateTransformation(srs(UTM), srs(to)).TransformPoint(X0 + x, Y0 + y)[:2]


def xy(x, y):
    return f"{X0 + x},{Y0 + y}"


def wkt(kind, *points):
    text = ",".join(f"{X0 + p[0]} {Y0 + p[1]}" for p in points)
    return f"{kind}(({text}))" if kind == "POLYGON" else f"{kind}({text})"


def box(x0, y0, x1, y1):
    return wkt("POLYGON", (x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0))


def write_raster(path, values, cell=100, crs=UTM, affine=None, nodata=None):
    values = np.asarray(values, dtype="float32")
    raster = gdal.GetDriverByName("GTiff").Create(path, values.shape[1], values.shape[0], 1,
                                                  gdal.GDT_Float32)
    raster.SetGeoTransform(affine or (X0, cell, 0, Y0 + cell * len(values), 0, -cell))
    if crs:
        raster.SetSpatialRef(srs(crs))
    if nodata is not None:
        raster.GetRasterBand(1).SetNoDataValue(nodata)
    raster.GetRasterBand(1).WriteArray(values)
    return path


def bands(path):
    raster = gdal.Open(path)
    found = {}
    for band in map(raster.GetRasterBand, range(1, raster.RasterCount + 1)):
        values = band.ReadAsArray()
        found[band.GetDescription()] = np.where(values == band.GetNoDataValue(), np.nan, values)
    return found


def write_layer(path, rows, crs=UTM, name="layer"):
    """Each row is a geometry in UTM and a dict of attributes."""
    driver = ogr.GetDriverByName("ESRI Shapefile" if path.endswith(".shp") else "GPKG")
    source = ogr.Open(path, 1) if os.path.exists(path) else driver.CreateDataSource(path)
    kind = ogr.CreateGeometryFromWkt(rows[0][0]).GetGeometryType()
    layer = source.CreateLayer(name, srs(crs) if crs else None, kind)
    for key, value in rows[0][1].items():
        layer.CreateField(ogr.FieldDefn(key, ogr.OFTString if isinstance(value, str) else
                                        ogr.OFTReal))
    for text, values in rows:
        feature = ogr.Feature(layer.GetLayerDefn())
        geometry = ogr.CreateGeometryFromWkt(text)
        geometry.Transform(osr.CoordinateTransformation(srs(UTM), srs(crs or UTM)))
        feature.SetGeometry(geometry)
        for key, value in values.items():
            feature.SetField(key, value)
        layer.CreateFeature(feature)
    return path


def osm(path, ways, places=()):
    """Each way is its points and its tags, and each place a point and its tags."""
    numbers, parts = {}, []

    def tagged(tags):
        return "".join(f"<tag k={quoteattr(k)} v={quoteattr(v)}/>" for k, v in tags.items())

    for point, tags in [*places, *((point, {}) for points, _ in ways for point in points)]:
        if point not in numbers:
            numbers[point] = len(numbers) + 1
            lon, lat = project(*point)
            parts.append(f'<node id="{len(numbers)}" lon="{lon:.7f}" lat="{lat:.7f}">'
                         f"{tagged(tags)}</node>")
    for number, (points, tags) in enumerate(ways, 1):
        nodes = "".join(f'<nd ref="{numbers[point]}"/>' for point in points)
        parts.append(f'<way id="{number}">{nodes}{tagged(tags)}</way>')
    Path(path).write_text(f'<osm version="0.6">{"".join(parts)}</osm>')
    return path


def features(path, name):
    source = ogr.Open(path)
    return [f.items() | {"geometry": f.geometry().Clone()} for f in source.GetLayer(name)]


def clinic_study(test, name):
    """Two clinics on a road, a village at each and one 3 km away. Makes a.tif and plan.gpkg."""
    write_layer("road.gpkg", [(wkt("LINESTRING", (550, 550), (4550, 550)), {"highway": "primary"})])
    write_layer("clinics.gpkg", [(wkt("POINT", (550, 550)), {"name": name}),
                                 (wkt("POINT", (4550, 550)), {"name": "East clinic"})])
    write_layer("people.gpkg", [(wkt("POINT", at), {"name": place, "population": people})
                                for place, at, people in (("West", (950, 550), 400),
                                                          ("East", (4150, 550), 300),
                                                          ("Far", (1550, 3550), 300))])
    files = (test.flat, "clinics.gpkg", "--roads", "road.gpkg", "--people", "people.gpkg")
    test.wend("access", *files, "--minutes", 30, "-o", "a.tif")
    test.wend("plan", *files, "--budget", 2e6, "--limit", 30, "-o", "plan.gpkg")


class ToolTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
        self.flat = write_raster("flat.tif", np.full((50, 50), 100))

    def run_tool(self, *arguments, **options):
        return subprocess.run([BIN / "wend", *map(str, arguments)], capture_output=True,
                              text=True, timeout=200, **options)

    def wend(self, *arguments):
        done = self.run_tool(*arguments, "--json", "--overwrite")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.said = done.stderr
        return json.loads(done.stdout)

    def refused(self, pattern, *arguments, code=1, **options):
        done = self.run_tool(*arguments, **options)
        self.assertEqual(done.returncode, code, done.stderr)
        self.assertRegex(done.stderr, pattern)
        self.assertNotIn("Sanitizer", done.stderr)
        self.assertEqual(list(Path().glob(".wend*")), [])

    def peak(self, *arguments):
        """The megabytes, and the finished process."""
        done = subprocess.run(["/usr/bin/time", "-f", "%M", "-o", "peak", BIN / "wend",
                               *map(str, arguments), "--overwrite"],
                              capture_output=True, text=True, timeout=60)
        return int(Path("peak").read_text().split()[-1]) * 1024 / 1e6, done

    def on_two_ranks(self, *arguments):
        """Open MPI 4 must be told to keep to loopback, as version 5 does by itself."""
        old = ") 4." in subprocess.check_output(["mpirun", "--version"], text=True)
        mpirun = ["mpirun", "-n", "2", "--oversubscribe", "--bind-to", "none",
                  "--mca", "pml", "ob1",
                  "--mca", "btl", "self,vader" if old else "self,sm"]
        mpirun += ["--mca", "oob_tcp_if_include", "lo"] * old
        mpirun += ["--allow-run-as-root"] * (os.geteuid() == 0)
        subprocess.run([*mpirun, BIN / "wend", *map(str, arguments), "--quiet", "--overwrite"],
                       check=True, timeout=200, stdout=subprocess.DEVNULL)

    def luxembourg(self):
        self.wend("terrain", SAMPLES / "luxembourg-dem.tif", "-o", "terrain.tif")
        self.wend("towns", SAMPLES / "luxembourg-towns.csv", "--terrain", "terrain.tif",
                  "-o", "towns.gpkg")
        return self.wend("network", "terrain.tif", "towns.gpkg", "-o", "network.gpkg")
