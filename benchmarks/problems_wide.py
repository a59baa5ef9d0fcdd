"""Seeded problems that are hard to search, each within bounds of several widths.

As in `problems`, each family derives its optimum without any global search. The bounds are those of
a user who does not know the scale: they start at 0 or just above, and end at up to 10^9.
"""

import itertools
import math
from collections.abc import Callable

import numpy as np
from problems import Case, Random, root, spread
from problems_cycle import credit_terms
from scipy.optimize import minimize_scalar

WIDTHS = (1e3, 1e4, 1e5, 1e6, 1e9)


def wide_bounds(random: Random, low: float, high: float) -> tuple[float, float]:
    """Bounds that hold the given ones."""
    return float(random.choice([0, low])), max(high, float(random.choice([high, *WIDTHS])))


def threshold(random: Random) -> Case:
    """Credit for a large enough order, with demand that steps or ramps."""
    terms = credit_terms(random, may_decay=False)
    return Case(terms.cost, {"T": wide_bounds(random, 1e-3, 20)}, {"T": terms.best_cycle()})


def shared_store(random: Random) -> Case:
    """Two to four items, each with up to three price breaks, in a store that is too small."""
    names = [f"Q{number}" for number in range(1, random.integers(3, 6))]
    items = []
    for _ in names:
        D, K, c = spread(random, 500, 8000), spread(random, 40, 200), spread(random, 5, 50)
        first_break = math.sqrt(K * D / (0.1 * c)) * random.uniform(0.6, 4)
        later = np.cumprod(random.uniform(1.15, 2.2, size=random.integers(0, 3)))
        starts = [0, round(first_break), *np.round(first_break * later).tolist()]
        discounts = np.cumsum([0, *spread(random, 0.003, 0.04) * random.uniform(0.5, 1, size=3)])
        items.append((D, K, starts, (c * (1 - discounts)).tolist()))
    sizes = [float(random.choice([1, spread(random, 0.5, 3)])) for _ in names]
    at_breaks = sum(size * starts[1] for size, (_, _, starts, _) in zip(sizes, items, strict=True))
    room = at_breaks * random.uniform(0.35, 1.5)

    def used(lots):
        return sum(size * Q for size, Q in zip(sizes, lots, strict=True))

    def cost(**policy):
        lots = [policy[name] for name in names]
        if used(lots) > room:
            return None
        total = 0.0
        for Q, (D, K, starts, prices) in zip(lots, items, strict=True):
            price = prices[sum(start <= Q for start in starts) - 1]
            total += price * D + K * D / Q + 0.1 * price * Q
        return total

    def best_in(tiers):
        """Each lot is the classical one at a rent for space, but no less than its tier's start."""

        def lots(rent):
            return [
                max(starts[tier], math.sqrt(K * D / (0.1 * prices[tier] + rent * size)))
                for tier, size, (D, K, starts, prices) in zip(tiers, sizes, items, strict=True)
            ]

        def excess(rent):
            return used(lots(rent)) - room * (1 - 1e-14)

        if excess(1e12) > 0:
            return None
        return dict(zip(names, lots(root(excess, 0, 1e12) if excess(0) > 0 else 0), strict=True))

    every_tier = itertools.product(*(range(len(starts)) for _, _, starts, _ in items))
    best = min(filter(None, map(best_in, every_tier)), key=lambda policy: cost(**policy))
    return Case(cost, dict.fromkeys(names, wide_bounds(random, 1, room / min(sizes))), best)


def series(x: float, coefficient: Callable[[int], float]) -> float:
    """A power series, for an x that is small enough."""
    return sum(coefficient(power) * x**power for power in range(20))


# Closed forms as papers print them, each with its series, which does not cancel.
def bought(x):
    return (math.exp(x) - 1) / x


def held(x):
    return (math.exp(x) - x - 1) / x**2


def waited(x):
    return (x - math.log(1 + x)) / x**2


def kept(x):
    return (1 - math.exp(-x)) / x


SERIES = {
    bought: lambda power: 1 / math.factorial(power + 1),
    held: lambda power: 1 / math.factorial(power + 2),
    waited: lambda power: (-1) ** power / (power + 2),
    kept: lambda power: (-1) ** power / math.factorial(power + 1),
}


def cancelling(random: Random) -> Case:
    """Spending u slows decay or impatience. Where it is heavy, the closed form has no digits."""
    D, K, c = spread(random, 300, 5000), spread(random, 50, 300), spread(random, 5, 50)
    h = c * random.uniform(0.1, 0.3)
    rate = random.uniform(0.1, 0.6)
    k = spread(random, 0.005, 0.1)
    running = [
        lambda form, x, T: c * form(bought, x) + h * T * form(held, x),
        lambda form, x, T: c * form(bought, x) + h * T / 2,
        lambda form, x, T: c + (h * T + c * x) * form(held, x),
        lambda form, x, T: c + (h * T + c * x) * form(waited, x),
        lambda form, x, T: c + h * T / 2 - 1.5 * c * form(kept, x),  # a profit, negated
    ][random.integers(5)]

    def cost_by(form, u, T):
        return u + K / T + D * running(form, rate * math.exp(-k * u) * T, T)

    def cost(u, T):
        return cost_by(lambda printed, x: printed(x), u, T)

    def exact(u, T):
        return cost_by(lambda one, x: series(x, SERIES[one]) if x < 0.1 else one(x), u, T)

    def least(function, high):
        return minimize_scalar(function, bounds=(0, high), options={"xatol": 1e-10})

    def with_best_cycle(u):
        return least(lambda T: exact(u, T), 3)

    u = least(lambda u: with_best_cycle(u).fun, 10 / k).x
    decisions = {"u": (0, wide_bounds(random, 0, 10 / k)[1]), "T": (0.02, 3)}
    if random.random() < 0.5:
        decisions["T"] = wide_bounds(random, 0.001, 3)
    return Case(cost, decisions, {"u": u, "T": with_best_cycle(u).x}, exact)


FAMILIES = (threshold, shared_store, cancelling)
