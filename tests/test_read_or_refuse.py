"""A list of items is read rightly, or its row is invalid, or the run is refused with an option.

The right orders come from the classical formula, or from solving one model that is made by hand.
"""

import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import lotsize
from lotsize._read import limits
from lotsize._read.numbers import readings

AWKWARD = Path(__file__).parent / "data" / "awkward"
SOLVE = "solve discounted-decay"
HEADER = "sku,demand_rate,ordering_cost,unit_cost,holding_cost"
ITEM = "A,1000,100,10,2"
INPUTS = {"demand_rate": 1000, "ordering_cost": 100, "unit_cost": 10, "holding_cost": 2}
CLASSICAL = (2 * 1000 * 100 / 2) ** 0.5


def order(**changes):
    return lotsize.DiscountedDecay(**INPUTS | changes).solve().order_quantity


DECAYING = order(decay_rate=0.05)


def words(text):
    """Options as a shell would split them. The fixture `cli` leaves a path whole."""
    return [Word(word) for word in shlex.split(text)]


class Word:
    def __init__(self, text):
        self.text = text

    def __str__(self):
        return self.text


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{HEADER},decay_rate (%)\n{ITEM},5", DECAYING),
        (f"{HEADER},Decay rate [% p.a.]\n{ITEM},5%", DECAYING),
        (f"{HEADER},decay_rate_pct\n{ITEM},5", DECAYING),
        (f"{HEADER},Decay Rate in per cent\n{ITEM},5.0", DECAYING),
        (f"{HEADER},decay_rate\n{ITEM},1/20", DECAYING),
        (f"{HEADER},decay_rate\n{ITEM},5 pct", DECAYING),
        (f",,,,,%\n{HEADER},decay_rate\n{ITEM},5", DECAYING),
        (f"{HEADER},decay_rate\nUnit,pcs/year,€,€,€/year,%\n{ITEM},5", DECAYING),
        (f"{HEADER},decay_rate,\n{ITEM},5,%", DECAYING),
        (f"{HEADER},decay_rate,unit\n{ITEM},5,% per year", DECAYING),
        (f"{HEADER}\ndecay_rate = 5%\n{ITEM}", DECAYING),
        (f"{HEADER},decay_rate\n{ITEM},3.65", order(decay_rate=3.65)),
        (f"{HEADER},discount_rate\n{ITEM},800%", order(discount_rate=8)),
        (f"{HEADER},min_order,order_multiple\n{ITEM},,", CLASSICAL),
        (f"{HEADER},min_order,order_multiple\n{ITEM},500,-", 500),
        (f"{HEADER},holding_rate\n{ITEM},20%", CLASSICAL),
        (f"{HEADER},holding_rate\n{ITEM},n/a", CLASSICAL),
        (f"{HEADER},Annual demand,MOQ,Lead time\n{ITEM},1000,,7", CLASSICAL),
        (f"{HEADER},Total holding cost,Order,Storage humidity %\n{ITEM},316,5,60", CLASSICAL),
        (f"{HEADER},Annual sales $,Unit\n{ITEM},15000,kg", CLASSICAL),
        (f"Holding cost: 2\nDecay rate: 0%\n{HEADER}\n{ITEM}", CLASSICAL),
        (
            f"Waste report 2024\nStock at 31 March\nPrices include 20% tax\n{HEADER}\n{ITEM}",
            CLASSICAL,
        ),
        (f'{HEADER},to\n{ITEM},"Acme, Ltd\n1 High St, Leeds"', CLASSICAL),
        (f"Currency:,EUR\nReport date:,2024-10-01,,,VAT 20%\n{HEADER}\n{ITEM}", CLASSICAL),
        (f"Forecast 12 months\nSales: 2024\n{HEADER}\n{ITEM}", CLASSICAL),
        (f'{HEADER},sizes\n{ITEM},"In stock:\n10, 12, 14"', CLASSICAL),
        (f"{HEADER},kind,stock\n{ITEM},Waste,12", CLASSICAL),
        (f"{HEADER},text\n{ITEM},<table><td>red</td>", CLASSICAL),
        (f"|{HEADER}|\n|:--|--:|--:|--:|--:|\n|{ITEM}|".replace(",", "|"), CLASSICAL),
        (
            "sku,Demand rate (units/month),Ordering cost ($),unit_cost,holding_cost per month\n"
            'A,"1,000.0",USD 100,$10,2*',
            CLASSICAL,
        ),
    ],
)
def test_is_read(cli, saved, text, expected):
    run = cli(SOLVE, saved(text))
    assert (run.code, run.err) == (0, "")
    assert run.table.order_quantity.tolist() == approx([expected])


