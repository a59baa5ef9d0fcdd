"""`check` on tables that were pasted from other papers, or that have the same quirks."""

import math
from dataclasses import replace

import pandas as pd
import pytest
from checked import EOQ, ITEM, wrong
from pytest import approx

import lotsize
from lotsize import check, report

CYCLE = lotsize.Cycle(demand_rate=1000, ordering_cost=100, unit_cost=10, holding_cost=2)


@pytest.mark.parametrize(
    "table",
    [
        "Parameter Change Q TC\nA − 50% 223.61 447.21\n− 20% 282.84 565.69\n20% 346.41 692.82",
        "Parameter Change(%) Q TC\nA - 50 223.61 447.21\n- 20 282.84 565.69\n+ 20 346.41 692.82",
        "Parameter Change Q TC\nA − 50% − 29.29 − 29.29\n− 20% − 10.56 − 10.56\n+ 20% 9.54 9.54",
        "A Q TC\n– 50% 223.61 447.21\n– 20% 282.84 565.69\n+ 20% 346.41 692.82",
    ],
)
def test_a_minus_sign_may_stand_apart_from_its_number(table):
    cells = check(EOQ, table)
    assert cells.row.unique().tolist() == ["A=-50%", "A=-20%", "A=+20%"]
    assert wrong(cells) == []


def test_otherwise_a_dash_before_a_number_is_a_cell():
    cells = check(EOQ, "Parameter Change Q TC\nA -50% - 447.21\n- 20% 346.41 692.82")
    assert cells.standing.tolist() == ["not_applicable", "holds", "holds", "holds"]


@pytest.mark.parametrize(
    "second", ["h Q TC\n1 447.21 447.21", "Table 2\nA TC Q\n150 774.60 387.30"]
)
def test_a_second_table_is_not_read_under_the_first_header(second):
    with pytest.raises(ValueError, match="is a second header"):
        check(EOQ, "A Q TC\n50 223.61 447.21\n" + second)


def test_a_first_row_without_results_is_no_header():
    with pytest.warns(UserWarning, match="can't be read"):
        cells = check(EOQ, "Parameter Value Q TC\nA 50 N/A N/A\n80 282.84 565.69")
    assert cells.row.tolist() == ["A=50", "A=50", "A=80", "A=80"]
    assert cells.standing.tolist() == 2 * ["not_applicable"] + 2 * ["holds"]


def test_a_row_that_has_shifted_spoils_no_other():
    table = "Parameter Value Q TC\nA 50 223.61 447.21\n80 282.84 565.69 1\nh 1 447.21 447.21"
    with pytest.warns(UserWarning, match="can't be judged"):
        cells = check(EOQ, table)
    assert cells.standing.tolist() == 2 * ["holds"] + 2 * ["not_applicable"] + 2 * ["holds"]


@pytest.mark.parametrize(
    "table",
    [
        "Parameter,Value,Q\nA,50 (-50%),223.61\n,150 (+50%),387.30",
        "Parameter,Change,Q\nA,low,223.61\nh,high,258.20",
    ],
)
def test_parameters_without_readable_values_are_refused(table):
    with pytest.raises(ValueError, match="names parameters, but no column"):
        check(EOQ, table)


def test_a_row_that_lost_a_cell_shows_as_unknown():
    table = "Parameter Value Q TC\nA 50 232.61 447.21\n80\n120 346.41 692.82"
    with pytest.warns(UserWarning, match=r"row A=\? .* has 1 cell for 4 columns"):
        cells = check(EOQ, table)
    assert cells.standing.tolist()[-2:] == ["holds", "holds"]
    assert "|?|?|?|?|" in report(cells).replace(" ", "")


def test_an_input_in_a_doubtful_unit_is_not_passed_over():
    table = "h(weekly) Q\n1 447.21\n3 258.20"
    with pytest.raises(ValueError, match="seems to give h"):
        check(EOQ, table)
    assert wrong(check(EOQ, table, columns={"h(weekly)": "h"})) == []


def test_a_result_in_a_doubtful_unit_says_why_it_is_not_judged():
    with pytest.warns(UserWarning, match="if it is T, give --column"):
        cells = check(EOQ, "A T (days) TC\n50 81.6 447.21")
    assert cells.quantity.tolist() == ["TC"]


