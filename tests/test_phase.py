"""`Phase` against closed forms and quadrature."""

import pickle
from math import exp, factorial, log, sin, sqrt

import numpy as np
import pytest
import thesis
from scipy.integrate import quad

from lotsize import Phase, Problem


def close(value):
    return pytest.approx(value, rel=1e-9, abs=0)


@pytest.mark.parametrize("missing", ["start", "end", "first", "last"])
@pytest.mark.parametrize("unit", [1e-4, 1, 365, 1e6])
def test_any_three_ends_give_the_fourth(missing, unit):
    ends = {"start": unit, "end": 3 * unit, "first": 250 * exp(1) - 200, "last": 50}
    given = {name: value for name, value in ends.items() if name != missing}
    held = Phase(slope=lambda t, level: (-100 - 0.5 * level) / unit, **given)
    assert getattr(held, missing) == close(ends[missing])
    assert held(2 * unit) == close(250 * exp(0.5) - 200)
    assert held.area() == close(unit * (500 * (exp(1) - 1) - 400))


def weibull_stock(shape, age):
    """The stock that meets a demand of 100 up to an age, if e^(-0.6 age^shape) of it survives."""
    terms = [(0.6 * age**shape) ** k / (factorial(k) * (k * shape + 1)) for k in range(30)]
    return 100 * age * sum(terms)


@pytest.mark.parametrize("shape", [0.1, 0.3, 0.5, 0.9, 1, 1.5, 3])
@pytest.mark.parametrize("onset", [0, 1e-4, 0.37, 0.9995])
def test_weibull_decay_after_a_delay(shape, onset):
    """The slope is infinite, jumps or has a kink where decay starts."""

    def slope(t, level):
        return -100 - (0.6 * shape * (t - onset) ** (shape - 1) * level if t > onset else 0)

    at_onset = weibull_stock(shape, 1 - onset)
    first = 100 * onset + at_onset
    held = Phase(slope=slope, start=0, end=1, last=0)
    assert (held.first, held(onset)) == close((first, at_onset))
    assert held.area(end=onset) == close(onset * (first + at_onset) / 2)
    assert Phase(slope=slope, start=0, first=first, last=0).end == close(1)
    assert Phase(slope=slope, end=1, first=first + 100, last=0).start == close(-1)


@pytest.mark.parametrize("shape", [0.2, 0.7])
@pytest.mark.parametrize("onset", [0.25, 0.37, 30])
def test_weibull_decay_in_a_phase_of_its_own(shape, onset):
    """The slope has no value at the start of the phase, or before it."""

    def slope(t, level):
        return -100 - 0.6 * shape * (t - onset) ** (shape - 1) * level

    first = weibull_stock(shape, 1)
    assert Phase(slope=slope, start=onset, end=onset + 1, last=0).first == close(first)
    assert Phase(slope=slope, start=onset, first=first, last=0).end == close(onset + 1)


@pytest.mark.parametrize("ends", [{"end": 1, "last": 0}, {"first": 100, "last": 0}])
@pytest.mark.parametrize(
    "rate", [lambda t: 0.03 * (t - 0.37) ** -0.95, lambda t: 0.3 * (t / 0.37 - 1) ** -0.7]
)
def test_onset_that_floats_cannot_follow_is_refused(rate, ends):
    with pytest.raises(ValueError, match=r"too steep to follow at t=0\.37"):
        Phase(slope=lambda t, level: -100 - (rate(t) * level if t > 0.37 else 0), start=0, **ends)


def test_jumps_in_time_and_in_the_weight_at_random_places():
    random = np.random.default_rng(1)
    for jump, other, rate in random.uniform(0, 1, (40, 3)).tolist():
        held = Phase(slope=lambda t, _, at=jump: -3 if t < at else -7, start=0, end=1, last=0)

        def level(t, at=jump):
            return 7 * (1 - t) - 4 * max(at - t, 0)

        def weight(t, at=other, rate=rate):
            return exp(-rate * t) * (1 if t < at else 2)

        area = quad(lambda t: level(t) * weight(t), 0, 1, points=[jump, other])[0]
        assert held.first == close(level(0))
        assert held(other) == close(level(other))
        assert held.area(weight=weight) == close(area)


@pytest.mark.parametrize("shelf", [1, 40, 99.9])
def test_jump_at_a_level(shelf):
    def slope(t, level):
        return -10 - 0.2 * level if level > shelf else -4

    end = 5 * log(150 / (50 + shelf)) + shelf / 4
    assert Phase(slope=slope, start=0, first=100, last=0).end == close(end)
    assert Phase(slope=slope, start=0, end=end, last=0).first == close(100)


@pytest.mark.parametrize("power", [0.1, 0.5, 0.8])
def test_demand_that_is_a_power_of_the_stock(power):
    def slope(t, level):
        return -3 * level**power

    end = 200 ** (1 - power) / (3 * (1 - power))
    forward = Phase(slope=slope, start=0, first=200, last=0)
    assert forward.end == close(end)
    assert forward.area() == close(200 ** (2 - power) / (3 * (2 - power)))
    assert Phase(slope=slope, start=0, end=end, last=0).first == close(200)
    assert Phase(slope=slope, start=0, end=2 * end, first=200).area() == close(forward.area())


