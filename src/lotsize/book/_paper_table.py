"""A paper's table with the notebook's own numbers under each printed one."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from html import escape
from itertools import groupby
from typing import Any

import pandas as pd

from .._verdicts.printed import beside
from .._verdicts.study import Cell, input_value, row_inputs
from .._write import rows_of
from ..papers._ledger import paper_tables
from ..papers._maths import plain
from ..papers._paper import Paper
from ..papers._table import QUANTITY, table_name
from ._gaps import sizes
from ._links import without_dead_links
from ._markup import in_ledger, show, tag, typeset

Answers = Mapping[str, Mapping[str, float]]  # a row's label -> a result's name -> its value
Place = tuple[str, str]  # row, quantity

_HOW_FAR_OFF = {  # by the size of a number's gap: its sign, its look and its meaning
    "exact": ("✓", "exact", "the exact answer"),
    "under 0.1%": ("≈", "near", "off by under 1%"),
    "0.1% to 1%": ("≈", "near", "off by under 1%"),
    "1% to 10%": ("≠", "off", "off by 1% to 10%"),
    "10% or more": ("✗", "far", "off by 10% or more"),
    "nothing to compare": ("∅", "far", "without an exact answer to compare"),
}
_HOW_IT_AROSE = {  # by a number's verdict: the letter after its sign, and its meaning
    "reproduced": ("f", "from the paper's own formulas"),
    "traced": ("d", "from a named departure from the paper's text"),
    "misprint": ("s", "a slip of a digit or a point"),
    "unexplained": ("?", "unexplained"),
    "illegible": ("m", "missing from our copy"),
}
_CHANGED = (
    "You have changed the inputs or a switch. The printed numbers are still the paper's, and the"
    " other lines are yours. They no longer test the paper, so the marks are left out."
)
_CELL_STYLE = "text-align:right;white-space:nowrap"  # inline, since JupyterLab has no style sheet
_LABEL_STYLE = "text-align:left;white-space:nowrap"


def _row_key(row: str) -> frozenset[tuple[str, float]]:
    """A row's inputs as numbers, so that ``r=0.1`` and ``r=0.10`` name the same row."""
    return frozenset((name, input_value(text)) for name, text in row_inputs(row).items())


def _by_place(answers: Answers, known: Mapping[Place, Any]) -> dict[Place, float]:
    """The answers under the ledger's own labels. Results that the table lacks are left out."""
    rows = {_row_key(row): row for row, _ in known}
    quantities = dict.fromkeys(quantity for _, quantity in known)
    values = {}
    for label, results in answers.items():
        row = rows.get(_row_key(label))
        for quantity in quantities:
            if quantity in results and (row is None or (row, quantity) in known):
                values[row or label, quantity] = float(results[quantity])
    return values


def _same(first: float, second: float) -> bool:
    both_missing = math.isnan(first) and math.isnan(second)
    return both_missing or math.isclose(first, second, rel_tol=1e-6, abs_tol=1e-9)


