"""The inputs that a search can change: those of the reader's model, or of their function."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from numbers import Real
from typing import Any, Literal

import numpy as np

from ...models import Model, Problem, inputs_of, with_inputs
from ..row import Row
from .table import Table, or_none


@dataclass(frozen=True, kw_only=True)
class Handle:
    """An input, and a row in which a change of it should show.

    Attributes
    ----------
    stated
        Its value as the paper gives it.
    given_in
        ``text`` if the value is the model's own, and ``row`` if it is that of the row. It is
        ``function`` for an input of the model that the reader's function sets by itself.
    row
        The index of a row that has this value, and in which some number differs.
    """

    name: str
    stated: float
    given_in: Literal["text", "row", "function"]
    row: int

    def turn(self, row: Row, value: float) -> Row:
        """The row with another value of this input."""
        if self.given_in == "text":
            row = row.with_stated({self.name: value})
        elif self.given_in == "row":
            row = row.with_inputs({self.name: value})
        else:
            row = row.with_model(lambda model: with_inputs(model, {self.name: value}))
        has_lost_its_sign = value * self.stated <= 0
        return row.with_model(_if_defined) if has_lost_its_sign else row


def _if_defined(model: Model) -> Model:
    """The same model. But a `Problem` raises here if its function fails in the middle of the box.

    With a divisor at 0 the function fails everywhere, which a search takes long to find out.
    """
    if isinstance(model, Problem):
        middle = {
            name: bounds[len(bounds) // 2] if isinstance(bounds, range) else sum(bounds) / 2
            for name, bounds in model.decisions.items()
        }
        with suppress(OverflowError), np.errstate(divide="raise", over="ignore"):
            model.function(**model.inputs, **middle)
    return model


def is_number(value: Any) -> bool:
    """Not a switch, a word, a function or None."""
    return isinstance(value, Real) and not isinstance(value, bool)


def handles(table: Table) -> list[Handle]:
    """Every numeric input that bears on a row in which some number differs."""
    # The row with most wrong cells is the likeliest to have a second slip. So a value from the
    # text, which shows in every row, is sought in another row if there are enough.
    rows = table.wrong_rows
    worst_last = [*rows[1:], rows[0]] if len(rows) > 2 else rows
    found: dict[tuple[str, str], Handle] = {}
    for given_in, order in (("text", worst_last), ("row", rows)):
        for index in order:
            for handle in _of_row(table.rows[index].row, index):
                if handle.given_in == given_in:
                    found.setdefault((handle.name, given_in), handle)
    return [*found.values(), *_set_by_function(table)]


def _of_row(row: Row, index: int) -> Iterator[Handle]:
    for name, value in row.inputs.items():
        if not is_number(value):
            continue
        if name not in row.listed:
            yield Handle(name=name, stated=row.base.inputs[name], given_in="text", row=index)
        if name in row.listed or name in row.factors:
            yield Handle(name=name, stated=value, given_in="row", row=index)


def _set_by_function(table: Table) -> Iterator[Handle]:
    """The inputs of the model that a function makes, unless it only passes them on."""
    row = table.first_wrong_row
    if isinstance(row.source, Model):
        return
    passed_on = set()
    for name, value in row.inputs.items():
        if is_number(value):
            passed_on |= or_none(partial(_followers, row, name)) or set()
    models = [inputs_of(judged.row.case.model) for judged in table.rows]
    for name, value in inputs_of(row.case.model).items():
        is_constant = all(is_number(model.get(name)) and model[name] == value for model in models)
        if is_constant and name not in passed_on:
            yield Handle(name=name, stated=value, given_in="function", row=table.wrong_rows[0])


def _followers(row: Row, argument: str) -> set[str]:
    """The model's inputs that always equal an argument of the function."""
    nudged = row.inputs[argument] * 0.999 or 0.001
    model = row.with_inputs({argument: nudged}).case.model
    return {name for name, one in inputs_of(model).items() if is_number(one) and one == nudged}


def listed_inputs(table: Table) -> list[str]:
    """The inputs that have a column of numbers."""
    rows = [judged.row for judged in table.rows]
    return [name for name in rows[0].listed if all(is_number(row.listed.get(name)) for row in rows)]


def is_whole(handle: Handle, row: Row) -> bool:
    """Whether the model takes only whole numbers for this input."""
    if handle.stated != round(handle.stated):
        return False
    nearby = (handle.stated - 0.001, handle.stated + 0.001)
    return not any(or_none(partial(_model_at, handle, row, value)) for value in nearby)


def _model_at(handle: Handle, row: Row, value: float) -> Any:
    return handle.turn(row, value).case.model
