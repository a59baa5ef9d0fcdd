"""A model and a formula side by side, at points round the model's optimum."""

import inspect
import math
from collections.abc import Callable, Collection, Mapping
from functools import cached_property
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from ...models import PART, Array, Model, Range, describe, inputs_of, numbers_at

Point = dict[str, Any]  # the value of every input and decision

NEAR = 0.01  # relative steps from the stated values
FAR = 0.2
_ROUNDING = 2e-15  # the least relative noise of any value
_JITTERS = 1e-7 * np.sqrt([0, 1, 2, 3, 5, 7])  # uneven, so they can't keep time with the noise
_OFF_LINE = np.linalg.svd(np.vander(_JITTERS * 1e7, 2))[0][:, 2:].T  # what no straight line fits


class Both(NamedTuple):
    """Something of the formula, and the same of the model. They are numbers or arrays."""

    formula: Any
    model: Any

    @property
    def gap(self) -> Any:
        """By how much the formula exceeds the model."""
        return self.formula - self.model


class Pair:
    """It remembers every value, since all the names that a formula returns share them.

    Attributes
    ----------
    stated
        The model's inputs and its best policy.
    columns
        For each name that the formula returns, the model's name for the same thing.
    """

    def __init__(self, model: Model, formula: Callable[..., Any]) -> None:
        self.model = model
        self.description = describe(model)
        self._formula = formula
        self._known: dict[tuple[Any, ...], tuple[dict[str, float], dict[str, float]]] = {}
        self._named, self._takes_all = self._read_signature()
        best = model.solve()
        if best.status != "optimal":
            raise ValueError(f"the model has no optimum at which to compare: {best.message}")
        policy = {name: getattr(best, name) for name in self.description.decisions}
        self.stated: Point = inputs_of(model) | policy
        self.numeric = [name for name, value in self.stated.items() if self._is_number(value)]
        self.columns = self._read_columns()

    def values(self, name: str, points: list[Point]) -> Both:
        """One result at several points. It is NaN where there is none."""
        rows = [self._at(point) for point in points]
        return Both(
            np.array([formula.get(name, math.nan) for formula, _ in rows]),
            np.array([model.get(self.columns[name], math.nan) for _, model in rows], float),
        )

    def noise(self, name: str, point: Point, names: Collection[str]) -> Both:
        """The rounding error of a result, seen as its scatter when some values move very little."""
        jittered = self.values(name, [scaled(point, names, 1 - jitter) for jitter in _JITTERS])

        def scatter(values: Array) -> float:
            measured = math.sqrt(np.mean((_OFF_LINE @ (values - values[0])) ** 2))
            return float(np.fmax(measured, _ROUNDING * abs(values[0]))) + 1e-150

        return Both(scatter(jittered.formula), scatter(jittered.model))

    @cached_property
    def whole(self) -> set[str]:
        """The counts, and the inputs that either function takes only as whole numbers."""

        def takes_fractions(name: str) -> bool:
            return all(self._at(scaled(self.stated, [name], 1 - NEAR)))

        integers = [name for name in self.numeric if isinstance(self.stated[name], int)]
        return {name for name in integers if self._is_count(name) or not takes_fractions(name)}

    @cached_property
    def varied(self) -> list[str]:
        """The decisions, and the inputs that the formula takes. It may have the rest built in."""

        def moves_formula(name: str) -> bool:
            moved = self._at(self.moved({name: NEAR}))[0]
            return bool(moved) and moved != self._at(self.stated)[0]

        taken = {*self.description.decisions, *self._named}
        return [name for name in self.numeric if name in taken or moves_formula(name)]

    @property
    def fractional(self) -> list[str]:
        """What is varied, but for whole numbers."""
        return [name for name in self.varied if name not in self.whole]

    @cached_property
    def near(self) -> list[Point]:
        """The stated point, then steps from it in one value, then steps in all."""
        return [self.stated, *self.one_by_one(self.varied), *self.all_round(NEAR)]

    def moved(self, steps: Mapping[str, float]) -> Point:
        """The stated point after relative steps. A count moves by 1, and a 0 by the step itself."""
        point = dict(self.stated)
        for name, step in steps.items():
            value = self.stated[name]
            if name in self.whole:
                value += 1 if step > 0 else -1
            else:
                value = value * (1 + step) if value else abs(step)
            allowed = self.description.arguments[name].allowed
            if not isinstance(allowed, Range) or allowed.holds(value):
                point[name] = value
        return point

    def one_by_one(self, names: Collection[str]) -> list[Point]:
        """The stated point with each of these a little lower, and a little higher."""
        return [self.moved({name: step}) for name in names for step in (-NEAR, NEAR)]

    def all_round(self, reach: float) -> list[Point]:
        """Seeded points at which all that is varied moves, and both functions have values."""
        draws = np.random.default_rng(0).uniform(-reach, reach, (12, len(self.varied)))
        points = [self.moved(dict(zip(self.varied, row, strict=True))) for row in draws.tolist()]
        return [point for point in points if all(self._at(point))]

    def _at(self, point: Point) -> tuple[dict[str, float], dict[str, float]]:
        """All that the formula and the model give at a point."""
        key = tuple(point[name] for name in self.numeric)
        if key not in self._known:
            try:
                by_formula = self._call(point)
            except Exception:  # it was written for the paper's inputs, and these are made up
                by_formula = {}
            self._known[key] = by_formula, numbers_at(self.model, point)
        return self._known[key]

    def _call(self, point: Point) -> dict[str, float]:
        taken = point if self._takes_all else {name: point[name] for name in self._named}
        with np.errstate(all="ignore"):
            returned = self._formula(**taken)
        if not isinstance(returned, Mapping):
            returned = {self.description.objective: returned}
        return {name: float(value) for name, value in returned.items()}

    def _read_signature(self) -> tuple[list[str], bool]:
        """The inputs and decisions that the formula names, and whether it takes any others."""
        known = [*self.description.decisions, *self.description.inputs]
        parameters = inspect.signature(self._formula).parameters.values()
        for one in parameters:
            is_needed = one.default is one.empty and one.kind != one.VAR_KEYWORD
            if is_needed and one.name not in known:
                raise TypeError(
                    f"the formula takes {one.name}, which is no decision or input of the model;"
                    f" those are {', '.join(known)}"
                )
        named = [one.name for one in parameters if one.name in known]
        return named, any(one.kind == one.VAR_KEYWORD for one in parameters)

    def _read_columns(self) -> dict[str, str]:
        try:
            returned = self._call(self.stated)
        except Exception as error:
            raise ValueError(
                "at the model's optimum, the formula gave no number or dictionary of numbers:"
                f" {type(error).__name__}: {error}"
            ) from error
        exact = self._at(self.stated)[1]
        known = [name for name, value in exact.items() if math.isfinite(value)]
        columns = {name: name if name in known else f"{PART}{name}" for name in returned}
        for name, column in columns.items():
            if column not in known:
                raise ValueError(
                    f"the formula returns {name}, which is no result or part of the model at its"
                    f" optimum; those are {', '.join(known)}"
                )
            if not math.isfinite(returned[name]):
                raise ValueError(
                    f"at the model's optimum, the formula's {name} is {returned[name]}"
                )
        return columns

    def _is_count(self, name: str) -> bool:
        allowed = self.description.arguments[name].allowed
        return isinstance(allowed, Range) and allowed.whole

    @staticmethod
    def _is_number(value: Any) -> bool:
        return isinstance(value, Real) and not isinstance(value, bool)


def scaled(point: Point, names: Collection[str], scale: float) -> Point:
    """The point with some of its values multiplied by a scale."""
    return point | {name: point[name] * float(scale) for name in names}
