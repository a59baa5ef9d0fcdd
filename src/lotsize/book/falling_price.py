"""Drawings and evidence for the chapter on production while prices fall."""

from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from .. import FallingPrice, Result, sensitivity
from ..papers.falling_price import published, routes
from ..papers.falling_price.published import NO_SHORTAGE, PRODUCING, SHORTAGE, integral
from . import _style, page
from ._explorer import Explorer, Point, Quantity, Slider

AS_USED = routes.at_first_price(SHORTAGE)
TABLES = frozenset({"production_share", "late_setups"})


def printed_policy() -> tuple[int, float]:
    """Example 2's n and k."""
    cycles = page.cell("falling-price/example-2/base/n_opt").printed
    share = page.cell("falling-price/example-2/base/k_opt").printed
    return int(cycles), float(share)


def unmet_share(model: FallingPrice, result: Any) -> Any:
    """The share of all demand that a policy loses. It is the same in every cycle.

    `result` is one result, or a table of them.
    """
    length = model.horizon / result.cycles
    met = integral(model.demand_growth, 0, result.stock_fraction * length)
    return 1 - met / integral(model.demand_growth, 0, length)


def charge_without_shortage(model: FallingPrice) -> float:
    """The least whole cost of a lost sale at which the best policy loses none."""
    optima = sensitivity(model, lost_sale_cost=range(200))
    return float(optima.lost_sale_cost[optima.stock_fraction == 1].min())


def certificate(model: FallingPrice) -> tuple[int, float, int, float]:
    """The best n, its cost, the first n that set-ups rule out, and the best cost on a grid."""
    best = model.solve()
    shares = np.ones(1) if model.shortage_cost is None else np.linspace(0, 1, 1001)
    cycles = 1
    least = np.inf
    while published.parts(model, cycles)["setup_cost"] <= best.present_value:
        costs = sum(published.parts(model, cycles, shares).values())
        least = min(least, np.min(costs))
        cycles += 1
    return best.cycles, best.present_value, cycles, least


def printed_policy_loss(model: FallingPrice) -> tuple[float, float, float]:
    """What Example 2's printed policy loses, the least cost, and its changeable part.

    All three read k as the tables do, as the share of a cycle that is spent producing.
    """
    cycles = published.best_cycles(model, PRODUCING)
    least, share = published.best_fraction(model, cycles, PRODUCING)
    loss = published.total_cost(model, *printed_policy(), PRODUCING) - least
    best = published.times(model, cycles, share, PRODUCING)
    rate = model.demand_growth - model.discount_rate + np.log1p(-model.price_drop)
    made_when_sold = model.unit_cost * model.demand_rate * integral(rate, best.start, best.empty)
    return loss, least, least - made_when_sold.sum()


def _stock_curve(model: FallingPrice, policy: Result) -> tuple[Any, Any]:
    """Time and stock over the horizon. A negative stock is the demand lost in that cycle."""
    length = model.horizon / policy.cycles
    start = length * np.arange(policy.cycles)[:, None]
    time = start + np.linspace(0, length, 200)
    empty = start + policy.stock_fraction * length
    batch = model.demand_rate * integral(model.demand_growth, start, empty)
    made_if_running = model.production_rate * integral(model.production_growth, start, time)
    demanded = model.demand_rate * integral(model.demand_growth, start, time)
    level = np.minimum(made_if_running, batch) - demanded
    return time.ravel(), level.ravel()


@_style.figure
def stock(model: FallingPrice) -> Figure:
    """Stock over the horizon under each model's best policy. In Model 1 it rises and falls to zero
    in each cycle. In Model 2 it runs out early, and unmet demand builds until the next run."""
    canvas = Figure(figsize=(_style.WIDTH, 4.8))
    panels = {
        "Model 1: no shortages": replace(model, shortage_cost=None),
        "Model 2: with shortages": model,
    }
    for ax, (title, shown) in zip(canvas.subplots(2, sharex=True), panels.items(), strict=True):
        ax.plot(*_stock_curve(shown, _style.optimal(shown.solve())), **_style.EXACT)
        ax.axhline(0, color="black", linewidth=0.8)
        ax.set(title=title, ylabel="units in stock", xlabel="time")
        ax.label_outer()
    return canvas


