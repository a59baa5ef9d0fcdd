"""The page of recipes: its own code is run, and each answer is found again in another way."""

# Ruff takes a symbol such as best.Q for a constant.
# ruff: noqa: SIM300

import math
import re
from types import SimpleNamespace

import jupytext
import notebooks
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar, root

from lotsize.models import with_inputs


@pytest.fixture(scope="module")
def page():
    """What the recipes define. Each runs alone, as if pasted into a new notebook."""
    names, own_names = {}, {}
    for cell in jupytext.read(notebooks.BOOK / "recipes.md").cells:
        if cell.cell_type == "code":
            exec(cell.source, own_names)
            names |= own_names
        elif re.search("^## ", cell.source, re.MULTILINE):
            own_names = {}
    return SimpleNamespace(**names)


def solved(model):
    best = model.solve()
    assert (best.status, best.at_bounds) == ("optimal", ())
    return best, SimpleNamespace(**model.inputs)


def test_price_meets_the_first_order_conditions(page):
    best, m = solved(page.pricing)

    def marginal_profit(D):
        return (m.a - 2 * D) / m.b - m.c - math.sqrt(m.K * m.h / (2 * D))

    D = brentq(marginal_profit, m.a / 10, m.a)
    price = (m.a - D) / m.b
    assert (best.p, best.Q) == approx((price, math.sqrt(2 * m.K * D / m.h)), rel=1e-7)
    assert best.TP == approx((price - m.c) * D - math.sqrt(2 * m.K * D * m.h), rel=1e-12)


def test_preservation_agrees_with_the_closed_form_of_the_stock(page):
    best = page.cooled
    m = SimpleNamespace(**page.preservation.inputs)

    def cost(u, T):
        theta = m.theta0 * math.e ** (-m.k * u)
        lot = m.D * (math.e ** (theta * T) - 1) / theta
        return (m.K + m.c * lot + m.h * (lot - m.D * T) / theta) / T + u

    def slopes(policy):  # by a complex step, which loses no digits
        u, T = policy
        return [cost(u + 1e-20j, T).imag / 1e-20, cost(u, T + 1e-20j).imag / 1e-20]

    u, T = root(slopes, [200, 0.25], tol=1e-11).x
    assert (best.u, best.T) == approx((u, T), rel=1e-6)
    assert best.TC == approx(cost(u, T), rel=1e-10)


def test_carbon_charge_is_the_classical_lot_at_higher_costs(page):
    best, m = solved(page.carbon)
    ordering = m.K + m.C * m.e
    holding = m.h + m.C * m.g
    assert best.Q == approx(math.sqrt(2 * ordering * m.D / holding), rel=1e-7)
    assert best.TC == approx(math.sqrt(2 * ordering * m.D * holding) - m.C * m.A, rel=1e-12)


def test_horizon_agrees_with_the_area_under_the_stock(page):
    best, m = solved(page.horizon)

    def stock(t, end):
        return m.a * (end - t) + m.b * (end**2 - t**2) / 2

    def cost(n):
        ends = [m.H * order / n for order in range(1, n + 1)]
        return n * m.K + m.h * sum(quad(stock, end - m.H / n, end, args=(end,))[0] for end in ends)

    assert best.n == min(range(1, 101), key=cost)
    assert best.TC == approx(cost(best.n), rel=1e-12)


@pytest.mark.parametrize("K", [150, 10], ids=["long cycle", "short cycle"])
def test_credit_agrees_with_the_interest_on_each_sale(page, K):
    best, m = solved(with_inputs(page.credit, {"K": K}))

    def interest(t):
        late = t + m.N - m.M
        return m.D * late * (m.c * m.Ic if late > 0 else m.p * m.Ie)

    def cost(T):
        return (m.K + quad(interest, 0, T, points=[min(T, m.M - m.N)])[0]) / T + m.h * m.D * T / 2

    expected = minimize_scalar(cost, bounds=(0.001, 2), options={"xatol": 1e-10})
    assert (best.T > m.M - m.N) == (K == 150)
    assert best.T == approx(expected.x, rel=1e-6)
    assert best.TC == approx(expected.fun, rel=1e-10)


def test_defects_agree_with_the_mean_over_each_share(page):
    best, m = solved(page.defects)

    def mean(function):
        return quad(function, 0, m.q_max)[0] / m.q_max

    def area(Q, q):
        """Under the stock, which drops by the defective units when the inspection ends."""
        inspected = Q / m.x
        before = quad(lambda t: Q - m.D * t, 0, inspected)[0]
        return before + quad(lambda t: (1 - q) * Q - m.D * t, inspected, (1 - q) * Q / m.D)[0]

    Q = math.sqrt(m.K / (m.h * mean(lambda q: area(1, q))))  # the area grows as Q squared
    takings = mean(lambda q: (m.p * (1 - q) + m.v * q) * Q)
    costs = m.K + (m.c + m.d) * Q + m.h * mean(lambda q: area(Q, q))
    assert best.Q == approx(Q, rel=1e-7)
    assert best.TP == approx((takings - costs) / mean(lambda q: (1 - q) * Q / m.D), rel=1e-12)


def test_warehouses_have_one_valley_at_the_jump_and_one_beyond(page):
    best, m = solved(with_inputs(page.warehouses, {"theta": 0, "theta_r": 0}))
    renting = math.sqrt((2 * m.D * (m.K + m.F) + (m.hr - m.h) * m.W**2) / m.hr)
    costs = {
        m.W: m.K * m.D / m.W + m.h * m.W / 2,
        renting: m.hr * renting - (m.hr - m.h) * m.W,
    }
    expected = sorted(costs, key=costs.get)
    assert [one.Q for one in (best, *best.rivals)] == approx(expected, rel=1e-7)
    assert [one.TC for one in (best, *best.rivals)] == approx(sorted(costs.values()), rel=1e-10)


def test_warehouses_with_decay_agree_with_the_closed_form(page):
    best, m = solved(page.warehouses)
    for one in (best, *best.rivals):
        emptied = math.log1p(m.theta_r * one.R / m.D) / m.theta_r
        left = (one.Q - one.R) * math.exp(-m.theta * emptied)
        T = emptied + math.log1p(m.theta * left / m.D) / m.theta
        lost_rented = one.R - m.D * emptied
        lost_own = one.Q - m.D * T - lost_rented
        carrying = (m.c + m.hr / m.theta_r) * lost_rented + (m.c + m.h / m.theta) * lost_own
        assert one.TC == approx((m.K + (m.F if one.R else 0) + carrying) / T, rel=1e-9)
    assert len(best.rivals) == 1


def test_production_agrees_with_the_closed_form(page):
    best, m = solved(page.production)

    def cost(t1):
        T = math.log1p(m.P / m.D * math.expm1(m.theta * t1)) / m.theta
        return (m.K + (m.c + m.h / m.theta) * (m.P * t1 - m.D * T)) / T

    expected = minimize_scalar(cost, bounds=(0.001, 2), options={"xatol": 1e-10})
    assert best.t1 == approx(expected.x, rel=1e-6)
    assert best.TC == approx(expected.fun, rel=1e-10)


def test_display_earns_the_average_profit_at_both_ends_of_its_cycle(page):
    best, m = solved(page.display)
    for level in (best.S, best.r):
        assert (m.p - m.c) * m.a * level**m.b - m.h * level == approx(best.TP, rel=1e-6)
    assert best.T == approx((best.S ** (1 - m.b) - best.r ** (1 - m.b)) / (m.a * (1 - m.b)))
