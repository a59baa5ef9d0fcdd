"""Verdicts as a passage for a referee's letter."""

import pandas as pd

from .._ledger.cite import beside
from . import writing
from .diagnosis import DIAGNOSES


def report(cells: pd.DataFrame, format: str = "markdown") -> str:
    r"""The result of `check` or `ledger` as ``"markdown"`` or ``"latex"``, for a referee's letter.

    >>> import lotsize
    >>> print(report(lotsize.ledger("markdown")).splitlines()[0][:36])
    Of 10 printed numbers, 10 agree with
    """
    if format not in writing.FOR_PEOPLE:
        raise ValueError(f"format must be 'markdown' or 'latex', not {format!r}")
    if "standing" not in getattr(cells, "columns", ()):
        raise TypeError("cells must be what check() or ledger() returns")
    counts = cells.standing.value_counts()
    summary = (
        f"Of {len(cells)} printed numbers, {counts.get('holds', 0)} agree with the stated model's"
        " exact answer to within one unit of the last printed digit, and"
        f" {counts.get('differs', 0)} differ."
    )
    for standing, words in (
        ("no_optimum", "the model has no optimum"),
        ("not_applicable", "no comparison could be made"),
    ):
        summary += f" For {counts[standing]} {words}." if standing in counts else ""
    rows = cells.row if cells.table.nunique() == 1 else cells.table + ", " + cells.row
    shown = pd.DataFrame(
        {
            "row": rows.str.replace(r",(?=\S)", ", ", regex=True),
            "quantity": cells.quantity,
            "printed": cells.printed,
        }
    )
    shown["exact"] = list(map(beside, cells.printed, cells.exact))
    shown["standing"], shown["verdict"] = cells.standing, cells.verdict
    notes = [
        f"Row {row}, {line.quantity}: {DIAGNOSES[line.diagnosis]}"
        + (
            f" That policy gives {value}."
            if (value := beside(line.printed, line.exact_at_printed))
            else ""
        )
        for row, line in zip(shown.row, writing.rows_of(cells), strict=True)
        if getattr(line, "diagnosis", "")
    ]
    escape = {"markdown": writing.markdown_text, "latex": writing.latex_text}.get(
        format, writing.terminal_text
    )
    body = (
        writing.latex(shown, wrap_first=True)
        if format == "latex"
        else writing.as_text(shown, format)
    )
    return "\n\n".join([summary, body.rstrip(), *map(escape, notes)]) + "\n"
