"""The paper's statements, checked on the stated model."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar

from ..._verdicts.study import solved
from ...models import TradeCredit
from .._paper import Claim, listed, trend
from . import published
from .published import EXAMPLE
from .routes import JUST_UNDER, exact_curvature


class _Optima(NamedTuple):
    cycles: list[float]
    orders: list[float]
    costs: list[float]


def _along(name: str, values: Iterable[float], model: TradeCredit = EXAMPLE) -> _Optima:
    """The optima as one input takes each of some values."""
    changes: list[dict[str, Any]] = [{name: value} for value in values]
    optima = [solved(replace(model, **change)) for change in changes]
    return _Optima(
        cycles=[best.cycle_time for best in optima],
        orders=[best.order_quantity for best in optima],
        costs=[best.total_cost for best in optima],
    )


def _ordering_cost() -> Iterator[Claim]:
    best = _along("ordering_cost", (100, 200, 300))
    yield Claim(
        "ordering-cost",
        "conclusion",
        "A higher ordering cost raises the optimal order, cycle and cost.",
        f"For the ordering costs $A$ = 100, 200, 300 of Table 1, the best orders are"
        f" {listed(best.orders)}. The cycles are {listed(best.cycles, '.3f')}, and the costs are"
        f" {listed(best.costs)}.",
        cited=(
            "a higher ordering cost raises the optimal order, cycle and cost, at the inputs of"
            " Table 1. As the ordering cost goes from 100 to 300, the best order goes from"
            f" {best.orders[0]:.2f} to {best.orders[-1]:.2f}"
        ),
        as_stated=trend(best.cycles) == trend(best.orders) == trend(best.costs) == 1,
    )


def _threshold() -> Iterator[Claim]:
    """The two halves of one sentence. Both are judged on the optimum at Table 2's inputs."""
    thresholds = (60, 70, 80)
    tabulated = _along("credit_threshold", thresholds)
    binding = _along("credit_threshold", (300, 350, 400))
    given_up = solved(replace(EXAMPLE, credit_threshold=600))
    without_credit = [
        replace(EXAMPLE, credit_threshold=order).evaluate(order_quantity=JUST_UNDER * order)
        for order in thresholds
    ]
    with_credit = [
        replace(EXAMPLE, credit_threshold=order).evaluate(order_quantity=order)
        for order in thresholds
    ]
    doubt = (
        "But the statement may be meant only of orders held at the threshold or just under it, as"
        " those of Table 2 are."
    )
    yield Claim(
        "threshold-raises-order",
        "conclusion",
        "A higher credit threshold raises the optimal order and cycle.",
        "At the thresholds $Q_d$ = 60, 70, 80 of Table 2, the best order does not move: it is"
        f" {listed(tabulated.orders)}. It rises only while it pays to stretch the order to the"
        f" threshold. At $Q_d$ = 300, 350, 400 it is {listed(binding.orders, '.0f')}, and at 600 it"
        f" falls back to {given_up.order_quantity:.2f}. {doubt} Such orders do rise with the"
        " threshold, and so do their cycles.",
        cited=(
            "a higher credit threshold raises the optimal order and cycle. The best order is"
            f" {tabulated.orders[0]:.2f} at every threshold of Table 2. The paper may mean only"
            " orders held at the threshold, as that table's are, and of those the claim is true"
        ),
        as_stated=trend(tabulated.orders) == trend(tabulated.cycles) == 1,
        source="undetermined",
        section="Table 2 stops at the threshold",
    )
    yield Claim(
        "threshold-lowers-cost",
        "conclusion",
        "A higher credit threshold lowers the optimal cost.",
        "At the thresholds $Q_d$ = 60, 70, 80 of Table 2, the least cost does not move: it is"
        f" {listed(tabulated.costs)}. At $Q_d$ = 300, 350, 400 it rises: {listed(binding.costs)}. A"
        f" stricter condition for credit can never lower it. {doubt} It is true of the table's"
        f" orders. They cost {listed(one.total_cost for one in without_credit)} without credit, and"
        f" {listed(one.total_cost for one in with_credit)} with it.",
        cited=(
            "a higher credit threshold lowers the optimal cost. The least cost is"
            f" {tabulated.costs[0]:.2f} at every threshold of Table 2, and a higher threshold can"
            " never lower it. The paper may mean only that table's orders, held at the threshold,"
            " and of those the claim is true"
        ),
        as_stated=trend(tabulated.costs) == -1,
        source="undetermined",
        section="Table 2 stops at the threshold",
    )


