"""Rows such as "Total" or "Average", which sum other rows up and are no item."""

import math
import re

from .grid import is_blank
from .names import Names
from .table import Column, Table

_TOTAL = r"((grand|sub|overall)[ -]?)?(total[es]?|totaal|sum(me)?|gesamt|итого|合計|合计)"
_SUMMARY = re.compile(
    rf"({_TOTAL}|overall|averages?|avg|mean|median|min(imum)?|max(imum)?)"
    r"( (values?|costs?|profits?))?[.:]?",
    re.IGNORECASE,
)
_HAS_THE_WORD = re.compile(rf"\b{_TOTAL}\b", re.IGNORECASE)
_HINTS = ("tota", "sum", "gesamt", "итого", "合", "overall", "av", "me", "min", "max")


def summary_rows(table: Table, names: Names) -> dict[int, str]:
    """The label of each such row, by its position.

    An item may be called "Total 5W-30", and "Average" may be a case between "Low" and "High". So a
    row that has inputs of its own must also come last, or hold the sum of the rows above it.
    """
    columns = [column for column in table.columns if column.name is None][:2]
    inputs = [column for column in table.columns if column.name in names.inputs]
    labels = {row: text for column in columns for row, text in _labels(column, names).items()}
    last = table.length - 1
    if last > 0 and columns and all(is_blank(column.cells[last]) for column in columns):
        labels[last] = ""  # a total may have no label at all

    found: dict[int, str] = {}
    for row, label in sorted(labels.items()):
        is_last = all(
            _SUMMARY.fullmatch(labels.get(later, "")) for later in range(row, table.length)
        )
        has_no_inputs = not any(column.number(row) for column in inputs)
        is_called_so = _SUMMARY.fullmatch(label) and (is_last or has_no_inputs)
        if row > 0 and (
            is_called_so or any(_is_a_sum(column, row, found) for column in inputs[:1])
        ):
            found[row] = label
    return found


def _labels(column: Column, names: Names) -> dict[int, str]:
    """The cells that might label a total. Most large files are cleared by one look."""
    texts = [cell if isinstance(cell, str) else "" for cell in column.cells]
    whole = "\n".join(texts).casefold()
    if not any(hint in whole for hint in _HINTS):
        return {}
    return {
        row: text.strip()
        for row, text in enumerate(texts)
        if (_SUMMARY.fullmatch(text.strip()) or _HAS_THE_WORD.search(text))
        and not names.parameter(text)
    }


def _is_a_sum(column: Column, row: int, totals: dict[int, str]) -> bool:
    """Whether a cell is the sum of two or more of the items that stand straight above it."""
    total = column.number(row)
    values = []
    running = 0.0
    for above in reversed(range(row)):
        number = None if above in totals else column.number(above)
        if total is None or running > total.value:
            return False
        if number is not None:
            values.append(number.value)
            running += number.value
        is_at_a_break = above == 0 or above - 1 in totals
        if is_at_a_break and len(values) > 1 and math.isclose(running, total.value, rel_tol=1e-6):
            return True
    return False
