"""What is tried in which order, and the table of causes that comes of it."""

import math
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain

import pandas as pd

from ..other_optima import restarted
from ..rounding import rounding_that_fits
from ..row import Row
from ..study import UserStudy
from . import digit, part, scale, series, step, swap
from . import input as other_input
from .clock import Clock, OutOfTime
from .evidence import MOST_CHANCE_IF_COMPLETE, MOST_CHANCE_IF_PARTIAL, Guess, Trial, try_out
from .table import JudgedRow, Table, or_none
from .wording import listed, sentence

COLUMNS = {"kind": "str", "name": "str", "value": "float64", "explains": "int64", "cause": "str"}
MOST_ROUNDS = 3  # each finds one cause; mistyped numbers come on top

Progress = Callable[[str], None]
Search = Callable[[Table], Iterator[Guess]]
Stage = dict[Search, str]  # each search, with the kind of cause that it looks for

# The searches, in stages from the simplest causes to the least likely. A later stage must explain
# more cells than an earlier one, so a stage that explains them all ends the round.
_NO_SOLVES: Stage = {
    swap.of_results: "swap",
    swap.of_rows: "swap",
    scale.of_results: "scale",
    part.missing_from_total: "part",
}
_FEW_SOLVES: Stage = {
    scale.of_inputs: "scale",
    swap.of_inputs: "swap",
    part.missing_throughout: "part",
}
_GRIDS: Stage = {step.guesses: "step"}
_INPUTS: Stage = {other_input.of_stated_inputs: "input"}
_SERIES: Stage = {series.guesses: "series"}
_ABSENT_INPUTS: Stage = {other_input.of_absent_inputs: "input"}
_LAST_RESORT: Stage = {part.missing_constant: "part"}  # cheap, but it can mimic another input
_STAGES = (_NO_SOLVES, _FEW_SOLVES, _GRIDS, _INPUTS, _SERIES, _ABSENT_INPUTS, _LAST_RESORT)


@dataclass(frozen=True, kw_only=True)
class Cause:
    """A line of the result of `lotsize.explain`, and the cells that it accounts for."""

    kind: str
    name: str
    value: float
    explains: int
    cause: str
    cells: frozenset[tuple[str, str]]  # each is a row's label and a quantity


def find_causes(study: UserStudy, progress: Progress, clock: Clock) -> list[Cause]:
    """The causes that fit a table, best first. `progress` is told what is being done."""
    causes = []
    clock.not_tried = ["rounding", *_kinds(_STAGES)]
    with suppress(OutOfTime):
        table = _judged([clock.watching(row) for row in study.rows], progress, clock)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # they would be about inputs that the search made up
            for cause in _causes(table, progress, clock):
                causes.append(cause)  # one by one, to keep them if the time runs out
        clock.not_tried = []
    return causes


def _judged(rows: list[Row], progress: Progress, clock: Clock) -> Table:
    rows = restarted(rows, lambda share: progress(f"solving: {share:.0%}"))
    judged = []
    for number, row in enumerate(rows, start=1):
        clock.look()
        progress(f"judging row {number:,} of {len(rows):,}")
        if one := or_none(partial(JudgedRow.of, row)):
            judged.append(one)
    if not judged:
        JudgedRow.of(rows[0])  # raises the error that every row has
    return Table(judged)


def _kinds(stages: Sequence[Stage]) -> list[str]:
    """The kinds that some stages look for, and `digit`, which comes after them all."""
    return [*dict.fromkeys(kind for stage in stages for kind in stage.values()), "digit"]


def as_frame(causes: list[Cause]) -> pd.DataFrame:
    """The table that `lotsize.explain` returns."""
    lines = [vars(cause) for cause in causes]
    return pd.DataFrame(lines, columns=list(COLUMNS)).astype(COLUMNS)


def _causes(original: Table, progress: Progress, clock: Clock) -> Iterator[Cause]:
    """Accept the best cause, allow for it, and search what is left."""
    table = original
    stages = list(_STAGES)
    for _ in range(MOST_ROUNDS):
        if not table.wrong:
            return
        clock.not_tried = ["rounding", *_kinds(stages)]
        progress("looking for causes: rounding")
        if trial := _rounding(table):
            yield _cause(trial, sentence(trial, table, original, is_rival=False), table)
            return
        trials = _best_trials(table, stages, progress, clock)
        for trial in trials:
            words = sentence(trial, table, original, is_rival=trial is not trials[0])
            yield _cause(trial, words, table)
        if clock.not_tried != ["digit"]:
            raise OutOfTime
        if not trials:
            break
        table = table.with_rows(trials[0].changed)
        if trials[0].guess.kind == "input" and trials[0].guess.rows is None:
            # A second free value in the same cells could make up for a wrong first one.
            stages = [stage for stage in stages if stage not in (_INPUTS, _ABSENT_INPUTS)]
    for trial in _mistyped(table):
        yield _cause(trial, sentence(trial, table, original, is_rival=False), table)


def _rounding(table: Table) -> Trial | None:
    """The innocent cause, by the rule that `check` uses. It must mend every cell that differs."""
    names = rounding_that_fits([judged.row for judged in table.rows])
    if not names:
        return None
    verb = "has" if len(names) == 1 else "have"
    guess = Guess(
        kind="rounding",
        name=", ".join(names),
        supposition=f"{listed(names)} {verb} more digits than were printed",
        amend=partial(Row.with_rounded, names=names),
    )
    return Trial(guess=guess, changed={}, mended=frozenset(table.wrong), chance=math.nan)


def _cause(trial: Trial, words: str, table: Table) -> Cause:
    return Cause(
        kind=trial.guess.kind,
        name=str(trial.guess.name),
        value=trial.guess.value,
        explains=trial.explains,
        cause=words,
        cells=frozenset((table.rows[row].row.label, quantity) for row, quantity in trial.mended),
    )


def _best_trials(
    table: Table, stages: list[Stage], progress: Progress, clock: Clock
) -> list[Trial]:
    """The cause that explains most, and then its rivals, which explain the very same cells.

    If the time runs out, it is the best so far.
    """
    best: list[Trial] = []
    with suppress(OutOfTime):
        for number, stage in enumerate(stages):
            clock.not_tried = _kinds(stages[number:])
            least = len(best[0].mended) + 1 if best else 1
            if least > len(table.wrong):
                break
            for guess in chain.from_iterable(search(table) for search in stage):
                clock.look()
                if least == len(table.wrong) and not _is_new(guess, best):
                    continue
                progress(f"looking for causes: {guess.kind}, {guess.name}")
                trial = try_out(guess, table, least=least)
                if trial is None or not trial.convinces(table):
                    continue
                if not best or len(trial.mended) > len(best[0].mended):
                    best = [trial]
                    least = len(trial.mended)
                elif trial.mended == best[0].mended and _is_new(guess, best):
                    best.append(trial)
        clock.not_tried = ["digit"]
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
