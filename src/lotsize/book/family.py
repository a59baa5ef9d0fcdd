"""The classical ancestors of the five models, and each reduction computed both ways."""

from collections.abc import Iterator
from itertools import count
from math import exp, expm1, sqrt
from typing import Any

from matplotlib.figure import Figure
from scipy.integrate import dblquad, quad
from scipy.optimize import brentq, minimize_scalar

from ..models import DiscountedDecay, FallingPrice, Markdown, PartialBacklog, TradeCredit
from . import _style

ITEM = {"demand_rate": 1000, "ordering_cost": 125, "unit_cost": 20, "holding_cost": 2}


@_style.figure
def tree() -> Figure:
    """A tree from Harris's order quantity. Branches add discounting, decay, credit, backorders,
    finite production and whole units, and end in this book's five models."""
    boxes = {
        "eoq": (0.5, 0.94, "Harris: the economic order quantity"),
        "discount": (0.07, 0.62, "Trippi-\nLewin"),
        "decay": (0.24, 0.56, "Ghare-\nSchrader"),
        "weibull": (0.24, 0.32, "Covert-\nPhilip"),
        "goyal": (0.39, 0.53, "Goyal"),
        "backorders": (0.55, 0.53, "planned\nbackorders"),
        "production": (0.745, 0.53, "production\nquantity"),
        "discrete": (0.92, 0.53, "discrete\nquantity"),
        "Discounted Decay": (0.12, 0.08, "Discounted\nDecay"),
        "Trade Credit": (0.36, 0.08, "Trade\nCredit"),
        "Partial Backlog": (0.55, 0.08, "Partial\nBacklog"),
        "Falling Price": (0.745, 0.08, "Falling\nPrice"),
        "Markdown": (0.92, 0.08, "Markdown"),
    }
    arrows = [
        ("eoq", name, "")
        for name in ("discount", "decay", "goyal", "backorders", "production", "discrete")
    ]
    arrows += [
        ("decay", "weibull", ""),
        ("weibull", "Discounted Decay", ""),
        ("weibull", "Trade Credit", ""),
    ]
    arrows += [
        ("discount", "Discounted Decay", ""),
        ("goyal", "Trade Credit", ""),
        ("backorders", "Partial Backlog", ""),
    ]
    arrows += [("production", "Falling Price", ""), ("discrete", "Markdown", "")]
    return _style.diagram(boxes, arrows, 3.8)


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
        shown = ", ".join(f"{name} {value}" for name, value in settings.items())
        yield f"`{model.__name__}`", shown or "nothing more", ancestor, ours, cycle
