"""Whatever names an input is used or refused. This finds what names one, and is not used."""

import difflib
import math
import re
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import Any

from . import trade_names
from .names import Names, plain, quoted
from .numbers import Number
from .statements import Statement, as_plain_text, statements_in
from .table import INPUT, Table
from .units import Unit, unit_in

_CLOSE_LIKENESS = 0.8  # on difflib's scale, from 0 to 1
_SHORTEST_COMPARED = 5  # a shorter name, such as "a" or "cap", is found inside too many words
_MAY_GIVE_A_UNIT = re.compile(
    r"(?:\bin (?:per )?|(?<!\w)[x×] ?(?=1)|^(?=1000 ))[^\s,;.)]+|'000s?|\(000s?\)", re.I
)
_WORD_OR_SIGN = re.compile(r"\w+|[$€£]")
_UNIT_IN_HEADER = re.compile(r"\(.*\)|\[.*\]|%")
# Headers that resemble a name, but mean something else in a stock list.
_UNRELATED = re.compile(r"^((on)?order|current)$|date$")


def probably_meant(header: Any, absent: Collection[str]) -> str | None:
    """The input that a header is a trade name for, or the absent name that it nearly spells."""
    text = str(header)[:200]
    if text.startswith(INPUT) or trade_names.is_total(text) or _UNRELATED.search(plain(text)):
        return None
    if usual := trade_names.input_called(text):
        return usual
    text = re.sub("deterioration|spoilage", "decay", plain(_UNIT_IN_HEADER.sub("", text)))
    names = {plain(name): name for name in absent if len(name) >= _SHORTEST_COMPARED}
    close = difflib.get_close_matches(text, names, cutoff=_CLOSE_LIKENESS)
    close += [name for name in names if name in text]
    close += [name for name in names if len(text) >= _SHORTEST_COMPARED and name.startswith(text)]
    return names[close[0]] if close else None


def named_in_vain(header: Any, names: Names) -> str | None:
    """The name in a header that another column has displaced, unless it only heads a total."""
    return None if trade_names.is_total(str(header)) else names.name_of(header)


def stated_around(table: Table, names: Names) -> Iterator[tuple[Statement, Number | None]]:
    """What titles, captions and notes say of the inputs, unless the user has set it aside."""
    for line in remarks_in_force(table, names):
        for statement in statements_in(line, names):
            try:
                number = table.columns[0].marks.number(statement.value)
            except ValueError:
                number = None
            yield statement, (number if number and not number.unit.foreign else None)


def units_around(table: Table, names: Names) -> Iterator[tuple[str, Unit]]:
    """Words such as "in thousands" that may speak of a whole column, each with its unit."""
    for line in remarks_in_force(table, names):
        for words in _MAY_GIVE_A_UNIT.findall(line):
            unit = unit_in(words)
            if unit.words and not unit.unknown:
                yield words, unit


def units_of_inputs(table: Table, names: Names) -> Iterator[tuple[str, str, Unit]]:
    """Each line such as "Demand is monthly", with each input and each unit that it names."""
    for line in remarks_in_force(table, names):
        words = _WORD_OR_SIGN.findall(line)
        runs = [*words, *map(" ".join, pairwise(words))]
        named = {names.name_of(run) or trade_names.input_called(run) for run in runs}
        # A plural, as in "Demand for 12 months", is a span and no unit.
        units = [unit_in(word) for word in words if not word.endswith("s")]
        is_of_all = "per" in words and named == {None}  # as in "All figures are per month"
        for column in table.columns:
            if column.name and (is_of_all or column.name in named):
                yield from ((line, column.name, unit) for unit in units)


def remarks_in_force(table: Table, names: Names) -> list[str]:
    """The remarks, without the words that the user has set aside."""
    remarks = list(map(as_plain_text, table.remarks))
    for words, name in names.mapping:
        if name is None and words not in table.ignored:
            remarks = [_pattern(words).sub(" ; ", line) for line in remarks]
    return remarks


def is_in_a_remark(words: Any, table: Table) -> bool:
    """Whether some words stand around the table."""
    return any(_pattern(words).search(as_plain_text(line)) for line in table.remarks)


def agrees(number: Number | None, value: Any) -> bool:
    """Whether a value rounds to a number that was typed."""
    if number is None or isinstance(value, bool) or not isinstance(value, int | float):
        return False
    decimals = len(number.text.partition(".")[2])
    is_rounded = decimals > 1 and abs(value - number.value) < 10.0**-decimals / 2
    return is_rounded or math.isclose(value, number.value)


def set_option(statement: Statement, number: Number | None) -> str:
    """The option that gives an input the value that a line states."""
    if number is None:
        return f"--set {statement.name}=VALUE"
    return f"--set {statement.name}={number.numeral}{'%' if number.unit.per_cent else ''}"


def ignore_option(words: Any) -> str:
    """The option that sets a column, or some words of a title, aside."""
    return f"--ignore {quoted(words)}"


def _pattern(words: Any) -> re.Pattern[str]:
    return re.compile(r"(?<!\w)" + r"\s+".join(map(re.escape, str(words).split())) + r"(?!\w)")
