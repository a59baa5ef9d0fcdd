"""From a point somewhere in a valley to the bottom of that valley.

A *crease* is a kink, a jump or an edge of what is allowed that runs at a slant, such as t1 = T. No
single decision can improve a policy on it, although several together may.
"""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.optimize import Bounds, differential_evolution, minimize

from .._numerics import Array
from .line import ROUGH, Kind, Line, bracket_near, minimum, narrowed
from .newton import newton
from .noise import is_noisy
from .space import (
    Axes,
    Cost,
    Point,
    allowed_points,
    distance,
    moved,
    points_at,
    positions_of,
    rounding,
)

CLOUD = 12  # points for each decision
_MOST_ROUNDS = 12
_STILL = 1e-7  # a relative change of the decisions that counts as none
_MOST_GENERATIONS = 3000
_HOPELESS = 5  # a cloud is given up once it is behind by this many times the spread of its costs
_TRIES_NEARBY = 5000  # for an allowed point


@dataclass(frozen=True)
class Bottom:
    """The lowest point of a valley."""

    point: Point
    cost: float
    is_sharp: bool = False  # it lies on a kink, a jump or the edge of what is allowed
    has_converged: bool = True
    is_noise: bool = False  # it is no valley, but a place where the cost is spoilt by rounding


def descend(cost: Cost, axes: Axes, start: Point, step: float) -> Point:
    """A point near the bottom. `step` is the length of the first move, as a share of the box."""
    if len(axes) == 1:
        line = Line(cost, axes, start, 0)
        bracket = bracket_near(line, step * axes[0].size(start[0]))
        return line.point(narrowed(line, bracket, 10 * ROUGH))

    def point_at(positions: Array) -> Point:
        pairs = zip(axes, positions.tolist(), strict=True)
        return tuple(float(axis.value_at(position)) for axis, position in pairs)

    [first] = positions_of(axes, [start])
    inwards = np.where(first < 0.5, step, -step)

    def cost_at(positions: Array) -> float:
        return cost(point_at(positions))

    options: Any = {
        "initial_simplex": np.vstack([first, first + np.diag(inwards)]),
        "xatol": 1e-3,
        "fatol": math.inf,
        "maxfev": 80 * len(axes),
    }
    found = minimize(
        cost_at,
        first.tolist(),
        method="Nelder-Mead",
        bounds=[(0, 1)] * len(axes),
        options=options,
    )
    return min(start, point_at(found.x), key=cost)


def settle(cost: Cost, axes: Axes, point: Point) -> Bottom:
    """The exact bottom of the valley, from a point near it. On a crease it does not converge.

    The smooth decisions move together and each other one alone, by turns, until none moves.
    """
    indices = range(len(axes))
    smooth = [index for index in indices if not axes[index].is_bound(point[index])]
    for _ in range(_MOST_ROUNDS):
        point, has_converged = newton(cost, axes, point, smooth)
        kinds: dict[int, Kind] = dict.fromkeys(smooth if has_converged else [], "smooth")
        before = point
        for index in indices:
            if index not in kinds:
                line = Line(cost, axes, point, index)
                bracket = bracket_near(line, 1e-3 * axes[index].size(point[index]))
                point, kinds[index] = minimum(line, bracket)
        smooth = [index for index in indices if kinds[index] == "smooth"]
        sharp = [index for index in indices if kinds[index] == "sharp"]
        if any(_is_on_crease(cost, axes, point, index) for index in sharp):
            break
        has_gained = cost(point) < cost(before) - rounding(cost(before))
        has_moved = has_gained and distance(axes, before, point) > _STILL
        if len(axes) == 1 or not has_moved:
            return Bottom(point, cost(point), is_sharp=bool(sharp))
    return Bottom(point, cost(point), is_sharp=True, has_converged=False)


def along_crease(cost: Cost, axes: Axes, point: Point, *, to_beat: float = math.inf) -> Bottom:
    """The bottom of a crease. It is left unfinished if it clearly stays above `to_beat`."""
    has_converged = False
    if not is_noisy(cost, axes, point):
        near = [axis.around(value, 0.2) for axis, value in zip(axes, point, strict=True)]
        cloud = allowed_points(cost, near, wanted=CLOUD * len(axes), most_tries=_TRIES_NEARBY)
        point, has_converged = evolve(cost, axes, [point, *cloud], to_beat=to_beat)
    return replace(settle(cost, axes, point), is_sharp=True, has_converged=has_converged)


def _is_on_crease(cost: Cost, axes: Axes, point: Point, index: int) -> bool:
    """Whether the sharp minimum of one decision shifts when another decision changes."""

    def nudged(index: int, shares: list[float]) -> list[float]:
        size = axes[index].size(point[index])
        steps = [sign * share * size for share in shares for sign in (-1, 1)]
        return [axes[index].clip(point[index] + step) for step in steps]

    for other in set(range(len(axes))) - {index}:
        for value in nudged(other, [1e-4]):
            line = Line(cost, axes, moved(point, other, value), index)
            here = line(point[index])
            if min(map(line, nudged(index, [1e-8, 1e-5, 1e-2]))) < here - 10 * rounding(here):
                return True
    return False


def evolve(cost: Cost, axes: Axes, cloud: list[Point], *, to_beat: float) -> tuple[Point, bool]:
    """Let a cloud of points shrink onto a bottom, and say whether it has. It needs no smoothness.

    It is given up as soon as it clearly stays above `to_beat`.
    """
    start = min(cloud, key=cost)
    if len(cloud) < 5:  # the least that SciPy takes
        return start, False

    def costs(positions: Array) -> Any:
        return np.array([cost(point) for point in points_at(axes, positions.T)])

    def is_over(intermediate_result: Any) -> Any:
        lowest = intermediate_result.fun
        spread = intermediate_result.population_energies.max() - lowest
        return bool(spread <= rounding(lowest) or lowest - _HOPELESS * spread > to_beat)

    beyond = np.full(len(axes), 0.1)  # a position beyond a bound is on it, so it is met exactly
    found = differential_evolution(
        costs,
        Bounds(-beyond, 1 + beyond),
        strategy="randtobest1bin",
        mutation=(0.6, 1),
        recombination=1,
        init=positions_of(axes, cloud),
        tol=0,
        maxiter=_MOST_GENERATIONS,
        callback=is_over,
        polish=False,
        seed=0,
        updating="deferred",
        vectorized=True,
    )
    [end] = points_at(axes, found.x[None])
    return min(start, end, key=cost), found.nit < _MOST_GENERATIONS and found.fun <= to_beat


def tidied(cost: Cost, axes: Axes, point: Point) -> Point:
    """Put a decision exactly on a bound or a round threshold that it misses only by rounding."""
    for index, axis in enumerate(axes):
        value = point[index]
        for neat in (axis.low, axis.high, 0.0, float(f"{value:.9g}")):
            is_close = abs(neat - value) <= 1e-11 * max(axis.size(value), min(axis.width, 1))
            if is_close and axis.low <= neat <= axis.high:
                here = cost(point)
                if cost(moved(point, index, neat)) <= here + rounding(here):
                    point = moved(point, index, neat)
                    break
    return point