def test_the_report_counts_in_good_english():
    summary = report(check(EOQ, "A Q TC\n50 232.61 447.21")).splitlines()[0]
    assert summary.startswith("Of 2 printed numbers, 1 agrees with")
    assert summary.endswith("and 1 differs.")


def test_the_report_takes_pandas_own_json_and_nullable_types(tmp_path):
    cells = check(EOQ, "A Q TC\n50 232.61 447.21\n120 - 700.00")
    cells.to_json(tmp_path / "cells.json")
    assert report(tmp_path / "cells.json") == report(cells)
    assert report(cells.convert_dtypes()) == report(cells)


@pytest.mark.parametrize("header", ["holding_rate", "i"])
def test_check_takes_a_holding_rate(header):
    table = pd.DataFrame({header: ["0.25"], "order_quantity": ["282.84"]})
    columns = {header: "holding_rate"}
    assert check(CYCLE, table, columns=columns).standing.tolist() == ["holds"]
    assert check(ITEM, table.assign(**{header: "30%"}), columns=columns).exact[0] == approx(
        math.sqrt(2 * 100 * 1000 / 3)
    )
    with pytest.raises(ValueError, match="write 25%"):
        check(ITEM, table.assign(**{header: "25"}), columns=columns)
    with pytest.raises(ValueError, match="holding_rate"):
        check(lambda: CYCLE, table, columns=columns)

    def model(holding_rate):
        return replace(CYCLE, holding_cost=holding_rate * CYCLE.unit_cost)

    assert wrong(check(model, table, columns=columns)) == []


def test_holding_cost_follows_the_unit_cost_in_a_table_that_varies_the_rate(cli, saved):
    """The order is the root of 2 * 100 * 1000 / (i * C), with i = 0.2 and C = 10 at first."""
    table = "Parameter Change Q\ni +25% 282.84\n-50% 447.21\nC +25% 282.84\nA +300% 632.46\n"
    names = {"i": "holding_rate", "C": "unit_cost", "A": "ordering_cost", "Q": "order_quantity"}
    assert check(ITEM, table, columns=names).standing.tolist() == ["holds"] * 4
    rates = saved("holding_rate,order_quantity\n25%,400.0\n")  # root of 2 * 200 * 2000 / 5
    flags = "--set decay_rate=0 --set discount_rate=0 --format csv"
    assert cli("check discounted-decay", rates, flags).table.exact[0] == approx(400)
    costs = saved("unit_cost,order_quantity\n20,400.0\n80,200.0\n", "costs.csv")
    checked = cli("check discounted-decay", costs, flags, "--set holding_rate=25%").table
    assert checked.standing.tolist() == ["holds", "holds"]


@pytest.mark.parametrize("model", [ITEM, CYCLE])
def test_sensitivity_takes_a_holding_rate(model):
    table = lotsize.sensitivity(model, holding_rate=["+25%"], unit_cost=[10, 40, 0])
    assert table.holding_rate.tolist() == [0.25] * 3
    assert table.order_quantity[:2].tolist() == approx([math.sqrt(2e5 / h) for h in (2.5, 10)])
    assert table.status[2] == "invalid"
    with pytest.raises(TypeError, match="not both"):
        lotsize.sensitivity(model, holding_rate=[0.2], holding_cost=[2])


def test_the_rows_of_an_unknown_parameter_do_not_join_the_block_above():
    table = "Parameter % change Q TC\nA\n-50 223.61 447.21\nCh\n-50 447.21 447.21"
    with pytest.warns(UserWarning, match="'Ch' is none of the model's inputs"):
        cells = check(EOQ, table)
    assert cells.standing.tolist() == 2 * ["holds"] + 2 * ["not_applicable"]


def test_rows_whose_minus_signs_were_lost_are_not_judged():
    table = "Parameter Change Q TC\nA 20% 282.84 565.69\n20% 346.41 692.82"
    with pytest.warns(UserWarning, match="sign"):
        cells = check(EOQ, table)
    assert cells.standing.tolist() == ["not_applicable"] * 2 + ["holds"] * 2
    assert report(cells).startswith("Caution: row 1,A=+20% can't be judged")


def test_ignored_column_stays_out_of_the_report():
    cells = check(EOQ, "A,Q,note\n100,361.23,do not send\n50,1.00,nor this", columns={"note": None})
    assert "do not send" not in report(cells) + cells.to_csv()


