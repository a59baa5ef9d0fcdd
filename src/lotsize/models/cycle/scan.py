"""One scan: the local optima of an objective over one range of cycles."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._numerics import Array
from .reach import OutOfReach, TooLarge
from .valleys import NOISE, valleys

AT_EDGE = 1 - 1e-6  # a time beyond this share of its limit counts as being at the limit
CLEARANCE = 4  # the range should reach this many times as far as the best cycle
QUICK_NOISE = 1e-7  # a quick scan can't tell apart costs that differ by less than this share


class Policy(NamedTuple):
    """A policy and its cost.

    `held_back_by` is set if more stock might be better but is unknown. `order` is set if the cycle
    was worked out from the order, and not the other way round.
    """

    cost_rate: float
    stock_time: float
    cycle_time: float
    held_back_by: OutOfReach | None = None
    order: float | None = None


@dataclass(frozen=True, kw_only=True)
class Objective:
    """All that the search knows of a model."""

    best_policy: Callable[[float], Policy]  # for a cycle of a given length
    cost_rates: Callable[[Array], Array]  # those of the best policies, for many cycles at once
    longest: float  # the longest cycle that these two take
    obstacle: OutOfReach | None  # why that is shorter than was asked for
    corners: Array  # cycles that the grid must include
    points_per_doubling: int  # of the cycle, in the grid

    def cost_rate(self, cycle: float) -> float:
        """The least cost with a cycle of this length."""
        return self.best_policy(cycle).cost_rate


class Scan:
    """The local optima among the cycles from `start` to the longest of an objective.

    Attributes
    ----------
    start, end
        The shortest and the longest cycle that were compared.
    optima, best
        The local optima, best first, and the first of them. They may lie at an edge.
    end_is_best
        Whether no cycle is clearly better than the longest, whose policy is `at_end`.
    edge_is_best
        Whether the longest cycle is best, or the longest stock time that can be followed.
    is_cramped
        Whether the best cycle is at such an edge, or too near the end for us to trust it.
    obstacle
        Why the scan could go no further, if anything stopped it.
    may_go_on
        Whether nothing but the size of their numbers stands in the way of longer cycles.
    """

    def __init__(self, objective: Objective, start: float) -> None:
        self.objective = objective
        self.start = start
        end = objective.longest
        self.end = end
        if end <= start:
            raise objective.obstacle or OutOfReach("no cycle can be followed", end)

        count = int(objective.points_per_doubling * np.log2(end / start)) + 2
        corners = objective.corners[(objective.corners > start) & (objective.corners < end)]
        grid = np.union1d(np.geomspace(start, end, count), corners)
        costs = objective.cost_rates(grid)
        if not np.isfinite(costs).all():
            raise OutOfReach("the objective overflows", end)

        dips = valleys(objective.cost_rate, grid, costs)
        self.optima = [objective.best_policy(dip.point) for dip in dips]
        self.best = self.optima[0]
        self.at_end = objective.best_policy(end)
        self.end_is_best = not beats(self.best.cost_rate, self.at_end.cost_rate, NOISE)
        self.edge_is_best = self.end_is_best or self.best.held_back_by is not None
        self.is_cramped = self.edge_is_best or end < CLEARANCE * self.best.cycle_time
        self.obstacle = self.best.held_back_by or objective.obstacle
        self.may_go_on = all(
            isinstance(one, TooLarge | None) for one in (self.obstacle, objective.obstacle)
        )

    def is_open_ended(self, farthest: float) -> bool:
        """Whether longer cycles exist, but no scan will ever see them."""
        if self.objective.obstacle is None:
            return self.end >= farthest
        return isinstance(self.objective.obstacle, TooLarge)

    def inside(self, policies: list[Policy]) -> list[Policy]:
        """Those that are not at an edge, and so are true local optima."""
        return [
            policy
            for policy in policies
            if policy.cycle_time < self.end * AT_EDGE and policy.held_back_by is None
        ]


def beats(cost: float, other: float, noise: float) -> bool:
    """Whether `cost` is below `other` by more than the share `noise`."""
    return cost + noise * abs(cost) < other
