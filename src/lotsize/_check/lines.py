"""The ledger's verdicts on a reader's own table."""

import json
import math
from collections.abc import Callable
from typing import Any

import pandas as pd

from .._verdicts.judge import COLUMNS, Line, judge
from .._verdicts.study import Cell, Route, Study
from . import about
from .functions import call
from .guesses import rows_in_doubt
from .layout import in_row
from .other_optima import restarted
from .results import ResultColumn
from .rounding import COULD_BE_ROUNDING, rounding_that_fits, with_constants_settled
from .row_findings import RowFindings, examine
from .study import Entry, UserStudy

# What `check` adds to the ledger's columns. A report needs no more, so it can be made from a file.
OWN_COLUMNS = (
    *("diagnosis", "policy", "relative_regret", "note", "corrected", "header", "typed_row"),
    *("model", "fixed", "given", "not_judged", "cautions", "definition"),
)
_TABLE = "table"


def judge_table(
    study: UserStudy, progress: Callable[[float], None]
) -> tuple[pd.DataFrame, list[str]]:
    """A line for each printed number, and the cautions that the study does not have yet.

    `progress` is told what share of the rows is done.
    """
    _require_a_readable_number(study)
    study = study.with_rows(with_constants_settled(restarted(study.rows, progress)))
    findings, errors = _examined(study)
    if not findings:
        raise in_row(*next(iter(errors.items())))

    judged = {(line["row"], line["quantity"]): line for line in _judged_lines(study, findings)}
    cautions = about.late_cautions(study, findings, errors)
    rounded = rounding_that_fits([row for row in study.rows if row.label in findings])
    first = [about.on_rounding(rounded)] if rounded else []
    last = about.on_rival_rows(study.rows, findings)
    whole_table = about.whole_table(study, [*first, *study.cautions, *cautions, *last])
    lines = []
    for entry in study.entries:
        label = entry.row.label
        for result in study.results:
            if label in errors:
                line = _unjudged_line(entry, result, errors[label])
            else:
                line = _finished(judged[label, result.quantity], entry, result, findings[label])
            if rounded and findings.get(label) and findings[label].share_differing:
                line = _blaming_rounding(line, rounded)
            line["header"] = str(result.column.header)
            line["typed_row"] = json.dumps(entry.typed, ensure_ascii=False)
            lines.append(line | whole_table)
    return pd.DataFrame(lines, columns=[*COLUMNS, *OWN_COLUMNS]), cautions


def _examined(study: UserStudy) -> tuple[dict[str, RowFindings], dict[str, Exception]]:
    """The findings on each row that can be judged, and why each other row can't be."""
    findings: dict[str, RowFindings] = {}
    errors: dict[str, Exception] = {}
    for entry in study.entries:
        try:
            if entry.error is not None:
                raise entry.error
            findings[entry.row.label] = examine(entry.row)
        except (ArithmeticError, TypeError, ValueError) as error:
            errors[entry.row.label] = error  # a bad input may only show when the model is solved
    labels = [entry.row.label for entry in study.entries]
    shares = {labels.index(label): found.share_differing for label, found in findings.items()}
    for position, why in sorted(rows_in_doubt(study.guesses, shares).items()):
        errors[labels[position]] = ValueError(why)
        del findings[labels[position]]
    return findings, errors


def _blaming_rounding(line: Line, names: list[str]) -> Line:
    """A line of a row that may be right at inputs with more digits, so that nothing is wrong."""
    line = line | {"diagnosis": "", "policy": ""}
    note = f"{COULD_BE_ROUNDING} {' and '.join(names)}."
    return line | {"note": note, "cause": note} if line["standing"] == "differs" else line


def _require_a_readable_number(study: UserStudy) -> None:
    if any(printed.text for row in study.rows for printed in row.printed.values()):
        return
    for entry in study.entries:
        for result in study.results:
            if fault := result.fault(entry.position):
                raise ValueError(f"in row {entry.row.label}, {fault}")


def _judged_lines(study: UserStudy, findings: dict[str, RowFindings]) -> list[Line]:
    """The ledger's line for each cell of the rows that could be examined."""
    entries = {entry.row.label: entry for entry in study.entries if entry.row.label in findings}
    formulas = study.options.routes

    def routes(cell: Cell) -> list[Route]:
        if cell.quantity not in formulas:
            return []
        entry = entries[cell.row]
        row = entry.row
        others = {name: cell.other(name) for name in row.printed if name != cell.quantity}
        readable = {"model": row.case.model, **entry.loose, **row.inputs, **row.held, **others}
        value = _apply_formula(formulas[cell.quantity], readable, cell)
        return [Route("the paper's own formula", compute=lambda departures: value)]

    for_the_judge = Study(
        key="check",
        quantities={quantity: quantity for quantity in study.quantities},
        case=lambda cell: entries[cell.row].row.case,
        routes=routes,
    )
    numbers = {}
    standings = {}
    for label, entry in entries.items():
        for quantity, printed in entry.row.printed.items():
            numbers[_TABLE, label, quantity] = printed
            standings[_TABLE, label, quantity] = findings[label].standings[quantity]
    return judge(for_the_judge, numbers, standings=standings)


def _apply_formula(formula: Callable[..., float], readable: dict[Any, Any], cell: Cell) -> float:
    try:
        return float(call(formula, readable, role="it"))
    except (ArithmeticError, TypeError, ValueError) as error:
        raise ValueError(
            f"in row {cell.row}, the route to {cell.quantity} failed: {error}"
        ) from error


def _finished(line: Line, entry: Entry, result: ResultColumn, findings: RowFindings) -> Line:
    """The judge's line, with what only a reader's table has."""
    quantity = result.quantity
    note = findings.notes[quantity]
    cause = f"{line['cause']} {note}".strip()
    if fault := result.fault(entry.position):
        note = cause = f"It can't be read: {fault}."
    elif line["standing"] == "holds" and note:
        cause = note  # it does not simply agree with the exact answer
    corrected = ""
    if line["standing"] == "differs":
        exact = line["exact"] if math.isnan(line["exact_as_used"]) else line["exact_as_used"]
        corrected = result.corrected(entry.position, exact, is_count=quantity in findings.counts)
    return line | {
        "cause": cause,
        "diagnosis": findings.diagnoses.get(quantity, ""),
        "policy": findings.policy,
        "relative_regret": findings.relative_regret,
        "note": note,
        "corrected": corrected,
    }


def _unjudged_line(entry: Entry, result: ResultColumn, error: Exception) -> Line:
    """The line of a cell whose row has inputs that can't be used."""
    label = entry.row.label
    note = f"The row can't be judged: {str(error).rstrip('.')}."
    numbers = ("exact", "gap", "relative_gap", "exact_at_printed", "recomputed", "regret")
    numbers_as_used = ("exact_as_used", "regret_as_used", "relative_regret")
    return {
        **dict.fromkeys([*COLUMNS, *OWN_COLUMNS], ""),
        **dict.fromkeys([*numbers, *numbers_as_used], math.nan),
        "id": f"check/{_TABLE}/{label}/{result.quantity}",
        "paper": "check",
        "table": _TABLE,
        "row": label,
        "quantity": result.quantity,
        "printed": entry.row.printed[result.quantity].text,
        "standing": "not_applicable",
        "verdict": "illegible",
        "cause": note,
        "note": note,
    }
