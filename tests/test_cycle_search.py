"""The search of the general cycle must not call a policy optimal that a longer cycle beats."""

import math
from dataclasses import replace

import numpy as np
import pytest
import samples
from pytest import approx
from scipy.optimize import minimize_scalar

import lotsize
from lotsize import Cycle
from lotsize.papers.partial_backlog.claims import as_cycle

CLASSICAL = Cycle(demand_rate=1000, ordering_cost=100, unit_cost=10, holding_cost=2)
CREDIT = Cycle(
    demand_rate=1e5,
    ordering_cost=10,
    unit_cost=400,
    holding_cost=40,
    selling_price=800,
    interest_charged=0.1,
    interest_earned=0.06,
    credit_period=0.25,
    credit_threshold=25_000,
)
DYING = Cycle(
    demand_rate=lambda t: 500 * math.exp(-0.2 * t),
    decay_rate=0.05,
    ordering_cost=90,
    holding_cost=5,
    decay_cost=20,
)


@pytest.mark.parametrize("demand", [1e5, lambda t: 1e5])
def test_credit_threshold_far_beyond_the_classical_order(demand):
    best = replace(CREDIT, demand_rate=demand).solve()
    assert best.status == "optimal"
    assert (best.order_quantity, best.cost_rate) == approx((25_000, 39_900_040), rel=1e-10)
    assert [round(rival.order_quantity) for rival in best.rivals] == [158]


def test_credit_threshold_that_is_not_worth_reaching():
    best = replace(CREDIT, credit_threshold=1e6).solve()
    assert (best.status, round(best.order_quantity)) == ("optimal", 158)


def stepped(step, **changes):
    return replace(
        CLASSICAL,
        demand_rate=lambda t: 800 if t < step else 1000,
        unit_cost=20,
        selling_price=30,
        interest_charged=0.15,
        interest_earned=0.1,
        credit_period=0.5,
        **changes,
    )


def test_order_at_the_threshold_earns_credit_under_stepped_demand():
    best = stepped(0.3, credit_threshold=300).solve()
    assert (best.order_quantity, round(best.cost_rate, 2)) == (300, 16_469.44)
    decaying = stepped(0.4, credit_threshold=400, decay_rate=lambda t: 0.1 if t >= 0.12 else 0)
    assert round(decaying.evaluate(order_quantity=400).cost_rate, 2) == 16_848.99


@pytest.mark.parametrize("early", [1e-3, 1e-5, 1e-7])
def test_decay_that_starts_just_before_the_cycle_ends(early):
    model = replace(CLASSICAL, decay_rate=lambda t: 0.2 if t >= 0.3 - early else 0)
    order = 1000 * (0.3 - early + math.expm1(0.2 * early) / 0.2)
    assert model.evaluate(cycle_time=0.3).order_quantity == approx(order, rel=1e-10)


def test_profit_that_rises_until_demand_overtakes_production_is_bounded():
    """At T = 1.5, sales of 2625 earn 5 each, and the area under the stock is 871.875."""
    model = replace(
        CLASSICAL,
        demand_rate=lambda t: 1000 + 1000 * t,
        production_rate=2500,
        selling_price=15,
        objective="profit",
    )
    best = model.solve()
    assert best.status == "not_attained"
    assert best.profit_rate == approx((5 * 2625 - 100 - 2 * 871.875) / 1.5)
    free_storage = replace(model, holding_cost=0, demand_rate=lambda t: 1000 * math.exp(0.3 * t))
    assert free_storage.solve().status == "not_attained"


def test_far_peak_of_demand_is_found():
    """From time 500 to 600, each sale earns 1000 - 0.2 t. That repays the long wait."""
    model = Cycle(
        demand_rate=lambda t: 1e5 if 500 <= t < 600 else 1000,
        ordering_cost=10,
        holding_cost=0.2,
        selling_price=1000,
        objective="profit",
    )
    best = model.solve()
    profit = 1000 * 500 * (1000 - 0.2 * 250) + 1e5 * 100 * (1000 - 0.2 * 550) - 10
    assert (best.cycle_time, best.profit_rate) == approx((600, profit / 600), rel=1e-8)


def test_demand_that_dies_away():
    best = DYING.solve()
    assert best.status == "not_attained" and math.isnan(best.cycle_time)
    assert [round(rival.cost_rate, 2) for rival in best.rivals] == [724.21]
    assert DYING.evaluate(cycle_time=200).cost_rate == approx(500.45, abs=0.005)
    assert DYING.solve(max_cycle_time=10).cost_rate == approx(724.21, abs=0.005)


