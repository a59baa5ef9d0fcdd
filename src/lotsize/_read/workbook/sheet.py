"""What the readers of xlsx, xls and ods share: archives, dates, and merged and hidden cells."""

import io
import zipfile
from collections.abc import Callable, Collection, Iterable
from datetime import date
from typing import Any, NamedTuple

from ..grid import Day, Grid, Row, cell_at, wide
from ..limits import MEGABYTE

LARGEST_WHOLE = 1e15  # a float holds every whole number up to here


class Sheet(NamedTuple):
    """One sheet of a workbook, which is read only when asked."""

    is_visible: bool
    read: Callable[[], Grid]


class Merged(NamedTuple):
    """Cells that are shown as one."""

    rows: range
    columns: range


def open_archive(data: bytes, *, most_bytes: int) -> zipfile.ZipFile:
    """A workbook that is a zip archive, unless it would unpack to more than `most_bytes`."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(part.file_size for part in archive.infolist()) > most_bytes:
        raise ValueError(
            f"it unpacks past the limit of {most_bytes // MEGABYTE} MB; split it, or save it as CSV"
        )
    return archive


def bare_cell(value: Any) -> Any:
    """A value that has no format. A whole number becomes an int, and a date or a truth text."""
    if type(value) is float:
        return int(value) if value.is_integer() and abs(value) < LARGEST_WHOLE else value
    return value if type(value) in (str, int) else str(value).removesuffix(" 00:00:00")


def day_cell(value: Any, show: Callable[[date], str]) -> str:
    """A date or a time as text. A whole day keeps the way in which it is shown."""
    text: str = bare_cell(value)
    if not isinstance(value, date) or ":" in text:
        return text
    day = Day(text)
    day.shown = show(value)
    return day


def as_grid(
    rows: list[Row],
    *,
    merged: Iterable[Merged],
    hidden_rows: Iterable[int],
    hidden_columns: Collection[int],
) -> Grid:
    """The sheet as its owner sees it. `rows` starts at the sheet's first row and column."""
    _spread(rows, merged)
    hidden = [number for number in hidden_rows if any(cell_at(rows, number))]
    notes = []
    if hidden:
        more = f" (and {len(hidden) - 1:,} more)" if len(hidden) > 1 else ""
        notes.append(
            f"the sheet's row {hidden[0] + 1}{more} is hidden or filtered out, and is read with the"
            " rest; delete what you don't want"
        )
    kept = [row for row in rows if row.count("") < len(row)]
    return Grid(rows=kept, hidden_columns=frozenset(hidden_columns), notes=notes)


def _spread(rows: list[Row], merged: Iterable[Merged]) -> None:
    """Give a merged cell's value to each row that it spans, in its first column.

    A cost that is merged over three items applies to all three. The other columns are blanked,
    since a file can keep old values there that nobody sees.
    """
    to_fill = []
    for area in merged:
        column = area.columns.start
        spanned = rows[area.rows.start : area.rows.stop]
        value = cell_at(spanned[0], column) if spanned else ""
        if isinstance(value, str) and len(area.columns) > 1:
            value = wide(value, len(area.columns))
        for row in spanned:
            first_covered = column + 1 if row is spanned[0] else column
            covered = range(first_covered, min(area.columns.stop, len(row)))
            row[covered.start : covered.stop] = [""] * len(covered)
            to_fill.append((row, column, value))

    for row, column, value in to_fill:
        # A row that has nothing of its own is only the lower half of the row above it.
        if value != "" and row.count("") < len(row):
            row.extend([""] * (column + 1 - len(row)))
            row[column] = value
