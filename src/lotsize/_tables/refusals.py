"""What stops a list of items from being solved: an input that is missing, unused or in doubt."""

import re
from collections.abc import Mapping
from dataclasses import MISSING
from typing import Any

from .._read import strays
from .._read.grid import typed
from .._read.limits import SAMPLE_ROWS
from .._read.names import Names, quoted
from .._read.numbers import readings
from .._read.table import Column, Table
from .._read.units import PACKS, Unit
from .._read.values import misfit, samples
from ..models import PART, Argument, Model, describe
from . import holding
from .arguments import CURRENT, table_arguments

# A user who lists one of these expects it to count, so a model that lacks it must say so.
_EXPECTED_TO_COUNT = ("min_order", "max_order", "order_multiple", "decay_rate")
# Each kind of unit, and the word for it in the unit of an argument.
_MEASURES = {"currency": "money", "time": "time", "goods": "unit"}


def refuse_doubts(
    model: type[Model], table: Table, names: Names, defaults: Mapping[str, Any]
) -> None:
    """Raise ValueError for the first doubt, with the option that settles it."""
    arguments = table_arguments(model)
    _refuse_missing_and_unused(model, table, names, defaults)
    doubts = [_on_its_unit(one, arguments[one.name]) for one in table.columns if one.name]
    if any(doubts):
        raise ValueError("\n".join(filter(None, doubts)))
    _refuse_mixed_units(table, names, arguments)
    _refuse_what_titles_say(table, names, arguments, defaults)


def _refuse_missing_and_unused(
    model: type[Model], table: Table, names: Names, defaults: Mapping[str, Any]
) -> None:
    """All of these are told at once, so that one more run settles them."""
    arguments = table_arguments(model)
    description = describe(model)
    named = {column.name: column for column in table.columns if column.name}
    for form, other in ((holding.COST, holding.RATE), (holding.RATE, holding.COST)):
        if form in named:
            named.setdefault(other, named[form])
    absent = [name for name in arguments if name not in named]
    # A table that was solved before holds results, and those are no mistake.
    results = {*description.results, CURRENT + description.objective, "change_percent"}

    lines = []
    options: dict[str, str] = {}
    for column in table.columns:
        if column.name or column.header in results or str(column.header).startswith(PART):
            continue
        name = strays.probably_meant(column.header, absent)
        if name is None and not column.heading.says_change:
            name = strays.named_in_vain(column.header, names)
        if name is None or not _counts(column, named.get(name), arguments.get(name)):
            continue
        ignore = strays.ignore_option(column.header)
        if name in arguments and (why := _why_unusable(column, name, arguments[name])):
            lines.append(why)
        elif name in arguments:
            lines.append(
                f"the column {column.header!r} is not used; did you mean {name}, in"
                f" {arguments[name].unit}? If not, drop it or give {ignore}"
            )
            options.setdefault(name, f"--column {name}={quoted(column.header)}")
        elif name in (*_EXPECTED_TO_COUNT, CURRENT + "order_quantity"):
            lines.append(
                f"the column {column.header!r} can't be used, as {model.__name__} has no {name};"
                f" drop it or give {ignore}"
            )

    given = {*named, *defaults, *options}
    given |= {holding.COST, holding.RATE} if given & {holding.COST, holding.RATE} else set()
    missing = [
        name for name, one in arguments.items() if one.default is MISSING and name not in given
    ]
    if missing := [name for name in missing if name != holding.RATE]:
        headers = ", ".join(str(column.header) for column in table.columns)
        lines.append(
            f"no column or value is given for {', '.join(missing)}; the headers are {headers:.200}"
        )
        options |= {name: f"--set {name}=VALUE" for name in missing}
    if options:
        lines.append(
            "rename a column to use it or, on the command line, add: " + " ".join(options.values())
        )
    if lines:
        raise ValueError("\n".join(lines))


def _counts(column: Column, own: Column | None, argument: Argument | None) -> bool:
    """Whether a column that may be an input could change anything. `own` is the input's column."""
    cells = column.cells[:SAMPLE_ROWS]
    if not any(re.match(r"\W*(\w{1,3}\W*)?[0.,]*[1-9]", typed(cell)) for cell in cells):
        return False
    if own is None or argument is None:
        return True
    if own.heading.is_settled or misfit(str(own.name), argument, column.heading.unit):
        return False
    pairs = ((column.number(row), own.number(row)) for row in range(len(cells)))
    return any(other and not strays.agrees(one, other.value) for one, other in pairs if one)


