"""All that `check` finds out about one row: its cells' standings, and what its policy is worth."""

import math
from dataclasses import dataclass

from .._verdicts.policy import result_of, result_value
from .._verdicts.printed import beside
from .._verdicts.standing import Standing, regret, regret_measure, relative_gap
from ..models import describe, doubts_of
from .compare import Comparison, compare
from .diagnosis import DIAGNOSES, diagnose
from .other_optima import is_rival
from .pinning import Reading, direct_readings, pinned_readings, policy_numbers, policy_to_value
from .row import Row
from .row_values import agreeing, values_under

RIVAL = "The row's policy is a rival local optimum: the best nearby, but not the best of all."
_ONLY_LOCAL = "The row's policy is a local optimum, but the model has no overall optimum."
_NO_POLICY = "The row prints no whole policy to compare it with."
_ROUNDED_FIRST = (
    "It follows from the row's decisions as printed, and those hold. So the gap may only come from"
    " rounding them first."
)
_WRONG = ("differs", "no_optimum")


@dataclass(frozen=True, kw_only=True)
class RowFindings:
    """The findings on a row. Those on its cells are keyed by quantity."""

    standings: dict[str, Standing]
    diagnoses: dict[str, str]
    notes: dict[str, str]
    policy: str  # optimal, local_optimum, not_optimal or not_allowed; empty if none is recommended
    relative_regret: float
    counts: tuple[str, ...]
    at_bounds: tuple[str, ...]  # the decisions of the exact answer that sit on a bound
    doubts: tuple[str, ...]  # the solver's own

    @property
    def share_differing(self) -> float:
        """The share of the judged numbers that don't hold."""
        words = [
            one.standing for one in self.standings.values() if one.standing != "not_applicable"
        ]
        return 1 - words.count("holds") / len(words) if words else 0.0


def examine(row: Row) -> RowFindings:
    """Judge a row's cells, and then its policy."""
    description = describe(row.case.model)
    best = row.case.best()
    comparisons = compare(row)
    readings = pinned_readings(row)
    wrong = [quantity for quantity, one in comparisons.items() if one.standing in _WRONG]
    diagnoses = {
        quantity: diagnose(row, readings, quantity)
        for quantity in wrong
        if quantity in description.objectives
    }

    is_in_doubt = any(
        one.standing == "not_applicable" and one.allowance for one in comparisons.values()
    )
    policy = "" if is_in_doubt else _policy_word(row, readings, wrong)
    policy_as_read = policy_to_value(row, readings)
    loss = regret(row.case, row.case.model, policy_as_read)
    at_printed = values_under(row, result_of(row.case.model, policy_as_read))
    standings = {
        quantity: Standing(
            standing=comparison.standing,
            exact=comparison.exact,
            gap=row.printed[quantity].value - comparison.exact,
            relative_gap=relative_gap(row.printed[quantity].value, comparison.exact),
            exact_at_printed=at_printed[quantity],
            regret=loss,
            exact_as_used=comparison.exact_as_used,
            regret_as_used=math.nan,
            reading=readings[0].note if readings else "",
        )
        for quantity, comparison in comparisons.items()
    }
    notes = {
        quantity: _note(row, comparison, diagnoses.get(quantity), policy, readings)
        for quantity, comparison in comparisons.items()
    }
    for quantity in _at_odds_with_the_policy(row, readings).intersection(wrong):
        value = beside(row.printed[quantity].text, at_printed[quantity])
        if value:
            decisions = " and ".join(readings[0].policy)
            odd = f"It does not follow from the row's own {decisions}, by which it is {value}."
            notes[quantity] = f"{notes[quantity]} {odd}".strip()
    for quantity in _from_rounded_decisions(row, wrong):
        notes[quantity] = f"{notes[quantity]} {_ROUNDED_FIRST}".strip()
    size = abs(result_value(best, regret_measure(row.case.model, best)))
    return RowFindings(
        standings=standings,
        diagnoses=diagnoses,
        notes=notes,
        policy=policy,
        relative_regret=loss / size if size else math.nan,
        counts=description.counts,
        at_bounds=tuple(getattr(best, "at_bounds", ())),
        doubts=(best.message,) if best.status == "failed" else doubts_of(best),
    )


def _from_rounded_decisions(row: Row, wrong: list[str]) -> set[str]:
    """The wrong numbers that are right for the optimum once that is rounded as the row has it."""
    found: set[str] = set()
    if not wrong:
        return found
    for reading in direct_readings(row):
        decisions = policy_numbers(row).keys() - reading.witnesses.keys()
        if reading.spans and decisions.isdisjoint(wrong):
            values = values_under(row, result_of(row.case.model, reading.policy))
            numbers = {name: row.printed[name] for name in wrong if name not in row.changes}
            found |= agreeing(row, numbers, values)
    return found


def _at_odds_with_the_policy(row: Row, readings: list[Reading]) -> set[str]:
    """The row's numbers that its own policy can't give, however that is rounded."""
    if not readings or len(row.held) >= len(describe(row.case.model).decisions):
        return set()
    return policy_numbers(row).keys() - {*readings[0].policy, *readings[0].witnesses}


def _policy_word(row: Row, readings: list[Reading], wrong: list[str]) -> str:
    if not readings or len(row.held) >= len(describe(row.case.model).decisions):
        return ""
    reading = readings[0]
    decisive = policy_numbers(row).keys() & {*reading.policy, *reading.witnesses}
    decisive |= describe(row.case.model).synonyms.keys() & row.printed.keys()
    if not decisive.intersection(wrong):
        return "optimal" if row.case.best().status == "optimal" else ""
    if result_of(row.case.model, reading.policy) is None:
        return "not_allowed"
    return "local_optimum" if is_rival(row, reading) else "not_optimal"


def _note(
    row: Row, comparison: Comparison, diagnosis: str | None, policy: str, readings: list[Reading]
) -> str:
    """What a reader should know of a cell. `diagnosis` is None unless it is a wrong objective."""
    best = row.case.best()
    sentences = [comparison.allowance, DIAGNOSES[diagnosis or ""]]
    if diagnosis is not None and not readings:
        sentences.append(_NO_POLICY)
    if comparison.standing in _WRONG and policy == "local_optimum":
        sentences.append(RIVAL if best.status == "optimal" else _ONLY_LOCAL)
    if math.isnan(comparison.exact) and best.status not in ("optimal", "evaluated"):
        sentences.append(best.message)
    return " ".join(sentence for sentence in sentences if sentence)
