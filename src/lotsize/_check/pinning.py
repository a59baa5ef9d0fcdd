"""The policy that a row's numbers pin down together.

A row may give its policy more than once, as by a cycle and an order, and then the finer number
counts. It may also give it only indirectly, as when the largest backlog stands for the time at
which stock runs out.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from .._verdicts.policy import printed_policies, result_of, result_value
from .._verdicts.printed import Printed
from ..models import PART, Array, Result, describe
from .hidden_digits import Span, hidden_span, search
from .row import Row
from .row_values import agreeing, gaps_in_units, resolvable
from .unprinted_counts import best_fitting, neighbours

_MOST_STEPS = 30  # of the search for decisions that are not printed
_MOST_POLICIES_TRIED = 60  # in the search for one that is allowed
_SLOPE_STEP = 1e-5  # as a share of a decision
_LOOSEST = 0.5  # a decision that could be off by this share of itself is not pinned down
_IMMATERIAL = 1e-5  # a share of the objective
_NOT_ALLOWED = 1e12  # the gap that stands for a policy that the model refuses


@dataclass(frozen=True, kw_only=True)
class Reading:
    """One way to read a row's policy."""

    policy: dict[str, float]  # keywords of `evaluate`
    spans: dict[str, Span]  # what printing may hide of each, unless it is a count or is held
    witnesses: dict[str, Printed]  # the row's other numbers that a policy must give
    note: str = ""

    def moved(self, hidden: list[float]) -> dict[str, float]:
        """The policy with an amount added to each decision that has a span."""
        amounts = dict(zip(self.spans, hidden, strict=True))
        return {name: value + amounts.get(name, 0) for name, value in self.policy.items()}

    def at(self, hidden: list[float]) -> "Reading":
        """The same reading, about the policy that is `moved` by these amounts."""
        pairs = zip(self.spans.items(), hidden, strict=True)
        spans = {name: (low - amount, high - amount) for (name, (low, high)), amount in pairs}
        return replace(self, policy=self.moved(hidden), spans=spans)


def policy_numbers(row: Row) -> dict[str, Printed]:
    """The numbers that describe the row's policy: all but the objective, its parts and changes."""
    objectives = describe(row.case.model).objectives
    return {
        quantity: printed
        for quantity, printed in resolvable(row, row.case.best()).items()
        if printed.text
        and quantity not in (*objectives, *row.changes)
        and not quantity.startswith(PART)
    }


def gives(row: Row, result: Result | None, numbers: Mapping[str, Printed]) -> bool:
    """Whether a result agrees with all of some numbers."""
    values = {name: result_value(result, name) for name in numbers}
    return result is not None and len(agreeing(row, numbers, values)) == len(numbers)


def direct_readings(row: Row) -> list[Reading]:
    """A reading for each set of printed decisions that is a whole policy."""
    description = describe(row.case.model)
    numbers = policy_numbers(row)
    by_decision = {description.synonyms.get(name, name): one for name, one in numbers.items()}
    by_decision |= numbers
    policies = printed_policies({name: name for name in numbers}, row.case, numbers)
    if len(row.held) >= len(description.decisions):
        policies = [dict(row.held)]
    readings = []
    for policy in policies:
        rounded = [name for name in policy if name not in (*description.counts, *row.held)]
        spans = {name: hidden_span(policy[name], by_decision[name].unit) for name in rounded}
        witnesses = {name: printed for name, printed in numbers.items() if name not in policy}
        readings.append(_allowed(row, Reading(policy=policy, spans=spans, witnesses=witnesses)))
    return readings


def _allowed(row: Row, reading: Reading) -> Reading:
    """A policy on a constraint may be rounded to the wrong side, so take one that prints alike."""
    if not reading.spans or result_of(row.case.model, reading.policy) is not None:
        return reading
    steps = max(round(_MOST_POLICIES_TRIED ** (1 / len(reading.spans))), 2)
    axes = [[0.0, *np.linspace(low, high, steps).tolist()] for low, high in reading.spans.values()]
    widths = [high - low for low, high in reading.spans.values()]
    for hidden in sorted(
        product(*axes), key=lambda point: float(np.abs(np.divide(point, widths)).sum())
    ):
        if result_of(row.case.model, reading.moved(list(hidden))) is not None:
            return reading.at(list(hidden))
    return reading


def pinned_readings(row: Row) -> list[Reading]:
    """The one reading that fits all the row's numbers or, if they clash, each that it offers.

    The list is empty if the row does not pin a policy down.
    """
    readings = direct_readings(row)
    if not readings:
        return _inferred(row)
    if threshold := _at_threshold(row, readings[0]):
        return [threshold]
    for reading in readings:
        if gives(row, result_of(row.case.model, reading.policy), reading.witnesses):
            return [reading]
    fitted = [_fitted(row, reading) for reading in readings]
    whole = [
        after
        for before, after in zip(readings, fitted, strict=True)
        if after.witnesses == before.witnesses
    ]
    return whole[:1] or fitted


def policy_to_value(row: Row, readings: list[Reading]) -> dict[str, float]:
    """The policy whose cost is reported: the one as printed, unless pinning it down matters."""
    if not readings:
        return {}
    pinned = readings[0]
    direct = direct_readings(row)
    if not direct or pinned.note:
        return pinned.policy
    model = row.case.model
    objective = describe(model).objective
    values = [result_value(result_of(model, one.policy), objective) for one in (direct[0], pinned)]
    return direct[0].policy if math.isclose(*values, rel_tol=_IMMATERIAL) else pinned.policy


