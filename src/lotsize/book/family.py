"""The classical ancestors of the five models, and each reduction computed both ways."""

import textwrap
from collections.abc import Iterator
from itertools import count
from math import exp, expm1, sqrt
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from scipy.integrate import dblquad, quad
from scipy.optimize import brentq, minimize_scalar

from .. import papers
from ..models import DiscountedDecay, FallingPrice, Markdown, PartialBacklog, TradeCredit
from . import _style

ITEM = {"demand_rate": 1000, "ordering_cost": 125, "unit_cost": 20, "holding_cost": 2}


def _diagram(boxes: dict[str, tuple[float, float, str]], arrows: list[tuple[str, str]]) -> Figure:
    """Boxes at (x, y) in the unit square, joined by arrows."""
    canvas = Figure(figsize=(_style.WIDTH, 4.9))
    ax = canvas.add_subplot(xlim=(0, 1), ylim=(0, 1))
    ax.set_axis_off()
    frame = {"boxstyle": "round,pad=0.35", "facecolor": "white", "edgecolor": _style.GREY}
    drawn = {
        name: ax.text(x, y, text, ha="center", va="center", bbox=frame)
        for name, (x, y, text) in boxes.items()
    }
    for start, end in arrows:
        tail, head = boxes[start][:2], boxes[end][:2]
        patches = {"patchA": drawn[start].get_bbox_patch(), "patchB": drawn[end].get_bbox_patch()}
        arrow = {"arrowstyle": "-|>", "color": _style.GREY, **patches}
        ax.annotate("", head, tail, arrowprops=arrow)
    return canvas


@_style.figure
def tree() -> Figure:
    """A tree from Harris's order quantity. Branches add discounting, decay, credit, backorders,
    finite production and whole units, and end in this book's five models."""
    ancestors = {
        "Trippi-Lewin": "discounting\n(Trippi-Lewin)",
        "decay": "decay (Ghare-Schrader,\nthen Covert-Philip)",
        "Goyal": "credit\n(Goyal)",
        "backorders": "planned\nbackorders",
        "production": "finite\nproduction",
        "discrete": "whole\nunits",
    }
    parents = {
        "discounted-decay": ("Trippi-Lewin", "decay"),
        "trade-credit": ("decay", "Goyal"),
        "partial-backlog": ("backorders",),
        "falling-price": ("production",),
        "markdown": ("discrete",),
    }
    height = dict(zip(ancestors, np.linspace(0.8, 0.06, len(ancestors)), strict=True))
    boxes = {"Harris": (0.39, 0.95, "the economic order quantity (Harris)")}
    boxes |= {name: (0.31, height[name], text) for name, text in ancestors.items()}
    arrows: list[tuple[str, str]] = []
    for key, names in parents.items():
        paper = papers.paper_named(key)
        title = textwrap.fill(f"{paper.number}. {paper.title}", 17)
        boxes[key] = (0.8, np.mean([height[name] for name in names]), title)
        arrows += [(name, key) for name in names]
    canvas = _diagram(boxes, arrows)
    for level in height.values():  # the trunk and its branches
        canvas.axes[0].plot(
            [0.39, 0.04, 0.04, 0.31], [0.95, 0.95, level, level], "-", c=_style.GREY, lw=1
        )
    return canvas


def _ancestors() -> Iterator[tuple[Any, dict[str, Any], str, float]]:
    """(our model, its further arguments, the ancestor, the ancestor's own cycle)."""
    R, A, C, h = ITEM.values()
    classical, rate = sqrt(2 * A / (h * R)), 0.3
    yield DiscountedDecay, {}, "Harris", classical

    level = A * rate**2 / (R * (h + rate * C))
    x = brentq(lambda x: (x - 1) * exp(x) + 1 - level, 0, 5)
    yield DiscountedDecay, {"decay_rate": rate}, "Ghare-Schrader", x / rate
    x = brentq(lambda x: expm1(x) - x - level, 0, 5)
    yield DiscountedDecay, {"discount_rate": rate}, "Trippi-Lewin", x / rate

    def average_cost(T: float) -> float:
        lost = quad(lambda u: expm1(rate * u**2), 0, T)[0]
        held = dblquad(lambda t, u: exp(rate * (u**2 - t**2)), 0, T, 0, lambda u: u)[0]
        return float(A + R * (C * lost + h * held)) / T

    cycle: float = minimize_scalar(average_cost, bounds=(0.01, 1), options={"xatol": 1e-9}).x
    yield DiscountedDecay, {"decay_rate": rate, "decay_shape": 2}, "Covert-Philip", cycle

    M, charged, earned = 0.1, 0.09, 0.06
    terms = {"credit_period": M, "interest_charged": charged, "interest_earned": earned}
    cycle = sqrt((2 * A + R * C * M**2 * (charged - earned)) / (R * (h + C * charged)))
    yield TradeCredit, {**terms, "selling_price": C, "horizon": 1}, "Goyal", cycle

    s = 5
    backorders = {"shortage_cost": s, "selling_price": 30}
    yield PartialBacklog, backorders, "planned backorders", classical * sqrt((h + s) / s)
    P = 2000
    plant = {"production_rate": P, "horizon": 4}
    yield FallingPrice, plant, "production quantity", classical / sqrt(1 - R / P)
    lot = next(n for n in count(1) if n * (n + 1) >= 2 * A * R / h)
    shop = {"markdown_level": 0, "markdown_holding_cost": h, "criterion": "long_run"}
    yield Markdown, shop, "discrete quantity", lot / R


def reductions() -> Iterator[tuple[str, str, str, float, float]]:
    """(our model, its settings, the ancestor, our cycle, the ancestor's cycle)."""
    for model, settings, ancestor, cycle in _ancestors():
        best = model(**ITEM, **settings).solve()
        ours = settings["horizon"] / best.cycles if model is FallingPrice else best.cycle_time
        shown = ", ".join(f"`{name}` = {value}" for name, value in settings.items())
        paper = next(one for one in papers.all_papers().values() if type(one.examples[0]) is model)
        yield f"[{paper.title}]({paper.key}.ipynb)", shown or "nothing more", ancestor, ours, cycle