def _credit_period() -> Iterator[Claim]:
    periods = [days / 365 for days in (15, 30, 45)]
    best = _along("credit_period", periods)
    low_price = _along("credit_period", periods, replace(EXAMPLE, selling_price=25))
    yield Claim(
        "credit-shortens-cycle",
        "conclusion",
        "A longer credit period lowers the optimal order and cycle.",
        "With the 15, 30 and 45 days of credit of Table 3, the best cycles are"
        f" {listed(best.cycles, '.4f')}, and the orders are {listed(best.orders)}. Beyond that"
        " table, the statement roughly needs the interest $PI_e$ that a sold unit earns to exceed"
        " the interest $CI_c$ that an unsold unit costs. With a selling price of"
        f" $P = 25$ in place of 35, the cycles rise: {listed(low_price.cycles, '.4f')}.",
        cited=(
            "a longer credit period lowers the optimal order and cycle, at the inputs of Table"
            f" 3. From 15 to 45 days, the best order goes from {best.orders[0]:.2f} to"
            f" {best.orders[-1]:.2f}. With a selling price of 25 in place of 35, the trend"
            " reverses"
        ),
        as_stated=trend(best.cycles) == trend(best.orders) == -1,
    )
    yield Claim(
        "credit-lowers-cost",
        "conclusion",
        "A longer credit period lowers the optimal cost.",
        "Every policy that earns credit then pays less interest or earns more. With the 15, 30 and"
        f" 45 days of Table 3, the least costs are {listed(best.costs)}.",
        cited=(
            "a longer credit period lowers the optimal cost. From 15 to 45 days of credit, as in"
            f" Table 3, the least cost goes from {best.costs[0]:.2f} to {best.costs[-1]:.2f}"
        ),
        as_stated=trend(best.costs) == -1,
    )


def _inflation() -> Iterator[Claim]:
    best = _along("inflation_rate", (0.03, 0.04, 0.05))
    yield Claim(
        "inflation-lengthens-cycle",
        "conclusion",
        "Higher inflation raises the optimal order and cycle.",
        "For the inflation rates $r$ = 0.03, 0.04, 0.05 of Table 4, the best orders are"
        f" {listed(best.orders)}, and the cycles are {listed(best.cycles, '.4f')}.",
        cited=(
            "higher inflation raises the optimal order and cycle, at the inputs of Table 4. As"
            f" inflation goes from 3% to 5%, the best order goes from {best.orders[0]:.2f} to"
            f" {best.orders[-1]:.2f}"
        ),
        as_stated=trend(best.cycles) == trend(best.orders) == 1,
    )
    yield Claim(
        "inflation-lowers-cost",
        "conclusion",
        "Higher inflation lowers the optimal cost.",
        "It raises the cost, because every later payment grows and the paper's equations discount"
        " nothing. For the inflation rates $r$ = 0.03, 0.04, 0.05 of Table 4, the least costs are"
        f" {listed(best.costs)}. The printed column falls only because it lacks the factor"
        " $e^{rH} - 1$.",
        cited=(
            "higher inflation lowers the optimal cost. As inflation goes from 3% to 5%, the"
            f" stated model's least cost rises from {best.costs[0]:.2f} to {best.costs[-1]:.2f}."
            " The costs of Table 4 fall only because they omit the factor e^(rH) − 1 of the"
            " paper's equations"
        ),
        as_stated=trend(best.costs) == -1,
        section="Two corrected statements",
    )


def _formulas() -> Iterator[Claim]:
    best = solved(EXAMPLE)
    repeats = best.breakdown["ordering"] / EXAMPLE.ordering_cost

    charged = best.breakdown["interest_charged"] / repeats
    by_formula = published.interest_charged(EXAMPLE, best.cycle_time)
    at_root = EXAMPLE.evaluate(cycle_time=published.cycle_time(EXAMPLE))
    yield Claim(
        "interest-charged",
        "formula",
        "Equation (13) is the interest on the stock that is left after the credit period.",
        f"At the example's best cycle it gives {by_formula:.2f} a cycle, and the integral that"
        rf" defines it gives {charged:.2f}. The main difference is that it has $-\beta M - \beta$"
        r" where the integral has $-\beta M - M$. The tabulated costs contain the same term. The"
        " policy survives: the root of the paper's condition (22) costs only"
        f" {at_root.total_cost - best.total_cost:.2f} more than the best cycle.",
        cited=(
            "equation (13) is the interest on the stock left after the credit period. At the"
            f" example's best cycle it gives {by_formula:.2f} a cycle, where its defining integral"
            f" gives {charged:.2f}. The policy survives: the root of condition (22) adds only"
            f" {at_root.total_cost - best.total_cost:.2f} to the least cost of"
            f" {best.total_cost:.2f}"
        ),
        as_stated=np.isclose(by_formula, charged, rtol=1e-3),
        section="The interest charged",
    )

    area = best.breakdown["holding"] / repeats / EXAMPLE.holding_cost
    beta = EXAMPLE.decay_shape
    printed = published.stock_area(EXAMPLE, best.cycle_time, factor=beta)
    mended = published.stock_area(EXAMPLE, best.cycle_time, factor=beta / (beta + 2))
    yield Claim(
        "stock-area",
        "formula",
        "Equations (8) and (9) contain the area under the paper's stock curve (3).",
        r"Their decay term lacks a divisor $\beta + 2$. At the example's best cycle, the exact area"
        f" is {area:.4f}. The paper's form gives {printed:.4f}, and with the divisor it gives"
        f" {mended:.4f}. No conclusion changes.",
        cited=(
            "equations (8) and (9) contain the area under the paper's stock curve (3). Their"
            " decay term lacks a divisor β + 2, so at the example's best cycle they give"
            f" an area of {printed:.4f} for the exact {area:.4f}. No conclusion changes"
        ),
        as_stated=np.isclose(printed, area, rtol=1e-4),
        section="The area under the stock",
    )


