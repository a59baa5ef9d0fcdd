"""The partial-backlog paper: its transcribed equations, our counterexamples and our theorem."""

import json
import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from bs4 import BeautifulSoup
from pytest import approx
from scipy.integrate import cumulative_trapezoid, quad, solve_ivp

import lotsize
from lotsize.book import partial_backlog as figures
from lotsize.papers.partial_backlog import published
from lotsize.papers.partial_backlog.published import CONSTANT, GROWING

KEY = "partial-backlog"


def profit_by_quadrature(model, t1, T):
    """Equations (2) and (4) to (11), as the chapter displays them."""
    eta, beta = model.discount_rate, model.stock_sensitivity

    def f(t):
        return model.demand_rate * math.exp(model.demand_growth * t)

    def staying(t):
        return f(t) / (1 + model.impatience * (T - t))

    def stock(t):
        return quad(lambda u: math.exp((model.decay_rate + beta) * (u - t)) * f(u), t, t1)[0]

    def backlog(t):
        return quad(staying, t1, t)[0]

    def discounted(flow, start, end):
        return quad(lambda t: math.exp(-eta * t) * flow(t), start, end)[0]

    sold = discounted(lambda t: f(t) + beta * stock(t), 0, t1) + discounted(staying, t1, T)
    costs = (
        model.ordering_cost
        + model.unit_cost * (stock(0) + math.exp(-eta * T) * backlog(T))
        + model.holding_cost * discounted(stock, 0, t1)
        + model.shortage_cost * discounted(backlog, t1, T)
        + model.lost_sale_cost * discounted(lambda t: f(t) - staying(t), t1, T)
    )
    return (model.selling_price * sold - costs) / T


def best_on_grid(model, longest):
    """The best (profit, t1, T) among 12000 policies, edges included."""
    cycles = np.geomspace(0.05, longest, 240)
    shares = np.concatenate([np.linspace(0, 0.9, 37), 1 - np.geomspace(0.08, 1e-3, 12), [1]])
    rows = [(published.profit(model, share * cycles, cycles), share) for share in shares]
    profits, share = max(rows, key=lambda row: row[0].max())
    return profits.max(), share * cycles[profits.argmax()], cycles[profits.argmax()]


@pytest.mark.parametrize(
    "model", [CONSTANT, GROWING, replace(CONSTANT, discount_rate=0, impatience=0)]
)
@pytest.mark.parametrize(("t1", "T"), [(0.4, 0.5), (0.1, 2.0)])
def test_transcribed_equations_are_the_profit_and_its_slopes(model, t1, T):
    def profit(t1, T):
        return profit_by_quadrature(model, t1, T)

    step = 1e-5
    in_cycle = (profit(t1, T + step) - profit(t1, T - step)) / (2 * step)
    in_stock_time = (profit(t1 + step, T) - profit(t1 - step, T)) / (2 * step)
    factor = model.demand_rate * math.exp((model.demand_growth - model.discount_rate) * t1) / T
    assert published.profit(model, t1, T) == approx(profit(t1, T), rel=1e-9)
    assert model.evaluate(stock_time=t1, cycle_time=T).profit_rate == approx(profit(t1, T))
    assert published.equation_14(model, t1, T) == approx(in_cycle, rel=1e-6)
    assert factor * published.equation_15(model, t1, T) == approx(in_stock_time, rel=1e-6)


def test_the_papers_procedure_finds_the_solvers_optimum_and_no_printed_number_holds():
    lines = lotsize.ledger(KEY)
    times = lines[lines.quantity.isin(["T", "t1"])]
    np.testing.assert_allclose(times.recomputed, times.exact, rtol=1e-8)
    assert set(lines.standing) == {"differs", "no_optimum"}
    assert set(lines[lines.verdict == "reproduced"].quantity) == {"t1_over_T"}


def test_verdicts_of_the_claims_that_rest_on_a_reading():
    claims = lotsize.claims(KEY).set_index("id")
    assert claims.verdict[f"{KEY}/claim/proposition-1"] == "holds_conditionally"
    assert claims.verdict[f"{KEY}/claim/proposition-2"] == "false"
    assert claims.verdict[f"{KEY}/claim/proposition-3"] == "false"
    assert claims.verdict[f"{KEY}/claim/dye-ouyang"] == "not_judged"


def test_falling_demand_has_an_optimum_although_stock_pays():
    model = replace(CONSTANT, stock_sensitivity=0.3, demand_growth=-1)
    assert published.display_gain(model) == approx(0.3)
    assert best_on_grid(model, 200) == approx((4271.27, 0.3068, 0.3068), rel=0.02)
    assert profit_by_quadrature(model, 0.3068, 0.3068) == approx(4271.27, abs=0.01)


@pytest.mark.parametrize("growth", [-1, 0, 3])
@pytest.mark.parametrize(("t1", "T"), [(0, 0.3), (0.29, 0.3), (1, 5)])
def test_no_policy_with_a_shortage_is_best_when_stock_pays(growth, t1, T):
    model = replace(CONSTANT, stock_sensitivity=0.3, demand_growth=growth)
    assert profit_by_quadrature(model, t1 + 0.005, T) > profit_by_quadrature(model, t1, T)


