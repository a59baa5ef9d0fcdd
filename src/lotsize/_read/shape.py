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
    column = _first_in_doubt(rows, headers, named, separator) if separator in _ADVICE else None
    if column is not None:
        shifted = f"has a number in column {column + 1}, so its cells may have shifted"
        is_a_stray = column == named[-1] + 1 and not headers[column]
        for position, row in enumerate(rows):
            cell = cell_at(row, column)
            has_a_number = re.search(r"\d", cell) and is_number(cell)  # the first test is quick
            if has_a_number and (is_a_stray or _may_be_split(row, column, separator)):
                faults.setdefault(position, f"{shifted}; {advice}")
    return faults


def _first_in_doubt(
    rows: list[Row], headers: list[str], named: list[int], separator: str
) -> int | None:
    """The first column after the names that is not plainly one of numbers.

    A row that lacks its last cell and has a split one is as long as the header. It shows itself
    only by the number that is pushed into this column.
    """
    sample = rows[:_SAMPLE]
    columns = range(named[-1] + 1, len(headers))
    if columns and not headers[columns[0]]:
        return columns[0]
    if separator == " ":
        columns = columns[:1]
    elif not columns and any(len(row) < len(headers) for row in sample):
        columns = range(named[-1], len(headers))  # the last input may be the cell that is left out
    doubtful = (one for one in columns if not _is_for_numbers(sample, headers, one, separator))
    return next(doubtful, None)


def _is_for_numbers(rows: list[Row], headers: list[str], column: int, separator: str) -> bool:
    if _FOR_NOTES.search(headers[column]):
        return False
    unsplit = [row for row in rows if not _may_be_split(row, column, separator)]
    if any(is_number(cell_at(row, column)) for row in unsplit):
        return True
    is_regular = all(len(row) == len(headers) for row in rows)
    cells = filled([cell_at(row, column) for row in rows])
    return is_regular and (heads_codes(headers[column]) or all(map(is_number, cells)))


def _may_be_split(row: Row, column: int, separator: str) -> bool:
    return separator == " " or bool(_SPLIT_NUMBER.search(",".join(row[: column + 1])))
