"""Drawings and evidence for the chapter on customers who may not wait."""

import math
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from scipy.integrate import newton_cotes, quad
from scipy.optimize import brentq
from scipy.special import exprel

from .. import PartialBacklog, ledger, plots, sensitivity
from ..models import Array, Phase, gauss_nodes
from ..papers import paper_named
from ..papers.partial_backlog import published, routes
from ..papers.partial_backlog.published import CONSTANT, GROWING
from . import _style, page
from ._explorer import Explorer, Point, Quantity, Slider

Rule = tuple[Array, Array]  # the nodes and weights of a quadrature rule on [0, 1]


def printed_policy() -> dict[str, float]:
    """Example 2's answer."""
    table = "partial-backlog/table-2"
    return {
        "stock_time": page.printed_value(table, "eta=0.14", "t1"),
        "cycle_time": page.printed_value(table, "eta=0.14", "T"),
    }


@_style.figure
def stock(model: PartialBacklog) -> Figure:
    """Stock over one cycle. It falls to zero, and a backlog then builds until the next delivery,
    more slowly than demand because some customers leave."""
    sold_out, end = 0.4, 0.7  # chosen for the drawing; they are not the optimum

    def demand(t: float) -> float:
        return model.demand_rate * math.exp(model.demand_growth * t)

    def on_shelf(t: float, level: float) -> float:
        return -demand(t) - (model.decay_rate + model.stock_sensitivity) * level

    def waiting(t: float, level: float) -> float:
        return -demand(t) / (1 + model.impatience * (end - t))

    held = Phase(slope=on_shelf, start=0, end=sold_out, last=0)
    short = Phase(slope=waiting, start=sold_out, end=end, first=0)
    everyone = Phase(slope=lambda t, level: -demand(t), start=sold_out, end=end, first=0)
    canvas, ax = _style.axes("", "", 3.5)
    plots.stock(held, short, everyone, ax=ax)
    for line, label in zip(ax.lines[-3:], ("stock", "backlog", "if everyone waited"), strict=True):
        line.set_label(label)
    ax.set_xticks([0, sold_out, end], ["0\ndelivery", "t₁\nsold out", "T\ndelivery"])
    return _style.legend(canvas)


@_style.figure
def surface(model: PartialBacklog) -> Figure:
    """Contours of profit over stock time and length of shortage. In Example 2 the peak has a very
    short shortage, and the printed policy lies well down the slope."""
    canvas, ax = _style.axes("stock time t₁", "length of the shortage T − t₁", 4.2)
    best = _style.optimal(model.solve())
    shortage = best.cycle_time - best.stock_time
    stock_times, shortages = np.meshgrid(
        np.linspace(min(0.25 * best.cycle_time, best.stock_time), 2 * best.cycle_time, 50),
        np.linspace(1e-9, max(0.25 * best.cycle_time, 2 * shortage), 40),
    )
    profits = published.profit(model, stock_times, stock_times + shortages)
    levels = np.unique(np.quantile(profits, [0.25, 0.4, 0.6, 0.8, 0.94]).round(-1))
    lines = ax.contour(stock_times, shortages, profits, levels, colors=_style.GREY, linewidths=1)
    column = 23  # the labels stand above each other here, clear of both marks
    rows = [abs(profits[:, column] - level).argmin() for level in levels]
    places = [(stock_times[row, column], shortages[row, column]) for row in rows if 0 < row < 39]
    if places:
        ax.clabel(lines, fmt="%g", manual=places)
    ax.plot(best.stock_time, shortage, label="optimum", clip_on=False, **_style.BEST)
    if model == CONSTANT:
        printed = printed_policy()
        printed_shortage = printed["cycle_time"] - printed["stock_time"]
        ax.plot(printed["stock_time"], printed_shortage, label="printed policy", **_style.PRINTED)
    return _style.legend(canvas)


