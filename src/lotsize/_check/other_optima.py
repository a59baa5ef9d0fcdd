"""Whether a row prints another optimum than the solver's: a better one, a tie or a rival."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy.optimize import minimize

from .._verdicts.policy import result_of, result_value
from .._verdicts.study import Starts, solved
from ..models import Array, Result, describe
from .pinning import Reading, direct_readings, gives, pinned_readings, policy_numbers
from .row import Row
from .row_values import objective_error

_TIE = 1e-11  # separate optima whose objectives are this close, relatively, are equally good
_LEVEL = 1e-14  # a policy this close to the best objective, relatively, is on a plateau with it
_SAME_VALLEY = 0.02  # a policy whose decisions are all within this share of the best is no rival
_SEARCH_REACH = 2  # in widths of what printing hides
_EVALUATIONS_PER_DECISION = 150
_MOST_STARTS = 10


def loss(row: Row, result: Result | None) -> float:
    """By how much a result is worse than the row's optimum; NaN if either has no policy."""
    description = describe(row.case.model)
    value = result_value(result, description.objective)
    return float(description.loss(value, result_value(row.case.best(), description.objective)))


def beats_the_solver(row: Row) -> bool:
    """Whether the printed policy is better than the best that the search found."""
    if row.case.limits:  # a limit may rule out a better policy on purpose
        return False
    followed = (result_of(row.case.model, reading.policy) for reading in direct_readings(row))
    error = objective_error(row.case.model, row.case.best())
    return any(loss(row, result) < -error for result in followed)


def restarted(rows: list[Row], progress: Callable[[float], None]) -> list[Row]:
    """The rows, searched again from each printed policy that beats its own row's search.

    All rows get these starts, since a valley that is missed in one is easily missed in the next.
    `progress` is told what share of the rows is solved.
    """
    better: dict[str, Starts] = {}
    for number, row in enumerate(rows):
        progress(number / len(rows))
        with suppress(ArithmeticError, TypeError, ValueError):  # it is told when the row is judged
            if row.case.best().status == "failed" or beats_the_solver(row):
                better[row.label] = tuple(tuple(one.policy.items()) for one in pinned_readings(row))
    shared = [start for starts in better.values() for start in starts][:_MOST_STARTS]
    if not shared:
        return rows
    return [replace(row, starts=(*better.get(row.label, ()), *shared)) for row in rows]


def tied_optima(row: Row, *, thorough: bool) -> Iterator[Result]:
    """Policies that are as good as the solver's. Only a `thorough` look goes beyond the obvious."""
    best = row.case.best()
    size = abs(result_value(best, describe(row.case.model).objective))
    candidates = [*getattr(best, "rivals", ()), *_with_other_counts(row, thorough=thorough)]
    yield from (one for one in candidates if abs(loss(row, one)) <= _TIE * size)
    if not thorough:
        return
    # A policy may even be a little better, if the search has missed one of many close valleys.
    most_gain = objective_error(row.case.model, best)
    for reading in direct_readings(row):
        followed = result_of(row.case.model, reading.policy)
        if followed is not None and -most_gain <= loss(row, followed) <= _LEVEL * size:
            yield followed
        elif (valley := _bottom_of_valley(row, reading)) and abs(loss(row, valley)) <= _TIE * size:
            yield valley


def is_rival(row: Row, reading: Reading) -> bool:
    """Whether the row's policy is a local optimum, though not the best."""
    numbers = policy_numbers(row)
    decided = {name: one for name, one in numbers.items() if name in reading.policy}
    decided |= reading.witnesses
    best = row.case.best()
    if not decided or gives(row, best, decided):
        return False
    if any(gives(row, rival, decided) for rival in getattr(best, "rivals", ())):
        return True
    valley = _bottom_of_valley(row, reading)
    return valley is not None and gives(row, valley, decided) and _beats_next_counts(row, valley)


def _free_counts(row: Row) -> list[str]:
    description = describe(row.case.model)
    counts = [name for name in description.decisions if name in description.counts]
    return [name for name in counts if name not in row.held]


def _best_with(row: Row, counts: dict[str, float]) -> Result | None:
    """The best policy with these counts, or None if the model does not allow them."""
    held = {**row.held, **counts}
    is_whole = len(held) >= len(describe(row.case.model).decisions)
    try:
        return solved(row.case.model, row.starts, **held, **({} if is_whole else row.case.limits))
    except ValueError:
        return None


def _with_other_counts(row: Row, *, thorough: bool) -> list[Result]:
    """The best policies with the printed counts or, if none is printed, with the next ones."""
    best = row.case.best()
    numbers = policy_numbers(row)
    counts = _free_counts(row)
    printed = {name: numbers[name].value for name in counts if name in numbers}
    trials = []
    if any(value != result_value(best, name) for name, value in printed.items()):
        trials = [printed]
    elif thorough:
        unprinted = [name for name in counts if name not in printed]
        trials = [{name: result_value(best, name) + by} for name in unprinted for by in (-1, 1)]
    results = (_best_with(row, trial) for trial in trials)
    return [result for result in results if result is not None]


def _beats_next_counts(row: Row, result: Result) -> bool:
    """Whether no count of the result does better if it is one more or one less."""
    description = describe(row.case.model)
    own = result_value(result, description.objective)
    counts = {name: result_value(result, name) for name in _free_counts(row)}
    for name, count in counts.items():
        for by in (-1, 1):
            neighbour = _best_with(row, counts | {name: count + by})
            if description.loss(result_value(neighbour, description.objective), own) < 0:
                return False
    return True


def _bottom_of_valley(row: Row, reading: Reading) -> Result | None:
    """The local optimum that prints as the reading's policy, if there is one besides the best."""
    model = row.case.model
    description = describe(model)
    best = row.case.best()
    near_the_best = (
        math.isclose(value, result_value(best, name), rel_tol=_SAME_VALLEY)
        for name, value in reading.policy.items()
    )
    if all(near_the_best):
        return None
    if not reading.spans:
        return result_of(model, reading.policy)
    widths = np.array([high - low for low, high in reading.spans.values()])

    def result_at(steps: Array) -> Result | None:
        return result_of(model, reading.moved((steps * widths).tolist()))

    def badness(steps: Array) -> float:
        value = description.loss(result_value(result_at(steps), description.objective), 0.0)
        return math.inf if math.isnan(value) else float(value)

    # Most wrong policies lie on a slope, which a few long steps show at once.
    origin = np.zeros(len(widths))
    sizes = np.abs([reading.policy[name] for name in reading.spans])
    long_steps = np.diag(np.maximum(_SAME_VALLEY * sizes / widths, _SEARCH_REACH))
    short_steps = np.eye(len(widths)) * _SEARCH_REACH
    here = badness(origin)
    if math.isinf(here):
        return None
    for long, short in zip([*long_steps, *-long_steps], [*short_steps, *-short_steps], strict=True):
        if badness(long) < here and badness(short) < here:
            return None

    lowest = minimize(
        badness,
        origin,
        method="Nelder-Mead",
        bounds=[(-_SEARCH_REACH, _SEARCH_REACH)] * len(widths),
        options={
            "initial_simplex": np.vstack([origin, np.eye(len(widths)) / 2]),
            "xatol": 1e-5,
            "maxfev": _EVALUATIONS_PER_DECISION * len(widths),
        },
    )
    return result_at(lowest.x) if np.abs(lowest.x).max() < 1 else None
