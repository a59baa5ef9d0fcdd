"""A search can be given policies to start from, and tells what it has had to leave out."""

import math

import pytest
from pytest import approx

import lotsize
from lotsize import Cycle, Problem
from lotsize.models import doubts_of, solve_from


def with_well(x, y, n):
    """No scan can see the well, whose bottom is at x = 7.1234, y = 3 and n = 17."""
    if n == 17 and abs(x - 7.1234) < 1e-5:
        return 1 + 1e6 * (x - 7.1234) ** 2 + (y - 3) ** 2
    return 2 + (x - 3) ** 2 + (y - 5) ** 2 + n


WELL = Problem(
    function=with_well, minimize="TC", decisions={"x": (0, 10), "y": (0, 10), "n": range(1, 20)}
)


@pytest.mark.parametrize("held", [{}, {"n": 17}, {"y": 3}, {"y": 3, "n": 17}])
def test_problem_goes_down_from_a_start(held):
    assert WELL.solve(**held).x == approx(3)
    best = solve_from(WELL, [{"x": 7.123405, "y": 3.1, "n": 17.0}], **held)
    assert best.status == "optimal"
    assert (best.x, best.y, best.n) == approx((7.1234, 3, 17), rel=1e-6)


def test_start_that_is_not_allowed_is_passed_over():
    starts = [{"x": 11, "y": 3, "n": 17}, {"x": 7.1234, "y": 3, "n": 17.5}]
    assert solve_from(WELL, starts) == WELL.solve()
    plain = Cycle(demand_rate=1000, ordering_cost=100, holding_cost=2)
    assert solve_from(plain, [{"cycle_time": -1}]) == plain.solve()
    capped = solve_from(plain, [{"order_quantity": 316}], max_cycle_time=0.2)
    assert (capped.status, capped.cycle_time) == ("optimal", 0.2)


def with_late_peak(length):
    return Cycle(
        demand_rate=lambda t: 1e7 if 500 <= t < 500 + length else 1000,
        ordering_cost=10,
        holding_cost=0.2,
        selling_price=1000,
        objective="profit",
    )


def test_cycle_searches_as_far_as_a_start():
    best = solve_from(with_late_peak(0.5), [{"cycle_time": 501}])
    assert (best.status, best.cycle_time) == ("optimal", approx(500.5))


def test_cycle_that_a_start_beats_is_not_optimal():
    """This peak is so brief that the search passes over it."""
    best = solve_from(with_late_peak(0.3), [{"cycle_time": 501}])
    assert best.status == "failed" and "worse than 501" in best.message


def test_exact_solver_needs_no_start():
    model = lotsize.example("discounted-decay")
    assert solve_from(model, [{"cycle_time": 1}]) == model.solve()


def test_policies_that_were_left_out_are_a_doubt():
    def solved(longest):
        decisions = {"T": (0.1, longest)}
        return Problem(
            function=lambda T: math.exp(T) / T, minimize="TC", decisions=decisions
        ).solve()

    assert doubts_of(solved(10)) == ()
    [doubt] = doubts_of(solved(1e4))
    assert "left out" in doubt and doubt in solved(1e4).message
