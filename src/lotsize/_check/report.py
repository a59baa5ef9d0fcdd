"""Verdicts as a report for an editor. Each function below `report` writes one of its sections."""

import json
import math
import re
from typing import Any

import pandas as pd

from .._verdicts.printed import Printed, beside
from .._write import STYLES, Style, counted, rows_of
from .._write.latex import latex_document
from .about import CAUTION
from .diagnosis import DIAGNOSES
from .rounding import COULD_BE_ROUNDING
from .saved_verdicts import Saved, as_frame, as_text, restored, typed_cells

_POLICIES = {
    "local_optimum": "a rival local optimum",
    "not_optimal": "not optimal",
    "not_allowed": "not allowed",
}
_NO_HEADER = re.compile(r"column_\d+")  # what the readers call a column that has no header
_MOST_CAUSES = 5


class Report(str):
    """The text of a report in Markdown. A notebook shows it typeset."""

    def _repr_markdown_(self) -> str:
        return str(self)


def report(
    cells: Saved,
    format: str = "markdown",
    *,
    causes: Saved | None = None,
    title: str | None = None,
    paper: str | None = None,
    document: bool = False,
) -> str:
    r"""The result of `check` or `ledger` as ``"markdown"`` or ``"latex"``, for an editor.

    It gives what was not judged, the model with its formulas or source, any likely causes, the
    worst gaps, what the printed policies lose, and a corrected table.

    Parameters
    ----------
    cells, causes
        The results of `check` and `explain`. Both may have been saved and read back, or be the
        paths of such files.
    title, paper
        The report's title, and the name of the paper that it is about.
    document
        Whether LaTeX is a whole document, and not a fragment to put into one.

    Examples
    --------
    >>> import lotsize
    >>> print(report(lotsize.ledger("markdown")).splitlines()[0][:36])
    Of 10 printed numbers, 10 agree with
    """
    if format not in STYLES:
        raise ValueError(f"format must be 'markdown' or 'latex', not {format!r}")
    if document and format != "latex":
        raise ValueError(f"only LaTeX can be a document, and the format is {format!r}")
    style = STYLES[format]
    cells = restored(cells)
    labels = cells.row if cells.table.nunique() <= 1 else cells.table + ", " + cells.row
    cells["label"] = [re.sub(r",(?=[^\s\d])", ", ", label) for label in labels]
    # Where rounding would explain every gap, nothing is called a loss or corrected.
    at_fault = cells[:0] if cells.note.str.startswith(COULD_BE_ROUNDING).any() else cells
    pieces = [
        style.title_pattern.format(style.text(title)) if title else "",
        style.text(f"Paper: {paper}") if paper else "",
        *map(style.text, _summary(cells)),
        *style.section("The model", _model(cells, style)),
        *style.section("Likely causes", _causes(cells, causes, style)),
        *style.section("The numbers that differ, worst first", _gaps(cells, style)),
        *style.section("What the printed policies lose", _losses(at_fault, style)),
        *style.section("Numbers that hold with an allowance", _allowances(cells, style)),
        *style.section("What was not checked", map(style.text, _not_checked(cells))),
        *style.section("The corrected table", _corrected(at_fault, style)),
        *style.section("Every number", _every_number(cells, style)),
    ]
    text = "\n\n".join(filter(None, pieces)) + "\n"
    if format == "markdown":
        return Report(text)
    return latex_document(text) if document else text


def _model(cells: pd.DataFrame, style: Style) -> list[str]:
    pieces = list(map(style.text, _distinct(cells.model)))
    for definition in filter(None, map(json.loads, _distinct(cells.definition))):
        pieces += [style.text("It is defined as follows."), style.code(definition)]
    return pieces


def _distinct(texts: "pd.Series[str]") -> list[str]:
    return [text for text in texts.unique() if text]


def _with_verb(count: int, verb: str) -> str:
    return f"1 {verb}s" if count == 1 else f"{count} {verb}"


