"""A build of two pages that has addresses, served from a folder under a sub-path."""

import os
import re

import browser
import nbformat
import pytest
from nbclient import NotebookClient
from pages import html_in
from playwright.sync_api import expect
from sites import build, visit, watched_page

from lotsize.papers._ledger import cite

pytestmark = [
    pytest.mark.slow,
    pytest.mark.xdist_group("addresses"),
    pytest.mark.skipif(os.name == "nt", reason="its stand-in for the font scan is a shell script"),
]


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    """The site's address. Its build is also a first one, on a machine that is slow to scan fonts.

    Matplotlib prints a notice after five seconds of that, which must not reach a notebook.
    """
    folder = tmp_path_factory.mktemp("published")
    slow = folder / "fc-list"
    slow.write_text('#!/bin/sh\n[ "$1" = --help ] && echo --format || sleep 6\n')
    slow.chmod(0o755)
    with browser.served(folder / "_build") as site:
        environment = {
            "PATH": f"{folder}{os.pathsep}{os.environ['PATH']}",
            "MPLCONFIGDIR": str(folder / "no-font-cache-yet"),
            "LOTSIZE_ONLY": "markdown ledger",
            cite.SETTING: f"{site} https://github.com/example/lotsize",
        }
        build("--path-output", folder, environment=environment)
        yield site


@pytest.fixture
def page(chromium, published):
    with watched_page(chromium, published) as page:
        yield page


def test_a_citations_permanent_link_leads_back_to_it(page, published):
    visit(page, "book/markdown.html#markdown/example")
    sentence, entry = (page.locator(".lotsize-cite pre").nth(at).inner_text() for at in (0, 1))
    link = re.search(r"(http\S+)\)\.$", sentence)[1]
    assert link.startswith(published) and f"\\url{{{link}}}" in entry
    page.goto("about:blank")
    page.goto(link)
    expect(page.locator(":target .lotsize-cite pre").first).to_have_text(sentence)
    if (browser.ROOT / ".git").exists():
        binder = page.get_by_role("link", name="Run it on Binder").get_attribute("href")
        assert re.search(r"/lotsize/[0-9a-f]{40}\?labpath=my-notebooks/markdown.ipynb", binder)


def test_links_of_a_downloaded_notebook_lead_to_the_site_after_a_run(page, published, tmp_path):
    notebook = nbformat.reads(page.request.get("book/markdown.ipynb").text(), 4)
    NotebookClient(notebook, resources={"metadata": {"path": str(tmp_path)}}).execute()
    links = set(re.findall(rf'{published}[^)"\\\s]+', nbformat.writes(notebook)))
    assert f"{published}book/method.html#what-model-labelled-means" in links
    assert all(page.request.get(link).ok for link in links)
    cell = html_in(notebook.cells).select_one("td[id]")
    page.goto(cell.a["href"])
    expect(page.locator(":target")).to_have_id(cell["id"])
    expect(page.locator(".lotsize-cite pre").first).to_contain_text(cell.a["href"])
