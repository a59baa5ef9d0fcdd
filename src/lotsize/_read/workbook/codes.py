"""A workbook's numbers and dates that are really codes, kept as they are shown."""

import re
from typing import Any

from ..grid import Day, Shown, typed
from ..limits import SAMPLE_ROWS
from ..names import heads_codes
from ..table import Column
from .sheet import bare_cell

# What no amount looks like: zeros in front, a dash after a digit, two slashes or points, or letters
# in front.
_LIKE_A_CODE = re.compile(r"^0\d|\d-\w|\d/\d+/|\.\d+\.|^[A-Za-z]+[-_#/]?\d")


def as_written(column: Column, *, is_first: bool) -> list[Any]:
    """The cells of a column that is no input: codes as text, and amounts with their full value.

    A column holds codes if it is the first, if its header says so, or if a cell looks like one.
    """
    cells: list[Any] = column.cells
    types = set(map(type, cells))
    if types == {str}:
        return cells
    is_named_so = heads_codes(column.header)
    formatted = sorted((cell for cell in cells if isinstance(cell, Shown)), key=abs)
    looks_so = any(_LIKE_A_CODE.search(typed(cell)) for cell in formatted[:SAMPLE_ROWS])
    has_only_dates = all(isinstance(cell, Day) or cell == "" for cell in cells)
    if is_named_so or looks_so or (is_first and not has_only_dates and types & {Shown, Day}):
        return list(map(_code, cells))
    return [float(cell) if isinstance(cell, Shown) else cell for cell in cells]


def _code(cell: Any) -> str:
    if isinstance(cell, Day):  # a spreadsheet turns a code such as 1-3 into a date
        return cell.shown
    if isinstance(cell, str):
        return cell
    text = typed(cell)
    return text if text and not re.search(r"\dE[+-]\d", text) else str(bare_cell(float(cell)))
