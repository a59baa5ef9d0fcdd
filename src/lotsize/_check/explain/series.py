"""The kind ``series``: some columns come from the model cut after a power of something small.

We multiply what is small by a scale s, fit a polynomial in s to the model's numbers, and keep its
first terms. That is a fixed weighted sum of the model's numbers at a few scales.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from itertools import combinations
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev
from scipy.optimize import root

from ...models import Array, Model, describe, inputs_of, numbers_at
from ..row import Row
from .evidence import Guess
from .handles import is_number
from .table import Table, as_if, best_policy, free_decisions

_SCALES = (chebyshev.chebpts1(10) + 1) / 2
# Row k gives the coefficient of the power k - 1, since a cost per unit of time starts at -1.
_TO_TERMS = np.linalg.inv(np.vander(_SCALES, increasing=True)) * _SCALES
_STEP = 3e-4  # relative, for the slope of the objective


@dataclass(frozen=True)
class Cut:
    """The model's series in some decisions or an input, which ends with the power `order`."""

    small: tuple[str, ...]
    order: int

    def numbers(self, model: Model, policy: dict[str, Any]) -> dict[str, float]:
        """Each result of the series under a policy."""
        values = inputs_of(model) | policy
        rows = [
            numbers_at(model, policy | {name: values[name] * scale for name in self.small})
            for scale in _SCALES.tolist()
        ]
        weights = _TO_TERMS[: self.order + 2].sum(axis=0)
        return {name: float(weights @ [row[name] for row in rows]) for name in rows[-1]}

    def policy(self, row: Row) -> dict[str, Any]:
        """The best policy of the series: where its slope is 0, near the model's own optimum."""
        model = row.case.model
        description = describe(model)
        exact = best_policy(row)
        free = free_decisions(row)
        if not free:
            return exact

        def policy_at(shares: Array) -> dict[str, Any]:
            pairs = zip(free, shares.tolist(), strict=True)
            return exact | {name: exact[name] * share for name, share in pairs}

        def objective(shares: Array) -> float:
            return self.numbers(model, policy_at(shares))[description.objective]

        @cache  # SciPy asks for the start three times
        def slopes_at(*shares: float) -> list[float]:
            steps = _STEP * np.eye(len(free))
            return [objective(shares + step) - objective(shares - step) for step in steps]

        def slopes(shares: Array) -> list[float]:
            return slopes_at(*shares)

        start = np.ones(len(free))
        options: Any = {"xtol": 1e-6, "eps": 1e-6, "maxfev": 15 * len(free), "factor": 0.3}
        shares = root(slopes, start, options=options).x
        if description.loss(objective(shares), objective(start)) > 1e-9 * abs(objective(start)):
            raise ValueError("the series has no optimum near the model's")
        return policy_at(shares)


def guesses(table: Table) -> Iterator[Guess]:
    """Each cut, each way to use it, and each set of columns that may come from it."""
    throughout = list(filter(table.is_amiss_throughout, table.wrong_quantities))
    column_sets = dict.fromkeys([tuple(table.wrong_quantities), tuple(throughout)])
    readings = [
        (cut, columns, *use)
        for cut in _cuts(table.first_wrong_row)
        for use in _uses(cut, table.first_wrong_row)
        for columns in filter(None, column_sets)
    ]
    for cut, columns, numbers_of, how in readings:
        verb = "comes" if len(columns) == 1 else "come"
        series = f"the model's series in {' and '.join(cut.small)}, cut after the power {cut.order}"
        yield Guess(
            kind="series",
            name=", ".join(cut.small),
            value=cut.order,
            supposition=f"{' and '.join(columns)} {verb} from {how.format(series)}",
            amend=partial(as_if, quantities=columns, numbers_of=numbers_of),
            tries=len(readings),
        )


def _cuts(row: Row) -> Iterator[Cut]:
    """Cuts in the decisions, then in each input in which the objective is not linear."""
    description = describe(row.case.model)
    decisions = [name for name in description.decisions if name not in description.counts]
    times = tuple(name for name in decisions if description.policy[name].unit == "time")
    sizes = range(len(decisions), 0, -1)
    any_group = [group for size in sizes for group in combinations(decisions, size)]
    for order in (1, 2, 3):  # a Problem does not say which of its decisions are times
        yield from (Cut(small, order) for small in ([times] if times else any_group))
    policy = best_policy(row)
    for name, value in inputs_of(row.case.model).items():
        if not is_number(value) or not value:
            continue
        points = [policy | {name: value * scale} for scale in (1, 0.9, 0.8)]
        whole, less, least = (
            numbers_at(row.case.model, point).get(description.objective, np.nan) for point in points
        )
        if abs(whole - 2 * less + least) > 1e-12 * abs(whole):
            yield from (Cut((name,), order) for order in (1, 2, 0))


def _uses(cut: Cut, first: Row) -> Iterator[tuple[Callable[[Row], dict[str, float]], str]]:
    """The ways in which papers mix a series and the exact model, each with its words."""
    known: dict[Any, dict[str, Any]] = {}

    def policy(row: Row) -> dict[str, Any]:
        key = row.case.model, *row.held.items()
        if key not in known:
            known[key] = cut.policy(row)
        return known[key]

    def all_cut(row: Row) -> dict[str, float]:
        return cut.numbers(row.case.model, policy(row))

    def cut_per_cycle(row: Row) -> dict[str, float]:
        """Dividing a cycle's cost by its length lowers its powers by one, but not the order's."""
        further = Cut(cut.small, cut.order + 1).numbers(row.case.model, policy(row))
        objectives = describe(row.case.model).objectives
        return further | {name: one for name, one in all_cut(row).items() if name in objectives}

    def policy_cut(row: Row) -> dict[str, float]:
        return numbers_at(row.case.model, policy(row))

    def results_cut(row: Row) -> dict[str, float]:
        return cut.numbers(row.case.model, best_policy(row))

    yield all_cut, "{}"
    if cut.small[0] in describe(first.case.model).decisions:
        yield cut_per_cycle, "{} in the objective and after the next in the other results"
    if free_decisions(first):
        yield policy_cut, "the exact formulas at the best policy of {}"
        yield results_cut, "{}, at the exact optimum"
