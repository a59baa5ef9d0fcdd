"""Figures and evidence for the chapter on credit for large orders."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from IPython.display import HTML
from matplotlib.figure import Figure

from .._ledger.tables import ledger
from .._tools.writing import rows_of
from ..models._numerics import Array, exprel
from ..papers import _one
from ..papers.trade_credit import published
from ..papers.trade_credit.published import EXAMPLE
from ..papers.trade_credit.routes import with_one_percent
from . import _explorer, _style, page
from .discounted_decay import stock_curve


@_style.figure
def scenarios() -> Figure:
    """Stock against age in four panels. Interest is paid on all stock without credit, on none if it
    sells within the credit period, and otherwise on what is left after that period."""
    canvas = Figure(figsize=(6.2, 5))
    panels = [
        ("1: order too small for credit", 0.1, 0.19, 0.29),
        ("2: sold before the bill is due", 0.16, 0.08, 0.24),
        ("3: stock outlasts the credit", 0.28, 0.07, 0.16),
        ("4: so would the threshold order", 0.28, 0.19, 0.09),
    ]
    for ax, (title, cycle, threshold, period) in zip(
        canvas.subplots(2, 2, sharey=True).flat, panels, strict=True
    ):
        age, level = stock_curve(EXAMPLE, cycle)
        ax.plot(age, level, **_style.EXACT)
        financed = age >= (period if cycle >= threshold else 0)
        label = "stock that bears interest" if ax is canvas.axes[0] else None
        ax.fill_between(
            age,
            level,
            where=financed,
            facecolor="none",
            edgecolor=_style.ORANGE,
            hatch="///",
            label=label,
        )
        ax.set(
            title=title,
            xlim=(0, 0.3),
            ylim=(0, 300),
            yticks=[],
            xlabel="age of the order",
            ylabel="stock",
        )
        ax.set_xticks([threshold, period, cycle], ["threshold", "bill due", "end"], fontsize=9.5)
    return _style.legend(canvas)


@_style.figure
def search() -> Figure:
    """Flowchart: find the threshold cycle, search the cycles without credit and those with credit,
    collect every local minimum and end, round where needed, and take the cheapest."""
    boxes = {
        "start": (0.5, 0.94, "Find $T_d$, the cycle whose order is $Q_d$"),
        "cash": (0.22, 0.73, "No credit, $0<T<T_d$\nscenario 1"),
        "credit": (0.75, 0.73, "Credit, $T_d\\leq T\\leq H$\nscenarios 2, 3 and 4"),
        "minima": (
            0.5,
            0.49,
            "On each piece that is not empty, list every\nlocal minimum, the ends included",
        ),
        "round": (0.73, 0.26, "Replace each by the\nallowed cycle on either side"),
        "best": (0.32, 0.06, "Take the cheapest; of equals, the shortest"),
    }
    arrows = [
        ("start", "cash", ""),
        ("start", "credit", ""),
        ("cash", "minima", ""),
        ("credit", "minima", ""),
    ]
    arrows += [
        ("minima", "round", "whole cycles or packs"),
        ("minima", "best", "any cycle"),
        ("round", "best", ""),
    ]
    return _style.diagram(boxes, arrows, 4.4)


def published_cost(model: Any, cycles: Array) -> Array:
    """The paper's cost, each cycle by the formula of its own scenario."""
    scenario = np.where(
        cycles < published.threshold_time(model), 0, np.where(cycles < model.credit_period, 1, 2)
    )
    return np.choose(
        scenario, [published.total_cost(model, cycles, number) for number in (1, 2, 3)]
    )


