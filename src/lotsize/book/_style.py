"""One style for all figures. Lines differ in dash and marker, so none needs its colour."""

import io
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
from cycler import cycler
from IPython.core.getipython import get_ipython
from IPython.display import Image, Markdown
from matplotlib.figure import Figure
from matplotlib_inline.backend_inline import set_matplotlib_formats

from ._markup import say

WIDTH = 5.2  # inches. Text of 12 points then still has 11 pixels on a phone.
PIXELS = round(90 * WIDTH)
BLUE, ORANGE, GREY, GREEN = "#14568f", "#b84a00", "#555555", "#1b6e3c"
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
_SETTINGS: Any = {
    "figure.figsize": (WIDTH, 3.6),
    "figure.dpi": 90,
    "font.size": 12,
    "axes.prop_cycle": cycler(
        color=[BLUE, ORANGE, GREY, "black", GREEN], linestyle=["-", "--", ":", "-.", (0, (6, 1))]
    ),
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


def use_style() -> None:
    """Give the plots of a notebook the book's size and colours."""
    if get_ipython() is not None:
        set_matplotlib_formats("retina")  # type: ignore[no-untyped-call]
    mpl.rcParams.update(_SETTINGS)


class NothingToDraw(ValueError):
    """The inputs leave a drawing with no subject. The message says why."""


def optimal(best: Any) -> Any:
    """A solver's result, for a drawing that can't do without an optimum."""
    if best.status != "optimal":
        raise NothingToDraw(f"There is no optimum to draw. {best.message}")
    return best


def image(canvas: Figure, alt: str) -> Image:
    out = io.BytesIO()
    canvas.savefig(out, format="png", dpi=180, metadata={"Description": alt})
    return Image(out.getvalue(), width=PIXELS, alt=alt)  # type: ignore[no-untyped-call]


def figure(draw: Callable[Arguments, Figure]) -> Callable[Arguments, Image | Markdown]:
    """Turn a drawing into an image whose alt text is the function's docstring.

    If there is nothing to draw, a sentence says why.
    """

    @wraps(draw)
    def shown(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Image | Markdown:
        alt = " ".join((draw.__doc__ or "").split())
        try:
            with mpl.rc_context(_SETTINGS):
                return image(draw(*arguments, **keywords), alt)
        except NothingToDraw as absence:
            return Markdown(str(absence))  # type: ignore[no-untyped-call]

    return shown


def show_plot() -> None:
    """Show the current plot, as `plt.show` does, and say where it lacks an optimum to draw."""
    lines = [line for ax in plt.gcf().axes for line in ax.lines]
    is_drawn = np.concatenate([np.isfinite(line.get_xydata()).all(axis=1) for line in lines])
    if not is_drawn.any():
        plt.close()
        say("There is no optimum for any of these inputs, so we draw nothing.")
        return
    plt.show()
    if not is_drawn.all():
        say("Where a line or a point is missing, there is no optimum.")


def axes(x_label: str, y_label: str, height: float = 3.7, **settings: Any) -> tuple[Figure, Any]:
    canvas = Figure(figsize=(WIDTH, height))
    return canvas, canvas.add_subplot(xlabel=x_label, ylabel=y_label, **settings)


def legend(canvas: Figure, columns: int = 2) -> Figure:
    canvas.legend(loc="outside upper center", ncols=columns)
    return canvas
