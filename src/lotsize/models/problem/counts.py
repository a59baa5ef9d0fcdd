"""The search over the counts, which tries every combination of them.

With continuous decisions too, a search of the whole box for every combination would be slow. So
each gets a quick look, which is one descent, and the most promising then get the whole search.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from .box import is_rugged, valleys
from .noise import LostDigits
from .space import MOST_TRIES, Axes, Cost, Point, allowed_points, rounding
from .valley import Bottom, descend

Counts = tuple[int, ...]  # a value for each count

MOST_RIVALS = 10
_SEARCHED_IF_SMOOTH = 2  # the best combinations, which get the whole search
_SEARCHED_IF_RUGGED = 30
_TRIES_IN_ALL_LOOKS = 500_000  # for an allowed point, shared among the combinations


class Optimum(NamedTuple):
    """A policy that no nearby policy improves on."""

    counts: Counts
    bottom: Bottom


class Findings(NamedTuple):
    """What a search has found."""

    optima: list[Optimum]  # best first, and empty if no policy was allowed
    fully_searched: int  # how many combinations of the counts got the whole search
    sound: Axes = ()  # where to search instead, if the search has strayed into noise


def search(
    cost_with: Callable[[Counts], Cost],
    ranges: Sequence[range],
    axes: Axes,
    starts: Mapping[Counts, list[Point]],
) -> Findings:
    """The best policy and its rivals. `cost_with` gives the cost of points at given counts.

    The combinations in `starts` always get the whole search, which then includes their points.
    """
    combinations = list(product(*ranges))
    if not axes:
        costs = {counts: cost_with(counts)(()) for counts in combinations}
        lowest = _lower_than_neighbours(costs, ranges)
        optima = [Optimum(counts, Bottom((), costs[counts])) for counts in lowest]
        return Findings(optima, fully_searched=len(combinations))

    looks = _quick_looks(cost_with, combinations, axes) if len(combinations) > 1 else {}
    costs = {counts: looks[counts].cost if counts in looks else math.inf for counts in combinations}
    found: dict[Counts, list[Bottom]] = {}
    due = list(starts) or _due_for_search(costs, ranges, found)
    while due:
        for counts in due:
            hints = [bottoms[0].point for bottoms in found.values() if bottoms]
            hints += starts.get(counts, [])
            if counts in looks:
                hints.append(looks[counts].point)
            cost = cache(cost_with(counts))
            try:
                found[counts] = valleys(cost, axes, hints)
            except LostDigits as lost:
                noise = Optimum(counts, Bottom(lost.point, cost(lost.point), is_noise=True))
                return Findings([noise], fully_searched=len(combinations), sound=lost.sound)
            if found[counts]:
                costs[counts] = found[counts][0].cost
        due = _due_for_search(costs, ranges, found)

    lowest = _lower_than_neighbours(costs, ranges)
    optima = [Optimum(counts, bottom) for counts in lowest for bottom in found[counts]]
    optima[1:] = sorted(optima[1:], key=lambda optimum: optimum.bottom.cost)
    return Findings(optima[: 1 + MOST_RIVALS], fully_searched=len(found))


def _quick_looks(
    cost_with: Callable[[Counts], Cost], combinations: list[Counts], axes: Axes
) -> dict[Counts, Bottom]:
    """A point near the bottom of one valley, for each combination that has an allowed point."""
    most_tries = min(MOST_TRIES, _TRIES_IN_ALL_LOOKS // len(combinations))
    few_points = allowed_points(lambda point: 0, axes, wanted=4 * len(axes))
    looks = {}
    last: list[Point] = []  # the combination before is a neighbour, so its bottom is a good start
    for counts in combinations:
        cost = cache(cost_with(counts))
        starts = [point for point in last + few_points if cost(point) < math.inf]
        starts = starts or allowed_points(cost, axes, wanted=4, most_tries=most_tries)
        if starts:
            point = descend(cost, axes, min(starts, key=cost), step=0.03)
            looks[counts] = Bottom(point, cost(point))
            last = [point]
    return looks


def _due_for_search(
    costs: dict[Counts, float], ranges: Sequence[range], found: dict[Counts, list[Bottom]]
) -> list[Counts]:
    """The combinations that still need the whole search, given what is known so far.

    They are the best few, and each that would be named as a rival. On a rugged cost a quick look
    can end in the wrong valley, so many more are searched, and so are the neighbours of the best.
    """
    ranked = sorted(costs, key=costs.__getitem__)
    wanted = ranked[:_SEARCHED_IF_SMOOTH]
    if any(is_rugged(bottoms) for bottoms in found.values()):
        wanted = [*ranked[:_SEARCHED_IF_RUGGED], *_neighbours(ranked[0], ranges)]
        wanted = [counts for counts in wanted if costs[counts] < math.inf]
    due = [counts for counts in dict.fromkeys(wanted) if counts not in found]
    return due or [one for one in _lower_than_neighbours(costs, ranges) if one not in found]


def _neighbours(counts: Counts, ranges: Sequence[range]) -> Iterator[Counts]:
    """The combinations in which one count is one step higher or lower."""
    for index, allowed in enumerate(ranges):
        for value in (counts[index] - allowed.step, counts[index] + allowed.step):
            if value in allowed:
                yield (*counts[:index], value, *counts[index + 1 :])


def _lower_than_neighbours(costs: dict[Counts, float], ranges: Sequence[range]) -> list[Counts]:
    """The best combinations that no neighbour improves on. Of tied bests, the smallest is first."""
    lowest = min(costs.values())
    tied = lowest + rounding(lowest)
    found: list[Counts] = []
    for counts in sorted(costs, key=lambda counts: max(costs[counts], tied)):
        cost = costs[counts]
        if cost == math.inf or len(found) > MOST_RIVALS:
            break
        if all(costs[other] >= cost - rounding(cost) for other in _neighbours(counts, ranges)):
            found.append(counts)
    return found
