"""Telling the function's values from its rounding error.

A formula such as (exp(x) - 1 - x) / x**2 loses a digit or two each time that x falls tenfold. Its
error is a sawtooth, whose teeth grow ever wider and taller. Beyond the last tooth exp(x) is 1, and
the formula is smooth again, but absurd. A search would chase the lucky teeth, or the absurd values.
"""

import math
from collections.abc import Sequence
from itertools import pairwise, product

import numpy as np
from numpy.polynomial.polynomial import polyfit, polyval

from .._numerics import Array
from .line import Line
from .space import Axes, Axis, Cost, Point

TOLERATED = 1e-6  # noise up to this share of the cost does not spoil a value

# How long a line is, as a share of a decision's size, and how large a jump on it must be, as a
# share of the cost. Real teeth, such as those of full trucks, are not so close and so tall.
_LENGTHS_AND_JUMPS = ((1e-6, TOLERATED), (1e-4, 1e-4), (1e-2, 0.1))
_SHARES = np.sqrt(np.linspace(0, 1, 16)).tolist()  # uneven, so they can't keep time with the teeth
_LEAST_TURNS = 4  # a kink or a jump turns the cost round once or twice

_PROBES_PER_LENGTH = 4
_FINE_STEP = 1e-7  # relative; no real teeth are as close as this
_FINE_SHARES = np.sqrt(np.linspace(0, 1, 5))
_ORDINARY = 1e-14  # noise below this share of the cost is no loss of digits
_SOUND = 1e-7  # a range is cut where its noise passes this share of the cost
_FADED = 100  # noise has faded if it has fallen by this factor
_LONGEST_SILENCE = 3  # probes, within one stretch of noise
_MOST_MOVES = 6  # towards a good policy that keeps its digits


class LostDigits(Exception):
    """The search has strayed into noise at `point`. Only the part `sound` is worth searching."""

    def __init__(self, point: Point, sound: Axes) -> None:
        self.point = point
        self.sound = sound


def size_of_cost(cost: Cost, axes: Axes, point: Point) -> float:
    """What an error in the cost is large or small against, even if the cost itself is 0."""
    nearby = [cost(point)]
    for index, axis in enumerate(axes):
        line = Line(cost, axes, point, index)
        step = axis.size(point[index]) / 100
        nearby += [line(axis.clip(point[index] + sign * step)) for sign in (-1, 1)]
    return max(abs(one) for one in nearby if one < math.inf)


def is_noisy(cost: Cost, axes: Axes, point: Point) -> bool:
    """Whether the cost keeps jumping up and down among policies very near the point."""
    size = size_of_cost(cost, axes, point)
    for (length, least_jump), (index, axis) in product(_LENGTHS_AND_JUMPS, enumerate(axes)):
        line = Line(cost, axes, point, index)
        reach = length * axis.size(point[index])
        if point[index] + reach > axis.high:
            reach = -reach
        costs = [line(axis.clip(point[index] + reach * share)) for share in _SHARES]
        changes = [after - before for before, after in pairwise(costs)]
        jumps = [change for change in changes if least_jump * size < abs(change) < math.inf]
        if sum(jump * following < 0 for jump, following in pairwise(jumps)) >= _LEAST_TURNS:
            return True
    return False


def is_lost(cost: Cost, axes: Axes, point: Point) -> bool:
    """Whether the point lies among the teeth or beyond them."""
    point = _off_zero(axes, point)
    return point != tuple(map(Axis.clip, _sound_ranges(cost, axes, point), point))


def sound_part(cost: Cost, axes: Axes, points: Sequence[Point]) -> Axes:
    """The part of the box in which the cost keeps its digits, or all of it if none is found.

    Where one decision loses its digits depends on the others. So the ranges are cut as they look
    from a good policy: the best of the sound `points`, improved by one decision at a time.
    """

    def is_clearly_sound(point: Point) -> bool:
        # A point from which no noise is heard at all may lie far beyond the teeth.
        return not is_lost(cost, axes, point) and _sound_ranges(cost, axes, point) != list(axes)

    point = next(filter(is_clearly_sound, sorted(points, key=cost)), None)
    if point is None:
        return axes
    for _ in range(_MOST_MOVES):
        lines = [Line(cost, axes, point, index) for index in range(len(axes))]
        point = min((line.point(min(_sound_values(line), key=line)) for line in lines), key=cost)
    return _sound_ranges(cost, axes, point)


