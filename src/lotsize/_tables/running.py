"""Running a model on the good rows of a table, so that a bad row spares the rest."""

from collections.abc import Callable

import numpy as np

from .._read.grid import Faults
from ..models import Array, ArrayModel, Columns, Items, Outcome, broken_rules, run_items

Progress = Callable[[float], None]  # is told what share of the rows is done


def run_valid_rows(
    model: type[ArrayModel],
    items: Items,
    known_faults: Faults,
    *,
    wanted: Array,
    optimise: bool,
    progress: Progress | None = None,
) -> tuple[Columns, Faults]:
    """Solve or evaluate each row that is `wanted` and has no fault. The others get NaN.

    Returns the results, and the known faults together with those that the model found.
    """
    faults = dict(known_faults)
    for broken, rule in broken_rules(model, items):
        for row in rows_where(broken & wanted):
            faults.setdefault(row, rule)
    valid = wanted.copy()
    valid[list(faults)] = False

    if valid.all():
        results = run_items(model, items, optimise=optimise, progress=progress)
    else:
        valid_items = items.take(np.flatnonzero(valid))
        valid_results = run_items(model, valid_items, optimise=optimise, progress=progress)
        results = _spread(valid_results, valid)

    for outcome in Outcome:
        if outcome.status == "invalid":
            rows = rows_where(valid & (results["outcome"] == outcome.value))
            faults |= dict.fromkeys(rows, outcome.message)
    return results, faults


def rows_where(condition: Array) -> list[int]:
    """The positions at which a condition holds."""
    rows: list[int] = np.flatnonzero(condition).tolist()
    return rows


def _spread(valid_results: Columns, valid: Array) -> Columns:
    """Put the results of the valid rows in their places in columns of full length."""
    results = {}
    for name, values in valid_results.items():
        blank = Outcome.INVALID.value if name == "outcome" else np.nan
        results[name] = np.full(len(valid), blank)
        results[name][valid] = values
    return results
