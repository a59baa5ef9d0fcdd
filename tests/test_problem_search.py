"""The search of `Problem`, against optima that are known in closed form or by a condition."""

# Ruff takes a symbol such as best.Q for a constant.
# ruff: noqa: SIM300

import math
from itertools import count

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq, minimize

from lotsize import Problem

LOT = math.sqrt(1e5)


def least(function, **decisions):
    return Problem(function=function, minimize="TC", decisions=decisions).solve()


def classical(Q):
    return 1e5 / Q + Q


@pytest.mark.parametrize(
    "bounds", [(0, 1e4), (0, 1e15), (1e-30, 1e30), (-1e9, 1e9), (316.2, 316.3), (316.2277, 1e3)]
)
def test_any_bounds_round_the_optimum_give_it(bounds):
    best = least(lambda Q: classical(Q) if Q > 0 else None, Q=bounds)
    assert best.Q == approx(LOT, rel=1e-8)
    assert (best.status, best.at_bounds, best.rivals) == ("optimal", (), ())


@pytest.mark.parametrize("centre", [-40, -1e-3, 0, 2e-5])
def test_decision_may_be_negative_or_zero(centre):
    best = least(lambda x, Q: classical(Q) + math.cosh(x - centre), x=(-100, 50), Q=(1, 1e4))
    assert (best.x, best.Q) == approx((centre, LOT), rel=1e-7, abs=1e-9)
    assert best.rivals == () and "does not change" not in best.message


def test_constant_ten_million_times_the_rest_costs_no_accuracy():
    best = least(lambda Q, B: 1e10 + (1e5 + (Q - B) ** 2 + 3 * B**2) / Q, Q=(1, 1e6), B=(0, 1e6))
    lot = math.sqrt(1e5 / 0.75)
    assert (best.Q, best.B) == approx((lot, lot / 4), rel=1e-6)


@pytest.mark.parametrize("decay", [1e-2, 1e-3, 3e-4])
def test_formula_that_loses_digits_has_no_false_rival(decay):
    def cost(T, Q):
        return (100 + 2000 * (math.exp(decay * T) - decay * T - 1) / decay**2) / T + classical(Q)

    def condition(T):
        return 2000 * (decay * T * math.exp(decay * T) - math.expm1(decay * T)) / decay**2 - 100

    best = least(cost, T=(1e-3, 5), Q=(1, 1e4))
    assert (best.T, best.Q) == approx((brentq(condition, 0.1, 1), LOT), rel=1e-6)
    assert (best.status, best.rivals) == ("optimal", ())


@pytest.mark.parametrize("gap", [0, 1e-5, -1e-4, 1e-3, -0.01, 0.1])
@pytest.mark.parametrize("extra", [1e-6, 1e-4, 0.01])
def test_change_of_curvature_near_the_optimum_costs_no_accuracy(gap, extra):
    """Costs under trade credit have one where the cycle equals the credit period."""
    join = LOT * (1 + gap)

    def condition(Q):
        return 1 - 1e5 / Q**2 + 2 * extra * max(Q - join, 0)

    best = least(lambda Q: 1e6 + classical(Q) + extra * max(Q - join, 0) ** 2, Q=(1, 1e4))
    assert best.Q == approx(brentq(condition, 1, 1e4), rel=1e-6)


def test_threshold_is_met_exactly_and_the_other_valley_is_a_rival():
    best = least(lambda Q: classical(Q) - (100 if Q >= 500 else 0), Q=(1, 1e5))
    assert (best.Q, best.TC) == (500, 600)
    assert [rival.Q for rival in best.rivals] == approx([LOT], rel=1e-8)
    assert "Q=316.228" in best.message


def test_threshold_on_a_bound_is_found():
    best = least(lambda Q: classical(Q) - (100 if Q >= 500 else 0), Q=(1, 500))
    assert (best.Q, best.at_bounds) == (500, ("Q",))


def test_threshold_on_a_product_of_decisions_is_followed():
    best = least(lambda x, y: x + 4 * y + (0 if x * y >= 9 else 20), x=(0.1, 50), y=(0.1, 50))
    assert (best.x, best.y) == approx((6, 1.5), rel=1e-6)


def test_slanting_kink_is_followed():
    best = least(lambda x, y: 9 * abs(x - 2 * y) + (x - 1) ** 2 + (y - 3) ** 2, x=(0, 9), y=(0, 9))
    assert (best.x, best.y) == approx((2, 1), rel=1e-6)


def test_optimum_on_the_edge_of_a_thin_band():
    def cost(t1, T):
        return (100 + 1000 * t1**2 + 3000 * (T - t1) ** 2) / T if 0.99 * T <= t1 <= T else None

    best = least(cost, t1=(0, 50), T=(0, 50))
    T = math.sqrt(100 / (1000 * 0.99**2 + 3000 * 0.01**2))
    assert (best.t1, best.T) == approx((0.99 * T, T), rel=1e-6)
    assert best.rivals == ()


