"""The kind ``scale``: the table agrees with the model if one column is in another unit."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ...models import describe
from ..row import Row, stated_inputs
from .evidence import Guess
from .handles import is_number, listed_inputs
from .table import Table, restated


class Unit(NamedTuple):
    """A column in this unit prints `factor` times the model's number."""

    factor: float
    words: str


PER_YEAR = {365: "day", 360: "day", 52: "week", 12: "month"}
_TIMES = [
    Unit(count, f"in {name}s, at {count} to the model's year") for count, name in PER_YEAR.items()
]
_RATES = [
    Unit(1 / count, f"divided by {count}, as when an amount per year is given per {name}")
    for count, name in PER_YEAR.items()
]
_PER_CENT = Unit(100, "in per cent")
_THOUSANDS = Unit(1e-3, "in thousands")
_MILLIONS = Unit(1e-6, "in millions")
_POWERS_OF_TEN = [Unit(10.0**power, f"multiplied by {10.0**power:g}") for power in (1, 2, 3)]
_POWERS_OF_TEN += [Unit(10.0**-power, f"divided by {10**power}") for power in (1, 2)]
_CYCLE_NAMES = ("cycle_time", "T")


def of_results(table: Table) -> Iterator[Guess]:
    """A column of results in another unit. It takes no solve."""
    description = describe(table.first_wrong_row.case.model)
    for quantity in table.wrong_quantities:
        if quantity in description.counts or not table.is_amiss_throughout(quantity):
            continue
        units = _units_of(quantity, table)
        for unit in units:
            yield Guess(
                kind="scale",
                name=quantity,
                value=unit.factor,
                supposition=f"{quantity} is printed {unit.words}",
                amend=partial(restated, quantity=quantity, factor=1 / unit.factor),
                tries=len(units),
            )
        for other, power, words in _by_cycle(description.results):
            if other != quantity:
                yield Guess(
                    kind="scale",
                    name=quantity,
                    supposition=f"{quantity} is printed {words}",
                    amend=partial(_by_result, quantity=quantity, other=other, power=power),
                    tries=len(units),
                )


def _units_of(quantity: str, table: Table) -> list[Unit]:
    """The units that make sense for numbers of this size."""
    sizes = [abs(table.exact(place)) for place in table.wrong if place.quantity == quantity]
    units = [*_TIMES, *_RATES]
    if min(sizes) <= 1:
        units.append(_PER_CENT)
    if max(sizes) >= 1e3:
        units.append(_THOUSANDS)
    if max(sizes) >= 1e5:
        units.append(_MILLIONS)
    if len(sizes) > 1:  # in a single number, a power of ten is a point out of place
        factors = {unit.factor for unit in units}
        units += [unit for unit in _POWERS_OF_TEN if unit.factor not in factors]
    return units


def _by_cycle(results: tuple[str, ...]) -> Iterator[tuple[str, int, str]]:
    """A result by which a column may be scaled, the power to which it is raised, and in words."""
    for name in _CYCLE_NAMES:
        if name in results:
            yield name, 1, f"per cycle, which is the model's number multiplied by {name}"
            yield name, -1, f"per unit of time, which is the model's number divided by {name}"
    if "cycles" in results:
        yield "cycles", -1, "per cycle, which is the model's number divided by cycles"


def _by_result(row: Row, *, quantity: str, other: str, power: int) -> Row:
    return restated(row, quantity, factor=getattr(row.case.best(), other) ** -power)


def of_inputs(table: Table) -> Iterator[Guess]:
    """A column of inputs, or of fixed decisions, in another unit. A guess takes a solve or two."""
    if len(table.wrong_rows) <= len(table.rows) / 2:
        return
    names = [*listed_inputs(table), *table.first_wrong_row.held]
    units = [_PER_CENT, *_TIMES, _THOUSANDS]
    for name in names:
        for unit in filter(partial(_may_be_listed_in, table.first_wrong_row, name), units):
            yield Guess(
                kind="scale",
                name=name,
                value=unit.factor,
                supposition=f"{name} is listed {unit.words}",
                amend=partial(_in_model_unit, name=name, factor=unit.factor),
                tries=len(names) * len(units),
            )


def _may_be_listed_in(row: Row, name: str, unit: Unit) -> bool:
    """If the model has a value of its own, the right unit brings the listed one nearer to it."""
    own = stated_inputs(row.source).get(name)
    listed = row.value_of(name)
    if not own or not listed or not is_number(own):
        return True
    ratio = abs(listed / own)
    return abs(math.log(ratio / unit.factor)) < abs(math.log(ratio))


def _in_model_unit(row: Row, *, name: str, factor: float) -> Row:
    if name in row.units:
        row = replace(row, units={**row.units, name: row.units[name] / factor})
    if name in row.held:
        return replace(row, held={**row.held, name: row.held[name] / factor})
    return row.with_inputs({name: row.listed[name] / factor})
