"""The cycle of least cost for any objective function, or the reason why there is none.

The search has three steps.

1. Scan five decades around a typical cycle, and move on while an edge of the range is best.
2. Take a quick look at far longer cycles. If they change the answer, scan up to them as well.
3. If a cycle inside the range is best, it is optimal. If not, the trend at the end says why.

The *cap* is the user's `max_cycle_time`. With one, the scan ends there and step 2 is left out.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from .reach import BadValue, FunctionOverflow, OutOfReach, Overtaken, TooLarge
from .scan import CLEARANCE, QUICK_NOISE, Objective, Policy, Scan, beats
from .trend import (
    fading_limit,
    is_heading_below,
    is_speeding_up,
    is_speeding_up_with_stock,
    trend_at_edge,
)
from .valleys import NOISE

# The ranges, as multiples of the typical cycle.
_SHORTER = 1000  # the first scan starts this many times below it, and moves down by this factor
_LONGER = 100  # the first scan ends this many times above it, and grows by this factor
_WIDEST = 1e6  # it stops growing here
_FARTHEST = 1e9  # the quick look ends here

_MOST_SCANS = 6
_AT_START = 1.01  # a cycle below this multiple of the shortest one counts as being at the start


class ObjectiveUpTo(Protocol):
    """Builds the objective for cycles up to `end`. That takes work, so it is done on request."""

    def __call__(self, end: float, *, typical: float, quick: bool = False) -> Objective: ...


@dataclass(frozen=True)
class Found:
    """How a search ended. `best` is None unless the status is ``optimal``.

    `approached` is the cost rate that cycles come near and never reach, if that is known.
    """

    status: str
    message: str
    searched: tuple[float, float]
    best: Policy | None
    rivals: list[Policy]
    approached: float = np.nan
    doubts: tuple[str, ...] = ()


def search(
    objective_up_to: ObjectiveUpTo,
    *,
    typical: float,
    shortest: float | None,
    cap: float | None,
    known: Sequence[float],
) -> Found:
    """Find the best cycle. `shortest` and `cap` are the user's limits on its length, if any.

    The range of the search includes the `known` cycles.
    """
    if cap is not None:
        typical = min(typical, cap)
    if shortest == 0:  # which rules nothing out
        shortest = None
    start = min([typical, *known]) / _SHORTER if shortest is None else shortest
    end = _LONGER * max(typical, start, *known) if cap is None else cap

    # Step 1. Move the range down while its start is best, and widen it while its end is.
    for _ in range(_MOST_SCANS):
        scan = Scan(objective_up_to(end, typical=typical), start)
        _blame_function_if_in_the_way(scan, cap)
        start_is_best = shortest is None and scan.best.cycle_time < _AT_START * start
        can_grow = cap is None and scan.objective.obstacle is None and end < _WIDEST * typical
        if start_is_best:
            typical /= _SHORTER
            start /= _SHORTER
            if cap is None:
                end /= _SHORTER
        elif scan.is_cramped and can_grow:
            end *= _LONGER
        else:
            break
    if start_is_best:
        return _found(scan, "failed", " The shortest was the best.", rivals=[])

    # Step 2. Look further, unless an obstacle is already in the way.
    farthest = _FARTHEST * max(typical, start)
    if cap is None and scan.objective.obstacle is None:
        further = _end_worth_scanning_to(objective_up_to, scan, typical, farthest)
        if further is not None:
            scan = Scan(objective_up_to(further, typical=typical), start)
            _blame_function_if_in_the_way(scan, cap)

    # Step 3. Give the verdict.
    if scan.end_is_best and isinstance(scan.obstacle, Overtaken):
        remark = " Cycles improve right up to that time, but must end before it."
        found = _found(scan, "not_attained", remark, rivals=scan.inside(scan.optima))
        return replace(found, approached=scan.at_end.cost_rate)
    return _conclude(scan, farthest) if cap is None else _conclude_with_cap(scan)


def _blame_function_if_in_the_way(scan: Scan, cap: float | None) -> None:
    """A bad value of the user's function is an error, unless it lies far beyond the best cycle."""
    obstacle = scan.obstacle
    if isinstance(obstacle, FunctionOverflow) and cap is None:
        return
    if isinstance(obstacle, BadValue) and (cap is not None or scan.is_cramped):
        advice = "if no cycle should last that long, give max_cycle_time"
        raise BadValue(f"{obstacle}; {advice}", scan.end) from obstacle.__cause__


