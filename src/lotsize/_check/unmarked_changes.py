"""Columns of per cent changes that have no sign or header to show what they are.

Often only a caption says so, or a heading over several columns that is lost in pasting. Held
against the model's values, every number of such a column would be accused. So we look at the
numbers themselves.
"""

import math
from dataclasses import dataclass

from .._verdicts.policy import result_value
from .._verdicts.printed import Printed
from .explain.clock import Clock, OutOfTime
from .results import CHANGE
from .row import Row
from .row_values import base_value, per_cent_change
from .study import UserStudy

_ROWS_COMPARED = 12
_ROUGHLY = 0.1  # as a share of a change
_LEAST_EVIDENCE = 2  # numbers of one column


@dataclass(frozen=True, kw_only=True)
class _Number:
    """A printed number, and the two things that it may stand for."""

    printed: Printed
    value: float
    change: float  # NaN if the number is near the value

    def is_nearer_the_change(self) -> bool:
        return abs(self.printed.value - self.change) < abs(self.printed.value - self.value)

    def shows_a_change(self) -> bool:
        """A zero shows nothing, since it is the change in every base case."""
        is_near = math.isclose(self.printed.value, self.change, rel_tol=_ROUGHLY)
        return is_near and self.printed.value != 0


def unmarked_changes(study: UserStudy, clock: Clock) -> list[str]:
    """The headers of the columns that were taken for values, but hold per cent changes.

    Some column must have the model's changes, roughly, in most of its rows that change at all. Then
    each column is taken for what most of its numbers are nearer to.
    """
    rows = [row for row in study.rows if row.listed or row.factors][:_ROWS_COMPARED]
    try:
        columns = {
            str(result.column.header): _numbers(rows, result.name, clock)
            for result in study.results
            if not result.is_change and result.name + CHANGE not in study.quantities
        }
    except OutOfTime:
        return []  # no cause will be sought, so nothing rests on the answer
    if not any(_shows_changes(numbers) for numbers in columns.values()):
        return []
    return [
        header
        for header, numbers in columns.items()
        if len([one for one in numbers if one.is_nearer_the_change()]) > len(numbers) / 2
    ]


def _could_be(printed: Printed, value: float) -> bool:
    return printed.agrees(value) or math.isclose(printed.value, value, rel_tol=2 * _ROUGHLY)


def _shows_changes(numbers: list[_Number]) -> bool:
    showing = [number for number in numbers if number.shows_a_change()]
    not_zero = [number for number in numbers if number.printed.value != 0]
    return len(showing) >= _LEAST_EVIDENCE and len(showing) > len(not_zero) / 2


def _numbers(rows: list[Row], name: str, clock: Clock) -> list[_Number]:
    """A column's numbers. The base case is solved only if some are far from the model's values."""
    numbers = []
    for row in rows:
        clock.look()
        printed = row.printed[name]
        try:
            value = result_value(row.case.best(), name)
            is_in_doubt = printed.text and not _could_be(printed, value)
            change = per_cent_change(value, base_value(row, name)) if is_in_doubt else math.nan
        except (ArithmeticError, TypeError, ValueError):
            continue  # the row can't be solved, which is told later, or there is no base case
        if printed.text:
            numbers.append(_Number(printed=printed, value=value, change=change))
    return numbers