@_style.figure
def cost_parts(model: FallingPrice) -> Figure:
    """Model 1's cost against the number of cycles. With the paper's inputs the set-up cost
    rises, the holding and production costs fall, and their total has a flat minimum."""
    canvas, ax = _style.axes("number of cycles n", "present value", 4, xticks=range(2, 17, 2))
    cycles = range(1, 17)
    results = [model.evaluate(cycles=n) for n in cycles]
    ax.plot(cycles, [result.present_value for result in results], label="total", **_style.EXACT)
    for part, label, look in (
        ("production", "production", _style.FOURTH),
        ("holding", "holding", _style.THIRD),
        ("ordering", "set-up", _style.PAPER),
    ):
        ax.plot(cycles, [result.breakdown[part] for result in results], label=label, **look)
    if model == NO_SHORTAGE:
        tabulated = range(1, 11)
        table = "falling-price/table-1"
        printed = [page.printed_value(table, f"n={n}", "total_cost") for n in tabulated]
        ax.plot(tabulated, printed, label="printed", **_style.PRINTED | {"markersize": 10})
    best = _style.optimal(model.solve())
    ax.plot(best.cycles, best.present_value, label="optimum", **_style.BEST | {"markersize": 5})
    return _style.legend(canvas, 3)


def walk() -> list[tuple[str, float]]:
    """From Example 2's printed cost to the stated model's optimum, a departure at a time."""
    n, k = printed_policy()
    return [
        ("as tabulated", published.total_cost(AS_USED, n, k, TABLES)),
        ("set-ups at the start", published.total_cost(AS_USED, n, k, PRODUCING)),
        ("the text's $k$", AS_USED.solve().present_value),
        ("the stated unit cost", SHORTAGE.solve().present_value),
    ]


@_style.figure
def unmet(stated: FallingPrice, as_used: FallingPrice) -> Figure:
    """The share of demand that the best policy loses, against the cost of a lost sale, at both unit
    costs. With the paper's inputs, it falls to zero as that cost rises."""
    canvas, ax = _style.axes("cost of a lost sale", "demand left unmet, %", 3.4)
    charges = np.linspace(0, 60, 121)
    for model in (stated, as_used):
        optima = sensitivity(model, lost_sale_cost=charges)
        ax.plot(charges, 100 * unmet_share(model, optima), label=f"unit cost {model.unit_cost:g}")
    return _style.legend(canvas)


def _curve(model: FallingPrice, best: Point, paper: Point) -> tuple[list[int], list[float]]:
    fewest = max(1, round(0.5 * min(best.x, paper.x)))
    most = round(1.5 * max(best.x, paper.x)) + 2
    cycles = list(range(fewest, most + 1))
    return cycles, [model.solve(cycles=n).present_value for n in cycles]


def _answer(model: FallingPrice) -> Point:
    cycles = published.best_cycles(model, TABLES)
    cost, _ = published.best_fraction(model, cycles, TABLES)
    return Point(cycles, cost)


# Model 2's least cost for each number of cycles, with the tables' answer beside it.
_EXPLORER = Explorer(
    sliders=[
        Slider("unit_cost", "unit cost at the start c₀", [100, 200]),
        Slider(
            "price_drop",
            "fall in the unit cost u",
            [0.3, 0.4, 0.5],
            written="{:.0%} per unit of time".format,
        ),
        Slider("discount_rate", "discount rate δ", [0, 0.03, 0.06, 0.1]),
        Slider("horizon", "horizon H", [10, 14, 20]),
    ],
    x=Quantity("cycles", "number of cycles n"),
    y=Quantity("present_value", "total cost TC", ".2f"),
    curve=_curve,
    answer=_answer,
    answer_label="As the paper's tables compute it",
)
explorer = _EXPLORER.for_site
sliders = _EXPLORER.live
