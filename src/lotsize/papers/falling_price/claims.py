"""The paper's statements, checked on the stated model."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..._verdicts.study import solved
from ...models import FallingPrice, Result
from .._paper import Claim, listed, trend
from . import published
from .published import NO_SHORTAGE, SHORTAGE
from .routes import at_first_price

_HORIZONS = range(10, 21, 2)
_AS_USED = at_first_price(SHORTAGE)


def _along(model: FallingPrice, name: str, values: Iterable[Any]) -> list[Result]:
    return [solved(replace(model, **{name: value})) for value in values]


def _costs(results: Iterable[Result]) -> list[float]:
    return [result.present_value for result in results]


def _counts(results: Iterable[Result]) -> str:
    return listed((result.cycles for result in results), "d")


def _grows(results: list[Result]) -> bool:
    """Whether the cost rises at every step, while the number of cycles rises and never falls."""
    cycles = [result.cycles for result in results]
    return trend(_costs(results)) == 1 and cycles == sorted(cycles) and cycles[0] < cycles[-1]


def _about_table_1() -> Iterator[Claim]:
    table = [NO_SHORTAGE.evaluate(cycles=n) for n in range(1, 11)]
    bends = np.diff(_costs(table), 2)
    yield Claim(
        "convex",
        "proposition",
        "In Table 1, the total cost of the model without shortages is convex in the number of"
        " cycles $n$.",
        "Convex means that the step $TC(n + 1) - TC(n)$ grows with $n$. From $n = 1$ to 10, each"
        f" exact step exceeds the one before by at least {bends.min():.2f}.",
        cited=(
            "the total cost of the model without shortages is convex in the number of cycles,"
            " over the 1 to 10 cycles of Table 1"
        ),
        as_stated=(bends > 0).all(),
    )
    trends = {
        part: trend(result.breakdown[part] for result in table)
        for part in ("ordering", "holding", "production")
    }
    yield Claim(
        "parts",
        "conclusion",
        "In Table 1, more cycles raise the set-up cost and lower the holding and production costs.",
        "The three exact costs move in those directions at every step from $n = 1$ to 10.",
        cited=(
            "more cycles raise the set-up cost and lower the holding and production costs, over"
            " the 1 to 10 cycles of Table 1"
        ),
        as_stated=trends == {"ordering": 1, "holding": -1, "production": -1},
    )


def _line_search() -> Claim:
    models = [
        replace(example, horizon=horizon)
        for example in (NO_SHORTAGE, SHORTAGE, _AS_USED)
        for horizon in _HORIZONS
    ]
    return Claim(
        "line-search",
        "proposition",
        "In the paper's examples, raising the number of cycles until the cost first rises finds the"
        " best number of cycles.",
        "That search agrees with a comparison of all numbers of cycles at every tabulated horizon."
        " We checked the model without shortages, and the model with shortages at unit costs of"
        " 100 and 200.",
        cited=(
            "raising the number of cycles until the cost first rises finds the best number, for"
            " both of the paper's examples at every tabulated horizon. That is no proof for other"
            " inputs"
        ),
        as_stated=all(published.best_cycles(model) == solved(model).cycles for model in models),
        lesson="Why these optima are global",
    )


def _about_the_horizon() -> Iterator[Claim]:
    first = _along(NO_SHORTAGE, "horizon", _HORIZONS)
    yield Claim(
        "horizon-model-1",
        "conclusion",
        "In the model without shortages, the best number of cycles and the least cost grow with"
        " the horizon $H$.",
        f"For $H = 10$ to 20 in steps of 2, the best numbers of cycles are {_counts(first)}. The"
        " least cost rises at every step.",
        cited=(
            "without shortages, the best number of cycles and the least cost grow with the"
            " horizon. Over the tabulated horizons of 10 to 20, the best number goes from"
            f" {first[0].cycles} to {first[-1].cycles}"
        ),
        as_stated=_grows(first),
    )
    stated = _along(SHORTAGE, "horizon", _HORIZONS)
    used = _along(_AS_USED, "horizon", _HORIZONS)
    shorter = _along(_AS_USED, "horizon", (8, 9, 9.5, 10))
    yield Claim(
        "horizon-model-2",
        "conclusion",
        "In the model with shortages, the best number of cycles and the least cost grow with the"
        " horizon $H$, over the range of Table 4.",
        f"For $H = 10$ to 20 in steps of 2, the best numbers of cycles are {_counts(stated)} at a"
        f" unit cost of 100, and {_counts(used)} at 200. The least cost rises at every step. We"
        " judge the claim on that range, which is Table 4's. Just below it the number of cycles can"
        f" fall: at a unit cost of 200, $H = 8$, 9, 9.5 and 10 give {_counts(shorter)}.",
        cited=(
            "with shortages, the best number of cycles and the least cost grow with the horizon."
            f" Over the tabulated horizons, the best number goes from {stated[0].cycles} to"
            f" {stated[-1].cycles} at the unit cost of 100 in lotsize's scan, and from"
            f" {used[0].cycles} to {used[-1].cycles} at the 200 that the tables fit"
        ),
        as_stated=_grows(stated) and _grows(used),
    )


def _about_shortages() -> Iterator[Claim]:
    with_shortage = solved(_AS_USED).present_value
    without = solved(NO_SHORTAGE).present_value
    yield Claim(
        "shortage-is-cheaper",
        "conclusion",
        "The model with shortages has a lower least cost than the model without them.",
        "At the same inputs it can never cost more, since it may choose to have no shortage. At a"
        f" unit cost of 200 the two least costs are {with_shortage:.2f} and {without:.2f}. The"
        " saving comes largely from not supplying demand, which the paper declares lost.",
        cited=(
            f"the model with shortages has the lower least cost: {with_shortage:.2f} against"
            f" {without:.2f}, with both at a unit cost of 200. The saving comes largely from not"
            " supplying demand, which the paper declares lost"
        ),
        as_stated=with_shortage < without,
        lesson="What the model teaches",
    )
    optima = _along(SHORTAGE, "horizon", _HORIZONS) + _along(_AS_USED, "horizon", _HORIZONS)
    cheap_shortage = solved(replace(_AS_USED, shortage_cost=20))
    yield Claim(
        "stationary-fraction",
        "proposition",
        "For a given number of cycles, if the best share $k$ of a cycle with stock lies between 0"
        " and 1, then the derivative of the cost by $k$ is zero there, as (20) says.",
        "The cost is smooth in $k$, and for the paper's inputs the best $k$ does lie between 0 and"
        " 1. We also allow the two ends, where (20) need not hold. With a shortage cost of"
        f" $r_2 = 20$ and a unit cost of 200, the best $k$ is {cheap_shortage.stock_fraction:g}, so"
        " nothing is made.",
        cited=(
            "equation (20), a zero slope, holds at the best share k of a cycle with stock. That"
            " needs k strictly between 0 and 1, as the paper assumes and as it is at every"
            " tabulated horizon"
        ),
        as_stated=all(0 < result.stock_fraction < 1 for result in optima),
        lesson="The condition for an optimum",
    )


def _lowers_the_cost(slug: str, cause: str, name: str, values: list[float], note: str) -> Claim:
    """The claim that raising the input `name` through `values` lowers Model 2's cost."""
    stated = _costs(_along(SHORTAGE, name, values))
    used = _costs(_along(_AS_USED, name, values))
    return Claim(
        slug,
        "conclusion",
        f"{cause} lowers the least cost of the model with shortages.",
        "It makes no policy dearer, since no payment's present value goes up. Across the"
        f" tabulated range the least cost falls by {1 - stated[-1] / stated[0]:.0%} at a unit cost"
        f" of 100, and by {1 - used[-1] / used[0]:.0%} at 200. {note}".strip(),
        cited=(
            f"{cause.lower()} lowers the least cost of the model with shortages. Across the"
            f" tabulated range that cost falls by {1 - stated[-1] / stated[0]:.0%} at the unit"
            f" cost of 100 in lotsize's scan, and by {1 - used[-1] / used[0]:.0%} at the 200 that"
            " the tables fit"
        ),
        as_stated=trend(stated) == -1 and trend(used) == -1,
    )


def claims() -> Iterator[Claim]:
    yield from _about_table_1()
    yield _line_search()
    yield from _about_the_horizon()
    yield from _about_shortages()
    rates = [step / 100 for step in range(11)]
    yield _lowers_the_cost("discount", "A higher discount rate", "discount_rate", rates, note="")
    yield _lowers_the_cost(
        "price-drop",
        "A faster fall in the unit cost",
        "price_drop",
        [u / 100 for u in range(30, 51, 2)],
        note="The paper writes of an increase in price here. Its $u$ and Table 6 mean a decrease.",
    )
