"""The user's functions of time, checked and fitted by piecewise polynomials.

`integrals` explains meshes and panels. A *pole* is a time at which a function is infinite, as the
hazard 1/sqrt(t) is at 0. It is allowed if the function's integral is finite.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy.interpolate import PPoly
from scipy.optimize import brentq

from .._arguments import Range
from .._numerics import Array
from .integrals import SAMPLES, from_series, nodes, series_matrix
from .reach import BadValue, FunctionOverflow, OutOfReach, TooLarge

_LARGEST_VALUE = 1e100  # leaves room to multiply a value by decay and by prices
_PLAIN_TYPES = {float, int, np.float64}  # values of these types need no conversion
_TOLERANCE = 1e-11  # of one panel's integral, as a share of the integral up to there
_SOARING = 100  # a function soars if it grows by more than this factor within one panel
_NARROWEST = 1e-13  # a panel is not halved once its width is this share of its time
_STEEPEST_POLE = -0.99  # x^p has a finite integral from 0 only if p > -1
_CLEAR_OF_POLE = 1000  # this many of the narrowest panels from a pole, rounding does no harm
_TINY_PANEL = 1e-7  # only a jump or a pole gets a panel narrower than this share of its time
_SAME_JUMP = 1e-4  # tiny panels that lie closer than this share belong to one jump

# Where a panel is sampled, as shares of its width. These Chebyshev points reach almost to the ends,
# so that no jump can hide beside an edge.
_PROBES = (1 - np.cos(np.linspace(0, np.pi, SAMPLES)) * (1 - 2e-9)) / 2
_SERIES_FROM_PROBES = series_matrix(_PROBES)
# Further samples of each panel of the first mesh, which find brief changes.
_CHECKS = (np.arange(128) + 0.5) / 128


@dataclass(frozen=True, kw_only=True)
class Effort:
    """How hard a fit tries."""

    panels_per_doubling: int  # of time, in the first mesh
    most_panels: int
    retreat: int  # if a function needs more panels, the range to try next is this many times less


THOROUGH = Effort(panels_per_doubling=8, most_panels=20_000, retreat=2)
QUICK = Effort(panels_per_doubling=2, most_panels=4_000, retreat=32)


class _Checks(NamedTuple):
    """Samples of a function that its fit is not built from, and so can be tested against."""

    time: Array
    value: Array


class _Panels(NamedTuple):
    """The panels that are still to be fitted, in order of time.

    Each lies in a panel of the first mesh. `size` is about the function's integral up to the end
    of that one, and `size_before` is the same up to its start.
    """

    start: Array
    width: Array
    size: Array
    size_before: Array

    def containing(self, times: Array) -> Array:
        """The position of the panel in which each time lies."""
        return np.searchsorted(self.start, times, side="right") - 1

    def halves(self, chosen: Array) -> "_Panels":
        """Both halves of each chosen panel."""
        start = self.start[chosen]
        half = self.width[chosen] / 2
        return _Panels(
            start=np.column_stack([start, start + half]).ravel(),
            width=half.repeat(2),
            size=self.size[chosen].repeat(2),
            size_before=self.size_before[chosen].repeat(2),
        )


def _first_panels(mesh: Array, magnitudes: Array) -> _Panels:
    """The panels of a mesh. `magnitudes` has a row of samples for each."""
    size = np.maximum.accumulate(magnitudes.mean(axis=1) * mesh[1:])
    size_before = np.append(0, size[:-1])
    return _Panels(start=mesh[:-1], width=np.diff(mesh), size=size, size_before=size_before)


def _error(panels: _Panels, series: Array, checks: _Checks) -> Array:
    """How far each panel's series may be from the function.

    A series that has converged ends in tiny terms, so the last two estimate what is left out. If a
    check is missed by more, that counts instead.
    """
    error: Array = abs(series[-2:]).sum(axis=0)
    panel = panels.containing(checks.time)
    share = (checks.time - panels.start[panel]) / panels.width[panel]
    fitted = legendre.legval(2 * share - 1, series[:, panel], tensor=False)
    np.maximum.at(error, panel, abs(fitted - checks.value))
    return error


def _allowed_error(panels: _Panels, values: Array, weight: Callable[[Array], Array]) -> Array:
    """By how much each panel's integral may be wrong. `values` has a row of samples for each."""
    # A function that soars within a panel of the first mesh must be right early in it too.
    end = panels.start + panels.width
    height = abs(values).mean(axis=1) * weight(end)
    size_here = np.maximum(panels.size_before, height * end)
    early_size = np.minimum(panels.size, _SOARING * size_here)
    size = np.where(panels.size_before > 0, early_size, panels.size)
    size = np.maximum(size, height * panels.width)  # it may leave 0 after the last sample

    # Beside a pole, the rounding of time itself causes an error that no halving removes.
    rounding = np.ptp(values, axis=1) * np.spacing(panels.start)
    allowed: Array = _TOLERANCE * size / weight(end) + 4 * rounding
    return allowed


