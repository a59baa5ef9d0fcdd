"""The kind ``swap``: the table agrees with the model if two columns or two rows change places."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations

import numpy as np

from ..row import Row, stated_inputs
from .evidence import Guess, is_near
from .handles import is_number, listed_inputs
from .table import Place, Table, reprinted

_MOST_PARTNERS = 3  # rows that are tried for one number, where several have its value
_WIDEST_FACTOR = 30  # by which a listed input is likely to differ from the model's own


def of_results(table: Table) -> Iterator[Guess]:
    """Two columns of results, in every row or in just one. It takes no solve."""
    pairs = list(combinations(table.wrong_quantities, 2))
    for first, second in pairs:
        rows = [
            index
            for index in table.wrong_rows
            if _belongs(table, Place(index, first), Place(index, second))
            and _belongs(table, Place(index, second), Place(index, first))
        ]
        if not rows:
            continue
        guess = partial(
            Guess,
            kind="swap",
            name=f"{first} and {second}",
            amend=partial(_exchange_results, first=first, second=second),
        )
        yield guess(supposition=f"the columns {first} and {second} change places", tries=len(pairs))
        if len(table.rows) > 1:
            yield guess(
                supposition=f"{first} and {second} change places in {table.name_rows(rows[:1])}",
                rows=rows[:1],
                tries=len(pairs) * len(table.wrong_rows),
            )


def _belongs(table: Table, number: Place, home: Place) -> bool:
    """Whether the number in one cell is about the exact value of another."""
    return is_near(table.rows[home.row].row, table.printed(number), table.exact(home))


def _exchange_results(row: Row, *, first: str, second: str) -> Row:
    return reprinted(row, {first: row.printed[second], second: row.printed[first]})


def of_rows(table: Table) -> Iterator[Guess]:
    """The results of two rows, in every column or in just one. It takes no solve."""
    tries = math.comb(len(table.wrong_rows), 2)
    for (first, second), quantities in _crossed_rows(table).items():
        one = table.rows[first].row
        other = table.rows[second].row
        rows = table.name_rows([first, second])
        guess = partial(Guess, kind="swap", rows=[first, second])
        yield guess(
            name=f"{one.label} and {other.label}",
            supposition=f"the results in {rows} change places",
            amend=partial(_exchange_rows, one=one, other=other, quantities=list(one.printed)),
            tries=tries,
        )
        if len(one.printed) > 1:
            yield guess(
                name=quantities[0],
                supposition=f"the values of {quantities[0]} in {rows} change places",
                amend=partial(_exchange_rows, one=one, other=other, quantities=quantities[:1]),
                tries=tries * len(table.wrong_quantities),
            )


def _crossed_rows(table: Table) -> dict[tuple[int, int], list[str]]:
    """The pairs of rows that print each other's number, with the columns in which they do."""
    crossed: dict[tuple[int, int], list[str]] = {}
    for quantity in table.wrong_quantities:
        places = [place for place in table.wrong if place.quantity == quantity]
        exact = np.array([table.exact(place) for place in places])
        for place in places:
            nearest = np.argsort(abs(exact - table.printed(place).value), kind="stable")
            for partner in (places[at] for at in nearest[:_MOST_PARTNERS]):
                if partner.row <= place.row:
                    continue
                if _belongs(table, place, partner) and _belongs(table, partner, place):
                    crossed.setdefault((place.row, partner.row), []).append(quantity)
    return crossed


def _exchange_rows(row: Row, *, one: Row, other: Row, quantities: Sequence[str]) -> Row:
    partner = other if row is one else one
    return reprinted(row, {quantity: partner.printed[quantity] for quantity in quantities})


def of_inputs(table: Table) -> Iterator[Guess]:
    """Two columns of inputs. Each guess takes a solve or two."""
    pairs = list(combinations(listed_inputs(table), 2))
    row = table.first_wrong_row
    for first, second in pairs:
        if not (_may_list(row, first, other=second) and _may_list(row, second, other=first)):
            continue
        yield Guess(
            kind="swap",
            name=f"{first} and {second}",
            supposition=f"the columns {first} and {second} change places",
            amend=partial(_exchange_inputs, first=first, second=second),
            tries=len(pairs),
        )


def _may_list(row: Row, name: str, *, other: str) -> bool:
    """Whether another column's value could be this input's, judging by the model's own value.

    A discount rate of 300 is no likely slip, and may take minutes to solve.
    """
    own = stated_inputs(row.source).get(name)
    if not (is_number(own) and own and row.listed[name] and row.listed[other]):
        return True
    as_listed = abs(math.log(abs(row.listed[name] / own)))
    as_swapped = abs(math.log(abs(row.listed[other] / own)))
    return as_swapped < max(as_listed, math.log(_WIDEST_FACTOR))


def _exchange_inputs(row: Row, *, first: str, second: str) -> Row:
    return row.with_inputs({first: row.listed[second], second: row.listed[first]})