@pytest.mark.parametrize("days", [1, 7])
@pytest.mark.parametrize("year", [0.07, 1, 365])
def test_short_promotion_is_seen(days, year):
    rate = 0.3 / year
    for day in np.random.default_rng(2).uniform(0, 358, 15).tolist():
        opens, closes = year * day / 365, year * (day + days) / 365

        def demand(t, opens=opens, closes=closes):
            return 2 if opens < t < closes else 1

        def slope(t, level, demand=demand):
            return -demand(t) - rate * level

        first = (exp(rate * year) - 1 + exp(rate * closes) - exp(rate * opens)) / rate
        assert Phase(slope=slope, start=0, end=year, last=0).first == close(first)
        assert Phase(slope=slope, start=0, first=first, last=0).end == close(year)
        still = Phase(slope=lambda t, level: 0, start=0, end=year, first=1)
        assert still.area(weight=demand) == close(year + closes - opens)


def test_first_of_several_crossings_and_a_slow_start():
    assert Phase(slope=lambda t, _: -sin(t), start=0, first=1.5, last=0).end == close(2 * np.pi / 3)
    assert Phase(slope=lambda t, _: -2 * (t > 50), start=0, first=4, last=0).end == close(52)
    assert Phase(slope=lambda t, level: -(level > 0), start=0, first=0.3, last=0).end == close(0.3)
    assert Phase(slope=lambda t, _: sqrt(t), start=0, end=4, first=0).last == close(16 / 3)


@pytest.mark.parametrize("first", [1e-20, 1e-9, 4.06, 1e9])
def test_very_short_and_very_long_phases(first):
    held = Phase(slope=lambda t, level: -4000, start=0, first=first, last=0)
    assert (held.end, held.area()) == close((first / 4000, first**2 / 8000))


def test_phase_as_short_as_a_rounding_error():
    assert Phase(slope=lambda t, level: -1, start=0.3, end=0.1 + 0.2, first=0).last == close(
        0.3 - (0.1 + 0.2)
    )


def test_area_keeps_to_the_phase():
    short = Phase(slope=lambda t, level: -2, start=1, end=3, first=0)
    assert short.area(start=2, end=9) == close(-3)
    assert short.area(end=2) == close(-1)
    assert short.area(start=5) == short.area(end=0) == short.area(start=2.5, end=2) == 0
    assert short([1, 2, 3]) == pytest.approx([0, -2, -4])
    assert pickle.loads(pickle.dumps(short))(2) == close(-2)
    with pytest.raises(ValueError, match="t=4 is outside"):
        short(4)


@pytest.mark.parametrize("ends", [{"end": 2}, {"last": 5}])
def test_phase_of_no_length(ends):
    none = Phase(slope=lambda t, level: -1, start=2, first=5, **ends)
    assert (none.end, none.last, none(2), none.area(weight=exp)) == (2, 5, 5, 0)


@pytest.mark.parametrize(
    ("slope", "last"),
    [
        (lambda t, level: 1, 0),
        (lambda t, level: 0, 0),
        (lambda t, level: level, 0),
        (lambda t, level: level**2, 0),
        (lambda t, level: -0.3 * level, 0),
        (lambda t, level: -t * level, 0),
        (lambda t, level: -exp(-t), 0),
        (lambda t, level: 30 - 0.3 * level, 101),
        (lambda t, level: 30 - 0.3 * level, 100),
    ],
)
def test_level_that_is_never_reached(slope, last):
    with pytest.raises(ValueError, match="never reached after t=0"):
        Phase(slope=slope, start=0, first=10, last=last)


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"slope": lambda t, level: sqrt(0.5 - t)}, ValueError, "t=0.5, .* raised ValueError"),
        ({"slope": lambda t: 1}, ValueError, "the slope raised TypeError"),
        ({"slope": lambda t, level: None}, ValueError, "the slope raised TypeError"),
        ({"slope": lambda t, level: np.nan}, ValueError, "the slope is NaN"),
        ({"slope": lambda t, level: level**2}, OverflowError, "t=0.1"),
        ({"slope": lambda t, level: 1 / t}, ValueError, "too steep"),
        ({"slope": 3}, TypeError, "slope must be a function"),
        ({"last": 0}, TypeError, "exactly three .* got start, end, first, last"),
        ({"end": None}, TypeError, "exactly three .* got start, first"),
        ({"end": -1}, ValueError, "before its start"),
        ({"first": np.nan}, ValueError, "first must be a finite number"),
    ],
)
def test_errors_name_their_cause(arguments, error, words):
    usual = {"slope": lambda t, level: -1, "start": 0, "end": 1, "first": 10}
    with pytest.raises(error, match=words):
        Phase(**usual | arguments)


def test_unreached_level_is_a_policy_that_is_not_allowed():
    def cost(peak):
        made = Phase(slope=lambda t, level: 100 - level, start=0, first=0, last=peak)
        return made.end - peak / 20

    model = Problem(function=cost, minimize="cost", decisions={"peak": (1, 120)})
    assert model.solve().peak == pytest.approx(80, rel=1e-6)
    with pytest.raises(ValueError, match="not allowed"):
        model.evaluate(peak=110)


def test_thesis_model_has_the_optimum_of_its_hand_integrated_form():
    best = thesis.problem(thesis.with_phases).solve()
    by_hand = thesis.problem(thesis.by_hand(thesis.by_erfi)).solve()
    assert (best.t1, best.T) == pytest.approx((by_hand.t1, by_hand.T), rel=1e-7)
    found = f"{best.t1:.6f} {best.T:.6f} {best.Q:.4f} {best.TC:.5f}"
    assert found == "0.239454 0.282698 281.4715 21349.52416"
