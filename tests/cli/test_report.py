"""The report, in Chromium. The browser can resolve no name, and is given only the file."""

import base64
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
from support import (UTM, ToolTest, bands, clinic_study, features, needs, osm, wkt, write_layer,
                     write_raster, xy)

NAME = "</script><img src=x onerror=document.title=1>"


@needs("selenium")
class Report(ToolTest):
    def open(self, page):
        from selenium import webdriver
        from selenium.webdriver.chrome.service import Service
        os.environ["no_proxy"] = "localhost,127.0.0.1"
        options = webdriver.ChromeOptions()
        for flag in ("--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage",
                     "--window-size=1300,900", "--no-proxy-server",
                     "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"performance": "ALL", "browser": "ALL"})
        service = Service(shutil.which("chromedriver"))
        self.browser = webdriver.Chrome(service=service, options=options)
        self.addCleanup(self.browser.quit)
        self.browser.get(Path(page).resolve().as_uri())

    def click(self, x, y):
        """At metres from the map's lower left corner. Returns the text that pops up."""
        from selenium.webdriver.common.actions.action_builder import ActionBuilder
        at = self.browser.execute_script(
            f"map.stop().closePopup(); return map.latLngToContainerPoint([{y}, {x}])")
        mouse = ActionBuilder(self.browser)
        mouse.pointer_action.move_to_location(int(at["x"]), int(at["y"])).click()
        mouse.perform()
        return self.browser.execute_script(
            "return map._popup?.isOpen() ? map._popup.getContent().textContent : ''")

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def text(self, selector):
        return " ".join(" ".join(found.text for found in self.all(selector)).split())

    def press(self, *keys):
        from selenium.webdriver import ActionChains, Keys
        ActionChains(self.browser).send_keys(*(getattr(Keys, key) for key in keys)).perform()

    def settle(self):
        """Waits until the map has moved to show a popup."""
        from selenium.webdriver.support.ui import WebDriverWait
        WebDriverWait(self.browser, 20, 0.05).until(lambda _: not self.all(".leaflet-pan-anim"))

    def wait_for(self, selector):
        from selenium.webdriver.support.ui import WebDriverWait
        WebDriverWait(self.browser, 20, 0.05).until(lambda _: self.all(selector))

    def on_a_phone(self):
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": True})
        self.browser.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": True})
        self.browser.refresh()

    def tap(self, part):
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", part)
        box = self.browser.execute_script("return arguments[0].getBoundingClientRect()", part)
        finger = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
        for kind, fingers in (("touchStart", [finger]), ("touchEnd", [])):
            self.browser.execute_cdp_cmd("Input.dispatchTouchEvent",
                                         {"type": kind, "touchPoints": fingers})

    def report(self, *files):
        self.wend("map", *files, "-o", "r.html")
        self.open("r.html")

    def errors(self):
        return [entry for entry in self.browser.get_log("browser") if entry["level"] == "SEVERE"]

    def is_on_the_map(self, part):
        own, view = part.rect, self.all("#map")[0].rect
        return all(-1 <= own[at] - view[at] <= view[size] - own[size] + 1
                   for at, size in (("x", "width"), ("y", "height")))

    def assert_tables_fit(self):
        self.assertEqual(self.browser.execute_script(
            "return wideTables.filter(box => box.scrollWidth > box.clientWidth).length"), 0)

    def crowded_plan(self, *options):
        """Eight spurs, 150 m apart."""
        clinic_study(self, "West clinic")
        ends = {f"Spur {i}": (2000 + 150 * i, 3000) for i in range(8)}
        write_layer("c.gpkg", [(wkt("LINESTRING", (x, 550), (x, y)), {"name": name, "price": 10})
                               for name, (x, y) in ends.items()])
        write_layer("v.gpkg", [(wkt("POINT", at), {"name": name, "population": 1234})
                               for name, at in ends.items()])
        return self.wend("plan", self.flat, "clinics.gpkg", "--roads", "road.gpkg", "--people",
                         "v.gpkg", "--towns", "v.gpkg", "--candidates", "c.gpkg", "--budget", 80,
                         "--limit", 15, *options, "-o", "p.gpkg")

    def test_numbers_rows_and_keys_open_their_own_project(self):
        names = [project["name"] for project in self.crowded_plan()["projects"]]
        self.wend("map", self.flat, "p.gpkg", "-o", "r.html")
        self.open("r.html")
        self.assertRegex(self.text(".answer"), r"Today 0 of 9,872 people \(0%\) are within 15 "
                         r"minutes.*which makes 9,872 \(100%\).*has a vehicle")
        self.assert_tables_fit()
        self.assertEqual((len(names), len(self.all(".leaflet-leaders-pane path"))), (8, 8))
        for number in self.all(".step"):
            number.click()
            self.settle()
            name = names[int(number.text) - 1]
            self.assertIn(f"Name {name} ", self.text(".leaflet-popup"))
            self.assertIn(name, self.text("tr.chosen"))
            self.press("ESCAPE")
            self.assertEqual(self.browser.switch_to.active_element, number)
        self.assertEqual(number.value_of_css_property("outline-style"), "solid")
        self.press("ENTER")
        self.assertRegex(self.text(".leaflet-popup"), rf"{name} .*Price \(.*currency\) 10")
        self.press("TAB", "ENTER")
        self.assertEqual(self.browser.switch_to.active_element.text, name)
        self.press("ESCAPE")
        self.all("tr[data-feature] button")[2].click()
        self.assertIn(f"Name {names[2]} ", self.text(".leaflet-popup"))
        self.all("#find select")[0].send_keys("Places")
        self.press("TAB", "DOWN", "TAB", "ENTER")
        self.assertEqual(self.text(".leaflet-popup-content"), "Places Name Spur 1 Population 1,234")
        self.press("ESCAPE")
        self.browser.execute_script(
            "map.stop().setView([0, 0], 0, {animate: false}).getContainer().focus()")
        self.assertFalse(self.is_on_the_map(self.all(".step")[0]))
        self.press("TAB")
        self.assertEqual(self.browser.switch_to.active_element.text, "1")
        self.assertTrue(self.is_on_the_map(self.all(".step")[0]))
        self.assertEqual(self.errors(), [])

        self.on_a_phone()
        self.assert_tables_fit()
        self.assertEqual(self.text(".leaflet-control-layers-toggle"), "Layers")
        self.all("tr[data-feature] button")[0].click()
        self.settle()
        self.all(".leaflet-popup-close-button")[0].click()
        self.assertEqual(self.all(".leaflet-popup"), [])

    def test_runs_are_named_inputs_are_listed_and_a_users_fields_stay(self):
        clinic_study(self, "West clinic")
        Path("my data").mkdir()
        other = shutil.copy("people.gpkg", "my data/more people.gpkg")
        write_layer("cut.gpkg", [(wkt("POINT", (2550, 550)), {"year": 2024, "share": 45.5})])
        self.wend("plan", self.flat, "clinics.gpkg", "--roads", "road.gpkg", "--people", other,
                  "--closed", "cut.gpkg", "--budget", 2e6, "-o", "flood.gpkg")
        self.wend("map", self.flat, "plan.gpkg", "flood.gpkg", "cut.gpkg", "-o", "r.html")
        self.open("r.html")
        self.assertRegex(self.text(".answer"), r"^plan.gpkg: A .* flood.gpkg: A .*closures in cut")
        self.assertIn("People people.gpkg, more people.gpkg", self.text("dl"))
        self.assertNotIn("my data", Path("r.html").read_text())
        self.assertIn("year2024share45.5", self.click(2550, 550))

    def test_detours_open_with_the_worst_road_and_a_ferry_is_none(self):
        clinic_study(self, "West clinic")
        roads = osm("r.osm", [([(550, 550), (1550, 550)], {"highway": "primary"}),
                              ([(1550, 550), (1550, 3550)], {"highway": "primary", "name": "Hill"}),
                              ([(1550, 550), (4550, 2550)], {"route": "ferry"})])
        summary = self.wend("detours", roads, "--terrain", self.flat, "--facilities",
                            "clinics.gpkg", "--people", "people.gpkg", "-o", "d.gpkg")
        self.assertEqual((summary["sections"], round(summary["without_detour_km"])), (2, 4))
        self.wend("map", self.flat, "d.gpkg", "-o", "r.html")
        self.open("r.html")
        self.assertRegex(self.text(".answer"), "^The worst section to lose is Hill, West . Far, "
                         "which has no way round by road. It takes 300 people")
        self.assertIn("no way round", self.text("tr[data-feature]"))
        self.all(".step")[0].click()
        self.assertIn("Rank 1 Name Hill", self.text(".leaflet-popup"))

    def test_routes_are_numbered_and_show_their_kilometres(self):
        write_layer("pairs.gpkg", [(wkt("LINESTRING", (550, y), (3050, y)), {"name": name})
                                   for name, y in (("Low", 550), ("High", 3550))])
        self.wend("route", self.flat, "--pairs", "pairs.gpkg", "-o", "r.gpkg")
        self.wend("map", self.flat, "r.gpkg", "-o", "r.html")
        self.open("r.html")
        self.assertRegex(self.text(".answer"), r"^Wend lays out 2 roads, 5 km in all, for US\$")
        self.assertRegex(self.text("tr[data-feature]"), "^1 Low 2,500 .* 2 High 2,500")
        self.assertEqual(self.text(".step"), "1 2")
        self.assertRegex(self.text(".place"), "Start End, 2.5 km 1 km 2 km")

    def test_it_answers_clicks_and_switches_offline_and_names_stay_text(self):
        Path("t.csv").write_text(f"name,x,y\n{NAME},{xy(1050, 2550)}\nB,{xy(4050, 2550)}\n")
        self.wend("towns", "t.csv", "--crs", UTM, "--terrain", self.flat, "-o", "t.gpkg")
        self.wend("network", self.flat, "t.gpkg", "-o", "n.gpkg")
        self.wend("map", self.flat, "n.gpkg", "-o", "r.html")
        self.open("r.html")
        self.assertIn(NAME, self.click(1050, 2550))
        self.assertRegex(self.click(2500, 2550), r"Roads.*Length \(m\)3,000")
        self.browser.find_element("xpath", "//label[contains(., 'Roads')]//input").click()
        self.assertEqual(self.click(3000, 2550), "")
        self.assertEqual(self.browser.title, "Wend report")
        events = [json.loads(entry["message"])["message"]
                  for entry in self.browser.get_log("performance")]
        schemes = {event["params"]["request"]["url"].split(":")[0] for event in events
                   if event["method"] == "Network.requestWillBeSent"}
        self.assertEqual(schemes - {"data", "chrome", "chrome-untrusted"}, {"file"})
        self.assertEqual(self.errors(), [])

    def test_it_opens_with_the_answer_fits_a_phone_and_prints(self):
        clinic_study(self, NAME)
        self.wend("map", self.flat, "a.tif", "plan.gpkg", "-o", "r.html")
        self.open("r.html")
        text = self.browser.find_element("tag name", "body").text
        self.assertRegex(text, r"^Roads to build\nA budget of .*\n"
                         r"Of 1,000 people, 700 \(70%\) are within 30 min")
        self.assertEqual(self.text("h2"), "The plan Travel times Assumptions Inputs")
        self.assertRegex(text, r"Road: primary by motor 60 4\nOff the roads on foot 5")
        self.assertNotRegex(text, r"[a-z]_[a-z]")
        labels = self.browser.find_elements("css selector", ".place, .step")
        self.assertLessEqual({"1", "Far", NAME}, {label.text for label in labels})

        self.on_a_phone()
        self.assertEqual(self.browser.execute_script("return document.body.scrollWidth"), 360)
        answer, chart = (self.browser.find_element("css selector", name).rect
                         for name in (".answer", "#map"))
        self.assertLess(answer["y"], chart["y"])
        self.assertEqual({self.is_on_the_map(name) for name in self.all(".place")}, {True})

        Path("r.pdf").write_bytes(base64.b64decode(self.browser.print_page()))
        printed = subprocess.check_output(["pdftotext", "r.pdf", "-"], text=True)
        self.assertRegex(printed, r"(?s)Of 1,000 people.*Projects.*Speeds.*Made with Wend")
        image = subprocess.check_output(["pdfimages", "-list", "r.pdf"], text=True).split("\n")[2]
        self.assertGreater(int(image.split()[3]) / int(image.split()[12]) * 25.4, 175)  # In mm.

    def test_new_sites_are_not_today_and_show_whom_they_serve(self):
        clinic_study(self, "West clinic")
        summary = self.wend("locate", self.flat, "--people", "people.gpkg", "--facilities",
                            "clinics.gpkg", "--roads", "road.gpkg", "--count", 1, "-o", "s.gpkg")
        self.assertEqual([line["people"] for line in features("s.gpkg", "served")], [300])
        self.assertEqual(summary["sites"][0]["people"], 300)
        self.report(self.flat, "s.gpkg")
        self.assertNotIn("today", self.text("aside"))
        self.assertIn("time limit with the new sites 1,000", self.text("dl"))
        self.assertIn("People and their new facility", self.text("#legend"))
        popup = self.click(1550, 3550)
        self.assertIn("Person-minutes lost without it", popup)
        self.assertNotRegex(popup, r"_|\.\d{4}")

    def test_the_times_shown_are_named_are_most_peoples_and_can_be_read(self):
        clinic_study(self, "West clinic")
        self.wend("access", self.flat, "clinics.gpkg", "--roads", "road.gpkg", "--people",
                  "people.gpkg", "--vehicle-share", 20, "-o", "few.tif")
        self.report(self.flat, "few.tif")
        self.assertEqual(self.text("#legend h4"), "Travel time on foot")
        self.assertIn("Travel time with a vehicle", self.text(".leaflet-control-layers"))
        minutes = re.fullmatch(r"Travel time on foot([\d.]+) min", self.click(2550, 1550))[1]
        self.assertAlmostEqual(float(minutes), bands("few.tif")["minutes_on_foot"][34, 25],
                               delta=0.6)

    def test_a_likelihood_has_an_answer_a_key_and_a_value(self):
        self.wend("synth", "--size", 50, "--cell-size", 100, "-o", "s.tif")
        self.wend("walk", "s.tif", "--paths", 5, "-o", "w.tif")
        self.report("s.tif", "w.tif")
        likelihood = 100 * bands("w.tif")["likelihood"]
        tenth = re.search(r"likeliest tenth of the ground that is (\d+)%", self.text(".answer"))
        self.assertAlmostEqual(int(tenth[1]), np.quantile(likelihood, 0.9), delta=1)
        self.assertRegex(self.text("#legend"), r"Likelihood of a way( ?[\d.]+%){5}$")
        read = re.fullmatch(r"Likelihood of a way([\d.]+)%", self.click(1250, 3750))
        self.assertAlmostEqual(float(read[1]), likelihood[12, 12], delta=0.6)

    def test_pairs_show_their_bridges_their_rates_and_which_failed(self):
        heights = np.full((50, 50), 100.0)
        heights[:, 24:26] = 40
        heights[:10, 40:] = np.nan
        heights[3:7, 44:48] = 100
        write_layer("pairs.gpkg", [(wkt("LINESTRING", (550, y), (4550, y)), {"name": name})
                                   for name, y in (("Low", 550), ("High", 2550), ("Isle", 4550))])
        self.wend("route", write_raster("gorge.tif", heights), "--pairs", "pairs.gpkg", "--bridges",
                  "-o", "r.gpkg")
        self.report("gorge.tif", "r.gpkg")
        self.assertIn("No route was found for Isle.", self.text(".answer"))
        self.assertRegex(self.text("aside"), r"Bridges and tunnels Route .* 1 bridge .* 2 bridge")
        self.assertRegex(self.text("aside"), r"Bill of quantities .*Unit price")
        self.assertIn("Bridge", self.text("#legend"))
        depths = self.browser.execute_script("return data.layers.map(layer => layer.name)")
        self.assertGreater(depths.index("roads"), depths.index("routes"))

    def test_two_runs_have_their_own_figures_switches_and_colours(self):
        clinic_study(self, "West clinic")
        self.wend("towns", "people.gpkg", "--terrain", self.flat, "-o", "t.gpkg")
        lengths = [self.wend("network", self.flat, "t.gpkg", "--method", method, "-o", name)
                   ["length_km"] for name, method in (("a.gpkg", "straight-tree"),
                                                      ("b.gpkg", "straight-gabriel"))]
        shutil.copy("plan.gpkg", "same.gpkg")
        self.report(self.flat, "a.gpkg", "b.gpkg", "plan.gpkg", "same.gpkg")
        told = re.findall(r"([ab]).gpkg: From [^\d]*([\d.]+) km", self.text(".answer"))
        self.assertEqual(told, [(name, f"{km:.3g}") for name, km in zip("ab", lengths)])
        switches = [label.text for label in self.all(".leaflet-control-layers label")]
        self.assertEqual(len(set(switches)), len(switches), switches)
        self.assertEqual(self.browser.execute_script(
            "return new Set(data.layers.filter(layer => layer.name === 'projects')"
            ".map(layer => layer.symbols[1].colour)).size"), 2)

    def test_a_score_keeps_the_roads_that_were_given(self):
        clinic_study(self, "West clinic")
        self.wend("towns", "people.gpkg", "--terrain", self.flat, "-o", "t.gpkg")
        self.wend("network", self.flat, "t.gpkg", "--existing", "road.gpkg", "-o", "n.gpkg")
        self.wend("score", "n.gpkg", "n.gpkg", "-o", "s.gpkg")
        self.report(self.flat, "n.gpkg", "s.gpkg")
        self.assertIn("Given road, not scored", self.text("#legend"))

    def test_a_finger_opens_the_layers_and_popups_and_names_keep_their_place(self):
        name = "مركز WHO الصحي " + "i" * 60
        clinic_study(self, name)
        self.report(self.flat, "a.tif", "plan.gpkg")
        # Read from the right, the first word stands to the right of the Latin one.
        self.assertGreater(*self.browser.execute_script("""
            const text = [...document.querySelectorAll('td button')]
                .find(one => one.textContent.includes('WHO')).firstChild;
            return [0, 5].map(at => {
              const range = new Range();
              range.setStart(text, at);
              range.setEnd(text, at + 1);
              return range.getBoundingClientRect().x; });"""))
        for label in self.all(".place"):
            self.assertAlmostEqual(label.rect["width"],
                                   label.find_element("tag name", "span").rect["width"], delta=2)
        self.on_a_phone()
        switched = "return [...switches._layerControlInputs].map(input => input.checked)"
        before = self.browser.execute_script(switched)
        self.tap(self.all(".leaflet-control-layers-toggle")[0])
        self.wait_for(".leaflet-control-layers-expanded")
        self.assertEqual(self.browser.execute_script(switched), before)
        self.tap(next(row for row in self.all("td button") if "WHO" in row.text))
        self.wait_for(".leaflet-popup")
        self.settle()
        self.assertTrue(self.is_on_the_map(self.all(".leaflet-popup")[0]))
        self.assertEqual(self.browser.execute_script(
            "const box = document.querySelector('.leaflet-popup-content');"
            "return box.scrollWidth - box.clientWidth"), 0)
        self.assertEqual(self.errors(), [])
