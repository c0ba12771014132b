"""The page, in headless Chromium."""

import json
import os
import subprocess

import pytest
from qiskit import qasm2
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.select import Select

from tests.cli.program import ADDER, NETWORK
from tests.support.daemon import Daemon, wait_until

MARKUP = "<img src=x onerror=\"document.title='owned'\">"


class Page:
    def __init__(self, browser, url, width=1280):
        self.browser = browser
        screen = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": width < 500}
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
        # Loading can return before the page's script has run, whose last step lists the examples.
        browser.get("about:blank")
        browser.get(url)
        self["#example option[value='0']"]

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def __getitem__(self, selector):
        return wait_until(lambda: self.all(selector), selector, timeout=30)[0]

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)"
        return self.browser.execute_script(script, selector)

    def until(self, selector, text):
        wait_until(lambda: text in "".join(self.texts(selector)), f"{text} in {selector}", 60)

    def choose(self, selector, text):
        Select(self[selector]).select_by_visible_text(text)

    def paste(self, selector, text):
        self[selector].send_keys(Keys.CONTROL, "a")
        self.browser.execute_cdp_cmd("Input.insertText", {"text": text})

    def compile(self):
        self["#compile"].click()
        self.finish()

    def finish(self):
        self["#compile[aria-disabled=false]"]
        assert self.texts("#problem") + self.texts("#status") == ["", "Done."]


@pytest.fixture
def page(browser, daemon):
    browser.get_log("browser")
    yield Page(browser, daemon.url)
    # A refused request is logged too; a script's error or a breach of the policy must not be.
    assert [entry for entry in browser.get_log("browser") if entry["source"] != "network"] == []


def test_the_figures_and_drawings_are_the_results(page, daemon, tmp_path):
    page.browser.execute_cdp_cmd(
        "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)}
    )
    page.compile()
    page["#save-circuit"].click()
    page["#save-result"].click()
    names = ["clifford.compiled.qasm", "clifford.result.json"]
    wait_until(lambda: sorted(os.listdir(tmp_path)) == names, "the downloads", 30)
    circuit, result = qasm2.load(tmp_path / names[0]), json.loads((tmp_path / names[1]).read_text())

    stats = result["stats"]
    routed, output = stats["routed"], stats["output"]
    figures = [routed["nonlocal_gates"], output["nonlocal_gates"], stats["lower_bound"]]
    assert page.texts(".bars b") == [f"{figure:,}" for figure in figures]
    page["#loads .load"]
    loads = zip(routed["links"], output["links"], strict=True)
    assert page.texts("#loads .load") == [f"{a['count']} → {b['count']}" for a, b in loads]
    assert len(page.texts("#candidates tbody tr")) == len(result["candidates"])
    assert len(page.texts(".gate")) == len(circuit.data)
    assert len(page.texts(".gate.nonlocal")) == output["nonlocal_gates"]
    fetched = page.browser.execute_script("return performance.getEntriesByType('resource')")
    assert all(entry["name"].startswith(daemon.url) for entry in fetched)


@pytest.mark.parametrize("example", ["Adder", "Fourier", "QAOA", "Steane"])
def test_each_example_compiles_and_is_drawn(page, example):
    page.choose("#example", next(t for t in page.texts("#example option") if example in t))
    page.compile()
    assert [str(len(page.texts(".gate.nonlocal")))] == page.texts(".headline b")


def test_files_can_be_opened_and_dropped(page, tmp_path):
    (tmp_path / "saved.qasm").write_text(ADDER.read_text(), encoding="utf-16")
    page["#file"].send_keys(str(tmp_path / "saved.qasm"))
    page.until("#circuit-note", "saved.qasm")
    assert page["#circuit"].get_property("value") == ADDER.read_text()
    drag = {"items": [], "files": [str(NETWORK)], "dragOperationsMask": 1}
    for step in ("dragEnter", "dragOver", "drop"):
        event = {"type": step, "x": 200, "y": 200, "data": drag}
        page.browser.execute_cdp_cmd("Input.dispatchDragEvent", event)
    page.until("#preview .name", "westhubeast")
    page.compile()
    assert page.texts(".band .name") == ["west", "hub", "east"]


