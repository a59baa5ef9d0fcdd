"""Figures and evidence for the chapter on customers who may not wait."""

from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
from IPython.display import HTML
from matplotlib.figure import Figure
from scipy.integrate import newton_cotes
from scipy.optimize import brentq

from .._ledger.tables import ledger
from .._tools.writing import rows_of
from ..models._backlog_profit import shortage_value, with_rates
from ..models._numerics import Array
from ..papers import _one
from ..papers.partial_backlog import published, routes
from ..papers.partial_backlog.published import CONSTANT, GROWING
from . import _explorer, _style, page


def printed_policy() -> dict[str, float]:
    """Example 2's answer."""
    row = "partial-backlog/table-2/eta=0.14"
    return {
        "stock_time": float(page.cell(f"{row}/t1").printed),
        "cycle_time": float(page.cell(f"{row}/T").printed),
    }


@_style.figure
def stock() -> Figure:
    """Stock over one cycle. It falls to zero, and a backlog then builds until the next delivery,
    more slowly than demand because some customers leave."""
    canvas, ax = _style.axes("time in the cycle", "stock (below zero: backlog)", 3.3)
    model, empty, end = CONSTANT, 0.4, 0.7
    before, after = np.linspace(0, empty, 50), np.linspace(empty, end, 50)
    drain, patience = model.decay_rate + model.stock_sensitivity, model.impatience
    queue = np.log((1 + patience * (end - empty)) / (1 + patience * (end - after))) / patience
    ax.plot(
        np.r_[before, after],
        model.demand_rate * np.r_[np.expm1(drain * (empty - before)) / drain, -queue],
        label="stock, then backlog",
        **_style.EXACT,
    )
    ax.plot(after, -model.demand_rate * (after - empty), label="if everyone waited", **_style.THIRD)
    ax.axhline(0, color="black", linewidth=0.8)
    ax.set_xticks([0, empty, end], ["delivery", "sold out", "next delivery"])
    return _style.legend(canvas)


@_style.figure
def surface() -> Figure:
    """Contours of Example 2's profit over stock time and length of shortage. The peak has a very
    short shortage; the printed policy lies well down the slope."""
    canvas, ax = _style.axes("stock time $t_1$", "length of the shortage $T-t_1$", 4.2)
    age, wait = np.meshgrid(np.linspace(0.15, 1.3, 80), np.linspace(0, 0.16, 60))
    profit = CONSTANT._sweep(False, stock_time=age, cycle_time=age + wait)["profit_rate"]
    lines = ax.contour(
        age,
        wait,
        profit,
        [4200, 4500, 4700, 4900, 5000, 5100, 5150, 5200],
        colors=_style.GREY,
        linewidths=1,
    )
    ax.clabel(lines, fontsize=9.5)
    for result, label, look in (
        (CONSTANT.solve(), "optimum", _style.BEST),
        (CONSTANT.evaluate(**printed_policy()), "printed policy", _style.PRINTED),
    ):
        ax.plot(
            result.stock_time,
            result.cycle_time - result.stock_time,
            label=label,
            clip_on=False,
            **look,
        )
    return _style.legend(canvas)


@_style.figure
def runaway() -> Figure:
    """Example 1's best profit for each cycle length, on a logarithmic axis. It rises without end,
    and the printed profit is near the bottom of the curve."""
    canvas, ax = _style.axes("cycle T", "best profit per unit time", 3.3, yscale="log")
    cycles = np.linspace(0.1, 4, 60)
    ax.plot(
        cycles,
        GROWING._sweep(True, cycle_time=cycles)["profit_rate"],
        label="stated model",
        **_style.EXACT,
    )
    row = "partial-backlog/table-1/eta=0.14"
    ax.plot(
        *(float(page.cell(f"{row}/{name}").printed) for name in ("T", "TP")),
        label="printed optimum",
        **_style.PRINTED,
    )
    return _style.legend(canvas)


