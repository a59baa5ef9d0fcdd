"""`check_formula` on formulas whose verdicts were derived by hand."""

from dataclasses import replace
from math import exp, expm1

import formula_cases
import pytest
import thesis
from scipy.integrate import quad

from lotsize import Cycle, DiscountedDecay, Problem, check_formula


def decay_cost(T, A, H, c, D, theta):
    return A / T + (H + c * theta) * D * (exp(theta * T) - 1 - theta * T) / (theta**2 * T)


DECAY = Problem(
    function=decay_cost,
    minimize="TC",
    decisions={"T": (0.1, 5)},
    inputs={"A": 50, "H": 8.8, "c": 10, "D": 81, "theta": 0.75},
)


def with_area(area):
    return lambda T, A, H, c, D, theta: A / T + (H + c * theta) * D * area(T, theta)


def judged(model, formula, **keywords):
    return check_formula(model, formula, **keywords).iloc[0]


@pytest.mark.parametrize("theta", [0.75, 0.01])
@pytest.mark.parametrize(
    ("area", "verdict", "order", "words"),
    [
        (lambda T, a: (expm1(a * T) - a * T) / (a * a * T), "exact", None, "all round"),
        (lambda T, a: T / 2, "series", 1, "series in T, cut after the power 1"),
        (lambda T, a: T / 2 + a * T**2 / 6, "series", 2, "series in T"),
        (lambda T, a: T / 2 + a * T**2 / 3, "differs", 2, "The term in T^2 is twice the model's"),
        (lambda T, a: T / 2 - a * T**2 / 6, "differs", 2, "T^2 has the opposite sign"),
        (lambda T, a: T / 2 + a * T**2 * 0.1667, "differs", 2, "1.0002 times"),
        (lambda T, a: T / 2 + a**2 * T**3 / 24, "differs", 2, "lacks the model's term in T^2"),
    ],
)
def test_forms_of_the_cost_with_decay(theta, area, verdict, order, words):
    model = replace(DECAY, inputs=DECAY.inputs | {"theta": theta})
    row = judged(model, with_area(area))
    assert (row["name"], row.verdict) == ("TC", verdict)
    assert words in row.note
    assert order is None or (row.small, row.order) == ("T", order)
    best = model.solve()
    assert row.gap == pytest.approx(with_area(area)(best.T, **model.inputs) / best.TC - 1)


@pytest.mark.parametrize(
    "seeds",
    [[*range(10), 346], pytest.param(range(10, 330), marks=pytest.mark.slow)],
    ids=["few", "many"],
)
def test_seeded_formulas(seeds):
    for seed in seeds:
        case = formula_cases.case(seed)
        assert formula_cases.is_named_rightly(case, judged(case.model, case.formula)), seed


def test_factor_and_sign():
    assert "is 3 times" in judged(DECAY, lambda **values: 3 * decay_cost(**values)).note
    assert "opposite sign" in judged(DECAY, lambda **values: -decay_cost(**values)).note


def test_cost_that_is_left_out_is_no_series():
    for absent in ("A", "H", "c"):
        row = judged(DECAY, lambda absent=absent, **values: decay_cost(**values | {absent: 0}))
        assert row.verdict == "differs" and "lacks" in row.note, absent


def test_model_that_is_a_polynomial_in_the_cycle_has_a_series_too():
    def cost(T, a, b):
        return 30 / T + a * T + b * T**2

    model = Problem(function=cost, minimize="C", decisions={"T": (0.1, 9)}, inputs={"a": 9, "b": 2})
    row = judged(model, lambda T, a: 30 / T + a * T)
    assert (row.verdict, row.small, row.order) == ("series", "T", 1)
    assert judged(model, lambda T, b: 30 / T + b * T**2).verdict == "differs"
    assert judged(model, lambda T: 30 / T).verdict == "differs"


def test_slip_that_vanishes_at_the_stated_inputs():
    model = replace(DECAY, inputs=DECAY.inputs | {"theta": 1})
    squared = judged(model, lambda theta, **values: decay_cost(theta=theta**2, **values))
    assert squared.verdict == "differs" and "not at theta=0.99" in squared.note
    assert judged(model, with_area(lambda T, a: T / 2 + T**2 / 6)).verdict == "differs"


def test_constants_may_be_built_into_the_formula():
    assert judged(DECAY, lambda T: decay_cost(T, **DECAY.inputs)).verdict == "exact"
    assert judged(DECAY, lambda T: 50 / T + 16.3 * 81 * T / 2).verdict == "series"


@pytest.mark.parametrize("theta", [1e-3, 1e-5, 1e-6])
def test_noise_of_either_side_accuses_nobody(theta):
    """The model as it is typed has lost up to 13 of its 16 digits."""

    def precise(T, A, H, c, D, theta):
        area = quad(lambda t: expm1(theta * t) / theta, 0, T)[0]
        return A / T + (H + c * theta) * D * area / T

    model = replace(DECAY, function=precise, inputs=DECAY.inputs | {"theta": theta})
    assert judged(model, decay_cost).verdict == "exact"


