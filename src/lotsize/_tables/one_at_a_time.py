"""The usual sensitivity table of a paper: one input changes in each row, and the rest stay."""

import math
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

import pandas as pd

from ..models import PART, Model, describe, inputs_of
from . import holding
from .sensitivity import sensitivity

CHANGE = "_change"  # ends the name of a column of per cent changes


def one_at_a_time(model: Model, /, **values: Iterable[Any]) -> pd.DataFrame:
    """Solve a model again for each given value of each input, with the other inputs as they are.

    The keywords are as for `sensitivity`: values, or changes such as ``"-20%"``.

    Returns
    -------
    DataFrame
        A row for each value. It has ``parameter``, its ``change`` in per cent and its ``value``.
        Then come the results, with the objective last; each result's change from the model's own
        optimum in per cent, as ``<result>_change``; any parts; and ``status`` and ``message``. A
        change from 0, or from no optimum, is NaN.

    Examples
    --------
    >>> import lotsize
    >>> model = lotsize.example("trade-credit")
    >>> table = one_at_a_time(model, ordering_cost=["-20%", "+20%"], holding_cost=[4])
    >>> table[["parameter", "change", "value", "cycle_time", "cycle_time_change"]].round(3)
           parameter  change  value  cycle_time  cycle_time_change
    0  ordering_cost   -20.0   80.0       0.220            -10.564
    1  ordering_cost    20.0  120.0       0.270              9.531
    2   holding_cost   100.0    4.0       0.194            -21.015
    """
    return vary_singly(model, values, held={})


def vary_singly(
    model: Model, values: Mapping[str, Iterable[Any]], *, held: Mapping[str, Any]
) -> pd.DataFrame:
    """`one_at_a_time`, with keywords of `sensitivity`, such as a limit, that every row has."""
    if not values:
        raise TypeError('give at least one input to vary, as in h=["-20%", "+20%"]')
    tables = {name: sensitivity(model, **{**held, name: one}) for name, one in values.items()}
    description = describe(model)
    results = sorted(description.results, key=lambda name: name == description.objective)
    columns = ["parameter", "change", "value", *results, *(name + CHANGE for name in results)]
    for name in results:
        if columns.count(name) > 1:
            raise ValueError(f"the result {name} is named like another column; rename it")

    limits = {name: value for name, value in held.items() if name in description.limits}
    stated = {**inputs_of(model), **holding.implied_rate(model), **limits}
    base = model.solve(**limits)
    for name, table in tables.items():
        varied = table[name]
        table["parameter"] = name
        table["change"] = [_per_cent(value, stated.get(name)) for value in varied]
        table["value"] = varied
        for result in results:
            before = getattr(base, result) if base.status == "optimal" else math.nan
            after = table[result].where(table.status == "optimal")
            table[result + CHANGE] = [_per_cent(value, before) for value in after]
    kept = [*columns, *(PART + name for name in description.parts), "status", "message"]
    return pd.concat([table[kept] for table in tables.values()], ignore_index=True)


def _per_cent(value: Any, base: Any) -> float:
    """The change from a base. It is NaN unless both are numbers and the base is not 0."""
    if not all(isinstance(one, Real) and not isinstance(one, bool) for one in (value, base)):
        return math.nan
    if base == 0:
        return math.nan
    change = 100 * (value - base) / base
    return round(float(change), 10) + 0.0  # 20 and 0, not 19.999999999999996 and -0
