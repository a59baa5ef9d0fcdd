"""One model, solved for every combination of some changes to its inputs."""

import math
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from .._read.names import Names
from .._read.source import Settings, read_frame
from .._read.values import NONE, as_cell
from ..models import PART, Argument, ArrayModel, Model, describe, inputs_of
from . import holding
from .arguments import gather, keyword_value, problem_arguments
from .percentages import are_changes, changed_values
from .solve import beside_results, pick, solve_rows

MOST_COMBINATIONS = 1_000_000
MOST_SOLVED_SINGLY = 1_000  # for a model that does not work on arrays


def sensitivity(model: Model, /, **values: Iterable[Any]) -> pd.DataFrame:
    """Solve a model for every combination of the given parameter values, the last varying fastest.

    Percentages with a sign, such as ``"-20%"``, are changes from the model's own value. In a list
    of such changes, 0 means no change. `holding_rate`, a share of the unit cost, may stand for
    `holding_cost`, which then follows each row's unit cost.

    >>> import lotsize
    >>> table = sensitivity(lotsize.example("trade-credit"), ordering_cost=[100, 200, 300])
    >>> table.cycle_time.round(3).tolist()
    [0.246, 0.348, 0.425]
    >>> table = sensitivity(lotsize.example("trade-credit"), unit_cost=["-20%", 0, "+20%"])
    >>> table.unit_cost.tolist()
    [16.0, 20.0, 24.0]
    """
    if not isinstance(model, Model):
        raise TypeError(f"model must be a model with its parameters, not {model!r:.60}")
    has_rate = holding.RATE in values and holding.RATE in holding.rate_argument(model)
    if has_rate and holding.COST in values:
        raise TypeError(holding.BOTH_GIVEN)
    if isinstance(model, ArrayModel):
        grid = _grid(model, values, most=MOST_COMBINATIONS)
        inputs = dict(inputs_of(model))
        if has_rate:
            del inputs[holding.COST]
        table = read_frame(grid, Names(inputs=tuple(values)), Settings())
        return beside_results(grid, solve_rows(type(model), gather(type(model), table, inputs)))
    grid = _grid(model, values, most=MOST_SOLVED_SINGLY)
    rows = [_solve_one(model, {name: grid[name][row] for name in grid}) for row in grid.index]
    return pd.concat([grid, pd.DataFrame(rows)], axis=1)


def _grid(model: Model, values: Mapping[str, Any], *, most: int) -> pd.DataFrame:
    """A table with a row for each combination of the values."""
    arguments = problem_arguments(model)
    choices = {}
    for name, given in values.items():
        if name not in arguments:
            raise TypeError(
                f"{type(model).__name__} has no {name}; it takes {', '.join(arguments)}"
            )
        if isinstance(given, Iterable) and not isinstance(given, str):
            choices[name] = list(islice(given, most + 1))  # it may be endless
        else:
            choices[name] = [given]
        if not choices[name]:
            raise ValueError(f"{name} needs at least one value")
        if are_changes(choices[name]):
            base_value = (inputs_of(model) | holding.implied_rate(model)).get(name)
            changed = changed_values(name, base_value, choices[name])
            choices[name] = [arguments[name].accept(name, value) for value in changed]
        elif len(choices[name]) <= most:
            choices[name] = [keyword_value(name, arguments[name], one) for one in choices[name]]

    shape = [len(given) for given in choices.values()]
    combinations = math.prod(shape)
    if combinations > most:
        raise ValueError(
            f"the grid over {', '.join(choices)} is past the limit of {most:,} combinations"
        )
    grid = pd.DataFrame(index=range(combinations))
    for name, positions in zip(choices, np.indices(shape), strict=True):
        grid[name] = pick(list(map(as_cell, choices[name])), positions.ravel())
    return grid


def _value(argument: Argument, cell: Any) -> Any:
    """A cell of the grid as the model takes it."""
    is_none = argument.default is None and isinstance(cell, str) and cell == NONE
    return None if is_none else cell


def _solve_one(model: Model, cells: dict[Any, Any]) -> dict[str, Any]:
    """The results for one combination. If its values clash, it is invalid and spares the rest."""
    description = describe(model)
    arguments = problem_arguments(model)
    changes = {name: _value(arguments[name], cell) for name, cell in cells.items()}
    limits = {name: changes.pop(name) for name in description.limits if name in changes}
    try:
        changed = holding.with_inputs_or_rate(model, changes)
        result = changed.solve(**limits)
    except ValueError as error:
        blank = dict.fromkeys(description.columns, math.nan)
        return {**blank, "status": "invalid", "message": str(error)}
    numbers = {name: getattr(result, name) for name in describe(changed).results}
    parts = {PART + name: value for name, value in result.breakdown.items()}
    return {**numbers, **parts, "status": result.status, "message": result.message}
