"""A search of what rounding hides, for values at which a row's numbers agree all together.

A printed 0.083 may stand for anything that is rounded or cut to it. With several such numbers the
possibilities fill a box. It is not enough that each cell of the row agrees somewhere in that box:
the authors used one value of each number, so the cells must agree at one point.

The box is small, so the cells are nearly linear in it, and a linear programme finds the best
point. Each point may cost a solve, so few are tried. A point is only ever accepted on its true
values, never on the linear estimate.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice, product

import numpy as np
from scipy.optimize import linprog, minimize

from ..models import Array

# How far the true number may be from the printed one, in units of its last digit. Rounding hides
# up to half a unit either way, and cutting digits off hides up to a whole unit away from zero.
_HIDDEN_TOWARDS_ZERO = 0.5
_HIDDEN_AWAY_FROM_ZERO = 1.0

_AGREES_BELOW = 1 - 1e-9  # units of a cell's last digit
_GOOD_ENOUGH = 0.5  # the gap that a step aims for; aiming for none would waste a cell's leeway
_MOST_POINTS = 60  # beyond the faces and corners of the box
_GROPES_PER_AXIS = 40
_SIMPLEX_SIZES = (0.3, 0.1)  # as shares of the box's width
_FAR_OFF = 1e100  # the gap that stands for a point at which the model has no value
_MOST_CORNERS = 16
_MOST_STEPS = 6  # from one start
_MOST_STARTS = 3
_MOST_GIVEN_UP = 2  # cells, before each is tried alone
_SLOPE_STEP = 0.01  # as a share of the box's width
_PRICE_OF_A_STEP = 1e-3  # in units of a gap; it only breaks ties, in favour of short steps
_NEAR_A_FACE = 0.25  # as a share of the box's width
_SLIGHT_BEND = 0.1  # units of a cell's last digit
_MARGIN_FOR_BENDS = 4  # times the bend that was seen
_MARGIN_FOR_PRODUCTS = 0.1  # as a share of how far a cell moves across the box

Span = tuple[float, float]  # the least and the most that may be added to a printed number


def hidden_span(value: float, unit: float) -> Span:
    """What printing may have taken from a number whose last digit is worth `unit`."""
    if value < 0:
        return -_HIDDEN_AWAY_FROM_ZERO * unit, _HIDDEN_TOWARDS_ZERO * unit
    return -_HIDDEN_TOWARDS_ZERO * unit, _HIDDEN_AWAY_FROM_ZERO * unit


@dataclass(frozen=True, kw_only=True)
class Found:
    """The point at which most cells agree."""

    hidden: list[float]  # what is added to each printed number
    agrees: list[bool]  # for each cell
    any_allowed: bool  # whether the model had values at any point that was tried


def search(
    gaps_at: Callable[[list[float]], list[float]],
    spans: Sequence[Span],
    *,
    all_or_none: bool = False,
    has_steps: bool = False,
) -> Found:
    """Look for the point of the box at which most cells agree.

    `gaps_at` gives each cell's gap in units of its last digit, or NaN if the model has no value.
    With `all_or_none`, no time is spent on points at which only some agree, and many more points
    may be tried, so they should be cheap. `has_steps` says that a cell, such as a count, may stay
    level across most of the box and then jump.
    """
    box = _Box(gaps_at, spans)
    if spans and not _agrees(box.gaps(box.origin)).all():
        box.survey(has_steps=has_steps)
        for cells in box.groups_of_cells(all_or_none=all_or_none):
            if len(cells) <= _agrees(box.gaps(box.best_point())).sum():
                break
            if box.may_agree(cells):
                box.try_to_fit(cells)
                if all_or_none:
                    box.grope(cells)
    best = box.best_point()
    return Found(
        hidden=(best * box.widths).tolist(),
        agrees=_agrees(box.gaps(best)).tolist(),
        any_allowed=any(np.isfinite(gaps).any() for gaps in box.seen.values()),
    )


def _agrees(gaps: Array) -> Array:
    return np.abs(gaps) < _AGREES_BELOW


class _Box:
    """The points that have been tried. Each coordinate is a share of the box's width."""

    def __init__(
        self, gaps_at: Callable[[list[float]], list[float]], spans: Sequence[Span]
    ) -> None:
        self.gaps_at = gaps_at
        self.widths = np.array([high - low for low, high in spans])
        self.low = np.array([low for low, _ in spans]) / self.widths
        self.high = self.low + 1
        self.origin = np.zeros(len(spans))  # the numbers as printed
        self.seen: dict[tuple[float, ...], Array] = {}
        self.gaps(self.origin)

    def gaps(self, point: Array) -> Array:
        """The cells' gaps at a point. Each point is worked out once."""
        key = tuple(point.tolist())
        if key not in self.seen:
            gaps = np.array(self.gaps_at((point * self.widths).tolist()), float)
            self.seen[key] = np.where(np.isfinite(gaps), gaps, np.nan)
        return self.seen[key]

    def best_point(self) -> Array:
        """Of the points at which most cells agree, the nearest to the numbers as printed."""

        def merit(key: tuple[float, ...]) -> tuple[int, float]:
            return int(_agrees(self.seen[key]).sum()), -float(np.linalg.norm(key))

        return np.array(max(self.seen, key=merit))

    def survey(self, *, has_steps: bool) -> None:
        """Measure each cell's slopes across the box, and how far it bends away from them."""
        centre = self.gaps(self.origin)
        slopes = []
        self.bend = np.zeros(len(centre))
        for axis, low, high in zip(np.eye(len(self.origin)), self.low, self.high, strict=True):
            below = self.gaps(axis * low)
            above = self.gaps(axis * high)
            slope = above - below  # across a width of 1
            slopes.append(slope)
            # A bend shows only well between the faces, and the origin may lie on one.
            between = 0 if min(-low, high) > _NEAR_A_FACE else low + 0.5
            self.bend += np.abs(below + (between - low) * slope - self.gaps(axis * between))
        self.slopes = np.nan_to_num(np.column_stack(slopes))
        # Where the model has no value at a face, nothing is known of the cell's shape.
        self.bend = np.nan_to_num(self.bend, nan=np.inf)
        if has_steps:
            for corner in islice(product(*zip(self.low, self.high, strict=True)), _MOST_CORNERS):
                surprise = self.gaps(np.array(corner)) - centre - self.slopes @ corner
                self.bend = np.fmax(self.bend, np.abs(surprise))
        self.most_points = len(self.seen) + _MOST_POINTS

    def groups_of_cells(self, *, all_or_none: bool) -> Iterator[list[int]]:
        """The sets of cells to fit, largest first. Cells that are nearly right come earlier."""
        by_gap = np.argsort(np.abs(self.gaps(self.origin))).tolist()
        if all_or_none:
            yield by_gap
            return
        hopeful = [cell for cell in by_gap if self.may_agree([cell])]
        for size in range(len(hopeful), 0, -1):
            if size == 1 or len(hopeful) - size <= _MOST_GIVEN_UP:
                yield from map(list, combinations(hopeful, size))

    def may_agree(self, cells: list[int]) -> bool:
        """Whether the linear estimate, with a wide margin, lets the cells agree together."""
        reach = np.abs(self.slopes).sum(axis=1)
        margin = 1 + _MARGIN_FOR_BENDS * self.bend + _MARGIN_FOR_PRODUCTS * reach
        known = [cell for cell in cells if np.isfinite(margin[cell])]
        gaps = self.gaps(self.origin)[known] / margin[known]
        slopes = self.slopes[known] / margin[known, np.newaxis]
        if (np.abs(gaps) > 1 + np.abs(slopes).sum(axis=1)).any():
            return False
        if len(known) <= 1:
            return True
        point = self._least_worst_gap(self.origin, gaps, slopes)
        return bool(np.abs(gaps + slopes @ point).max() <= 1)

    def try_to_fit(self, cells: list[int]) -> None:
        """Step by the slopes across the box. If the cells bend, start afresh with local slopes."""
        if self._descend(self.origin, cells, lambda point: self.slopes):
            return
        if self.bend[cells].max() < _SLIGHT_BEND and len(self.origin) == 1:
            return
        surveyed = list(self.seen)[: self.most_points - _MOST_POINTS]
        starts = sorted(surveyed, key=lambda key: _worst(self.seen[key][cells]))
        for start in starts[:_MOST_STARTS]:
            if self._descend(np.array(start), cells, self._local_slopes):
                return

    def grope(self, cells: list[int]) -> None:
        """Search without slopes, which mislead where the cells bend much or the model ends."""

        def excess(point: Array) -> float:
            if any(_agrees(gaps[cells]).all() for gaps in self.seen.values()):
                return 0.0  # done, so nothing more is worked out
            beyond = np.maximum(np.abs(self.gaps(point)[cells]) - _GOOD_ENOUGH, 0)
            return float(np.nan_to_num(np.linalg.norm(beyond), nan=_FAR_OFF))

        if self.bend[cells].max() < _SLIGHT_BEND:
            return
        axes = np.eye(len(self.origin))
        for size in _SIMPLEX_SIZES:
            start = np.array(min(self.seen, key=lambda key: _worst(self.seen[key][cells])))
            start = np.clip(start, self.low, self.high)
            inwards = np.where(start + size < self.high, size, -size)
            minimize(
                excess,
                start,
                method="Nelder-Mead",
                bounds=list(zip(self.low.tolist(), self.high.tolist(), strict=True)),
                options={
                    "initial_simplex": np.vstack([start, start + axes * inwards]),
                    "fatol": _SLIGHT_BEND,
                    "xatol": _SLOPE_STEP,
                    "maxfev": _GROPES_PER_AXIS * len(axes),
                },
            )

    def _descend(self, point: Array, cells: list[int], slopes_at: Callable[[Array], Array]) -> bool:
        """Newton's method on the worst gap. Returns whether the cells came to agree."""
        worst = _worst(self.gaps(point)[cells])
        for _ in range(_MOST_STEPS):
            if worst < _AGREES_BELOW or np.isinf(worst) or len(self.seen) >= self.most_points:
                break
            target = self._least_worst_gap(point, self.gaps(point)[cells], slopes_at(point)[cells])
            # A full step may overshoot a bend, or leave what the model allows.
            steps = (point + share * (target - point) for share in (1, 0.5, 0.25))
            better = next((one for one in steps if _worst(self.gaps(one)[cells]) < worst), None)
            if better is None:
                break
            point = better
            was, worst = worst, _worst(self.gaps(point)[cells])
            if worst > 0.99 * was:
                break
        return worst < _AGREES_BELOW

    def _local_slopes(self, point: Array) -> Array:
        """The slopes a little way up each axis or, where that is not allowed, a little way down."""
        slopes = []
        for axis, has_room in zip(np.eye(len(point)), point + _SLOPE_STEP < self.high, strict=True):
            is_allowed = has_room and np.isfinite(self.gaps(point + _SLOPE_STEP * axis)).any()
            step = _SLOPE_STEP if is_allowed else -_SLOPE_STEP
            if point @ axis + step < self.low @ axis:
                slopes.append(np.zeros_like(self.gaps(point)))
            else:
                slopes.append((self.gaps(point + step * axis) - self.gaps(point)) / step)
        table: Array = np.nan_to_num(np.column_stack(slopes))
        return table

    def _least_worst_gap(self, point: Array, gaps: Array, slopes: Array) -> Array:
        """The nearest point of the box at which the largest gap is least, if gaps are linear."""
        # The unknowns are the step up each axis, the step down it, and a bound on all the gaps:
        # -bound <= gaps + slopes @ (up - down) <= bound.
        count = len(point)
        minus_one = np.full((len(gaps), 1), -1.0)
        room = np.maximum(np.concatenate([self.high - point, point - self.low]), 0)
        answer = linprog(
            c=[*np.full(2 * count, _PRICE_OF_A_STEP), 1],
            A_ub=np.block([[slopes, -slopes, minus_one], [-slopes, slopes, minus_one]]),
            b_ub=np.concatenate([-gaps, gaps]),
            bounds=[*((0, most) for most in room), (_GOOD_ENOUGH, None)],
        )
        if answer.x is None:
            return point
        up, down = answer.x[:count], answer.x[count:-1]
        return np.round(point + up - down, 12)


def _worst(gaps: Array) -> float:
    return float(np.nan_to_num(np.abs(gaps), nan=np.inf).max())
