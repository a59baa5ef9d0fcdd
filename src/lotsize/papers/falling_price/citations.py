"""What the citations of this paper's cells, tables and findings say."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from ..._verdicts.printed import beside
from .._citing import agreement, largest_gap, size
from . import published, routes

DOUBT = "the stated 100 may be a scanning fault"


def caveat(line: Mapping[str, Any]) -> str:
    """Why an exact value of Model 2 does not simply correct the printed one."""
    if line["table"] in routes.MODEL_1_TABLES:
        return ""
    as_used = beside(line["printed"], line["exact_as_used"])
    said = f"The tables fit a unit cost of 200, where the model gives {as_used}; {DOUBT}"
    if line["quantity"] == "k_opt":
        return f"{said}. Their k is the share spent producing, and is optimal as such"
    if line["verdict"] == "unexplained":
        return f"{said}. Their own cost is least at {line['recomputed']:g}"
    habits = {
        "production_share": "take k as the share spent producing",
        "late_setups": "pay set-ups late",
    }
    used = [words for name, words in habits.items() if name in line["departures"]]
    return f"{said}. They also {' and '.join(used)}" if used else said


def table(lines: pd.DataFrame, place: str) -> str:
    slips = lines[lines.verdict == "misprint"]
    if lines.table.iloc[0] in routes.MODEL_1_TABLES:
        sentences = [agreement(lines, place)]
        for slip in slips.to_dict("records"):
            right = beside(slip["printed"], slip["exact"])
            sentences.append(
                f"It reads {slip['printed']} for {right}, a slip in print or in lotsize's scan"
            )
        return ". ".join(sentences)
    if place == "Section 5.2":
        differing = lines[lines.standing == "differs"]
        return (
            f"{len(differing)} of the {len(lines)} percentages of {place} differ from the stated"
            f" model's, by up to {differing.gap.abs().max():.1f} points. They follow from the"
            f" paper's tables, which fit a unit cost of 200; {DOUBT}"
        )
    costs = lines[(lines.quantity == "total_cost") & (lines.verdict != "misprint")]
    subject, up_to = ("costs are", "up to ") if len(costs) > 1 else ("cost is", "")
    said = (
        f"{place} fits a unit cost of 200; {DOUBT}. Its {subject} {up_to}"
        f"{largest_gap(costs.printed, costs.exact)} above the stated model's. At 200 a gap of"
        f" {up_to}{largest_gap(costs.printed, costs.exact_as_used)} remains, from another meaning"
        " of k and later set-ups"
    )
    if not slips.empty:
        return f"{said}. One further cost lost its point, probably in scanning"
    if (lines.verdict == "unexplained").any():
        return f"{said}. One count of cycles is unexplained"
    return said


def findings(lines: pd.DataFrame, effects: Mapping[str, str]) -> dict[str, str]:
    cost = lines[(lines.table == "example-2") & (lines.quantity == "total_cost")].iloc[0]
    slip = lines[lines.source == "scan"].iloc[0]
    count = lines[lines.verdict == "unexplained"].iloc[0]
    model = replace(routes.at_first_price(published.SHORTAGE), horizon=12)
    at_printed, at_best = (
        published.best_fraction(model, int(cycles), frozenset(routes.ALL))[0]
        for cycles in (count.printed, count.recomputed)
    )
    return {
        "first-price": (
            "the tables of Model 2 fit a unit cost of 200, as in Example 1, where the text states"
            " 100. The slip may be in the paper or in lotsize's scan. Example 2's least cost is"
            f" {cost.exact:.2f} at 100 and {cost.exact_as_used:.2f} at 200, and the paper's trends"
            " hold at both"
        ),
        "production-share": (
            "the tabulated k is the share of a cycle spent producing, up to"
            f" {effects['production-share']} less than the share with stock that the text defines."
            " Each printed k is the best producing share for its number of cycles, at a unit cost"
            f" of 200; {DOUBT}"
        ),
        "late-setups": (
            "the costs of Model 2 fit set-ups paid at the end of each cycle, where the text pays"
            f" them at the start. That lowers a cost by up to {effects['late-setups']} and changes"
            f" no policy. The fit takes a unit cost of 200; {DOUBT}"
        ),
        "lost-points": (
            f"the cost {slip.printed} at u = 32 in Table 6 lacks its decimal point, probably only"
            f" in lotsize's scan. The rest of its row implies {slip.recomputed:.2f}, at the unit"
            f" cost of 200 that the tables fit; {DOUBT}"
        ),
        "unexplained": (
            f"the {count.printed} cycles printed for H = 12 in Table 4 are unexplained: the cost"
            f" that the tables minimise is {size(1 - at_best / at_printed)} lower with"
            f" {count.recomputed:g}, though the text's model is best with {count.exact_as_used:g}."
            f" Both take a unit cost of 200; {DOUBT}. No conclusion changes"
        ),
    }
