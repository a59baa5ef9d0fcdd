"""Seeded cycles with a credit threshold, whose optima are known without any use of `Cycle`.

Demand steps or ramps, and decay may start late. The cost of a cycle adds up what each sale costs.
Between the corners of that sum, an optimum is a root of the first-order condition.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from problems import Random, root, spread

GAUSS = list(zip(*(one.tolist() for one in np.polynomial.legendre.leggauss(8)), strict=True))
LONGEST = 20  # no optimum of these inputs lasts longer


@dataclass(frozen=True, kw_only=True)
class Terms:
    """An item and its supplier's terms. Demand goes from `early` to `late` at the time `change`."""

    early: float
    late: float
    change: float
    is_ramp: bool
    decay: float
    onset: float  # of decay
    K: float
    c: float
    h: float
    price: float
    charged: float
    earned: float
    period: float
    threshold: float = 0.0

    def demand(self, t):
        if t >= self.change:
            return self.late
        return (
            self.early + (self.late - self.early) * t / self.change if self.is_ramp else self.early
        )

    def as_inputs(self):
        """The arguments of `Cycle`."""
        return {
            "demand_rate": self.demand,
            "decay_rate": lambda t: self.decay if t >= self.onset else 0,
            "ordering_cost": self.K,
            "unit_cost": self.c,
            "holding_cost": self.h,
            "selling_price": self.price,
            "interest_charged": self.charged,
            "interest_earned": self.earned,
            "credit_period": self.period,
            "credit_threshold": self.threshold,
        }

    def bought(self, t):
        """The units that must be bought to sell one at time t."""
        return math.exp(self.decay * max(t - self.onset, 0))

    def kept(self, start, t):
        """The area under those units, from `start` until they are sold."""
        if not self.decay or start >= t:
            return max(t - start, 0)
        fresh = max(min(t, self.onset) - start, 0)
        decaying = max(t - max(start, self.onset), 0)
        return fresh * self.bought(t) + math.expm1(self.decay * decaying) / self.decay

    def cost_of_sale(self, t, due):
        interest = self.c * self.charged * self.kept(due, t)
        interest -= self.price * self.earned * max(due - t, 0)
        return self.c * self.bought(t) + self.h * self.kept(0, t) + interest

    def corners(self, start, end):
        inner = (one for one in (self.change, self.onset, self.period) if start < one < end)
        return [start, *sorted(inner), end]

    def over_sales(self, amount, T):
        """The sum of amount(t) over all the sales of a cycle, by Gauss's rule on each piece."""
        total = 0.0
        for start, end in pairwise(self.corners(0, T)):
            for node, weight in GAUSS:
                t = start + (end - start) * (node + 1) / 2
                total += weight * (end - start) / 2 * self.demand(t) * amount(t)
        return total

    @cached_property
    def credit_from(self):
        return root(lambda T: self.over_sales(self.bought, T) - self.threshold, 0, LONGEST)

    def cost(self, T):
        due = self.period if self.credit_from <= T else 0
        return (self.K + self.over_sales(lambda t: self.cost_of_sale(t, due), T)) / T

    def best_cycle(self):
        def condition(T):
            due = self.period if self.credit_from <= T else 0
            return self.demand(T) * self.cost_of_sale(T, due) - self.cost(T)

        corners = np.array([*self.corners(1e-3, LONGEST), self.credit_from])
        grid = sorted({*np.geomspace(1e-3, LONGEST, 150), *corners, *corners * (1 - 1e-12)})
        turns = [(a, b) for a, b in pairwise(grid) if condition(a) < 0 <= condition(b)]
        return float(min([*corners, *(root(condition, *turn) for turn in turns)], key=self.cost))


def credit_terms(random: Random, *, may_decay: bool = True) -> Terms:
    """Terms whose threshold is one to four classical orders, so that it is often the best order."""
    D, K, c = spread(random, 300, 5000), spread(random, 40, 300), spread(random, 5, 50)
    h = c * random.uniform(0.05, 0.3)
    classical = math.sqrt(2 * K / (h * D))
    terms = Terms(
        early=D,
        late=D * random.uniform(0.8, 1.35),
        change=classical * random.uniform(0.3, 2),
        is_ramp=random.random() < 0.5,
        decay=random.choice([0, random.uniform(0.02, 0.3)]) if may_decay else 0,
        onset=classical * random.uniform(0, 1.5),
        K=K,
        c=c,
        h=h,
        price=c * random.uniform(1.2, 2),
        charged=random.uniform(0.1, 0.2),
        earned=random.uniform(0.04, 0.1),
        period=random.uniform(0.1, 0.7),
    )
    return replace(terms, threshold=round(D * classical * random.uniform(1, 4)))
