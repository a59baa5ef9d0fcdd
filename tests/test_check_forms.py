"""`check` on LaTeX, running text, totals and changes that nothing marks.

The model is the classical one, so Q = sqrt(2AD/h) and TC = sqrt(2ADh), with A = 100, D = 1000 and
h = 2 unless a row says otherwise.
"""

import pytest
from checked import EOQ, ITEM, wrong

from lotsize import Problem, check, explain

TABULAR = r"""
\begin{table}[ht]
\centering
\caption{Sensitivity of $Q^*$ \& $TC$}\label{tab:one}
\begin{tabular}{@{}lr*{2}{p{2cm}}@{}}
\toprule
 & & \multicolumn{2}{c}{Optimal solution} \\ \cmidrule(lr){3-4}
Parameter & Change (\%) & $Q^{*}$ & $\mathit{TC}$ (\$) \\
\midrule
\multirow{2}{*}{$A$} & $-50$ & 223.61 & \textbf{447.21} \\[2pt]
 & $+20$ & 364.41
 & 692.82$^{*}$ \\ \hline
% & +40 & 1.00 & 1.00 \\
$h$ & +300 & $1.5811 \times 10^{2}$ & 1{,}264.91 \\ % the last row
\bottomrule
\multicolumn{4}{l}{Note: 2 decimals.}
\end{tabular}
\end{table}
"""


def test_latex_tabular():
    cells = check(EOQ, TABULAR)
    assert len(cells) == 6
    assert wrong(cells) == [("A=+20%", "Q")]
    assert cells.corrected[2] == "346.41"


@pytest.mark.parametrize(
    "rows",
    [
        "$A$ & $Q$ \\\\\n50 & 223.61 \\\\\n$\\frac{400}{2}$ & 447.21",
        r"A & Q \\ \hline 50 & 223.61 \\ 200 & 447.21 \\",
    ],
)
def test_bare_rows_of_latex(rows):
    assert check(EOQ, rows).standing.tolist() == ["holds", "holds"]


BODY = r"50 & 223.61 & 447.21 \\ 200 & 447.21 & 894.43 \\"


@pytest.mark.parametrize(
    "table",
    [
        r"\begin{tabular} {lrr} A & Q & TC \bigstrut[t]\\ \hline " + BODY + r"\end{tabular}",
        "\\begin{tabular}{lrr}%\nA&Q&TC\\\\%\n50&223.61&447.21\\\\%\n200&447.21&894.43\\end{tabular}",
        r"\makecell{$A$ \\ (\$)} & \thead{$Q^*$ \\ (units)} & \shortstack[r]{TC} \\" + BODY,
        r"\begin{tabular}{>{$}l<{$}rr} \toprule[1pt] A & \begin{tabular}[c]{@{}c@{}} Q \\ (units)"
        r"\end{tabular} & TC\tnote{a} \\[-1ex] \rule{0pt}{2ex}" + BODY + r"\end{tabular}",
        r"\resizebox{\textwidth}{!}{\begin{tabular*}{5cm}{lrr} \multicolumn{3}{c}{Results} \\"
        r"A & Q & TC \tabularnewline \rowcolor[gray]{0.9}" + BODY + r"\end{tabular*}}",
        r"\begin{longtable}{lll} \caption{Results} \\ A & Q & TC \\ \endfirsthead A & Q & TC \\"
        r"\endhead \multicolumn{3}{r}{Continued on next page} \\ \endfoot"
        + BODY
        + r"\end{longtable}",
        r"A & Q & TC \\ --50\% & 223.61$^{a}$ & \num{447.21} \\"
        r"+100% & 447.21 & 894.43\footnotemark[1] \\",
        r"Parameter & Value & Q & TC \\ $A$ & 50 & 223.61 & 447.21 \\"
        r"$h$ \\ & 1 & 447.21 & 447.21 \\",
        r"h & A & Q \\ & 50 & 316.23 \\ \multirow{-2}{*}{1} & 80 & 400.00 \\"
        r"& 50 & 158.11 \\ \multirow{-2}{*}{4} & 80 & 200.00 \\",
        r"\multirow{2}{*}{$A$} & \multicolumn{2}{c}{Optimum} \\ \cline{2-3} & $Q$ & $TC$ \\" + BODY,
    ],
)
def test_latex_as_tables_really_have_it(table):
    assert check(EOQ, table).standing.tolist() == ["holds"] * 4


def test_latex_that_leaves_a_number_in_doubt_confirms_nothing():
    with pytest.warns(UserWarning, match="mine"):
        cells = check(EOQ, r"A & Q & TC \\ 50 & \mine{223.61} & 447.21 \\")
    assert cells.standing.tolist() == ["not_applicable", "holds"]
    with pytest.raises(ValueError, match="give each number whole"):
        check(EOQ, r"\begin{tabular}{r r@{.}l} A & Q \\ 50 & 223&16 \end{tabular}")


