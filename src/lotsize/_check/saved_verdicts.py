"""Verdicts as a report needs them, even if they were saved to a file and read back.

Reading a file back turns empty text into NaN and printed numbers into floats. And release 1.0.0
saved fewer columns, as the ledger still does. Those that are absent are left empty.
"""

import json
import math
import os
import re
from typing import Any

import pandas as pd

from .._read.names import Names
from .._read.numbers import readings
from .._read.source import Settings, grid_of, read_file

Saved = pd.DataFrame | str | os.PathLike[str]

_NEEDED = ("row", "quantity", "printed", "exact", "standing", "verdict")
_NUMBERS = ("exact", "exact_at_printed", "exact_as_used", "regret", "relative_regret")
_TEXTS = (
    *("table", "row", "quantity", "printed", "standing", "verdict", "cause", "diagnosis"),
    *("policy", "note", "corrected", "header", "typed_row"),
    *("model", "fixed", "given", "not_judged", "cautions", "definition"),
)
_KEPT_AS_TEXT = re.compile(r"^'(?=\s*[=+\-@])")  # what stops a spreadsheet from running a cell


def as_frame(saved: Saved, needed: tuple[str, ...], complaint: str) -> pd.DataFrame:
    """A DataFrame, or the one in a file. Without the `needed` columns it raises TypeError."""
    frame: Any = saved
    if isinstance(saved, str | os.PathLike):
        data = read_file(saved)
        if data.lstrip().startswith((b"[", b"{")):  # JSON, by rows or by columns
            frame = pd.DataFrame(json.loads(data))
        else:
            header, *rows = filter(None, grid_of(data, Names(inputs=needed), Settings()).rows)
            frame = pd.DataFrame(
                [dict(zip(header, row, strict=False)) for row in rows], columns=header
            )
    if not isinstance(frame, pd.DataFrame) or not set(needed) <= set(frame.columns):
        raise TypeError(complaint)
    return frame.reset_index(drop=True)


def restored(saved: Saved) -> pd.DataFrame:
    """Every column that a report uses, as text or as floats, with ``gap`` and ``relative_gap``."""
    frame = as_frame(saved, _NEEDED, "cells must be what check() or ledger() returns")
    cells = pd.DataFrame(index=frame.index)
    for name in _TEXTS:
        cells[name] = [as_text(cell) for cell in frame[name]] if name in frame else ""
    for name in _NUMBERS:
        cells[name] = frame.get(name, math.nan)
        cells[name] = pd.to_numeric(cells[name], errors="coerce").astype(float)
    cells["printed"] = list(map(_with_its_zeros, cells.printed, cells.typed_row, cells.header))
    cells["corrected"] = list(
        map(_with_its_decimals, cells.corrected, cells.typed_row, cells.header)
    )
    cells["gap"] = pd.to_numeric(cells.printed, errors="coerce") - cells.exact
    cells["relative_gap"] = cells.gap / cells.exact.abs()
    cells["is_checked"] = "diagnosis" in frame  # the ledger has no such column
    return cells


def as_text(cell: Any) -> str:
    """A cell that was text when it was saved."""
    if isinstance(cell, str):
        return _KEPT_AS_TEXT.sub("", cell)
    if pd.isna(cell):
        return ""
    return repr(float(cell)).removesuffix(".0") if isinstance(cell, float) else str(cell)


def typed_cells(typed_row: str) -> dict[str, str]:
    """A row's cells as they were typed, by header. It is empty if they were not saved whole."""
    try:
        return {header: str(text) for header, text in json.loads(typed_row).items()}
    except (AttributeError, ValueError):
        return {}


def _with_its_zeros(printed: str, typed_row: str, header: str) -> str:
    """A printed number with the trailing zeros that it was typed with."""
    typed = re.search(r"[\d.,]*\d", typed_cells(typed_row).get(header, ""))
    if not printed or typed is None:
        return printed
    sign = "-" if printed.startswith("-") else ""
    for number in readings(sign + typed[0]).values():
        if len(number.text) > len(printed) and number.value == float(printed):
            return number.text
    return printed


def _with_its_decimals(corrected: str, typed_row: str, header: str) -> str:
    """A correction with as many decimals as the number that it replaces, and its plus sign."""
    typed = re.fullmatch(r"[+\-−]?\d*\.(?P<decimals>\d+)", typed_cells(typed_row).get(header, ""))
    if typed is None or not re.fullmatch(r"-?[\d.]+", corrected):
        return corrected
    plus = "+" if typed[0].startswith("+") else ""
    return f"{float(corrected):{plus}.{len(typed['decimals'])}f}"
