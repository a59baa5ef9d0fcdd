"""The paper's example and its formulas as printed."""

import math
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
STEP = 0.001  # years
MOST_STEPS = 10_000  # both searches give up at a cycle of ten years


def order_quantity(model: TradeCredit, T: Any) -> Any:
    """Equation (4)."""
    alpha, beta = model.decay_rate, model.decay_shape
    return model.demand_rate * (T + alpha * T ** (beta + 1) / (beta + 1))


def threshold_time(model: TradeCredit) -> float:
    """The cycle at which (4) gives the credit threshold."""

    def excess(T: float) -> float:
        return float(order_quantity(model, T) - model.credit_threshold)

    too_long = model.credit_threshold / model.demand_rate + 1
    return float(brentq(excess, 0, too_long))


def stock_area(model: TradeCredit, T: Any, *, factor: float) -> Any:
    """The area under the stock curve.

    `factor` multiplies the decay term. It is beta in (8), (9) and (15), and 1 in (10), (12) and
    (16). The integral of (3) has beta/(beta + 2).
    """
    alpha, beta = model.decay_rate, model.decay_shape
    return model.demand_rate * (T**2 / 2 + factor * alpha * T ** (beta + 2) / (beta + 1))


def interest_charged(model: TradeCredit, T: Any) -> Any:
    """Equation (13) as printed, for one cycle. It has -beta M - beta where -beta M - M is right."""
    alpha, beta, M = model.decay_rate, model.decay_shape, model.credit_period
    bracket = (
        T**2
        + M**2
        - 2 * alpha * M * T ** (beta + 1)
        + 2 * alpha * beta * T ** (beta + 2) / (beta + 1)
        + 2 * (alpha * M ** (beta + 1) - beta * M - beta) * T / (beta + 1)
    )
    return model.unit_cost * model.interest_charged * model.demand_rate * bracket / 2


def cycle_cost(model: TradeCredit, T: Any, scenario: int) -> Any:
    """The cost of one cycle in (10), (12), (15) or (16), which are scenarios 1 to 4."""
    area = stock_area(model, T, factor=model.decay_shape if scenario == 3 else 1)
    purchase = model.unit_cost * order_quantity(model, T)
    before_interest = model.ordering_cost + purchase + model.holding_cost * area
    earning = model.selling_price * model.interest_earned * model.demand_rate
    M = model.credit_period
    if scenario == 1:
        return before_interest + model.unit_cost * model.interest_charged * area
    if scenario == 2:
        return before_interest - earning * T * (M - T / 2)
    return before_interest + interest_charged(model, T) - earning * M**2 / 2


def total_cost(
    model: TradeCredit, T: Any, scenario: int, *, series: bool = False, horizon_factor: bool = True
) -> Any:
    """Equations (10), (12), (15) and (16). Without inflation they are 0/0, and this is NaN.

    `series` puts 1/x - 1/2 + x/4 for 1/(e^x - 1), where x = rT. `horizon_factor=False` leaves out
    the factor e^(rH) - 1.
    """
    if model.inflation_rate == 0:
        return math.nan * T
    x = model.inflation_rate * T
    repeats = 1 / x - 1 / 2 + x / 4 if series else 1 / np.expm1(x)
    if horizon_factor:
        repeats = repeats * math.expm1(model.inflation_rate * model.horizon)
    return cycle_cost(model, T, scenario) * repeats


def derivative(function: Callable[[Any], Any], T: float, order: int) -> float:
    """The first or second derivative of a formula, by Cauchy's integral.

    The formula is averaged over a circle around T in the complex plane. Unlike a finite
    difference, that is accurate to rounding error, as the tables' eight digits need.
    """
    offsets = T / 4 * np.exp(2j * np.pi * np.arange(24) / 24)
    taylor_coefficient = np.mean(function(T + offsets) / offsets**order).real
    return float(math.factorial(order) * taylor_coefficient)


def curvature(model: TradeCredit, T: float, scenario: int) -> float:
    """The second derivative of (10), (12), (15) or (16), with no series for the inflation."""
    if math.isnan(T):
        return math.nan
    return derivative(lambda cycle: total_cost(model, cycle, scenario), T, order=2)


def slope(model: TradeCredit, T: Any) -> Any:
    """The bracket of equation (22), with its terms collected as in the audit."""
    alpha, beta, M = model.decay_rate, model.decay_shape, model.credit_period
    r = model.inflation_rate
    buying = model.unit_cost * model.demand_rate
    charging = buying * model.interest_charged
    earning = model.selling_price * model.interest_earned * model.demand_rate
    carrying = model.holding_cost * model.demand_rate + charging
    fixed = model.ordering_cost + (charging - earning) * M**2 / 2
    linear = charging * (alpha * M ** (beta + 1) - beta * M - beta) / (beta + 1)

    without_decay = (
        fixed * (r / 4 - 1 / (r * T**2))
        + (buying + linear) * (r * T - 1) / 2
        + carrying * (1 / (2 * r) - T / 2 + 3 * r * T**2 / 8)
    )
    shared = beta * T ** (beta - 1) / r - (beta + 1) * T**beta / 2
    shared += (beta + 2) * r * T ** (beta + 1) / 4
    carried = (beta + 1) * T**beta / r - (beta + 2) * T ** (beta + 1) / 2
    carried += (beta + 3) * r * T ** (beta + 2) / 4
    return (
        without_decay
        + alpha * (buying / (beta + 1) - charging * M) * shared
        + alpha * beta * carrying / (beta + 1) * carried
    )


def _first_rising(model: TradeCredit, cycles: Any) -> float:
    """The first of some cycles at which (22) turns positive. NaN if it never does so."""
    if model.inflation_rate == 0:  # (22) divides by r
        return math.nan
    rising = slope(model, cycles) > 0
    if rising[0] or not rising.any():
        return math.nan
    return float(cycles[rising][0])


def cycle_time(model: TradeCredit) -> float:
    """The paper's answer in scenarios 3 and 4: the root of (22). NaN if we find none."""
    above = _first_rising(model, STEP * np.arange(1, MOST_STEPS))
    if math.isnan(above):
        return math.nan
    return float(brentq(lambda T: slope(model, T), above - STEP, above))


def stepped_cycle_time(model: TradeCredit) -> float:
    """Where (22) turns positive, if 0.001 is added to T again and again in single precision.

    This procedure is not in our copy of the paper. It gives the cycles of Tables 1, 3 and 4.
    """
    steps = np.full(MOST_STEPS, STEP, dtype=np.float32)
    cycles = np.cumsum(steps, dtype=np.float32)
    return _first_rising(model, cycles.astype(float))
