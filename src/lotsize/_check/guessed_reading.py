"""What we had to guess in reading a table's words and cells. `guesses` says what follows."""

import re
from collections.abc import Iterator
from dataclasses import replace
from numbers import Real

from .._read import strays, trade_names
from .._read.grid import Wide
from .._read.names import CHANGE_WORDS, Names
from .._read.numbers import readings
from .._read.statements import as_plain_text, statements_in, without_articles
from .._read.table import Column
from .guesses import Guess
from .inputs import Inputs, is_seldom_the_models
from .layout import Layout
from .refusals import how_to_settle

_FAR_SMALLER = 10  # times
_SYMBOL = re.compile(r"\b[α-ω]\w?\b|[^\s=(]+(?=\s*[=¼])")  # ¼ is how some PDFs paste =
_CHANGE_IN_WORDS = re.compile(r"\b(?:doubl|tripl|halv)(?:ed|es|ing)\b", re.IGNORECASE)


def on_what_is_unused(layout: Layout, unused: list[Column]) -> list[Guess]:
    """An unused column of numbers may be meant as an input, and an unused line as a title."""
    table = layout.table
    headers = [column.header for column in table.columns]
    first_result = min(headers.index(result.column.header) for result in layout.results)
    guesses = []
    for column in unused:
        values = [number.value for number in column.numbers]
        only_counts = len(values) > 1 and values == list(range(1, table.length + 1))
        if column.name in layout.names.results or only_counts:
            continue
        has_an_input = any(map(layout.names.parameter, re.findall(r"\w+", str(column.header))))
        has_digits = has_an_input and any(re.search(r"\d", text) for text in column.texts)
        if has_digits or (values and 2 * len(values) >= len(list(filter(None, column.texts)))):
            words = f"the column {column.header!r} names no parameter or result, so it was not used"
            stands_among_inputs = headers.index(column.header) < first_result
            rows = range(table.length) if stands_among_inputs else ()
            guesses.append(Guess(f"{words}; {how_to_settle(column, 'NAME')}", rows))
    for position, line in table.lines:
        if as_plain_text(line) in strays.remarks_in_force(table, layout.names) and position > 0:
            words = f"the line {line!r:.80} is passed over; if it changes no input, give"
            guesses.append(
                Guess(f"{words} {strays.ignore_option(line)}", range(position, table.length))
            )
    return guesses


def on_units(layout: Layout) -> list[Guess]:
    """Words in a header or a caption may give another unit than the model's."""
    rows = range(layout.table.length)
    guesses = []
    results = [result.column for result in layout.results if not result.is_change]
    for column in (*layout.inputs, *results):
        heading = column.heading
        unknown = [
            word
            for word in heading.unit.unknown.split()
            if layout.names.name_of(word) not in layout.names.results
        ]
        is_per_piece = column in results and re.search(r"(per |/)(unit|cycle|order)", heading.words)
        is_a_change = heading.says_change and column.in_per_cent
        if (unknown or is_per_piece) and not (heading.is_settled or is_a_change):
            words = f"the column {column.header!r} is read as plain {column.name}"
            guesses.append(Guess(f"{words}; {how_to_settle(column, str(column.name))}", rows))
    for words, unit in strays.units_around(layout.table, layout.names):
        if is_seldom_the_models(unit):
            advice = f"if the model has that unit too, give {strays.ignore_option(words)}"
            guesses.append(Guess(f"the text {words!r} gives a unit; {advice}", rows))
    return guesses


def on_remarks(layout: Layout) -> list[Guess]:
    """A caption may change an input in words, or under a name that the model does not have."""
    names = layout.names
    given = {name for row in layout.rows for name in (*row.values, *row.factors)}
    rows = range(layout.table.length)
    known = [0, *Inputs.of(layout.first_model).stated.values()]
    known += [number.value for column in layout.table.columns for number in column.numbers]
    guesses = []
    for line in strays.remarks_in_force(layout.table, names):
        named = {names.parameter(word) for word in re.findall(r"\w+", without_articles(line))}
        if unread := named - given - {None, *(one.name for one in statements_in(line, names))}:
            words = f"the text {line!r:.80} speaks of {min(map(str, unread))}, which is as stated"
            advice = f"if so, give {strays.ignore_option(line)}"
            guesses.append(Guess(f"{words}; {advice}", rows, is_told=False))
        in_words = [] if named & given else _CHANGE_IN_WORDS.findall(line)
        for text in (*in_words, *_unknown_inputs(line, names, known)):
            words = f"the words {text!r} may change an input, and were not used"
            advice = f"change the model if they do, and give {strays.ignore_option(text)}"
            guesses.append(Guess(f"{words}; {advice}", rows, is_told=False, all_or_none=True))
    return guesses


def _unknown_inputs(line: str, names: Names, known: list[object]) -> Iterator[str]:
    """Words such as "θ = 0.1" or "holding cost 4", if neither the name nor the value is known."""
    symbols = [one for one in _SYMBOL.findall(line) if not names.name_of(one)]
    others = [one for one in (*symbols, *trade_names.INPUTS) if not names.name_of(one)]
    wider = replace(names, inputs=(*names.inputs, *names.results, *others), results=())
    for statement in statements_in(line, wider):
        number = readings(statement.value).get(".")
        is_a_value = number and not number.unit.foreign
        is_a_change = "%" in statement.value and CHANGE_WORDS.search(line)
        is_known = any(strays.agrees(number, value) for value in known)
        if statement.name in others and is_a_value and not (is_a_change or is_known):
            yield statement.words


def on_cells(layout: Layout) -> list[Guess]:
    """Some cells have a second reading. Such a cell's row is in doubt if anything in it differs."""
    stated = Inputs.of(layout.first_model).stated
    guesses = []
    for column in (*layout.inputs, *(result.column for result in layout.results)):
        for row in range(layout.table.length):
            if words := _second_reading(column, row, stated.get(str(column.name))):
                guesses.append(Guess(words, [row], is_told=False))
    return guesses


def _second_reading(column: Column, row: int, stated: object) -> str:
    """What else a cell may mean. `stated` is the model's own value, if the column is an input."""
    cell = column.cells[row]
    number = column.number(row)
    if number is None or not isinstance(cell, str):
        return ""
    if isinstance(cell, Wide):
        return f"{cell!r} spans several columns, and is read in the first; fill in each"
    if cell.strip().startswith("("):
        return f"{cell!r} is read as negative; write a minus sign, or drop the brackets"
    is_mark_proven = bool(column.marks.with_comma)
    may_be_thousands = len({one.numeral for one in readings(cell).values()}) > 1
    is_very_small = isinstance(stated, Real) and _FAR_SMALLER * number.value < float(stated)
    if may_be_thousands and is_very_small and not is_mark_proven:
        return f"{cell!r} is read with a decimal point; give --decimal . or --decimal ,"
    return ""
