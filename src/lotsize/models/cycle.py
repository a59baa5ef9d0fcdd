"""The general single cycle, stated with plain functions and solved numerically."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._arguments import (
    NONNEGATIVE,
    NUMBER,
    POSITIVE,
    QUANTITY,
    SHARE,
    TIME,
    Argument,
    Choice,
    parameter,
)
from ._base import Model
from ._curves import BadValue, OutOfReach, inverse
from ._cycle_flows import PARTS, UNITS, Flows
from ._cycle_search import best_stock_time, search, typical_cycle, valleys
from ._result import Result

Curve = float | Callable[[float], float]


@dataclass(frozen=True, kw_only=True)
class Cycle(Model):
    r"""Any repeating cycle built from a demand curve, a decay law, a backlog rule and credit.

    Time runs from the start of the cycle, when the ordering cost falls due. An order is paid on
    arrival and production as it is made. Holding, decay, interest and shortage costs fall due as
    they accrue. A customer pays, or costs ``lost_sale_cost``, on arrival; the goods of one who
    waits are paid for when they are handed over. The objective is ``cost_rate`` or ``profit_rate``.

    ``solve`` scans a wide range and refines every valley, which is no proof for arbitrary
    functions. Its result gives that range as ``searched``, and other local optima as ``rivals``.
    It can hold ``stock_time`` or ``cycle_time``, and ``max_cycle_time`` sets the end of the range.
    ``evaluate`` takes both decisions or, without shortages, ``cycle_time`` or ``order_quantity``.

    Parameters
    ----------
    demand_rate, decay_rate, holding_cost
        Numbers, or functions of time. ``decay_rate`` is the hazard, and may be infinite at time 0.
    ordering_cost, unit_cost, selling_price, discount_rate
        As in the other models. The price counts as revenue only if the objective is profit.
    decay_cost
        Paid for each decayed unit, on top of its purchase.
    stock_sensitivity
        Extra demand for each unit on hand.
    backlog_fraction, shortage_cost, lost_sale_cost
        The share of customers who wait, as a number or a function of the wait. None forbids
        shortages.
    production_rate
        None if an order arrives at once. After a shortage, production restarts in time to serve the
        queue in order by the end of the cycle, and runs on into the next.
    interest_charged, interest_earned, credit_period, credit_threshold
        As in `TradeCredit`.
    objective
        ``"cost"`` or ``"profit"``.
    averaging
        ``"annuity"`` spreads a cycle's present value as `DiscountedDecay` does. ``"per_cycle"``
        divides it by the cycle's length, as `PartialBacklog` does.

    Examples
    --------
    >>> plant = Cycle(demand_rate=200, production_rate=1000, ordering_cost=100, holding_cost=5)
    >>> best = plant.solve()
    >>> print(f"{best.order_quantity:.2f} {best.max_stock:.2f} {best.cost_rate:.2f}")
    100.00 80.00 400.00
    """

    demand_rate: Curve = parameter(POSITIVE, "units per time", may_be_function=True)  # type: ignore[assignment]
    unit_cost: float = parameter(NONNEGATIVE, "money per unit", 0.0)
    holding_cost: Curve = parameter(NONNEGATIVE, "money per unit per time", may_be_function=True)  # type: ignore[assignment]
    decay_rate: Curve = parameter(NUMBER, "fraction per time", 0.0, may_be_function=True)
    decay_cost: float = parameter(NONNEGATIVE, "money per unit", 0.0)
    stock_sensitivity: float = parameter(NONNEGATIVE, "units per time per unit in stock", 0.0)
    backlog_fraction: Curve | None = parameter(SHARE, "fraction", None, may_be_function=True)
    shortage_cost: float = parameter(NONNEGATIVE, "money per unit per time", 0.0)
    lost_sale_cost: float = parameter(NONNEGATIVE, "money per unit", 0.0)
    production_rate: float | None = parameter(POSITIVE, "units per time", None)
    selling_price: float = parameter(NONNEGATIVE, "money per unit", 0.0)
    discount_rate: float = parameter(NONNEGATIVE, "fraction per time", 0.0)
    interest_charged: float = parameter(NONNEGATIVE, "fraction per time", 0.0)
    interest_earned: float = parameter(NONNEGATIVE, "fraction per time", 0.0)
    credit_period: float = parameter(NONNEGATIVE, "time", 0.0)
    credit_threshold: float = parameter(NONNEGATIVE, "units", 0.0)
    objective: str = parameter(Choice(("cost", "profit")), "choice", "cost")
    averaging: str = parameter(Choice(("annuity", "per_cycle")), "choice", "annuity")

    _decisions = ("stock_time", "cycle_time")
    _policy = {
        "stock_time": Argument(NONNEGATIVE, "time", None),
        "cycle_time": TIME,
        "order_quantity": QUANTITY,
    }
    _policy_forms = ({"stock_time", "cycle_time"}, {"cycle_time"}, {"order_quantity"})
    _limits = {"max_cycle_time": TIME}

    @property
    def _objective_name(self) -> str:
        return f"{self.objective}_rate"

    @property
    def _free_decisions(self) -> tuple[str, ...]:
        return ("cycle_time",) if self.backlog_fraction is None else self._decisions

    def _check(self, given: Mapping[str, Any]) -> None:
        producing, shortages = self.production_rate is not None, self.backlog_fraction is not None
        clashes = {
            "production_rate": producing,
            "backlog_fraction": shortages,
            "discount_rate": self.discount_rate > 0,
        }
        for name, present in clashes.items():
            if present and self.credit_period > 0:
                raise ValueError(
                    f"credit_period together with {name} is not supported: "
                    "papers differ on when the bill falls due and what earns interest"
                )
        if producing and callable(self.backlog_fraction):
            raise ValueError("production_rate needs a number for backlog_fraction, not a function")
        if not callable(self.demand_rate) and (self.production_rate or np.inf) <= self.demand_rate:
            raise ValueError("production_rate must be greater than demand_rate")
        if shortages and "order_quantity" in given:
            raise ValueError("with shortages, give stock_time and cycle_time, not order_quantity")
        stock_time = given.get("stock_time", 0)
        if stock_time > given.get("cycle_time", np.inf):
            raise ValueError("stock_time must lie between 0 and cycle_time")
        if stock_time >= given.get("max_cycle_time", np.inf):
            raise ValueError("max_cycle_time must be greater than stock_time")
        if (
            not shortages
            and "stock_time" in given
            and not 0 < stock_time == given.get("cycle_time", stock_time)
        ):
            raise ValueError("stock_time must equal cycle_time while backlog_fraction is None")

    def _result(self, given: Mapping[str, Any], optimise: bool) -> Result:
        self._check(given)
        try:
            with np.errstate(all="ignore"):
                return self._find(given, optimise)
        except BadValue as error:
            raise ValueError(str(error)) from error.__cause__
        except OutOfReach as error:
            return self._report("failed", f"The model can't be followed: {error}.", {}, {})

    def _find(self, given: Mapping[str, Any], optimise: bool) -> Result:
        stock_time, cycle = given.get("stock_time"), given.get("cycle_time")
        if self.backlog_fraction is None and given.keys() & self._policy.keys():
            cycle = cycle or stock_time or self._cycle_of(given["order_quantity"])
            return self._value(cycle, cycle, "evaluated")
        if cycle is not None:
            if stock_time is not None:
                return self._value(stock_time, cycle, "evaluated")
            if not optimise:
                raise ValueError("with shortages, a policy is given by cycle_time and stock_time")
            flows = Flows(self, cycle, cycle)
            stock_time = best_stock_time(flows, cycle, None)[1]
            if flows.obstacle and stock_time > flows.oldest * (1 - 1e-6):
                raise flows.obstacle
            return self._value(stock_time, cycle, "optimal")

        found = search(self, stock_time, given.get("max_cycle_time"))
        others = found.optima[found.status == "optimal" :]
        rivals = tuple(self._value(time, cycle, "evaluated") for _, time, cycle in others)
        note, more = found.note, {"searched": found.searched, "rivals": rivals}
        if rivals:
            cycles = ", ".join(f"{rival.cycle_time:.6g}" for rival in rivals)
            note += f" Rival local optima, which are no better, lie at cycle_time {cycles}."
        if found.status != "optimal":
            return self._report(found.status, note, {}, more)
        _, stock_time, cycle = found.optima[0]
        return self._value(stock_time, cycle, "optimal", note, **more)

    def _cycle_of(self, quantity: float) -> float:
        top = typical = typical_cycle(self)
        while (flows := Flows(self, top, typical)).stocked(flows.oldest)[UNITS] < quantity:
            if flows.oldest < top or top > 1e12 * typical:
                raise OutOfReach("no cycle uses up order_quantity", top)
            top *= 1.5
        return float(inverse(flows.stocked, UNITS, np.array([quantity]))[0])

    def _value(
        self, stock_time: float, cycle: float, status: str, note: str = "", **more: Any
    ) -> Result:
        flows = Flows(self, cycle, cycle)
        if flows.obstacle and stock_time > flows.oldest:
            raise flows.obstacle
        short_from = flows.short(cycle)
        stocked, short = flows.stocked(stock_time), short_from(stock_time)
        amounts = np.r_[self.ordering_cost, flows.parts(stocked) + np.r_[short[:UNITS], 0]]
        amounts *= (1 if self.objective == "cost" else -1) / flows.span(cycle)
        if not np.isfinite(amounts).all():
            raise OutOfReach("the objective overflows", cycle)
        parts = dict(
            zip(("ordering", *PARTS, "interest_earned"), (amounts + 0.0).tolist(), strict=True)
        )

        grid = np.union1d(np.linspace(0, stock_time, 257), flows.run_time(np.array([stock_time])))
        peak = valleys(
            lambda time: -flows.level(np.array(time), stock_time),
            grid,
            -flows.level(grid, stock_time),
        )
        restart = flows.served_at(np.array(stock_time), cycle)
        values = {
            "stock_time": stock_time,
            "cycle_time": cycle,
            "order_quantity": float(stocked[UNITS] + short[UNITS]),
            "max_stock": abs(peak[0][0]),
            "max_backlog": float(short[UNITS] - short_from(restart)[UNITS]),
            self._objective_name: sum(parts.values()),
        }
        return self._report(status, note, parts, values | more)

    def _report(
        self, status: str, note: str, parts: dict[str, float], values: dict[str, Any]
    ) -> Result:
        names = (*self._policy, "max_stock", "max_backlog", self._objective_name)
        blank = dict.fromkeys(names, np.nan) | {"searched": None, "rivals": ()}
        parts = dict.fromkeys(("ordering", *PARTS, "interest_earned"), np.nan) | parts
        if self.objective == "cost":
            del parts["revenue"]
        return Result(status, note, parts, blank | values)
