"""The text formats that programs read, with every digit: CSV, TSV and JSON."""

import csv
import json
import math
import re
from typing import IO, Any

import pandas as pd

from .cells import plain_blocks, plain_rows

_LIKE_A_FORMULA = re.compile(r"\s*[=+@-]|[\t\r]")
_SIGNED_NUMBER = re.compile(r"\s*[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?%?\s*", re.ASCII)
# Text that some programs would cut although the csv module sees no need for quotes: it has a rare
# line end, a space in front, or a formula after a semicolon or a tab.
_EASILY_CUT = re.compile(r"[\r\v\f\x1c-\x1e\x85\u2028\u2029]|^ |[;\t]\s*[=+@-]")


def write_csv(frame: pd.DataFrame, out: IO[str], *, separator: str) -> None:
    """Values with a separator between them."""
    _write_columns([[str(header)] for header in frame.columns], out, separator)
    for columns in plain_blocks(frame):
        _write_columns(columns, out, separator)


def _write_columns(columns: list[list[Any]], out: IO[str], separator: str) -> None:
    """Write some rows. If any of their text is easily cut, all of it is put in quotes."""
    with_text = [cells for cells in columns if str in set(map(type, cells))]
    texts = {cell for cells in with_text for cell in cells if isinstance(cell, str)}
    # An apostrophe stops a spreadsheet from running text as a formula.
    guarded = {text: "'" + text for text in texts if _is_like_a_formula(text)}
    if guarded:
        columns = [[guarded.get(cell, cell) for cell in cells] for cells in columns]
    writer = csv.writer(
        out,
        delimiter=separator,
        lineterminator="\n",
        quoting=csv.QUOTE_NONNUMERIC if any(map(_EASILY_CUT.search, texts)) else csv.QUOTE_MINIMAL,
    )
    writer.writerows(zip(*columns, strict=True))


def _is_like_a_formula(text: str) -> bool:
    return bool(_LIKE_A_FORMULA.match(text)) and not _SIGNED_NUMBER.fullmatch(text)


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
