"""The bridge from a user's named decisions to the search, which knows only points and costs."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import islice
from operator import contains
from typing import Any

import numpy as np

from .._model import Starts
from .counts import Counts, Findings, Optimum, search
from .declaration import Bounds
from .function import Function, Overflow, Policy, Undefined
from .noise import TOLERATED, is_lost_among, size_of_cost
from .space import MOST_TRIES, Axis, Cost, Point, spread_points

_SAMPLES = 8  # allowed policies from which the names of the results are learnt
_MOST_SEARCHES = 10
_COUNTS_HEARD = 40  # values of a count at which the function's noise is measured
_WORTH_A_SEARCH = 1e-10  # a policy that beats the answer by this share of its cost


class Policies:
    """The policies that remain once some decisions are held, and a record of the search among them.

    Attributes
    ----------
    axes
        The continuous decisions. Where the function has lost its digits, their ranges are cut.
    overflows
        Each policy at which the function could not be computed, with the error.
    lowest
        The cost, the counts and the point of the best policy that has been evaluated.
    """

    def __init__(self, function: Function, decisions: Mapping[str, Bounds], held: Policy) -> None:
        self.function = function
        self._unchosen = {name: held.get(name, math.nan) for name in decisions}
        self.free = {name: bounds for name, bounds in decisions.items() if name not in held}
        self.ranges = {name: one for name, one in self.free.items() if isinstance(one, range)}
        self.axes = {name: Axis(*one) for name, one in self.free.items() if isinstance(one, tuple)}
        self.overflows: dict[tuple[Counts, Point], Exception] = {}
        self.lowest: tuple[float, Counts, Point] = (math.inf, (), ())

    def policy(self, counts: Counts, point: Point) -> dict[str, float]:
        """Every decision by its name, in the user's order."""
        policy = self._unchosen.copy()
        policy.update(zip(self.ranges, counts, strict=True))
        policy.update(zip(self.axes, point, strict=True))
        return policy

    def cost_with(self, counts: Counts) -> Cost:
        """The cost as a function of the continuous decisions alone."""
        policy = self._unchosen.copy()
        policy.update(zip(self.ranges, counts, strict=True))

        def cost(point: Point) -> float:
            policy.update(zip(self.axes, point, strict=True))
            try:
                value = self.function.call(policy)[0]
            except Overflow as error:
                self.overflows[counts, point] = error
            except Undefined as error:
                # People write bounds such as (0, 5) for a cycle by which they divide.
                if any(map(Axis.is_bound, self.axes.values(), point)):
                    return math.inf
                # Within wide bounds, a divisor such as exp(-u) gets too small for a float.
                if not (self.axes and isinstance(error.__cause__, ZeroDivisionError)):
                    raise
                self.overflows[counts, point] = error
            else:
                if value < self.lowest[0]:
                    self.lowest = (value, counts, point)
                return value
            return math.inf

        return cost

    def samples(self) -> Iterator[tuple[Policy, Any]]:
        """A few allowed policies from all over the box, with what the function returns for each."""
        ranges = list(self.ranges.values())
        count_axes = [Axis(1, len(allowed) + 1) for allowed in ranges]
        found = 0
        points = spread_points([*count_axes, *self.axes.values()])
        for tries, point in enumerate(islice(points, MOST_TRIES)):
            places = zip(ranges, point, strict=False)
            counts = tuple(allowed[min(int(place), len(allowed)) - 1] for allowed, place in places)
            policy = self.policy(counts, point[len(ranges) :])
            # A fault at a policy that nobody has asked about is for `solve` to report.
            with suppress(Overflow, Undefined):
                cost, returned = self.function.call(policy)
                if cost < math.inf:
                    found += 1
                    yield policy, returned
            if found == _SAMPLES or (found and tries > 10 * _SAMPLES):
                return

    def search(self, starts: Starts) -> Findings:
        """Search all the policies. Those of `starts` that lie within the bounds are scanned too.

        The search starts again if it has strayed into noise, or has passed over a better policy.
        """
        known = [self._place(start) for start in starts]
        for _ in range(_MOST_SEARCHES):
            axes = list(self.axes.values())
            hints: dict[Counts, list[Point]] = {}
            for counts, point in known:
                is_counted = all(map(contains, self.ranges.values(), counts))
                if is_counted and point == tuple(map(Axis.clip, axes, point)):
                    hints.setdefault(tuple(map(int, counts)), []).append(point)
            findings = search(self.cost_with, list(self.ranges.values()), axes, hints)
            if findings.sound:
                if findings.sound == axes:
                    break
                self.axes = dict(zip(self.axes, findings.sound, strict=True))
                self.overflows = {}
                self.lowest = (math.inf, (), ())
                continue
            is_beaten = findings.optima and self.is_beaten(findings.optima[0], _WORTH_A_SEARCH)
            if not is_beaten or self.lowest[1:] in known:
                break
            known.append(self.lowest[1:])
        return findings

    def is_beaten(self, optimum: Optimum, share: float = TOLERATED) -> bool:
        """Whether a policy has been evaluated that is better by more than a share of the cost."""
        cost = self.cost_with(optimum.counts)
        size = size_of_cost(cost, list(self.axes.values()), optimum.bottom.point)
        return self.lowest[0] < optimum.bottom.cost - share * size

    def has_lost_count(self, optimum: Optimum) -> bool:
        """Whether a count has taken the function to where it loses its digits."""
        counts = optimum.counts
        axes = list(self.axes.values())
        for index, allowed in enumerate(self.ranges.values()):
            places = np.geomspace(1, len(allowed), _COUNTS_HEARD).astype(int)
            values = sorted({counts[index], *(allowed[place - 1] for place in places)})
            costs = [self.cost_with((*counts[:index], n, *counts[index + 1 :])) for n in values]
            if is_lost_among(costs, values.index(counts[index]), axes, optimum.bottom.point):
                return True
        return False

    def _place(self, policy: Mapping[str, Any]) -> tuple[Counts, Point]:
        counts = tuple(policy[name] for name in self.ranges)
        return counts, tuple(float(policy[name]) for name in self.axes)

    def at_bounds(self, policy: Policy) -> tuple[str, ...]:
        """The names of the decisions that are not held, and sit on a bound."""
        return tuple(name for name, one in self.free.items() if policy[name] in (one[0], one[-1]))
