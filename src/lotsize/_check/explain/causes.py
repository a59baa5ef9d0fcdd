"""What is tried in which order, and the table of causes that comes of it."""

import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain

import pandas as pd

from ..study import UserStudy
from . import digit, part, scale, swap
from . import input as other_input
from .evidence import MOST_CHANCE_IF_COMPLETE, MOST_CHANCE_IF_PARTIAL, Guess, Trial, try_out
from .table import JudgedRow, Table, or_none
from .wording import sentence

COLUMNS = {"kind": "str", "name": "str", "value": "float64", "explains": "int64", "cause": "str"}
MOST_ROUNDS = 3  # each finds one cause; mistyped numbers come on top

Progress = Callable[[str], None]
Stage = tuple[Callable[[Table], Iterator[Guess]], ...]

# The searches, in stages from the simplest causes to the least likely. A later stage must explain
# more cells than an earlier one, so a stage that explains them all ends the round.
_NO_SOLVES: Stage = (swap.of_results, swap.of_rows, scale.of_results, part.missing_from_total)
_FEW_SOLVES: Stage = (scale.of_inputs, swap.of_inputs, part.missing_throughout)
_INPUTS: Stage = (other_input.of_stated_inputs,)
_ABSENT_INPUTS: Stage = (other_input.of_absent_inputs,)
_LAST_RESORT: Stage = (part.missing_constant,)  # cheap, but it can mimic another value of an input
_STAGES = (_NO_SOLVES, _FEW_SOLVES, _INPUTS, _ABSENT_INPUTS, _LAST_RESORT)


@dataclass(frozen=True, kw_only=True)
class Cause:
    """A line of the result of `lotsize.explain`, and the cells that it accounts for."""

    kind: str
    name: str
    value: float
    explains: int
    cause: str
    cells: frozenset[tuple[str, str]]  # each is a row's label and a quantity


def find_causes(study: UserStudy, progress: Progress) -> list[Cause]:
    """The causes that fit a table, best first. `progress` is told what is being done."""
    rows = study.rows
    judged = []
    for number, row in enumerate(rows, start=1):
        progress(f"judging row {number:,} of {len(rows):,}")
        if one := or_none(partial(JudgedRow.of, row)):
            judged.append(one)
    if not judged:
        JudgedRow.of(rows[0])  # raises the error that every row has
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # they would be about inputs that the search made up
        return list(_causes(Table(judged), progress))


def as_frame(causes: list[Cause]) -> pd.DataFrame:
    """The table that `lotsize.explain` returns."""
    lines = [vars(cause) for cause in causes]
    return pd.DataFrame(lines, columns=list(COLUMNS)).astype(COLUMNS)


def _causes(original: Table, progress: Progress) -> Iterator[Cause]:
    """Accept the best cause, allow for it, and search what is left."""
    table = original
    stages = list(_STAGES)
    for _ in range(MOST_ROUNDS):
        trials = _best_trials(table, stages, progress) if table.wrong else []
        if not trials:
            break
        for trial in trials:
            words = sentence(trial, table, original, is_rival=trial is not trials[0])
            yield _cause(trial, words, table)
        table = table.with_rows(trials[0].changed)
        if trials[0].guess.kind == "input" and trials[0].guess.rows is None:
            # A second free value in the same cells could make up for a wrong first one.
            stages = [stage for stage in stages if stage not in (_INPUTS, _ABSENT_INPUTS)]
    for trial in _mistyped(table):
        yield _cause(trial, sentence(trial, table, original, is_rival=False), table)


def _cause(trial: Trial, words: str, table: Table) -> Cause:
    return Cause(
        kind=trial.guess.kind,
        name=str(trial.guess.name),
        value=trial.guess.value,
        explains=trial.explains,
        cause=words,
        cells=frozenset((table.rows[row].row.label, quantity) for row, quantity in trial.mended),
    )


def _best_trials(table: Table, stages: list[Stage], progress: Progress) -> list[Trial]:
    """The cause that explains most, and then its rivals, which explain the very same cells."""
    best: list[Trial] = []
    for stage in stages:
        least = len(best[0].mended) + 1 if best else 1
        if least > len(table.wrong):
            break
        for guess in chain.from_iterable(search(table) for search in stage):
            progress(f"looking for causes: {guess.kind}, {guess.name}")
            trial = try_out(guess, table, least=least)
            if trial is None or not trial.convinces(table):
                continue
            if not best or len(trial.mended) > len(best[0].mended):
                best = [trial]
                least = len(trial.mended)
            elif trial.mended == best[0].mended and _is_new(guess, best):
                best.append(trial)
    return best


def _is_new(guess: Guess, trials: list[Trial]) -> bool:
    """One input or column is named once, with the simplest reading that fits."""
    return all((guess.kind, guess.name) != (one.guess.kind, one.guess.name) for one in trials)


def _mistyped(table: Table) -> list[Trial]:
    """The cells that have one slip of the keyboard each, least doubtful first."""
    suspects = digit.suspects(table)
    trials = []
    for place in suspects:
        tried = (try_out(guess, table) for guess in digit.guesses(table, place))
        trial = next((trial for trial in tried if trial is not None), None)
        if trial is not None and trial.chance <= MOST_CHANCE_IF_COMPLETE:
            trials.append(trial)
    if len(trials) < len(table.wrong):
        trials = [one for one in trials if one.chance * len(suspects) <= MOST_CHANCE_IF_PARTIAL]
    return sorted(trials, key=lambda trial: trial.chance)
