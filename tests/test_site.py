"""The built site, served under a sub-path, in real Chromium."""

import json
import os
import re
import shutil
import subprocess
import sys
from codecs import BOM_UTF8
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote, urljoin, urlsplit

import browser
import nbformat
import pandas as pd
import pytest
from bs4 import BeautifulSoup
from nbclient import NotebookClient
from pages import shown
from playwright.sync_api import expect
from pypdf import PdfReader
from sites import HTML, MISFITS, PAGES, is_newer, serious_findings, settle, visit

import lotsize
from lotsize import papers
from lotsize.models import describe
from lotsize.papers._ledger import cite

pytestmark = pytest.mark.slow

PDF = browser.BUILD / "lotsize.pdf"


def check_typesetting_and_weight(page):
    assert page.locator("article .math:not(:has(mjx-container)), mjx-merror").count() == 0
    prose = page.locator("article").inner_text()
    for code in page.locator("article :is(pre, code)").filter(has_text="$").all_inner_texts():
        prose = prose.replace(code, "")  # a money sign may stand in code
    assert "$" not in prose
    assert all(len(image.get_attribute("alt")) > 80 for image in page.locator("article img").all())
    loaded = page.evaluate("performance.getEntries().map(e => [e.name, e.decodedBodySize || 0])")
    assert sum(size for address, size in loaded if "/_static/" not in address) < 1_500_000


def show_on(page, width, theme):
    page.set_viewport_size({"width": width, "height": 720})
    page.emulate_media(color_scheme=theme)
    expect(page.locator("html")).to_have_attribute("data-theme", theme)
    settle(page)


@pytest.mark.parametrize("name", PAGES)
def test_page_is_typeset_and_accessible_on_a_desk_and_a_phone(page, name):
    """One visit serves every check, because a chapter takes seconds to typeset."""
    visit(page, name)
    check_typesetting_and_weight(page)
    page.evaluate("document.querySelectorAll('article details').forEach(one => one.open = true)")
    settle(page)
    assert page.evaluate(MISFITS) == []

    show_on(page, 375, "dark")
    assert page.evaluate(MISFITS) == []
    assert serious_findings(page) == []

    show_on(page, 1280, "light")
    assert serious_findings(page, only=["color-contrast", "link-in-text-block"]) == []


def test_one_pale_paragraph_among_many_is_noticed(page):
    visit(page, "book/about.html")
    page.locator("article p").last.evaluate("paragraph => paragraph.style.color = '#ccc'")
    assert [rule for rule, _ in serious_findings(page)] == ["color-contrast"]


def test_no_link_is_broken_and_every_id_has_its_anchor(site):
    sources = [path.relative_to(HTML).as_posix() for path in HTML.glob("source/**/*.html")]
    soups = {
        name: BeautifulSoup((HTML / name).read_bytes(), "html.parser") for name in PAGES + sources
    }
    anchors = {name: {one["id"] for one in soup.select("[id]")} for name, soup in soups.items()}
    for cited in cite.everything():
        assert cited.id in anchors[f"book/{cited.page}.html"]
    for line in lotsize.ledger().itertuples():
        assert line.id in anchors[f"book/{line.paper}.html"]
    for claim in lotsize.claims().itertuples():
        assert claim.id in anchors[f"book/{claim.paper}-audit.html"]
    for name, soup in soups.items():
        for link in soup.select("a[href]:not([href^=http])"):
            address = urlsplit(urljoin(name, link["href"]))
            assert (HTML / address.path).is_file(), (name, address)
            if address.fragment:
                assert unquote(address.fragment) in anchors[address.path], (name, address)


def test_root_leads_to_the_front_page_and_search_finds_a_term(page):
    page.goto("index.html")
    expect(page.locator("article h1")).to_contain_text("recomputed")
    page.goto("search.html?q=Goyal")
    expect(page.locator("#search-results")).to_contain_text("Credit for large orders")
    page.wait_for_load_state("networkidle")


def test_pdf_has_every_page_of_the_site_in_order(site):
    if not is_newer(PDF, [HTML / "ledger.json"]):
        subprocess.run([sys.executable, browser.ROOT / "website/pdf.py"], check=True)
    book = PdfReader(PDF)
    places = (book.named_destinations[f"/{Path(name).stem}"] for name in PAGES)
    starts = [book.get_destination_page_number(place) for place in places]
    assert starts == sorted(set(starts))
    cover = book.pages[0].extract_text()
    assert f"Version {lotsize.__version__}" in cover
    assert all(str(start + 1) in cover for start in starts)


def test_released_sections_keep_their_addresses(site):
    for path in (browser.ROOT / "tests/data/released").glob("*/sections.json"):
        for name, sections in json.loads(path.read_text()).items():
            files = [HTML / "book" / f"{name}.html", *HTML.glob(f"book/{name}-audit.html")]
            soup = BeautifulSoup(b"".join(map(Path.read_bytes, files)), "html.parser")
            assert set(sections) <= {one["id"] for one in soup.select("[id]")}, name


def test_a_chapters_address_leads_on_to_a_section_of_its_audit(page):
    page.goto("book/markdown.html#the-other-two-roots")
    page.wait_for_url("**/markdown-audit.html#the-other-two-roots")
    expect(page.locator("section:target > h2")).to_contain_text("The other two roots")


