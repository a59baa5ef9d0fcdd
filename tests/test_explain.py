"""`explain` finds slips that were planted with closed forms, and offers nothing for mere errors."""

import inspect
import math
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize_scalar

import lotsize

COLUMNS = ["kind", "name", "value", "explains", "cause"]
STATED = {"demand_rate": 1000, "ordering_cost": 100, "unit_cost": 7, "holding_cost": 2}
CLASSICAL = lotsize.DiscountedDecay(**STATED)
HOLDING = [1.5, 2.5, 3, 4]


def classical(**changes):
    """The economic order quantity, from its closed form."""
    D, K, c, h = (STATED | changes).values()
    Q = math.sqrt(2 * K * D / h)
    return {"cycle_time": Q / D, "order_quantity": Q, "cost_rate": h * Q + c * D}


def printed(rows, **inputs):
    """A table with six significant digits in each result."""
    results = pd.DataFrame(rows).map(lambda value: f"{value:#.6g}".removesuffix("."))
    return results.assign(**{name: list(map(str, values)) for name, values in inputs.items()})


def by_holding_cost(change=lambda row: row, **used):
    rows = [change(classical(holding_cost=h, **used)) for h in HOLDING]
    return printed(rows, holding_cost=HOLDING)


def found(model, table, **keywords):
    """Each cause as its kind, its name and its value, if it has one."""
    causes = lotsize.explain(model, table, **keywords)
    return [
        (one.kind, one.name) if math.isnan(one.value) else (one.kind, one.name, one.value)
        for one in causes.itertuples()
    ]


def test_it_takes_the_arguments_of_check():
    assert list(inspect.signature(lotsize.explain).parameters) == [
        *inspect.signature(lotsize.check).parameters,
        "time_limit",
    ]


def test_a_right_table_gives_the_columns_and_no_rows():
    causes = lotsize.explain(CLASSICAL, by_holding_cost())
    assert causes.empty and list(causes.columns) == COLUMNS


# input


def wang_profit(p, T, a, b, lam, c, K, h):
    """Demand dies away as fast as stock decays, so the order is the first demand times T."""
    demand = a - b * p
    sold = demand * -math.expm1(-lam * T) / lam
    held = (demand * T - sold) / lam
    return {"TP": (p * sold - K - c * demand * T - h * held) / T, "Q": demand * T}


WANG = lotsize.Problem(
    function=wang_profit,
    maximize="TP",
    decisions={"p": (6, 12), "T": (0.1, 20)},
    inputs={"a": 120, "b": 10, "lam": 0.05, "c": 6, "K": 100, "h": 0.02},
)
WANG_TABLE = pd.DataFrame(
    [
        ["120", "10", "0.05", "8.2112", "3.7238", "141.0897"],
        ["117.3339", "9.7854", "0.04721", "8.2034", "3.8668", "143.3065"],
    ],
    columns=["a", "b", "lam", "p", "T", "Q"],
)


@pytest.mark.parametrize("rows", [[0, 1], [1, 0], [0]])
def test_wangs_table_fits_a_unit_cost_of_4(rows):
    estimated = [("rounding", "lam")] if 1 in rows else []  # the second row's inputs
    assert found(WANG, WANG_TABLE.iloc[rows]) == [("input", "c", 4), *estimated]


def test_the_cell_that_gave_the_value_does_not_count():
    causes = lotsize.explain(WANG, WANG_TABLE.head(1))
    assert causes.explains.tolist() == [2]
    assert causes.cause[0] == (
        "If c is 4, in place of the stated 6, all 3 cells that differ agree with the model (the"
        " one from which we found that value, and 2 others)."
    )


def test_rounded_inputs_let_the_value_give_the_second_row_too():
    rounded = ["a", "b", "lam"]
    differing = lotsize.check(WANG, WANG_TABLE, rounded=rounded).standing.eq("differs").sum()
    causes = lotsize.explain(WANG, WANG_TABLE, rounded=rounded)
    assert causes[["name", "value", "explains"]].values.tolist() == [["c", 4, differing - 1]]


def test_a_value_must_give_two_other_cells():
    table = printed([classical(ordering_cost=150)])
    assert found(CLASSICAL, table) == [("input", "ordering_cost", 150)]
    assert found(CLASSICAL, table.drop(columns="cycle_time")) == []
    repeated = pd.concat([table.drop(columns="cycle_time")] * 3)
    assert found(CLASSICAL, repeated) == []


