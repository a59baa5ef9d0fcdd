"""Searching along one decision, while the others stay as they are."""

import math
import sys
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar

from .newton import newton
from .space import Axes, Axis, Cost, Point, moved, rounding

# What holds a decision at its minimum. "sharp" is a kink, a jump or the edge of what is allowed.
Kind = Literal["smooth", "sharp", "bound", "flat"]

ROUGH = 1e-4  # relative tolerances of a decision
EXACT = sys.float_info.epsilon
_HALVINGS_AT_EDGE = 8


class Bracket(NamedTuple):
    """Three values of a decision. The middle one costs least, and on a bound it is also an end."""

    left: float
    middle: float
    right: float


@dataclass(frozen=True)
class Line:
    """The cost as a function of one decision, through a given point."""

    cost: Cost
    axes: Axes
    through: Point
    index: int

    @property
    def axis(self) -> Axis:
        """The decision that varies."""
        return self.axes[self.index]

    def point(self, value: float) -> Point:
        """The point of the line at which the decision has this value."""
        return moved(self.through, self.index, value)

    def __call__(self, value: float) -> float:
        return self.cost(moved(self.through, self.index, value))

    def above_chord(self, left: float, middle: float, right: float) -> float:
        """How far the cost at `middle` lies above the straight line between the other two."""
        rise = (self(right) - self(left)) * (middle - left) / (right - left)
        height = self(middle) - self(left) - rise
        return height if math.isfinite(height) else 0.0

    def with_edges(self, values: list[float]) -> list[float]:
        """Some rising values, and more of them that close in on each edge of what is allowed."""
        added = []
        for left, right in pairwise(values):
            inside, outside = sorted([left, right], key=self)
            if self(inside) < self(outside) == math.inf and not self.axis.is_bound(outside):
                for _ in range(_HALVINGS_AT_EDGE):
                    middle = (inside + outside) / 2
                    added.append(middle)
                    inside, outside = (
                        (middle, outside) if self(middle) < math.inf else (inside, middle)
                    )
        return sorted({*values, *added})


def scan(line: Line, values: list[float], *, halvings: int) -> list[Bracket]:
    """A bracket round each valley that shows among some values of the decision, lowest first.

    First the promising gaps between the values are halved, as many times as `halvings` says.
    """
    values = sorted({*values, line.through[line.index]})
    for _ in range(halvings):
        values = sorted({*values, *_promising_midpoints(line, values)})

    # A valley is a fall and then a rise, each by more than rounding. Beyond a bound lies a wall.
    costs = [math.inf, *map(line, values), math.inf]
    values = [values[0], *values, values[-1]]
    brackets = []
    is_falling = True
    turn = 0  # the lowest place so far while falling, and the highest while rising
    for place, cost in enumerate(costs):
        ripple = 100 * rounding(min(cost, costs[turn]))
        if is_falling and cost > costs[turn] + ripple:
            brackets.append(Bracket(*values[turn - 1 : turn + 2]))
            is_falling = False
        elif not is_falling and cost < costs[turn] - ripple:
            is_falling = True
        if cost < costs[turn] if is_falling else cost > costs[turn]:
            turn = place
    return sorted(brackets, key=lambda bracket: line(bracket.middle))


def _promising_midpoints(line: Line, values: list[float]) -> list[float]:
    """The middle of each gap that could hide a new lowest cost, such as a drop at a threshold.

    We suppose that inside a gap the cost changes by little more than it does across that gap or
    across one next to it.
    """
    costs = np.array([line(value) for value in values])
    changes = np.abs(np.diff(costs))
    changes[~np.isfinite(changes)] = 0
    padded = np.concatenate([[0], changes, [0]])
    nearby_change = np.maximum(changes, np.maximum(padded[:-2], padded[2:]))
    lower_end = np.minimum(costs[:-1], costs[1:])
    lowest = costs.min()
    is_promising = lower_end - 1.2 * nearby_change < lowest - rounding(lowest)
    gaps = zip(pairwise(values), is_promising.tolist(), strict=True)
    return [(left + right) / 2 for (left, right), promising in gaps if promising]


