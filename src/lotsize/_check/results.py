"""The columns of a reader's table that are judged, and their printed numbers."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from .._read.grid import Shown
from .._read.names import Heading, is_only_a_change
from .._read.numbers import DASH, Number, number_as_shown
from .._read.table import Column
from .._verdicts.printed import Printed
from ..models import Description, Range

CHANGE = "_change"  # the per cent change in Q is the quantity Q_change
_DAYS_OR_WEEKS = 50  # a denominator from here on, as in 90/365, has a rounded numerator
_STRAY_SHARE = 0.2  # of a column's numbers
_FRACTION_DECIMALS = 10
_TYPED_NUMBER = re.compile(r"(?P<sign>[+\-−–]?)(?P<money>[^\d.,]{0,4}?)[\d.,]([\d.,'’/\s]*\d)?")


@dataclass(frozen=True, kw_only=True)
class ResultColumn:
    """A column whose numbers are judged."""

    column: Column
    name: str  # of the model's result
    is_change: bool  # whether it gives per cent changes from the base case
    digits: int | None = None  # that are significant, if the reader has said so

    @property
    def quantity(self) -> str:
        """What the column is called in the verdicts."""
        return self.name + CHANGE if self.is_change else self.name

    def number(self, row: int) -> Number | None:
        """A cell's number. That of a workbook has the digits that are shown."""
        cell = self.column.cells[row]
        number = self.column.number(row)
        shown = number_as_shown(cell) if number and isinstance(cell, Shown) else None
        return replace(shown, unit=number.unit) if number and shown else number

    def is_share_in_per_cent(self, number: Number) -> bool:
        """Whether a number gives a value, such as 0.45, as 45%."""
        return number.unit.per_cent and not self.is_change

    def printed(self, row: int) -> Printed:
        """A cell's number. Its text is empty if the cell is missing or can't be read."""
        cell = self.column.cells[row]
        number = self.number(row)
        if number is None:
            return Printed("")
        if number.denominator is not None:
            is_rounded = number.denominator >= _DAYS_OR_WEEKS
            unit = 1 / number.denominator if is_rounded else 0.0
            return Printed(f"{number.value:.{_FRACTION_DECIMALS}f}", least_unit=unit)
        text = number.text if self.is_share_in_per_cent(number) else number.numeral
        if self.digits is None or number.value == 0:
            return Printed(text)
        last_place = Decimal(text).adjusted() - (self.digits - 1)
        if _is_float(cell) and Printed(text).unit > 10.0**last_place:  # give it back its zeros
            text = f"{float(text):.{max(-last_place, 0)}f}"
        return Printed(text, least_unit=10.0**last_place)

    def corrected(self, row: int, exact: float, *, is_count: bool) -> str:
        """What a cell should say, in its own style: the same decimals, marks and signs."""
        number = self.number(row)
        typed = self.column.texts[row]
        style = _TYPED_NUMBER.search(typed)
        if number is None or style is None or not math.isfinite(exact):
            return f"{exact:.6g}"
        if number.denominator is not None or "e" in number.numeral.lower():
            return f"{exact:.6g}"
        value = 100 * exact if self.is_share_in_per_cent(number) else exact
        if self.digits:
            value = float(f"{value:.{self.digits}g}")
        decimals = 0 if is_count else len(number.numeral.partition(".")[2])
        text = f"{abs(value):,.{decimals}f}"
        has_decimal_comma = decimals > 0 and style[0][-decimals - 1] == ","
        if has_decimal_comma or "," not in style[0]:
            text = text.replace(",", "")
        if has_decimal_comma:
            text = text.replace(".", ",")
        sign = "+" if self.is_change and "+" in self.column.signs else ""
        if round(value, decimals) < 0:
            sign = "-"
        before, after = typed[: style.start()].strip("("), typed[style.end() :].strip(")")
        return before + sign + style["money"] + text + after

    def fault(self, row: int) -> str:
        """Why a cell can't be read. It is empty if the cell is a number, or is just missing."""
        text = self.column.texts[row]
        try:
            if text and not DASH.fullmatch(text):
                self.column.read(self.column.cells[row])
        except ValueError as error:
            return f"{self.quantity} {error}"
        return ""


