"""Mistakes in a table's headers, in its titles or in the keywords. Each would accuse right numbers.

They are refused before anything is solved, since solving can be slow.
"""

import re
from numbers import Real

from .._read import strays
from .._read.names import PARAMETER_WORDS, Names, quoted
from .._read.table import Column
from .._tables import holding
from ..models import Model, describe
from .inputs import Inputs, is_seldom_the_models
from .layout import Layout, key_of
from .one_at_a_time import VALUE
from .row import ModelOrFunction, Row

_NAMES_SUGGESTED = 12
_ENDS_IN_A_SYMBOL = re.compile(r"( \(\w+\)|, \w+)$")  # as "Ordering cost (A)" does


def how_to_settle(column: Column, name: str) -> str:
    """The options that say whether a column gives a name."""
    header = column.header
    return (
        f"if it is {name}, give --column {name}={quoted(header)}, and if not,"
        f" {strays.ignore_option(header)} (in Python, columns={{{header!r}: {name!r}}} or None)"
    )


def refuse_mistakes(model: ModelOrFunction, layout: Layout, unused: list[Column]) -> None:
    """Raise ValueError for the first mistake. `unused` has the columns that play no part."""
    _refuse_unknown_mapping(layout, unused)
    _refuse_unknown_results(layout)
    _refuse_unknown_fixed(layout)
    _refuse_stray_columns(layout, unused)
    _refuse_unused_parameters(layout, unused)
    _refuse_no_results(layout)
    _refuse_unknown_columns(layout)
    _refuse_unknown_rounded(model, layout)


def refuse_what_titles_say(layout: Layout, rows: list[Row], inputs: Inputs) -> None:
    """An input in a caption or a note must have the value that the model, or some row, gives it."""
    for statement, number in strays.stated_around(layout.table, layout.names):
        name = statement.name
        stated = {**inputs.stated, **rows[0].stated}
        if all(name in row.listed for row in rows) or name not in stated:
            continue
        is_a_change = number and number.unit.per_cent and any(name in one.factors for one in rows)
        values = [stated[name], *(row.inputs[name] for row in rows if name in row.listed)]
        if is_a_change or any(strays.agrees(number, value) for value in values):
            continue
        own = f"{stated[name]:g}" if isinstance(stated[name], Real) else "another value"
        raise ValueError(
            f"the text {statement.words!r} gives {name}, and the model has {own}; if that holds for"
            f" every row, give {strays.set_option(statement, number)}, or else check each"
            f" block by itself, or give {strays.ignore_option(statement.words)} (in Python,"
            f" change the model, or give columns={{{statement.words!r}: None}})"
        )


def _refuse_no_results(layout: Layout) -> None:
    if layout.results:
        return
    own_results = describe(layout.first_model).columns
    for column in layout.others:
        if column.name in own_results:
            raise ValueError(why_not_judged(column))
    headers = ", ".join(str(column.header) for column in layout.table.columns)
    raise ValueError(
        f"no column names a result to check, such as {', '.join(own_results[:_NAMES_SUGGESTED])};"
        f" the headers are {headers:.300}. Map them with columns= or --column NAME=HEADER"
    )


def why_not_judged(column: Column) -> str:
    """What to say of a column that names a result, and is left out all the same."""
    start = f"the column {column.header!r} is not judged"
    if column.heading.says_change:
        return f"{start}; if its changes are in per cent, name it in changes= or --changes"
    return (
        f"{start}, since its unit may not be the model's; {how_to_settle(column, str(column.name))}"
    )


def _refuse_unused_parameters(layout: Layout, unused: list[Column]) -> None:
    """If a column of parameters were passed over, each row would be held against the base case."""
    if layout.inputs or layout.sensitivity:
        return
    for column in unused:
        is_headed_so = PARAMETER_WORDS.search(str(column.header))
        if is_headed_so and any(layout.names.parameter(text) for text in column.texts):
            raise ValueError(
                f"the column {column.header!r} names parameters, but no column beside it has their"
                " values or per cent changes, with one plain number in each cell"
            )


