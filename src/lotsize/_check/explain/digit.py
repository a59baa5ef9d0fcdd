"""The kind ``digit``: one cell has one digit, its point or its sign wrong."""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from string import digits as DIGITS

from .evidence import Guess, is_near
from .table import Place, Table, reprinted, retyped

_FARTHEST_POINT = 6  # places
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?")


def suspects(table: Table) -> list[Place]:
    """The cells that differ while the rest of their row agrees.

    Something must vouch for the model. In a table of one column, the other rows have to.
    """
    is_mostly_right = len(table.wrong_rows) <= len(table.rows) / 2
    return [
        Place(index, judged.wrong[0])
        for index, judged in enumerate(table.rows)
        if len(judged.wrong) == 1 and (judged.right or is_mostly_right)
    ]


def guesses(table: Table, place: Place) -> Iterator[Guess]:
    """The corrections of one slip that bring a cell near its exact value, nearest first."""
    row = table.rows[place.row].row
    printed = table.printed(place)
    exact = table.exact(place)
    numbers = {text: retyped(printed, text) for text in _corrections(table, place)}
    near = [text for text, number in numbers.items() if is_near(row, number, exact)]
    where = f" in {table.name_rows([place.row])}" if len(table.rows) > 1 else ""
    for text in sorted(near, key=lambda text: abs(numbers[text].value - exact)):
        yield Guess(
            kind="digit",
            name=place.quantity,
            value=float(text),
            supposition=(
                f"{place.quantity}{where} reads {text} in place of {printed.text},"
                f" {_corrections(table, place)[text]}"
            ),
            amend=partial(reprinted, numbers={place.quantity: numbers[text]}),
            rows=[place.row],
        )


def _corrections(table: Table, place: Place) -> dict[str, str]:
    """Each number that is one slip away from a cell's, with the slip in words."""
    text = f"{Decimal(table.printed(place).text):f}"
    column = [
        judged.row.printed[place.quantity].text
        for judged in table.rows
        if place.quantity in judged.right
    ]
    # With a decimal fewer or more, almost any rough number could be made to agree. So a digit may
    # be lost or extra there only if the column's other numbers show it.
    usual_decimals = {_decimals(other) for other in column}
    if _decimals(text) in usual_decimals or not usual_decimals:
        usual_decimals = {_decimals(text)}

    found: dict[str, str] = {}
    for corrected, words in _sign_and_point(text):
        found.setdefault(corrected, words)
    for corrected, words in _digits(text):
        if _decimals(corrected) in {_decimals(text), *usual_decimals}:
            found.setdefault(corrected, words)
    found.pop(text, None)
    return {one: words for one, words in found.items() if _PLAIN_NUMBER.fullmatch(one)}


def _decimals(text: str) -> int:
    return len(text.partition(".")[2])


def _sign_and_point(text: str) -> Iterator[tuple[str, str]]:
    number = Decimal(text)
    yield f"{-number:f}", "with the other sign"
    for places in range(-_FARTHEST_POINT, _FARTHEST_POINT + 1):
        yield f"{number.scaleb(places):f}", "with the decimal point elsewhere"


def _digits(text: str) -> Iterator[tuple[str, str]]:
    for at in range(len(text) + 1):
        before = text[:at]
        after = text[at + 1 :]
        for digit in DIGITS:
            yield before + digit + text[at:], "with one more digit"
        if not text[at : at + 1].isdigit():
            continue
        yield _without_leading_zeros(before + after), "with one digit fewer"
        for digit in DIGITS:
            yield _without_leading_zeros(before + digit + after), "with one digit changed"
        if after[:1].isdigit():
            exchanged = before + after[0] + text[at] + after[1:]
            yield _without_leading_zeros(exchanged), "with two digits the other way round"


def _without_leading_zeros(text: str) -> str:
    return re.sub(r"^(-?)0+(?=\d)", r"\1", text)
