"""Shah, Shah and Shah: Weibull decay, inflation, and credit that depends on the order."""

from ..._verdicts.printed import Padding
from .._paper import Paper
from .._table import Table
from . import citations, claims, published, routes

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
    caveat=citations.caveat,
    cite_table=citations.table,
    cite_findings=citations.findings,
    tables={
        "example-1": Table(
            caption="The threshold cycle $T_d$ and the credit period $M$, in years."
            " The paper has only this example, and gives it no number.",
            results_down=True,
        ),
        "table-1": Table(caption="The ordering cost $A$ varies."),
        "table-2": Table(
            caption="The credit threshold $Q_d$ varies.", headings={"d2PV": "d^2PV_1/dT^2"}
        ),
        "table-3": Table(
            caption="The credit period $M$ varies.",
            labels={"15d": "15/365", "30d": "30/365", "45d": "45/365"},
        ),
        "table-4": Table(caption="The inflation rate $r$ varies."),
    },
    headings={
        "A": "A",
        "Q_d": "Q_d",
        "M": "M",
        "r": "r",
        "T_d": "T_d",
        "T": "T^*",
        "Q": "Q(T^*)",
        "PV": "PV(T^*)",
        "d2PV": "d^2PV_4/dT^2",
    },
    padding={
        ("table-1", "T"): Padding("Tables 3 and 4 print the same base cycle as 0.353.", decimals=3)
    },
    meanings={
        "T": "the cycle T",
        "Q": "the order Q",
        "PV": "the cost PV",
        "d2PV": "the cost's second derivative",
        "T_d": "the threshold cycle",
        "M": "the credit period M",
    },
    unclear=[
        (
            "The paper says that its Section 4 gives an algorithm to search for the optimum. Our"
            " copy has that section's heading and nothing under it, so we have not seen the"
            " algorithm and do not judge it."
        ),
        (
            "Our copy has a blank space under the headings of scenarios 1, 2 and 4. Drawings may"
            " have been lost there, but the text mentions none."
        ),
        (
            r"Scenario 4 is headed $T_d \le M \le T$, like scenario 3. We read it as"
            r" $M < T_d \le T$, the one ordering that is left."
        ),
        (
            r"In our copy, the decay term of the storage cost in (12) lacks a factor $\beta$ that"
            " (8) has. No printed number tests this, and it changes little."
        ),
        (
            "In our copy, a few terms of the long derivatives (18) and (20) appear twice, or differ"
            " in a sign or a factor from the derivative of the paper's cost. We use neither"
            " equation to explain a printed number."
        ),
        (
            "In the paper's long forms of (20) and (21), which we do not show, our copy has the"
            " product $CRR$. We read it as $CRr$."
        ),
    ],
    open_question=(
        "These are second derivatives of the cost. All are positive, which is all that the paper"
        " needs of them. No single formula can give them all, because the same inputs have"
        " different values in Tables 1, 3 and 4. Some miss ours only in digits that rounding within"
        " a calculation can change, and one seems to belong to the row above it."
    ),
    open_section="The second derivatives: unexplained",
)
