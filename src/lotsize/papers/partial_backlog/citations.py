"""What the citations of this paper's cells, tables and findings say."""

import math
from collections.abc import Mapping
from typing import Any

import pandas as pd

from ..._verdicts.printed import beside
from .._citing import largest_gap

AS_READ = "as read from badly scanned equations"
_EXCHANGED = "The scan's columns δ and β seem swapped"


def caveat(line: Mapping[str, Any]) -> str:
    """The doubts about the source, which for Table 4 concern its inputs."""
    if line["table"] != "table-4":
        return f"That is the model {AS_READ}"
    if math.isnan(line["exact_as_used"]):
        return f"That is the model {AS_READ}. {_EXCHANGED}"
    other = beside(line["printed"], line["exact_as_used"])
    return f"{_EXCHANGED}, and the row may mean the other β, giving {other}"


def table(lines: pd.DataFrame, place: str) -> str:
    origins = (
        f"Of its {len(lines)} numbers, {sum(lines.verdict == 'unexplained')} are unexplained and"
        f" {sum(lines.verdict == 'reproduced')} are rounded ratios of the printed times"
    )
    if (lines.standing == "no_optimum").all():
        return (
            f"{place} has no optimum to report: at its inputs the stated model's profit, {AS_READ},"
            f" grows without bound as the cycle lengthens. {origins}"
        )
    profits = lines[lines.quantity == "TP"]
    losses = profits.regret / profits.exact
    said = (
        f"the policies of {place} give up {losses.min():.1%} to {losses.max():.1%} of the stated"
        f" model's best profit, {AS_READ}. {origins}"
    )
    if profits.exact_as_used.notna().any():
        return f"{said}. {_EXCHANGED}; two rows may have each other's β"
    return said


def findings(lines: pd.DataFrame, effects: Mapping[str, str]) -> dict[str, str]:
    profits = lines[lines.quantity == "TP"]
    return {
        "unexplained": (
            f"{sum(lines.verdict == 'unexplained')} of the {len(lines)} tabulated numbers are"
            " unexplained. The printed policies do not solve the paper's conditions (14) and (15),"
            f" {AS_READ}. Its profit formula comes within"
            f" {largest_gap(profits.printed, profits.recomputed)} of each printed profit, but often"
            " only with another policy or input than the row shows"
        )
    }
