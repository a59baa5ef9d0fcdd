"""The kind ``step``: the decisions are the best on a grid, and the rest was worked out there."""

import math
from collections.abc import Iterator
from functools import cache, partial
from itertools import product

from ..._verdicts.policy import result_value
from ...models import Result, describe
from ..row import Row
from .evidence import Guess
from .scale import PER_YEAR
from .table import Table, as_if, free_decisions, or_none
from .wording import listed

_ROUND_STEPS = (5, 2.5, 2, 1)  # times a power of ten
_PARTS_OF_A_YEAR = {
    1 / count: f"1/{count} (a {name}, if time is in years)" for count, name in PER_YEAR.items()
}
_FINEST = 3e-4  # as a share of the decision
_MOST_MOVES = 20
Names = tuple[str, ...]


def guesses(table: Table) -> Iterator[Guess]:
    """Each usual step of which the printed decisions are multiples, the coarsest first."""
    grids = [(names, step) for names in _on_grid(table) for step in _steps(names, table)]
    for names, step in grids:
        verb = "is" if len(names) == 1 else "are"
        yield Guess(
            kind="step",
            name=", ".join(names),
            value=step,
            supposition=(
                f"{listed(names)} {verb} the best in steps of {_in_words(step)}, and the rest is"
                " worked out there"
            ),
            amend=partial(_as_on_grid, names=names, step=step),
            tries=len(grids),
        )


def _on_grid(table: Table) -> list[Names]:
    """What may have moved in steps: all the decisions, a printed one, or the order for a cycle."""
    row = table.first_wrong_row
    description = describe(row.case.model)
    free = tuple(free_decisions(row))
    if not free or row.case.best().status != "optimal":
        return []
    choices = [free, *((name,) for name in free if name in row.printed)]
    if len(description.decisions) == 1:
        choices += [tuple(form) for form in description.policy_forms if len(form) == 1]
    return list(dict.fromkeys(choices))


def _steps(names: Names, table: Table) -> list[float]:
    best = table.first_wrong_row.case.best()
    sizes = [abs(getattr(best, name)) for name in names]
    if not min(sizes) > 0:
        return []
    printed = [
        judged.row.printed[name]
        for judged, name in product(table.rows, names)
        if name in judged.row.printed and judged.row.printed[name].text
    ]
    top = math.floor(math.log10(min(sizes)))
    steps = [float(f"{one}e{power}") for power in range(top, top - 5, -1) for one in _ROUND_STEPS]
    steps += _PARTS_OF_A_YEAR
    return [
        step
        for step in sorted(steps, reverse=True)
        if _FINEST * min(sizes) <= step <= 2 * min(sizes)
        and all(one.agrees(round(one.value / step) * step) for one in printed)
    ]


def _in_words(step: float) -> str:
    return _PARTS_OF_A_YEAR.get(step, f"{step:g}")


def _as_on_grid(row: Row, *, names: Names, step: float) -> Row:
    def numbers_of(one: Row) -> dict[str, float]:
        best = _best_on_grid(one, names, step)
        return {name: result_value(best, name) for name in describe(one.case.model).columns}

    return as_if(row, quantities=row.printed, numbers_of=numbers_of)


def _best_on_grid(row: Row, names: Names, step: float) -> Result | None:
    """From the point nearest the optimum, move to a better neighbour until there is none."""
    model = row.case.model
    description = describe(model)
    reach = 2 if len(names) == 2 else 1  # a valley may run at a slant between the points

    @cache
    def result(place: tuple[int, ...]) -> Result | None:
        held = {name: count * step for name, count in zip(names, place, strict=True)}
        return or_none(partial(model.solve, **row.held, **held))

    def cost(place: tuple[int, ...]) -> float:
        value = result_value(result(place), description.objective)
        return math.inf if math.isnan(value) else description.loss(value, 0)

    place = tuple(round(getattr(row.case.best(), name) / step) for name in names)
    for _ in range(_MOST_MOVES):
        around = product(*(range(count - reach, count + reach + 1) for count in place))
        better = min(around, key=cost)
        if cost(better) >= cost(place):
            break
        place = better
    return result(place)
