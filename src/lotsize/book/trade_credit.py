"""Drawings and evidence for the chapter on credit for large orders."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from scipy.special import exprel

from .. import TradeCredit, ledger, sensitivity, solve_table
from ..models import Array
from ..papers.trade_credit import PAPER, published
from ..papers.trade_credit.published import EXAMPLE
from ..papers.trade_credit.routes import JUST_UNDER, with_one_percent
from . import _style, page
from ._explorer import Explorer, Point, Quantity, Slider
from .discounted_decay import stock_curve


def _costs(model: TradeCredit, cycles: Array) -> Array:
    """The exact total cost of each of some cycles."""
    policies = pd.DataFrame({"current_cycle_time": cycles})
    valued = solve_table(TradeCredit, policies, **vars(model))
    return valued["current_total_cost"].to_numpy(dtype=float)


def _printed_cycle() -> float:
    """The cycle that the paper prints for its example."""
    return page.printed_value("trade-credit/table-1", "A=100", "T")


@_style.figure
def scenarios() -> Figure:
    """Stock against age in four panels. Interest is paid on all stock without credit, on none if it
    sells within the credit period, and otherwise on what is left after that period."""
    panels = {  # the cycle, the threshold cycle and the credit period
        "1: too small for credit": (0.12, 0.2, 0.28),
        "2: sold out before the bill": (0.17, 0.08, 0.26),
        "3: stock outlasts the credit": (0.28, 0.07, 0.15),
        "4: as 3, but $T_d > M$": (0.28, 0.19, 0.09),
    }
    canvas = Figure(figsize=(_style.WIDTH, 4.6))
    grid = canvas.subplots(2, 2, sharey=True)
    for ax, (title, (cycle, threshold, period)) in zip(grid.flat, panels.items(), strict=True):
        age, level = stock_curve(EXAMPLE, cycle)
        paid_at = period if cycle >= threshold else 0
        ax.plot(age, level, **_style.EXACT)
        hatched = ax.fill_between(
            age, level, where=age >= paid_at, facecolor="none", edgecolor=_style.ORANGE, hatch="///"
        )
        ax.set(title=title, xlim=(0, 0.3), ylim=(0, 300), yticks=[])
        ax.set_xticks([threshold, period, cycle], ["$T_d$", "$M$", "$T$"])
    hatched.set_label("stock on which interest is paid")
    for ax in grid[:, 0]:
        ax.set_ylabel("stock")
    for ax in grid[1, :]:
        ax.set_xlabel("time since delivery")
    return _style.legend(canvas)


def published_cost(model: TradeCredit, cycles: Array) -> Array:
    """The paper's cost, each cycle by the formula of its own scenario."""
    costs: Array = np.select(
        [cycles < published.threshold_time(model), cycles < model.credit_period],
        [published.total_cost(model, cycles, scenario) for scenario in (1, 2)],
        default=published.total_cost(model, cycles, scenario=3),
    )
    return costs


@_style.figure
def cost_curves(model: TradeCredit) -> Figure:
    """Total cost against the cycle. Both curves drop at the credit threshold. The published one
    drops again at the credit period and stays too low, but has nearly the same minimiser."""
    canvas, ax = _style.axes("cycle T, years", "cost over the horizon", 4.2)
    best = _style.optimal(model.solve())
    cycles = np.linspace(0.18 * best.cycle_time, min(2 * best.cycle_time, model.horizon), 900)
    ax.plot(cycles, _costs(model, cycles), label="exact", **_style.EXACT)
    ax.plot(cycles, published_cost(model, cycles), label="the paper's formulas", **_style.PAPER)
    ax.plot(best.cycle_time, best.total_cost, label="optimum", **_style.BEST)
    if model == EXAMPLE:
        printed = model.evaluate(cycle_time=_printed_cycle())
        ax.plot(printed.cycle_time, printed.total_cost, label="printed cycle", **_style.PRINTED)
        drops = {
            "real drop at $T_d$": (published.threshold_time(model), 22_000),
            "false drop at $M$": (model.credit_period, 20_900),
        }
        for text, (cycle, height) in drops.items():
            arrow = {"arrowstyle": "->"}
            ax.annotate(text, (cycle, height), (0.14, height), va="center", arrowprops=arrow)
    return _style.legend(canvas)


