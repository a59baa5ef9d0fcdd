"""Plain Python functions of time, turned into piecewise polynomials that integrate exactly."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial import Legendre, Polynomial, legendre
from scipy.interpolate import PPoly

from ._arguments import Range
from ._numerics import Array, Items, find_root

_ORDER = 10
_MOST_PANELS = 20_000
_CHECKS = (np.arange(128) + 0.5) / 128  # further samples of each first panel, to find brief changes
_GAUSS = (legendre.leggauss(_ORDER)[0] + 1) / 2
# These reach almost to the ends of a panel, so that no jump can hide beside an edge.
_PROBES = (1 - np.cos(np.linspace(0, np.pi, _ORDER)) * (1 - 2e-9)) / 2
_FROM_GAUSS, _FROM_PROBES = (
    np.linalg.inv(legendre.legvander(2 * nodes - 1, _ORDER - 1)) for nodes in (_GAUSS, _PROBES)
)
_TO_POWERS = np.array(
    [
        np.pad(Legendre.basis(n, [0, 1]).convert(kind=Polynomial).coef, (0, _ORDER - 1 - n))
        for n in range(_ORDER)
    ]
).T


class OutOfReach(Exception):
    """The model can't be followed as far as `time`."""

    def __init__(self, message: str, time: float) -> None:
        super().__init__(message)
        self.time = time

    def short_of(self, top: float) -> float:
        """An end to try instead of `top`."""
        return 0.999 * min(self.time, top)


class BadValue(OutOfReach):
    """The user's function is at fault."""


@dataclass(frozen=True)
class Input:
    """An argument that is a number or a function."""

    name: str
    value: float | Callable[[float], float]
    allowed: Range

    def at(self, time: float) -> float:
        if not callable(self.value):
            return self.value
        try:
            try:
                value: Any = self.value(time)
            except ZeroDivisionError:  # perhaps exactly on a pole
                value = self.value(math.nextafter(time, math.inf))
        except Exception as error:
            raise BadValue(f"{self.name} raised {error!r} {self._where(time)}", time) from error
        if type(value) in (float, int, np.float64) and self._is_ordinary(value):
            return float(value)
        if isinstance(value, np.ndarray) and value.size == 1:
            value = value.item()
        try:
            number = self.allowed.accept(f"{self.name} {self._where(time)}", value)
        except (TypeError, ValueError) as error:
            raise BadValue(str(error), time) from None
        if not self._is_ordinary(number):
            raise OutOfReach(f"{self.name} passes 1e100 {self._where(time)}", time)
        return number

    def _is_ordinary(self, number: float) -> bool:
        return self.allowed.low <= number <= self.allowed.high and abs(number) <= 1e100

    def _where(self, time: float) -> str:
        return f"at {'wait' if self.name == 'backlog_fraction' else 'time'} {time:.6g}"

    def _over(self, times: Array) -> Array:
        return np.array([self.at(t) for t in times.ravel().tolist()], float).reshape(times.shape)

    def curve(self, edges: Array) -> PPoly:
        """A fit whose integral is right to about 1e-10, by halving the panels that need it."""
        if not callable(self.value):
            return PPoly(np.array([[self.value]]), edges[[0, -1]])
        low, width = edges[:-1], np.diff(edges)
        checks = (low[:, None] + width[:, None] * _CHECKS).ravel()
        seen = self._over(checks)
        scale = abs(seen).reshape(len(low), -1).mean(axis=1) * (low + width)
        scale = np.maximum.accumulate(scale)
        starts, series = [], []
        while len(low):
            values = self._over(low[:, None] + width[:, None] * _PROBES)
            terms = _FROM_PROBES @ values.T
            error = abs(terms[-2:]).sum(axis=0)
            owner = np.searchsorted(low, checks, "right") - 1
            fitted = legendre.legval(
                2 * (checks - low[owner]) / width[owner] - 1, terms[:, owner], False
            )
            np.maximum.at(error, owner, abs(fitted - seen))
            rounding = np.ptp(values, axis=1) * np.spacing(low)  # of time itself, beside a pole
            rough = error * width > 1e-11 * scale + 4 * rounding
            tiny = width <= 1e-13 * np.where(low > 0, low, edges[1])
            for panel in np.flatnonzero(tiny & rough):
                terms[:, panel] = np.eye(_ORDER)[0] * self._mean_at_pole(low[panel], width[panel])
            split = rough & ~tiny
            starts.append(low[~split])
            series.append(terms[:, ~split])
            checks, seen = checks[split[owner]], seen[split[owner]]
            low, width, scale = low[split], width[split] / 2, scale[split]
            low, width, scale = np.c_[low, low + width].ravel(), width.repeat(2), scale.repeat(2)
            if len(low) + sum(map(len, starts)) > _MOST_PANELS:
                raise OutOfReach(f"{self.name} has too much detail to follow", edges[-1] / 2)
        breaks, order = np.unique(np.concatenate(starts), return_index=True)
        return _from_series(np.append(breaks, edges[-1]), np.hstack(series)[:, order])

    def _mean_at_pole(self, low: float, width: float) -> float:
        """The mean over a tiny panel, taking the function as a power of the distance to a peak."""
        pole = 0.0
        if low > 0:
            nearby = np.arange(low - 2 * width, low + 3 * width, np.spacing(low))
            pole = nearby[abs(self._over(nearby)).argmax()]

        def from_pole(distance: float) -> float:
            if distance == 0:
                return 0.0
            far = np.sign(distance) * width * (1000 if pole else 1)
            outer, inner, end = self._over(pole + np.array([far, far / 2, distance]))
            power = np.log2(outer / inner) if outer * inner > 0 else 0.0
            if power < -0.99:
                fault = OutOfReach if pole else BadValue
                raise fault(f"{self.name} has no finite integral {self._where(pole)}", pole)
            return float(end * distance / (1 + power))

        return (from_pole(low + width - pole) - from_pole(low - pole)) / width


def _from_series(edges: Array, series: Array) -> PPoly:
    scale = np.diff(edges) ** np.arange(_ORDER)[:, None]
    powers = np.tensordot(_TO_POWERS, series, 1) / scale.reshape(
        scale.shape + (1,) * (series.ndim - 2)
    )
    return PPoly(powers[::-1], edges)


def nodes(edges: Array) -> Array:
    """Where `integral` wants its integrands."""
    return edges[:-1] + _GAUSS[:, None] * np.diff(edges)


def integral(edges: Array, *integrands: Array) -> PPoly:
    """The running integrals from 0, along the last axis, of values at `nodes(edges)`."""
    series = np.tensordot(_FROM_GAUSS, np.stack(integrands, axis=-1), 1)
    return _from_series(edges, series).antiderivative()


def inverse(rising: PPoly, column: int, levels: Array) -> Array:
    """The times at which one of a set of running integrals reaches `levels`."""

    def gap(items: Items, time: Array) -> tuple[Array, Array]:
        return rising(time)[:, column] - items.level, rising(time, 1)[:, column]

    edges, heights = rising.x, rising(rising.x)[:, column]
    times: Array = np.interp(levels, heights, edges)
    inside = (levels > 0) & (levels < heights[-1])
    times[inside] = find_root(gap, Items(level=levels[inside]), times[inside], 0.0, edges[-1])
    return times
