"""The ledger's verdicts on a reader's own table."""

import inspect
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import product
from typing import Any

import pandas as pd

from .._ledger import judge
from .._ledger.cite import beside
from ..models._base import Model
from ..papers._paper import Case, Cell, Route, Study, solved
from ..papers._printed import NUMERAL, Printed
from . import columns, writing

MOST_ROWS = 2_000
OBJECTIVES = ("cost_rate", "present_value", "total_cost", "profit_rate")
_PARTS = (
    "ordering purchase production holding markdown decay shortage lost_sales revenue"
    " interest_charged interest_earned"
)
RESULTS = (
    *("cycle_time", "stock_time", "order_quantity", "cycles", "stock_fraction"),
    *("scenario", "max_stock", "max_backlog", *OBJECTIVES),
    *(f"part_{name}" for name in _PARTS.split()),
)
_DIAGNOSES = {
    "policy_not_optimal": "It is right for the row's own policy, which is not the optimum.",
    "wrong_for_policy": (
        "It is wrong for the row's own policy, even allowing for that policy's rounding."
    ),
    "policy_not_allowed": "The model does not allow the row's policy.",
    "": "",
}


def check(
    model: Model | Callable[..., Model],
    table: pd.DataFrame,
    *,
    fixed: Iterable[str] = (),
    routes: Mapping[str, Callable[..., float]] | None = None,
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
    if isinstance(model, Model):
        _refuse_strays(
            [name for name in given if name not in found],
            table,
            [n for n in (*model._parameters(), *RESULTS) if n not in found],
        )

    records = table.to_dict("records")
    labels = _labels(records, given)
    numbers = {
        ("table", label, name): _printed(label, name, row[name])
        for label, row in zip(labels, records, strict=True)
        for name in results
    }
    inputs = {
        label: {name: _number(row[name]) for name in given}
        for label, row in zip(labels, records, strict=True)
    }
    cases = {label: _case(model, label, inputs[label], held, results) for label in labels}

    def own_routes(cell: Cell) -> Iterator[Route]:
        if cell.quantity in routes:
            others = {name: cell.other(name) for name in results if name != cell.quantity}
            known = {"model": cases[cell.row].model, **inputs[cell.row], **others}
            yield Route(
                "the paper's own formula",
                lambda _: _call(routes[cell.quantity], known, f"the route to {cell.quantity}"),
            )

    study = Study(
        key="check",
        quantities={name: name for name in results},
        case=lambda cell: cases[cell.row],
        routes=own_routes,
    )
    lines = judge.judge(study, numbers)
    for line in lines:
        row = {name: numbers["table", line["row"], name] for name in results}
        line["diagnosis"] = _diagnose(study, cases[line["row"]], row, line)
        best = solved(cases[line["row"]].model, **cases[line["row"]].held)
        trouble = best.message if math.isnan(line["exact"]) else ""
        line["cause"] = " ".join(
            filter(None, [line["cause"], _DIAGNOSES[line["diagnosis"]], trouble])
        )
    return pd.DataFrame(lines)


def _refuse_strays(headers: list[Any], table: pd.DataFrame, absent: list[str]) -> None:
    """A misspelt input would turn right numbers into accusations."""
    if notes := columns.near_misses(headers, absent):
        raise ValueError("; ".join(notes) + " Rename it or drop it.")
    numeric = [h for h in headers if all(isinstance(_number(cell), float) for cell in table[h])]
    columns.warn(
        f"the column {header!r} names no parameter or result, and only labels the rows"
        for header in numeric
    )


def _number(cell: Any) -> Any:
    numeric = NUMERAL.fullmatch(cell.strip()) if isinstance(cell, str) else type(cell) is int
    return float(cell) if numeric else cell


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
    wanted = inspect.signature(function).parameters.values()
    if any(one.kind is one.VAR_KEYWORD for one in wanted):
        return function(**values)
    absent = [one.name for one in wanted if one.name not in values and one.default is one.empty]
    if absent and len(wanted) == 1 and absent[0] not in RESULTS:
        return function(pd.Series(values, dtype=object))
    if absent:
        raise ValueError(
            f"{role} asks for {absent[0]}, and may read only {', '.join(map(str, values))}"
        )
    return function(**{one.name: values[one.name] for one in wanted if one.name in values})


def _case(
    model: Any, label: str, inputs: dict[Any, Any], held: list[str], results: list[Any]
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
        best = solved(model, **decisions)
    except ValueError as error:
        raise ValueError(f"in row {label}: {error}") from error
    offered = [*best._values, *(f"part_{name}" for name in best.breakdown)]
    if strays := [name for name in results if name not in offered]:
        raise ValueError(
            f"{type(model).__name__} has no result {strays[0]}; it has"
            f" {', '.join(n for n in offered if n in RESULTS)}"
        )
    return Case(model, decisions)


def _diagnose(study: Study, case: Case, row: dict[str, Printed], line: judge.Line) -> str:
    policy, quantity = judge.printed_policy(study, case, row), line["quantity"]
    if (
        quantity not in OBJECTIVES
        or line["standing"] not in ("differs", "no_optimum")
        or not policy
    ):
        return ""
    # The authors may have costed any policy that rounds to the printed one.
    rounded = [name for name in policy if name in row and name not in case.model._counts]
    values = [line["exact_at_printed"]]
    for steps in product((-1, -0.5, 0, 0.5, 1), repeat=len(rounded)):
        nearby = {
            name: policy[name] + step * row[name].unit
            for name, step in zip(rounded, steps, strict=True)
        }
        values.append(
            judge.read(study, quantity, case.model, judge.valued(case.model, policy | nearby))
        )
    if not (values := [value for value in values if not math.isnan(value)]):
        return "policy_not_allowed" if judge.valued(case.model, policy) is None else ""
    nearest = min(max(row[quantity].value, min(values)), max(values))
    return "policy_not_optimal" if row[quantity].agrees(nearest) else "wrong_for_policy"


def report(cells: pd.DataFrame, format: str = "markdown") -> str:
    r"""The result of `check` or `ledger` as ``"markdown"`` or ``"latex"``, for a referee's letter.

    >>> import lotsize
    >>> print(report(lotsize.ledger("markdown")).splitlines()[0][:36])
    Of 10 printed numbers, 10 agree with
    """
    if format not in ("markdown", "latex", "table"):
        raise ValueError(f"format must be 'markdown' or 'latex', not {format!r}")
    counts = cells.standing.value_counts()
    summary = (
        f"Of {len(cells)} printed numbers, {counts.get('holds', 0)} agree with the stated model's"
        " exact answer to within one unit of the last printed digit, and"
        f" {counts.get('differs', 0)} differ."
    )
    for standing, words in (
        ("no_optimum", "the model has no optimum"),
        ("not_applicable", "no comparison could be made"),
    ):
        summary += f" For {counts[standing]} {words}." if standing in counts else ""
    rows = cells.row if cells.table.nunique() == 1 else cells.table + ", " + cells.row
    shown = pd.DataFrame(
        {
            "row": rows.str.replace(r",(?=\S)", ", ", regex=True),
            "quantity": cells.quantity,
            "printed": cells.printed,
        }
    )
    shown["exact"] = list(map(beside, cells.printed, cells.exact))
    shown["standing"], shown["verdict"] = cells.standing, cells.verdict
    notes = [
        f"Row {row}, {line.quantity}: {_DIAGNOSES[line.diagnosis]}"
        + (
            f" That policy gives {value}."
            if (value := beside(line.printed, line.exact_at_printed))
            else ""
        )
        for row, line in zip(shown.row, writing.rows_of(cells), strict=True)
        if getattr(line, "diagnosis", "")
    ]
    escape = {"markdown": writing.markdown_text, "latex": writing.latex_text}.get(
        format, writing.terminal_text
    )
    body = (
        writing.latex(shown, wrap_first=True)
        if format == "latex"
        else writing.as_text(shown, format)
    )
    return "\n\n".join([summary, body.rstrip(), *map(escape, notes)]) + "\n"
