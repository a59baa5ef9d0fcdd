"""Plain Python functions of time, turned into piecewise polynomials that integrate exactly."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real

import numpy as np
from numpy.polynomial import Legendre, Polynomial, legendre
from scipy.interpolate import PPoly

from ._arguments import Range
from ._numerics import Array, Items, find_root

_ORDER = 10
_MOST_PANELS = 20_000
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
        where = f"at {'wait' if self.name == 'backlog_fraction' else 'time'} {time:.6g}"
        try:
            value: object = self.value(time)
        except Exception as error:
            raise BadValue(f"{self.name} raised {error!r} {where}", time) from error
        if isinstance(value, np.ndarray) and value.size == 1:
            value = value.item()
        if isinstance(value, float | Real | Decimal) and 1e100 < abs(float(value)) < np.inf:
            raise OutOfReach(f"{self.name} passes 1e100 {where}", time)
        if (
            type(value) is float
            and self.allowed.low <= value <= self.allowed.high
            and value * 0 == 0
        ):
            return value
        try:
            return self.allowed.accept(f"{self.name} {where}", value)
        except (TypeError, ValueError) as error:
            raise BadValue(str(error), time) from None

    def curve(self, edges: Array) -> PPoly:
        """A fit whose integral is right to about 1e-10, by halving the panels that need it."""
        if not callable(self.value):
            return PPoly(np.array([[self.value]]), edges[[0, -1]])
        low, width, scale = edges[:-1], np.diff(edges), None
        starts, series = [], []
        while len(low):
            times = low[:, None] + width[:, None] * _PROBES
            values = np.reshape([self.at(time) for time in times.ravel().tolist()], times.shape)
            if scale is None:
                scale = abs(values[:, 1:]).mean(axis=1) * (low + width)
            terms = _FROM_PROBES @ values.T
            error = abs(terms[-2:]).sum(axis=0) * width
            tiny = width <= 1e-13 * np.where(low > 0, low, edges[1])
            done = tiny | (error <= 1e-11 * scale)
            for panel in np.flatnonzero(tiny & (error > 1e-11 * scale)):
                if low[panel] == 0:
                    terms[:, panel] = np.eye(_ORDER)[0] * self._mean_near_zero(width[panel])
                elif error[panel] > 1e-7 * scale[panel]:
                    raise OutOfReach(f"{self.name} is too sharp at {low[panel]:.6g}", low[panel])
            starts.append(low[done])
            series.append(terms[:, done])
            low, width, scale = low[~done], width[~done] / 2, scale[~done]
            low, width, scale = np.c_[low, low + width].ravel(), width.repeat(2), scale.repeat(2)
            if len(low) + sum(map(len, starts)) > _MOST_PANELS:
                raise OutOfReach(f"{self.name} has too much detail to follow", edges[-1] / 4)
        breaks, order = np.unique(np.concatenate(starts), return_index=True)
        return _from_series(np.append(breaks, edges[-1]), np.hstack(series)[:, order])

    def _mean_near_zero(self, width: float) -> float:
        """Treat a function that is infinite at 0 as a power of time there."""
        outer, inner = self.at(float(width)), self.at(float(width) / 2)
        power = np.log2(outer / inner) if outer * inner > 0 else 0.0
        if power < -0.99:
            raise BadValue(f"{self.name} has no finite integral from time 0", 0)
        return float(outer / (1 + power))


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
