"""Production runs over a finite horizon while the unit price falls."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.linalg import eigh_tridiagonal

from ._arguments import NONNEGATIVE, NUMBER, POSITIVE, SHARE, Argument, Range, parameter
from ._base import OPTIMAL, ArrayModel, Columns, Rules, outcome
from ._numerics import (
    Array,
    Items,
    cheapest,
    exp_triangle,
    exprel,
    exprel_inverse,
    local_minima,
    ragged,
)

MOST_CYCLES = 30_000
_CYCLES = Range(f"a whole number from 1 to {MOST_CYCLES:,}", 1, MOST_CYCLES, whole=True)
_DROP = Range("a number from 0 up to, but not including, 1", 0, math.nextafter(1, 0))
_TOO_MANY = outcome(
    "failed",
    f"Finding the optimum would mean comparing more than the limit of {MOST_CYCLES:,} cycles.",
)
_FRACTIONS = np.linspace(0, 1, 17) ** 1.5  # where the slope in the stock fraction is sampled
_TERMS_AT_ONCE = 20_000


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
        return _cost(_with_rates(items), items.cycles, fraction)

    @classmethod
    def _solve(cls, items: Items) -> Columns:
        items, count = _with_rates(items), len(items.horizon)
        free, floor = np.isnan(items.cycles), _floor(items)
        cycles = np.where(free, 1, items.cycles)
        best, fraction = _best_fraction(items, cycles)
        tried = [(np.arange(count), best.copy(), -cycles, fraction)]

        def hopeful(rows: Array, cycles: Array) -> Array:
            return _set_up(items.take(rows), cycles) + floor[rows] <= best[rows]

        def attempt(rows: Array, cycles: Array) -> None:
            cost, fraction = _best_fraction(items.take(rows), cycles)
            np.minimum.at(best, rows, cost)
            kept = ~(cost > best[rows] + 1e-9 * abs(best[rows]))
            tried.append((rows[kept], cost[kept], -cycles[kept], fraction[kept]))

        # Set-up cost rises with n, so a good policy rules out all large n. Find one by doubling,
        # then try every n that it leaves.
        rows, reach = np.flatnonzero(free), np.ones(count)
        for doubled in 2.0 ** np.arange(1, MOST_CYCLES.bit_length()):
            if not len(rows := rows[hopeful(rows, np.full(len(rows), doubled))]):
                break
            attempt(rows, np.full(len(rows), doubled))
            reach[rows] = min(2 * doubled - 1, MOST_CYCLES)
        too_many = free & hopeful(np.arange(count), np.full(count, MOST_CYCLES + 1.0))
        reach[too_many] = 1
        for first in range(3, int(reach.max(initial=0)) + 1, 256):
            rows, offset = ragged(np.clip(reach - first + 1, 0, 256))
            number = first + offset
            wanted = hopeful(rows, number) & (number & (number - 1) != 0)
            attempt(rows[wanted], number[wanted].astype(float))

        found = (np.concatenate(part) for part in zip(*tried, strict=True))
        _, negated, fraction = cheapest(count, *found)
        columns = _cost(items, np.fmax(-negated, 1), fraction)
        return columns | {"outcome": np.where(too_many, _TOO_MANY, OPTIMAL)}


def _with_rates(items: Items) -> Items:
    fall = items.discount_rate - np.log1p(-items.price_drop)  # of the discounted price
    change = (abs(items.demand_growth) + abs(items.production_growth) + fall) * items.horizon
    return items.plus(
        fall=fall,
        most_terms=16 * np.ceil(2 + np.minimum(change, 2000) / 16),
        waiting_cost=np.nan_to_num(items.shortage_cost),
    )


def _set_up(items: Items, cycles: Array) -> Array:
    span = -items.discount_rate * items.horizon
    cost: Array = items.ordering_cost * cycles * exprel(span) / exprel(span / cycles)
    return cost


def _floor(items: Items) -> Array:
    """A bound below every policy's running cost: make each unit as it is sold, or lose them all."""
    volume, growth = items.demand_rate * items.horizon, items.demand_growth
    making = items.unit_cost * volume * exprel((growth - items.fall) * items.horizon)
    losing = items.lost_sale_cost * volume * exprel((growth - items.discount_rate) * items.horizon)
    mixed = np.minimum(making, losing + items.stock_fraction * (making - losing))
    either = np.where(np.isnan(items.stock_fraction), np.minimum(making, losing), mixed)
    floor: Array = np.where(np.isnan(items.shortage_cost), making, either) * (1 - 1e-14)
    return floor


@lru_cache(maxsize=1024)
def _summation_rule(cycles: int, terms: int) -> Array:
    """Gauss's nodes and weights for a sum over 0, ..., cycles - 1 with fewer terms."""
    order = np.arange(1, terms)
    coupling = order * np.sqrt((cycles**2 - order**2) / (16 * order**2 - 4))
    nodes, vectors = eigh_tridiagonal(np.zeros(terms), coupling)
    return np.array([nodes + (cycles - 1) / 2, cycles * vectors[0] ** 2])


