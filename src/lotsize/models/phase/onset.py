"""A slope that is infinite just after some time, its onset, as when Weibull decay has a delay.

Much of the stock can decay between the onset and the very next float. So near it we measure time
by the age since the onset, for which floats are fine enough.
"""

import math

from .piece import Slope


def find_onset(slope: Slope, early: float, late: float, level: float) -> tuple[float, Slope] | None:
    """Any onset between two times, and the slope as a function of the age since then."""
    try:
        onset = _last_time_before_rise(slope, early, late, level)
        tick = math.ulp(onset)
        power = _power(slope, onset, level, ages=(tick, 2 * tick, 4 * tick))
        wider = _power(slope, onset, level, ages=(tick, 32 * tick, 1024 * tick))
    except Exception:  # the slope need have no value outside its phase
        return None
    if not (-1 < power < 0 and abs(wider - power) < 1e-9):
        return None

    def by_age(age: float, level: float) -> float:
        if age <= 0:
            return slope(min(onset + age, onset - tick), level)
        # The slope is a + b * age**power. We move its second term from the nearest float's age.
        nearest = (onset + max(age, tick)) - onset
        value = slope(onset + nearest, level)
        second_term = (value - slope(onset + 2 * nearest, level)) / (1 - 2**power)
        return float(value + second_term * ((age / nearest) ** power - 1))

    return onset, by_age


def _last_time_before_rise(slope: Slope, early: float, late: float, level: float) -> float:
    """Going back in time, the slope gets ever steeper until the onset. Bisection finds it."""
    at_late = slope(late, level)
    steeper = at_late - slope(2 * late - early, level)
    while early < (middle := (early + late) / 2) < late:
        try:
            has_begun = (slope(middle, level) - at_late) * steeper > 0
        except Exception:  # a power of a negative age has no value
            has_begun = False
        if has_begun:
            late = middle
        else:
            early = middle
    return early


def _power(slope: Slope, onset: float, level: float, *, ages: tuple[float, float, float]) -> float:
    """The p for which the slope is a + b * age**p, at three ages that grow by the same factor."""
    first, second, third = (slope(onset + age, level) for age in ages)
    return math.log((third - second) / (second - first), ages[1] / ages[0])