@pytest.mark.parametrize("value", [0.1, 10, 90, 125, 1000, 100_000])
def test_an_input_is_found_near_and_far(value):
    table = by_holding_cost(ordering_cost=value)
    assert found(CLASSICAL, table) == [("input", "ordering_cost", value)]


def test_a_value_that_is_not_round_is_no_cause():
    assert found(CLASSICAL, by_holding_cost(ordering_cost=123.45)) == []


def test_orders_at_a_threshold_point_to_no_value():
    """Any very small ordering cost would make these orders the best."""
    model = lotsize.example("trade-credit")
    table = pd.DataFrame(
        {
            "credit_threshold": ["60", "70", "80"],
            "cycle_time": ["0.060", "0.070", "0.080"],
            "order_quantity": ["60.00", "70.00", "80.00"],
        }
    )
    cheap = replace(model, ordering_cost=1)
    assert lotsize.check(cheap, table).standing.eq("holds").all()
    assert found(model, table) == []


def test_a_cause_must_not_spoil_a_cell_that_agreed():
    table = by_holding_cost(ordering_cost=150)
    table.loc[3] = by_holding_cost().loc[3]
    assert ("input", "ordering_cost", 150) not in found(CLASSICAL, table)


def test_one_row_may_belong_to_another_value_than_it_lists():
    table = by_holding_cost().assign(holding_cost=["1.5", "2.5", "3.5", "4"])
    causes = lotsize.explain(CLASSICAL, table)
    assert causes[["name", "value", "explains"]].values.tolist() == [["holding_cost", 3, 2]]
    assert "in row (holding_cost=3.5)" in causes.cause[0]


def test_per_cent_changes_may_start_from_another_value():
    factors = {"-25%": 0.75, "+15%": 1.15, "+35%": 1.35}
    rows = [classical(ordering_cost=137 * factor) for factor in factors.values()]
    table = printed(rows, parameter=["ordering_cost"] * 3, change=factors)
    assert found(CLASSICAL, table) == [("input", "ordering_cost", 137)]


def test_inputs_that_the_table_cannot_tell_apart_are_both_listed():
    rows = [classical(ordering_cost=200, holding_cost=h) for h in HOLDING]
    table = printed(rows, holding_cost=HOLDING)[["holding_cost", "order_quantity"]]
    causes = lotsize.explain(CLASSICAL, table)
    assert {("ordering_cost", 200), ("demand_rate", 2000)} == set(
        zip(causes.name, causes.value, strict=True)
    )
    assert causes.cause[1].startswith("Alternatively, if")


def test_a_model_function_has_its_own_inputs_and_those_that_it_sets():
    def model(h, K=100):
        return lotsize.DiscountedDecay(**STATED | {"holding_cost": h, "ordering_cost": K})

    def table(**used):
        return by_holding_cost(**used).rename(columns={"holding_cost": "h"})

    assert found(model, table(ordering_cost=80)) == [("input", "K", 80)]
    assert found(model, table(demand_rate=1200)) == [("input", "demand_rate", 1200)]


def test_a_function_that_raises_at_other_inputs_stops_nothing():
    def model(h, grade=1, K=100):
        demand = {1: 1000}[grade]
        return replace(CLASSICAL, demand_rate=demand, holding_cost=h, ordering_cost=K)

    table = by_holding_cost(ordering_cost=80).rename(columns={"holding_cost": "h"})
    assert found(model, table) == [("input", "K", 80)]


@pytest.mark.parametrize(
    ("model", "name", "value"),
    [
        (lotsize.example("trade-credit"), "credit_period", 45 / 365),
        (lotsize.example("trade-credit"), "credit_threshold", 300),
        (lotsize.example("discounted-decay"), "decay_rate", 0),
        (lotsize.example("markdown"), "markdown_level", 12),
        (CLASSICAL, "decay_rate", 0.08),
        (
            replace(lotsize.example("partial-backlog", 2), demand_growth=0.05),
            "demand_growth",
            -0.05,
        ),
    ],
)
def test_days_thresholds_zeros_counts_and_signs(model, name, value):
    costs = [model.ordering_cost * factor for factor in (0.5, 1, 1.25)]
    results = [replace(model, ordering_cost=K, **{name: value}).solve().to_dict() for K in costs]
    table = printed(pd.DataFrame(results).select_dtypes("float"), ordering_cost=costs)
    table = table.drop(columns="present_value", errors="ignore")
    assert found(model, table)[0] == ("input", name, value)