@_style.figure
def runaway(model: PartialBacklog) -> Figure:
    """The best profit for each cycle length, on a logarithmic axis. In Example 1 it rises without
    end, and the printed profit is near the bottom of the curve."""
    canvas, ax = _style.axes("cycle T", "best profit per unit of time", 3.5)
    cycles = np.linspace(0.1, 4, 40)
    profits = [model.solve(cycle_time=cycle).profit_rate for cycle in cycles]
    ax.plot(cycles, profits, label="the model", **_style.EXACT)
    if min(profits) > 0:
        ax.set_yscale("log")
        ax.yaxis.set_major_formatter("{x:,.0f}")
        ax.minorticks_off()
    if model == GROWING:
        cycle = page.printed_value("partial-backlog/table-1", "eta=0.14", "T")
        profit = page.printed_value("partial-backlog/table-1", "eta=0.14", "TP")
        ax.plot(cycle, profit, label="printed policy", **_style.PRINTED)
    return _style.legend(canvas)


@_style.figure
def existence(model: PartialBacklog) -> Figure:
    """Where profit has no bound, over demand growth and stock sensitivity. With the paper's inputs,
    that is where growth is high, or where sensitivity is high and demand does not fall fast.
    Example 1 then lies inside that region, and Example 2 outside."""
    canvas, ax = _style.axes("demand growth b", "stock sensitivity β", 4.2)
    falling = np.linspace(-0.6, -0.25, 50)  # finer here, where the edge slopes
    growths = np.concatenate([falling, np.linspace(-0.2, 3.3, 90)])
    betas = np.linspace(0.001, 0.45, 70)
    optima = sensitivity(model, stock_sensitivity=betas, demand_growth=growths)
    unbounded = np.where(optima.status == "unbounded", 1.0, 0.0).reshape(len(betas), len(growths))
    shade = "#e9b994"
    ax.contourf(growths, betas, unbounded, [0.5, 2], colors=[shade])
    for growth, name in ((GROWING.demand_growth, "Example 1"), (model.demand_growth, "Example 2")):
        place = (growth, model.stock_sensitivity)
        ax.plot(*place, **_style.PRINTED)
        ax.annotate(name, place, (-10, -22), textcoords="offset points", ha="center")
    ax.set_xlim(-0.6, 3.3)
    key = [Patch(color=shade, label="profit has no bound")]
    canvas.legend(handles=key, loc="outside upper center")
    return canvas


@_style.figure
def cycle_profile(model: Any, best: Any) -> Figure:
    """Two panels over time in the cycle: a demand curve with waves, and the best profit for each
    cycle length, with its peaks marked."""
    _style.optimal(best)
    canvas = Figure(figsize=(_style.WIDTH, 5))
    upper, lower = canvas.subplots(2, sharex=True, height_ratios=[1, 2])
    cycles = np.linspace(0.07, best.searched[1], 80)
    upper.plot(cycles, [model.demand_rate(time) for time in cycles], **_style.FOURTH)
    upper.set(ylabel="demand f(t)")
    profits = [model.solve(cycle_time=cycle).profit_rate for cycle in cycles]
    lower.plot(cycles, profits, **_style.EXACT)
    lower.plot(best.cycle_time, best.profit_rate, label="optimum", **_style.BEST)
    lower.plot(
        [rival.cycle_time for rival in best.rivals],
        [rival.profit_rate for rival in best.rivals],
        label="rival peaks",
        **_style.BEST | {"marker": "^", "color": _style.GREY},
    )
    lower.set(xlabel="time t (above) and cycle T (below)", ylabel="best profit per unit of time")
    return _style.legend(canvas)


def critical_growth() -> float:
    """The demand growth from which an endless shortage pays, with the paper's other inputs."""
    model = CONSTANT
    eta = model.discount_rate

    def wait_value(x: float) -> float:
        """w(x)."""
        kept = model.selling_price - model.unit_cost * math.exp(-eta * x)
        kept -= model.shortage_cost * x * exprel(-eta * x)
        lost = model.lost_sale_cost * model.impatience * x
        return float((kept - lost) / (1 + model.impatience * x))

    def endless_shortage(growth: float) -> float:
        value, _error = quad(lambda x: math.exp((eta - growth) * x) * wait_value(x), 0, math.inf)
        return float(value)

    return float(brentq(endless_shortage, 0.5, GROWING.demand_growth))


