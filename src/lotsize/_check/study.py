"""A user's table and model, made into rows that can be judged."""

from dataclasses import dataclass, replace
from decimal import Decimal
from numbers import Real
from typing import Any

from .._read.names import Names
from .._read.table import Table
from .._tables import holding
from .._verdicts.policy import evaluated
from .._verdicts.printed import Printed
from .._verdicts.study import solved
from ..models import Model, Range, describe
from . import guessed_reading
from .compare import compare
from .guesses import Guess
from .inputs import Given, Inputs
from .layout import Layout, in_row, key_of, loose_cells, sort_columns
from .options import Options
from .refusals import refuse_mistakes, refuse_what_titles_say, why_not_judged
from .results import ResultColumn
from .row import CHANGE_IN, ModelOrFunction, Row

_FINEST_ROUNDING = 1e-10  # an input that is given more finely than this share of itself is exact
_ONE_PER_CENT = 0.01


@dataclass(frozen=True, kw_only=True)
class Entry:
    """A row of the table, whether or not it can be judged."""

    row: Row
    position: int
    error: Exception | None  # why it can't be
    typed: dict[str, str]  # its cells as they were typed, by header
    loose: dict[Any, Any]  # its cells in the columns that the model does not name


@dataclass(frozen=True, kw_only=True)
class UserStudy:
    """A table that has been read."""

    entries: list[Entry]
    results: list[ResultColumn]
    options: Options
    given: list[str]  # the inputs that the table gives
    not_judged: list[str]  # the headers of the columns that play no part
    cautions: list[str]  # on how the table was read
    guesses: list[Guess]

    @property
    def rows(self) -> list[Row]:
        """The rows whose inputs can be used."""
        return [entry.row for entry in self.entries if entry.error is None]

    @property
    def quantities(self) -> list[str]:
        """The judged columns, in the table's order."""
        return [result.quantity for result in self.results]

    def with_rows(self, rows: list[Row]) -> "UserStudy":
        """The study with changed copies of its rows."""
        new = {row.label: row for row in rows}
        entries = [replace(one, row=new.get(one.row.label, one.row)) for one in self.entries]
        return replace(self, entries=entries)


def make_study(model: ModelOrFunction, table: Table, names: Names, options: Options) -> UserStudy:
    """Sort the table's columns, and make each row's model."""
    # A user's function may read a variable that has changed since the last check.
    solved.cache_clear()
    evaluated.cache_clear()
    visible = [one for one in table.columns if not one.is_hidden or one.name in names.inputs]
    layout = sort_columns(
        model, replace(table, columns=visible), names, options.in_own_names(names)
    )
    read_by_model = layout.read_by(model)
    read_by_routes = [one for route in options.routes.values() for one in layout.read_by(route)]
    unused = [one for one in layout.others if one not in read_by_model + read_by_routes]
    refuse_mistakes(model, layout, unused)

    given = [name for row in layout.rows for name in (*row.values, *row.factors)]
    given += [key_of(column) for column in read_by_model]
    start = Row(label="", source=model, stated=_holding_rate(model, options, given))
    entries = [_entry(start, layout, position) for position in range(table.length)]
    if all(entry.error for entry in entries):
        raise in_row(entries[0].row.label, entries[0].error or ValueError())
    refuse_what_titles_say(layout, [one.row for one in entries if not one.error], Inputs.of(model))

    guesses = [*layout.guesses, *guessed_reading.on_what_is_unused(layout, unused)]
    cautions = [why_not_judged(one) for one in unused if one.name in layout.names.results]
    return UserStudy(
        entries=_with_own_base_case(entries),
        results=layout.results,
        options=layout.options,
        given=[str(name) for name in dict.fromkeys(given) if name not in layout.options.fixed],
        not_judged=[str(header) for header in (*(one.header for one in unused), *table.ignored)],
        cautions=[*table.notes, *cautions, *(guess.words for guess in guesses if guess.is_told)],
        guesses=[
            *guesses,
            *guessed_reading.on_units(layout),
            *guessed_reading.on_remarks(layout),
            *guessed_reading.on_cells(layout),
            *_twins(entries, has_unread_numbers=bool(guesses)),
        ],
    )


def _holding_rate(model: ModelOrFunction, options: Options, given: list[Any]) -> dict[str, float]:
    """The rate by which each row's holding cost follows its unit cost, if it does."""
    if not isinstance(model, Model) or not holding.rate_argument(model):
        return {}
    if options.holding_rate is None and holding.RATE not in given:
        return {}
    if holding.COST in given:
        raise ValueError(holding.BOTH_GIVEN)
    if options.holding_rate is not None:
        return {holding.RATE: options.holding_rate}
    if callable(Inputs.of(model).stated[holding.COST]):
        raise ValueError(
            f"the table gives {holding.RATE}, but the model's {holding.COST} is a function of age;"
            " in place of the model, give a function that makes it from the rate"
        )
    return holding.implied_rate(model)


