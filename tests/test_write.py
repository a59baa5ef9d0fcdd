"""What is written reads back the same, compiles and fits, and replaces nothing of value."""

import csv
import io
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

from lotsize._write import STYLES, as_text, require_room, write, writing
from lotsize._write.latex import latex_document, latex_text
from lotsize._write.progress import SILENCED_BY, progress

DATA = Path(__file__).parent / "data"
ITEMS = "sku,demand_rate,ordering_cost,unit_cost,holding_cost\nA,1300,8,4.5,0.225\n"
MODEL = (
    "import lotsize\n"
    "model = lotsize.DiscountedDecay("
    "demand_rate=1000, ordering_cost=100, unit_cost=10, holding_cost=2)\n"
)
SOLVE = "solve discounted-decay"
SMALL = pd.DataFrame({"sku": ["a", "b"], "order": [1.5, 20.25]})
PIECES = [*"ab1 ,;|\t\"'\n\r\u2028é€=<&[*", "\r\n", "<r>", "</r>", "00", "#N/A"]


def random_table(seed):
    rng = np.random.default_rng(seed)
    texts = ["".join(rng.choice(PIECES, rng.integers(1, 6))) for _ in range(40)]
    numbers = [float(f"{one:.15g}") for one in np.exp(rng.uniform(-20, 30, 42))]
    return pd.DataFrame({"sku": [*texts, "<r>a</r>", "=1+1"], "demand_rate": numbers})


def rows_in(path, format):
    if format == "json":
        return [list(record.values()) for record in json.loads(path.read_text("utf-8"))]
    if format == "xlsx":
        return CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()[1:]
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file, delimiter="," if format == "csv" else "\t"))[1:]


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("format", ["csv", "tsv", "xlsx", "json"])
def test_a_written_table_reads_back_the_same(tmp_path, format, seed):
    table, path = random_table(seed), tmp_path / f"table.{format}"
    write(table, format, path)
    for (text, number), read in zip(table.to_numpy(), rows_in(path, format), strict=True):
        is_like_a_formula = text.lstrip().startswith("=") or text[0] in "\t\r"
        if format in ("csv", "tsv") and is_like_a_formula and not text.strip().isdigit():
            text = "'" + text
        assert (read[0], float(read[1])) == (text, number)


def test_each_kind_of_cell(tmp_path):
    table = pd.DataFrame([["00417", 3, 2.0, 0.1 + 0.2, True, None, np.nan, np.inf]])
    assert as_text(table, "csv").splitlines()[1] == "00417,3,2,0.30000000000000004,True,,,inf"
    record = json.loads(as_text(table, "json"))[0]
    assert list(record.values()) == ["00417", 3, 2, 0.1 + 0.2, True, None, None, None]
    write(table.drop(columns=3), "xlsx", tmp_path / "out.xlsx")
    assert rows_in(tmp_path / "out.xlsx", "xlsx") == [["00417", 3, 2, True, "", "", "inf"]]


@pytest.mark.parametrize("format", ["csv", "xlsx", "json", *STYLES])
def test_the_types_of_pandas_and_numpy_are_written_as_plain_values(tmp_path, format):
    typed = {
        "count": pd.array([1, None], "Int64"),
        "name": pd.array(["a", None], "string"),
        "mixed": pd.Series([np.int64(3), np.bool_(True)], dtype=object),
    }
    plain = {"count": [1.0, np.nan], "name": ["a", None], "mixed": [3, True]}
    written = []
    for columns in (typed, plain):
        write(pd.DataFrame(columns), format, path := tmp_path / f"out.{format}")
        written.append(rows_in(path, format) if format == "xlsx" else path.read_text())
    assert written[0] == written[1]


def test_a_workbook_keeps_every_digit_of_a_long_code(tmp_path):
    write(pd.DataFrame({"sku": [12345678901234567]}), "xlsx", tmp_path / "out.xlsx")
    assert rows_in(tmp_path / "out.xlsx", "xlsx") == [["12345678901234567"]]