def test_released_ledger_is_offered_as_it_was(site):
    kept = browser.ROOT / "src/lotsize/book/releases/1.0.0"
    for name in ("ledger", "claims"):
        offered = (HTML / f"{name}-1.0.0.csv").read_bytes()
        assert offered == BOM_UTF8 + (kept / f"{name}.csv").read_bytes()


def test_csv_downloads_tell_a_spreadsheet_their_encoding(site):
    assert all(file.read_bytes().startswith(BOM_UTF8) for file in HTML.glob("*.csv"))
    claims = pd.read_csv(HTML / "claims.csv")
    assert claims.id.tolist() == lotsize.claims().id.tolist()
    assert claims.evidence.str.contains("β").any()


@pytest.mark.skipif(os.name == "nt", reason="it pastes into a POSIX shell")
def test_every_lotsize_command_on_a_page_works_when_pasted(site, tmp_path):
    """It is pasted in a folder that holds the files which that page offers, and its model."""
    pasted = []
    for name in PAGES:
        soup = BeautifulSoup((HTML / name).read_bytes(), "html.parser")
        for link in soup.select('a[download][href$=".csv"]'):
            shutil.copy(HTML / "book" / link["href"], tmp_path)
        code = [block.text for block in soup.select(".cell_input pre")]
        model = next((text for text in code if "\nmodel = " in text), "")
        (tmp_path / "model.py").write_text(model, encoding="utf-8")
        for block in soup.select(".highlight-sh pre"):
            if block.text.startswith("lotsize "):
                done = subprocess.run(
                    ["bash", "-ec", block.text], cwd=tmp_path, capture_output=True, text=True
                )
                shown_to_have_a_bad_row = "stock.csv" in block.text
                assert done.returncode == (1 if shown_to_have_a_bad_row else 0), done.stderr
                pasted.append(block.text)
    assert len(pasted) >= 6 and "00417" in (tmp_path / "policies.csv").read_text("utf-8")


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
    value = getattr(best, "present_value", None) or getattr(best, describe(model).objective)
    expect(page.locator("output.best")).to_contain_text(f"{value:.2f}")
    assert page.locator(".lotsize-explorer polyline").get_attribute("points") != curve


def test_offered_ledger_is_what_another_run_gives_byte_for_byte(site):
    for format in ("csv", "json"):
        command = [sys.executable, "-m", "lotsize", "ledger", "--format", format]
        offered = (HTML / f"ledger.{format}").read_bytes().removeprefix(BOM_UTF8)
        assert offered == subprocess.check_output(command)


def links_to_files(notebook):
    texts = [cell.source for cell in notebook.cells if cell.cell_type == "markdown"]
    texts += shown(notebook.cells, "text/markdown") + shown(notebook.cells, "text/html")
    return re.findall(r'(?:\]\(|href=")(?!#|https?:)[^)"]+', "".join(texts))


def test_downloaded_notebooks_stand_alone_before_and_after_a_run(site, tmp_path):
    for path in HTML.glob("book/*.ipynb"):
        assert links_to_files(nbformat.read(path, 4)) == [], path.name
    notebook = nbformat.read(HTML / "book" / "markdown.ipynb", 4)
    NotebookClient(notebook, resources={"metadata": {"path": str(tmp_path)}}).execute()
    assert "pip install" in notebook.cells[0].source
    assert "are right" in shown(notebook.cells, "text/markdown")[0]
    assert links_to_files(notebook) == []


def test_first_screen_of_a_phone_says_whether_each_paper_holds(page):
    page.set_viewport_size({"width": 375, "height": 667})
    visit(page, "book/index.html")
    for key, paper in papers.all_papers().items():
        item = page.locator(".lotsize-glance li").filter(has_text=paper.title)
        expect(item).to_be_in_viewport(ratio=1)
        expect(item.get_by_role("link")).to_have_attribute("href", f"{key}.html")
        fails = key in ("trade-credit", "partial-backlog")
        expect(item).to_contain_text("fail" if fails else "main claims hold")


def test_page_is_not_fitted_while_half_of_a_table_has_arrived(page):
    """An open box or a turned phone asks for a fit at any moment, even on a slow line."""
    whole = (HTML / "book/markdown.html").read_text("utf-8")
    cut = whole.index("<table", whole.index('class="lotsize-scroll"'))
    pause = '<script>window.early = fitToWindow()</script><script src="late.js"></script>'
    paused = whole[:cut] + pause + whole[cut:]
    page.route(
        "**/markdown.html", lambda route: route.fulfill(body=paused, content_type="text/html")
    )
    waiting = []
    page.route("**/late.js", lambda route: waiting.append(route))

    page.goto("book/markdown.html", wait_until="commit")
    while not waiting or not page.evaluate("'early' in window"):
        page.wait_for_timeout(100)
    page.evaluate("document.fonts.ready.then(() => {})")
    waiting[0].fulfill(body="", content_type="text/javascript")
    page.evaluate("early")
    assert page.locator(".lotsize-scroll .pinned").count() > 0