# part


def test_purchases_are_left_out_of_the_total():
    assert found(CLASSICAL, by_holding_cost(unit_cost=0)) == [("part", "purchase")]


def test_only_the_purchases_that_decay_are_counted():
    model = replace(CLASSICAL, decay_rate=0.2)
    rows = [{"cost_rate": replace(model, holding_cost=h).solve().cost_rate - 7000} for h in HOLDING]
    table = printed(rows, holding_cost=HOLDING)
    assert found(model, table) == [("part", "demand_rate * unit_cost")]


def test_a_part_that_no_input_switches_off_is_left_out_of_the_optimisation():
    model = replace(lotsize.example("trade-credit"), decay_rate=0.3)

    def lesser_cost(cycle):
        result = model.evaluate(cycle_time=cycle)
        return result.total_cost - result.breakdown["purchase"]

    best = minimize_scalar(lesser_cost, bounds=(0.1, 0.9), options={"xatol": 1e-9})
    table = printed([{"cycle_time": best.x, "total_cost": best.fun}])
    assert found(model, table) == [("part", "purchase")]


def carbon_cost(Q, K, h, D=60000, e=600, g=1, C=0.2, cap=8000):
    return K * D / Q + h * Q / 2 + C * (e * D / Q + g * Q / 2 - cap)


CARBON = lotsize.Problem(
    function=carbon_cost, minimize="TC", decisions={"Q": (1, 1e6)}, inputs={"K": 180, "h": 0.3}
)


def test_a_problem_loses_the_term_that_an_input_switches_off():
    def without_cap(K):
        Q = math.sqrt(2 * (K + 0.2 * 600) * 60000 / 0.5)
        return {"Q": Q, "TC": 0.5 * Q}

    table = printed([without_cap(200), without_cap(250)], K=[200, 250])
    assert found(CARBON, table) == [("part", "cap")]


def test_a_constant_that_the_model_lacks_is_named_in_the_readers_symbols():
    def model(K, C=0.2, cap=8000):
        return replace(CLASSICAL, ordering_cost=K, decay_rate=0.1 * C)

    rows = [{"cost_rate": model(K).solve().cost_rate - 1600} for K in (50, 80, 90)]
    assert found(model, printed(rows, K=[50, 80, 90])) == [("part", "C * cap")]


def test_a_problem_loses_a_named_result_that_moves_the_optimum():
    def profit(Q, K, D=1000, h=2):
        freight = 3 * math.sqrt(Q)
        return {"TP": 5 * D - K * D / Q - h * Q / 2 - freight, "freight": freight}

    model = lotsize.Problem(
        function=profit, maximize="TP", decisions={"Q": (1, 1e4)}, inputs={"K": 100}
    )
    rows = [{"Q": math.sqrt(1000 * K), "TP": 5000 - 2 * math.sqrt(1000 * K)} for K in (50, 80)]
    assert found(model, printed(rows, K=[50, 80])) == [("part", "freight")]


# scale


@pytest.mark.parametrize(
    ("name", "factor"),
    [
        *[("cycle_time", factor) for factor in (365, 360, 52, 12, 100)],
        ("cost_rate", 1 / 12),
        ("cost_rate", 0.001),
    ],
)
def test_a_column_is_in_another_unit(name, factor):
    table = by_holding_cost(lambda row: row | {name: row[name] * factor})
    assert found(CLASSICAL, table) == [("scale", name, factor)]
    assert found(CLASSICAL, table.head(1)) == [("scale", name, factor)]


def test_a_cost_is_per_cycle():
    table = by_holding_cost(lambda row: row | {"cost_rate": row["cost_rate"] * row["cycle_time"]})
    causes = lotsize.explain(CLASSICAL, table)
    assert causes.kind.tolist() == ["scale"] and "per cycle" in causes.cause[0]


def test_an_input_or_a_fixed_decision_is_listed_in_another_unit():
    table = by_holding_cost().assign(holding_cost=["150", "250", "300", "400"])
    assert found(CLASSICAL, table) == [("scale", "holding_cost", 100)]

    days = [30, 60, 90]
    rows = [{"cost_rate": 7000 + 100 * 365 / day + 1000 * day / 365} for day in days]
    table = printed(rows, cycle_time=days)
    assert found(CLASSICAL, table, fixed="cycle_time") == [("scale", "cycle_time", 365)]


