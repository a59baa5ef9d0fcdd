"""The inputs, decisions and results of `TradeCredit`."""

from dataclasses import dataclass, replace

import numpy as np

from .. import _weibull as weibull
from .._arguments import LOT_LIMITS, NONNEGATIVE, POSITIVE, QUANTITY, SWITCH, TIME, parameter
from .._array_model import Columns, Rules
from .._description import Description
from .._lots import CycleOrLotModel
from .._numerics import Items
from .._outcomes import Outcome
from .cost import SLACK, value_policy, with_credit_terms
from .search import best_policy, wants_whole_cycles


@dataclass(frozen=True, kw_only=True)
class TradeCredit(CycleOrLotModel):
    r"""The cycle of least total cost over a horizon, with credit for large orders.

    One cycle costs :math:`B = A + C Q + h \int_0^T I`, plus interest on the stock that has been
    paid for, less interest earned on revenue until the credit ends. Prices rise at the rate
    :math:`r` and nothing is discounted, so ``total_cost`` is :math:`B (e^{rH} - 1)/(e^{rT} - 1)`
    for :math:`0 < T \le H`. The result's ``scenario`` is 1 without credit, 2 if the stock is gone
    before the credit ends, 3 if it lasts longer, and 4 if even the threshold order lasts longer.

    ``solve`` takes ``min_order`` and ``order_multiple``. ``evaluate`` takes ``cycle_time`` or
    ``order_quantity``, and values any cycle, whole or not.

    Parameters
    ----------
    demand_rate, ordering_cost, unit_cost, selling_price
        :math:`R, A, C, P`, at time 0.
    holding_cost
        :math:`h = C i`, without interest.
    horizon, inflation_rate
        :math:`H, r`.
    interest_charged, interest_earned, credit_period
        :math:`I_c, I_e, M`.
    credit_threshold
        :math:`Q_d`. An order of exactly this size earns credit.
    decay_rate, decay_shape
        :math:`\alpha, \beta`, as in `DiscountedDecay`.
    whole_cycles
        Whether the cycle must divide the horizon.

    Examples
    --------
    >>> best = TradeCredit(
    ...     demand_rate=1000, ordering_cost=100, unit_cost=20, holding_cost=2, horizon=1,
    ...     selling_price=35, interest_charged=0.09, interest_earned=0.06,
    ...     credit_period=30 / 365, credit_threshold=300,
    ... ).solve()
    >>> best.order_quantity, best.scenario
    (300.0, 4)
    """

    horizon: float = parameter(POSITIVE, "time")
    selling_price: float = parameter(NONNEGATIVE, "money per unit")
    interest_charged: float = parameter(NONNEGATIVE, "fraction per time")
    interest_earned: float = parameter(NONNEGATIVE, "fraction per time")
    credit_period: float = parameter(NONNEGATIVE, "time")
    credit_threshold: float = parameter(NONNEGATIVE, "units", default=0.0)
    inflation_rate: float = parameter(NONNEGATIVE, "fraction per time", default=0.0)
    decay_rate: float = parameter(NONNEGATIVE, "fraction per time^decay_shape", default=0.0)
    decay_shape: float = parameter(POSITIVE, "pure number", default=1.0)
    whole_cycles: bool = parameter(SWITCH, "switch", default=False)

    _description = Description(
        objective="total_cost",
        decisions=("cycle_time",),
        policy={"cycle_time": TIME, "order_quantity": QUANTITY},
        policy_forms=({"cycle_time"}, {"order_quantity"}),
        limits=LOT_LIMITS,
        counts=("scenario",),
        results=("cycle_time", "order_quantity", "scenario", "total_cost"),
        parts=("ordering", "purchase", "holding", "interest_charged", "interest_earned"),
    )

    def _own_description(self, general: Description) -> Description:
        # Without a credit period, reaching the threshold earns nothing, so the cost has no jump.
        jump = self.credit_threshold if self.credit_period > 0 else 0.0
        return replace(general, jump_at_order=jump)

    @classmethod
    def _rules(cls, items: Items) -> Rules:
        yield (
            wants_whole_cycles(items) & (items.order_multiple > 0),
            "order_multiple can't be combined with whole_cycles: each alone fixes the lot sizes",
        )

    @classmethod
    def _evaluate(cls, items: Items) -> Columns:
        cycle = weibull.given_cycle(items)
        columns = value_policy(with_credit_terms(items), cycle, items.order_quantity)
        too_long = cycle > items.horizon * SLACK
        columns["outcome"] = np.where(too_long, Outcome.OUTLASTS_HORIZON, Outcome.OPTIMAL)
        return columns

    @classmethod
    def _solve(cls, items: Items) -> Columns:
        return best_policy(with_credit_terms(items))