def walk() -> list[tuple[str, float]]:
    """From the example's tabulated cost to its least cost, a correction at a time."""
    cycle = _printed_cycle()
    cost = partial(published.total_cost, T=cycle, scenario=3)
    return [
        ("as tabulated", cost(with_one_percent(EXAMPLE), series=True, horizon_factor=False)),
        ("with the stated 10%", cost(EXAMPLE, series=True, horizon_factor=False)),
        ("with the factor put back", cost(EXAMPLE, series=True)),
        ("with the exact $G$", cost(EXAMPLE)),
        ("with (13) corrected and exact integrals", EXAMPLE.evaluate(cycle_time=cycle).total_cost),
        ("at the best cycle", EXAMPLE.solve().total_cost),
    ]


@_style.figure
def regimes(model: TradeCredit) -> Figure:
    """The best scenario over credit threshold and credit period. With the paper's inputs, high
    thresholds with short credit are not worth meeting, and a middle band is met exactly."""
    canvas, ax = _style.axes("credit threshold $Q_d$, units", "credit period M, days", 4.4)
    thresholds = np.linspace(1, 0.9 * model.demand_rate * model.horizon, 170)
    periods = np.linspace(0.5, 180, 150) / 365
    optima = sensitivity(model, credit_threshold=thresholds, credit_period=periods)

    def on_grid(column: str) -> Any:
        return optima[column].to_numpy(dtype=float).reshape(len(thresholds), len(periods))

    threshold = on_grid("credit_threshold")
    days = 365 * on_grid("credit_period")
    scenario = on_grid("scenario")
    stretched = on_grid("order_quantity") == threshold
    white, blue, orange = "white", "#dce8f3", "#f6e3d5"
    answers = {white: "the usual order", blue: "order exactly $Q_d$", orange: "do without credit"}
    for colour, answer in answers.items():
        ax.fill([], [], facecolor=colour, edgecolor="black", linestyle="-", label=answer)
    regions = [
        ("1", scenario == 1, orange),
        ("2", (scenario == 2) & ~stretched, white),
        ("3", scenario == 3, white),
        ("4", (scenario == 4) & ~stretched, white),
        ("2", (scenario == 2) & stretched, blue),
        ("4", (scenario == 4) & stretched, blue),
    ]
    for name, inside, colour in regions:
        if not inside.any():
            continue
        ax.contourf(threshold, days, inside, [0.5, 2], colors=[colour])
        ax.contour(threshold, days, inside, [0.5], colors="black", linewidths=0.8)
        ax.text(
            np.median(threshold[inside]), np.median(days[inside]), name, ha="center", va="center"
        )
    offer = (model.credit_threshold, 365 * model.credit_period)
    ax.plot(*offer, label="the model's offer", **_style.PRINTED)
    return _style.legend(canvas)


@_style.figure
def threshold_cost(model: TradeCredit) -> Figure:
    """Least cost against the credit threshold. With the paper's inputs it is flat, then rises while
    the threshold binds, and is flat again once credit is given up."""
    canvas, ax = _style.axes("credit threshold $Q_d$, units", "cost over the horizon", 3.8)
    sales = model.demand_rate * model.horizon
    thresholds = np.linspace(0.055 * sales, 0.65 * sales, 120)
    optima = sensitivity(model, credit_threshold=thresholds)
    ax.plot(thresholds, optima.total_cost, label="best of all orders", **_style.EXACT)

    for_cash = replace(model, credit_period=0)
    wanted = for_cash.solve().order_quantity
    orders = np.minimum(JUST_UNDER * thresholds, wanted)
    costs = [for_cash.evaluate(order_quantity=order).total_cost for order in orders]
    ax.plot(thresholds, costs, label="best order in scenario 1", **_style.PAPER)
    if model == EXAMPLE:
        tabulated = (60, 70, 80)
        costs = [for_cash.evaluate(order_quantity=order).total_cost for order in tabulated]
        ax.plot(tabulated, costs, label="the orders of Table 2", **_style.PRINTED)
    return _style.legend(canvas, columns=1)


def purchases(model: TradeCredit) -> float:
    """The cost of buying each unit at the price of the moment when it is sold."""
    without_inflation = model.unit_cost * model.demand_rate * model.horizon
    return float(without_inflation * exprel(model.inflation_rate * model.horizon))


