"""What the search works with: continuous decisions, points among them, and the cost of a point."""

import math
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import islice, product

import numpy as np

from .._numerics import Array

Point = tuple[float, ...]  # a value for each continuous decision
Cost = Callable[[Point], float]  # infinite where the policy is not allowed

MOST_TRIES = 50_000  # points that are scanned in search of one that is allowed
_TABLE_ROWS = 129  # of the table that turns a position into a value, for each kind of spacing
_BATCH = 64  # points that are made at a time
_MOST_HALVINGS = 20  # of the way from a point that is not allowed to one that is


@dataclass
class Axis:
    """A continuous decision between two bounds.

    A *position* runs from 0 at the lower bound to 1 at the upper. Evenly spaced positions give
    values that are partly spaced evenly, and partly by equal ratios. So a scan covers every decade
    of bounds such as 0.001 and 1,000,000, and yet leaves no wide gap among the large values.

    The *length* grows by 1 for each factor of e between the bounds. A line gets points in
    proportion to it, so wider bounds do not make its scan coarser.
    """

    low: float
    high: float

    def __post_init__(self) -> None:
        self.width = self.high - self.low
        self.includes_zero = self.low <= 0 <= self.high
        if self.includes_zero:  # equal ratios never reach zero, so they must stop somewhere
            self.smallest = min(1e-6 * self.width, 1e-3)
        else:
            self.smallest = min(abs(self.low), abs(self.high))
        self._ratio_length = float(self._logarithm(self.high) - self._logarithm(self.low))
        # A bound of zero is often just the natural end of a price or a time, and no sign that tiny
        # values matter. So even spacing then gets a larger share.
        self.length = max(self._ratio_length + (12 if self.includes_zero else 5), 14)

    def size(self, value: float) -> float:
        """The length against which a change from this value counts as large or small."""
        return min(max(abs(value), self.smallest), self.width)

    def clip(self, value: float) -> float:
        """The nearest value within the bounds."""
        return min(max(value, self.low), self.high)

    def is_bound(self, value: float) -> bool:
        """Whether a value is exactly on a bound."""
        return value in (self.low, self.high)

    def around(self, value: float, reach: float) -> "Axis":
        """The part of the range near a value: up to about 1 + `reach` times more or less."""
        outwards = reach * self.size(value)
        inwards = outwards / (1 + reach)
        below, above = (inwards, outwards) if value > self.smallest else (outwards, outwards)
        return Axis(self.clip(value - below), self.clip(value + above))

    def scan(self, points_per_length: int) -> list[float]:
        """Values from bound to bound."""
        positions = np.linspace(0, 1, round(self.length) * points_per_length + 1)
        return list(self.value_at(positions).tolist())

    def value_at(self, position: Array | float) -> Array:
        """The value at each position."""
        positions, values = self._table
        return np.asarray(np.interp(position, positions, values))

    def position_of(self, value: Array | float) -> Array:
        """The position of each value."""
        positions, values = self._table
        return np.asarray(np.interp(value, values, positions))

    def _logarithm(self, value: Array | float) -> Array:
        """Like a logarithm far from zero, but it passes through zero."""
        logarithm = np.log(np.abs(value) + self.smallest) - math.log(self.smallest)
        return np.asarray(np.sign(value) * logarithm)

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        """Some positions and their values, between which we interpolate."""
        first, last = self._logarithm(np.array([self.low, self.high]))
        steps = np.linspace(first, last, _TABLE_ROWS)[1:-1]
        by_ratio = np.sign(steps) * (
            np.exp(np.abs(steps) + math.log(self.smallest)) - self.smallest
        )
        evenly = np.linspace(self.low, self.high, _TABLE_ROWS)
        values = np.unique(np.clip([*evenly, *by_ratio], self.low, self.high))

        even_part = (values - self.low) / self.width * (self.length - self._ratio_length)
        positions = (even_part + self._logarithm(values) - first) / self.length
        positions[[0, -1]] = 0, 1
        return positions, values


Axes = Sequence[Axis]


def moved(point: Point, index: int, value: float) -> Point:
    """The point with one decision changed."""
    return (*point[:index], value, *point[index + 1 :])


def distance(axes: Axes, one: Point, other: Point) -> float:
    """The largest change of any decision between two points, relative to that decision's size."""
    changes = (abs(a - b) / axis.size(a) for axis, a, b in zip(axes, one, other, strict=True))
    return max(changes, default=0.0)


def rounding(cost: float) -> float:
    """How much of a cost may be no more than the rounding of floating-point arithmetic."""
    return 4 * sys.float_info.epsilon * abs(cost) if cost < math.inf else 0.0


def positions_of(axes: Axes, points: Sequence[Point]) -> Array:
    """The positions of some points: a row for each point, and a column for each decision."""
    columns = zip(axes, np.transpose(points), strict=True)
    return np.column_stack([axis.position_of(values) for axis, values in columns])


def points_at(axes: Axes, positions: Array) -> list[Point]:
    """The point for each row of positions."""
    columns = zip(axes, positions.T, strict=True)
    return list(zip(*(axis.value_at(column).tolist() for axis, column in columns), strict=True))


@cache
def _sobol_positions(dimensions: int) -> Array:
    from scipy.stats import qmc  # here, since it would slow down every start of the program

    return np.asarray(qmc.Sobol(dimensions, seed=0).random_base2(16))


def spread_points(axes: Axes) -> Iterator[Point]:
    """Points that fill the box ever more finely. A few of them lie on each bound."""
    positions = _sobol_positions(len(axes))
    for first in range(0, len(positions), _BATCH):
        yield from points_at(axes, 1.02 * positions[first : first + _BATCH] - 0.01)


def allowed_points(
    cost: Cost, axes: Axes, *, wanted: int, most_tries: int = 0, known: Sequence[Point] = ()
) -> list[Point]:
    """The `known` points, and about `wanted` more that are allowed, however few such there are.

    A point that is not allowed is pulled towards one that is. A limit often leaves only a corner of
    the box, so the corners are tried. If nothing else is allowed, so are `most_tries` more points.
    """

    def is_allowed(point: Point) -> bool:
        return cost(point) < math.inf

    points = spread_points(axes)
    first = list(islice(points, wanted))
    found = [*known, *filter(is_allowed, first)]
    outside = [point for point in first if not is_allowed(point)]
    if outside:
        # Few functions have a value at 0, so a corner stays a little way off it.
        ends = [(axis.low or axis.smallest, axis.high or -axis.smallest) for axis in axes]
        found += filter(is_allowed, product(*ends))
    found = found or list(islice(filter(is_allowed, islice(points, most_tries)), 1))
    if not found or not outside:
        return found

    positions = positions_of(axes, outside)
    targets = np.resize(positions_of(axes, found), positions.shape)
    for _ in range(_MOST_HALVINGS):
        positions = (positions + targets) / 2
        pulled = points_at(axes, positions)
        found += filter(is_allowed, pulled)
        is_outside = [not is_allowed(point) for point in pulled]
        if not any(is_outside):
            break
        positions = positions[is_outside]
        targets = targets[is_outside]
    return found
