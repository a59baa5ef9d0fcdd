"""Shah, Shah and Shah: Weibull decay, inflation, and credit that depends on the order."""

from .._paper import Paper
from .._printed import Padding
from . import claims, published, routes

PAPER = Paper(
    key="trade-credit",
    number=2,
    title="Credit for large orders",
    examples=[published.EXAMPLE],
    notation={
        "demand_rate": "R",
        "ordering_cost": "A",
        "unit_cost": "C",
        "holding_cost": "Ci",
        "horizon": "H",
        "selling_price": "P",
        "interest_charged": "I_c",
        "interest_earned": "I_e",
        "credit_period": "M",
        "credit_threshold": "Q_d",
        "inflation_rate": "r",
        "decay_rate": r"\alpha",
        "decay_shape": r"\beta",
        "cycle_time": "T",
        "order_quantity": "Q",
        "total_cost": "PV",
    },
    quantities={
        "T": "cycle_time",
        "Q": "order_quantity",
        "PV": "total_cost",
        "d2PV": routes.exact_curvature,
        "T_d": routes.exact_threshold_time,
        "M": lambda model, result: model.credit_period,
    },
    case=routes.case,
    routes=routes.routes,
    departures=routes.DEPARTURES,
    claims=claims.claims,
    padding={
        ("table-1", "T"): Padding("Tables 3 and 4 print the same base cycle as 0.353.", decimals=3)
    },
    unclear=[
        "The flowchart of Section 4 and the sketches of the four scenarios are missing.",
        (
            "Scenario 4 has the same heading as scenario 3. We read it as the one ordering that is"
            " left."
        ),
        (
            "Equations (10), (12) and (16) lack a factor β that (8), (9) and (15) have. It may be"
            " so in print too, and it changes little."
        ),
        (
            "A few terms of the long derivatives (18) and (20) are doubled or differ in a sign or a"
            " factor. Table 2's last column is the value of (18), so for it we differentiate (10)"
            " instead."
        ),
    ],
    open_question=(
        "All but one are second derivatives, which are all positive, as the paper needs. The other"
        " is one cycle of Table 1, which misses our route in its fourth decimal."
    ),
)
