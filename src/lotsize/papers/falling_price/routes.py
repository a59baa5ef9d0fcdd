"""How each cell of Tables 1 to 6 comes about."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from ...models import FallingPrice, Result
from .._paper import Case, Cell, Departure, Route, solved
from . import published

DEPARTURES = {
    "first_price": Departure(
        "Example 1's unit cost of 200 for the stated 100",
        "undetermined",
        "Model 2's tables use a unit cost of 200, and the text states 100",
        "200 is Example 1's value, and the paper compares the two examples, so the 100 is probably"
        " a misprint, in the paper or in our scan.",
        "The trends survive at either price, as far as the chapter's claims show.",
    ),
    "production_share": Departure(
        "k as the share of the cycle spent producing",
        "paper",
        "The tabulated k is the share of the cycle spent producing",
        "One sentence of the text defines k as the share with stock on hand. The tables, and (16)"
        " to (19) as far as we can read them, agree with each other on the other meaning. This is"
        " only a mismatch of definitions.",
        "Read as the tables use it, and at their unit cost, the policy is slightly better than the"
        " best that the text's definition allows. Read as the text defines it, it is worse.",
    ),
    "late_setups": Departure(
        "each set-up discounted at the end of its cycle",
        "paper",
        "Model 2's tables discount each set-up at the end of its cycle",
        "Equation (6) and Table 1 discount it at the start. The tabulated costs are a little too"
        " low.",
        "The shift is the same for every n and k, so no policy changes, and Model 2 is still"
        " cheaper than Model 1.",
    ),
}
ALL = tuple(DEPARTURES)


def at_first_price(model: FallingPrice) -> FallingPrice:
    return replace(model, unit_cost=published.NO_SHORTAGE.unit_cost)


def exact_change(model: FallingPrice, result: Result) -> float:
    """The per cent change in cost from the baseline of Table 5, no discounting."""
    return float(
        100 * (result.present_value / solved(replace(model, discount_rate=0)).present_value - 1)
    )


def exact_rise(model: FallingPrice, result: Result) -> float:
    """The same from the baseline of whichever parameter the prose varies."""
    if model.price_drop == published.SHORTAGE.price_drop:
        return exact_change(model, result)
    base = solved(replace(model, price_drop=published.SHORTAGE.price_drop))
    return float(100 * (result.present_value / base.present_value - 1))


def _model(cell: Cell) -> FallingPrice:
    first = cell.table in ("example-1", "table-1", "table-2")
    names = {"H": "horizon", "delta": "discount_rate", "u": "price_drop"}
    changes: dict[str, Any] = {
        names[name]: value / 100 if name == "u" else value
        for name, value in cell.inputs.items()
        if name != "n"
    }
    return replace(published.NO_SHORTAGE if first else published.SHORTAGE, **changes)


def case(cell: Cell) -> Case:
    model, held = _model(cell), {"cycles": cell.inputs["n"]} if "n" in cell.inputs else {}
    if model.shortage_cost is None:
        return Case(model, held)
    if cell.table == "text-5.2":
        return Case(model, as_used=at_first_price(model))
    used = at_first_price(model)

    def reading(policy: Mapping[str, float]) -> str:
        cycles, share = int(policy["cycles"]), policy["stock_fraction"]
        cost = published.total_cost(used, cycles, share, frozenset({"production_share"}))
        excess = cost - solved(used, **held).present_value
        return (
            "Both regrets read k as the text defines it. Read as the tables use it, the policy "
            f"costs {abs(excess):.2f} {'more' if excess > 0 else 'less'} than the stated model's "
            "best at a unit cost of 200."
        )

    return Case(model, held, used, reading=reading)


def routes(cell: Cell) -> Iterator[Route]:
    stated, quantity = _model(cell), cell.quantity

    def recompute(on: frozenset[str]) -> float:
        model = at_first_price(stated) if "first_price" in on else stated
        if quantity == "n_opt":
            return published.best_cycles(model, on)
        cycles = int(cell.inputs.get("n") or cell.other("n_opt"))
        cost, fraction = published.best_fraction(model, cycles, on)
        return {"k_opt": fraction, "total_cost": cost, **published.parts(model, cycles)}[quantity]

    def percentage(_: frozenset[str]) -> float:
        table, base = ("table-6", "u=40") if "u" in cell.inputs else ("table-5", "delta=0.00")
        ratio = cell.other("total_cost", cell.row, table) / cell.other("total_cost", base, table)
        return 100 * (1 - ratio if quantity == "pct_decrease" else ratio - 1)

    if quantity.startswith("pct"):
        yield Route("the change between the printed totals", percentage)
        return
    formula = "(9)" if stated.shortage_cost is None else "(19)"
    how = f"the line search on {formula}" if quantity == "n_opt" else f"{formula} at the row's n"
    needed = () if stated.shortage_cost is None else ALL[:2] if quantity == "k_opt" else ALL
    yield Route(how, recompute)
    yield Route(how, recompute, needed)
    yield Route(how, recompute, needed, witness=True)