@_style.figure
def existence() -> Figure:
    """Where an optimum exists, over demand growth and stock sensitivity. Profit is unbounded if
    growth is high, or if sensitivity is high and demand does not fall fast.
    Example 2 lies inside the bounded region, and Example 1 outside."""
    canvas, ax = _style.axes("demand growth b", "stock sensitivity β", 4)
    growth, sensitivity = np.meshgrid(np.linspace(-0.6, 3.3, 118), np.linspace(0.001, 0.45, 70))
    endless = np.isinf(
        CONSTANT._sweep(True, demand_growth=growth, stock_sensitivity=sensitivity)["profit_rate"]
    )
    ax.contourf(growth, sensitivity, endless, [0.5, 2], colors=["#f6e3d5"], hatches=["/"])
    ax.contour(growth, sensitivity, endless, [0.5], colors="black", linewidths=1)
    for x, y, text in (
        (0.5, 0.08, "an optimum exists"),
        (2.35, 0.08, "unbounded:\ngrowing demand"),
        (1.5, 0.37, "unbounded: display pays (Proposition 1)"),
    ):
        ax.text(x, y, text, ha="center", va="center", bbox=_style.BOX)
    for model, name in ((GROWING, "Example 1"), (CONSTANT, "Example 2")):
        ax.plot(model.demand_growth, model.stock_sensitivity, **_style.PRINTED)
        ax.text(
            model.demand_growth - 0.1,
            model.stock_sensitivity + 0.025,
            name,
            ha="center",
            backgroundcolor="white",
        )
    return canvas


@_style.figure
def cycle_profile(model: Any, best: Any) -> Figure:
    """Two panels over time in the cycle: a demand curve with waves, and the best profit for each
    cycle length, which has several peaks. The highest is marked."""
    canvas = Figure(figsize=(6.2, 4.8))
    upper, lower = canvas.subplots(2, sharex=True, height_ratios=[1, 2])
    cycles = np.linspace(0.07, best.searched[1], 120)
    upper.plot(cycles, list(map(model.demand_rate, cycles)), **_style.FOURTH)
    upper.set(ylabel="demand f(t)")
    profits = [model.solve(cycle_time=cycle).profit_rate for cycle in cycles]
    lower.plot(cycles, profits, **_style.EXACT)
    lower.plot(best.cycle_time, best.profit_rate, label="optimum", **_style.BEST)
    rivals = np.array([(rival.cycle_time, rival.profit_rate) for rival in best.rivals])
    lower.plot(
        *rivals.T, label="rival peaks", **_style.BEST | {"marker": "^", "color": _style.GREY}
    )
    lower.set(xlabel="time t (above) and cycle T (below)", ylabel="best profit per unit time")
    return _style.legend(canvas)


def critical_growth() -> float:
    """The demand growth from which an endless shortage pays, in the paper's example."""

    def worth(growth: float) -> float:
        """Psi of a very long shortage, which has the sign of the integral of e^(-gx) w(x)."""
        items = with_rates(replace(CONSTANT, demand_growth=growth)._check({}))
        return float(shortage_value(items, 40 / items.growth)[0])

    return float(brentq(worth, CONSTANT.discount_rate + 0.01, GROWING.demand_growth))


def grid_policies() -> list[tuple[str, float, float, float]]:
    """Example 2's printed policy, the best on a grid of tenths with a shortage, and the optimum."""
    age, cycle = np.array(np.triu_indices(31, 1)) / 10
    at = CONSTANT._sweep(False, stock_time=age, cycle_time=cycle)["profit_rate"].argmax()
    policies = {
        "printed": tuple(printed_policy().values()),
        "best in tenths, with a shortage": (age[at], cycle[at]),
        "solution of (14) and (15)": published.stationary_points(CONSTANT)[0],
    }
    return [
        (name, t, T, CONSTANT.evaluate(stock_time=t, cycle_time=T).profit_rate)
        for name, (t, T) in policies.items()
    ]


def residuals() -> list[tuple[Any, dict[str, float], float, float]]:
    """(model, policy, printed less computed profit, shortage cost) of each distinct case."""
    paper, found = _one("partial-backlog"), {}
    for line in rows_of(ledger(paper.key).query("quantity == 'TP'")):
        model, policy, _ = routes.best_reading(paper.cell(line))
        result = model.evaluate(**policy)
        found[line.printed] = (
            model,
            policy,
            float(line.printed) - result.profit_rate,
            -result.breakdown["shortage"],
        )
    return list(found.values())


