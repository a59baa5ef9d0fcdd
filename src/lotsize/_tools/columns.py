"""Which column names which argument, and what its cells hold."""

import difflib
import math
import re
import warnings
from collections.abc import Collection, Hashable, Iterable
from dataclasses import MISSING
from typing import Any

import numpy as np
import pandas as pd

from ..models._arguments import SWITCH, Argument, Choice
from ..models._numerics import Array
from ..papers._printed import NUMERAL

_SWITCH_WORDS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def plain(header: Hashable) -> str:
    """A header without its case, spaces and joiners."""
    return re.sub(r"[\s_.\-\ufeff\u200b]+", "", str(header)).casefold()


def match(headers: Iterable[Hashable], names: Iterable[str]) -> dict[str, Any]:
    """The header that stands for each name, where one does."""
    wanted = {plain(name): name for name in names}
    found: dict[str, Any] = {}
    for header in headers:
        if name := wanted.get(plain(header)):
            if name in found:
                raise ValueError(f"two columns name {name}: {found[name]!r} and {header!r}")
            found[name] = header
    return found


def near_misses(headers: Iterable[Hashable], absent: Collection[str]) -> list[str]:
    """A sentence on each unused header that looks as if it were meant to name an argument."""
    notes = []
    for header in headers:
        text = plain(re.sub(r"\(.*\)|\[.*\]|%", "", str(header)[:200]))  # without its unit
        text = re.sub("deterioration|spoilage", "decay", text)
        scores = {
            name: difflib.SequenceMatcher(None, text[:80], plain(name)).ratio() for name in absent
        }
        for name in sorted(absent, key=lambda name: -scores[name]):
            begun = len(text) >= 5 and plain(name).startswith(text)
            if (scores[name] >= 0.8 or plain(name) in text or begun) and not text.startswith(
                "input"
            ):
                notes.append(f"the column {header!r} is not used; did you mean {name}?")
                break
    return notes


def warn(notes: Iterable[str]) -> None:
    for note in notes:
        warnings.warn(note, stacklevel=4)


def as_number(cell: Any) -> Any:
    """A plain numeral as a float, and any other cell as it is."""
    return float(cell) if isinstance(cell, str) and NUMERAL.fullmatch(cell.strip()) else cell


def value_of(name: str, argument: Argument, cell: Any) -> Any:
    """A table's cell as the argument takes it. Unlike a keyword, it may be a number as text."""
    text = cell.strip() if isinstance(cell, str) else None
    if text == "" or (pd.api.types.is_scalar(cell) and pd.isna(cell)):
        advice = "; write none if there is none" if argument.default is None else ""
        raise ValueError(f"{name} is blank{advice}")
    if argument.allowed is SWITCH:
        cell = _SWITCH_WORDS.get(str(cell).strip().lower().removesuffix(".0"), cell)
    elif text and isinstance(argument.allowed, Choice):
        cell = {plain(option): option for option in argument.allowed.options}.get(plain(text), text)
    elif text and text.lower() == "none":
        cell = None
    else:
        cell = as_number(cell)
    return argument.accept(name, cell)


def decode(name: str, argument: Argument, column: "pd.Series[Any]") -> tuple[Array, dict[int, str]]:
    """A column as the solvers take it, and the fault of each bad row by its position."""
    allowed = argument.allowed
    if column.dtype.kind in "fiu" and not isinstance(allowed, Choice):
        values = column.to_numpy(float, na_value=math.nan)
        if not len(values) or (
            not allowed.whole and allowed.holds(np.array([values.min(), values.max()])).all()
        ):
            return values, {}
        values, doubtful = values.copy(), np.flatnonzero(~allowed.holds(values))
    else:
        values, doubtful = np.empty(len(column)), np.arange(len(column))
    faults: dict[int, str] = {}
    known: dict[tuple[type, str], tuple[float, str]] = {}
    for row, cell in zip(doubtful.tolist(), column.iloc[doubtful].tolist(), strict=True):
        key = type(cell), str(cell)
        if key not in known:
            try:
                known[key] = allowed.encode(value_of(name, argument, cell)), ""
            except (TypeError, ValueError) as error:
                known[key] = math.nan, str(error)
        values[row], fault = known[key]
        if fault:
            faults[row] = fault
    return values, faults


def required(arguments: dict[str, Argument]) -> list[str]:
    return [name for name, argument in arguments.items() if argument.default is MISSING]
