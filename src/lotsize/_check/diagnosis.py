"""Whether a printed objective is right for the policy that its own row prints."""

import math

from .._verdicts.policy import result_of, result_value
from ..models import describe
from .compare import rounded_spans
from .hidden_digits import Found, search
from .pinning import Reading
from .row import Row
from .row_values import gaps_in_units, resolvable

DIAGNOSES = {
    "policy_not_optimal": (
        "It is right for the row's policy, within its rounding, but that is not the optimum."
    ),
    "wrong_for_policy": (
        "It is wrong for the row's own policy, even allowing for that policy's rounding."
    ),
    "policy_not_allowed": "The model does not allow the row's policy.",
    "": "",
}


def diagnose(row: Row, readings: list[Reading], objective: str) -> str:
    """A key of `DIAGNOSES`, for an objective that does not hold. Any one reading can spare it."""
    if not readings:
        return ""
    any_allowed = False
    for reading in readings:
        found = _search_policies(row, reading, objective)
        if all(found.agrees):
            # A policy that is wholly given does not claim to be the optimum.
            is_given = len(row.held) >= len(describe(row.case.model).decisions)
            return "" if is_given else "policy_not_optimal"
        any_allowed = any_allowed or found.any_allowed
    if any_allowed:
        return "wrong_for_policy"
    # The search found no numbers. If the model accepts the policy all the same, say nothing.
    is_accepted = any(result_of(row.case.model, reading.policy) for reading in readings)
    return "" if is_accepted else "policy_not_allowed"


def _search_policies(row: Row, reading: Reading, objective: str) -> Found:
    """Look for a policy, and inputs, that print as the row's do and give its objective."""
    guide = result_of(row.case.model, reading.policy) or row.case.best()
    numbers = {**reading.witnesses, objective: resolvable(row, guide)[objective]}
    input_spans = rounded_spans(row)

    def gaps_at(hidden: list[float]) -> list[float]:
        of_policy = hidden[: len(reading.spans)]
        of_inputs = hidden[len(reading.spans) :]
        try:
            case = row.before_rounding(dict(zip(input_spans, of_inputs, strict=True))).case
        except (ArithmeticError, ValueError):  # the model does not allow these inputs
            return [math.nan] * len(numbers)
        policy = {name: case.held.get(name, one) for name, one in reading.moved(of_policy).items()}
        result = result_of(case.model, policy)
        return gaps_in_units(row, numbers, {name: result_value(result, name) for name in numbers})

    return search(gaps_at, [*reading.spans.values(), *input_spans.values()], all_or_none=True)