@pytest.mark.parametrize(
    "changes",
    [
        {"decay_rate": 0},
        {"decay_rate": 0.19},
        {"demand_rate": lambda t: 500 * math.exp(-1e-4 * t), "decay_rate": 0},
        {"demand_rate": lambda t: 500 / (1 + t / 50) ** 3, "decay_rate": 0},
        {"demand_rate": lambda t: max(500 - t, 0), "decay_rate": 0},
        {"demand_rate": lambda t: 1000 / (1 + math.exp(0.2 * t))},  # it overflows at late times
        {"demand_rate": lambda t: 1000 / (1 + math.exp(0.001 * t)), "decay_rate": 0},
        {"production_rate": 2000},
        {"backlog_fraction": 1, "shortage_cost": 50},
    ],
)
def test_other_demands_that_die_away(changes):
    best = replace(DYING, **changes).solve()
    assert best.status in ("not_attained", "failed") and best.rivals


def dying_at(rate):
    return replace(DYING, demand_rate=lambda t: 500 * math.exp(-rate * t))


@pytest.mark.parametrize("production_rate", [None, 2000])
@pytest.mark.parametrize("rate", [0.0505, 0.055])
def test_demand_that_dies_barely_faster_than_the_stock_decays(rate, production_rate):
    """No cycle needs more than 500/(rate - 0.05) units, so the cost rate tends to 0."""
    best = replace(dying_at(rate), production_rate=production_rate).solve()
    assert best.status == "not_attained"
    assert len(best.rivals) == 1


@pytest.mark.parametrize("rate", [0.0495, 0.05])
def test_demand_that_dies_barely_too_slowly_for_endless_cycles_to_win(rate):
    assert dying_at(rate).solve().status == "optimal"


def test_fading_cost_that_ends_above_the_optimum():
    """The cost rate of long cycles falls for ever, but only towards 20,000."""
    model = replace(
        CLASSICAL,
        demand_rate=lambda t: (1000 + 9000 * math.exp(-0.001 * t)) * math.exp(-0.1 * t),
        decay_rate=0.1,
        unit_cost=0,
    )
    assert model.solve().status == "optimal"


@pytest.mark.parametrize("rate", [0.04, 0.0505, 0.2])
@pytest.mark.parametrize("cycle", [300, 1000])
def test_short_run_that_serves_a_very_long_cycle(rate, cycle):
    """What is made and not sold decays, and a twentieth of the stock does so per unit of time."""
    needed_at_start = 500 * math.expm1((0.05 - rate) * cycle) / (0.05 - rate)
    made = 2000 * math.log1p(0.05 * needed_at_start / 2000) / 0.05
    decayed = made + 500 * math.expm1(-rate * cycle) / rate
    result = replace(dying_at(rate), production_rate=2000).evaluate(cycle_time=cycle)
    assert result.order_quantity == approx(made, rel=1e-9)
    assert result.cost_rate == approx((90 + (5 / 0.05 + 20) * decayed) / cycle, rel=1e-9)


def test_demand_that_dies_more_slowly_than_the_stock_decays():
    """Decay magnifies the tiny late demand, so that must be fitted to its own size."""
    model = replace(DYING, decay_rate=0.3)
    assert model.solve().status == "optimal"
    cycle = 600
    stock_integral = 500 / 0.3 * (math.expm1(0.1 * cycle) / 0.1 + math.expm1(-0.2 * cycle) / 0.2)
    expected = (90 + (5 + 20 * 0.3) * stock_integral) / cycle
    assert model.evaluate(cycle_time=cycle).cost_rate == approx(expected, rel=1e-8)


def slowly_growing(rng):
    model = samples.partial_backlog(rng)
    return replace(model, demand_growth=model.discount_rate + 10 ** rng.uniform(-3, -1))


def first_and_slow(models):
    """The first two models run by default."""
    return [*models[:2], *(pytest.param(one, marks=pytest.mark.slow) for one in models[2:])]


@pytest.mark.parametrize("model", first_and_slow(samples.draw(slowly_growing, 16, 11)))
def test_slowly_growing_demand_has_the_status_of_partial_backlog(model):
    exact = model.solve()
    general = as_cycle(model).solve()
    assert general.status == exact.status
    if exact.status == "optimal":
        assert general.profit_rate == approx(exact.profit_rate, rel=1e-7)


