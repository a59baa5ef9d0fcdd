"""Figures and evidence for the chapter on decay and discounting."""

from dataclasses import replace
from itertools import combinations, product
from typing import Any

import numpy as np
from IPython.display import HTML
from matplotlib.figure import Figure
from scipy.integrate import cumulative_trapezoid

from .._ledger.tables import ledger
from .._tools.writing import rows_of
from ..models._numerics import Array
from ..papers.discounted_decay import published
from ..papers.discounted_decay.published import EXAMPLE
from . import _explorer, _style, page


def stock_curve(model: Any, cycle: float) -> tuple[Array, Array]:
    """Age and stock through one cycle with Weibull decay."""
    age = np.linspace(0, cycle, 200)
    growth = np.exp(model.decay_rate * age**model.decay_shape)
    needed = model.demand_rate * cumulative_trapezoid(growth, age, initial=0)
    return age, (needed[-1] - needed) / growth


@_style.figure
def stock() -> Figure:
    """Stock over three cycles. It jumps at each delivery and falls to zero; with decay the order
    must be larger and the stock falls faster."""
    canvas, ax = _style.axes("time", "units in stock", 3.2)
    cycle = EXAMPLE.solve().cycle_time
    for rate, label, look in (
        (6, "with decay (exaggerated)", _style.EXACT),
        (0, "without decay", _style.THIRD),
    ):
        age, level = stock_curve(replace(EXAMPLE, decay_rate=rate), cycle)
        ax.plot(
            np.concatenate([age + n * cycle for n in range(3)]),
            np.tile(level, 3),
            label=label,
            **look,
        )
    return _style.legend(canvas)


def _cycles() -> list[tuple[Any, float]]:
    """The model and the printed T of each of the tables' entries."""
    lines = ledger("discounted-decay").query("quantity == 'T'")
    return [(page.model_of(line), float(line.printed)) for line in rows_of(lines)]


@_style.figure
def cycle_gaps() -> Figure:
    """Printed cycle minus the root of equation 7, against the discount rate. Up to 0.05 every gap
    is within the tolerance; at 0.08 and 0.10 all are positive and scattered."""
    canvas, ax = _style.axes("discount rate r", "printed T − root of (7)", 3.3)
    rates, gaps = zip(
        *((m.discount_rate, T - published.cycle_time(m)) for m, T in _cycles()), strict=True
    )
    ax.axhspan(-0.001, 0.001, color="#dddddd", label="tolerance")
    ax.plot(rates, gaps, label="printed cycles", **_style.PRINTED)
    return _style.legend(canvas)


def ruled_out() -> list[tuple[str, int, int]]:
    """(kind of change, variants tried, most of the cycles at r >= 0.08 that one variant gives)."""
    models, printed = zip(
        *(pair for pair in _cycles() if pair[0].discount_rate >= 0.08), strict=True
    )
    # A root lies within the tolerance if the slope changes sign across it.
    ends = np.array(printed)[:, None] + [-0.001, 0.001]
    terms = np.array(
        [
            np.broadcast_arrays(*published.slope_terms(m, T))
            for m, T in zip(models, ends, strict=True)
        ]
    )

    def matches(slopes: Any) -> int:
        return int((np.prod(slopes, axis=-1) < 0).sum())

    def rescaled(count: int) -> list[int]:
        places, factors = (
            combinations(range(terms.shape[1]), count),
            product((0, -1, 1 / 3, 1 / 2, 2, 3), repeat=count),
        )
        return [
            matches(terms.sum(axis=1) + (np.array(by) - 1) @ terms[:, list(at)])
            for at, by in product(places, factors)
        ]

    def other_input(name: str, factor: float) -> int:
        changed = (replace(m, **{name: getattr(m, name) * factor}) for m in models)
        return matches(
            [sum(published.slope_terms(m, T)) for m, T in zip(changed, ends, strict=True)]
        )

    def one_step(start: float) -> int:
        steps = [
            start - sum(published.slope_terms(m, start)) / published.curvature(m, start)
            for m in models
        ]
        return int((abs(np.array(steps) - printed) < 0.001).sum())

    tried = {
        "one term of (7) dropped, negated, or scaled by 1/3, 1/2, 2 or 3": rescaled(1),
        "two terms changed in those ways": rescaled(2),
        "one input scaled, by 0.5 to 2": [
            other_input(*pair) for pair in product(vars(EXAMPLE), np.linspace(0.5, 2, 151))
        ],
        "one Newton step from a common start": [
            one_step(start) for start in np.arange(0.1, 0.4, 0.001)
        ],
    }
    return [(label, len(counts), max(counts)) for label, counts in tried.items()]


@_style.figure
def series_map() -> Figure:
    """Contours of what the paper's cycle loses, over demand and decay scale. The paper's data lie
    where the loss is far below 0.01 percent; it passes 10 percent for slow, fast-decaying items."""
    canvas, ax = _style.axes("demand rate R", "decay scale α", 4.2, xscale="log", yscale="log")
    demand, rate = np.meshgrid(np.geomspace(0.5, 5000, 36), np.geomspace(0.015, 0.99, 30))
    cycles = np.vectorize(
        lambda R, a: published.cycle_time(replace(EXAMPLE, demand_rate=R, decay_rate=a))
    )(demand, rate)
    best = EXAMPLE._sweep(True, demand_rate=demand, decay_rate=rate)["cost_rate"]
    cost = EXAMPLE._sweep(False, demand_rate=demand, decay_rate=rate, cycle_time=cycles)[
        "cost_rate"
    ]
    loss = 100 * (cost - best) / (best - EXAMPLE.unit_cost * demand)
    ax.contourf(demand, rate, loss, [1, 10, 1e9], colors=["#f6e3d5", "#e9b994"])
    ax.clabel(
        ax.contour(demand, rate, loss, [0.001, 0.01, 0.1, 1, 10], colors="black", linewidths=1),
        fmt="%g%%",
    )
    ax.minorticks_off()
    ax.xaxis.set_major_formatter("{x:g}")
    ax.set_yticks([0.02, 0.05, 0.1, 0.2, 0.5, 0.9], ["0.02", "0.05", "0.1", "0.2", "0.5", "0.9"])
    ax.plot(
        [EXAMPLE.demand_rate] * 3,
        published.GRID["decay_rate"],
        label="the paper's data",
        **_style.PRINTED,
    )
    return _style.legend(canvas)


def explorer() -> HTML:
    def curve(model: Any, best: tuple[float, float]) -> tuple[Array, Array]:
        cycles = np.linspace(
            0.4 * best[0], 1.2 * max(1.5 * best[0], published.cycle_time(model)), 40
        )
        return cycles, model._sweep(False, cycle_time=cycles)["present_value"]

    def answer(model: Any) -> tuple[float, float]:
        cycle = published.cycle_time(model)
        return cycle, published.present_value(model, cycle)

    sliders: dict[str, list[float]] = {
        "demand_rate": [2, 20, 200, 2000],
        "decay_rate": [0, 0.02, 0.1, 0.3, 0.9],
        "decay_shape": [1, 1.5, 2.5],
        "discount_rate": [0.03, 0.05, 0.1],
    }
    return _explorer.explorer(
        EXAMPLE, sliders, "cycle_time", "present_value", curve, answer, "The paper's (7) and (6)"
    )
