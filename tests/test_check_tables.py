"""`check` reads tables as they come, in Python and on the command line."""

import math

import openpyxl
import pytest
from checked import CREDIT, DATA, EOQ, text_table, wrong
from pytest import approx

import lotsize
from lotsize import check
from lotsize.models import with_inputs

MODEL_FILE = """
import lotsize
print("this must not reach the output")
model = lotsize.Problem(
    function=lambda Q, A, D, h: A * D / Q + h * Q / 2,
    minimize="TC",
    decisions={"Q": (1, 1e5)},
    inputs={"A": 100, "D": 1000, "h": 2},
)
"""

# Every number in these is right, for TC = AD/Q + hQ/2 with A = 100, D = 1000 and h = 2.
RIGHT_TABLES = {
    "marks": (4, "A  Q*  TC ($)\n100 316.23* $632.46\n400 632.46 $ 1,264.91 *"),
    "spaces for thousands": (4, "D Q TC\n100000 3 162.28 6 324.56\n1000 316.23 632.46"),
    "spaces for some thousands": (4, "A Q TC\n100 316.23 632.46\n400 632.46 1 264.91"),
    "narrow spaces": (2, "D Q TC\n100\u2009000 3\u2009162.28 6\u00a0324.56"),
    "decimal commas": (4, "h Q TC\n0,5 632,46 316,23\n8 158,11 1.264,91"),
    "power of ten": (2, "D Q TC\n1 × 10^5 3.162×10³ 6324.56"),
    "fractions": (2, "h T Q\n1/2 231/365 632.46"),
    "caption and notes": (
        4,
        "Table 2\nEffect of A on Q and TC\nA Q TC\n-----\n100 316.23 632.46\n\nA Q TC\n"
        "400 632.46 1264.91\nNote: D = 1000\n* optimal",
    ),
    "first cells left out": (
        8,
        "A h Q TC\n100 2 316.23 632.46\n8 158.11 1264.91\n400 2 632.46 1264.91\n8 316.23 2529.82",
    ),
    "lined up": (
        6,
        "A     h    Q       TC\n100   2    316.23  632.46\n      8    158.11  1264.91\n"
        "400        316.23  2529.82",
    ),
    "dittos": (6, 'A h Q TC\n100 2 316.23 632.46\n" 8 158.11 1264.91\n400 〃 316.23 2529.82'),
    "dittos in CSV": (6, 'A,h,Q,TC\n100,2,316.23,632.46\n",8,158.11,1264.91\n400,",316.23,2529.82'),
    "blanks in CSV": (4, "A,h,Q,TC\n400,2,632.46,1264.91\n,8,316.23,2529.82"),
    "tabs": (4, "A\th\tQ*\tTC\n400\t2\t632.46\t1,264.91\n\t8\t316.23\t2,529.82"),
    "markdown": (2, "| A | $Q^*$ | TC |\n|---|--:|--:|\n| 400 | **632.46** | 1264.91 |"),
    "labels": (4, "Case name A Q TC\nLow cost 100 316.23 632.46\nExample 2 400 632.46 1264.91"),
    "changes in a column": (4, "A Q TC\n-20% 282.84 565.69\n+20% 346.41 692.82"),
    "values": (
        6,
        "Parameter Value Q TC\nA 50 223.61 447.21\n400 632.46 1264.91\nh 8 158.11 1264.91",
    ),
    "values without a heading": (4, "Parameter Q TC\nA 50 223.61 447.21\n400 632.46 1264.91"),
    "no headings for either": (4, "Q TC\nA −50% 223.61 447.21\n+20% 346.41 692.82"),
    "name and value": (4, "Case Q TC\nA = 50 223.61 447.21\nh = 8 158.11 1264.91"),
    "base case": (
        6,
        "Parameter Change (%) Q TC\nBase case 316.23 632.46\nA -50 223.61 447.21\n20 346.41 692.82",
    ),
    "changes and values": (
        4,
        "Parameter % change Value Q TC\nh -50 1 447.21 447.21\n+20 2.4 288.68 692.82",
    ),
    "long labels": (
        4,
        "Parameter % change Q TC\nOrdering cost (A) -50 223.61 447.21\nh (2) +20 288.68 692.82",
    ),
    "label on its own line": (
        6,
        "Parameter Value Q TC\nA\n50 223.61 447.21\n400 632.46 1264.91\nh\n8 158.11 1264.91",
    ),
    "label in the middle": (
        6,
        "Parameter,Change,Q\n,-50%,223.61\nA,0%,316.23\n,+50%,387.30\n"
        ",-50%,447.21\nh,0%,316.23\n,+50%,258.20",
    ),
    "results as changes": (
        4,
        "Parameter % change % change in Q % change in TC\nh -50 41.42 -29.29\n+20 -8.71 9.54",
    ),
    "results with signs": (4, "Parameter Change Q TC\nh -50% +41.42% −29.29%\n+20% −8.71% +9.54%"),
    "results that only the caption calls changes": (
        4,
        "Parameter Change Q TC\nh -50% 41.42 -29.29\n+20% -8.71 9.54",
    ),
    "value beside its change": (4, "Parameter Value Q % TC %\nh 1 447.21 41.42 447.21 -29.29"),
    "change of rounded values": (2, "Parameter,Value,T,ΔT (%)\nh,1,0.45,40.63"),
    "starred row": (4, "A Q TC\n* 100 316.23 632.46\n*400 632.46 1264.91"),
    "remark at the end": (4, "A Q TC Remark\n100 316.23 632.46 base\n400 632.46 1264.91 dear"),
    "sideways": (4, "A 50 400\nh 2 8\nQ* 223.61 316.23\nTC 447.21 2529.82"),
    "sideways in blocks": (4, "A,50,400\nQ,223.61,632.46\nh,1,8\nQ,447.21,158.11"),
    "changes across the top": (
        8,
        "Table 4. Changes\nParameter −50% +20%\nA Q 223.61 346.41\nTC 447.21 692.82\n"
        "h Q 447.21 288.68\nTC 447.21 692.82",
    ),
    "base row among the inputs": (4, "A Q Q (%)\n400 632.46 0.00\n100 316.23 -50.00"),
}


