"""What the chapter on credit for large orders says, against independent calculations."""

import math
import struct
from dataclasses import replace

import numpy as np
import oracles
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import minimize_scalar

import lotsize
from lotsize._verdicts.printed import Printed
from lotsize.book import page
from lotsize.papers.trade_credit import PAPER, published
from lotsize.papers.trade_credit.published import EXAMPLE
from lotsize.papers.trade_credit.routes import DEPARTURES, exact_curvature, with_one_percent

LINES = lotsize.ledger("trade-credit").set_index("id")
CLAIMS = lotsize.claims("trade-credit").set_index("id")


def single(value):
    """The nearest number in single precision."""
    return struct.unpack("f", struct.pack("f", value))[0]


@pytest.mark.parametrize("cycle", [0.1, 0.35, 0.9])
def test_equation_22_is_the_derivative_of_15_with_the_series(cycle):
    model = replace(EXAMPLE, decay_rate=0.3, decay_shape=1.7, inflation_rate=0.2)

    def cost(T):
        return published.total_cost(model, T, scenario=3, series=True, horizon_factor=False)

    assert published.slope(model, cycle) == approx(published.derivative(cost, cycle, order=1))


@pytest.mark.parametrize("name", LINES.query("quantity == 'T' and table != 'table-2'").index)
def test_a_search_in_single_precision_gives_every_cycle(name):
    line = LINES.loc[name]
    model = page.model_of(line, as_used=True)
    cycle = single(0.001)
    while published.slope(model, cycle) <= 0:
        cycle = single(cycle + single(0.001))
    assert line.recomputed == cycle
    assert f"{cycle:.6f}" in line.cause
    assert Printed(line.printed).agrees(cycle)
    assert (line.verdict, line.departures) == ("traced", "one_percent")


def test_neither_the_root_nor_exact_steps_give_the_cycle_with_four_decimals():
    root = published.cycle_time(with_one_percent(replace(EXAMPLE, ordering_cost=300)))
    assert not Printed("0.5999").agrees(root)
    assert not Printed("0.5999").agrees(math.ceil(1000 * root) / 1000)


@pytest.mark.parametrize(
    "changes", [{"inflation_rate": 0}, {"ordering_cost": 1e7, "inflation_rate": 0.01}]
)
def test_equation_22_without_a_root_gives_no_cycle(changes):
    model = replace(EXAMPLE, **changes)
    assert math.isnan(published.cycle_time(model))
    assert math.isnan(published.stepped_cycle_time(model))


@pytest.mark.parametrize(("threshold", "cost"), [(60, 22311.23), (70, 22083.34), (80, 21916.53)])
def test_table_2_is_read_without_credit(threshold, cost):
    line = LINES.loc[f"trade-credit/table-2/Q_d={threshold}/PV"]
    cycle = EXAMPLE.evaluate(order_quantity=threshold).cycle_time
    assert oracles.trade_credit(replace(EXAMPLE, credit_period=0), cycle) == approx(cost, abs=0.005)
    assert line.exact_at_printed == approx(cost, abs=0.005)
    assert line.regret == approx(cost - 21170.58, abs=0.01)
    assert f"{cost:.2f}" in CLAIMS.evidence["trade-credit/claim/threshold-lowers-cost"]


@pytest.mark.parametrize("threshold", [60, 70, 80])
def test_the_caveats_of_table_2_give_the_values_at_the_threshold(threshold):
    row = LINES.query(f"row == 'Q_d={threshold}'").to_dict("records")
    lines = {line["quantity"]: line for line in row}
    cycle = EXAMPLE.evaluate(order_quantity=threshold).cycle_time
    assert all("overall optimum, perhaps not meant" in PAPER.caveat(line) for line in row)
    assert Printed(lines["T"]["printed"]).agrees(cycle)

    for_cash = replace(EXAMPLE, credit_period=0)
    without_credit = oracles.trade_credit(for_cash, cycle)
    with_credit = oracles.trade_credit(replace(EXAMPLE, credit_threshold=0), cycle)
    costs = f"{without_credit:.2f} without credit or {with_credit:.2f} with it"
    assert costs in PAPER.caveat(lines["PV"])
    assert f"{with_credit:.2f}" in CLAIMS.evidence["trade-credit/claim/threshold-lowers-cost"]

    step = cycle / 500
    near = [oracles.trade_credit(for_cash, cycle + shift) for shift in (-step, 0, step)]
    quoted = float(PAPER.caveat(lines["d2PV"]).split()[-1])
    assert quoted == approx(np.diff(near, 2)[0] / step**2, rel=1e-4)


