"""The standing and the verdict of each cell. The ledger and `check` both come through here."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..models import Result
from ..papers._paper import Case, Cell, Place, Route, Study
from ..papers._printed import Printed

COLUMNS = {
    "id": "paper/table/row/quantity; it never changes",
    "paper": "the paper's key",
    "table": "the table, example or passage",
    "row": "the inputs that the row varies",
    "quantity": "the column",
    "printed": "the number as printed, as text; empty if it is missing from our copy",
    "exact": "the stated model's own answer at the stated inputs",
    "gap": "printed minus exact",
    "standing": "whether the number is right: holds, differs, no_optimum or not_applicable",
    "exact_at_printed": "the stated model's value at the row's printed policy",
    "recomputed": "the value by the route that explains the number, or by the nearest route",
    "verdict": "how it arose: illegible, confirmed, reproduced, traced, misprint or unexplained",
    "cause": "that route in words, and how an ambiguous policy was read",
    "source": "where a fault lies: paper, scan or undetermined; empty where we claim no fault",
    "regret": "what the row's policy loses, in the objective's units; none if it recommends none",
    "exact_as_used": "exact, at the inputs that the table really used, where those differ",
    "regret_as_used": "regret, at those inputs",
    "departures": "the names of the departures that a traced number rests on, joined by spaces",
    "repeat_of": "the first cell that prints the same number for the same question, if another",
}
VERDICTS = ("confirmed", "reproduced", "traced", "misprint", "unexplained", "illegible")
STANDINGS = ("holds", "differs", "no_optimum", "not_applicable")
Line = dict[str, Any]


@dataclass(frozen=True)
class _Attempt:
    route: Route
    value: float
    words: str


def read(study: Study, quantity: str, model: Any, result: Result | None) -> float:
    """A printed column's value in a result; NaN if there is no policy to read it from."""
    if result is None or result.status not in ("optimal", "evaluated"):
        return math.nan
    name = study.quantities[quantity]
    if callable(name):
        return float(name(model, result))
    return float(result.breakdown[name[5:]] if name.startswith("part_") else getattr(result, name))


def printed_policy(study: Study, case: Case, row: Mapping[str, Printed]) -> dict[str, float]:
    """The keywords of `evaluate` that a row prints; empty if they do not fix a policy."""
    if case.policy is not None:
        return dict(case.policy)
    given: dict[Any, float] = {
        study.quantities[name]: number.value for name, number in row.items() if number.text
    }
    given |= case.held
    free = set(case.model._free_decisions)
    if free == {"cycle_time"} and "stock_time" in given:  # without shortages they are the same
        given.setdefault("cycle_time", given["stock_time"])
    forms = [form for form in case.model._policy_forms if form <= given.keys()]
    forms = [form for form in forms if form >= free or len(form) == len(free) == 1]
    return {name: given[name] for name in min(forms, key=len, default=())}


def valued(model: Any, policy: Mapping[str, float]) -> Result | None:
    """The result of a printed policy, or None if the model does not allow it."""
    try:
        return model.evaluate(**policy) if policy else None
    except ValueError:
        return None


def _regret(case: Case, best: Result, followed: Result | None) -> float:
    model = case.model
    if followed is None or len(case.held) >= len(model._free_decisions):  # it recommends nothing
        return math.nan
    name = model._objective_name
    name = "present_value" if math.isfinite(getattr(best, "present_value", math.nan)) else name
    loss = getattr(followed, name) - getattr(best, name)
    return float(max(-loss if name == "profit_rate" else loss, 0.0))


def _is_count(study: Study, case: Case, quantity: str) -> bool:
    return study.quantities[quantity] in case.model._counts


def _standing(study: Study, case: Case, quantity: str, row: Mapping[str, Printed]) -> Line:
    printed, policy = row[quantity], printed_policy(study, case, row)
    best, followed = case.best(), valued(case.model, policy)
    exact = read(study, quantity, case.model, best)
    if printed.text and best.status in ("unbounded", "not_attained"):
        standing = "no_optimum"
    elif math.isnan(printed.value - exact):
        standing = "not_applicable"
    else:
        standing = "holds" if printed.agrees(exact, _is_count(study, case, quantity)) else "differs"
    line: Line = {
        "printed": printed.text,
        "exact": exact,
        "gap": printed.value - exact,
        "standing": standing,
        "exact_at_printed": read(study, quantity, case.model, followed),
        "regret": _regret(case, best, followed),
        "exact_as_used": math.nan,
        "regret_as_used": math.nan,
        "reading": case.reading(policy) if callable(case.reading) else case.reading,
    }
    if case.as_used is not None:
        best = case.best(case.as_used)
        line["exact_as_used"] = read(study, quantity, case.as_used, best)
        line["regret_as_used"] = _regret(case, best, valued(case.as_used, policy))
    return line


