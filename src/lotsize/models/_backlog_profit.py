"""One cycle's profit in the partial-backlog model, per unit of initial demand.

With stock for a time t and then a shortage of length x, the present value of a cycle is

    N = -K/a + (integral of e^(gu) m(u) up to t) + e^(gt) Psi(x),

where m(u) is the value of a unit sold from stock at age u, w(y) that of a unit of demand which
faces a wait y, and Psi(x) the integral of e^(g(x - y)) w(y) up to x.
"""

from collections.abc import Callable

import numpy as np

from ._base import Columns
from ._numerics import Array, Items, exp_triangle, exprel, ragged

_NODES, _WEIGHTS = (np.array(np.polynomial.legendre.leggauss(10)) + [[1], [0]]) / 2


def with_rates(items: Items) -> Items:
    """Add the combinations of parameters on which everything depends."""
    price, cost, rate = items.selling_price, items.unit_cost, items.discount_rate
    ageing = _total(items.decay_rate, items.stock_sensitivity, rate)
    return items.plus(
        fixed=items.ordering_cost / items.demand_rate,
        margin=price - cost,
        growth=_total(items.demand_growth, -rate),  # g
        ageing=ageing,  # k
        swelling=_total(items.demand_growth, items.decay_rate, items.stock_sensitivity),  # g + k
        display=_total(price * items.stock_sensitivity, -items.holding_cost, -ageing * cost),  # A
        leaving=(price - cost + items.lost_sale_cost) * items.impatience,
        waiting=_total(items.shortage_cost, -cost * rate),
    )


def _total(*terms: Array) -> Array:
    """A sum in which mere rounding counts as zero, since its sign decides what exists."""
    total = np.sum(terms, axis=0)
    return np.where(abs(total) <= 1e-15 * np.abs(terms).sum(axis=0), 0, total)


def stock_gain(items: Items, age: Array) -> Array:
    """m(age) - (P - C)."""
    gain: Array = items.display * age * exprel(items.ageing * age)
    return gain


def wait_loss(items: Items, wait: Array) -> tuple[Array, Array]:
    """(P - C) - w(wait), and its derivative."""
    spread, fading = 1 + items.impatience * wait, -items.discount_rate * wait
    loss = wait * (items.leaving + items.waiting * exprel(fading)) / spread
    slope = items.leaving + items.waiting * np.exp(fading) - items.impatience * loss
    return loss, slope / spread


def _over_shortage(
    items: Items, length: Array, integrands: Callable[[Items, Array], list[Array]], rate: Array
) -> list[Array]:
    """Integrate over the wait y, on panels that widen away from where the integrand is sharp.

    That is y = 0, and y = `length` too where demand falls fast. `rate` bounds how fast it changes.
    """
    count = len(length)
    owner, span = np.arange(count), length
    scale = 1 / np.maximum(np.maximum(items.impatience, items.discount_rate), rate)
    if len(steep := np.flatnonzero(rate * length > 2)):
        span = length.copy()
        span[steep] /= 2
        owner = np.concatenate([owner, steep])
        span, scale = span[owner], np.concatenate([scale, 1 / rate[steep]])
    scale = np.maximum(np.minimum(scale, 4 * span), 1e-300)
    depth = np.log1p(span / scale)
    panels = np.clip(np.nan_to_num(np.ceil(depth / 1.25)), 1, 600)
    half, position = ragged(panels)
    width, owner = (depth / panels)[half], owner[half]
    offset = scale[half] * np.expm1((position + _NODES[:, None]) * width)
    wait = np.where(half < count, offset, length[owner] - offset)
    since = np.where(half < count, length[owner] - offset, offset)
    some = items.take(owner).plus(since=since)
    weight = _WEIGHTS[:, None] * width * (scale[half] + offset) / (1 + some.impatience * wait)
    return [np.bincount(owner, (weight * f).sum(axis=0), count) for f in integrands(some, wait)]


def shortage_value(items: Items, length: Array) -> Array:
    """Psi(length)."""

    def value(items: Items, wait: Array) -> list[Array]:
        losses = items.waiting * exprel(-items.discount_rate * wait)
        losses += items.lost_sale_cost * items.impatience
        return [np.exp(items.growth * items.since) * (items.margin - wait * losses)]

    return _over_shortage(items, length, value, abs(items.growth))[0]


def cycle_value(items: Items, age: Array, shortage: Array) -> Array:
    """N, given Psi as `shortage`."""
    exponent = items.growth * age
    displayed = items.display * age * exp_triangle(exponent, items.swelling * age)
    stocked = age * (items.margin * exprel(exponent) + displayed)
    value: Array = stocked + np.exp(exponent) * shortage - items.fixed
    return value


def profit(items: Items, age: Array, cycle: Array) -> Columns:
    """The result columns for stock that lasts until `age`."""

    def backlog(items: Items, wait: Array) -> list[Array]:
        arriving, fading = np.exp(items.growth * items.since), -items.discount_rate * wait
        units = np.exp(items.demand_growth * items.since)
        waited = arriving * wait
        return [units, arriving, arriving * np.exp(fading), waited * exprel(fading), waited]

    rate = np.maximum(abs(items.growth), abs(items.demand_growth))
    units, *sums = _over_shortage(items, cycle - age, backlog, rate)
    sold, bought, waited, lost = np.exp(items.growth * age) * np.array(sums)
    initial = age * exprel(items.swelling * age)
    held = age**2 * exp_triangle(items.growth * age, items.swelling * age)
    sold += age * exprel(items.growth * age) + items.stock_sensitivity * held
    per_time = items.demand_rate / cycle
    return {
        "stock_time": age,
        "cycle_time": cycle,
        "order_quantity": items.demand_rate * (initial + np.exp(items.demand_growth * age) * units),
        "part_revenue": per_time * items.selling_price * sold,
        "part_ordering": -items.ordering_cost / cycle,
        "part_purchase": -per_time * items.unit_cost * (initial + bought),
        "part_holding": -per_time * items.holding_cost * held,
        "part_shortage": -per_time * items.shortage_cost * waited,
        "part_lost_sales": -per_time * items.lost_sale_cost * items.impatience * lost,
    }
