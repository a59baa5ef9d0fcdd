"""The sheets of a workbook in Excel's older format, read by xlrd."""

import io
from functools import partial
from typing import Any

from ..grid import Grid
from .date_format import show_date
from .number_format import GENERAL, number_format
from .sheet import Merged, Sheet, as_grid, day_cell

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")  # the name of a protected xlsx file's one part
_VISIBLE = 0


def sheets_of(data: bytes) -> dict[str, Sheet]:
    """The sheets. None can pass a limit, with its 65,536 rows of 256 cells."""
    import xlrd

    if _ENCRYPTED in data:
        raise ValueError("it is protected by a password; save a copy without one")
    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except Exception as error:
        raise ValueError(f"it is not a whole xls file, or it is protected ({error})") from None
    return {
        sheet.name: Sheet(sheet.visibility == _VISIBLE, partial(_grid, sheet))
        for sheet in book.sheets()
    }


def _grid(sheet: Any) -> Grid:
    areas = sheet.merged_cells
    return as_grid(
        [[_cell(sheet.book, cell) for cell in row] for row in sheet.get_rows()],
        merged=[Merged(range(top, below), range(left, end)) for top, below, left, end in areas],
        hidden_rows=sorted(number for number, row in sheet.rowinfo_map.items() if row.hidden),
        hidden_columns=[number for number, column in sheet.colinfo_map.items() if column.hidden],
    )


def _cell(book: Any, cell: Any) -> Any:
    import xlrd

    format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    code = (format and format.format_str) or GENERAL
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return number_format(code).cell(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE:
        try:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
        except OverflowError:
            return "#VALUE!"
        return day_cell(moment.time() if cell.value < 1 else moment, partial(show_date, code))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(cell.value))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
    return cell.value
