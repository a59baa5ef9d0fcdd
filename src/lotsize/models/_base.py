"""What every model shares: validation, and one path from arrays to results."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields
from functools import cache
from typing import Any, ClassVar

import numpy as np

from ._arguments import NONNEGATIVE, POSITIVE, Argument, parameter
from ._numerics import Array, Items
from ._result import Result

Columns = dict[str, Array]
Rules = Iterable[tuple[Array, str]]
OUTCOMES: list[tuple[str, str]] = []
_BLOCK = 4096  # items solved at a time, which bounds the memory and keeps it in the cache


def outcome(status: str, message: str = "") -> int:
    """Register a status with its message. Arrays carry the number that this returns."""
    OUTCOMES.append((status, message))
    return len(OUTCOMES) - 1


OPTIMAL = outcome("optimal")
EVALUATED = outcome("evaluated")
FAILED = outcome(
    "failed",
    "The calculation overflowed or did not converge. Check that all inputs use one time unit.",
)


@dataclass(frozen=True, kw_only=True)
class Model:
    """The four arguments and two methods that all models have."""

    demand_rate: float = parameter(POSITIVE, "units per time")
    ordering_cost: float = parameter(POSITIVE, "money per order")
    unit_cost: float = parameter(NONNEGATIVE, "money per unit")
    holding_cost: float = parameter(NONNEGATIVE, "money per unit per time")

    _objective: ClassVar[str]
    _decisions: ClassVar[tuple[str, ...]]
    _policy: ClassVar[Mapping[str, Argument]]  # the keywords of evaluate()
    _policy_forms: ClassVar[tuple[set[str], ...]]  # the sets of them that fix a policy
    _limits: ClassVar[Mapping[str, Argument]] = {}  # the further keywords of solve()
    _counts: ClassVar[tuple[str, ...]] = ()  # results that are whole numbers

    def __post_init__(self) -> None:
        for name, argument in self._parameters().items():
            object.__setattr__(self, name, argument.accept(name, getattr(self, name)))
        self._check({})

    def solve(self, **held: float | None) -> Result:
        """Find the best policy. Keywords hold a decision fixed or limit the lot."""
        given = self._accept(held, {**self._policy, **self._limits})
        policy = given.keys() & self._policy.keys()
        if len(policy) < len(self._decisions):
            return self._result(given, optimise=True)
        if limits := sorted(given.keys() - policy):
            raise ValueError(f"{limits[0]} can't apply when {min(policy)} fixes the policy")
        return self.evaluate(**given)

    def evaluate(self, **policy: float | None) -> Result:
        """The objective and its parts under a given policy."""
        given = self._accept(policy, self._policy)
        if set(given) not in self._policy_forms:
            forms = ", or ".join(" and ".join(sorted(form)) for form in self._policy_forms)
            raise ValueError(f"a policy of {type(self).__name__} is given by {forms}")
        return self._result(given, optimise=False)

    @property
    def _objective_name(self) -> str:
        return self._objective

    @property
    def _free_decisions(self) -> tuple[str, ...]:
        """Without shortages, the second decision follows from the first."""
        return self._decisions

    @classmethod
    @cache
    def _parameters(cls) -> dict[str, Argument]:
        return {field.name: field.metadata["argument"] for field in fields(cls)}

    @classmethod
    @cache
    def _arguments(cls) -> dict[str, Argument]:
        return {**cls._parameters(), **cls._policy, **cls._limits}

    def _accept(self, given: Mapping[str, Any], known: Mapping[str, Argument]) -> dict[str, Any]:
        if unknown := sorted(given.keys() - known.keys()):
            raise TypeError(f"{type(self).__name__} takes {', '.join(known)}, not {unknown[0]}")
        return {name: known[name].accept(name, v) for name, v in given.items() if v is not None}

    def _check(self, given: Mapping[str, Any]) -> object:
        """Raise ValueError for arguments that are valid alone but not together."""
        raise NotImplementedError

    def _result(self, given: Mapping[str, Any], optimise: bool) -> Result:
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class ArrayModel(Model):
    """A model whose mathematics works on arrays: one item is an array of length one.

    `_solve` and `_evaluate` return the results as columns, with the signed parts of the objective
    as ``part_<name>``. They may add ``outcome`` where an item has no ordinary answer, and ``bound``
    for the value that its policies approach. An argument that is None or absent arrives as NaN.
    """

    @classmethod
    def _rules(cls, items: Items) -> Rules:
        """(which items break it, the rule) for each rule that ties arguments together."""
        return ()

    @classmethod
    def _solve(cls, items: Items) -> Columns:
        raise NotImplementedError

    @classmethod
    def _evaluate(cls, items: Items) -> Columns:
        raise NotImplementedError

    @classmethod
    def _derived(cls, items: Items, objective: Array) -> Columns:
        """Results that restate the objective."""
        return {}

    @classmethod
    def _run(
        cls, items: Items, optimise: bool, progress: Callable[[float], None] | None = None
    ) -> Columns:
        """Results for any number of valid items."""
        count = len(items.demand_rate)
        with np.errstate(all="ignore"):
            if count <= _BLOCK:
                return cls._run_block(items, optimise)
            columns: Columns = {}
            for start in range(0, count, _BLOCK):
                if progress:
                    progress(start / count)
                rows = slice(start, start + _BLOCK)
                for name, values in cls._run_block(items.take(rows), optimise).items():
                    if name not in columns:
                        columns[name] = np.empty(count, values.dtype)
                    columns[name][rows] = values
            return columns

    @classmethod
    def _run_block(cls, items: Items, optimise: bool) -> Columns:
        columns = cls._solve(items) if optimise else cls._evaluate(items)
        special, bound = columns.pop("outcome", OPTIMAL), columns.pop("bound", np.nan)
        parts = {name: columns.pop(name) + 0.0 for name in list(columns) if name[:5] == "part_"}
        objective: Any = sum(parts.values())
        finite = np.isfinite(objective + columns["order_quantity"])
        ordinary = np.where(finite, OPTIMAL if optimise else EVALUATED, FAILED)
        codes = np.where(special == OPTIMAL, ordinary, special)
        if (codes > EVALUATED).any():
            kept = np.array([status in ("optimal", "evaluated") for status, _ in OUTCOMES])[codes]
            objective = np.where(kept, objective, np.where(special == OPTIMAL, np.nan, bound))
            for group in (columns, parts):
                group.update({name: np.where(kept, group[name], np.nan) for name in group})
        derived = cls._derived(items, objective)
        return {**columns, **derived, cls._objective: objective, **parts, "outcome": codes}

    def _sweep(self, optimise: bool, **arrays: Any) -> Columns:
        """Results with some arguments replaced by arrays, which broadcast and are not validated."""
        one, spread = self._check({}), np.broadcast_arrays(*arrays.values())
        flat = {
            name: values.astype(float).ravel() for name, values in zip(arrays, spread, strict=True)
        }
        columns = self._run(one.take(np.zeros(spread[0].size, int)).plus(**flat), optimise)
        return {name: values.reshape(spread[0].shape) for name, values in columns.items()}

    def _check(self, given: Mapping[str, Any]) -> Items:
        values, arguments = {**vars(self), **given}, self._arguments()
        row = [argument.allowed.encode(values.get(name)) for name, argument in arguments.items()]
        items = Items(None, None, **dict(zip(arguments, np.array(row)[:, None], strict=True)))
        with np.errstate(all="ignore"):
            for broken, rule in self._rules(items):
                if broken[0]:
                    raise ValueError(rule)
        return items

    def _result(self, given: Mapping[str, Any], optimise: bool) -> Result:
        columns = self._run(self._check(given), optimise)
        values = {name: column.item() for name, column in columns.items()}
        status, message = OUTCOMES[values.pop("outcome")]
        if status == "invalid":
            raise ValueError(message)
        parts = {name[5:]: values.pop(name) for name in list(values) if name[:5] == "part_"}
        values |= {name: int(values[name]) for name in self._counts if np.isfinite(values[name])}
        return Result(status, message, parts, values)
