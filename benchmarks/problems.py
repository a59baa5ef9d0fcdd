"""Seeded lot-sizing problems whose optima are known without any global search.

Each family is a function that draws its inputs and derives the optimum: by a closed form, by
finding the root of a first-order condition, or by listing every piece or count. Every objective
is a cost, and is None for a policy that is not allowed. Time is in years.
"""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import brentq

Random = np.random.Generator


@dataclass(frozen=True)
class Case:
    """A cost, the box in which to minimise it, and the policy that does so."""

    cost: Callable[..., float | None]
    decisions: dict[str, Any]  # a pair of bounds, or a range for a count
    best: dict[str, float]
    exact: Callable[..., float] | None = None  # the same cost, if `cost` can lose its digits

    @property
    def least(self) -> float:
        return (self.exact or self.cost)(**self.best)

    def is_solved_by(self, policy: dict[str, float], value: float) -> bool:
        """Whether a policy truly costs the least, to 8 digits, and `value` is that cost, to 7."""
        truly = (self.exact or self.cost)(**policy)
        is_least = truly is not None and math.isclose(truly, self.least, rel_tol=1e-8)
        return is_least and math.isclose(value, self.least, rel_tol=1e-7)


def spread(random: Random, low: float, high: float) -> float:
    """A number between two others, as likely in one decade as in another."""
    return math.exp(random.uniform(math.log(low), math.log(high)))


def item(random: Random) -> tuple[float, float, float]:
    """A demand rate, an ordering cost and a holding cost."""
    return spread(random, 200, 20_000), spread(random, 20, 500), spread(random, 0.5, 10)


def root(condition: Callable[[float], float], low: float, high: float) -> float:
    return brentq(condition, low, high, xtol=1e-300, rtol=1e-15, maxiter=500)


def flat(random: Random) -> Case:
    """The classical lot, with purchases up to 100,000 times the cost that the lot can change."""
    D, K, h = item(random)
    purchases = math.sqrt(2 * D * K * h) * spread(random, 1e2, 1e5)

    def cost(Q):
        return purchases + K * D / Q + h * Q / 2

    return Case(cost, {"Q": (1e-3, 1e8)}, {"Q": math.sqrt(2 * K * D / h)})


def decay(random: Random) -> Case:
    """Stock decays at a constant rate. The cycle's bounds span six decades."""
    D, K, h = item(random)
    rate = spread(random, 0.05, 3)
    c = h * random.uniform(3, 10)
    weight = D * (c * rate + h) / rate**2

    def cost(T):
        return c * D + (K + weight * (math.expm1(rate * T) - rate * T)) / T

    def condition(T):
        return weight * (rate * T * math.exp(rate * T) - math.expm1(rate * T)) - K

    return Case(cost, {"T": (1e-4, 100)}, {"T": root(condition, 1e-4, 100)})


def backorders(random: Random) -> Case:
    """Stock lasts until t1, which may not be later than T. Dear shortages put t1 close to T."""
    D, K, h = item(random)
    b = h * spread(random, 0.5, 200)

    def cost(t1, T):
        if t1 > T:
            return None
        return (K + h * D * t1**2 / 2 + b * D * (T - t1) ** 2 / 2) / T

    T = math.sqrt(2 * K * (h + b) / (D * h * b))
    return Case(cost, {"t1": (0, 10), "T": (1e-3, 10)}, {"t1": T * b / (h + b), "T": T})


def price_breaks(random: Random) -> tuple[Callable[[float], float], float, float]:
    """An item's cost under an all-units discount, its best lot, and a generous largest lot."""
    D, K, h = item(random)
    classical = math.sqrt(2 * K * D / h)
    starts = [0.0, *np.sort(classical * random.uniform(0.5, 8, size=4)).tolist()]
    step = h * classical / D * random.uniform(0.2, 1.2)  # comparable with what a larger lot costs
    prices = [5 * h + step * (4 - tier) for tier in range(5)]

    def cost(Q):
        price = prices[sum(start <= Q for start in starts) - 1]
        return price * D + K * D / Q + 0.2 * price * Q / 2

    lots = [
        max(start, math.sqrt(2 * K * D / (0.2 * price)))
        for start, price in zip(starts, prices, strict=True)
    ]
    return cost, min(lots, key=cost), 30 * classical


