"""How each cell of the two examples, Tables 1 to 6 and Section 5.2 comes about."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from ..._verdicts.study import Case, Cell, Departure, Route, solved
from ...models import FallingPrice, Result
from . import published
from .published import PRODUCING

DEPARTURES = {
    "first_price": Departure(
        phrase=(
            "Example 1's unit cost of 200 for the stated 100 (the cell rests on this difference,"
            " whose source is undetermined and may be our scan)"
        ),
        source="undetermined",
        title="Model 2's tables use a unit cost of 200, and the text states 100",
        detail=(
            "Example 1 has $c_0 = 200$, and the paper compares the costs of its two examples. So"
            " the 100 of Example 2 should probably read 200. We can't tell whether the slip is in"
            " the paper or in our scan. The printed policies and costs of Model 2 fit 200."
        ),
        outcome="The trends that the paper reports hold at either unit cost.",
        section="The unit cost",
    ),
    "production_share": Departure(
        phrase="k as the share of the cycle spent producing",
        source="paper",
        title="The tabulated $k$ is the share of a cycle spent producing",
        detail=(
            "The text defines $k$ as the share of a cycle with stock on hand, both in words and in"
            " the formula $t_{i2} = (k + i - 1)H/n$. In the tables, $(k + i - 1)H/n$ is instead the"
            " time at which production stops. So it is in (16) and (17), as far as we can read"
            " them. A printed $k$ should be read as the share of a cycle spent producing."
        ),
        outcome=(
            "That gap is between two different shares. It is a mismatch of definitions, and not a"
            " worse policy. At a unit cost of 200, each printed $k$ is the best producing share for"
            " its number of cycles."
        ),
        section="The meaning of k",
    ),
    "late_setups": Departure(
        phrase="each set-up discounted at the end of its cycle",
        source="paper",
        title="Model 2's costs fit set-ups that are paid at the end of each cycle",
        detail=(
            "The text, equation (6) and Table 1 pay each set-up at the start of its cycle. To"
            r" match them, add $c_s(1 - e^{-\delta H})$ to each cost of Model 2."
        ),
        outcome=(
            "The shift is the same for every $n$ and $k$, so no policy changes. Model 2 is still"
            " cheaper than Model 1."
        ),
        section="The date of the set-ups",
    ),
}
ALL = tuple(DEPARTURES)
MODEL_1_TABLES = ("example-1", "table-1", "table-2")


def at_first_price(model: FallingPrice) -> FallingPrice:
    return replace(model, unit_cost=published.NO_SHORTAGE.unit_cost)


def exact_change(model: FallingPrice, result: Result) -> float:
    """The per cent change in cost from the baseline of Table 5, no discounting."""
    base = solved(replace(model, discount_rate=0))
    return float(100 * (result.present_value / base.present_value - 1))


def exact_rise(model: FallingPrice, result: Result) -> float:
    """The same from the baseline of whichever parameter the prose varies."""
    if model.price_drop == published.SHORTAGE.price_drop:
        return exact_change(model, result)
    base = solved(replace(model, price_drop=published.SHORTAGE.price_drop))
    return float(100 * (result.present_value / base.present_value - 1))


def producing_regret(
    model: FallingPrice, policy: Mapping[str, float], *, cycles_are_given: bool
) -> float:
    """What a printed policy loses against the best one of its own kind.

    Both take k as the share of a cycle spent producing, as the tables do, and pay each set-up at
    the start of its cycle. A row that is given its n is compared with the best k for that n.
    """
    cycles = int(policy["cycles"])
    followed = published.total_cost(model, cycles, policy["stock_fraction"], PRODUCING)
    best_cycles = cycles if cycles_are_given else published.best_cycles(model, PRODUCING)
    least, _ = published.best_fraction(model, best_cycles, PRODUCING)
    loss = round(followed - least, 6)  # anything smaller comes from rounding k to six decimals
    return max(0.0, loss)


def _model(cell: Cell) -> FallingPrice:
    """The stated model at the inputs of a cell's row."""
    changes: dict[str, Any] = {}
    if "H" in cell.inputs:
        changes["horizon"] = cell.inputs["H"]
    if "delta" in cell.inputs:
        changes["discount_rate"] = cell.inputs["delta"]
    if "u" in cell.inputs:
        changes["price_drop"] = cell.inputs["u"] / 100
    example = published.NO_SHORTAGE if cell.table in MODEL_1_TABLES else published.SHORTAGE
    return replace(example, **changes)


def case(cell: Cell) -> Case:
    model = _model(cell)
    cycles_are_given = "n" in cell.inputs
    held = {"cycles": cell.inputs["n"]} if cycles_are_given else {}
    if model.shortage_cost is None:
        return Case(model, held)
    if cell.table == "text-5.2":  # percentages, with no policy
        return Case(model, as_used=at_first_price(model))

    def regret(valued_in: FallingPrice, policy: Mapping[str, float]) -> float:
        return producing_regret(valued_in, policy, cycles_are_given=cycles_are_given)

    rivals = "of that kind with the same n" if cycles_are_given else "of that kind"
    reading = (
        "The exact values read k as the text does, as the share of a cycle with stock. Both"
        " regrets read it as the tables do, as the share spent producing, and compare with the"
        f" best policy {rivals}."
    )
    return Case(model, held, as_used=at_first_price(model), reading=reading, regret=regret)


def _printed_change(cell: Cell) -> float:
    """A percentage, from the printed totals of its own row and of its baseline."""
    if "u" in cell.inputs:
        table, baseline = "table-6", "u=40"
    else:
        table, baseline = "table-5", "delta=0.00"
    ratio = cell.other("total_cost", cell.row, table) / cell.other("total_cost", baseline, table)
    if cell.quantity == "pct_decrease":
        return 100 * (1 - ratio)
    return 100 * (ratio - 1)


def _recomputed(cell: Cell, on: frozenset[str]) -> float:
    """A count, a share or a cost by the paper's formulas, under the departures `on`."""
    model = _model(cell)
    if "first_price" in on:
        model = at_first_price(model)
    switches = on - {"first_price"}
    if cell.quantity == "n_opt":
        return published.best_cycles(model, switches)
    cycles = int(cell.inputs["n"] if "n" in cell.inputs else cell.other("n_opt"))
    cost, fraction = published.best_fraction(model, cycles, switches)
    if cell.quantity == "k_opt":
        return fraction
    if cell.quantity == "total_cost":
        return cost
    return float(published.parts(model, cycles)[cell.quantity])


def routes(cell: Cell) -> Iterator[Route]:
    if cell.quantity.startswith("pct"):
        yield Route("the change between the printed totals", lambda on: _printed_change(cell))
        return

    needed: tuple[str, ...]
    if cell.table in MODEL_1_TABLES:
        formula, needed = "(9)", ()
    elif cell.quantity == "k_opt":
        formula, needed = "(19)", ("first_price", "production_share")
    else:
        formula, needed = "(19)", ALL
    if cell.quantity == "n_opt":
        how = f"the line search on {formula}"
    else:
        how = f"{formula} at the row's n"

    def recompute(on: frozenset[str]) -> float:
        return _recomputed(cell, on)

    yield Route(how, recompute)
    yield Route(how, recompute, needed)
    yield Route(how, recompute, needed, witness=True)
