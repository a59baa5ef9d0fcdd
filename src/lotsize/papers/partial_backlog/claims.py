"""The paper's statements, checked on the stated model."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ...models import Cycle, PartialBacklog
from .. import _one
from .._paper import Claim, listed, solved, trend
from .published import CONSTANT, GROWING, RATES, display_gain, stationary_points

# Example 2's data, changed. Where demand varies it grows slowly enough for an optimum to exist.
SPECIAL_CASES: dict[str, tuple[str, dict[str, Any]]] = {
    "no-display": (
        "With β = 0, demand depends on time alone",
        {"stock_sensitivity": 0, "demand_growth": 0.5},
    ),
    "steady-demand": ("With β = 0 and a constant f, demand is steady", {"stock_sensitivity": 0}),
    "display-only": ("With a constant f, demand depends on stock alone", {}),
    "no-discount": (
        "With η = 0, nothing is discounted",
        {"discount_rate": 0, "demand_growth": 0.5, "stock_sensitivity": 0.1},
    ),
    "growing-goods": (
        "With θ negated, the goods grow in stock",
        {"decay_rate": -0.05, "demand_growth": 0.5},
    ),
    "dye-ouyang": (
        (
            "With η = 0 and a constant f, only stock-dependent demand, decay and partial backlog"
            " remain, the model that the paper credits to Dye and Ouyang"
        ),
        {"discount_rate": 0, "stock_sensitivity": 0.1},
    ),
}


_SYMBOLS = {"stock_sensitivity": "β", "demand_growth": "b", "discount_rate": "η", "decay_rate": "θ"}


def as_cycle(model: PartialBacklog) -> Cycle:
    """The same model, stated for the general integrator."""
    own = ("demand_rate", "demand_growth", "impatience")
    return Cycle(
        **{name: value for name, value in vars(model).items() if name not in own},
        demand_rate=lambda time: model.demand_rate * math.exp(model.demand_growth * time),
        backlog_fraction=lambda wait: 1 / (1 + model.impatience * wait),
        objective="profit",
        averaging="per_cycle",
    )


def _profit(**changes: Any) -> float:
    return float(solved(replace(CONSTANT, **changes)).profit_rate)


def _propositions() -> Iterator[Claim]:
    displayed = [replace(model, stock_sensitivity=0.3) for model in (CONSTANT, GROWING)]
    edge = solved(replace(CONSTANT, stock_sensitivity=0.27))
    yield Claim(
        "proposition-1",
        "proposition",
        "If Pβ − h − (θ + β + η)C is positive, there is no optimum.",
        "For the paper's constant and growing demands, profit is then unbounded (at β = 0.3 the"
        " expression is {display_gain(displayed[0]):.2f}). At exactly 0 (β = 0.27) the best"
        f" policy has no shortage, T = {edge.cycle_time:.5f}, a case that the proof sets aside."
        " Such a policy can also be best if demand falls fast.",
        all(display_gain(model) > 0 and solved(model).status == "unbounded" for model in displayed),
    )
    none, two = stationary_points(GROWING), stationary_points(replace(CONSTANT, discount_rate=0.01))
    yield Claim(
        "proposition-2",
        "proposition",
        "Otherwise there is exactly one stationary point.",
        f"Example 1 has {len(none)}, and Example 2 at η = 0.01 has {len(two)}: the optimum, and"
        f" another at t1 = {two[-1][0]:.2f}, T = {two[-1][1]:.2f}. The second is far away and does"
        " not affect that optimum. The chapter proves a corrected statement that covers"
        " Example 2.",
        len(none) == len(two) == 1,
    )
    rising = replace(CONSTANT, demand_growth=1.52)
    age, cycle = stationary_points(rising)[0]
    local, far = rising.evaluate(stock_time=age, cycle_time=cycle), rising.solve(cycle_time=20)
    yield Claim(
        "proposition-3",
        "proposition",
        "The stationary point is the global maximum.",
        "True for Example 2, and not in general. With b = 1.52 there is a local maximum at t1 ="
        f" {age:.4f}, T = {cycle:.4f} that earns {local.profit_rate:.3g}, yet T = 20 earns"
        f" {far.profit_rate:.3g} and profit has no bound.",
        far.profit_rate <= local.profit_rate,
    )
    best = solved(CONSTANT)
    yield Claim(
        "procedure",
        "proposition",
        "Solving (14) and (15) gives the optimal policy.",
        f"It does for Example 2: t1 = {best.stock_time:.6f}, T = {best.cycle_time:.6f}. It needs an"
        " optimum to exist and to have both stock and a shortage; for Example 1 the equations have"
        " no solution.",
        np.allclose(stationary_points(CONSTANT)[0], (best.stock_time, best.cycle_time)),
        bool(none),
    )


def _tables() -> Iterator[Claim]:
    growing = [replace(GROWING, discount_rate=rate) for rate in RATES]
    longer = [GROWING.solve(cycle_time=cycle).profit_rate for cycle in (1, 2, 4)]
    yield Claim(
        "table-1-optimal",
        "conclusion",
        "Table 1 gives the optimal policies of Example 1.",
        "There is no optimum at any of its discount rates, nor for the inputs of Table 3. Demand"
        " grows so fast within a cycle that profit rises without bound as the cycle lengthens: the"
        f" best profits at T = 1, 2, 4 are {listed(longer, '.0f')}. The paper's comparison with"
        " constant demand survives.",
        all(solved(model).status == "optimal" for model in growing),
    )
    numbers, losses = _one("partial-backlog").numbers, []
    for rate in RATES:
        model = replace(CONSTANT, discount_rate=rate)
        age, cycle = (numbers["table-2", f"eta={rate:.2f}", name].value for name in ("t1", "T"))
        followed = model.evaluate(stock_time=age, cycle_time=cycle)
        losses.append(1 - followed.profit_rate / solved(model).profit_rate)
    yield Claim(
        "table-2-optimal",
        "conclusion",
        "Table 2 gives the optimal policies of Example 2.",
        f"Its policies give up {min(losses):.1%} to {max(losses):.1%} of the best profit. They do"
        " not solve the paper's (14) and (15), which do give the optimum. Table 4's policies are"
        " not optimal either. The trend in η survives.",
        max(losses) < 1e-3,
    )


def claims() -> Iterator[Claim]:
    yield from _tables()
    yield from _propositions()
    rates = (0.10, 0.14, 0.18)
    optimal = [_profit(discount_rate=rate) for rate in rates]
    losing = [
        replace(CONSTANT, discount_rate=r).evaluate(stock_time=0.1, cycle_time=2).profit_rate
        for r in rates
    ]
    yield Claim(
        "appendix-1",
        "conclusion",
        "Profit falls as the discount rate η rises.",
        f"True for Example 2's optimum: {listed(optimal)} at η = 0.10, 0.14, 0.18. It fails only as"
        f" a statement about every policy: the loss-making t1 = 0.1, T = 2 earns {listed(losing)}.",
        trend(optimal) == -1,
        trend(losing) == -1,
    )
    bends = [float(np.diff(values, 2)[0]) for values in (optimal, losing)]
    yield Claim(
        "appendix-2",
        "proposition",
        "Profit is convex in the discount rate η.",
        f"At η = 0.10, 0.14, 0.18 the second difference is {bends[0]:.2f} for Example 2's optimum."
        " It fails only as a statement about every policy: for the loss-making t1 = 0.1, T = 2 it"
        f" is {bends[1]:.2f}.",
        bends[0] > 0,
        bends[1] > 0,
    )
    profits = [_profit(discount_rate=0.01, impatience=value) for value in (1, 5)]
    yield Claim(
        "impatience",
        "conclusion",
        "A larger backlogging parameter δ lowers profit.",
        f"It does, though barely at the optimum, whose shortage is short: {listed(profits)} at δ ="
        " 1 and 5 (η = 0.01).",
        trend(profits) == -1,
    )
    profits = [_profit(demand_growth=growth) for growth in (0, 0.5, 3)]
    yield Claim(
        "growing-demand",
        "conclusion",
        "Constant demand earns less than the time-dependent demand of the examples.",
        f"The best profits at b = 0 and 0.5 are {listed(profits[:2])}, and at Example 1's b = 3"
        " profit has no bound.",
        trend(profits) == 1,
    )
    profits = [_profit(discount_rate=0.01, stock_sensitivity=value) for value in (0.001, 0.2)]
    yield Claim(
        "stock-sensitivity",
        "conclusion",
        "More concentration on stock lowers profit, if that means a larger β.",
        "On that reading it is false: raising β from 0.001 to 0.2 takes the best profit from"
        f" {profits[0]:.2f} to {profits[1]:.2f} (η = 0.01). Tables 3 and 4 as printed do suggest"
        " it, and the sentence may mean something else.",
        trend(profits) == -1,
        source="undetermined",
    )
    for slug, (statement, changes) in SPECIAL_CASES.items():
        model = replace(CONSTANT, **changes)
        best = solved(model)
        inputs = ", ".join(f"{_SYMBOLS[name]} = {value:g}" for name, value in changes.items())
        direct = as_cycle(model).evaluate(stock_time=best.stock_time, cycle_time=best.cycle_time)
        yield Claim(
            slug,
            "special case",
            f"{statement}.",
            f"At the optimum of Example 2{inputs and ' with ' + inputs}, the formulas give"
            f" {best.profit_rate:.2f}, and integrating its stock equation gives"
            f" {direct.profit_rate:.2f}."
            + " We have not opened their paper, and do not judge the credit."
            * (slug == "dye-ouyang"),
            np.isclose(best.profit_rate, direct.profit_rate, rtol=1e-8),
        )
