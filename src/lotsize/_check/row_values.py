"""A row's quantities under a result of its model, and how finely the solver resolves them."""

import math
from collections.abc import Mapping
from dataclasses import replace

from .._verdicts.policy import result_value
from .._verdicts.printed import Printed
from ..models import Cycle, Model, Problem, Result, describe
from .row import Row

# What the solvers promise, as shares of a number's size. See "Accuracy and limits" in the book.
_DECISION_PRECISION = 1e-6
_OBJECTIVE_PRECISION = 1e-9
_GENERAL_OBJECTIVE_PRECISION = 1e-7  # of the models that take the reader's own functions
_COUNT_UNIT = 0.5  # a count that is off by one must be more than one unit away


def values_under(row: Row, result: Result | None) -> dict[str, float]:
    """Each of the row's quantities under a result. They are NaN if it has no policy."""
    values = {}
    for quantity in row.printed:
        name = row.changes.get(quantity, quantity)
        values[quantity] = result_value(result, name)
        if quantity in row.changes:
            values[quantity] = per_cent_change(values[quantity], base_value(row, name))
    return values


def base_value(row: Row, name: str) -> float:
    """A result of the row's base case."""
    return result_value(row.base.case.best(), name)


def per_cent_change(value: float, base: float) -> float:
    """The change from `base`, in per cent. It is NaN if the base is 0."""
    return 100 * (value - base) / base if base else math.nan


def objective_error(model: Model, result: Result) -> float:
    """How far the solver's objective may be from the true one."""
    return _error(model, result, describe(model).objective)


def resolvable(row: Row, result: Result) -> dict[str, Printed]:
    """The row's numbers, each with only those digits counting that the solver resolves."""
    numbers = {}
    for quantity, printed in row.printed.items():
        name = row.changes.get(quantity, quantity)
        error = _error(row.case.model, result, name)
        if quantity in row.changes:  # both the value and its base have an error
            base = abs(base_value(row, name))
            error = 2 * 100 * error / base if base else 0.0
        if error > printed.least_unit and math.isfinite(error):
            printed = replace(printed, least_unit=error)
        numbers[quantity] = printed
    return numbers


def _error(model: Model, result: Result, name: str) -> float:
    description = describe(model)
    size = abs(result_value(result, name))
    if name in description.counts:
        return 0.0
    if name not in description.objectives:
        return _DECISION_PRECISION * size
    if name == description.objective:  # a small profit is a difference of large parts
        size = max(size, sum(abs(part) for part in result.breakdown.values()))
    is_general = isinstance(model, Cycle | Problem)
    return size * (_GENERAL_OBJECTIVE_PRECISION if is_general else _OBJECTIVE_PRECISION)


def agreeing(row: Row, numbers: Mapping[str, Printed], values: Mapping[str, float]) -> set[str]:
    """The quantities whose numbers agree with the values."""
    counts = describe(row.case.model).counts
    return {
        quantity
        for quantity, printed in numbers.items()
        if printed.agrees(values[quantity], count=quantity in counts)
    }


def gaps_in_units(
    row: Row, numbers: Mapping[str, Printed], values: Mapping[str, float]
) -> list[float]:
    """Each value less its printed number, so scaled that it agrees if this is between -1 and 1."""
    counts = describe(row.case.model).counts
    gaps = []
    for quantity, printed in numbers.items():
        must_be_equal = quantity in counts and printed.least_unit <= 1
        unit = _COUNT_UNIT if must_be_equal else printed.unit
        gaps.append((values[quantity] - printed.value) / unit)
    return gaps
