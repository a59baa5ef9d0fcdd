"""A paper's table, which may also be LaTeX, JSON, a sentence, on its side, or pasted from a PDF."""

import json
import os
import re
from dataclasses import replace

import pandas as pd

from .. import source, text, workbook
from ..body import table_in
from ..grid import Grid
from ..limits import MEGABYTE, MOST_PRINTED_BYTES, require_printed_size
from ..names import Names
from ..numbers import is_number
from ..source import Settings
from ..table import Table
from . import latex, sentence, sideways, spaced

Source = pd.DataFrame | str | os.PathLike[str]

_NAMES_BEFORE = re.compile(r"\s*([^\W\d][^=]{0,30}=\s*)+")  # as in T* = T2 = 0.082


def read_printed(given: Source | bytes, names: Names, settings: Settings) -> Table:
    """The table in a DataFrame, in pasted text, at a path or in a file's bytes."""
    if isinstance(given, pd.DataFrame):
        if given.empty:
            raise ValueError("the table is empty")
        require_printed_size(rows=len(given), columns=given.shape[1])
        repeated = given.columns.duplicated()
        numbered = enumerate(given.columns)
        headers = [
            f"{one}_{at + 1}" if repeated[at] and not names.name_of(one) else one
            for at, one in numbered
        ]
        table = source.read_frame(given.set_axis(headers, axis="columns"), names, settings)
        table = _with_plain_cells(table, names)
    else:
        grid = _grid(given, names, settings)
        table = table_in(sideways.upright(grid, names) or grid, names)
        require_printed_size(rows=table.length, columns=len(table.columns))
        table = _with_plain_cells(table, names)
        # Semicolons suggest decimal commas, but prove nothing.
        table = source.finished(table, names, settings, expects_points=grid.separator != ";")
    return table


def _grid(given: object, names: Names, settings: Settings) -> Grid:
    if isinstance(given, str) and _is_pasted(given):
        data, settings = given.encode(), replace(settings, encoding="utf-8")
    elif isinstance(given, str | os.PathLike):
        data = source.read_file(given)
    elif isinstance(given, bytes):
        data = given
    else:
        raise TypeError(
            f"table must be a pandas DataFrame, a path or pasted text, not {type(given).__name__}"
        )
    if workbook.is_workbook(data):
        return workbook.grid_of(data, names, settings.sheet)
    if len(data) > MOST_PRINTED_BYTES:
        raise ValueError(f"a printed table may have {MOST_PRINTED_BYTES // MEGABYTE} MB of text")
    content, notes = text.decoded(data, settings.encoding)
    grid = _json_grid(content) or latex.grid_of(content) or sentence.grid_of(content, names)
    if grid is None and settings.separator in (None, " "):
        grid = spaced.grid_of(content, names, insist=settings.separator == " ")
    return replace(grid or text.grid_of(content, names, settings.separator), notes=notes)


def _json_grid(content: str) -> Grid | None:
    """A list with an object for each row, as we write it. Its numbers keep their digits."""
    if not re.match(r"\s*\[\s*\{", content):
        return None
    try:
        records = json.loads(content, parse_float=str, parse_int=str)
        frame = pd.DataFrame([dict(record) for record in records]).fillna("").astype(str)
    except (RecursionError, TypeError, ValueError) as error:
        raise ValueError(f"the JSON is no list with an object for each row: {error}") from error
    return Grid(rows=[list(frame.columns), *frame.to_numpy().tolist()])


def _is_pasted(given: str) -> bool:
    """Whether a string is the table itself, and not the path of a file."""
    if "\n" in given or "\r" in given:
        return True
    return bool(re.search(r"= |&.*\\\\", given)) and not os.path.exists(given)


def _with_plain_cells(table: Table, names: Names) -> Table:
    """A result such as ``T2 = 0.082`` is its number, and no number of a misshapen row is sure."""
    columns = []
    for column in table.columns:
        cells = list(column.cells)
        for row, cell in enumerate(cells):
            before = _NAMES_BEFORE.match(cell) if isinstance(cell, str) else None
            if row in table.faults and not cell[:1].isalpha():
                cells[row] = "?"
            elif before and column.name in names.results and is_number(cell[before.end() :]):
                cells[row] = cell[before.end() :]
        columns.append(replace(column, cells=cells))
    return replace(table, columns=columns)
