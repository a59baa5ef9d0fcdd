"""The paper's examples, its profit (11) and its conditions (14) and (15), term by term.

Nothing here calls the package's solver, so each is a check on the other. The functions name their
inputs by the paper's symbols, and `t1` and `T` may be arrays.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.optimize import brentq
from scipy.special import exprel

from ...models import PartialBacklog, gauss_nodes

CONSTANT = PartialBacklog(
    demand_rate=600,
    ordering_cost=250,
    unit_cost=5,
    holding_cost=1.75,
    selling_price=15,
    shortage_cost=3,
    lost_sale_cost=5,
    impatience=5,
    stock_sensitivity=0.2,
    decay_rate=0.05,
    discount_rate=0.14,
)
GROWING = replace(CONSTANT, demand_growth=3)
RATES = (0.01, 0.09, 0.14, 0.16, 0.18, 0.20)  # the discount rates of Tables 1 and 2
_SHORTAGES = np.geomspace(1e-6, 200, 120)  # the lengths among which we look for stationary points


def _gauss_rule() -> tuple[Any, Any]:
    """Nodes and weights on [0, 1], in panels that narrow towards both ends."""
    nodes, weights = gauss_nodes(8)
    halvings = 0.5 ** np.arange(1, 12)
    edges = np.unique(np.concatenate([[0, 1], halvings, 1 - halvings]))
    widths = np.diff(edges)
    all_nodes = edges[:-1, None] + np.outer(widths, nodes)
    return all_nodes.ravel(), np.outer(widths, weights).ravel()


_NODES, _WEIGHTS = _gauss_rule()


def _integral(function: Callable[[Any], Any], start: Any, end: Any) -> Any:
    length = end - start
    times = start + np.multiply.outer(_NODES, length)
    return length * np.tensordot(_WEIGHTS, function(times), axes=1)


def _exponential_integral(rate: float, length: Any) -> Any:
    """The integral of e^(rate t) from 0 to `length`. It allows a rate of zero."""
    return length * exprel(rate * length)


def _demand(model: PartialBacklog, t: Any) -> Any:
    """f(t)."""
    return model.demand_rate * np.exp(model.demand_growth * t)


def _ageing(model: PartialBacklog) -> float:
    """The sum that the chapter calls k."""
    return model.decay_rate + model.stock_sensitivity + model.discount_rate


def display_gain(model: PartialBacklog) -> float:
    """The quantity whose sign Proposition 1 tests. The chapter calls it A."""
    earned = model.selling_price * model.stock_sensitivity
    spent = model.holding_cost + _ageing(model) * model.unit_cost
    if math.isclose(earned, spent, rel_tol=1e-14):  # rounding must not decide the sign
        return 0.0
    return earned - spent


def stock(model: PartialBacklog, t: Any, t1: Any) -> Any:
    """Equation (2), integrated for an exponential f."""
    rate = model.demand_growth + model.decay_rate + model.stock_sensitivity
    return _demand(model, t) * _exponential_integral(rate, t1 - t)


def _discounted_wait(model: PartialBacklog, arrival: Any, T: Any) -> Any:
    """The integral of e^(-eta t) from a customer's arrival until T.

    With it, the double integrals of (8) and (14) are single ones over the time of arrival.
    """
    eta = model.discount_rate
    return np.exp(-eta * arrival) * _exponential_integral(-eta, T - arrival)


def parts(model: PartialBacklog, t1: Any, T: Any) -> dict[str, Any]:
    """Equations (5) to (10): the present values of one cycle's costs and revenue."""
    P, C = model.selling_price, model.unit_cost
    delta, eta = model.impatience, model.discount_rate

    def backlogged(t: Any) -> Any:
        return _demand(model, t) / (1 + delta * (T - t))

    def lost(t: Any) -> Any:
        return _demand(model, t) - backlogged(t)

    held = _integral(lambda t: np.exp(-eta * t) * stock(model, t, t1), 0, t1)
    waited = _integral(lambda u: backlogged(u) * _discounted_wait(model, u, T), t1, T)
    basic_sales = _integral(lambda t: np.exp(-eta * t) * _demand(model, t), 0, t1)
    late_sales = _integral(lambda t: np.exp(-eta * t) * backlogged(t), t1, T)

    PC1 = C * stock(model, 0, t1)  # (5)
    PC2 = C * np.exp(-eta * T) * _integral(backlogged, t1, T)  # (6)
    HC = model.holding_cost * held  # (7)
    SC = model.shortage_cost * waited  # (8)
    OC = model.lost_sale_cost * _integral(lambda t: np.exp(-eta * t) * lost(t), t1, T)  # (9)
    SR = P * (basic_sales + model.stock_sensitivity * held + late_sales)  # (10)
    return {"purchase": PC1 + PC2, "holding": HC, "shortage": SC, "lost_sales": OC, "revenue": SR}


