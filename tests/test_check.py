"""The ledger's verdicts on a reader's own table."""

import math
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import lotsize
from lotsize import check

CREDIT = lotsize.example("trade-credit")


def text_table(**columns):
    return pd.DataFrame({name: cells.split() for name, cells in columns.items()})


def test_table_5_of_yang_and_others():
    """Yang, Chi, Zhou, Fan and Piramuthu (2020), doi:10.1016/j.dss.2020.113308."""
    table = pd.read_csv(Path(__file__).parent / "data" / "yang-2020-table-5.csv", dtype=str)

    def model(A, beta, h0, c, h, decay):
        return lotsize.Cycle(
            ordering_cost=A,
            demand_rate=100 - beta * decay,
            holding_cost=h + h0 * (1 - decay) ** 2,
            decay_rate=decay,
            decay_cost=c,
        )

    def taylor(model):
        carrying = model.holding_cost + model.decay_cost * model.decay_rate
        return math.sqrt(2 * model.ordering_cost * model.demand_rate / carrying)

    cells = check(
        model, table.rename(columns={"cost": "cost_rate"}), routes={"order_quantity": taylor}
    )
    assert cells.groupby(["quantity", "verdict"]).size().to_dict() == {
        ("cost_rate", "confirmed"): 25,
        ("cycle_time", "confirmed"): 25,
        ("order_quantity", "reproduced"): 25,
    }
    assert list(cells.columns) == [*lotsize.ledger().columns, "diagnosis"]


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
        (text_table(orderng_cost="1", cycle_time="1"), {}, "did you mean ordering_cost"),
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