def _summary(cells: pd.DataFrame) -> list[str]:
    """What was not judged, or is in doubt, comes before the counts."""
    counts = cells.standing.value_counts()
    agree = _with_verb(counts.get("holds", 0), "agree")
    differ = _with_verb(counts.get("differs", 0), "differ")
    sentences = [
        f"Of {counted(len(cells), 'printed number')}, {agree} with the stated model's exact answer"
        f" to within one unit of the last printed digit, and {differ}."
    ]
    allowed = (cells.standing.eq("holds") & cells.note.ne("")).sum()
    if allowed:
        sentences.append(f"An allowance is needed for {allowed} of those that agree.")
    if "no_optimum" in counts:
        sentences.append(f"For {counts['no_optimum']} the model has no optimum.")
    if "not_applicable" in counts:
        sentences.append(f"For {counts['not_applicable']} no comparison could be made.")
    cautions = [one for text in _distinct(cells.cautions) for one in text.split(CAUTION) if one]
    return [*(CAUTION + caution for caution in cautions), " ".join(sentences)]


def _gaps(cells: pd.DataFrame, style: Style) -> list[str]:
    differing = cells[cells.standing == "differs"]
    worst = differing.sort_values("relative_gap", key=abs, ascending=False, kind="stable")
    without_optimum = cells[cells.standing == "no_optimum"]
    notes = _grouped_notes(pd.concat([worst, without_optimum]))
    if worst.empty:
        return list(map(style.text, notes))
    shown = pd.DataFrame(
        {
            "row": worst.label,
            "quantity": worst.quantity,
            "printed": worst.printed,
            "exact": list(map(beside, worst.printed, worst.exact)),
            "gap": list(map(beside, worst.printed, worst.gap)),
            "relative gap": list(map(_per_cent, worst.relative_gap)),
        }
    )
    meaning = "The gap is the printed number minus the exact one."
    return [style.text(meaning), style.table(shown), *map(style.text, notes)]


def _per_cent(share: float) -> str:
    """A share with a decimal, or with two significant digits if it is small."""
    if not math.isfinite(share):
        return ""
    if share == 0 or abs(share) >= 0.01:
        return f"{share:.1%}"
    decimals = 1 - math.floor(math.log10(abs(100 * share)))
    return f"{share:.{decimals}%}"


def _note(line: Any) -> str:
    """What is known of a cell beyond its standing."""
    note = line.note or DIAGNOSES.get(line.diagnosis, "")
    at_printed = beside(line.printed, line.exact_at_printed)
    if line.diagnosis and at_printed:
        note += f" That policy gives {at_printed}."
    if line.is_checked and line.verdict == "reproduced":
        note += " The paper's own formula gives it."
    return note.strip()


def _grouped_notes(cells: pd.DataFrame) -> list[str]:
    """A paragraph for each note of a row, with the quantities that it is about."""
    quantities: dict[tuple[str, str], list[str]] = {}
    for line in rows_of(cells):
        if note := _note(line):
            quantities.setdefault((line.label, note), []).append(line.quantity)
    return [f"Row {row}, {', '.join(names)}: {note}" for (row, note), names in quantities.items()]


def _losses(cells: pd.DataFrame, style: Style) -> list[str]:
    """The rows whose policies are wrong. One that is right loses only by its rounding."""
    has_a_wrong_number = cells.standing.eq("differs").groupby(cells.label).transform("any")
    unclassified = cells.policy.eq("") & has_a_wrong_number & cells.regret.gt(0)
    rows = cells[cells.policy.isin(list(_POLICIES)) | unclassified].drop_duplicates("label")
    if rows.empty:
        is_all_optimal = cells.policy.eq("optimal").all() and cells.standing.eq("differs").any()
        return [style.text("Nothing: each row has an optimal policy.")] if is_all_optimal else []
    rows = rows.sort_values(["relative_regret", "regret"], ascending=False, kind="stable")
    shown = pd.DataFrame(
        {
            "row": rows.label,
            "policy": [_POLICIES.get(policy, "") for policy in rows.policy],
            "loss": ["" if math.isnan(loss) else f"{loss:.6g}" for loss in rows.regret],
            "share of the optimum": list(map(_per_cent, rows.relative_regret)),
        }
    )
    meaning = (
        "The loss is by how much the row's printed policy is worse than the optimum, with both"
        " valued by the stated model."
    )
    return [style.text(meaning), style.table(shown.loc[:, shown.ne("").any()])]