def all_units(random: Random) -> Case:
    """The price of every unit drops at each of four thresholds, so the cost jumps."""
    cost, best, largest = price_breaks(random)
    return Case(cost, {"Q": (1, largest)}, {"Q": best})


def two_discounts(random: Random) -> Case:
    """Two items, each with an all-units discount: up to 25 valleys."""
    first, best_first, largest_first = price_breaks(random)
    second, best_second, largest_second = price_breaks(random)

    def cost(Q1, Q2):
        return first(Q1) + second(Q2)

    bounds = {"Q1": (1, largest_first), "Q2": (1, largest_second)}
    return Case(cost, bounds, {"Q1": best_first, "Q2": best_second})


def trucks(random: Random) -> Case:
    """Each truck is paid for in full, however little it carries: a valley for each truck."""
    D, K, h = item(random)
    load = math.sqrt(2 * K * D / h) / random.uniform(0.7, 6)
    fare = K * random.uniform(0.2, 2)

    def cost(Q):
        return (K + fare * math.ceil(Q / load)) * D / Q + h * Q / 2

    lots = []
    for count in range(1, 41):
        free = math.sqrt(2 * (K + fare * count) * D / h)
        full = count * load * (1 - 1e-15)  # so that rounding does not call one more truck
        lots.append(min(free, full))
    return Case(cost, {"Q": (1, 40 * load)}, {"Q": min(lots, key=cost)})


def overflow(random: Random) -> Case:
    """Each unit that does not fit in the store costs a fee. The best lot is often at that kink."""
    D, K, h = item(random)
    room = math.sqrt(2 * K * D / h) * random.uniform(0.3, 0.9)
    fee = K / room * random.uniform(0.1, 0.95)

    def cost(Q):
        return (K + fee * max(Q - room, 0)) * D / Q + h * Q / 2

    beyond = math.sqrt(2 * (K - fee * room) * D / h)
    return Case(cost, {"Q": (0.1, 1e6)}, {"Q": max(room, beyond)})


def price(random: Random) -> Case:
    """A price and a lot, with linear demand. Selling next to nothing is a second valley."""
    a = spread(random, 2000, 20_000)
    c = spread(random, 5, 50)
    b = a / (c * random.uniform(2, 4))
    K = spread(random, 20, 200)
    h = 0.25 * c

    def cost(p, Q):
        D = a - b * p
        if D <= 0:
            return None
        return K * D / Q + h * Q / 2 - (p - c) * D

    def condition(D):
        return (a - 2 * D) / b - c - math.sqrt(K * h / (2 * D))

    D = root(condition, a / 20, a)
    best = {"p": (a - D) / b, "Q": math.sqrt(2 * K * D / h)}
    return Case(cost, {"p": (0, 5 * c), "Q": (1, 1e5)}, best)


def investment(random: Random) -> Case:
    """Money can cut both the set-up cost K and the chance q of a defect."""
    D, _, h = item(random)
    lot = spread(random, 50, 2000)
    quality = h * lot / 2 * random.uniform(0.1, 1)
    setup = quality + h * lot / 2
    rework = spread(random, 5, 50)
    best = {"Q": lot, "K": setup * lot / D, "q": 2 * quality / (rework * D * lot)}
    K0 = best["K"] * spread(random, 1.5, 30)
    q0 = best["q"] * spread(random, 1.5, 30)

    def cost(Q, K, q):
        running = K * D / Q + h * Q / 2 + rework * D * Q * q / 2
        return running + setup * math.log(K0 / K) + quality * math.log(q0 / q)

    return Case(cost, {"Q": (1, 1e5), "K": (K0 / 1e3, K0), "q": (q0 / 1e4, q0)}, best)


def shipments(random: Random) -> Case:
    """A vendor makes a batch and sends it in n equal shipments of Q units."""
    D, K, h = item(random)
    setup = K * spread(random, 2, 100)
    vendor = h * random.uniform(0.3, 0.9)
    busy = random.uniform(0.2, 0.8)

    def holding(n):
        return h + vendor * (n * (1 - busy) - 1 + 2 * busy)

    def cost(n, Q):
        return (K + setup / n) * D / Q + holding(n) * Q / 2

    counts = range(1, 61)
    policies = [{"n": n, "Q": math.sqrt(2 * D * (K + setup / n) / holding(n))} for n in counts]
    best = min(policies, key=lambda policy: cost(**policy))
    return Case(cost, {"n": counts, "Q": (1, 1e5)}, best)