@pytest.mark.parametrize(
    ("text", "field"),
    [
        ("=1+1", "'=1+1"),
        ("@a", "'@a"),
        (" @a", '"\' @a"'),
        ("-a", "'-a"),
        ("-20%", "-20%"),
        ("+1e3", "+1e3"),
        ("a;=1+1", '"a;=1+1"'),
        ("a\t+b", '"a\t+b"'),
        *[(f"a{end}=1", f'"a{end}=1"') for end in "\n\r\v\f\x1c\x85\u2028\u2029"],
    ],
)
def test_csv_gives_a_spreadsheet_nothing_to_run(text, field):
    assert as_text(pd.DataFrame({text: [text]}), "csv") == f"{field}\n{field}\n"


def test_text_stays_text(tmp_path):
    text = r"=1+1 <b>|*x* 5% & \input{a}"
    table = pd.DataFrame({"sku": [text]})
    assert r"&lt;b&gt;\|\*x\*" in as_text(table, "markdown")
    assert r"5\% \& \textbackslash{}input\{a\}" in as_text(table, "latex")
    write(table, "xlsx", tmp_path / "out.xlsx")
    assert rows_in(tmp_path / "out.xlsx", "xlsx") == [[text]]  # a formula would read as its value


def test_a_workbook_keeps_line_ends_and_marks_other_control_characters(tmp_path):
    write(pd.DataFrame({"sku": ["a\vb\fc\x85\x1ed\x1b"]}), "xlsx", tmp_path / "out.xlsx")
    assert rows_in(tmp_path / "out.xlsx", "xlsx") == [["a\vb\fc\x85\x1ed\ufffd"]]


@pytest.mark.parametrize("format", STYLES)
def test_people_get_no_line_end_or_control_character_in_a_cell(format):
    written = as_text(SMALL.assign(sku=["a\r\nb\u2028c", "\x1b[2J"]), format)
    assert len(written.splitlines()) == len(as_text(SMALL, format).splitlines())
    assert "a b c" in written and "\x1b" not in written


def test_columns_line_up_and_codes_keep_their_zeros():
    table = SMALL.assign(code=["007", "1e3"])
    lines = ["sku  order  code", "a     1.50   007", "b    20.25   1e3"]
    assert as_text(table, "table").splitlines() == lines
    assert STYLES["markdown"].table(SMALL, marked=[(0, 1)]).splitlines() == [
        "| sku |    order |",
        "| :-- |      --: |",
        "| a   | **1.50** |",
        "| b   |    20.25 |",
    ]


@pytest.mark.parametrize("format", ["csv", *STYLES])
def test_a_table_with_no_rows_keeps_its_header(format):
    assert "order" in as_text(SMALL.head(0), format)


@pytest.fixture
def faults_in(tmp_path):
    """Compile LaTeX in a plain article, and give what pdflatex finds wrong."""
    if not shutil.which("pdflatex") and "LOTSIZE_REQUIRE_TOOLS" not in os.environ:
        pytest.skip("needs pdflatex")

    def compile(body):
        document = body if body.startswith(r"\documentclass") else latex_document(body)
        (tmp_path / "page.tex").write_text(document, "utf-8")
        command = ["pdflatex", "-interaction=batchmode", "page.tex"]
        subprocess.run(command, cwd=tmp_path, capture_output=True)
        log = (tmp_path / "page.log").read_text("latin-1")
        assert "Output written" in log
        return re.findall(r"^(?:!|Overfull|Missing character).*", log, re.MULTILINE)

    return compile


def test_every_character_compiles(faults_in):
    codes = [*range(0x3100), *range(0xFB00, 0xFB10), *range(0x1D400, 0x1D800), 0x1F600]
    texts = [latex_text(chr(code)) for code in codes]
    set_as_such = sorted({text for text in texts if "U+" not in text})
    assert faults_in("\n\n".join([*set_as_such, texts[-1]])) == []
    vanished = [code for code, text in zip(codes, texts, strict=True) if not text]
    assert all(chr(code).isspace() for code in vanished)


def test_only_what_pdflatex_lacks_is_shown_by_its_code():
    assert "U+" not in latex_text("Q∗ Δ γ μ µ 𝑄 𝜃 € ≥ é e\u0301 ß Łąka ș «a» m²")
    assert latex_text("Я中") == "{[}U+042F{]}{[}U+4E2D{]}"