def test_share_that_may_be_a_value_or_a_change_is_refused_with_both_readings():
    def model(g=0.1):
        return replace(EOQ, inputs={**EOQ.inputs, "A": 100 * (1 + g)})

    table = "g Q\n-5% 308.22\n0% 316.23\n5% 324.04"
    with pytest.raises(ValueError, match=r"the value g = -0.05, or a change of g by -5%"):
        check(model, table)
    assert not wrong(check(model, table, columns={"g": "g"}))
    assert not wrong(check(model, "g Q\n-50% 324.04\n0% 331.66", changes="g"))


@pytest.mark.parametrize(
    "table",
    [
        'Case,Q\n"A = 50, h = 4",158.11\nHigh (A = 200),447.21',
        "Case,A,Q\nh = 4,50,158.11\n,200,316.23",
        "A Q\n(a) h = 2\n50 223.61\n(b) h = 4\n50 158.11",
        "h = 2\nA Q\n50 223.61\nh = 4\nA Q\n50 158.11",
        "A,h,Q\n(1),(2),(3)\n50,2,223.61\n50,4,158.11",
    ],
)
def test_inputs_in_labels_and_titles_are_used(table):
    assert check(EOQ, table).standing.tolist() == ["holds"] * 2


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "table",
    [
        "Table 2. Results for $h = 4$\nA Q\n50 158.11",
        "Table 2. Results when h is doubled\nA Q\n50 158.11",
        "Table 2. Costs in thousands\nA TC\n50 0.447",
        "A,TC (×10^3)\n50,0.447",
        "A,TC per cycle\n50,100.0",
        "A,T (Tage)\n50,81.6",
        "Parameter,Decrease (%),Q\nA,50,223.61",
        "A 50 200\nProposed\nQ 232.61 474.21\nExact\nQ 223.61 447.21",
        "With A = 50, Q = 223.61 and D = 0.5 * 2000",
    ],
)
def test_right_number_under_words_that_change_its_meaning_is_not_accused(table):
    with pytest.raises(ValueError, match=r"--\w+|by itself|each its sign|can't be read"):
        check(EOQ, table)


def test_mapping_says_that_a_unit_is_the_models():
    assert not wrong(check(EOQ, "With A = 50, T* = 0.22 days", columns={"T": "T"}))


@pytest.mark.parametrize(
    "table",
    [
        "Q TC\n300 633.33\n400 650.00",
        pd.DataFrame({"Q": ["223.61", "387.30"]}, index=[50, 150]),
    ],
)
def test_rows_that_nothing_tells_apart_get_a_caution(table):
    assert "same inputs but print different numbers" in report(check(EOQ, table))


def test_changes_without_signs_are_not_silently_taken_for_values():
    table = "Parameter Change Q TC\nA 20 346.41 692.82\n50 387.30 774.60"
    with pytest.warns(UserWarning), pytest.raises(ValueError, match="--changes Change"):
        check(EOQ, table)
    assert len(wrong(check(EOQ, table, columns={"Change": "value"}))) == 4
    assert wrong(check(EOQ, table, changes=["Change"])) == []
    with pytest.raises(ValueError, match="A is no share in the model"):
        check(EOQ, "Parameter Value Q TC\nA 20% 346.41 692.82")


def test_pasted_text_with_unknown_names_says_which_are_known():
    with pytest.raises(ValueError, match="no column names a result to check, such as Q, TC, T"):
        check(EOQ, "Setup Lot Cost\n400 632.46 1,264.91")


@pytest.mark.parametrize(
    "table",
    [
        "Table 3. Results for D = 1,000 and h = {h}\nA Q TC\n100 223.61 894.43",
        "h,{h}\n\nA,Q,TC\n100,223.61,894.43",
        "with h: {h};;\nA;Q;TC\n100;223.61;894.43",
    ],
)
def test_an_input_above_the_header_is_refused_if_the_model_has_another_value(table):
    with pytest.raises(ValueError, match="gives h, and the model has 2") as refusal:
        check(EOQ, table.format(h=4))
    words = str(refusal.value).split("'")[1]
    assert len(wrong(check(EOQ, table.format(h=4), columns={words: None}))) == 2
    assert not wrong(check(replace(EOQ, inputs={**EOQ.inputs, "h": 4}), table.format(h=4)))
    assert not check(EOQ, table.format(h=2)).cautions.any()
