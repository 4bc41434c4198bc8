"""The page, driven in Chromium."""

import io
import shutil
import zipfile

import numpy as np
import pytest
from selenium.webdriver import ActionChains, Keys

import vehsim
from tests.support import SCENARIOS, SPEED, G, exactly
from tests.ui.browser import chromium

pytestmark = pytest.mark.slow
NAME = '<img src=x onerror="document.title=1"> $$a$$'


def distance(speed, friction=0.8):
    return speed**2 / (2 * friction * G)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("downloads")


@pytest.fixture(scope="module")
def served(folder):
    page = vehsim.page(SCENARIOS / "liftback.toml", {"name": NAME})
    with chromium(folder) as browser:
        yield page, browser
    page.stop()


@pytest.fixture
def browser(served):
    page, browser = served
    browser.driver.get(page.url)
    browser.wait_for(f"{distance(SPEED):.2f}", "#figures")
    return browser


def download(browser, folder, label, name):
    browser.element("downloads", f"a[href$='{label}']").click()
    browser.wait_until(lambda: (folder / name).exists() and (folder / name).stat().st_size)
    return folder / name


def test_a_slider_moves_the_figures_the_plots_and_the_downloads(browser, folder):
    handle = browser.element("manoeuvre.speed slider", ".noUi-handle")
    ActionChains(browser.driver).drag_and_drop_by_offset(handle, 60, 0).perform()
    speed = browser.model("manoeuvre.speed slider", "value") / 3.6
    assert speed > 1.1 * SPEED
    browser.wait_for(f"{distance(speed):.2f}", "#figures")
    assert browser.model("speed lines", "data.ys[0][0]") == exactly(3.6 * speed)

    scenario = download(browser, folder, "toml", "liftback-changed.toml")
    summary = vehsim.simulate(vehsim.load(scenario)).summary
    assert summary.stopping_distance_m == exactly(distance(speed))
    report = download(browser, folder, "html", "liftback-report.html")
    assert f"{distance(speed):.2f}" in report.read_text("utf-8")
    tables = zipfile.ZipFile(download(browser, folder, "zip", "liftback-heat-flux.zip"))
    flux = np.loadtxt(io.BytesIO(tables.read("heat_flux_front.csv")), delimiter=",", skiprows=1)
    assert flux[-1, 0] == exactly(speed / (0.8 * G), 1e-4)


def test_it_asks_only_its_own_server_and_keeps_text_as_text(browser, served):
    assert (NAME in browser.text("#figures"), browser.driver.title) == (True, "vehsim")
    loaded = browser.driver.execute_script(
        "return performance.getEntriesByType('resource').map((each) => each.name)"
    )
    assert loaded
    assert [url for url in loaded if not url.startswith(served[0].url)] == []
    assert [line for line in browser.driver.get_log("browser") if line["level"] == "SEVERE"] == []


def test_a_pinned_run_stays_and_an_error_stands_beside_its_field(browser):
    browser.element("pin", "button").click()
    browser.type("road.friction", "0.5")
    browser.wait_for(f"{distance(SPEED, 0.5):.2f}", "#figures")
    assert f"pinned: {distance(SPEED):.2f} m" in browser.text("#figures")
    assert browser.model("speed lines", "data.ys.length") == 2
    browser.type("vehicle.mass", "5 m")
    browser.wait_for("not a unit for a mass", "aside")
    browser.type("vehicle.mass", "2 t")
    browser.wait_until(lambda: "not a unit" not in browser.text("aside"))


def test_a_bare_number_is_shown_with_its_fields_unit(browser):
    browser.type("manoeuvre.speed", "72")
    browser.wait_for(f"{distance(20):.2f}", "#figures")
    assert browser.model("manoeuvre.speed", "value") == "72 km/h"


def test_any_key_can_be_found(browser):
    browser.element("search", "input").click()
    ActionChains(browser.driver).send_keys("reaction_t").pause(0.5).send_keys(Keys.ENTER).perform()
    browser.wait_for("Reaction time", "aside")
    browser.type("manoeuvre.reaction_time", "1 s")
    browser.wait_for(f"{SPEED + distance(SPEED):.2f}", "#figures")


def test_a_scenario_is_uploaded_with_its_parts_and_reads_no_others(browser, tmp_path):
    mine = tmp_path / "mine.toml"
    text = (SCENARIOS / "liftback.toml").read_text("utf-8").replace("0.8\n", "0.6\n")
    mine.write_text(text.replace("parts/", f"{SCENARIOS.as_posix()}/parts/"), "utf-8")
    browser.element("upload", "input").send_keys(str(mine))
    browser.wait_for("Choose it together with the scenario", "#figures")
    parts = [shutil.copy(part, tmp_path) for part in SCENARIOS.glob("parts/liftback-*")]
    browser.element("upload", "input").clear()
    browser.element("upload", "input").send_keys("\n".join([str(mine), *parts]))
    browser.wait_for(f"{distance(SPEED, 0.6):.2f}", "#figures")
