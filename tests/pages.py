"""The book's pages as notebooks: as written, as stored, and as just run."""

from functools import cache

import jupytext
import nbformat
import notebooks
import pytest
from bs4 import BeautifulSoup

NAMES = [text.stem for text in notebooks.pages()]


def sharing_a_run(names):
    """Repeat a test for these pages. Each page goes to one worker, so that it is run only once."""
    pages = [pytest.param(name, marks=pytest.mark.xdist_group(name)) for name in names]
    return pytest.mark.parametrize("name", pages)


@cache
def executed(name):
    """The page, run in a new kernel. Tests that call this are marked with `sharing_a_run`."""
    return notebooks.executed(notebooks.BOOK / f"{name}.md")


def written(name):
    return jupytext.read(notebooks.BOOK / f"{name}.md")


@cache
def stored(name):
    return nbformat.read(notebooks.BOOK / f"{name}.ipynb", 4)


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def in_view(notebook):
    """The cells whose code a reader sees without opening anything."""
    cells = code_cells(notebook)
    return [
        cell for cell in cells if not (notebooks.is_hidden(cell) or notebooks.is_solution(cell))
    ]


def shown(cells, kind):
    outputs = (output for cell in cells for output in cell.get("outputs", []))
    return [output["data"][kind] for output in outputs if kind in output.get("data", {})]


def html_in(cells):
    return BeautifulSoup("".join(shown(cells, "text/html")), "html.parser")


def paper_tables_in(cells):
    return {table["id"]: table for table in html_in(cells).select(".lotsize-paper-table")}


def for_the_reader(notebook):
    """The code that a reader can copy. The solutions come last, so nothing can lean on one."""
    solutions = filter(notebooks.is_solution, code_cells(notebook))
    return "\n\n".join(cell.source for cell in [*in_view(notebook), *solutions])


def cell_of_inputs(notebook):
    return next(cell for cell in notebook.cells if "parameters" in notebooks.tags(cell))


def typed_model(name):
    namespace = {}
    exec(cell_of_inputs(written(name)).source, namespace)
    return namespace["model"]
