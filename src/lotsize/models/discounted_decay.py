"""Decaying stock, ordered for ever, at least present value.

Equations (E1) to (E7) are those of book/discounted-decay.md.
"""

from dataclasses import dataclass

import numpy as np

from . import _weibull as weibull
from ._arguments import LOT_LIMITS, NONNEGATIVE, POSITIVE, QUANTITY, TIME, parameter
from ._array_model import Columns
from ._description import Description
from ._lots import CycleOrLotModel, lots_around
from ._numerics import Array, Items, cheapest, exprel, exprel_excess, find_root
from ._outcomes import Outcome

_LARGEST_FIRST_EXPONENT = 5.0  # a first guess keeps alpha T^beta and rT below this


@dataclass(frozen=True, kw_only=True)
class DiscountedDecay(CycleOrLotModel):
    r"""The cycle of least present value for stock with Weibull decay and no shortages.

    A cycle of length :math:`T` starts with the order :math:`Q = S(0)`, where
    :math:`S(t) = R \int_t^T e^{\alpha (u^\beta - t^\beta)} du`, and costs
    :math:`F = A + C Q + h \int_0^T S(t) e^{-rt} dt`. The objective ``cost_rate`` is
    :math:`r F / (1 - e^{-rT})`, which is the average cost at :math:`r = 0`. It has one minimum.
    ``present_value`` is ``cost_rate`` over :math:`r`.

    ``solve`` takes ``min_order`` and ``order_multiple``. ``evaluate`` takes ``cycle_time`` or
    ``order_quantity``.

    Parameters
    ----------
    demand_rate, ordering_cost, unit_cost, holding_cost
        :math:`R, A, C, h`.
    discount_rate
        :math:`r`, continuous.
    decay_rate, decay_shape
        :math:`\alpha, \beta`. A share :math:`e^{-\alpha t^\beta}` survives to age :math:`t`.
        SciPy's Weibull ``scale`` is :math:`\alpha^{-1/\beta}`.

    Examples
    --------
    >>> milk = DiscountedDecay(
    ...     demand_rate=1000, ordering_cost=100, unit_cost=10, holding_cost=2, decay_rate=0.1
    ... )
    >>> best = milk.solve()
    >>> print(f"{best.cycle_time:.4f} {best.order_quantity:.1f} {best.cost_rate:.2f}")
    0.2560 259.3 10777.92
    >>> milk.solve(order_multiple=48).order_quantity
    240.0
    """

    discount_rate: float = parameter(NONNEGATIVE, "fraction per time", default=0.0)
    decay_rate: float = parameter(NONNEGATIVE, "fraction per time^decay_shape", default=0.0)
    decay_shape: float = parameter(POSITIVE, "pure number", default=1.0)

    _description = Description(
        objective="cost_rate",
        decisions=("cycle_time",),
        policy={"cycle_time": TIME, "order_quantity": QUANTITY},
        policy_forms=({"cycle_time"}, {"order_quantity"}),
        limits=LOT_LIMITS,
        results=("cycle_time", "order_quantity", "present_value", "cost_rate"),
        parts=("ordering", "purchase", "holding"),
        restated=("present_value",),
    )

    @classmethod
    def _evaluate(cls, items: Items) -> Columns:
        return _value_policy(items, weibull.given_cycle(items), items.order_quantity)

    @classmethod
    def _solve(cls, items: Items) -> Columns:
        # Without decay or discounting this is the classical model, whose cycle needs no search.
        decay_and_discount = items.discount_rate + items.decay_rate
        classical = decay_and_discount == 0
        keeping_is_free = items.holding_cost + items.unit_cost * decay_and_discount == 0
        needs_search = ~classical & ~keeping_is_free

        cycle = _classical_cycle(items)
        if needs_search.all():
            cycle = _best_cycle(items)
        elif needs_search.any():
            rows = np.flatnonzero(needs_search)
            cycle[rows] = _best_cycle(items.take(rows))
        columns = _value_policy(items, cycle, items.order_quantity)

        limited = np.flatnonzero((items.min_order > 0) | (items.order_multiple > 0))
        if len(limited) > 0:
            ideal_order = columns["order_quantity"][limited]
            for name, values in _best_lot(items.take(limited), ideal_order).items():
                columns[name][limited] = values

        if keeping_is_free.any():
            # As T grows, (E5) falls towards CR in the classical model. In any other, keeping is
            # free only if the goods are free too, and (E5) falls towards rA.
            purchases = items.unit_cost * items.demand_rate
            interest_on_fee = items.ordering_cost * items.discount_rate
            columns["bound"] = np.where(classical, purchases, interest_on_fee)
            columns["outcome"] = np.where(
                keeping_is_free, Outcome.LONGER_IS_CHEAPER, Outcome.OPTIMAL
            )
        return columns

    @classmethod
    def _restate(cls, items: Items, objective: Array) -> Columns:
        # `abs` makes a rate of -0.0 give plus infinity, as 0.0 does.
        return {"present_value": objective / abs(items.discount_rate)}


