"""A model's numbers at any inputs and policy, for those who study its shape."""

from collections.abc import Mapping
from typing import Any

from ._description import PART
from ._model import Model, describe, with_inputs
from .problem import Problem
from .problem.function import Function, Overflow


def numbers_at(model: Model, values: Mapping[str, Any]) -> dict[str, float]:
    """The results and parts, by their columns' names. It is empty where the model has none.

    `values` has a whole policy, and any inputs that are to change. The bounds of a `Problem` do not
    apply, since they limit only its search.
    """
    description = describe(model)
    policy = {name: value for name, value in values.items() if name in description.policy}
    inputs = {name: value for name, value in values.items() if name not in policy}
    try:
        if isinstance(model, Problem):
            results, parts = _of_problem(model, inputs, policy)
        else:
            result = with_inputs(model, inputs).evaluate(**policy)
            results, parts = result.to_dict(), dict(result.breakdown)
    except (ValueError, Overflow):
        return {}
    numbers = {name: value for name, value in results.items() if type(value) in (int, float)}
    return numbers | {PART + name: value for name, value in parts.items()}


def _of_problem(
    model: Problem, inputs: Mapping[str, Any], policy: Mapping[str, float]
) -> tuple[dict[str, Any], dict[str, float]]:
    description = describe(model)
    all_inputs = {**model.inputs, **inputs}
    function = Function(
        model.function, all_inputs, description.objective, maximise=description.maximise
    )
    with function.watching():
        _, returned = function.call(policy)
    return ({}, {}) if returned is None else function.results(policy, returned)