def result_columns(
    columns: list[Column],
    description: Description,
    *,
    changes: set[str],
    digits: Mapping[str, int],
    is_sensitivity: bool,
) -> list[ResultColumn]:
    """The columns to judge, among those that give no input.

    `changes` and the keys of `digits` are names or headers. `is_sensitivity` says whether the rows
    are changes to a base case.
    """
    columns = _with_bare_changes_named(columns)
    named = [column.filled(blanks=False) for column in columns if column.name is not None]
    unmarked = [one for one in named if not one.in_per_cent and not one.heading.says_change]
    # Perhaps only the caption says that all the results are per cent changes.
    all_are_changes = is_sensitivity and any(
        _has_telling_sign(one, description) for one in unmarked
    )
    # Or a heading over several columns says so, and only the first of them has kept it.
    valued = [one.name for one in unmarked]
    signed_are_changes = is_sensitivity and any(
        one.heading.says_change and one.name not in valued for one in named
    )

    found: dict[str, ResultColumn] = {}
    for column in named:
        name = str(column.name)
        shares_its_name = sum(other.name == name for other in named) > 1
        is_declared = str(column.header) in changes or (name in changes and not shares_its_name)
        if is_declared or column.header == name + CHANGE:  # as `one_at_a_time` writes it
            is_change = True
        elif column.in_per_cent:
            is_change = shares_its_name or _is_change(column, description, is_sensitivity)
        elif column.heading.says_change:
            continue  # the change may be in per cent, or in the result's own units
        else:
            is_change = all_are_changes or (signed_are_changes and bool(column.signs))
        result = ResultColumn(column=column, name=name, is_change=is_change)
        keys = [key for key in (str(column.header), result.quantity) if key in digits]
        result = replace(result, digits=digits[keys[0]] if keys else None)
        if result.quantity in found:
            first = found[result.quantity].column.header
            raise ValueError(f"two columns name {name}: {first!r} and {column.header!r}")
        found[result.quantity] = result
    if not any(_was_never_rounded(cell) for column in named for cell in column.cells):
        for result in found.values():
            _require_text(result)
    return list(found.values())


def _with_bare_changes_named(columns: list[Column]) -> list[Column]:
    """A column that is headed just ``% change`` belongs to the result on its left."""
    named = list(columns)
    for position in range(1, len(columns)):
        column = columns[position]
        if column.name is None and is_only_a_change(column.header):
            heading = Heading(
                name=columns[position - 1].name, words=f"change {column.heading.words}"
            )
            named[position] = replace(column, heading=heading)
    return named


def _has_telling_sign(column: Column, description: Description) -> bool:
    """Whether many of a column's numbers have signs that no value of its result would have.

    One stray sign is rather a misprint. And what is never negative can't fall by over 100%.
    """
    decision = description.policy.get(str(column.name))
    allowed = decision.allowed if decision else None
    is_never_negative = isinstance(allowed, Range) and allowed.low >= 0
    telling = [
        number
        for number in column.numbers
        if number.sign == "+" or (is_never_negative and -100 <= float(number.numeral) < 0)
    ]
    return len(telling) > _STRAY_SHARE * len(column.numbers)


def _is_change(column: Column, description: Description, is_sensitivity: bool) -> bool:
    """Whether percentages are changes from the base case, and not the values of a share."""
    if column.heading.says_change or _has_telling_sign(column, description):
        return True
    decision = description.policy.get(str(column.name))
    allowed = decision.allowed if decision else None
    if isinstance(allowed, Range) and allowed.high <= 1:
        return False
    has_named_units = any(argument.unit for argument in description.policy.values())
    is_surely_no_share = has_named_units or column.name == description.objective
    return is_surely_no_share or (is_sensitivity and (bool(column.signs) or decision is not None))


def _is_float(cell: object) -> bool:
    """Whether a cell is a number that does not show how many digits were printed."""
    if isinstance(cell, Shown):
        return number_as_shown(cell) is None
    return isinstance(cell, float | np.floating) and math.isfinite(cell)


def _was_never_rounded(cell: object) -> bool:
    """Whether a cell has all of a float's digits. Its table was computed, and not printed."""
    return _is_float(cell) and isinstance(cell, float) and float(f"{cell:.11g}") != cell


def _require_text(result: ResultColumn) -> None:
    floats = [cell for cell in result.column.cells if _is_float(cell)]
    if floats and result.digits is None:
        raise TypeError(
            f"{result.name} must hold the printed numbers as text, not {floats[0]!r}: a float has"
            " lost its trailing zeros. Give the file's path, or read it with"
            " pandas.read_csv(path, dtype=str). In a workbook, format the column as text, or with"
            " the printed number of decimals"
        )