@pytest.mark.parametrize(
    ("extra", "row", "cause"),
    [
        ("", "A,12k,100,10,2", "no unit is converted"),
        ("", "A,1000,$100,$10,50¢", "no unit is converted"),
        ("", "A,80 cases,100,10,2", "no unit is converted"),
        ("", "A,1000+,100,10,2", "plain number"),
        ("", "A,0-1,100,10,2", "plain number"),
        ("", "A,$1000,100,10,2", "is in units per time"),
        ("", "A,1000,100,10,25%", "holding_rate"),
        (",discount_rate", "A,1000,100,10,2,8", "write 8% or 0.08"),
        ("", "A,1,200,100,10,2", "6 cells for 5 columns"),
        ("", "A,1000,100,10", "4 cells for 5 columns"),
        (",lead_time", "A,1000,10,2,7", "5 cells for 6 columns"),
        (",note", "A,1,200,100,10,2,", "7 cells for 6 columns"),
        (",note", "A,1,200,100,10,2", "may have shifted"),
        (",note", "A,1000,100,10,0,5", "may have shifted"),
        (",supplier", "A,1000,$1,200.00,10,2 €", "may have shifted"),
        (",", "A,1000,100,4,50,2", "may have shifted"),
    ],
)
def test_row_is_invalid_and_spares_the_rest(cli, saved, extra, row, cause):
    end = {"": "", ",": ",", ",discount_rate": ",0", ",lead_time": ",7"}.get(extra, ",x")
    run = cli(SOLVE, saved(f"{HEADER}{extra}\n{row}\n{ITEM}{end}\n"))
    assert run.code == 1 and cause in run.table.message[0]
    assert run.table.order_quantity.tolist() == approx([np.nan, CLASSICAL], nan_ok=True)


@pytest.mark.parametrize(
    "rows",
    [
        "A,500,100,10,2,7\nB,900,100,10,2,14",
        "A,500,100,10,2,7\nB,900,100,10,2,",
        "A,500,100,10,2,7,\nB,1000,100,10,2,14,",
    ],
)
def test_honest_column_of_numbers_is_no_sign_of_a_split(cli, saved, rows):
    run = cli(SOLVE, saved(f"{HEADER},lead_time\n{rows}"))
    assert (run.code, run.err) == (0, "")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{HEADER},MOQ,Pack size\n{ITEM},500,24", 504),
        (f"{HEADER},MinOrdQty,Units per carton\n{ITEM},500,24", 504),
        (f"{HEADER},Spoilage (%)\n{ITEM},5", DECAYING),
        (f"{HEADER},decay rte\n{ITEM},0.05", DECAYING),
        (f"{HEADER},decay_rate (average)\n{ITEM},0.05", DECAYING),
        (f"{HEADER},Annual demand\n{ITEM},4000", 2 * CLASSICAL),
        ("Item,Usage,Setup cost,Unit price,Holding cost (%)\nA,1000,100,10,20", CLASSICAL),
        ("demand_rate,ordering_cost,unit_cost,holding_cost_rate\n1000,100,10,0.2", CLASSICAL),
        (f"Decay rate: 5%\n{HEADER}\n{ITEM}", DECAYING),
        (f"Decay rate for all items [%]: 5\n{HEADER}\n{ITEM}", DECAYING),
        (f"Setting,Value,,{HEADER}\nDecay rate,0.05,,{ITEM}", DECAYING),
        (f"Decay rate,5%\n{HEADER}\n{ITEM}", DECAYING),
        (f"Decay rate\n5%\n{HEADER}\n{ITEM}", DECAYING),
        (f"Allow for 5% spoilage per year\n{HEADER}\n{ITEM}", DECAYING),
        (f"Orders have a MOQ of 2000 and a pack size of 48\n{HEADER}\n{ITEM}", 2016),
        (f"Depot,Decay rate: 5%\n,{HEADER}\nNorth,{ITEM}", DECAYING),
        (f"{HEADER},,,\n{ITEM},,Decay rate,5%", DECAYING),
        (f"{HEADER},,MOQ,500\n{ITEM},,,", 500),
        (f"{HEADER}\n{ITEM}\nDecay rate,5%,,,", DECAYING),
        (f"{HEADER}\n{ITEM}\nNote: decay rate is 5%", DECAYING),
        (f"{HEADER}\n{ITEM}".replace(",", " "), CLASSICAL),
    ],
)
def test_is_refused_with_options_that_settle_it(cli, saved, text, expected):
    path = saved(text)
    refused = cli(SOLVE, path)
    assert (refused.code, refused.out) == (2, "")
    options = re.findall(r"""--(?:column|set|sep) (?:"[^"]*"|[^\s;"])+""", refused.err)
    run = cli(SOLVE, path, *words(" ".join(options)))
    assert (run.code, run.err) == (0, "")
    assert run.table.order_quantity.tolist() == approx([expected])


