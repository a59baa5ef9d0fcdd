"""The nearest routes to the cells of Tables 1 to 4. Only the ratios are matched."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ...models import PartialBacklog
from .._paper import Case, Cell, Route
from . import published

_NAMES = {"eta": "discount_rate", "delta": "impatience", "beta": "stock_sensitivity"}
_SWAPPED = {"delta=5,beta=0.200": 0.001, "delta=5,beta=0.001": 0.2}  # Table 4's first two rows


def case(cell: Cell) -> Case:
    example = published.GROWING if cell.table in ("table-1", "table-3") else published.CONSTANT
    changes: dict[str, Any] = {_NAMES[name]: value for name, value in cell.inputs.items()}
    model = replace(example, **{"discount_rate": 0.01, **changes})
    if cell.table == "table-4" and cell.row in _SWAPPED:
        other = replace(model, stock_sensitivity=_SWAPPED[cell.row])
        return Case(model, as_used=other, reading="The row appears to belong to the other β.")
    if example is published.GROWING:
        return Case(model, reading="The policy is read as printed, with T1 as the stock time.")
    return Case(model)


def best_reading(cell: Cell) -> tuple[PartialBacklog, dict[str, float], str]:
    """The model and policy that come nearest to a row's profit, and how the row is read."""
    stated, cycle, listed = case(cell), cell.other("T"), cell.other("t1")
    if stated.as_used:
        policy, how = (listed, cycle), "the row's policy and the other row's β"
    elif cell.table == "table-3" and cell.row != "delta=5,beta=0.200":
        policy = (
            cell.other("t1", "delta=1,beta=0.200", "table-4"),
            cell.other("T", "delta=1,beta=0.200", "table-4"),
        )
        how = "the policy of Table 4's last row"
    elif stated.model.demand_growth:
        policy, how = (
            (cycle - listed, cycle),
            "the row's T, with T1 read as the length of the shortage",
        )
    else:
        policy, how = (listed, cycle), "the row's printed policy"
    return stated.as_used or stated.model, {"stock_time": policy[0], "cycle_time": policy[1]}, how


def routes(cell: Cell) -> Iterator[Route]:
    def stationary(_: frozenset[str]) -> float:
        points = published.stationary_points(case(cell).model)
        return points[0][cell.quantity == "T"] if points else math.nan

    match cell.quantity:
        case "T" | "t1":
            yield Route("the paper's procedure of solving (14) and (15)", stationary)
        case "t1_over_T":
            yield Route(
                "the row's printed T1 over its printed T",
                lambda _: cell.other("t1") / cell.other("T"),
            )
        case "TP":
            model, policy, how = best_reading(cell)
            yield Route(f"(11) at {how}", lambda _: model.evaluate(**policy).profit_rate)