def _over_cycles(
    terms_of: Callable[[Items], list[Array]], items: Items, cycles: Array, fraction: Array
) -> Array:
    """Sum each of `terms_of` over the cycles.

    A cycle's cost is a smooth function of its start, so a few dozen well-placed terms give the sum
    of thousands to rounding error. Up to `most_terms` cycles are simply added.
    """
    counts = np.minimum(cycles, items.most_terms).astype(int)
    if counts.sum() > _TERMS_AT_ONCE and len(counts) > 1:
        halves = slice(len(counts) // 2), slice(len(counts) // 2, None)
        return np.hstack(
            [
                _over_cycles(terms_of, items.take(half), cycles[half], fraction[half])
                for half in halves
            ]
        )
    owner, position = ragged(counts)
    rule, ends = np.array([position, np.ones(len(owner))]), np.cumsum(counts)
    for row in np.flatnonzero(cycles > counts):
        rule[:, ends[row] - counts[row] : ends[row]] = _summation_rule(
            int(cycles[row]), counts[row]
        )
    length = items.horizon / cycles
    each = _one_cycle(items.take(owner), rule[0] * length[owner], length[owner], fraction[owner])
    return np.array([np.bincount(owner, rule[1] * term, len(cycles)) for term in terms_of(each)])


def _one_cycle(items: Items, start: Array, length: Array, fraction: Array) -> Items:
    """The rates at a cycle's start, and the times within it."""
    demand = items.demand_rate * np.exp(items.demand_growth * start)
    output = items.production_rate * np.exp(items.production_growth * start)
    stocked = fraction * length
    made = demand * stocked * exprel(items.demand_growth * stocked)
    running = np.minimum(exprel_inverse(items.production_growth, made / output), stocked)
    return items.plus(
        start=start,
        demand=demand,
        output=output,
        stocked=stocked,
        running=running,
        short=length - stocked,
    )


def _running_costs(cycle: Items) -> list[Array]:
    """Production, holding, shortage and lost sales."""
    rate, running, short = cycle.discount_rate, cycle.running, cycle.short
    net, selling = cycle.demand_growth - rate, cycle.stocked - running
    made = cycle.output * running * exprel((cycle.production_growth - cycle.fall) * running)
    rising = running**2 * (
        cycle.output * exp_triangle(-rate * running, (cycle.production_growth - rate) * running)
        - cycle.demand * exp_triangle(-rate * running, net * running)
    )
    falling = cycle.demand * np.exp(net * running) * selling**2
    falling *= exp_triangle(cycle.demand_growth * selling, net * selling)
    discount = np.exp(-rate * cycle.start)
    unmet = discount * cycle.demand * np.exp(net * cycle.stocked) * short
    return [
        cycle.unit_cost * np.exp(-cycle.fall * cycle.start) * made,
        cycle.holding_cost * discount * (rising + falling),
        cycle.waiting_cost * unmet * short * exp_triangle(-rate * short, net * short),
        cycle.lost_sale_cost * unmet * exprel(net * short),
    ]


def _marginal_cost(cycle: Items) -> list[Array]:
    """What serving one more unit costs beyond losing it, and its derivative in the stock time."""
    rate, running, stocked = cycle.discount_rate, cycle.running, cycle.stocked
    price = cycle.unit_cost * np.exp(-cycle.fall * (cycle.start + running))
    at_stop, at_empty = np.exp(-rate * (cycle.start + np.array([running, stocked])))
    holding = cycle.holding_cost * at_stop
    held = (stocked - running) * exprel(-rate * (stocked - running))
    losing = cycle.waiting_cost * cycle.short * exprel(-rate * cycle.short) + cycle.lost_sale_cost
    pace = np.exp(cycle.demand_growth * stocked - cycle.production_growth * running)
    bend = at_empty * (cycle.holding_cost + cycle.waiting_cost + rate * cycle.lost_sale_cost)
    bend -= pace * cycle.demand / cycle.output * (cycle.fall * price + holding)
    return [cycle.demand * (price + holding * held - at_empty * losing), cycle.demand * bend]


def _best_fraction(items: Items, cycles: Array) -> tuple[Array, Array]:
    """(cost, stock fraction) of the best policy with the given number of cycles."""

    def slope(items: Items, fraction: Array) -> tuple[Array, Array]:
        value, bend = _over_cycles(_marginal_cost, items, items.cycles, fraction)
        return value, bend * items.horizon / items.cycles

    items = items.plus(cycles=cycles)
    fraction = np.where(np.isnan(items.shortage_cost), 1, items.stock_fraction)
    owner, free = np.flatnonzero(~np.isnan(fraction)), np.flatnonzero(np.isnan(fraction))
    fraction = fraction[owner]
    if len(free):
        grid = np.repeat(free, len(_FRACTIONS)), np.tile(_FRACTIONS, len(free))
        rows, minima = local_minima(slope, items, *grid)
        owner, fraction = np.concatenate([owner, rows]), np.concatenate([fraction, minima])
    running = _over_cycles(_running_costs, items.take(owner), cycles[owner], fraction).sum(axis=0)
    running, fraction = cheapest(len(cycles), owner, running, fraction)
    return running + _set_up(items, cycles), fraction


def _cost(items: Items, cycles: Array, fraction: Array) -> Columns:
    production, holding, shortage, lost = _over_cycles(_running_costs, items, cycles, fraction)
    stocked = fraction * items.horizon / cycles
    return {
        "cycles": cycles,
        "stock_fraction": fraction,
        "order_quantity": items.demand_rate * stocked * exprel(items.demand_growth * stocked),
        "part_ordering": _set_up(items, cycles),
        "part_production": production,
        "part_holding": holding,
        "part_shortage": shortage,
        "part_lost_sales": lost,
    }
