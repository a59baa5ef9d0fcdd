"""Whether a printed objective is right for the policy that its own row prints."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import product

from .._ledger import judge
from ..papers._paper import Case, Study
from ..papers._printed import Printed

OBJECTIVES = ("cost_rate", "present_value", "total_cost", "profit_rate")
DIAGNOSES = {
    "policy_not_optimal": (
        "It is right for the row's policy, within its rounding, but that is not the optimum."
    ),
    "wrong_for_policy": (
        "It is wrong for the row's own policy, even allowing for that policy's rounding."
    ),
    "policy_not_allowed": "The model does not allow the row's policy.",
    "": "",
}


def at_threshold(study: Study, case: Case, row: Mapping[str, Printed]) -> Case:
    """Read a policy as the threshold order where only its rounding would lose the credit."""
    model, policy = case.model, judge.printed_policy(study, case, row)
    followed = judge.valued(model, policy)
    if (
        case.held
        or not followed
        or followed.order_quantity >= getattr(model, "credit_threshold", 0)
    ):
        return case
    order = {"order_quantity": model.credit_threshold}
    edge = judge.valued(model, order) if model.credit_period else None
    printed = [name for name in model._policy if name in row and row[name].text]
    if edge and all(row[name].agrees(getattr(edge, name)) for name in printed):
        return replace(case, policy=order, reading="The policy is read as the threshold order.")
    return case


def diagnose(study: Study, case: Case, row: Mapping[str, Printed], line: judge.Line) -> str:
    policy, quantity = (
        judge.printed_policy(study, replace(case, policy=None), row),
        line["quantity"],
    )
    if (
        quantity not in OBJECTIVES
        or line["standing"] not in ("differs", "no_optimum")
        or not policy
    ):
        return ""
    # The authors may have costed any policy that is rounded or cut to the printed one.
    if "stock_time" in row:  # it stands for the cycle where there are no shortages
        row = {"cycle_time": row["stock_time"], **row}
    rounded = [name for name in policy if name in row and name not in case.model._counts]
    policies = [dict(case.policy or policy)]
    for steps in product((-0.5, -0.25, 0, 0.25, 0.5, 0.75, 1), repeat=len(rounded)):
        moves = zip(rounded, steps, strict=True)
        policies.append(
            policy | {name: policy[name] + step * row[name].unit for name, step in moves}
        )
    if not (results := list(filter(None, (judge.valued(case.model, one) for one in policies)))):
        return "policy_not_allowed"
    sides: dict[bool, list[float]] = {}  # the cost jumps at a credit threshold
    for result in results:
        if not math.isnan(value := judge.read(study, quantity, case.model, result)):
            credit = result.order_quantity * (1 + 1e-9) >= getattr(
                case.model, "credit_threshold", 0
            )
            sides.setdefault(credit, []).append(value)
    nearest = (min(max(row[quantity].value, min(side)), max(side)) for side in sides.values())
    if any(map(row[quantity].agrees, nearest)):
        return "policy_not_optimal"
    return "wrong_for_policy" if sides else ""
