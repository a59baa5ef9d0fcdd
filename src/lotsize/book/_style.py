"""One style for all figures. Lines differ in dash and marker, so none needs its colour."""

import io
from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, ParamSpec

import matplotlib as mpl
import numpy as np
from IPython.display import Image
from matplotlib.figure import Figure

BLUE, ORANGE, GREY = "#14568f", "#b84a00", "#555555"
EXACT: dict[str, Any] = {"color": BLUE, "linestyle": "-"}
PAPER: dict[str, Any] = {"color": ORANGE, "linestyle": "--"}
THIRD: dict[str, Any] = {"color": GREY, "linestyle": ":"}
FOURTH: dict[str, Any] = {"color": "black", "linestyle": "-."}
BEST: dict[str, Any] = {"color": BLUE, "marker": "o", "markersize": 8, "linestyle": "", "zorder": 5}
PRINTED: dict[str, Any] = BEST | {
    "color": ORANGE,
    "marker": "s",
    "markerfacecolor": "white",
    "markeredgewidth": 2,
}
BOX: dict[str, Any] = {"boxstyle": "round,pad=0.35", "facecolor": "white", "edgecolor": GREY}
_SETTINGS: Any = {
    "font.size": 11.5,
    "lines.linewidth": 2,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-5, 8),
    "axes.titlesize": "medium",
    "legend.frameon": False,
    "figure.constrained_layout.use": True,
}
Arguments = ParamSpec("Arguments")


def figure(draw: Callable[Arguments, Figure]) -> Callable[Arguments, Image]:
    """Turn a drawing into an image whose alt text is the function's docstring."""

    @wraps(draw)
    def shown(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Image:
        alt, out = " ".join((draw.__doc__ or "").split()), io.BytesIO()
        with mpl.rc_context(_SETTINGS):
            draw(*arguments, **keywords).savefig(
                out, format="png", dpi=180, metadata={"Description": alt}
            )
        return Image(out.getvalue(), width=620, alt=alt)  # type: ignore[no-untyped-call]

    return shown


def axes(x_label: str, y_label: str, height: float = 3.7, **settings: Any) -> tuple[Figure, Any]:
    canvas = Figure(figsize=(6.2, height))
    return canvas, canvas.add_subplot(xlabel=x_label, ylabel=y_label, **settings)


def legend(canvas: Figure, columns: int = 2) -> Figure:
    canvas.legend(loc="outside upper center", ncols=columns)
    return canvas


def walk(steps: Sequence[tuple[str, float]], x_label: str, ticks: Sequence[int] = ()) -> Figure:
    """From a printed number to the true one, a step to a line. `ticks` make it logarithmic."""
    canvas, ax = axes(x_label, "change, in order", 0.62 * len(steps) + 0.7)
    values, rows = [value for _, value in steps], -np.arange(len(steps))
    ax.plot(values, rows, **THIRD, marker="o", markersize=5)
    ax.plot(values[0], 0, **PRINTED)
    ax.plot(values[-1], rows[-1], **BEST)
    ax.set_yticks(rows, [f"{label}\n{value:.2f}" for label, value in steps], fontsize=10.5)
    ax.grid(axis="y", color="#dddddd")
    ax.margins(0.08)
    ax.locator_params("x", nbins=3)
    if ticks:
        ax.set_xscale("log")
        ax.set_xticks(ticks, map(str, ticks))
        ax.minorticks_off()
    return canvas


def diagram(
    boxes: dict[str, tuple[float, float, str]],
    arrows: Sequence[tuple[str, str, str]],
    height: float,
) -> Figure:
    """Boxes at (x, y) in the unit square, joined by labelled arrows."""
    canvas = Figure(figsize=(6.2, height))
    ax = canvas.add_subplot(xlim=(0, 1), ylim=(0, 1))
    ax.set_axis_off()
    drawn = {
        name: ax.text(x, y, text, ha="center", va="center", bbox=BOX, fontsize=10.5)
        for name, (x, y, text) in boxes.items()
    }
    for start, end, label in arrows:
        tail, head = boxes[start][:2], boxes[end][:2]
        patches = {"patchA": drawn[start].get_bbox_patch(), "patchB": drawn[end].get_bbox_patch()}
        ax.annotate("", head, tail, arrowprops={"arrowstyle": "-|>", "color": GREY, **patches})
        backing = {"facecolor": "white", "edgecolor": "none", "pad": 1}
        x, y = np.mean([tail, head], axis=0)
        ax.text(
            x,
            y,
            label,
            ha="center",
            va="center",
            fontsize=9.5,
            style="italic",
            bbox=backing,
            zorder=6,
        )
    return canvas
