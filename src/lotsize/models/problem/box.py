"""The search of the whole box of the continuous decisions.

1. Scan the box. Each point that is lower than its neighbours starts a descent.
2. Scan a line along each decision through the best point so far. A line is scanned far more finely
   than the box can be, so it shows the valleys behind thresholds. Each starts a descent too.
3. Unless the cost has looked like one smooth valley, do both again with more points, and search
   each cell between the breaks of the cost.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from .cells import cells
from .line import ROUGH, Line, narrowed, scan
from .noise import LostDigits, is_lost, is_noisy, sound_part
from .space import (
    MOST_TRIES,
    Axes,
    Axis,
    Cost,
    Point,
    allowed_points,
    distance,
    points_at,
    positions_of,
    rounding,
)
from .valley import CLOUD, Bottom, along_crease, descend, evolve, settle, tidied

_POINTS_IN_BOX = (0, 16, 96, 144, 192, 240, 288)  # if there are 0, 1, 2, ... decisions
_POINTS_PER_LENGTH = 2  # on a line
_ONLY_LINE = 3  # how many times more it gets if there is no other
_POINTS_IN_GAP = 17  # of the only line, between two values that are not allowed
_CLOSER_LOOK = 4  # how many times more points are scanned in step 3
_HALVINGS = 4  # of the promising gaps on a line, to which the density of the scan is added
_MOST_STARTS = 8  # from one scan
_SAME_POLICY = 1e-3  # relative; bottoms this close are ripples in one valley
_MOST_PASSES = 6  # through step 2
_ALWAYS_SETTLED = 3  # the lowest valleys, which are followed to the bottom even along a crease


def valleys(cost: Cost, axes: Axes, hints: Iterable[Point] = ()) -> list[Bottom]:
    """The bottom of each valley that is found, lowest first. `hints` are further points to scan."""
    wanted = _POINTS_IN_BOX[len(axes)]
    known = [hint for hint in hints if cost(hint) < math.inf]
    points = allowed_points(cost, axes, wanted=wanted, most_tries=MOST_TRIES, known=known)
    if not points:
        return []
    box = _Box(cost, axes, points)
    box.explore_from(points)
    box.scan_lines(density=1)

    is_cut = box.has_met_edge and len(list(cells(cost, axes, box.best.point, points))) > 1
    needs_closer_look = is_cut or is_rugged(box.bottoms)
    # Beyond the last tooth of its noise, a formula falls smoothly until something stops it.
    if needs_closer_look or any(map(Axis.is_bound, axes, box.best.point)):
        box.check_digits(box.best.point)
    if needs_closer_look and not is_noisy(cost, axes, box.best.point):
        near = [axis.around(value, 10) for axis, value in zip(axes, box.best.point, strict=True)]
        for part in (axes, near):
            box.explore_from(allowed_points(cost, part, wanted=wanted * _CLOSER_LOOK // 2))
        box.scan_lines(density=_CLOSER_LOOK)
        if len(axes) > 1:
            box.search_cells()
        box.check_digits(box.best.point)
    return box.distinct_bottoms()


def is_rugged(bottoms: list[Bottom]) -> bool:
    """Whether the cost has shown itself to be more than one smooth valley."""
    return len(bottoms) > 1 or any(bottom.is_sharp for bottom in bottoms)


class _Box:
    """The valleys that have been found so far, and the ways to find more."""

    def __init__(self, cost: Cost, axes: Axes, allowed: Sequence[Point]) -> None:
        self.cost = cost
        self.axes = axes
        self.allowed = allowed  # points from all over the box
        self.bottoms: list[Bottom] = []  # lowest first
        self.has_met_edge = False  # of what is allowed, on some line

    @property
    def best(self) -> Bottom:
        """The lowest bottom so far."""
        return self.bottoms[0]

    def explore_from(self, points: list[Point]) -> None:
        """Go down from each point that costs less than those nearest to it."""
        if not points:
            return
        points = sorted(set(points), key=lambda point: (self.cost(point), point))
        positions = positions_of(self.axes, points)
        neighbours = min(2 * len(self.axes) + 2, len(points) - 1)
        _, nearest = KDTree(positions).query(positions, k=list(range(1, neighbours + 2)))
        lowest_nearby = np.min(nearest, axis=1)  # each point is among its own nearest
        starts = [point for place, point in enumerate(points) if lowest_nearby[place] == place]
        for start in starts[:_MOST_STARTS]:
            if not self._is_known(start):
                self._explore(start, step=0.05)

    def scan_lines(self, *, density: int) -> None:
        """Go down each valley on the lines through the best point, until that point stays best."""
        for _ in range(_MOST_PASSES):
            best = self.best
            to_beat = best.cost - _ripple(best.cost)
            for index in range(len(self.axes)):
                line = Line(self.cost, self.axes, best.point, index)
                brackets = scan(line, self._values(line, density), halvings=_HALVINGS + density)
                for bracket in brackets[:_MOST_STARTS]:
                    is_best_itself = bracket.left <= best.point[index] <= bracket.right
                    if not is_best_itself or line(bracket.middle) < to_beat:
                        self._explore(line.point(narrowed(line, bracket, ROUGH)), step=0.005)
            if self.best.cost >= to_beat:
                break

    def search_cells(self) -> None:
        """Let a cloud of points shrink in each cell, for as long as it may yet beat the best."""
        clouds = [
            (cell, cloud)
            for cell in cells(self.cost, self.axes, self.best.point, self.allowed)
            if (cloud := allowed_points(self.cost, cell, wanted=CLOUD * len(cell)))
        ]
        before = self.best
        for cell, cloud in sorted(clouds, key=lambda pair: min(map(self.cost, pair[1]))):
            point, _ = evolve(self.cost, cell, cloud, to_beat=self.best.cost)
            if self.cost(point) < self.best.cost - _ripple(self.best.cost):
                self._finish(point)
        if self.best is not before:
            self.scan_lines(density=_CLOSER_LOOK)

    def check_digits(self, point: Point) -> None:
        """Raise `LostDigits` if the cost at a point is an effect of the function's rounding."""
        if is_lost(self.cost, self.axes, point):
            raise LostDigits(point, sound_part(self.cost, self.axes, self.allowed))

    def distinct_bottoms(self) -> list[Bottom]:
        """The finished list, in which each bottom has been tested for noise."""
        cost = self.cost
        axes = self.axes
        for bottom in self.bottoms[:_ALWAYS_SETTLED]:
            if not bottom.has_converged and bottom in self.bottoms:
                self.bottoms.remove(bottom)
                self._add(along_crease(cost, axes, bottom.point))
        distinct: list[Bottom] = []
        for bottom in self.bottoms:
            point = tidied(cost, axes, bottom.point)
            if all(distance(axes, point, lower.point) > _SAME_POLICY for lower in distinct):
                is_noise = is_noisy(cost, axes, point)
                distinct.append(replace(bottom, point=point, cost=cost(point), is_noise=is_noise))
        return distinct

    def _values(self, line: Line, density: int) -> list[float]:
        """The values at which a line is scanned."""
        if len(self.axes) > 1:
            values = line.axis.scan(_POINTS_PER_LENGTH * density)
            self.has_met_edge |= math.inf in map(line, values[1:-1])
            return line.with_edges(values)
        values = line.axis.scan(_POINTS_PER_LENGTH * density * _ONLY_LINE)
        for left, right in list(pairwise(values)):
            if line(left) == line(right) == math.inf:  # a narrow window may lie between them
                between = np.linspace(left, right, _POINTS_IN_GAP).tolist()
                values += [value for value in between if line(value) < math.inf]
        return line.with_edges(sorted(values))

    def _explore(self, start: Point, *, step: float) -> None:
        near = descend(self.cost, self.axes, start, step)
        if not self._is_known(near):
            self._finish(near)

    def _finish(self, near: Point) -> None:
        """Add the bottom that lies near a point."""
        bottom = settle(self.cost, self.axes, near)
        if not bottom.has_converged:
            to_beat = self.best.cost if self.bottoms else math.inf
            if bottom.cost < to_beat:  # spare the long way along a crease that is only a tooth
                self.check_digits(bottom.point)
            bottom = along_crease(self.cost, self.axes, bottom.point, to_beat=to_beat)
        self._add(bottom)

    def _add(self, new: Bottom) -> None:
        """Put a bottom among the known ones, keeping only the lowest for each valley."""
        if not self._is_known(new.point):
            others = [one for one in self.bottoms if not self._drains_into(one.point, new)]
            self.bottoms = sorted([*others, new], key=lambda bottom: (bottom.cost, bottom.point))

    def _is_known(self, point: Point) -> bool:
        return any(self._drains_into(point, bottom) for bottom in self.bottoms)

    def _drains_into(self, point: Point, bottom: Bottom) -> bool:
        """Whether the way from a point to a known bottom is downhill throughout.

        Two ways are tried: the straight one, and the one that is straight in positions.
        """
        cost = self.cost
        ripple = _ripple(bottom.cost)
        if cost(point) < bottom.cost - ripple:
            return False
        if distance(self.axes, point, bottom.point) < 1e-5:
            return True

        def is_downhill(way: Iterable[Point]) -> bool:
            steps = pairwise([point, *way, bottom.point])
            return all(cost(after) <= cost(before) + ripple for before, after in steps)

        shares = np.array([[0.002], [0.02], [0.1], [0.25], [0.4], [0.55], [0.7], [0.85]])
        straight = point + shares * np.subtract(bottom.point, point)
        if is_downhill(map(tuple, straight.tolist())):
            return True
        first, last = positions_of(self.axes, [point, bottom.point])
        return is_downhill(points_at(self.axes, first + shares * (last - first)))


def _ripple(cost: float) -> float:
    """A difference in cost that is too small to tell two valleys apart."""
    return 1000 * rounding(cost)
