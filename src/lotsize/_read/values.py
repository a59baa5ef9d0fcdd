"""A cell as the value of a model's argument. A number is read with its unit, or not at all."""

import math
import re
from contextlib import suppress
from typing import Any

import numpy as np

from ..models import SWITCH, Argument, Array, Choice
from .grid import Faults, Shown, is_blank, typed
from .names import Heading, plain
from .numbers import DASH, Marks, Number, readings
from .table import Column
from .units import Unit

NONE = "none"  # how a cell says None

BLANK_MEANS_NONE = ("min_order", "order_multiple")
# People give these in per cent as often as not, and they are seldom as much as 100%.
_SELDOM_ONE_OR_MORE = re.compile(r"interest_\w+|(discount|inflation|holding)_rate")
_SWITCH_WORDS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def setting(name: str, argument: Argument, text: str, *, decimal: str | None = None) -> Any:
    """The value of an argument that was typed by itself, as on the command line."""
    marks = Marks(without_comma=decimal or ".", with_comma=decimal or "")
    return value_of(
        name, argument, Column(header=name, heading=Heading(), cells=[text], marks=marks), 0
    )


def as_cell(value: Any) -> Any:
    """An argument's value as a table holds it."""
    return NONE if value is None else value


def value_of(name: str, argument: Argument, column: Column, row: int) -> Any:
    """A cell as the argument takes it. ValueError or TypeError names the argument and the cause."""
    try:
        return _value_of(name, argument, column, column.cells[row])
    except (TypeError, ValueError):
        if column.is_hidden:  # the message would show the cell
            raise ValueError(
                f"{name}, in a hidden column, must be {argument.allowed.words}"
            ) from None
        raise


def _value_of(name: str, argument: Argument, column: Column, cell: Any) -> Any:
    text = typed(cell)
    if name in BLANK_MEANS_NONE and (not text or DASH.fullmatch(text)):
        return None
    if is_blank(cell):
        advice = "; write none if there is none" if argument.default is None else ""
        raise ValueError(f"{name} is blank{advice}")
    if argument.allowed is SWITCH:
        return argument.accept(name, _SWITCH_WORDS.get(text.lower().removesuffix(".0"), cell))
    if isinstance(argument.allowed, Choice):
        options = {plain(option): option for option in argument.allowed.options}
        return argument.accept(
            name, options.get(plain(text), text if isinstance(cell, str) else cell)
        )
    if text.lower() == NONE:
        return argument.accept(name, None)
    if not isinstance(cell, str) and not readings(cell):
        return argument.accept(name, cell)
    try:
        number = column.read(cell)
    except ValueError as error:
        raise ValueError(f"{name} {error}") from None
    if why := misfit(name, argument, number.unit):
        raise ValueError(f"{name} is in {argument.unit}, so it can't be {text!r}{why}")
    if isinstance(cell, str) or not column.is_from_python:
        _require_a_clear_rate(name, argument, number)
    return argument.accept(name, number.value)


def misfit(name: str, argument: Argument, unit: Unit) -> str:
    """How to go on, if an argument can't be in a unit. It is empty if it can."""
    if not argument.unit:  # a Problem does not know its units
        return ""
    if unit.per_cent and "fraction" not in argument.unit:
        return "; a share of the unit cost is holding_rate" if name == "holding_cost" else "."
    if unit.currency and "money" not in argument.unit:
        return "; divide money by the price of a unit" if "units" in argument.unit else "."
    return "." if unit.time and "time" not in argument.unit else ""


def column_values(name: str, argument: Argument, column: Column) -> tuple[Array, Faults]:
    """A column as the solvers take it, and its bad rows, which hold NaN."""
    values = None if isinstance(argument.allowed, Choice) else _plain_floats(column)
    if values is None or isinstance(argument.allowed, Choice):
        values = np.empty(len(column.cells))
        doubtful = np.full(len(values), True)
    else:
        doubtful = ~argument.allowed.holds(values)
        if _SELDOM_ONE_OR_MORE.fullmatch(name):
            doubtful |= np.abs(values) >= 1
        if column.heading.unit.per_cent:
            doubtful[:] = True
        values = values.copy() if doubtful.any() else values  # the caller's table must not change

    # The doubtful cells are read one by one. That is slow, so each distinct cell is read once.
    faults: Faults = {}
    seen: dict[tuple[object, str], tuple[float, str]] = {}
    for row in np.flatnonzero(doubtful).tolist():
        cell = column.cells[row]
        key = (cell.style if isinstance(cell, Shown) else type(cell), str(cell))
        if key not in seen:
            try:
                seen[key] = argument.allowed.encode(value_of(name, argument, column, row)), ""
            except (TypeError, ValueError) as error:
                seen[key] = math.nan, str(error)
        values[row], fault = seen[key]
        if fault:
            faults[row] = fault
    return values, faults


def samples(column: Column) -> list[Any]:
    """One cell for each kind of text that stands beside a column's numbers."""
    if not isinstance(column.cells, list) or _are_plain_numerals(column.cells, ".,"):
        return []
    texts = {cell for cell in column.cells if isinstance(cell, str)}
    by_text = {text.strip("0123456789.,-"): text for text in sorted(texts)}
    by_style = {cell.style: cell for cell in column.cells if isinstance(cell, Shown)}
    return [*by_text.values(), *by_style.values()]


def _plain_floats(column: Column) -> Array | None:
    """A whole column at once, if each cell is the very number that it seems to be."""
    cells = column.cells
    if isinstance(cells, np.ndarray):
        return cells
    mark = column.marks.without_comma
    if _are_plain_numerals(cells, mark):
        cells = [cell.replace(",", ".") for cell in cells] if mark == "," else cells
        with suppress(ValueError):  # a blank, or something like 1-2
            return np.fromiter(map(float, cells), float, count=len(cells))
    elif set(map(type, cells)) <= {int, float, Shown}:
        units = [(cell.style.scale, readings(cell)["."].unit) for cell in samples(column)]
        if all(not unit.foreign and (scale or not unit.per_cent) for scale, unit in units):
            return np.array(cells, float)
    return None


def _are_plain_numerals(cells: list[Any], marks: str) -> bool:
    try:
        return not "".join(cells).encode().translate(None, f"0123456789eE+- {marks}".encode())
    except (TypeError, UnicodeError):  # not all of them are text
        return False


def _require_a_clear_rate(name: str, argument: Argument, number: Number) -> None:
    is_such_a_rate = "fraction" in argument.unit and _SELDOM_ONE_OR_MORE.fullmatch(name)
    if is_such_a_rate and not number.unit.per_cent and abs(number.value) >= 1:
        raise ValueError(
            f"{name} {number.value:g} is ambiguous; write {number.value:g}% or"
            f" {number.value / 100:g}, or else {100 * number.value:g}%"
        )
