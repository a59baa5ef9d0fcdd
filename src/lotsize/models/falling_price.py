"""Production runs over a finite horizon while the unit price falls."""

import math
from dataclasses import dataclass

import numpy as np

from ._arguments import NONNEGATIVE, NUMBER, POSITIVE, SHARE, Argument, Range, parameter
from ._base import OPTIMAL, ArrayModel, Columns, Rules, outcome
from ._numerics import (
    Array,
    Items,
    cheapest,
    exprel,
    local_minima,
    ragged,
)
from ._production_cost import (
    cost_columns,
    marginal_cost,
    over_cycles,
    running_costs,
    set_up,
    with_rates,
)

_MOST_CYCLES = 30_000
_CYCLES = Range(f"a whole number from 1 to {_MOST_CYCLES:,}", 1, _MOST_CYCLES, whole=True)
_DROP = Range("a number from 0 up to, but not including, 1", 0, math.nextafter(1, 0))
_TOO_MANY = outcome(
    "failed",
    f"Finding the optimum would mean comparing more than the limit of {_MOST_CYCLES:,} cycles.",
)
_FRACTIONS = np.linspace(0, 1, 17) ** 1.5  # where the slope in the stock fraction is sampled


@dataclass(frozen=True, kw_only=True)
class FallingPrice(ArrayModel):
    r"""The number of equal production cycles, and the share of each with stock, of least cost.

    Each of :math:`n` cycles starts empty, pays a set-up and produces until it has enough to meet
    demand for a fraction :math:`k` of the cycle. Later demand in that cycle is lost, but charged by
    the time since it arose. ``present_value`` adds set-up, production at the price of the moment,
    holding and shortage. ``order_quantity`` is what the first cycle makes.

    ``solve`` can hold ``cycles`` or ``stock_fraction``. ``evaluate`` takes ``cycles`` and
    ``stock_fraction`` (default 1).

    Parameters
    ----------
    demand_rate, demand_growth
        :math:`A_1, b_1`: demand runs at :math:`A_1 e^{b_1 t}`.
    production_rate, production_growth
        :math:`A_2, b_2`, likewise. Production must keep up with demand over the whole horizon.
    unit_cost, price_drop
        :math:`c_0` and :math:`u/100`: a unit made at :math:`t` costs :math:`c_0 (1 - u/100)^t`.
    ordering_cost, holding_cost, horizon, discount_rate
        :math:`c_s, r_1, H, \delta`.
    shortage_cost
        :math:`r_2`. None forbids shortages, so that :math:`k = 1`.
    lost_sale_cost
        Paid once for each unit of demand that is lost. The paper has none.

    Examples
    --------
    >>> FallingPrice(
    ...     demand_rate=200, production_rate=1000, ordering_cost=100, unit_cost=1,
    ...     holding_cost=5, horizon=3,
    ... ).solve().cycles
    6
    """

    production_rate: float = parameter(POSITIVE, "units per time")
    horizon: float = parameter(POSITIVE, "time")
    demand_growth: float = parameter(NUMBER, "fraction per time", 0.0)
    production_growth: float = parameter(NUMBER, "fraction per time", 0.0)
    price_drop: float = parameter(_DROP, "fraction lost in one time unit", 0.0)
    discount_rate: float = parameter(NONNEGATIVE, "fraction per time", 0.0)
    shortage_cost: float | None = parameter(NONNEGATIVE, "money per unit per time", None)
    lost_sale_cost: float = parameter(NONNEGATIVE, "money per unit", 0.0)

    _objective = "present_value"
    _decisions = ("cycles", "stock_fraction")
    _policy = {
        "cycles": Argument(_CYCLES, "count", None),
        "stock_fraction": Argument(SHARE, "fraction", None),
    }
    _policy_forms = ({"cycles"}, {"cycles", "stock_fraction"})
    _counts = ("cycles",)

    @property
    def _free_decisions(self) -> tuple[str, ...]:
        return ("cycles",) if self.shortage_cost is None else self._decisions

    @classmethod
    def _rules(cls, items: Items) -> Rules:
        catching_up = np.maximum(items.demand_growth - items.production_growth, 0) * items.horizon
        yield (
            items.production_rate * (1 + 1e-14) < items.demand_rate * np.exp(catching_up),
            (
                "production_rate must be at least demand_rate, and with production_growth and "
                "demand_growth must stay so until the horizon"
            ),
        )
        yield (
            np.isnan(items.shortage_cost) & (items.stock_fraction < 1),
            "stock_fraction must be 1 while shortage_cost is None",
        )

    @classmethod
    def _evaluate(cls, items: Items) -> Columns:
        fraction = np.fmin(items.stock_fraction, 1)
        return cost_columns(with_rates(items), items.cycles, fraction)

    @classmethod
    def _solve(cls, items: Items) -> Columns:
        items, count = with_rates(items), len(items.horizon)
        free, floor = np.isnan(items.cycles), _floor(items)
        cycles = np.where(free, 1, items.cycles)
        best, fraction = _best_fraction(items, cycles)
        tried = [(np.arange(count), best.copy(), -cycles, fraction)]

        def hopeful(rows: Array, cycles: Array) -> Array:
            return set_up(items.take(rows), cycles) + floor[rows] <= best[rows]

        def attempt(rows: Array, cycles: Array) -> None:
            needed = ~(_floor_at(items.take(rows), cycles) > best[rows] * (1 + 1e-9))
            if not needed.any():
                return
            rows, cycles = rows[needed], cycles[needed]
            cost, fraction = _best_fraction(items.take(rows), cycles)
            np.minimum.at(best, rows, cost)
            kept = ~(cost > best[rows] + 1e-9 * abs(best[rows]))
            tried.append((rows[kept], cost[kept], -cycles[kept], fraction[kept]))

        # Set-up cost rises with n, so a good policy rules out all large n. Find one by doubling,
        # then try every n that it leaves, unless a sharper bound rules that one out.
        rows, reach = np.flatnonzero(free), np.ones(count)
        for doubled in 2.0 ** np.arange(1, _MOST_CYCLES.bit_length()):
            if not len(rows := rows[hopeful(rows, np.full(len(rows), doubled))]):
                break
            attempt(rows, np.full(len(rows), doubled))
            reach[rows] = min(2 * doubled - 1, _MOST_CYCLES)
        too_many = free & hopeful(np.arange(count), np.full(count, _MOST_CYCLES + 1.0))
        reach[too_many] = 1
        for first in range(3, int(reach.max(initial=0)) + 1, 256):
            rows, offset = ragged(np.clip(reach - first + 1, 0, 256))
            number = first + offset
            wanted = hopeful(rows, number) & (number & (number - 1) != 0)
            attempt(rows[wanted], number[wanted].astype(float))

        found = (np.concatenate(part) for part in zip(*tried, strict=True))
        _, negated, fraction = cheapest(count, *found)
        columns = cost_columns(items, np.fmax(-negated, 1), fraction)
        return columns | {"outcome": np.where(too_many, _TOO_MANY, OPTIMAL)}


