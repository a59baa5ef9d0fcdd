"""Drawings and evidence for the chapter on a markdown on the last units."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from .. import Markdown
from ..models import Array
from ..papers.markdown import published
from ..papers.markdown.published import EXAMPLE
from . import _style
from ._explorer import Explorer, Point, Quantity, Slider

LONG_RUN = replace(EXAMPLE, criterion="long_run")


def simulate(model: Markdown, lot: int, cycles: int, seed: int) -> tuple[Array, Array]:
    """The cost and the length of each of many cycles, from random gaps between customers."""
    gaps = np.random.default_rng(seed).exponential(1 / model.demand_rate, (cycles, lot))
    levels = np.arange(lot, 0, -1)
    at_full_price = levels > model.markdown_level
    rates = levels * np.where(at_full_price, model.holding_cost, model.markdown_holding_cost)
    costs = model.ordering_cost + lot * model.unit_cost + gaps @ rates
    return costs, gaps.sum(axis=1)


def _costs(model: Markdown, lots: Iterable[int]) -> list[float]:
    return [model.evaluate(order_quantity=lot).cost_rate for lot in lots]


def _lots_between(smallest: float, largest: float, count: int) -> list[int]:
    """Up to `count` whole lots, from 2 up. They lie closer together where the cost bends most."""
    spread = np.geomspace(max(smallest, 2), largest, count)
    return sorted({round(float(lot)) for lot in spread})


@_style.figure
def stock(model: Markdown) -> Figure:
    """Stock over three random cycles, falling a unit at each customer. The cycles differ in length,
    and the last few units of each are sold at the lower price."""
    best = _style.optimal(model.solve())
    canvas, ax = _style.axes("time", "units in stock", 3.3)
    one_cycle = np.arange(best.order_quantity, 0, -1)
    levels = np.tile(one_cycle, 3)
    gaps = np.random.default_rng(3).exponential(1 / model.demand_rate, len(levels))
    times = np.concatenate([[0], np.cumsum(gaps)])
    marked_down = np.where(levels <= model.markdown_level, levels, 0)
    ax.stairs(levels, times, linewidth=1.5, label="stock", **_style.EXACT)
    ax.stairs(marked_down, times, fill=True, color=_style.ORANGE, label="marked down")
    return _style.legend(canvas)


@_style.figure
def cost_curve(model: Markdown) -> Figure:
    """Cost against the lot size by both criteria. The per-cycle curve lies above the long-run one
    and, with the paper's inputs, has its minimum at a larger lot."""
    per_cycle = replace(model, criterion="per_cycle")
    long_run = replace(model, criterion="long_run")
    canvas, ax = _style.axes("lot size n", "cost per unit of time")
    smallest = 0.4 * _style.optimal(long_run.solve()).order_quantity
    largest = 2 * per_cycle.solve().order_quantity
    lots = _lots_between(smallest, largest, count=70)
    for shop, name, line, point in (
        (per_cycle, "per cycle", _style.PAPER, _style.PRINTED),
        (long_run, "long run", _style.EXACT, _style.BEST),
    ):
        best = shop.solve()
        ax.plot(lots, _costs(shop, lots), label=name, **line)
        label = f"its minimum, n = {best.order_quantity}"
        ax.plot(best.order_quantity, best.cost_rate, label=label, **point)
    return _style.legend(canvas)


@_style.figure
def simulation(costs: Array, lengths: Array, model: Markdown, lot: int) -> Figure:
    """Two running averages of the same simulated cycles. The mean of cost over length settles on
    the per-cycle criterion, and total cost over total time on the lower long-run one."""
    canvas, ax = _style.axes("cycles simulated", "cost per unit of time", 4, xscale="log")
    counts = np.arange(1, len(costs) + 1)
    mean_of_ratios = np.cumsum(costs / lengths) / counts
    ratio_of_totals = np.cumsum(costs) / np.cumsum(lengths)
    shown = counts >= 30  # earlier averages swing so widely that they would flatten the rest
    ax.plot(counts[shown], mean_of_ratios[shown], label="mean of cost/length", **_style.PAPER)
    ax.plot(counts[shown], ratio_of_totals[shown], label="total cost/total time", **_style.EXACT)
    formulas = [
        replace(model, criterion=criterion).evaluate(order_quantity=lot).cost_rate
        for criterion in ("per_cycle", "long_run")
    ]
    ax.hlines(formulas, 30, len(costs), label="the two formulas", **_style.THIRD)
    ax.xaxis.set_major_formatter("{x:.0f}")
    return _style.legend(canvas, columns=1)


@_style.figure
def small_lots(model: Markdown) -> Figure:
    """Cost against lot size for a high markdown level. Our extension can have a minimum on each
    side of that level, and the published formula agrees with it from that level on."""
    best = _style.optimal(model.solve())
    canvas, ax = _style.axes("lot size n", "cost per unit of time", 4.2)
    level = model.markdown_level
    answer = published.algorithm(model)
    lots = sorted({*_lots_between(2, 1.6 * max(answer["n"], level), count=120), max(level, 2)})
    formula = published.cost(model, np.array(lots))
    ax.plot(lots, _costs(model, lots), label="our extension", **_style.EXACT)
    ax.plot(lots, formula, label="equation (4.3.6)", **_style.PAPER)
    ax.axvline(level, linewidth=1, label="n = k", **_style.THIRD)
    best_label = f"best lot, n = {best.order_quantity}"
    answer_label = f"algorithm, n = {answer['n']}"
    ax.plot(best.order_quantity, best.cost_rate, label=best_label, **_style.BEST)
    ax.plot(answer["n"], answer["cost"], label=answer_label, **_style.PRINTED)
    purchases = model.unit_cost * model.demand_rate
    highest_mark = max(best.cost_rate, answer["cost"])
    ax.set_ylim(purchases, purchases + 2.2 * (highest_mark - purchases))
    return _style.legend(canvas)


def _curve(model: Markdown, best: Point, paper: Point) -> tuple[list[int], list[float]]:
    marked = {round(best.x), round(paper.x)}
    lots = {*marked, *_lots_between(min(marked) / 3, 1.6 * max(marked), count=28)}
    if min(lots) < model.markdown_level < max(lots):
        lots.add(model.markdown_level)  # the curve has a corner there
    return sorted(lots), _costs(model, sorted(lots))


def _answer(model: Markdown) -> Point:
    steps = published.algorithm(model)
    return Point(steps["n"], steps["cost"])


# The cost against the lot size, with the algorithm's answer beside the optimum.
_EXPLORER = Explorer(
    sliders=[
        Slider("markdown_level", "markdown level k", [0, 5, 15, 30, 60]),
        Slider("markdown_holding_cost", "marked-down holding cost C₂", [500, 750, 1500, 3000]),
        Slider("ordering_cost", "ordering cost C₀", [1000, 7500, 30000]),
        Slider("unit_cost", "unit cost C", [0, 1000, 10000]),
    ],
    x=Quantity("order_quantity", "lot size n", ".0f"),
    y=Quantity("cost_rate", "cost per unit of time", ".2f"),
    curve=_curve,
    answer=_answer,
    answer_label="The paper's algorithm",
)
explorer = _EXPLORER.for_site
sliders = _EXPLORER.live
