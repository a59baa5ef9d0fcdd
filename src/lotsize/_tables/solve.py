"""One model, solved for every row of a table."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from .._read.grid import Faults
from .._read.names import Names
from .._read.source import Settings, read_frame
from .._read.table import INPUT, Table
from .._read.totals import summary_rows
from ..models import Array, ArrayModel, Columns, Items, Outcome, describe
from . import holding
from .arguments import Gathered, gather, keyword_value, table_arguments
from .refusals import refuse_doubts
from .running import Progress, run_valid_rows
from .saving import compare_with_current


def solve_table(model: type[ArrayModel], frame: pd.DataFrame, /, **defaults: Any) -> pd.DataFrame:
    """Solve a model for every row of a table.

    Columns name the model's parameters, ``min_order``, ``order_multiple`` and today's policy
    (``current_order_quantity``, ``current_cycle_time``, ...), in any case and spacing. Keywords
    fill absent columns. Cells and headers are read as those of a file are, so a column that may
    be an input and is not used raises ValueError. The text ``none`` means None.
    ``holding_rate``, a share of the unit cost per time, may stand in place of ``holding_cost``.

    The result keeps the index, the order and every column, and adds the decisions, the objective,
    its parts, ``status`` and ``message``. A bad row is ``invalid``, and spares the rest.

    >>> import lotsize
    >>> items = pd.DataFrame({"demand_rate": [1300, 0], "holding_cost": [0.225, 1]})
    >>> solved = solve_table(lotsize.DiscountedDecay, items, ordering_cost=8, unit_cost=4.5)
    >>> solved.order_quantity.round(2).tolist(), solved.status.tolist()
    ([304.05, nan], ['optimal', 'invalid'])
    """
    if not (isinstance(model, type) and issubclass(model, ArrayModel)):
        raise TypeError(f"model must be one of the five papers' model classes, not {model!r:.60}")
    if not isinstance(frame, pd.DataFrame):
        raise TypeError(f"frame must be a pandas DataFrame, not {type(frame).__name__}")
    arguments = table_arguments(model)
    if unknown := defaults.keys() - arguments.keys():
        raise TypeError(f"{model.__name__} has no {min(unknown)}; it takes {', '.join(arguments)}")
    if holding.COST in defaults and holding.RATE in defaults:
        raise TypeError(holding.BOTH_GIVEN)
    defaults = {name: keyword_value(name, arguments[name], one) for name, one in defaults.items()}

    names = Names(inputs=tuple(arguments))
    table = _as_items(read_frame(frame, names, Settings()), names)
    refuse_doubts(model, table, names, defaults)
    return beside_results(frame, solve_rows(model, gather(model, table, defaults)))


def _as_items(table: Table, names: Names) -> Table:
    """A total is no item. And a holding rate of 25 is as doubtful in Python as in a file."""
    totals = dict.fromkeys(summary_rows(table, names), "the row sums other rows up")
    columns = [
        replace(column, is_from_python=False) if column.name == holding.RATE else column
        for column in table.columns
    ]
    return replace(table, columns=columns, faults=totals)


def solve_rows(
    model: type[ArrayModel], gathered: Gathered, progress: Progress | None = None
) -> pd.DataFrame:
    """The results of each item, with its status and message."""
    arrays = {name: array for name, array in gathered.arrays.items() if name != holding.RATE}
    length = len(arrays[holding.COST])
    not_held = np.broadcast_to(np.nan, length)
    free_policy = dict.fromkeys(describe(model).policy, not_held)
    results, faults = run_valid_rows(
        model,
        Items(**arrays, **free_policy),
        gathered.faults,
        wanted=np.full(length, True),
        optimise=True,
        progress=progress,
    )
    notes = {}
    if gathered.has_current_policy:
        comparison = compare_with_current(model, arrays, results, faults)
        results |= comparison.columns
        faults = comparison.faults
        notes = comparison.notes
    return _results_frame(results, faults, notes)


def _results_frame(results: Columns, faults: Faults, notes: dict[int, str]) -> pd.DataFrame:
    """The results with each outcome in words. A row with a fault is invalid, and has no numbers."""
    outcomes = results["outcome"]
    numbers = {name: values for name, values in results.items() if name != "outcome"}
    if faults:
        bad_rows = list(faults)
        outcomes[bad_rows] = Outcome.INVALID
        for values in numbers.values():
            values[bad_rows] = np.nan

    # Most rows have the message of their outcome. The others' own messages are listed after those.
    own_messages = notes | faults
    messages = [outcome.message for outcome in Outcome] + list(own_messages.values())
    message_numbers = outcomes.astype(int)
    message_numbers[list(own_messages)] = np.arange(len(Outcome), len(messages))

    frame = pd.DataFrame(numbers, copy=False)
    frame["status"] = pick([outcome.status for outcome in Outcome], outcomes)
    frame["message"] = pick(messages, message_numbers)
    return frame


def pick(values: list[Any], positions: Array) -> Any:
    """A column of ``values[position]`` for each position, made without a loop in Python."""
    return pd.Series(values).array.take(positions)


def beside_results(given: pd.DataFrame, results: pd.DataFrame) -> pd.DataFrame:
    """The user's columns, then the results. A column that has a result's name is renamed."""
    taken = {*given.columns, *results.columns}
    new_names = {}
    for name in results.columns:
        if name in given.columns:
            new_name = INPUT + name
            while new_name in taken:
                new_name = INPUT + new_name
            new_names[name] = new_name
    kept = given.rename(columns=new_names).reset_index(drop=True)
    return pd.concat([kept, results], axis=1).set_axis(given.index)