def test_an_optimum_exists_although_stock_pays_if_waiting_costs_less_than_interest():
    changes = {"stock_sensitivity": 0.271, "shortage_cost": 0.1, "impatience": 0.036}
    model = replace(CONSTANT, demand_growth=-1, ordering_cost=3000, **changes)
    best = model.solve()
    assert published.display_gain(model) > 0
    assert (best.stock_time, best.cycle_time) == approx((0.1726, 1.6705), abs=1e-4)
    assert profit_by_quadrature(model, best.stock_time, best.cycle_time) == approx(best.profit_rate)
    for T in (0.3, 1, best.cycle_time, 3, 20):
        for share in (0, 0.05, 0.2, 0.5, 1):
            assert profit_by_quadrature(model, share * T, T) < best.profit_rate


def second_derivatives(model, t1, T):
    """The three left sides of (13), by differences."""
    step = 1e-3 * (T - t1)  # small beside the shortage, whose length sets the scale

    def at(in_t1, in_T):
        return profit_by_quadrature(model, t1 + in_t1 * step, T + in_T * step) / step**2

    in_stock_time = at(1, 0) - 2 * at(0, 0) + at(-1, 0)
    in_cycle = at(0, 1) - 2 * at(0, 0) + at(0, -1)
    mixed = (at(1, 1) - at(1, -1) - at(-1, 1) + at(-1, -1)) / 4
    return in_stock_time, in_cycle, in_stock_time * in_cycle - mixed**2


@pytest.mark.parametrize("changes", [{"demand_growth": 1.52}, {"discount_rate": 0.01}])
def test_the_first_stationary_point_passes_13_and_the_second_is_a_saddle(changes):
    model = replace(CONSTANT, **changes)
    first, second = published.stationary_points(model)
    assert list(np.sign(second_derivatives(model, *first))) == [-1, -1, 1]
    assert list(np.sign(second_derivatives(model, *second))) == [-1, 1, -1]


def test_second_stationary_point_of_example_2():
    model = replace(CONSTANT, discount_rate=0.01)
    _, (t1, T) = published.stationary_points(model)
    assert (t1, T) == approx((16.89, 125.65), abs=0.01)
    for in_t1, in_T in ((1e-3, 0), (0, 1e-3)):
        above = profit_by_quadrature(model, t1 + in_t1, T + in_T)
        below = profit_by_quadrature(model, t1 - in_t1, T - in_T)
        assert above == approx(below, abs=1e-6)


def test_a_local_maximum_that_is_not_global():
    model = replace(CONSTANT, demand_growth=1.52)
    t1, T = published.policy(model)
    peak = profit_by_quadrature(model, t1, T)
    for angle in np.linspace(0, 2 * np.pi, 24, endpoint=False):
        assert (
            profit_by_quadrature(model, t1 + 0.01 * np.cos(angle), T + 0.01 * np.sin(angle)) < peak
        )
    assert profit_by_quadrature(model, 5.73, 20) == approx(1e5 * peak, rel=0.005)
    assert figures.critical_growth() == approx(1.5188, abs=1e-4)


@pytest.mark.parametrize("fee", [20000, 50000])
def test_a_large_fee_leaves_no_optimum(fee):
    model = replace(CONSTANT, ordering_cost=fee)
    profit, _, cycle = best_on_grid(model, 2000)
    assert profit < 0 and cycle == approx(2000)
    assert model.solve().status == "not_attained"


