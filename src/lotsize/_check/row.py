"""One row of a reader's table: the question that it asks, and the numbers that it prints."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from .._tables.holding import with_inputs_or_rate
from .._verdicts.printed import Printed
from .._verdicts.study import Case, Starts
from ..models import Model, describe, inputs_of
from .functions import call

ModelOrFunction = Model | Callable[..., Model]
CHANGE_IN = "the change in "  # before an input's name, it names the share by which a row changes it


@dataclass(frozen=True, kw_only=True)
class Row:
    """A row that can be judged. Each `with_` method gives a changed copy.

    Attributes
    ----------
    label
        What the row is called. No two rows of a table have the same label.
    source
        The reader's model, or the function that makes one.
    printed
        The numbers to judge, by quantity. A missing one has empty text.
    changes
        The quantities that are per cent changes from the `base` row, each with the result's name.
    stated
        The inputs of the base case, wherever they are not those of `source`.
    listed
        The inputs whose values the row gives.
    factors
        The inputs that the row changes by a share of their stated value: 0.8 for -20%.
    held
        The decisions that the row lists and does not optimise.
    last_digits
        For each input, change and held decision, one unit of its last digit.
    units
        The same, for just those that may have been rounded.
    settled
        The unrounded value that the whole table gives to each rounded constant.
    starts
        Policies from which the search for the optimum starts too.
    limits
        Further keywords of ``solve``.
    amendments
        Functions that change the model once it is made.
    """

    label: str
    source: ModelOrFunction
    printed: Mapping[str, Printed] = field(default_factory=dict)
    changes: Mapping[str, str] = field(default_factory=dict)
    stated: Mapping[str, Any] = field(default_factory=dict)
    listed: Mapping[Any, Any] = field(default_factory=dict)
    factors: Mapping[str, float] = field(default_factory=dict)
    held: Mapping[str, float] = field(default_factory=dict)
    last_digits: Mapping[str, float] = field(default_factory=dict)
    units: Mapping[str, float] = field(default_factory=dict)
    settled: Mapping[str, float] = field(default_factory=dict)
    starts: Starts = ()
    limits: Mapping[str, float] = field(default_factory=dict)
    amendments: tuple[Callable[[Model], Model], ...] = ()

    @cached_property
    def inputs(self) -> dict[Any, Any]:
        """The value of every input of `source` in this row."""
        return {**stated_inputs(self.source), **self._changed_inputs()}

    @cached_property
    def case(self) -> Case:
        """The row's question. Inputs that the model refuses raise ValueError or TypeError."""
        model = self._model()
        for amend in self.amendments:
            model = amend(model)
        if len(self.held) >= len(describe(model).decisions):  # nothing is left to choose or limit
            return Case(model, self.held)
        return Case(model, self.held, limits=self.limits, starts=self.starts)

    @cached_property
    def base(self) -> "Row":
        """The base case, from which per cent changes are measured."""
        return replace(self, listed={}, factors={}, printed={}, changes={})

    @property
    def constants(self) -> list[str]:
        """The rounded inputs that are the model's own, and so the same in every row."""
        own = {*self.listed, *self.held}
        return [
            name for name in self.units if name not in own and not str(name).startswith(CHANGE_IN)
        ]

    def error(self) -> Exception | None:
        """Why the row's model can't be made, if it can't."""
        try:
            self.case  # noqa: B018  (making it is the test)
        except (ArithmeticError, TypeError, ValueError) as error:
            return error
        return None

    def with_stated(self, values: Mapping[str, Any]) -> "Row":
        """The row if the paper's text stated these inputs. Its own cells still apply on top."""
        return replace(self, stated={**self.stated, **values})

    def with_inputs(self, values: Mapping[str, Any]) -> "Row":
        """The row with these inputs, whatever its own cells say. Its base case stays."""
        factors = {name: factor for name, factor in self.factors.items() if name not in values}
        return replace(self, listed={**self.listed, **values}, factors=factors)

    def with_model(self, amend: Callable[[Model], Model]) -> "Row":
        """The row with `amend(model)` for its model, and likewise for its base case."""
        return replace(self, amendments=(*self.amendments, amend))

    def with_printed(self, numbers: Mapping[str, Printed]) -> "Row":
        """The row with other printed numbers for some quantities."""
        return replace(self, printed={**self.printed, **numbers})

    def with_rounded(self, names: Iterable[str]) -> "Row":
        """The row if these numbers too may have been rounded."""
        units = {name: self.last_digits[name] for name in names if name in self.last_digits}
        return replace(self, units={**self.units, **units})

    def before_rounding(self, hidden: Mapping[str, float]) -> "Row":
        """The row at the settled constants, with `hidden` amounts added to some rounded numbers."""
        row = self.with_stated(self.settled) if self.settled else self
        for name, amount in hidden.items():
            if str(name).startswith(CHANGE_IN):
                factor = 1 + self.value_of(name) + amount
                row = replace(row, factors={**row.factors, name.removeprefix(CHANGE_IN): factor})
            elif name in self.held:
                row = replace(row, held={**row.held, name: self.held[name] + amount})
            elif name in self.listed:
                row = row.with_inputs({name: self.listed[name] + amount})
            else:
                row = row.with_stated({name: self.value_of(name) + amount})
        return row

    def value_of(self, name: str) -> float:
        """The number that stands for an input, a change or a held decision, in row or text."""
        if str(name).startswith(CHANGE_IN):
            return self.factors[name.removeprefix(CHANGE_IN)] - 1
        return float(
            {**stated_inputs(self.source), **self.stated, **self.listed, **self.held}[name]
        )

    def _changed_inputs(self) -> dict[Any, Any]:
        stated = {**stated_inputs(self.source), **self.stated}
        scaled = {
            name: float(f"{stated[name] * factor:.14g}")  # 110, and not 110.00000000000001
            for name, factor in self.factors.items()
        }
        return {**self.stated, **self.listed, **scaled}

    def _model(self) -> Model:
        if isinstance(self.source, Model):
            return with_inputs_or_rate(self.source, self._changed_inputs())
        made = call(self.source, {**self._changed_inputs(), **self.held}, role="the model function")
        if not isinstance(made, Model):
            raise TypeError(f"the model function must return a model, not {made!r:.60}")
        return made


def stated_inputs(source: ModelOrFunction) -> dict[str, Any]:
    """A model's inputs, or the defaults of a function that makes a model."""
    if isinstance(source, Model):
        return inputs_of(source)
    parameters = inspect.signature(source).parameters.values()
    return {one.name: one.default for one in parameters if one.default is not one.empty}