def _attempt(study: Study, route: Route) -> _Attempt:
    phrases = [study.departures[name].phrase for name in route.departures]
    words = f"{route.how}, with {'; '.join(phrases)}" if phrases else route.how
    return _Attempt(route, float(route.compute(frozenset(route.departures))), words)


def _leanest(study: Study, match: _Attempt, printed: Printed, count: bool) -> _Attempt:
    """The match without the departures that it does not need, so that none is blamed in vain."""
    for name in reversed(match.route.departures):
        fewer = tuple(other for other in match.route.departures if other != name)
        attempt = _attempt(study, replace(match.route, departures=fewer))
        if printed.agrees(attempt.value, count):
            return _leanest(study, attempt, printed, count)
    return match


def _explain(
    study: Study, printed: Printed, count: bool, line: Line, tried: list[_Attempt]
) -> Line:
    """The first verdict that applies, short of `misprint`, which needs the rest of the row."""
    tried = [attempt for attempt in tried if not attempt.route.witness]
    matches = [attempt for attempt in tried if printed.agrees(attempt.value, count)]
    match = min(matches, key=lambda attempt: bool(attempt.route.departures), default=None)
    match = match and _leanest(study, match, printed, count)

    def verdict(
        name: str, value: float, cause: str, source: str = "", used: tuple[str, ...] = ()
    ) -> Line:
        return {
            "verdict": name,
            "recomputed": value,
            "cause": cause,
            "source": source,
            "departures": " ".join(used),
        }

    if not printed.text:
        value = tried[0].value if tried else math.nan
        return verdict("illegible", value, "The number is missing from our copy.", "scan")
    if line["standing"] == "holds":
        value = match.value if match else line["exact"]
        return verdict("confirmed", value, "It agrees with the stated model's exact answer.")
    if match and not match.route.departures:
        return verdict("reproduced", match.value, f"It is given by {match.words}.")
    if match:
        sources = {study.departures[name].source for name in match.route.departures}
        source = next((name for name in ("paper", "undetermined", "scan") if name in sources), "")
        return verdict(
            "traced", match.value, f"It is given by {match.words}.", source, match.route.departures
        )
    cause, value = "No route that we know gives it.", math.nan
    if finite := [attempt for attempt in tried if math.isfinite(attempt.value)]:
        nearest = min(finite, key=lambda attempt: abs(attempt.value - printed.value))
        cause, value = f"No route gives it; the nearest is {nearest.words}.", nearest.value
    elif tried:
        cause = f"No route gives it; {tried[0].words} has no answer here."
    return verdict("unexplained", value, cause, "undetermined")


def _misprint(printed: Printed, tried: list[_Attempt]) -> Line:
    for attempt in tried:
        slipped = math.isfinite(attempt.value) and printed.is_slip_of(attempt.value)
        if attempt.route.witness and slipped and not printed.agrees(attempt.value):
            pointless = printed.lost_its_point(attempt.value)
            slip = "its decimal point" if pointless else "one digit"
            return {
                "verdict": "misprint",
                "recomputed": attempt.value,
                "cause": (
                    f"But for {slip} it is given by {attempt.words}, and the rest of the row is"
                    " explained."
                ),
                "source": "scan" if pointless else "undetermined",
            }
    return {}


def judge(study: Study, numbers: Mapping[Place, Printed]) -> list[Line]:
    """A line with the `COLUMNS` for each number, in order."""
    rows: dict[tuple[str, str], dict[str, Printed]] = {}
    for (table, label, quantity), printed in numbers.items():
        rows.setdefault((table, label), {})[quantity] = printed
    lines: dict[Place, Line] = {}
    first_seen: dict[Any, str] = {}
    for (table, label), row in rows.items():
        open_cells = []
        for quantity, printed in row.items():
            cell = Cell(table, label, quantity, numbers)
            case, tried = study.case(cell), [_attempt(study, one) for one in study.routes(cell)]
            count = _is_count(study, case, quantity)
            name = f"{study.key}/{table}/{label}/{quantity}"
            line = {
                "id": name,
                "paper": study.key,
                "table": table,
                "row": label,
                "quantity": quantity,
            }
            line |= _standing(study, case, quantity, row)
            line |= _explain(study, printed, count, line, tried)
            first = first_seen.setdefault(
                (case.model, *case.held.items(), quantity, str(printed.value)), name
            )
            lines[table, label, quantity] = line | {"repeat_of": "" if first == name else first}
            if line["verdict"] == "unexplained":
                open_cells.append((quantity, [] if count else tried))
        if len(open_cells) == 1 and len(row) > 1:
            quantity, tried = open_cells[0]
            lines[table, label, quantity] |= _misprint(row[quantity], tried)
    for line in lines.values():
        line["cause"] = f"{line['cause']} {line['reading']}".strip()
    return [{column: lines[place][column] for column in COLUMNS} for place in numbers]