def test_an_error_is_shown_at_its_line(page):
    page.paste("#circuit", "OPENQASM 2.0;\nqreg q[2];\n" + "h q[0];\n" * 60 + "  h ghost[0];\n")
    page["#compile"].click()
    page.until("#problem", "line 63, column 5")
    assert page.texts(".gutter .faulty") == ["63"]
    assert page.browser.execute_script("return getSelection().toString()") == "ghost[0];"


def test_an_architecture_can_be_edited_and_gives_all_its_faults(page):
    page.choose("#topology", "Edit as JSON")
    machine = json.loads(page["#architecture"].get_property("value"))
    assert (len(machine["partitions"]), len(machine["links"])) == (6, 7)
    machine["partitions"][0]["qubits"][0] = 5
    machine["links"][0]["cost"] = -1
    page.paste("#architecture", json.dumps(machine))
    page["#compile"].click()
    page.until("#problem", "/architecture/links/0/cost")
    assert len(page.all("#problem p")) == 2


def test_names_stay_text(page, tmp_path):
    (tmp_path / MARKUP).write_text("CX 0 1")
    page["#file"].send_keys(str(tmp_path / MARKUP))
    page.choose("#topology", "Edit as JSON")
    partitions = [{"name": MARKUP, "qubits": [0]}, {"qubits": [1]}]
    for other in (MARKUP + "?", MARKUP):
        machine = {"partitions": partitions, "links": [{"between": [other, 1]}]}
        page.paste("#architecture", json.dumps(machine))
        page["#compile"].click()
        page.until("#problem" if other != MARKUP else "#loads", MARKUP)
        assert not page.all("main img")
    page.until("#jobs", MARKUP)
    assert not page.all("main img")


def test_the_curl_command_runs(page):
    page.paste("#circuit", "# it's $HOME \\\nCX 0 11")
    page.choose("[name=target]", "Bell pairs")
    page["#as-curl summary"].click()
    page.until("#curl", "bell_pairs")
    answer = subprocess.run(["bash", "-ec", *page.texts("#curl")], capture_output=True, check=True)
    assert json.loads(answer.stdout)["stats"]["output"]["bell_pairs"] == 3


def test_a_job_shows_progress_and_can_be_cancelled(page):
    page.choose("#example", "Large Clifford+T")
    page.choose("[name=effort]", "3, longest")
    page.choose("[name=placement]", "Choose")
    page["#compile"].click()
    page["#progress[value]"]
    page["#cancel"].click()
    page.until("#status", "Cancelled.")
    page.until("#jobs", "cancelled")


def test_by_keyboard_with_a_token_on_a_phone(browser, tmp_path):
    def tab_to(selector):
        for _ in range(40):
            if browser.execute_script(
                "return document.activeElement.matches(arguments[0])", selector
            ):
                return
            ActionChains(browser).send_keys(Keys.TAB).perform()
        pytest.fail(f"Tab never reaches {selector}")

    (tmp_path / "tokens").write_text("lab a-token-for-the-page\n")
    with Daemon(tmp_path, "--token-file", "tokens", "--drain-s", "0") as daemon:
        page = Page(browser, daemon.url, width=360)
        page.until("#problem", "token")
        ActionChains(browser).send_keys("a-token-for-the-page", Keys.ENTER).perform()
        page.until("#version", "Version")
        tab_to("#compile")
        ActionChains(browser).send_keys(Keys.ENTER).perform()
        page.finish()
        page["#loads .load"]
        assert browser.execute_script("return document.documentElement.scrollWidth") == 360
        assert "a-token" not in browser.page_source

        headline = page.texts(".headline")
        page.choose("#example", "Adder")  # puts the result away
        page.until("#jobs", "completed")
        tab_to("[data-job]")
        ActionChains(browser).send_keys(Keys.ENTER).perform()
        wait_until(page["#result"].is_displayed, "the earlier result", 30)
        assert page.texts(".headline") == headline
