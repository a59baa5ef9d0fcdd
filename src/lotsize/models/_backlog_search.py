"""The best policy of the partial-backlog model, or the reason why there is none.

The symbols are those of `_backlog_profit`. Profit rates here are per unit of initial demand.
"""

from typing import NamedTuple

import numpy as np

from ._backlog_profit import cycle_value, shortage_value, stock_gain, wait_loss
from ._base import FAILED, OPTIMAL, outcome
from ._numerics import Array, Items, cheapest, exprel_inverse, find_root, local_minima, ragged

_UNBOUNDED = outcome(
    "unbounded", "Profit per unit time grows without bound as the cycle lengthens."
)
_APPROACHED = outcome(
    "not_attained", "Ever longer cycles approach a profit rate that no cycle reaches."
)


_IMMENSE = outcome(
    "failed",
    "An optimum exists, but only in a shortage too long to compute: every usual cycle does worse "
    "than hardly ever ordering.",
)


class Found(NamedTuple):
    age: Array  # the stock time
    wait: Array  # the length of the shortage
    outcome: Array
    bound: Array


def along_curve(items: Items) -> tuple[Array, Array]:
    """(stock time, shortage) where a theorem makes one root the optimum, and NaN elsewhere.

    If g <= 0, A < 0, k >= 0 and waiting never pays, at most one point of the curve m(t) = w(x) is
    stationary with w > 0 and a profit, and it is the global maximum. The chapter has the proof.
    """

    def age_at(items: Items, loss: Array) -> Array:
        return exprel_inverse(items.ageing, -loss / items.display)

    def surplus(items: Items, wait: Array) -> tuple[Array, Array]:
        (loss, slope), shortage = wait_loss(items, wait), shortage_value(items, wait)
        age = age_at(items, loss)
        weight = (age + wait) * np.exp(items.growth * age)
        marginal = items.margin - loss + items.growth * shortage
        stretch = 1 - slope / (items.display * np.exp(items.ageing * age))
        value = cycle_value(items, age, shortage) - weight * marginal
        bend = weight * (slope - items.growth * marginal * stretch)
        return np.where(np.minimum(marginal, items.margin - loss) > 0, value, np.inf), bend

    slope = items.leaving + items.waiting
    covered = (items.growth <= 0) & (items.display < 0) & (items.ageing >= 0)
    rows = np.flatnonzero(covered & (items.waiting >= 0) & (items.margin > 0) & (slope > 0))
    some, share = items.take(rows), (items.display / (items.display - slope))[rows]
    start = share * np.sqrt(2 * some.fixed / (slope[rows] * share - some.growth * some.margin))
    age, wait = np.full((2, len(slope)), np.nan)
    wait[rows] = find_root(surplus, some, start)
    age[rows] = age_at(some, wait_loss(some, wait[rows])[0])
    return age, wait


def for_cycle(items: Items) -> Array:
    """The best stock time within a given `cycle_time`: m(t) = w(T - t), or an end."""

    def slope(items: Items, age: Array) -> tuple[Array, Array]:
        loss, loss_slope = wait_loss(items, items.cycle_time - age)
        bend = loss_slope - items.display * np.exp(items.ageing * age)
        return -stock_gain(items, age) - loss, bend

    count, shares = len(items.fixed), np.r_[0, 1 / (1 + 2 ** np.linspace(20, -20, 161)), 1]
    owner = np.repeat(np.arange(count), len(shares))
    owner, age = local_minima(slope, items, owner, np.outer(items.cycle_time, shares).ravel())
    some = items.take(owner)
    value = cycle_value(some, age, shortage_value(some, some.cycle_time - age))
    return -cheapest(count, owner, -value, -age)[1]


