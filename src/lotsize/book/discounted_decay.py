"""Drawings and evidence for the chapter on decay and discounting."""

from dataclasses import replace
from itertools import combinations, product
from types import SimpleNamespace
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from scipy.optimize import bisect, linprog

from .. import DiscountedDecay, ledger
from ..models import Array, Phase
from ..papers.discounted_decay import published
from ..papers.discounted_decay.published import EXAMPLE
from . import _style, page
from ._explorer import Explorer, Point, Quantity, Slider

TOLERANCE = 0.001  # one unit of a printed cycle's last digit


def stock_curve(model: Any, cycle: float) -> tuple[Array, Array]:
    """Age and stock through one cycle with Weibull decay."""

    def slope(age: float, level: float) -> float:
        decay = model.decay_rate * model.decay_shape * age ** (model.decay_shape - 1)
        return float(-model.demand_rate - decay * level)

    ages = np.linspace(0, cycle, 200)
    return ages, Phase(slope=slope, start=0, end=cycle, last=0)(ages)


@_style.figure
def stock(model: DiscountedDecay) -> Figure:
    """Stock over three cycles. It jumps at each delivery and falls to zero; with decay the order
    must be larger and the stock falls faster."""
    canvas, ax = _style.axes("time", "units in stock", 3.3)
    cycle = _style.optimal(model.solve()).cycle_time
    half_spoils = replace(model, decay_rate=np.log(2) / cycle**model.decay_shape)
    for shown, label in ((model, "the model"), (half_spoils, "with far more decay")):
        age, level = stock_curve(shown, cycle)
        time = np.concatenate([age + number * cycle for number in range(3)])
        ax.plot(time, np.tile(level, 3), label=label)
    return _style.legend(canvas)


def _printed_cycles() -> list[tuple[DiscountedDecay, float]]:
    """The model and the printed T of each of the tables' entries."""
    lines = ledger("discounted-decay").query("quantity == 'T'")
    return [(page.model_of(line), float(line.printed)) for _, line in lines.iterrows()]


def _unexplained_cycles() -> list[tuple[DiscountedDecay, float]]:
    """The same for the two highest discount rates.

    A cycle with a wrong digit is mended first, because the digit may be a fault of our scan.
    """
    entries = []
    for _, line in ledger("discounted-decay").query("quantity == 'T'").iterrows():
        model = page.model_of(line)
        cycle = line.recomputed if line.verdict == "misprint" else line.printed
        if model.discount_rate >= 0.08:
            entries.append((model, float(cycle)))
    return entries


@_style.figure
def cycle_gaps() -> Figure:
    """Printed cycle minus the root of equation 7, against the discount rate. Up to 0.05 every gap
    is within the tolerance; at 0.08 and 0.10 all are positive and scattered."""
    canvas, ax = _style.axes("discount rate r", "printed T − root of (7)", 3.4)
    rates = [model.discount_rate for model, _ in _printed_cycles()]
    gaps = [cycle - published.cycle_time(model) for model, cycle in _printed_cycles()]
    ax.axhspan(-TOLERANCE, TOLERANCE, color="#dddddd", label="agrees")
    ax.plot(rates, gaps, label="printed cycles", **_style.PRINTED)
    return _style.legend(canvas)


def newton_stays_below() -> tuple[int, int]:
    """Of the entries at r >= 0.08: how many have a rising, concave (7) on 0.02 <= T <= 1, and how
    many print a cycle above its root."""
    cycles = np.linspace(0.02, 1, 2000)
    concave = above = 0
    for model, printed in _unexplained_cycles():
        steepness = published.curvature(model, cycles)  # the derivative of (7)
        if (steepness > 0).all() and (np.diff(steepness) < 0).all():
            concave += 1
        if printed > published.cycle_time(model) + TOLERANCE:
            above += 1
    return concave, above


def _terms_at_both_ends(model: Any, printed: float, miss: float = TOLERANCE) -> Array:
    """The terms of (7), one to a row, just below and just above a printed cycle."""
    ends = np.array([printed - miss, printed + miss])
    return np.array(np.broadcast_arrays(*published.slope_terms(model, ends)))


def _roots_inside(terms: Array) -> int:
    """For how many entries the sum of the terms changes sign between the two ends."""
    slopes = terms.sum(axis=1)
    return int(np.count_nonzero(slopes[:, 0] * slopes[:, 1] < 0))


def _with_terms_rescaled(entries: list[tuple[DiscountedDecay, float]], *, count: int) -> list[int]:
    """For each way to change `count` terms of (7), how many of the cycles it then gives."""
    terms = np.array([_terms_at_both_ends(*entry) for entry in entries])
    matched = []
    for places in combinations(range(terms.shape[1]), count):
        for factors in product((0, -1, 1 / 3, 1 / 2, 2, 3), repeat=count):
            weights = np.ones((terms.shape[1], 1))
            weights[list(places), 0] = factors
            matched.append(_roots_inside(terms * weights))
    return matched