def _why_unusable(column: Column, name: str, argument: Argument) -> str:
    """What to say of a header whose unit the input can't have. It is empty for any other."""
    unit = column.heading.unit
    why = misfit(name, argument, unit)
    if not why and not unit.multiple:
        return ""
    return (
        f"the column {column.header!r} seems to give {name} in {unit.words!r}, but that is in"
        f" {argument.unit}, and no unit is converted{why.rstrip('.')}; change the column, or give"
        f" {strays.ignore_option(column.header)}"
    )


def _on_its_unit(column: Column, argument: Argument) -> str:
    """What to say of an input's header that has a wrong unit, or words that we don't know."""
    why = _why_unusable(column, str(column.name), argument)
    if why or column.heading.is_settled or not column.heading.unit.foreign:
        return why
    return (
        f"the column {column.header!r} adds {column.heading.unit.foreign!r} to the name; if its"
        f" numbers are in {argument.unit}, rename it or give"
        f" --column {column.name}={quoted(column.header)}"
    )


def _refuse_mixed_units(table: Table, names: Names, arguments: Mapping[str, Argument]) -> None:
    """Columns and titles may name one currency, one unit of time and one of goods between them."""
    said: list[tuple[Column, Unit, str]] = []
    for column in table.columns:
        if column.name:
            said.append((column, column.heading.unit, f"the header {column.header!r}"))
            for cell in samples(column):
                units = [number.unit for number in readings(cell).values()][:1]
                is_used = units and not units[0].foreign  # otherwise its row is invalid
                if is_used and not misfit(column.name, arguments[column.name], units[0]):
                    said.append((column, units[0], f"{column.name} {typed(cell)!r}"))

    in_titles = list(strays.units_of_inputs(table, names))
    for kind, measure in _MEASURES.items():
        places = {getattr(unit, kind): place for _, unit, place in said if getattr(unit, kind)}
        settled = {column.name for column, unit, _ in said if getattr(unit, kind)}
        advice = ""
        for line, name, unit in in_titles:
            word = getattr(unit, kind)
            if word and name not in settled and measure in arguments[name].unit:
                places.setdefault(word, f"the text {line!r:.80}")
                advice = f", or give {strays.ignore_option(line)}"
        if len(places) > 1:
            listed = " and ".join(f"{place} is in {word!r}" for word, place in places.items())
            raise ValueError(f"{listed}; no unit is converted, so use one throughout{advice}")
    # Credit is often in days, and a minimum in cases, while the rest is in years and in units.
    for column, unit, place in said:
        is_a_duration = arguments[str(column.name)].unit == "time" and unit.time != "year"
        word = unit.goods if unit.goods in PACKS else unit.time if is_a_duration else ""
        is_borne_out = any(
            word in (other.time, other.goods) and arguments[str(one.name)].unit != "time"
            for one, other, _ in said
            if one is not column
        )
        if word and not is_borne_out:
            raise ValueError(
                f"{place} is in {word}s, and no unit is converted; if the other columns are so too,"
                f" say '(per {word})' in the header of a cost or a rate; to do without the column,"
                f" give {strays.ignore_option(column.header)}"
            )


def _refuse_what_titles_say(
    table: Table, names: Names, arguments: Mapping[str, Argument], defaults: Mapping[str, Any]
) -> None:
    """An input in a title or beside the table must have the value that is used."""
    columns = {column.name: column for column in table.columns}
    lines = []
    for statement, number in strays.stated_around(table, names):
        name = statement.name
        if number and number.unit.per_cent and misfit(name, arguments[name], number.unit) == ".":
            continue  # as in "Top 20% sales items"
        values = [defaults.get(name, arguments[name].default)]
        advice = f"give {strays.set_option(statement, number)}"
        if name in columns and not statement.is_plain:
            continue  # as in "Forecast 12 months"
        if name in columns:
            values = [one.value for one in columns[name].numbers]
            advice = f"drop the column {columns[name].header!r} and {advice}"
        if not any(strays.agrees(number, value) for value in values):
            lines.append(
                f"the text {statement.words!r} gives {name}, which is not used; to use it,"
                f" {advice}; to pass it over, give {strays.ignore_option(statement.words)}"
            )
    for words, unit in strays.units_around(table, names):
        if unit.multiple or unit.per_cent:
            lines.append(
                f"the text {words!r} gives a unit, and none is converted; if no input is in it,"
                f" give {strays.ignore_option(words)}"
            )
    if lines:
        raise ValueError("\n".join(dict.fromkeys(lines)))