@pytest.mark.parametrize(
    "text",
    [
        f"{HEADER},MOQ (USD)\n{ITEM},500",
        f"{HEADER},Max order qty\n{ITEM},100",
        f"{HEADER},Carrying rate\n{ITEM},5%",
        f"{HEADER},Discount\n{ITEM},10%",
        f"Holding cost: 3\n{HEADER}\n{ITEM}",
        f"Sales figures in thousands\n{HEADER}\n{ITEM}",
    ],
)
def test_what_is_no_input_can_be_set_aside(cli, saved, text):
    path = saved(text)
    option = re.search(r"""--ignore ("[^"]*"|\w+)""", cli(SOLVE, path).err)
    run = cli(SOLVE, path, *words(option[0]))
    assert run.table.order_quantity.tolist() == approx([CLASSICAL])
    assert list(run.table.columns[:6]) == [*HEADER.split(","), "cycle_time"]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (f",per month,,,per year\n{HEADER}\n{ITEM}", "", "no unit is converted"),
        (f"{HEADER}\nA,1000/week,100,10,2/yr", "", "no unit is converted"),
        (f"{HEADER}\nA,1000,$100,€10,2", "", "no unit is converted"),
        (f"{HEADER},Sales (000s)\n{ITEM},1", "--column demand_rate=Sales(000s)", "no unit is"),
        (f"{HEADER},MOQ (cases)\n{ITEM},5", "--column min_order=MOQ(cases)", "is in cases"),
        (f"{HEADER}\n,'000,,,\n{ITEM}", "", "no unit is converted"),
        (f"{HEADER}\n{ITEM}\nNote: demand in 1000s", "", "none is converted"),
        (f"{HEADER}\nA,1000,100 SEK,10,2 DKK", "", "no unit is converted"),
        (f"{HEADER},holding_rate\n{ITEM},50%", "", "not both"),
        (f"{HEADER}\n{ITEM}", "--set holding_cost=8", "--ignore holding_cost"),
        (f"{HEADER}\n{ITEM}", "--set holding_rate=8%", "--ignore holding_cost"),
        (f"{HEADER}\n{ITEM}", "--set discount_rate=8", "write 8%"),
        (f"{HEADER}\n{ITEM}", "--ignore nothing", "no such column"),
        (f"{HEADER}\n{ITEM}\ndecay_rate = 5%\n{ITEM}", "", "gives decay_rate"),
        ("Annual demand,1000\nOrder cost,100", "", "run down the rows"),
        ("Demand rate: 9\nUnit cost: 3", "", "run down the rows"),
        ("Stock\n<table><tr><td>demand_rate</td></tr>", "", "is HTML"),
        (f'{HEADER}\n"A,1000,100,10,2\n{ITEM}\n', "", "stray quotation mark"),
    ],
)
def test_is_refused_with_its_cause(cli, saved, text, options, cause):
    run = cli(SOLVE, saved(text), options)
    assert (run.code, run.out) == (2, "") and cause in run.err


def test_credit_in_days_needs_rates_in_days(cli, saved):
    inputs = vars(lotsize.example("trade-credit")) | {"credit_period": "30 days"}
    text = pd.DataFrame([inputs]).to_csv(index=False)
    assert "is in days" in cli("solve trade-credit", saved(text)).err
    assert cli("solve trade-credit", saved(text.replace("demand_rate", "demand_rate per day"))).out


