"""What the citations of this paper's cells, tables and findings say."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from ..._verdicts.printed import beside
from .._citing import largest_gap, size
from .published import EXAMPLE

_FACTOR = "the factor e^(rH) − 1"
_ONE_PERCENT = "a carrying charge of 1% for the stated 10%"


def caveat(line: Mapping[str, Any]) -> str:
    """Why an exact value does not simply correct the printed one."""
    if line["table"] == "table-2":
        return f"That is for the overall optimum, perhaps not meant here; {_at_threshold(line)}"
    if line["quantity"] == "d2PV":
        at_printed = line["exact_at_printed"]
        return f"That is at the best cycle; at the row's printed cycle it is {at_printed:.2f}"
    as_used = beside(line["printed"], line["exact_as_used"])
    fitted = f"{_ONE_PERCENT}; at 1% the model gives {as_used}"
    if line["quantity"] == "PV":
        return f"The table omits {_FACTOR} of the paper's equations, and fits {fitted}"
    return f"The table fits {fitted}"


def _at_threshold(line: Mapping[str, Any]) -> str:
    """What a cell of Table 2 should be for the row's own order."""
    at_printed = line["exact_at_printed"]
    if line["quantity"] == "T":
        return "the printed cycle is right for an order at the credit threshold"
    if line["quantity"] == "Q":
        return "the row's order is the credit threshold"
    if line["quantity"] == "d2PV":
        return f"for the row's order without credit it is {at_printed:.0f}"
    threshold = float(line["row"].removeprefix("Q_d="))
    with_credit = replace(EXAMPLE, credit_threshold=threshold).evaluate(order_quantity=threshold)
    return (
        f"the row's order costs {at_printed:.2f} without credit or {with_credit.total_cost:.2f}"
        f" with it. The printed cost omits {_FACTOR}"
    )


def table(lines: pd.DataFrame, place: str) -> str:
    if (lines.standing == "holds").all():
        return f"the threshold cycle and the credit period of {place} are right as printed"
    costs = lines[lines.quantity == "PV"]
    orders = lines[lines.quantity == "Q"]
    bends = lines[lines.verdict == "unexplained"]
    gap = largest_gap(bends.printed, bends.recomputed)
    unexplained = f"Second derivatives miss the paper's formulas by up to {gap}, unexplained"
    if place == "Table 2":
        return (
            f"the orders of {place} equal the credit threshold; the overall optimum, perhaps not"
            f" meant, is {orders.exact.iloc[0]:.2f}. The table overstates those orders' costs"
            f" without credit by up to {largest_gap(costs.printed, costs.exact_at_printed)}, mainly"
            f" by omitting {_FACTOR}. {unexplained}"
        )
    return (
        f"{place} overstates its costs by up to {largest_gap(costs.printed, costs.exact)},"
        f" mainly by omitting {_FACTOR}. Its orders, up to"
        f" {largest_gap(orders.printed, orders.exact)} above the optimum, fit {_ONE_PERCENT};"
        f" either may be intended. {unexplained}"
    )


def findings(lines: pd.DataFrame, effects: Mapping[str, str]) -> dict[str, str]:
    example = lines[(lines.table == "table-1") & (lines.row == "A=100")].set_index("quantity")
    cycle, order = example.loc["T"], example.loc["Q"]
    bends = lines[lines.quantity == "d2PV"]
    unexplained = bends[bends.verdict == "unexplained"]
    gaps = (unexplained.printed.astype(float) / unexplained.recomputed - 1).abs()
    worst, next_worst = gaps.nlargest(2)
    return {
        "no-horizon-factor": (
            f"the tabulated costs omit {_FACTOR} of the paper's cost equations, which makes them"
            f" too large by up to {effects['no-horizon-factor']}. The best cycle is not affected."
            " With the factor, inflation raises the cost; the paper concludes the opposite"
        ),
        "one-percent": (
            "the tabulated costs, and the cycles of Tables 1, 3 and 4, fit a carrying charge of 1%,"
            " where the text states 10%; either may be intended. The example's cycle is printed as"
            f" {cycle.printed}, and the best is {cycle.exact:.3f} at 10% and"
            f" {cycle.exact_as_used:.3f} at 1%"
        ),
        "at-threshold": (
            "each order of Table 2 equals its credit threshold, 60, 70 or 80, whereas the best of"
            f" all orders is {order.exact:.2f} in every row. The table may not mean that optimum,"
            " and the paper's algorithm, which might tell, is missing from lotsize's scan"
        ),
        "third-scenario": (
            "the costs of Table 2 follow equation (15), which is for cycles that outlast the credit"
            " period, although the table's cycles are shorter. If its orders earn no credit, as"
            f" lotsize reads them, that moves a cost by up to {effects['third-scenario']}. No"
            " conclusion changes"
        ),
        "series": (
            "the costs of Tables 1, 3 and 4 fit the series 1/x − 1/2 + x/4 for 1/(e^x − 1), where"
            " x = rT. The paper declares a Taylor approximation without printing it; Taylor's last"
            f" term is x/12. The series moves a cost by up to {effects['series']}, and changes no"
            " conclusion"
        ),
        "unexplained": (
            f"{len(unexplained)} of the {len(bends)} tabulated second derivatives differ from those"
            f" of the paper's own cost formulas, one by {size(worst)} and the others by at most"
            f" {size(next_worst)}. The cause is unexplained. All are positive, which is all that"
            " the paper needs of them"
        ),
    }