def _entry(start: Row, layout: Layout, position: int) -> Entry:
    given = layout.rows[position]
    fixed = layout.options.fixed
    loose = loose_cells(layout.others, position)
    listed = {name: value for name, value in given.values.items() if name not in fixed}
    row = replace(
        start,
        label=layout.labels[position],
        printed={result.quantity: result.printed(position) for result in layout.results},
        changes={result.quantity: result.name for result in layout.results if result.is_change},
        listed=listed if isinstance(start.source, Model) else loose | listed,
        factors=given.factors,
        limits=layout.options.limits,
    )
    error = given.error
    if error is None:
        try:
            policy = describe(layout.first_model).policy
            row = replace(
                row, held={one: policy[one].accept(one, given.values.get(one)) for one in fixed}
            )
            row = _with_digits(row, layout, given, position)
            error = row.error()
        except (TypeError, ValueError) as refusal:
            error = refusal
    typed = {
        str(one.header): one.texts[position] for one in layout.table.columns if not one.is_hidden
    }
    return Entry(row=row, position=position, error=error, typed=typed, loose=loose)


def _with_digits(row: Row, layout: Layout, given: Given, position: int) -> Row:
    """The row with the last digit of each number that it depends on, and those that are rounded."""
    units = {
        name: Printed(repr(float(value)).removesuffix(".0")).unit
        for name, value in row.base.inputs.items()
        if isinstance(value, Real) and not isinstance(value, bool) and name not in row.listed
    }
    for column in layout.read_by(row.source):
        number = column.number(position)
        if number is not None and number.denominator is None:
            units[key_of(column)] = Printed(number.text).unit
    units |= given.last_digits

    arguments = {**describe(layout.first_model).policy, **Inputs.of(row.source).arguments}
    last_digits = {}
    for name, unit in units.items():
        allowed = arguments[name].allowed if name in arguments else Range("")
        if not isinstance(allowed, Range) or allowed.whole:
            continue  # a count or a word can't have been rounded
        value = row.value_of(name)
        if name in layout.options.digits:
            unit = 10.0 ** (Decimal(repr(value)).adjusted() + 1 - layout.options.digits[name])
        if value and unit > _FINEST_ROUNDING * abs(value):
            last_digits[name] = unit
    # A change such as 33.3% has been rounded, whether or not the user says so.
    changes = [name for name in row.factors if last_digits.get(CHANGE_IN + name, 1) < _ONE_PER_CENT]
    changes = [CHANGE_IN + name for name in (*changes, *layout.options.rounded)]
    rounded = [*layout.options.fixed, *layout.options.rounded, *changes]
    return replace(row, last_digits=last_digits).with_rounded(rounded)


def _with_own_base_case(entries: list[Entry]) -> list[Entry]:
    """Measure per cent changes from the table's own base case, where columns of inputs give one.

    That is the row whose changes are all 0 or missing. Otherwise it is the inputs that all rows
    share, unless the numbers show that the changes are from the model's own inputs.
    """
    rows = [entry.row for entry in entries if entry.error is None]
    if not rows[0].changes:
        return entries
    shared = {
        name: value
        for name, value in rows[0].listed.items()
        if len(rows) > 1 and all(row.listed.get(name) == value for row in rows)
    }
    unchanged = [row for row in rows if all(_is_no_change(row.printed[one]) for one in row.changes)]
    # A row may also print no change because its parameter has no effect.
    lists_the_same = all(row.listed.keys() == rows[0].listed.keys() for row in rows)
    if unchanged and lists_the_same:
        base = dict(unchanged[0].listed)
    elif shared and not any(map(_changes_hold, rows[:2])):  # one of the two may have a misprint
        base = shared
    else:
        return entries
    return [replace(entry, row=entry.row.with_stated(base)) for entry in entries]


def _changes_hold(row: Row) -> bool:
    try:
        found = compare(row)
    except (ArithmeticError, TypeError, ValueError):  # the model has no base case of its own
        return False
    return all(found[quantity].holds for quantity in row.changes)


def _is_no_change(printed: Printed) -> bool:
    return not printed.text or printed.value == 0


def _twins(entries: list[Entry], *, has_unread_numbers: bool) -> list[Guess]:
    """Rows that have the same inputs can't all be optimal, so a sign or a label may be lost."""
    groups: dict[str, list[Entry]] = {}
    for entry in entries:
        row = entry.row
        if entry.error is None and (row.listed or row.factors or has_unread_numbers):
            groups.setdefault(repr([row.listed, row.factors, row.held]), []).append(entry)
    words = (
        "some rows have the same inputs but print different numbers; see whether a sign or a label"
        " was lost, or name a decision that is not optimised in fixed= or --fixed"
    )
    return [
        Guess(words, [entry.position for entry in group], row_by_row=True)
        for group in groups.values()
        if len({repr(entry.row.printed) for entry in group}) > 1
    ]
