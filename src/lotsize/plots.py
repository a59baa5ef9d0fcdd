"""The three drawings that most papers have. They need matplotlib.

Each draws into `ax`, or into a new figure if none is given, and returns the Axes.
"""

from itertools import cycle
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ._tables.one_at_a_time import CHANGE
from .models import Array, Model, Phase, Range, describe, numbers_at

__all__ = ["objective", "sensitivity", "stock"]

_POINTS = 201  # on a curve
_GRID = 41  # on each side of a contour map


def stock(*phases: Phase, ax: Axes | None = None) -> Axes:
    """The level against time, with a line for each phase."""
    if not phases or not all(isinstance(phase, Phase) for phase in phases):
        raise TypeError("give one or more phases, as in stock(held, short)")
    ax = _axes(ax)
    ax.axhline(0, color="grey", linewidth=0.8, linestyle="-")
    for phase in phases:
        times = np.linspace(phase.start, phase.end, _POINTS)
        levels = phase(times)
        (line,) = ax.plot(times, levels)
        ax.fill_between(times, levels, color=line.get_color(), alpha=0.12, linewidth=0)
    ax.set(xlabel="time", ylabel="stock level")
    return ax


def objective(model: Model, /, *, ax: Axes | None = None, **spans: tuple[float, float]) -> Axes:
    """The objective round the optimum: a curve over one decision, or contours over two.

    Keywords such as ``T=(0.1, 0.5)`` choose the decisions and their spans. By default they are the
    first two decisions, from half to one and a half times their best values. Any other decision
    keeps its best value. Policies that are not allowed are left blank.
    """
    description = describe(model)
    if len(spans) > 2 or not spans.keys() <= set(description.decisions):
        raise TypeError(f"give spans for one or two of {', '.join(description.decisions)}")
    best = model.solve()
    if best.status != "optimal":
        raise ValueError(f"the model has no optimum to draw: {best.message}")
    policy = {name: getattr(best, name) for name in description.decisions}
    names = list(spans or description.decisions[:2])
    count = _POINTS if len(names) == 1 else _GRID
    grids = [_grid(model, name, policy[name], spans.get(name), count) for name in names]

    def value(*decisions: float) -> float:
        numbers = numbers_at(model, policy | dict(zip(names, decisions, strict=True)))
        return numbers.get(description.objective, np.nan)

    with np.errstate(all="ignore"):  # or vectorize reports what the model has already dealt with
        values = np.vectorize(value, otypes=[float])(*np.meshgrid(*grids))
    if not np.isfinite(values).any():
        raise ValueError("no policy within those spans is allowed")
    ax = _axes(ax)
    if len(names) == 1:
        marker = "." if names[0] in description.counts else ""
        ax.plot(grids[0], values, marker=marker)
        optimum = policy[names[0]], getattr(best, description.objective)
        ax.set(xlabel=_plain(names[0]), ylabel=_plain(description.objective))
    else:
        # The objective is flat near its optimum, so evenly spaced contours would all lie far off.
        shares = np.array([0, 0.03, 0.12, 0.3, 0.55, 0.8, 1])
        levels = np.unique(np.nanquantile(values, 1 - shares if description.maximise else shares))
        shades = plt.get_cmap("Blues")(np.linspace(0.05, 0.8, len(levels) - 1))
        shades = shades[::-1] if description.maximise else shades
        bands = ax.contourf(*grids, values, levels=levels, colors=shades)
        ax.figure.colorbar(bands, ax=ax, format="%.5g", label=_plain(description.objective))
        optimum = policy[names[0]], policy[names[1]]
        ax.set(xlabel=_plain(names[0]), ylabel=_plain(names[1]))
    ax.plot(*optimum, marker="o", color="black", linestyle="", label="optimum")
    for axis, name in zip((ax.xaxis, ax.yaxis), names, strict=False):
        if name in description.counts:
            axis.set_major_locator(MaxNLocator(integer=True))
    ax.legend(frameon=True)
    return ax


def sensitivity(table: pd.DataFrame, result: str | None = None, *, ax: Axes | None = None) -> Axes:
    """A result's per cent change against each parameter's, from a table of `one_at_a_time`.

    The result is the objective unless another is named. The steepest line matters most.
    """
    results = [name.removesuffix(CHANGE) for name in map(str, table) if name.endswith(CHANGE)]
    if not results or not {"parameter", "change"} <= set(table):
        raise ValueError("the table must be one that one_at_a_time made")
    result = result or results[-1]
    if result not in results:
        raise ValueError(f"the table has no changes of {result}; it has {', '.join(results)}")
    unplaced = table.parameter[table.change.isna()]
    if len(unplaced):
        raise ValueError(f"{unplaced.iloc[0]} has no per cent change to draw; leave its rows out")
    ax = _axes(ax)
    blocks = table.groupby("parameter", sort=False)
    for (parameter, rows), marker in zip(blocks, cycle("os^Dv<>pX")):
        points = {0.0: 0.0} | dict(zip(rows.change, rows[result + CHANGE], strict=True))
        changes = sorted(points)
        ax.plot(changes, [points[one] for one in changes], marker=marker, label=_plain(parameter))
    ax.set(xlabel="change in the parameter (%)", ylabel=f"change in {_plain(result)} (%)")
    ax.legend(loc="upper center", ncols=2)  # the lines meet in the middle, and leave room there
    return ax


def _axes(ax: Axes | None) -> Axes:
    return plt.subplots()[1] if ax is None else ax


def _plain(name: Any) -> str:
    """A name as a label, in which matplotlib must see no mathematics."""
    return str(name).replace("_", " ").replace("$", r"\$")


def _grid(
    model: Model, name: str, best: float, span: tuple[float, float] | None, count: int
) -> Array:
    """The values of a decision at which to draw."""
    allowed = describe(model).policy[name].allowed
    assert isinstance(allowed, Range)
    if span is None:
        reach = max(abs(best) / 2, 3 if allowed.whole else 0)
        if reach == 0:
            reach = min(allowed.high - allowed.low, 1)
        span = max(best - reach, allowed.low), min(best + reach, allowed.high)
    values = np.linspace(*span, count)
    return np.unique(values.round().astype(int)) if allowed.whole else values
