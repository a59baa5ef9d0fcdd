"""`Problem` and `Cycle` on the benchmark's seeded families, whose optima need no search."""

import math
import sys
from pathlib import Path

import pytest
from pytest import approx

from lotsize import Cycle, Problem

sys.path.append(str(Path(__file__).parents[1] / "benchmarks"))
import problems
import problems_wide
from problems_cycle import credit_terms

SOME_AND_MORE = [slice(3), pytest.param(slice(3, 20), marks=pytest.mark.slow)]


def solved(case):
    best = Problem(function=case.cost, minimize="TC", decisions=case.decisions).solve()
    assert best.status == "optimal", best.message
    return {name: getattr(best, name) for name in case.decisions}, best.TC


@pytest.mark.parametrize("chosen", SOME_AND_MORE)
@pytest.mark.parametrize("family", problems.FAMILIES)
def test_decisions_are_right_to_six_digits(family, chosen):
    for case in problems.cases(family, chosen.stop)[chosen]:
        policy, cost = solved(case)
        assert policy == approx(case.best, rel=1e-6)
        assert cost == approx(case.least, rel=1e-11)


@pytest.mark.parametrize("chosen", SOME_AND_MORE)
@pytest.mark.parametrize("family", problems_wide.FAMILIES)
def test_wide_bounds_do_not_change_the_answer(family, chosen):
    for case in problems.cases(family, chosen.stop)[chosen]:
        assert case.is_solved_by(*solved(case))


@pytest.mark.parametrize("terms", problems.cases(credit_terms, 12))
def test_cycle_with_a_credit_threshold(terms):
    model = Cycle(**terms.as_inputs())
    best = model.solve()
    cycle = terms.best_cycle()
    assert (best.status, best.cycle_time) == ("optimal", approx(cycle, rel=1e-6))
    assert best.cost_rate == approx(terms.cost(cycle), rel=1e-8)

    on_credit = terms.cost(terms.credit_from)
    assert model.evaluate(order_quantity=terms.threshold).cost_rate == approx(on_credit, rel=1e-8)
    capped = model.solve(max_cycle_time=terms.credit_from)
    assert capped.cost_rate < on_credit or math.isclose(capped.cost_rate, on_credit, rel_tol=1e-8)
