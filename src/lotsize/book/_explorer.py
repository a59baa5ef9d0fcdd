"""The data behind a chapter's sliders. The page only draws what is computed here."""

import json
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
from IPython.display import HTML

from ..models._numerics import Array

Point = tuple[float, float]


def _rounded(values: Any) -> list[float | None]:
    return [float(f"{v:.9g}") if math.isfinite(v) else None for v in values]


def explorer(
    model: Any,
    sliders: Mapping[str, Sequence[float]],
    decision: str,
    objective: str,
    curve: Callable[[Any, Point], tuple[Array, Array]],
    answer: Callable[[Any], Point],
    answer_label: str,
) -> HTML:
    """A frame for each setting of the sliders, the last slider varying fastest.

    `curve` gets the model and its optimum, and `answer` gives the paper's own point.
    """
    frames = []
    for values in product(*sliders.values()):
        changed = replace(model, **dict(zip(sliders, values, strict=True)))
        result, paper = changed.solve(), answer(changed)
        best = getattr(result, decision), getattr(result, objective)
        x, y = curve(changed, best)
        said = [f"{decision} {point[0]:.5g}, {objective} {point[1]:.2f}" for point in (best, paper)]
        frames.append(
            {
                "x": _rounded(x),
                "y": _rounded(y),
                "best": _rounded(best),
                "paper": _rounded(paper),
                "bestText": said[0] if result.status == "optimal" else f"none. {result.message}",
                "paperText": said[1] if math.isfinite(paper[0]) else "no solution",
            }
        )
    data = {
        "sliders": [
            {
                "name": name,
                "values": list(values),
                "start": int(np.argmin(abs(np.array(values) - getattr(model, name)))),
            }
            for name, values in sliders.items()
        ],
        "x": decision,
        "y": objective,
        "paperLabel": answer_label,
        "frames": frames,
    }
    text = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    return HTML(  # type: ignore[no-untyped-call]
        '<div class="lotsize-explorer"><p>The sliders work on the website of the book. Here,'
        " change the numbers in the next cell.</p><script"
        f' type="application/json">{text}</script></div>'
    )
