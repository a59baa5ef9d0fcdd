"""Rows of a text file that don't have the header's shape, so that their cells may have shifted."""

import re

from .grid import Faults, Row, cell_at, filled
from .names import heads_codes
from .numbers import is_number

_SPLIT_NUMBER = re.compile(r"(?<![\d.])(\d{1,3},\d{3}(?!\d)|0,\d)")  # as in 1,200 or 0,5
_FOR_NOTES = re.compile(r"note|comment|remark|description", re.IGNORECASE)
_ADVICE = {
    ",": "put a number such as 1,200 in quotation marks",
    " ": "mark each blank cell with a dash, or separate the cells by tabs",
}
_SAMPLE = 1000  # rows that show what a column holds


def misshapen_rows(rows: list[Row], headers: list[str], named: list[int], separator: str) -> Faults:
    """What is wrong with each such line. `named` has the columns that have one of the names."""
    advice = _ADVICE.get(separator, "look for a separator that is lost or stray")
    width = len(headers)
    lengths = set(map(len, rows))
    # A separator at the end of every row is harmless.
    longest = min((length for length in lengths if length >= width), default=width)
    # So is a row that lacks only its last words.
    with_numbers = [
        column
        for column in range(named[-1] + 1, width if min(lengths) < width else 0)
        if headers[column] and any(is_number(cell_at(row, column)) for row in rows[:_SAMPLE])
    ]
    shortest = max([*named, *with_numbers]) + 1

    faults = {}
    for position, row in enumerate(rows if lengths != {width} else ()):
        if not shortest <= len(row) <= longest or filled(row[width:]):
            cells = "1 cell" if len(row) == 1 else f"{len(row)} cells"
            faults[position] = f"has {cells} for {width} columns; {advice}"
    if separator in _ADVICE and named[-1] + 1 < width:
        shifted = "has a number after the last named column, so its cells may have shifted"
        for position in _pushed_along(rows, headers, named, separator):
            faults.setdefault(position, f"{shifted}; {advice}")
    return faults


def _pushed_along(
    rows: list[Row], headers: list[str], named: list[int], separator: str
) -> list[int]:
    """The rows in which a split cell may have pushed a number into the column after the names.

    Such a row has the right length. It is suspect unless that column is plainly one of numbers.
    """
    after = named[-1] + 1
    with_a_digit = [
        row for row, cells in enumerate(rows) if re.search(r"\d", cell_at(cells, after))
    ]
    if not headers[after]:
        return [row for row in with_a_digit if is_number(rows[row][after])]

    def may_be_split(cells: Row) -> bool:
        return separator == " " or bool(_SPLIT_NUMBER.search(",".join(cells[: after + 1])))

    if not _FOR_NOTES.search(headers[after]):
        sample = rows[:_SAMPLE]
        if any(is_number(cell_at(cells, after)) and not may_be_split(cells) for cells in sample):
            return []
        is_regular = all(len(cells) == len(headers) for cells in sample)
        own = filled([cell_at(cells, after) for cells in sample])
        if is_regular and (heads_codes(headers[after]) or all(map(is_number, own))):
            return []
    return [row for row in with_a_digit if may_be_split(rows[row]) and is_number(rows[row][after])]
