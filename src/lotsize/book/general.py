"""Figures for the chapters that belong to no one paper."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..models import DiscountedDecay
from . import _style


@_style.figure
def family_tree() -> Figure:
    """A tree from Harris's order quantity. Branches add decay, credit, backorders, finite
    production and whole units, and end in this book's five models."""
    boxes = {
        "eoq": (0.5, 0.94, "Harris: the economic order quantity"),
        "decay": (0.1, 0.66, "Ghare-\nSchrader"),
        "weibull": (0.1, 0.4, "Covert-\nPhilip"),
        "goyal": (0.3, 0.53, "Goyal"),
        "backorders": (0.5, 0.53, "planned\nbackorders"),
        "production": (0.71, 0.53, "production\nquantity"),
        "discrete": (0.91, 0.53, "discrete\nquantity"),
        "Discounted Decay": (0.1, 0.08, "Discounted\nDecay"),
        "Trade Credit": (0.3, 0.08, "Trade\nCredit"),
        "Partial Backlog": (0.5, 0.08, "Partial\nBacklog"),
        "Falling Price": (0.71, 0.08, "Falling\nPrice"),
        "Markdown": (0.91, 0.08, "Markdown"),
    }
    arrows = [
        ("eoq", name, "") for name in ("decay", "goyal", "backorders", "production", "discrete")
    ]
    arrows += [
        ("decay", "weibull", ""),
        ("weibull", "Discounted Decay", ""),
        ("weibull", "Trade Credit", ""),
    ]
    arrows += [("goyal", "Trade Credit", ""), ("backorders", "Partial Backlog", "")]
    arrows += [("production", "Falling Price", ""), ("discrete", "Markdown", "")]
    return _style.diagram(boxes, arrows, 3.8)


def shortcut_loss(spoilage: Any) -> Any:
    """What the classical order, with holding h + C decay, adds to the changeable cost.

    With constant decay it depends only on `spoilage`, the decay rate times the classical cycle.
    """
    model = DiscountedDecay(demand_rate=1, ordering_cost=0.5, unit_cost=0, holding_cost=1)
    best = model._sweep(True, decay_rate=spoilage)["cost_rate"]
    return model._sweep(False, decay_rate=spoilage, order_quantity=1)["cost_rate"] / best - 1


@_style.figure
def shortcut() -> Figure:
    """The loss from the classical order quantity against decay rate times cycle, on logarithmic
    axes. It grows with the square, and reaches one percent near a product of one."""
    canvas, ax = _style.axes(
        "decay rate × classical cycle", "extra changeable cost, %", 3.3, xscale="log", yscale="log"
    )
    spoilage = np.geomspace(0.02, 10, 80)
    ax.plot(spoilage, 100 * shortcut_loss(spoilage), **_style.EXACT)
    ax.yaxis.set_major_formatter("{x:g}")
    ax.xaxis.set_major_formatter("{x:g}")
    ax.grid(color="#dddddd")
    return canvas


@_style.figure
def cycle_profile(model: Any, demand: Callable[[float], float]) -> Figure:
    """Two panels over time in the cycle: a demand curve with waves, and the best profit for each
    cycle length, which has several peaks. The highest is marked."""
    canvas, best = Figure(figsize=(6.2, 4.8)), model.solve()
    upper, lower = canvas.subplots(2, sharex=True, height_ratios=[1, 2])
    cycles = np.linspace(0.15, 1.8, 100)
    upper.plot(cycles, list(map(demand, cycles)), **_style.FOURTH)
    upper.set(ylabel="demand f(t)")
    lower.plot(
        cycles, [model.solve(cycle_time=cycle).profit_rate for cycle in cycles], **_style.EXACT
    )
    lower.plot(best.cycle_time, best.profit_rate, label="optimum", **_style.BEST)
    shown = [
        (rival.cycle_time, rival.profit_rate)
        for rival in best.rivals
        if rival.cycle_time < cycles[-1]
    ]
    lower.plot(
        *zip(*shown, strict=True),
        label="rival peaks",
        **_style.BEST | {"marker": "^", "color": _style.GREY},
    )
    lower.set(xlabel="time t (above) and cycle T (below)", ylabel="best profit per unit time")
    return _style.legend(canvas)