def test_ignored_column_makes_room_for_a_setting(cli, saved):
    run = cli(SOLVE, saved(f"{HEADER}\n{ITEM}"), "--set holding_cost=8 --ignore holding_cost")
    assert run.table.order_quantity[0] == approx(CLASSICAL / 2)


def test_ignored_column_does_not_leak_through_a_misshapen_row(cli, saved):
    text = f"{HEADER},private\nA,1,000,100,10,2,secret\nB,100,10,2,secret\n{ITEM},secret"
    run = cli(SOLVE, saved(text), "--ignore private")
    assert run.table.sku.tolist() == ["A", "B", "A"] and "secret" not in run.out + run.err


@pytest.mark.parametrize("header", ["Base case demand", "Store 10", "Sales last 12 months"])
def test_mapped_header_may_have_any_words(cli, saved, header):
    path = saved(f"{HEADER}\n{ITEM}".replace("demand_rate", header))
    assert cli(SOLVE, path, Word(f"--column=demand_rate={header}")).code == 0


def test_titles_give_each_block_its_input_with_the_files_decimal_mark(cli, saved):
    rows = "sku;demand_rate;ordering_cost;unit_cost", "holding_cost = 0,5", "A;1000;100;10"
    text = "\n".join([*rows, "holding_cost = 8", "B;1000;100;10"])
    assert cli(SOLVE, saved(text)).table.order_quantity.tolist() == approx([632.456, 158.114], 1e-5)


@pytest.mark.parametrize(
    ("rows", "items"),
    [
        ("A,1000\nB,900\nTotal,1900", ["A", "B"]),
        ("A,1000\nB,900\n,1900", ["A", "B"]),
        ("A,1000\nB,900\nTotal / average,950", ["A", "B"]),
        ("A,1000\nB,900\nDairy total,1900\nC,5\nD,6\nSubtotal,11\nSumme,1911", list("ABCD")),
        ("A,1000\nTotal,900\nTotal 5W-30,1200", ["A", "Total", "Total 5W-30"]),
        ("A,1000\nB,2000\nC,3000", ["A", "B", "C"]),
        ("Min,500\nMean,1000\nMax,1500", ["Min", "Mean", "Max"]),
        ("A,1000\nB,900\nAll items,1900\nAverage,950", ["A", "B"]),
        ("Low,500\nAverage,1000\nHigh,1500", ["Low", "Average", "High"]),
    ],
)
def test_a_total_is_no_item(cli, saved, rows, items):
    costs = "--set ordering_cost=100 --set unit_cost=10 --set holding_cost=2"
    run = cli(SOLVE, saved(f"sku,demand_rate\n{rows}"), costs)
    assert run.code == 0 and run.table.sku.tolist() == items
    assert ("sums other rows up" in run.err) == (len(items) < len(rows.splitlines()))


def test_code_among_names_in_the_last_column_is_no_sign_of_a_split(cli, saved):
    text = "demand_rate,ordering_cost,unit_cost,holding_cost,sku\n500,100,10,2,417\n9,9,9,9,bolt"
    assert cli(SOLVE, saved(text)).code == 0


def test_ditto_marks_lose_no_item(cli):
    assert cli(SOLVE, AWKWARD / "ditto_marks.csv").table.sku.tolist() == list("ABCD")


def test_trailing_separator_on_every_row_is_harmless(cli, saved):
    table = cli(SOLVE, saved(f"{HEADER}\n{ITEM},\n{ITEM},\nEnd of report\n")).table
    assert table.status.tolist() == ["optimal", "optimal", "invalid"]


def test_name_that_a_space_has_split_is_invalid(cli, saved):
    text = f"{HEADER},notes\nBolt,10,1000,100,10,2\n{ITEM},ok\n".replace(",", " ")
    assert cli(SOLVE, saved(text), "--sep space").table.status.tolist() == ["invalid", "optimal"]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Молоко", "cp1251"), ("Żółty ser śląski", "cp1250"), ("牛乳とチーズ", "cp932")],
)
def test_other_encodings_are_found_and_named(cli, saved, name, encoding):
    run = cli(SOLVE, saved(f"{HEADER}\n{name},1000,100,10,2\n".encode(encoding)))
    assert run.table.sku[0] == name and "--encoding" in run.err


