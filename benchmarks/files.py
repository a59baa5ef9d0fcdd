"""Time `lotsize solve` from file to file, and on files past its limits, and rewrite files.md.

Every run is a fresh process. Its time is the processor's, and includes starting Python.
"""

import compileall
import os
import platform
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from importlib.metadata import version
from itertools import chain, repeat
from pathlib import Path
from typing import NamedTuple

import items
import pandas as pd

ITEMS = 100_000
ROUNDS = 7  # one run varies by a tenth, which is more than the two sides differ from CSV to CSV
HEADER = "demand_rate,ordering_cost,unit_cost,holding_cost"
SOURCE = Path(__file__).parents[1] / "src"
ODS_SAMPLE = Path(__file__).parents[1] / "tests" / "data" / "workbooks" / "printed.ods"
LIBRARIES = ("pandas", "python-calamine", "XlsxWriter")
BARE_SCRIPT = """
import sys
import pandas as pd
import lotsize

source, target = sys.argv[1:]
if source.endswith(".csv"):
    items = pd.read_csv(source)
else:
    items = pd.read_excel(source, engine="calamine")
solved = lotsize.solve_table(lotsize.DiscountedDecay, items)
if target.endswith(".csv"):
    solved.to_csv(target, index=False)
else:
    solved.to_excel(target, index=False, engine="xlsxwriter")
"""


class Run(NamedTuple):
    seconds: float
    megabytes: float
    status: int
    errors: str


def run_python(*arguments: str | Path) -> Run:
    child = subprocess.Popen([sys.executable, *arguments], stderr=subprocess.PIPE, text=True)
    errors = child.stderr.read()
    _, status, usage = os.wait4(child.pid, 0)
    bytes_in_unit = 1 if sys.platform == "darwin" else 1024
    return Run(
        seconds=usage.ru_utime + usage.ru_stime,
        megabytes=usage.ru_maxrss * bytes_in_unit / 1e6,
        status=os.waitstatus_to_exitcode(status),
        errors=errors,
    )


def solve(source: Path, target: Path) -> Run:
    return run_python("-m", "lotsize", "solve", "discounted-decay", source, "-o", target)


def write_stock_list(path: Path, count: int) -> None:
    """So many items, as CSV or as a workbook. The numbers of formatted.xlsx have formats."""
    stock = items.discounted_decay(count).round(4)
    stock.insert(0, "sku", [f"SKU-{number:06}" for number in range(count)])
    if path.suffix == ".csv":
        stock.to_csv(path, index=False)
        return
    formats = {"B:B": "#,##0", "C:E": '0.00 "€"', "F:G": "0.0%"}
    with pd.ExcelWriter(path, engine="xlsxwriter") as writer:
        stock.to_excel(writer, sheet_name="stock", index=False)
        for columns, code in formats.items() if path.stem == "formatted" else ():
            format = writer.book.add_format({"num_format": code})
            writer.sheets["stock"].set_column(columns, None, format)


def orders_in(path: Path) -> pd.Series:
    table = pd.read_csv(path) if path.suffix == ".csv" else pd.read_excel(path, engine="calamine")
    return table.order_quantity


def race(words: str, source: Path, ending: str) -> str:
    """A line of the table: the best time of each side, in alternating rounds."""
    our_file = source.with_name("ours" + ending)
    bare_file = source.with_name("bare" + ending)
    ours = []
    bare = []
    for _ in range(ROUNDS):
        ours.append(solve(source, our_file))
        bare.append(run_python("-c", BARE_SCRIPT, source, bare_file))
    for run in ours + bare:
        if run.status != 0:
            sys.exit(f"{words}: {run.errors}")
    gaps = orders_in(our_file) / orders_in(bare_file) - 1
    if not (gaps.abs() < 1e-9).all():
        sys.exit(f"{words}: the two sides' orders differ")
    our_time = min(run.seconds for run in ours)
    bare_time = min(run.seconds for run in bare)
    ratio = our_time / bare_time
    return f"| {words} | {our_time:.2f} s | {bare_time:.2f} s | {ratio:.2f} |"


def speed_table(folder: Path) -> Iterator[str]:
    for name in ("stock.csv", "stock.xlsx", "formatted.xlsx"):
        write_stock_list(folder / name, ITEMS)
    yield f"| {ITEMS:,} items | `lotsize solve` | Bare script | Ratio |"
    yield "|:--|--:|--:|--:|"
    yield race("CSV to CSV", folder / "stock.csv", ".csv")
    yield race("xlsx to CSV", folder / "stock.xlsx", ".csv")
    yield race("xlsx with number formats to CSV", folder / "formatted.xlsx", ".csv")
    yield race("CSV to xlsx", folder / "stock.csv", ".xlsx")


