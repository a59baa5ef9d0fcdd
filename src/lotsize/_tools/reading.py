"""A file as people save it, turned into a header and rows of cells."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import IO, Any

import pandas as pd

from ..papers._printed import NUMERAL
from .columns import near_misses, plain
from .writing import spreadsheets

MOST_BYTES = 250_000_000
MOST_ROWS = 2_000_000
MOST_CELLS = 50_000_000
_HEAD = 100  # the header must be within so many rows of the top
_NO_SEPARATOR = "\x1f"
Row = list[Any]


@dataclass
class Sheet:
    """Cells are text, except the numbers of an xlsx file."""

    frame: pd.DataFrame
    separator: str
    faults: dict[int, str]


def read_bytes(source: IO[bytes], size: int = 0) -> bytes:
    data = b"" if size > MOST_BYTES else source.read(MOST_BYTES + 1)
    if max(size, len(data)) > MOST_BYTES:
        raise ValueError(f"the input is past the limit of {MOST_BYTES // 10**6} MB; split it")
    return data


def read(
    data: bytes,
    names: Collection[str],
    *,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    as_shown: bool = False,
) -> Sheet:
    """The table under the row that holds the most of `names`.

    With `as_shown`, an xlsx number with a fixed count of decimals is read as that text.
    """
    known = {plain(name) for name in names}
    if data.startswith(b"PK\x03\x04"):
        return _table(iter(_xlsx_rows(data, known, sheet, as_shown)), known, names, "")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("this is an old xls file or a protected workbook; save it as xlsx or CSV")
    text = _decode(data, encoding)
    if max(text.count("\n"), text.count("\r")) > MOST_ROWS + _HEAD:
        raise ValueError(f"the input is past the limit of {MOST_ROWS:,} rows; split it")
    if hint := re.match(r'"?sep=(.)"?[^\w\r\n]*(?=[\r\n])', text, re.IGNORECASE):
        separator, text = separator or hint[1], text[hint.end() :]
    separator = separator or _separator(text[:100_000], known)
    return _table(_text_rows(text, separator), known, names, separator)


def _decode(data: bytes, encoding: str | None) -> str:
    if encoding is None:
        if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
            encoding = "utf-32"
        elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            encoding = "utf-16"
        elif data[:200].count(0) > len(data[:200]) / 3:
            encoding = (
                "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
            )
    for attempt in [encoding] if encoding else ["utf-8", "cp1252"]:
        try:
            text = data.decode(attempt).lstrip("\ufeff").rstrip("\x1a\x00")
        except UnicodeError:
            continue
        except LookupError:
            raise ValueError(f"--encoding {attempt} is not a known encoding") from None
        if "\x00" not in text:
            return text
    raise ValueError(
        "the input is not text in UTF-8, UTF-16 or Windows-1252, nor xlsx; try --encoding"
    )


def _score(row: Row, known: set[str]) -> tuple[int, int]:
    return sum(plain(cell) in known for cell in row), sum(cell != "" for cell in row)


def _separator(start: str, known: set[str]) -> str:
    def best_row(separator: str) -> tuple[int, int]:
        rows = csv.reader(
            io.StringIO(start, newline=""), delimiter=separator, skipinitialspace=True
        )
        return max((_score(row, known) for row in islice(rows, _HEAD)), default=(0, 0))

    return max((_NO_SEPARATOR, ",", ";", "\t", "|"), key=best_row)


def _text_rows(text: str, separator: str) -> Iterator[Row]:
    source, line, start = io.StringIO(text, newline=""), 1, 0
    rows = csv.reader(source, delimiter=separator, skipinitialspace=True, strict=True)
    while True:
        try:
            yield next(rows)
        except StopIteration:
            return
        except csv.Error as error:
            typed = text[start : source.tell()]
            if rows.line_num > line or typed.count('"') % 2 or len(typed) > 10_000:
                raise ValueError(
                    f"line {line} can't be read ({error}); look for a stray quotation mark"
                ) from None
            yield next(csv.reader([typed], delimiter=separator))  # such as: "Q3" review
        line, start = rows.line_num + 1, source.tell()


def _xlsx_cell(cell: Any, as_shown: bool) -> Any:
    value = cell.value
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).removesuffix(" 00:00:00")
    form = re.sub(r'"[^"]*"|\\.|\[[^]]*\]', "", cell.number_format or "")
    if "%" in form:
        return Percentage(value)
    if re.fullmatch("00+", form) and value == int(value):  # an item code such as 00417
        return f"{int(value):0{len(form)}d}"
    if as_shown and "E" not in form and (decimals := re.search(r"0(?:\.(0+)|(?![.\d,#]))", form)):
        return f"{value:.{len(decimals[1] or '')}f}"
    return value if isinstance(value, int) else float(value)


class Percentage(float):
    """An xlsx number that is shown as a percentage."""


def _xlsx_rows(data: bytes, known: set[str], wanted: str | None, as_shown: bool) -> list[Row]:
    openpyxl = spreadsheets()

    def rows(sheet: Any) -> Iterator[Row]:
        sheet.reset_dimensions()  # some programs record a wrong extent
        return ([_xlsx_cell(cell, as_shown) for cell in row] for row in sheet.iter_rows())

    try:
        if (
            sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
            > 2 * MOST_BYTES
        ):
            raise ValueError(f"it unpacks past the limit of {2 * MOST_BYTES // 10**6} MB")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that we don't read
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            if wanted is not None and wanted not in book.sheetnames:
                raise ValueError(f"it has no sheet {wanted!r}, only {', '.join(book.sheetnames)}")
            sheets = [book[wanted]] if wanted else book.worksheets
            scores = [
                max((_score(row, known)[0] for row in islice(rows(s), _HEAD)), default=0)
                for s in sheets
            ]
            best = [
                sheet for sheet, score in zip(sheets, scores, strict=True) if score == max(scores)
            ]
            if len(best) > 1 and max(scores):
                raise ValueError(
                    f"the sheets {', '.join(s.title for s in best)} all hold items; choose with"
                    " --sheet"
                )
            return list(_within_limits(rows(best[0])))
    except Exception as error:  # a damaged workbook can fail in any part of its reader
        raise ValueError(f"the workbook can't be read: {error}") from None


def _within_limits(rows: Iterable[Row], width: int = 0) -> Iterator[Row]:
    cells = 0
    for number, row in enumerate(rows):
        cells += max(len(row), width)
        if number >= MOST_ROWS + _HEAD or cells > MOST_CELLS:
            raise ValueError(
                f"the input is past the limit of {MOST_ROWS:,} rows or {MOST_CELLS:,} cells;"
                " split it"
            )
        yield row


def _table(rows: Iterator[Row], known: set[str], names: Collection[str], separator: str) -> Sheet:
    head = list(islice(rows, _HEAD))
    scores = [_score(row, known) for row in head]
    if not any(filled for _, filled in scores):
        raise ValueError("the input is empty")
    top = scores.index(max(scores))
    first = head[top]
    headers = [str(cell).strip() for cell in first]
    if not scores[top][0]:
        notes = [
            f"no column names a parameter; the headers seem to be {', '.join(headers):.300}",
            *near_misses(headers, names),
        ]
        raise ValueError("; ".join([*notes, "map them with --column NAME=HEADER, or give --sep"]))

    probe = next(at for at, header in enumerate(headers) if plain(header) in known)

    def is_header(row: Row) -> bool:
        """Whether the row repeats the header. Another header would change what the columns mean."""
        if _score(row, known)[0] < max(2, scores[top][0] / 2):
            return row == first
        if list(filter(None, map(plain, row))) != list(filter(None, map(plain, first))):
            raise ValueError(
                "the input has two different header rows; give each table its own file"
            )
        return True

    for row in head[:top]:
        is_header(row)
    body: list[Row] = []
    width, faults = len(headers), {}
    named = max(at for at, header in enumerate(headers) if header) + 1
    for row in _within_limits(chain(head[top + 1 :], rows), width):
        numeric = probe < len(row) and str(row[probe])[:1].isdigit()
        if numeric or (any(str(cell).strip() for cell in row) and not is_header(row)):
            # A number that an unquoted comma has split can spill into a column without a header.
            spilt = separator == "," and any(NUMERAL.fullmatch(cell) for cell in row[named:])
            if spilt or (separator and any(cell.strip() for cell in row[width:])):
                faults[len(body)] = (
                    f"the row has {len(row)} fields and the header {named}; quote values that hold"
                    " the separator, or give --sep"
                )
                row = [*row[:width], separator.join(row[width:])]
            body.append(row)
    if not body:
        raise ValueError("the input has a header and no rows")
    if len(body) > MOST_ROWS:
        raise ValueError(f"the input is past the limit of {MOST_ROWS:,} rows; split it")
    width = max(width, max(map(len, body)))
    headers += [""] * (width - len(headers))
    columns: dict[str, Row] = {}
    for at, header in enumerate(headers):
        cells = [row[at] if at < len(row) else "" for row in body]
        if header in columns and plain(header) in known:
            raise ValueError(f"two columns are headed {header!r}")
        if header or any(str(cell).strip() for cell in cells):
            name = header or f"column_{at + 1}"
            while name in columns:
                name += f"_{at + 1}"
            columns[name] = cells
    return Sheet(pd.DataFrame(columns, dtype=object), separator, faults)
