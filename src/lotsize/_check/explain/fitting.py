"""Finding, in few solves, the value of one input at which the model gives one printed number.

SciPy's root finders want a bracket, and go on to full precision. Here a solve may take seconds and
nearly every input is innocent, so the work lies in giving up early.
"""

import math
from itertools import pairwise
from typing import NamedTuple

from ...models import describe
from ..compare import exact_values
from .handles import Handle, is_whole
from .table import JudgedRow, or_none

MOST_STEPS = 8  # towards one number; each is a solve
WIDEST_FACTOR = 1200  # by which a value may differ from the stated one
_WIDEST_WITH_A_COUNT = 15  # upwards, since a solve takes ever longer as the best count grows
_LONGEST_STEP = 10  # as a factor
_PRECISION = 3e-4  # relative; enough to tell round values apart
_PROBES = (1.1, 0.9, 4, 0.25)  # factors of the stated value, tried until a number responds
_PROBE_FROM_ZERO = 0.1
_NOISE = 1e-6  # a smaller relative change may be the solver's own
_CLEAR = 3  # units of the last digit; a number that is so far off is not just rounded


class Point(NamedTuple):
    """A value of the input, and by how much the model then misses a printed number."""

    value: float
    miss: float


class Fit(NamedTuple):
    """The model gives the printed number at inputs within about `spread` of `value`."""

    value: float
    spread: float


