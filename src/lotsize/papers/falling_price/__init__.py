"""Production over a finite horizon while the unit price falls. Our copy names no author."""

from ..._verdicts.printed import Padding
from .._paper import Paper
from .._table import Table
from . import citations, claims, published, routes

_SIX_DIGITS = Padding(
    "Costs and percentages have six significant digits, then zeros: the text's 11120.1 is 11120.10"
    " in Table 4.",
    digits=6,
)
_COLUMNS = ("setup_cost", "holding_cost", "production_cost")


def _of_model_2(caption: str) -> Table:
    return Table(
        caption=(
            f"{caption} The printed numbers fit a unit cost of 200, where the text states 100. We"
            " can't tell whether that slip is in the paper or in our scan."
        )
    )


PAPER = Paper(
    key="falling-price",
    number=4,
    title="Production while prices fall",
    examples=[published.NO_SHORTAGE, published.SHORTAGE],
    notation={
        "demand_rate": "A_1",
        "ordering_cost": "c_s",
        "unit_cost": "c_0",
        "holding_cost": "r_1",
        "production_rate": "A_2",
        "horizon": "H",
        "demand_growth": "b_1",
        "production_growth": "b_2",
        "price_drop": "u/100",
        "discount_rate": r"\delta",
        "shortage_cost": "r_2",
        "cycles": "n",
        "stock_fraction": "k",
        "present_value": "TC",
    },
    quantities={
        "n_opt": "cycles",
        "k_opt": "stock_fraction",
        "total_cost": "present_value",
        "setup_cost": "part_ordering",
        "holding_cost": "part_holding",
        "production_cost": "part_production",
        "pct_change": routes.exact_change,
        "pct_increase": routes.exact_rise,
        "pct_decrease": lambda model, result: -routes.exact_rise(model, result),
    },
    case=routes.case,
    routes=routes.routes,
    departures=routes.DEPARTURES,
    claims=claims.claims,
    caveat=citations.caveat,
    cite_table=citations.table,
    cite_findings=citations.findings,
    tables={
        "example-1": Table(caption="The best policy of Model 1, which allows no shortages."),
        "table-1": Table(
            caption=(
                "Model 1's set-up, holding, production and total cost for each number of cycles"
                " $n$."
            )
        ),
        "table-2": Table(caption="The best policy of Model 1 for each horizon $H$."),
        "example-2": _of_model_2("The best policy of Model 2, which allows shortages."),
        "table-3": _of_model_2("Model 2's best $k$ and its cost for each number of cycles $n$."),
        "table-4": _of_model_2("The best policy of Model 2 for each horizon $H$."),
        "table-5": _of_model_2(
            r"The best policy of Model 2 for each discount rate $\delta$, and the change in its"
            r" cost from $\delta = 0$."
        ),
        "table-6": _of_model_2(
            "The best policy of Model 2 when the unit cost falls by $u$ per cent per unit of time."
        ),
        "text-5.2": Table(
            caption=(
                r"The changes in Model 2's cost that the text quotes, from $\delta = 0$ and from"
                " $u = 40$."
            )
        ),
    },
    headings={
        "n": "n",
        "H": "H",
        "delta": r"\delta",
        "u": "u",
        "n_opt": "n^*",
        "k_opt": "k^*",
        "setup_cost": "OC",
        "holding_cost": "HC",
        "production_cost": "PC",
        "total_cost": "TC",
        "pct_change": r"\%\,\text{change}",
        "pct_increase": r"\%\,\text{rise}",
        "pct_decrease": r"\%\,\text{fall}",
    },
    padding={("table-1", column): _SIX_DIGITS for column in _COLUMNS}
    | {(f"table-{number}", "total_cost"): _SIX_DIGITS for number in (4, 5, 6)}
    | {("table-5", "pct_change"): _SIX_DIGITS},
    meanings={
        "n_opt": "the number of cycles n",
        "k_opt": "the share k",
        "total_cost": "the total cost",
        "setup_cost": "the set-up cost",
        "holding_cost": "the holding cost",
        "production_cost": "the production cost",
        "pct_change": "the cost's change in per cent",
        "pct_increase": "the cost's rise in per cent",
        "pct_decrease": "the cost's fall in per cent",
    },
    unclear=[
        "The title, the authors and the list of references are missing from our copy.",
        (
            "The paper's symbol for the rate in the exponents of (8) is garbled, and looks like"
            r" $m_2$, which is $b_2 - \delta$. The rate must be $b_2 - \delta + \ln(1 - u/100)$, to"
            " include the fall of the unit cost, and the tables use that rate."
        ),
        (
            "The subscripts of (16) to (19) are barely legible, and so is the denominator of the"
            " set-up term in (19). We derived our forms of them from (13) to (15)."
        ),
    ],
    open_question=(
        "For the horizon $H = 12$, Table 4 prints $n = 10$ cycles. The cost that the tables"
        " minimise is slightly lower at $n = 9$. The $k$ and the cost in that row are right for the"
        " printed $n$. The text's model at a unit cost of 200 has its optimum at $n = 10$, but"
        " with another $k$ and another cost. No conclusion changes."
    ),
    open_section="One count: unexplained",
    misprint_section="Single digits",
)
