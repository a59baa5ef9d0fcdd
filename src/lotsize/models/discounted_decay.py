"""Decaying stock, ordered for ever, at least present value."""

from dataclasses import dataclass

import numpy as np

from . import _weibull as weibull
from ._arguments import LOT_LIMITS, NONNEGATIVE, POSITIVE, QUANTITY, TIME, parameter
from ._base import OPTIMAL, ArrayModel, Columns, outcome
from ._lots import lots_around
from ._numerics import Array, Items, cheapest, exprel, exprel_excess, find_root

_FREE_STOCK = outcome(
    "not_attained", "Keeping stock costs nothing, so every longer cycle is cheaper than the last."
)


@dataclass(frozen=True, kw_only=True)
class DiscountedDecay(ArrayModel):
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

    discount_rate: float = parameter(NONNEGATIVE, "fraction per time", 0.0)
    decay_rate: float = parameter(NONNEGATIVE, "fraction per time^decay_shape", 0.0)
    decay_shape: float = parameter(POSITIVE, "pure number", 1.0)

    _objective = "cost_rate"
    _decisions = ("cycle_time",)
    _policy = {"cycle_time": TIME, "order_quantity": QUANTITY}
    _policy_forms = ({"cycle_time"}, {"order_quantity"})
    _limits = LOT_LIMITS

    @classmethod
    def _evaluate(cls, items: Items) -> Columns:
        return _cost(items, *weibull.policy_of(items))

    @classmethod
    def _solve(cls, items: Items) -> Columns:
        cycle = _first_guess(items)
        carrying = items.holding_cost + items.unit_cost * (items.discount_rate + items.decay_rate)
        rows = np.flatnonzero((items.discount_rate + items.decay_rate > 0) & (carrying > 0))
        some = items if len(rows) == len(cycle) else items.take(rows)
        cycle[rows] = find_root(_balance, some, cycle[rows])
        columns = _cost(items, cycle, items.order_quantity)
        if len(rows := np.flatnonzero(np.fmax(items.min_order, items.order_multiple) > 0)):
            limited = _best_lot(items.take(rows), columns["order_quantity"][rows])
            for name, values in limited.items():
                columns[name][rows] = values
        if not carrying.all():
            columns["outcome"] = np.where(carrying > 0, OPTIMAL, _FREE_STOCK)
            bound = items.ordering_cost * items.discount_rate
            plain = items.discount_rate + items.decay_rate == 0
            columns["bound"] = np.where(plain, items.unit_cost * items.demand_rate, bound)
        return columns

    @classmethod
    def _derived(cls, items: Items, objective: Array) -> Columns:
        return {"present_value": objective / abs(items.discount_rate)}


def _cost(items: Items, cycle: Array, quantity: Array) -> Columns:
    state = weibull.stock(items, cycle, items.discount_rate)
    quantity = np.where(np.isnan(quantity), items.demand_rate * state.bought, quantity)
    annuity = 1 / (cycle * exprel(-items.discount_rate * cycle))
    return {
        "cycle_time": cycle,
        "order_quantity": quantity,
        "part_ordering": items.ordering_cost * annuity,
        "part_purchase": items.unit_cost * quantity * annuity,
        "part_holding": items.holding_cost * items.demand_rate * state.held * annuity,
    }


def _balance(items: Items, cycle: Array) -> tuple[Array, Array]:
    """log(G/A), which rises through zero at the optimum: G = F'(e^(rT) - 1)/r - (F - A).

    The purchase of the units that are sold is cancelled by hand, because it dwarfs the rest.
    """
    rate, price, holding = items.discount_rate, items.unit_cost, items.holding_cost
    state = weibull.stock(items, cycle, rate)
    needed, interest = np.exp(state.loss), cycle * exprel_excess(rate * cycle)
    span, carried = cycle + interest, holding * state.kept * needed
    gain = price * (state.spoiled + needed * interest) + carried * span - holding * state.held
    hazard = items.decay_shape * state.loss / cycle
    bend = (hazard + rate) * (price * needed + carried) + holding * np.exp(-rate * cycle)
    return np.log(gain * items.demand_rate / items.ordering_cost), bend * span / gain


def _first_guess(items: Items) -> Array:
    """The classical cycle, shortened for decay to first order. Exact without decay or discount."""
    target = items.ordering_cost / items.demand_rate
    cycle: Array = np.sqrt(
        2 * target / (items.holding_cost + items.unit_cost * items.discount_rate)
    )
    if not (items.decay_rate + items.discount_rate).any():
        return cycle
    shape = items.decay_shape
    spoiling = items.unit_cost * items.decay_rate * shape / (shape + 1)
    classical, by_decay = cycle, (target / spoiling) ** (1 / (shape + 1))
    cycle = np.minimum(classical, by_decay)
    carrying, decaying = (cycle / classical) ** 2, (cycle / by_decay) ** (shape + 1)
    power = (2 * carrying + (shape + 1) * decaying) / (carrying + decaying)
    cycle = cycle / (carrying + decaying) ** (1 / power)
    safe = np.minimum(weibull.age_at_loss(items, 5.0), 5 / abs(items.discount_rate))
    guess: Array = np.fmin(cycle, safe)
    return guess


def _best_lot(items: Items, ideal: Array) -> Columns:
    """The cost has one minimum, so the best feasible lot is a neighbour of the ideal one."""
    owner, lots = np.tile(np.arange(len(ideal)), 2), lots_around(items, ideal)
    cycles = weibull.cycle_of(items.take(owner), lots)
    costs = _cost(items.take(owner), cycles, lots)
    total = costs["part_ordering"] + costs["part_purchase"] + costs["part_holding"]
    return _cost(items, *cheapest(len(ideal), owner, total, cycles, lots)[1:])
