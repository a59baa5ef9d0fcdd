"""The paper's example and its formulas as printed."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import brentq

from ...models import TradeCredit

EXAMPLE = TradeCredit(
    demand_rate=1000,
    ordering_cost=100,
    unit_cost=20,
    holding_cost=20 * 0.10,
    horizon=1,
    selling_price=35,
    interest_charged=0.09,
    interest_earned=0.06,
    credit_period=30 / 365,
    credit_threshold=70,
    inflation_rate=0.05,
    decay_rate=0.03,
    decay_shape=1.2,
)


def order_quantity(model: TradeCredit, T: Any) -> Any:
    """Equation (4)."""
    a, b = model.decay_rate, model.decay_shape
    return model.demand_rate * (T + a * T ** (b + 1) / (b + 1))


def threshold_time(model: TradeCredit) -> float:
    return float(brentq(lambda T: order_quantity(model, T) - model.credit_threshold, 0, 1e3))


def stock_area(model: TradeCredit, T: Any, factor: float) -> Any:
    """The area under the stock curve. `factor` is beta in (8), (9) and (15), and 1 elsewhere."""
    a, b = model.decay_rate, model.decay_shape
    return model.demand_rate * (T**2 / 2 + factor * a * T ** (b + 2) / (b + 1))


def interest_charged(model: TradeCredit, T: Any) -> Any:
    """Equation (13), for one cycle."""
    a, b, M = model.decay_rate, model.decay_shape, model.credit_period
    bracket = T**2 + M**2 - 2 * a * M * T ** (b + 1) + 2 * a * b * T ** (b + 2) / (b + 1)
    bracket += 2 * (a * M ** (b + 1) - b * M - b) * T / (b + 1)
    return model.unit_cost * model.interest_charged * model.demand_rate * bracket / 2


def cycle_cost(model: TradeCredit, T: Any, scenario: int, factor: float | None = None) -> Any:
    """The braces of (10), (12), (15) or (16)."""
    area = stock_area(model, T, factor or (model.decay_shape if scenario == 3 else 1))
    cost = (
        model.ordering_cost + model.unit_cost * order_quantity(model, T) + model.holding_cost * area
    )
    earning, M = (
        model.selling_price * model.interest_earned * model.demand_rate,
        model.credit_period,
    )
    if scenario == 1:
        return cost + model.unit_cost * model.interest_charged * area
    if scenario == 2:
        return cost - earning * T * (M - T / 2)
    return cost + interest_charged(model, T) - earning * M**2 / 2


def total_cost(
    model: TradeCredit, T: Any, scenario: int, series: bool = False, horizon_factor: bool = True
) -> Any:
    """Equations (10), (12), (15) and (16), or the series form whose derivative is (22)."""
    x = model.inflation_rate * T
    repeats = 1 / x - 1 / 2 + x / 4 if series else 1 / np.expm1(x)
    growth = np.expm1(model.inflation_rate * model.horizon) if horizon_factor else 1
    return cycle_cost(model, T, scenario) * repeats * growth


def derivative(function: Callable[[Any], Any], T: float, order: int) -> float:
    """The first or second derivative of a formula to rounding error, by Cauchy's integral."""
    circle = np.exp(2j * np.pi * np.arange(24) / 24) * T / 4
    return float(order * np.mean(function(T + circle) / circle**order).real)


def cycle_time(model: TradeCredit) -> float:
    """The paper's answer in scenario 3: the root of (22)."""

    def slope(T: float) -> float:
        return derivative(lambda t: total_cost(model, t, 3, series=True), T, 1)

    return float(brentq(slope, 1e-3, 3))
