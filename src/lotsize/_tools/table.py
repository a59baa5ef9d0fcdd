"""Many items at once: a DataFrame in, a DataFrame out."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from ..models._arguments import Argument
from ..models._base import EVALUATED, OUTCOMES, ArrayModel, Columns, Model, outcome
from ..models._numerics import Array, Items
from . import columns

MOST_COMBINATIONS = 1_000_000
MOST_CYCLE_COMBINATIONS = 1_000
_INVALID = outcome("invalid")
Faults = dict[int, str]


def table_arguments(model: type[Model]) -> dict[str, Argument]:
    """What the columns of a table may name."""
    today = {f"current_{name}": argument for name, argument in model._policy.items()}
    return {**model._parameters(), **model._limits, **today}


def solve_table(model: type[ArrayModel], frame: pd.DataFrame, /, **defaults: Any) -> pd.DataFrame:
    """Solve a model for every row of a table.

    Columns name the model's parameters, ``min_order``, ``order_multiple`` and today's policy
    (``current_order_quantity``, ``current_cycle_time``, ...), in any case and spacing. Keywords
    fill absent columns. A blank cell is invalid, and the text ``none`` means None.

    The result keeps the index, the order and every column, and adds the decisions, the objective,
    its parts, ``status`` and ``message``. A bad row is ``invalid``, and spares the rest.

    >>> import lotsize
    >>> items = pd.DataFrame({"demand_rate": [1300, 0], "holding_cost": [0.225, 1]})
    >>> solved = solve_table(lotsize.DiscountedDecay, items, ordering_cost=8, unit_cost=4.5)
    >>> solved.order_quantity.round(2).tolist(), solved.status.tolist()
    ([304.05, nan], ['optimal', 'invalid'])
    """
    return solve_rows(model, frame, defaults, {})


def solve_rows(
    model: type[ArrayModel],
    frame: pd.DataFrame,
    defaults: Mapping[str, Any],
    known_faults: Faults,
    progress: Callable[[float], None] | None = None,
) -> pd.DataFrame:
    """`solve_table`, for a caller that may have found some rows bad already."""
    if not (isinstance(model, type) and issubclass(model, ArrayModel)):
        raise TypeError(f"model must be one of the five papers' model classes, not {model!r:.60}")
    if not isinstance(frame, pd.DataFrame):
        raise TypeError(f"frame must be a pandas DataFrame, not {type(frame).__name__}")
    arrays, given, faults = _gather(model, frame, defaults)
    faults |= known_faults
    unset = np.broadcast_to(np.nan, len(frame))
    results = _run(
        model,
        Items(None, None, **arrays, **dict.fromkeys(model._policy, unset)),
        faults,
        True,
        progress,
    )
    notes: Faults = {}
    if any(name.startswith("current_") for name in given):
        notes = _add_saving(model, arrays, results, faults)
    codes = results.pop("outcome")
    if faults:
        codes[list(faults)] = _INVALID
        for values in results.values():
            values[list(faults)] = np.nan

    added = pd.DataFrame(results, copy=False)
    statuses, messages = (list(texts) for texts in zip(*OUTCOMES, strict=True))
    added["status"] = pd.Series(statuses).array.take(codes)
    notes |= faults
    codes = codes.astype(int)
    codes[list(notes)] = len(messages) + np.arange(len(notes))
    added["message"] = pd.Series([*messages, *notes.values()]).array.take(codes)

    taken, renamed = {*frame.columns, *added.columns}, {}
    for name in (name for name in added.columns if name in frame.columns):
        renamed[name] = f"input_{name}"
        while renamed[name] in taken:
            renamed[name] = f"input_{renamed[name]}"
    kept = frame.rename(columns=renamed).reset_index(drop=True)
    return pd.concat([kept, added], axis=1).set_axis(frame.index)


def _gather(
    model: type[ArrayModel], frame: pd.DataFrame, defaults: Mapping[str, Any]
) -> tuple[Columns, set[str], Faults]:
    """An array for every argument, the names that were given, and the bad rows."""
    arguments = table_arguments(model)
    if unknown := sorted(defaults.keys() - arguments.keys()):
        raise TypeError(f"{model.__name__} has no {unknown[0]}; it takes {', '.join(arguments)}")
    filled = {name: arguments[name].accept(name, value) for name, value in defaults.items()}
    found = columns.match(frame.columns, [*arguments, "current_order_quantity"])
    if found.keys() - arguments.keys():
        decisions = " and ".join(f"current_{name}" for name in model._decisions)
        raise ValueError(
            f"current_order_quantity does not fix a policy of {model.__name__}; give {decisions}"
        )
    results = {
        *model._policy,
        model._objective,
        "order_quantity",
        "cycle_time",
        f"current_{model._objective}",
    }
    unused = [
        h
        for h in frame.columns
        if h not in found.values() and h not in results and not str(h).startswith("part_")
    ]
    absent = [name for name in arguments if name not in found]
    notes = columns.near_misses(unused, absent)
    notes += [
        f"{name} is in the index, which is not used"
        for name in columns.match(frame.index.names, absent)
    ]
    if missing := [name for name in columns.required(arguments) if name not in found | filled]:
        raise ValueError(
            "; ".join([f"no column or value is given for {', '.join(missing)}", *notes])
        )
    columns.warn(notes)

    arrays: Columns = {}
    faults: Faults = {}
    for name, argument in arguments.items():
        if name in found:
            arrays[name], bad = columns.decode(name, argument, frame[found[name]])
            faults |= {
                row: f"{faults[row]}; {why}" if row in faults else why for row, why in bad.items()
            }
        else:
            value = argument.allowed.encode(filled.get(name, argument.default))
            arrays[name] = np.broadcast_to(value, len(frame))
    return arrays, {*found, *filled}, faults


def _run(
    model: type[ArrayModel],
    items: Items,
    faults: Faults,
    optimise: bool,
    progress: Callable[[float], None] | None = None,
    wanted: Array | bool = True,
) -> Columns:
    """Results for the valid rows and NaN for the rest. Rows found invalid are added to `faults`."""
    with np.errstate(all="ignore"):
        for broken, rule in model._rules(items):
            for row in np.flatnonzero(broken & wanted).tolist():
                faults.setdefault(row, rule)
    valid = np.full(len(items.demand_rate), wanted)
    valid[list(faults)] = False
    if valid.all():
        results = model._run(items, optimise, progress)
    else:
        some = model._run(items.take(np.flatnonzero(valid)), optimise, progress)
        results = {
            name: np.full(len(valid), EVALUATED if name == "outcome" else np.nan) for name in some
        }
        for name, values in some.items():
            results[name][valid] = values
    for code in np.flatnonzero(np.bincount(results["outcome"])):
        if OUTCOMES[code][0] == "invalid":
            faults |= dict.fromkeys(
                np.flatnonzero(results["outcome"] == code).tolist(), OUTCOMES[code][1]
            )
    return results


def _add_saving(
    model: type[ArrayModel], arrays: Columns, results: Columns, faults: Faults
) -> Faults:
    """Add the value of today's policy and the saving. Returns notes on those that overflowed."""
    policy = {name: arrays[f"current_{name}"] for name in model._policy}
    given = {name: ~np.isnan(values) for name, values in policy.items()}
    complete = np.any(
        [
            np.all([has == (name in form) for name, has in given.items()], axis=0)
            for form in model._policy_forms
        ],
        axis=0,
    )
    forms = ", or ".join(
        " and ".join(f"current_{name}" for name in sorted(form)) for form in model._policy_forms
    )
    for row in np.flatnonzero(np.any(list(given.values()), axis=0) & ~complete).tolist():
        faults.setdefault(row, f"today's policy is given by {forms}")
    found = dict(faults)
    today = _run(model, Items(None, None, **arrays, **policy), found, False, wanted=complete)
    faults |= {row: f"in today's policy, {why}" for row, why in found.items() if row not in faults}
    name = model._objective
    results[f"current_{name}"] = today[name]
    with np.errstate(all="ignore"):
        results["saving"] = (today[name] - results[name]) * (
            -1 if name == "profit_rate" else 1
        ) + 0.0
    lost = np.flatnonzero(complete & np.isnan(today[name]) & np.isfinite(results["order_quantity"]))
    return dict.fromkeys(lost.tolist(), "The value of today's policy overflowed.")


