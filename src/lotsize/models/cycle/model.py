"""The class `Cycle`: what it accepts, what it asks of the search, and what it reports."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from .._arguments import QUANTITY, STOCK_TIME, TIME
from .._description import Description
from .._model import Starts, accepted, describe
from .._result import Result
from .inputs import Inputs
from .objective import Accounts, objective_up_to, typical_cycle
from .payments import PARTS
from .reach import BadValue, OutOfReach
from .scan import Policy
from .search import search
from .stock import StockPath, cycle_that_uses

_ACCURACY = 1e-7  # of the objective, as a share of the sum of its absolute parts


@dataclass(frozen=True, kw_only=True)
class Cycle(Inputs):
    r"""Any repeating cycle built from a demand curve, a decay law, a backlog rule and credit.

    Time runs from the start of the cycle, when the ordering cost falls due. An order is paid on
    arrival and production as it is made. Holding, decay, interest and shortage costs fall due as
    they accrue. A customer pays, or costs ``lost_sale_cost``, on arrival; the goods of one who
    waits are paid for when they are handed over. The objective is ``cost_rate`` or ``profit_rate``.

    ``solve`` scans a wide range, refines every valley and checks far longer cycles, which is no
    proof for arbitrary functions. Its result gives that range as ``searched``, and other local
    optima as ``rivals``. It can hold ``stock_time`` or ``cycle_time``. ``max_cycle_time`` rules out
    longer cycles, and the message says so if that limit binds.
    ``evaluate`` takes both decisions or, without shortages, ``cycle_time`` or ``order_quantity``.

    Parameters
    ----------
    demand_rate, decay_rate, holding_cost
        Numbers, or functions of time. ``decay_rate`` is the hazard, and may be infinite at time 0.
    ordering_cost, unit_cost, selling_price, discount_rate
        As in the other models. The price counts as revenue only if the objective is profit. A
        negative ``discount_rate`` means that inflation outruns interest.
    decay_cost
        Paid for each decayed unit, on top of its purchase. It is negative for a salvage value.
        Goods that grow, at a negative ``decay_rate``, neither pay it nor earn it.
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

    _description = Description(
        decisions=("stock_time", "cycle_time"),
        policy={
            "stock_time": STOCK_TIME,
            "cycle_time": TIME,
            "order_quantity": QUANTITY,
        },
        policy_forms=({"stock_time", "cycle_time"}, {"cycle_time"}, {"order_quantity"}),
        limits={"max_cycle_time": TIME},
        results=(
            "stock_time",
            "cycle_time",
            "order_quantity",
            "max_stock",
            "max_backlog",
            "cost_rate",
            "profit_rate",
        ),
        parts=PARTS,
        objective="cost_rate",
        restated=("profit_rate",),  # a model has just one of the two
    )

    def solve(
        self,
        *,
        stock_time: float | None = None,
        cycle_time: float | None = None,
        order_quantity: float | None = None,
        max_cycle_time: float | None = None,
    ) -> Result:
        """Find the best policy. Keywords hold a decision fixed or rule out some policies."""
        return super().solve(
            stock_time=stock_time,
            cycle_time=cycle_time,
            order_quantity=order_quantity,
            max_cycle_time=max_cycle_time,
        )

    def evaluate(
        self,
        *,
        stock_time: float | None = None,
        cycle_time: float | None = None,
        order_quantity: float | None = None,
    ) -> Result:
        """The objective and its parts under a given policy."""
        return super().evaluate(
            stock_time=stock_time, cycle_time=cycle_time, order_quantity=order_quantity
        )

    def _own_description(self, general: Description) -> Description:
        is_profit = self.objective == "profit"
        lacks = {"cost_rate"} if is_profit else {"profit_rate", "revenue"}
        own = replace(
            general,
            results=tuple(name for name in general.results if name not in lacks),
            parts=tuple(name for name in general.parts if name not in lacks),
            objective="profit_rate" if is_profit else "cost_rate",
            maximise=is_profit,
            restated=(),
            jump_at_order=self.credit_threshold if self.credit_period > 0 else 0.0,
        )
        if self.backlog_fraction is None:  # stock then lasts through the whole cycle
            return replace(own, decisions=("cycle_time",), synonyms={"stock_time": "cycle_time"})
        return own

    def _check(self, given: Mapping[str, Any]) -> None:
        self._check_inputs()
        self._check_policy(given)

    def _check_inputs(self) -> None:
        features = {
            "production_rate": self.production_rate is not None,
            "backlog_fraction": self.backlog_fraction is not None,
            "discount_rate": self.discount_rate != 0,
        }
        clashes = [name for name, present in features.items() if present]
        if self.credit_period > 0 and clashes:
            raise ValueError(
                f"credit_period together with {clashes[0]} is not supported: "
                "papers differ on when the bill falls due and what earns interest"
            )
        if self.production_rate is None:
            return
        if callable(self.backlog_fraction):
            raise ValueError("production_rate needs a number for backlog_fraction, not a function")
        if not callable(self.demand_rate) and self.production_rate <= self.demand_rate:
            raise ValueError("production_rate must be greater than demand_rate")

    def _check_policy(self, given: Mapping[str, Any]) -> None:
        has_shortages = self.backlog_fraction is not None
        if has_shortages and "order_quantity" in given:
            raise ValueError("with shortages, give stock_time and cycle_time, not order_quantity")
        if "stock_time" not in given:
            return
        stock_time = given["stock_time"]
        cycle = given.get("cycle_time", stock_time)
        if stock_time > cycle:
            raise ValueError("stock_time must lie between 0 and cycle_time")
        if stock_time >= given.get("max_cycle_time", np.inf):
            raise ValueError("max_cycle_time must be greater than stock_time")
        if not has_shortages and (stock_time == 0 or stock_time != cycle):
            raise ValueError("stock_time must equal cycle_time while backlog_fraction is None")

    def _solve_from(self, starts: Starts, held: Mapping[str, Any]) -> Result:
        given = accepted(held, describe(self).arguments)
        known = []
        for start in starts:
            with suppress(ValueError):
                result = self.evaluate(**start)
                agrees = given.get("stock_time", result.stock_time) == result.stock_time
                if agrees and result.cycle_time <= given.get("max_cycle_time", np.inf):
                    known.append(result)
        is_searched = given.keys() <= {"stock_time", "max_cycle_time"}
        return (
            self._result(given, optimise=True, known=known) if is_searched else self.solve(**held)
        )

    def _result(
        self, given: Mapping[str, Any], *, optimise: bool, known: Sequence[Result] = ()
    ) -> Result:
        self._check(given)
        try:
            with np.errstate(all="ignore"):
                return self._answer(given, known, optimise=optimise)
        except BadValue as error:
            raise ValueError(str(error)) from error.__cause__
        except OutOfReach as error:
            return self._no_policy("failed", f"The model can't be followed: {error}.")

    def _answer(
        self, given: Mapping[str, Any], known: Sequence[Result], *, optimise: bool
    ) -> Result:
        """Choose whichever of the two decisions `given` leaves open. `known` are the starts."""
        stock_time = given.get("stock_time")
        cycle = given.get("cycle_time")
        order = None
        if self.backlog_fraction is None:  # any one keyword then fixes the whole policy
            if cycle is None:
                cycle = stock_time
            if cycle is None and "order_quantity" in given:
                order = given["order_quantity"]
                cycle = cycle_that_uses(self, order, typical_cycle(self))
            stock_time = cycle

        if cycle is None:
            return self._best_cycle(stock_time, given.get("max_cycle_time"), known)
        if stock_time is not None:
            return self._evaluated(self._accounts(cycle), stock_time, cycle, order)
        if not optimise:
            raise ValueError("with shortages, a policy is given by cycle_time and stock_time")
        return self._best_stock_time(cycle)

    def _best_stock_time(self, cycle: float) -> Result:
        """The best policy when the length of the cycle is held."""
        accounts = self._accounts(cycle)
        best = accounts.best_policy(cycle)
        if best.held_back_by is not None:
            raise best.held_back_by
        return replace(self._evaluated(accounts, best.stock_time, cycle), status="optimal")

    def _best_cycle(
        self, stock_time: float | None, cap: float | None, known: Sequence[Result]
    ) -> Result:
        """The best policy with a cycle up to `cap`. `stock_time` is held, unless it is None."""
        cycles = [one.cycle_time for one in known]
        found = search(
            partial(objective_up_to, self, stock_time, cycles),
            typical=typical_cycle(self),
            shortest=stock_time,
            cap=cap,
            known=cycles,
        )
        rivals = tuple(self._evaluated_afresh(policy) for policy in found.rivals)
        message = found.message
        if rivals:
            places = ", ".join(f"{rival.cycle_time:.6g}" for rival in rivals)
            message += f" Rival local optima, which are no better, lie at cycle_time {places}."
        if found.best is None:
            result = self._no_policy(found.status, message, approached=found.approached)
        else:
            result = self._evaluated_afresh(found.best)
            self._last_test(result, found.best, [*rivals, *known])
        values = {**result._values, "searched": found.searched, "rivals": rivals}
        return Result(found.status, message, result.breakdown, values, found.doubts)

    def _last_test(self, result: Result, best: Policy, others: Sequence[Result]) -> None:
        """Raise `OutOfReach` if the best policy has changed its value, or another policy beats it.

        The search and `result` fit the functions on different meshes. So if they agree, the value
        is not an error of the fit or of rounding.
        """
        cost_rate = self._sign * sum(result.breakdown.values())
        slack = _ACCURACY * sum(map(abs, result.breakdown.values()))
        place = f"the best cycle that was found, {best.cycle_time:.6g},"
        if abs(cost_rate - best.cost_rate) > slack:
            raise OutOfReach(f"{place} has another value when evaluated again", best.cycle_time)
        for other in others:
            if self._sign * sum(other.breakdown.values()) < cost_rate - slack:
                raise OutOfReach(f"{place} is worse than {other.cycle_time:.6g}", best.cycle_time)

    @property
    def _sign(self) -> int:
        """What turns a cost into the objective, and back."""
        return -1 if self.objective == "profit" else 1

    def _accounts(self, cycle: float) -> Accounts:
        return Accounts(StockPath(self, end=cycle, typical=cycle))

    def _evaluated_afresh(self, policy: Policy) -> Result:
        """Value a policy as `evaluate` does, so that it and `solve` agree to the last digit."""
        accounts = self._accounts(policy.cycle_time)
        return self._evaluated(accounts, policy.stock_time, policy.cycle_time, policy.order)

    def _evaluated(
        self, accounts: Accounts, stock_time: float, cycle: float, order: float | None = None
    ) -> Result:
        """The result of one policy. An `order` that is given is not worked out again."""
        path = accounts.path
        if path.obstacle is not None and stock_time > path.oldest:
            raise path.obstacle
        description = describe(self)
        if order is None:
            order = accounts.order(stock_time, cycle)
        costs = accounts.breakdown(stock_time, cycle, order=order)
        # Adding 0.0 turns a part of -0.0 into 0.0.
        parts = {name: self._sign * costs[name] + 0.0 for name in description.parts}
        objective = sum(parts.values())
        if not np.isfinite(objective):
            raise OutOfReach("the objective overflows", cycle)
        values = {
            "stock_time": stock_time,
            "cycle_time": cycle,
            "order_quantity": order,
            "max_stock": path.max_stock(stock_time),
            "max_backlog": path.max_backlog(stock_time, cycle),
            description.objective: objective,
            "searched": None,
            "rivals": (),
        }
        return Result("evaluated", "", parts, values)

    def _no_policy(self, status: str, message: str, *, approached: float = np.nan) -> Result:
        description = describe(self)
        parts = dict.fromkeys(description.parts, np.nan)
        blanks = dict.fromkeys(description.results, np.nan)
        blanks[description.objective] = self._sign * approached
        return Result(status, message, parts, {**blanks, "searched": None, "rivals": ()})
