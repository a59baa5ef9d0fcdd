"""The paper's statements, checked on the stated model."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from .._paper import Claim, listed, solved, trend
from . import published
from .published import EXAMPLE
from .routes import exact_curvature


def _along(name: str, values: Iterable[float], **fixed: Any) -> list[list[float]]:
    """The optimal cycles, orders and costs as one parameter moves."""
    best = [solved(replace(EXAMPLE, **fixed, **{name: value})) for value in values]  # type: ignore[arg-type]
    return [
        [getattr(one, n) for one in best] for n in ("cycle_time", "order_quantity", "total_cost")
    ]


def claims() -> Iterator[Claim]:
    cycles, orders, costs = _along("ordering_cost", (100, 200, 300))
    yield Claim(
        "ordering-cost",
        "conclusion",
        "A higher ordering cost raises the order, the cycle and the cost.",
        f"For A = 100, 200, 300 the best cycles are {listed(cycles, '.3f')} and cost"
        f" {listed(costs)}.",
        trend(cycles) == trend(orders) == trend(costs) == 1,
    )
    _, orders, costs = _along("credit_threshold", (60, 70, 80))
    _, bound_orders, bound_costs = _along("credit_threshold", (300, 350, 400))
    given_up = _along("credit_threshold", (600,))[1][0]
    yield Claim(
        "threshold-raises-order",
        "conclusion",
        "A higher credit threshold raises the optimal order and cycle.",
        "Only while the threshold binds: at Q_d = 300, 350, 400 the best orders are"
        f" {listed(bound_orders, '.0f')}. At the tabulated 60, 70, 80 they are {listed(orders)},"
        f" and at 600 it is best to forgo credit and order {given_up:.2f}.",
        trend(bound_orders) == 1,
        trend(orders) == 1,
    )
    forced = [
        replace(EXAMPLE, credit_threshold=q).evaluate(order_quantity=q).total_cost
        for q in (60, 70, 80)
    ]
    yield Claim(
        "threshold-lowers-cost",
        "conclusion",
        "A higher credit threshold lowers the optimal cost.",
        f"A stricter condition for credit can never help. The least costs are {listed(costs)} at"
        f" Q_d = 60, 70, 80 and {listed(bound_costs)} at 300, 350, 400. What does fall, as Table 2"
        f" shows, is the cost of ordering exactly Q_d when that is too little: {listed(forced)}. So"
        " it is true within scenario 1, a limit that the conclusion does not state.",
        costs[-1] < costs[0] * (1 - 1e-12) or trend(bound_costs) == -1,
    )
    periods = np.array([15, 30, 45]) / 365
    cycles, orders, costs = _along("credit_period", periods)
    cheaper = _along("credit_period", periods, selling_price=25)[0]
    yield Claim(
        "credit-shortens-cycle",
        "conclusion",
        "A longer credit period lowers the order and the cycle.",
        f"True for the paper's data: {listed(cycles, '.4f')} at 15, 30 and 45 days. It turns on"
        f" P·I_e exceeding about C·I_c: with P = 25 the cycles are {listed(cheaper, '.4f')}.",
        trend(cycles) == trend(orders) == -1,
        trend(cheaper) == -1,
    )
    yield Claim(
        "credit-lowers-cost",
        "conclusion",
        "A longer credit period lowers the cost.",
        "It lowers the cost of every policy that earns credit. The least costs are"
        f" {listed(costs)}.",
        trend(costs) == -1,
    )
    cycles, orders, costs = _along("inflation_rate", (0.03, 0.04, 0.05))
    yield Claim(
        "inflation-lengthens-cycle",
        "conclusion",
        "Higher inflation raises the order and the cycle.",
        f"For r = 0.03, 0.04, 0.05 the best cycles are {listed(cycles, '.4f')}.",
        trend(cycles) == trend(orders) == 1,
    )
    yield Claim(
        "inflation-lowers-cost",
        "conclusion",
        "Higher inflation lowers the cost.",
        "It raises every later payment, and nothing is discounted. The least costs are"
        f" {listed(costs)}. The printed column falls only because it lacks the factor e^(rH) − 1.",
        trend(costs) == -1,
    )
    best = solved(EXAMPLE)
    repeats = best.breakdown["ordering"] / EXAMPLE.ordering_cost
    charged, printed = (
        best.breakdown["interest_charged"] / repeats,
        published.interest_charged(EXAMPLE, best.cycle_time),
    )
    loss = EXAMPLE.evaluate(cycle_time=published.cycle_time(EXAMPLE)).total_cost - best.total_cost
    yield Claim(
        "interest-charged",
        "formula",
        "Equation (13) is the interest on the stock that is left after the credit period.",
        f"At the best cycle it gives {printed:.2f} a cycle, and the integral gives {charged:.2f}."
        " It has −βM − β where the integral has −βM − M, and the tables contain the same term. The"
        f" policy survives: the root of (22) loses only {loss:.2f}.",
        np.isclose(printed, charged, rtol=1e-3),
    )
    area = best.breakdown["holding"] / repeats / EXAMPLE.holding_cost
    shape = EXAMPLE.decay_shape
    printed, mended = (
        published.stock_area(EXAMPLE, best.cycle_time, f) for f in (shape, shape / (shape + 2))
    )
    yield Claim(
        "stock-area",
        "formula",
        "Equations (8) and (9) integrate the stock curve (3).",
        f"The decay term lacks a divisor β + 2. At the best cycle the area is {area:.4f}; the"
        f" paper's form gives {printed:.4f}, and with the divisor {mended:.4f}. No conclusion"
        " changes.",
        np.isclose(printed, area, rtol=1e-4),
    )
    models = [replace(EXAMPLE, ordering_cost=cost) for cost in (100, 200, 300)]
    bends = [exact_curvature(model, solved(model)) for model in models]
    inflated = solved(replace(EXAMPLE, inflation_rate=0.3)).cycle_time
    yield Claim(
        "second-order",
        "proposition",
        "The second derivative is positive at the stationary cycle, which is therefore optimal in"
        " its scenario.",
        f"True for the paper's data: it is {listed(bends, '.0f')} for A = 100, 200, 300. It needs a"
        " stationary cycle inside the scenario. At r = 0.3 there is none, and one order for the"
        f" whole horizon, T = {inflated:g}, is best.",
        min(bends) > 0,
        inflated < EXAMPLE.horizon,
    )
    third, fourth = (
        replace(EXAMPLE, credit_threshold=q).evaluate(cycle_time=0.3) for q in (70, 200)
    )
    yield Claim(
        "fourth-scenario",
        "proposition",
        "Scenario 4 has the same cost function as scenario 3.",
        f"At T = 0.3, scenarios {third.scenario} and {fourth.scenario} cost {third.total_cost:.2f}"
        f" and {fourth.total_cost:.2f}.",
        third.total_cost == fourth.total_cost and fourth.scenario == 4,
    )