def sensitivity(model: Model, /, **values: Iterable[Any]) -> pd.DataFrame:
    """Solve a model for every combination of the given parameter values, the last varying fastest.

    >>> import lotsize
    >>> table = sensitivity(lotsize.example("trade-credit"), ordering_cost=[100, 200, 300])
    >>> table.cycle_time.round(3).tolist()
    [0.246, 0.348, 0.425]
    """
    if not isinstance(model, Model):
        raise TypeError(f"model must be a model with its parameters, not {model!r:.60}")
    arguments = {**model._parameters(), **model._limits}
    most = MOST_COMBINATIONS if isinstance(model, ArrayModel) else MOST_CYCLE_COMBINATIONS
    lists = {}
    for name, given in values.items():
        if name not in arguments:
            raise TypeError(
                f"{type(model).__name__} has no {name}; it takes {', '.join(arguments)}"
            )
        several = isinstance(given, Iterable) and not isinstance(given, str)
        lists[name] = list(islice(given, most + 1)) if several else [given]
        if not lists[name]:
            raise ValueError(f"{name} needs at least one value")
    shape = [len(given) for given in lists.values()]
    if math.prod(shape) > most:
        raise ValueError(
            f"the grid over {', '.join(lists)} is past the limit of {most:,} combinations"
        )
    grid = pd.DataFrame(index=range(math.prod(shape)))
    for (name, given), positions in zip(lists.items(), np.indices(shape), strict=True):
        accepted = (arguments[name].accept(name, value) for value in given)
        grid[name] = pd.Series(["none" if v is None else v for v in accepted]).array.take(
            positions.ravel()
        )
    if isinstance(model, ArrayModel):
        return solve_table(type(model), grid, **vars(model))
    rows = [_one_row(model, dict(grid.loc[row].items())) for row in grid.index]
    return pd.concat([grid, pd.DataFrame(rows)], axis=1)


def _one_row(model: Model, changes: dict[Any, Any]) -> dict[str, Any]:
    changes = {name: None if value == "none" else value for name, value in changes.items()}
    limits = {name: changes.pop(name) for name in model._limits if name in changes}
    result = replace(model, **changes).solve(**limits)
    numbers = {name: value for name, value in result._values.items() if isinstance(value, float)}
    parts = {f"part_{name}": value for name, value in result.breakdown.items()}
    return {**numbers, **parts, "status": result.status, "message": result.message}
