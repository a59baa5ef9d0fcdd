"""The bridge from a user's named decisions to the search, which knows only points and costs."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import islice
from operator import contains
from typing import Any

from .._model import Starts
from .box import MOST_TRIES
from .counts import Counts, Findings, search
from .declaration import Bounds
from .function import Function, Overflow, Policy, Undefined
from .space import Axis, Cost, Point, spread_points

_SAMPLES = 8  # allowed policies from which the names of the results are learnt


class Policies:
    """The policies that remain once some decisions are held, and a record of any overflows."""

    def __init__(self, function: Function, decisions: Mapping[str, Bounds], held: Policy) -> None:
        self.function = function
        self._unchosen = {name: held.get(name, math.nan) for name in decisions}
        self.free = {name: bounds for name, bounds in decisions.items() if name not in held}
        self.ranges = {name: one for name, one in self.free.items() if isinstance(one, range)}
        self.axes = {name: Axis(*one) for name, one in self.free.items() if isinstance(one, tuple)}
        self.overflows: list[tuple[Counts, Point]] = []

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
                return self.function.call(policy)[0]
            except Overflow:
                self.overflows.append((counts, point))
            except Undefined:
                # People write bounds such as (0, 5) for a cycle by which they divide.
                if not any(map(Axis.is_bound, self.axes.values(), point)):
                    raise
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
        """Search all the policies. Those of `starts` that lie within the bounds are scanned too."""
        hints: dict[Counts, list[Point]] = {}
        for start in starts:
            counts = [start[name] for name in self.ranges]
            point = tuple(float(start[name]) for name in self.axes)
            is_counted = all(map(contains, self.ranges.values(), counts))
            if is_counted and point == tuple(map(Axis.clip, self.axes.values(), point)):
                hints.setdefault(tuple(map(int, counts)), []).append(point)
        return search(self.cost_with, list(self.ranges.values()), list(self.axes.values()), hints)

    def at_bounds(self, policy: Policy) -> tuple[str, ...]:
        """The names of the decisions that are not held, and sit on a bound."""
        return tuple(name for name, one in self.free.items() if policy[name] in (one[0], one[-1]))