def test_several_inputs_shrink_together():
    costs = {"demand_rate": 2000, "ordering_cost": 200, "unit_cost": 20, "holding_cost": 3}
    weibull = DiscountedDecay(**costs, discount_rate=0.03, decay_rate=0.02, decay_shape=1.5)

    def holding(cycle_time, decay_rate, decay_shape, discount_rate):
        T, a, b, r = cycle_time, decay_rate, decay_shape, discount_rate
        return {
            "holding": 6000 * (T / 2 + a * b * T ** (b + 1) / (b + 1) / (b + 2) + r * T**2 / 12)
        }

    for small in (None, ["discount_rate", "decay_rate"]):
        row = judged(weibull, holding, small=small)
        assert (row.verdict, row.small, row.order) == ("series", "discount_rate, decay_rate", 1)
    assert judged(weibull, holding, small="decay_rate").verdict == "differs"


def test_model_with_kinks_and_a_formula_for_one_case():
    model = thesis.problem(thesis.with_phases)
    assert set(check_formula(model, thesis.by_hand(thesis.by_erfi)).verdict) == {"exact"}

    def order(t1, T, D, b, td, delta):
        backlog = thesis.log1p(delta * (T - t1)) / delta
        return {"Q": D * (t1 + b * (t1 - td) ** 3 / 6 + backlog)}

    row = judged(model, order)
    assert (row.verdict, row.small, row.order) == ("series", "b", 1)


def test_formula_for_the_case_that_holds_at_the_optimum():
    def cost(T, M):
        return 1 / T + T + max(M - T, 0)

    model = Problem(function=cost, minimize="C", decisions={"T": (0.1, 9)}, inputs={"M": 0.95})
    row = judged(model, lambda T, M: 1 / T + T)
    assert row.verdict == "exact" and "one case only" in row.note


def test_inputs_that_are_functions_or_whole_numbers():
    growing = Cycle(demand_rate=lambda t: 100 * exp(t), ordering_cost=50, holding_cost=8)
    row = judged(growing, lambda cycle_time: {"order_quantity": 100 * cycle_time})
    assert (row.verdict, row.small, row.order) == ("series", "cycle_time", 1)

    def cost(T, n):
        return 1 / T + T * sum(range(n + 1))

    model = Problem(function=cost, minimize="C", decisions={"T": (0.1, 9)}, inputs={"n": 3})
    assert judged(model, lambda T, n: 1 / T + T * n * (n + 1) / 2).verdict == "exact"
    assert judged(model, lambda T, n: 1 / T + T * 2 * n).verdict == "differs"


@pytest.mark.parametrize(
    ("formula", "small", "words"),
    [
        (lambda T, K: K / T, None, "takes K, which is no decision or input"),
        (lambda T: {"Q": T}, None, "returns Q, which is no result or part"),
        (lambda T: T / 0, None, "ZeroDivisionError"),
        (lambda T: None, None, "gave no number"),
        (lambda T: float("nan"), None, "TC is nan"),
        (lambda T: T, ["rate"], "small must name"),
        (3, None, "formula must be a function"),
    ],
)
def test_bad_input_is_named(formula, small, words):
    with pytest.raises((TypeError, ValueError), match=words):
        check_formula(DECAY, formula, small=small)


def test_three_small_inputs_are_found_without_being_named():
    def cost(T, D, a, b, c):
        return 40 / T + D * (expm1(a * T**1.5) / a + T * exp(b * T) + T / (1 + c * T))

    def first_order(T, D, a, b, c, divisor=2):
        return 40 / T + D * (T**1.5 + a * T**3 / divisor + T * (2 + b * T - c * T))

    inputs = {"D": 90, "a": 0.1, "b": 0.2, "c": 0.3}
    model = Problem(function=cost, minimize="C", decisions={"T": (0.1, 9)}, inputs=inputs)
    row = judged(model, first_order)
    assert (row.verdict, row.small, row.order) == ("series", "a, b, c", 1)
    row = judged(model, lambda T, D: 40 / T + D * (T**1.5 + 2 * T))
    assert row.verdict == "series" and "the model with a = b = c = 0" in row.note
    row = judged(model, lambda **values: first_order(**values, divisor=3))
    assert (row.verdict, row.small, row.order) == ("differs", "a, b, c", 1)


def test_demand_without_its_price_is_no_series_in_the_price():
    def profit(p, T, a, b):
        D = a - b * p
        return {"TP": (p - 5) * D - 50 / T - D * T, "Q": D * expm1(0.1 * T) / 0.1}

    decisions = {"p": (6, 19), "T": (0.1, 9)}
    model = Problem(function=profit, maximize="TP", decisions=decisions, inputs={"a": 200, "b": 10})
    assert judged(model, lambda T, a: {"Q": a * T}).verdict == "differs"
    assert judged(model, lambda p, T, a, b: {"Q": (a - b * p) * T}).verdict == "series"


def test_solvers_own_smooth_error_is_no_term_of_the_series():
    """An integrator's error changes too slowly to show as noise, and need not vanish with theta."""

    def solved(T, A, D, theta):
        Q = D * expm1(theta * T) / theta * (1 + 5e-14)
        return {"TC": (A + Q) / T, "Q": Q}

    inputs = {"A": 50, "D": 81, "theta": 0.3}
    model = Problem(function=solved, minimize="TC", decisions={"T": (0.1, 5)}, inputs=inputs)
    row = judged(model, lambda T, D, theta: {"Q": D * (T + theta * T**2 / 2)}, small="theta")
    assert (row.verdict, row.order) == ("series", 1)