def profit(model: PartialBacklog, t1: Any, T: Any) -> Any:
    """Equation (11)."""
    costs = parts(model, t1, T)
    revenue = costs.pop("revenue")
    return (revenue - model.ordering_cost - sum(costs.values())) / T


def equation_14(model: PartialBacklog, t1: Any, T: Any) -> Any:
    """The slope of the profit (11) in T."""
    P, C = model.selling_price, model.unit_cost
    s, pi = model.shortage_cost, model.lost_sale_cost
    delta, eta = model.impatience, model.discount_rate

    def put_off(t: Any) -> Any:
        """The customers who no longer wait when the delivery comes a little later."""
        return delta * _demand(model, t) / (1 + delta * (T - t)) ** 2

    backlog = _integral(lambda t: _demand(model, t) / (1 + delta * (T - t)), t1, T)
    leaving = _integral(put_off, t1, T)
    leaving_discounted = _integral(lambda t: np.exp(-eta * t) * put_off(t), t1, T)
    waiting_saved = _integral(lambda u: put_off(u) * _discounted_wait(model, u, T), t1, T)
    at_end = np.exp(-eta * T)
    braces = (
        (P - C) * _demand(model, T) * at_end
        - (P + pi) * leaving_discounted
        + s * waiting_saved
        - (s - C * eta) * at_end * backlog
        + C * at_end * leaving
    )
    return (braces - profit(model, t1, T)) / T


def equation_15(model: PartialBacklog, t1: Any, T: Any) -> Any:
    """The left side of (15) without its factor f(t1) e^(-eta t1). The paper calls it F(T - t1)."""
    P, C = model.selling_price, model.unit_cost
    s, pi = model.shortage_cost, model.lost_sale_cost
    delta, eta = model.impatience, model.discount_rate
    x = T - t1
    stocking = display_gain(model) * _exponential_integral(_ageing(model), t1)
    waiting = (P - C + pi) * delta * x + (s - C * eta) * _exponential_integral(-eta, x)
    return stocking + waiting / (1 + delta * x)


def _stock_time(model: PartialBacklog, shortage: Any) -> Any:
    """The t1 that solves (15) for a length of shortage; NaN if no positive one does."""
    k = _ageing(model)
    needed = -equation_15(model, 0, shortage) / display_gain(model)  # (e^(k t1) - 1) / k
    t1 = needed if k == 0 else np.log1p(k * needed) / k
    return np.where(t1 > 0, t1, np.nan)


@lru_cache(maxsize=256)
def _stationary_points(model: PartialBacklog) -> tuple[tuple[float, float], ...]:
    def slope(shortage: Any) -> Any:
        t1 = _stock_time(model, shortage)
        return equation_14(model, t1, t1 + shortage)

    points = []
    with np.errstate(all="ignore"):  # where (15) has no solution, the slope is NaN
        signs = np.sign(slope(_SHORTAGES))
        for at in np.flatnonzero(signs[:-1] * signs[1:] < 0):
            shortage = brentq(slope, _SHORTAGES[at], _SHORTAGES[at + 1])
            t1 = float(_stock_time(model, shortage))
            points.append((t1, t1 + shortage))
    return tuple(points)


def stationary_points(model: PartialBacklog) -> list[tuple[float, float]]:
    """The solutions (t1, T) of (14) and (15) with shortages from 1e-6 to 200, shortest first."""
    return list(_stationary_points(model))


def policy(model: PartialBacklog) -> tuple[float, float]:
    """The paper's procedure: the first solution (t1, T) of (14) and (15), or NaN for none."""
    points = stationary_points(model)
    if not points:
        return math.nan, math.nan
    return points[0]
