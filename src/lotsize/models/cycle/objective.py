"""The payments added up, as the function that the search is given.

Everything here is a cost. A profit is a negative cost.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from scipy.interpolate import PPoly

from .._numerics import Array, exprel
from . import payments
from .curves import QUICK, THOROUGH, jumps
from .inputs import Curves, Inputs
from .integrals import integral, inverse
from .reach import OutOfReach
from .scan import AT_EDGE, Objective, Policy
from .stock import StockPath, follow_as_far_as_possible
from .valleys import valleys

_STOCK_TIMES = 257  # that are compared in each cycle, before the best are refined
_SAME_ORDER = 1e-8  # an order that is worked out from a cycle is known to this share
_JUST_BELOW = 1 - 1e-7  # this share of the threshold cycle is clearly too short to earn credit
_MOST_DOUBLINGS = 30  # the typical cycle lies between 2^-30 and 2^30 units of time
_MOSTLY_GONE = 5  # decay and discounting that add up to this leave e^-5, or under 1%


class Accounts:
    """The cost rate of any policy that a `StockPath` covers."""

    def __init__(self, path: StockPath) -> None:
        self.path = path
        model = path.model
        self._model = model
        self._fixed = payments.once_a_cycle(model)
        # The supplier's terms depend on the order, so the books are kept for both terms.
        self._in_stock = {
            bill_due: payments.while_in_stock(path, bill_due=bill_due)
            for bill_due in {0.0, model.credit_period}
        }
        self._total_in_stock = {
            bill_due: _running_total(path.sales.mesh, amounts)
            for bill_due, amounts in self._in_stock.items()
        }
        self._credit_from = np.inf  # the shortest cycle whose order earns credit
        largest_order = self.order(path.oldest, path.oldest) if model.credit_period > 0 else -np.inf
        if largest_order >= model.credit_threshold:
            [self._credit_from] = inverse(path.bought, np.array([model.credit_threshold]))

    def order(self, stock_time: float, cycle: float) -> float:
        """A policy's order. One that can't be told from the credit threshold is that threshold."""
        order = self.path.order_quantity(stock_time, cycle)
        threshold = self._model.credit_threshold
        return threshold if abs(order - threshold) <= _SAME_ORDER * order else order

    def breakdown(self, stock_time: float, cycle: float, *, order: float) -> dict[str, float]:
        """Each named part of a policy's cost rate. Its `order` says whether it earns credit."""
        totals = dict.fromkeys(payments.PARTS, 0.0) | self._fixed
        bill_due = self._model.credit_period if order >= self._model.credit_threshold else 0.0
        for name, amounts in self._in_stock[bill_due].items():
            totals[name] += float(integral(self.path.sales.mesh, amounts)(stock_time))
        if self._model.backlog_fraction is not None:
            queue = self.path.queue(cycle)
            for name, amounts in payments.while_short(self._model, queue).items():
                running = integral(queue.mesh, amounts)
                totals[name] += float(running(cycle) - running(stock_time))
        span = float(self._span(cycle))
        return {name: total / span for name, total in totals.items()}

    def best_policy(self, cycle: float, *, stock_time: float | None = None) -> Policy:
        """The best policy with this cycle, and with this stock time if one is given."""
        if self._model.backlog_fraction is None:
            order = self._model.credit_threshold if cycle == self._credit_from else None
            return Policy(float(self._cost_rate_without_shortage(cycle)), cycle, cycle, order=order)

        cost_rate = self._cost_rate_by_stock_time(cycle)
        if stock_time is not None:
            return Policy(float(cost_rate(stock_time)), stock_time, cycle)
        grid = np.linspace(0, min(cycle, self.path.oldest), _STOCK_TIMES)
        best = valleys(cost_rate, grid, cost_rate(grid))[0]
        at_oldest = best.point > self.path.oldest * AT_EDGE
        held_back_by = self.path.obstacle if at_oldest else None
        return Policy(best.value, best.point, cycle, held_back_by)

    def least_cost_rates(self, cycles: Array, *, stock_time: float | None) -> Array:
        """The cost rate of `best_policy` for each cycle."""
        if self._model.backlog_fraction is None:
            return self._cost_rate_without_shortage(cycles)
        policies = [self.best_policy(cycle, stock_time=stock_time) for cycle in cycles]
        return np.array([policy.cost_rate for policy in policies])

    def corners(self) -> Array:
        """The cycles at which the cost rate jumps or has a corner. An optimum is often at one."""
        at_threshold = [self._credit_from * _JUST_BELOW, self._credit_from]
        return np.append(jumps(self.path.demand), at_threshold)

    def _cost_rate_without_shortage(self, cycle: float | Array) -> Array:
        in_stock = self._total_in_stock[0.0](cycle)
        if self._model.credit_period > 0:
            on_credit = self._total_in_stock[self._model.credit_period](cycle)
            in_stock = np.where(cycle >= self._credit_from, on_credit, in_stock)
        cost_rate: Array = (sum(self._fixed.values()) + in_stock) / self._span(cycle)
        return cost_rate

    def _cost_rate_by_stock_time(self, cycle: float) -> Callable[[Any], Any]:
        """For a cycle with a shortage, which never has credit."""
        queue = self.path.queue(cycle)
        short = _running_total(queue.mesh, payments.while_short(self._model, queue))
        in_stock = self._total_in_stock[0.0]
        fixed = sum(self._fixed.values())
        short_throughout = short(cycle)  # what a shortage from time 0 on would cost
        span = self._span(cycle)

        def cost_rate(stock_time: Any) -> Any:
            shortage = short_throughout - short(stock_time)
            return (fixed + in_stock(stock_time) + shortage) / span

        return cost_rate

    def _span(self, cycle: float | Array) -> float | Array:
        """What a cycle's present value is divided by."""
        if self._model.averaging == "per_cycle":
            return cycle
        # The present value of paying 1 per unit of time throughout the cycle.
        return cycle * exprel(-self._model.discount_rate * cycle)