def test_the_commands_tables_fit_the_page(cli, saved, faults_in):
    printed = saved("A Q∗ TC\n50 223.61 447.21\n80 228.84 565.69\n", "printed.txt")
    names = [f"--column {pair}" for pair in ("ordering_cost=A", "order_quantity=Q∗")]
    commands = [
        ["sensitivity trade-credit --vary ordering_cost=-20%,+20%"],
        ["ledger"],
        ["ledger --claims"],
        ["table"],
        ["table trade-credit/table-1 --values exact"],
        [SOLVE, DATA / "items" / "report.csv"],
        [SOLVE, DATA / "items" / "bad-rows.csv"],
        ["check", saved(MODEL, "model.py"), printed, *names],
        ["check trade-credit --no-explain", DATA / "check" / "pdf_spaces.txt"],
    ]
    outputs = [cli(*command, "--format latex").out for command in commands]
    assert all("tabular" in output for output in outputs)
    assert outputs[0].count(r"\begin{tabular}") == 1
    assert faults_in("\n".join(outputs)) == []


def test_the_report_compiles_as_a_whole_document(cli, saved, faults_in):
    printed = saved("ordering_cost order_quantity\n50 232.61\n", "printed.txt")
    heading = "--title Δ_100%_&_more --paper Müller_(2020) --format latex --document"
    for model in (saved(MODEL, "model.py"), "trade-credit --no-explain"):
        assert faults_in(cli("check", model, printed, heading).out) == []


def test_awkward_tables_fit_the_page(faults_in):
    rng = np.random.default_rng(0)
    words = [*PIECES, "WWW", "mmmm", "Молоко", "牛奶", "order_quantity", "SKU-00417", " and ", "Δ"]
    pieces = []
    for columns in (1, 3, 12):
        texts = ["".join(rng.choice(words, rng.integers(1, 15))) for _ in range(30 * columns)]
        table = pd.DataFrame(np.reshape(texts, (30, columns)), columns=texts[:columns])
        pieces.append(STYLES["latex"].table(table, marked=[(row, 0) for row in range(30)]))
        pieces.append(STYLES["latex"].text("".join(texts[:30])))
    assert faults_in("\n\n".join(pieces)) == []


def test_a_table_that_is_cut_keeps_every_cell_beside_its_label():
    numbers = np.arange(100_000, 103_000).reshape(100, 30)
    found = {}
    for line in re.findall(r"^(\d{6} & .*) \\\\", as_text(pd.DataFrame(numbers), "latex"), re.M):
        label, *cells = map(int, line.split(" & "))
        found.setdefault(label, [label]).extend(cells)
    assert list(found.values()) == numbers.tolist()


def test_a_failed_write_leaves_the_old_file_whole(saved, monkeypatch):
    def full_disk(frame, out):
        out.write("half")
        raise OSError("no space left")

    monkeypatch.setattr(writing, "write_json", full_disk)
    out = saved("yesterday", "out.json")
    with pytest.raises(OSError, match="no space"):
        write(SMALL, "json", out)
    assert out.read_text() == "yesterday" and list(out.parent.iterdir()) == [out]


def assert_refused(cli, path, *command):
    before = path.read_bytes()
    run = cli(*command, "-o", path)
    assert run.code == 2 and "would overwrite" in run.err
    assert path.read_bytes() == before


def test_the_table_is_never_replaced(cli, saved, tmp_path, monkeypatch):
    items = saved(ITEMS)
    (tmp_path / "soft.csv").symlink_to(items)
    (tmp_path / "hard.csv").hardlink_to(items)
    for name in ("items.csv", "soft.csv", "hard.csv"):
        assert_refused(cli, tmp_path / name, SOLVE, items)
    with items.open() as redirected:
        monkeypatch.setattr(sys, "stdin", redirected)
        assert_refused(cli, items, SOLVE)
        assert_refused(cli, items, SOLVE, "-")


def test_the_model_is_never_replaced(cli, saved, tmp_path):
    model, printed = saved(MODEL, "model.py"), saved("A Q\n50 223.61\n", "printed.txt")
    (tmp_path / "link.md").hardlink_to(model)
    for path in (model, tmp_path / "link.md", saved("rate = 1", "imported.py"), printed):
        assert_refused(cli, path, "check", model, printed, "--format markdown")