def everywhere(items: Items) -> Found:
    """Compare every peak over the length of the shortage with the limit of long cycles.

    For a given shortage, profit peaks at a stock time of 0 or at one other, which `_best_age` finds
    exactly. Both ridges are scanned. A given `stock_time` leaves only one ridge.
    """
    count, free = len(items.fixed), np.isnan(items.stock_time)
    rates = abs(items.display) + abs(items.leaving) + abs(items.waiting)
    rates += abs(items.growth) * (items.selling_price + items.unit_cost)
    typical = np.where(rates > 0, np.sqrt(items.fixed / rates), 1)
    fastest = np.maximum(np.maximum(items.ageing, items.swelling), np.maximum(items.growth, 0))
    items = items.plus(typical=typical, oldest=np.minimum(1e13 * typical, 300 / abs(fastest)))
    grid_owner, grid, longest = _shortages(items)
    bound = _limit(items, grid_owner, grid)

    found = []
    fixed_ridge = items.plus(stock_time=np.nan_to_num(items.stock_time))
    for ridge, wanted in ((fixed_ridge, bound < np.inf), (items, free & (bound < np.inf))):
        kept = wanted[grid_owner]
        owner, wait = local_minima(_ridge_slope, ridge, grid_owner[kept], grid[kept])
        some = ridge.take(owner)
        shortage = shortage_value(some, wait)
        age, inside = _age_on_ridge(some, wait, shortage)
        at_zero = (age == 0) & (_age_surplus(some.plus(wait=wait, shortage=shortage), age)[0] >= 0)
        peak = (inside | at_zero | ~free[owner]) & (wait < longest[owner])
        found.append((owner, -cycle_value(some, age, shortage) / (age + wait), age, wait, peak))
    owner, loss, age, wait, peak = (np.concatenate(part) for part in zip(*found, strict=True))
    seen = -cheapest(count, owner, loss, age)[0]
    loss, _, age, wait = cheapest(count, *(v[peak] for v in (owner, loss, age + wait, age, wait)))

    # If the edge of the scan beats both, the optimum lies beyond what floats can follow.
    best = np.maximum(-loss, bound)
    trusted = seen <= best + 1e-10 * (abs(best) + items.selling_price + items.unit_cost)
    hidden = (bound > -loss) & _overshoots(items) & (bound <= _last_wait_value(items))
    cases = [bound == np.inf, hidden, ~trusted | (best == -np.inf), bound > -loss]
    codes = np.select(cases, [_UNBOUNDED, _IMMENSE, FAILED, _APPROACHED], OPTIMAL)
    return Found(
        age, wait, codes, np.where(np.isin(codes, (_UNBOUNDED, _APPROACHED)), bound, np.nan)
    )


def _shortages(items: Items) -> tuple[Array, Array, Array]:
    """(item, length) of the shortages to scan, doubling across every time scale, and the last."""
    growth, rate = items.growth, items.discount_rate
    quickest = np.maximum(np.maximum(items.impatience, rate), abs(growth))
    shortest = 1 / np.maximum(1 / items.typical, quickest) / 8
    slowest = np.where((growth < 0) & (rate > 0), np.minimum(-growth, rate), abs(growth))
    doublings = np.fmax(np.fmin(np.ceil(np.log2(50 / slowest / shortest)), 44), 1)
    owner, step = ragged(doublings + 2)
    return owner, (step > 0) * shortest[owner] * 2.0 ** (step - 1), shortest * 2**doublings


def _last_wait_value(items: Items) -> Array:
    """w at infinity."""
    rate, shortage_cost = items.discount_rate, items.shortage_cost
    gone = -items.lost_sale_cost - np.where(rate > 0, 0, shortage_cost / items.impatience)
    patient = np.where(items.waiting == 0, items.margin, items.margin - items.waiting / rate)
    return np.where(items.impatience > 0, gone, patient)


def _overshoots(items: Items) -> Array:
    """Whether w falls to its limit so slowly that some immense cycle must beat that limit."""
    rate, lead = items.discount_rate, items.margin + items.lost_sale_cost
    lead = lead + np.where(rate > 0, -items.waiting / rate, items.waiting / items.impatience)
    slow: Array = (items.growth == 0) & (items.impatience > 0) & (lead > 0)
    return slow


