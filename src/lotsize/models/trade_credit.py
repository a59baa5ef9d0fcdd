"""Decaying stock under inflation, where a large enough order earns a credit period."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _weibull as weibull
from ._arguments import LOT_LIMITS, NONNEGATIVE, POSITIVE, QUANTITY, SWITCH, TIME, parameter
from ._base import OPTIMAL, ArrayModel, Columns, Rules, outcome
from ._lots import lots_around, smallest_lot
from ._numerics import Array, Items, cheapest, exprel, exprel_excess, root_between

_SLACK = 1 + 1e-11  # so that rounding loses neither the credit nor the horizon
_MOST_LOSS = 60.0  # the search ends where e^60 units are bought for the last one sold
_TOO_LONG = outcome("invalid", "cycle_time and order_quantity must not outlast the horizon")
_NO_LOT = outcome("invalid", "min_order and order_multiple allow no lot that sells within horizon")


@dataclass(frozen=True, kw_only=True)
class TradeCredit(ArrayModel):
    r"""The cycle of least total cost over a horizon, with credit for large orders.

    One cycle costs :math:`B = A + C Q + h \int_0^T I`, plus interest on the stock that has been
    paid for, less interest earned on revenue until the credit ends. Prices rise at the rate
    :math:`r` and nothing is discounted, so ``total_cost`` is :math:`B (e^{rH} - 1)/(e^{rT} - 1)`
    for :math:`0 < T \le H`. The result's ``scenario`` is 1 without credit, 2 if the stock is gone
    before the credit ends, 3 if it lasts longer, and 4 if even the threshold order lasts longer.

    ``solve`` takes ``min_order`` and ``order_multiple``. ``evaluate`` takes ``cycle_time`` or
    ``order_quantity``, and values any cycle, whole or not.

    Parameters
    ----------
    demand_rate, ordering_cost, unit_cost, selling_price
        :math:`R, A, C, P`, at time 0.
    holding_cost
        :math:`h = C i`, without interest.
    horizon, inflation_rate
        :math:`H, r`.
    interest_charged, interest_earned, credit_period
        :math:`I_c, I_e, M`.
    credit_threshold
        :math:`Q_d`. An order of exactly this size earns credit.
    decay_rate, decay_shape
        :math:`\alpha, \beta`, as in `DiscountedDecay`.
    whole_cycles
        Whether the cycle must divide the horizon.

    Examples
    --------
    >>> best = TradeCredit(
    ...     demand_rate=1000, ordering_cost=100, unit_cost=20, holding_cost=2, horizon=1,
    ...     selling_price=35, interest_charged=0.09, interest_earned=0.06,
    ...     credit_period=30 / 365, credit_threshold=300,
    ... ).solve()
    >>> best.order_quantity, best.scenario
    (300.0, 4)
    """

    horizon: float = parameter(POSITIVE, "time")
    selling_price: float = parameter(NONNEGATIVE, "money per unit")
    interest_charged: float = parameter(NONNEGATIVE, "fraction per time")
    interest_earned: float = parameter(NONNEGATIVE, "fraction per time")
    credit_period: float = parameter(NONNEGATIVE, "time")
    credit_threshold: float = parameter(NONNEGATIVE, "units", 0.0)
    inflation_rate: float = parameter(NONNEGATIVE, "fraction per time", 0.0)
    decay_rate: float = parameter(NONNEGATIVE, "fraction per time^decay_shape", 0.0)
    decay_shape: float = parameter(POSITIVE, "pure number", 1.0)
    whole_cycles: bool = parameter(SWITCH, "switch", False)

    _objective = "total_cost"
    _decisions = ("cycle_time",)
    _policy = {"cycle_time": TIME, "order_quantity": QUANTITY}
    _policy_forms = ({"cycle_time"}, {"order_quantity"})
    _limits = LOT_LIMITS
    _counts = ("scenario",)

    @classmethod
    def _rules(cls, items: Items) -> Rules:
        yield (
            (items.whole_cycles == 1) & (items.order_multiple > 0),
            "order_multiple can't be combined with whole_cycles: each alone fixes the lot sizes",
        )

    @classmethod
    def _evaluate(cls, items: Items) -> Columns:
        cycle, quantity = weibull.policy_of(items)
        problem = np.where(cycle > items.horizon * _SLACK, _TOO_LONG, OPTIMAL)
        return _cost(_with_credit(items), cycle, quantity) | {"outcome": problem}

    @classmethod
    def _solve(cls, items: Items) -> Columns:
        items, count, least = _with_credit(items), len(items.horizon), smallest_lot(items)
        shortest = _within_horizon(items, weibull.cycle_of(items, least))
        threshold = _within_horizon(items, weibull.cycle_of(items, items.credit_threshold))
        longest = np.minimum(items.horizon, weibull.age_at_loss(items, _MOST_LOSS))

        # The cost is smooth below the threshold and from it on. Search both pieces.
        owner, credit = np.tile(np.arange(count), 2), np.repeat([0, 1], count)
        low = np.concatenate([shortest, np.maximum(shortest, threshold)])
        high = np.concatenate([np.minimum(threshold, longest), longest])
        real = np.flatnonzero(~(low > high) & ((credit == 1) | ~(shortest >= threshold)[owner]))
        pieces = items.take(owner[real]).plus(credit=credit[real])
        piece, cycle = _local_minima(pieces, low[real], high[real])
        owner = owner[real][piece]
        quantity = np.where(cycle == threshold[owner], items.credit_threshold[owner], np.nan)
        quantity = np.where(cycle == shortest[owner], least[owner], quantity)

        owner, cycle, quantity = _feasible_neighbours(items, owner, cycle, quantity)
        cost = _total(_cost(items.take(owner), cycle, quantity))
        too_short, too_long = cycle * _SLACK < shortest[owner], cycle > items.horizon[owner]
        cost[too_short | too_long | np.isnan(cost) & (cycle > longest[owner])] = np.inf
        cost, cycle, quantity = cheapest(count, owner, cost, cycle, quantity)

        cut = np.flatnonzero(longest < items.horizon)
        cycle[cut[~(cost[cut] < _floor_beyond(items.take(cut), longest[cut]))]] = np.nan
        problem = np.where(shortest > items.horizon, _NO_LOT, OPTIMAL)
        return _cost(items, cycle, quantity) | {"outcome": problem}


def _within_horizon(items: Items, cycle: Array) -> Array:
    return np.where(cycle <= items.horizon * _SLACK, np.minimum(cycle, items.horizon), cycle)


def _with_credit(items: Items) -> Items:
    """Add what the credit period fixes: the stock integrals up to its end, and two rates."""
    state = weibull.stock(items, np.minimum(items.credit_period, items.horizon))
    return items.plus(
        free_bought=state.bought,
        free_kept=state.kept,
        free_held=state.held,
        charging=items.unit_cost * items.interest_charged,
        earning=items.selling_price * items.interest_earned,
    )


def _financed(items: Items, state: weibull.Stock, cycle: Array, credit: Array) -> Array:
    """The area under the stock curve after the supplier has been paid, per unit of demand."""
    free = items.free_held + (state.bought - items.free_bought) * items.free_kept
    late = np.where(cycle > items.credit_period, np.maximum(state.held - free, 0), 0)
    return np.where(credit, late, state.held)


def _cost(items: Items, cycle: Array, quantity: Array) -> Columns:
    state, demand, rate = weibull.stock(items, cycle), items.demand_rate, items.inflation_rate
    quantity = np.where(np.isnan(quantity), demand * state.bought, quantity)
    credit, period = quantity * _SLACK >= items.credit_threshold, items.credit_period
    selling = np.minimum(period, cycle) * credit
    banked = selling * (period - selling / 2)
    repeats = items.horizon * exprel(rate * items.horizon) / (cycle * exprel(rate * cycle))
    long_threshold = items.credit_threshold > demand * items.free_bought * _SLACK
    return {
        "cycle_time": cycle,
        "order_quantity": quantity,
        "scenario": np.where(credit, np.where(cycle < period, 2.0, 3 + long_threshold), 1),
        "part_ordering": repeats * items.ordering_cost,
        "part_purchase": repeats * items.unit_cost * quantity,
        "part_holding": repeats * demand * items.holding_cost * state.held,
        "part_interest_charged": (
            repeats * demand * items.charging * _financed(items, state, cycle, credit)
        ),
        "part_interest_earned": -repeats * demand * items.earning * banked,
    }


def _total(columns: Columns) -> Any:
    return sum(values for name, values in columns.items() if name.startswith("part_"))


def _floor_beyond(items: Items, cycle: Array) -> Array:
    """A total cost that no longer cycle can beat."""
    state = weibull.stock(items, cycle)
    paid = items.unit_cost * state.bought + items.holding_cost * state.held
    floor: Array = items.demand_rate * (paid - items.earning * items.credit_period**2 / 2)
    return floor


def _trend(items: Items, cycle: Array) -> tuple[Array, Array, Array]:
    """g = [B'(1 - e^(-rT))/r - B]/R, which has the sign of the cost's slope, with g' and V.

    V is the cost of the last unit sold, before interest earned, and rises with T.
    """
    state, rate = weibull.stock(items, cycle), items.inflation_rate
    period = items.credit_period * items.credit
    selling, needed = np.minimum(period, cycle), np.exp(state.loss)
    saved = cycle * exprel_excess(-rate * cycle)
    unpaid = np.where(items.credit, np.fmin(items.free_kept, state.kept), 0)
    carried = needed * (items.holding_cost * state.kept + items.charging * (state.kept - unpaid))
    trend = (
        items.unit_cost * (state.spoiled + needed * saved)
        + (carried - items.earning * (period - selling)) * (cycle + saved)
        + items.earning * selling * (period - selling / 2)
        - items.holding_cost * state.held
        - items.charging * _financed(items, state, cycle, items.credit)
        - items.ordering_cost / items.demand_rate
    )
    last_unit = items.unit_cost * needed + carried
    interest = np.where(cycle < period, _interest_lost(items, cycle), items.charging)
    bend = (_hazard(items, cycle) - rate) * last_unit + items.holding_cost + interest
    return trend, bend * (cycle + saved), last_unit


def _hazard(items: Items, age: Array) -> Array:
    hazard = items.decay_rate * items.decay_shape * age ** (items.decay_shape - 1)
    return np.where(items.decay_rate > 0, hazard, 0)


def _interest_lost(items: Items, cycle: Array) -> Array:
    lost: Array = items.earning * (
        1 + items.inflation_rate * np.maximum(items.credit_period - cycle, 0)
    )
    return lost


def _is_plain(items: Items, ends: Array, trends: Array, last_units: Array) -> Array:
    """Whether g is monotone or free of zeros on an interval, from bounds on each factor of g'."""
    (low, high), period, rate = ends, items.credit_period * items.credit, items.inflation_rate
    early = np.where(low < period, _interest_lost(items, ends), np.nan)
    late = np.where(high >= period, items.charging, np.nan)
    least = items.holding_cost + np.fmin(early[1], late)
    most = items.holding_cost + np.fmax(early[0], late)
    net = np.sort(_hazard(items, ends), axis=0) - rate
    least_bend = least + (net[0] * last_units).min(axis=0)
    most_bend = most + (net[1] * last_units).max(axis=0)
    loss = np.diff(items.decay_rate * ends**items.decay_shape, axis=0)[0]
    rise = loss * last_units[1] + (high - low) * np.maximum(most - rate * last_units[0], 0)
    stays_below = trends[0] + high * rise < 0
    stays_above = trends[0] + high * (high - low) * np.minimum(least_bend, 0) > 0
    tiny = high - low <= 1e-7 * high
    plain: Array = (least_bend >= 0) | (most_bend <= 0) | stays_below | stays_above | tiny
    return plain


def _local_minima(pieces: Items, low: Array, high: Array) -> tuple[Array, Array]:
    """Every local minimum on each piece, ends included, as (piece, cycle).

    Inflation can make the cost wavy, so intervals are halved until none can hide a minimum.
    """
    piece, ends = np.arange(len(low)), np.array([low, high])
    trends, _, last_units = np.stack([_trend(pieces, low), _trend(pieces, high)], axis=1)
    found = [(piece[trends[0] >= 0], low[trends[0] >= 0])]
    found.append((piece[trends[1] <= 0], high[trends[1] <= 0]))
    brackets = [(piece[:0], ends[:, :0], trends[:, :0])]
    while len(piece):
        broken = ~np.isfinite(trends).all(axis=0) | (ends[1] < 1e-150)
        found.append((piece[broken], np.full(broken.sum(), np.nan)))
        plain = _is_plain(pieces.take(piece), ends, trends, last_units)
        crossing = plain & (trends[0] < 0) & (trends[1] >= 0)
        brackets.append((piece[crossing], ends[:, crossing], trends[:, crossing]))
        split = np.flatnonzero(~plain & ~broken)
        if not len(split):
            break
        piece, (low, high) = piece[split], ends[:, split]
        middle = np.where(low > 0, np.sqrt(low * high), high / 8)
        trend, _, last_unit = _trend(pieces.take(piece), middle)
        piece = np.tile(piece, 2)
        ends, trends, last_units = (
            np.hstack([[outer[0, split], inner], [inner, outer[1, split]]])
            for outer, inner in ((ends, middle), (trends, trend), (last_units, last_unit))
        )
    piece, ends, trends = (np.hstack(part) for part in zip(*brackets, strict=True))
    inside = root_between(
        lambda items, cycle: _trend(items, cycle)[:2], pieces.take(piece), *ends, *trends
    )
    owners, cycles = zip(*found, (piece, inside), strict=True)
    return np.concatenate(owners), np.concatenate(cycles)


def _feasible_neighbours(items: Items, owner: Array, cycle: Array, quantity: Array) -> list[Array]:
    """Replace each local minimum by the allowed policies on either side of it."""
    stepped, whole = items.order_multiple[owner] > 0, items.whole_cycles[owner] == 1
    free = ~(stepped | whole)
    found = [(owner[free], cycle[free], quantity[free])]
    if whole.any():
        horizon = items.horizon[owner[whole]]
        for cycles in (np.floor(horizon / cycle[whole]), np.ceil(horizon / cycle[whole])):
            found.append((owner[whole], horizon / cycles, np.full(len(cycles), np.nan)))
    if stepped.any():
        some, twice = items.take(owner[stepped]), np.tile(owner[stepped], 2)
        lots = lots_around(some, some.demand_rate * weibull.stock(some, cycle[stepped]).bought)
        some = items.take(twice)
        found.append((twice, _within_horizon(some, weibull.cycle_of(some, lots)), lots))
    return [np.concatenate(part) for part in zip(*found, strict=True)]
