"""A cell of the ledger in plain words, for citations and for the errata."""

from collections.abc import Mapping
from typing import Any

from ... import papers
from ..._verdicts.printed import Printed, beside
from ..._verdicts.study import row_inputs
from .._maths import SYMBOLS
from .._reference import in_prose
from .._table import table_name

Line = Mapping[Any, Any]


def row_in_words(key: str, table: str, row: str) -> str:
    """A row's inputs, such as ``α = 0.02 and r = 0.10``. It is empty if the row has none."""
    labels = papers.paper_named(key).table(table).labels
    inputs = row_inputs(row).items()
    return in_prose(
        [f"{SYMBOLS.get(name, name)} = {labels.get(text, text)}" for name, text in inputs]
    )


def place_in_words(key: str, table: str) -> str:
    """``Table 1``, or ``the example`` where a paper has only one."""
    if table.startswith("example") and len(papers.paper_named(key).examples) == 1:
        return "the example"
    return table_name(table)


def _cell_in_words(line: Line) -> str:
    """Which number a cell is, such as ``the cost PV at A = 200 in Table 1``."""
    meaning = papers.paper_named(line["paper"]).meanings.get(line["quantity"], line["quantity"])
    inputs = row_in_words(line["paper"], line["table"], line["row"])
    where = f"at {inputs} in" if inputs else "in"
    return f"{meaning} {where} {place_in_words(line['paper'], line['table'])}"


def _allowance(line: Line) -> str:
    """What a confirmed number needs to count as right, if it is not the exact value rounded."""
    as_it_stands = Printed(line["printed"])
    if abs(line["gap"]) <= as_it_stands.unit / 2:
        return ""
    if as_it_stands.agrees(line["exact"]):
        return " to within one unit of its last digit"
    return " if its trailing zeros are padding"


def _origin(line: Line) -> str:
    """How a printed number arose. For a traced one, the paper's caveat says that."""
    if line["verdict"] == "reproduced":
        return "The printed number follows from the paper's own working"
    if line["verdict"] == "unexplained":
        return "The printed number is unexplained"
    if line["verdict"] != "misprint":
        return ""
    implied = f"The rest of its row implies {beside(line['printed'], line['recomputed'])}"
    if line["source"] == "scan":
        return f"{implied}; lotsize's scan probably lost the point"
    return f"{implied}, so a digit has slipped, in print or in lotsize's scan"


def about_cell(line: Line) -> str:
    """What is known about one printed number. It completes "lotsize finds that"."""
    printed = f"printed as {line['printed']}" if line["printed"] else "missing from lotsize's scan"
    cell = f"{_cell_in_words(line)}, {printed},"
    exact = beside(line["printed"], line["exact"])
    if line["verdict"] == "confirmed":
        return f"{cell} is right{_allowance(line)}: the stated model gives {exact}"
    if exact:
        said = f"{cell} is {exact} under the stated model"
    else:
        said = f"{cell} has no right value, because the stated model has no optimum there"
    caveat = papers.paper_named(line["paper"]).caveat(line)
    return ". ".join(filter(None, (said, caveat, _origin(line))))
