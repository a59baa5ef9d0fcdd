"""What the user says about a table, and the names that the table may therefore use."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import Any

from .._read.names import Names
from .._tables import holding
from ..models import Model, describe
from .functions import RESULTS, named_arguments, names_read
from .row import ModelOrFunction, Row, stated_inputs


@dataclass(frozen=True, kw_only=True)
class Options:
    """The keywords of `lotsize.check`, which explains each.

    `columns` is a list of pairs, since the command line may give one header several names. It may
    also give a `holding_rate`, by which the holding cost follows each row's unit cost.
    """

    columns: tuple[tuple[Any, str | None], ...] = ()
    fixed: tuple[str, ...] = ()
    rounded: tuple[str, ...] = ()
    digits: Mapping[str, int] = field(default_factory=dict)
    changes: tuple[str, ...] = ()
    routes: Mapping[str, Callable[..., float]] = field(default_factory=dict)
    limits: Mapping[str, float] = field(default_factory=dict)
    holding_rate: float | None = None

    def __post_init__(self) -> None:
        for name, count in self.digits.items():
            if isinstance(count, bool) or not isinstance(count, Integral) or not 1 <= count <= 17:
                raise ValueError(
                    f"the digits of {name} must be a whole number from 1 to 17, not {count!r:.60}"
                )

    def in_own_names(self, names: Names) -> "Options":
        """The options in the model's own names. An input whose digits are given is rounded."""
        inputs = {key: name for key in self.digits if (name := names.name_of(key)) in names.inputs}
        rounded = [names.name_of(name) or name for name in self.rounded]
        return replace(
            self,
            fixed=tuple(names.name_of(name) or name for name in self.fixed),
            rounded=tuple(dict.fromkeys([*rounded, *map(str, inputs.values())])),
            digits={inputs.get(key) or key: count for key, count in self.digits.items()},
        )


def names_for(model: ModelOrFunction, options: Options) -> Names:
    """The names that a table may use. Those of a function's model may show only once it is made."""
    if isinstance(model, type) or not (isinstance(model, Model) or callable(model)):
        raise TypeError(
            "model must be a model with its parameters, or a function that makes one, not"
            f" {model!r:.60}"
        )
    if isinstance(model, Model):
        inputs = [*describe(model).inputs, *holding.rate_argument(model)]
        results = [*describe(model).columns, *RESULTS]
    else:
        results = [*RESULTS, *(dict(options.columns).get(name) or name for name in options.fixed)]
        inputs = [name for name in named_arguments(model) if name not in results]
        with_defaults = Row(label="", source=model)
        if stated_inputs(model) and with_defaults.error() is None:
            results = [*describe(with_defaults.case.model).columns, *results]
    return Names(
        inputs=tuple(inputs),
        results=tuple(name for name in dict.fromkeys(results) if name not in inputs),
        mapping=options.columns,
        takes_any_word=not isinstance(model, Model) and bool(names_read(model, ["any column"])),
    )
