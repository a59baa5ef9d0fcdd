"""The search for the counts that a row does not print, among the whole numbers."""

from collections.abc import Callable
from functools import cache

from ..models import Model, Problem

Counts = dict[str, float]
_MOST_STEPS = 100


def neighbours(model: Model, counts: Counts) -> list[Counts]:
    """The counts with one of them a step lower or higher. The model may not allow them all."""
    found = []
    for name, count in counts.items():
        allowed = model.decisions[name] if isinstance(model, Problem) else None
        step = allowed.step if isinstance(allowed, range) else 1
        found.append(counts | {name: count - step})
        found.append(counts | {name: count + step})
    return found


def best_fitting(model: Model, start: Counts, misfit: Callable[[Counts], float]) -> Counts:
    """Step from `start` to the neighbour that fits best, until none fits better."""

    @cache
    def remembered(values: tuple[float, ...]) -> float:
        return misfit(dict(zip(start, values, strict=True)))

    counts = start
    for _ in range(_MOST_STEPS):
        choices = [counts, *neighbours(model, counts)]
        best = min(choices, key=lambda choice: remembered(tuple(choice.values())))
        if best == counts:
            break
        counts = best
    return counts