@pytest.mark.parametrize(("rate", "expected"), [(0.10, 331.14), (0.14, 341.50), (0.18, 352.73)])
def test_the_best_profit_can_rise_with_the_discount_rate(rate, expected):
    model = replace(CONSTANT, selling_price=7, holding_cost=10, impatience=0.1, discount_rate=rate)
    assert model.solve().profit_rate == approx(expected, abs=0.01)
    assert expected - 1 < best_on_grid(model, 50)[0] < expected + 0.01


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"discount_rate": 0.01},
        {"demand_growth": 0.14},  # g = 0
        {"demand_growth": 0.14, "impatience": 0, "shortage_cost": 1},  # and w stays positive
        {"demand_growth": -1, "impatience": 0},
        {"discount_rate": 0.25, "shortage_cost": 1.25, "lost_sale_cost": 0},  # s = C eta
        {"discount_rate": 0, "stock_sensitivity": 0, "decay_rate": 0},  # k = 0
        {"selling_price": 7, "holding_cost": 10, "impatience": 0.1},
    ],
)
def test_each_step_of_the_theorem(changes):
    model = replace(CONSTANT, **changes)
    P, C, eta = model.selling_price, model.unit_cost, model.discount_rate
    g = model.demand_growth - eta
    k = model.decay_rate + model.stock_sensitivity + eta
    A = P * model.stock_sensitivity - model.holding_cost - k * C

    def m(t):
        return P - C + A * (np.expm1(k * t) / k if k else t)

    def w(x):
        waited = -np.expm1(-eta * x) / eta if eta else x
        lost = model.lost_sale_cost * model.impatience * x
        kept = P - C * np.exp(-eta * x) - model.shortage_cost * waited
        return (kept - lost) / (1 + model.impatience * x)

    grid = np.concatenate([[0], np.geomspace(1e-4, 150, 1500)])
    solution = solve_ivp(
        lambda x, psi: w(x) + g * psi, (0, 150), [0], dense_output=True, rtol=1e-11, atol=1e-12
    ).sol
    psi = solution(grid)[0]
    slope = w(grid) + g * psi
    t1, T = published.policy(model)
    level = published.profit(model, t1, T) / model.demand_rate
    assert level > 0 and w(T - t1) > 0
    assert m(t1) == approx(w(T - t1))  # (E8)
    assert math.exp(g * t1) * (w(T - t1) + g * solution(T - t1)[0]) == approx(level)

    positive = w(grid) > 0  # step 1
    assert (np.diff(m(grid)) < 0).all() and m(grid[-1]) < 0
    assert (positive == np.logical_and.accumulate(positive)).all()
    assert (np.diff(w(grid[positive])) < 0).all()

    rising = np.logical_and.accumulate(slope > 0)  # step 2: the shortages below x0
    assert positive[rising].all() and (np.diff(slope[rising]) < 0).all()
    assert (slope[positive & ~rising] < 0).all()
    assert psi.argmax() in (rising.sum() - 1, rising.sum())

    stocked = cumulative_trapezoid(np.exp(g * grid) * m(grid), grid, initial=0)
    phi = stocked[:, None] + np.outer(np.exp(g * grid), psi) - level * np.add.outer(grid, grid)
    phi -= model.ordering_cost / model.demand_rate
    assert max(phi[-1].max(), phi[:, -1].max()) < -100  # step 3
    at_t, at_x = np.unravel_index(phi.argmax(), phi.shape)
    assert rising[at_x]  # step 4
    assert at_t > 0 and at_x > 0 and (w(grid[1:]) < m(0)).all()  # step 5

    needed = (w(grid[rising]) - (P - C)) / A  # step 6
    times = np.log1p(k * needed) / k if k else needed
    assert (np.diff(times) > 0).all() and (np.diff(np.exp(g * times) * slope[rising]) < 0).all()

    assert phi.max() == approx(0, abs=1e-4)  # step 7
    assert (grid[at_t], grid[at_x]) == approx((t1, T - t1), rel=0.02)


def test_nearly_every_policy_is_the_best_in_tenths_up_to_its_own_cycle():
    """Searched again with the package's own profit, where the audit uses the paper's (11)."""
    beaten = []
    for case in figures.residuals():
        stock_time, cycle_time = case.policy.values()
        assert cycle_time - stock_time == approx(0.1)
        profits = [
            case.model.evaluate(stock_time=tenths / 10, cycle_time=cycle / 10).profit_rate
            for cycle in range(1, round(10 * cycle_time) + 1)
            for tenths in range(cycle)
        ]
        is_best = max(profits) == approx(case.model.evaluate(**case.policy).profit_rate)
        assert figures.best_under_its_cycle(case) == is_best
        if not is_best:
            beaten.append(case.model)
    assert beaten == [replace(CONSTANT, discount_rate=0.01, stock_sensitivity=0.001)]


def test_the_explorers_curve_is_the_solvers_and_its_square_lies_on_it():
    data = json.loads(BeautifulSoup(figures.explorer(CONSTANT).data, "html.parser").script.string)
    names = [slider["name"] for slider in data["sliders"]]
    settings = product(*(slider["values"] for slider in data["sliders"]))
    for values, frame in zip(settings, data["frames"], strict=True):
        model = replace(CONSTANT, **dict(zip(names, values, strict=True)))
        points = [(frame["x"][at], frame["y"][at]) for at in (15, -1)]
        if frame["paper"][0] is not None:
            points.append(frame["paper"])
        for cycle, profit in points:
            if published.display_gain(model) >= 0:  # m >= P - C >= w, so no shortage pays
                expected = model.evaluate(stock_time=cycle, cycle_time=cycle)
            else:
                expected = model.solve(cycle_time=cycle)
            assert profit == approx(expected.profit_rate, rel=1e-6), values


def test_the_best_profit_can_be_concave_in_the_discount_rate():
    shop = replace(CONSTANT, selling_price=7, holding_cost=50, shortage_cost=1, impatience=0.5)
    profits = []
    for rate in (0.10, 0.14, 0.18):
        model = replace(shop, discount_rate=rate)
        t1, T = published.policy(model)
        assert 0 < t1 < T
        profits.append(published.profit(model, t1, T))
        assert profits[-1] == approx(model.solve().profit_rate)
    first_step, second_step = np.diff(profits)
    assert 0 < second_step < first_step
