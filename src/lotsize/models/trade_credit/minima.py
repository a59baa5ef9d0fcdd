"""Every local minimum of the cost on a piece, which is a range of cycles where it is smooth.

The cost's slope has the sign of g, the `trend`. So a minimum lies where g rises through zero, or at
an end of the piece. Besides what `trend` needs, a piece has the cycles `start` and `end`.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._numerics import Array, Items, Minima, root_between
from .cost import decay_at, interest_lost, trend

_NARROWEST = 1e-7  # an interval this narrow, relatively, is not split again
_SHORTEST_CYCLE = 1e-150  # the square of a shorter one would underflow
_SPLIT_FROM_ZERO = 8  # an interval that starts at 0 is split at its end, divided by this


class _Intervals(NamedTuple):
    """Ranges of cycles, with the trend g/R and the last unit's cost V at both ends of each."""

    piece: Array
    low: Array
    high: Array
    trend_low: Array
    trend_high: Array
    last_unit_low: Array
    last_unit_high: Array

    def take(self, chosen: Array) -> "_Intervals":
        rows = np.flatnonzero(chosen)
        return _Intervals._make(field[rows] for field in self)


def _joined(groups: Sequence[_Intervals]) -> _Intervals:
    """Several lists of intervals as one."""
    return _Intervals._make(np.concatenate(field) for field in zip(*groups, strict=True))


def minima_of_pieces(pieces: Items) -> Minima:
    """Every local minimum of each piece, its ends included. A NaN marks a piece that failed.

    Intervals are split until each is *simple*: the signs of g at its ends tell whether it holds a
    minimum. It does if g rises through zero.
    """
    at_start = trend(pieces, pieces.start)
    at_end = trend(pieces, pieces.end)
    intervals = _Intervals(
        piece=np.arange(len(pieces.start)),
        low=pieces.start,
        high=pieces.end,
        trend_low=at_start.value,
        trend_high=at_end.value,
        last_unit_low=at_start.last_unit,
        last_unit_high=at_end.last_unit,
    )

    # An end is a minimum if the cost rises from it into the piece.
    best_at_start = np.flatnonzero(at_start.value >= 0)
    best_at_end = np.flatnonzero(at_end.value <= 0)
    found = [
        Minima(best_at_start, pieces.start[best_at_start]),
        Minima(best_at_end, pieces.end[best_at_end]),
    ]

    crossings = []
    while True:
        computed = np.isfinite(intervals.trend_low) & np.isfinite(intervals.trend_high)
        failed = ~computed | (intervals.high < _SHORTEST_CYCLE)
        failed_pieces = intervals.piece[failed]
        found.append(Minima(failed_pieces, np.full(len(failed_pieces), np.nan)))

        simple = _is_simple(pieces.take(intervals.piece), intervals)
        rises_through_zero = (intervals.trend_low < 0) & (intervals.trend_high >= 0)
        crossings.append(intervals.take(simple & rises_through_zero))

        undecided = ~simple & ~failed
        if not undecided.any():
            break
        intervals = _split(pieces, intervals.take(undecided))

    found.append(_roots(pieces, _joined(crossings)))
    return Minima(*(np.concatenate(column) for column in zip(*found, strict=True)))


def _split(pieces: Items, intervals: _Intervals) -> _Intervals:
    """Cut each interval in two, at the geometric mean of its ends."""
    mean = np.sqrt(intervals.low * intervals.high)
    middle = np.where(intervals.low > 0, mean, intervals.high / _SPLIT_FROM_ZERO)
    there = trend(pieces.take(intervals.piece), middle)
    lower = intervals._replace(high=middle, trend_high=there.value, last_unit_high=there.last_unit)
    upper = intervals._replace(low=middle, trend_low=there.value, last_unit_low=there.last_unit)
    return _joined([lower, upper])


def _roots(pieces: Items, crossings: _Intervals) -> Minima:
    """The cycle at which g is zero, in each interval where it rises through zero."""

    def equation(pieces: Items, cycle: Array) -> tuple[Array, Array]:
        there = trend(pieces, cycle)
        return there.value, there.derivative

    cycle = root_between(
        equation,
        pieces.take(crossings.piece),
        low=crossings.low,
        high=crossings.high,
        at_low=crossings.trend_low,
        at_high=crossings.trend_high,
    )
    return Minima(crossings.piece, cycle)


def _is_simple(pieces: Items, intervals: _Intervals) -> Array:
    """Whether g is sure to be monotone on each interval, or sure to have no zero there.

    "Why this optimum is global" shows that g'/R is s times the *bend*

        (theta - r) V + h + interest,

    where 0 < s <= T. Each term is monotone in T, but for the jump of the interest at M. So the
    values at the ends of an interval bound the bend all through it.
    """
    low = intervals.low
    high = intervals.high
    width = high - low
    inflation = pieces.inflation_rate

    # Storage and interest. A NaN stands for a side of M that the interval does not reach, and
    # `np.fmin` and `np.fmax` skip it.
    starts_before_due = low < pieces.due
    least_before_due = np.where(starts_before_due, interest_lost(pieces, high), np.nan)
    most_before_due = np.where(starts_before_due, interest_lost(pieces, low), np.nan)
    after_due = np.where(high >= pieces.due, pieces.charge_per_unit, np.nan)
    least_carrying = pieces.holding_cost + np.fmin(least_before_due, after_due)
    most_carrying = pieces.holding_cost + np.fmax(most_before_due, after_due)

    # Decay less inflation. It can have either sign, so either end's V can give the extreme.
    decay_low = decay_at(pieces, low)
    decay_high = decay_at(pieces, high)
    least_net = np.minimum(decay_low, decay_high) - inflation
    most_net = np.maximum(decay_low, decay_high) - inflation
    least_unit = intervals.last_unit_low
    most_unit = intervals.last_unit_high
    least_bend = least_carrying + np.minimum(least_net * least_unit, least_net * most_unit)
    most_bend = most_carrying + np.maximum(most_net * least_unit, most_net * most_unit)
    monotone = (least_bend >= 0) | (most_bend <= 0)

    # How far g/R can move from its value at the low end. For a shape below 1, theta is infinite at
    # age 0. So the rise is bounded with theta's integral, the loss, which is finite.
    loss_low = pieces.decay_rate * low**pieces.decay_shape
    loss_high = pieces.decay_rate * high**pieces.decay_shape
    rise_by_decay = (loss_high - loss_low) * most_unit
    rise_by_carrying = width * np.maximum(most_carrying - inflation * least_unit, 0)
    greatest_rise = high * (rise_by_decay + rise_by_carrying)
    greatest_fall = high * width * np.maximum(-least_bend, 0)
    stays_negative = intervals.trend_low + greatest_rise < 0
    stays_positive = intervals.trend_low - greatest_fall > 0

    too_narrow_to_matter = width <= _NARROWEST * high
    simple: Array = monotone | stays_negative | stays_positive | too_narrow_to_matter
    return simple
