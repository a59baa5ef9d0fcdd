"""The stock and the payments of a general cycle, integrated from the user's functions.

Stock obeys I' = p - f - (hazard + sensitivity) I. With D(t) the running integral of the bracket,
a unit sold at u needs e^(D(u) - D(t)) units on hand at t. So each cost is a running integral, over
the time of sale, of what one more unit adds.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
from scipy.interpolate import PPoly

from ._arguments import NONNEGATIVE, NUMBER, SHARE
from ._curves import BadValue, Input, OutOfReach, integral, inverse, nodes
from ._numerics import Array, exprel

if TYPE_CHECKING:
    from .cycle import Cycle

# The columns of `stocked` and `short`. Costs are positive and income is negative.
PARTS = ("purchase", "holding", "decay", "shortage", "lost_sales", "revenue", "interest_charged")
UNITS, CHARGED_ON_CREDIT, EARNED = len(PARTS), len(PARTS) + 1, len(PARTS) + 2


def inputs(model: "Cycle") -> tuple[Input, Input, Input, Input]:
    return (
        Input("demand_rate", model.demand_rate, NONNEGATIVE),
        Input("decay_rate", model.decay_rate, NUMBER),
        Input("holding_cost", model.holding_cost, NONNEGATIVE),
        Input("backlog_fraction", model.backlog_fraction or 0.0, SHARE),
    )


class Flows:
    """Everything about cycles up to the length `top`, on a mesh that starts near `typical`/256."""

    def __init__(self, model: "Cycle", top: float, typical: float) -> None:
        self.model, self.top, self.oldest = model, top, top
        self.obstacle: OutOfReach | None = None  # why `oldest` is short of `top`
        self.price = model.selling_price if model.objective == "profit" else 0.0
        start = min(typical, top) / 256
        mesh = np.r_[0, np.geomspace(start, top, int(8 * np.log2(top / start)) + 1)]
        demand, *ageing, patience = inputs(model)
        self.demand, self.patience = demand.curve(mesh), patience.curve(mesh)
        hazard, holding = self._while_in_stock(ageing, mesh)
        mesh = np.unique(
            np.r_[mesh, self.demand.x, hazard.x, holding.x, min(model.credit_period, top)]
        )
        if model.production_rate is not None:
            times = nodes(mesh).T.ravel()
            for time in times[self.demand(times) >= model.production_rate][:1]:
                fault = BadValue if time < start else OutOfReach
                raise fault(f"demand_rate reaches production_rate at time {time:.6g}", time)
        decayed = hazard.antiderivative()
        self.drain: Callable[[Array], Array] = lambda t: decayed(t) + model.stock_sensitivity * t

        # Cut the panels until no exponent moves by more than 1/2 within one. With production,
        # differences of integrals cancel, so the stock can't be followed through as much decay.
        most = 200 if model.production_rate is None else 12
        if len(beyond := np.flatnonzero((abs(self.drain(mesh)) > most) & (mesh <= self.oldest))):
            self.oldest = float(mesh[beyond[0] - 1])
            self.obstacle = OutOfReach("the stock decays too much", self.oldest)
        if self.oldest == 0:
            raise OutOfReach("decay_rate is too high to follow", mesh[1])
        change = abs(np.diff(self.drain(np.minimum(mesh, self.oldest))))
        change += np.diff(np.minimum(model.discount_rate * mesh, 750))
        cuts = np.r_[0, np.cumsum(np.floor(2 * change) + 1)]
        self.mesh = np.interp(np.arange(cuts[-1] + 1), cuts, mesh)
        self.demanded = self.demand.antiderivative()
        self._integrate_stock(self.mesh[self.mesh <= self.oldest], hazard, holding)

    def _while_in_stock(self, functions: list[Input], mesh: Array) -> list[PPoly]:
        """Fit as far as stock can age. Only a shortage can last longer than `oldest`."""
        while True:
            try:
                return [
                    one.curve(np.r_[mesh[mesh < self.oldest], self.oldest]) for one in functions
                ]
            except OutOfReach as error:
                if isinstance(error, BadValue) or error.time < mesh[1]:
                    raise
                self.oldest, self.obstacle = error.short_of(self.oldest), error

    def _integrate_stock(
        self, mesh: Array, hazard: Callable[[Array], Array], holding: Callable[[Array], Array]
    ) -> None:
        model, time = self.model, nodes(mesh)
        growth = np.exp(self.drain(time))
        self.needed = integral(mesh, self.demand(time) * growth, growth)
        kept = np.exp(-model.discount_rate * time) / growth
        free = np.maximum(model.credit_period - time, 0)
        weights: list[Array | int] = [
            holding(time),
            np.maximum(hazard(time), 0),
            1,
            free == 0,
            free,
        ]
        carried = integral(mesh, *(weight * kept for weight in weights))
        if model.production_rate is not None:  # a kink at the run's end shows at the stock's end
            made = model.production_rate * self.needed(mesh)[:, 1]
            mesh = np.union1d(mesh, inverse(self.needed, 0, made))
            time = nodes(mesh)
        made_at, demand = self.run_time(time), self.demand(time)
        need = demand * np.exp(self.drain(time))
        units = need * np.exp(-self.drain(made_at))
        held, lost, area, late, early = need * np.moveaxis(carried(time) - carried(made_at), -1, 0)
        sold = demand * np.exp(-model.discount_rate * time) + model.stock_sensitivity * area
        banked = (
            demand * np.maximum(model.credit_period - time, 0) + model.stock_sensitivity * early
        )
        charging = model.unit_cost * model.interest_charged
        self.stocked = integral(
            mesh,
            model.unit_cost * units * np.exp(-model.discount_rate * made_at),
            held,
            model.decay_cost * lost,
            0 * time,
            0 * time,
            -self.price * sold,
            charging * area,
            units,
            charging * late,
            -model.selling_price * model.interest_earned * banked,
        )

    def run_time(self, stock_time: Array) -> Array:
        """How long production runs to last until `stock_time`; 0 if an order arrives at once."""
        if self.model.production_rate is None:
            return np.zeros_like(stock_time)
        return inverse(self.needed, 1, self.needed(stock_time)[..., 0] / self.model.production_rate)

    def level(self, time: Array, stock_time: float) -> Array:
        """The stock on hand."""
        needed = self.needed(time)
        left = self.needed(stock_time)[0] - needed[..., 0]
        if self.model.production_rate is not None:
            left = np.minimum(left, self.model.production_rate * needed[..., 1] - needed[..., 0])
        level: Array = left * np.exp(-self.drain(time))
        return level

    def served_at(self, time: Array, cycle: float) -> Array:
        """When a customer who joins the queue at `time` gets the goods."""
        if self.model.production_rate is None:
            return np.full_like(time, cycle)
        behind = self.patience(0) * (self.demanded(cycle) - self.demanded(time))
        served: Array = cycle - behind / self.model.production_rate
        return served

    def short(self, cycle: float) -> Callable[[Array | float], Array]:
        """The columns up to `UNITS` for the shortage, as a function of when it starts."""
        model, rate = self.model, self.model.discount_rate
        if model.backlog_fraction is None:
            return lambda start: np.zeros(UNITS + 1)
        mesh = np.unique(np.clip(np.r_[self.mesh, cycle - self.patience.x], 0, cycle))
        time = nodes(mesh)
        wait, demand = self.served_at(time, cycle) - time, self.demand(time)
        queued, discount = demand * self.patience(wait), np.exp(-rate * time)
        running = integral(
            mesh,
            model.unit_cost * queued * np.exp(-rate * (time + wait)),
            0 * time,
            0 * time,
            model.shortage_cost * queued * discount * wait * exprel(-rate * wait),
            model.lost_sale_cost * (demand - queued) * discount,
            -self.price * queued * discount,
            0 * time,
            queued,
        )
        whole = running(cycle)
        return lambda start: whole - running(start)

    def parts(self, columns: Array) -> Array:
        """`PARTS` and the interest earned, from columns of `stocked`. Credit depends on size."""
        credit = columns[..., UNITS] * (1 + 1e-12) >= self.model.credit_threshold
        parts = columns[..., : UNITS + 1].copy()
        parts[..., UNITS - 1] = np.where(
            credit, columns[..., CHARGED_ON_CREDIT], parts[..., UNITS - 1]
        )
        parts[..., UNITS] = columns[..., EARNED] * credit
        return parts

    def span(self, cycle: float) -> float:
        """What a cycle's present value is divided by."""
        annuity = self.model.averaging == "annuity"
        return cycle * float(exprel(-self.model.discount_rate * cycle * annuity))
