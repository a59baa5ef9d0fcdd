"""The text formats that programs read, with every digit: CSV, TSV and JSON."""

import csv
import json
import math
import re
from types import SimpleNamespace
from typing import IO, Any

import orjson
import pandas as pd

from .cells import plain_blocks, plain_rows

_LARGEST_IN_JSON = 2**53  # JSON has no infinity, and no integer of any size
_SIGNED_NUMBER = r"\s*[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?%?\s*\Z"
_LIKE_A_FORMULA = re.compile(rf"(?!{_SIGNED_NUMBER})(\s*[=+@-]|[\t\r])")
# Text that some programs would cut although the csv module sees no need for quotes: it has any
# line end, a space in front, or a formula after a semicolon or a tab.
_EASILY_CUT = re.compile(r"[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]|^ |[;\t]\s*[=+@-]")


def write_csv(frame: pd.DataFrame, out: IO[str], *, separator: str) -> None:
    """Values with a separator between them."""
    out.write(separator.join(_fields(list(map(str, frame.columns)), separator)) + "\n")
    for columns in plain_blocks(frame):
        rows = zip(*(_fields(cells, separator) for cells in columns), strict=True)
        out.write("\n".join(map(separator.join, rows)) + "\n")


def _fields(cells: list[Any], separator: str) -> list[str]:
    """A column as it is written. The csv module quotes its text, and need not look at numbers."""
    if set(map(type, cells)) <= {int, float}:
        return _numerals(cells)
    cells = ["" if cell is None else str(cell) for cell in cells]
    fields = {"": ""}
    texts = list(set(cells) - {""})
    easily_cut = list(filter(_EASILY_CUT.search, texts))
    quoting: Any
    for some, quoting in ((texts, csv.QUOTE_MINIMAL), (easily_cut, csv.QUOTE_ALL)):
        # An apostrophe stops a spreadsheet from running text as a formula.
        rows = (["'" + text if _LIKE_A_FORMULA.match(text) else text] for text in some)
        lines: list[str] = []
        sink = SimpleNamespace(write=lines.append)
        csv.writer(sink, delimiter=separator, lineterminator="", quoting=quoting).writerows(rows)
        fields.update(zip(some, lines, strict=True))
    return [fields[cell] for cell in cells]


def _numerals(numbers: list[float]) -> list[str]:
    """The shortest text that reads back as each number. orjson is quicker at it than `repr`."""
    if max(map(abs, numbers)) > _LARGEST_IN_JSON:
        return list(map(repr, numbers))
    return orjson.dumps(numbers).decode().strip("[]").split(",")


def write_json(frame: pd.DataFrame, out: IO[str]) -> None:
    """A list with an object for each row. JSON has no infinity, so that is written as null."""
    headers = [str(header) for header in frame.columns]
    out.write("[")
    for position, row in enumerate(plain_rows(frame)):
        if position > 0:
            out.write(",\n")
        values = [None if cell in (math.inf, -math.inf) else cell for cell in row]
        record = dict(zip(headers, values, strict=True))
        out.write(json.dumps(record, ensure_ascii=False, default=str))
    out.write("]\n")
