"""Cutting the box into cells at the *breaks* of the cost, such as the thresholds of a discount.

Under a shared limit, the best policy may need one decision to rise to a threshold while all the
others give way. No move of a single decision leads there, and the allowed policies beyond the
threshold may be too few for a scan to hit. But they hold a corner of their own cell.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from .line import Line
from .space import Axes, Axis, Cost, Point, rounding

Break = tuple[float, float]  # the last value before it, and the first after it

_MOST_BREAKS = (0, 0, 8, 6, 4, 3, 2)  # of each decision, if there are 0, 1, 2, ... decisions
_POINTS_PER_LENGTH = 6
_LEAST_BREAK = 1e-7  # as a share of the best cost
_SAME_BREAK = 1e-6  # relative


def cells(cost: Cost, axes: Axes, best: Point, allowed: Sequence[Point]) -> Iterator[Axes]:
    """The cells between the breaks that lie nearest to the best point.

    A limit can hide a break from the best point. So we also look along lines through the allowed
    points at which the decision is least and greatest, where there may be more room.
    """
    pieces = []
    for index, axis in enumerate(axes):
        ordered = sorted(allowed, key=lambda point: (point[index], point))
        found: list[Break] = []
        for through in (best, ordered[0], ordered[-1]):
            _add_breaks(Line(cost, axes, through, index), best, found)
        edges = [axis.low, *(side for one in sorted(found) for side in one), axis.high]
        spans = zip(edges[::2], edges[1::2], strict=True)
        pieces.append([Axis(low, high) for low, high in spans if low < high])
    return product(*pieces)


def _add_breaks(line: Line, best: Point, found: list[Break]) -> None:
    """Add a line's breaks to `found`. Beside each, a value lies above its neighbours' chord."""
    values = line.with_edges(line.axis.scan(_POINTS_PER_LENGTH))
    least = _LEAST_BREAK * abs(line.cost(best))
    centre = best[line.index]
    tried = set()
    while len(found) < _MOST_BREAKS[len(best)]:
        # A new break makes new neighbours, which may show a second one close to it.
        values = sorted({*values, *(side for one in found for side in one)})
        suspects = [
            (left, middle, right)
            for (left, middle), (_, right) in pairwise(pairwise(values))
            if (left, middle, right) not in tried
            and least + 100 * rounding(line(middle)) < line.above_chord(left, middle, right)
            and not any(left <= before and after <= right for before, after in found)
        ]
        suspects.sort(key=lambda three: abs(three[1] - centre) / (abs(three[1]) + abs(centre) or 1))
        for three in suspects:
            tried.add(three)
            new = _narrowed_to_break(line, *three)
            if new and not any(math.isclose(new[0], old, rel_tol=_SAME_BREAK) for old, _ in found):
                found.append(new)
                break
        else:
            return


def _narrowed_to_break(line: Line, left: float, middle: float, right: float) -> Break | None:
    """Close in on the place where the slope falls. None if it only falls gradually.

    Halving the gaps leaves the height above the chord as it is at a jump, and halves it at a kink.
    On a smooth curve it leaves a quarter.
    """
    least_fall = line.above_chord(left, middle, right) / (right - left) / 10
    while (height := line.above_chord(left, middle, right)) > 100 * rounding(line(middle)):
        if height < least_fall * (right - left):
            return None
        five = sorted({left, (left + middle) / 2, middle, (middle + right) / 2, right})
        if len(five) == 3 or right - left < 1e-20 * line.axis.size(middle):
            break
        threes = zip(five, five[1:], five[2:], strict=False)
        left, middle, right = max(threes, key=lambda three: line.above_chord(*three))
    return max((left, middle), (middle, right), key=lambda gap: abs(line(gap[1]) - line(gap[0])))
