"""Stock that draws demand, and shortages that only the patient sit out."""

from dataclasses import dataclass

import numpy as np

from . import _backlog_search as search
from ._arguments import NONNEGATIVE, NUMBER, TIME, Argument, parameter
from ._backlog_profit import profit, with_rates
from ._base import OPTIMAL, ArrayModel, Columns, Rules
from ._numerics import Items


@dataclass(frozen=True, kw_only=True)
class PartialBacklog(ArrayModel):
    r"""The stock time and cycle of greatest profit when some customers wait out a shortage.

    Demand restarts in each cycle and runs at :math:`a e^{bt}`, plus :math:`\beta` for each unit on
    display. Stock runs out at :math:`t_1`. After that a share :math:`1/(1 + \delta (T - t))` of
    customers pays at once and waits for goods that are bought at :math:`T`. ``profit_rate`` is one
    cycle's present value over :math:`T`. It often has no maximum: read ``status``. Costs are
    negative in the breakdown, and ``order_quantity`` includes the backlog.

    ``solve`` can hold ``stock_time`` or ``cycle_time``. ``evaluate`` takes both.

    Parameters
    ----------
    demand_rate, demand_growth, stock_sensitivity
        :math:`a, b, \beta`.
    ordering_cost, unit_cost, selling_price
        :math:`K, C, P`.
    holding_cost, shortage_cost, lost_sale_cost
        :math:`h, s, \pi`.
    impatience, discount_rate
        :math:`\delta, \eta`.
    decay_rate
        :math:`\theta`, negative for goods that grow.

    Examples
    --------
    >>> best = PartialBacklog(
    ...     demand_rate=1300, ordering_cost=8, unit_cost=1, selling_price=2,
    ...     holding_cost=0.225, shortage_cost=5,
    ... ).solve()
    >>> print(f"{best.order_quantity:.3f} {1 - best.stock_time / best.cycle_time:.5f}")
    310.813 0.04306
    """

    selling_price: float = parameter(NONNEGATIVE, "money per unit")
    shortage_cost: float = parameter(NONNEGATIVE, "money per unit per time")
    lost_sale_cost: float = parameter(NONNEGATIVE, "money per unit", 0.0)
    impatience: float = parameter(NONNEGATIVE, "per time of waiting", 0.0)
    stock_sensitivity: float = parameter(NONNEGATIVE, "units per time per unit in stock", 0.0)
    demand_growth: float = parameter(NUMBER, "fraction per time", 0.0)
    decay_rate: float = parameter(NUMBER, "fraction per time", 0.0)
    discount_rate: float = parameter(NONNEGATIVE, "fraction per time", 0.0)

    _objective = "profit_rate"
    _decisions = ("stock_time", "cycle_time")
    _policy = {"stock_time": Argument(NONNEGATIVE, "time", None), "cycle_time": TIME}
    _policy_forms = ({"stock_time", "cycle_time"},)

    @classmethod
    def _rules(cls, items: Items) -> Rules:
        yield items.stock_time > items.cycle_time, "stock_time must lie between 0 and cycle_time"

    @classmethod
    def _evaluate(cls, items: Items) -> Columns:
        return profit(with_rates(items), items.stock_time, items.cycle_time)

    @classmethod
    def _solve(cls, items: Items) -> Columns:
        items = with_rates(items)
        age, wait = search.along_curve(items)
        codes, bound = np.full(len(age), OPTIMAL), np.full(len(age), np.nan)
        timed = items.cycle_time > 0
        if len(rows := np.flatnonzero(~timed & (np.isnan(age) | (items.stock_time >= 0)))):
            age[rows], wait[rows], codes[rows], bound[rows] = search.everywhere(items.take(rows))
        if len(rows := np.flatnonzero(timed)):
            age[rows] = search.for_cycle(items.take(rows))
        columns = profit(items, age, np.where(timed, items.cycle_time, age + wait))
        return columns | {"outcome": codes, "bound": bound * items.demand_rate}
