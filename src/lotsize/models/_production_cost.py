"""The cost of equal production cycles while the unit price falls, and its slope."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy.linalg import eigh_tridiagonal

from ._base import Columns
from ._numerics import Array, Items, exp_triangle, exprel, exprel_inverse, ragged

_TERMS_AT_ONCE = 20_000


def with_rates(items: Items) -> Items:
    fall = items.discount_rate - np.log1p(-items.price_drop)  # of the discounted price
    change = (abs(items.demand_growth) + abs(items.production_growth) + fall) * items.horizon
    return items.plus(
        fall=fall,
        most_terms=16 * np.ceil(2 + np.minimum(change, 2000) / 16),
        waiting_cost=np.nan_to_num(items.shortage_cost),
    )


def set_up(items: Items, cycles: Array) -> Array:
    span = -items.discount_rate * items.horizon
    cost: Array = items.ordering_cost * cycles * exprel(span) / exprel(span / cycles)
    return cost


@lru_cache(maxsize=1024)
def _summation_rule(cycles: int, terms: int) -> Array:
    """Gauss's nodes and weights for a sum over 0, ..., cycles - 1 with fewer terms."""
    order = np.arange(1, terms)
    coupling = order * np.sqrt((cycles**2 - order**2) / (16 * order**2 - 4))
    nodes, vectors = eigh_tridiagonal(np.zeros(terms), coupling)
    return np.array([nodes + (cycles - 1) / 2, cycles * vectors[0] ** 2])


def over_cycles(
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
                over_cycles(terms_of, items.take(half), cycles[half], fraction[half])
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


def running_costs(cycle: Items) -> list[Array]:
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


def marginal_cost(cycle: Items) -> list[Array]:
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


def cost_columns(items: Items, cycles: Array, fraction: Array) -> Columns:
    production, holding, shortage, lost = over_cycles(running_costs, items, cycles, fraction)
    stocked = fraction * items.horizon / cycles
    return {
        "cycles": cycles,
        "stock_fraction": fraction,
        "order_quantity": items.demand_rate * stocked * exprel(items.demand_growth * stocked),
        "part_ordering": set_up(items, cycles),
        "part_production": production,
        "part_holding": holding,
        "part_shortage": shortage,
        "part_lost_sales": lost,
    }
