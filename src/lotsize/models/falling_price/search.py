"""The best number of cycles.

The cost may dip more than once as the number of cycles grows. So every number is either tried, or
ruled out by a lower bound that exceeds the cost of a policy that was tried.

1. Try 1, 2, 4, 8, ... cycles. That finds a good policy, and a number from which on none is better.
2. If numbers above `MOST_CYCLES` are left, rule them out one by one, or give up.
3. Go through all the other numbers that are left.
"""

import numpy as np

from .._array_model import Columns
from .._numerics import Array, Items, cheapest, ragged
from .._outcomes import MOST_CYCLES, Outcome
from .bounds import floor_at, floor_from, with_totals
from .costs import cost_columns
from .fraction import best_fraction

_NEAR_TIE = 1e-9  # a rival that is relatively this close to the least cost is not ruled out
_COUNTS_AT_ONCE = 256  # for each item; a better policy in one batch helps to rule out the next

# At the classical optimum, set-ups are half of the cost that depends on n. `floor_from` leaves out
# the other half, so it starts to rule out counts at about twice the best one. We allow twice that.
_MOST_BOUNDED = 4 * MOST_CYCLES


class _Trials:
    """The best policy that has been tried for each item, and its cost.

    In the methods, `rows` numbers some items, and `cycles` has a count for each entry of `rows`.
    A cost that can't be computed is NaN. It is kept, so that its item is reported as failed.
    """

    def __init__(self, items: Items, first_cycles: Array) -> None:
        self.items = items
        self.cycles = first_cycles
        self.least_cost, self.fraction = best_fraction(items, first_cycles)

    def open_from(self, rows: Array, cycles: Array) -> Array:
        """Whether this many cycles, or any larger number, might be best."""
        is_open: Array = floor_from(self.items.take(rows), cycles) <= self.least_cost[rows]
        return is_open

    def open_at(self, rows: Array, floor: Array) -> Array:
        """Whether a number of cycles with this bound from `floor_at` might be best."""
        is_open: Array = floor <= self.least_cost[rows] * (1 + _NEAR_TIE)
        return is_open

    def attempt(self, rows: Array, cycles: Array) -> None:
        """Try these numbers of cycles, unless `floor_at` rules them out. A tie goes to the most."""
        needed = self.open_at(rows, floor_at(self.items.take(rows), cycles))
        if not needed.any():
            return
        rows = rows[needed]
        cycles = cycles[needed]
        cost, fraction = best_fraction(self.items.take(rows), cycles)

        count = len(self.cycles)
        owner = np.concatenate([np.arange(count), rows])
        cost = np.concatenate([self.least_cost, cost])
        cycles = np.concatenate([self.cycles, cycles])
        fraction = np.concatenate([self.fraction, fraction])
        self.least_cost, _, self.cycles, self.fraction = cheapest(
            count, owner, cost, -cycles, cycles, fraction
        )


def best_policy(items: Items) -> Columns:
    """The results of the policy of least cost. An item's `cycles` is held, unless that is NaN."""
    is_free = np.isnan(items.cycles)
    trials = _Trials(with_totals(items), np.where(is_free, 1, items.cycles))
    last_open = _try_powers_of_two(trials, np.flatnonzero(is_free))

    gave_up = np.zeros(len(is_free), bool)
    for row in np.flatnonzero(last_open > MOST_CYCLES):
        gave_up[row] = _might_need_too_many(trials, int(row))

    _try_the_rest(trials, np.where(gave_up, 1, np.minimum(last_open, MOST_CYCLES)))

    # If every cost overflowed, that is the failure to report, and not the limit on the cycles.
    too_many = gave_up & np.isfinite(trials.least_cost)
    outcome = np.where(too_many, Outcome.TOO_MANY_CYCLES, Outcome.OPTIMAL)
    # An item that failed has NaN for its cycles. It gets one, so that its sums can be formed.
    return cost_columns(items, np.fmax(trials.cycles, 1), trials.fraction) | {"outcome": outcome}


def _try_powers_of_two(trials: _Trials, rows: Array) -> Array:
    """Step 1. For each item, return the largest number of cycles that is not ruled out yet.

    That is infinite if even the last power of two within the limit is open.
    """
    last_open = np.full(len(trials.least_cost), 1.0)
    last_open[rows] = np.inf
    cycles = 2.0
    while len(rows) and cycles <= MOST_CYCLES:
        is_open = trials.open_from(rows, np.full(len(rows), cycles))
        last_open[rows[~is_open]] = cycles - 1
        rows = rows[is_open]
        if len(rows):
            trials.attempt(rows, np.full(len(rows), cycles))
        cycles *= 2
    return last_open


def _might_need_too_many(trials: _Trials, row: int) -> bool:
    """Step 2, for one item. Whether some number above `MOST_CYCLES` can't be ruled out."""
    this_item = np.array([row])
    if not trials.open_from(this_item, np.array([MOST_CYCLES + 1.0])).item():
        return False
    if trials.open_from(this_item, np.array([_MOST_BOUNDED + 1.0])).item():
        return True

    # Bound each number that is left. Within the limit, the one with the lowest bound is likely to
    # be nearly the best. So we try it first, to have a low cost with which to rule out the others.
    cycles = np.arange(1.0, _MOST_BOUNDED + 1)
    rows = np.full(len(cycles), row)
    floor = floor_at(trials.items.take(rows), cycles)
    most_promising = cycles[floor[:MOST_CYCLES].argmin()]
    trials.attempt(this_item, np.array([most_promising]))

    left = (cycles > MOST_CYCLES) & trials.open_at(rows, floor)
    return bool(trials.open_from(rows[left], cycles[left]).any())


def _try_the_rest(trials: _Trials, last_open: Array) -> None:
    """Step 3. Go through the numbers up to each item's `last_open` that step 1 passed over."""
    for first in range(3, int(last_open.max(initial=0)) + 1, _COUNTS_AT_ONCE):
        rows, offset = ragged(np.clip(last_open - first + 1, 0, _COUNTS_AT_ONCE))
        cycles = (first + offset).astype(float)
        is_power_of_two = np.log2(cycles) % 1 == 0
        wanted = trials.open_from(rows, cycles) & ~is_power_of_two
        trials.attempt(rows[wanted], cycles[wanted])
