"""Figures and evidence for the chapter on a markdown on the last units."""

from dataclasses import replace
from typing import Any

import numpy as np
from IPython.display import HTML
from matplotlib.figure import Figure

from ..models._numerics import Array
from ..papers.markdown import published
from ..papers.markdown.claims import DEEP
from ..papers.markdown.published import EXAMPLE
from . import _explorer, _style

LONG_RUN = replace(EXAMPLE, criterion="long_run")


def simulate(model: Any, lot: int, cycles: int, seed: int) -> tuple[Array, Array]:
    """The cost and the length of each of many cycles, from random gaps between customers."""
    gaps = np.random.default_rng(seed).exponential(1 / model.demand_rate, (cycles, lot))
    levels = np.arange(lot, 0, -1)
    rates = levels * np.where(
        levels > model.markdown_level, model.holding_cost, model.markdown_holding_cost
    )
    return model.ordering_cost + lot * model.unit_cost + gaps @ rates, gaps.sum(axis=1)


@_style.figure
def stock() -> Figure:
    """Stock over two random cycles, falling a unit at each customer. The last few units of each
    cycle are sold at the lower price."""
    canvas, ax = _style.axes("time", "units in stock", 3.2, yticks=range(0, 15, 2))
    levels = np.tile(np.arange(14, 0, -1), 2)
    times = np.r_[
        0, np.cumsum(np.random.default_rng(3).exponential(1 / EXAMPLE.demand_rate, len(levels)))
    ]
    ax.stairs(levels, times, linewidth=2, label="stock", **_style.EXACT)
    marked = levels * (levels <= EXAMPLE.markdown_level)
    ax.stairs(marked, times, hatch="///", edgecolor=_style.ORANGE, label="marked down")
    return _style.legend(canvas)


@_style.figure
def cost_curve() -> Figure:
    """Expected cost against the lot size by both criteria. The per-cycle curve lies above the
    long-run one and has its minimum at a larger lot."""
    canvas, ax = _style.axes("lot size n", "expected cost per unit time")
    lots = np.arange(10, 81)
    for model, name, line, point in (
        (EXAMPLE, "per cycle", _style.PAPER, _style.PRINTED),
        (LONG_RUN, "long run", _style.EXACT, _style.BEST),
    ):
        best = model.solve()
        ax.plot(lots, model._sweep(False, order_quantity=lots)["cost_rate"], label=name, **line)
        ax.plot(
            best.order_quantity,
            best.cost_rate,
            label=f"its minimum, n = {best.order_quantity}",
            **point,
        )
    return _style.legend(canvas)


@_style.figure
def simulation(costs: Array, lengths: Array) -> Figure:
    """Two running averages of the same simulated cycles. The mean of cost over length settles on
    the per-cycle criterion, and total cost over total time on the lower long-run one."""
    canvas, ax = _style.axes("cycles simulated", "cost per unit time", xscale="log")
    counts, lot = np.arange(1, len(costs) + 1), EXAMPLE.solve().order_quantity
    ax.plot(
        counts[29:],
        (np.cumsum(costs / lengths) / counts)[29:],
        label="mean of cost/length",
        **_style.PAPER,
    )
    ax.plot(
        counts[29:],
        (np.cumsum(costs) / np.cumsum(lengths))[29:],
        label="total cost/total time",
        **_style.EXACT,
    )
    exact = [model.evaluate(order_quantity=lot).cost_rate for model in (EXAMPLE, LONG_RUN)]
    ax.hlines(exact, counts[29], counts[-1], label="the two formulas", **_style.THIRD)
    return _style.legend(canvas)


@_style.figure
def small_lots() -> Figure:
    """Cost against lot size for a high markdown level. Our extension has one minimum below that
    level and one above; the published formula agrees with it from that level on."""
    canvas, ax = _style.axes("lot size n", "expected cost per unit time", ylim=(0, 4000))
    lots, best, answer = np.arange(2, 61), DEEP.solve(), published.algorithm(DEEP)
    ax.plot(
        lots,
        DEEP._sweep(False, order_quantity=lots)["cost_rate"],
        label="extended to n < k",
        **_style.EXACT,
    )
    ax.plot(lots, published.cost(DEEP, lots), label="equation (4.3.6)", **_style.PAPER)
    ax.plot(best.order_quantity, best.cost_rate, label="best of all lots", **_style.BEST)
    ax.plot(answer["n"], answer["cost"], label="the algorithm: best n ≥ k", **_style.PRINTED)
    ax.axvline(DEEP.markdown_level, linewidth=1, **_style.THIRD)
    ax.text(DEEP.markdown_level + 0.6, 200, "n = k")
    return _style.legend(canvas)


def explorer() -> HTML:
    def curve(model: Any, best: tuple[float, float]) -> tuple[Array, Array]:
        lots = np.unique(np.geomspace(max(best[0] / 3, 2), 1.6 * answer(model)[0], 45).round())
        return lots, model._sweep(False, order_quantity=lots)["cost_rate"]

    def answer(model: Any) -> tuple[float, float]:
        steps = published.algorithm(model)
        return steps["n"], steps["cost"]

    sliders: dict[str, list[float]] = {
        "markdown_level": [0, 5, 15, 30, 60],
        "markdown_holding_cost": [500, 750, 1500, 3000],
        "ordering_cost": [1000, 7500, 30000],
        "unit_cost": [0, 1000, 10000],
    }
    return _explorer.explorer(
        EXAMPLE, sliders, "order_quantity", "cost_rate", curve, answer, "The paper's algorithm"
    )
