"""The paper's statements, checked on the stated model."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from ..._verdicts.study import solved
from ...models import Cycle, DiscountedDecay, Result
from .._paper import Claim, trend
from . import published
from .published import EXAMPLE, GRID

RISES, FALLS = 1, -1
_CORNERS = [
    replace(EXAMPLE, decay_rate=scale, decay_shape=shape, discount_rate=rate)
    for scale, shape, rate in product(*((values[0], values[-1]) for values in GRID.values()))
]


def _best(**changes: Any) -> Result:
    return solved(replace(EXAMPLE, **changes))


def _trends(varied: str, across: str) -> set[tuple[int, ...]]:
    """The directions of T, Q and P in one parameter, at each tabulated value of another."""
    found = set()
    for other in GRID[across]:
        line = [_best(**{varied: value, across: other}) for value in GRID[varied]]
        results = ("cycle_time", "order_quantity", "present_value")
        found.add(tuple(trend(getattr(best, name) for best in line) for name in results))
    return found


def _elasticity(model: DiscountedDecay, name: str, of: str) -> float:
    """The per cent by which the result `of` moves for each per cent of the input `name`."""
    changed: dict[str, Any] = {name: getattr(model, name) * 1.001}
    ratio = getattr(solved(replace(model, **changed)), of) / getattr(solved(model), of)
    return float(np.log(ratio) / np.log(1.001))


def _swing(name: str, of: str) -> float:
    """The share by which the result `of` moves as one input crosses its tabulated range."""
    first = getattr(_best(**{name: GRID[name][0]}), of)
    last = getattr(_best(**{name: GRID[name][-1]}), of)
    return float(abs(last / first - 1))


def _trend_claims() -> Iterator[Claim]:
    slow = [_best(demand_rate=20, decay_shape=shape).cycle_time for shape in (1.5, 2.5)]
    yield Claim(
        "shape",
        "conclusion",
        r"In Table 1, a larger decay shape $\beta$ raises the best cycle and order, and lowers the"
        " present value.",
        "The exact optimum moves in those directions in every row. The trend needs short cycles,"
        " which the table has. For a slow seller it reverses: with demand $R = 20$, raising"
        rf" $\beta$ from 1.5 to 2.5 takes the best cycle from {slow[0]:.3f} to {slow[1]:.3f}.",
        cited=(
            "a larger decay shape β raises the best cycle and order and lowers the present"
            " value, at the inputs of Table 1. The trend needs short cycles: at a demand of 20,"
            f" raising β from 1.5 to 2.5 takes the best cycle from {slow[0]:.3f} to {slow[1]:.3f}"
        ),
        as_stated=_trends("decay_shape", "decay_rate") == {(RISES, RISES, FALLS)},
        lesson="Table 1",
    )
    yield Claim(
        "scale",
        "conclusion",
        r"In Table 2, a larger decay scale $\alpha$ lowers the best cycle and order, and raises the"
        " present value.",
        "The exact optimum moves in those directions in every column.",
        cited=(
            "a larger decay scale α lowers the best cycle and order and raises the present"
            " value, at the inputs of Table 2"
        ),
        as_stated=_trends("decay_rate", "discount_rate") == {(FALLS, FALLS, RISES)},
        lesson="Table 2",
    )
    yield Claim(
        "discount",
        "conclusion",
        "In Table 3, a larger discount rate $r$ lowers the best cycle, the order and the present"
        " value.",
        "The exact optimum moves in those directions in every row. The present value falls because"
        " later payments count for less, not because the stock is cheaper to run. The equivalent"
        f" cost per unit of time rises, from {_best().cost_rate:.0f} at $r = 0.03$ to"
        f" {_best(discount_rate=0.10).cost_rate:.0f} at $r = 0.10$.",
        cited=(
            "a larger discount rate r lowers the best cycle, order and present value, at the"
            " inputs of Table 3. The present value falls only because later payments count for"
            " less; the equivalent cost per unit of time rises"
        ),
        as_stated=_trends("discount_rate", "decay_shape") == {(FALLS, FALLS, FALLS)},
        lesson="Table 3",
    )


def _discount_matters_most() -> Claim:
    value = {name: _swing(name, "present_value") for name in GRID}
    cycle = {name: _swing(name, "cycle_time") for name in GRID}
    order = {name: _swing(name, "order_quantity") for name in GRID}
    shape_leads = []
    for scale, shape in product(GRID["decay_rate"], GRID["decay_shape"]):
        entry = replace(EXAMPLE, decay_rate=scale, decay_shape=shape)
        by_shape = _elasticity(entry, "decay_shape", "cycle_time")
        by_rate = _elasticity(entry, "discount_rate", "cycle_time")
        if abs(by_shape) > abs(by_rate):
            shape_leads.append(f"({scale}, {shape})")
    return Claim(
        "discount-matters-most",
        "conclusion",
        r"In the tables, the optimum responds more to the discount rate $r$ than to the decay scale"
        r" $\alpha$ or the decay shape $\beta$.",
        "Start from the first entry of Table 1, and move one input to the end of its tabulated"
        f" range. The exact present value moves by {value['discount_rate']:.0%} with $r$, by"
        rf" {value['decay_rate']:.2%} with $\alpha$ and by {value['decay_shape']:.2%} with $\beta$."
        f" The best cycle moves by {cycle['discount_rate']:.1%}, {cycle['decay_rate']:.1%} and"
        f" {cycle['decay_shape']:.1%}. So $r$ moves the cycle most, but partly because the"
        r" tables vary $r$ much more widely than $\beta$. For equal changes of 1%, $\beta$ moves"
        f" the cycle more than $r$ does in {len(shape_leads)} entries of Table 1, where"
        rf" $(\alpha, \beta)$ is {' or '.join(shape_leads)}.",
        cited=(
            "the optimum responds more to the discount rate than to the decay's scale or shape."
            " Varied over their ranges from Table 1's first entry, the three move the best cycle by"
            f" {cycle['discount_rate']:.1%}, {cycle['decay_rate']:.1%} and"
            f" {cycle['decay_shape']:.1%}, partly because the discount rate's range is the widest"
        ),
        as_stated=all(
            swings["discount_rate"] == max(swings.values()) for swings in (value, cycle, order)
        ),
    )


def _insensitive_to_order() -> Claim:
    best = _best()
    halved, doubled = (
        EXAMPLE.evaluate(order_quantity=best.order_quantity * factor).cost_rate / best.cost_rate - 1
        for factor in (0.5, 2)
    )
    by_rate = 1 - _best(discount_rate=0.06).present_value / best.present_value
    return Claim(
        "insensitive-to-order",
        "conclusion",
        "The present value is less sensitive to the order quantity than to the discount rate.",
        f"In the first entry of Table 1, halving the best order adds {halved:.1%} to the present"
        f" value, and doubling it adds {doubled:.1%}. Doubling the discount rate takes off"
        f" {by_rate:.0%}.",
        cited=(
            "the present value is less sensitive to the order than to the discount rate. In the"
            " first entry of Table 1, halving or doubling the best order raises it by about"
            f" {max(halved, doubled):.1%}, and doubling the discount rate lowers it by"
            f" {by_rate:.0%}"
        ),
        as_stated=max(halved, doubled) < by_rate,
    )


def _series_loss(model: DiscountedDecay) -> float:
    """The share by which the root of (7) raises the exact present value."""
    followed = model.evaluate(cycle_time=published.cycle_time(model))
    return float(followed.cost_rate / solved(model).cost_rate - 1)


def _formula_claims() -> Iterator[Claim]:
    cycles = np.geomspace(1e-3, 1e3, 200)
    yield Claim(
        "second-order",
        "proposition",
        "The second derivative (8) of the series present value (6) has one sign for every cycle"
        " $T$. So the cycle at which the slope (7) is zero minimises (6).",
        "With costs counted as positive, (8) has two negative terms. Each is outweighed by a"
        r" positive one, and the two pairs add up to $hR/6 + hRrT/4$. With $\beta \ge 1$, as the"
        " paper assumes, no other term is negative.",
        cited=(
            "the second derivative (8) has one sign for every cycle, so that the root of (7)"
            " minimises the series (6) for the present value, with costs counted as positive."
            " This uses β ≥ 1, which the paper assumes"
        ),
        as_stated=all((published.curvature(model, cycles) > 0).all() for model in _CORNERS),
        section="The second derivative",
    )
    in_tables = max(map(_series_loss, _CORNERS))
    heavy_decay = _series_loss(replace(EXAMPLE, decay_rate=0.9, demand_rate=2))
    yield Claim(
        "series-solution",
        "formula",
        "The root of equation (7), which comes from a truncated series, is the optimal cycle.",
        r"With $\alpha$, $\beta$ and $r$ at the ends of their tabulated ranges, that root adds at"
        f" most {in_tables:.5%} to the least present value. The condition is that there is little"
        " decay and little discounting within one cycle, as the paper's series assumes. With"
        rf" $\alpha = 0.9$ and demand $R = 2$, far from its tables, the root adds"
        f" {heavy_decay:.0%}.",
        cited=(
            "the root of equation (7) is the optimal cycle. Decay and discounting per cycle must"
            " be slight, as the paper assumes. At the tabulated extremes the root adds at most"
            f" {in_tables:.5%} to the least present value; at α = 0.9 and a demand of 2 it adds"
            f" {heavy_decay:.0%}"
        ),
        as_stated=in_tables < 1e-5,
        in_general=heavy_decay < 1e-5,
        lesson="Where the series is harmless",
    )
    best = _best()
    x = 1e-3
    coefficient = (1 / -np.expm1(-x) - 1 / x - 1 / 2) / x
    excess = published.present_value(EXAMPLE, best.cycle_time) - best.present_value
    yield Claim(
        "annuity-series",
        "formula",
        "The factor $1/(1 - e^{-rT})$, which adds up all cycles, is about $1/(rT) + 1/2 + rT/4$.",
        "The first two terms are those of the Taylor series, whose third term is"
        f" $rT/{1 / coefficient:.0f}$. The difference is harmless if $rT$ is small, as it is in the"
        f" tables. In the first entry, the paper's present value (6) is {excess:.0f} above the"
        f" exact {best.present_value:.0f}.",
        cited=(
            "1/(1 − e^(−rT)) is about 1/(rT) + 1/2 + rT/4. The product rT must be small, since"
            f" the Taylor series has rT/{1 / coefficient:.0f} for the last term. In the first"
            f" entry of Table 1, the paper's formula (6) exceeds the exact present value,"
            f" {best.present_value:.0f}, by {excess:.0f}"
        ),
        as_stated=abs(excess) < 1e-4 * best.present_value,
        in_general=abs(coefficient - 1 / 4) < 1e-3,
        section="One coefficient of a series",
    )


def _special_cases() -> Iterator[Claim]:
    scale, shape = EXAMPLE.decay_rate, EXAMPLE.decay_shape
    undiscounted = Cycle(
        demand_rate=EXAMPLE.demand_rate,
        ordering_cost=EXAMPLE.ordering_cost,
        unit_cost=EXAMPLE.unit_cost,
        holding_cost=EXAMPLE.holding_cost,
        decay_rate=lambda age: scale * shape * age ** (shape - 1),
    )
    limit = _best(discount_rate=1e-9)
    average = undiscounted.evaluate(cycle_time=limit.cycle_time).cost_rate
    yield Claim(
        "covert-philip",
        "special case",
        "Without discounting, the model is that of least average cost under Weibull decay, which"
        " the paper credits to Covert and Philip.",
        "As the discount rate $r$ falls to 0, $r$ times the present value tends to that average"
        f" cost, which is {average:.2f} in the example. We tested this limit. We have not opened"
        " Covert and Philip's paper, so we do not judge the credit.",
        cited=(
            "without discounting the model is that of least average cost under Weibull decay."
            " The paper credits that model to Covert and Philip, whose article was not consulted"
        ),
        as_stated=np.isclose(limit.cost_rate, average, rtol=1e-8),
        lesson="Three classical models as limits",
    )
    cycle = _best(discount_rate=0, decay_rate=0, decay_shape=1).cycle_time
    classical = np.sqrt(2 * EXAMPLE.ordering_cost / (EXAMPLE.holding_cost * EXAMPLE.demand_rate))
    yield Claim(
        "classical",
        "special case",
        "With neither discounting nor decay, the model is the classical economic order quantity.",
        f"The example's best cycle is then {cycle:.6f}. The classical formula"
        rf" $\sqrt{{2A/(hR)}}$ gives {classical:.6f}.",
        cited=(
            "with neither discounting nor decay the model is the classical economic order"
            f" quantity. Both give the example a cycle of {cycle:.6f}"
        ),
        as_stated=np.isclose(cycle, classical, rtol=1e-10),
        lesson="Three classical models as limits",
    )


def claims() -> Iterator[Claim]:
    yield from _trend_claims()
    yield _discount_matters_most()
    yield _insensitive_to_order()
    yield from _formula_claims()
    yield from _special_cases()
