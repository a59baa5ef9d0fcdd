"""Which part each column of a user's table plays, and what each row gives to the model."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from .._read.names import Names
from .._read.numbers import readings
from .._read.table import Column, Table
from .._read.totals import summary_rows
from .._read.values import samples
from ..models import Model, describe
from . import one_at_a_time
from .functions import names_read
from .guesses import Guess
from .inputs import Given, Inputs, give_columns, give_labels, is_seldom_the_models, is_staircase
from .options import Options
from .results import ResultColumn, result_columns
from .row import ModelOrFunction, Row


@dataclass(frozen=True, kw_only=True)
class Layout:
    """A table whose columns have been sorted."""

    table: Table
    names: Names
    options: Options  # in the model's own names
    first_model: Model  # of the first row that has one
    inputs: list[Column]  # those that name an input or a fixed decision
    sensitivity: one_at_a_time.OneAtATime | None
    results: list[ResultColumn]
    others: list[Column]  # the rest, which a user's function may read
    rows: list[Given]
    labels: list[str]
    guesses: list[Guess]

    def read_by(self, function: Model | Callable[..., Any]) -> list[Column]:
        """Those of the `others` that a model function or a route is given."""
        if isinstance(function, Model):
            return []
        offered = [
            *map(key_of, self.table.columns),
            *(key for row in self.rows for key in row.values),
        ]
        keys = names_read(function, ["model", *offered, *describe(self.first_model).inputs])
        return [column for column in self.others if key_of(column) in keys]


def key_of(column: Column) -> Any:
    """The name under which a user's function is given a column."""
    return column.name or column.header


def loose_cells(columns: list[Column], row: int) -> dict[Any, Any]:
    """A row's cells in filled columns that the model does not name: numbers, or else as typed."""
    return {
        key_of(column): number.value if (number := column.number(row)) else column.cells[row]
        for column in columns
    }


def has_a_doubtful_unit(column: Column) -> bool:
    """Whether a column may be in another unit than the model, and the user has not mapped it."""
    units = [number.unit for cell in samples(column) for number in readings(cell).values()]
    units = [column.heading.unit, *(unit for unit in units if not unit.foreign)]
    return any(map(is_seldom_the_models, units)) and not column.heading.is_settled


def sort_columns(model: ModelOrFunction, table: Table, names: Names, options: Options) -> Layout:
    """Read the inputs first. They give a model, which says what the results are called."""
    columns = table.columns
    changes = set(options.changes)
    inputs = [column for column in columns if column.name in (*names.inputs, *options.fixed)]
    sensitivity = one_at_a_time.find(columns, names, changes)
    taken = [column.header for column in inputs] + (sensitivity.headers if sensitivity else [])

    rows = [Given() for _ in range(table.length)]
    for position, fault in table.faults.items():
        rows[position].fail(fault)
    for position, label in summary_rows(table, names).items():
        rows[position].fail(f"{label!r} sums other rows up, and is no case of the model")
    known = Inputs.of(model)
    guesses = give_columns(rows, known, inputs, changes)
    changed = one_at_a_time.give(rows, known, sensitivity, names) if sensitivity else None
    guesses += one_at_a_time.guesses(sensitivity) if sensitivity else []

    for column in columns:
        if column.name is None and column.header not in taken:
            said = give_labels(rows, known, column.filled(blanks=True), names)
            if any(said):
                taken.append(column.header)
                blanks = [row for row, text in enumerate(column.texts) if not text]
                words = f"a blank under {column.header!r} is read as the label above it; fill it in"
                guesses.append(Guess(words, blanks, is_told=False))
                changed = changed or [
                    one or text for one, text in zip(said, column.texts, strict=True)
                ]

    rest = [column for column in columns if column.header not in taken]
    loose = [column.filled(blanks=True) for column in rest if column.name not in names.results]
    first_model = _first_model(model, rows, loose, _labels(table, inputs + loose, changed))
    description = describe(first_model)
    if new := [name for name in description.columns if name not in names.inputs + names.results]:
        own = replace(names, results=(*new, *names.results))
        rest = [
            replace(one, heading=own.heading(one.header)) if own.name_of(one.header) in new else one
            for one in rest
        ]
        names = own

    results = result_columns(
        [
            one
            for one in rest
            if one.name in (None, *names.results) and not has_a_doubtful_unit(one)
        ],
        description,
        changes=changes,
        digits=options.digits,
        is_sensitivity=bool(sensitivity) or any(row.factors for row in rows),
    )
    judged = [result.column.header for result in results]
    others = [column.filled(blanks=True) for column in rest if column.header not in judged]
    return Layout(
        table=table,
        names=names,
        options=options,
        first_model=first_model,
        inputs=inputs,
        sensitivity=sensitivity,
        results=results,
        others=others,
        rows=rows,
        labels=_labels(table, inputs + others, changed),
        guesses=guesses,
    )


def _first_model(
    model: ModelOrFunction, rows: list[Given], loose: list[Column], labels: list[str]
) -> Model:
    """The model of the first row that has one. If none has, the first row's error is raised."""
    if isinstance(model, Model):
        return model
    errors = []
    for position, given in enumerate(rows):
        listed = loose_cells(loose, position) | given.values
        row = Row(label="", source=model, listed=listed, factors=given.factors)
        error = given.error or row.error()
        if error is None:
            made: Model = row.case.model
            return made
        errors.append(error)
    raise in_row(labels[0], errors[0])


def in_row(label: str, error: Exception) -> Exception:
    """The error with the row's label before its message."""
    kind = TypeError if isinstance(error, TypeError) else ValueError
    named = kind(f"in row {label}: {error}")
    named.__cause__ = error
    return named


def _labels(table: Table, telling: list[Column], changes: list[str] | None) -> list[str]:
    """Each row's cells that vary, with its number where they don't tell it apart.

    `changes` says what each row of a one-at-a-time table changes.
    """
    order = [column.header for column in table.columns]
    telling = sorted(telling, key=lambda column: order.index(column.header))
    as_above = not is_staircase([column for column in telling if column.name is not None])
    filled = [column.filled(blanks=as_above) for column in telling if not column.is_hidden]
    varied = [column for column in filled if len(set(column.texts)) > 1]
    if changes:  # columns that are not used would only crowd the label
        varied = [column for column in varied if column.name is not None]

    labels = []
    for row in range(table.length):
        parts = [f"{key_of(one)}={_text(one, row)}" for one in varied if one.texts[row]]
        labels.append(",".join([*parts, changes[row]] if changes else parts))
    if all(labels) and len(set(labels)) == len(labels):
        return labels
    if changes:  # a sensitivity table often repeats its base case
        repeated = {label for label in labels if labels.count(label) > 1}
        return [f"{n},{one}" if one in repeated else one for n, one in enumerate(labels, start=1)]
    return [f"{number},{label}".rstrip(",") for number, label in enumerate(labels, start=1)]


def _text(column: Column, row: int) -> str:
    """An input in its plain form, since a label has its own use for commas. Others are as typed."""
    text = column.texts[row]
    number = column.number(row) if column.name and isinstance(column.cells[row], str) else None
    if number is None or number.denominator:
        return text
    return f"{number.sign.strip('-')}{number.numeral}{'%' if '%' in text else ''}"
