"""A source as rows of cells, before anything is known of what they mean."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

Row = list[Any]  # a cell is text, unless it is a workbook's number or a DataFrame's value
Faults = dict[int, str]  # what is wrong with each bad row of a table, by the row's position

NO_STORED_VALUE = "(a formula with no stored value)"  # the text that stands for such a cell
DITTO = "〃"


@dataclass(frozen=True, kw_only=True)
class Grid:
    """Rows of cells. `separator` is empty if there is no doubt where each cell stands."""

    rows: list[Row]
    separator: str = ""
    hidden_columns: frozenset[int] = frozenset()
    remarks: list[str] = field(default_factory=list)  # text that is known to be no row
    notes: list[str] = field(default_factory=list)  # for the user, on what leaves the numbers right


@dataclass(frozen=True, kw_only=True, eq=False)
class Style:
    """How a workbook shows a number."""

    show: Callable[[float], str]
    added: str  # the text that stands beside the digits
    scale: int  # the digits show the number times ten to this power, as 2 for a percentage


class Shown(float):
    """A workbook's number that has a format. As a float, it is the number that is stored."""

    __slots__ = ("style",)
    style: Style


class Day(str):
    """A workbook's date in the ISO form. `shown` is what its owner sees, such as ``1-Mar``."""

    shown: str


class Wide(str):
    """Text that spans `width` columns, as the heading of a group does."""

    width: int


def shown(number: float, style: Style) -> Shown:
    """A number in a style."""
    cell = Shown(number)
    cell.style = style
    return cell


def wide(text: str, width: int) -> Wide:
    """Text that spans some columns."""
    cell = Wide(text)
    cell.width = width
    return cell


def is_blank(cell: Any) -> bool:
    """Whether a cell holds nothing."""
    if isinstance(cell, str):
        return not cell.strip()
    return pd.api.types.is_scalar(cell) and bool(pd.isna(cell))


def typed(cell: Any) -> str:
    """A cell as its owner sees it."""
    if isinstance(cell, Shown):
        return cell.style.show(cell)
    return "" if is_blank(cell) else str(cell).strip()


def filled(row: Row) -> list[str]:
    """The text of each cell that is not blank."""
    return [text for text in map(typed, row) if text]


def as_line(row: Row) -> str:
    """A row's text, with a tab between its cells."""
    return "\t".join(filled(row))


def cell_at(row: Row, column: int) -> Any:
    """A cell, which is blank if the row ends before it."""
    return row[column] if column < len(row) else ""
