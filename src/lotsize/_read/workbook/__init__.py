"""A workbook as a grid: the choice of its sheet, and what is the same for xlsx, xls and ods."""

from collections.abc import Mapping

from ..grid import Grid, Row, as_line, filled
from ..header import find_header
from ..limits import HEADER_WITHIN
from ..names import Names, quoted
from ..numbers import is_number
from ..statements import statements_in
from . import ods, xls, xlsx
from .sheet import Sheet

_ZIP = b"PK\x03\x04"  # the first bytes of xlsx and ods
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"  # of xls, and of an xlsx file that has a password


def is_workbook(data: bytes) -> bool:
    """Whether some bytes start as a workbook does."""
    return data.startswith((_ZIP, _OLD_EXCEL))


def grid_of(data: bytes, names: Names, chosen: str | None) -> Grid:
    """The cells of the chosen sheet, or else of the one visible sheet that has any of the names."""
    is_ods = b"META-INF/manifest.xml" in data
    kind = xls if data.startswith(_OLD_EXCEL) else ods if is_ods else xlsx
    try:
        sheets: Mapping[str, Sheet] = kind.sheets_of(data)
        if chosen is not None and chosen not in sheets:
            raise ValueError(f"it has no sheet {chosen!r}, only {', '.join(sheets)}")
        wanted = [chosen] if chosen else [name for name in sheets if sheets[name].is_visible]
        grids = {name: sheets[name].read() for name in wanted}
    except ImportError as error:
        raise ValueError(
            f'workbooks need {error.name}: run pip install ".[xlsx]" in the folder of lotsize'
        ) from None
    except Exception as error:  # a damaged workbook can fail in any part of its reader
        raise ValueError(f"the workbook can't be read: {error}") from None
    if chosen is not None:
        return grids[chosen]
    return _only_table(grids, names, hidden=[name for name in sheets if name not in grids])


def _only_table(grids: dict[str, Grid], names: Names, *, hidden: list[str]) -> Grid:
    tops = {name: grid.rows[:HEADER_WITHIN] for name, grid in grids.items()}
    with_numbers = [name for name, top in tops.items() if any(map(_has_a_number, top))]
    with_names = [name for name, top in tops.items() if _names_an_input(top, names)]
    if len(with_names) > 1:
        options = " or ".join(f"--sheet {quoted(name)}" for name in with_names)
        raise ValueError(f"several sheets name inputs; choose one with {options}")
    if not with_names and hidden:
        raise ValueError(
            "no visible sheet names an input; map its headers with --column NAME=HEADER, or give"
            f" --sheet {quoted(hidden[0])} to read that hidden one"
        )
    with_cells = [name for name, top in tops.items() if any(map(filled, top))]
    if not with_cells:
        raise ValueError("the input is empty")
    chosen = [*with_names, *with_numbers, *with_cells][0]
    others = [repr(name) for name in with_numbers if name != chosen]
    others += [f"{name!r} (hidden)" for name in hidden]
    if others:
        grids[chosen].notes.append(
            f"the sheet {chosen!r} is read, and {', '.join(others)} passed over; to choose another,"
            " give --sheet"
        )
    return grids[chosen]


def _has_a_number(row: Row) -> bool:
    return any(map(is_number, row))


def _names_an_input(top: list[Row], names: Names) -> bool:
    """Whether a sheet has numbers under a name, or text that gives an input."""
    if any(map(_has_a_number, top)) and any(map(names.recognises, find_header(top, names).texts)):
        return True
    return any(statements_in(as_line(row), names) for row in top)
