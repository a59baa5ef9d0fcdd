"""Which of a row's printed numbers hold, once every fair allowance is made."""

import math
from dataclasses import dataclass, replace

from .._verdicts.policy import result_of, result_value
from .._verdicts.printed import Printed
from .._verdicts.standing import standing_word
from ..models import Result, describe, doubts_of
from .hidden_digits import Span, hidden_span, search
from .other_optima import beats_the_solver, tied_optima
from .pinning import direct_readings
from .row import Row
from .row_values import (
    agreeing,
    base_value,
    gaps_in_units,
    per_cent_change,
    resolvable,
    values_under,
)

_SLIGHT = 0.01  # a relative gap that rounding may excuse even in a row that is mostly wrong
_TIE = "Several policies are equally good, and it agrees with one of them."
_PRECISION = "It has more digits than the solver resolves, and agrees in those that it does."
_DIGITS = "It agrees in the digits that are significant in its column."
_CHANGE_OF_ROUNDED = "It is the change between the two values once they are rounded."
_COARSE = (
    "That is a weak test, because one digit leaves much room and no other number narrows it. If"
    " the printed value is exact, add zeros to it and check again."
)
_BEATEN = "The row's policy is better than the best that the search found, so it is not judged."
_BEYOND_THE_BOUNDS = (
    "The exact answer sits on a bound, and the row has no policy within the bounds, so it is not"
    " judged."
)


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """One printed number beside the exact one."""

    standing: str  # holds, differs, no_optimum or not_applicable
    exact: float
    allowance: str = ""  # a sentence on any allowance that bears on the number
    exact_as_used: float = math.nan  # at the unrounded inputs, if the number needs them

    @property
    def holds(self) -> bool:
        """Whether the number is right."""
        return self.standing == "holds"


Comparisons = dict[str, Comparison]  # by quantity


def exact_values(row: Row) -> dict[str, float]:
    """Each quantity's exact value, with no allowance. It costs one solve, which is remembered."""
    return values_under(row, row.case.best())


def compare(row: Row) -> Comparisons:
    """A comparison for each of the row's quantities."""
    found = _compare_with(row, row.case.best())
    if _differing(found):
        found = _allow_for_a_tie(row, found)
    if row.settled or (row.units and _differing(found)):
        found = _allow_for_rounded_inputs(row, found)
    if _differing(found) and (doubt := _doubt(row)):
        found |= {
            quantity: replace(found[quantity], standing="not_applicable", allowance=doubt)
            for quantity in _differing(found)
        }
    return found


def rounded_spans(row: Row) -> dict[str, Span]:
    """What printing may hide of each rounded input and held decision."""
    return {name: hidden_span(row.value_of(name), unit) for name, unit in row.units.items()}


def _differing(found: Comparisons) -> list[str]:
    return [quantity for quantity, one in found.items() if one.standing == "differs"]


def _compare_with(row: Row, result: Result) -> Comparisons:
    counts = describe(row.case.model).counts
    numbers = resolvable(row, result)
    found = {}
    for quantity, exact in values_under(row, result).items():
        count = quantity in counts
        standing = standing_word(numbers[quantity], exact, result.status, count=count)
        printed = row.printed[quantity]
        allowance = ""
        if standing == "holds" and not Printed(printed.text).agrees(exact, count=count):
            allowance = _DIGITS if printed.agrees(exact, count=count) else _PRECISION
        if standing == "differs" and _is_change_of_rounded_values(row, quantity, result):
            standing = "holds"
            allowance = _CHANGE_OF_ROUNDED
        found[quantity] = Comparison(standing=standing, exact=exact, allowance=allowance)
    return found


def _is_change_of_rounded_values(row: Row, quantity: str, result: Result) -> bool:
    """Authors who print a value beside its change often work it out from what they print."""
    name = row.changes.get(quantity)
    if name is None or name not in row.printed:
        return False
    printed = row.printed[name]
    if not printed.agrees(result_value(result, name)):
        return False
    base = round(base_value(row, name) / printed.unit) * printed.unit
    return row.printed[quantity].agrees(per_cent_change(printed.value, base))