def test_solved_table_can_be_solved_again(cli, saved):
    path = saved("Item,Sales,Price,holding_rate (%),MOQ\nA,1000,10,20,\nB,4000,10,5,2000\n")
    options = "--column demand_rate=Sales --column unit_cost=Price --column min_order=MOQ"
    first = cli(SOLVE, path, options, "--set ordering_cost=100")
    again = cli(SOLVE, saved(first.out), "--set ordering_cost=100")
    assert again.table.order_quantity.tolist() == approx([CLASSICAL, 2000])


def test_run_with_no_valid_row_replaces_nothing(cli, saved):
    out = saved("yesterday", "out.csv")
    run = cli(SOLVE, saved(f"{HEADER}\nA,0,100,10,2"), "-o", out)
    assert run.code == 1 and "not replaced" in run.err and out.read_text() == "yesterday"


def test_cells_are_counted_before_they_are_kept(cli, saved, monkeypatch):
    monkeypatch.setattr(limits, "MOST_CELLS", 1000)
    assert len(cli(SOLVE, saved(HEADER + f"\n{ITEM}" * 199)).table) == 199
    assert "limit of 1,000 cells" in cli(SOLVE, saved(HEADER + f"\n{ITEM}" * 201)).err
    assert "limit of 1,000 cells" in cli(SOLVE, saved(HEADER + "\n1" * 201)).err


@pytest.mark.parametrize("seed", range(20))
def test_a_number_reads_the_same_however_it_is_dressed(seed):
    random = np.random.default_rng(seed)
    value = round(float(random.choice([-1, 1]) * 10 ** random.uniform(-2, 7)), 2)
    for mark, thousands in ((".", ","), (",", "."), (",", " "), (".", "'")):
        digits = f"{abs(value):,.2f}".translate(str.maketrans({".": mark, ",": thousands}))
        signed = [f"−{digits}", f"({digits})", f"{digits}-"] if value < 0 else [digits]
        for text in (*signed, f"{signed[0]} €", f"{signed[0]}*"):
            assert readings(text)[mark].value == value, text


def test_python_keeps_the_same_rules():
    def solved(**columns):
        defaults = {name: value for name, value in INPUTS.items() if name != "holding_cost"}
        return lotsize.solve_table(lotsize.DiscountedDecay, pd.DataFrame(columns), **defaults)

    table = solved(holding_rate=["20%", "0.2", 25, 0.2], **{"decay_rate (%)": [5, 5, 5, 0]})
    expected = [DECAYING, DECAYING, np.nan, CLASSICAL]
    assert table.order_quantity.tolist() == approx(expected, nan_ok=True)
    with pytest.raises(ValueError, match="did you mean min_order"):
        solved(holding_cost=[2], MOQ=[500])
    with pytest.raises(ValueError, match="write 25% or 0.25"):
        lotsize.solve_table(lotsize.DiscountedDecay, pd.DataFrame({"sku": [1]}), holding_rate=25)
    with pytest.raises(ValueError, match="PartialBacklog has no min_order"):
        inputs = vars(lotsize.example("partial-backlog", 2))
        lotsize.solve_table(lotsize.PartialBacklog, pd.DataFrame({"MOQ": [5]}), **inputs)


def test_bad_holding_rates_say_why(cli, saved):
    cells = ["10,25", "0,25%", "10,€2", "10,", "10,-1%"]
    rows = "".join(f"\nA,1000,50,{two}" for two in cells)
    table = cli(SOLVE, saved(HEADER.replace("holding_cost", "holding_rate") + rows)).table
    assert table.message.str.startswith("holding_rate").all()
    assert "not both" in cli(SOLVE, "--set holding_rate=1% --set holding_cost=1").err
    assert (
        "not both" in cli("sensitivity markdown --set holding_rate=1% --vary holding_cost=1,2").err
    )


@pytest.mark.parametrize("paper", lotsize.papers.all_papers())
def test_holding_rate_gives_what_its_holding_cost_gives(cli, paper):
    model = lotsize.example(paper)
    rate = f"{100 * model.holding_cost / model.unit_cost}%"
    inputs = {name: value for name, value in vars(model).items() if name != "holding_cost"}
    expected = approx(model.solve().order_quantity, nan_ok=True)
    table = lotsize.solve_table(type(model), pd.DataFrame({"Holding Rate": [rate]}), **inputs)
    assert table.order_quantity[0] == expected
    run = cli(f"solve {paper} --set holding_rate={rate} --format csv")
    assert run.table.order_quantity[0] == expected


