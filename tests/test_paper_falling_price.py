"""The falling-price paper's closed forms, its producing-share model and the regrets."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import oracles
import pytest
from pytest import approx
from scipy.optimize import brentq

import lotsize
from lotsize.book import falling_price as figures
from lotsize.book import page
from lotsize.papers._ledger import words
from lotsize.papers.falling_price import published
from lotsize.papers.falling_price.published import AS_WRITTEN, PRODUCING, SHORTAGE

AS_USED = figures.AS_USED


def lines():
    return lotsize.ledger("falling-price")


def producing_cost(model, cycles, share):
    """The producing-share model by quadrature, with each set-up at the start of its cycle."""

    def demand(t):
        return model.demand_rate * math.exp(model.demand_growth * t)

    def output(t):
        return model.production_rate * math.exp(model.production_growth * t)

    def worth(flow, low, high):
        return oracles.integrate(lambda t: flow(t) * math.exp(-model.discount_rate * t), low, high)

    def one_cycle(start, end):
        stop = start + share * (end - start)
        batch = oracles.integrate(output, start, stop)
        empty = brentq(lambda t: oracles.integrate(demand, start, t) - batch, start, end)

        def stock(t):
            made = oracles.integrate(output, start, min(t, stop))
            return made - oracles.integrate(demand, start, t)

        making = worth(lambda t: output(t) * (1 - model.price_drop) ** t, start, stop)
        return (
            model.ordering_cost * math.exp(-model.discount_rate * start)
            + model.unit_cost * making
            + model.holding_cost * (worth(stock, start, stop) + worth(stock, stop, empty))
            - model.shortage_cost * worth(stock, empty, end)
        )

    edges = np.linspace(0, model.horizon, cycles + 1)
    return sum(map(one_cycle, edges[:-1], edges[1:]))


def least_on_a_grid(model, cycles):
    """The least producing-share cost over steps of 0.0005 in k that leave no stock over."""
    shares = np.linspace(0, 1, 2001)
    times = published.times(model, cycles, shares, PRODUCING)
    allowed = shares[(times.empty <= times.end).all(axis=-1)]
    return sum(published.parts(model, cycles, allowed, PRODUCING).values()).min()


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"discount_rate": 0},
        {"discount_rate": 0.01},
        {"demand_growth": 0, "production_growth": 0},
        {"demand_growth": 0, "production_growth": 0, "discount_rate": 0, "price_drop": 0},
    ],
)
def test_closed_forms_against_quadrature_for_both_meanings_of_k(changes):
    model = replace(SHORTAGE, **changes)
    assert published.total_cost(model, 3, 0.7) == approx(oracles.falling_price(model, 3, 0.7))
    assert published.total_cost(model, 3, 0.4, PRODUCING) == approx(producing_cost(model, 3, 0.4))


@pytest.mark.parametrize("on", [AS_WRITTEN, PRODUCING])
def test_equations_17_and_18_as_the_chapter_displays_them(on):
    A1, b1, A2, b2, delta = 20, 0.01, 30, 0.02, 0.03
    m1, m2 = b1 - delta, b2 - delta
    start, stop, empty, end = published.times(SHORTAGE, 4, 0.5, on)
    exp = np.exp
    holding = (
        A2 / (b2 * m2) * (exp(m2 * stop) - exp(m2 * start))
        + A2 * exp(b2 * start) / (b2 * delta) * (exp(-delta * stop) - exp(-delta * start))
        - A1 / (m1 * delta) * (exp(m1 * empty) - exp(m1 * start))
        + A1 * exp(-delta * stop) / (b1 * delta) * (exp(b1 * empty) - exp(b1 * start))
    )
    shortage = (exp(b1 * empty - delta * end) - exp(m1 * empty)) / delta
    shortage += (exp(m1 * end) - exp(m1 * empty)) / m1
    parts = published.parts(SHORTAGE, 4, 0.5, on)
    assert parts["holding_cost"] == approx(20 * holding.sum())
    assert parts["shortage_cost"] == approx(80 * A1 / b1 * shortage.sum())


@pytest.mark.parametrize("changes", [{}, {"shortage_cost": 20}, {"unit_cost": 0}])
def test_best_share_is_the_best_on_a_grid_even_at_an_end(changes):
    model = replace(AS_USED, **changes)
    cost, _ = published.best_fraction(model, 10, PRODUCING)
    assert cost - 1e-6 <= least_on_a_grid(model, 10) <= cost + 1
    exact = model.solve(cycles=10)
    expected = (exact.present_value, exact.stock_fraction)
    assert published.best_fraction(model, 10, AS_WRITTEN) == approx(expected)


def test_regret_of_example_2_against_quadrature():
    line = page.cell("falling-price/example-2/base/total_cost")
    least = producing_cost(SHORTAGE, 7, 0.522550)
    assert least == approx(7917.61, abs=0.005)
    assert line.regret == approx(producing_cost(SHORTAGE, 10, 0.412773) - least, abs=1e-5)
    assert (line.regret, line.regret_as_used) == (approx(449.75, abs=0.005), 0)
    assert producing_cost(AS_USED, 10, 0.412773) - line.recomputed == approx(137.18, abs=0.005)


@cache
def least_of_all_cycles(model):
    """The least cost on the grid, over each number of cycles whose set-ups alone cost less."""
    least, cycles = np.inf, 1
    while published.parts(model, cycles)["setup_cost"] < least:
        least = min(least, least_on_a_grid(model, cycles))
        cycles += 1
    return least


def test_every_regret_against_brute_force():
    for line in lines().query("quantity == 'k_opt'").itertuples():
        if line.table == "table-3":
            cycles = int(line.row.removeprefix("n="))
        else:
            cycles = int(page.printed_value(f"falling-price/{line.table}", line.row, "n_opt"))
        stated = page.model_of(line)
        used = page.model_of(line, as_used=True)
        for model, regret in ((stated, line.regret), (used, line.regret_as_used)):
            followed = published.total_cost(model, cycles, float(line.printed), PRODUCING)
            if line.table == "table-3":  # its number of cycles is given
                least = least_on_a_grid(model, cycles)
            else:
                least = least_of_all_cycles(model)
            assert regret == approx(followed - least, abs=0.02), line.id


def test_at_the_tables_unit_cost_only_one_row_loses_anything():
    losing = lines().query("regret_as_used > 0")
    assert set(zip(losing.table, losing.row, strict=True)) == {("table-4", "H=12")}


def test_every_traced_cell_says_that_it_rests_on_the_undetermined_unit_cost():
    traced = lines().query("verdict == 'traced'")
    assert traced.departures.str.contains("first_price").all()
    assert traced.cause.str.contains("unit cost of 200 .* source is undetermined").all()


def test_exact_values_of_model_2_are_quoted_with_the_unit_cost_and_the_meaning_of_k():
    for line in lines().query("verdict != 'confirmed'").to_dict("records"):
        has_shortages = line["table"] not in ("example-1", "table-1", "table-2")
        said = words.about_cell(line)
        assert ("may be a scanning fault" in said) == has_shortages, line["id"]
        assert ("share spent producing" in said) == ("production_share" in line["departures"])
