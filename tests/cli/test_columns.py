"""Columns with unusual names are used and named, or refused; nothing is invented in their place."""

from pathlib import Path

from support import ToolTest, box, project, wkt, write_layer

PRIMARY = {"highway": "primary"}


def table(path, header, *rows):
    """Each row starts with its place."""
    Path(path).write_text("\n".join([header, *(",".join(map(str, (*project(*at), *rest)))
                                               for at, *rest in rows)]) + "\n")
    return path


class Columns(ToolTest):
    def setUp(self):
        super().setUp()
        self.access = ["access", self.flat, table("clinic.csv", "lon,lat,beds,staff",
                                                  ((4550, 550), 3, 4)), "-o", "a.tif"]

    def people(self, *options):
        return self.wend(*self.access, "--people", *options)["people"]

    def test_the_one_plausible_column_is_used_and_named(self):
        for header in ("lon,lat,id,elevation,che_general_2020", "x,y,osm_id,year,Bewohner"):
            rows = table("p.csv", header, ((550, 550), 7, 2020, 4.25), ((950, 550), 8, 2020, 6))
            self.assertEqual(self.people(rows), 10.25)
            self.assertIn(header.split(",")[-1], self.said)

    def test_several_are_refused_until_one_is_named(self):
        rows = table("p.csv", "lon,lat,erwachsene,kinder", ((550, 550), 700, 90))
        self.refused("erwachsene, kinder.*field=", *self.access, "--people", rows)
        self.assertEqual(self.people(rows + "|field=kinder"), 90)
        self.assertEqual(self.people(rows, "--population-field", "erwachsene"), 700)
        self.assertEqual(self.people(rows + "|field=none"), 100)
        self.assertEqual(self.wend("reach", self.flat, "--from", "clinic.csv", "--break", 1e5,
                                   "--towns", rows, "--population-field", "kinder",
                                   "-o", "r.tif")["bands"][0]["people"], 90)

    def test_a_density_is_multiplied_by_its_area(self):
        lon, lat = project(1000, 1000)
        Path("usa_pd_2020_XYZ.csv").write_text("X,Y,Z\n" + "".join(
            f"{lon + i / 120:.7f},{lat + j / 120:.7f},100\n" for i in range(3) for j in range(2)))
        km2 = 111.08 / 120 * 82.25 / 120  # A degree each way at 42.47 N.
        self.assertAlmostEqual(self.people("usa_pd_2020_XYZ.csv"), 600 * km2, delta=2)
        write_layer("d.gpkg", [(box(0, 0, 2000, 1000), {"density": 50})])
        self.refused("unit=people/km2", *self.access, "--overwrite", "--people", "d.gpkg")
        self.assertAlmostEqual(self.people("d.gpkg|unit=people/km2"), 100, delta=0.1)
        scattered = table("p.csv", "lon,lat,pop_per_km2", ((550, 550), 5), ((950, 1750), 6))
        self.refused("is a density", *self.access, "--overwrite", "--people", scattered)

    def test_advice_names_the_tool_that_has_the_option(self):
        Path("p.csv").write_text("name,a,b\nAa,1,2\n")
        self.refused("--x-field.*run wend towns", *self.access, "--people", "p.csv")

    def test_a_row_of_speeds_that_matches_nothing_is_named(self):
        Path("s.csv").write_text("class,speed,mode\nprimray,10,MOTORIZED\nprimary,9,MOTORIZED\n")
        write_layer("r.gpkg", [(wkt("LINESTRING", (550, 550), (4550, 550)), PRIMARY)])
        self.wend(*self.access, "--roads", "r.gpkg", "--speeds", "s.csv")
        self.assertRegex(self.said, "not used: primray[^,]*\n")

    def test_candidates_keep_their_own_prices(self):
        spur = wkt("LINESTRING", (2550, 550), (2550, 3550))
        plan = ["plan", *self.access[1:3], "--budget", 9e6, "-o", "p.gpkg", "--people",
                table("p.csv", "lon,lat,population", ((2550, 3550), 600)), "--roads",
                write_layer("r.gpkg", [(wkt("LINESTRING", (550, 550), (4550, 550)), PRIMARY)]),
                "--candidates"]
        for number, (fields, price) in enumerate([
                ({"Price_USD": 1234, "lanes": 2}, 1234), ({"Kosten": "EUR 99"}, 99),
                ({"cost_per_km": 1000}, 3000)]):
            lines = write_layer(f"c{number}.gpkg", [(spur, fields)])
            self.assertAlmostEqual(self.wend(*plan, lines)["price"], price, delta=0.01)
        self.wend(*plan, write_layer("none.gpkg", [(spur, {"name": "Spur", "price": "n/a"})]))
        self.assertRegex(self.said, "no price.*Spur")
        self.refused("cost_low, cost_high", *plan,
                     write_layer("two.gpkg", [(spur, {"cost_low": 1, "cost_high": 2})]),
                     "--overwrite")
        ends = ", ".join("%.8f %.8f" % project(2550, y) for y in (550, 3550))
        Path("c.csv").write_text(f'geometry,price\n"LINESTRING ({ends})",410\n')
        self.assertEqual(self.wend(*plan, "c.csv")["price"], 410)
