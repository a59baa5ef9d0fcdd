"""From what a search has found to its status and its message."""

import math
from typing import NamedTuple

from .counts import Findings, Optimum
from .function import Undefined, in_words
from .line import Line, is_level
from .policies import Policies
from .space import distance, moved, rounding

_RIVALS_IN_MESSAGE = 3
_LIKE_EXP = "as exp(x) - 1 - x does at a tiny x. math.expm1 keeps more of them."


class Answer(NamedTuple):
    """How a search ended."""

    status: str
    message: str
    best: Optimum | None = None  # None unless the status is "optimal"
    rivals: tuple[Optimum, ...] = ()
    doubts: tuple[str, ...] = ()


def answer(policies: Policies, findings: Findings) -> Answer:
    """Decide whether the lowest point that was found is an optimum, and say what was searched."""
    doubts = _what_was_left_out(policies)
    searched = [_what_was_searched(policies, findings), *doubts]
    if not findings.optima:
        for error in policies.overflows.values():
            if isinstance(error, Undefined):  # it is no mere underflow if nothing else is allowed
                raise error
        return Answer(
            "failed", " ".join(["No policy was allowed, of all that were tried.", *searched])
        )

    best, *others = findings.optima
    rivals = tuple(other for other in others if _why_no_optimum(policies, other) is None)
    on_rivals = _on_rivals(policies, best, rivals)
    fault = _why_no_optimum(policies, best) or _last_test(policies, best)
    if fault is not None:
        return Answer(fault.status, " ".join([fault.message, *on_rivals, *searched]), None, rivals)
    sentences = [*_on_bounds(policies, best), *_on_level(policies, best), *on_rivals, *searched]
    sentences.append("That is no proof that there is no better policy.")
    return Answer("optimal", " ".join(sentences), best, rivals, doubts)


def _place(policies: Policies, optimum: Optimum) -> str:
    return in_words(policies.policy(optimum.counts, optimum.bottom.point), digits=6)


def _what_was_searched(policies: Policies, findings: Findings) -> str:
    spans = [f"{name} from {one[0]:.10g} to {one[-1]:.10g}" for name, one in policies.free.items()]
    text = f"Searched {', '.join(spans)}."
    combinations = math.prod(map(len, policies.ranges.values()))
    if findings.fully_searched < combinations:
        text += (
            f" All {combinations:,} choices of {', '.join(policies.ranges)} were tried, and the"
            f" {findings.fully_searched} most promising were searched in full."
        )
    return text


def _what_was_left_out(policies: Policies) -> tuple[str, ...]:
    sentences = []
    if policies.overflows:
        example = in_words(policies.policy(*next(iter(policies.overflows))), digits=6)
        sentences.append(
            "Policies at which the function overflowed or could not be computed were left out,"
            f" such as {example}."
        )
    for name, axis in policies.axes.items():
        if (axis.low, axis.high) != policies.free[name]:
            sentences.append(
                f"Values of {name} outside {axis.low:.4g} to {axis.high:.4g} were left out, since"
                f" the function loses its digits there, {_LIKE_EXP}"
            )
    return tuple(sentences)


def _last_test(policies: Policies, best: Optimum) -> Answer | None:
    """The fault, if the best bottom has changed its value, or some other policy has beaten it."""
    place = _place(policies, best)
    again = policies.cost_with(best.counts)(best.bottom.point)
    if not math.isclose(again, best.bottom.cost, rel_tol=1e-12):
        return Answer("failed", f"The function gave two different values at {place}.")
    if policies.is_beaten(best):
        better = in_words(policies.policy(*policies.lowest[1:]), digits=6)
        return Answer("failed", f"The search ended at {place}, although {better} is better.")
    return None


def _why_no_optimum(policies: Policies, optimum: Optimum) -> Answer | None:
    """The status and the reason, if the search stopped at this point without reaching a bottom."""
    axes = list(policies.axes.values())
    point = optimum.bottom.point
    place = _place(policies, optimum)
    is_on_cut = any(
        axis.is_bound(value) and value not in policies.free[name]
        for (name, axis), value in zip(policies.axes.items(), point, strict=True)
    )
    if optimum.bottom.is_noise or is_on_cut or policies.has_lost_count(optimum):
        return Answer(
            "failed",
            f"No optimum could be told from the noise near {place}. The function loses its digits"
            f" there, {_LIKE_EXP}",
        )
    for counts, overflow in policies.overflows:
        steps = zip(counts, optimum.counts, policies.ranges.values(), strict=True)
        counts_apart = sum(abs(one - other) // allowed.step for one, other, allowed in steps)
        is_next = counts_apart == 0 if axes else counts_apart == 1
        if is_next and distance(axes, point, overflow) < 1e-6:
            return Answer(
                "failed",
                f"The objective is still improving at {place}, beyond which the function"
                " overflows or can't be computed.",
            )

    cost = policies.cost_with(optimum.counts)
    for index, (name, axis) in enumerate(policies.axes.items()):
        for bound in (axis.low, axis.high):
            is_next = 0 < abs(point[index] - bound) < 1e-9 * axis.size(bound)
            if is_next and cost(moved(point, index, bound)) == math.inf:
                return Answer(
                    "not_attained",
                    f"The objective keeps improving as {name} approaches its bound of {bound:.10g},"
                    f" where the function has no value. The search stopped at {place}.",
                )
    if not optimum.bottom.has_converged:
        return Answer("failed", f"The search did not converge. It stopped at {place}.")
    return None


def _on_bounds(policies: Policies, best: Optimum) -> list[str]:
    policy = policies.policy(best.counts, best.bottom.point)
    sentences = []
    for name in policies.at_bounds(policy):
        side = "lower" if policy[name] == policies.free[name][0] else "upper"
        sentences.append(f"{name} is on its {side} bound.")
    if sentences:
        sentences.append("Wider bounds may hold a better policy.")
    return sentences


def _on_level(policies: Policies, best: Optimum) -> list[str]:
    axes = list(policies.axes.values())
    cost = policies.cost_with(best.counts)
    point = best.bottom.point
    return [
        f"The objective does not change with {name} here, so other values of it are as good."
        for index, name in enumerate(policies.axes)
        if is_level(Line(cost, axes, point, index), point[index])
    ]


def _on_rivals(policies: Policies, best: Optimum, rivals: tuple[Optimum, ...]) -> list[str]:
    if not rivals:
        return []
    tied = best.bottom.cost + 10 * rounding(best.bottom.cost)
    places = [
        _place(policies, rival) + (" (a tie)" if rival.bottom.cost <= tied else "")
        for rival in rivals[:_RIVALS_IN_MESSAGE]
    ]
    if len(rivals) > len(places):
        places.append(f"and {len(rivals) - len(places)} more")
    return [f"Rival local optima, which are no better: {'; '.join(places)}."]