def growth_table(folder: Path) -> Iterator[str]:
    yield "| Ten times the items | Time grows by | Memory grows by |"
    yield "|:--|--:|--:|"
    yield growth("CSV to CSV", folder / "stock.csv", 3 * ITEMS // 2)
    yield growth("xlsx with formats to CSV", folder / "formatted.xlsx", ITEMS // 2)


def growth(words: str, source: Path, count: int) -> str:
    """A line of the table: how the cost grows, beyond what a file of one row takes."""
    runs = []
    for size in (1, count, 10 * count):
        subprocess.run([sys.executable, __file__, str(size), source], check=True)
        runs.append(min(solve(source, source.with_name("ours.csv")) for _ in range(3)))
    if any(run.status != 0 for run in runs):
        sys.exit(f"{words}: {runs[-1].errors}")
    one, small, large = runs
    time = (large.seconds - one.seconds) / (small.seconds - one.seconds)
    memory = (large.megabytes - one.megabytes) / (small.megabytes - one.megabytes)
    return f"| {words}, from {count:,} | {time:.1f} times | {memory:.1f} times |"


def write_csv(path: Path, *, rows: int, columns: int) -> None:
    notes = "".join(f",note_{number}" for number in range(columns - 4))
    with path.open("w") as out:
        out.write(HEADER + notes + "\n")
        out.writelines(repeat(",".join(["12"] * columns) + "\n", rows))


def write_archive(path: Path, *, like: Path, part: str, pieces: Iterable[str]) -> None:
    """A copy of a workbook in which one part is replaced."""
    with zipfile.ZipFile(like) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            if name != part:
                new.writestr(name, old.read(name))
        with new.open(part, "w") as out:
            for piece in pieces:
                out.write(piece.encode())


def write_xlsx(path: Path, *, notes: int, rows: Iterable[str]) -> None:
    """A workbook with the header, so many more columns, and then the XML of some rows."""
    headers = [*HEADER.split(","), *(f"note_{number}" for number in range(notes))]
    empty = path.with_name("header.xlsx")
    pd.DataFrame(columns=headers).to_excel(empty, index=False, engine="xlsxwriter")
    part = "xl/worksheets/sheet1.xml"
    start, end = zipfile.ZipFile(empty).read(part).decode().split("</sheetData>")
    write_archive(path, like=empty, part=part, pieces=chain([start], rows, ["</sheetData>", end]))


def xlsx_rows(count: int, *, columns: Iterable[str]) -> Iterator[str]:
    for row in range(2, count + 2):
        cells = "".join(f'<c r="{column}{row}"><v>12</v></c>' for column in columns)
        yield f'<row r="{row}">{cells}</row>'


def write_repeating_ods(path: Path) -> None:
    cell = '<table:table-cell table:number-columns-repeated="51" office:value-type="float"'
    rows = f'<table:table-row table:number-rows-repeated="1000000">{cell} office:value="12"/>'
    text = zipfile.ZipFile(ODS_SAMPLE).read("content.xml").decode()
    text = text.replace("</table:table-row>", f"</table:table-row>{rows}</table:table-row>", 1)
    write_archive(path, like=ODS_SAMPLE, part="content.xml", pieces=[text])


PAST_A_LIMIT: dict[str, Callable[[Path], None]] = {
    "CSV of 1,000,001 rows and 50 columns": lambda path: write_csv(
        path, rows=1_000_001, columns=50
    ),
    "CSV of 2,000,001 rows and 20 columns": lambda path: write_csv(
        path, rows=2_000_001, columns=20
    ),
    "CSV with a line of 60,000,000 cells": lambda path: path.write_text(
        f"{HEADER}\n{'12,' * 60_000_000}"
    ),
    "xlsx that unpacks to 600 MB": lambda path: write_xlsx(
        path, notes=0, rows=repeat(" " * 10**6, 600)
    ),
    "xlsx of 500,001 short rows under 100 headers": lambda path: write_xlsx(
        path, notes=96, rows=xlsx_rows(500_001, columns="ABCD")
    ),
    "xlsx of 10,000 rows that reach the last column": lambda path: write_xlsx(
        path, notes=0, rows=xlsx_rows(10_000, columns=[*"ABCD", "XFD"])
    ),
    "ods that repeats a cell 51,000,000 times": write_repeating_ods,
}


def limits_table(folder: Path) -> Iterator[str]:
    yield "| File past a limit | Refused in | Peak memory |"
    yield "|:--|--:|--:|"
    for words in PAST_A_LIMIT:
        source = folder / "huge"
        # A child's peak memory starts from its parent's, so another process makes the file.
        subprocess.run([sys.executable, __file__, words, source], check=True)
        run = solve(source, folder / "never.csv")
        if run.status != 2 or "limit" not in run.errors:
            sys.exit(f"{words}: not refused for its size: {run.errors}")
        yield f"| {words} | {run.seconds:.1f} s | {run.megabytes:,.0f} MB |"


def main() -> None:
    compileall.compile_dir(SOURCE, quiet=1)  # as an installation does
    lines = []
    with tempfile.TemporaryDirectory() as folder:
        # Memory is measured first, while this process is still small.
        place = Path(folder)
        for line in chain(limits_table(place), [""], growth_table(place), [""], speed_table(place)):
            print(line, flush=True)
            lines.append(line)
    libraries = ", ".join(f"{name} {version(name)}" for name in LIBRARIES)
    lines.append(
        f"\nMeasured on {platform.system()} {platform.machine()} with {os.cpu_count()} cores,"
        f" Python {platform.python_version()}, {libraries}.\n"
    )
    Path(__file__).with_name("files.md").write_text("\n".join(lines), encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        _, case, path = sys.argv
        if case.isdigit():
            write_stock_list(Path(path), int(case))
        else:
            PAST_A_LIMIT[case](Path(path))
    else:
        main()