def _value_policy(items: Items, cycle: Array, quantity: Array) -> Columns:
    """A policy's results, with the parts of the cost rate (E5): one for each term of (E3).

    `quantity` is the cycle's order where that is known exactly, and NaN elsewhere.
    """
    stock = weibull.stock(items, cycle, items.discount_rate)
    quantity = np.where(np.isnan(quantity), items.demand_rate * stock.bought, quantity)
    # The steady payment that is worth as much as 1 at the start of every cycle.
    annuity = 1 / (cycle * exprel(-items.discount_rate * cycle))
    return {
        "cycle_time": cycle,
        "order_quantity": quantity,
        "part_ordering": items.ordering_cost * annuity,
        "part_purchase": items.unit_cost * quantity * annuity,
        "part_holding": items.holding_cost * items.demand_rate * stock.held * annuity,
    }


def _best_cycle(items: Items) -> Array:
    """The root of g in (E6). "Why this optimum is global" shows that there is exactly one."""
    return find_root(_optimality_gap, items, start=_first_guess(items))


def _optimality_gap(items: Items, cycle: Array) -> tuple[Array, Array]:
    """log((g + A)/A), which is zero where g of (E6) is, and its derivative.

    g + A grows roughly as a power of T. So its logarithm is nearly a straight line in log T, on
    which Newton's method needs very few steps.
    """
    rate = items.discount_rate
    stock = weibull.stock(items, cycle, rate)
    span_excess = cycle * exprel_excess(rate * cycle)
    span = cycle + span_excess  # (e^(rT) - 1)/r

    # (E7): the last sale needs e^loss units, which are bought and stored.
    needed = np.exp(stock.loss)
    last_storage = items.holding_cost * stock.kept * needed
    last_unit = items.unit_cost * needed + last_storage  # F'/R

    # The purchase dwarfs the other costs, and nearly cancels between the two terms of (E6). So its
    # share, C (span e^loss - bought), is written with that subtraction already done.
    purchase = items.unit_cost * (stock.excess + needed * span_excess)
    balance = purchase + last_storage * span - items.holding_cost * stock.held  # (g + A)/R

    # g' = (F'' + rF') span, by step 2 of "Why this optimum is global".
    decay_at_end = items.decay_shape * stock.loss / cycle  # alpha beta T^(beta - 1)
    bend = (decay_at_end + rate) * last_unit + items.holding_cost * np.exp(-rate * cycle)

    gap = np.log(balance * items.demand_rate / items.ordering_cost)
    derivative = bend * span / balance
    return gap, derivative


def _classical_cycle(items: Items) -> Array:
    """The cycle of the economic order quantity, with interest on the goods as a holding cost."""
    carrying_cost = items.holding_cost + items.unit_cost * items.discount_rate
    cycle: Array = np.sqrt(2 * (items.ordering_cost / items.demand_rate) / carrying_cost)
    return cycle


def _first_guess(items: Items) -> Array:
    """A cycle near the best one. It decides how long the search takes, but not what it finds.

    To first order in decay and discounting, g = 0 reads

        (T/by_carrying)^2 + (T/by_decay)^(beta + 1) = 1,

    where `by_carrying` and `by_decay` are the best cycles if only that one cost mattered.
    """
    shape = items.decay_shape
    by_carrying = _classical_cycle(items)
    spoilage_cost = items.unit_cost * items.decay_rate * shape / (shape + 1)
    by_decay = (items.ordering_cost / items.demand_rate / spoilage_cost) ** (1 / (shape + 1))

    # Start from the shorter of the two, and take one Newton step in log T.
    start = np.minimum(by_carrying, by_decay)
    carrying_term = (start / by_carrying) ** 2
    decay_term = (start / by_decay) ** (shape + 1)
    left_side = carrying_term + decay_term
    mean_power = (2 * carrying_term + (shape + 1) * decay_term) / left_side
    cycle = start / left_side ** (1 / mean_power)

    # First order is far too long where the exponents are large, and could overflow.
    decay_limit = weibull.age_at_loss(items, _LARGEST_FIRST_EXPONENT)
    discount_limit = _LARGEST_FIRST_EXPONENT / abs(items.discount_rate)
    guess: Array = np.fmin(cycle, np.minimum(decay_limit, discount_limit))
    return guess


def _best_lot(items: Items, ideal_order: Array) -> Columns:
    """The cost has one minimum, so the best lot that is allowed is a neighbour of the ideal one."""
    lots = lots_around(items, ideal_order)
    owners = items.take(lots.owner)
    cycles = weibull.cycle_of(owners, lots.quantity)
    parts = _value_policy(owners, cycles, lots.quantity)
    costs = parts["part_ordering"] + parts["part_purchase"] + parts["part_holding"]
    _, cycle, quantity = cheapest(len(ideal_order), lots.owner, costs, cycles, lots.quantity)
    return _value_policy(items, cycle, quantity)
