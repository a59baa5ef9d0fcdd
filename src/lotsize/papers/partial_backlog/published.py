"""The paper's examples and its solution procedure. Its profit (11) is the stated model itself."""

from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from ...models import PartialBacklog
from ...models import _backlog_profit as profit
from ...models._numerics import Array, exprel_inverse

CONSTANT = PartialBacklog(
    demand_rate=600,
    ordering_cost=250,
    unit_cost=5,
    holding_cost=1.75,
    selling_price=15,
    shortage_cost=3,
    lost_sale_cost=5,
    impatience=5,
    stock_sensitivity=0.2,
    decay_rate=0.05,
    discount_rate=0.14,
)
GROWING = replace(CONSTANT, demand_growth=3)
RATES = (0.01, 0.09, 0.14, 0.16, 0.18, 0.20)  # the discount rates of Tables 1 and 2


def display_gain(model: PartialBacklog) -> float:
    """The quantity whose sign Proposition 1 tests."""
    return float(profit.with_rates(model._check({})).display[0])


def stationary_points(model: PartialBacklog) -> list[tuple[float, float]]:
    """The solutions (t1, T) of (14) and (15), for shortages from 1e-6 up to 10^4 or overflow."""
    one = profit.with_rates(model._check({}))

    def on_curve(wait: Array) -> tuple[Array, Array]:
        """The t1 that (15) gives for each shortage, and the left side of (14) there."""
        items = one.take(np.zeros(len(wait), int))
        loss, shortage = profit.wait_loss(items, wait)[0], profit.shortage_value(items, wait)
        age = exprel_inverse(items.ageing, -loss / items.display)
        marginal = np.exp(items.growth * age) * (items.margin - loss + items.growth * shortage)
        slope = (age + wait) * marginal - profit.cycle_value(items, age, shortage)
        return age, np.where(age > 0, slope, np.nan)

    waits = np.geomspace(1e-6, 1e4, 400)
    with np.errstate(all="ignore"):
        signs = np.sign(on_curve(waits)[1])
        roots = [
            brentq(lambda wait: on_curve(np.array([wait]))[1][0], waits[at], waits[at + 1])
            for at in np.flatnonzero(signs[:-1] * signs[1:] < 0)
        ]
        ages = on_curve(np.array(roots))[0].tolist()
    return [(age, age + wait) for age, wait in zip(ages, roots, strict=True)]
