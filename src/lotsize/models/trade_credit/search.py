"""The search for the best cycle.

The cost jumps down at the threshold cycle, and is smooth on the *piece* to either side. Inflation
can give a piece several local minima. So the search lists them all, moves each to the nearest
policies that are allowed, and keeps the cheapest.
"""

from typing import NamedTuple

import numpy as np

from .. import _weibull as weibull
from .._arguments import SWITCH
from .._array_model import Columns
from .._lots import lots_around, smallest_lot
from .._numerics import Array, Items, cheapest
from .._outcomes import Outcome
from .cost import SLACK, floor_beyond, total_cost, value_policy
from .minima import minima_of_pieces

_MOST_LOSS = 60.0  # the search ends where e^60 units are bought for the last one sold


class _Policies(NamedTuple):
    """Candidate policies of all items, in one flat list."""

    owner: Array
    cycle: Array
    quantity: Array  # the order where it is known exactly, and NaN where it follows from the cycle


def best_policy(items: Items) -> Columns:
    """The results of the cheapest allowed policy, for items from `with_credit_terms`."""
    items = _with_landmarks(items)
    candidates = _allowed_neighbours(items, _smooth_minima(items))
    costs = _costs(items, candidates)
    cost, cycle, quantity = cheapest(
        len(items.horizon), candidates.owner, costs, candidates.cycle, candidates.quantity
    )

    # If the search stopped short of the horizon, it fails unless no longer cycle can be cheaper.
    stopped_early = np.flatnonzero(items.longest_cycle < items.horizon)
    if len(stopped_early) > 0:
        stopped = items.take(stopped_early)
        proven = cost[stopped_early] < floor_beyond(stopped, stopped.longest_cycle)
        cycle[stopped_early[~proven]] = np.nan

    columns = value_policy(items, cycle, quantity)
    no_lot_fits = items.shortest_cycle > items.horizon
    columns["outcome"] = np.where(no_lot_fits, Outcome.NO_LOT_FITS, Outcome.OPTIMAL)
    return columns


def wants_whole_cycles(items: Items) -> Array:
    """Whether each item's cycle must divide its horizon."""
    wanted: Array = items.whole_cycles == SWITCH.encode(True)
    return wanted


def _with_landmarks(items: Items) -> Items:
    """Add the cycles at which the search starts, at which the cost jumps, and at which it ends."""
    lot = smallest_lot(items)
    return items.plus(
        smallest_lot=lot,
        shortest_cycle=_cycle_of(items, lot),
        threshold_cycle=_cycle_of(items, items.credit_threshold),
        longest_cycle=np.minimum(items.horizon, weibull.age_at_loss(items, _MOST_LOSS)),
    )


def _cycle_of(items: Items, quantity: Array) -> Array:
    """How long an order lasts. If it overruns the horizon only by rounding, it ends there."""
    cycle = weibull.cycle_of(items, quantity)
    fits = cycle <= items.horizon * SLACK
    return np.where(fits, np.minimum(cycle, items.horizon), cycle)


def _smooth_minima(items: Items) -> _Policies:
    """The local minima of both pieces, as if any cycle in them were allowed."""
    pieces = _pieces(items)
    minima = minima_of_pieces(pieces)
    owner = pieces.item[minima.owner]
    cycle = minima.point

    # At the start of a piece we know the order exactly, and need not recompute it with rounding.
    owners = items.take(owner)
    quantity = np.where(cycle == owners.threshold_cycle, owners.credit_threshold, np.nan)
    quantity = np.where(cycle == owners.shortest_cycle, owners.smallest_lot, quantity)
    return _Policies(owner, cycle, quantity)


def _pieces(items: Items) -> Items:
    """The ranges of cycles without credit, and then those with it. Empty ones are left out."""
    cash_end = np.minimum(items.threshold_cycle, items.longest_cycle)
    credit_start = np.maximum(items.shortest_cycle, items.threshold_cycle)

    # A comparison with NaN is false. So a piece whose end could not be computed stays in, and its
    # item is reported as failed.
    always_credit = items.shortest_cycle >= items.threshold_cycle
    cash_is_empty = always_credit | (items.shortest_cycle > cash_end)
    credit_is_empty = credit_start > items.longest_cycle
    cash = np.flatnonzero(~cash_is_empty)
    credit = np.flatnonzero(~credit_is_empty)

    item = np.concatenate([cash, credit])
    has_credit = np.repeat([False, True], [len(cash), len(credit)])
    return items.take(item).plus(
        item=item,
        has_credit=has_credit,
        due=np.where(has_credit, items.credit_period[item], 0),
        start=np.concatenate([items.shortest_cycle[cash], credit_start[credit]]),
        end=np.concatenate([cash_end[cash], items.longest_cycle[credit]]),
    )


def _allowed_neighbours(items: Items, minima: _Policies) -> _Policies:
    """Replace each local minimum by the allowed policies on either side of it."""
    in_packs = items.order_multiple[minima.owner] > 0
    whole = wants_whole_cycles(items)[minima.owner]
    free = ~(in_packs | whole)
    if free.all():
        return minima
    found = [_Policies(minima.owner[free], minima.cycle[free], minima.quantity[free])]

    if whole.any():
        owner = minima.owner[whole]
        horizon = items.horizon[owner]
        ideal_count = horizon / minima.cycle[whole]
        unknown_quantity = np.full(len(owner), np.nan)
        found.append(_Policies(owner, horizon / np.floor(ideal_count), unknown_quantity))
        found.append(_Policies(owner, horizon / np.ceil(ideal_count), unknown_quantity))

    if in_packs.any():
        owner = minima.owner[in_packs]
        packed = items.take(owner)
        ideal_order = packed.demand_rate * weibull.stock(packed, minima.cycle[in_packs]).bought
        lots = lots_around(packed, ideal_order)
        cycle = _cycle_of(packed.take(lots.owner), lots.quantity)
        found.append(_Policies(owner[lots.owner], cycle, lots.quantity))

    return _Policies(*(np.concatenate(column) for column in zip(*found, strict=True)))


def _costs(items: Items, candidates: _Policies) -> Array:
    """The total cost of each candidate, or infinity for one that is ruled out."""
    owners = items.take(candidates.owner)
    cycle = candidates.cycle
    cost = total_cost(owners, cycle, candidates.quantity)
    too_short = cycle * SLACK < owners.shortest_cycle
    too_long = cycle > owners.horizon
    # Past the end of the search, an overflow is no failure: `floor_beyond` covers those cycles.
    overflowed_beyond = np.isnan(cost) & (cycle > owners.longest_cycle)
    return np.where(too_short | too_long | overflowed_beyond, np.inf, cost)
