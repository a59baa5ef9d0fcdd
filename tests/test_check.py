"""The ledger's verdicts on a reader's own table."""

import math
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from checked import CREDIT, text_table, yang_model
from pytest import approx
from scipy.optimize import minimize_scalar

import lotsize
from lotsize import check


def test_table_5_of_yang_and_others():
    """Yang, Chi, Zhou, Fan and Piramuthu (2020), doi:10.1016/j.dss.2020.113308."""
    table = pd.read_csv(Path(__file__).parent / "data" / "yang-2020-table-5.csv", dtype=str)

    def taylor(model):
        carrying = model.holding_cost + model.decay_cost * model.decay_rate
        return math.sqrt(2 * model.ordering_cost * model.demand_rate / carrying)

    cells = check(
        yang_model, table.rename(columns={"cost": "cost_rate"}), routes={"order_quantity": taylor}
    )
    assert cells.groupby(["quantity", "verdict"]).size().to_dict() == {
        ("cost_rate", "confirmed"): 25,
        ("cycle_time", "confirmed"): 25,
        ("order_quantity", "reproduced"): 25,
    }
    released = [*lotsize.ledger().columns, "diagnosis"]
    assert list(cells.columns[: len(released)]) == released


def test_gives_the_standings_of_the_ledger():
    lines = lotsize.ledger("trade-credit").query("table == 'table-1' and quantity != 'd2PV'")
    columns = {"cycle_time": "T", "order_quantity": "Q", "total_cost": "PV"}
    printed = {name: " ".join(lines.printed[lines.quantity == q]) for name, q in columns.items()}
    cells = check(CREDIT, text_table(ordering_cost="100 200 300", **printed))
    for column in ("standing", "exact", "exact_at_printed", "regret"):
        assert cells[column].tolist() == lines[column].tolist()


def test_tells_the_two_usual_failures_apart():
    table = text_table(cycle_time="0.246 0.353 0.353 1.5", total_cost="21170.6 21225.5 20299.4 1")
    cells = check(CREDIT, table).query("quantity == 'total_cost'")
    expected = ["", "policy_not_optimal", "wrong_for_policy", "policy_not_allowed"]
    assert cells.diagnosis.tolist() == expected
    assert cells.regret.iloc[1] == approx(54.93, abs=0.01)


def test_rounding_neither_loses_the_credit_nor_excuses_a_cost():
    model = replace(CREDIT, credit_threshold=300)
    cells = check(
        model, text_table(cycle_time="0.299 0.299 0.2", total_cost="21186.45 21263.38 21600")
    )
    assert cells.regret[0] == 0 and "threshold order" in cells.cause[0]
    assert cells.diagnosis[1::2].tolist() == ["", "wrong_for_policy", "wrong_for_policy"]


def test_stock_time_is_the_cycle_where_there_are_no_shortages():
    model = lotsize.Cycle(demand_rate=1000, ordering_cost=150, holding_cost=2)
    for times in ({"stock_time": "0.50"}, {"stock_time": "0.50", "cycle_time": "0.500"}):
        cells = check(model, text_table(**times, cost_rate=f"{150 / 0.5004 + 500.4:.3f}"))
        assert cells.diagnosis.iloc[-1] == "policy_not_optimal"


def test_longest_cycle_rules_out_cycles_in_which_demand_has_died():
    model = lotsize.Cycle(
        demand_rate=lambda t: 1000 - 250 * t, ordering_cost=150, holding_cost=2, unit_cost=1
    )
    best = minimize_scalar(lambda T: 150 / T + 875 * T - 500 * T**2 / 3, bounds=(0.1, 1))
    table = text_table(cycle_time=f"{best.x:.3f}")
    assert check(model, table, max_cycle_time=1).verdict[0] == "confirmed"
    assert lotsize.sensitivity(model, max_cycle_time=[1]).cycle_time[0] == approx(best.x, 1e-4)


def test_a_column_that_the_model_function_passes_over_is_refused():
    def model(A):
        return replace(CREDIT, ordering_cost=A)

    for columns, words in (
        ({"A": "100", "decay_rate": "0.04"}, "does not take the column 'decay_rate'"),
        ({"A": "100", "order_quantiy": "246"}, "seems to give order_quantity"),
        ({"a": "100"}, "asks for A"),
    ):
        with pytest.raises(ValueError, match=words):
            check(model, text_table(**columns, cycle_time="0.246"))


def test_a_default_does_not_make_a_function_take_the_whole_row():
    table = text_table(decay_rate="0.5", cycle_time="0.2")
    with pytest.raises(ValueError, match="does not take the column 'decay_rate'"):
        check(lambda A=100: replace(CREDIT, ordering_cost=A), table)
    expected = replace(CREDIT, decay_rate=0.5).solve().cycle_time
    for model in (lambda row: replace(CREDIT, **row), lambda **row: replace(CREDIT, **row)):
        assert check(model, table).exact[0] == expected


def test_fixed_decision_is_not_optimised():
    table = text_table(cycles="1 2", present_value="23546.0 17610.2")
    model = lotsize.example("falling-price")
    assert check(model, table, fixed=["cycles"]).verdict.tolist() == ["confirmed"] * 2
    assert set(check(model, table).standing) == {"differs"}


def test_model_without_an_optimum_and_a_blank_cell():
    table = pd.DataFrame({"cycle_time": ["0.5"], "profit_rate": [None]})
    cells = check(lotsize.example("partial-backlog"), table)
    assert (cells.standing[0], cells.verdict[1]) == ("no_optimum", "illegible")


@pytest.mark.parametrize(
    ("table", "options", "words"),
    [
        (pd.DataFrame({"cycle_time": [0.25]}), {}, "dtype=str"),
        (text_table(cycle_time="abc"), {}, "plain number"),
        (text_table(ordering_cost="1"), {}, "no column names a result"),
        (text_table(orderng_cost="1", cycle_time="1"), {}, "seems to give ordering_cost"),
        (text_table(profit_rate="1"), {}, "no result profit_rate"),
        (
            text_table(cycle_time="1"),
            {"routes": {"cycle_time": lambda cycle_time: 1}},
            "may read only",
        ),
    ],
)
def test_bad_table_is_refused(table, options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        check(CREDIT, table, **options)


def test_command_writes_a_report(cli, saved):
    path = saved("Case;Ordering Cost;T;total_cost\n50%_a;100;0,353;21225,5\nb;200;0,348;21513,30\n")
    command = "check trade-credit", path, "--column cycle_time=T"
    assert cli(*command, "--format csv").table.standing.tolist() == ["differs"] * 2 + ["holds"] * 2
    assert "| 21513.30 |" in cli(*command).out and "is not the optimum" in cli(*command).out
    assert r"50\%\_a" in cli(*command, "--format latex").out


def test_misspelt_column_is_refused_before_any_row_is_solved(monkeypatch):
    def solve(*_, **__):
        raise AssertionError("a row was solved")

    monkeypatch.setattr(type(CREDIT), "solve", solve)
    table = text_table(holding_cost="1.01 1.02", orderng_cost="1 2", cycle_time="0.2 0.3")
    with pytest.raises(ValueError, match="seems to give ordering_cost"):
        check(CREDIT, table)
