"""A chapter's sliders. A notebook solves the model live, and the site draws stored frames."""

import json
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from html import escape
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from IPython.display import HTML, Image
from matplotlib.figure import Figure

from . import _style
from ._markup import show, tag

_STEPS_BETWEEN = 5  # a notebook's slider has this many steps for each of the site's


class Point(NamedTuple):
    """A decision and its objective. Both are NaN where there is no such policy."""

    x: float
    y: float


@dataclass(frozen=True)
class Quantity:
    """An argument or a result of the model, with the plain words that the chapter has for it."""

    name: str  # as in the code
    label: str
    form: str = ".5g"  # how its value is written


@dataclass(frozen=True)
class Slider:
    """An argument of the model, and the values that the reader can give it on the site."""

    name: str  # as in the code
    label: str
    values: Sequence[float]
    written: Callable[[float], str] = "{:g}".format  # with its unit, as in "30 days"

    def live_values(self, start: float) -> list[float]:
        """More values, for a notebook, with `start` among them. Whole numbers stay whole."""
        places = np.arange(len(self.values))
        finer = np.linspace(0, places[-1], _STEPS_BETWEEN * places[-1] + 1)
        values = np.interp(finer, places, self.values).round(12)
        if all(isinstance(value, int) for value in self.values):
            values = values.round().astype(int)
        others = {value for value in values.tolist() if not math.isclose(value, start)}
        return sorted({start, *others})


def _rounded(values: Iterable[float]) -> list[float | None]:
    return [float(f"{value:.9g}") if math.isfinite(value) else None for value in values]


@dataclass(frozen=True, kw_only=True)
class Explorer:
    """The objective `y` against the decision `x`, with the optimum and the paper's answer.

    `answer` gives the paper's own point for a model. `curve` gets the model, its optimum and the
    paper's point, and must reach both.
    """

    sliders: Sequence[Slider]
    x: Quantity
    y: Quantity
    curve: Callable[[Any, Point, Point], tuple[Iterable[float], Iterable[float]]]
    answer: Callable[[Any], Point]
    answer_label: str
    maximise: bool = False

    def _in_words(self, point: Point) -> str:
        x, y = self.x, self.y
        return f"{x.label} = {point.x:{x.form}}; {y.label} = {point.y:{y.form}}"

    def _frame(self, model: Any) -> dict[str, Any]:
        """All that is shown for one model. A profit has a curve even if it has no bound."""
        result = model.solve()
        if self.maximise and result.status == "unbounded":
            best = Point(math.nan, math.nan)
            best_text = f"there is none. {result.message}"
        else:
            _style.optimal(result)
            best = Point(getattr(result, self.x.name), getattr(result, self.y.name))
            best_text = self._in_words(best)
            if not math.isfinite(best.y):
                raise _style.NothingToDraw(f"The {self.y.label} is infinite for these inputs.")
        paper = self.answer(model)
        decisions, objectives = self.curve(model, best, paper)
        return {
            "x": _rounded(decisions),
            "y": _rounded(objectives),
            "status": result.status,
            "best": _rounded(best),
            "paper": _rounded(paper),
            "bestText": best_text,
            "paperText": self._in_words(paper) if math.isfinite(paper.x) else "no solution",
        }

    def for_site(self, model: Any) -> HTML:
        """A frame for each setting of the sliders, of which the last varies fastest."""
        names = [slider.name for slider in self.sliders]
        settings = product(*(slider.values for slider in self.sliders))
        models = (replace(model, **dict(zip(names, one, strict=True))) for one in settings)
        data = {
            "sliders": [
                {
                    "name": slider.name,
                    "label": slider.label,
                    "values": list(slider.values),
                    "written": [slider.written(value) for value in slider.values],
                    "start": slider.values.index(getattr(model, slider.name)),
                }
                for slider in self.sliders
            ],
            "x": self.x.label,
            "y": self.y.label,
            "maximise": self.maximise,
            "paperLabel": self.answer_label,
            "frames": [self._frame(changed) for changed in models],
        }
        text = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
        script = tag("script", text, type="application/json")
        box = tag("div", tag("div", class_="controls"), script, class_="lotsize-explorer")
        return HTML(box)  # type: ignore[no-untyped-call]

    def _draw(self, frame: Mapping[str, Any]) -> Figure:
        canvas, ax = _style.axes(self.x.label, self.y.label)
        ax.plot(frame["x"], frame["y"], **_style.EXACT)
        if None not in frame["paper"]:
            around_the_dot = _style.PRINTED | {"markersize": 13}
            ax.plot(*frame["paper"], label=self.answer_label, **around_the_dot)
        if None not in frame["best"]:
            ax.plot(*frame["best"], label="The optimum", **_style.BEST)
        return _style.legend(canvas, columns=1) if len(ax.lines) > 1 else canvas

    def _view(self, model: Any, settings: Mapping[str, float]) -> tuple[Image | None, str]:
        """The picture for one setting of the sliders, if there is one, and what it says."""
        try:
            frame = self._frame(replace(model, **settings))
        except ValueError as refusal:  # the model refuses these inputs, or has no optimum
            return None, str(refusal)
        words = f"The optimum: {frame['bestText']}\n{self.answer_label}: {frame['paperText']}"
        return _style.image(self._draw(frame), alt=words), words

    def live(self, model: Any) -> None:
        """Show sliders that solve `model` again. Without a kernel, their first picture shows."""
        import ipywidgets  # slow to import, and most pages have no sliders

        controls = {}
        for slider in self.sliders:
            start = getattr(model, slider.name)
            controls[slider.name] = ipywidgets.SelectionSlider(
                options=[(slider.written(value), value) for value in slider.live_values(start)],
                value=start,
                description=slider.label,
                continuous_update=False,
                style={"description_width": "14em"},
                layout={"width": "38em", "max_width": "95%"},
            )
        picture = ipywidgets.Image(width=_style.PIXELS, layout={"margin": "0"})
        caption = ipywidgets.HTML()

        def redraw(_change: Any = None) -> dict[str, Any]:
            drawn, words = self._view(model, {name: one.value for name, one in controls.items()})
            picture.value = drawn.data if drawn else b""
            picture.layout.display = "block" if drawn else "none"
            caption.value = "".join(tag("div", escape(line)) for line in words.splitlines())
            return {"text/plain": words} | ({"image/png": drawn.data} if drawn else {})

        for control in controls.values():
            control.observe(redraw, names="value")
        box = ipywidgets.VBox([*controls.values(), picture, caption])
        sizes = {"image/png": {"width": _style.PIXELS}}
        show(box._repr_mimebundle_() | redraw(), raw=True, metadata=sizes)