@pytest.mark.parametrize("name", RIGHT_TABLES)
def test_right_table_holds_whatever_its_layout(name):
    count, text = RIGHT_TABLES[name]
    cells = check(EOQ, text)
    assert len(cells) == count and not wrong(cells)


@pytest.mark.parametrize("name", RIGHT_TABLES)
def test_wrong_model_is_noticed_whatever_the_layout(name):
    def dearer(Q, A, D, h):
        return {"TC": A * D / Q + (h + 1) * Q / 2 + Q**2 / 1e3, "T": Q / D}

    model = lotsize.Problem(
        function=dearer, minimize="TC", decisions={"Q": (1, 1e5)}, inputs=EOQ.inputs
    )
    assert check(model, RIGHT_TABLES[name][1]).standing.iloc[-1] == "differs"


def test_usual_sensitivity_table():
    for table in (DATA / "one-at-a-time.txt", (DATA / "one-at-a-time.txt").read_text("utf-8")):
        cells = check(EOQ, table)
        assert len(cells) == 24 and wrong(cells) == [("D=+20%", "Q")]
        assert cells.corrected[12] == "346.41"


def test_columns_maps_headers_and_the_labels_of_parameters():
    names = {"A": "ordering_cost", "D": "demand_rate", "h": "holding_cost"}
    names |= {"Q": "order_quantity", "TC": "cost_rate"}
    model = lotsize.Cycle(demand_rate=1000, ordering_cost=100, holding_cost=2)
    cells = check(model, DATA / "one-at-a-time.txt", columns=names)
    assert wrong(cells) == [("demand_rate=+20%", "order_quantity")]


def test_function_with_defaults_takes_a_sensitivity_table():
    def model(A=100, D=1000, h=2):
        return with_inputs(EOQ, {"A": A, "D": D, "h": h})

    assert wrong(check(model, DATA / "one-at-a-time.txt")) == [("D=+20%", "Q")]


def test_symbols_keep_their_case_and_may_be_greek():
    model = lotsize.Problem(
        function=lambda T, t, theta, h, H: {"cost": (T - theta) ** 2 + (t - h * H) ** 2 + 1},
        minimize="cost",
        decisions={"T": (0, 10), "t": (0, 10)},
        inputs={"theta": 1, "h": 1, "H": 1},
    )
    assert not wrong(check(model, "θ h H t T\n4 2 3 6.00 4.00"))


def test_percentages_and_fractions_are_values_of_an_input():
    exact = CREDIT.solve().total_cost
    for text in (
        f"inflation_rate credit_period total_cost\n5% 30/365 {exact:,.2f}",
        f"inflation_rate (%),total_cost\n5,{exact:.2f}",
    ):
        assert not wrong(check(CREDIT, text))


