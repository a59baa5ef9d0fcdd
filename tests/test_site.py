"""The built site, served under a sub-path, in real Chromium."""

import json
import os
import subprocess
import sys
from dataclasses import replace
from urllib.parse import unquote, urldefrag, urljoin

import browser
import nbformat
import pytest
from axe_playwright_python.sync_playwright import Axe
from bs4 import BeautifulSoup
from nbclient import NotebookClient
from playwright.sync_api import expect, sync_playwright

import lotsize
from lotsize import papers

HTML = browser.BUILD / "html"
PAGES = [f"{name}.html" for name in browser.pages()]
CELL = "discounted-decay/table-2/alpha=0.03,r=0.08/T"


@pytest.fixture(scope="module")
def site():
    """The site's address. It is built first if any of its sources is newer."""
    if not browser.chromium():
        stop = pytest.fail if os.environ.get("LOTSIZE_REQUIRE_BROWSER") else pytest.skip
        stop(f"The tests of the built site did not run. {browser.ADVICE}")
    sources = [*browser.ROOT.glob("_*.yml"), browser.ROOT / "benchmarks" / "results.md"]
    for folder in ("src", "book", "website"):
        files = (browser.ROOT / folder).rglob("*.*")
        sources += [path for path in files if path.suffix != ".pyc"]
    built = HTML / "ledger.json"
    if not built.exists() or built.stat().st_mtime < max(one.stat().st_mtime for one in sources):
        build = ["build", str(browser.ROOT), "--all", "--warningiserror", "--nitpick"]
        start = "from jupyter_book.cli.main import main; main()"
        subprocess.run([sys.executable, "-c", start, *build], check=True)
    with browser.served() as address:
        yield address


@pytest.fixture(scope="module")
def chromium(site):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=browser.chromium())