def convexity_margin() -> tuple[float, float]:
    """A bound below (B'' - rB')/R in the example, and the bound above V that gives it."""
    model = EXAMPLE
    charging = model.unit_cost * model.interest_charged
    earning = model.selling_price * model.interest_earned
    bought_per_sale = math.exp(model.decay_rate * model.horizon**model.decay_shape)
    dearest = bought_per_sale * (model.unit_cost + (model.holding_cost + charging) * model.horizon)
    margin = model.holding_cost + min(charging, earning) - model.inflation_rate * dearest
    return margin, dearest


def with_horizon_factor() -> Iterator[tuple[float, ...]]:
    """For each row of Table 4: r, the printed cost, that with the factor, and the exact cost."""
    lines = ledger("trade-credit").query("table == 'table-4' and quantity == 'PV'")
    for _, line in lines.iterrows():
        rate = page.model_of(line).inflation_rate
        cost = float(line.printed)
        yield rate, cost, cost * math.expm1(rate * EXAMPLE.horizon), line.exact


def _curvature_variants(line: Any) -> list[float]:
    """The second derivative of a row, by every mixture of the formulas and inputs in the paper."""
    stated = page.model_of(line)
    cycle = PAPER.numbers[line.table, line.row, "T"]
    models = (stated, with_one_percent(stated))
    values = []
    for model, scenario, series, factor in product(
        models, (1, 2, 3, 4), (False, True), (False, True)
    ):
        cost = partial(
            published.total_cost, model, scenario=scenario, series=series, horizon_factor=factor
        )
        for shift in (-2, -1, 0, 1, 2):
            values.append(published.derivative(cost, cycle.value + shift * cycle.unit, order=2))
    return values


def second_derivatives() -> tuple[int, int, int]:
    """(variants tried, unexplained second derivatives, how many of them any variant gives)."""
    lines = ledger("trade-credit").query("quantity == 'd2PV' and verdict == 'unexplained'")
    tried = matched = 0
    for _, line in lines.iterrows():
        printed = PAPER.numbers[line.table, line.row, "d2PV"]
        values = _curvature_variants(line)
        tried = len(values)
        if any(printed.agrees(value) for value in values):
            matched += 1
    return tried, len(lines), matched


def _threshold_cycle(model: TradeCredit) -> float:
    """The cycle whose order is the threshold, even if that lies beyond the horizon."""
    if model.credit_threshold == 0:
        return 0
    long_enough = replace(model, horizon=2 * model.credit_threshold / model.demand_rate)
    return float(long_enough.evaluate(order_quantity=model.credit_threshold).cycle_time)


def _curve(model: TradeCredit, best: Point, paper: Point) -> tuple[Array, Array]:
    edge = _threshold_cycle(model)
    both_sides_of_the_drop = [edge * (1 - 1e-6), edge] if 0 < edge <= model.horizon else []
    shortest = np.nanmin([0.06 * model.horizon, 0.5 * best.x, paper.x])
    longest = np.nanmax([0.8 * model.horizon, best.x, paper.x])
    span = np.linspace(shortest, min(longest, model.horizon), 38)
    cycles = np.unique([*span, *both_sides_of_the_drop, best.x])
    return cycles, _costs(model, cycles)


def _answer(model: TradeCredit) -> Point:
    cycle = published.cycle_time(model)
    return Point(cycle, published.total_cost(model, cycle, scenario=3))


# The exact total cost against the cycle, with the paper's answer beside the optimum.
_EXPLORER = Explorer(
    sliders=[
        Slider(
            "credit_threshold",
            "credit threshold",
            [70, 200, 300, 400, 500, 600],
            "{:g} units".format,
        ),
        Slider(
            "credit_period",
            "credit period M",
            [days / 365 for days in (15, 30, 45, 90, 150)],
            written=lambda years: f"{365 * years:.0f} days",
        ),
        Slider("ordering_cost", "ordering cost A", [100, 200, 300]),
        Slider("inflation_rate", "inflation rate r", [0.03, 0.05, 0.1], "{:.1%} a year".format),
    ],
    x=Quantity("cycle_time", "cycle T in years"),
    y=Quantity("total_cost", "total cost PV", ".2f"),
    curve=_curve,
    answer=_answer,
    answer_label="The paper's formulas",
)
explorer = _EXPLORER.for_site
sliders = _EXPLORER.live
