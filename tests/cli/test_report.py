"""The report, in Chromium. The browser can resolve no name, and is given only the file."""

import json
import os
from pathlib import Path

from support import UTM, ToolTest, needs, xy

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
        self.browser = webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options)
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
        self.assertRegex(self.click(2500, 2550), "roads.*length_m3000")
        self.browser.find_element("xpath", "//label[contains(., 'roads')]//input").click()
        self.assertEqual(self.click(3000, 2550), "")
        self.assertEqual(self.browser.title, "Wend report")
        events = [json.loads(entry["message"])["message"]
                  for entry in self.browser.get_log("performance")]
        schemes = {event["params"]["request"]["url"].split(":")[0] for event in events
                   if event["method"] == "Network.requestWillBeSent"}
        self.assertEqual(schemes - {"data", "chrome", "chrome-untrusted"}, {"file"})
        self.assertEqual([entry for entry in self.browser.get_log("browser")
                          if entry["level"] == "SEVERE"], [])
