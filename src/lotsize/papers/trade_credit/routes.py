"""How each cell of Tables 1 to 4 comes about."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from scipy.integrate import quad
from scipy.special import exprel

from ..._verdicts.study import Case, Cell, Departure, Route, solved
from ...models import Result, TradeCredit
from . import published

JUST_UNDER = 1 - 1e-9  # an order of this share of the threshold gets no credit
_NAMES = {
    "A": "ordering_cost",
    "Q_d": "credit_threshold",
    "M": "credit_period",
    "r": "inflation_rate",
}
_STEPPED = "raising $T$ in single-precision steps of 0.001 until (22) turns positive"


def with_one_percent(model: TradeCredit) -> TradeCredit:
    """The model with a carrying charge of 1% of the unit cost."""
    return replace(model, holding_cost=model.unit_cost * 0.01)


_BEST = solved(published.EXAMPLE)
_BEST_AT_ONE_PERCENT = solved(with_one_percent(published.EXAMPLE))
DEPARTURES = {
    "no_horizon_factor": Departure(
        phrase="the factor $e^{rH} - 1$ left out",
        source="paper",
        title="The tabulated costs lack the factor $e^{rH} - 1$",
        detail=(
            "The paper's cost equations have this factor, in which $r$ is the inflation rate and"
            " $H$ the horizon. Its tabulated costs do not. That makes each of them many times too"
            " large, and makes them fall with inflation where they should rise. The example prints"
            f" 389586, and its least cost is {_BEST.total_cost:.2f}."
        ),
        outcome=(
            "The factor does not move the best cycle. The conclusion that inflation lowers the cost"
            " does not survive."
        ),
        section="The missing factor",
    ),
    "one_percent": Departure(
        phrase="a carrying charge of 1% for the stated 10%",
        source="paper",
        title="The tables use a carrying charge of 1%, and the text states 10%",
        detail=(
            "The costs of all four tables, and the cycles of Tables 1, 3 and 4, follow from a"
            " carrying charge of 1%. Two second derivatives follow from 10% to the last digit, so"
            " the tables themselves use both figures. Either may be the intended one. The example"
            f" prints a cycle of 0.353, and the best cycle is {_BEST.cycle_time:.3f} at 10% and"
            f" {_BEST_AT_ONE_PERCENT.cycle_time:.3f} at 1%."
        ),
        outcome="If 1% was meant, the policies of Tables 1, 3 and 4 are very close to optimal.",
        section="A carrying charge of 1%",
    ),
    "at_threshold": Departure(
        phrase="the order held at the credit threshold",
        source="undetermined",
        title="Table 2 gives the order at the credit threshold, not the best of all",
        detail=(
            "Each order of Table 2 equals the credit threshold. We read it as the best of scenario"
            " 1, an order just too small for credit, because the table's last heading names that"
            " scenario. It could also be the smallest order that earns credit. The overall optimum"
            " may not have been meant, and the paper's algorithm, which might tell, is missing from"
            f" our copy. The best of all orders is {_BEST.order_quantity:.2f} in every row."
        ),
        outcome=(
            "The paper concludes that a higher threshold raises the order and lowers the cost. Both"
            " halves are true of the table's orders, with or without credit. Neither is true of the"
            " overall optimum at the table's inputs."
        ),
        section="Table 2 stops at the threshold",
    ),
    "third_scenario": Departure(
        phrase="scenario 3's formula for a cycle shorter than the credit period",
        source="paper",
        title="The costs of Table 2 follow the formula of scenario 3",
        detail=(
            "Equation (15) is the cost of a cycle that outlasts the credit period, and the cycles"
            " of Table 2 are shorter than that period. Their cost is equation (10) if they earn no"
            " credit, as we read them, and equation (12) if they do."
        ),
        outcome="The column of costs falls under each of the three formulas.",
        section="Table 2 stops at the threshold",
    ),
    "series": Departure(
        phrase="the series $1/x - 1/2 + x/4$ for $1/(e^x - 1)$",
        source="",
        title="The costs of Tables 1, 3 and 4 use a series for the inflation factor",
        detail=(
            "The paper says that it uses a Taylor approximation, and does not print it. Its"
            " derivatives belong to $1/x - 1/2 + x/4$ in place of $1/(e^x - 1)$, where $x = rT$."
            " The last term of the Taylor series would be $x/12$."
        ),
        outcome="No conclusion changes.",
        section="The series for inflation",
    ),
}


def _last_unit_cost(model: TradeCredit, cycle: float, paid_at: float) -> float:
    """V of the chapter: what it costs to buy, store and finance the last unit sold."""

    def surviving(age: float) -> float:
        return math.exp(-model.decay_rate * age**model.decay_shape)

    stored, _error = quad(surviving, 0, cycle, epsabs=1e-12)
    financed, _error = quad(surviving, paid_at, cycle, epsabs=1e-12)
    interest = model.unit_cost * model.interest_charged * financed
    return float(model.unit_cost + model.holding_cost * stored + interest) / surviving(cycle)


def exact_curvature(model: TradeCredit, result: Result) -> float:
    """The second derivative of the stated cost at a result's cycle, from the side of longer cycles.

    This is (E11) of the chapter, and the letters in the comments are the chapter's.
    """
    cycle, rate = result.cycle_time, model.inflation_rate
    period = 0.0 if result.scenario == 1 else model.credit_period
    earning = model.selling_price * model.interest_earned
    charging = model.unit_cost * model.interest_charged
    decay = model.decay_rate * model.decay_shape * cycle ** (model.decay_shape - 1)

    repeats = result.breakdown["ordering"] / model.ordering_cost  # G
    last_unit = _last_unit_cost(model, cycle, paid_at=min(period, cycle))  # V
    interest = earning if cycle < period else charging  # J
    cost = result.total_cost / repeats  # B
    slope = model.demand_rate * (last_unit - earning * max(period - cycle, 0))  # B'
    bend = model.demand_rate * (decay * last_unit + model.holding_cost + interest)  # B''

    span = cycle * exprel(-rate * cycle)  # s
    trend = slope * span - cost  # g
    return float(repeats * (bend - rate * slope - trend * (1 + math.exp(-rate * cycle)) / span**2))


def exact_threshold_time(model: TradeCredit, result: Result) -> float:
    return float(model.evaluate(order_quantity=model.credit_threshold).cycle_time)


def case(cell: Cell) -> Case:
    changes: dict[str, Any] = {_NAMES[name]: value for name, value in cell.inputs.items()}
    if "credit_period" in changes:  # the row's label has it in days
        changes["credit_period"] /= 365
    model = replace(published.EXAMPLE, **changes)
    as_used = with_one_percent(model) if cell.quantity in ("T", "Q", "PV") else None
    if cell.table != "table-2":
        return Case(model, as_used=as_used)
    return Case(
        model,
        as_used=as_used,
        policy={"order_quantity": JUST_UNDER * model.credit_threshold},
        reading=(
            "We read the policy as the best of scenario 1: an order just under $Q_d$, without"
            " credit."
        ),
    )


def _as_used(cell: Cell, departures: frozenset[str]) -> TradeCredit:
    """The row's model, with the carrying charge that the departures call for."""
    stated: TradeCredit = case(cell).model
    return with_one_percent(stated) if "one_percent" in departures else stated


