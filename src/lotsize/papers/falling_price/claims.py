"""The paper's statements, checked on the stated model."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ...models import FallingPrice, Result
from .._paper import Claim, listed, solved, trend
from . import published
from .published import NO_SHORTAGE, SHORTAGE
from .routes import at_first_price

_HORIZONS = range(10, 21, 2)
_BOTH_PRICES = SHORTAGE, at_first_price(SHORTAGE)


def _along(model: FallingPrice, name: str, values: Iterable[Any]) -> list[Result]:
    return [solved(replace(model, **{name: value})) for value in values]


def _costs(results: Iterable[Result]) -> list[float]:
    return [result.present_value for result in results]


def _grows(results: list[Result]) -> bool:
    cycles = [result.cycles for result in results]
    return trend(_costs(results)) == 1 and cycles == sorted(cycles) and cycles[0] < cycles[-1]


def claims() -> Iterator[Claim]:
    table = [NO_SHORTAGE.evaluate(cycles=n) for n in range(1, 11)]
    bends = np.diff(_costs(table), 2)
    yield Claim(
        "convex",
        "proposition",
        "In Table 1 the cost is convex in the number of cycles.",
        f"Its second differences are all positive; the least is {bends.min():.2f}.",
        (bends > 0).all(),
    )
    parts = [
        trend(r.breakdown[part] for r in table) for part in ("ordering", "holding", "production")
    ]
    yield Claim(
        "parts",
        "conclusion",
        "In Table 1, more cycles raise the set-up cost and lower the holding and production costs.",
        "The exact parts move so at every step from n = 1 to 10.",
        parts == [1, -1, -1],
    )
    models = [
        replace(model, horizon=h) for model in (NO_SHORTAGE, *_BOTH_PRICES) for h in _HORIZONS
    ]
    yield Claim(
        "line-search",
        "proposition",
        "In the examples, a line search that stops at the first rise finds the best number of"
        " cycles.",
        "It agrees with our exhaustive comparison in both models, at every tabulated horizon and at"
        " both prices.",
        all(published.best_cycles(model) == solved(model).cycles for model in models),
    )
    first = _along(NO_SHORTAGE, "horizon", _HORIZONS)
    yield Claim(
        "horizon-model-1",
        "conclusion",
        "In Model 1 the number of cycles and the cost grow with the horizon.",
        f"For H = 10 to 20 the best n are {listed((r.cycles for r in first), 'd')}, at rising"
        " cost.",
        _grows(first),
    )
    stated, used = (_along(model, "horizon", _HORIZONS) for model in _BOTH_PRICES)
    yield Claim(
        "horizon-model-2",
        "conclusion",
        "In Model 2 the number of cycles and the cost grow with the horizon.",
        f"For H = 10 to 20 the best n are {listed((r.cycles for r in stated), 'd')} at a unit cost"
        f" of 100 and {listed((r.cycles for r in used), 'd')} at 200, at rising cost.",
        _grows(stated) and _grows(used),
    )
    cheap, with_shortage, without = (
        solved(replace(_BOTH_PRICES[1], shortage_cost=20)),
        solved(_BOTH_PRICES[1]),
        solved(NO_SHORTAGE),
    )
    yield Claim(
        "shortage-is-cheaper",
        "conclusion",
        "Model 2 costs less than Model 1.",
        "It can never cost more, since k = 1 is Model 1. At a unit cost of 200 the optima are"
        f" {with_shortage.present_value:.2f} and {without.present_value:.2f}. The saving comes from"
        " not supplying demand, which the paper declares lost.",
        with_shortage.present_value < without.present_value,
    )
    yield Claim(
        "stationary-fraction",
        "proposition",
        "For a given n, a best k between 0 and 1 solves (20).",
        "The cost is smooth in k, and for the paper's data the best k lies inside. We also allow"
        " the ends, where (20) need not hold: with r2 = 20 and a unit cost of 200 it is"
        f" {cheap.stock_fraction:g}, and nothing is made.",
        all(0 < result.stock_fraction < 1 for result in stated + used),
    )
    for slug, name, words, values in (
        ("discount", "discount_rate", "A higher discount rate", [step / 100 for step in range(11)]),
        ("price-drop", "price_drop", "A faster fall in price", [u / 100 for u in range(30, 51, 2)]),
    ):
        lines = [_costs(_along(model, name, values)) for model in _BOTH_PRICES]
        falls = [1 - line[-1] / line[0] for line in lines]
        yield Claim(
            slug,
            "conclusion",
            f"{words} lowers the cost of Model 2.",
            "It lowers the cost of every policy. Across the tabulated range the least cost falls"
            f" by {falls[0]:.0%} at a unit cost of 100 and by {falls[1]:.0%} at 200."
            + " The paper writes of an increase in price here; its u and Table 6 mean a decrease."
            * (name == "price_drop"),
            all(trend(line) == -1 for line in lines),
        )