@pytest.mark.parametrize("scenario", [1, 2, 3])
def test_the_costs_of_table_2_fall_under_each_formula(scenario):
    costs = published.total_cost(EXAMPLE, np.array([0.05997, 0.06996, 0.07995]), scenario)
    assert (np.diff(costs) < 0).all()


def test_the_conclusion_on_the_credit_period_is_judged_on_its_table():
    assert CLAIMS.verdict["trade-credit/claim/credit-shortens-cycle"] == "holds"


def test_both_halves_of_the_sentence_on_the_threshold_are_judged_alike():
    for slug in ("threshold-raises-order", "threshold-lowers-cost"):
        claim = CLAIMS.loc[f"trade-credit/claim/{slug}"]
        assert (claim.verdict, claim.source) == ("false", "undetermined")


def test_a_local_minimum_inside_scenario_3_need_not_be_its_best():
    model = replace(EXAMPLE, inflation_rate=0.15, horizon=5, decay_rate=0)
    dip = minimize_scalar(lambda T: oracles.trade_credit(model, T), bounds=(0.3, 1))
    one_order = oracles.trade_credit(model, 5)
    assert dip.x == approx(0.582, abs=0.001)
    assert one_order < dip.fun
    at_root = published.total_cost(model, published.cycle_time(model), scenario=3)
    assert published.total_cost(model, 5, scenario=3) < at_root
    evidence = CLAIMS.evidence["trade-credit/claim/second-order"]
    assert f"{dip.fun:.0f}" in evidence and f"{one_order:.0f}" in evidence


def test_the_printed_second_derivative_needs_equation_16_without_the_factor_beta():
    assert Printed("4785.70").agrees(published.curvature(EXAMPLE, 0.353, scenario=4))
    assert published.curvature(EXAMPLE, 0.353, scenario=3) == approx(4797.418, abs=0.001)


@pytest.mark.parametrize("start", [0, 30 / 365])
def test_the_corrected_area_is_the_integral_of_equation_3(start):
    alpha, beta, T = EXAMPLE.decay_rate, EXAMPLE.decay_shape, 0.353

    def stock(t):
        decay = T * (T**beta - (1 + beta) * t**beta) + beta * t ** (beta + 1)
        return T - t + alpha * decay / (beta + 1)

    area = (T - start) ** 2 / 2
    area += alpha * (T * start ** (beta + 1) - start * T ** (beta + 1)) / (beta + 1)
    area += alpha * beta * (T ** (beta + 2) - start ** (beta + 2)) / ((beta + 1) * (beta + 2))
    assert area == approx(quad(stock, start, T)[0], rel=1e-8)


@pytest.mark.parametrize("inflation", [0, 0.3])
@pytest.mark.parametrize("cycle", [0.05, 0.2, 0.6])
def test_exact_curvature_in_each_scenario_against_quadrature(cycle, inflation):
    model = replace(EXAMPLE, credit_period=0.3, decay_rate=0.5, inflation_rate=inflation)
    step = cycle / 500
    costs = [oracles.trade_credit(model, cycle + shift) for shift in (-step, 0, step)]
    expected = np.diff(costs, 2)[0] / step**2
    assert exact_curvature(model, model.evaluate(cycle_time=cycle)) == approx(expected, rel=1e-4)


def test_the_values_that_the_departures_quote():
    best = EXAMPLE.solve()
    assert f"{best.total_cost:.2f}" in DEPARTURES["no_horizon_factor"].detail
    assert f"{best.order_quantity:.2f}" in DEPARTURES["at_threshold"].detail
    cheap = with_one_percent(EXAMPLE).solve()
    cycles = f"{best.cycle_time:.3f} at 10% and {cheap.cycle_time:.3f} at 1%"
    assert cycles in DEPARTURES["one_percent"].detail
