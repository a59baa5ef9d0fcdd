"""Shah, Shah and Shah: the present value of a lot size with Weibull decay."""

from .._paper import Paper
from .._table import Table
from . import citations, claims, published, routes

PAPER = Paper(
    key="discounted-decay",
    number=1,
    title="Decay and discounting",
    examples=[published.EXAMPLE],
    notation={
        "demand_rate": "R",
        "ordering_cost": "A",
        "unit_cost": "C",
        "holding_cost": "h",
        "discount_rate": "r",
        "decay_rate": r"\alpha",
        "decay_shape": r"\beta",
        "cycle_time": "T",
        "order_quantity": "Q",
        "present_value": "P",
    },
    quantities={"T": "cycle_time", "Q": "order_quantity", "P": "present_value"},
    case=routes.case,
    routes=routes.routes,
    departures=routes.DEPARTURES,
    claims=claims.claims,
    caveat=citations.caveat,
    cite_table=citations.table,
    cite_findings=citations.findings,
    tables={
        "table-1": Table(
            caption=r"The decay scale $\alpha$ and the decay shape $\beta$ vary, at $r = 0.03$.",
            across="beta",
        ),
        "table-2": Table(
            caption=r"The decay scale $\alpha$ and the discount rate $r$ vary, at $\beta = 1.5$.",
            across="r",
        ),
        "table-3": Table(
            caption=r"The decay shape $\beta$ and the discount rate $r$ vary, at $\alpha = 0.02$.",
            across="r",
        ),
    },
    headings={"alpha": r"\alpha", "beta": r"\beta", "r": "r", "T": "T", "Q": "Q", "P": "P"},
    meanings={"T": "the cycle T", "Q": "the order Q", "P": "the present value P"},
    unclear=[
        (
            "Our scan moved two present values out of the last row of Table 1, and lost the third."
            " We put the two where equation (6) says that they belong."
        ),
        (
            "In our copy a garbled fragment, apparently of (6), stands inside (7). We drop it, and"
            " read one letter l as the digit 1. What remains is exactly the derivative of (6)."
        ),
        (
            r"In the second line of (6), our copy has a minus before the term in $T^{\beta+2}$."
            " Equation (5) has a plus there, and so does the derivative (7). We read a plus. The"
            " term is so small that the tables agree with either sign."
        ),
        "The abstract mentions a comparison of two solutions, which our copy does not contain.",
    ],
    open_question=(
        "At the two highest discount rates, the printed cycles are longer than the root of the"
        " paper's own equation (7). The printed orders follow from those cycles, so they are too"
        " large as well. The cost of that is tiny, and no conclusion changes."
    ),
    open_section="The cycles at high discount rates: unexplained",
    misprint_section="Single digits",
)
