import json
import os
import re
import shutil
from datetime import date

import pandas as pd
import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By

import wtmaint
from tests.helpers import SHORT, flags, write
from wtmaint.models import MODELS

NAMES = ["=1+1", "<b>x</b>", "[red]", "$a$", "Ærø 07"]


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("google-chrome")
    if not (program and (driver := shutil.which("chromedriver"))):
        pytest.skip("Chromium and its driver are not installed")
    options = webdriver.ChromeOptions()
    options.binary_location = program
    for flag in (
        "headless",
        "disable-gpu",
        "disable-background-networking",
        "disable-component-update",
    ):
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chrome:
        yield chrome


def faults_of(browser, page):
    """On a phone's screen."""
    phone = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    browser.get("about:blank")
    browser.get_log("performance")
    browser.get(page.absolute().as_uri())
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    asked = {
        e["params"]["request"]["url"] for e in events if e["method"] == "Network.requestWillBeSent"
    }
    images = browser.find_elements(By.TAG_NAME, "img")
    found = {
        "console": browser.get_log("browser"),
        "requests": {url for url in asked if not url.startswith("data:")} - {browser.current_url},
        "broken images": [image for image in images if not image.get_property("naturalWidth")],
        "too wide": browser.execute_script("return document.documentElement.scrollWidth > 360"),
    }
    return {fault for fault, present in found.items() if present}


@pytest.mark.slow
def test_the_browser_would_notice_a_faulty_page(browser):
    page = write("page.html", '<img src="absent.png"><p style="width: 900px">wide</p>')
    assert faults_of(browser, page) == {"console", "requests", "broken images", "too wide"}


@pytest.mark.slow
@pytest.mark.parametrize("model", MODELS)
def test_a_models_advice_opens_whole_and_asks_for_nothing(model, browser, cli):
    scenario = wtmaint.load(MODELS[model].example, SHORT[model])
    write("farm.yaml", json.dumps(scenario.as_written()))
    assert cli("init farm.yaml --state").status == 0
    line = "advise farm.yaml --state farm-state.csv --episodes 20"
    ended = cli(line)
    assert not faults_of(browser, ended.folder / "report.html")
    assert (
        browser.find_element(By.TAG_NAME, "h1").text.split() == ended.out.splitlines()[-2].split()
    )
    assert (
        len(browser.find_elements(By.TAG_NAME, "img"))
        == len(list(ended.folder.glob("figures/*")))
        >= 2
    )
    text = browser.find_element(By.TAG_NAME, "body").text
    assert f"wtmaint {line} --today {date.today()}" in text
    assert f"model: {model}" in text


@pytest.mark.slow
def test_a_turbines_name_stays_text_everywhere(browser, cli):
    pd.DataFrame({"turbine": NAMES, "last_renewed": "2020-01-01"}).to_csv("state.csv", index=False)
    changes = flags({"turbines": 5, "years": 3, "currency": "'<i>€'"})
    ended = cli(f"advise grouping/farm-3 {changes} --state state.csv --policy age --episodes 20")
    assert cli(f"plot {ended.folder} --format svg").status == 0
    assert not faults_of(browser, ended.folder / "report.html")
    cells = [cell.get_property("textContent") for cell in browser.find_elements(By.TAG_NAME, "td")]
    assert not browser.find_elements(By.CSS_SELECTOR, "b, i")
    figure = (ended.folder / "figures/plan.svg").read_text()
    for name in NAMES:
        assert name in ended.out
        assert any(name in cell for cell in cells)  # The jobs of one trip share a row.
        assert f"<!-- {name.replace('<', '&lt;').replace('>', '&gt;')} -->" in figure
    assert "Oblique" not in figure  # The font of mathematics.
    written = set(pd.read_csv(ended.folder / "plan.csv")["turbine"])
    assert written == {"'=1+1", *NAMES[1:]}


def test_figures_that_are_drawn_later_reach_the_report_of_a_python_run(cli):
    results = wtmaint.solve("grouping/farm-1", set={"years": 3}, runs_dir="runs", figures=False)
    page = results.folder / "report.html"
    assert "<img" not in page.read_text()
    assert (
        "wtmaint.solve(scenario=&#39;grouping/farm-1&#39;, set={&#39;years&#39;: 3})"
        in page.read_text()
    )
    assert cli("plot latest").status == 0
    assert page.read_text().count("<img") == len(list(results.folder.glob("figures/*"))) > 0


def test_a_farms_report_has_the_decision_then_its_figures_and_last_the_details():
    policies = ["on-failure", "batch:jobs=2,max_wait_days=45"]
    changes = {"years": 2, "turbines": 10, "discount_rate": 0.2}
    results = wtmaint.evaluate(
        "farm/reference", policies, set=changes, episodes=20, runs_dir="runs", figures=False
    )
    page = (results.folder / "report.html").read_text()
    assert re.search("<h1>Chartering each vessel", page)
    best = results["policy"][results["mean"].idxmin()]
    assert re.findall("<h2>(.*)</h2>", page) == [
        f"Key figures under {best}",
        "Results",
        "To note",
        "Details",
    ]
    lenders = results.tables["lenders"].set_index(["policy", "metric"]).loc[best, "opex"]
    shown = re.search(r">OPEX \(million GBP, undiscounted\)</td>(.*)", page)[1]
    undiscounted = results["undiscounted_opex"][results["mean"].idxmin()]
    assert [1e6 * float(cell) for cell in re.findall(r">([\d.]+)<", shown)] == pytest.approx(
        [undiscounted, lenders["lenders_p50"], lenders["lenders_p90"]], abs=5e4
    )
