"""Workbooks are read as their owners see them."""

import csv
import datetime
import io
import json
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlsxwriter
from pytest import approx

from lotsize._read import limits
from lotsize._read.grid import typed
from lotsize._read.names import Names
from lotsize._read.numbers import number_as_shown, readings
from lotsize._read.source import Settings, grid_of
from lotsize._read.workbook import ods, xlsx
from lotsize._read.workbook.number_format import number_format
from lotsize._write import writing

AWKWARD = Path(__file__).parent / "data" / "awkward"
SAVED = Path(__file__).parent / "data" / "workbooks"
SOLVE = "solve discounted-decay"
HEADER = ["sku", "demand_rate", "ordering_cost", "unit_cost", "holding_cost"]
ITEM = ["A", 1000, 100, 10, 2]
CLASSICAL = (2 * 1000 * 100 / 2) ** 0.5
ENDINGS = ["xlsx", "xls", "ods", "strict"]


def with_parts_changed(data, change):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)))
    return out.getvalue()


def strict(part):
    """A part of a workbook in the strict form of ISO 29500, which LibreOffice can't save."""
    usual = b"http://schemas.openxmlformats.org/"
    for family in (b"spreadsheetml", b"officeDocument", b"drawingml"):
        part = part.replace(usual + family + b"/2006/", b"http://purl.oclc.org/ooxml/%s/" % family)
    return part.replace(b"<workbook ", b'<workbook conformance="strict" ')


def as_libreoffice_saved(name, ending):
    if ending == "strict":
        return with_parts_changed((SAVED / f"{name}.xlsx").read_bytes(), strict)
    return (SAVED / f"{name}.{ending}").read_bytes()


def rows_in(data, *names):
    return grid_of(data, Names(inputs=names), Settings()).rows[1:]