def _floor(items: Items) -> Array:
    """A bound below every policy's running cost: make each unit as it is sold, or lose them all."""
    volume, growth = items.demand_rate * items.horizon, items.demand_growth
    making = items.unit_cost * volume * exprel((growth - items.fall) * items.horizon)
    losing = items.lost_sale_cost * volume * exprel((growth - items.discount_rate) * items.horizon)
    mixed = np.minimum(making, losing + items.stock_fraction * (making - losing))
    either = np.where(np.isnan(items.stock_fraction), np.minimum(making, losing), mixed)
    floor: Array = np.where(np.isnan(items.shortage_cost), making, either) * (1 - 1e-14)
    return floor


def _floor_at(items: Items, cycles: Array) -> Array:
    """A bound below the whole cost of every policy with this many cycles.

    A unit sold at age a was made by age `pace` a. Put the price on its tangent, and demand and the
    discount factor at their least within the cycle. The cost is then a quadratic in the stock time,
    whose coefficients are geometric sums over the cycles.
    """
    length, growth = items.horizon / cycles, items.demand_growth
    speeding = items.production_growth
    pace = np.exp((np.maximum(growth, 0) - np.minimum(speeding, 0)) * length)
    pace *= items.demand_rate / items.production_rate
    rates = growth - np.array([items.fall, items.discount_rate])
    rates = np.concatenate([rates, rates + growth - speeding])
    sums = cycles * exprel(rates * items.horizon) / exprel(rates * length)
    sums *= items.demand_rate * np.exp(np.minimum(growth, 0) * length)
    price, paced_price = items.unit_cost * sums[::2]
    worth, paced_worth = np.exp(-items.discount_rate * length) * sums[1::2]
    rising = items.holding_cost * (worth - pace * paced_worth) - items.fall * pace * paced_price
    losing, waiting = items.lost_sale_cost * worth, items.waiting_cost * worth

    turn = np.fmin(np.fmax((losing + waiting * length - price) / (rising + waiting), 0), length)
    held = np.where(np.isnan(items.shortage_cost), 1, items.stock_fraction) * length
    stocked = np.where(np.isnan(held), [0 * length, turn, length], held)
    short = length - stocked
    running = stocked * (price + rising * stocked / 2) + short * (losing + waiting * short / 2)
    floor: Array = set_up(items, cycles) + running.min(axis=0)
    return np.where(np.isfinite(floor), floor, 0)


def _best_fraction(items: Items, cycles: Array) -> tuple[Array, Array]:
    """(cost, stock fraction) of the best policy with the given number of cycles."""

    def slope(items: Items, fraction: Array) -> tuple[Array, Array]:
        value, bend = over_cycles(marginal_cost, items, items.cycles, fraction)
        return value, bend * items.horizon / items.cycles

    items = items.plus(cycles=cycles)
    fraction = np.where(np.isnan(items.shortage_cost), 1, items.stock_fraction)
    owner, free = np.flatnonzero(~np.isnan(fraction)), np.flatnonzero(np.isnan(fraction))
    fraction = fraction[owner]
    if len(free):
        grid = np.repeat(free, len(_FRACTIONS)), np.tile(_FRACTIONS, len(free))
        rows, minima = local_minima(slope, items, *grid)
        owner, fraction = np.concatenate([owner, rows]), np.concatenate([fraction, minima])
    running = over_cycles(running_costs, items.take(owner), cycles[owner], fraction).sum(axis=0)
    running, fraction = cheapest(len(cycles), owner, running, fraction)
    return running + set_up(items, cycles), fraction
