"""What every model shares: `solve`, `evaluate`, and the ways to read and change its inputs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cache
from typing import Any, ClassVar, Self, TypeVar

from ._arguments import NONNEGATIVE, POSITIVE, Argument, parameter
from ._description import Description
from ._result import Result

Starts = Sequence[Mapping[str, float]]  # policies, each as the keywords of `evaluate`


@dataclass(frozen=True, eq=False)
class Model:
    """Inputs that never change, with a way to find the best policy and to value any other.

    Other folders reach the private methods through the functions at the end of this file.
    """

    # `*_: Any` beside `**held: Any` tells a type checker that each model may name its own keywords.
    def solve(self, /, *_: Any, **held: Any) -> Result:
        """Find the best policy. Keywords hold a decision fixed or rule out some policies."""
        raise NotImplementedError

    def evaluate(self, /, *_: Any, **policy: Any) -> Result:
        """The results of a given policy. One that is not allowed raises ValueError."""
        raise NotImplementedError

    def _solve_from(self, starts: Starts, held: Mapping[str, Any]) -> Result:
        return self.solve(**held)

    def _describe(self) -> Description:
        raise NotImplementedError

    def _inputs(self) -> dict[str, Any]:
        raise NotImplementedError

    def _with_inputs(self, changes: Mapping[str, Any]) -> Self:
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class BuiltInModel(Model):
    """A model whose mathematics is in this package. Its inputs are the fields of a dataclass.

    It declares them with `parameter`, and the rest in `_description`. It overrides `solve` and
    `evaluate` only to name their keywords, and does its work in `_result`.
    """

    demand_rate: float = parameter(POSITIVE, "units per time")
    ordering_cost: float = parameter(POSITIVE, "money per order")
    unit_cost: float = parameter(NONNEGATIVE, "money per unit")
    holding_cost: float = parameter(NONNEGATIVE, "money per unit per time")

    _description: ClassVar[Description]

    def __post_init__(self) -> None:
        for name, argument in describe(type(self)).inputs.items():
            object.__setattr__(self, name, argument.accept(name, getattr(self, name)))
        self._check({})

    def solve(self, *_: Any, **held: Any) -> Result:
        """Find the best policy. Keywords hold a decision fixed or limit the lot."""
        description = describe(type(self))
        given = accepted(held, {**description.policy, **description.limits})
        fixed = given.keys() & description.policy.keys()
        if len(fixed) < len(description.decisions):
            return self._result(given, optimise=True)
        # Nothing is left to choose, so a limit would have no effect.
        limits = given.keys() - fixed
        if limits:
            raise ValueError(f"{min(limits)} can't apply when {min(fixed)} fixes the policy")
        return self.evaluate(**given)

    def evaluate(self, *_: Any, **policy: Any) -> Result:
        """The objective and its parts under a given policy."""
        description = describe(type(self))
        given = accepted(policy, description.policy)
        if set(given) not in description.policy_forms:
            forms = description.forms_in_words()
            raise ValueError(f"a policy of {type(self).__name__} is given by {forms}")
        return self._result(given, optimise=False)

    def _describe(self) -> Description:
        return self._own_description(describe(type(self)))

    def _inputs(self) -> dict[str, Any]:
        return dict(vars(self))

    def _with_inputs(self, changes: Mapping[str, Any]) -> Self:
        return replace(self, **changes)

    def _own_description(self, general: Description) -> Description:
        """The class's description, amended where it depends on this model's inputs."""
        return general

    def _check(self, given: Mapping[str, Any]) -> object:
        """Raise ValueError for arguments that are valid alone but not together."""
        raise NotImplementedError

    def _result(self, given: Mapping[str, Any], *, optimise: bool) -> Result:
        """Find the best policy that agrees with `given`, or value the policy that it fixes."""
        raise NotImplementedError


def accepted(given: Mapping[str, Any], known: Mapping[str, Argument]) -> dict[str, Any]:
    """The keywords that are not None, each checked against its range."""
    return {
        name: known[name].accept(name, value) for name, value in given.items() if value is not None
    }


@cache
def _of_class(kind: Any) -> Description:
    """The description that a built-in class declares, with its fields as the inputs."""
    inputs = {field.name: field.metadata["argument"] for field in fields(kind)}
    declared: Description = kind._description
    return replace(declared, inputs=inputs)


def describe(model: Model | type[Model]) -> Description:
    """What a model says about itself. For a class, it covers every model of that class."""
    if not isinstance(model, type):
        return model._describe()
    if not issubclass(model, BuiltInModel):
        raise TypeError(f"each {model.__name__} has inputs of its own, so give one, not the class")
    kind: Any = model
    return _of_class(kind)


def solve_from(model: Model, starts: Starts, /, **held: Any) -> Result:
    """`model.solve(**held)`, with a search that also starts from each of some policies.

    Give each start as the keywords of `evaluate`. An ``optimal`` result is no worse than any start
    that agrees with `held`. A start that the model does not allow is passed over. Only `Problem`
    and `Cycle` use the starts, since the other solvers do not depend on where they begin.
    """
    return model._solve_from(starts, held)


def inputs_of(model: Model) -> dict[str, Any]:
    """The value of each of a model's inputs, by its name."""
    return model._inputs()


SomeModel = TypeVar("SomeModel", bound=Model)


def with_inputs(model: SomeModel, changes: Mapping[str, Any]) -> SomeModel:
    """The same model with some inputs changed. A name that is no input raises TypeError."""
    return model._with_inputs(changes)
