import json
import zipfile
from pathlib import Path

import numpy as np

from support import (UTM, X0, Y0, ToolTest, box, features, ogr, project, write_layer, write_raster)

TOWNS = [("Zürich", 1050, 1050, 12345), ("L'Isle, Haute", 3050, 2050, 800), ("C", 4050, 4050, 2500)]
ROWS = [(name, *(f"{v:.6f}" for v in project(x, y)), str(people)) for name, x, y, people in TOWNS]
HEADER = ("name", "lon", "lat", "population")


def table(rows, delimiter=",", end="\n"):
    return "".join(delimiter.join(f'"{c}"' if delimiter in c else c for c in row) + end
                   for row in rows)


class Tables(ToolTest):
    def towns(self, name, content=None, *options):
        if content is not None:
            Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
        summary = self.wend("towns", name, "--terrain", self.flat, "-o", "towns.gpkg", *options)
        self.found = [(t["name"], round(t["geometry"].GetX() - X0),
                       round(t["geometry"].GetY() - Y0), t["population"])
                      for t in features("towns.gpkg", "towns")]
        self.assertEqual(summary["read"], summary["towns"] + sum(summary["left_out"].values()))
        return summary

    def assert_reads(self, *arguments):
        summary = self.towns(*arguments)
        self.assertEqual(self.found, TOWNS)
        return summary

    def refuses(self, pattern, rows):
        Path("t.csv").write_text(table(rows))
        self.refused(pattern, "towns", "t.csv", "--terrain", self.flat, "-o", "none.gpkg")

    def test_delimiters_encodings_and_line_ends(self):
        for delimiter, encoding, end in ((",", "utf-8", "\n"), (";", "cp1252", "\r\n"),
                                         ("\t", "utf-16", "\r\n"), ("|", "utf-8-sig", "\r"),
                                         (",", "utf-16-be", "\n")):
            self.assert_reads("t.csv", table([HEADER, *ROWS], delimiter, end).encode(encoding))

    def test_a_spreadsheets_titles_totals_and_decimal_commas(self):
        rows = [(n, x.replace(".", ","), y.replace(".", ","), f"{int(p):,}".replace(",", "."))
                for n, x, y, p in ROWS]
        text = table([("Towns, 2020",), (), (" NAME ", "Longitude ", "LAT", "Pop"), *rows,
                      ("", "", "", ""), ("Total", "", "", "15.645")], ";")
        self.assertEqual(self.assert_reads("t.csv", text)["left_out"]["without_coordinates"], 1)

    def test_xlsx(self):
        book = ogr.GetDriverByName("XLSX").CreateDataSource("t.xlsx")
        sheet = book.CreateLayer("towns")
        for i, name in enumerate(HEADER):
            sheet.CreateField(ogr.FieldDefn(name, ogr.OFTReal if i else ogr.OFTString))
        for row in ROWS:
            feature = ogr.Feature(sheet.GetLayerDefn())
            for i, value in enumerate(row):
                feature.SetField(i, value)
            sheet.CreateFeature(feature)
        del feature, sheet, book
        self.assert_reads("t.xlsx")

    def test_a_zipped_geonames_dump_without_its_districts(self):
        def row(name, lon, lat, people, code):
            return ["1", name, '"odd', "", lat, lon, "P", code] + [""] * 6 + [people] + ["x"] * 4
        with zipfile.ZipFile("cities.zip", "w") as archive:
            archive.writestr("cities.txt", table([row(*r, "PPL") for r in ROWS] +
                                                 [row(*ROWS[0], "PPLX")], "\t"))
        self.assertEqual(self.assert_reads("cities.zip")["left_out"]["districts"], 1)

    def test_a_gazetteer_joined_to_the_census_api_or_to_keys_without_zeros(self):
        places = table([("USPS", "GEOID", "NAME", "INTPTLAT", "INTPTLONG    ")] +
                       [("CO", f"080785{i}", n, y, x) for i, (n, x, y, _) in enumerate(ROWS)], "|")
        api = [["NAME", "P1_001N", "state", "place"], ["?", "-666666666", "08", "99999"]]
        api += [["?", r[3], "08", f"0785{i}"] for i, r in enumerate(ROWS)]
        Path("api.json").write_text(json.dumps(api))
        Path("excel.csv").write_text(table([("geoid", "population")] + [
            (f"80785{i}", f"{int(r[3]):,}") for i, r in enumerate(ROWS)]))
        for joined in ("api.json", "excel.csv"):
            self.assert_reads("gazetteer.txt", places, "--join", joined)
        Path("api.json").write_text("<html><body>Invalid key</body></html>")
        self.refused("web page", "towns", "gazetteer.txt", "--join", "api.json", "--terrain",
                     self.flat, "-o", "none.gpkg")

    def test_projected_coordinates_need_their_crs(self):
        rows = [("name", "x", "y", "population")]
        rows += [(n, str(X0 + x), str(Y0 + y), str(p)) for n, x, y, p in TOWNS]
        self.refuses("--crs", rows)
        self.assert_reads("t.csv", None, "--crs", UTM)

    def test_ambiguous_and_wrong_tables_name_the_cause(self):
        self.refuses("swapped", [HEADER] + [(n, y, x, p) for n, x, y, p in ROWS])
        self.refuses("line 2: '12.345'.*--decimal-mark", [HEADER, (*ROWS[0][:3], "12.345")])
        self.refuses("line 2: 'lots'", [HEADER, (*ROWS[0][:3], "lots")])
        self.refuses("longitude 2.000.*longitude -75", [HEADER, ("Far", "2", "48", "5")])

    def test_census_polygons_and_osm_places(self):
        self.assert_reads(write_layer("tracts.gpkg", [
            (box(x - 200, y - 200, x + 200, y + 200), {"NAME": n, "POP20": p})
            for n, x, y, p in TOWNS], "EPSG:4269"))
        nodes = "".join(f'<node id="{i}" lon="{x}" lat="{y}"><tag k="place" v="town"/><tag k="name"'
                        f' v="{n}"/><tag k="population" v="{p}"/></node>'
                        for i, (n, x, y, p) in enumerate(ROWS))
        self.assert_reads("places.osm", f'<osm version="0.6">{nodes}</osm>')

    def test_towns_in_water_are_moved_or_counted(self):
        lakes = write_layer("lakes.gpkg", [(box(0, 0, 2000, 2000), {}),
                                           (box(3000, 2000, 3100, 2100), {})])
        self.wend("terrain", self.flat, "--water", lakes, "-o", "wet.tif")
        self.flat = "wet.tif"
        summary = self.towns("t.csv", table([HEADER, *ROWS]), "--major-population", 1000)
        self.assertEqual((summary["moved"], summary["left_out"]["in_water"], summary["major"]),
                         (1, 1, 1))

    def test_a_population_raster_gives_its_peaks_and_keeps_its_people(self):
        x, y = np.meshgrid(np.arange(25, 5000, 50), np.arange(4975, 0, -50))
        people = sum(size * np.exp(-((x - cx)**2 + (y - cy)**2) / 300**2)
                     for cx, cy, size in ((1050, 1050, 90), (3850, 3550, 30)))
        summary = self.towns(write_raster("people.tif", people, cell=50))
        self.assertEqual([town[1:3] for town in self.found], [(1050, 1050), (3850, 3550)])
        self.assertAlmostEqual(summary["population"] / people.sum(), 1, places=5)