def grid_policies() -> list[tuple[str, float, float, float]]:
    """Example 2's printed policy, the best on a grid of tenths with a shortage, and the optimum."""
    stock_times, cycles = np.array(np.triu_indices(31, 1)) / 10  # all pairs with t1 < T <= 3
    best = published.profit(CONSTANT, stock_times, cycles).argmax()
    printed = printed_policy()
    policies = {
        "printed": (printed["stock_time"], printed["cycle_time"]),
        "best in tenths, with a shortage": (stock_times[best], cycles[best]),
        "solution of (14) and (15)": published.policy(CONSTANT),
    }
    return [
        (name, t1, T, CONSTANT.evaluate(stock_time=t1, cycle_time=T).profit_rate)
        for name, (t1, T) in policies.items()
    ]


class _Residual(NamedTuple):
    """A printed profit, against the model's at the reading that comes nearest."""

    model: PartialBacklog
    policy: dict[str, float]
    excess: float  # the printed profit less the model's
    shortage_cost: float  # per unit of time


def residuals() -> list[_Residual]:
    """What is left over in each distinct printed profit."""
    paper = paper_named("partial-backlog")
    profits = ledger(paper.key).query("quantity == 'TP'").drop_duplicates("printed")
    found = []
    for _, line in profits.iterrows():
        model, policy, _how = routes.best_reading(paper.cell(line))
        result = model.evaluate(**policy)
        excess = float(line.printed) - result.profit_rate
        found.append(_Residual(model, policy, excess, -result.breakdown["shortage"]))
    return found


def best_under_its_cycle(case: _Residual) -> bool:
    """Whether no policy in tenths, with a shortage and a cycle no longer, beats a row's policy."""
    tenths = round(10 * case.policy["cycle_time"])
    stock_times, cycles = np.array(np.triu_indices(tenths + 1, 1)) / 10
    best = published.profit(case.model, stock_times, cycles).argmax()
    return np.allclose((stock_times[best], cycles[best]), tuple(case.policy.values()))


def _shortage_cost(case: _Residual, outer: Rule, inner: Rule, *, reach: float) -> float:
    """Equation (8) over T by two quadrature rules, with the inner range cut to a share `reach`."""
    model = case.model
    t1 = case.policy["stock_time"]
    T = case.policy["cycle_time"]
    outer_nodes, outer_weights = outer
    inner_nodes, inner_weights = inner

    times = t1 + outer_nodes * (T - t1)
    spans = reach * (times - t1)
    arrivals = t1 + np.outer(spans, inner_nodes)
    demand = model.demand_rate * np.exp(model.demand_growth * arrivals)
    staying = demand / (1 + model.impatience * (T - arrivals))
    backlog = spans * (staying @ inner_weights)
    waited = (T - t1) * (backlog * np.exp(-model.discount_rate * times)) @ outer_weights
    return float(model.shortage_cost * waited / T)


def _with_other_rules(cases: list[_Residual], *, reach: float) -> list[float]:
    """The worst miss of each pair of quadrature rules for (8)."""
    rules: list[Rule] = [gauss_nodes(12)]  # as good as exact
    rules += [(np.linspace(0, 1, n + 1), newton_cotes(n)[0] / n) for n in (1, 2, 3, 4, 6)]
    return [
        max(
            abs(case.shortage_cost - _shortage_cost(case, outer, inner, reach=reach) - case.excess)
            for case in cases
        )
        for outer, inner in product(rules, rules)
    ]


def _with_a_part_rescaled(cases: list[_Residual]) -> list[float]:
    """The worst miss when one part of the profit is multiplied by the factor that suits best."""
    excesses = np.array([case.excess for case in cases])
    breakdowns = [case.model.evaluate(**case.policy).breakdown for case in cases]
    misses = []
    for part in breakdowns[0]:
        values = np.array([breakdown[part] for breakdown in breakdowns])
        ratios = excesses / values
        factors = np.linspace(ratios.min(), ratios.max(), 2001)
        worst = abs(np.outer(factors, values) - excesses).max(axis=1)
        misses.append(float(worst.min()))
    return misses