@dataclass(frozen=True, repr=False)
class _Comparison:
    """One table. Each of its cells has a line for the printed number, and one for each of ours."""

    paper: Paper
    name: str
    printed: Mapping[Place, Any]  # the ledger's lines
    ours: Mapping[str, Mapping[Place, float]]  # by the ledger's column that they should equal
    labels: Mapping[str, str]  # what the reader sees in place of those columns' names
    note: str

    @property
    def places(self) -> list[Place]:
        """The paper's cells, then those of any rows that the reader has added."""
        return list(dict.fromkeys([*self.printed, *self.ours["exact"]]))

    @cached_property
    def inputs_changed(self) -> bool:
        """Whether any of our numbers is not the ledger's, which are those that the marks describe.

        For a misprint the ledger has what the rest of its row implies, and not a recomputation.
        """
        if self.ours["exact"].keys() != self.printed.keys():
            return True
        for place, line in self.printed.items():
            columns = ["exact"] if line.verdict == "misprint" else ["exact", "recomputed"]
            for column in columns:
                if not _same(self.ours[column].get(place, math.nan), getattr(line, column)):
                    return True
        return False

    def _number(self, column: str, place: Place) -> str:
        """One of our numbers, with two more decimals than the printed one."""
        if place not in self.ours[column]:
            return "–"
        same_result = (line for line in self.printed.values() if line.quantity == place[1])
        line = self.printed.get(place) or next(same_result)
        return beside(line.printed, self.ours[column][place]) or "none"

    def _printed(self, line: Any) -> str:
        """A printed number, with its mark and its link if the numbers under it are the ledger's."""
        number = tag("strong", escape(line.printed or "missing"))
        if self.inputs_changed:
            return number
        sign, look, meaning = _HOW_FAR_OFF[line.gap_size]
        if line.verdict in _HOW_IT_AROSE:
            letter, origin = _HOW_IT_AROSE[line.verdict]
            sign += tag("sup", letter)
            meaning += f"; {origin}"
        link = in_ledger(line.id)
        return tag("a", sign, "&nbsp;", number, href=link, title=meaning, class_=f"mark-{look}")

    def _cell(self, place: Place) -> str:
        ours = {column: self._number(column, place) for column in self.ours}
        if place not in self.printed:
            return tag("td", _stacked({"printed": "–", **ours}), style=_CELL_STYLE)
        line = self.printed[place]
        printed = self._printed(line) + _padding(line.printed, ours["recomputed"])
        return tag("td", _stacked({"printed": printed, **ours}), style=_CELL_STYLE, id=line.id)

    def _heading(self, name: str) -> str:
        headings = {**self.paper.headings, **self.paper.table(self.name).headings}
        return typeset(f"${headings[name]}$") if name in headings else escape(name)

    def _head(self, grid: pd.DataFrame) -> str:
        side = [
            self._heading(str(name)) if name not in (None, QUANTITY) else "Result"
            for name in grid.index.names
            if name is not None
        ]
        if across := self.paper.table(self.name).across:
            top = [f"{self._heading(across)} = {escape(value)}" for value in grid.columns]
        elif self.paper.table(self.name).results_down:
            top = ["Value"]
        else:
            top = [self._heading(name) for name in grid.columns]
        titles = [tag("th", text, scope="col", style=_LABEL_STYLE) for text in [*side, "Line"]]
        titles += [tag("th", text, scope="col", style=_CELL_STYLE) for text in top]
        return tag("thead", tag("tr", *titles))

    def _side(self, grid: pd.DataFrame) -> list[list[str]]:
        """The labels of each row. A label above several results is written once, as in print."""
        names = [name for name in grid.index.names if name is not None]
        renamed = self.paper.table(self.name).labels
        side: list[list[str]] = [[] for _ in grid.index]
        for name in names:
            labels = list(grid.index.get_level_values(str(name)))
            if QUANTITY in names and name != QUANTITY:
                spans = [(label, len(list(run))) for label, run in groupby(labels)]
            else:
                spans = [(label, 1) for label in labels]
            row = 0
            for label, span in spans:
                if name == QUANTITY:
                    text = self._heading(label)
                else:
                    text = escape(renamed.get(label, label)) or "–"
                side[row].append(
                    tag("th", text, scope="row", rowspan=str(span), style=_LABEL_STYLE)
                )
                row += span
        return side

    def _legend(self) -> str:
        gap_sizes = {line.gap_size for line in self.printed.values()}
        verdicts = {line.verdict for line in self.printed.values()}
        signs = dict.fromkeys(
            f"{tag('span', sign, class_=f'mark-{look}')}&nbsp;{meaning}"
            for size, (sign, look, meaning) in _HOW_FAR_OFF.items()
            if size in gap_sizes
        )
        letters = [
            f"{tag('b', letter)}&nbsp;{meaning}"
            for verdict, (letter, meaning) in _HOW_IT_AROSE.items()
            if verdict in verdicts
        ]
        words = f"The printed number is: {'; '.join(signs)}."
        if letters:
            words += f" The raised letter says how it arose: {'; '.join(letters)}."
        return tag("p", words, class_="lotsize-legend")

    def _repr_html_(self) -> str:
        table, table_id = self.paper.table(self.name), f"{self.paper.key}/{self.name}"
        cells = {place: self._cell(place) for place in self.places}
        grid = table.lay_out(cells, blank=tag("td"))
        names = tag("td", _stacked(self.labels), class_="lines", style=_LABEL_STYLE)
        rows = [
            tag("tr", *labels, names, *row)
            for labels, row in zip(self._side(grid), rows_of(grid), strict=True)
        ]
        title = f"The paper's {table_name(self.name)}"
        caption = tag("p", tag("strong", f"{title}."), " ", typeset(table.caption))
        remark = _CHANGED if self.inputs_changed else self.note
        notice = tag("p", tag("em", typeset(remark))) if remark else ""
        body = tag("table", self._head(grid), tag("tbody", *rows))
        box = tag(
            "div", body, class_="lotsize-scroll", role="region", tabindex="0", aria_label=title
        )
        legend = "" if self.inputs_changed else self._legend()
        look = "lotsize-paper-table lotsize-citable"
        whole = tag("div", caption, notice, box, legend, class_=look, id=table_id)
        return without_dead_links(whole)

    def __repr__(self) -> str:
        """The same table for a terminal."""
        table = self.paper.table(self.name)
        columns = {"printed": {place: line.printed for place, line in self.printed.items()}}
        for column in self.ours:
            columns[column] = {place: self._number(column, place) for place in self.places}
        parts = [f"The paper's {table_name(self.name)}. {plain(table.caption)}"]
        if self.inputs_changed:
            parts.append(_CHANGED)
        for column, values in columns.items():
            text = paper_tables.flat(table, values).to_string(index=False)
            parts.append(f"{self.labels[column]}:\n{text}")
        return "\n\n".join(parts)