def _limit(items: Items, grid_owner: Array, grid: Array) -> Array:
    """The best profit rate that ever longer cycles approach, which may be infinite either way."""
    growth, display, free = items.growth, items.display, np.isnan(items.stock_time)
    settled = np.where(items.ageing < 0, -display / items.ageing, np.sign(display) * np.inf)
    last_stock = np.where(free, items.margin + np.where(display == 0, 0, settled), -np.inf)
    last_wait = _last_wait_value(items)

    # g < 0: the cycle's value stays bounded, unless display or an endless queue outweighs g.
    queue = items.shortage_cost / growth * np.exp(growth * items.stock_time)
    shrinking = np.where(~free & (last_wait == -np.inf), queue, 0)
    balanced = np.where(items.swelling > 0, np.inf, display / items.ageing)
    shrinking = np.where(free & (display > 0) & (items.swelling >= 0), balanced, shrinking)

    # g > 0: the end of the cycle outweighs the rest, so what matters is whether any ending pays.
    def past_peak(items: Items, wait: Array) -> tuple[Array, Array]:
        loss, slope = wait_loss(items, wait)
        return loss - items.margin + items.last_stock, slope

    pays = (growth > 0) & (last_stock > 0)
    rows = np.flatnonzero((growth > 0) & ~pays)
    pays[rows] = shortage_value(items.take(rows), 50 / growth[rows]) > 0
    kept = ((growth > 0) & ~pays & np.isfinite(last_stock))[grid_owner]
    owner, wait = local_minima(
        past_peak, items.plus(last_stock=last_stock), grid_owner[kept], grid[kept]
    )
    pays[owner[growth[owner] * shortage_value(items.take(owner), wait) + last_stock[owner] > 0]] = (
        True
    )

    growing = np.where(pays, np.inf, -np.inf)
    return np.select(
        [growth < 0, growth > 0], [shrinking, growing], np.maximum(last_stock, last_wait)
    )


def _age_surplus(items: Items, age: Array) -> tuple[Array, Array]:
    """N - T dN/dt, which is negative while more stock pays, and its derivative."""
    weight = (age + items.wait) * np.exp(items.growth * age)
    gain, start = stock_gain(items, age), items.margin + items.growth * items.shortage
    bend = items.growth * start + items.display + items.swelling * gain
    return cycle_value(items, age, items.shortage) - weight * (start + gain), -weight * bend


def _best_age(items: Items) -> tuple[Array, Array]:
    """The best stock time on the one interval where N is concave, and whether it is inside."""
    bend = items.growth * (items.margin + items.growth * items.shortage) + items.display
    change = items.swelling * items.display
    turn = np.where(bend * change < 0, exprel_inverse(items.ageing, -bend / change), np.inf)
    turn = np.minimum(turn, items.oldest)
    low = np.where((bend > 0) & (change < 0), turn, 0)
    high = np.select([bend < 0, change < 0], [turn, items.oldest], 0)
    rising = _age_surplus(items, low)[0] < 0
    inside = rising & (_age_surplus(items, high)[0] > 0)
    age, rows = np.where(rising, high, low), np.flatnonzero(inside)
    start = np.minimum(low + np.maximum(low, items.typical), (low + high) / 2)
    age[rows] = find_root(_age_surplus, items.take(rows), start[rows], low[rows], high[rows])
    return age, inside


def _age_on_ridge(items: Items, wait: Array, shortage: Array) -> tuple[Array, Array]:
    age, inside = items.stock_time.copy(), np.zeros(len(wait), bool)
    if len(rows := np.flatnonzero(np.isnan(age))):
        age[rows], inside[rows] = _best_age(items.plus(wait=wait, shortage=shortage).take(rows))
    return age, inside


def _ridge_slope(items: Items, wait: Array) -> tuple[Array, Array]:
    """Negative while a longer shortage raises the profit on the ridge; and its derivative."""
    (loss, slope), shortage = wait_loss(items, wait), shortage_value(items, wait)
    age, inside = _age_on_ridge(items, wait, shortage)
    growth, gain = items.growth, stock_gain(items, age)
    marginal, cycle = items.margin - loss + growth * shortage, age + wait
    weight = cycle * np.exp(growth * age)
    # Where the stock time is best, the slope has the sign of w - m, free of cancellation.
    bend = growth * (items.margin + growth * shortage) + items.display + items.swelling * gain
    shift = -((gain + loss) / cycle + growth * marginal) / bend
    return (
        np.where(inside, gain + loss, cycle_value(items, age, shortage) - weight * marginal),
        np.where(
            inside,
            slope + (items.display + items.ageing * gain) * shift,
            weight * (slope - growth * marginal),
        ),
    )
