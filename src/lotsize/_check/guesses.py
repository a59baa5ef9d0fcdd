"""A guess about a table's layout stands only if the numbers bear it out.

A blank may mean "as above" or "as in the base case", and a column that names nothing may be an
input. If we guess wrongly, right numbers differ. So where many numbers differ under a guess, we
doubt the guess, and judge none of the rows that differ.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Guess:
    """What was guessed, with the option that settles it, and the positions of the rows."""

    words: str
    rows: Collection[int]
    is_told: bool = True  # even if the numbers bear it out
    row_by_row: bool = False  # only a row in which half the numbers differ is in doubt
    all_or_none: bool = False  # it is borne out for every row if most rows hold


def rows_in_doubt(guesses: list[Guess], shares: Mapping[int, float]) -> dict[int, str]:
    """Why each such row is not judged. `shares` says how much of each row differs."""
    doubts: dict[int, str] = {}
    for guess in guesses:
        rows = [row for row in guess.rows if row in shares]
        differing = [row for row in rows if shares[row] > 0]
        most_hold = 2 * len(differing) < len(rows)
        if most_hold and guess.all_or_none:
            continue
        if most_hold or guess.row_by_row:
            differing = [row for row in differing if shares[row] >= 1 / 2]
        doubts = dict.fromkeys(differing, f"a number differs, and {guess.words}") | doubts
    return doubts