def joint_orders(random: Random) -> Case:
    """Four items share an order every T. Three of them join only every k-th order."""
    major = spread(random, 20, 200)
    minor = [spread(random, 5, 100) for _ in range(4)]
    carrying = sorted((spread(random, 50, 20_000) for _ in range(4)), reverse=True)

    def rates(*multiples):
        ordering = major + sum(K / k for K, k in zip(minor, (1, *multiples), strict=True))
        holding = sum(hD * k for hD, k in zip(carrying, (1, *multiples), strict=True))
        return ordering, holding

    def cost(T, k2, k3, k4):
        ordering, holding = rates(k2, k3, k4)
        return ordering / T + holding * T / 2

    counts = range(1, 11)
    k2, k3, k4 = min(itertools.product(counts, repeat=3), key=lambda k: math.prod(rates(*k)))
    ordering, holding = rates(k2, k3, k4)
    best = {"T": math.sqrt(2 * ordering / holding), "k2": k2, "k3": k3, "k4": k4}
    return Case(cost, {"T": (1e-3, 10), "k2": counts, "k3": counts, "k4": counts}, best)


def order_times(random: Random) -> Case:
    """Two to five order times, which must be in order, over a horizon with growing demand."""
    names = [f"t{number}" for number in range(1, random.integers(3, 7))]
    a = spread(random, 10, 500)
    b = spread(random, 50, 2000)
    H = random.uniform(1, 10)

    def sold(t):
        return a * t + b * t**2 / 2

    def cost(**times):
        total = 0.0
        for start, end in itertools.pairwise([0, *(times[name] for name in names), H]):
            if end < start:
                return None
            total += (end - start) ** 2 * (a / 2 + b * (start + 2 * end) / 6)
        return total

    def following(first):
        """Each lot equals the demand rate on its arrival times the length of the cycle before."""
        times = [0.0, first]
        for _ in names:
            total = sold(times[-1]) + (a + b * times[-1]) * (times[-1] - times[-2])
            times.append(2 * total / (a + math.sqrt(a**2 + 2 * b * total)))
        return times

    times = following(root(lambda first: following(first)[-1] - H, 0, H))
    return Case(cost, dict.fromkeys(names, (0, H)), dict(zip(names, times[1:-1], strict=True)))


def several_items(random: Random, count: int, share_of_need: float) -> Case:
    """Lots that must fit in a store together. It has some share of the room that they would use."""
    items = {f"Q{number}": item(random) for number in range(1, count + 1)}
    sizes = {name: spread(random, 0.5, 4) for name in items}

    def lots(rent):
        return {
            name: math.sqrt(2 * K * D / (h + 2 * rent * sizes[name]))
            for name, (D, K, h) in items.items()
        }

    def used(lots):
        return sum(sizes[name] * lots[name] for name in items)

    room = share_of_need * used(lots(0))

    def cost(**lots):
        if used(lots) > room:
            return None
        return sum(K * D / lots[name] + h * lots[name] / 2 for name, (D, K, h) in items.items())

    rent = 0.0
    if share_of_need < 1:
        rent = root(lambda rent: used(lots(rent)) - room * (1 - 1e-14), 0, 1e6)
    return Case(cost, {name: (1, room / sizes[name]) for name in items}, lots(rent))


def full_store(random: Random) -> Case:
    """Two to four items in a store that is too small: the optimum is on the edge of the allowed."""
    return several_items(random, int(random.integers(2, 5)), random.uniform(0.4, 0.9))


def six_items(random: Random) -> Case:
    """Six items in a store with room to spare."""
    return several_items(random, 6, random.uniform(2, 10))


FAMILIES = (
    flat,
    decay,
    overflow,
    all_units,
    trucks,
    backorders,
    price,
    two_discounts,
    investment,
    order_times,
    full_store,
    six_items,
    shipments,
    joint_orders,
)


def cases(family: Callable[[Random], Any], count: int) -> list[Any]:
    """The first cases of a family. Its name seeds them, so they are the same on every run."""
    name = family.__name__.encode()
    return [family(np.random.default_rng([*name, seed])) for seed in range(count)]
