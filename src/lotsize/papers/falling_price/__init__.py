"""Production over a finite horizon while the unit price falls. Our copy names no author."""

from .._paper import Paper
from .._printed import Padding
from . import claims, published, routes

_SIX_DIGITS = Padding(
    "Costs and percentages have six significant digits, then zeros: the text's 11120.1 is 11120.10"
    " in Table 4.",
    digits=6,
)
_COLUMNS = ("setup_cost", "holding_cost", "production_cost")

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
    padding={("table-1", column): _SIX_DIGITS for column in _COLUMNS}
    | {(f"table-{number}", "total_cost"): _SIX_DIGITS for number in (4, 5, 6)}
    | {("table-5", "pct_change"): _SIX_DIGITS},
    unclear=[
        "The title, the authors and the references are missing.",
        (
            "The exponent in (8) must include the price's rate of fall, and the tables include it."
            " Its subscript is hard to read."
        ),
        (
            "The subscripts of (16) to (19), and the denominator of the set-up term in (19), are"
            " barely legible. We derived our forms from (13) and (14)."
        ),
    ],
    open_question=(
        "In one row of Table 4 the tables' own objective is slightly lower with one cycle "
        "fewer. The k and the cost in that row belong to the printed n."
    ),
)
