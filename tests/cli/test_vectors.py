import bz2
import gzip
import zipfile
from pathlib import Path

from support import X0, Y0, ToolTest, bands, box, features, project, wkt, write_layer

ROAD = [(1000, 1000), (2000, 1000), (4000, 1000)]


def osm(parts):
    return f'<?xml version="1.0"?><osm version="0.6">{parts}</osm>'


def position(point):
    return 'lon="{:.7f}" lat="{:.7f}"'.format(*project(*point))


def way(nodes, kind="primary"):
    return f'<way id="-7">{nodes}<tag k="highway" v="{kind}"/></way>'


IDS = (9, -3, 4)
NODES = "".join(f'<node id="{i}" {position(p)}/>' for i, p in zip(IDS, ROAD))
REFS = "".join(f'<nd ref="{i}"/>' for i in IDS)


class Vectors(ToolTest):
    def setUp(self):
        super().setUp()
        write_layer("ours.gpkg", [(wkt("LINESTRING", (1000, 1060), (2420, 1060)),
                                   {"class": "major"})], name="roads")
        write_layer("ours.gpkg", [(box(0, 0, 5000, 5000), {})], name="area")

    def assert_half_found(self, reference, *options):
        """Ours is 60 m aside, so with 100 m of tolerance it covers 80 m beyond its end."""
        summary = self.wend("score", "ours.gpkg", reference, "--tolerance", 100, *options)
        row = summary["scores"][0]
        self.assertEqual((row["class"], row["tolerance"]), ("all", 100))
        self.assertAlmostEqual(row["precision"], 1)
        self.assertAlmostEqual(row["recall"], 0.5, places=3)
        self.assertAlmostEqual(row["chance"], (3000 * 200 + 31416) / 25e6, places=3)

    def test_osm_in_any_order_compression_and_with_inline_geometry(self):
        inline = "".join(f'<nd ref="{i}" {position(p)}/>' for i, p in zip(IDS, ROAD))
        bounds = '<bounds minlat="42" minlon="-75" maxlat="43" maxlon="-74"/>'
        relation = (f'<relation id="1">{bounds}<member type="way" ref="-7" role="">'
                    f'<nd {position(ROAD[0])}/></member></relation>')
        for name, content in (("a.osm", osm(way(REFS) + NODES).encode()),
                              ("b.osm.gz", gzip.compress(osm(NODES + way(REFS)).encode())),
                              ("c.osm.bz2", bz2.compress(osm(NODES + way(REFS)).encode())),
                              ("d.osm", osm(way(bounds + inline) + relation).encode())):
            Path(name).write_bytes(content)
            self.assert_half_found(name)

    def test_a_lake_from_a_relation_with_inline_geometry(self):
        corners = ((1000, 1000), (2000, 1000), (2000, 2000), (1000, 2000), (1000, 1000))
        ring = "".join(f"<nd {position(p)}/>" for p in corners)
        Path("lake.osm").write_text(osm(f'<relation id="1"><member type="way" ref="5" role="outer">'
                                        f'{ring}</member><tag k="natural" v="water"/></relation>'))
        self.wend("terrain", self.flat, "--water", "lake.osm", "-o", "t.tif")
        self.assertEqual((bands("t.tif")["water_depth"] > 0).sum(), 100)

    def test_missing_nodes_are_counted(self):
        Path("a.osm").write_text(osm(NODES + way(REFS + '<nd ref="77"/>')))
        self.assert_half_found("a.osm")
        self.assertIn("1 nodes are missing", self.said)

    def test_a_cut_off_osm_file_is_an_error(self):
        whole = osm(NODES + way(REFS))
        for name, content in (("a.osm", whole[:-10].encode()),
                              ("b.osm.gz", gzip.compress(whole.encode())[:-20]),
                              ("c.osm", osm(NODES + "<remark>runtime error: timed out</remark>")
                               .encode())):
            Path(name).write_bytes(content)
            self.refused("truncated|incomplete", "score", "ours.gpkg", name)

    def test_a_zipped_shapefile_of_measured_multilines_classed_by_fclass(self):
        def parts(y):
            return "MULTILINESTRING ZM(" + ",".join(
                f"({X0 + a} {Y0 + y} 5 1,{X0 + b} {Y0 + y} 5 2)"
                for a, b in ((1000, 2000), (2000, 4000))) + ")"
        write_layer("r.shp", [(parts(1000), {"fclass": "primary_link", "kind": "a"}),
                              (parts(3000), {"fclass": "path", "kind": "b"})], "EPSG:2261")
        with zipfile.ZipFile("roads.zip", "w") as archive:
            for part in Path().glob("r.*"):
                archive.write(part)
        self.assert_half_found("roads.zip", "--classes", "primary")
        self.assert_half_found("roads.zip", "--classes", "a", "--class-field", "kind")
        self.refused("only path, primary_link", "score", "ours.gpkg", "r.shp", "--classes", "trunk")

    def test_several_layers_are_asked_about(self):
        for name in ("old", "new"):
            write_layer("two.gpkg", [(wkt("LINESTRING", *ROAD), {})], "EPSG:4326", name)
        self.refused(r"several layers \(old, new\)", "score", "ours.gpkg", "two.gpkg")
        self.assert_half_found("two.gpkg|layername=new", "-o", "score.gpkg")
        pieces = {f["matched"]: f["geometry"].Length() for f in features("score.gpkg", "reference")}
        self.assertAlmostEqual(pieces[0], pieces[1], delta=1)

    def test_a_layer_without_a_crs_is_named(self):
        write_layer("bare.shp", [(wkt("LINESTRING", *ROAD), {})], None)
        self.refused("bare.shp.*no CRS", "score", "ours.gpkg", "bare.shp")

    def test_the_boundary_clips_both_sides(self):
        real = write_layer("real.gpkg", [(wkt("LINESTRING", *ROAD), {})])
        edge = write_layer("edge.gpkg", [(box(0, 0, 2000, 2000), {})], "EPSG:4326")
        summary = self.wend("score", "ours.gpkg", real, "--boundary", edge, "--tolerance", 100,
                            "--tolerance", 50)
        self.assertEqual([round(row["f1"], 6) for row in summary["scores"]], [1, 1, 0, 0, 0, 0])
