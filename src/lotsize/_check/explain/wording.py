"""A cause in one sentence, which speaks of the numbers and of nobody's intentions."""

from collections.abc import Sequence

from .evidence import Trial
from .table import Table


def listed(names: Sequence[str]) -> str:
    """Some names, as in ``T, Q and TC``."""
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last


def sentence(trial: Trial, table: Table, original: Table, *, is_rival: bool) -> str:
    """`table` is what the guess was tried on, and `original` the table before any cause."""
    opening = "if"
    if any(table.rows[place.row] is not original.rows[place.row] for place in trial.mended):
        opening = "with the earlier causes allowed for, if"
    if is_rival:
        opening = f"alternatively, {opening}"
    return f"{opening.capitalize()} {trial.guess.supposition}, {_outcome(trial, original)}."


def _outcome(trial: Trial, original: Table) -> str:
    mended = len(trial.mended)
    wrong = len(original.wrong)
    if trial.guess.kind == "digit":
        return "it agrees with the model"
    if wrong == 1:
        return "the one cell that differs agrees with the model"

    if mended < wrong:
        share = f"{mended:,} of the {wrong:,}"
    elif wrong == 2:
        share = "both"
    else:
        share = f"all {wrong:,}"
    verb = "agrees" if mended == 1 else "agree"
    words = f"{share} cells that differ {verb} with the model"
    if trial.explains < mended:
        words += f" (the one from which we found that value, and {trial.explains:,} others)"
    return words
