"""The named terms of a model's objective, and the model with one of them left out."""

from dataclasses import dataclass, replace
from functools import wraps
from typing import Any

from ...models import PART, Model, Problem, Result, describe

_WIDEST_CHANGE = 30  # the factor by which a decision may move when a part is left out


@dataclass(frozen=True)
class Term:
    """A part of the objective, or a result of a `Problem` that may be one.

    A result such as freight is added to a cost, but taken off a profit. `sign` says which.
    """

    name: str
    is_part: bool
    sign: int = 1

    @property
    def words(self) -> str:
        return f"the part {self.name}"

    def amount(self, result: Result) -> float:
        """What the term adds to the objective."""
        if self.is_part:
            return float(result.breakdown[self.name])
        return float(self.sign * getattr(result, self.name))


def terms_of(model: Model) -> list[Term]:
    """The parts that a model declares and, for a `Problem`, its other results with either sign."""
    description = describe(model)
    terms = [Term(name, is_part=True) for name in description.parts]
    if isinstance(model, Problem):
        not_terms = {*description.decisions, description.objective}
        for name in description.results:
            if name not in not_terms:
                terms += [Term(name, is_part=False, sign=sign) for sign in (1, -1)]
    return terms


def without(model: Model, term: Term) -> Model:
    """A model with the same results, whose objective lacks the term."""
    problem = model if isinstance(model, Problem) else _as_problem(model)
    objective = describe(problem).objective

    @wraps(problem.function)  # which keeps the names of its arguments
    def function(**arguments: Any) -> dict[str, Any] | None:
        results = _named(problem.function(**arguments))
        if results is None or results[objective] is None:
            return None
        if term.is_part:
            amount = results.pop(PART + term.name, 0.0)
        else:
            amount = term.sign * results[term.name]
        return results | {objective: results[objective] - amount}

    return replace(problem, function=function)


def _named(returned: Any) -> dict[str, Any] | None:
    """What a function returned, as a dictionary in which parts are named as in a table."""
    if returned is None:
        return None
    results = returned.to_dict() if isinstance(returned, Result) else dict(returned)
    parts = results.pop("breakdown", {})
    for name in ("status", "message", "searched", "rivals", "at_bounds"):
        results.pop(name, None)
    return results | {PART + name: amount for name, amount in parts.items()}


def _as_problem(model: Model) -> Problem:
    """Any other model as a `Problem`, over the policies around its own optimum."""
    description = describe(model)
    best = model.solve()
    decisions: dict[str, Any] = {}
    for name in description.decisions:
        value = getattr(best, name)
        if name in description.counts:
            decisions[name] = range(1, value * _WIDEST_CHANGE)
        else:
            decisions[name] = (value / _WIDEST_CHANGE, value * _WIDEST_CHANGE)

    def function(**policy: float) -> Result | None:
        try:
            result = model.evaluate(**policy)
        except ValueError:
            return None
        return result if result.status == "evaluated" else None

    if description.maximise:
        return Problem(function=function, decisions=decisions, maximize=description.objective)
    return Problem(function=function, decisions=decisions, minimize=description.objective)