def _causes(cells: pd.DataFrame, causes: Saved | None, style: Style) -> list[str]:
    if causes is None or not cells.standing.isin(["differs", "no_optimum"]).any():
        return []
    found = as_frame(causes, ("cause", "explains"), "causes must be what explain() returns")
    if isinstance(causes, pd.DataFrame) and causes.attrs.get("not_tried") and found.empty:
        return [style.text("The search for causes found none before its time ran out.")]
    if found.empty:
        return [style.text("None of the usual slips explains the differences.")]
    if len(found) == 1:
        paragraphs = ["This is a suggestion, and changes no verdict."]
    else:
        paragraphs = ["Each is a suggestion, and changes no verdict. The likeliest comes first."]
    for number, line in enumerate(rows_of(found.head(_MOST_CAUSES)), start=1):
        paragraphs.append(
            f"Cause {number}: {as_text(line.cause)} Numbers that count as evidence for it:"
            f" {as_text(line.explains)}."
        )
    if len(found) > _MOST_CAUSES:
        paragraphs.append(f"Further causes, which are left out here: {len(found) - _MOST_CAUSES}.")
    paragraphs.append(
        "The rest of this report takes the stated model and inputs to be right. If the slip is in a"
        " stated input, then that input needs correcting, and the table may not."
    )
    return list(map(style.text, paragraphs))


def _allowances(cells: pd.DataFrame, style: Style) -> list[str]:
    allowed = cells[cells.standing.eq("holds") & cells.note.ne("")]
    return [style.text(note) for note in _grouped_notes(allowed)]


def _not_checked(cells: pd.DataFrame) -> list[str]:
    paragraphs = [
        f"Decisions that were taken as given, and not shown to be optimal: {names}."
        for names in _distinct(cells.fixed)
    ]
    paragraphs += [
        f"Inputs that were taken as given in the table: {names}. If the paper optimises such an"
        " input, that was not checked, and the other numbers are judged only for its printed value."
        for names in _distinct(cells.given)
    ]
    paragraphs += [
        f"Columns that were not used and not judged: {names}."
        for names in _distinct(cells.not_judged)
    ]
    skipped = cells[cells.standing.eq("not_applicable") & cells.is_checked]
    missing = skipped.printed.eq("") & skipped.note.eq("")
    skipped = skipped.assign(note=skipped.note.mask(missing, "The number is missing."))
    return paragraphs + _grouped_notes(skipped)


def _corrected(cells: pd.DataFrame, style: Style) -> list[str]:
    """The table in its own rows and columns, with the exact value for each number that differs."""
    if not cells.standing.eq("differs").any() or not cells.is_checked.all():
        return []
    rows: dict[str, dict[str, str]] = {}
    changed = []
    for line in rows_of(cells):
        row = rows.setdefault(line.label, typed_cells(line.typed_row) or {"row": line.label})
        header = line.header if line.header in row else line.quantity
        row.setdefault(header, line.printed)
        if line.standing == "differs":
            row[header] = line.corrected or _rounded_as_printed(line)
            changed.append((line.label, header))
    table = pd.DataFrame(list(rows.values())).fillna("")
    places = {label: position for position, label in enumerate(rows)}
    marked = [(places[label], list(table.columns).index(header)) for label, header in changed]
    table.columns = pd.Index(["" if _NO_HEADER.fullmatch(one) else one for one in table.columns])
    meaning = f"The exact values are {style.marked_in_words}, to the digits that were printed."
    return [style.text(meaning), style.table(table, marked=marked)]


def _rounded_as_printed(line: Any) -> str:
    """The exact value to the printed decimals. Release 1.0.0 saved no corrections."""
    decimals = max(-round(math.log10(Printed(line.printed).unit)), 0)
    return f"{line.exact:.{decimals}f}"


def _every_number(cells: pd.DataFrame, style: Style) -> list[str]:
    shown = pd.DataFrame(
        {
            "row": cells.label,
            "quantity": cells.quantity,
            "printed": cells.printed,
            "exact": list(map(beside, cells.printed, cells.exact)),
            "standing": cells.standing,
            "verdict": cells.verdict,
        }
    )
    # A check traces no number, so its verdict would call unexplained what a likely cause explains.
    if cells.is_checked.any():
        shown = shown.drop(columns="verdict")
    return [style.table(shown)] if len(shown) else []