def workbook(rows, *, merged=(), formats=None, change=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for area in merged:
        book.active.merge_cells(area)
    for address, code in (formats or {}).items():
        book.active[address].number_format = code
    if change:
        change(book)
    book.save(out := io.BytesIO())
    return out.getvalue()


def test_hidden_sheet_is_passed_over(cli, saved):
    run = cli(SOLVE, AWKWARD / "hidden_sheet.xlsx")
    assert run.table.sku.tolist() == ["A"] and run.table.order_quantity[0] == approx(CLASSICAL)
    assert "'old' (hidden) passed over" in run.err
    assert cli(SOLVE, AWKWARD / "hidden_sheet.xlsx", "--sheet old").table.sku.tolist() == ["OLD"]

    def hide(book):
        book.create_sheet("cover").append(["Stock review"])
        book.active = 1
        book["Sheet"].sheet_state = "veryHidden"

    run = cli(SOLVE, saved(workbook([HEADER, ITEM], change=hide)))
    assert run.code == 2 and "--sheet Sheet to read that hidden one" in run.err


@pytest.mark.parametrize(
    ("name", "order"),
    [("literal_percent", 312.43), ("two_row_header", 171.40), ("header_x000d", 171.40)],
)
def test_decay_rate_is_read_as_it_is_seen(cli, name, order):
    run = cli(SOLVE, AWKWARD / f"{name}.xlsx")
    assert (run.code, run.err, run.table.columns[0]) == (0, "", "sku")
    assert run.table.order_quantity[0] == approx(order, abs=0.005) and "_x000D_" not in run.out


def test_item_codes_are_kept_as_shown(cli):
    codes = cli(SOLVE, AWKWARD / "item_codes.xlsx").table.sku.tolist()
    assert codes == ["000-417", "SKU-00417", "90.750", "4006381333931", "00.0012"]


def test_other_columns_keep_their_codes_and_their_amounts(cli, saved):
    rows = [[*HEADER, "bin", "weight", "EAN"], [*ITEM, 7, 1.23456, 4006381333931]]
    path = saved(workbook(rows, formats={"F2": "000", "G2": '0.0 "kg"', "H2": "0.00E+00"}))
    record = json.loads(cli(SOLVE, path, "--format json").out)[0]
    assert [record["bin"], record["weight"], record["EAN"]] == ["007", 1.23456, "4006381333931"]


def test_formula_with_no_stored_value_says_so(cli, saved):
    run = cli(SOLVE, AWKWARD / "formula_no_value.xlsx")
    assert run.code == 1 and "formula with no stored value; open" in run.table.message[0]
    run = cli(SOLVE, saved(workbook([HEADER, ITEM, ["=A2", "=B2", "=C2", "=D2", "=E2"]])))
    assert run.table.status.tolist() == ["optimal", "invalid"]


def test_zero_that_stands_in_for_a_formulas_value_is_not_believed(cli, tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "in.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([[*HEADER, "decay_rate"], [*ITEM, "=1/2"], ITEM]):
            sheet.write_row(number, 0, row)
        sheet.write_formula("F3", "=1/2", value=0.5)
    table = cli(SOLVE, path).table
    assert "no stored value" in table.message[0]
    assert table.order_quantity[1] == approx(171.40, abs=0.005)


@pytest.mark.parametrize("ending", ENDINGS)
def test_stock_list_that_libreoffice_saved(cli, saved, ending):
    run = cli(SOLVE, saved(as_libreoffice_saved("stock", ending)))
    table = run.table
    codes = ["000-417", "SKU-00417", "90.750", "4006381333931", "Milk  1 l\nfresh", "dated"]
    assert table.sku.tolist() == codes
    assert table.order_quantity[:4].tolist() == approx([312.43, 171.40, 316.23, 316.23], abs=0.005)
    assert (table.Counted[0], table.Weight[0]) == ("2024-01-02", 1.23456)
    assert "#DIV/0!" in table.message[4] and "2024-03-01" in table.message[5]
    for words in ("'Secret' (hidden)", "row 6 is hidden", "'Unit cost' is hidden"):
        assert words in run.err
    assert "Cover" not in run.err


@pytest.mark.parametrize("ending", ENDINGS)
def test_numbers_are_shown_as_libreoffice_shows_them(ending):
    with (SAVED / "formats.csv").open(encoding="utf-8", newline="") as source:
        _, *expected = csv.reader(source)
    rows = rows_in(as_libreoffice_saved("formats", ending), "format")
    for (code, *numbers), (_, *texts) in zip(rows, expected, strict=True):
        if "/" not in code:  # a fraction is shown without its whole part, and is never read
            assert [typed(one).strip() for one in numbers] == [one.strip() for one in texts], code


@pytest.mark.parametrize(
    ("code", "stored", "value", "printed"),
    [
        ("0.0%", 0.12345, 0.12345, "0.123"),
        ('0.0"%"', 0.57, 0.0057, "0.006"),
        (r"0.00\%", 0.57, 0.0057, "0.0057"),
        ("0.0_%", 0.5, 0.5, "0.5"),
        ("0.0;0.0%", 0.5, 0.5, "0.5"),
        ("0.0##", 0.2994, 0.2994, "0.299"),
        ("0.00", 9.996, 9.996, "10.00"),
        ("0.00", 2.675, 2.675, "2.68"),
        ("0.000", 0.0001, 0.0001, "0.000"),
        ("#,##0.00;(#,##0.00)", -1234.5, -1234.5, "-1234.50"),
        ('0.0,"k"', 21170.58, 21170.58, "2.12E+4"),
        ("0.00E+00", 0.012345, 0.012345, "0.0123"),
        ("0.00E+00", 1264.91, 1264.91, "1.26E+3"),
        ("# ?/?", 0.25, 0.25, None),
    ],
)
def test_a_number_has_a_value_and_printed_digits(code, stored, value, printed):
    cell = number_format(code).cell(stored)
    shown = number_as_shown(cell)
    assert (readings(cell)["."].value, shown and shown.text) == (value, printed)


def test_the_second_of_three_sections_is_for_negative_numbers_unless_it_says_otherwise():
    """The expected texts are those that LibreOffice shows."""
    shown = [typed(number_format("[>100]0.0;(0);0.00").cell(stored)) for stored in (150, 50, 0, -5)]
    assert shown == ["150.0", "50.00", "0.00", "(5)"]


def test_check_takes_inputs_in_full_and_results_as_shown(cli):
    cells = cli("check trade-credit", AWKWARD / "check_input_rounded.xlsx", "--format csv").table
    assert (cells.printed[0], cells.standing[0]) == (21170.58, "holds")
    path = AWKWARD / "check_format_false_pass.xlsx"
    cells = cli("check trade-credit", path, "--format csv").table
    assert (cells.printed[0], cells.standing[0]) == (0.299, "differs")
    assert cells.exact[0] == approx(0.246, abs=5e-4)


@pytest.mark.parametrize("ending", ENDINGS)
def test_check_of_a_table_that_libreoffice_saved(cli, saved, ending):
    path = saved(as_libreoffice_saved("printed", ending), f"printed.{ending}")
    cells = cli("check trade-credit", path, "--format csv").table
    assert dict(zip(cells.printed, cells.standing, strict=True)) == {
        21170.58: "holds",
        0.299: "differs",
    }


@pytest.mark.parametrize(
    ("rows", "merged"),
    [
        ([["sku", None, None, None, None, "Decay rate"], [None, *HEADER[1:]]], []),
        ([[None] * 5 + ["Decay"], [*HEADER, "rate"]], []),
        ([["sku", "Demand", "Ordering", "Unit", "Holding", "Decay"],
          [None, "rate", "cost", "cost", "cost", "rate"]], []),
        ([[*HEADER, "decay_rate"], []], [f"{c}1:{c}2" for c in "ABCDEF"]),
        ([[*HEADER[:5], "Losses"], [None] * 5 + ["decay_rate"]], [f"{c}1:{c}2" for c in "ABCDE"]),
        ([[*HEADER, "Losses"], [None] * 5 + ["Stock"], [None] * 5 + ["decay_rate"]],
         [f"{c}1:{c}3" for c in "ABCDE"]),
    ],
)  # fmt: skip
def test_header_of_several_rows(cli, saved, rows, merged):
    run = cli(SOLVE, saved(workbook([*rows, [*ITEM, 0.5]], merged=merged)))
    assert (run.err, run.table.sku.tolist()) == ("", ["A"])
    assert run.table.order_quantity[0] == approx(171.40, abs=0.005)


def test_item_that_is_two_rows_high_is_one_item(cli, saved):
    merged = [f"{column}2:{column}3" for column in "ABCDE"]
    assert len(cli(SOLVE, saved(workbook([HEADER, ITEM], merged=merged))).table) == 1


def test_far_away_and_merely_formatted_cells_do_not_count(cli, saved, monkeypatch):
    def dress(book):
        book.active["XFD1"] = "note"
        book.active["XFD1048576"].number_format = "0.00"
        for row in range(3, 300):
            book.active.cell(row, 5000).number_format = "0.00"

    monkeypatch.setattr(limits, "MOST_CELLS", 20_000)
    run = cli(SOLVE, saved(workbook([HEADER, ITEM], change=dress)))
    assert run.table.order_quantity.tolist() == approx([CLASSICAL])


@pytest.mark.parametrize("ending", ["xlsx", "ods"])
def test_workbook_past_a_limit_is_refused(cli, saved, monkeypatch, ending):
    path = SAVED / f"stock.{ending}"
    monkeypatch.setattr(limits, "MOST_CELLS", 30)
    assert "limit of 30 cells" in cli(SOLVE, path).err
    monkeypatch.setattr(ods, "MOST_UNPACKED_BYTES", 1000)
    monkeypatch.setattr(xlsx, "MOST_UNPACKED_BYTES", 1000)
    assert "unpacks past the limit" in cli(SOLVE, path).err


PIECES = [*"ab1 ,;|\t\"'\n\r\u2028é€=<&", "\r\n", "_x000D_", "_x005F_", "<r>", "</r>", "00", "#N/A"]


def random_table(seed):
    rng = np.random.default_rng(seed)
    texts = ["".join(rng.choice(PIECES, rng.integers(1, 6))) for _ in range(40)]
    numbers = [float(f"{one:.15g}") for one in np.exp(rng.uniform(-20, 30, 42))]
    return pd.DataFrame({"sku": [*texts, "<r>a</r>", "=1+1"], "demand_rate": numbers})


def assert_reads_back(table, format, path):
    writing.write(table, format, path)
    if format == "json":
        back = pd.DataFrame(json.loads(path.read_text("utf-8")))
    else:
        back = pd.DataFrame(rows_in(path.read_bytes(), *HEADER), columns=table.columns)
    assert back.demand_rate.astype(float).tolist() == table.demand_rate.tolist()
    for written, read in zip(table.sku, back.sku, strict=True):
        is_like_a_formula = written.lstrip().startswith("=") or written[0] in "\t\r"
        is_guarded = format in ("csv", "tsv") and is_like_a_formula
        if is_guarded and not written.strip().isdigit():
            written = "'" + written
        assert read == written


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("format", ["csv", "tsv", "xlsx", "json"])
def test_a_written_table_reads_back_the_same(tmp_path, format, seed):
    assert_reads_back(random_table(seed), format, tmp_path / "table")


@pytest.mark.parametrize("format", ["markdown", "latex", "table"])
def test_no_line_end_starts_a_row_in_a_table_for_people(format):
    table = random_table(0)
    plain = writing.as_text(table.assign(sku="a"), format)
    assert len(writing.as_text(table, format).splitlines()) == len(plain.splitlines())


def test_heading_of_a_group_completes_each_name_below_it(cli, saved):
    rows = [[*HEADER, "Decay", None], [None] * 5 + ["class", "rate"], [*ITEM, "x", 0.5]]
    run = cli(SOLVE, saved(workbook(rows, merged=["F1:G1"])))
    assert run.err == "" and run.table.order_quantity[0] == approx(171.40, abs=0.005)


@pytest.mark.parametrize(("upper", "lower"), [(HEADER, [None] * 5), ([None] * 5, HEADER)])
def test_trade_name_in_two_rows_gets_its_hint(cli, saved, upper, lower):
    rows = [[*upper, "Pack"], [*lower, "size"], [*ITEM, 48]]
    assert '--column order_multiple="Pack size"' in cli(SOLVE, saved(workbook(rows))).err


@pytest.mark.parametrize(
    ("groups", "results"),
    [
        (["Parameters", None, "Optimal", None], ["0.348", "21513.3"]),
        (["Inputs", None, "% change in", None], ["41.3", "1.62"]),
        (["Input parameters", None, "Decision variables", None], ["0.348", "21513.3"]),
    ],
)
@pytest.mark.parametrize("joiner", ["_", " "])
def test_printed_table_with_headings_of_groups_holds(cli, saved, groups, results, joiner):
    names = ["ordering_cost", "holding_cost", "cycle_time", "total_cost"]
    rows = [groups, [name.replace("_", joiner) for name in names], [200, 2, *results]]
    run = cli("check trade-credit --format csv", saved(workbook(rows, merged=["A1:B1", "C1:D1"])))
    assert run.err == "" and run.table.standing.tolist() == ["holds", "holds"]


@pytest.mark.parametrize(
    ("code", "order"),
    [('0.0" pct"', 312.43), ('0.0" per cent"', 312.43)],
)
def test_text_in_a_format_may_mean_per_cent(cli, saved, code, order):
    data = workbook([[*HEADER, "decay_rate"], [*ITEM, 0.5]], formats={"F2": code})
    assert cli(SOLVE, saved(data)).table.order_quantity[0] == approx(order, abs=0.005)


@pytest.mark.parametrize(
    ("header", "value", "code", "shown"),
    [
        ("ItemNo", 90.75, "0.000", "90.750"),
        ("Variant", 417, '0"-B"', "417-B"),
        ("Barcode", 1234567890123456, "0", "1234567890123456"),
        ("Part no", 1234.5678, "General", "1234.5678"),
    ],
)
def test_further_codes_keep_their_digits(cli, saved, header, value, code, shown):
    data = workbook([[*HEADER, header], [*ITEM, value]], formats={"F2": code})
    assert shown in cli(SOLVE, saved(data), "--format table").out.split()


@pytest.mark.parametrize(
    "lines",
    [
        "sku,,,,,decay_rate\n,Sales,Costs,,,\n,{names},",
        "sku,2024,,,,decay_rate\n,{names},",
        "sku,,,,,decay_rate\n\n,{names}",
    ],
)
def test_heading_that_was_merged_down_is_found_in_a_csv_file(cli, saved, lines):
    text = lines.format(names=",".join(HEADER[1:])) + "\nA,1000,100,10,2,0.5\n"
    run = cli(SOLVE, saved(text))
    assert (run.err, run.table.sku.tolist()) == ("", ["A"])
    assert run.table.order_quantity[0] == approx(171.40, abs=0.005)


@pytest.mark.parametrize("line", [["Decay rate", 0.5], ["Decay rate: 50%"]])
@pytest.mark.parametrize("indent", [[], ["Depot"]])
def test_value_above_a_column_with_no_header_is_no_heading(cli, saved, line, indent):
    rows = [[*indent, *line], [*indent, None, *HEADER[1:]], [*indent, *ITEM]]
    run = cli(SOLVE, saved(workbook(rows)))
    assert run.code == 2 and "--set decay_rate" in run.err


def test_heading_of_a_group_may_be_the_last_word_of_each_name(cli, saved):
    upper = ["sku", "demand_rate", "Costs", None, None, "Rate"]
    lower = [None, None, "Ordering", "Unit", "Holding", "Decay"]
    run = cli(SOLVE, saved(workbook([upper, lower, [*ITEM, 0.5]], merged=["C1:E1"])))
    assert run.err == "" and run.table.order_quantity[0] == approx(171.40, abs=0.005)


def test_trade_name_alone_in_the_lower_row_gets_its_hint(cli, saved):
    run = cli(SOLVE, saved(workbook([HEADER, [None] * 5 + ["MOQ"], [*ITEM, 500]])))
    assert run.code == 2 and "--column min_order=MOQ" in run.err
    rows = [[*HEADER, "sold as"], ["new", *[None] * 4, "Pack"], [*ITEM, "Each"]]
    assert cli(SOLVE, saved(workbook(rows))).table.sku.tolist() == ["new", "A"]


def test_link_in_an_ods_cell_shows_only_its_text(cli, saved):
    link = b'<text:a xlink:href="items/milk.html">fr<text:span>es</text:span></text:a>h'
    data = as_libreoffice_saved("stock", "ods")
    linked = with_parts_changed(data, lambda part: part.replace(b">fresh<", b">%s<" % link))
    assert b"milk.html" in linked
    assert cli(SOLVE, saved(linked)).table.sku[4] == "Milk  1 l\nfresh"


def test_text_with_a_point_that_may_mark_thousands_is_not_guessed(cli, saved):
    path = saved(workbook([HEADER, ["A", "1.000", 100, 10, 2]]))
    assert cli(SOLVE, path).table.status[0] == "invalid"
    run = cli(SOLVE, path, "--decimal ,")
    assert run.err == "" and run.table.order_quantity[0] == approx(CLASSICAL)


@pytest.mark.parametrize(
    ("code", "shown"),
    [
        ("d-mmm", "1-Mar"),
        (r"[$-409]mmm\-yy;@", "Mar-24"),
        ("m/d", "3/1"),
        ('yyyy"-"mm', "2024-03"),
        ("mm-dd-yy", "2024-03-01"),
        ("d/m h:mm", "2024-03-01"),
    ],
)
def test_code_that_became_a_date_is_kept_as_shown(cli, saved, code, shown):
    day = datetime.date(2024, 3, 1)
    rows = [["Counted", *HEADER], [day, day, *ITEM[1:]]]
    table = cli(SOLVE, saved(workbook(rows, formats={"A2": code, "B2": code}))).table
    assert (table.Counted[0], table.sku[0]) == ("2024-03-01", shown)


@pytest.mark.parametrize(
    ("group", "members"), [("Rates", ["VAT", "Discount"]), ("Discount", ["Rate", "From qty"])]
)
def test_cut_in_price_under_a_merged_heading_is_no_interest(cli, saved, group, members):
    rows = [[None] * 5 + [group], [*HEADER, *members], [*ITEM, 0.2, 0.15]]
    run = cli(SOLVE, saved(workbook(rows, merged=["F1:G1"])))
    assert run.code == 2 and "did you mean discount_rate" in run.err


def test_discount_among_other_rates_of_the_model_is_the_interest(cli, saved):
    rows = [[None] * 5 + ["Rates"], [*HEADER, "Decay", "Discount"], [*ITEM, 0.2, 0.15]]
    run = cli(SOLVE, saved(workbook(rows, merged=["F1:G1"])))
    assert (run.table.decay_rate[0], run.table.discount_rate[0]) == (0.2, 0.15)


def test_unit_under_one_name_while_the_others_are_merged_down(cli, saved):
    rows = [HEADER, [None, "(units/year)"], ITEM]
    run = cli(SOLVE, saved(workbook(rows, merged=[f"{c}1:{c}2" for c in "ACDE"])))
    assert run.table.order_quantity.tolist() == approx([CLASSICAL])


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([HEADER, ["B", 900, 100, 10, 2]], "--sheet Sheet or --sheet Other"),
        ([["sku", "Annual demand"], ["B", 900]], "--sheet Sheet or --sheet Other"),
        ([["Assumptions"], ["Decay rate", 0.05]], "--sheet Sheet or --sheet Other"),
        ([["B", 900, 100, 10, 2]], "'Other' passed over"),
        ([HEADER], ""),
    ],
)
def test_second_sheet_that_names_an_input_is_refused_until_one_is_chosen(cli, saved, rows, words):
    def add_sheet(book):
        sheet = book.create_sheet("Other")
        for row in rows:
            sheet.append(row)

    path = saved(workbook([HEADER, ITEM], change=add_sheet))
    run = cli(SOLVE, path)
    assert words in run.err and run.code == (2 if "--sheet" in words else 0)
    assert cli(SOLVE, path, "--sheet Sheet").table.order_quantity.tolist() == approx([CLASSICAL])