def test_both_the_stock_and_the_shortage_run_away():
    model = lotsize.PartialBacklog(
        demand_rate=145,
        ordering_cost=250,
        unit_cost=0.585,
        holding_cost=0.0237,
        selling_price=1.05,
        shortage_cost=0,
        lost_sale_cost=0.239,
        impatience=0.0137,
        stock_sensitivity=0.0707,
        demand_growth=0.00675,
    )
    assert as_cycle(model).solve().status == model.solve().status == "unbounded"


def test_growing_goods_that_pay_only_after_they_can_be_followed():
    """The stock can be followed until about time 840, and cycles win from about 1,600 on."""
    model = lotsize.PartialBacklog(
        demand_rate=1200,
        ordering_cost=5,
        unit_cost=36,
        holding_cost=32.5,
        selling_price=112,
        shortage_cost=2.6,
        impatience=0.034,
        stock_sensitivity=0.118,
        demand_growth=0.0148,
        decay_rate=-0.35,
        discount_rate=0.0135,
    )
    general = as_cycle(model)
    assert general.solve().status == model.solve().status == "unbounded"
    capped = general.solve(max_cycle_time=5000)
    assert capped.status == "failed"
    assert model.solve(cycle_time=5000).profit_rate > capped.rivals[0].profit_rate


def test_cap_that_binds():
    best = CLASSICAL.solve(max_cycle_time=0.2)
    assert (best.status, best.cycle_time, best.rivals) == ("optimal", 0.2, ())
    assert best.cost_rate == approx(10_700, rel=1e-12)
    assert "max_cycle_time binds" in best.message
    assert "binds" not in CLASSICAL.solve(max_cycle_time=0.4).message


def test_cap_that_binds_with_shortages():
    model = replace(CLASSICAL, backlog_fraction=1, shortage_cost=6)
    best = model.solve(max_cycle_time=0.2)
    assert (best.status, best.cycle_time) == ("optimal", 0.2)
    assert best.stock_time == approx(0.2 * 6 / (2 + 6), rel=1e-5)
    held = model.solve(stock_time=0.19, max_cycle_time=0.2)
    assert (held.status, held.stock_time, held.cycle_time) == ("optimal", 0.19, 0.2)


def test_cap_beats_a_local_optimum():
    best = DYING.solve(max_cycle_time=200)
    assert (best.status, best.cycle_time, round(best.cost_rate, 2)) == ("optimal", 200, 500.45)
    assert [round(rival.cost_rate, 2) for rival in best.rivals] == [724.21]


def test_cap_that_is_out_of_reach_is_not_optimal():
    assert DYING.solve(max_cycle_time=1e5).status == "failed"


@pytest.mark.parametrize("salvage", [4, 13.9])
def test_salvage_that_does_not_cover_the_loss(salvage):
    def cost(cycle):
        stock_integral = 1000 * (math.expm1(0.5 * cycle) / 0.5 - cycle) / 0.5
        return 10_000 + (100 + (2 + (10 - salvage) * 0.5) * stock_integral) / cycle

    best = replace(CLASSICAL, decay_rate=0.5, decay_cost=-salvage).solve()
    assert best.cost_rate == approx(minimize_scalar(cost, bounds=(0.01, 9)).fun, rel=1e-9)


def test_salvage_that_pays_for_letting_goods_rot():
    assert replace(CLASSICAL, decay_rate=0.5, decay_cost=-14.1).solve().status == "unbounded"
    only_when_old = replace(CLASSICAL, decay_rate=lambda t: 0.5 * (t > 100), decay_cost=-500)
    assert only_when_old.solve().status == "unbounded"


def test_inflation_that_is_slower_than_the_cost_of_holding():
    def cost(cycle):
        span = math.expm1(0.1 * cycle) / 0.1
        return (100 + 10_000 * cycle + 2000 * (span - cycle) / 0.1) / span

    best = replace(CLASSICAL, discount_rate=-0.1).solve()
    assert best.cost_rate == approx(minimize_scalar(cost, bounds=(0.01, 9)).fun, rel=1e-9)


@pytest.mark.parametrize("holding", [0, 2])
def test_inflation_that_makes_hoarding_pay(holding):
    model = replace(CLASSICAL, holding_cost=holding, discount_rate=-0.25)
    assert model.solve().status == "not_attained"


def test_credit_is_refused_under_inflation():
    with pytest.raises(ValueError, match="credit_period together with discount_rate"):
        replace(CREDIT, discount_rate=-0.05)


