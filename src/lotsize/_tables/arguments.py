"""From a table's columns to an array for each of a model's arguments."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._read.grid import Faults
from .._read.table import Table
from .._read.values import column_values, setting
from ..models import Argument, Choice, Columns, Model, describe
from . import holding

CURRENT = "current_"  # today's cycle_time is in the column current_cycle_time


@dataclass(frozen=True, kw_only=True)
class Gathered:
    """What a table and its defaults say about the items."""

    arrays: Columns  # one for each of `table_arguments`; that of holding_rate only if it is given
    faults: Faults
    has_current_policy: bool
    choices: list[str]  # the arguments whose arrays hold the position of a word


def problem_arguments(model: Model | type[Model]) -> dict[str, Argument]:
    """What sets the problem that is solved: the inputs, the limits and the holding rate."""
    description = describe(model)
    return {**description.inputs, **description.limits, **holding.rate_argument(model)}


def table_arguments(model: type[Model]) -> dict[str, Argument]:
    """What the columns of a table may name: the problem, and today's policy."""
    current = {CURRENT + name: argument for name, argument in describe(model).policy.items()}
    return problem_arguments(model) | current


def keyword_value(name: str, argument: Argument, value: Any) -> Any:
    """A keyword's value. One that has a unit may be text, such as "25%"."""
    is_a_rate = name == holding.RATE and isinstance(value, int | float)  # 25 may mean 25%
    if argument.unit and (isinstance(value, str) or is_a_rate):
        return setting(name, argument, str(value))
    return argument.accept(name, value)


def gather(model: type[Model], table: Table, defaults: Mapping[str, Any]) -> Gathered:
    """Take each argument from its column, or else from `defaults`, or else from the model."""
    arguments = table_arguments(model)
    columns = {column.name: column for column in table.columns if column.name}
    given = columns.keys() | defaults.keys()
    if holding.RATE not in given:
        arguments.pop(holding.RATE, None)
    elif holding.COST not in given:
        del arguments[holding.COST]

    arrays: Columns = {}
    faults: Faults = {}
    for name, argument in arguments.items():
        if name in columns:
            arrays[name], column_faults = column_values(name, argument, columns[name])
            is_only_compared = name == holding.RATE and holding.COST in given
            for row, fault in () if is_only_compared else column_faults.items():
                faults[row] = f"{faults[row]}; {fault}" if row in faults else fault
        else:
            value = argument.allowed.encode(defaults.get(name, argument.default))
            arrays[name] = np.broadcast_to(value, table.length)
    if holding.RATE in arrays:
        cost, rate_faults = holding.cost_from_rate(arrays[holding.RATE], arrays["unit_cost"])
        faults = faults if holding.COST in given else rate_faults | faults
        if not _are_close(cost, arrays.setdefault(holding.COST, cost)):
            raise ValueError(
                f"{holding.BOTH_GIVEN}, since they disagree; drop a column, or give --ignore with"
                " its header"
            )
    has_current_policy = any(name.startswith(CURRENT) for name in given)
    return Gathered(
        arrays=arrays,
        faults=faults | table.faults,
        has_current_policy=has_current_policy,
        choices=[name for name, one in arguments.items() if isinstance(one.allowed, Choice)],
    )


def _are_close(one: Any, other: Any) -> bool:
    """Whether two columns agree to a part in a hundred, wherever both have a number."""
    with np.errstate(invalid="ignore"):
        return not (np.abs(one - other) > 0.01 * np.abs(other)).any()
