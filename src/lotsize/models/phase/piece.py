"""The level over a stretch of time in which the slope is smooth, as one polynomial.

The polynomial is made to have the right slope at a fixed set of times, which is called collocation.
It is stored as a sum of Chebyshev polynomials, whose last coefficients show how exact it is.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import chebyshev
from scipy.linalg.lapack import dgesv

from .._numerics import Array

Slope = Callable[[float, float], float]

TOLERANCE = 1e-12  # of a piece, as a share of its largest level
_COUNT = 25  # times in a piece
_PROBES = 370  # further times in a phase, at which we look for a short change in the slope
_MOST_ROUNDS = 12
_UNDERFLOW = 1e-290  # below this, floats lose their digits

# The first and last time lie just inside the piece, as a slope may jump or be infinite at an end.
_NODES = chebyshev.chebpts2(_COUNT) * (1 - 2e-11)
SHARES = (_NODES + 1) / 2
_DEGREES = np.arange(_COUNT + 1.0)
_IDENTITY = np.eye(_COUNT)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_NODES, _COUNT - 1))
_ANTIDERIVATIVE = chebyshev.chebint(_IDENTITY, lbnd=-1, scl=0.5)
# It turns the slopes at the nodes into the change of level up to each, in a piece of length 1.
_RUNNING_SUM = chebyshev.chebvander(_NODES, _COUNT) @ _ANTIDERIVATIVE @ _TO_COEFFICIENTS


class Piece(NamedTuple):
    """The level from the time `origin` to the time `goal`, which may be the earlier of the two."""

    origin: float
    goal: float
    coefficients: Array
    size: float  # the largest level, without its sign
    leap: float = 0.0  # the change of level, if the piece was too short to be solved

    @classmethod
    def through(cls, origin: float, goal: float, levels: Array) -> "Piece":
        """The piece that has these levels at the `SHARES` of its length."""
        return cls(origin, goal, _TO_COEFFICIENTS.dot(levels), _largest(levels))

    @property
    def last(self) -> float:
        """The level at `goal`, where every Chebyshev polynomial is 1."""
        return float(sum(self.coefficients.tolist()))

    def level(self, times: Any) -> Any:
        """The level at a time, or at an array of times."""
        return np.cos(np.multiply.outer(self._angle(times), _DEGREES[:-1])).dot(self.coefficients)

    def area(self, start: float, end: float) -> float:
        """The integral of the level between two times."""
        rises = np.cos(self._angle(end) * _DEGREES) - np.cos(self._angle(start) * _DEGREES)
        return float(rises.dot(_ANTIDERIVATIVE).dot(self.coefficients)) * (self.goal - self.origin)

    def _angle(self, times: Any) -> Any:
        """The Chebyshev polynomial of degree k is the cosine of k times this angle."""
        return np.arccos(2 * (times - self.origin) / (self.goal - self.origin) - 1)


def collocate(
    slope: Slope, origin: float, level: float, goal: float, *, span: float
) -> tuple[Piece, bool]:
    """The piece that starts from a level, and whether it solves the equation.

    The levels and the slopes depend on each other. The secant method makes them agree, in a single
    step if the slope is linear in the level. `span` is the length of the whole phase.
    """
    times = (origin + (goal - origin) * SHARES).tolist()
    running_sum = (goal - origin) * _RUNNING_SUM

    def slopes_at(levels: Array) -> Array:
        return np.fromiter(map(slope, times, levels.tolist()), float, _COUNT)

    slopes = np.fromiter(map(slope, times, [level] * _COUNT), float, _COUNT)
    correction = running_sum.dot(slopes)
    levels = level + correction
    for _ in range(_MOST_ROUNDS):
        earlier_slopes = slopes
        slopes = slopes_at(levels)
        misses = level + running_sum.dot(slopes) - levels
        allowed = TOLERANCE * _largest(levels) + _UNDERFLOW
        if not allowed < np.inf:
            raise OverflowError("the level is not a finite number")
        if _largest(misses) <= allowed / 10:
            piece = Piece.through(origin, goal, levels)
            return piece, _is_smooth(slope, piece, levels, slopes, span)
        gains = (slopes - earlier_slopes) / np.where(correction, correction, np.inf)
        correction = dgesv(_IDENTITY - running_sum * gains, misses)[2]
        levels = levels + correction
    # Across a jump at some level they never agree, but the piece may be too short to matter.
    changes = running_sum.dot(slopes)
    is_slight = abs(goal - origin) * _largest(slopes) <= 2 * TOLERANCE * abs(level)
    return Piece.through(origin, goal, level + changes), is_slight


def _is_smooth(slope: Slope, piece: Piece, levels: Array, slopes: Array, span: float) -> bool:
    """Whether further terms would add nothing. They would if the slope has a jump or a kink."""
    allowed = TOLERANCE * piece.size + _UNDERFLOW
    if max(map(abs, piece.coefficients[-4:].tolist())) > allowed:
        return False
    length = piece.goal - piece.origin
    share_of_phase = min(abs(length) / span, 4)  # in a search for the end, a piece may overshoot
    shares, to_probes = _probes(tens=1 + int(share_of_phase * _PROBES / 10))
    times = (piece.origin + length * shares).tolist()
    probed = np.fromiter(map(slope, times, to_probes.dot(levels).tolist()), float, len(times))
    surprise = _largest(probed - to_probes.dot(slopes))
    return bool(surprise * abs(length) * SHARES.item(1) <= allowed)  # as if it lasted for one gap


@cache
def _probes(*, tens: int) -> tuple[Array, Array]:
    """Evenly spaced shares of a piece, and the matrix that takes values at the nodes to them.

    Two are next to the ends, because a jump in a rate of decay does not show where the level is 0.
    """
    shares = np.linspace(1e-5, 1 - 1e-5, 10 * tens + 1)
    return shares, chebyshev.chebvander(2 * shares - 1, _COUNT - 1) @ _TO_COEFFICIENTS


def _largest(values: Array) -> float:
    """The largest of some values, without its sign. It is NaN if any of them is."""
    sizes = np.abs(values)
    return float(sizes[sizes.argmax()])
