"""A table's rows beside their exact values, and numbers that are read otherwise than printed."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from ..._verdicts.printed import Printed
from ...models import describe
from ..compare import Comparison, compare, exact_values
from ..row import Row
from ..row_values import per_cent_change

Answer = TypeVar("Answer")
WRONG = ("differs", "no_optimum")  # the standings of a cell that calls for a cause


class Place(NamedTuple):
    """Where a cell is. `row` counts from 0."""

    row: int
    quantity: str


@dataclass(frozen=True)
class JudgedRow:
    """A row, and how each of its numbers compares with the exact one."""

    row: Row
    cells: Mapping[str, Comparison]

    @classmethod
    def of(cls, row: Row) -> "JudgedRow":
        return cls(row, compare(row))

    @cached_property
    def wrong(self) -> list[str]:
        """The quantities whose numbers differ."""
        return [quantity for quantity, cell in self.cells.items() if cell.standing in WRONG]

    @cached_property
    def right(self) -> list[str]:
        """The quantities whose numbers hold."""
        return [quantity for quantity, cell in self.cells.items() if cell.holds]


@dataclass(frozen=True)
class Table:
    """The judged rows, with the causes that have been accepted so far allowed for."""

    rows: list[JudgedRow]

    @cached_property
    def wrong(self) -> list[Place]:
        """The cells that differ."""
        return [
            Place(index, quantity)
            for index, judged in enumerate(self.rows)
            for quantity in judged.wrong
        ]

    @cached_property
    def wrong_rows(self) -> list[int]:
        """The rows in which some cell differs. Those with most such cells come first."""
        indices = [index for index, judged in enumerate(self.rows) if judged.wrong]
        return sorted(indices, key=lambda index: -len(self.rows[index].wrong))

    @cached_property
    def wrong_quantities(self) -> list[str]:
        """The columns in which some cell differs."""
        return list(dict.fromkeys(place.quantity for place in self.wrong))

    @property
    def first_wrong_row(self) -> Row:
        return self.rows[self.wrong_rows[0]].row

    def printed(self, place: Place) -> Printed:
        return self.rows[place.row].row.printed[place.quantity]

    def exact(self, place: Place) -> float:
        return self.rows[place.row].cells[place.quantity].exact

    def is_amiss_throughout(self, quantity: str) -> bool:
        """Whether a column differs more often than it holds, as it must if all of it slipped."""
        wrong = sum(quantity in judged.wrong for judged in self.rows)
        right = sum(
            quantity in judged.right and judged.row.printed[quantity].value != 0  # 0 has no unit
            for judged in self.rows
        )
        return wrong > right

    def with_rows(self, changed: Mapping[int, JudgedRow]) -> "Table":
        return Table([changed.get(index, judged) for index, judged in enumerate(self.rows)])

    def name_rows(self, indices: Iterable[int]) -> str:
        """The rows in words, as in ``the rows h=2 and h=3``."""
        labels = [self.rows[index].row.label for index in indices]
        named = " and ".join(label if label.isdigit() else f"({label})" for label in labels)
        return f"row {named}" if len(labels) == 1 else f"rows {named}"


@dataclass(frozen=True, kw_only=True)
class Restated(Printed):
    """A printed number as the model would give it: times `factor`, and then plus `shift`."""

    original: Printed
    factor: float = 1.0
    shift: float = 0.0

    @property
    def value(self) -> float:
        return self.original.value * self.factor + self.shift

    @property
    def unit(self) -> float:
        return max(self.original.unit * abs(self.factor), self.least_unit)


def restated(row: Row, quantity: str, *, factor: float = 1.0, shift: float = 0.0) -> Row:
    """The row with one of its numbers multiplied by `factor`, and then raised by `shift`."""
    printed = row.printed[quantity]
    if not printed.text or not math.isfinite(factor + shift):
        return row
    number = Restated(printed.text, original=printed, factor=factor, shift=shift)
    return reprinted(row, {quantity: number})


def as_if(
    row: Row, *, quantities: Iterable[str], numbers_of: Callable[[Row], Mapping[str, float]]
) -> Row:
    """The row with some numbers so moved that they hold if another calculation gives them."""
    numbers = numbers_of(row)
    exact = exact_values(row)
    for quantity in [name for name in quantities if name in exact]:
        name = row.changes.get(quantity, quantity)
        value = numbers[name]
        if quantity in row.changes:
            value = per_cent_change(value, numbers_of(row.base)[name])
        row = restated(row, quantity, shift=exact[quantity] - value)
    return row


def best_policy(row: Row) -> dict[str, Any]:
    """The decisions of a row's exact answer."""
    return {name: getattr(row.case.best(), name) for name in describe(row.case.model).decisions}


def free_decisions(row: Row) -> list[str]:
    """The continuous decisions that a row optimises."""
    description = describe(row.case.model)
    if len(row.held) >= len(description.decisions):
        return []
    return [name for name in description.decisions if name not in (*description.counts, *row.held)]


def reprinted(row: Row, numbers: Mapping[str, Printed]) -> Row:
    """The row with other numbers, and the very same model, so that it is not solved again."""
    changed = row.with_printed(numbers)
    vars(changed).update(case=row.case, base=row.base)  # fills these cached properties
    return changed


def retyped(printed: Printed, text: str) -> Printed:
    """The number with other characters, and still read as it was."""
    if isinstance(printed, Restated):
        return replace(printed, text=text, original=retyped(printed.original, text))
    return replace(printed, text=text)


def or_none(attempt: Callable[[], Answer]) -> Answer | None:
    """What `attempt` returns, or None if the model refuses the inputs that we made up.

    The reader's own functions were written for the paper's inputs, and may raise anything.
    """
    try:
        return attempt()
    except Exception:
        return None
