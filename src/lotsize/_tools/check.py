"""The ledger's verdicts on a reader's own table."""

import inspect
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from .._ledger import judge
from ..models._base import Model
from ..papers._paper import Case, Cell, Route, Study
from ..papers._printed import NUMERAL, Printed
from . import columns
from .diagnosis import DIAGNOSES, OBJECTIVES, at_threshold, diagnose

MOST_ROWS = 2_000
_PARTS = (
    "ordering purchase production holding markdown decay shortage lost_sales revenue"
    " interest_charged interest_earned"
)
RESULTS = (
    *("cycle_time", "stock_time", "order_quantity", "cycles", "stock_fraction"),
    *("scenario", "max_stock", "max_backlog", *OBJECTIVES),
    *(f"part_{name}" for name in _PARTS.split()),
)


def check(
    model: Model | Callable[..., Model],
    table: pd.DataFrame,
    *,
    fixed: Iterable[str] = (),
    routes: Mapping[str, Callable[..., float]] | None = None,
    max_cycle_time: float | None = None,
) -> pd.DataFrame:
    """Judge every printed number of a table, by the ledger's own rule.

    Parameters
    ----------
    model
        A model, whose parameters the table's columns change; or a function from a row's inputs to
        a model. The function gets the columns that its arguments name, or else the whole row.
    table
        Columns that name results hold the printed numbers as text, since the last digit sets the
        tolerance. Read the file with ``pandas.read_csv(path, dtype=str)``.
    fixed
        Decisions that the table lists and does not optimise.
    routes
        The paper's own formula for a result, called like a model function. It may also name the
        row's other results, or ``model``. A number that it gives is ``reproduced``.
    max_cycle_time
        The longest cycle that a `Cycle` considers.

    Returns
    -------
    A row for each cell, with the ledger's columns. For an objective that does not hold,
    ``diagnosis`` is ``policy_not_optimal``, ``wrong_for_policy`` or ``policy_not_allowed``.

    Examples
    --------
    >>> import lotsize
    >>> table = pd.DataFrame({"cycle_time": ["0.353"], "total_cost": ["21225.5"]})
    >>> cells = check(lotsize.example("trade-credit"), table)
    >>> cells.standing.tolist(), cells.diagnosis[1]
    (['differs', 'differs'], 'policy_not_optimal')
    """
    if isinstance(model, type) or not (isinstance(model, Model) or callable(model)):
        raise TypeError(
            "model must be a model with its parameters, or a function that makes one, not"
            f" {model!r:.60}"
        )
    if not isinstance(table, pd.DataFrame):
        raise TypeError(f"table must be a pandas DataFrame, not {type(table).__name__}")
    if not 0 < len(table) <= MOST_ROWS:
        raise ValueError(f"table must have from 1 to {MOST_ROWS:,} rows, not {len(table):,}")
    held, routes = [fixed] if isinstance(fixed, str) else list(fixed), routes or {}
    found = columns.match(
        table.columns, [*RESULTS, *(model._parameters() if isinstance(model, Model) else ())]
    )
    table = table.rename(columns={header: name for name, header in found.items()})
    results = [name for name in table.columns if name in RESULTS and name not in held]
    for kind, names, known in (("fixed", held, found), ("routes", routes, results)):
        if absent := [name for name in names if name not in known]:
            raise ValueError(
                f"{kind} names {absent[0]}, which is not among the table's result columns"
            )
    if not results:
        raise ValueError(f"no column names a result to check, such as {', '.join(RESULTS[:12])}")
    given = [name for name in table.columns if name not in results]
    records = table.to_dict("records")
    labels = _labels(records, given)
    rows = {
        label: {name: _printed(label, name, record[name]) for name in results}
        for label, record in zip(labels, records, strict=True)
    }
    inputs = {
        label: {name: _number(record[name]) for name in given}
        for label, record in zip(labels, records, strict=True)
    }
    limits = {} if max_cycle_time is None else {"max_cycle_time": max_cycle_time}
    cases = {label: _case(model, label, inputs[label], held, results, limits) for label in labels}
    used = {*found, *_reads(model, given)}
    used.update(name for route in routes.values() for name in _reads(route, ["model", *given]))
    _refuse_strays(
        table[[name for name in given if name not in used]], cases[labels[0]].model, used
    )

    def own_routes(cell: Cell) -> Iterator[Route]:
        if cell.quantity in routes:
            others = {name: cell.other(name) for name in results if name != cell.quantity}
            known = {"model": cases[cell.row].model, **inputs[cell.row], **others}
            yield Route("the paper's own formula", lambda _: _follow(routes, cell, known))

    study = Study(
        key="check",
        quantities={name: name for name in results},
        case=lambda cell: cases[cell.row],
        routes=own_routes,
    )
    cases |= {label: at_threshold(study, case, rows[label]) for label, case in cases.items()}
    numbers = {("table", label, name): rows[label][name] for label in labels for name in results}
    lines = judge.judge(study, numbers)
    for line in lines:
        case, row = cases[line["row"]], rows[line["row"]]
        line["diagnosis"] = diagnose(study, case, row, line)
        notes = [line["cause"], DIAGNOSES[line["diagnosis"]]]
        if line["quantity"] in OBJECTIVES and not judge.printed_policy(study, case, row):
            notes.append("The row prints no whole policy to compare it with.")
        if math.isnan(line["exact"]):
            notes.append(case.best().message)
        line["cause"] = " ".join(filter(None, notes))
    if any(
        one["standing"] == "differs" and abs(one["gap"]) < 1e-9 * abs(one["exact"]) for one in lines
    ):
        columns.warn(["some numbers differ only beyond the nine digits that the solvers promise"])
    return pd.DataFrame(lines)


