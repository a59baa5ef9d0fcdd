"""The report for an editor."""

import io
from dataclasses import replace
from functools import partial

import pandas as pd
import pytest
from checked import CREDIT, DATA, EOQ, ITEM, text_table, wang

import lotsize
from lotsize import check, report
from lotsize._write import writing

TABLE = """Table 1
Parameter % change Q* TC ($)
A −50% 223.61 447.20
+20% 364.40 $692.82
h +300% 200.00 1,300.00
−75% – 316.23
"""


def section(text, title):
    return text.split(f"## {title}")[1].split("\n## ")[0]


def cells_of(table):
    lines = [line for line in table.splitlines() if line.startswith("|")]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in [lines[0], *lines[2:]]]


def test_report_gives_the_model_the_gaps_the_losses_and_the_corrected_table():
    text = report(check(EOQ, TABLE))
    assert "A = 100, D = 1000, h = 2" in section(text, "The model")
    gaps = cells_of(section(text, "The numbers that differ"))[1:]
    assert [(row[2], row[-1]) for row in gaps] == [
        ("200.00", "26.5%"),
        ("364.40", "5.2%"),
        ("1300.00", "2.8%"),
        ("447.20", "-0.0030%"),
    ]
    losses = cells_of(section(text, "What the printed policies lose"))
    assert losses[1] == ["h=+300%", "not optimal", "35.0889", "2.8%"]  # 1300 - sqrt(1600000)
    assert cells_of(section(text, "The corrected table")) == [
        ["Parameter", "% change", r"Q\*", r"TC (\$)"],
        ["A", "−50%", "223.61", "**447.21**"],
        ["", "+20%", "**346.41**", r"\$692.82"],
        ["h", "+300%", "**158.11**", "**1,264.91**"],
        ["", "−75%", "–", "316.23"],
    ]


def test_wangs_report_has_the_loss_and_the_cause():
    arguments = wang(c=6), DATA / "wang-2026.csv"
    rounded = ["a", "b", "lam"]
    causes = lotsize.explain(*arguments, rounded=rounded)
    text = report(check(*arguments, rounded=rounded), causes=causes)
    assert "28.5%" in section(text, "What the printed policies lose")
    assert causes.value[0] == 4 and causes.cause[0] in section(text, "Likely causes")


def test_report_is_ready_to_send():
    arguments = EOQ, "A Q TC\n50 232.61 447.21"
    causes = lotsize.explain(*arguments)
    text = report(check(*arguments), causes=causes, title="On <b>5.3</b>", paper="Wang & others")
    assert text.startswith("# On &lt;b&gt;5.3") and "Paper: Wang &amp; others" in text
    assert "\n    def classical(Q, A, D, h):\n        return" in section(text, "The model")
    assert "unexplained" not in text and text._repr_markdown_() == text
    assert "$B = A + C Q" in report(check(CREDIT, text_table(cycle_time="0.246")))


def test_report_lists_what_was_taken_as_given_or_not_judged():
    def model(price):
        return replace(ITEM, demand_rate=2000 - 100 * price)

    table = text_table(price="10", cycle_time="0.25", cost_rate="10650.0", remark="none")
    unchecked = section(report(check(model, table, fixed="cycle_time")), "What was not checked")
    for words in ("optimal: cycle_time.", "in the table: price.", "not judged: remark."):
        assert words in unchecked


@pytest.mark.parametrize("format", ["csv", "xlsx", "json"])
def test_saved_results_give_the_same_report(tmp_path, format):
    with pytest.warns(UserWarning, match="can't be read"):
        cells = check(EOQ, TABLE + "D +10% 331.66 oops\n")
    ours, theirs = tmp_path / f"ours.{format}", tmp_path / f"theirs.{format}"
    writing.write(cells, format, ours)
    suffix = {"xlsx": "excel"}.get(format, format)
    getattr(cells, f"to_{suffix}")(theirs)
    read = getattr(pd, f"read_{suffix}")
    if format == "xlsx":
        read = partial(read, engine="openpyxl")
    for saved in (ours, read(ours), read(theirs)):
        assert report(saved) == report(cells)


def test_printed_zeros_survive_being_read_back_as_floats():
    cells = check(EOQ, "Q TC\n316.20 632.50")
    assert report(pd.read_csv(io.StringIO(cells.to_csv()))) == report(cells)


def test_results_that_release_1_0_0_saved_are_reported():
    for saved in (DATA / "checked-by-1.0.0.csv", pd.read_csv(DATA / "checked-by-1.0.0.csv")):
        text = report(saved)
        assert "is not the optimum" in text and "**21170.6**" in text
        assert "54.9" in section(text, "What the printed policies lose")


def test_users_text_stays_text():
    label = r"<b>x</b> | \input{a} $5 _y_"
    table = pd.DataFrame({"<i>case</i>": [label, "=1+1"], "cycle_time": ["0.3", "0.9"]})
    cells = check(CREDIT, table)
    causes = pd.DataFrame({"cause": [label], "explains": [1]})
    markdown, latex = (report(cells, format, causes=causes) for format in ("markdown", "latex"))
    assert "<b>" not in markdown and "<i>" not in markdown and r"&lt;b&gt;x" in markdown
    assert r"\input" not in latex and r"\textbackslash{}input\{a\} \$5" in latex


def test_what_is_no_result_of_check_is_refused():
    with pytest.raises(TypeError, match="what check"):
        report(pd.DataFrame({"a": [1]}))
    with pytest.raises(TypeError, match="what explain"):
        report(check(EOQ, "Q TC\n1.0 2.0"), causes=pd.DataFrame({"a": [1]}))