def _with_an_input_left_out(cases: list[_Residual]) -> list[float]:
    """The worst miss when one rate or cost is set to zero."""

    def miss(case: _Residual, name: str) -> float:
        zero: dict[str, Any] = {name: 0}
        without = replace(case.model, **zero).evaluate(**case.policy).profit_rate
        printed = case.model.evaluate(**case.policy).profit_rate + case.excess
        return float(abs(without - printed))

    rates = ("decay_rate", "discount_rate", "impatience", "stock_sensitivity")
    costs = ("shortage_cost", "lost_sale_cost")
    return [max(miss(case, name) for case in cases) for name in (*rates, *costs)]


def ruled_out() -> list[tuple[str, int, float]]:
    """(kind of change, variants tried, the best variant's worst miss over the distinct cases)."""
    cases = residuals()
    whole = _with_other_rules(cases, reach=1)
    halved = _with_other_rules(cases, reach=0.5)
    tried = {
        "one part of the profit rescaled, by its best factor": _with_a_part_rescaled(cases),
        "one rate or cost left out": _with_an_input_left_out(cases),
        "the two integrals of (8) by exact, trapezoid, Simpson or higher rules": whole,
        "the same, with the inner integral of (8) ended halfway": halved,
    }
    return [(label, len(misses), min(misses)) for label, misses in tried.items()]


def _best_profits(model: PartialBacklog, cycles: Array) -> Array:
    """The best profit for each cycle, all at once: at an end, or at the root of (15) between."""
    low = np.zeros_like(cycles)
    high = cycles
    for _ in range(30):
        middle = (low + high) / 2
        more_stock_pays = published.equation_15(model, middle, cycles) > 0
        low = np.where(more_stock_pays, middle, low)
        high = np.where(more_stock_pays, high, middle)
    candidates = np.array([np.zeros_like(cycles), low, cycles])
    profits: Array = published.profit(model, candidates, cycles).max(axis=0)
    return profits


def _curve(model: PartialBacklog, best: Point, paper: Point) -> tuple[Array, Array]:
    """The curve through the marks. With no optimum it goes on until it clearly takes off."""
    end = np.nanmax([2, 1.3 * best.x, 1.3 * paper.x])
    for _ in range(12):
        cycles = 0.2 + (end - 0.2) * np.linspace(0, 1, 30) ** 1.5
        if math.isfinite(best.x):
            cycles = np.sort(np.append(cycles, best.x))
            return cycles, _best_profits(model, cycles)
        profits = _best_profits(model, cycles)
        early_peak = profits[cycles < end / 2].max()
        if profits[-1] == profits.max() and profits[-1] > 1.5 * early_peak:
            break
        end *= 1.3
    return cycles, profits


def _answer(model: PartialBacklog) -> Point:
    t1, T = published.policy(model)
    return Point(T, float(published.profit(model, t1, T)))


# The best profit against the cycle, with the solution of (14) and (15) beside the optimum.
_EXPLORER = Explorer(
    sliders=[
        Slider("demand_growth", "demand growth b", [-0.5, 0, 0.3, 1, 3]),
        Slider("stock_sensitivity", "stock sensitivity β", [0.001, 0.1, 0.2, 0.3]),
        Slider("impatience", "impatience δ", [0, 1, 5]),
        Slider("discount_rate", "discount rate η", [0.01, 0.14, 0.2]),
    ],
    x=Quantity("cycle_time", "cycle T"),
    y=Quantity("profit_rate", "profit per unit of time TP", ".2f"),
    curve=_curve,
    answer=_answer,
    answer_label="The paper's (14) and (15)",
    maximise=True,
)
explorer = _EXPLORER.for_site
sliders = _EXPLORER.live
