"""The inputs that each row of a user's table gives, where each has a column of its own."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from numbers import Real
from typing import Any

from .._read.names import Heading, Names, quoted
from .._read.numbers import DASH, DITTO_MARK, Number, readings
from .._read.statements import statements_in
from .._read.table import Column
from .._read.units import Unit
from .._read.values import value_of
from .._tables import holding
from .._verdicts.printed import Printed
from ..models import Argument, Model, Range, describe
from .guesses import Guess
from .row import CHANGE_IN, ModelOrFunction, stated_inputs

_FAR_LARGER = 10  # times


@dataclass
class Given:
    """What one row gives. It is filled in a cell at a time."""

    values: dict[Any, Any] = field(default_factory=dict)
    factors: dict[str, float] = field(default_factory=dict)  # 0.8 for a change of -20%
    last_digits: dict[Any, float] = field(default_factory=dict)  # what one unit of each is worth
    error: Exception | None = None  # why the row can't be judged

    def fail(self, why: object) -> None:
        """Give the row up. The first reason is the one that is told."""
        self.error = self.error or ValueError(why)


@dataclass(frozen=True)
class Inputs:
    """What is known of a model's inputs. A function says nothing of its arguments' ranges."""

    arguments: Mapping[str, Argument]
    stated: Mapping[str, Any]

    @classmethod
    def of(cls, source: ModelOrFunction) -> "Inputs":
        """Those of a model, or of a function that makes one."""
        if not isinstance(source, Model):
            return cls({}, stated_inputs(source))
        arguments = {**describe(source).inputs, **holding.rate_argument(source)}
        return cls(arguments, stated_inputs(source) | holding.implied_rate(source))

    def is_a_share(self, name: str) -> bool:
        """Whether 5% could be a value of an input."""
        argument = self.arguments.get(name)
        if argument and argument.unit:
            return "fraction" in argument.unit
        stated = self.stated.get(name)
        return not isinstance(stated, Real) or abs(float(stated)) < 1


def is_seldom_the_models(unit: Unit) -> bool:
    """Whether a paper's table may well have this unit while its model has another."""
    is_a_power_of_ten = unit.unknown.lstrip("x× ").startswith("10")
    return unit.time not in ("", "year") or bool(unit.multiple) or is_a_power_of_ten


def holds_changes(column: Column, name: str, inputs: Inputs) -> bool:
    """Whether a column gives per cent changes of an input, and not its values."""
    if not column.in_per_cent or (column.heading.is_settled and column.name == "value"):
        return False
    if column.heading.says_change or "+" in column.signs:
        return True
    if "-" not in column.signs:
        return False
    allowed = inputs.arguments[name].allowed if name in inputs.arguments else None
    may_be_negative = not isinstance(allowed, Range) or allowed.low < 0
    if not (may_be_negative and inputs.is_a_share(name)):
        return True
    if column.heading.is_settled:
        return False
    lowest = min(column.numbers, key=lambda number: number.value)
    header = quoted(column.header)
    raise ValueError(
        f"under {column.header!r}, {lowest.numeral}% is ambiguous: it could be the value"
        f" {name} = {lowest.value:g}, or a change of {name} by {lowest.numeral}%; for values give"
        f" --column {column.name or 'value'}={header}, and for changes --changes {header} (in"
        " Python, columns= and changes=)"
    )


def give_change(given: Given, inputs: Inputs, name: str, column: Column, row: int) -> None:
    """Let a cell change an input by so many per cent."""
    try:
        number = column.read(column.cells[row])
    except ValueError as error:
        given.fail(f"the change in {name} {error}")
        return
    give_factor(given, inputs, name, 1 + float(number.numeral) / 100)
    if Decimal(number.numeral) % 5:  # 33.3% may stand for a third
        given.last_digits[CHANGE_IN + name] = Printed(number.numeral).unit / 100


def give_factor(given: Given, inputs: Inputs, name: str, factor: float) -> None:
    """Let a row multiply an input."""
    stated = inputs.stated.get(name)
    if isinstance(stated, Real) and not isinstance(stated, bool):
        given.factors[name] = factor
    else:
        given.fail(f"{name} is changed by a percentage, so the model must give it a base value")