def _reads(function: Any, names: list[Any]) -> list[Any]:
    """Those of `names` that `_call` gives to a function."""
    if isinstance(function, Model):
        return []
    wanted = inspect.signature(function).parameters
    if _takes_row(function, names) or any(p.kind is p.VAR_KEYWORD for p in wanted.values()):
        return names
    return [name for name in names if name in wanted]


def _takes_row(function: Callable[..., Any], names: Iterable[Any]) -> bool:
    """Whether the function needs just one argument, which names no value and no result."""
    wanted = list(inspect.signature(function).parameters.values())
    if len(wanted) != 1 or wanted[0].kind is wanted[0].VAR_KEYWORD:
        return False
    spelt = {columns.plain(name) for name in (*names, *RESULTS)}
    return wanted[0].default is wanted[0].empty and columns.plain(wanted[0].name) not in spelt


def _refuse_strays(strays: pd.DataFrame, model: Model, used: set[Any]) -> None:
    """An input that is misspelt or passed over would turn right numbers into accusations."""
    for header in columns.match(strays.columns, model._parameters()).values():
        raise ValueError(f"the model function does not take the column {header!r}")
    absent = [name for name in (*model._parameters(), *RESULTS) if name not in used]
    if notes := columns.near_misses(strays.columns, absent):
        raise ValueError("; ".join(notes) + " Rename it or drop it.")
    columns.warn(
        f"the column {header!r} names no parameter or result, and only labels the rows"
        for header in strays.columns
        if all(isinstance(_number(cell), float) for cell in strays[header])
    )


def _follow(routes: Mapping[str, Callable[..., float]], cell: Cell, known: dict[Any, Any]) -> float:
    try:
        return float(_call(routes[cell.quantity], known, "it"))
    except (ArithmeticError, TypeError, ValueError) as error:
        raise ValueError(
            f"in row {cell.row}, the route to {cell.quantity} failed: {error}"
        ) from error


def _number(cell: Any) -> Any:
    return float(cell) if type(cell) is int else columns.as_number(cell)


def _labels(records: list[dict[Any, Any]], inputs: list[Any]) -> list[str]:
    """Each row's inputs that vary, with its number where they don't tell it apart."""
    varied = [name for name in inputs if len({str(row[name]) for row in records}) > 1]
    labels = [",".join(f"{name}={row[name]}" for name in varied) for row in records]
    if all(labels) and len(set(labels)) == len(labels):
        return labels
    return [f"{number},{label}".rstrip(",") for number, label in enumerate(labels, 1)]


def _printed(label: str, name: str, cell: Any) -> Printed:
    if not isinstance(cell, str) and pd.isna(cell):
        return Printed("")
    if not isinstance(cell, str) and type(cell) is not int:
        raise TypeError(
            f"{name} must hold the printed numbers as text, not {cell!r}: a float has lost its"
            " trailing zeros. Read the file with pandas.read_csv(path, dtype=str)"
        )
    text = str(cell).strip().replace("\N{MINUS SIGN}", "-")
    if text and not (NUMERAL.fullmatch(text) and len(text) < 40):
        raise ValueError(
            f"{name} in row {label} must be a plain number such as 1234.50, or blank, not {cell!r}"
        )
    return Printed(text)


def _call(function: Callable[..., Any], values: dict[Any, Any], role: str) -> Any:
    """Pass the values that the function names or, if its one argument names none, the row."""
    if _takes_row(function, values):
        return function(pd.Series(values, dtype=object))
    wanted = inspect.signature(function).parameters.values()
    absent = [one.name for one in wanted if one.name not in values and one.default is one.empty]
    if absent and not any(one.kind is one.VAR_KEYWORD for one in wanted):
        raise ValueError(
            f"{role} asks for {absent[0]}, and may read only {', '.join(map(str, values))}"
        )
    return function(**{name: values[name] for name in _reads(function, list(values))})


def _case(
    model: Any,
    label: str,
    inputs: dict[Any, Any],
    held: list[str],
    results: list[Any],
    limits: dict[str, float],
) -> Case:
    try:
        if isinstance(model, Model):
            changed = {name: a for name, a in model._parameters().items() if name in inputs}
            model = replace(
                model,
                **{name: columns.value_of(name, a, inputs[name]) for name, a in changed.items()},
            )
        elif not isinstance(model := _call(model, inputs, "the model function"), Model):
            raise TypeError(f"the model function must return a model, not {model!r:.60}")
        if strays := [name for name in held if name not in model._policy]:
            raise ValueError(f"fixed may name {', '.join(model._policy)}, not {strays[0]}")
        decisions = {
            name: columns.value_of(name, model._policy[name], inputs[name]) for name in held
        }
        free = len(decisions) < len(model._free_decisions)
        case = Case(model, decisions, limits=limits if free else {})
        best = case.best()
    except ValueError as error:
        raise ValueError(f"in row {label}: {error}") from error
    offered = [*best._values, *(f"part_{name}" for name in best.breakdown)]
    if strays := [name for name in results if name not in offered]:
        raise ValueError(
            f"{type(model).__name__} has no result {strays[0]}; it has"
            f" {', '.join(n for n in offered if n in RESULTS)}"
        )
    return case