def salvage_or_inflation(rng):
    growth = rng.choice([0, -0.1, 0.1]) * rng.random()
    return replace(
        CLASSICAL,
        demand_rate=lambda t: 1000 * math.exp(growth * t),
        decay_rate=rng.choice([0, 0.3]) * rng.random(),
        decay_cost=-30 * rng.random(),
        discount_rate=rng.choice([0, -0.3]) * rng.random(),
        production_rate=rng.choice([None, None, 4000]),
        selling_price=15,
        objective=rng.choice(["cost", "profit"]),
        averaging=rng.choice(["annuity", "per_cycle"]),
    )


def assert_no_cycle_beats_an_optimum(model):
    best = model.solve()
    if best.status != "optimal":
        return
    for cycle in np.geomspace(0.01, 1e4, 25):
        try:
            other = model.evaluate(cycle_time=cycle)
        except ValueError:  # the demand overflows
            return
        if model.objective == "cost":
            assert not other.cost_rate < best.cost_rate
        else:
            assert not other.profit_rate > best.profit_rate


@pytest.mark.parametrize("model", first_and_slow(samples.draw(salvage_or_inflation, 20, 12)))
def test_salvage_and_inflation_give_no_false_optimum(model):
    assert_no_cycle_beats_an_optimum(model)


def test_one_bad_combination_spares_the_others():
    table = lotsize.sensitivity(CLASSICAL, production_rate=[2000, 900, 5000])
    assert table.status.tolist() == ["optimal", "invalid", "optimal"]
    assert "production_rate must be greater" in table.message[1]
    assert table.cost_rate[0] == approx(10_000 + math.sqrt(2 * 100 * 1000 * 2 / 2))


def test_holding_the_cycle_fits_the_functions_once():
    calls = []

    def demand(t):
        calls.append(t)
        return 1000 + t

    model = replace(CLASSICAL, demand_rate=demand, backlog_fraction=1, shortage_cost=6)
    model.evaluate(stock_time=0.1, cycle_time=0.2)
    for_one_fit = len(calls)
    calls.clear()
    assert model.solve(cycle_time=0.2).status == "optimal"
    assert len(calls) == for_one_fit


def barely_outgrowing(excess):
    """Lost sales are free, so the few customers at the end of an immense shortage repay it."""
    return lotsize.PartialBacklog(
        demand_rate=14_000,
        ordering_cost=6000,
        unit_cost=66,
        holding_cost=0.74,
        selling_price=136,
        shortage_cost=3.7,
        impatience=0.7,
        discount_rate=0.5,
        demand_growth=0.5 + excess,
    )


@pytest.mark.parametrize("excess", [0.006, 0.001])
def test_demand_that_overflows_before_a_long_cycle_wins(excess):
    model = barely_outgrowing(excess)
    general = as_cycle(model).solve()
    assert general.status == model.solve().status == "unbounded"
    assert general.rivals


@pytest.mark.parametrize("excess", [0, -0.001])
def test_demand_that_does_not_quite_outgrow_discounting(excess):
    model = barely_outgrowing(excess)
    assert as_cycle(model).solve().profit_rate == approx(model.solve().profit_rate, rel=1e-7)


def test_loss_that_is_still_settling_when_the_demand_overflows():
    model = lotsize.PartialBacklog(
        demand_rate=3.4,
        ordering_cost=5.6,
        unit_cost=25.7,
        holding_cost=39,
        selling_price=30,
        shortage_cost=161,
        lost_sale_cost=5,
        impatience=55,
        demand_growth=0.0016,
        discount_rate=0.053,
    )
    assert as_cycle(model).solve().status == model.solve().status == "not_attained"


@pytest.mark.parametrize("quantity", [50, 300, 390])
def test_order_is_used_up_just_before_demand_overtakes_production(quantity):
    """Demand adds up to 100 T + 50 T^2, and reaches the production rate at T = 2."""
    model = replace(CLASSICAL, demand_rate=lambda t: 100 + 100 * t, production_rate=300)
    cycle = math.sqrt(1 + quantity / 50) - 1
    assert model.evaluate(order_quantity=quantity).cycle_time == approx(cycle)
    assert model.evaluate(order_quantity=410).status == "failed"


@pytest.mark.parametrize("quantity", [100, 900, 1240])
def test_order_is_used_up_just_before_demand_turns_negative(quantity):
    """Demand adds up to 500 T - 50 T^2, which is 1250 when it ends at T = 5."""
    model = replace(CLASSICAL, demand_rate=lambda t: 500 - 100 * t)
    cycle = 5 - math.sqrt(25 - quantity / 50)
    assert model.evaluate(order_quantity=quantity).cycle_time == approx(cycle)
    with pytest.raises(ValueError, match="demand_rate"):
        model.evaluate(order_quantity=1300)