def test_share_in_per_cent_is_no_change():
    model = lotsize.Problem(
        function=lambda k, best: (k - best) ** 2 + 1,
        minimize="cost",
        decisions={"k": (0, 1)},
        inputs={"best": 0.5},
    )
    cells = check(model, "Parameter Change k\nbest -10% 45.0%\n+10% 56.0%")
    assert cells.corrected.tolist() == ["", "55.0%"]


def test_one_stray_minus_does_not_turn_a_column_into_changes():
    text = (DATA / "one-at-a-time.txt").read_text("utf-8").replace("364.41", "-46.41")
    assert wrong(check(EOQ, text)) == [("D=+20%", "Q")]


def test_changes_can_be_declared():
    table = "Parameter Step Q TC\nA 21 10.00 10.00"
    assert not wrong(check(EOQ, table, changes=["Step", "Q", "TC"]))


def test_change_of_unknown_unit_is_not_judged():
    with pytest.warns(UserWarning, match="'ΔTC' is not judged"):
        cells = check(EOQ, "A Q ΔTC\n400 632.46 632.46")
    assert cells.quantity.tolist() == ["Q"] and cells.not_judged[0] == "ΔTC"


def test_rows_that_each_give_one_input_start_from_the_model():
    with pytest.warns(UserWarning, match="the model's own value"):
        assert not wrong(check(EOQ, "A,h,Q\n400,,632.46\n,8,158.11"))


def test_blank_that_may_mean_the_base_value_accuses_nobody():
    with pytest.warns(UserWarning, match="a blank under 'A'"):
        cells = check(EOQ, "A,h,Q\n100,2,316.23\n400,,632.46\n,8,158.11")
    assert cells.standing.tolist() == ["holds", "holds", "not_applicable"]


def test_dash_is_a_missing_number():
    cells = check(EOQ, "A Q TC\n100 – 632.46\n400 632.46 —")
    assert cells.verdict.tolist() == ["illegible", "confirmed", "confirmed", "illegible"]


@pytest.mark.parametrize(
    ("text", "words", "spoilt"),
    [
        ("A Q TC\n100 3l6.23 632.46\n400 632.46 1264.91", "3l6.23", 1),
        ("A Q TC\n1OO 316.23 632.46\n400 632.46 1264.91", "1OO", 2),
        ("A Q TC\n100 316.23\n400 632.46 1264.91", "2 cells for 3 columns", 2),
        ("A Q TC\n100 316.23 632.46 7.1\n400 632.46 1264.91", "4 cells for 3 columns", 2),
        ("A,Q,TC\n1,000,1000.00,2000.00\n400,632.46,1264.91", "4 cells for 3 columns", 2),
        ("Parameter Value Q TC\nk 1 2.0 3.0\nA 400 632.46 1264.91", "'k' is none of", 2),
        ("Parameter Value Q TC\nA 316.23 632.46\nA 400 632.46 1264.91", "3 cells for 4", 2),
        ("h;Q;TC\n2;316;1.264\n8;158;1264", "ambiguous", 1),
    ],
)
def test_what_cannot_be_read_is_reported_and_spares_the_rest(text, words, spoilt):
    with pytest.warns(UserWarning, match=words):
        cells = check(EOQ, text)
    assert cells.standing.value_counts().to_dict() == {
        "not_applicable": spoilt,
        "holds": 4 - spoilt,
    }
    assert words in lotsize.report(cells)


def test_comma_that_nothing_explains_is_not_guessed():
    with pytest.raises(ValueError, match="'1,265' is ambiguous"):
        check(EOQ, "A TC\n400 1,265")
    assert not wrong(check(EOQ, "A TC\n400 1,265", decimal="."))
    assert check(EOQ, "A TC\n400 1,265", decimal=",").printed[0] == "1.265"


def test_parameter_in_the_index():
    table = text_table(A="100 400", Q="316.23 632.46")
    assert not wrong(check(EOQ, table.set_index("A")))
    with pytest.warns(UserWarning, match="'K' names no parameter"):
        cells = check(EOQ, table.rename(columns={"A": "K"}).set_index("K"))
    assert "not used and not judged: K" in lotsize.report(cells)
    assert cells.standing.tolist() == ["holds", "not_applicable"]