def bracket_near(line: Line, step: float) -> Bracket:
    """Walk downhill from the line's own point, with ever longer steps, until the cost rises."""
    clip = line.axis.clip
    middle = line.through[line.index]
    while True:
        left = clip(middle - step)
        right = clip(middle + step)
        lower = min(left, right, key=line)
        here = line(middle)
        has_looked_everywhere = (left, right) == (line.axis.low, line.axis.high)
        if line(lower) < here:
            break
        if here < min(math.inf, max(line(left), line(right))) or has_looked_everywhere:
            return Bracket(left, middle, right)
        step *= 2  # nothing here is allowed, or the cost is level

    behind, middle = middle, lower
    while True:
        ahead = clip(middle + 2 * (middle - behind))
        if line(ahead) >= line(middle):
            return Bracket(min(behind, ahead), middle, max(behind, ahead))
        behind, middle = middle, ahead


def narrowed(line: Line, bracket: Bracket, tolerance: float) -> float:
    """The lowest point in a bracket, by Brent's method, which needs no smoothness."""
    left, middle, right = _off_the_bound(line, bracket)
    if not left < middle < right or line(middle) == math.inf:
        return middle

    # SciPy adds 1e-11 to its tolerance, which is harmless in a small enough unit. Dividing by a
    # power of two changes no digit, so a point on the edge of the allowed stays on it.
    size = line.axis.size(middle)
    unit = 2.0 ** (math.frexp(size)[1] - 24)

    def inside(scaled: float) -> float:
        value = float(scaled) * unit
        return line(value) if left < value < right else math.inf

    found = minimize_scalar(
        inside,
        bracket=(left / unit, middle / unit, right / unit),
        method="brent",
        options={"xtol": max(tolerance * size / max(abs(middle), size), EXACT)},
    )
    return float(found.x) * unit


def _off_the_bound(line: Line, bracket: Bracket) -> Bracket:
    """If the middle is on a bound, look ever closer to that bound for a lower point."""
    left, middle, right = bracket
    if left < middle < right:
        return bracket
    far = right if middle == left else left
    here = line(middle)
    while abs(far - middle) > 1e-8 * line.axis.size(middle):
        near = middle + (far - middle) / 8
        if line(near) < here - rounding(here):
            return Bracket(min(middle, far), near, max(middle, far))
        if line(near) <= here + rounding(here):
            break
        far = near
    return bracket


def minimum(line: Line, bracket: Bracket) -> tuple[Point, Kind]:
    """The lowest point in a bracket, as exactly as it can be found, and what holds it there."""
    rough = narrowed(line, bracket, ROUGH)
    if line.axis.is_bound(rough):
        return line.point(rough), "bound"
    point, is_smooth = newton(line.cost, line.axes, line.point(rough), [line.index])
    if is_smooth:
        return point, "smooth"

    size = line.axis.size(rough)
    closer = Line(line.cost, line.axes, min(line.point(rough), point, key=line.cost), line.index)
    exact = narrowed(line, bracket_near(closer, ROUGH * size), EXACT)
    if line.axis.is_bound(exact):
        return line.point(exact), "bound"
    kind: Kind = "flat" if is_level(line, exact) else "sharp"
    return line.point(exact), kind


def is_level(line: Line, value: float) -> bool:
    """Whether the decision can change by a hundredth, up or down, at no cost that shows."""
    step = line.axis.size(value) / 100
    if line.axis.includes_zero:  # a hundredth of next to nothing would always pass
        step = max(step, min(line.axis.width / 1000, 0.01))
    here = line(value)
    nearby = {line.axis.clip(value - step), line.axis.clip(value + step)} - {value}
    return any(abs(line(other) - here) <= rounding(here) for other in nearby)