def gap_ratio() -> tuple[float, float, float]:
    """The ratio of two gaps with the same shortage, what (8) implies, and its rounding."""
    alike = (GROWING.demand_growth, GROWING.impatience, published.RATES[0])
    (first, early), (second, late) = (
        (excess * policy["cycle_time"], policy)
        for model, policy, excess, _ in residuals()
        if (model.demand_growth, model.impatience, model.discount_rate) == alike
    )
    needed = np.exp((alike[0] - alike[2]) * (late["stock_time"] - early["stock_time"]))
    slack = 0.01 * (early["cycle_time"] / first + late["cycle_time"] / second)
    return second / first, needed, slack * second / first


def ruled_out() -> list[tuple[str, int, float]]:
    """(kind of change, variants tried, the best variant's worst miss over the distinct cases)."""
    models, policies, excess, shortage = zip(*residuals(), strict=True)
    results = [model.evaluate(**policy) for model, policy in zip(models, policies, strict=True)]
    exact = np.polynomial.legendre.leggauss(12)
    rules = [((exact[0] + 1) / 2, exact[1] / 2)]
    rules += [(np.linspace(0, 1, n + 1), newton_cotes(n)[0] / n) for n in (1, 2, 3, 4, 6)]

    def waiting_cost(
        model: Any, stock_time: float, cycle_time: float, outer: Any, inner: Any, reach: float
    ) -> float:
        """Equation (8) by two quadrature rules, the inner range cut to a share `reach`."""
        time = stock_time + outer[0] * (cycle_time - stock_time)
        span = reach * (time - stock_time)
        arrival = stock_time + np.outer(span, inner[0])
        queue = (
            np.exp(model.demand_growth * arrival)
            / (1 + model.impatience * (cycle_time - arrival))
            @ inner[1]
            * span
        )
        rate = model.shortage_cost * model.demand_rate * (1 - stock_time / cycle_time)
        return float(rate * (queue * np.exp(-model.discount_rate * time)) @ outer[1])

    def miss(*how: Any) -> float:
        costs = [
            waiting_cost(m, p["stock_time"], p["cycle_time"], *how)
            for m, p in zip(models, policies, strict=True)
        ]
        return float(abs(np.array(shortage) - costs - excess).max())

    def best_multiple(values: Any) -> float:
        ratios = np.divide(excess, values)
        factors = np.linspace(ratios.min(), ratios.max(), 2001)
        return float(abs(np.outer(factors, values) - excess).max(axis=1).min())

    def dropped(name: str) -> float:
        changes = [
            replace(m, **{name: 0}).evaluate(**p).profit_rate - r.profit_rate
            for m, p, r in zip(models, policies, results, strict=True)
        ]
        return float(abs(np.array(changes) - excess).max())

    def pairs(reach: float) -> list[float]:
        return [miss(*pair, reach) for pair in product(rules, rules)]

    tried = {
        "one part of the profit rescaled, by its best factor": [
            best_multiple([r.breakdown[part] for r in results]) for part in results[0].breakdown
        ],
        "one rate or cost left out": [
            dropped(name)
            for name in (
                "decay_rate",
                "discount_rate",
                "impatience",
                "stock_sensitivity",
                "shortage_cost",
                "lost_sale_cost",
            )
        ],
        "(8) by exact, trapezoid, Simpson or higher rules, inside and outside": pairs(1),
        "the same, with the inner integral of (8) ended halfway": pairs(0.5),
    }
    return [(label, len(misses), min(misses)) for label, misses in tried.items()]


def explorer() -> HTML:
    def curve(model: Any, best: tuple[float, float]) -> tuple[Array, Array]:
        cycles = np.linspace(0.2, np.fmax(1.3 * best[0], 2), 30)
        return cycles, model._sweep(True, cycle_time=cycles)["profit_rate"]

    def answer(model: Any) -> tuple[float, float]:
        for age, cycle in published.stationary_points(model)[:1]:
            return cycle, model.evaluate(stock_time=age, cycle_time=cycle).profit_rate
        return np.nan, np.nan

    sliders: dict[str, list[float]] = {
        "demand_growth": [-0.5, 0, 0.3, 1, 3],
        "stock_sensitivity": [0.001, 0.1, 0.2, 0.3],
        "impatience": [0, 1, 5],
        "discount_rate": [0.01, 0.14, 0.2],
    }
    return _explorer.explorer(
        CONSTANT, sliders, "cycle_time", "profit_rate", curve, answer, "The paper's (14) and (15)"
    )