def _end_worth_scanning_to(
    objective_up_to: ObjectiveUpTo, near: Scan, typical: float, farthest: float
) -> float | None:
    """Look quickly beyond the scan `near`. None means that nothing there changes its answer."""
    try:
        objective = objective_up_to(farthest, typical=typical, quick=True)
    except OutOfReach:  # the functions have too much detail for a quick look
        return None
    start = max(min(near.end, objective.longest) / CLEARANCE, near.start)
    if objective.longest <= start:
        return None
    far = Scan(objective, start)
    # A quick look stops a little short of an obstacle, which the full scan should meet itself.
    whole_way = min(2 * far.end, farthest)

    # The near scan found no optimum. Is there one further out, or another reason for having none?
    if near.edge_is_best:
        turns_back = not far.edge_is_best and beats(
            far.best.cost_rate, far.at_end.cost_rate, QUICK_NOISE
        )
        changes_pace = trend_at_edge(far).runs_away != trend_at_edge(near).runs_away
        meets_limit = isinstance(far.obstacle, Overtaken)
        return whole_way if turns_back or changes_pace or meets_limit else None

    # The near scan found an optimum. Do endless cycles beat it, or does some far one?
    best_so_far = min(near.best.cost_rate, far.best.cost_rate)
    if far.is_open_ended(farthest) and is_heading_below(far, best_so_far):
        return whole_way
    if far.best.cycle_time > near.end and beats(far.best.cost_rate, near.best.cost_rate, NOISE):
        return min(_LONGER * far.best.cycle_time, whole_way)
    return None


def _conclude(scan: Scan, farthest: float) -> Found:
    """The verdict when cycles may have any length."""
    is_open_ended = scan.is_open_ended(farthest)
    if scan.edge_is_best:
        rivals = scan.inside(scan.optima[1:])
        finding = "The longest was the best"
    elif is_open_ended and is_heading_below(scan, scan.best.cost_rate):
        rivals = scan.inside(scan.optima)
        finding = "Still longer cycles are on course to be better"
    else:
        return _optimal_inside(scan)

    trend = trend_at_edge(scan)
    if trend.runs_away and scan.may_go_on:
        status = "unbounded"
        remark = f" {finding}, and gaining no less with each doubling."
    elif is_open_ended and is_speeding_up(scan):
        status = "unbounded"
        remark = f" {finding}, and each extra unit of time earns more than the last."
    else:
        # An optimum may hide behind an obstacle, unless the cost has settled before it.
        settles = trend.settles or fading_limit(scan) is not None
        nothing_hidden = scan.obstacle is None or (is_open_ended and settles)
        status = "not_attained" if nothing_hidden else "failed"
        remark = f" {finding}, so no optimum was found."
    if rivals:
        remark += " If such cycles make no sense, give max_cycle_time."
    return _found(scan, status, remark, rivals=rivals)


def _conclude_with_cap(scan: Scan) -> Found:
    """The verdict when the user has ruled out longer cycles, so that the cap itself may be best."""
    if not scan.edge_is_best:
        stops_short = isinstance(scan.objective.obstacle, TooLarge)
        later_may_win = stops_short and is_heading_below(scan, scan.best.cost_rate)
        if later_may_win or is_speeding_up_with_stock(scan):
            remark = " Still longer cycles are on course to be better, so no optimum was found."
            return _found(scan, "failed", remark, rivals=scan.inside(scan.optima))
        return _optimal_inside(scan)

    rivals = scan.inside(scan.optima[1:])
    if scan.obstacle is not None:
        remark = " The longest was the best, so no optimum was found."
        return _found(scan, "failed", remark, rivals=rivals)
    remark = " The limit max_cycle_time binds: the longest cycle that it allows is the best."
    return _found(scan, "optimal", remark, best=scan.at_end, rivals=rivals)


def _optimal_inside(scan: Scan) -> Found:
    """The verdict when a cycle inside the range is best."""
    rivals = scan.inside(scan.optima[1:])
    if not scan.is_cramped or isinstance(scan.obstacle, Overtaken | None):
        return _found(scan, "optimal", "", best=scan.best, rivals=rivals)
    doubt = "Cycles that are only a few times longer than the best could not be followed."
    found = _found(scan, "optimal", f" {doubt}", best=scan.best, rivals=rivals)
    return replace(found, doubts=(doubt,))


def _found(
    scan: Scan, status: str, remark: str, *, best: Policy | None = None, rivals: list[Policy]
) -> Found:
    """A verdict whose message gives the range of the scan, and then `remark`."""
    message = f"Searched cycles from {scan.start:.3g} to {scan.end:.3g}"
    if scan.obstacle is not None:
        message += f"; no further, as {scan.obstacle}"
    return Found(status, f"{message}.{remark}", (scan.start, scan.end), best, rivals)
