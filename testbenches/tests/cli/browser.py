"""Chromium, for the tests of the report and of the web page."""
import json
import os
import shutil
import unittest

try:
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service
    from selenium.webdriver.support.wait import WebDriverWait
except ImportError:
    webdriver = WebDriverWait = None


def needs(*programs, also=True):
    """Skips where a program is missing, except in CI, which must not pass without it."""
    present = also and all(shutil.which(program) for program in programs)
    return unittest.skipUnless(present or os.environ.get("CI"), f"needs {', '.join(programs)}")


def start_chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
                 "--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage",
                 "--window-size=1200,1400", *(["--no-sandbox"] if os.geteuid() == 0 else [])):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    return webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)


def requested_addresses(browser):
    """Since the last call, apart from what the page has made itself."""
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    requests = [event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"]
    return [url for url in requests if not url.startswith(("data:", "blob:", "about:"))]