@dataclass(frozen=True)
class Curve:
    """An input that is a number or a function. `variable` is what the function is a function of."""

    name: str
    value: float | Callable[[float], float]
    allowed: Range
    variable: str = "time"

    def at(self, time: float) -> float:
        """The value at one time, or an error that names the input and the time."""
        if not callable(self.value):
            return self.value
        try:
            try:
                value: Any = self.value(time)
            except ZeroDivisionError:  # perhaps exactly on a pole
                value = self.value(math.nextafter(time, math.inf))
        except Exception as error:
            fault = FunctionOverflow if isinstance(error, OverflowError) else BadValue
            raise fault(f"{self.name} raised {error!r} {self._where(time)}", time) from error
        if type(value) in _PLAIN_TYPES and self._is_ordinary(value):
            return float(value)  # the usual case, which skips the slower checks below
        if isinstance(value, np.ndarray) and value.size == 1:
            value = value.item()
        try:
            number = self.allowed.accept(f"{self.name} {self._where(time)}", value)
        except (TypeError, ValueError) as error:
            raise BadValue(str(error), time) from None
        if not self._is_ordinary(number):
            raise TooLarge(f"{self.name} passes 1e100 {self._where(time)}", time)
        return number

    def fit(
        self, mesh: Array, effort: Effort, weight: Callable[[Array], Array] = np.ones_like
    ) -> PPoly:
        """A fit whose integral is right to about 1e-10, found by halving the panels that need it.

        If the fit will be multiplied by something that grows, its errors grow too. `weight` is that
        factor, and must never fall.
        """
        if not callable(self.value):
            return PPoly(np.array([[self.value]]), mesh[[0, -1]])

        check_times = mesh[:-1, None] + np.diff(mesh)[:, None] * _CHECKS
        check_values = self._at_each(check_times)
        panels = _first_panels(mesh, abs(check_values) * weight(check_times))
        checks = _Checks(check_times.ravel(), check_values.ravel())

        finished_starts = []
        finished_series = []
        while len(panels.start):
            values = self._at_each(panels.start[:, None] + panels.width[:, None] * _PROBES)
            series = _SERIES_FROM_PROBES @ values.T
            error = _error(panels, series, checks)
            rough = error * panels.width > _allowed_error(panels, values, weight)

            # A panel that is still rough when it can't be halved again holds a pole or a jump.
            # There, the fit is a constant with the right integral.
            its_time = np.where(panels.start > 0, panels.start, mesh[1])
            narrow = panels.width <= _NARROWEST * its_time
            for panel in np.flatnonzero(narrow & rough):
                series[:, panel] = 0
                series[0, panel] = self._mean_at_pole(panels.start[panel], panels.width[panel])

            halve = rough & ~narrow
            finished_starts.append(panels.start[~halve])
            finished_series.append(series[:, ~halve])
            still_needed = halve[panels.containing(checks.time)]
            checks = _Checks(checks.time[still_needed], checks.value[still_needed])
            panels = panels.halves(halve)
            finished_count = sum(len(starts) for starts in finished_starts)
            if finished_count + len(panels.start) > effort.most_panels:
                shorter = mesh[-1] / effort.retreat
                raise OutOfReach(f"{self.name} has too much detail to follow", shorter)

        starts, order = np.unique(np.concatenate(finished_starts), return_index=True)
        return from_series(np.append(starts, mesh[-1]), np.hstack(finished_series)[:, order])

    def _is_ordinary(self, number: float) -> bool:
        return self.allowed.low <= number <= self.allowed.high and abs(number) <= _LARGEST_VALUE

    def _where(self, time: float) -> str:
        return f"at {self.variable} {time:.6g}"

    def _at_each(self, times: Array) -> Array:
        """`at` for an array. It is far quicker to check all the values at once, if all pass."""
        listed = times.ravel().tolist()
        if callable(self.value):
            with suppress(Exception):  # `at` meets the same error below, and explains it
                unchecked = list(map(self.value, listed))
                if set(map(type, unchecked)) <= _PLAIN_TYPES:
                    values = np.array(unchecked, float)
                    if self._is_ordinary(values.min()) and self._is_ordinary(values.max()):
                        return values.reshape(times.shape)
        return np.array([self.at(time) for time in listed], float).reshape(times.shape)

    def _mean_at_pole(self, start: float, width: float) -> float:
        """The mean over a tiny panel, taking the function as a power of the distance to a peak."""
        # The first panel's pole is at 0. Any other's is the nearby float with the largest value.
        pole = 0.0
        if start > 0:
            nearby = np.arange(start - 2 * width, start + 3 * width, np.spacing(start))
            pole = nearby[abs(self._at_each(nearby)).argmax()]

        def integral_from_pole(distance: float) -> float:
            """If f(x) is a multiple of x^p, then its integral from 0 to x is x f(x) / (1 + p)."""
            if distance == 0:
                return 0.0
            # The power is measured far enough from the pole for the rounding of time not to matter.
            # Beside 0, time has no such rounding.
            panels_away = 1 if pole == 0 else _CLEAR_OF_POLE
            far = np.sign(distance) * width * panels_away
            outer, inner, end = self._at_each(pole + np.array([far, far / 2, distance]))
            # Doubling x multiplies x^p by 2^p.
            power = np.log2(outer / inner) if outer * inner > 0 else 0.0
            if power < _STEEPEST_POLE:
                fault = BadValue if pole == 0 else OutOfReach  # no cycle can avoid time 0
                raise fault(f"{self.name} has no finite integral {self._where(pole)}", pole)
            return float(end * distance / (1 + power))

        return (integral_from_pole(start + width - pole) - integral_from_pole(start - pole)) / width


def sign_changes(fit: PPoly) -> Array:
    """The times at which a fitted function passes through zero."""

    def value(time: float) -> float:
        return float(fit(time))

    times = np.union1d(fit.x, nodes(fit.x))
    signs = np.sign(fit(times))
    nonzero = signs != 0
    times = times[nonzero]
    signs = signs[nonzero]
    before = np.flatnonzero(signs[:-1] != signs[1:])  # the last sample before each change
    roots = [brentq(value, times[index], times[index + 1], disp=False) for index in before]
    return np.array(roots)


def jumps(fit: PPoly) -> Array:
    """The times at which a fitted function jumps. Each shows as a cluster of tiny panels."""
    ends = fit.x[1:]
    clustered = ends[np.diff(fit.x) < _TINY_PANEL * ends]
    first_of_cluster = np.diff(clustered, prepend=0) > _SAME_JUMP * clustered
    times: Array = clustered[first_of_cluster]
    return times