def test_optimum_where_two_edges_meet():
    def cost(x, y, z):
        return (x - 3) ** 2 + (y - 2) ** 2 + (z - 1) ** 2 + 1 if x <= y <= z else None

    best = least(cost, x=(0, 10), y=(0, 10), z=(0, 10))
    assert (best.x, best.y, best.z) == approx((2, 2, 2), rel=1e-6)


def test_narrow_window_is_found():
    assert least(lambda Q: classical(Q) if 700 <= Q <= 701 else None, Q=(1, 1e4)).Q == 700


def test_narrow_window_is_found_beside_a_wide_one():
    best = least(lambda Q: classical(Q) if 400 <= Q <= 403 or Q >= 2000 else None, Q=(1, 1e4))
    assert [one.Q for one in (best, *best.rivals)] == [400, 2000]


def test_nothing_allowed_is_a_failure():
    best = least(lambda Q: None, Q=(1, 10))
    assert best.status == "failed" and "No policy was allowed" in best.message
    assert math.isnan(best.Q) and math.isnan(best.TC)


def test_answer_on_a_bound_says_so():
    best = least(lambda Q, u, n: classical(Q) + u + n, Q=(1, 100), u=(0, 5), n=range(2, 9, 2))
    assert (best.Q, best.u, best.n, best.at_bounds) == (100, 0, 2, ("Q", "u", "n"))
    assert "Q is on its upper bound" in best.message and "no proof" in best.message
    assert best.searched == {"Q": (1, 100), "u": (0, 5), "n": (2, 8)}


@pytest.mark.parametrize("function", [lambda T: T**2 / T, math.log, lambda T: -1 / T])
def test_bound_without_a_value_is_not_attained(function):
    best = least(lambda T: function(T), T=(0, 5))
    assert best.status == "not_attained" and math.isnan(best.T)


@pytest.mark.parametrize("exp", [math.exp, np.exp])
def test_overflow_far_from_the_optimum_is_left_out(exp):
    best = least(lambda T: exp(2 * T) - exp(T) - 6 * T, T=(0, 1e6))
    assert best.T == approx(math.log(2), rel=1e-8)
    assert "overflowed" in best.message and best.rivals == ()


@pytest.mark.parametrize("exp", [math.exp, np.exp])
def test_improving_up_to_an_overflow_is_a_failure(exp):
    best = least(lambda T: -exp(T), T=(0, 1e6))
    assert best.status == "failed" and "overflows" in best.message


def test_decision_without_effect_is_named():
    best = least(lambda Q, idle: classical(Q), Q=(1, 1e4), idle=(0, 1))
    assert best.Q == approx(LOT, rel=1e-8)
    assert "does not change with idle" in best.message and best.rivals == ()


def test_tied_counts_give_the_smaller_and_name_the_other():
    best = least(lambda n: 12 / n + n, n=range(1, 50))
    assert (best.n, [rival.n for rival in best.rivals]) == (3, [4])
    assert type(best.n) is int and "a tie" in best.message


def test_lone_good_count_is_found_beside_a_continuous_decision():
    best = least(
        lambda n, Q: classical(Q / n) + n - (90 if n == 77 else 0), n=range(1, 99), Q=(1, 1e6)
    )
    assert (best.n, best.Q) == approx((77, 77 * LOT), rel=1e-8)
    assert [rival.n for rival in best.rivals] == [1]


def test_smooth_problem_takes_few_evaluations_and_the_same_each_time():
    runs = []
    for _ in range(2):
        tried = []
        runs.append(tried)

        def cost(p, T, tried=tried):
            tried.append((p, T))
            return 100 / T + (120 - 10 * p) * (T / 2 + 6 - p)

        least(cost, p=(6, 11), T=(0.1, 20))
    assert runs[0] == runs[1] and len(runs[0]) < 600


def preservation(expm1):
    """Spending xi slows decay. With exp(x) - 1 for `expm1`, the cost is noise at a large xi."""

    def cost(T, xi):
        decay = 0.2 * math.exp(-0.02 * xi)
        order = 200 * expm1(decay * T) / decay
        area = 200 * (expm1(decay * T) - decay * T) / decay**2
        return (250 + 20 * order + 1.5 * area) / T + xi

    return cost


def test_noise_of_the_function_is_no_optimum():
    exact = minimize(
        lambda x: preservation(math.expm1)(*x), [1, 100], method="Nelder-Mead", tol=1e-9
    )
    best = least(preservation(lambda x: math.exp(x) - 1), T=(0.01, 5), xi=(0, 1000))
    assert best.status == "optimal" and not best.rivals
    assert [best.T, best.xi] == approx(exact.x, rel=1e-5)
    assert "expm1" in best.message


