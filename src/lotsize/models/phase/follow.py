"""Cutting time into pieces in each of which the slope is smooth."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress

from .onset import find_onset
from .piece import SHARES, TOLERANCE, Piece, Slope, collocate

_MOST_TRIES = 5000
_GROWTH = 3  # of the step, after a piece that went well
_LEAST_STEP = 1e-110  # near the time 0, where floats set no limit
_NEAR = 1e-3  # as a share of the time; so near an onset, we follow the slope by its age
TRACE = 1e-250  # a level that is as good as none


def follow(
    slope: Slope, time: float, level: float, goal: float, *, step: float, span: float
) -> Iterator[Piece]:
    """The pieces from a time and its level to the time `goal`.

    `step` is the first to be tried, and `span` the length of the whole phase.
    """
    if level == 0 and _leaves_zero(slope, time + step / 2, step):
        level = TRACE
    size = 0.0
    kink = None
    for _ in range(_MOST_TRIES):
        if time == goal:
            return
        end = goal if abs(step) >= abs(goal - time) else time + step
        least = max(16 * math.ulp(time), _LEAST_STEP)
        if abs(step) <= least:
            end = goal if least >= abs(goal - time) else time + math.copysign(least, step)
            piece = _straight(slope, time, level, end)
        else:
            end = end if kink is None else kink
            if time * end < 0:
                end = 0.0  # where the slope may be infinite
            try:
                piece, is_solved = collocate(slope, time, level, end, span=span)
            except Exception:
                # A long step can stray to where the slope has no value. If the true level goes
                # there too, the steps shrink until `_straight` reports it.
                step, kink = (end - time) / 4, None
                continue
            if not is_solved and (past := _past_onset(slope, piece, level, goal, span=span)):
                yield from past
                time, level, kink = past[-1].goal, past[-1].last, None
                continue
            if not is_solved and kink is not None:
                step, kink = (end - time) * 0.7, None
                continue
            if not is_solved:
                step, kink = _shorter(slope, piece, level)
                continue
        yield piece
        if kink is None:
            step = _GROWTH * (end - time)
        size = max(size, piece.size)
        # Rounding error must not carry the level past 0, where a power of it has no value.
        has_slipped = piece.last < 0 < level and -piece.last < TOLERANCE * size
        level = 0.0 if has_slipped else piece.last
        time, kink = end, None
    raise ValueError(f"the slope jumps or swings too often to be followed beyond t={time:.10g}")


def _past_onset(
    slope: Slope, failed: Piece, level: float, goal: float, *, span: float
) -> list[Piece]:
    """The pieces that replace a failed one and go well past an onset. Empty if none is near."""
    time = failed.origin
    step = failed.goal - time
    reach = 10 * abs(step)
    near = _NEAR * abs(time)
    found = find_onset(slope, time - reach, time + reach, level) if reach < near else None
    if found is None:
        return []
    onset, by_age = found
    end = goal if abs(goal - time) < 2 * near else time + math.copysign(2 * near, step)
    pieces = follow(by_age, time - onset, level, end - onset, step=step, span=span)
    return [one._replace(origin=onset + one.origin, goal=onset + one.goal) for one in pieces]


def _value_of(slope: Slope, time: float, level: float) -> float:
    """The slope at one point, or an error that says where it has none."""
    shown = 0 if abs(time) < _LEAST_STEP else time
    place = f"at t={shown:.10g}, level={level:.10g}"
    try:
        value = float(slope(time, level))
    except OverflowError as error:
        raise OverflowError(f"{place}, the slope overflows") from error
    except Exception as error:
        raise ValueError(f"{place}, the slope raised {type(error).__name__}: {error}") from error
    if math.isnan(value):
        raise ValueError(f"{place}, the slope is NaN")
    if max(abs(value), abs(level)) > 1e250:
        raise OverflowError(f"{place}, the level overflows")
    return value


def _leaves_zero(slope: Slope, time: float, step: float) -> bool:
    """Whether the level could stay at 0, but the least trace of stock would grow at once.

    That is so when demand is a power of the stock. A model then means the stock that is not 0.
    """
    with suppress(Exception):  # `follow` reports it
        return slope(time, 0.0) == 0 and slope(time, TRACE) * step > 1e8 * TRACE
    return False


def _straight(slope: Slope, time: float, level: float, end: float) -> Piece:
    """A step so short that it can't be cut, across a jump or from an infinite slope."""
    late = min(time, end) + 0.9 * abs(end - time)  # after any onset within the step
    change = _value_of(slope, late, level) * (end - time)
    return Piece.through(time, end, level + change * SHARES)._replace(leap=abs(change))


def _shorter(slope: Slope, failed: Piece, level: float) -> tuple[float, float | None]:
    """The step to go on with after a failed piece, and the time of any kink to stop at first."""
    origin = failed.origin
    length = failed.goal - origin
    fixed = (level + failed.last) / 2  # so that the curve of the level hides no kink in time
    try:
        share = _roughest(lambda share: slope(origin + share * length, fixed))
    except Exception:
        share = None
    if share is None:
        return length / 2, None
    if share == 0:
        return length / 16, None
    # Stop just short of it, as a piece would not notice an onset at its very end.
    kink = math.nextafter(origin + (share - 1e-13) * length, origin)
    if share == 1 or kink in (origin, failed.goal):
        return length * 0.7, None
    # A kink next to the start may be a false one, which must not be found again and again.
    return (length if share > 0.01 else length / 2), kink


def _roughest(curve: Callable[[float], float]) -> float | None:
    """Where between 0 and 1 a curve has a jump or a kink. None if it is smooth.

    Of the left, middle and right half of a stretch, we keep the one that bends most. Each halving
    leaves a quarter of a smooth curve's bend, half of a kink's and all of a jump's.
    """
    middle = 0.5
    reach = 0.5
    left, centre, right = curve(SHARES.item(0)), curve(middle), curve(SHARES.item(-1))
    bend = first_bend = abs(left - 2 * centre + right)
    while bend > 1e-5 * first_bend and reach > 1e-14:
        reach /= 2
        before = curve(middle - reach)
        after = curve(middle + reach)
        left_bend = abs(left - 2 * before + centre)
        right_bend = abs(centre - 2 * after + right)
        bend = abs(before - 2 * centre + after)
        if left_bend > bend and left_bend > right_bend:
            middle, bend, centre, right = middle - reach, left_bend, before, centre
        elif right_bend > bend:
            middle, bend, left, centre = middle + reach, right_bend, centre, after
        else:
            left, right = before, after
    if reach > 1e-4:
        return None
    margin = max(2 * reach, 10 * SHARES.item(0))
    if middle <= margin:
        return 0
    if middle >= 1 - margin:
        return 1
    # A kink shares its bend between the nearest points, in proportion to how near they are.
    left_bend = abs(curve(middle - 2 * reach) - 2 * left + centre)
    right_bend = abs(centre - 2 * right + curve(middle + 2 * reach))
    return middle + reach * (right_bend - left_bend) / (left_bend + bend + right_bend)
