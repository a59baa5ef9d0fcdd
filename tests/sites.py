"""The built site in real Chromium: the fixtures and steps that its tests share."""

import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import browser
import pytest
from axe_playwright_python.sync_playwright import Axe
from filelock import FileLock
from playwright.sync_api import expect, sync_playwright

HTML = browser.BUILD / "html"
PAGES = [f"{name}.html" for name in browser.pages()]
MISFITS = Path(__file__).with_name("misfits.js").read_text("utf-8")
expect.set_options(timeout=60_000)


def build(*options, environment=None):
    start = "from jupyter_book.cli.main import main; main()"
    command = [sys.executable, "-c", start, "build", browser.ROOT, "--warningiserror", *options]
    subprocess.run(command, check=True, env=os.environ | (environment or {}))


def require(program, advice):
    if not program:
        stop = pytest.fail if os.environ.get("LOTSIZE_REQUIRE_TOOLS") else pytest.skip
        stop(f"A test in a browser did not run. {advice}")


@pytest.fixture(scope="module")
def chromium():
    require(browser.chromium(), browser.ADVICE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=browser.chromium())


def is_newer(made, sources):
    return made.exists() and made.stat().st_mtime >= max(one.stat().st_mtime for one in sources)


@pytest.fixture(scope="module")
def site(chromium):
    """The site's address. If a source is newer, one worker builds it while the others wait."""
    sources = [*browser.ROOT.glob("_*.yml"), *browser.ROOT.glob("benchmarks/*.md")]
    for folder in ("src", "book", "website"):
        files = (browser.ROOT / folder).rglob("*.*")
        sources += [path for path in files if path.suffix not in (".pyc", ".ipynb")]
    browser.BUILD.mkdir(exist_ok=True)
    with FileLock(browser.BUILD / "site.lock"):
        if not is_newer(HTML / "ledger.json", sources):
            build("--all", "--nitpick")
    with browser.served() as address:
        yield address


@contextmanager
def watched_page(chromium, site, width=1280):
    """A page that fails the test on a console error, a failed request or an outside one."""
    context = chromium.new_context(
        base_url=site,
        viewport={"width": width, "height": 720},
        permissions=["clipboard-read", "clipboard-write"],
    )
    context.set_default_timeout(180_000)  # in ms: a busy machine is slow to typeset a chapter
    page, faults = context.new_page(), []

    def outside(route):
        faults.append(route.request.url)
        route.abort()

    context.route(lambda url: not url.startswith((site, "blob:")), outside)
    page.on("console", lambda line: line.type == "error" and faults.append(line.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("response", lambda reply: reply.status >= 400 and faults.append(reply.url))
    yield page
    context.close()
    assert not faults, faults


@pytest.fixture
def page(chromium, site):
    with watched_page(chromium, site) as page:
        yield page


def settle(page):
    """Wait until the maths is typeset and the page has been fitted to the window."""
    page.evaluate("async () => { await resultsLoaded; await fitToWindow(); }")


def visit(page, address):
    page.goto(address)
    settle(page)


def follow(link):
    """Click a link to another page, and wait for that page. A click by itself does not wait."""
    path = link.evaluate("link => link.pathname")
    link.click()
    link.page.wait_for_url(lambda address: urlsplit(address).path == path)
    settle(link.page)


def serious_findings(page, *, only=None):
    """What axe finds wrong with a page's accessibility, by all its rules or `only` those listed.

    It blanks the page's formulas, so ask for it last.
    """
    page.add_script_tag(content=Axe().axe_script)
    page.add_script_tag(path=Path(__file__).with_name("accessibility.js"))
    return page.evaluate("only => seriousFindings(only)", only)