def test_sensitivity_lets_the_holding_cost_follow_the_unit_cost(cli):
    command = (
        "sensitivity discounted-decay --set demand_rate=1000 --set ordering_cost=100"
        " --set unit_cost=8 --set decay_rate=0 --set discount_rate=0 --set holding_rate=25%"
    )
    halved = approx([CLASSICAL, CLASSICAL / 2])
    assert cli(command, "--vary unit_cost=8,32").table.order_quantity.tolist() == halved
    table = cli(command, "--vary holding_rate=0,+300% --one-at-a-time").table
    assert table.order_quantity.tolist() == halved and table.change_percent[0] == 0


@pytest.mark.parametrize(
    ("extra", "rows"),
    [
        (",lead_time,note", "A,1,200,100,10,2,7\nB,1000,100,10,2,7,rush"),
        (",lead_time,supplier", "A,1,200,100,10,2,7\nB,1000,100,10,2,7,Acme"),
        (",min_order", "A,1,200,100,10,2\nB,1000,100,10,2"),
    ],
)
def test_split_number_shows_in_any_later_column(cli, saved, extra, rows):
    run = cli(SOLVE, saved(f"{HEADER}{extra}\n{rows}"))
    assert "may have shifted" in run.table.message[0]


def test_decimal_commas_in_an_unused_column_put_a_point_in_doubt(cli, saved):
    path = saved(f'{HEADER},price\nA,1.000,100,10,2,"12,50"')
    assert "--decimal" in cli(SOLVE, path).table.message[0]
    assert cli(SOLVE, path, "--decimal ,").table.order_quantity[0] == approx(CLASSICAL)


@pytest.mark.parametrize(
    "text",
    [
        f"Demand is monthly; holding cost is per year\n{HEADER}\n{ITEM}",
        f"{HEADER} (per year)\n{ITEM}\n\nNote: sales per week",
        f"Demand per month / holding cost per year\n{HEADER}\n{ITEM}",
        f"All figures are per month\n{HEADER} (per year)\n{ITEM}",
        f"Demand,units a month\n{HEADER} (per year)\n{ITEM}",
        f"Unit cost in €\n{HEADER} ($)\n{ITEM}",
    ],
)
def test_unit_that_a_title_gives_to_an_input_counts(cli, saved, text):
    run = cli(SOLVE, saved(text))
    assert run.code == 2 and "no unit is converted" in run.err
    option = re.search(r'--ignore "[^"]*"', run.err)[0]
    assert cli(SOLVE, saved(text), *words(option)).table.order_quantity[0] == approx(CLASSICAL)


def test_block_with_a_bare_title_does_not_take_the_input_of_the_block_above(cli, saved):
    run = cli(SOLVE, saved(f"{HEADER}\nMin order: 500,,,,\n{ITEM}\nOther supplier,,,,\n{ITEM}"))
    assert run.code == 2 and "'Other supplier' may start a block" in run.err


def test_working_in_a_later_column_with_no_header_is_no_sign_of_a_split(cli, saved):
    run = cli(SOLVE, saved(f"{HEADER},lead_time,\nA,500,100,10,2,7,3.5\nB,1000,100,10,2,7,"))
    assert (run.code, run.err) == (0, "")


@pytest.mark.parametrize(
    "text",
    [
        f"{HEADER}\nA,500,200,10,2\nEnd of report",
        f"{HEADER},lead_time,safety stock\nA,500,200,10,2,7,200\nB,500,200,10,2,7,n/a",
        f"{HEADER}\nA,500,200,10,2\nB,500,200,10",
        f"{HEADER},On order\nA,500,200,10,2,300",
        f"Weekly sales\nUnit cost is set monthly\n{HEADER}\n{ITEM}".replace(
            "rate", "rate per year"
        ),
        f"{HEADER}\nMin order: 5,,,,\n{ITEM}\nSource: ERP,,,,\nPrinted by admin,,,,",
    ],
)
def test_footers_titles_and_other_columns_spoil_no_sound_row(cli, saved, text):
    assert cli(SOLVE, saved(text)).table.order_quantity[0] == approx(CLASSICAL)


def test_dash_in_a_row_of_units_replaces_no_header(cli, saved):
    run = cli(SOLVE, saved(f"{HEADER},bin\n,units,$,$,$,-\n{ITEM},7"))
    assert run.table.bin.tolist() == [7]