def _cycle_routes(cell: Cell) -> Iterator[Route]:
    def root(departures: frozenset[str]) -> float:
        return published.cycle_time(_as_used(cell, departures))

    def stepped(departures: frozenset[str]) -> float:
        return published.stepped_cycle_time(_as_used(cell, departures))

    def threshold(departures: frozenset[str]) -> float:
        if "at_threshold" in departures:
            return published.threshold_time(case(cell).model)
        return root(departures)

    yield Route("the root of (22)", root)
    if cell.table == "table-2":
        yield Route("the cycle at which (4) gives $Q_d$", threshold, ("at_threshold",))
    else:
        stop = stepped(frozenset({"one_percent"}))  # fewer digits could hide that it agrees
        yield Route(f"{_STEPPED} at {stop:.6f}", stepped, ("one_percent",))


def _order_routes(cell: Cell) -> Iterator[Route]:
    def at_printed_cycle(departures: frozenset[str]) -> float:
        return float(published.order_quantity(case(cell).model, cell.other("T")))

    def at_stepped_cycle(departures: frozenset[str]) -> float:
        model = _as_used(cell, departures)
        return float(published.order_quantity(model, published.stepped_cycle_time(model)))

    yield Route("(4) at the row's printed T", at_printed_cycle)
    if cell.table != "table-2":
        yield Route(f"(4) at the cycle found by {_STEPPED}", at_stepped_cycle, ("one_percent",))


def _cost_routes(cell: Cell) -> Iterator[Route]:
    def cost(departures: frozenset[str]) -> float:
        without_credit = cell.table == "table-2" and "third_scenario" not in departures
        value = published.total_cost(
            _as_used(cell, departures),
            cell.other("T"),
            scenario=1 if without_credit else 3,
            series="series" in departures,
            horizon_factor="no_horizon_factor" not in departures,
        )
        return float(value)

    how = "the paper's cost at the row's printed T"
    last = "third_scenario" if cell.table == "table-2" else "series"
    yield Route(how, cost)
    yield Route(how, cost, ("one_percent", "no_horizon_factor", last))


def _curvature_route(cell: Cell) -> Route:
    scenario = 1 if cell.table == "table-2" else 4  # as in the column's heading
    equation = {1: 10, 4: 16}[scenario]
    return Route(
        f"the second derivative of ({equation}) at the row's printed T",
        lambda _: published.curvature(case(cell).model, cell.other("T"), scenario),
    )


def routes(cell: Cell) -> Iterator[Route]:
    match cell.quantity:
        case "T_d":
            yield Route(
                "the cycle at which (4) gives $Q_d$",
                lambda _: published.threshold_time(case(cell).model),
            )
        case "T":
            yield from _cycle_routes(cell)
        case "Q":
            yield from _order_routes(cell)
        case "PV":
            yield from _cost_routes(cell)
        case "d2PV":
            yield _curvature_route(cell)