def _refuse_unknown_mapping(layout: Layout, unused: list[Column]) -> None:
    names = layout.names
    table = layout.table
    known = [*names.inputs, *describe(layout.first_model).columns]
    read = [key_of(column) for column in layout.others if column not in unused]
    headers = [*(column.header for column in table.columns), *table.ignored]
    texts = {*headers, *(text for column in table.columns for text in column.texts)}
    for header, name in names.mapping:
        if name not in (None, VALUE, *names.inputs, *names.results, *read):
            raise ValueError(
                f"columns maps {header!r} to {name!r}, which is none of the model's names:"
                f" {', '.join(known)}. It takes the table's header first, and then the name"
            )
        only_this = Names(inputs=("mapped",), mapping=((header, "mapped"),))
        if not any(map(only_this.parameter, texts)) and not strays.is_in_a_remark(header, table):
            listed = ", ".join(map(str, headers))
            raise ValueError(f"there is no such column or parameter as {header!r} among {listed}")


def _refuse_unknown_results(layout: Layout) -> None:
    offered = describe(layout.first_model).columns
    for result in layout.results:
        if result.name not in offered:
            raise ValueError(
                f"{type(layout.first_model).__name__} has no result {result.name}; it has"
                f" {', '.join(offered)}. Map the column {result.column.header!r} to one of those"
                " with columns= or --column, or else to None (--ignore)"
            )


def _refuse_unknown_fixed(layout: Layout) -> None:
    policy = describe(layout.first_model).policy
    for name in layout.options.fixed:
        if name not in policy:
            raise ValueError(f"fixed may name {', '.join(policy)}, not {name}")
        if name not in [column.name for column in layout.inputs]:
            raise ValueError(f"fixed names {name}, which is not among the table's result columns")


def _refuse_stray_columns(layout: Layout, unused: list[Column]) -> None:
    """An input must not be misspelt, passed over, or read in another unit than the model's."""
    used = {column.name for column in layout.inputs} | {one.name for one in layout.results}
    if {holding.COST, holding.RATE} <= used:
        raise ValueError(f"{holding.BOTH_GIVEN}; set one aside with --ignore, or in columns=")
    for column in layout.inputs:
        if is_seldom_the_models(column.heading.unit) and not column.heading.is_settled:
            raise ValueError(
                f"the column {column.header!r} seems to give {column.name}, but its unit may not be"
                f" the model's, and no unit is converted; {how_to_settle(column, str(column.name))}"
            )
    made = Names(inputs=tuple(Inputs.of(layout.first_model).arguments))
    absent = [
        name for name in (*made.inputs, *describe(layout.first_model).columns) if name not in used
    ]
    for column in unused:
        header = column.header
        if made.name_of(key_of(column)) in absent:
            raise ValueError(f"the model function does not take the column {header!r}")
        name = made.parameter(header) if _ENDS_IN_A_SYMBOL.search(str(header)) else None
        name = name or strays.probably_meant(header, absent)
        if name in absent and column.name is None and column.numbers:
            raise ValueError(
                f"the column {header!r} seems to give {name}; {how_to_settle(column, str(name))}"
            )


def _refuse_unknown_columns(layout: Layout) -> None:
    options = layout.options
    quantities = [result.quantity for result in layout.results]
    results = [*quantities, *(str(result.column.header) for result in layout.results)]
    anything = [*results, *(result.name for result in layout.results)]
    anything += [str(text) for one in layout.inputs for text in (one.name, one.header)]
    anything += map(str, layout.sensitivity.headers if layout.sensitivity else [])
    for keyword, given, known in (
        ("routes", options.routes, quantities),
        ("digits", options.digits, [*results, *layout.names.inputs]),
        ("changes", options.changes, anything),
    ):
        for name in given:
            if name not in known:
                raise ValueError(
                    f"{keyword} names {name}, which is not among the table's result columns:"
                    f" {', '.join(quantities)}"
                )


def _refuse_unknown_rounded(model: ModelOrFunction, layout: Layout) -> None:
    numbers = [name for name, value in Inputs.of(model).stated.items() if isinstance(value, Real)]
    listed = [column.name for column in layout.inputs]
    listed += [key_of(column) for column in layout.read_by(model)]
    if not isinstance(model, Model):
        listed += layout.names.inputs
    known = list(dict.fromkeys([*numbers, *listed]))
    for name in layout.options.rounded:
        if name not in known:
            raise ValueError(
                f"rounded names {name}, which is none of the inputs that are numbers:"
                f" {', '.join(map(str, known))}"
            )
