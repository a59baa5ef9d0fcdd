"""The kind ``input``: the table agrees with the model if one input has another round value."""

import math
from collections.abc import Iterator
from decimal import Decimal
from functools import partial

from .evidence import LEAST_OTHER_CELLS, Guess
from .fitting import Fit, Response
from .handles import Handle, handles
from .part import term_of
from .table import Place, Table

MOST_DIGITS = 3  # significant ones, in a round value
_LEADS = 2  # cells from which a value is sought, since the first may have a slip of its own
_NEIGHBOURS = (0.9, 1.1)
_PARTS_OF_A_YEAR = (365, 360)
_NEARLY_ROUND = 0.02  # of the step between round values; a cell may be a little off


def of_stated_inputs(table: Table) -> Iterator[Guess]:
    """For each input that is not 0, the round values that give a cell that differs."""
    all_handles = handles(table)
    return _guesses([one for one in all_handles if one.stated], table, tries=len(all_handles))


def of_absent_inputs(table: Table) -> Iterator[Guess]:
    """The same for the inputs that are 0, such as a decay that the text does not mention."""
    all_handles = handles(table)
    return _guesses([one for one in all_handles if not one.stated], table, tries=len(all_handles))


def _guesses(chosen: list[Handle], table: Table, *, tries: int) -> Iterator[Guess]:
    if len(table.wrong) <= LEAST_OTHER_CELLS:
        return
    for handle in chosen:
        for place, value, chance in _values(handle, table):
            for rows, where in _reaches(handle, table):
                yield Guess(
                    kind="input",
                    name=handle.name,
                    value=value,
                    supposition=(
                        f"{handle.name} is {_in_words(value)}{where}, in place of the stated"
                        f" {_in_words(handle.stated)}"
                    ),
                    amend=partial(handle.turn, value=value),
                    rows=rows,
                    found_from=place,
                    neighbours=[partial(handle.turn, value=one) for one in _neighbours(value)],
                    tries=tries,
                    chance_of_value=chance,
                )


def _neighbours(value: float) -> list[float]:
    return [value * factor for factor in _NEIGHBOURS] if value else []


def _values(handle: Handle, table: Table) -> Iterator[tuple[Place, float, float]]:
    """Values to try, each with the cell from which it was found, and its `chance_of_value`."""
    tried = {handle.stated}
    for place, response in _leads(handle, table):
        fit = response.fit(place.quantity)
        if fit is None:
            continue
        is_rough = bool(table.rows[place.row].row.units)
        for value in _round_values(fit, handle.stated, is_rough=is_rough):
            if value in tried or (value == 0 and term_of(handle, table)):  # that is a `part`
                continue
            tried.add(value)
            yield place, value, _chance_of(value, fit, handle.stated)


def _chance_of(value: float, fit: Fit, stated: float) -> float:
    """The width of the range that the cell allows, over the step between values this round."""
    step = abs(value - stated)
    if value != 0:
        last_place = Decimal(f"{value:.{MOST_DIGITS}g}").normalize().as_tuple().exponent
        step = min(step, 10.0 ** int(last_place))
    return min(2 * max(fit.spread, abs(value - fit.value)) / step, 1.0)


def _leads(handle: Handle, table: Table) -> list[tuple[Place, Response]]:
    """A few wrong cells that move when the input does, from which to work out its value.

    Within a row, the cell that moves most sharply comes first. If none moves in the handle's own
    row, no other row is tried. The cells of one row share their solves.
    """
    rows = [handle.row]
    if handle.given_in != "row":
        others = [index for index in table.wrong_rows if index != handle.row]
        rows += [index for index in others if handle.name not in table.rows[index].row.listed]
    leads: list[tuple[Place, Response]] = []
    for index in rows[:_LEADS]:
        response = Response(handle, table.rows[index])
        quantities = response.responding()
        leads += [(Place(index, quantity), response) for quantity in quantities]
        if not leads or len(leads) >= _LEADS:
            break
    return leads[:_LEADS]


def _round_values(fit: Fit, stated: float, *, is_rough: bool) -> list[float]:
    """The round values that may give the cell, roundest first.

    The fit `is_rough` if other inputs were rounded, and then any nearby round value may do.
    """
    values = [0.0] if abs(fit.value) <= fit.spread else []
    if fit.value == 0:
        return values
    first_place = math.floor(math.log10(abs(fit.value)))
    for digits in range(1, MOST_DIGITS + 1):
        decimals = digits - 1 - first_place
        step = 10.0**-decimals
        below = math.floor(fit.value / step) * step
        nearest_first = sorted([below, below + step], key=lambda value: abs(value - fit.value))
        reach = fit.spread + (step / 2 if is_rough else _NEARLY_ROUND * step)
        values += [round(one, decimals) for one in nearest_first if abs(one - fit.value) <= reach]

    # The stated digits with another point or sign, and a whole number of days, count as round.
    others = [float(f"{stated * 10.0**power:.15g}") for power in (-3, -2, -1, 1, 2, 3)]
    others.append(-stated)
    if year := _days_in_year(stated):
        others.append(round(fit.value * year) / year)
    reach = fit.spread + (_NEARLY_ROUND * abs(fit.value) if is_rough else 0)
    return values + [one for one in others if abs(one - fit.value) <= reach]


def _days_in_year(value: float) -> int | None:
    """365 or 360, if the value is no short decimal but a whole number of days over that."""
    if value == float(f"{value:.6g}"):
        return None
    for year in _PARTS_OF_A_YEAR:
        if math.isclose(value * year, round(value * year)):
            return year
    return None


def _in_words(value: float) -> str:
    if year := _days_in_year(float(f"{value:.12g}")):
        return f"{round(value * year)}/{year}"
    return f"{value:.10g}"


def _reaches(handle: Handle, table: Table) -> Iterator[tuple[list[int] | None, str]]:
    """The rows in which the other value may have been used, and those rows in words."""
    if handle.given_in != "row":
        is_varied = any(handle.name in judged.row.factors for judged in table.rows)
        yield None, " before the per cent changes" if is_varied else ""
        return
    values = [judged.row.inputs.get(handle.name) for judged in table.rows]
    alike = [index for index, value in enumerate(values) if value == handle.stated]
    if len(table.rows) > 1:
        yield [handle.row], f" in {table.name_rows([handle.row])}"
    if len(alike) == len(table.rows):
        yield None, ""
        return
    if len(alike) > 1:
        yield alike, f" in {len(alike)} rows"
    yield None, " in every row"
