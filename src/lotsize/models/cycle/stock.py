"""The path of the stock and of the queue, in units and not in money.

The stock I obeys

    I' = production - demand - (hazard + stock_sensitivity) I.

Call the integral of hazard + stock_sensitivity from 0 to t the *drain*, D(t). To sell one unit at
time u, e^(D(u) - D(t)) units must be on hand at an earlier time t. That does not depend on when the
stock runs out. So every total is a running integral, over the time of sale, of what one more sale
adds, and one such integral serves for every length of cycle.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import PPoly
from scipy.optimize import brentq

from .._numerics import Array
from .curves import THOROUGH, Effort, sign_changes
from .inputs import Curves, Inputs
from .integrals import integral, inverse, nodes
from .reach import BadValue, OutOfReach, Overtaken, TooLarge
from .valleys import valleys

_LARGEST_EXPONENT = 200  # e^200 times the largest demand still fits in a float, with room to spare
# `carried` subtracts two integrals. They cancel if the drain is large when the goods are made.
_LARGEST_DRAIN_IN_PRODUCTION = 12
_UNDERFLOW = 750  # e^-x is 0 in floating point from here on
_FIRST_PANEL = 1 / 256  # of the typical cycle
_PEAK_SAMPLES = 257  # the times at which the stock is compared, before the highest is refined
_LEAST_REACH = 100  # a model fails if it can't be followed for a typical cycle, divided by this
_LONGEST_ORDER = 1e12  # in typical cycles; an order that lasts longer counts as never used up


@dataclass(frozen=True, kw_only=True)
class Sales:
    """The demand that is met from stock. Each array has a value for each of `nodes(mesh)`."""

    mesh: Array
    time: Array
    demand: Array
    made_at: Array  # when the goods for this demand were made; 0 if an order arrives at once
    bought: Array  # how many units were bought for it, including those that are drained on the way


@dataclass(frozen=True, kw_only=True)
class Queue:
    """The demand that finds no stock. Each array has a value for each of `nodes(mesh)`."""

    mesh: Array
    time: Array
    waiting: Array  # the demand of those who join the queue
    lost: Array  # the demand of those who leave
    wait: Array  # how long those who join will wait


class StockPath:
    """The stock and the queue in every cycle up to the length `end`.

    Raises `OutOfReach` if cycles can't be followed that far. If only the stock can't, then `oldest`
    is the longest stock time and `obstacle` says why: a shortage may still last until `end`.
    """

    def __init__(
        self, model: Inputs, *, end: float, typical: float, effort: Effort = THOROUGH
    ) -> None:
        self.model = model
        self.oldest = end
        self.obstacle: OutOfReach | None = None
        if -model.discount_rate * end > _LARGEST_EXPONENT:
            raise TooLarge("prices inflate too much", _LARGEST_EXPONENT / -model.discount_rate)

        # The panels widen with time, so that short cycles are as accurate as long ones.
        first = min(typical, end) * _FIRST_PANEL
        count = int(effort.panels_per_doubling * np.log2(end / first)) + 1
        mesh = np.append(0, np.geomspace(first, end, count))

        curves = Curves(model)
        self.hazard, self.holding_cost = self._fit_while_in_stock(curves, mesh, effort)
        self._decayed = self.hazard.antiderivative()
        self.demand = curves.demand.fit(mesh, effort, weight=self._magnification(mesh))
        self._demanded = self.demand.antiderivative()
        self._patience = curves.patience.fit(mesh, effort)

        # A polynomial can't follow a kink, so every kink must be the edge of a panel.
        bill_due = np.array([min(model.credit_period, end)])
        growth_turns = sign_changes(self.hazard)  # where the cost of decay starts or stops
        kinks = [self.demand.x, self.hazard.x, self.holding_cost.x, growth_turns, bill_due]
        mesh = np.union1d(mesh, np.concatenate(kinks))
        self._check_production_keeps_up(mesh, first)
        self._limit_drain(mesh)
        self._mesh = self._cut_for_exponentials(mesh)
        self._stock_mesh = self._mesh[self._mesh <= self.oldest]

        self._needed, self._made_at_unit_rate = self._counted_at_time_zero(self._stock_mesh)
        self.sales = self._sales()
        self.bought = integral(self.sales.mesh, self.sales.bought)  # as a function of stock time

    def carried(self, rate: Callable[[Array], Array]) -> Array:
        """What each of `sales` adds to the integral of rate(t) I(t), with I the stock on hand.

        For demand f at time u, f e^(D(u) - D(t)) units are on hand at each t from `made_at` to u.
        """
        time = nodes(self._stock_mesh)
        running = integral(self._stock_mesh, rate(time) * np.exp(-self._drain(time)))
        sales = self.sales
        while_kept = running(sales.time) - running(sales.made_at)
        added: Array = sales.demand * np.exp(self._drain(sales.time)) * while_kept
        return added

    def queue(self, cycle: float) -> Queue:
        """What becomes of a customer who finds no stock, at each time of a cycle of this length."""
        kinks = cycle - self._patience.x
        mesh = np.unique(np.clip(np.append(self._mesh, kinks), 0, cycle))
        time = nodes(mesh)
        wait = self._served_at(time, cycle) - time
        demand = self.demand(time)
        waiting = demand * self._patience(wait)
        return Queue(mesh=mesh, time=time, waiting=waiting, lost=demand - waiting, wait=wait)

    def order_quantity(self, stock_time: float, cycle: float) -> float:
        """The units for the stock, and those for everyone who waits."""
        return float(self.bought(stock_time)) + self._joining(stock_time, cycle, cycle)

    def max_backlog(self, stock_time: float, cycle: float) -> float:
        """The queue is longest when its first customer is served."""
        first_served = float(self._served_at(np.array(stock_time), cycle))
        return self._joining(stock_time, first_served, cycle)

    def max_stock(self, stock_time: float) -> float:
        """The highest stock. Goods that grow may peak at any time, so it takes a search."""

        def depth(time: Array) -> Array:
            return -self._level(time, stock_time)

        end_of_run = self._run_time(np.array([stock_time]))
        grid = np.union1d(np.linspace(0, stock_time, _PEAK_SAMPLES), end_of_run)
        deepest = valleys(depth, grid, depth(grid))[0]
        return abs(deepest.value)

    def _drain(self, time: Array) -> Array:
        """D(t), as defined at the top of this file."""
        drain: Array = self._decayed(time) + self.model.stock_sensitivity * time
        return drain

    def _counted_at_time_zero(self, mesh: Array) -> tuple[PPoly, PPoly]:
        """The demand so far, and what a production rate of 1 has made so far, in units at time 0.

        A unit at time t is what is left of e^D(t) units at time 0. Counted in those units, the
        stock is simply what has been supplied less what has been demanded.
        """
        time = nodes(mesh)
        worth = np.exp(self._drain(time))
        return integral(mesh, self.demand(time) * worth), integral(mesh, worth)

    def _fit_while_in_stock(
        self, curves: Curves, mesh: Array, effort: Effort
    ) -> tuple[PPoly, PPoly]:
        """Fit the hazard and the holding cost, and lower `oldest` until that succeeds."""
        while True:
            ages = np.append(mesh[mesh < self.oldest], self.oldest)
            try:
                return curves.hazard.fit(ages, effort), curves.holding.fit(ages, effort)
            except OutOfReach as error:
                if isinstance(error, BadValue) or error.time < mesh[1]:
                    raise
                self.oldest = error.short_of(self.oldest)
                self.obstacle = error

    def _magnification(self, mesh: Array) -> Callable[[Array], Array]:
        """By how much decay and inflation can multiply an error in the demand at each time."""
        drain = np.clip(self._drain(np.minimum(mesh, self.oldest)), 0, _LARGEST_EXPONENT)
        inflation = max(-self.model.discount_rate, 0) * mesh
        exponent = np.maximum.accumulate(drain) + inflation
        return lambda time: np.exp(np.interp(time, mesh, exponent))

    def _check_production_keeps_up(self, mesh: Array, first_edge: float) -> None:
        """A cycle must end before demand overtakes production. If none can, the input is bad."""
        if self.model.production_rate is None:
            return
        rate = self.model.production_rate
        times = np.append(0, np.sort(nodes(mesh), axis=None))
        first = np.argmax(self.demand(times) >= rate)
        if self.demand(times[first]) < rate:
            return
        time = 0.0
        if first > 0:
            time = brentq(lambda t: float(self.demand(t)) - rate, times[first - 1], times[first])
        fault = BadValue if time < first_edge else Overtaken
        raise fault(f"demand_rate reaches production_rate at time {time:.6g}", time)

    def _limit_drain(self, mesh: Array) -> None:
        """Lower `oldest` to the last edge at which e^drain can be computed with."""
        drain = self._drain(mesh)
        too_large = abs(drain) > _LARGEST_EXPONENT
        if self.model.production_rate is not None:
            too_large |= drain < -_LARGEST_DRAIN_IN_PRODUCTION  # goods that grow
        self._stop_before(mesh, too_large)
        if self.model.production_rate is not None:
            self._limit_run(mesh, self.model.production_rate)

    def _limit_run(self, mesh: Array, production_rate: float) -> None:
        """Lower `oldest` until production stops before the drain is too large.

        If demand dies away, a short run serves a very long cycle, which can then be followed.
        """
        mesh = mesh[mesh <= self.oldest]
        too_late = np.flatnonzero(self._drain(mesh) > _LARGEST_DRAIN_IN_PRODUCTION)
        if len(too_late) == 0:
            return
        longest_run = mesh[too_late[0] - 1]
        needed, made_at_unit_rate = self._counted_at_time_zero(self._cut_for_exponentials(mesh))
        most_made = production_rate * made_at_unit_rate(longest_run)
        self._stop_before(mesh, needed(mesh) > most_made)

    def _stop_before(self, mesh: Array, too_large: Array) -> None:
        """Lower `oldest` to the edge before the first one at which `too_large` is true."""
        beyond = np.flatnonzero(too_large & (mesh <= self.oldest))
        if len(beyond):
            self.oldest = float(mesh[beyond[0] - 1])
            self.obstacle = TooLarge("the stock decays too much", self.oldest)
        if self.oldest == 0:
            raise OutOfReach("decay_rate is too high to follow", mesh[1])

    def _cut_for_exponentials(self, mesh: Array) -> Array:
        """Cut each panel into equal pieces, in which no exponent moves by more than 1/2."""
        drain = self._drain(np.minimum(mesh, self.oldest))
        discounting = np.minimum(abs(self.model.discount_rate) * mesh, _UNDERFLOW)
        pieces = np.floor(2 * (abs(np.diff(drain)) + np.diff(discounting))) + 1
        # Number the new edges 0, 1, 2, ... The old edges have known numbers; interpolate the rest.
        pieces_before = np.append(0, np.cumsum(pieces))
        finer: Array = np.interp(np.arange(pieces_before[-1] + 1), pieces_before, mesh)
        return finer

    def _sales(self) -> Sales:
        """The demand at each time up to `oldest`, and what was bought for it and when."""
        mesh = self._stock_mesh
        if self.model.production_rate is not None:
            # A kink at the time when goods are made shows again at the time when they are sold.
            made = self.model.production_rate * self._made_at_unit_rate(mesh)
            mesh = np.union1d(mesh, inverse(self._needed, made))
        time = nodes(mesh)
        demand = self.demand(time)
        made_at = self._run_time(time)
        bought = demand * np.exp(self._drain(time) - self._drain(made_at))
        return Sales(mesh=mesh, time=time, demand=demand, made_at=made_at, bought=bought)

    def _run_time(self, stock_time: Array) -> Array:
        """How long production runs to last until `stock_time`; 0 if an order arrives at once."""
        if self.model.production_rate is None:
            return np.zeros_like(stock_time)
        needed = self._needed(stock_time)
        return inverse(self._made_at_unit_rate, needed / self.model.production_rate)

    def _level(self, time: Array, stock_time: float) -> Array:
        """The stock on hand: what has been supplied so far, less what has been used."""
        supplied = self._needed(stock_time)
        if self.model.production_rate is not None:
            made = self.model.production_rate * self._made_at_unit_rate(time)
            supplied = np.minimum(supplied, made)
        level: Array = (supplied - self._needed(time)) * np.exp(-self._drain(time))
        return level

    def _served_at(self, time: Array, cycle: float) -> Array:
        """When a customer who joins the queue at `time` gets the goods."""
        if self.model.production_rate is None:
            return np.full_like(time, cycle)
        # Production needs the rest of the cycle for those who join later.
        share_who_wait = self._patience(0)  # a constant, if there is production
        behind = share_who_wait * (self._demanded(cycle) - self._demanded(time))
        served: Array = cycle - behind / self.model.production_rate
        return served

    def _joining(self, start: float, end: float, cycle: float) -> float:
        """The demand that joins the queue between two times."""
        if self.model.backlog_fraction is None:
            return 0.0
        queue = self.queue(cycle)
        joined = integral(queue.mesh, queue.waiting)
        return float(joined(end) - joined(start))


def follow_as_far_as_possible(
    model: Inputs, *, end: float, typical: float, effort: Effort = THOROUGH
) -> tuple[StockPath, float, OutOfReach | None]:
    """A path, the time at which it ends, and what stopped it if that is before `end`."""
    obstacle = None
    while True:
        try:
            return StockPath(model, end=end, typical=typical, effort=effort), end, obstacle
        except OutOfReach as error:
            if error.time < typical / _LEAST_REACH:
                raise
            end = error.short_of(end)
            obstacle = error


def cycle_that_uses(model: Inputs, quantity: float, typical: float) -> float:
    """The length of the cycle without shortages whose order is `quantity`."""
    end = typical
    while True:
        path, end, obstacle = follow_as_far_as_possible(model, end=end, typical=typical)
        falls_short = path.bought(path.oldest) < quantity
        if not falls_short:
            return float(inverse(path.bought, np.array([quantity]))[0])
        if obstacle is not None:
            raise obstacle
        if path.oldest < end or end > _LONGEST_ORDER * typical:
            raise OutOfReach("no cycle uses up order_quantity", end)
        end *= 1.5
