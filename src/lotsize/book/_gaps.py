"""How far the printed numbers are from the exact ones: the front page's counts and its picture."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from .. import papers
from ..papers._ledger import tables
from . import _style

SIZES = ("exact", "under 0.1%", "0.1% to 1%", "1% to 10%", "10% or more", "nothing to compare")
_HEADINGS = (
    "none:\nexact",
    "under\n0.1%",
    "0.1%\nto 1%",
    "1% to\n10%",
    "10% or\nmore",
    "can't\nsay",
)
_ACROSS = 9  # marks side by side in one block
_BLOCK = _ACROSS + 2  # the width of a column, in marks
_LOOKS: dict[str, dict[str, Any]] = {
    "exact, or explained": {"color": _style.BLUE, "marker": "o", "markersize": 4, "mew": 0},
    "doubtful input": {"color": _style.GREY, "marker": "o", "markersize": 3, "mfc": "none"},
    "unexplained": {"color": _style.ORANGE, "marker": "x", "markersize": 3.5, "mew": 1.2},
}


def sizes(lines: pd.DataFrame) -> "pd.Series[str]":
    """For each line of the ledger, the one of `SIZES` that its gap belongs to."""
    edges = [0, 0.001, 0.01, 0.1, math.inf]
    by_gap = pd.cut(lines.relative_gap.abs().clip(upper=1), edges, right=False, labels=SIZES[1:5])
    found = by_gap.astype(object).where(lines.standing == "differs", SIZES[5])
    return found.mask(lines.standing == "holds", SIZES[0]).astype(str)


def gap_counts() -> dict[str, int]:
    """How many printed numbers there are of each of the `SIZES`."""
    counts = sizes(tables.ledger()).value_counts()
    return {size: int(counts.get(size, 0)) for size in SIZES}


def _draw_block(ax: Any, lines: pd.DataFrame, left: float, top: float) -> None:
    """A count, and under it a mark for each number, in the order of the looks."""
    ax.text(left - 0.5, top, str(len(lines)), va="top", color=_style.GREY)
    doubtful = lines.departures.str.contains("first_price").sum()
    unexplained = (lines.verdict == "unexplained").sum()
    ends = [len(lines) - doubtful - unexplained, len(lines) - unexplained]
    for places, look in zip(np.split(np.arange(len(lines)), ends), _LOOKS.values(), strict=True):
        rows, columns = np.divmod(places, _ACROSS)
        ax.plot(left + columns, top + 3 + rows, linestyle="", **look)


@_style.figure
def gaps() -> Figure:
    """A mark for each printed number, with a row for each paper and a column for each size of gap
    from the exact value. Crosses are unexplained, and rings rest on one doubtful input."""
    canvas = Figure()
    canvas.set_layout_engine("none")
    ax = canvas.add_axes((0, 0, 1, 1))
    ax.set_axis_off()
    width = _BLOCK * len(SIZES)
    ax.text(width / 2, 0.5, "gap between the printed and the exact value", ha="center", va="top")
    for column, heading in enumerate(_HEADINGS):
        ax.text(column * _BLOCK + 0.5, 4, heading, va="top", fontweight="bold")

    top = 10.0
    for key, paper in papers.all_papers().items():
        ax.axhline(top, color="#bbbbbb", linewidth=1)
        ax.text(0.5, top + 0.8, f"{paper.number}. {paper.title}", va="top")
        lines = tables.ledger(key)
        blocks = lines.groupby(sizes(lines))
        for size, block in blocks:
            _draw_block(ax, block, left=SIZES.index(str(size)) * _BLOCK + 1, top=top + 4)
        top += 7.5 + math.ceil(blocks.size().max() / _ACROSS)

    for label, look in _LOOKS.items():
        ax.plot([], [], linestyle="", label=label, **look)
    spacing = {"borderaxespad": 0, "handletextpad": 0, "columnspacing": 0.3, "handlelength": 1.2}
    ax.legend(loc="lower center", ncols=3, markerscale=1.8, **spacing)
    height = top + 4
    ax.set(xlim=(0, width), ylim=(height, 0))
    canvas.set_size_inches(_style.WIDTH, _style.WIDTH * height / width)
    return canvas
