"""Calling a function that a reader wrote, with those values of a row that it asks for."""

import inspect
from collections.abc import Callable, Iterable
from typing import Any

import pandas as pd

from .._read.names import plain
from ..models import MODELS, describe

# Every name that a column of printed numbers can have, whichever built-in model it is about.
RESULTS = tuple(dict.fromkeys(name for kind in MODELS for name in describe(kind).columns))


def call(function: Callable[..., Any], values: dict[Any, Any], *, role: str) -> Any:
    """Pass the values that the function names or, if its one argument names none, the row.

    `role` is what an error message calls the function.
    """
    if _takes_the_row(function, values):
        return function(pd.Series(values, dtype=object))
    parameters = inspect.signature(function).parameters.values()
    absent = [one.name for one in parameters if one.name not in values and one.default is one.empty]
    if absent and not _takes_any_keyword(function):
        offered = ", ".join(map(str, values))
        raise ValueError(f"{role} asks for {absent[0]}, and may read only {offered}")
    return function(**{name: values[name] for name in names_read(function, list(values))})


def names_read(function: Callable[..., Any], names: list[Any]) -> list[Any]:
    """Those of `names` that `call` gives to a function."""
    if _takes_the_row(function, names) or _takes_any_keyword(function):
        return names
    parameters = inspect.signature(function).parameters
    return [name for name in names if name in parameters]


def named_arguments(function: Callable[..., Any]) -> list[str]:
    """The arguments that a function takes by name."""
    parameters = inspect.signature(function).parameters.values()
    return [one.name for one in parameters if one.kind not in (one.VAR_KEYWORD, one.VAR_POSITIONAL)]


def _takes_any_keyword(function: Callable[..., Any]) -> bool:
    parameters = inspect.signature(function).parameters.values()
    return any(one.kind is one.VAR_KEYWORD for one in parameters)


def _takes_the_row(function: Callable[..., Any], names: Iterable[Any]) -> bool:
    """Whether the function needs just one argument, which names no value and no result."""
    parameters = list(inspect.signature(function).parameters.values())
    if len(parameters) != 1:
        return False
    only = parameters[0]
    if only.kind is only.VAR_KEYWORD or only.default is not only.empty:
        return False
    return plain(only.name) not in {plain(name) for name in (*names, *RESULTS)}