# swap


def test_two_columns_change_places():
    names = {"cycle_time": "order_quantity", "order_quantity": "cycle_time"}
    table = by_holding_cost().rename(columns=names)
    assert found(CLASSICAL, table) == [("swap", "order_quantity and cycle_time")]


def test_two_rows_change_places():
    table = by_holding_cost().assign(holding_cost=["1.5", "4", "3", "2.5"])
    assert found(CLASSICAL, table) == [("swap", "holding_cost=4 and holding_cost=2.5")]


def test_two_columns_of_inputs_change_places():
    rows = [classical(holding_cost=h, unit_cost=c) for h, c in [(2, 5), (3, 8)]]
    table = printed(rows, holding_cost=[5, 8], unit_cost=[2, 3])
    [(kind, name)] = found(CLASSICAL, table)
    assert kind == "swap" and set(name.split(" and ")) == {"holding_cost", "unit_cost"}


# digit


def with_order(text):
    """The right order in the changed row is 282.843."""
    table = by_holding_cost()
    table.loc[1, "order_quantity"] = text
    return table


@pytest.mark.parametrize(
    "text", ["232.843", "228.843", "28.843", "2282.843", "28.2843", "282843", "-282.843", "282.43"]
)
def test_one_number_is_mistyped(text):
    assert found(CLASSICAL, with_order(text)) == [("digit", "order_quantity", 282.843)]


@pytest.mark.parametrize("text", ["282.847", "281.943", "282.9"])
def test_the_last_digit_or_two_digits_are_no_slip_of_the_keyboard(text):
    assert found(CLASSICAL, with_order(text)) == []


def test_a_digit_needs_the_rest_of_its_row():
    table = with_order("232.843")
    assert found(CLASSICAL, table.iloc[[1]][["holding_cost", "order_quantity"]]) == []
    table.loc[1, "cost_rate"] = "7777.77"
    assert found(CLASSICAL, table) == []


# All kinds


def test_two_slips_are_both_found():
    table = by_holding_cost(ordering_cost=150)
    table.loc[0, "cost_rate"] = table.cost_rate[0].replace("76", "67")
    assert found(CLASSICAL, table) == [
        ("input", "ordering_cost", 150),
        ("digit", "cost_rate", 7670.82),
    ]

    table = by_holding_cost(lambda row: row | {"cycle_time": 365 * row["cycle_time"]}, unit_cost=0)
    assert set(found(CLASSICAL, table)) == {("scale", "cycle_time", 365), ("part", "purchase")}


def test_random_errors_get_no_cause():
    rng = np.random.default_rng(12)

    def blurred(row, size):
        return {name: value * (1 + size * rng.normal()) for name, value in row.items()}

    for size in np.geomspace(1e-4, 0.2, 12):
        assert found(CLASSICAL, by_holding_cost(partial(blurred, size=size))) == []


def test_a_hopeless_table_takes_few_solves(monkeypatch):
    solves = []
    solve = lotsize.DiscountedDecay.solve

    def counted(model, **held):
        solves.append(model)
        return solve(model, **held)

    monkeypatch.setattr(lotsize.DiscountedDecay, "solve", counted)
    rng = np.random.default_rng(3)
    table = by_holding_cost(
        lambda row: {name: x * rng.uniform(0.8, 1.2) for name, x in row.items()}
    )
    assert found(CLASSICAL, table) == []
    assert 0 < len(solves) < 60


def test_spending_that_is_a_decision_is_left_out_of_the_profit():
    """Spending x earns a * sqrt(x), so the best x is a^2 / 4 and the takings are a^2 / 2."""
    model = lotsize.Problem(
        function=lambda x, a: a * math.sqrt(x) - x,
        maximize="TP",
        decisions={"x": (0, 1000)},
        inputs={"a": 10},
    )
    slopes = [7, 11, 13]
    table = printed([{"x": a**2 / 4, "TP": a**2 / 2} for a in slopes], a=slopes)
    causes = lotsize.explain(model, table)
    assert (causes.kind[0], causes.name[0], causes.explains[0]) == ("part", "x", 3)
