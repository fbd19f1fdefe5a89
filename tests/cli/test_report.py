"""The report, in Chromium. The browser can resolve no name, and is given only the file."""

import base64
import json
import os
import shutil
import subprocess
from pathlib import Path

from support import UTM, ToolTest, clinic_study, needs, xy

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
        self.assertEqual([entry for entry in self.browser.get_log("browser")
                          if entry["level"] == "SEVERE"], [])

    def test_it_opens_with_the_answer_fits_a_phone_and_prints(self):
        clinic_study(self, NAME)
        self.wend("map", self.flat, "a.tif", "plan.gpkg", "-o", "r.html")
        self.open("r.html")
        text = self.browser.find_element("tag name", "body").text
        self.assertRegex(text, r"^Roads to build\nOf 1,000 people, 700 \(70%\) are within 30 min")
        self.assertRegex(text, r"Road: primary by motor 60 4\nOff the roads on foot 5")
        self.assertNotRegex(text, r"[a-z]_[a-z]")
        labels = self.browser.find_elements("css selector", ".place, .step")
        self.assertLessEqual({"1", "Far", NAME}, {label.text for label in labels})

        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": True})
        self.browser.refresh()
        self.assertEqual(self.browser.execute_script("return document.body.scrollWidth"), 360)
        answer, chart = (self.browser.find_element("css selector", name).rect
                         for name in (".answer", "#map"))
        self.assertLess(answer["y"], chart["y"])

        Path("r.pdf").write_bytes(base64.b64decode(self.browser.print_page()))
        printed = subprocess.check_output(["pdftotext", "r.pdf", "-"], text=True)
        self.assertRegex(printed, r"(?s)Of 1,000 people.*Projects.*Speeds.*Made with Wend")
        self.assertRegex(subprocess.check_output(["pdfimages", "-list", "r.pdf"], text=True),
                         r"\n +1 +0 image +1300 ")
