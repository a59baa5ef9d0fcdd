"""Valliathal and Uthayakumar: stock-dependent demand, partial backlogging and discounting."""

from .._paper import Paper
from .._printed import Padding
from . import claims, published, routes

PAPER = Paper(
    key="partial-backlog",
    number=3,
    title="Customers who may not wait",
    examples=[published.GROWING, published.CONSTANT],
    notation={
        "demand_rate": "a",
        "ordering_cost": "K",
        "unit_cost": "C",
        "holding_cost": "h",
        "selling_price": "P",
        "shortage_cost": "s",
        "lost_sale_cost": r"\pi",
        "impatience": r"\delta",
        "stock_sensitivity": r"\beta",
        "demand_growth": "b",
        "decay_rate": r"\theta",
        "discount_rate": r"\eta",
        "stock_time": "t_1",
        "cycle_time": "T",
        "profit_rate": "TP",
    },
    quantities={
        "T": "cycle_time",
        "t1": "stock_time",
        "t1_over_T": lambda model, result: result.stock_time / result.cycle_time,
        "TP": "profit_rate",
    },
    case=routes.case,
    routes=routes.routes,
    claims=claims.claims,
    padding={("table-4", "t1_over_T"): Padding("0.800/0.900 is printed as 0.900.", decimals=1)},
    unclear=[
        (
            "Most displayed equations are badly scanned. We took the timing of backlogged purchases"
            " from (14) and (15), since (6) and (11) are unclear."
        ),
        "The last sentence of the proof of Proposition 1 has its inequality reversed.",
        (
            "Some inputs and times in Tables 3 and 4 have no decimal point. The cells around them"
            " show where it goes."
        ),
        "Table 4 lists the values of β under δ and those of δ under β.",
    ],
    open_question=(
        "We do not know how the printed policies arose. Read suitably, every printed"
        " profit is close to the model's profit for a policy on a grid of tenths, and always a"
        " little above it."
    ),
)
