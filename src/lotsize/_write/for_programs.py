"""The text formats that programs read, with every digit: CSV, TSV and JSON."""

import csv
import io
import json
import math
import re
from itertools import filterfalse
from typing import IO, Any

import pandas as pd

from .cells import plain_blocks, plain_rows

_HARMLESS = re.compile(r"\w[\w ./-]*")  # such as most item codes
_LIKE_A_FORMULA = re.compile(r"\s*[=+@-]|[\t\r]")
_SIGNED_NUMBER = re.compile(r"\s*[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?%?\s*", re.ASCII)
# Whatever some program takes for the end of a line, a quotation mark, or a space that it may drop.
# Also a formula after a semicolon or a tab, at which a spreadsheet may split the line too.
_NEEDS_QUOTES = re.compile(r'[\n\r\v\f\x1c-\x1e\x85\u2028\u2029"]|^ |[;\t]\s*[=+@-]')


def write_csv(frame: pd.DataFrame, out: IO[str], *, separator: str) -> None:
    """Values with a separator between them.

    Only the text that needs quotes goes through `csv.writer`. It would look at every digit of
    every number too, which takes half as long again, and it knows only two kinds of line end.
    """
    headers = [_field(str(header), separator) for header in frame.columns]
    out.write(separator.join(headers) + "\n")
    for columns in plain_blocks(frame):
        rows = zip(*(_fields(cells, separator) for cells in columns), strict=True)
        out.write("\n".join(map(separator.join, rows)) + "\n")


def _fields(cells: list[Any], separator: str) -> list[str]:
    """A column as it is written."""
    types = set(map(type, cells))
    if types <= {int, float}:
        return list(map(repr, cells))
    if types == {str}:  # a status or a message is the same in most rows
        doubtful = filterfalse(_HARMLESS.fullmatch, set(cells))
        changed = {text: _field(text, separator) for text in doubtful}
        return [changed.get(text, text) for text in cells]
    return [_field(cell, separator) for cell in cells]


def _field(cell: object, separator: str) -> str:
    """A cell as it is written. An apostrophe stops a spreadsheet from running text as a formula."""
    if not isinstance(cell, str):
        return "" if cell is None else str(cell)
    if _LIKE_A_FORMULA.match(cell) and not _SIGNED_NUMBER.fullmatch(cell):
        cell = "'" + cell
    if separator not in cell and not _NEEDS_QUOTES.search(cell):
        return cell
    quoted = io.StringIO()
    csv.writer(quoted, quoting=csv.QUOTE_ALL, lineterminator="").writerow([cell])
    return quoted.getvalue()


def write_json(frame: pd.DataFrame, out: IO[str]) -> None:
    """A list with an object for each row. JSON has no infinity, so that is written as null."""
    headers = [str(header) for header in frame.columns]
    out.write("[")
    for position, row in enumerate(plain_rows(frame)):
        if position > 0:
            out.write(",\n")
        values = [None if cell in (math.inf, -math.inf) else cell for cell in row]
        record = dict(zip(headers, values, strict=True))
        out.write(json.dumps(record, ensure_ascii=False))
    out.write("]\n")
