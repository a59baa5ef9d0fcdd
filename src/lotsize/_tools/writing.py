"""Tables written out, so that text stays text and a failed run spoils no file."""

import csv
import io
import json
import math
import os
import re
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import IO, Any

import pandas as pd

from ..papers._printed import NUMERAL

SUFFIXES = {
    ".csv": "csv",
    ".tsv": "tsv",
    ".xlsx": "xlsx",
    ".json": "json",
    ".md": "markdown",
    ".tex": "latex",
    ".txt": "table",
}
FOR_PEOPLE = ("table", "markdown", "latex")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufffe\uffff]")
_SYMBOLS = {"α": "alpha", "β": "beta", "δ": "delta", "η": "eta", "θ": "theta", "π": "pi"}
_SYMBOLS |= {"≥": "ge", "≤": "le", "√": "surd", "·": "cdot"}
_LATEX = {
    **{mark: "\\" + mark for mark in "&%$#_{}"},
    **{mark: "{" + mark + "}" for mark in "[]*`"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    **{mark: f"$\\{name}$" for mark, name in _SYMBOLS.items()},
    "−": "$-$",
}


def terminal_text(text: str) -> str:
    return _CONTROL.sub("\ufffd", " ".join(text.split()))


def latex_text(text: str) -> str:
    return "".join(_LATEX.get(mark, mark) for mark in terminal_text(text)).replace("--", "-{}-")


def markdown_text(text: str) -> str:
    text = terminal_text(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"[\\`*\[\]|$~]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)


def _csv_text(text: str) -> str:
    """A spreadsheet would run text that starts like a formula; an apostrophe stops it."""
    formula = text.lstrip()[:1] in tuple("=+-@") or text[:1] in ("\t", "\r")
    return "'" + text if formula and not NUMERAL.fullmatch(text.strip().removesuffix("%")) else text


def rows_of(frame: pd.DataFrame) -> Iterator[Any]:
    return iter(frame.itertuples(index=False))


def _plain_rows(frame: pd.DataFrame) -> Iterator[list[Any]]:
    """The rows as Python values, with None for a missing one and whole numbers as integers."""
    for start in range(0, len(frame), 10_000):
        for row in frame.iloc[start : start + 10_000].to_numpy(object).tolist():
            yield [
                (
                    (None if v != v else int(v) if v.is_integer() and abs(v) < 1e15 else v)
                    if isinstance(v, float)
                    else v
                )
                for v in row
            ]


def _for_people(
    frame: pd.DataFrame, escape: Callable[[str], str]
) -> tuple[list[list[str]], list[bool]]:
    """The header and rows as text, and which columns are numbers. Decimals go by column."""
    shown, numeric = [], []
    for position, header in enumerate(frame.columns):
        cells = frame.iloc[:, position].tolist()
        numbers = [v for v in cells if isinstance(v, float) and math.isfinite(v)]
        largest = max(map(abs, numbers), default=0) or 1
        decimals = max(5 - math.floor(math.log10(largest)), 2)
        while decimals and all(abs(round(v, decimals - 1) - v) <= 1e-12 * abs(v) for v in numbers):
            decimals -= 1

        def text(v: Any, decimals: int = decimals) -> str:
            if not isinstance(v, float):
                return "" if v is None else escape(str(v))
            fits = v == 0 or (
                abs(v) < 1e12
                and decimals < 12
                and (abs(v) >= 10 ** (2 - decimals) or round(v, decimals) == v)
            )
            return "" if math.isnan(v) else f"{v:.{decimals}f}" if fits else f"{v:.4g}"

        shown.append([escape(str(header)), *map(text, cells)])
        numeric.append(
            bool(numbers) or all(not one or NUMERAL.fullmatch(one) for one in shown[-1][1:])
        )
    return [list(row) for row in zip(*shown, strict=True)], numeric


def _aligned(rows: list[list[str]], numeric: list[bool]) -> list[list[str]]:
    widths = [max(3, *map(len, column)) for column in zip(*rows, strict=True)]
    return [
        [
            text.rjust(width) if right else text.ljust(width)
            for text, width, right in zip(row, widths, numeric, strict=True)
        ]
        for row in rows
    ]


def latex(frame: pd.DataFrame, wrap_first: bool = False) -> str:
    """Plain tabulars that need no package, cut so that each fits a page."""
    rows, numeric = _for_people(frame, latex_text)
    header, *body = (" & ".join(row) + r" \\" for row in _aligned(rows, numeric))
    kinds = ["r" if right else "l" for right in numeric]
    longest = max(len(row[0]) for row in rows)
    wrapped = wrap_first and longest > 20
    kinds[0] = r"p{0.25\linewidth}" if wrapped else kinds[0]
    size = max(40 // math.ceil(longest / 15), 1) if wrapped else 40
    start = [rf"\noindent\begin{{tabular}}{{{''.join(kinds)}}}", r"\hline", header, r"\hline"]
    pages = (
        start + body[at : at + size] + [r"\hline", r"\end{tabular}"]
        for at in range(0, len(body) or 1, size)
    )
    return "\n\n".join(map("\n".join, pages)) + "\n"


def _write_text(frame: pd.DataFrame, format: str, out: IO[str]) -> None:
    headers = list(map(str, frame.columns))
    if format in ("csv", "tsv"):
        writer = csv.writer(out, delimiter="," if format == "csv" else "\t", lineterminator="\n")
        writer.writerow(map(_csv_text, headers))
        writer.writerows(
            [_csv_text(v) if isinstance(v, str) else v for v in row] for row in _plain_rows(frame)
        )
    elif format == "json":
        out.write("[")
        for number, row in enumerate(_plain_rows(frame)):
            finite = (None if v in (math.inf, -math.inf) else v for v in row)
            record = json.dumps(dict(zip(headers, finite, strict=True)), ensure_ascii=False)
            out.write(",\n" * bool(number) + record)
        out.write("]\n")
    elif format == "latex":
        out.write(latex(frame))
    else:
        rows, numeric = _for_people(frame, markdown_text if format == "markdown" else terminal_text)
        rows = _aligned(rows, numeric)
        if format == "markdown":
            rows.insert(
                1,
                [
                    "-" * (len(text) - 1) + "-:"[right]
                    for text, right in zip(rows[0], numeric, strict=True)
                ],
            )
        out.writelines(
            f"| {' | '.join(row)} |\n" if format == "markdown" else "  ".join(row).rstrip() + "\n"
            for row in rows
        )


def as_text(frame: pd.DataFrame, format: str) -> str:
    out = io.StringIO()
    _write_text(frame, format, out)
    return out.getvalue()


def spreadsheets() -> Any:
    try:
        import openpyxl
    except ImportError:
        raise ValueError("xlsx files need openpyxl: pip install openpyxl") from None
    return openpyxl


def _write_xlsx(frame: pd.DataFrame, out: IO[bytes]) -> None:
    texts = (frame.iloc[:, at] for at, kind in enumerate(frame.dtypes) if kind.kind == "O")
    if len(frame) >= 2**20 or any(len(str(v)) > 32767 for column in texts for v in column):
        raise ValueError(
            "an xlsx sheet holds 1,048,575 rows and 32,767 characters a cell; write CSV instead"
        )
    openpyxl = spreadsheets()
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("lotsize")
    sheet.freeze_panes = "A2"
    for number, header in enumerate(frame.columns, 1):
        sheet.column_dimensions[openpyxl.utils.get_column_letter(number)].width = min(
            max(len(str(header)) + 2, 12), 40
        )

    def cells(row: Iterable[Any]) -> Iterator[Any]:
        for value in row:
            if isinstance(value, str) or value in (math.inf, -math.inf):
                value = openpyxl.cell.WriteOnlyCell(sheet, _CONTROL.sub("\ufffd", str(value)))
                value.data_type = "s"
            yield value

    sheet.append(list(cells(map(str, frame.columns))))
    for row in _plain_rows(frame):
        sheet.append(list(cells(row)))
    book.save(out)


def _write(content: pd.DataFrame | str, format: str, out: IO[bytes]) -> None:
    if isinstance(content, str):
        out.write(content.encode())
    elif format == "xlsx":
        _write_xlsx(content, out)
    else:
        text = io.TextIOWrapper(out, "utf-8", newline="")
        _write_text(content, format, text)
        text.detach()


def write(content: pd.DataFrame | str, format: str, path: Path | None) -> None:
    """To standard output, or to a file that is replaced only once the new one is complete."""
    if path is None and format != "xlsx":
        if isinstance(content, str):
            sys.stdout.write(content)
        else:
            _write_text(content, format, sys.stdout)
    elif path is None:
        _write(content, format, sys.stdout.buffer)
    elif path.exists() and not path.is_file():  # a pipe or a device
        with path.open("wb") as out:
            _write(content, format, out)
    else:
        path = path.resolve()
        draft = path.with_name(f".lotsize-{os.getpid()}.tmp")
        try:
            with draft.open("xb") as out:
                _write(content, format, out)
            if path.exists():
                shutil.copymode(path, draft)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