def _second_order() -> Iterator[Claim]:
    one_in_each_scenario = [
        replace(EXAMPLE, credit_threshold=600),
        replace(EXAMPLE, credit_period=0.4),
        EXAMPLE,
    ]
    scenarios = [solved(model).scenario for model in one_in_each_scenario]
    bends = [exact_curvature(model, solved(model)) for model in one_in_each_scenario]

    inflated = replace(EXAMPLE, inflation_rate=0.15, horizon=5, decay_rate=0)
    dip = minimize_scalar(lambda T: inflated.evaluate(cycle_time=T).total_cost, bounds=(0.3, 1))
    one_order = inflated.evaluate(cycle_time=inflated.horizon)
    yield Claim(
        "second-order",
        "proposition",
        "A cycle at which a scenario's cost has zero slope is the best of that scenario, provided"
        " that it lies in the scenario's range.",
        "The paper states this proviso, and argues from a positive second derivative. We tried"
        " three cases: the example with $Q_d = 600$, with $M = 0.4$, and unchanged. Their best"
        " cycles lie in scenarios 1, 2 and 3. At each of those cycles the slope is zero, and the"
        f" second derivatives are positive: {listed(bends, '.0f')}."
        " But a positive second derivative shows only a local minimum, and the"
        " claim also needs inflation to be moderate. Far from the paper's inputs, at $r = 0.15$"
        f" and $H = 5$ with no decay, the exact cost has a local minimum of {dip.fun:.0f} at"
        f" $T = {dip.x:.3f}$, inside scenario 3. The cycle $T = 5$ of the same scenario costs only"
        f" {one_order.total_cost:.0f}. The paper's own cost (15) is also lower there than at the"
        " root of (22).",
        cited=(
            "a local minimum of the cost within a scenario's range is that scenario's best cycle."
            " Inflation must be moderate, as in the paper's example. At 15% a year over five years"
            f" with no decay, such a cycle costs {dip.fun / one_order.total_cost - 1:.1%} more than"
            " a single order"
        ),
        as_stated=scenarios == [1, 2, 3] and min(bends) > 0,
        in_general=dip.fun <= one_order.total_cost,
        section="A local minimum and the best one",
    )


def _fourth_scenario() -> Iterator[Claim]:
    third = EXAMPLE.evaluate(cycle_time=0.3)
    fourth = replace(EXAMPLE, credit_threshold=200).evaluate(cycle_time=0.3)
    yield Claim(
        "fourth-scenario",
        "proposition",
        "Scenario 4 has the same cost function as scenario 3.",
        "In both, the order earns credit and the stock outlasts the credit period. The threshold"
        " plays no further part in the cost. For example, the cycle $T = 0.3$ costs"
        f" {third.total_cost:.2f} with $Q_d = 70$, in scenario {third.scenario}. It costs"
        f" {fourth.total_cost:.2f} with $Q_d = 200$, in scenario {fourth.scenario}."
        " In our copy, the paper's own (15) and (16) differ in one small term of the stock.",
        cited=(
            "scenario 4 has the same cost function as scenario 3, since in both the order earns"
            " credit and outlasts the credit period. In lotsize's scan, the paper's formulas for"
            " the two, (15) and (16), differ in one small term"
        ),
        as_stated=third.total_cost == fourth.total_cost and fourth.scenario == 4,
    )


def claims() -> Iterator[Claim]:
    yield from _ordering_cost()
    yield from _threshold()
    yield from _credit_period()
    yield from _inflation()
    yield from _formulas()
    yield from _second_order()
    yield from _fourth_scenario()
