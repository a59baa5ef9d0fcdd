"""The paper's statements, checked on the stated model."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from ...models import Cycle, DiscountedDecay, Result
from .._paper import Claim, listed, solved, trend
from . import published
from .published import EXAMPLE, GRID


def _best(**changes: Any) -> Result:
    return solved(replace(EXAMPLE, **changes))


def _trends(varied: str, across: str) -> set[tuple[int, ...]]:
    """The directions of T, Q and P in one parameter, at each tabulated value of another."""
    results = ("cycle_time", "order_quantity", "present_value")
    lines = ([_best(**{varied: v, across: other}) for v in GRID[varied]] for other in GRID[across])
    return {
        tuple(trend(getattr(best, name) for best in line) for name in results) for line in lines
    }


def _elasticity(model: DiscountedDecay, name: str, of: str = "present_value") -> float:
    changed: dict[str, Any] = {name: getattr(model, name) * 1.001}
    ratio = getattr(solved(replace(model, **changed)), of) / getattr(solved(model), of)
    return float(np.log(ratio) / np.log(1.001))


def claims() -> Iterator[Claim]:
    best = _best()
    slow = [_best(demand_rate=20, decay_shape=shape).cycle_time for shape in (1.5, 2.5)]
    yield Claim(
        "shape",
        "conclusion",
        "In Table 1, a larger shape β raises the cycle and the order and lowers the present value.",
        "The exact optimum moves so in every row. It needs short cycles, as the table has:"
        f" with R = 20, raising β from 1.5 to 2.5 takes T from {slow[0]:.3f} to"
        f" {slow[1]:.3f}.",
        _trends("decay_shape", "decay_rate") == {(1, 1, -1)},
    )
    yield Claim(
        "scale",
        "conclusion",
        "In Table 2, a larger scale α lowers the cycle and the order and raises the present value.",
        "The exact optimum moves so in every column.",
        _trends("decay_rate", "discount_rate") == {(-1, -1, 1)},
    )
    yield Claim(
        "discount",
        "conclusion",
        "In Table 3, a larger discount rate lowers the cycle, the order and the present value.",
        "The exact optimum moves so in every row. The present value falls because it is about"
        f" CR/r; the cost per unit time rises, from {best.cost_rate:.0f} to"
        f" {_best(discount_rate=0.10).cost_rate:.0f} between r = 0.03 and 0.10.",
        _trends("discount_rate", "decay_shape") == {(-1, -1, -1)},
    )
    corners = [
        replace(EXAMPLE, decay_rate=a, decay_shape=b, discount_rate=r)
        for a, b, r in product(*((values[0], values[-1]) for values in GRID.values()))
    ]
    responses = np.array([[_elasticity(model, name) for name in GRID] for model in corners])
    by_cycle = [_elasticity(EXAMPLE, name, "cycle_time") for name in GRID]
    yield Claim(
        "discount-matters-most",
        "conclusion",
        "The optimum responds more to the discount rate than to the scale or the shape.",
        "In the base case the present value's elasticities in α, β and r are"
        f" {listed(responses[0], '.4f')}, and r leads at every corner of the tabulated range. The"
        f" cycle's are {listed(by_cycle, '.3f')}, a narrower lead.",
        (abs(np.array([*responses, by_cycle])).argmax(axis=1) == 2).all(),
    )
    rises = [
        EXAMPLE.evaluate(order_quantity=best.order_quantity * factor).cost_rate / best.cost_rate - 1
        for factor in (0.5, 2)
    ]
    yield Claim(
        "insensitive-to-order",
        "conclusion",
        "The present value is less sensitive to the order quantity than to the discount rate.",
        f"Halving the best order adds {rises[0]:.1%} and doubling it {rises[1]:.1%}.",
        max(rises) < 1 - _best(discount_rate=0.06).present_value / best.present_value,
    )
    cycles = np.geomspace(1e-3, 1e3, 200)
    yield Claim(
        "second-order",
        "proposition",
        "The second derivative (8) has one sign for every T, so the root of (7) minimises (6).",
        "For β ≥ 1 its only terms of the other sign are absorbed, leaving hR/6 + hRrT/4.",
        all((published.curvature(model, cycles) > 0).all() for model in corners),
    )
    heavy = replace(EXAMPLE, decay_rate=0.9, demand_rate=2)
    losses = [
        model.evaluate(cycle_time=published.cycle_time(model)).cost_rate / solved(model).cost_rate
        - 1
        for model in (*corners, heavy)
    ]
    yield Claim(
        "series-solution",
        "formula",
        "The series equation (7) gives the optimal cycle.",
        f"At the corners of the tabulated range it loses at most {max(losses[:-1]):.5%}. It needs"
        " little decay and discounting within a cycle, as the paper says: with α = 0.9 and R = 2"
        f" it adds {losses[-1]:.0%} to the present value.",
        max(losses[:-1]) < 1e-5,
        losses[-1] < 1e-5,
    )
    x = 1e-3
    coefficient = (1 / -np.expm1(-x) - 1 / x - 1 / 2) / x
    excess = published.present_value(EXAMPLE, best.cycle_time) - best.present_value
    yield Claim(
        "annuity-series",
        "formula",
        "1/(1 − e^(−rT)) is approximately 1/(rT) + 1/2 + rT/4.",
        f"The first two terms are right and the third should be rT/{1 / coefficient:.0f}. That is"
        f" harmless if rT is small, as it is here: (6) is {excess:.0f} too high in"
        f" {best.present_value:.0f}.",
        abs(excess) < 1e-4 * best.present_value,
        abs(coefficient - 1 / 4) < 1e-3,
    )
    undiscounted = Cycle(
        demand_rate=2000,
        ordering_cost=200,
        unit_cost=20,
        holding_cost=3,
        decay_rate=lambda t: 0.02 * 1.5 * t**0.5,
    )
    limit = _best(discount_rate=1e-9)
    average = undiscounted.evaluate(cycle_time=limit.cycle_time).cost_rate
    yield Claim(
        "covert-philip",
        "special case",
        "Without discounting the model is Covert and Philip's: Weibull decay at least average"
        " cost.",
        f"As r falls to 0, r times the present value tends to that average cost, {average:.2f}. We "
        "compared with the model as defined here, and have not opened Covert and Philip's paper.",
        np.isclose(limit.cost_rate, average, rtol=1e-8),
    )
    plain = _best(discount_rate=0, decay_rate=0, decay_shape=1).cycle_time
    yield Claim(
        "classical",
        "special case",
        "Without decay as well, the model is the classical economic order quantity.",
        f"The optimum is then T = {plain:.6f}, which is √(2A/(hR)).",
        np.isclose(plain, np.sqrt(2 * 200 / (3 * 2000)), rtol=1e-10),
    )
