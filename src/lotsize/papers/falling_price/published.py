"""The paper's examples, its closed forms, and the variant of Model 2 that its tables follow.

The argument `on` is a set of departures from the text. With "production_share", k is the share of
a cycle that is spent producing. With "late_setups", each set-up is paid at the end of its cycle.
"""

from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.special import exprel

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

AS_WRITTEN: frozenset[str] = frozenset()
PRODUCING = frozenset({"production_share"})
_SAMPLES = np.linspace(0, 1, 17)  # where the sign of (20) is looked at, as shares of k's range


class Times(NamedTuple):
    """The four times of each cycle. The last axis of each array runs over the cycles."""

    start: Any  # T_(i-1)
    stop: Any  # t_i1, when production stops
    empty: Any  # t_i2, when the stock runs out
    end: Any  # T_i


def integral(rate: float, low: Any, high: Any) -> Any:
    """The integral of e^(rate t) from `low` to `high`. The rate may be 0."""
    span = high - low
    return np.exp(rate * low) * span * exprel(rate * span)


def _time_to_reach(amount: Any, level: float, growth: float, start: Any) -> Any:
    """When a flow of level e^(growth t), counted from `start`, adds up to `amount`."""
    at_steady_pace = amount / (level * np.exp(growth * start))
    if growth == 0:
        return start + at_steady_pace
    return start + np.log1p(growth * at_steady_pace) / growth


def times(model: FallingPrice, n: int, k: Any = 1, on: frozenset[str] = AS_WRITTEN) -> Times:
    """Equation (5), or (16) with "production_share". `k` may be an array."""
    length = model.horizon / n
    start = length * np.arange(n)
    chosen = start + length * np.asarray(k)[..., None]
    if "production_share" in on:
        made = model.production_rate * integral(model.production_growth, start, chosen)
        empty = _time_to_reach(made, model.demand_rate, model.demand_growth, start)
        return Times(start, chosen, empty, start + length)
    sold = model.demand_rate * integral(model.demand_growth, start, chosen)
    stop = _time_to_reach(sold, model.production_rate, model.production_growth, start)
    return Times(start, stop, chosen, start + length)


def _area(growth: float, delta: float, low: Any, high: Any) -> Any:
    """The discounted integral, from `low` to `high`, of what e^(growth t) has added since `low`."""
    if growth != 0:
        growing = integral(growth - delta, low, high)
        at_first = np.exp(growth * low) * integral(-delta, low, high)
        return (growing - at_first) / growth
    if delta != 0:
        return (integral(-delta, low, high) - (high - low) * np.exp(-delta * high)) / delta
    return (high - low) ** 2 / 2


def parts(
    model: FallingPrice, n: int, k: Any = 1, on: frozenset[str] = AS_WRITTEN
) -> dict[str, Any]:
    """The present values (6), (7) or (17), (8) and (18). `k` may be an array.

    The terms are grouped otherwise than in the paper, so that each has a limit where a rate is 0,
    as in the first rows of Table 5.
    """
    A1, b1 = model.demand_rate, model.demand_growth
    A2, b2 = model.production_rate, model.production_growth
    delta = model.discount_rate
    price_fall = -np.log1p(-model.price_drop)  # the paper's c
    start, stop, empty, end = times(model, n, k, on)

    # The stock is what has been made so far, less what has been sold so far.
    batch = A2 * integral(b2, start, stop)
    made_so_far = A2 * _area(b2, delta, start, stop) + batch * integral(-delta, stop, empty)
    sold_so_far = A1 * _area(b1, delta, start, empty)
    unmet_so_far = A1 * _area(b1, delta, empty, end)
    made_at_its_price = A2 * integral(b2 - delta - price_fall, start, stop)
    setup_dates = end if "late_setups" in on else start
    return {
        "setup_cost": model.ordering_cost * np.exp(-delta * setup_dates).sum(),
        "holding_cost": model.holding_cost * (made_so_far - sold_so_far).sum(axis=-1),
        "production_cost": model.unit_cost * made_at_its_price.sum(axis=-1),
        "shortage_cost": (model.shortage_cost or 0) * unmet_so_far.sum(axis=-1),
    }


def total_cost(model: FallingPrice, n: int, k: float = 1, on: frozenset[str] = AS_WRITTEN) -> float:
    """Equation (9) or (19)."""
    return float(sum(parts(model, n, k, on).values()))


def slope(model: FallingPrice, n: int, k: Any, on: frozenset[str]) -> Any:
    """The left side of (20), the derivative of (19) by k."""
    delta = model.discount_rate
    _, stop, empty, end = times(model, n, k, on)
    making = model.unit_cost * (1 - model.price_drop) ** stop * np.exp(-delta * stop)
    holding = model.holding_cost * integral(-delta, stop, empty)
    saved = (model.shortage_cost or 0) * integral(-delta, empty, end)
    if "production_share" in on:
        pace = model.production_rate * np.exp(model.production_growth * stop)
    else:
        pace = model.demand_rate * np.exp(model.demand_growth * empty)
    return model.horizon / n * (pace * (making + holding - saved)).sum(axis=-1)


def _largest_fraction(model: FallingPrice, n: int, on: frozenset[str]) -> float:
    """The largest k at which no cycle ends with stock left over."""
    if "production_share" not in on:
        return 1.0
    no_shortage = times(model, n)
    shortest_run = (no_shortage.stop - no_shortage.start).min()
    return float(shortest_run * n / model.horizon)


@lru_cache(maxsize=4096)
def _candidates(model: FallingPrice, n: int, on: frozenset[str]) -> tuple[float, ...]:
    """The roots of (20) that are minima, and each end of k's range from which the cost rises."""
    grid = _SAMPLES * _largest_fraction(model, n, on)
    falling = slope(model, n, grid, on) < 0
    turns = np.flatnonzero(falling[:-1] & ~falling[1:])
    found = [brentq(lambda k: slope(model, n, k, on), grid[i], grid[i + 1]) for i in turns]
    if not falling[0]:
        found.append(grid[0])
    if falling[-1]:
        found.append(grid[-1])
    return tuple(float(k) for k in found)


@lru_cache(maxsize=4096)
def best_fraction(model: FallingPrice, n: int, on: frozenset[str]) -> tuple[float, float]:
    """(cost, k) for n cycles, from the condition (20). Model 1 has no k to choose."""
    if model.shortage_cost is None:
        return total_cost(model, n, 1, on - PRODUCING), 1.0
    candidates = _candidates(model, n, on & PRODUCING)  # the date of the set-ups can't move k
    return min((total_cost(model, n, k, on), k) for k in candidates)


def best_cycles(model: FallingPrice, on: frozenset[str] = AS_WRITTEN) -> int:
    """The paper's line search, which stops at the first rise."""
    n = 1
    while best_fraction(model, n + 1, on)[0] < best_fraction(model, n, on)[0]:
        n += 1
    return n
