"""Writing a workbook, and telling our own workbooks from those that hold other work."""

import io
import math
import zipfile
from itertools import chain
from pathlib import Path
from typing import IO, Any

import pandas as pd

from .cells import LARGEST_WHOLE, plain_rows
from .escaping import without_control_characters

_MOST_ROWS = 1_048_575  # Excel's limit, less the header
_MOST_COLUMNS = 16_384
_LONGEST_CELL = 32_767
_NARROWEST_COLUMN = 12  # characters
_WIDEST_COLUMN = 40
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # xlsx and ods; xls
_PARTS_THAT_VARY = ("xl/worksheets/sheet1.xml", "docProps/core.xml")  # the cells; the day written


def library() -> Any:
    """XlsxWriter, or an error that says how to install it."""
    try:
        import xlsxwriter
    except ImportError:
        raise ValueError(
            'writing xlsx needs XlsxWriter: run pip install ".[xlsx]" in the folder of lotsize'
        ) from None
    return xlsxwriter


def require_room(*, rows: int, columns: int) -> None:
    """Refuse a table that is too large for a sheet."""
    if rows > _MOST_ROWS or columns > _MOST_COLUMNS:
        raise ValueError(
            f"an xlsx sheet holds {_MOST_ROWS:,} rows and {_MOST_COLUMNS:,} columns, and the table"
            f" has {rows:,} and {columns:,}; write CSV instead"
        )


def write(frame: pd.DataFrame, out: IO[bytes]) -> None:
    """A workbook of one sheet, whose header stays in view."""
    require_room(rows=len(frame), columns=len(frame.columns))
    xlsxwriter = library()
    headers = [str(header) for header in frame.columns]
    try:
        with xlsxwriter.Workbook(out, {"constant_memory": True, "use_zip64": True}) as book:
            sheet = book.add_worksheet("lotsize")
            sheet.freeze_panes(1, 0)
            for column, header in enumerate(headers):
                width = min(max(len(header) + 2, _NARROWEST_COLUMN), _WIDEST_COLUMN)
                sheet.set_column(column, column, width)
            for row, cells in enumerate(chain([headers], plain_rows(frame))):
                for column, cell in enumerate(cells):
                    _write_cell(sheet, row, column, cell)
    except xlsxwriter.exceptions.XlsxFileError as error:
        raise OSError(str(error)) from None


def _write_cell(sheet: Any, row: int, column: int, cell: Any) -> None:
    """Write a cell by its type, so that text is never taken for a formula or a link."""
    is_long_code = isinstance(cell, int) and abs(cell) >= LARGEST_WHOLE  # text keeps its digits
    if isinstance(cell, bool):
        sheet.write_boolean(row, column, cell)
    elif isinstance(cell, (int, float)) and not is_long_code and math.isfinite(cell):
        sheet.write_number(row, column, cell)
    elif cell is not None and cell != "":
        text = without_control_characters(str(cell))
        if len(text) > _LONGEST_CELL:
            raise ValueError(f"an xlsx cell holds {_LONGEST_CELL:,} characters; write CSV instead")
        sheet.write_string(row, column, text)


def is_workbook(path: Path) -> bool:
    """Whether a file is a workbook of any kind, whatever its name."""
    with path.open("rb") as file:
        return file.read(4) in _WORKBOOK_STARTS


def is_untouched_output(path: Path) -> bool:
    """Whether `write` made this workbook, and no other program has saved it since.

    A workbook is a zip archive of parts. Apart from the cells, all of ours have the same parts,
    with the same fixed dates. A program that saves the workbook writes them in its own way.
    """
    empty = io.BytesIO()
    write(pd.DataFrame(), empty)
    try:
        return _parts(path) == _parts(empty)
    except zipfile.BadZipFile:
        return False


def _parts(workbook: Path | IO[bytes]) -> list[tuple[object, ...]]:
    """The name and date of each part, and its checksum unless it varies."""
    with zipfile.ZipFile(workbook) as archive:
        return [
            (part.filename, part.date_time, None if part.filename in _PARTS_THAT_VARY else part.CRC)
            for part in archive.infolist()
        ]
