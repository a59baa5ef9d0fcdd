"""What a report must say about a checked table as a whole, in words that can be saved."""

import inspect
import json
import re
import textwrap
from collections.abc import Mapping
from functools import partial
from numbers import Real
from typing import Any

from ..models import Model, Problem, describe, inputs_of
from .row import Row
from .row_findings import RowFindings
from .study import UserStudy

CAUTION = "Caution: "  # starts each sentence in the column "cautions"
_LONGEST_VALUE = 60  # characters
_LONGEST_DEFINITION = 5000
_ROWS_NAMED = 3


def late_cautions(
    study: UserStudy, findings: Mapping[str, RowFindings], errors: Mapping[str, Exception]
) -> list[str]:
    """The cautions that can be given only once the rows have been judged."""
    return [*_on_faults(study, errors), *_on_bounds(findings), *_on_doubts(findings)]


def whole_table(study: UserStudy, cautions: list[str]) -> dict[str, str]:
    """The columns of `check` that are the same on every line."""
    return {
        "model": _model_in_words(study),
        "fixed": ", ".join(study.options.fixed),
        "given": ", ".join(study.given),
        "not_judged": ", ".join(study.not_judged),
        "cautions": " ".join(f"{CAUTION}{caution.rstrip('.')}." for caution in cautions),
        "definition": json.dumps(_definition(study.rows[0])[:_LONGEST_DEFINITION]),
    }


def _definition(row: Row) -> str:
    """The source of each function that the user wrote, or else the model's own formulas."""
    model = row.case.model
    functions = [row.source, getattr(model, "function", None), *inputs_of(model).values()]
    texts: list[str] = []
    if not isinstance(model, Problem):
        paragraphs = inspect.cleandoc(type(model).__doc__ or "").split("\n\n")
        formulas = [one for one in paragraphs if ":math:" in one] or paragraphs[:2]
        texts += [re.sub(r":math:`(.*?)`", r"$\1$", one, flags=re.DOTALL) for one in formulas]
    for function in filter(callable, functions):
        try:
            source = textwrap.dedent(inspect.getsource(getattr(function, "func", function))).strip()
        except (OSError, TypeError):  # as for a function that was typed at Python's prompt
            source = (
                f"# The source of {_function_name(function)} was not found. Please add it here."
            )
        if not any(source in text for text in texts):
            texts.append(source)
    return "\n\n".join(texts).replace("``", "")


def _model_in_words(study: UserStudy) -> str:
    row = study.rows[0]
    model = row.case.model
    description = describe(model)
    aim = "maximises" if description.maximise else "minimises"
    sentences = [f"{_name(model)}, which {aim} {description.objective} over {_decisions(model)}."]
    if not isinstance(row.source, Model):
        sentences.append(f"The function {_function_name(row.source)} makes it for each row.")
        sentences.append(f"In row {row.label}, its inputs are {_listed(inputs_of(model))}.")
    elif stated := _inputs_in_force(study.rows):
        sentences.append(f"Unless a row changes them, its inputs are {_listed(stated)}.")
    if row.limits:
        sentences.append(f"The search is limited by {_listed(row.limits)}.")
    if study.options.rounded:
        sentences.append(f"These inputs may be rounded: {', '.join(study.options.rounded)}.")
    for result in study.results:
        header = result.column.header
        if result.is_change:
            sentences.append(
                f"The column {header!r} is read as the per cent change in {result.name} from the"
                " base case."
            )
        elif result.name != header:
            sentences.append(f"The column {header!r} is read as {result.name}.")
        if result.digits:
            digits = "digit" if result.digits == 1 else "digits"
            sentences.append(f"The column {header!r} has {result.digits} significant {digits}.")
    return " ".join(sentences)


def _inputs_in_force(rows: list[Row]) -> dict[str, Any]:
    """The inputs of the base case, but for those that every row replaces."""
    return {
        name: value
        for name, value in rows[0].base.inputs.items()
        if rows[0].changes or not all(name in row.listed for row in rows)
    }


