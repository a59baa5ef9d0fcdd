"""The text that stands around a table's rows. It may give an input, or a unit."""

import re
from itertools import pairwise
from typing import Any

from .grid import Grid, Row, as_line, cell_at, filled, typed
from .header import Header
from .limits import HEADER_WITHIN
from .names import Names
from .numbers import is_number

_LAST_LINES = 20  # of a file, among which notes are looked for


def remarks_around(grid: Grid, header: Header, names: Names) -> list[str]:
    """The lines above, beside and below the table. A value may stand under its label."""
    above = grid.rows[: header.main]
    remarks = [*grid.remarks, *map(as_line, above)]
    remarks += [text for text in header.texts if re.search(r"[:=]|\d ?%", text)]
    for upper, lower in pairwise(above):
        pairs = zip(upper, lower, strict=False)
        remarks += [as_line([label, value]) for label, value in pairs if is_number(value)]
    if names.are_printed:  # there, a name beside a number is a row of a sensitivity table
        return remarks
    below = grid.rows[max(header.stop, len(grid.rows) - _LAST_LINES) :]
    remarks += [as_line(row) for row in below if len(filled(row)) == 1]
    for row in grid.rows[header.main : header.stop + HEADER_WITHIN]:
        remarks += _beside(row, header, names)
    return remarks


def _beside(row: Row, header: Header, names: Names) -> list[str]:
    """A row's text in the columns that have no header, and any name with a number beside it."""
    headers = [cell_at(header.texts, column) for column in range(len(row))]
    unheaded = [cell for cell, text in zip(row[1:], headers[1:], strict=True) if not text]
    others = ["" if names.name_of(text) else cell for cell, text in zip(row, headers, strict=True)]
    settings = [pair for pair in pairwise(others) if _is_a_setting(*pair, names)]
    return [as_line(cells) for cells in (unheaded, *map(list, settings))]


def _is_a_setting(label: Any, value: Any, names: Names) -> bool:
    if not is_number(value) or not names.recognises(label):
        return False
    # An item may be called "Waste", or be sold by the "Pack", with its stock in the next cell.
    is_a_plain_word = label.isalpha() and not label.isupper()
    return not is_a_plain_word or "%" in typed(value)
