"""A DataFrame's cells made ready to write: in full for programs, and rounded for people."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

LARGEST_WHOLE = 1e15  # a float, and so a spreadsheet, holds every whole number up to here
_NUMBERS = (float, np.number, np.bool_)
_ROWS_AT_A_TIME = 10_000  # bounds the memory that Python's own objects take
_SIGNIFICANT_DIGITS = 6  # of the largest number in a column
_FEWEST_DIGITS = 3  # a number that would show fewer is written with an exponent
_FEWEST_DECIMALS = 2  # unless they are all zero
_MOST_PLACES = 12  # on either side of the point
_ROUNDING_NOISE = 1e-12


def rows_of(frame: pd.DataFrame) -> Iterator[Any]:
    """The rows, each with its columns as attributes."""
    return iter(frame.itertuples(index=False))


def plain_rows(frame: pd.DataFrame) -> Iterator[tuple[Any, ...]]:
    """The rows as Python values, with None for a missing one and whole numbers as integers."""
    for columns in plain_blocks(frame):
        yield from zip(*columns, strict=True)


def plain_blocks(frame: pd.DataFrame) -> Iterator[list[list[Any]]]:
    """The same values as `plain_rows`, as the columns of some thousands of rows at a time."""
    for start in range(0, len(frame), _ROWS_AT_A_TIME):
        block = frame.iloc[start : start + _ROWS_AT_A_TIME]
        yield [_plain_column(column) for _, column in block.items()]


def _plain_column(column: "pd.Series[Any]") -> list[Any]:
    if column.dtype != float:
        cells = column.astype(object).where(column.notna(), None).tolist()
        if set(map(type, cells)) == {str}:
            return cells
        return [_plain_number(cell) if isinstance(cell, _NUMBERS) else cell for cell in cells]
    numbers = column.to_numpy()
    is_whole = (numbers == np.floor(numbers)) & (np.abs(numbers) < LARGEST_WHOLE)
    if not is_whole.any() and not np.isnan(numbers).any():
        return column.tolist()
    plain = numbers.astype(object)
    plain[is_whole] = numbers[is_whole].astype(np.int64)
    plain[np.isnan(numbers)] = None
    return list(plain.tolist())


def _plain_number(number: Any) -> Any:
    if isinstance(number, np.generic):
        number = number.item()
    if isinstance(number, float) and number.is_integer() and abs(number) < LARGEST_WHOLE:
        return int(number)
    return number


@dataclass(frozen=True)
class TextTable:
    """A table whose cells are text. `numeric` says which columns are set to the right.

    `marked` has the row and the column of each cell that is to stand out.
    """

    header: list[str]
    rows: list[list[str]]
    numeric: list[bool]
    marked: frozenset[tuple[int, int]] = frozenset()

    def escaped(self, escape: Callable[[str], str], *, marked_pattern: str) -> "TextTable":
        """The table with its text made safe, and each marked cell put into the pattern's {}."""
        rows = [list(map(escape, row)) for row in self.rows]
        for row, column in self.marked:
            rows[row][column] = marked_pattern.format(rows[row][column])
        return TextTable(list(map(escape, self.header)), rows, self.numeric)


def for_people(frame: pd.DataFrame) -> TextTable:
    """The table as text, with one count of decimals for each column."""
    columns = []
    numeric = []
    for _, column in frame.items():
        cells = column.tolist()
        numbers = [cell for cell in cells if isinstance(cell, float) and math.isfinite(cell)]
        decimals = _decimals(numbers)
        texts = [_cell_text(cell, decimals) for cell in cells]
        columns.append(texts)
        numeric.append(bool(numbers) or all(map(_looks_numeric, texts)))
    header = [str(name) for name in frame.columns]
    rows = [list(row) for row in zip(*columns, strict=True)]
    return TextTable(header, rows, numeric)


def _looks_numeric(text: str) -> bool:
    """Whether a cell is blank, or has no letter but for an exponent."""
    return not any(character.isalpha() and character != "e" for character in text)


def _decimals(numbers: list[float]) -> int:
    """How many decimals a column shows. Those that are zero in every row are left out."""
    largest = max(map(abs, numbers), default=0) or 1
    digits_before_point = math.floor(math.log10(largest)) + 1
    decimals = max(_SIGNIFICANT_DIGITS - digits_before_point, _FEWEST_DECIMALS)
    while decimals > 0 and all(_survives_rounding(number, decimals - 1) for number in numbers):
        decimals -= 1
    return decimals


def _survives_rounding(number: float, decimals: int) -> bool:
    return abs(round(number, decimals) - number) <= _ROUNDING_NOISE * abs(number)


def _cell_text(cell: Any, decimals: int) -> str:
    if pd.isna(cell):
        return ""
    if not isinstance(cell, float):
        return str(cell)
    if _suits_decimals(cell, decimals):
        return f"{cell:.{decimals}f}"
    return f"{cell:.4g}"


def _suits_decimals(number: float, decimals: int) -> bool:
    """Whether the column's decimals show the number well: not too long, and not rounded away."""
    if number == 0:
        return True
    if abs(number) >= 10**_MOST_PLACES or decimals >= _MOST_PLACES:
        return False
    shows_enough_digits = abs(number) >= 10 ** (_FEWEST_DIGITS - 1 - decimals)
    return shows_enough_digits or round(number, decimals) == number