def test_latex_caption_is_compared_with_the_model():
    with pytest.raises(ValueError, match="--set h=4"):
        check(EOQ, "\\caption{For $h = 4$}\nA & Q \\\\\n50 & 223.61 \\\\")


@pytest.mark.parametrize(
    "text",
    [
        "With A = $50 and D = 1 000 units, we get Q* = 223.61 and TC(Q*) = $474.21.",
        "A = 50\nQ* = 223.61\nTC = 474.21",
        "Let A = 50 and R = 1200 - 2p. Then Q = 223.61 and TC = 474.21",
    ],
)
def test_example_in_running_text(text):
    cells = check(EOQ, text)
    assert cells.standing.tolist() == ["holds", "differs"]
    assert cells.corrected[1].endswith("447.21")


def test_running_text_converts_no_unit():
    with pytest.raises(ValueError, match="no unit is converted"):
        check(EOQ, "With D = 83 per month, Q = 316.23.")


def test_equation_in_a_caption_leaves_the_table_alone():
    cells = check(EOQ, "Results, from the base case with Q = 316.23\nA Q\n50 223.61\n200 447.21")
    assert cells.printed.tolist() == ["223.61", "447.21"]


@pytest.mark.parametrize(
    "table",
    [
        "A Q TC\n50 223.61↓ 447.21 ↓\n200 447.21 894.43 ←",
        "A Q TC\n50 223·61 447·21\n200 447·21 894·43",
        "A Q TC\n50 Q1 = 223.61 TC1 = 447.21\n200 Q* = Q2 = 447.21 TC2(Q2) = 894.43",
        "A Q TC Remark\n50 223.61 447.21 N ≤ T < M\n200 447.21 894.43 Case 2",
    ],
)
def test_marks_and_remarks_beside_the_numbers(table):
    assert check(EOQ, table).standing.tolist() == ["holds"] * 4


@pytest.mark.parametrize("last", ["Total,,670.82", "Average,125,335.41", "Grand total:,250,670.82"])
def test_total_is_no_case(last):
    with pytest.warns(UserWarning, match="sums other rows up"):
        cells = check(EOQ, f"Item,A,Q\nbolt,50,223.61\nnut,200,447.21\n{last}")
    assert cells.standing.tolist() == ["holds", "holds", "not_applicable"]


def test_average_may_be_a_case():
    table = "Level,A,Q\nLow,50,223.61\nAverage,100,316.23\nHigh,200,447.21"
    assert not wrong(check(EOQ, table))


def test_changes_that_nothing_marks():
    table = "Parameter Change Q TC\nA +50% 22.47 22.47\n+100% 41.42 41.42\nD +21% 10.00 12.00"
    with pytest.warns(UserWarning, match="Q, TC are read as per cent changes"):
        cells = check(EOQ, table)
    assert wrong(cells) == [("D=+21%", "TC_change")]


def test_unmarked_changes_may_stand_beside_values():
    with pytest.warns(UserWarning, match="under TC are read as per cent changes"):
        cells = check(EOQ, "A Q TC\n50 223.61 -29.29\n100 316.23 0.00\n200 447.21 41.42")
    assert not wrong(cells)


def test_wrong_values_are_not_taken_for_changes():
    in_days = "A T\n50 81.62\n100 115.42\n200 163.23"
    assert set(check(EOQ, in_days).quantity) == {"T"}
    assert explain(EOQ, in_days).value.tolist()[:1] == [365]
    assert check(EOQ, "A Q\n100 0.00\n100 0.00").standing.tolist() == ["differs"] * 2


def test_column_that_spells_its_input_out_is_not_passed_over():
    table = "Setup charge (A)\tQ\n50\t223.61\n200\t447.21"
    with pytest.raises(ValueError, match="seems to give A"):
        check(EOQ, table)
    assert not wrong(check(EOQ, table, columns={"Setup charge (A)": "A"}))


def test_multiples_are_read_as_such():
    with pytest.warns(UserWarning, match="multiples"):
        assert not wrong(check(EOQ, "Parameter Multiplier Q\nA 0.5 223.61\n2 447.21"))


def test_greek_letter_in_latex():
    model = Problem(
        function=lambda Q, theta: 1e5 / Q + theta * Q,
        minimize="TC",
        decisions={"Q": (1, 1e4)},
        inputs={"theta": 1},
    )
    assert not wrong(check(model, "$\\vartheta$ & $Q^\\ast$ \\\\\n10 & 100.00 \\\\"))


