"""Trying a guess on a table, and the rules that make it a cause."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import islice

from ..._verdicts.printed import Printed
from ...models import describe
from ..compare import exact_values
from ..row import Row
from .table import JudgedRow, Place, Table, or_none

LEAST_OTHER_CELLS = 2  # that a value must give, besides the one from which it was found

# The greatest chance of a coincidence that a cause may have. If it leaves no cell unexplained, the
# table is otherwise right to the last digit, and that speaks for a slip and against rough numbers.
MOST_CHANCE_IF_COMPLETE = 0.05
MOST_CHANCE_IF_PARTIAL = 0.002

_FIRST_LOOK = 2  # a guess is dropped if it comes near none of its first so many wrong cells
_PATIENCE = 3  # and later, once it has missed over so many times the cells that it has mended
_NEAR_IF_ROUNDED = 0.05  # relative, in a row whose inputs may have been rounded


@dataclass(frozen=True, kw_only=True)
class Guess:
    """A way in which a table may have slipped.

    Attributes
    ----------
    kind, name, value
        As in the result of `lotsize.explain`.
    supposition
        The guess in words. It completes "The cell agrees with the model if ...".
    amend
        It gives a row as it would be with the slip allowed for.
    rows
        The rows to which that applies, or None for all.
    found_from
        The cell from which `value` was found, if it was.
    neighbours
        The same as `amend`, with values a little lower and a little higher.
    tries
        How many guesses of this sort are made, each of which might fit by chance.
    chance_of_value
        How likely a value that is found from a cell is to be as round as this one, by luck.
    """

    kind: str
    name: str
    value: float = math.nan
    supposition: str
    amend: Callable[[Row], Row]
    rows: Sequence[int] | None = None
    found_from: Place | None = None
    neighbours: Sequence[Callable[[Row], Row]] = ()
    tries: int = 1
    chance_of_value: float = 1.0


@dataclass(frozen=True, kw_only=True)
class Trial:
    """What a guess does to a table in which it spoils nothing."""

    guess: Guess
    changed: Mapping[int, JudgedRow]
    mended: frozenset[Place]  # the cells that differed, and now agree
    chance: float  # roughly, that errors without a cause would fit as well

    @property
    def explains(self) -> int:
        """The cell from which a value was found agrees by construction, and does not count."""
        return len(self.mended - {self.guess.found_from})

    def is_complete(self, table: Table) -> bool:
        return len(self.mended) == len(table.wrong)

    def convinces(self, table: Table) -> bool:
        if self.is_complete(table):
            return self.chance <= MOST_CHANCE_IF_COMPLETE
        return self.chance <= MOST_CHANCE_IF_PARTIAL


def try_out(guess: Guess, table: Table, *, least: int = 1) -> Trial | None:
    """The trial of a guess. None if it breaks a rule, or mends fewer cells than `least`."""
    changed = or_none(partial(_judge_rows, guess, table, least))
    if changed is None:
        return None

    after = table.with_rows(changed)
    moved = [
        Place(index, quantity)
        for index, judged in changed.items()
        for quantity in sorted(_moved(table.rows[index], judged))
    ]
    mended = [place for place in moved if place.quantity in after.rows[place.row].right]
    if len(mended) < max(least, len(moved) / 2):
        return None

    witnesses = _witnesses(guess, mended, table)
    if guess.found_from is not None and len(witnesses) < LEAST_OTHER_CELLS:
        return None
    log_chance = math.log(guess.tries * guess.chance_of_value)
    # Any so many of the moved cells might have been the ones to agree.
    log_chance += math.log(math.comb(len(moved), len(mended)))
    log_chance += sum(math.log(_chance_of_agreeing(place, table, after)) for place in witnesses)
    chance = math.exp(min(log_chance, 0))
    trial = Trial(guess=guess, changed=changed, mended=frozenset(mended), chance=chance)
    if guess.neighbours and trial.convinces(table) and not _pins_the_value(trial, witnesses, table):
        return None
    return trial


def _pins_the_value(trial: Trial, witnesses: list[Place], table: Table) -> bool:
    """Whether enough of the other cells move when the value is a little lower or higher.

    An order that sits at a threshold does so for a whole range of costs, and points to none of
    them. A count is spared this test, since it always moves in steps.
    """

    @cache
    def nearby(index: int) -> list[dict[str, float] | None]:
        rows = [amend(table.rows[index].row) for amend in trial.guess.neighbours]
        return [or_none(partial(exact_values, row)) for row in rows]

    def moves(place: Place) -> bool:
        judged = trial.changed[place.row]
        if place.quantity in describe(judged.row.case.model).counts:
            return True
        exact = judged.cells[place.quantity].exact
        answered = filter(None, nearby(place.row))
        return not any(math.isclose(values[place.quantity], exact) for values in answered)

    moving = islice(filter(moves, witnesses), LEAST_OTHER_CELLS)
    return len(list(moving)) == LEAST_OTHER_CELLS


def _rows_in_order(guess: Guess, table: Table) -> list[int]:
    """The rows that may speak for the guess come first, since most guesses fail there."""
    first = [] if guess.found_from is None else [guess.found_from.row]
    if guess.rows is None:
        return list(dict.fromkeys([*first, *table.wrong_rows, *range(len(table.rows))]))
    by_wrong_cells = sorted(guess.rows, key=lambda index: -len(table.rows[index].wrong))
    return list(dict.fromkeys([*first, *by_wrong_cells]))


def _judge_rows(guess: Guess, table: Table, least: int) -> dict[int, JudgedRow] | None:
    """Each amended row, judged. It gives up as soon as the guess spoils a cell, or is hopeless."""
    order = _rows_in_order(guess, table)
    within_reach = sum(len(table.rows[index].wrong) for index in order)
    if within_reach < least:
        return None
    amend = cache(lambda index: guess.amend(table.rows[index].row))
    if not _passes_first_look(guess, table, order, amend):
        return None
    changed = {}
    mended = 0
    missed = 0
    for index in order:
        before = table.rows[index]
        if amend(index) is before.row:
            continue
        after = changed[index] = JudgedRow.of(amend(index))
        if not set(before.right) <= set(after.right):
            return None
        moved = _moved(before, after)
        mended += len(moved & set(after.right))
        missed += len(moved - set(after.right))
        within_reach -= len(set(before.wrong) - set(after.right))
        if within_reach < least or missed > _PATIENCE * (mended + 1):
            return None
    return changed


def _passes_first_look(
    guess: Guess, table: Table, order: list[int], amend: Callable[[int], Row]
) -> bool:
    """Whether the guess brings one of its first few wrong cells near, which is quick to see."""
    seen = 0
    for index in order:
        wrong = [name for name in table.rows[index].wrong if (index, name) != guess.found_from]
        if not wrong:
            continue
        row = amend(index)
        exact = exact_values(row)
        if any(is_near(row, row.printed[name], exact[name]) for name in wrong):
            return True
        seen += len(wrong)
        if seen >= _FIRST_LOOK:
            break
    return False


def is_near(row: Row, printed: Printed, exact: float) -> bool:
    """Whether a number is so near the exact one that it is worth judging in full."""
    slack = printed.unit + 1e-6 * abs(exact)  # for numbers with many digits
    if row.units:
        slack += _NEAR_IF_ROUNDED * abs(exact)
    return abs(printed.value - exact) <= slack


def _moved(before: JudgedRow, after: JudgedRow) -> set[str]:
    """The wrong cells of a row on which a guess has any bearing."""

    def is_as_before(quantity: str) -> bool:
        printed = before.row.printed[quantity]
        change = after.cells[quantity].exact - before.cells[quantity].exact
        return after.row.printed[quantity] == printed and abs(change) < printed.unit

    return {name for name in before.wrong if name in after.right or not is_as_before(name)}


def _witnesses(guess: Guess, mended: list[Place], table: Table) -> list[Place]:
    """The mended cells that are evidence. A number that a column repeats counts only once."""
    by_number = {(place.quantity, table.printed(place).value): place for place in mended}
    if guess.found_from is not None:
        by_number.pop((guess.found_from.quantity, table.printed(guess.found_from).value), None)
    return list(by_number.values())


def _chance_of_agreeing(place: Place, before: Table, after: Table) -> float:
    """How likely an error of this size is to land, by luck, on the number that a guess needs.

    It is the width of the target over the size of the error. So a number that was 1,000 units of
    its last digit off, and now agrees, has a chance of 1 in 1,000.
    """
    printed = after.printed(place)
    exact = after.exact(place)
    width = max(printed.unit, 2 * abs(printed.value - exact))
    relative_width = width / max(abs(exact), width)

    old_exact = before.exact(place)
    error = abs(before.printed(place).value - old_exact)
    # An error counts for no more than the whole number, and for that much without an optimum.
    relative_error = error / abs(old_exact) if error < abs(old_exact) else 1.0
    return min(relative_width / relative_error, 1.0)