@_style.figure
def cost_curves() -> Figure:
    """Total cost against the cycle. Both curves drop at the credit threshold. The published one
    drops again at the credit period and stays too low, but has nearly the same minimiser."""
    canvas, ax = _style.axes("cycle T, years", "cost over the horizon")
    cycles, best = np.linspace(0.045, 0.5, 900), EXAMPLE.solve()
    ax.plot(
        cycles,
        EXAMPLE._sweep(False, cycle_time=cycles)["total_cost"],
        label="stated model",
        **_style.EXACT,
    )
    ax.plot(cycles, published_cost(EXAMPLE, cycles), label="published formulas", **_style.PAPER)
    ax.plot(best.cycle_time, best.total_cost, label="optimum", **_style.BEST)
    printed = float(page.cell("trade-credit/table-1/A=100/T").printed)
    ax.plot(
        printed,
        EXAMPLE.evaluate(cycle_time=printed).total_cost,
        label="printed policy",
        **_style.PRINTED,
    )
    for text, cycle, drop in (
        ("real drop at $T_d$", published.threshold_time(EXAMPLE), -80),
        ("false drop at $M$", EXAMPLE.credit_period, 800),
    ):
        height = EXAMPLE.evaluate(cycle_time=cycle * 1.001).total_cost - drop
        ax.annotate(
            text, (cycle, height), (0.13, height - drop / 8), arrowprops={"arrowstyle": "->"}
        )
    return _style.legend(canvas)


@_style.figure
def walk() -> Figure:
    """From the tabulated base cost to the true optimum in five corrections, on a logarithmic axis.
    Restoring the horizon factor is by far the largest step."""
    cycle = float(page.cell("trade-credit/table-1/A=100/T").printed)
    steps = [
        ("as tabulated", published.total_cost(with_one_percent(EXAMPLE), cycle, 3, True, False)),
        ("with the stated carrying charge", published.total_cost(EXAMPLE, cycle, 3, True, False)),
        ("with the factor $e^{rH}-1$", published.total_cost(EXAMPLE, cycle, 3, True)),
        ("without the series: equation (15)", published.total_cost(EXAMPLE, cycle, 3)),
        ("with the exact integrals", EXAMPLE.evaluate(cycle_time=cycle).total_cost),
        ("at the best cycle", EXAMPLE.solve().total_cost),
    ]
    return _style.walk(steps, "cost (logarithmic)", [20_000, 100_000, 400_000])


@_style.figure
def regimes() -> Figure:
    """The best scenario over credit threshold and credit period. High thresholds with short credit
    are not worth meeting; in a middle band it is best to order exactly the threshold."""
    canvas, ax = _style.axes("credit threshold $Q_d$, units", "credit period M, days", 4.4)
    threshold, days = np.meshgrid(np.linspace(1, 900, 170), np.linspace(0.5, 180, 150))
    best = EXAMPLE._sweep(True, credit_threshold=threshold, credit_period=days / 365)
    regime = best["scenario"] + 4 * (best["order_quantity"] == threshold)
    names = {
        1: "1: forgo credit",
        2: "2",
        3: "3",
        4: "4",
        6: "2, order\nexactly $Q_d$",
        8: "4, order exactly $Q_d$",
    }
    for number, name in names.items():
        inside = regime == number
        ax.contourf(
            threshold,
            days,
            inside,
            [0.5, 2],
            colors=["#dce8f3" if number > 4 else "#f6e3d5" if number == 1 else "white"],
        )
        ax.contour(threshold, days, inside, [0.5], colors="black", linewidths=0.8)
        ax.text(
            np.median(threshold[inside]), np.median(days[inside]), name, ha="center", va="center"
        )
    ax.plot(
        EXAMPLE.credit_threshold,
        EXAMPLE.credit_period * 365,
        label="the paper's example",
        **_style.PRINTED,
    )
    return _style.legend(canvas)