def test_search_that_finds_only_noise_fails():
    best = least(preservation(lambda x: math.exp(x) - 1), T=(0.01, 5), xi=(1000, 1100))
    assert best.status == "failed" and "noise" in best.message


def test_many_real_teeth_are_no_noise():
    """Each pallet of 5 units costs 1, so the best order is the full one nearest to LOT."""
    best = least(lambda Q: classical(Q) + 1000 * math.ceil(Q / 5) / Q, Q=(300, 330))
    assert best.status == "optimal" and best.Q == approx(315)


@pytest.mark.parametrize("most_spending", [180, 200, 220])
def test_dip_of_noise_that_looks_smooth_is_no_optimum(most_spending):
    def cost(T, xi, expm1=lambda x: math.exp(x) - 1):
        decay = 0.2 * math.exp(-0.1 * xi)
        return (
            100 / T + (2 + 10 * decay) * 1000 * (expm1(decay * T) - decay * T) / decay**2 / T + xi
        )

    exact = minimize(lambda x: cost(*x, math.expm1), [0.3, 30], method="Nelder-Mead", tol=1e-9)
    best = least(lambda T, xi: cost(T, xi), T=(0.01, 5), xi=(0, most_spending))
    assert [best.T, best.xi] == approx(exact.x, rel=1e-5)


@pytest.mark.parametrize("exp", [math.exp, np.exp])
@pytest.mark.parametrize(("most_spending", "cycles"), [(5000, (0.02, 2)), (1e5, (0, 1e5))])
def test_absurd_values_beyond_the_noise_are_no_optimum(exp, most_spending, cycles):
    """At a large u the formula is smooth again, and falls far below -1e20."""

    def cost(u, T):
        decay = 0.4 * exp(-0.01 * u)
        bought = (exp(decay * T) - 1) / decay
        held = (exp(decay * T) - decay * T - 1) / decay**2
        return u + (120 + 20_000 * bought + 3000 * held) / T

    best = least(cost, u=(0, most_spending), T=cycles)
    assert (round(best.u, 2), round(best.T, 4), round(best.TC, 2)) == (232.60, 0.2511, 21_186.82)
    assert "loses its digits" in best.message


def test_absurd_values_at_a_large_count_are_no_optimum():
    def cost(xi, T):
        return preservation(lambda x: math.exp(x) - 1)(T, xi)

    best = least(cost, xi=range(0, 5001, 50), T=(0.01, 5))
    assert best.status == "failed" and "noise" in best.message
    assert least(cost, xi=range(0, 501, 50), T=(0.01, 5)).status == "optimal"


def test_absurd_values_that_look_like_one_smooth_valley_are_no_optimum():
    def loss(p, u, T, expm1=lambda x: math.exp(x) - 1):
        decay = 0.3 * math.exp(-0.05 * u)
        bought = expm1(decay * T) / decay
        held = (expm1(decay * T) - decay * T) / decay**2
        return u + 100 / T + (3000 - 100 * p) * ((10 * bought + 2 * held) / T - p)

    exact = minimize(lambda x: loss(*x, math.expm1), [20, 70, 0.3], method="Nelder-Mead", tol=1e-9)
    best = least(lambda p, u, T: loss(p, u, T), p=(10, 29), u=(0, 5000), T=(0.02, 2))
    assert [best.p, best.u, best.T] == approx(exact.x, rel=1e-5)


@pytest.mark.parametrize("largest", [1000, 2000, 1e5, 1e9])
def test_price_break_that_meets_a_shared_limit(largest):
    def item(Q, demand, list_price, first_break):
        price = list_price * (1, 0.97, 0.95)[min(int(Q // first_break), 2)]
        return price * demand + 100 * demand / Q + 0.1 * price * Q

    def cost(Q1, Q2):
        return item(Q1, 1000, 30, 500) + item(Q2, 3000, 12, 800) if Q1 + Q2 <= 780 else None

    best = least(cost, Q1=(1, largest), Q2=(1, largest))
    assert (best.Q1, best.Q2, round(best.TC, 2)) == approx((500, 280, 68_162.43), rel=1e-9)


def test_limit_that_leaves_only_a_corner_of_the_box():
    def cost(x, y, z):
        return classical(x) + classical(y) + classical(z) if x + y + z <= 6 else None

    best = least(cost, x=(1, 1e9), y=(1, 1e9), z=(1, 1e9))
    assert (best.x, best.y, best.z) == approx((2, 2, 2), rel=1e-6)


def test_function_that_changes_its_answer_has_no_optimum():
    calls = count()
    best = least(lambda n: 12 / n + n + next(calls) / 1000, n=range(1, 9))
    assert best.status == "failed" and "two different values" in best.message
