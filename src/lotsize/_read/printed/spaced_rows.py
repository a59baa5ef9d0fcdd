"""Fitting a pasted row to the table's columns, when it has too few cells or too many.

Text with only spaces does not show which cells are blank. A short row is taken to lack its first
cells, as papers leave out what the row above has said. A long row may have spaces for thousands.
Each guess is held against a full row. Where it stays in doubt, the row is not judged.
"""

import math
import re
from dataclasses import dataclass
from itertools import combinations, islice, pairwise

from ..names import BASE_WORDS, Names
from ..numbers import DASH, DITTO_MARK, is_number, readings

_FIRST_GROUP = re.compile(r"\D{0,3}\d{1,3}")
_NEXT_GROUP = re.compile(r"\d{3}([.,]\d+)?\D?")
_NO_NUMBER = re.compile(r"n/a|n\.a\.?|NA|N/A|N\.A\.?|NaN|[Ii]nfeasible")
_MOST_PLACEMENTS = 500  # that are compared for a short row
_ROWS_COMPARED = 20
_CLEARLY_BETTER = 1.0  # in the measure of `_unlikeness`
_MOST_UNLIKENESS = 3.0


@dataclass(frozen=True)
class Cell:
    """Some text, and where it stands in its line."""

    text: str
    start: int
    end: int

    def joined(self, other: "Cell") -> "Cell":
        """This cell and the next as one."""
        return Cell(f"{self.text} {other.text}", self.start, other.end)


def is_value(text: str) -> bool:
    """Whether a cell is a number, or a mark that stands for one."""
    marks = (DASH, DITTO_MARK, _NO_NUMBER)
    return is_number(text) or any(mark.fullmatch(text) for mark in marks)


def with_signs_joined(rows: list[list[Cell]], names: Names) -> list[list[Cell]]:
    """The rows with ``- 20%`` as one cell, if the table sets its signs apart from their numbers.

    Otherwise such a dash is a cell of its own. The evidence is a plus that is set apart, or a dash
    straight after a parameter's name, where no value could be missing.
    """
    has_spaced_plus = any(cell.text.startswith("+ ") for row in rows for cell in row)
    has_spaced_minus = any(
        len(row) > 2 and _is_minus(row[1], row[2]) and names.parameter(row[0].text) for row in rows
    )
    if not (has_spaced_plus or has_spaced_minus):
        return rows
    return [row if BASE_WORDS.search(row[0].text) else _signs_joined(row) for row in rows]


def _is_minus(cell: Cell, following: Cell) -> bool:
    """Whether a cell could be the minus sign of the next."""
    is_one_dash = len(cell.text) == 1 and bool(DASH.fullmatch(cell.text))
    return is_one_dash and following.start - cell.end == 1 and following.text[0].isdigit()


def _signs_joined(row: list[Cell]) -> list[Cell]:
    joined: list[Cell] = []
    for cell in row:
        if joined and _is_minus(joined[-1], cell):
            joined[-1] = Cell("-" + cell.text, joined[-1].start, cell.end)
        else:
            joined.append(cell)
    return joined


def _splits(row: list[Cell]) -> list[int]:
    """The positions of the cells that may continue the number before them, as in ``21 170.6``."""
    return [
        position
        for position, (last, cell) in enumerate(pairwise(row), start=1)
        if cell.start - last.end == 1
        and _FIRST_GROUP.fullmatch(last.text)
        and _NEXT_GROUP.fullmatch(cell.text)
    ]


def fewest_cells(row: list[Cell]) -> int:
    """How many cells a row has, if every space that may mark thousands does."""
    return len(row) - len(_splits(row))


