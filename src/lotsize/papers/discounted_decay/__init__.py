"""Shah, Shah and Shah: the present value of a lot size with Weibull decay."""

from .._paper import Paper
from . import claims, published, routes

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
    unclear=[
        (
            "The last row of present values in Table 1 is scattered. Two turn up elsewhere on the"
            " page, and we placed them by equation (6); the third is lost."
        ),
        (
            "One term of (6) has a minus sign where (5), (7) and the tables need a plus. We read a"
            " plus."
        ),
        "The abstract mentions a comparison of two solutions that our copy does not contain.",
    ],
    open_question=(
        "At the two highest discount rates the printed cycles are a little longer than the "
        "root of the paper's own equation. The cost of that is tiny, and no conclusion changes."
    ),
)
