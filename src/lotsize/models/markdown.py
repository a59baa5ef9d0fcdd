"""Whole units, Poisson customers, and a markdown on the last few."""

from dataclasses import dataclass

import numpy as np

from ._arguments import LOT_LIMITS, NONNEGATIVE, Argument, Choice, Range, parameter
from ._base import OPTIMAL, ArrayModel, Columns, Rules, outcome
from ._lots import smallest_lot
from ._numerics import TIE, Array, Items, cheapest

_MOST_UNITS = 1e12
_UNITS = Argument(Range("a whole number from 1 to 10^12", 1, _MOST_UNITS, True), "units", None)
_FREE_STOCK = outcome(
    "not_attained", "Keeping stock costs nothing, so every larger lot is cheaper than the last."
)
_TOO_MANY = outcome("failed", "The best lot lies beyond the limit of 10^12 units.")
_SINGLE_UNIT = outcome("evaluated", "With one unit a cycle, the mean of cost/time is infinite.")


@dataclass(frozen=True, kw_only=True)
class Markdown(ArrayModel):
    r"""The whole lot of least cost when holding is dearer once stock is marked down.

    Customers arrive at random and buy one unit each. With :math:`m = \min(n, k)` and
    :math:`W = [C_1 n (n + 1) + (C_2 - C_1) m (m + 1)]/2`, ``cost_rate`` is
    :math:`(C_0 + n C)/(\theta (n - 1)) + W/n` by the per-cycle criterion. The long-run criterion
    has :math:`n` for :math:`n - 1`. The result's ``cycle_time`` is the mean, :math:`n \theta`.

    ``solve`` takes ``min_order`` and ``order_multiple``. ``evaluate`` takes ``order_quantity``.

    Parameters
    ----------
    demand_rate, ordering_cost, unit_cost, holding_cost
        :math:`1/\theta, C_0, C, C_1`.
    markdown_level, markdown_holding_cost
        :math:`k`, and the holding cost :math:`C_2 \ge C_1` while stock is at or below it.
    criterion
        ``"per_cycle"`` is the mean of one cycle's cost over its length. ``"long_run"`` is what a
        shop pays per unit time over many cycles.

    Examples
    --------
    >>> Markdown(
    ...     demand_rate=20, ordering_cost=7500, unit_cost=10000, holding_cost=500,
    ...     markdown_level=5, markdown_holding_cost=750, criterion="long_run",
    ... ).solve().order_quantity
    25
    """

    markdown_level: int = parameter(Range("a whole number, 0 or greater", 0, whole=True), "units")
    markdown_holding_cost: float = parameter(NONNEGATIVE, "money per unit per time")
    criterion: str = parameter(Choice(("per_cycle", "long_run")), "choice", "per_cycle")

    _objective = "cost_rate"
    _decisions = ("order_quantity",)
    _policy = {"order_quantity": _UNITS}
    _policy_forms = ({"order_quantity"},)
    _limits = LOT_LIMITS | {"order_multiple": _UNITS}
    _counts = ("order_quantity",)

    @classmethod
    def _rules(cls, items: Items) -> Rules:
        yield (
            items.markdown_holding_cost < items.holding_cost,
            "markdown_holding_cost must be at least holding_cost",
        )

    @classmethod
    def _evaluate(cls, items: Items) -> Columns:
        single = (items.order_quantity == 1) & (items.criterion == 0)
        columns = _cost(items, items.order_quantity)
        columns["part_purchase"][single & (items.unit_cost == 0)] = 0
        return columns | {"outcome": np.where(single, _SINGLE_UNIT, OPTIMAL)}

    @classmethod
    def _solve(cls, items: Items) -> Columns:
        # Apart from a constant, the cost is fixed/(n - shift) + holding (n + 1)/2 + premium/n,
        # with one holding cost and premium up to the markdown level and another from it on.
        level, shift, step = (
            items.markdown_level,
            1 - items.criterion,
            np.fmax(items.order_multiple, 1),
        )
        least = smallest_lot(
            items.plus(min_order=np.fmax(items.min_order, 1 + shift), order_multiple=step)
        )
        fixed = items.demand_rate * (items.ordering_cost + shift * items.unit_cost)
        holding = np.array([items.markdown_holding_cost, items.holding_cost])
        premium = np.array([0 * level, (holding[0] - holding[1]) * level * (level + 1) / 2])

        # Each side has one minimum, at most one unit above this square root.
        lots = np.maximum(np.floor(np.sqrt(2 * (fixed + premium) / holding) / step) * step, least)
        for _ in range(2):
            after = lots + step
            saving = fixed / ((lots - shift) * (after - shift)) + premium / (lots * after)
            lots = np.where(saving > holding / 2 * (1 + TIE), after, lots)
        lots[0] = np.minimum(lots[0], np.floor(level / step) * step)
        lots[1] = np.maximum(lots[1], np.ceil(level / step) * step)
        cost = fixed / (lots - shift) + holding * (lots + 1) / 2 + premium / lots
        cost[lots < least] = np.inf
        owner = np.tile(np.arange(len(level)), 2)
        lot = cheapest(len(level), owner, cost.ravel(), lots.ravel())[1]

        free = items.holding_cost == 0
        return _cost(items, lot) | {
            "outcome": np.select([free, lot > _MOST_UNITS], [_FREE_STOCK, _TOO_MANY], OPTIMAL),
            "bound": np.where(free, items.unit_cost * items.demand_rate, np.nan),
        }


def _cost(items: Items, lot: Array) -> Columns:
    orders = items.demand_rate / (lot - 1 + items.criterion)
    marked = np.minimum(lot, items.markdown_level)
    surcharge = items.markdown_holding_cost - items.holding_cost
    return {
        "order_quantity": lot,
        "cycle_time": lot / items.demand_rate,
        "part_ordering": items.ordering_cost * orders,
        "part_purchase": items.unit_cost * lot * orders,
        "part_holding": items.holding_cost * (lot + 1) / 2,
        "part_markdown": surcharge * marked * (marked + 1) / (2 * lot),
    }
