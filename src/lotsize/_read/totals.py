"""Rows such as "Total" or "Average", which sum other rows up and are no item."""

import math
import re
from collections.abc import Callable, Iterable
from statistics import fmean, median

from .grid import is_blank
from .names import Names
from .table import Column, Table

_TOTAL = r"(grand|sub|overall)?[ -]?(total[es]?|totaal|sum(me|a)?|gesamt\w*|итого|合計|合计|Σ)"
_SUMMARY = re.compile(
    rf"({_TOTAL}|weighted average)( (values?|costs?|profits?)| ?/ ?(average|avg|mean))?[.:]?", re.I
)
_STATISTICS: dict[str, Callable[[list[float]], float]] = {"median": median}
_STATISTICS |= dict.fromkeys(("average", "averages", "avg", "mean"), fmean)
_STATISTICS |= {"min": min, "minimum": min, "max": max, "maximum": max}
_HINT = re.compile(rf"({_TOTAL}|all|overall|{'|'.join(_STATISTICS)})\W?", re.IGNORECASE)
_ROUNDING = 0.01  # of an average, as a share of it


def summary_rows(table: Table, names: Names) -> dict[int, str]:
    """The label of each such row, by its position.

    An item may be called "Total 5W-30", and "Average" may be a case between "Low" and "High". So a
    row that has inputs must hold the sums of other rows, or else be called just so and come last.
    """
    texts = [column for column in table.columns if column.name is None][:2]
    inputs = [column for column in table.columns if column.name in names.inputs]
    labels = {row: text for column in texts for row, text in _labels(column, names).items()}
    last = table.length - 1
    first = table.columns[0].cells if texts[:1] == table.columns[:1] else []
    if len(first) > 2 and is_blank(first[last]) and not is_blank(first[last - 1]):
        labels.setdefault(last, "")  # a total may be the one row that has no label

    def is_an_item(row: int) -> bool:
        has_inputs = not inputs or any(column.number(row) for column in inputs)
        label = labels.get(row, "")
        return has_inputs and not _SUMMARY.fullmatch(label) and label.lower() not in _STATISTICS

    last_item = next(filter(is_an_item, reversed(range(table.length))), last)
    unlabelled = [row for row in range(last_item + 1) if row not in labels] if labels else []
    found: dict[int, str] = {}
    for row, label in sorted(labels.items()):
        filled = [column for column in inputs if column.number(row)]
        if label.lower() in _STATISTICS:
            is_a_summary = _is_a_statistic(label, filled, row, unlabelled)
        elif _SUMMARY.fullmatch(label) and (row > last_item or (inputs and not filled)):
            is_a_summary = True
        else:
            # One item is its own sum, so a total of one must show itself in another way.
            above = texts[0].cells[row - 1]
            may_sum_one = len(filled) < len(inputs) or label.startswith(("Sub", "sub", f"{above} "))
            own_block = range(max(found, default=-1) + 1, row)
            groups = [rows for rows in (own_block, unlabelled) if len(rows) > 1 or may_sum_one]
            is_a_summary = any(_is_the_sum(filled, row, rows) for rows in groups)
        if is_a_summary:
            found[row] = label
    return found


def _labels(column: Column, names: Names) -> dict[int, str]:
    """The cells that might label a total."""
    texts = [cell if isinstance(cell, str) else "" for cell in column.cells]
    words = {word for word in " ".join(texts).split() if not word[-1].isdigit()}  # so no codes
    hinting = set(filter(_HINT.fullmatch, words))
    if not hinting:
        return {}
    return {
        row: text.strip()
        for row, text in enumerate(texts)
        if hinting.intersection(text.split()) and not names.parameter(text)
    }


def _value(column: Column, row: int) -> float:
    number = column.number(row)
    return number.value if number else 0.0


def _is_a_statistic(label: str, columns: list[Column], row: int, items: list[int]) -> bool:
    if len(items) < 2 or row < items[-1]:
        return False
    statistic = _STATISTICS[label.lower()]
    for column in columns:
        expected = statistic([_value(column, item) for item in items])
        if not math.isclose(_value(column, row), expected, rel_tol=_ROUNDING):
            return False
    return True


def _is_the_sum(columns: list[Column], row: int, items: Iterable[int]) -> bool:
    for column in columns:
        rest = total = _value(column, row)
        for item in items:
            rest -= _value(column, item)
            if rest < -abs(total):  # in a large file, this ends the work early
                return False
        if not math.isclose(rest, 0, abs_tol=1e-6 * abs(total)):
            return False
    return bool(columns)