@_style.figure
def threshold_cost() -> Figure:
    """Least cost against the credit threshold: flat, then rising while the threshold binds, then
    flat once credit is given up. Ordering exactly the threshold first falls in cost, then rises."""
    canvas, ax = _style.axes("credit threshold $Q_d$, units", "cost over the horizon", 3.4)
    threshold = np.linspace(55, 650, 300)
    ax.plot(
        threshold,
        EXAMPLE._sweep(True, credit_threshold=threshold)["total_cost"],
        label="best policy",
        **_style.EXACT,
    )
    forced = EXAMPLE._sweep(False, credit_threshold=threshold, order_quantity=threshold)[
        "total_cost"
    ]
    ax.plot(threshold, forced, label="order exactly $Q_d$, as in Table 2", **_style.PAPER)
    return _style.legend(canvas)


def purchases(model: Any) -> float:
    """The cost of buying each unit at the price of the moment when it is sold."""
    spent = model.unit_cost * model.demand_rate * model.horizon
    return float(spent * exprel(model.inflation_rate * model.horizon))


def convexity_margin() -> tuple[float, float]:
    """A bound below (B'' - rB')/R in the example, and the bound above V that gives it."""
    model, charging = EXAMPLE, EXAMPLE.unit_cost * EXAMPLE.interest_charged
    needed = np.exp(model.decay_rate * model.horizon**model.decay_shape)
    dearest = needed * (model.unit_cost + (model.holding_cost + charging) * model.horizon)
    interest = min(charging, model.selling_price * model.interest_earned)
    return model.holding_cost + interest - model.inflation_rate * dearest, dearest


def with_horizon_factor() -> Iterator[tuple[float, ...]]:
    """For each row of Table 4: r, the printed cost, that with the factor, and the exact cost."""
    for line in rows_of(ledger("trade-credit").query("table == 'table-4' and quantity == 'PV'")):
        rate, cost = page.model_of(line).inflation_rate, float(line.printed)
        yield rate, cost, cost * np.expm1(rate * EXAMPLE.horizon), line.exact


def second_derivatives() -> tuple[int, int, int]:
    """(variants tried, unexplained second derivatives, how many of them any variant gives)."""
    paper = _one("trade-credit")
    lines = ledger(paper.key).query("quantity == 'd2PV' and verdict == 'unexplained'")
    variants = list(
        product((1, 2, 3, 4), (False, True), (False, True), (False, True), (-2, -1, 0, 1, 2))
    )
    matched = 0
    for line in rows_of(lines):
        cell = paper.cell(line)
        stated, unit = paper.case(cell).model, paper.numbers[line.table, line.row, "T"].unit
        values = []
        for scenario, series, factor, cheap, shift in variants:
            model = with_one_percent(stated) if cheap else stated
            cycle = cell.other("T") + shift * unit
            cost = partial(
                published.total_cost, model, scenario=scenario, series=series, horizon_factor=factor
            )
            values.append(published.derivative(cost, cycle, 2))
        matched += any(map(paper.numbers[line.table, line.row, line.quantity].agrees, values))
    return len(variants), len(lines), matched


def explorer() -> HTML:
    def curve(model: Any, best: tuple[float, float]) -> tuple[Array, Array]:
        edge = model.evaluate(order_quantity=model.credit_threshold).cycle_time
        cycles = np.sort(np.r_[np.linspace(0.06, 0.8, 50), edge * (1 - 1e-6), edge])
        return cycles, model._sweep(False, cycle_time=cycles)["total_cost"]

    def answer(model: Any) -> tuple[float, float]:
        cycle = published.cycle_time(model)
        return cycle, published.total_cost(model, cycle, 3)

    sliders: dict[str, list[float]] = {
        "credit_threshold": [70, 200, 300, 400, 500, 600],
        "credit_period": [days / 365 for days in (15, 30, 45, 90, 150)],
        "ordering_cost": [100, 200, 300],
        "inflation_rate": [0.03, 0.05, 0.1],
    }
    return _explorer.explorer(
        EXAMPLE,
        sliders,
        "cycle_time",
        "total_cost",
        curve,
        answer,
        "The paper's (22) and (15), which assume scenario 3 or 4",
    )
