"""The book's pages as notebooks: as written, as stored, and as just run."""

import math
from functools import cache
from urllib.parse import unquote

import jupytext
import nbformat
import notebooks
import pytest
from bs4 import BeautifulSoup

from lotsize._verdicts.printed import Printed, beside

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


def marked_cells(table, ledger):
    """The IDs of a table's marked cells, each of which must stand above the ledger's numbers."""
    marked = set()
    for link in table.select("td a"):
        line = ledger.loc[unquote(link["href"].partition("#")[2])]
        marked.add(line.name)
        cell = link.find_parent("td")
        assert link.strong.text == (line.printed or "missing")
        columns = ["exact", "recomputed"]
        if line.verdict == "misprint":  # the ledger has what the rest of its row implies
            columns.remove("recomputed")
        if cell.select(".line-exact_as_used") and not math.isnan(line.exact_as_used):
            columns.append("exact_as_used")
        for column in columns:
            text = cell.select_one(f".line-{column}").text
            expected = beside(line.printed, line[column]) or "none"
            assert text == expected or Printed(text).agrees(line[column]), (line.name, column)
    return marked
