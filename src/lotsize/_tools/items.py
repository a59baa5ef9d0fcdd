"""A sheet's columns made ready for a model: canonical headers and plain numbers."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..models._arguments import Argument, Choice
from . import columns, numerals
from .reading import Sheet

_SIMPLE = re.compile(r"[0-9.eE+\- ]*")
_TOTALS = ("total", "totals", "grandtotal", "subtotal", "sum")


def rename(sheet: Sheet, names: list[str], mapping: Mapping[str, str]) -> pd.DataFrame:
    """Give each argument's column its name. `mapping` holds the user's own headers."""
    frame = sheet.frame.copy()
    for name, header in mapping.items():
        found = header if header in frame else columns.match(frame.columns, [header]).get(header)
        if found is None:
            raise ValueError(
                f"--column {name}={header}: there is no such column among"
                f" {', '.join(sheet.frame.columns)}"
            )
        rival = columns.match(frame.columns, [name]).get(name)
        if rival is not None and rival != found:
            frame = frame.rename(columns={rival: f"input_{rival}"})
        if rival != found:
            frame[name] = sheet.frame[
                found if found in sheet.frame else found.removeprefix("input_")
            ]
    return frame.rename(
        columns={header: name for name, header in columns.match(frame.columns, names).items()}
    )


def plain_numbers(
    frame: pd.DataFrame, units: Mapping[str, str], separator: str, decimal: str | None
) -> dict[int, str]:
    """Rewrite the named columns as plain numerals, in place. Returns the rows in doubt."""
    cells = {name: frame[name].tolist() for name in units if name in frame}
    if decimal == "." or (decimal is None and separator == ","):
        commas = any(
            "," in cell for column in cells.values() for cell in column if isinstance(cell, str)
        )
        if not commas:  # the usual large file needs no second look
            cells = {name: column for name, column in cells.items() if not _is_simple(column)}
            decimal = "."
    parsed = {
        name: {
            (type(cell), cell): numerals.parse(cell)
            for cell in {(type(c), c): c for c in column}.values()
        }
        for name, column in cells.items()
    }
    every = (numeral for column in parsed.values() for numeral in column.values())
    marks = (decimal, decimal) if decimal else numerals.decimal_mark(every, separator)
    faults: dict[int, str] = {}
    for name, column in cells.items():
        for row, cell in enumerate(column):
            try:
                column[row] = numerals.plain_number(
                    name, units[name], cell, parsed[name][type(cell), cell], marks, bool(decimal)
                )
            except ValueError as error:
                faults.setdefault(row, str(error))
        frame[name] = pd.Series(column, dtype=object)
    return faults


def _is_simple(column: list[Any]) -> bool:
    try:
        if _SIMPLE.fullmatch("".join(column)):
            return len(np.array([cell for cell in column if cell], float)) > 0
    except (TypeError, ValueError):
        pass
    return False


def for_solving(
    sheet: Sheet, arguments: Mapping[str, Argument], mapping: Mapping[str, str], decimal: str | None
) -> tuple[pd.DataFrame, dict[int, str]]:
    """The items with their numbers as floats, and the rows that can't be trusted."""
    frame = rename(sheet, list(arguments), mapping)
    columns.warn(
        f"the column {header!r} has numbers without a per cent sign, so 0.5 is read as 50%"
        for name, header in mapping.items()
        if "%" in header and not any(numerals.parse(cell).percent for cell in frame[name][:1000])
    )
    units = {
        name: a.unit
        for name, a in arguments.items()
        if name in frame and not isinstance(a.allowed, Choice)
    }
    typed = {name: frame[name].tolist() for name in units}
    faults = plain_numbers(frame, units, sheet.separator, decimal)
    for name, unit in units.items():
        cells = frame[name].tolist()
        values = (
            np.array(cells, float)
            if all(cells) and _is_simple(cells)
            else list(map(columns.as_number, cells))
        )
        frame[name] = pd.Series(
            values, dtype=None if all(isinstance(v, float) for v in values) else object
        )
        for row in faults:  # show a doubtful row as it was typed
            if frame[name].dtype != object:
                frame[name] = frame[name].astype(object)
            frame.at[row, name] = typed[name][row]
        columns.warn(large_rates(name, unit, zip(typed[name], values, strict=True)))
    for label in frame.drop(columns=list(units)).iloc[-1]:
        if columns.plain(label).rstrip(":") in _TOTALS:
            columns.warn([f"the last row, {label!r}, looks like a total and is solved as an item"])
    return frame, faults | sheet.faults


def large_rates(name: str, unit: str, cells: Any) -> list[str]:
    """A warning if a rate of 1 or more was typed without a per cent sign."""
    if not unit.startswith("fraction"):
        return []
    large = [
        v
        for typed, v in cells
        if isinstance(v, float) and abs(v) >= 1 and not numerals.parse(typed).percent
    ]
    if not large or unit == "fraction":
        return []
    more = f" (and {len(large) - 1:,} more)" if len(large) > 1 else ""
    return [
        f"{name} {large[0]:g}{more} is read as {large[0]:.0%}; if you mean {large[0]:g}%, write"
        f" {large[0]:g}% or {large[0] / 100:g}"
    ]


def setting(name: str, argument: Argument, text: str, decimal: str | None) -> Any:
    """A value from the command line."""
    cell = text
    if not isinstance(argument.allowed, Choice):
        numeral = numerals.parse(text)
        marks = (decimal, decimal) if decimal and decimal in numeral.readings else (".", "")
        cell = numerals.plain_number(name, argument.unit, text, numeral, marks, False)
    value = columns.value_of(name, argument, cell)
    columns.warn(large_rates(name, argument.unit, [(text, value)]))
    return value
