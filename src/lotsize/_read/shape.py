"""Rows of a text file that don't have the header's shape, so that their cells may have shifted."""

import re
from collections.abc import Iterator

from .grid import Faults, Row, cell_at, filled
from .limits import SAMPLE_ROWS
from .names import heads_codes
from .numbers import is_number
from .trade_names import input_called
from .values import BLANK_MEANS_NONE

_SPLIT_NUMBER = re.compile(r"(?<![\d.])(\d{1,3},\d{3}(?!\d)|0,\d)")  # as in 1,200 or 0,5
_WORD = re.compile(r"[^\W\d]{4}")
_FOR_NOTES = re.compile(r"note|comment|remark|description", re.IGNORECASE)
_ADVICE = {
    ",": "put a number such as 1,200 in quotation marks",
    " ": "mark each blank cell with a dash, or separate the cells by tabs",
}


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
        if headers[column] and any(is_number(cell_at(row, column)) for row in rows[:SAMPLE_ROWS])
    ]
    shortest = max([*named, *with_numbers]) + 1

    faults = {}
    for position, row in enumerate(rows if lengths != {width} else ()):
        if not shortest <= len(row) <= longest or filled(row[width:]):
            cells = "1 cell" if len(row) == 1 else f"{len(row)} cells"
            faults[position] = f"has {cells} for {width} columns; {advice}"
    if separator in _ADVICE:
        for position, column in _pushed_along(rows, headers, named[-1] + 1, separator):
            shifted = f"has a number in column {column + 1}, so its cells may have shifted"
            faults.setdefault(position, f"{shifted}; {advice}")
    return faults


def _pushed_along(
    rows: list[Row], headers: list[str], after: int, separator: str
) -> Iterator[tuple[int, int]]:
    """Each row in which a split cell may have pushed a number along, and the number's column.

    If such a row also lacks its last cell, it is as long as the header. It shows itself only by a
    number in a column that is not plainly one of numbers. The inputs end before the column `after`.
    """
    has_no_header = after < len(headers) and not headers[after]

    def may_be_split(row: Row) -> bool:
        has_a_split = _SPLIT_NUMBER.search(",".join(row[: after + 1]))
        return bool(has_no_header or separator == " " or has_a_split)

    sample = [row for row in rows[:SAMPLE_ROWS] if len(row) >= len(headers) - 1]  # so no footer
    is_regular = all(len(row) == len(headers) for row in sample)

    def is_for_numbers(column: int) -> bool:
        if not headers[column] or _FOR_NOTES.search(headers[column]):
            return False
        if any(is_number(cell_at(row, column)) and not may_be_split(row) for row in sample):
            return True
        cells = filled([cell_at(row, column) for row in sample])
        return is_regular and (heads_codes(headers[column]) or all(map(is_number, cells)))

    columns = _columns_to_watch(sample, headers, after, separator)
    column = next((one for one in columns if not is_for_numbers(one)), None)
    if column is None:
        return
    for position, row in enumerate(rows):
        cell = cell_at(row, column)
        if re.search(r"\d", cell) and is_number(cell) and may_be_split(row):
            yield position, column


def _columns_to_watch(rows: list[Row], headers: list[str], after: int, separator: str) -> list[int]:
    """The column after the inputs and later ones of words, or a last input that rows leave out."""
    width = len(headers)
    if separator == " ":
        return [after] if after < width else []
    if after == width:
        some_end_early = any(len(row) < width for row in rows)
        is_optional = input_called(headers[-1]) in BLANK_MEANS_NONE
        return [width - 1] if some_end_early and is_optional else []

    def is_for_words(column: int) -> bool:
        has_a_word = any(_WORD.search(cell_at(row, column)) for row in rows)
        return bool(_FOR_NOTES.search(headers[column]) or (headers[column] and has_a_word))

    return [after, *filter(is_for_words, range(after + 1, width))]