class Response:
    """How a row's exact values respond to an input. Every solve is kept, to serve all its cells."""

    def __init__(self, handle: Handle, judged: JudgedRow) -> None:
        self._handle = handle
        self._judged = judged
        self._stated = handle.stated
        self._is_whole = is_whole(handle, judged.row)
        description = describe(judged.row.case.model)
        self._chooses_a_count = bool(set(description.decisions) & set(description.counts))
        self._at_stated = {quantity: cell.exact for quantity, cell in judged.cells.items()}
        self._solved: dict[float, dict[str, float] | None] = {self._stated: self._at_stated}

    def responding(self) -> list[str]:
        """The wrong cells that move with the input. Those that move by most digits come first."""
        probes = [self._stated * factor for factor in _PROBES]
        for value in probes if self._stated else [_PROBE_FROM_ZERO]:
            if self._is_whole:
                value = math.ceil(value) if value > self._stated else math.floor(value)
            self._solve_at(value)
            if moving := self._moving():
                return sorted(moving, key=lambda quantity: -self._movement(quantity))
        return []

    def fit(self, quantity: str) -> Fit | None:
        """Follow secants to the printed number. None if it is out of reach, or not worth it."""
        unit = self._judged.row.printed[quantity].unit
        for steps_left in range(MOST_STEPS, -1, -1):
            if self._is_hopeless(quantity):
                break
            points = self._points(quantity)
            nearest = min(points, key=lambda point: abs(point.miss))
            slope = _slope_at(nearest, points)
            aim = nearest.value - nearest.miss / slope
            distance = abs(aim - nearest.value)
            if self._is_whole and distance < 1:
                return Fit(aim, 1)  # so the whole numbers on both sides are tried
            if distance < _PRECISION * abs(nearest.value) or abs(nearest.miss) < unit:
                return Fit(aim, unit / abs(slope) + distance)

            value = self._next_value(aim, nearest, points)
            if value is None or not steps_left:
                break
            self._solve_at(value)
        return None

    def _solve_at(self, value: float) -> None:
        if value not in self._solved:
            row = self._handle.turn(self._judged.row, value)
            self._solved[value] = or_none(lambda: exact_values(row))

    def _points(self, quantity: str) -> list[Point]:
        """The solves that gave this quantity a value, in order of the input."""
        printed = self._judged.row.printed[quantity].value
        return sorted(
            Point(value, exact[quantity] - printed)
            for value, exact in self._solved.items()
            if exact is not None and math.isfinite(exact[quantity])
        )

    def _moving(self) -> list[str]:
        return [quantity for quantity in self._judged.wrong if self._movement(quantity) > 0]

    def _movement(self, quantity: str) -> float:
        """How far a cell's exact value has moved so far, in units of its last digit."""
        printed = self._judged.row.printed[quantity]
        misses = [point.miss for point in self._points(quantity)]
        if not misses:
            return 0.0
        extent = max(misses) - min(misses)
        if extent <= _NOISE * abs(printed.value + misses[0]):
            return 0.0
        return extent / printed.unit

    def _next_value(self, aim: float, nearest: Point, points: list[Point]) -> float | None:
        """The secant's aim, kept between two solves that miss on either side, if there are such."""
        brackets = [(left, right) for left, right in pairwise(points) if left.miss * right.miss < 0]
        value: float | None
        if brackets:
            left, right = brackets[0]
            value = aim if left.value < aim < right.value else (left.value + right.value) / 2
        elif points[0].value < aim < points[-1].value:
            value = None  # the number turns back before it is reached
        else:
            value = self._step_outwards(aim, nearest.value)
        if value is None:
            return None

        # Beyond a value at which the model had no answer, it will have none either.
        for refused in self._solved.keys() - {point.value for point in points}:
            if min(nearest.value, value) <= refused <= max(nearest.value, value):
                value = (nearest.value + refused) / 2
        if self._is_whole:
            value = round(value)
        return None if value in self._solved else value

    def _step_outwards(self, aim: float, start: float) -> float | None:
        """A step beyond all the values that were tried, of a length that can be trusted."""
        scale = abs(self._stated)
        if scale and abs(aim) > WIDEST_FACTOR * scale:
            return None
        if start == 0:  # the last value to try is the stated one with the other sign
            return -self._stated if aim * self._stated < 0 else None
        if aim / start > 1 / _LONGEST_STEP:
            value = start * min(aim / start, _LONGEST_STEP)
            if scale and self._chooses_a_count:
                return math.copysign(min(abs(value), _WIDEST_WITH_A_COUNT * scale), value)
            return value
        if 0 not in self._solved:
            return 0.0
        return start / _LONGEST_STEP if abs(start) * WIDEST_FACTOR > _LONGEST_STEP * scale else None

    def _is_hopeless(self, quantity: str) -> bool:
        """Whether the rest of the row speaks against the value that would give this cell."""
        if self._judged.row.units:  # with rounded inputs, a cell may hold from afar
            return False
        others = [other for other in self._moving() if other != quantity]
        if self._chooses_a_count:
            others = []  # as a count changes, the other decisions jump back and forth
        for exact in self._solved.values():
            if exact is None:
                continue
            left = self._share_left(quantity, exact)
            if 0 < left < 1 and any(self._is_off(right, exact) for right in self._judged.right):
                return True  # a cell that held is spoilt before the aim is even reached
            if others and abs(left) < 0.1 and all(self._lags(other, exact) for other in others):
                return True  # this cell is nearly there, and no other is half way
        return bool(others) and all(self._pull_apart(quantity, other) for other in others)

    def _share_left(self, quantity: str, exact: dict[str, float]) -> float:
        """How much of a cell's gap a solve leaves: 1 is all of it, and below 0 it has overshot."""
        printed = self._judged.row.printed[quantity].value
        return (exact[quantity] - printed) / (self._at_stated[quantity] - printed)

    def _is_off(self, quantity: str, exact: dict[str, float]) -> bool:
        printed = self._judged.row.printed[quantity]
        slack = _CLEAR * printed.unit + _NOISE * abs(printed.value)
        return abs(exact[quantity] - printed.value) > slack

    def _lags(self, quantity: str, exact: dict[str, float]) -> bool:
        return self._is_off(quantity, exact) and abs(self._share_left(quantity, exact)) > 0.5

    def _pull_apart(self, quantity: str, other: str) -> bool:
        """Whether every solve so far has brought one of two cells nearer, and the other farther."""
        solves = [exact for exact in self._solved.values() if exact not in (None, self._at_stated)]
        return all(
            (1 - self._share_left(quantity, exact)) * (1 - self._share_left(other, exact)) < 0
            for exact in solves
            if exact is not None
        )


def _slope_at(point: Point, points: list[Point]) -> float:
    """The slope of the secant to the closest other point that has another value."""
    others = [other for other in points if other.miss != point.miss]
    other = min(others, key=lambda other: abs(other.value - point.value))
    return (other.miss - point.miss) / (other.value - point.value)
