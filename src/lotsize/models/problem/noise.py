"""Telling the function's values from its rounding error.

A formula such as (exp(x) - 1 - x) / x**2 loses a digit or two each time that x falls tenfold. Its
error is a sawtooth, whose teeth grow ever wider and taller. Beyond the last tooth exp(x) is 1, and
the formula is smooth again, but absurd. A search would chase the lucky teeth, or the absurd values.
"""

import math
from itertools import pairwise, product

import numpy as np

from .line import Line
from .space import Axes, Axis, Cost, Point

TOLERATED = 1e-6  # noise up to this share of the cost does not spoil a value

# How long a line is, as a share of a decision's size, and how large a jump on it must be, as a
# share of the cost. Real teeth, such as those of full trucks, are not so close and so tall.
_LENGTHS_AND_JUMPS = ((1e-6, TOLERATED), (1e-4, 1e-4), (1e-2, 0.1))
_SHARES = np.sqrt(np.linspace(0, 1, 16)).tolist()  # uneven, so they can't keep time with the teeth
_LEAST_TURNS = 4  # a kink or a jump turns the cost round once or twice

_FINE_STEPS = (0, 3e-9, 7.3e-9, 1e-8)  # relative; no real teeth are as close as these
_PROBES_PER_LENGTH = 7
_SILENT = 1e-15  # noise below this share of the cost is ordinary rounding
_SOUND = 1e-8  # a range is cut where its noise has fallen to this share of the cost


class LostDigits(Exception):
    """Only the part `sound` of the range of the decision at `index` is worth searching."""

    def __init__(self, index: int, sound: Axis) -> None:
        self.index = index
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


def check_digits(cost: Cost, axes: Axes, point: Point) -> None:
    """Raise `LostDigits` if the point lies among the teeth or beyond them, and there is a way out.

    Of several ways, the one that leads to the lowest cost is taken.
    """
    among_teeth = is_noisy(cost, axes, point)
    ways_out = []
    for index, axis in enumerate(axes):
        line = Line(cost, axes, point, index)
        values = axis.scan(_PROBES_PER_LENGTH)
        below = [value for value in values[::-1] if value < point[index]]
        above = [value for value in values if value > point[index]]
        for way, end in ((below, axis.low), (above, axis.high)):
            cut = _first_sound(line, way, among_teeth=among_teeth)
            if cut not in (None, end):
                ways_out.append((line(cut), index, sorted([cut, end])))
    if ways_out:
        _, index, bounds = min(ways_out)
        raise LostDigits(index, Axis(*bounds))


def _first_sound(line: Line, way: list[float], *, among_teeth: bool) -> float | None:
    """Where the digits are back, if the way leads out of the noise.

    We listen only to very close teeth. So on the way out, the noise starts loud, and then it fades.
    On the way in from a sound policy, it starts faint and grows.
    """
    way = [value for value in way if 0 < abs(line(value)) < math.inf]
    noise = np.array([_fine_noise(line, value) for value in way])
    shares = noise / [abs(line(value)) for value in way]
    loudest_so_far = _SILENT
    for place, share in enumerate(shares):
        is_sudden = share > 1000 * loudest_so_far or (among_teeth and share > loudest_so_far)
        is_heard = shares[place:] > 10 * _SILENT
        fades = (is_heard & (noise[place:] < noise[place] / 100)).any()
        if is_sudden and fades:
            sound = np.flatnonzero(is_heard & (shares[place:] < _SOUND))
            return way[place + sound[0]] if len(sound) else None
        loudest_so_far = max(loudest_so_far, share)
    return None


def _fine_noise(line: Line, value: float) -> float:
    """How far the cost is from a straight line, over a stretch so short that it should be one."""
    size = line.axis.size(value)
    values = [line.axis.clip(value + step * size) for step in _FINE_STEPS]
    if len(set(values)) < len(values) or math.inf in map(line, values):
        return 0.0
    return max(abs(line.above_chord(values[0], inner, values[-1])) for inner in values[1:-1])
