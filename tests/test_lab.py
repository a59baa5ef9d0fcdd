"""A reader's own copies of the notebooks, and both commands in a real JupyterLab."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

import browser
import copies
import nbformat
import notebooks
import pytest
from pages import in_view, written
from playwright.sync_api import expect

from lotsize import papers

OPTIONS = """--no-browser --allow-root --ip=127.0.0.1 --port=0 --expose-app-in-browser
    --LabApp.news_url= --LabApp.extension_manager=readonly
    --LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"""
NOTEBOOK = "jupyterapp.shell.currentWidget"


@pytest.fixture
def clone(tmp_path):
    for folder in ("book", "src"):
        shutil.copytree(browser.ROOT / folder, tmp_path / folder)
    return tmp_path


def contents(folder, pattern="*.*"):
    return {file.name: file.read_bytes() for file in folder.glob(pattern) if file.is_file()}


def test_a_copy_is_kept_and_a_deleted_one_comes_back(clone):
    copies.make_missing(clone)
    folder = clone / copies.FOLDER
    fresh = contents(folder)
    (folder / "markdown.ipynb").write_text("mine")
    (folder / "errata.ipynb").unlink()
    copies.make_missing(clone)
    assert contents(folder) == fresh | {"markdown.ipynb": b"mine"}


def test_copies_are_paired_with_no_text_and_have_no_dead_link(clone):
    copies.make_missing(clone)
    folder = clone / copies.FOLDER
    for path in folder.glob("*.ipynb"):
        assert "jupytext" not in nbformat.read(path, 4).metadata
    for name, content in contents(folder).items():
        for file in re.findall(r'(?:\]\(|href=\\")([\w./-]+\.\w+)[#)\\]', content.decode()):
            assert (folder / file).is_file(), (name, file)


@pytest.mark.parametrize("name", papers.all_papers())
def test_a_solution_can_be_pasted_without_the_others(name, tmp_path):
    notebook = written(name)
    for cell in filter(notebooks.is_solution, notebook.cells):
        code = "\n\n".join(one.source for one in [*in_view(notebook), cell])
        (tmp_path / f"{cell.id}.py").write_text(code, "utf-8")
    ruff = [sys.executable, "-m", "ruff", "check", "--isolated", "--select", "F821", tmp_path]
    done = subprocess.run(ruff, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout


def address_once_listening(server):
    """Jupyter prints its address a moment before it opens the port."""
    address = next(line for line in server.stderr if "?token=" in line).split()[-1]
    while server.poll() is None:
        with suppress(ConnectionRefusedError):
            socket.create_connection(("127.0.0.1", urlsplit(address).port)).close()
            return address
        time.sleep(0.1)
    pytest.fail(f"JupyterLab stopped: {server.stderr.read()}")


@contextmanager
def jupyterlab(chromium, clone, command):
    """The page that `./reproduce.sh lab` or `edit` opens in this clone."""
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR")
    server = subprocess.Popen(
        [sys.executable, browser.ROOT / "website/lab.py", command, *OPTIONS.split()],
        cwd=clone,
        env=os.environ | dict.fromkeys(folders, str(clone / "settings")),
        stderr=subprocess.PIPE,
        text=True,
    )
    page = chromium.new_page()
    page.set_default_timeout(90_000)  # in ms
    try:
        page.goto(address_once_listening(server))
        yield page
    finally:
        page.close()
        server.terminate()
        server.communicate()


def wait_for_kernel(page):
    page.wait_for_function(f"{NOTEBOOK}.sessionContext?.session?.kernel?.status === 'idle'")


def execute(page, command):
    page.evaluate("async command => { await jupyterapp.commands.execute(command); }", command)


def cell_with(page, words):
    """Scroll to a cell. JupyterLab draws only those that are in view."""
    find = f"{NOTEBOOK}.content.widgets.findIndex(c => c.model.sharedModel.source.includes(words))"
    number = page.evaluate(f"words => {find}", words)
    assert number >= 0, words
    page.evaluate(f"{NOTEBOOK}.content.scrollToItem({number})")
    return page.locator(f'.jp-Notebook:visible [data-windowed-list-index="{number}"]')


@pytest.mark.slow
def test_a_reader_runs_a_chapter_and_moves_a_slider_and_the_book_stays(chromium, clone):
    book = contents(clone / "book")
    with jupyterlab(chromium, clone, "lab") as page:
        page.get_by_role("link", name="1. Decay and discounting").first.click()
        opening = page.locator(".jp-CodeCell:visible").first
        expect(opening).to_contain_text("The model is sound")  # without being run
        expect(opening.locator(".jp-InputPlaceholder")).to_be_visible()  # its code is folded
        wait_for_kernel(page)
        execute(page, "notebook:run-all-cells")

        explorer = cell_with(page, "figures.sliders(model)")
        before = explorer.get_by_text("The optimum:").inner_text()
        explorer.get_by_role("slider").first.press("ArrowLeft")
        expect(explorer.get_by_text("The optimum:")).not_to_have_text(before)
        expect(explorer.locator("img")).to_be_visible()

        solution = cell_with(page, "# The solution of exercise 3")
        expect(solution.locator("summary")).to_be_visible()
        expect(solution.locator("pre")).to_be_hidden()
        assert "The shortcut orders" not in solution.inner_text()

        execute(page, "docmanager:save")
        cell_with(page, "page.source(").get_by_role("link", name="model-labelled").click()
        expect(page.get_by_role("heading", name="What model-labelled means")).to_be_visible()
    saved = (clone / copies.FOLDER / "discounted-decay.ipynb").read_text("utf-8")
    assert "widget-view" in saved and '"output_type": "error"' not in saved
    assert contents(clone / "book") == book


@pytest.mark.slow
def test_an_author_opens_a_notebook_and_nothing_is_written_unasked(chromium, clone):
    book, texts = contents(clone / "book"), contents(clone / "book", "*.md")
    with jupyterlab(chromium, clone, "edit") as page:
        expect(page.get_by_role("heading", name="Five lot-sizing papers")).to_be_visible()
        wait_for_kernel(page)
        assert not page.evaluate("jupyterapp.commands.isToggled('docmanager:toggle-autosave')")
        assert contents(clone / "book") == book
        execute(page, "docmanager:save")
    assert contents(clone / "book") != book
    assert contents(clone / "book", "*.md") == texts