@pytest.mark.parametrize("code", ['0"k"', '0" cases"', '0"¢"', '0"."00', '0"000"', '0"‰"'])
def test_format_that_shows_another_unit_makes_any_row_invalid(cli, saved, code):
    table = cli(SOLVE, saved(workbook([HEADER, *[ITEM] * 600], formats={"E433": code}))).table
    assert table.index[table.status == "invalid"].tolist() == [431]


@pytest.mark.parametrize("code", ['0.0,"k"', "#,##0", r"#\ ##0", '0 "units"', "0.000"])
def test_format_that_only_shows_the_number_otherwise_does_no_harm(cli, saved, code):
    run = cli(SOLVE, saved(workbook([HEADER, ITEM], formats={"B2": code})))
    assert run.table.order_quantity.tolist() == approx([CLASSICAL])


def test_per_cent_counts_once_if_both_the_header_and_the_format_have_it(cli, saved):
    rows = [[*HEADER, "decay_rate (%)"], [*ITEM, 0.5], [*ITEM, 50]]
    table = cli(SOLVE, saved(workbook(rows, formats={"F2": "0%"}))).table
    assert table.decay_rate.tolist() == [0.5, 0.5]


def test_hidden_columns_stay_out_of_what_is_written(cli, saved):
    def hide(book):
        for letter in "CF":
            book.active.column_dimensions[letter].hidden = True

    rows = [[*HEADER, "margin", "order_quantity"], ["A", 1000, 4321, 10, 2, "secret", "2078.7"]]
    path = saved(workbook(rows, change=hide))
    flags = "--set decay_rate=0 --set discount_rate=0"
    for run in (cli(SOLVE, path), cli("check discounted-decay", path, flags, "--format json")):
        assert "2078.7" in run.out and "'ordering_cost' is hidden" in run.err
        assert not any(word in run.out for word in ("margin", "secret", "4321"))


def test_long_code_keeps_every_digit(cli, saved):
    data = workbook([HEADER, [777, *ITEM[1:]]])
    data = with_parts_changed(data, lambda part: part.replace(b">777<", b">12345678901234567<"))
    assert cli(SOLVE, saved(data)).table.sku[0] == "12345678901234567"
