"""Files as people save them, in and out of `lotsize solve`."""

import csv
import io
import json
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from lotsize._read import limits
from lotsize._write import writing

ITEMS = Path(__file__).parent / "data" / "items"
CLEAN = (ITEMS / "clean.csv").read_text("utf-8")
SOLVE = "solve discounted-decay"
HEADER = "sku,demand_rate,ordering_cost,unit_cost,holding_cost"


@pytest.mark.parametrize(
    "content",
    [
        (ITEMS / "european.csv").read_bytes(),
        (ITEMS / "report.csv").read_bytes(),
        CLEAN.replace("\n", "\r\n").encode("cp1252"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t").replace("\t green", ", green").encode("utf-16"),
        "sep=|\n" + CLEAN.replace(",", "|").replace("| green", ", green"),
        CLEAN.replace("demand_rate", " DEMAND-rate ").replace("12000", "12\u202f000"),
        CLEAN.replace(",20,", ",20 €,").replace("0.05", "5 %").replace("12000", "1.2E+04"),
        CLEAN.replace("4.5", "４．５"),
        '"Q3" stock review\n' + CLEAN + CLEAN.split()[0].upper(),
        f"```csv\n{CLEAN}```\n",
        "\n\n" + CLEAN.replace("\n", ",,\n\n"),
    ],
    ids=range(12),
)
def test_saved_form_gives_the_policies_of_the_clean_file(cli, saved, content):
    clean, run = cli(SOLVE, ITEMS / "clean.csv").table, cli(SOLVE, saved(content))
    assert (run.code, run.err) == (0, "")
    assert run.table.iloc[:, 0].tolist() == ["00417", "Crème fraîche", "Tea, green"]
    assert run.table.order_quantity.tolist() == clean.order_quantity.tolist()
    assert clean.order_quantity[:2].tolist() == approx([456.5539314, 304.04678])


def test_each_bad_row_says_what_is_wrong(cli):
    run = cli(SOLVE, ITEMS / "bad-rows.csv")
    assert run.code == 1 and "4 of 6 rows invalid" in run.err
    assert run.table.order_quantity[[0, 5]].tolist() == approx([304.04678, 158113.88])
    reasons = ["greater than 0", "unit_cost is blank", "-40", "n/a"]
    assert all(words in run.table.message[row] for row, words in enumerate(reasons, 1))


def test_a_value_with_two_meanings_is_not_guessed(cli, saved):
    path = saved(HEADER.replace(",", ";") + "\na;1.300;8;4;2\n")
    run = cli(SOLVE, path)
    assert run.code == 1 and "ambiguous" in run.table.message[0] and "--decimal" in run.err
    assert cli(SOLVE, path, "--decimal ,").table.demand_rate[0] == 1300
    assert cli(SOLVE, path, "--decimal .").table.demand_rate[0] == 1.3
    assert cli(SOLVE, saved(f'{HEADER}\na,1300,8,"4,20",2\n')).table.unit_cost[0] == 4.2
    assert "6 cells" in cli(SOLVE, saved(f"{HEADER}\na,1300,8,4,20,2\n")).table.message[0]


def test_number_that_spills_under_a_trailing_comma(cli, saved):
    assert cli(SOLVE, saved(f"{HEADER},\na,1,200,40,2,0.5\n")).table.status[0] == "invalid"


def test_decimal_mark_also_rules_a_setting(cli):
    assert (
        cli(SOLVE, "--decimal , --set ordering_cost=1.500 --format csv").table.ordering_cost[0]
        == 1500
    )


def test_own_headers_and_absent_columns(cli, saved):
    path = saved("Item,Sales,Price\nbolt,1300,4.5\n")
    options = "--column demand_rate=Sales --column unit_cost=Price --set ordering_cost=8"
    assert cli(SOLVE, path, options).code == 2
    run = cli(SOLVE, path, options, "--set holding_cost=0.225")
    assert run.table.order_quantity[0] == approx(304.04678) and run.table.Item[0] == "bolt"


def test_workbook_in_and_out(cli, tmp_path):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("stock")
    for row in (["Review"], [], [*HEADER.split(","), "Decay Rate"], [417, 1300, 8, 4.5, 0.225, 0]):
        sheet.append(row)
    sheet["A4"].number_format, sheet["F4"].number_format = "00000", "0%"
    book.save(tmp_path / "in.xlsx")
    assert cli(SOLVE, tmp_path / "in.xlsx", "-o", tmp_path / "out.xlsx").code == 0
    row = dict(zip(*openpyxl.load_workbook(tmp_path / "out.xlsx").active.values, strict=True))
    assert row["sku"] == "00417" and row["order_quantity"] == approx(304.04678)


def test_standard_input_to_a_pipe():
    command = [sys.executable, "-m", "lotsize", *SOLVE.split()]
    done = subprocess.run(command, input=CLEAN.encode(), capture_output=True, check=True)
    assert done.stdout.splitlines()[1].startswith(b"00417,2000,") and b",456.55" in done.stdout


def test_text_stays_text(cli, saved, tmp_path):
    text = r"=1+1 <b>|*x* 5% & \input{a}"
    path = saved(f"{HEADER}\n{text},1300,8,4.5,0.225\n")
    assert cli(SOLVE, path).table.sku[0] == "'" + text
    assert r"&lt;b&gt;\|\*x\*" in cli(SOLVE, path, "--format markdown").out
    assert r"5\% \& \textbackslash{}input\{a\}" in cli(SOLVE, path, "--format latex").out
    record = json.loads(cli(SOLVE, path, "--format json").out)[0]
    assert record["sku"] == text and record["present_value"] is None
    cli(SOLVE, path, "-o", tmp_path / "out.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "out.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == (text, "s")


def test_what_could_start_a_formula_stays_within_its_cell(cli, saved):
    out = cli(SOLVE, ITEMS.with_name("awkward") / "lone_cr.csv").out
    assert [row[0] for row in csv.reader(io.StringIO(out, newline=""))] == ["sku", "a\r=1+1"]
    assert '"a;=1+1",' in cli(SOLVE, saved(f"{HEADER}\na;=1+1,1000,100,10,2\n")).out


def test_a_failed_run_leaves_the_output_whole(cli, saved, monkeypatch):
    def full_disk(content, format, out):
        out.write(b"half")
        raise OSError("no space left")

    out = saved("yesterday", "out.csv")
    assert cli(SOLVE, saved("nothing,useful\n1,2\n"), "-o", out).code == 2
    monkeypatch.setattr(writing, "_write_bytes", full_disk)
    assert cli(SOLVE, ITEMS / "clean.csv", "-o", out).code == 2
    assert out.read_text() == "yesterday" and len(list(out.parent.iterdir())) == 2
    assert "overwrite the input" in cli(SOLVE, out, "-o", out).err


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "empty"),
        (HEADER, "no rows"),
        (f"{HEADER},Demand Rate\na,1,1,1,1,1\n", "two columns"),
        (b"\xd0\xcf\x11\xe0old", "xls"),
        (f"{HEADER}\na,1,1,1,1\n{HEADER},decay_rate\nb,1,1,1,1,0\n", "two different header"),
        (f"{HEADER}\na,1,1,1,1\nunit_cost,sku,demand_rate\n1,b,1\n", "two different header"),
        (b"PK\x03\x04broken", "workbook"),
        (HEADER + "\n" * 2_100_000, "limit of 2,000,000 rows"),
    ],
    ids=range(8),
)
def test_unusable_file_is_refused_with_its_cause(cli, saved, content, words):
    run = cli(SOLVE, saved(content))
    assert (run.code, run.out) == (2, "") and words in run.err


def test_file_past_the_size_limit_is_refused_unread(cli, saved):
    with (path := saved("")).open("wb") as out:
        out.truncate(limits.MOST_BYTES + 1)
    assert "limit of 250 MB" in cli(SOLVE, path).err