def _name(model: Model) -> str:
    if isinstance(model, Problem):
        return f"A Problem with the function {_function_name(model.function)}"
    return type(model).__name__


def _function_name(function: object) -> str:
    function = function.func if isinstance(function, partial) else function
    return str(getattr(function, "__name__", type(function).__name__))


def _decisions(model: Model) -> str:
    if not isinstance(model, Problem):
        return " and ".join(describe(model).decisions)
    *others, last = (
        f"{name} from {one[0]:g} to {one[-1]:g}" for name, one in model.decisions.items()
    )
    return f"{', '.join(others)} and {last}" if others else last


def _listed(values: Mapping[str, Any]) -> str:
    return ", ".join(f"{name} = {_value(value)}" for name, value in values.items()) or "none"


def _value(value: Any) -> str:
    if callable(value):
        return "a function"
    if isinstance(value, Real) and not isinstance(value, bool):
        return f"{float(value):.10g}"
    return " ".join(str(value).split())[:_LONGEST_VALUE]


def _on_bounds(findings: Mapping[str, RowFindings]) -> list[str]:
    """An answer on a bound says more about the bound than about the paper."""
    on_a_bound = {
        label: found.at_bounds
        for label, found in findings.items()
        if found.at_bounds
        and any(abs(one.gap) > 0 and one.standing != "holds" for one in found.standings.values())
    }
    if not on_a_bound:
        return []
    names = dict.fromkeys(name for names in on_a_bound.values() for name in names)
    return [
        f"the exact answer has {', '.join(names)} on a bound in {_rows(list(on_a_bound))}; if the"
        " paper has no such bound, widen it before you trust the differences"
    ]


def _on_doubts(findings: Mapping[str, RowFindings]) -> list[str]:
    doubts = {label: found.doubts for label, found in findings.items() if found.doubts}
    if not doubts:
        return []
    return [
        f"the solver is in doubt in {_rows(list(doubts))}: {' '.join(next(iter(doubts.values())))}"
    ]


def on_rival_rows(rows: list[Row], findings: Mapping[str, RowFindings]) -> list[str]:
    """Rows with no inputs can't all be optimal. They may be rivals, so it is no warning."""
    has_inputs = any(row.listed or row.factors or row.held for row in rows)
    answers = {repr(row.printed) for row in rows}
    if has_inputs or len(answers) < 2 or not any(one.share_differing for one in findings.values()):
        return []
    return [
        "the rows have the same inputs but print different numbers; if they list a decision that is"
        " not optimised, name it in fixed= or --fixed"
    ]


def on_rounding(names: list[str]) -> str:
    """What to say first of a table that differs only as rounded inputs could make it."""
    return (
        f"every number would agree if {' and '.join(names)} had more digits than are stated, so"
        " none is called wrong; to allow for that, give rounded= or --rounded"
    )


def _on_faults(study: UserStudy, errors: Mapping[str, Exception]) -> list[str]:
    reasons: dict[str, list[str]] = {}
    for label, error in errors.items():
        reasons.setdefault(str(error), []).append(label)
    cautions = [f"{_rows(labels)} can't be judged: {why}" for why, labels in reasons.items()]
    if len(cautions) > _ROWS_NAMED:
        cautions[_ROWS_NAMED:] = [f"in all, {len(errors)} rows can't be judged"]
    faults = [
        (entry.row.label, fault)
        for entry in study.entries
        for result in study.results
        if entry.row.label not in errors and (fault := result.fault(entry.position))
    ]
    if faults:
        labels = list(dict.fromkeys(label for label, _ in faults))
        cautions.append(f"a cell can't be read in {_rows(labels)}: {faults[0][1]}")
    return cautions


def _rows(labels: list[str]) -> str:
    if len(labels) == 1:
        return f"row {labels[0]}"
    more = f" and {len(labels) - _ROWS_NAMED} more" if len(labels) > _ROWS_NAMED else ""
    return f"rows {'; '.join(labels[:_ROWS_NAMED])}{more}"
