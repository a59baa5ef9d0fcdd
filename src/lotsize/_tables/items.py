"""A file's items as they are written out again, beside their results."""

from typing import Any

import numpy as np
import pandas as pd

from .._read.grid import typed
from .._read.names import is_same
from .._read.table import INPUT, Column, Table
from .._read.workbook.codes import as_written
from .arguments import Gathered


def as_frame(table: Table, gathered: Gathered) -> pd.DataFrame:
    """Each input under its own name, as the number that was read, and the rest as it was typed.

    A mapped column keeps its place as it was typed, and the input comes last. Hidden columns are
    left out.
    """
    visible = [column for column in table.columns if not column.is_hidden]
    names = {column.name for column in table.columns if column.name}
    own: dict[str, Any] = {}
    mapped: dict[str, Any] = {}
    for column in visible:
        header = str(column.header)
        is_mapped = column.heading.is_mapped and not is_same(header, column.name)
        if column.name:
            (mapped if is_mapped else own)[column.name] = _as_read(column, table, gathered)
        if column.name is None or is_mapped:
            if any(is_same(header, name) for name in names):  # a mapped column has displaced it
                header = INPUT + header
            own[header] = pd.Series(as_written(column, is_first=column is visible[0]), dtype=object)
    return pd.DataFrame(own | mapped, index=range(table.length))


def _as_read(column: Column, table: Table, gathered: Gathered) -> Any:
    """An input's numbers. A word, and any cell of a misshapen row, stays as it was typed."""
    values = gathered.arrays[str(column.name)]
    as_typed = {*np.flatnonzero(np.isnan(values)).tolist(), *table.faults}
    if column.name in gathered.choices:
        as_typed = set(range(table.length))
    if not as_typed:
        return values
    cells = values.astype(object)
    for row in as_typed:
        cells[row] = typed(column.cells[row])
    return cells
