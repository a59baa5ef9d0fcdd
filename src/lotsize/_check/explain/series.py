"""The kind ``series``: some columns come from the model cut after a power of something small.

We multiply what is small by a scale s, fit a polynomial in s to the model's numbers, and keep its
first terms. That is a fixed weighted sum of the model's numbers at a few scales.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from itertools import combinations
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev
from scipy.optimize import root

from ...models import Array, Model, describe, inputs_of, numbers_at
from ..row import Row
from .evidence import Guess
from .handles import is_number
from .table import JudgedRow, Table, as_if, best_policy, free_decisions, or_none
from .wording import listed

_SCALES = (chebyshev.chebpts1(10) + 1) / 2
# Row k gives the coefficient of the power k - 1, since a cost per unit of time starts at -1.
_TO_TERMS = np.linalg.inv(np.vander(_SCALES, increasing=True)) * _SCALES
_STEP = 3e-4  # relative, for the slope of the objective


Policy = dict[str, Any]
Numbers = dict[str, float]


@lru_cache(maxsize=256)
def _shrunk(model: Model, small: tuple[str, ...], /, **policy: Any) -> list[Numbers]:
    """The model's numbers at each scale. All the orders of a series share them."""
    values = inputs_of(model) | policy
    points = ({name: values[name] * scale for name in small} for scale in _SCALES.tolist())
    return [numbers_at(model, policy | point) for point in points]


@dataclass(frozen=True)
class Cut:
    """The model's series in some decisions or an input, which ends with the power `order`."""

    small: tuple[str, ...]
    order: int

    def numbers(self, model: Model, policy: Policy) -> Numbers:
        """Each result of the series under a policy."""
        rows = _shrunk(model, self.small, **policy)
        weights = _TO_TERMS[: self.order + 2].sum(axis=0)
        return {name: float(weights @ [row[name] for row in rows]) for name in rows[-1]}

    def policy(self, row: Row, *, roughly: bool = False) -> Policy:
        """The best policy of the series: where its slope is 0, near the model's own optimum.

        The rough answer is one step of Newton's method, with the curvature of the model itself.
        """
        model = row.case.model
        description = describe(model)
        exact = best_policy(row)
        free = free_decisions(row)
        if not free:
            return exact
        steps = _STEP * np.eye(len(free))

        def policy_at(shares: Array) -> Policy:
            pairs = zip(free, shares.tolist(), strict=True)
            return exact | {name: exact[name] * share for name, share in pairs}

        def slopes_of(function: Callable[[Array], Any], shares: Array) -> Array:
            rises = [function(shares + step) - function(shares - step) for step in steps]
            return np.array([rise / (2 * _STEP) for rise in rises])

        def of_series(shares: Array) -> float:
            return self.numbers(model, policy_at(shares))[description.objective]

        def of_model(shares: Array) -> float:
            return numbers_at(model, policy_at(shares))[description.objective]

        start = np.ones(len(free))
        curvature = slopes_of(partial(slopes_of, of_model), start)
        shares = start - np.linalg.solve(curvature, slopes_of(of_series, start))
        if roughly:
            return policy_at(shares)
        options: Any = {"xtol": 1e-6, "eps": 1e-6, "maxfev": 15 * len(free), "factor": 0.3}
        shares = root(partial(slopes_of, of_series), shares, options=options).x
        if description.loss(of_series(shares), of_series(start)) > 1e-9 * abs(of_series(start)):
            raise ValueError("the series has no optimum near the model's")
        return policy_at(shares)

    def is_promising(self, judged: JudgedRow) -> bool:
        """Whether its policy, its results or both would, roughly, halve the gap of a wrong cell."""

        def by_policy(row: Row) -> Numbers:
            return numbers_at(row.case.model, self.policy(row, roughly=True))

        def by_results(row: Row) -> Numbers:
            return self.numbers(row.case.model, best_policy(row))

        row = judged.row
        moved = [
            as_if(row, quantities=judged.wrong, numbers_of=one) for one in (by_policy, by_results)
        ]
        for name in judged.wrong:
            printed = row.printed[name]
            gap = judged.cells[name].exact - printed.value
            shifts = [one.printed[name].value - printed.value for one in moved]
            if any(abs(gap - shift) < abs(gap) / 2 for shift in (*shifts, sum(shifts))):
                return True
        return False


def guesses(table: Table) -> Iterator[Guess]:
    """Each cut, each way to use it, and each set of columns that may come from it."""
    if table.first_wrong_row.case.best().status != "optimal":
        return
    throughout = list(filter(table.is_amiss_throughout, table.wrong_quantities))
    column_sets = dict.fromkeys([tuple(table.wrong_quantities), tuple(throughout)])
    readings = [
        (cut, columns, *use)
        for cut in _cuts(table.first_wrong_row)
        for use in _uses(cut, table.first_wrong_row)
        for columns in filter(None, column_sets)
    ]
    first = table.rows[table.wrong_rows[0]]
    is_promising = cache(lambda cut: or_none(partial(cut.is_promising, first)))
    for cut, columns, numbers_of, how in readings:
        if not is_promising(cut):
            continue
        verb = "comes" if len(columns) == 1 else "come"
        series = f"the model's series in {listed(cut.small)}, cut after the power {cut.order}"
        yield Guess(
            kind="series",
            name=", ".join(cut.small),
            value=cut.order,
            supposition=f"{listed(columns)} {verb} from {how.format(series)}",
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
    groups = [times] if times else any_group  # a Problem does not say which decisions are times
    for order in (1, 2, 3):
        yield from (Cut(small, order) for small in groups)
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


def _uses(cut: Cut, first: Row) -> Iterator[tuple[Callable[[Row], Numbers], str]]:
    """The ways in which papers mix a series and the exact model, each with its words."""
    known: dict[Any, Policy] = {}

    def policy(row: Row) -> Policy:
        key = row.case.model, *row.held.items()
        if key not in known:
            known[key] = cut.policy(row)
        return known[key]

    def all_cut(row: Row) -> Numbers:
        return cut.numbers(row.case.model, policy(row))

    def with_objective_cut(numbers: Numbers, row: Row) -> Numbers:
        objectives = describe(row.case.model).objectives
        return numbers | {name: one for name, one in all_cut(row).items() if name in objectives}

    def cut_per_cycle(row: Row) -> Numbers:
        """Dividing a cycle's cost by its length lowers its powers by one, but not the order's."""
        further = Cut(cut.small, cut.order + 1)
        return with_objective_cut(further.numbers(row.case.model, policy(row)), row)

    def policy_cut(row: Row) -> Numbers:
        return numbers_at(row.case.model, policy(row))

    def objective_cut(row: Row) -> Numbers:
        return with_objective_cut(policy_cut(row), row)

    def results_cut(row: Row) -> Numbers:
        return cut.numbers(row.case.model, best_policy(row))

    yield all_cut, "{}"
    if cut.small[0] in describe(first.case.model).decisions:
        yield cut_per_cycle, "{} in the objective and after the next in the other results"
    if free_decisions(first):
        yield policy_cut, "the exact formulas at the best policy of {}"
        yield objective_cut, "{} in the objective, with the other results exact at its best policy"
        yield results_cut, "{}, at the exact optimum"