def is_lost_among(costs: Sequence[Cost], place: int, axes: Axes, point: Point) -> bool:
    """`is_lost` for a count. `costs` are for its rising values, and `place` is the one to test."""
    point = _off_zero(axes, point)
    for index, value in enumerate(point):
        lines = [Line(cost, axes, point, index) for cost in costs]
        noise, shares = np.hstack([_fine_noise(line, np.array([value])) for line in lines])
        if not _is_sound(noise, shares)[place]:
            return True
    return False


def _off_zero(axes: Axes, point: Point) -> Point:
    """The point with no decision right beside 0, where it could drown the others' noise."""
    pairs = zip(axes, point, strict=True)
    return tuple(axis.clip(axis.smallest) if 0 < x < axis.smallest else x for axis, x in pairs)


def _sound_ranges(cost: Cost, axes: Axes, point: Point) -> list[Axis]:
    """The part of each decision's range that keeps its digits, on the lines through a point."""
    scans = [_sound_values(Line(cost, axes, point, index)) for index in range(len(axes))]
    return [Axis(scan[0], scan[-1]) for scan in scans]


def _sound_values(line: Line) -> list[float]:
    """A scan of the line, without the values that lie among the teeth or beyond them."""
    values = np.array(line.axis.scan(_PROBES_PER_LENGTH))
    is_sound = _is_sound(*_fine_noise(line, values))
    return list((values[is_sound] if is_sound.sum() > 1 else values).tolist())


def _is_sound(noise: Array, shares: Array) -> Array:
    """Which policies of a scan keep their digits, given their `_fine_noise`.

    We listen only to very close teeth. So a stretch of noise is loud at one end, beyond which the
    teeth are too wide to hear, and it fades towards the other end, where the digits are back.
    """
    places = np.arange(len(noise))
    heard = np.flatnonzero(noise)
    is_sound = np.full(len(noise), True)
    for stretch in np.split(heard, np.flatnonzero(np.diff(heard) > _LONGEST_SILENCE) + 1):
        for rising in (stretch, stretch[::-1]) if len(stretch) > 2 else ():
            quiet, loud = rising[[0, -1]]
            if noise[loud] > _FADED * noise[quiet] and shares[loud] > _FADED * shares[quiet]:
                cut = next((place for place in rising[1:] if shares[place] > _SOUND), loud)
                is_sound &= places < cut if quiet < loud else places > cut
    return is_sound


def _fine_noise(line: Line, values: Array) -> tuple[Array, Array]:
    """The cost's noise right beside each value, and its share of the cost. Ordinary rounding is 0.

    Over so short a stretch, a cost that keeps its digits is a parabola.
    """
    steps = np.array([_FINE_STEP * line.axis.size(value) for value in values])
    steps[values + steps > line.axis.high] *= -1
    probes = values + np.outer(_FINE_SHARES, steps)  # a column for each value
    costs = np.array([list(map(line, row)) for row in probes.tolist()])
    is_usable = np.isfinite(costs).all(axis=0)
    costs[:, ~is_usable] = 0
    changes = costs - costs[0]
    parabolas = polyval(_FINE_SHARES, polyfit(_FINE_SHARES, changes, deg=2)).T
    noise = abs(changes - parabolas).max(axis=0)

    # The rounding of the decision itself moves the cost too, by more where that is steep.
    size = abs(costs).max(axis=0)
    by_decision = abs(changes[-1] * values / steps)
    noise = np.where(noise > _ORDINARY * (size + by_decision), noise, 0)
    return noise, noise / size
