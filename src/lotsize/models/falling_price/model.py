"""The class `FallingPrice`: its inputs, and the rules that tie them together."""

import math
from dataclasses import dataclass, replace

import numpy as np

from .._arguments import NONNEGATIVE, NUMBER, POSITIVE, SHARE, Argument, Range, parameter
from .._array_model import ArrayModel, Columns, Rules
from .._description import Description
from .._numerics import Items
from .._outcomes import MOST_CYCLES
from .._result import Result
from .costs import cost_columns, with_rates
from .search import best_policy

_CYCLES = Range(f"a whole number from 1 to {MOST_CYCLES:,}", low=1, high=MOST_CYCLES, whole=True)
_DROP = Range("a number from 0 up to, but not including, 1", low=0, high=math.nextafter(1, 0))
_ROUNDED_UP = 1 + 1e-14  # lets production equal demand at the horizon, despite rounding


@dataclass(frozen=True, kw_only=True)
class FallingPrice(ArrayModel):
    r"""The number of equal production cycles, and the share of each with stock, of least cost.

    Each of :math:`n` cycles starts empty, pays a set-up and produces until it has enough to meet
    demand for a fraction :math:`k` of the cycle. Later demand in that cycle is lost, but charged by
    the time since it arose. ``present_value`` adds set-up, production at the price of the moment,
    holding and shortage. ``order_quantity`` is what the first cycle makes.

    ``solve`` can hold ``cycles`` or ``stock_fraction``. ``evaluate`` takes ``cycles`` and
    ``stock_fraction`` (default 1).

    Parameters
    ----------
    demand_rate, demand_growth
        :math:`A_1, b_1`: demand runs at :math:`A_1 e^{b_1 t}`.
    production_rate, production_growth
        :math:`A_2, b_2`, likewise. Production must keep up with demand over the whole horizon.
    unit_cost, price_drop
        :math:`c_0` and :math:`u/100`: a unit made at :math:`t` costs :math:`c_0 (1 - u/100)^t`.
    ordering_cost, holding_cost, horizon, discount_rate
        :math:`c_s, r_1, H, \delta`.
    shortage_cost
        :math:`r_2`. None forbids shortages, so that :math:`k = 1`.
    lost_sale_cost
        Paid once for each unit of demand that is lost. The paper has none.

    Examples
    --------
    >>> FallingPrice(
    ...     demand_rate=200, production_rate=1000, ordering_cost=100, unit_cost=1,
    ...     holding_cost=5, horizon=3,
    ... ).solve().cycles
    6
    """

    production_rate: float = parameter(POSITIVE, "units per time")
    horizon: float = parameter(POSITIVE, "time")
    demand_growth: float = parameter(NUMBER, "fraction per time", default=0.0)
    production_growth: float = parameter(NUMBER, "fraction per time", default=0.0)
    price_drop: float = parameter(_DROP, "fraction lost in one time unit", default=0.0)
    discount_rate: float = parameter(NONNEGATIVE, "fraction per time", default=0.0)
    shortage_cost: float | None = parameter(NONNEGATIVE, "money per unit per time", default=None)
    lost_sale_cost: float = parameter(NONNEGATIVE, "money per unit", default=0.0)

    _description = Description(
        objective="present_value",
        decisions=("cycles", "stock_fraction"),
        policy={
            "cycles": Argument(_CYCLES, "count", default=None),
            "stock_fraction": Argument(SHARE, "fraction", default=None),
        },
        policy_forms=({"cycles"}, {"cycles", "stock_fraction"}),
        counts=("cycles",),
        results=("cycles", "stock_fraction", "order_quantity", "present_value"),
        parts=("ordering", "production", "holding", "shortage", "lost_sales"),
    )

    def solve(self, *, cycles: int | None = None, stock_fraction: float | None = None) -> Result:
        """Find the best policy. Keywords hold a decision fixed."""
        return super().solve(cycles=cycles, stock_fraction=stock_fraction)

    def evaluate(self, *, cycles: int | None = None, stock_fraction: float | None = None) -> Result:
        """The objective and its parts under a given policy."""
        return super().evaluate(cycles=cycles, stock_fraction=stock_fraction)

    def _own_description(self, general: Description) -> Description:
        if self.shortage_cost is None:  # stock then lasts through the whole cycle
            return replace(general, decisions=("cycles",))
        return general

    @classmethod
    def _rules(cls, items: Items) -> Rules:
        # Demand over production is an exponential, so it is greatest at time 0 or at the horizon.
        catching_up = np.maximum(items.demand_growth - items.production_growth, 0) * items.horizon
        least_production_rate = items.demand_rate * np.exp(catching_up)
        yield (
            items.production_rate * _ROUNDED_UP < least_production_rate,
            (
                "production_rate must be at least demand_rate, and with production_growth and "
                "demand_growth must stay so until the horizon"
            ),
        )
        yield (
            np.isnan(items.shortage_cost) & (items.stock_fraction < 1),
            "stock_fraction must be 1 while shortage_cost is None",
        )

    @classmethod
    def _evaluate(cls, items: Items) -> Columns:
        fraction = np.where(np.isnan(items.stock_fraction), 1.0, items.stock_fraction)
        return cost_columns(with_rates(items), items.cycles, fraction)

    @classmethod
    def _solve(cls, items: Items) -> Columns:
        return best_policy(with_rates(items))
