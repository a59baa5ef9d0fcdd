"""How each cell of Tables 1 to 4 comes about."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ...models import Result, TradeCredit
from ...models import trade_credit as exact
from ...models._numerics import exprel
from .._paper import Case, Cell, Departure, Route
from . import published

_NAMES = {
    "A": "ordering_cost",
    "Q_d": "credit_threshold",
    "M": "credit_period",
    "r": "inflation_rate",
}
DEPARTURES = {
    "no_horizon_factor": Departure(
        "the factor e^(rH) − 1 left out",
        "paper",
        "The tabulated costs lack the factor e^(rH) − 1",
        "The equations have the factor and the tabulated costs do not, which makes every cost many"
        " times too large and reverses its trend in inflation.",
        "The policies are unaffected. The conclusion that inflation lowers cost does not survive.",
    ),
    "one_percent": Departure(
        "a carrying charge of 1% for the stated 10%",
        "paper",
        "The tables use a carrying charge of 1%, and the text states 10%",
        "The cycles and costs follow from 1%. Two second derivatives follow from 10% to the last"
        " digit, so the 10% is no fault of our scan. Either figure may be the intended one.",
        "If 1% was meant, the policies of Tables 1, 3 and 4 are close to optimal.",
    ),
    "at_threshold": Departure(
        "the search ended at the credit threshold",
        "undetermined",
        "Table 2 reports the threshold order as the optimum",
        "Its cycles are the upper end of scenario 1, which its last heading names, and that may be "
        "all that was meant. The flowchart that would tell is missing from our copy.",
        "That a higher threshold lowers the cost is true within scenario 1, and false of the"
        " optimum.",
    ),
    "third_scenario": Departure(
        "scenario 3's formula for a cycle shorter than the credit period",
        "paper",
        "Table 2 is costed by the formula of scenario 3",
        "Its cycles are shorter than the credit period, so scenario 1 or 2 applies.",
        "The direction of the column is the same under all three formulas.",
    ),
    "series": Departure(
        "the series 1/x − 1/2 + x/4 for 1/(e^x − 1)",
        "",
        "The costs of Tables 1, 3 and 4 use a series for the inflation factor",
        "The paper says that it uses a Taylor approximation. We inferred this one from its "
        "derivatives; the last coefficient would be 1/12 in the Taylor series.",
        "Harmless.",
    ),
}


def with_one_percent(model: TradeCredit) -> TradeCredit:
    return replace(model, holding_cost=model.unit_cost * 0.01)


def exact_curvature(model: TradeCredit, result: Result) -> float:
    """The stated cost's second derivative, from the side of longer cycles."""
    items = exact._with_credit(model._check({})).plus(credit=np.array([result.scenario > 1]))
    cycle, rate = np.array([result.cycle_time]), model.inflation_rate
    trend, bend, _ = exact._trend(items, cycle)
    span = cycle * exprel(-rate * cycle)  # the slope of the cost is repeats R trend/span
    repeats = result.breakdown["ordering"] / model.ordering_cost
    curvature = bend / span - trend * (1 + np.exp(-rate * cycle)) / span**2
    return float(repeats * model.demand_rate * curvature[0])


def exact_threshold_time(model: TradeCredit, result: Result) -> float:
    return float(model.evaluate(order_quantity=model.credit_threshold).cycle_time)


def case(cell: Cell) -> Case:
    changes: dict[str, Any] = {
        _NAMES[name]: value / 365 if name == "M" else value for name, value in cell.inputs.items()
    }
    model = replace(published.EXAMPLE, **changes)
    as_used = with_one_percent(model) if cell.quantity in ("T", "Q", "PV") else None
    if cell.table == "table-2":
        reading = "The policy is read as an order of exactly Q_d, with credit."
        return Case(model, {}, as_used, {"order_quantity": model.credit_threshold}, reading)
    return Case(model, as_used=as_used)


def routes(cell: Cell) -> Iterator[Route]:
    stated: TradeCredit = case(cell).model
    second_table = cell.table == "table-2"

    def model(on: frozenset[str]) -> TradeCredit:
        return with_one_percent(stated) if "one_percent" in on else stated

    def cycle(on: frozenset[str]) -> float:
        stop = published.threshold_time if "at_threshold" in on else published.cycle_time
        return stop(model(on))

    def cost(on: frozenset[str]) -> float:
        scenario = 1 if second_table and "third_scenario" not in on else 3
        options = "series" in on, "no_horizon_factor" not in on
        return float(published.total_cost(model(on), cell.other("T"), scenario, *options))

    def curvature(on: frozenset[str]) -> float:
        scenario = 1 if second_table else 4
        return published.derivative(
            lambda T: published.total_cost(stated, T, scenario), cell.other("T"), 2
        )

    search = ("at_threshold",) if second_table else ("one_percent",)
    match cell.quantity:
        case "T_d":
            yield Route("(4) solved for the threshold", lambda _: published.threshold_time(stated))
        case "T":
            yield Route("the root of (22)", cycle)
            yield Route("(4) solved for Q_d" if second_table else "the root of (22)", cycle, search)
        case "Q":
            yield Route(
                "(4) at the row's printed T",
                lambda _: published.order_quantity(stated, cell.other("T")),
            )
            yield Route(
                "(4) at the root of (22) rounded to three decimals",
                lambda on: published.order_quantity(stated, round(cycle(on), 3)),
                search,
            )
        case "PV":
            last = "third_scenario" if second_table else "series"
            slips = ("one_percent", "no_horizon_factor", last)
            yield Route("the paper's cost at the row's printed T", cost)
            yield Route("the paper's cost at the row's printed T", cost, slips)
        case "d2PV":
            yield Route(
                f"the second derivative of ({10 if second_table else 16}) at the row's printed T",
                curvature,
            )