@pytest.mark.parametrize(
    "table",
    [
        "A Q TC\nh = 2\n50 223.61 447.21\n200 447.21 894.43\nh = 8\n100 158.11 1264.91",
        "A Q TC\nCase 1: h = 2, D = 1,000\n50 223.61 447.21\n200 447.21 894.43\n"
        "Case 2: h = 4, D = 2,000\n200 447.21 1788.85",
        "A,Q,TC\nh = 2,,\n50,223.61,447.21\n200,447.21,894.43\nh = 8,,\n100,158.11,1264.91",
        r"A & Q & TC \\ \multicolumn{3}{c}{$h = 2$} \\ 50 & 223.61 & 447.21 \\"
        r"200 & 447.21 & 894.43 \\ \multicolumn{3}{c}{$h = 8$} \\ 100 & 158.11 & 1264.91 \\",
        "Value Q TC\nEffect of A\n50 223.61 447.21\n200 447.21 894.43\nVarying h\n8 158.11 1264.91",
    ],
)
def test_lines_that_head_blocks_of_rows(table):
    assert check(EOQ, table).standing.tolist() == ["holds"] * 6


def in_blocks(first_title, second_title, separator):
    rows = ["A Q TC", "50 223.61 447.21", "50 158.11 632.46"]  # with h = 2, and with h = 4
    header, first, second = (row.replace(" ", separator) for row in rows)
    return "\n".join(filter(None, [header, first_title, first, second_title, second]))


@pytest.mark.parametrize("separator", [" ", "\t"])
@pytest.mark.parametrize(
    "title",
    [
        "Case {0} (h = {1})",
        "Case {0}, h = {1}",
        "Case {0} – h = {1}",
        "Example 1.{0}: h = {1}",
        "Case {0}: h = {1} (T > M)",
        "h = ${1}/unit",
        "h = {1} per year",
        "D = 1000\nh = {1}",
    ],
)
def test_usual_titles_of_blocks(title, separator):
    table = in_blocks(title.format(1, 2), title.format(2, 4), separator)
    assert check(EOQ, table).standing.tolist() == ["holds"] * 4


@pytest.mark.parametrize("separator", [" ", "\t"])
@pytest.mark.parametrize(
    "titles",
    [
        ("", "h = 4"),
        ("Base case", "Case 2: h = 4"),
        ("", "Table 4. Results for h = 4"),
        ("D = 1000\nh = 2", "h = 4"),
    ],
)
def test_title_that_cannot_be_used_accuses_nobody(titles, separator):
    with pytest.raises(ValueError, match="check each block by itself"):
        check(EOQ, in_blocks(*titles, separator))


@pytest.mark.parametrize("title", ["h = 0.2 × 20", "h = 4 per month", "With dearer storage"])
def test_block_whose_title_cannot_be_read_is_not_judged(title):
    with pytest.warns(UserWarning):
        cells = check(EOQ, in_blocks("h = 2", title, " "))
    assert cells.standing.tolist() == ["holds"] * 2 + ["not_applicable"] * 2


def test_inputs_below_the_last_row_are_harmless():
    assert not wrong(check(EOQ, "A Q TC\n50 223.61 447.21\nOther inputs: h = 2, D = 1000"))


def test_holding_rate_in_a_title_or_a_caption():
    titled = (
        "unit_cost order_quantity\nholding_rate = 0.1\n10 447.21\nholding_rate = 0.3\n10 258.20"
    )
    assert not wrong(check(ITEM, titled))
    with pytest.raises(ValueError, match="gives holding_rate, and the model has 0.2"):
        check(ITEM, "Table 1. holding_rate = 0.3\nunit_cost order_quantity\n10 258.20")


@pytest.mark.parametrize(
    "inputs",
    [
        "(A, h) = (50, 2)",
        "$A = 50$",
        "A = Rs. 50",
        "A = US$50",
        "A = INR 50",
        "A ≈ 50",
        "A = 12.5 and h = .5",
    ],
)
def test_sentence_with_other_ways_to_write_a_number(inputs):
    assert check(EOQ, f"With {inputs}, Q* = 223.61").standing.tolist() == ["holds"]


@pytest.mark.parametrize(
    "inputs",
    [
        "A is 50",
        "A is cut to 50",
        "h = 0.2 × 20 = 4",
        "A = h = 4",
        "D = 1200 - 2p",
        "A is increased from 100 to 120",
        "the cost (A) is $120",
        "A: 120",
    ],
)
def test_sentence_whose_input_cannot_be_read_accuses_nobody(inputs):
    with pytest.raises(ValueError, match="in a way that can't be read"):
        check(EOQ, f"We find that, when {inputs}, Q* = 223.61")