def test_our_own_untouched_workbook_is_replaced(cli, saved, tmp_path):
    out = tmp_path / "out.xlsx"
    write(SMALL, "xlsx", out)
    assert cli(SOLVE, saved(ITEMS), "-o", out).code == 0
    assert [row[0] for row in rows_in(out, "xlsx")] == ["A"]


def test_our_workbook_is_kept_once_it_has_another_sheet(cli, tmp_path):
    write(SMALL, "xlsx", out := tmp_path / "out.xlsx")
    with zipfile.ZipFile(out, "a") as book:
        book.writestr("xl/worksheets/sheet2.xml", book.read("xl/worksheets/sheet1.xml"))
    assert_refused(cli, out, SOLVE)


def test_so_is_one_in_which_a_script_changed_only_the_cells(cli, tmp_path):
    write(SMALL, "xlsx", tmp_path / "ours.xlsx")
    out = tmp_path / "out.xlsx"
    with zipfile.ZipFile(tmp_path / "ours.xlsx") as ours, zipfile.ZipFile(out, "w") as changed:
        for name in ours.namelist():
            changed.writestr(name, ours.read(name).replace(b"20.25", b"21"))
    assert_refused(cli, out, SOLVE)


def test_another_workbook_is_kept_in_any_format(cli, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "mine.xlsx") as book:
        book.add_worksheet("lotsize").write("A1", "mine")
    assert_refused(cli, tmp_path / "mine.xlsx", SOLVE)
    for original in (DATA / "workbooks").glob("stock.*"):
        copy = Path(shutil.copy(original, tmp_path))
        assert_refused(cli, copy, "ledger --format csv")
        assert_refused(cli, copy, "ledger --format xlsx")


def test_what_a_sheet_cannot_hold_is_refused(tmp_path):
    require_room("xlsx", rows=1_048_575, columns=16_384)
    require_room("csv", rows=2_000_000, columns=20_000)
    for rows, columns in ((1_048_576, 1), (1, 16_385)):
        with pytest.raises(ValueError, match="write CSV instead"):
            require_room("xlsx", rows=rows, columns=columns)
    with pytest.raises(ValueError, match="32,767 characters"):
        write(pd.DataFrame({"sku": ["a" * 32_768]}), "xlsx", tmp_path / "out.xlsx")
    assert list(tmp_path.iterdir()) == []


def test_missing_library_is_named_before_the_work(cli, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "xlsxwriter", None)
    run = cli(SOLVE, tmp_path / "absent.csv", "-o", tmp_path / "out.xlsx")
    assert run.code == 2 and 'pip install ".[xlsx]"' in run.err


def test_no_library_is_imported_until_it_is_needed():
    script = "import sys, lotsize._cli.main; print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    modules = set(done.stdout.split())
    assert "lotsize._write" in modules and not modules & {"tabulate", "tqdm", "xlsxwriter"}


@pytest.mark.parametrize(
    ("on_a_terminal", "is_long", "is_silenced", "is_shown"),
    [
        (True, True, False, True),
        (True, False, False, False),
        (True, True, True, False),
        (False, True, False, False),
    ],
)
def test_progress_is_for_long_work_on_a_terminal(
    monkeypatch, on_a_terminal, is_long, is_silenced, is_shown
):
    monkeypatch.setattr(sys, "stderr", errors := io.StringIO())
    monkeypatch.setattr(errors, "isatty", lambda: on_a_terminal)
    monkeypatch.setattr("lotsize._write.progress._SECONDS_BEFORE_PROGRESS", 3600)
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)
    monkeypatch.delenv(SILENCED_BY, raising=False)
    if is_silenced:
        monkeypatch.setenv(SILENCED_BY, "1")
    with progress(at_once=is_long) as show:
        show("solving: 50%")
    assert ("solving: 50%" in errors.getvalue()) == is_shown
    assert "\n" not in errors.getvalue()


def test_numbers_of_every_size_read_back_from_csv():
    generator = np.random.default_rng(0)
    table = pd.DataFrame(
        {
            "small": generator.normal(size=300) * 10.0 ** np.arange(-290, 10),
            "large": [*10.0 ** np.arange(298), np.inf, -np.inf],
        }
    )
    _, *rows = csv.reader(io.StringIO(as_text(table, "csv")))
    assert [list(map(float, row)) for row in rows] == table.to_numpy().tolist()
