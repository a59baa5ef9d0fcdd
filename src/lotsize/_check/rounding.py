"""Rounding in a whole table. A constant of the model has one value, the same in every row."""

import math
from collections.abc import Collection
from dataclasses import replace

from .compare import compare, exact_values, rounded_spans
from .hidden_digits import search
from .row import Row
from .row_values import gaps_in_units, resolvable

COULD_BE_ROUNDING = "The gap could come from the rounding of"  # a report looks for these words
_MOST_ROWS_FITTED = 8
_LARGEST_GAP = 0.1  # relative; no input that has two digits or more is rounded by as much


def with_constants_settled(rows: list[Row]) -> list[Row]:
    """The rows with the one value of each rounded constant at which most of their numbers hold.

    We fit the constants to a row that fails, together with those that were fitted before, and
    keep the result if more of the table holds.
    """
    if not any(row.constants for row in rows):
        return rows
    best = _settled(rows, {})
    fitted: list[Row] = []
    tried: set[str] = set()
    for _ in range(_MOST_ROWS_FITTED):
        failing = [row for row, now in zip(rows, best, strict=True) if _differing(now)]
        row = next((one for one in failing if one.constants and one.label not in tried), None)
        if row is None:
            break
        tried.add(row.label)
        for group in ([*fitted, row], [row]):
            trial = _settled(rows, _fitting_constants(group))
            if _count_differing(trial) < _count_differing(best):
                best, fitted = trial, group
                break
    return best


def rounding_that_fits(rows: list[Row]) -> list[str]:
    """The inputs whose rounding alone would make the whole table hold, though none was declared.

    Only inputs that look rounded count: 0.2096 does, and 0.2 or 1500 does not.
    """
    wrong = [row for row in rows if _differing(row)]
    gaps = (
        math.isclose(row.printed[quantity].value, exact, rel_tol=_LARGEST_GAP)
        for row in wrong
        for quantity, exact in _differing(row).items()
    )
    if not wrong or not all(gaps):
        return []

    def looks_rounded(row: Row, name: str) -> bool:
        digits = f"{row.value_of(name) / row.last_digits[name]:.0f}".lstrip("-")
        if row.last_digits[name] >= 1 or digits.endswith("0"):
            return len(digits) >= 3 and not digits.endswith(("0", "5"))
        # Two digits leave much room, so several rows must bear the value out.
        return len(digits) >= (2 if name not in row.listed and len(wrong) > 1 else 3)

    def fits(some: list[Row], names: Collection[str]) -> bool:
        own = [
            [one for one in names if one in row.last_digits and looks_rounded(row, one)]
            for row in some
        ]
        rounded = [row.with_rounded(mine) for row, mine in zip(some, own, strict=True)]
        return _count_differing(with_constants_settled(rounded)) == 0

    names = [one for row in wrong for one in row.last_digits if looks_rounded(row, one)]
    names = list(dict.fromkeys(names))
    if not names or not fits(wrong[:1], names):
        return []
    choices = ([name] for name in names if fits(wrong[:1], [name]))
    return next((choice for choice in (*choices, names) if fits(rows, choice)), [])


def _differing(row: Row) -> dict[str, float]:
    """The exact value of each number that differs. A row that can't be solved has none."""
    try:
        return {name: one.exact for name, one in compare(row).items() if one.standing == "differs"}
    except (ArithmeticError, TypeError, ValueError):
        return {}


def _count_differing(rows: list[Row]) -> int:
    return sum(len(_differing(row)) for row in rows)


def _settled(rows: list[Row], values: dict[str, float]) -> list[Row]:
    """The rows with these values of the constants, which are then no longer free."""
    return [
        replace(
            row,
            settled={**row.settled, **values},
            units={name: unit for name, unit in row.units.items() if name not in row.constants},
        )
        for row in rows
    ]


def _fitting_constants(rows: list[Row]) -> dict[str, float]:
    """The constants at which most numbers of some rows agree, with the rows' own rounding."""

    def owner(row: Row, name: str) -> tuple[str | None, str]:
        return (None if name in row.constants else row.label, name)

    spans = {owner(row, name): span for row in rows for name, span in rounded_spans(row).items()}
    numbers = [
        {name: one for name, one in resolvable(row, row.case.best()).items() if one.text}
        for row in rows
    ]

    def gaps_at(hidden: list[float]) -> list[float]:
        amounts = dict(zip(spans, hidden, strict=True))
        gaps = []
        for row, own in zip(rows, numbers, strict=True):
            try:
                moved = row.before_rounding({name: amounts[owner(row, name)] for name in row.units})
                gaps += gaps_in_units(row, own, exact_values(moved))
            except (ArithmeticError, ValueError):  # the model does not allow these inputs
                gaps += [math.nan] * len(own)
        return gaps

    amounts = dict(zip(spans, search(gaps_at, list(spans.values())).hidden, strict=True))
    return {
        name: row.value_of(name) + amounts[None, name]
        for row in rows
        for name in row.constants
        if amounts[None, name]
    }