def _allow_for_a_tie(row: Row, found: Comparisons) -> Comparisons:
    """Judge the whole row by an equally good policy, if more of it holds then."""
    objectives = describe(row.case.model).objectives
    of_the_policy = [name for name in _differing(found) if name not in objectives]
    if not of_the_policy or row.case.best().status != "optimal":
        return found
    # A right objective beside a wrong policy is the sign of a tie.
    thorough = of_the_policy == _differing(found)
    best = found
    for tied in tied_optima(row, thorough=thorough):
        other = _compare_with(row, tied)
        if len(_differing(other)) < len(_differing(best)):
            best = other
        if not _differing(best):
            break
    return {
        quantity: replace(one, allowance=_TIE) if one.holds and not found[quantity].holds else one
        for quantity, one in best.items()
    }


def _allow_for_rounded_inputs(row: Row, found: Comparisons) -> Comparisons:
    """Spare the numbers that agree, all together, at inputs that print like the row's."""
    spans = rounded_spans(row)
    numbers = {
        quantity: printed
        for quantity, printed in resolvable(row, row.case.best()).items()
        if found[quantity].standing in ("holds", "differs")
    }

    def values_at(hidden: list[float]) -> dict[str, float]:
        try:
            return exact_values(row.before_rounding(dict(zip(spans, hidden, strict=True))))
        except (ArithmeticError, ValueError):  # the model does not allow these inputs
            return dict.fromkeys(numbers, math.nan)

    counts = describe(row.case.model).counts
    point = search(
        lambda hidden: gaps_in_units(row, numbers, values_at(hidden)),
        list(spans.values()),
        has_steps=any(quantity in counts for quantity in _differing(found)),
    )
    values = values_at(point.hidden)
    moved = [name for name, amount in zip(spans, point.hidden, strict=True) if amount]
    rounding = f"the rounding of {', '.join([*row.settled, *moved])}"
    fitted = agreeing(row, numbers, values)
    # Coarse inputs can be bent to fit almost any one number, which then proves nothing.
    is_mostly_wrong = 2 * len(fitted) < len(numbers)
    spared = fitted.intersection(_differing(found))
    # Each number of one digit can be bent to fit one cell, so only a further cell is evidence.
    coarse = [name for name in (*row.settled, *moved) if _has_one_digit(row, name)]
    is_untested = len(spared) <= len(coarse)
    amended = dict(found)
    for quantity in spared:
        one = found[quantity]
        is_large = not math.isclose(values[quantity], one.exact, rel_tol=_SLIGHT)
        if is_large and is_mostly_wrong:
            note = f"It could be due to {rounding}, but most of its row could not."
            amended[quantity] = replace(one, allowance=note)
        else:
            note = f"It agrees once {rounding} is allowed for."
            if is_large and is_untested:
                note += f" {_COARSE}"
            amended[quantity] = replace(
                one, standing="holds", allowance=note, exact_as_used=values[quantity]
            )
    for quantity in numbers.keys() - fitted if row.settled else ():
        if found[quantity].holds and not found[quantity].allowance:
            note = f"It agrees with the stated inputs, but more of the table needs {rounding}."
            amended[quantity] = replace(
                found[quantity], standing="differs", allowance=note, exact_as_used=values[quantity]
            )
    return amended


def _has_one_digit(row: Row, name: str) -> bool:
    """Whether a rounded number has one significant digit, as 0.2 has and 0.20 has not."""
    return round(abs(row.value_of(name)) / row.last_digits.get(name, math.ulp(1))) < 10


def _doubt(row: Row) -> str:
    """Why the row's optimum is no ground for an accusation. It is empty if it is sure."""
    best = row.case.best()
    if best.status != "optimal":
        return ""
    if beats_the_solver(row):
        return _BEATEN
    if doubts_of(best):
        return " ".join(["The optimum is in doubt, so it is not judged.", *doubts_of(best)])
    policies = (reading.policy for reading in direct_readings(row))
    is_on_a_bound = bool(getattr(best, "at_bounds", ()))
    if is_on_a_bound and not any(result_of(row.case.model, policy) for policy in policies):
        return _BEYOND_THE_BOUNDS
    return ""