def test_column_can_be_set_aside():
    table = text_table(orderng_cost="1", cycle_time="0.246")
    assert check(CREDIT, table, columns={"orderng_cost": None}).not_judged[0] == "orderng_cost"


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"columns": {"order": "Q"}}, "no such column"),
        ({"columns": {"Q": "lot"}}, "none of the model's names"),
        ({"rounded": ["k"]}, "rounded names k"),
        ({"digits": {"TC": 3}}, "digits names TC"),
        ({"digits": {"Q": 0}}, "from 1 to 17"),
        ({"changes": ["TC"]}, "changes names TC"),
        ({"fixed": ["A"]}, "fixed may name Q"),
        ({"decimal": ";"}, "decimal must be"),
    ],
)
def test_mistaken_keyword_is_refused(keywords, words):
    with pytest.raises(ValueError, match=words):
        check(EOQ, "A Q\n100 316.23", **keywords)


def test_table_past_the_limit_is_refused():
    for separator in " ,":
        with pytest.raises(ValueError, match="2,000 rows"):
            check(EOQ, f"A{separator}Q\n" + f"100{separator}316.23\n" * 2001)


def test_workbook_gives_full_inputs_and_results_as_shown(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Parameter", "Change", "Q*", "% change in TC"])
    book.active.append(["A", 1 / 3, math.sqrt(4e5 / 3) + 0.04, math.sqrt(4 / 3) - 1])
    for cell, format in zip(book.active[2][1:], ("0%", "0.0", "0.00%"), strict=True):
        cell.number_format = format
    book.save(tmp_path / "table.xlsx")
    cells = check(EOQ, tmp_path / "table.xlsx")
    assert cells.printed.tolist() == ["365.2", "15.47"] and not wrong(cells)
    assert cells.exact[0] == approx(math.sqrt(4e5 / 3))


@pytest.mark.parametrize(
    ("file", "status", "words"),
    [
        ("check_percent_label.csv", 2, "'r' names no parameter or result, so it was not used"),
        ("check_rate_no_warning.csv", 2, "inflation_rate 2 is ambiguous"),
        ("check_no_row_named.csv", 1, "Case A"),
    ],
)
def test_doubt_is_told_and_sets_the_exit_status(cli, file, status, words):
    run = cli("check trade-credit", DATA / file)
    assert run.code == status and words in run.err


def test_unused_column_with_decimal_commas_is_noticed(cli, saved):
    run = cli("check trade-credit", saved("r;cycle_time\n0,02;0,226\n0,125;0,339\n"))
    assert run.code == 2 and "'r' names no parameter" in run.err


@pytest.mark.parametrize("flags", ["", "--sep space"])
def test_command_reads_spaces(cli, flags):
    run = cli("check trade-credit", DATA / "pdf_spaces.txt", "--format csv", flags)
    assert run.table.printed.tolist() == [0.246, 21050.2, 0.348, 21225.5]


def test_command_takes_any_model_and_finds_the_cause(cli, saved):
    run = cli("check", saved(MODEL_FILE, "model.py"), DATA / "one-at-a-time.txt")
    assert run.code == 0 and run.out.startswith("Of 24 printed numbers, 23 agree")
    assert "## Likely causes" in run.out and "**346.41**" in run.out
    quick = cli("check", saved(MODEL_FILE, "model.py"), DATA / "one-at-a-time.txt", "--no-explain")
    assert "Likely causes" not in quick.out


def test_command_has_a_flag_for_each_keyword(cli, saved):
    table = saved("K h lot TC x\n100 2.33 414 700 1\n")  # with D = 2000 and h = 2.334
    flags = "--column A=K --column Q=lot --set D=2000 --rounded h --digits TC=1 --ignore x"
    run = cli("check", saved(MODEL_FILE, "model.py"), table, flags, "--format csv")
    assert run.table.standing.tolist() == ["holds", "differs"]
    assert run.table.exact[1] == approx(math.sqrt(2 * 100 * 2000 * 2.33))


def test_command_reads_two_names_from_one_column(cli, saved):
    table = saved(f"x,Q\n50,{math.sqrt(2 * 1000):.2f}\n")
    run = cli("check", saved(MODEL_FILE, "model.py"), table, "--column A=x --column h=x")
    assert run.out.startswith("Of 1 printed number, 1 agrees")


@pytest.mark.parametrize(
    ("source", "words"),
    [("x = 1", "must define `model`"), ("\nmodel = 1 / 0", "line 2, raised ZeroDivisionError")],
)
def test_bad_model_file_is_explained(cli, saved, source, words):
    run = cli("check", saved(source, "model.py"), DATA / "pdf_spaces.txt")
    assert run.code == 2 and words in run.err


def test_long_work_shows_progress(cli, monkeypatch):
    monkeypatch.setattr("lotsize._write.progress._SECONDS_BEFORE_PROGRESS", -1)
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    assert "checking: 50%" in cli("check trade-credit", DATA / "pdf_spaces.txt").err
