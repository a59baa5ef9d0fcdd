"""A paper's tables in its own layout, the relative gap, and what changed since a release."""

import io
import json
import math

import pandas as pd
import pytest
from pytest import approx

import lotsize
from lotsize.book import _changes, overview, page
from lotsize.papers._ledger import paper_tables


def test_layout_is_the_papers():
    table = lotsize.paper_table("discounted-decay/table-2")
    assert table.shape == (9, 5) and list(table.columns) == [0.03, 0.04, 0.05, 0.08, 0.10]
    assert table.loc[0.03, 0.04].to_dict() == {"T": "0.219", "Q": "458.54", "P": "1045032"}
    assert lotsize.paper_table("discounted-decay/table-1").loc[(0.04, "P"), 1.5] == ""
    credit = lotsize.paper_table("trade-credit/table-1")
    assert credit.loc[300].tolist() == ["0.5999", "604.33", "397870", "2958.58"]
    assert lotsize.paper_table("partial-backlog/table-1", values="exact").isna().all(axis=None)


@pytest.mark.parametrize("values", paper_tables.VALUES)
def test_every_table_holds_exactly_its_cells(values):
    for name, lines in lotsize.ledger().groupby(["paper", "table"]):
        cells = pd.Series(lotsize.paper_table("/".join(name), values=values).to_numpy().flat)
        found, expected = (one[one != ""].dropna() for one in (cells, lines[values]))
        assert sorted(found) == sorted(expected), name


@pytest.mark.parametrize("format", ["csv", "tsv", "json", "markdown", "latex", "table", "xlsx"])
def test_every_table_is_written_in_every_format(cli, tmp_path, format):
    out = tmp_path / "table.out"
    for name in paper_tables.names():
        for values in paper_tables.VALUES:
            assert cli("table", name, "--values", values, "--format", format, "-o", out).code == 0
    cli("table trade-credit/table-1 --format", format, "-o", out)
    if format == "xlsx":
        sheet = pd.read_excel(io.BytesIO(out.read_bytes()), dtype=str, engine="openpyxl")
        assert sheet.loc[0, "T"] == "0.3530"
    else:
        assert "0.3530" in out.read_text("utf-8")


def test_files_keep_all_digits_and_people_get_two_more_than_printed(cli):
    exact = lotsize.example("trade-credit").solve().total_cost
    records = json.loads(cli("table trade-credit/table-1 --values exact --format json").out)
    assert records[0]["PV"] == exact
    assert " 21170.58 " in cli("table trade-credit/table-1 --values exact --format latex").out
    assert "none" in cli("table partial-backlog/table-1 --values exact").out
    assert "markdown/example" in cli("table").out


def test_bad_arguments_name_the_choices():
    with pytest.raises(ValueError, match="trade-credit/table-1"):
        lotsize.paper_table("trade-credit/table1")
    with pytest.raises(ValueError, match="printed, recomputed or exact"):
        lotsize.paper_table("trade-credit/table-1", values="right")
    with pytest.raises(TypeError, match="text"):
        lotsize.paper_table(1)


def test_relative_gap_is_signed_and_defined_where_there_is_an_exact_value():
    lines = lotsize.ledger().set_index("id")
    assert lines.relative_gap["trade-credit/table-1/A=100/PV"] == approx(389586 / 21170.58 - 1)
    assert lines.relative_gap["falling-price/table-5/delta=0.00/pct_change"] == 0
    assert lines.relative_gap["falling-price/table-5/delta=0.10/pct_change"] < 0  # exact is < 0 too
    assert (lines.relative_gap.isna() == lines.gap.isna()).all()


def test_counts_of_gaps_add_up_to_all_numbers():
    lines, counts = lotsize.ledger(), overview.gap_counts()
    gaps = lines[lines.standing == "differs"].relative_gap.abs()
    assert sum(counts.values()) == len(lines)
    assert counts["under 0.1%"] == (gaps < 0.001).sum()
    assert counts["10% or more"] == (gaps >= 0.1).sum()


def test_a_row_that_the_reader_adds_is_shown_without_a_printed_number(capsys):
    table = "trade-credit/table-1"
    rows = {f"A={cost}": {"T": cost / 1000} for cost in (100, 150)}
    page.compare(table, recomputed=rows, exact=rows)
    shown = capsys.readouterr().out
    assert "changed the inputs" in shown and "0.15000" in shown
    assert page.printed_value(table, "A=100.0", "T") == 0.353
    assert math.isnan(page.printed_value(table, "A=150", "T"))


def test_a_changed_row_says_what_the_earlier_release_had():
    lines = {line["id"]: line for line in lotsize.ledger().to_dict("records")}
    same = lines["discounted-decay/table-1/alpha=0.02,beta=1.5/Q"]
    assert _changes.since_release(same) == ("same", "")
    assert _changes.since_release(same | {"verdict": "traced"}) == (
        "changed",
        "In 1.0.0 the verdict was “reproduced”, and is now “traced”.",
    )
    assert _changes.since_release(same | {"cause": "Other words."})[0] == "reworded"
    kind, sentence = _changes.since_release(lines["falling-price/example-2/base/total_cost"])
    assert kind == "revised" and "the regret was 2193.75" in sentence
