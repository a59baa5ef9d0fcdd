"""What the citations of this paper's cells, tables and findings say."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from .._citing import agreement, largest_gap, size
from .._reference import in_prose

_ORIGINS = {  # by verdict, with {} for the count of numbers
    "reproduced": "{} follow from the paper's own working",
    "traced": "{} use another row's β",
    "unexplained": "{} are unexplained",
    "misprint": "{} got a wrong digit in print or scanning",
}


def caveat(line: Mapping[str, Any]) -> str:
    if line["verdict"] != "traced":
        return ""
    return "The paper's formulas give the printed number with β = 2.5, the last row's value"


def table(lines: pd.DataFrame, place: str) -> str:
    counts = lines.verdict.value_counts()
    origins = [words.format(counts[name]) for name, words in _ORIGINS.items() if name in counts]
    start = "All" if len(origins) == 1 else "Of those,"
    said = f"{agreement(lines, place)}. {start} {in_prose(origins)}"
    if "illegible" in counts:
        return f"{said}; lotsize's scan lacks {counts['illegible']} more"
    return said


def findings(lines: pd.DataFrame, effects: Mapping[str, str]) -> dict[str, str]:
    cycles = lines[lines.verdict == "unexplained"]
    values = lines[lines.quantity == "P"].merge(cycles[["table", "row"]])
    loss = (values.exact_at_printed / values.exact - 1).max()
    return {
        "last-shape": (
            f"{sum(lines.verdict == 'traced')} of the orders and present values at r = 0.10 in"
            " Table 3 follow from the last row's decay shape, β = 2.5, in place of their own. That"
            f" moves them by up to {effects['last-shape']}, and no conclusion rests on them"
        ),
        "unexplained": (
            f"{len(cycles)} cycles at the two highest discount rates of Tables 2 and 3 are longer"
            " than the root of the paper's own equation (7), by up to"
            f" {largest_gap(cycles.printed, cycles.recomputed)}. The cause is unexplained. They"
            f" raise the present value by up to {size(loss)}, and no conclusion changes"
        ),
    }