def _padding(printed: str, ours: str) -> str:
    """Blank space that puts the digits of a printed number above the same digits of ours."""
    if not printed or "." not in ours:
        return ""
    point = "" if "." in printed else "\N{PUNCTUATION SPACE}"
    missing = len(ours.partition(".")[2]) - len(printed.partition(".")[2])
    return point + "\N{FIGURE SPACE}" * missing


def _stacked(lines: Mapping[str, str]) -> str:
    return "".join(tag("div", text, class_=f"line-{column}") for column, text in lines.items())


def printed_value(table: str, row: str, quantity: str, *, inputs: Any = None) -> float:
    """One printed number of a table.

    It is NaN if the paper has no such row, or if `inputs` is a model other than that row's.
    """
    paper, name = paper_tables.find(table)
    for place, number in paper.numbers.items():
        its_table, its_row, its_quantity = place
        if its_table == name and its_quantity == quantity and _row_key(its_row) == _row_key(row):
            stated = paper.case(Cell(*place, paper.numbers)).model
            return number.value if inputs in (None, stated) else math.nan
    return math.nan


def compare(
    table: str,
    *,
    recomputed: Answers,
    exact: Answers,
    exact_as_used: Answers | None = None,
    as_used_label: str = "exact, as used",
    note: str = "",
) -> None:
    """Show a paper's table as printed, with the notebook's own numbers under each printed one.

    Each set of answers maps a row's label, such as ``"alpha=0.02,beta=1.5"``, to that row's
    results. `recomputed` comes from the paper's formulas, and `exact` from the stated model.
    `exact_as_used` is the exact answer at the inputs that the table really used, if they differ
    from the stated ones. Only the printed numbers and their marks come from the ledger. The marks
    and the `note` are shown only if the answers are the ledger's too.
    """
    paper, name = paper_tables.find(table)
    lines = rows_of(paper_tables.lines_of(paper, name).assign(gap_size=sizes))
    printed = {(line.row, line.quantity): line for line in lines}
    given = {"recomputed": recomputed, "exact": exact}
    labels = {"printed": "printed", "recomputed": "recomputed", "exact": "exact"}
    if exact_as_used is not None:
        given["exact_as_used"] = exact_as_used
        labels["exact_as_used"] = escape(as_used_label)
    ours = {column: _by_place(answers, printed) for column, answers in given.items()}
    show(_Comparison(paper, name, printed, ours, labels, note))
