"""A thesis chapter: Poisson demand, and a markdown on the last units."""

from collections.abc import Callable, Iterator

from ...models import Markdown, Result
from .._paper import Case, Cell, Paper, Route
from . import claims, published


def _intermediate(name: str) -> Callable[[Markdown, Result], float]:
    return lambda model, result: published.intermediates(model)[name]


def _routes(cell: Cell) -> Iterator[Route]:
    yield Route(
        "the algorithm of Section 4.4",
        lambda _: published.algorithm(published.EXAMPLE)[cell.quantity],
    )


PAPER = Paper(
    key="markdown",
    number=5,
    title="A markdown on the last units",
    examples=[published.EXAMPLE],
    notation={
        "demand_rate": r"1/\theta",
        "ordering_cost": "C_0",
        "unit_cost": "C",
        "holding_cost": "C_1",
        "markdown_level": "k",
        "markdown_holding_cost": "C_2",
        "order_quantity": "n",
        "cost_rate": "E(TC)",
    },
    quantities={"n": "order_quantity", "cost": "cost_rate"}
    | {name: _intermediate(name) for name in published.intermediates(published.EXAMPLE)},
    case=lambda cell: Case(published.EXAMPLE),
    routes=_routes,
    claims=claims.claims,
    unclear=[
        (
            "The displayed cubic has a plus sign where (4.3.7), the formula for p and the example"
            " have a minus."
        ),
        (
            "Step 1 of the algorithm leaves the ordering cost out of its inputs; the later steps"
            " use it."
        ),
        "Figure 4.5 is missing, so we redrew it from its description.",
    ],
)