def give_value(given: Given, inputs: Inputs, name: Any, column: Column, row: int) -> None:
    """Let a cell set an input, or a fixed decision."""
    text = column.texts[row]
    number = column.number(row)
    argument = inputs.arguments.get(name)
    try:
        if number is not None:
            _require_a_likely_unit(name, number, column, row, inputs)
        elif readings(text) or DASH.fullmatch(text) or DITTO_MARK.fullmatch(text):
            _read(name, column, row)
        if argument is None or (number and not isinstance(argument.allowed, Range)):
            given.values[name] = number.value if number else column.cells[row]
        if argument is not None and (argument.unit or name not in given.values):
            given.values[name] = value_of(name, argument, column, row)
    except (TypeError, ValueError) as error:
        given.error = given.error or error
    if number is not None and number.denominator is None and number.numeral != "0":
        given.last_digits[name] = Printed(number.text).unit


def _read(name: str, column: Column, row: int) -> Number:
    try:
        return column.read(column.cells[row])
    except ValueError as error:
        raise ValueError(f"{name} {error}") from None


def _require_a_likely_unit(
    name: str, number: Number, column: Column, row: int, inputs: Inputs
) -> None:
    if is_seldom_the_models(number.unit) and not column.heading.is_settled:
        raise ValueError(
            f"{name} is given as {column.texts[row]!r}, and no unit is converted; if that is the"
            f" model's unit, give --column {column.name or 'value'}={quoted(column.header)}"
        )
    argument = inputs.arguments.get(name)
    stated = inputs.stated.get(name)
    has_no_unit = argument is not None and not argument.unit and isinstance(stated, Real)
    if number.unit.per_cent and has_no_unit and stated > max(1, _FAR_LARGER * number.value):  # type: ignore[operator]
        raise ValueError(
            f"{name} is no share in the model, so {number.numeral}% is in doubt; give a change"
            " with its sign, as in +20%, or a value without a per cent sign"
        )


def give_columns(
    rows: list[Given], inputs: Inputs, columns: list[Column], changes: set[str]
) -> list[Guess]:
    """Let each column of an input or a fixed decision give its cells. Returns what was guessed.

    `changes` has the names and headers that the user has declared to be per cent changes.
    """
    staircase = is_staircase(columns)
    for column in columns:
        name = str(column.name)
        filled = column.filled(blanks=not staircase)
        is_change = bool({name, column.header} & changes) or holds_changes(column, name, inputs)
        for row, given in enumerate(rows):
            if not filled.texts[row]:
                if not staircase:
                    given.fail(f"{name} is blank, with no value above it")
            elif is_change:
                give_change(given, inputs, name, filled, row)
            else:
                give_value(given, inputs, name, filled, row)
    if staircase:
        words = "each row gives one input, so a blank is read as the model's own value"
        return [Guess(words, range(len(rows)))]
    return _doubtful_blanks(columns)


def give_labels(rows: list[Given], inputs: Inputs, column: Column, names: Names) -> list[str]:
    """Let each label such as ``h = 2.5``, ``h +20%`` or ``High (A = 200)`` give its inputs.

    Returns what each row's label gives, in words.
    """
    changes = []
    for given, text in zip(rows, column.texts, strict=True):
        spaced = re.sub(r"^(\S+) (?=[-+−–]?[\d.])", r"\1 = ", text)
        found = [one for one in statements_in(spaced, names) if one.name not in given.values]
        for statement in found:
            cell = replace(column, heading=Heading(), cells=[statement.value])
            is_change = cell.in_per_cent and cell.signs
            (give_change if is_change else give_value)(given, inputs, statement.name, cell, 0)
        changes.append(",".join(f"{one.name}={one.value}" for one in found))
    return changes


def is_staircase(columns: list[Column]) -> bool:
    """Whether each row gives at most one of several inputs, so that "as above" can't be meant."""
    rows = zip(*(column.texts for column in columns), strict=True)
    return len(columns) > 1 and all(len(list(filter(None, row))) <= 1 for row in rows)


def _doubtful_blanks(columns: list[Column]) -> list[Guess]:
    """An input that varies, and falls blank once a later one starts to, may be back at its base."""
    guesses = []
    for position, column in enumerate(columns):
        words = f"a blank under {column.header!r} is read as the value above it; fill it in"
        if not column.texts[0]:  # so each value may stand in the middle of its rows
            blanks = [row for row, text in enumerate(column.texts) if not text]
            guesses.append(Guess(words, blanks))
        if len(set(column.texts) - {""}) < 2 or column.texts[-1]:
            continue
        stop = max(row for row, text in enumerate(column.texts) if text) + 1
        later = [other for other in columns[position + 1 :] if any(other.texts[stop:])]
        if any(len(set(other.texts[:stop]) - {""}) <= 1 for other in later):
            guesses.append(Guess(words, range(stop, len(column.texts))))
    return guesses
