"""Scan a general cycle's objective, refine every valley, and say how far the search went."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar

from ._curves import BadValue, OutOfReach, inverse
from ._cycle_flows import UNITS, Flows, inputs
from ._numerics import Array

if TYPE_CHECKING:
    from .cycle import Cycle

_NOISE = 1e-11


class Search(NamedTuple):
    optima: list[tuple[float, float, float]]  # (cost rate, stock time, cycle time), best first
    searched: tuple[float, float]
    status: str
    note: str


def valleys(cost: Callable[[float], Any], grid: Array, values: Array) -> list[tuple[float, float]]:
    """(cost, point) of the ten lowest local minima that a grid shows, refined, best first."""
    around = np.pad(values, 1, mode="edge")
    lower, upper = np.sort([around[:-2], around[2:]], axis=0)
    dips = (values <= lower) & (upper > values + _NOISE * abs(values))
    dips[np.argmin(values)] = True
    found: list[tuple[float, float]] = []
    for index in np.flatnonzero(dips)[np.argsort(values[dips], kind="stable")][:10]:
        low, high = grid[max(index - 1, 0)], grid[min(index + 1, len(grid) - 1)]
        best = minimize_scalar(cost, bounds=(low, high), options={"xatol": 1e-10 * high})
        better = best.fun < values[index] - 1e-15 * abs(values[index])
        value, point = (best.fun, best.x) if better else (values[index], grid[index])
        if all(abs(point - other) > 1e-5 * point for _, other in found):
            found.append((float(value), float(point)))
    return sorted(found)


def best_stock_time(flows: Flows, cycle: float, held: float | None) -> tuple[float, float]:
    """(cost rate, stock time) of the best policy with this cycle."""
    short = flows.short(cycle)

    def cost(time: Any) -> Any:
        total = flows.parts(flows.stocked(time)).sum(axis=-1) + short(time)[..., :UNITS].sum(
            axis=-1
        )
        return (total + flows.model.ordering_cost) / flows.span(cycle)

    if flows.model.backlog_fraction is None or held is not None:
        time = cycle if held is None else held
        return float(cost(time)), time
    grid = np.linspace(0, min(cycle, flows.oldest), 257)
    return valleys(cost, grid, cost(grid))[0]


def typical_cycle(model: "Cycle") -> float:
    """About where carrying stock starts to cost as much as ordering it."""
    demand, hazard, holding, _ = inputs(model)
    money = model.unit_cost + model.selling_price * (model.objective == "profit")
    rate = model.discount_rate + model.stock_sensitivity + model.interest_charged
    for time in (2.0**power for power in range(-30, 30)):
        try:
            sales, decay = demand.at(time) * time, abs(hazard.at(time))
            carrying = (
                holding.at(time) + (model.unit_cost + model.decay_cost) * decay + money * rate
            )
        except OutOfReach:
            return time
        if carrying * sales * time >= 2 * model.ordering_cost or (decay + rate) * time > 5:
            return time
    return 1.0


def _reach(model: "Cycle", top: float, typical: float) -> tuple[Flows, OutOfReach | None]:
    """The flows up to `top`, or as far as the model can be followed, with what stopped them."""
    obstacle = None
    while True:
        try:
            return Flows(model, top, typical), obstacle
        except OutOfReach as error:
            if error.time < typical / 100:
                raise
            top, obstacle = error.short_of(top), error


def _scan(flows: Flows, low: float, top: float, held: float | None) -> tuple[Any, Array]:
    """The local optima, best first, and the cost at a quarter, a half and the whole of `top`."""
    model = flows.model

    def cost(cycle: float) -> float:
        return best_stock_time(flows, cycle, held)[0]

    density = 32 if model.backlog_fraction is None else 10
    grid = np.geomspace(low, top, int(density * np.log2(top / low)) + 2)
    edges = flows.demand.x  # a jump in demand shows as tiny panels, and is a corner of the cost
    jumps = edges[1:][(np.diff(edges) < 1e-7 * edges[1:]) & (edges[1:] > low) & (edges[1:] < top)]
    grid = np.union1d(grid, jumps[np.diff(jumps, prepend=0) > 1e-4 * jumps])
    if model.credit_period > 0:
        threshold = inverse(flows.stocked, UNITS, np.array([model.credit_threshold]))[0]
        if low < threshold < top:
            grid = np.union1d(grid, [threshold * (1 - 1e-9), threshold])
    values = np.array([cost(cycle) for cycle in grid])
    if not np.isfinite(values).all():
        raise OutOfReach("the objective overflows", top)
    optima = [
        (value, best_stock_time(flows, cycle, held)[1], cycle)
        for value, cycle in valleys(cost, grid, values)
    ]
    return optima, np.array([cost(max(top * share, low)) for share in (0.25, 0.5, 1)])


def search(model: "Cycle", held: float | None, limit: float | None) -> Search:
    """Search five decades around the typical cycle, and move on while an edge is best."""
    typical = min(typical_cycle(model), limit or np.inf)
    low = held or typical / 1000
    wanted = limit or 100 * max(typical, low)
    for _ in range(6):
        flows, obstacle = _reach(model, wanted, typical)
        top = flows.oldest if model.backlog_fraction is None else flows.top
        if top <= low or (held or 0) > flows.oldest:
            raise flows.obstacle or obstacle or OutOfReach("no cycle can be followed", top)
        optima, ending = _scan(flows, low, top, held)
        value, stock_time, cycle = optima[0]
        at_oldest = stock_time > flows.oldest * (1 - 1e-6)
        at_top = at_oldest or ending[2] <= value + _NOISE * abs(value)
        if at_oldest or top < flows.top:
            obstacle = flows.obstacle or obstacle
        at_low = not held and cycle < low * 1.01
        if isinstance(obstacle, BadValue) and (limit or at_top or top < 4 * cycle):
            advice = "; if no cycle should last that long, give max_cycle_time"
            raise BadValue(f"{obstacle}{advice}", top) from obstacle.__cause__
        searched = (low, top)
        if at_low:
            typical, low, wanted = typical / 1000, low / 1000, limit or wanted / 1000
        elif (at_top or top < 4 * cycle) and top == wanted and not limit and top < 1e6 * typical:
            wanted *= 100
        else:
            break

    note = f"Searched cycles from {searched[0]:.3g} to {top:.3g}"
    note += f"; no further, as {obstacle}." if obstacle else "."
    if at_low:
        return Search([], searched, "failed", f"{note} The shortest was the best.")
    if not at_top:
        inner = [optimum for optimum in optima if optimum[2] < top * (1 - 1e-6)]
        return Search(inner, searched, "optimal", note)
    gains = -np.diff(ending)
    runaway = (
        model.objective == "profit" and not limit and gains[1] >= gains[0] > _NOISE * abs(ending[1])
    )
    status = "unbounded" if runaway else "failed" if obstacle else "not_attained"
    pace = "and gaining no less with each doubling" if runaway else "so no optimum was found"
    inner = [optimum for optimum in optima[1:] if optimum[2] < top * (1 - 1e-6)]
    advice = " If such cycles make no sense, give max_cycle_time." * bool(inner and not limit)
    return Search(inner, searched, status, f"{note} The longest was the best, {pace}.{advice}")