def _at_threshold(row: Row, reading: Reading) -> Reading | None:
    """Read a policy as the threshold order where only its rounding would lose the credit."""
    model = row.case.model
    description = describe(model)
    if row.held or not description.jump_at_order:
        return None
    followed = result_of(model, reading.policy)
    if followed is None or followed.order_quantity >= description.jump_at_order:
        return None
    policy = {"order_quantity": description.jump_at_order}
    numbers = policy_numbers(row)
    decisions = {name: numbers[name] for name in description.policy if name in numbers}
    if not gives(row, result_of(model, policy), decisions):
        return None
    # Orders on both sides of the threshold print alike, so the row's numbers still limit them.
    reach = max(one.unit / abs(one.value or 1) for one in decisions.values())
    reach *= description.jump_at_order
    return Reading(
        policy=policy,
        spans={"order_quantity": (-reach, reach)},
        witnesses=decisions,
        note="The policy is read as the threshold order.",
    )


def _fitted(row: Row, reading: Reading) -> Reading:
    """The reading moved within its rounding to give most witnesses, and without the others."""

    def gaps_at(hidden: list[float]) -> list[float]:
        return _gaps(row, reading.moved(hidden), reading.witnesses)

    found = search(gaps_at, list(reading.spans.values()))
    fits = zip(reading.witnesses.items(), found.agrees, strict=True)
    witnesses = {name: printed for (name, printed), agrees in fits if agrees}
    return replace(reading.at(found.hidden), witnesses=witnesses)


def _gaps(row: Row, policy: dict[str, float], numbers: Mapping[str, Printed]) -> list[float]:
    result = result_of(row.case.model, policy)
    return gaps_in_units(row, numbers, {name: result_value(result, name) for name in numbers})


def _inferred(row: Row) -> list[Reading]:
    """Work out the decisions from the numbers that follow from them, if those leave no doubt."""
    model = row.case.model
    description = describe(model)
    numbers = policy_numbers(row)
    counts = [name for name in description.decisions if name in description.counts]
    known = {name: numbers[name].value for name in counts if name in numbers} | dict(row.held)
    unknown = [name for name in description.decisions if name not in known]
    if not 0 < len(unknown) <= len(numbers):
        return []
    start = {name: result_value(row.case.best(), name) for name in counts if name in unknown}
    if not all(map(math.isfinite, start.values())):
        return []

    found = start
    if start:
        found = best_fitting(model, start, lambda trial: _fit(row, known | trial).misfit)
    reading = _agreeing_reading(row, known | found)
    if reading is None:
        return []
    if any(_agreeing_reading(row, known | other) for other in neighbours(model, found)):
        return []  # the numbers are too coarse to tell one count from the next
    return [reading]


class _Fit(NamedTuple):
    """The policy that comes nearest to a row's numbers."""

    misfit: float  # the sum of the squared gaps
    policy: dict[str, float]
    spans: dict[str, Span] | None  # None if the numbers leave some decision in doubt


def _agreeing_reading(row: Row, known: dict[str, float]) -> Reading | None:
    """The policy that has the known decisions and gives all the row's numbers, if one does."""
    numbers = policy_numbers(row)
    fit = _fit(row, known)
    if fit.spans is None:
        return None
    note = f"The policy is worked out from the row's {', '.join(numbers)}."
    reading = Reading(policy=fit.policy, spans=fit.spans, witnesses=numbers, note=note)
    reading = _fitted(row, reading)
    return reading if reading.witnesses == numbers else None


def _fit(row: Row, known: dict[str, float]) -> _Fit:
    """Fit the decisions that are not known, of which none is a count, by least squares."""
    numbers = policy_numbers(row)
    free = [name for name in describe(row.case.model).decisions if name not in known]
    start = _start(row, known, free, numbers)
    if start is None:
        return _Fit(math.inf, known, spans=None)

    def policy_at(shares: Array) -> dict[str, float]:
        return known | dict(zip(free, (shares * start).tolist(), strict=True))

    def gaps_at(shares: Array) -> Array:
        return np.nan_to_num(_gaps(row, policy_at(shares), numbers), nan=_NOT_ALLOWED)

    ones = np.ones(len(free))
    if not free:
        return _Fit(float(np.sum(gaps_at(ones) ** 2)), known, spans={})
    fit = least_squares(gaps_at, ones, diff_step=_SLOPE_STEP * ones, max_nfev=_MOST_STEPS)
    in_doubt = _Fit(float(np.sum(fit.fun**2)), policy_at(fit.x), spans=None)
    slopes = np.asarray(fit.jac)
    if np.linalg.matrix_rank(slopes) < len(free):
        return in_doubt
    # Each number may be a unit off, and the fit a unit off the other way.
    doubt = 2 * np.abs(np.linalg.pinv(slopes)).sum(axis=1)
    if (doubt > 2 * _LOOSEST * np.abs(fit.x)).any():
        return in_doubt
    reaches = (doubt * np.abs(start)).tolist()
    spans = {name: (-reach, reach) for name, reach in zip(free, reaches, strict=True)}
    return in_doubt._replace(spans=spans)


def _start(
    row: Row, known: dict[str, float], free: list[str], numbers: Mapping[str, Printed]
) -> Array | None:
    """An allowed policy from which to search: what is printed, and otherwise the optimum."""
    best = row.case.best()
    guides = [best, *getattr(best, "rivals", ())]
    for guide in guides:
        optimum = {name: result_value(guide, name) for name in free}
        printed = {name: numbers[name].value for name in free if name in numbers}
        for policy in (optimum | printed, optimum):
            is_usable = all(math.isfinite(value) and value for value in policy.values())
            if is_usable and result_of(row.case.model, known | policy) is not None:
                return np.array(list(policy.values()))
    return None