def test_result_that_a_sentence_gives_in_words_is_reported():
    with pytest.warns(UserWarning, match="can't be read"):
        cells = check(EOQ, "With A = 50, the order Q is 999 and TC = 447.21")
    assert dict(zip(cells.quantity, cells.standing, strict=True)) == {
        "TC": "holds",
        "Q": "not_applicable",
    }


@pytest.mark.parametrize(
    "text",
    [
        "With h = 4, Q* = 223.61 and TC = 894.43. A saving of 29% results.",
        "When A is increased by 20% to A = 120, Q* = 346.41 and TC = 692.82.",
        "With A = 50, Q* = 223.61 and TC = 447.21, so the firm orders Q ≈ 224 units.",
    ],
)
def test_words_around_a_sentences_numbers_do_no_harm(text):
    assert check(EOQ, text).standing.tolist() == ["holds"] * 2


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "table",
    [
        "Table 3. For h = 2\nA Q\n100 316.23\nTable 3. For h = 2\nA Q\n50 223.61",
        "A Q\nh = 4\n50 158.11\nTable 3 (continued). Base case h = 2\nA Q\n100 223.61",
        "A Q\nCase 2: h = 4\n50 158.11\nCase 2: h = 4 (continued)\n100 223.61",
        "Parameter Value Q\nBase case: A = 100, h = 2\nA 50 223.61\nh 4 223.61",
        "A Q\n100 316.23\n50 223.61\nwhere h = 2 and D = 1000\n412",
        "A,Q\n100,316.23\nNote: h = 2,\n50,223.61",
    ],
)
def test_lines_that_change_no_input_do_no_harm(table):
    standings = check(EOQ, table).standing.tolist()
    assert standings.count("holds") == 2 and "differs" not in standings


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Table 2. Results for holding cost 4\nA Q\n50 158.11\n200 316.23", "may change an input"),
        ("Table 2. Results for θ = 4\nA Q\n50 158.11\n200 316.23", "may change an input"),
        ("With an ordering cost of 50, Q = 223.61.", "may change an input"),
        ("Table 2. Results when θ is 0.1\nA Q\n50 158.11\n200 316.23", "may change an input"),
        ("Table 2. Results for θ ¼ 0:1\nA Q\n50 158.11\n200 316.23", "may change an input"),
        ("If the ordering cost is halved, Q* = 223.61.", "may change an input"),
        ("With A set to 200, Q* = 447.21.", "can't be read"),
        ("With h doubled, Q = 223.61.", "speaks of h"),
        ("With a 20% higher A, Q = 346.41.", "speaks of A"),
        ("With A = 50, Q = 223.61. If h = 4 instead, TC = 632.46.", "two cases"),
        ("h Q TC\n8 158.11 (1264.91)", "read as negative"),
        ("D Q TC\n10.000 1.000 2.000\n40.000 2.000 4.000", "--decimal"),
        ("A & Q \\\\\n50 & " + "{" * 2000 + " \\\\", "nested too deeply"),
    ],
)
def test_numbers_that_are_right_by_another_reading_are_not_accused(text, cause):
    with pytest.raises(ValueError, match=cause):
        check(EOQ, text)


def test_caption_with_an_unknown_name_lets_a_lone_slip_be_found():
    cells = check(EOQ, "Table 2. Results for n = 3\nA Q\n50 223.61\n100 361.23\n200 447.21")
    assert cells.standing.tolist() == ["holds", "differs", "holds"]


def test_unit_may_stand_after_a_sideways_value():
    cells = check(EOQ, "Symbol,Value,Unit\nA,50,$\nQ*,223.61,units/order\nTC,447.21,$")
    assert cells.standing.tolist() == ["holds", "holds"]


def test_number_that_spans_two_inputs_accuses_nobody():
    with pytest.warns(UserWarning, match="spans several"):
        cells = check(EOQ, r"A & h & Q \\ 50 & 2 & 223.61 \\ \multicolumn{2}{c}{4} & 44.72 \\")
    assert cells.standing.tolist() == ["holds", "not_applicable"]


@pytest.mark.parametrize(
    "caption",
    [
        "Sensitivity of the ordering cost from 50 to 200",
        "Effect of a 30% change in ordering cost",
        "Results for θ = 0",
        "Results for a holding cost of 2",
    ],
)
def test_caption_that_changes_nothing_lets_every_row_differ(caption):
    cells = check(EOQ, f"Table 4. {caption}\nA TC\n50 491.93\n200 983.87")
    assert cells.standing.tolist() == ["differs", "differs"]


def test_cross_reference_is_no_value_and_ends_no_sentence():
    text = "Q* = 223.61 by Eq. (4) and TC = 447.21 when A = 50. The effect of h is in Table 2."
    assert check(EOQ, text).standing.tolist() == ["holds", "holds"]
