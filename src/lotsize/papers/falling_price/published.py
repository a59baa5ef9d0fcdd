"""The paper's examples, its closed forms, and the variant of Model 2 that its tables follow."""

from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from scipy.optimize import minimize_scalar

from ...models import FallingPrice

NO_SHORTAGE = FallingPrice(
    demand_rate=20,
    ordering_cost=400,
    unit_cost=200,
    holding_cost=20,
    production_rate=30,
    horizon=14,
    demand_growth=0.01,
    production_growth=0.02,
    price_drop=0.40,
    discount_rate=0.03,
)
SHORTAGE = replace(NO_SHORTAGE, unit_cost=100, shortage_cost=80)


def parts(
    model: FallingPrice, n: int, k: float = 1, on: frozenset[str] = frozenset()
) -> dict[str, float]:
    """Equations (5) to (9), and Model 2 with the text's k, under the departures `on`.

    With `production_share` these are (16) to (19), as far as our copy can be read.

    The paper's forms divide by the discount rate, so the integrals by parts are taken to their
    limit where that is 0, as in the first row of Table 5.
    """
    A1, b1, A2, b2 = (
        model.demand_rate,
        model.demand_growth,
        model.production_rate,
        model.production_growth,
    )
    delta, length = model.discount_rate, model.horizon / n
    start = np.arange(n) * length
    end = start + length

    def between(rate: float, low: Any, high: Any) -> Any:
        return np.exp(rate * low) * np.expm1(rate * (high - low)) / rate if rate else high - low

    def area(level: float, growth: float, anchor: Any, low: Any, high: Any) -> Any:
        """The discounted integral of what a rate level e^(growth t) has added since `anchor`."""
        flow = between(growth - delta, low, high) - np.exp(growth * anchor) * between(
            -delta, low, high
        )
        return level / growth * flow

    if "production_share" in on:
        stop = start + k * length
        empty = np.log(np.exp(b1 * start) + b1 / A1 * A2 * between(b2, start, stop)) / b1
    else:
        empty = start + k * length
        stop = np.log(np.exp(b2 * start) + b2 / A2 * A1 * between(b1, start, empty)) / b2
    held = (
        area(A2, b2, start, start, stop)
        - area(A1, b1, start, start, stop)
        - area(A1, b1, empty, stop, empty)
    )
    made = A2 * between(b2 - delta + np.log(1 - model.price_drop), start, stop)
    return {
        "setup_cost": (
            model.ordering_cost * np.exp(-delta * (end if "late_setups" in on else start)).sum()
        ),
        "holding_cost": model.holding_cost * held.sum(),
        "production_cost": model.unit_cost * made.sum(),
        "shortage_cost": (model.shortage_cost or 0) * area(A1, b1, empty, empty, end).sum(),
    }


def total_cost(
    model: FallingPrice, n: int, k: float = 1, on: frozenset[str] = frozenset()
) -> float:
    return float(sum(parts(model, n, k, on).values()))


@cache
def best_fraction(model: FallingPrice, n: int, on: frozenset[str]) -> tuple[float, float]:
    """(cost, k) from the condition (20)."""
    if model.shortage_cost is None:
        return total_cost(model, n, 1, on), 1.0
    best = minimize_scalar(
        lambda k: total_cost(model, n, k, on), bounds=(0, 1), options={"xatol": 1e-9}
    )
    return float(best.fun), float(best.x)


def best_cycles(model: FallingPrice, on: frozenset[str] = frozenset()) -> int:
    """The paper's line search, which stops at the first rise."""
    n = 1
    while best_fraction(model, n + 1, on)[0] < best_fraction(model, n, on)[0]:
        n += 1
    return n
