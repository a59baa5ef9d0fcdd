"""`check_formula`, and the order in which it tries its verdicts."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...models import Array, Model
from . import wording
from .pair import FAR, NEAR, Pair, Point, scaled
from .scaling import ACCURACY, LEAST_GAP, Expansion, Small, candidates, expansion

COLUMNS = ["name", "verdict", "small", "order", "gap", "note"]
_NOISES = 30  # a gap is real if it is so many times the noise
_MAGNIFY = 8  # how much larger we make what is small, if the gap is too faint to study


@dataclass(frozen=True)
class Verdict:
    """What is said of one result or part."""

    verdict: str
    note: str
    small: Small = ()
    order: float = math.nan


def check_formula(
    model: Model, formula: Callable[..., Any], *, small: str | Iterable[str] | None = None
) -> pd.DataFrame:
    """Say whether a formula is exact, a series of the model, or neither.

    Parameters
    ----------
    model
        The exact model, with its inputs. It must have an optimum.
    formula
        A function that takes any of the model's inputs and decisions by name. It returns the
        objective, or a dictionary of results and parts under the model's names for them. A part has
        the sign with which it enters the objective.
    small
        The inputs or decisions that shrink together in the series. By default the decisions are
        tried, then each input, then two or three inputs together.

    Returns
    -------
    DataFrame
        A row for each name that the formula returns.

        - ``verdict`` is ``exact``, ``series`` or ``differs``.
        - ``small`` is what the series is in, and ``order`` the power after which it is cut. For a
          formula that differs, they give the first power that is off, if one was found.
        - ``gap`` is the formula less the model at the model's optimum, as a share of the latter.
        - ``note`` says it in one sentence.

    Examples
    --------
    >>> import lotsize
    >>> model = lotsize.Cycle(demand_rate=100, ordering_cost=50, holding_cost=8, decay_rate=0.4)
    >>> def formula(cycle_time, demand_rate, holding_cost, decay_rate):
    ...     T = cycle_time
    ...     return {
    ...         "order_quantity": demand_rate * (T + decay_rate * T**2 / 2),
    ...         "holding": holding_cost * demand_rate * (T / 2 + decay_rate * T**2 / 3),
    ...     }
    >>> print(*check_formula(model, formula).note, sep="\\n")
    It is the model's series in cycle_time, cut after the power 2.
    The term in cycle_time^2 is twice the model's; the lower powers agree.
    """
    if not isinstance(model, Model):
        raise TypeError(f"model must be a model with its inputs, not {model!r:.60}")
    if not callable(formula):
        raise TypeError(f"formula must be a function, not {formula!r:.60}")
    pair = Pair(model, formula)
    chosen = None if small is None else _checked_small(pair, small)
    rows = []
    with np.errstate(all="ignore"):
        for name in pair.columns:
            found = _judge(pair, name, chosen)
            gap = _relative_gaps(pair, name, [pair.stated])[0]
            rows.append([name, found.verdict, ", ".join(found.small), found.order, gap, found.note])
    return pd.DataFrame(rows, columns=COLUMNS).astype({"order": float})


def _checked_small(pair: Pair, small: str | Iterable[str]) -> Small:
    names = (small,) if isinstance(small, str) else tuple(dict.fromkeys(small))
    scalable = [name for name in pair.numeric if name not in pair.whole and pair.stated[name]]
    if not names or not set(names) <= set(scalable):
        raise ValueError(
            f"small must name inputs or decisions that can shrink, not {small!r:.60}; those are"
            f" {', '.join(scalable)}"
        )
    return names


def _judge(pair: Pair, name: str, chosen: Small | None) -> Verdict:
    magnified = [scaled(pair.stated, [one], _MAGNIFY) for one in pair.fractional]
    if not _misses(pair, name, pair.near + magnified):
        return _exact(pair, name)

    # A faint gap may be the model's own error. It counts only if a late term clearly causes it.
    is_faint = not _misses(pair, name, pair.near, allowed=ACCURACY)
    # What is off by more than the value itself approximates nothing, unless the user says so.
    may_be_series = chosen is not None or abs(_relative_gaps(pair, name, [pair.stated])[0]) < 1
    expansions = []
    for small in [chosen] if chosen else candidates(pair, name):
        if is_faint and not set(small) <= set(pair.varied):
            continue
        found = _expansion(pair, name, pair.stated, small)
        if found is not None and found.is_series:
            # A slip may vanish at the stated inputs, as a wrong power of an input that is 1 does.
            found = _expansion(pair, name, pair.near[-1], small)
        if found is None or (is_faint and not _has_wrong_late_term(found)):
            continue
        if found.is_series and may_be_series:
            return Verdict("series", wording.series(found), small, found.order)
        # An input that the formula does not take may be built in, unless its term is missing.
        is_taken = set(small) <= set(pair.varied)
        if found.first_wrong and (is_taken or (found.is_one_term and _is_simple(found))):
            expansions.append(found)

    if is_faint and not expansions:
        return _exact(pair, name)
    return _differs(pair, name, max(expansions, key=_clarity, default=None))


def _relative_gaps(pair: Pair, name: str, points: list[Point]) -> Array:
    values = pair.values(name, points)
    return np.where(values.gap == 0, 0.0, values.gap / np.abs(values.model))


def _misses(pair: Pair, name: str, points: list[Point], allowed: float = LEAST_GAP) -> list[Point]:
    """The points at which the gap is more than the noise, and than an `allowed` share."""
    noise = sum(pair.noise(name, pair.stated, pair.fractional))
    values = pair.values(name, points)
    are_off = np.abs(values.gap) > _NOISES * noise + allowed * np.abs(values.model)
    return [point for point, is_off in zip(points, are_off, strict=True) if is_off]


def _expansion(pair: Pair, name: str, point: Point, small: Small) -> Expansion | None:
    if abs(_relative_gaps(pair, name, [point])[0]) < 1e-6:
        magnified = expansion(pair, name, scaled(point, small, _MAGNIFY), small)
        if magnified is not None:
            return magnified
    return expansion(pair, name, point, small)


def _exact(pair: Pair, name: str) -> Verdict:
    """A paper may give a formula for each case, so agreement near the optimum is enough."""
    note = "It agrees with the model at policies and inputs all round the stated ones"
    if _misses(pair, name, pair.all_round(FAR), allowed=100 * ACCURACY):
        note = (
            f"It agrees with the model within {NEAR:.0%} of the stated inputs and their optimum,"
            f" but not everywhere within {FAR:.0%}, so it may be meant for one case only"
        )
    return Verdict("exact", note + ".")


def _has_wrong_late_term(found: Expansion) -> bool:
    """Whether the first term agrees, and a later one is well off."""
    if found.first_wrong is None or found.gap.lowest <= found.formula.lowest:
        return False
    return not math.isclose(*found.first_wrong, rel_tol=1e-4)


def _is_simple(found: Expansion) -> bool:
    """Whether the first wrong term is missing, extra, or off by a simple fraction."""
    assert found.first_wrong is not None
    ours, models = found.first_wrong
    return models == 0 or wording.simple_fraction(ours / models) is not None


def _clarity(found: Expansion) -> tuple[bool, ...]:
    """Of several true things that can be said, the one that best shows where to look.

    The earlier tests count for more. An odd factor on a lone term says little, since any slip
    shows as one in an input such as the demand, which multiplies nearly everything.
    """
    is_simple = _is_simple(found)
    is_single = len(found.small) == 1
    lower_powers_agree = found.formula.lowest < found.gap.lowest
    return (
        is_simple and (is_single or found.in_decisions),
        is_simple and found.is_one_term,
        lower_powers_agree,
        found.in_decisions,
        not found.is_one_term,
        is_single,
    )


def _differs(pair: Pair, name: str, telling: Expansion | None) -> Verdict:
    missed = _misses(pair, name, pair.near, allowed=ACCURACY)
    if missed and not _misses(pair, name, [pair.stated]):
        where = wording.changes(missed[0], pair.stated, pair.varied)
        return Verdict("differs", f"It agrees with the model at its optimum, but not at {where}.")

    values = pair.values(name, [pair.stated, *pair.one_by_one(pair.description.decisions)])
    ratios = values.formula / values.model
    is_constant = np.nanmax(np.abs(ratios - ratios[0])) < ACCURACY * abs(ratios[0] - 1)
    if is_constant and ratios[0]:
        factor = wording.times_the_models(ratios[0])
        return Verdict("differs", f"It {factor}, at the optimum and the policies round it.")
    if telling is not None:
        return Verdict("differs", wording.wrong_term(telling), telling.small, telling.gap.lowest)
    return Verdict(
        "differs", "It is neither the model's value nor a series of it that we can find."
    )
