"""Drawings and evidence for the chapter on credit for large orders."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from IPython.display import HTML
from matplotlib.figure import Figure
from scipy.special import exprel

from .. import TradeCredit, ledger, sensitivity, solve_table
from ..papers.trade_credit import PAPER, published
from ..papers.trade_credit.published import EXAMPLE
from ..papers.trade_credit.routes import JUST_UNDER, with_one_percent
from . import _explorer, _style, page
from ._explorer import Point, Quantity, Slider
from .discounted_decay import Array, stock_curve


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


@_style.figure
def search() -> Figure:
    """Flowchart: find the threshold cycle, search the cycles without credit and those with credit,
    collect every local minimum and end, round where needed, and take the cheapest."""
    boxes = {
        "start": (0.5, 0.95, "Find $T_d$, the cycle whose order is $Q_d$"),
        "cash": (0.22, 0.77, "No credit: $T<T_d$\nscenario 1"),
        "credit": (0.74, 0.77, "Credit: $T_d\\leq T\\leq H$\nscenarios 2, 3 and 4"),
        "minima": (
            0.42,
            0.56,
            "In each range that is not empty, list\nevery local minimum, ends included",
        ),
        "round": (0.73, 0.25, "Replace each by the allowed\ncycles on either side of it"),
        "best": (0.17, 0.07, "Take the cheapest.\nIn a tie, take\nthe shortest."),
    }
    arrows = [
        ("start", "cash", ""),
        ("start", "credit", ""),
        ("cash", "minima", ""),
        ("credit", "minima", ""),
        ("minima", "round", "whole cycles\nor packs"),
        ("minima", "best", "any cycle"),
        ("round", "best", ""),
    ]
    return _style.diagram(boxes, arrows, 5)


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
    best = model.solve()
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


@_style.figure
def walk() -> Figure:
    """From the tabulated base cost to the true optimum in five corrections, on a logarithmic axis.
    Restoring the horizon factor is by far the largest step."""
    cycle = _printed_cycle()
    cost = partial(published.total_cost, T=cycle, scenario=3)
    steps = [
        ("as tabulated", cost(with_one_percent(EXAMPLE), series=True, horizon_factor=False)),
        ("with the stated 10%", cost(EXAMPLE, series=True, horizon_factor=False)),
        ("with the factor put back", cost(EXAMPLE, series=True)),
        ("with the exact $G$", cost(EXAMPLE)),
        ("with (13) corrected\nand exact integrals", EXAMPLE.evaluate(cycle_time=cycle).total_cost),
        ("at the best cycle", EXAMPLE.solve().total_cost),
    ]
    return _style.walk(steps, "cost (logarithmic)", [20_000, 100_000, 400_000])


@_style.figure
def regimes(model: TradeCredit) -> Figure:
    """The best scenario over credit threshold and credit period. High thresholds with short credit
    are not worth meeting; in a middle band it is best to order exactly the threshold."""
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
    """Least cost against the credit threshold: flat, then rising while the threshold binds, then
    flat once credit is given up. The least cost without credit falls, and is never the lower."""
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


def explorer(model: TradeCredit) -> HTML:
    """The exact total cost against the cycle, with the paper's answer beside the optimum."""

    def curve(changed: TradeCredit, best: Point, paper: Point) -> tuple[Array, Array]:
        edge = changed.evaluate(order_quantity=changed.credit_threshold).cycle_time
        both_sides_of_the_drop = [edge * (1 - 1e-6), edge]
        cycles = np.unique([*np.linspace(0.06, 0.8, 38), *both_sides_of_the_drop, best.x])
        return cycles, _costs(changed, cycles)

    def answer(changed: TradeCredit) -> Point:
        cycle = published.cycle_time(changed)
        return Point(cycle, published.total_cost(changed, cycle, scenario=3))

    return _explorer.explorer(
        model,
        about=(
            "The sliders start at the paper's example. Its other inputs stay fixed, among them the"
            f" demand $R = {model.demand_rate:g}$ and the stated carrying charge of"
            f" {model.holding_cost / model.unit_cost:.0%}. The square is the root of (22), valued"
            " by (15). It lies below the curve because (13) understates the interest. It also"
            " assumes scenario 3 or 4, even where its cycle lies in neither."
        ),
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
            Slider("inflation_rate", "inflation rate r", [0.03, 0.05, 0.1], "{:.0%} a year".format),
        ],
        x=Quantity("cycle_time", "cycle T in years"),
        y=Quantity("total_cost", "total cost PV", ".2f"),
        curve=curve,
        answer=answer,
        answer_label="The paper's formulas",
    )