def with_thousands_joined(row: list[Cell], width: int, full_rows: list[list[Cell]]) -> list[Cell]:
    """A long row with its split numbers joined, if there is one clear way to get `width` cells."""
    surplus = len(row) - width
    if surplus <= 0:
        return row
    ways = []
    for splits in islice(combinations(_splits(row), surplus), _MOST_PLACEMENTS):
        joined: list[Cell] = []
        for position, cell in enumerate(row):
            joined.append(joined.pop().joined(cell) if position in splits else cell)
        if all(is_number(cell.text) for cell in joined if cell not in row):
            ways.append(joined)
    if not ways or not full_rows:
        return ways[0] if len(ways) == 1 else row

    def misfit(way: list[Cell]) -> float:
        """The unlikeness of its least likely cell, beside the full row that it is most like."""
        return min(
            max(_unlikeness(cell.text, other.text) for cell, other in zip(way, full, strict=True))
            for full in full_rows[:_ROWS_COMPARED]
        )

    best, *others = sorted(ways, key=misfit)
    is_clear = not others or misfit(best) + _CLEARLY_BETTER <= misfit(others[0])
    return best if is_clear and misfit(best) <= _MOST_UNLIKENESS else row


def placed(
    row: list[Cell],
    above: list[list[Cell]],
    below: list[list[Cell]],
    headers: list[str],
    names: Names,
) -> list[str] | None:
    """The text in each column, or None if it is in doubt."""
    width = len(headers)
    if len(row) == width:
        return [cell.text for cell in row]
    full = next((other for other in [*reversed(above), *below] if len(other) == width), None)
    if len(row) > width:
        return None
    if full is None:  # every row may lack its label, which stands on a line of its own
        lacks_a_label = len(row) == width - 1 and names.name_of(headers[0]) is None
        return (
            ["", *(cell.text for cell in row)] if lacks_a_label and is_value(row[0].text) else None
        )

    columns = _by_position(row, full) or _by_likeness(row, full, headers, names)
    if columns is None:
        return None
    texts = dict(zip(columns, (cell.text for cell in row), strict=True))
    return [texts.get(column, "") for column in range(width)]


def _by_position(row: list[Cell], full: list[Cell]) -> list[int] | None:
    """Where the columns are lined up, each cell stands under a cell of a full row."""
    gaps = [later.start - cell.end for cell, later in pairwise(row)]
    if max([*gaps, 0]) < 2:
        return None
    columns = []
    for cell in row:
        under = [n for n, one in enumerate(full) if cell.start < one.end and one.start < cell.end]
        is_flush = any(full[n].start == cell.start or full[n].end == cell.end for n in under)
        if len(under) != 1 or not is_flush:
            return None
        columns += under
    # A row whose leading blanks were lost in pasting also starts under the first column.
    is_left_packed = columns == list(range(len(row))) and is_value(row[0].text)
    return columns if len(set(columns)) == len(row) and not is_left_packed else None


def _by_likeness(
    row: list[Cell], full: list[Cell], headers: list[str], names: Names
) -> list[int] | None:
    """The last columns, provided that no result is left blank and no other choice fits better."""
    width = len(headers)
    columns = list(range(width - len(row), width))
    has_label = not is_value(row[0].text) and not is_value(full[0].text)
    if has_label:
        columns[0] = 0
    blank = [headers[column] for column in range(width) if column not in columns]
    if any(names.name_of(header) in names.results for header in blank):
        return None
    if has_label:
        return columns if BASE_WORDS.search(row[0].text) else None
    if all(not is_value(cell.text) for cell in full[: len(blank)]):
        return columns  # only words are left out

    def misfit(choice: tuple[int, ...] | list[int]) -> float:
        pairs = zip(row, choice, strict=True)
        return sum(_unlikeness(cell.text, full[column].text) for cell, column in pairs)

    choices = islice(combinations(range(width), len(row)), _MOST_PLACEMENTS)
    rivals = [misfit(choice) for choice in choices]
    return columns if misfit(columns) < min(rivals) + _CLEARLY_BETTER else None


def _unlikeness(one: str, other: str) -> float:
    """How unlike two cells of one column would be, in kind, in decimals and in powers of ten."""
    if is_number(one) != is_number(other):
        return 0.0 if is_value(one) and is_value(other) else 5.0
    if not is_number(one):
        return 0.0
    first, second = (next(iter(readings(text).values())).text for text in (one, other))
    unlikeness = 0.0
    if float(first) and float(second):
        unlikeness += abs(math.log10(abs(float(first) / float(second))))
    if len(first.partition(".")[2]) != len(second.partition(".")[2]):
        unlikeness += 2.0
    if ("%" in one) != ("%" in other):
        unlikeness += 2.0
    return unlikeness