def _running_total(mesh: Array, amounts: dict[str, Array]) -> PPoly:
    """The sum of all the payments, for the demand up to each time."""
    return integral(mesh, np.sum(list(amounts.values()), axis=0))


def objective_up_to(
    model: Inputs,
    stock_time: float | None,
    known: Sequence[float],
    end: float,
    *,
    typical: float,
    quick: bool = False,
) -> Objective:
    """The objective for cycles up to `end`, or as far as the model can be followed.

    `stock_time` is held fixed unless it is None. Every scan tries the `known` cycles. A `quick`
    objective is for a first look only.
    """
    effort = QUICK if quick else THOROUGH
    path, end, obstacle = follow_as_far_as_possible(model, end=end, typical=typical, effort=effort)

    if model.backlog_fraction is None:
        points_per_doubling = 32
        end = path.oldest
        obstacle = path.obstacle or obstacle
    else:
        points_per_doubling = 2 if quick else 10  # fewer, as each takes a search of its own
        if stock_time is not None and stock_time > path.oldest:
            raise path.obstacle or obstacle or OutOfReach("no cycle can be followed", end)

    accounts = Accounts(path)
    return Objective(
        best_policy=partial(accounts.best_policy, stock_time=stock_time),
        cost_rates=partial(accounts.least_cost_rates, stock_time=stock_time),
        longest=end,
        obstacle=obstacle,
        corners=np.append(accounts.corners(), known),
        points_per_doubling=points_per_doubling,
    )


def typical_cycle(model: Inputs) -> float:
    """About where carrying stock starts to cost as much as ordering it. The search starts there.

    In the classical model, a cycle T has the carrying cost h R T^2/2, and is best when that equals
    the ordering cost. We double T until it does, with the rates at T standing in for h and R.
    Decay, interest and the sales that stock draws all count as a part of h.
    """
    curves = Curves(model)
    value = model.unit_cost  # of a unit on the shelf
    if model.objective == "profit":
        value += model.selling_price
    # The share of that value which is at stake per unit of time, decay apart.
    rate = abs(model.discount_rate) + model.stock_sensitivity + model.interest_charged
    for power in range(-_MOST_DOUBLINGS, _MOST_DOUBLINGS):
        time = 2.0**power
        try:
            sales = curves.demand.at(time) * time
            decay = abs(curves.hazard.at(time))
            holding = curves.holding.at(time)
        except OutOfReach:
            return time
        carrying = holding + (model.unit_cost + abs(model.decay_cost)) * decay + value * rate
        past_classical_cycle = carrying * sales * time / 2 >= model.ordering_cost
        little_is_left = (decay + rate) * time > _MOSTLY_GONE
        is_overtaken = sales >= (model.production_rate or np.inf) * time
        if past_classical_cycle or little_is_left or is_overtaken:
            return time
    return 1.0  # carrying stock costs next to nothing, so one start is as good as another
