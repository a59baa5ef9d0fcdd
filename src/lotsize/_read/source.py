"""The way in: a file's bytes or a DataFrame, as a Table."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import IO, Any

import pandas as pd

from . import text, workbook
from .blocks import with_lines_used
from .body import table_in
from .grid import Grid
from .limits import MEGABYTE, MOST_BYTES, SAMPLE_ROWS
from .names import Names
from .numbers import given_marks, proven_marks
from .table import Column, Table, with_names_settled


@dataclass(frozen=True, kw_only=True)
class Settings:
    """What can't always be told from a file. None means that it is worked out."""

    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None


def read_file(path: str | os.PathLike[str]) -> bytes:
    """All of a file. One that is too large is not even read."""
    _require_size(os.stat(path).st_size)
    with open(path, "rb") as stream:
        return read_stream(stream)


def read_stream(stream: IO[bytes]) -> bytes:
    """All of a stream, unless it is too long."""
    data = stream.read(MOST_BYTES + 1)
    _require_size(len(data))
    return data


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Python would search the growing list of rows for garbage again and again, and find none."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_garbage_collection()
def read_items(data: bytes, names: Names, settings: Settings) -> Table:
    """The list of items in a file's bytes."""
    grid = grid_of(data, names, settings)
    table = table_in(grid, names)
    return finished(table, names, settings, expects_points=grid.separator == ",")


def grid_of(data: bytes, names: Names, settings: Settings) -> Grid:
    """The cells of a file. It is known by its contents, since standard input has no name."""
    if workbook.is_workbook(data):
        return workbook.grid_of(data, names, settings.sheet)
    content, notes = text.decoded(data, settings.encoding)
    return replace(text.grid_of(content, names, settings.separator), notes=notes)


def read_frame(frame: pd.DataFrame, names: Names, settings: Settings) -> Table:
    """A DataFrame's columns, after those levels of its index that are more than row numbers."""
    index = frame.index
    pairs = list(frame.items())
    if any(index.names) or not pd.api.types.is_integer_dtype(index):
        levels = index.to_frame(index=False).items()
        headers = [name or f"column_{number}" for number, name in enumerate(index.names, start=1)]
        new = zip(headers, (level for _, level in levels), strict=True)
        pairs = [*((header, level) for header, level in new if header not in frame), *pairs]
    columns = [_column(header, series, names) for header, series in pairs]
    table = Table(columns=columns, length=len(frame))
    return finished(table, names, settings, expects_points=True)


def finished(table: Table, names: Names, settings: Settings, *, expects_points: bool) -> Table:
    """The table with its titles used, its names settled and its decimal mark found."""
    table = with_names_settled(with_lines_used(table, names), names)
    if settings.decimal is not None:
        marks = given_marks(settings.decimal)
    else:
        # A label such as "1,2" is no sign of a decimal comma. But a one-at-a-time table has its
        # inputs in a column with no name.
        has_inputs = any(column.name in names.inputs for column in table.columns)
        telling = [one.cells for one in table.columns if one.name or not has_inputs]
        lists = [cells for cells in telling if isinstance(cells, list)]
        # Yet decimal commas in any column leave no reason to expect points.
        others = [one.cells[:SAMPLE_ROWS] for one in table.columns if isinstance(one.cells, list)]
        has_commas = proven_marks(others, expects_points=False).with_comma == ","
        marks = proven_marks(lists, expects_points=expects_points and not has_commas)
    hidden = [one.header for one in table.columns if one.is_hidden and one.name in names.inputs]
    notes = [f"the column {one!r} is hidden, and is used; --ignore sets it aside" for one in hidden]
    columns = [replace(column, marks=marks) for column in table.columns]
    return replace(table, columns=columns, notes=[*table.notes, *notes])


def _column(header: Any, series: "pd.Series[Any]", names: Names) -> Column:
    if isinstance(header, tuple):  # a header of several levels
        header = " ".join(str(one) for one in header if not str(one).startswith("Unnamed: "))
    heading = names.heading(header)
    cells: Any = series.array
    if series.dtype.kind in "fiu" and not names.are_printed:
        cells = series.to_numpy(float, na_value=float("nan"))
    elif heading.name or names.are_printed:
        cells = series.tolist()
    return Column(header=header, heading=heading, cells=cells, is_from_python=True)


def _require_size(size: int) -> None:
    if size > MOST_BYTES:
        raise ValueError(f"the input is past the limit of {MOST_BYTES // MEGABYTE} MB; split it")