def _with_an_input_rescaled(entries: list[tuple[DiscountedDecay, float]]) -> list[int]:
    """For each way to scale one input, how many of the cycles (7) then gives."""
    factors = np.linspace(0.5, 2, 151)[:, None]
    matched = []
    for name in vars(EXAMPLE):
        terms = []
        for model, printed in entries:
            scaled = SimpleNamespace(**vars(model) | {name: getattr(model, name) * factors})
            terms.append(_terms_at_both_ends(scaled, printed))
        matched += [_roots_inside(one_factor) for one_factor in np.moveaxis(np.array(terms), 2, 0)]
    return matched


def distinct_cycles() -> list[tuple[DiscountedDecay, float]]:
    """The entries at r >= 0.08, each once, though some are printed in two tables."""
    return list(dict.fromkeys(_unexplained_cycles()))


def ruled_out() -> list[tuple[str, int, int]]:
    """(kind of change, variants tried, most of the distinct cycles that one variant gives)."""
    entries = distinct_cycles()
    one_term = _with_terms_rescaled(entries, count=1)
    two_terms = _with_terms_rescaled(entries, count=2)
    tried = {
        "one term of (7) dropped, negated, or scaled by 1/3, 1/2, 2 or 3": one_term,
        "two terms changed in those ways": two_terms,
        "one input multiplied by a factor from 0.5 to 2": _with_an_input_rescaled(entries),
    }
    return [(label, len(matched), max(matched)) for label, matched in tried.items()]


def least_miss() -> float:
    """How near (7) can come to all the distinct cycles, if each term may have any factor >= 0.

    The fee's term keeps its factor of 1. For a given miss, a linear programme finds whether some
    factors make (7) negative that far below each printed cycle, and positive that far above it.
    """

    def sign(miss: float) -> int:
        terms = np.array([_terms_at_both_ends(*entry, miss) for entry in entries])
        rows = np.vstack([terms[..., 0], -terms[..., 1]])
        fee, others = rows[:, 0], rows[:, 1:]
        found = linprog(np.zeros(others.shape[1]), A_ub=others, b_ub=-fee)
        return 1 if found.success else -1

    entries = distinct_cycles()
    return float(bisect(sign, 0, 0.01, xtol=1e-6))


def _series_loss(model: DiscountedDecay) -> float:
    """What the root of (7) adds to the cost that a policy can change, in per cent."""
    least = _style.optimal(model.solve()).cost_rate
    followed = model.evaluate(cycle_time=published.cycle_time(model)).cost_rate
    return float(100 * (followed - least) / (least - model.unit_cost * model.demand_rate))


@_style.figure
def series_map(model: DiscountedDecay) -> Figure:
    """Contours of what the paper's cycle loses, over demand and decay scale. With the paper's
    inputs, it is tiny for fast sellers that keep well, and grows towards slow ones that decay."""
    canvas, ax = _style.axes("demand rate R", "decay scale α", 4.2, xscale="log", yscale="log")
    demands = np.geomspace(0.5, 5000, 24)
    scales = np.geomspace(0.015, 0.99, 20)
    if model.discount_rate == 0:
        raise _style.NothingToDraw("Equation (7) divides by the discount rate, which is zero.")
    loss = [
        [_series_loss(replace(model, demand_rate=demand, decay_rate=scale)) for demand in demands]
        for scale in scales
    ]
    ax.contourf(demands, scales, loss, [1, 10, 1e9], colors=["#f6e3d5", "#e9b994"])
    lines = ax.contour(demands, scales, loss, [0.001, 0.01, 0.1, 1, 10], colors="k", linewidths=1)
    ax.clabel(lines, fmt="%g%%")
    ax.minorticks_off()
    ax.xaxis.set_major_formatter("{x:g}")
    ax.set_yticks([0.02, 0.05, 0.1, 0.2, 0.5, 0.9], ["0.02", "0.05", "0.1", "0.2", "0.5", "0.9"])
    tabulated = published.GRID["decay_rate"]
    demand = [EXAMPLE.demand_rate] * len(tabulated)
    ax.plot(demand, tabulated, label="the entries of the tables", **_style.PRINTED)
    return _style.legend(canvas)


def _curve(model: DiscountedDecay, best: Point, paper: Point) -> tuple[Array, list[float]]:
    cycles = np.linspace(0.4 * best.x, 1.2 * np.fmax(1.5 * best.x, paper.x), 30)
    return cycles, [model.evaluate(cycle_time=cycle).present_value for cycle in cycles]


def _answer(model: DiscountedDecay) -> Point:
    cycle = published.cycle_time(model)
    return Point(cycle, published.present_value(model, cycle))


# The exact present value against the cycle, with the paper's answer beside the optimum.
_EXPLORER = Explorer(
    sliders=[
        Slider("demand_rate", "demand rate R", [2, 20, 200, 2000]),
        Slider("decay_rate", "decay scale α", [0, 0.02, 0.1, 0.3, 0.9]),
        Slider("decay_shape", "decay shape β", [1, 1.5, 2.5]),
        Slider("discount_rate", "discount rate r", [0.03, 0.05, 0.1]),
    ],
    x=Quantity("cycle_time", "cycle T"),
    y=Quantity("present_value", "present value P", ".2f"),
    curve=_curve,
    answer=_answer,
    answer_label="The paper's formulas",
)
explorer = _EXPLORER.for_site
sliders = _EXPLORER.live