@pytest.fixture
def page(chromium, site):
    """A page that fails the test on a console error, a failed request or an outside one."""
    context = chromium.new_context(base_url=site, permissions=["clipboard-read", "clipboard-write"])
    page, faults = context.new_page(), []

    def outside(route):
        faults.append(route.request.url)
        route.abort()

    context.route(lambda url: not url.startswith(site), outside)
    page.on("console", lambda line: line.type == "error" and faults.append(line.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("response", lambda reply: reply.status >= 400 and faults.append(reply.url))
    yield page
    context.close()
    assert not faults


def visit(page, address):
    page.goto(address)
    page.evaluate("async () => { await window.MathJax?.startup?.promise; await markScrolling(); }")


def serious_findings(page):
    # An opened solution fades in, and has too little contrast until it has.
    page.evaluate("document.getAnimations().forEach(one => one.finish())")
    found = Axe().run(page, "article", {"preload": False}).response["violations"]
    serious = [one for one in found if one["impact"] in ("serious", "critical")]
    return [(one["id"], [node["html"][:150] for node in one["nodes"][:3]]) for one in serious]


@pytest.mark.parametrize("name", PAGES)
def test_page_is_typeset_light_and_accessible(page, name):
    visit(page, name)
    assert page.locator("article .math:not(:has(mjx-container)), mjx-merror").count() == 0
    assert "$" not in page.locator("article").inner_text()
    assert all(len(image.get_attribute("alt")) > 80 for image in page.locator("article img").all())
    loaded = page.evaluate("performance.getEntries().map(e => [e.name, e.decodedBodySize || 0])")
    assert sum(size for address, size in loaded if "/_static/" not in address) < 1_500_000
    assert serious_findings(page) == []


@pytest.mark.parametrize("name", PAGES)
def test_page_fits_a_phone_in_the_dark(page, name):
    page.set_viewport_size({"width": 375, "height": 700})
    page.emulate_media(color_scheme="dark")
    visit(page, name)
    page.evaluate("document.querySelectorAll('article details').forEach(one => one.open = true)")
    page.evaluate("markScrolling()")
    assert page.evaluate("document.documentElement.dataset.theme") == "dark"
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert serious_findings(page) == []


def test_no_link_is_broken_and_every_id_has_its_anchor(site):
    soups = {name: BeautifulSoup((HTML / name).read_bytes(), "html.parser") for name in PAGES}
    anchors = {name: {one["id"] for one in soup.select("[id]")} for name, soup in soups.items()}
    assert {*lotsize.ledger().id, *lotsize.claims().id} <= anchors["book/ledger.html"]
    for name, soup in soups.items():
        for link in soup.select("a[href]:not([href^=http])"):
            target, anchor = urldefrag(urljoin(name, link["href"]))
            assert (HTML / target).is_file(), (name, target)
            assert not anchor or unquote(anchor) in anchors[target], (name, anchor)


def test_root_leads_to_the_front_page_and_search_finds_a_term(page):
    page.goto("index.html")
    expect(page.locator("article h1")).to_contain_text("recomputed")
    page.goto("search.html?q=Goyal")
    expect(page.locator("#search-results")).to_contain_text("Credit for large orders")
    page.wait_for_load_state("networkidle")


@pytest.mark.parametrize(
    ("chapter", "name"),
    [("ledger", CELL), ("ledger", "markdown/claim/convex"), ("discounted-decay", CELL)],
)
def test_permalink_lands_marks_and_offers_its_citation(page, cli, chapter, name):
    visit(page, f"book/{chapter}.html#{name}")
    target = page.locator(":target")
    expect(target).to_have_id(name)
    expect(target).to_be_in_viewport()
    expect(target).not_to_have_css("background-color", "rgba(0, 0, 0, 0)")
    page.get_by_role("button", name="Copy citation").click()
    assert page.evaluate("navigator.clipboard.readText()") == cli("cite", name).out.strip()
    assert serious_findings(page) == []


def test_filter_filters(page):
    visit(page, "book/ledger.html")
    rows, ledger = page.locator("tr[data-paper]:visible"), lotsize.ledger()
    page.select_option("[name=verdict]", "misprint")
    expect(rows).to_have_count(len(ledger.query("verdict == 'misprint'")))
    page.fill("[name=text]", "1244470")
    expect(rows).to_have_id("falling-price/table-6/u=32/total_cost")
    page.evaluate(f"location.hash = '{CELL}'")
    expect(page.locator(":target")).to_be_in_viewport()


@pytest.mark.parametrize(
    ("key", "number", "changes"),
    [
        ("discounted-decay", 1, {"demand_rate": 20, "decay_rate": 0.3}),
        ("trade-credit", 1, {"credit_threshold": 400, "inflation_rate": 0.1}),
        ("partial-backlog", 2, {"impatience": 0, "demand_growth": -0.5}),
        ("falling-price", 2, {"unit_cost": 100, "horizon": 20}),
        ("markdown", 1, {"markdown_level": 15, "unit_cost": 0}),
    ],
)
def test_slider_shows_the_value_that_python_gives(page, key, number, changes):
    text = BeautifulSoup((HTML / "book" / f"{key}.html").read_bytes(), "html.parser")
    sliders = json.loads(text.select_one(".lotsize-explorer script").string)["sliders"]
    visit(page, f"book/{key}.html")
    curve = page.locator(".lotsize-explorer polyline").get_attribute("points")
    for slider in (one for one in sliders if one["name"] in changes):
        position = slider["values"].index(changes[slider["name"]])
        page.locator(f"input[name={slider['name']}]").fill(str(position))
    model = replace(lotsize.example(key, number), **changes)
    best = model.solve()
    value = getattr(best, "present_value", None) or getattr(best, model._objective)
    expect(page.locator("output.best")).to_contain_text(f"{value:.2f}")
    assert page.locator(".lotsize-explorer polyline").get_attribute("points") != curve


def test_offered_ledger_is_what_another_run_gives_byte_for_byte(site):
    for format in ("csv", "json"):
        command = [sys.executable, "-m", "lotsize", "ledger", "--format", format]
        assert (HTML / f"ledger.{format}").read_bytes() == subprocess.check_output(command)


def test_downloaded_notebooks_stand_alone(site, tmp_path):
    for key in papers._all():
        text = (HTML / "book" / f"{key}.ipynb").read_text("utf-8")
        assert ".md)" not in text and 'href=\\"ledger' not in text and "jupytext" not in text
    notebook = nbformat.read(HTML / "book" / "markdown.ipynb", 4)
    NotebookClient(notebook, resources={"metadata": {"path": str(tmp_path)}}).execute()
    assert "hold" in notebook.cells[1].outputs[0].data["text/markdown"]
