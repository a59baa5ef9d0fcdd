"""The chapter's example, its cost (4.3.6) and its algorithm."""

import math
from typing import Any

from numpy.polynomial import Polynomial

from ...models import Markdown

EXAMPLE = Markdown(
    demand_rate=20,
    ordering_cost=7500,
    unit_cost=10000,
    holding_cost=500,
    markdown_level=5,
    markdown_holding_cost=750,
)


def cost(model: Markdown, n: Any) -> Any:
    """Equation (4.3.6)."""
    k, outlay = model.markdown_level, model.ordering_cost + n * model.unit_cost
    held = model.holding_cost * (n - k) * (n + k + 1) + model.markdown_holding_cost * k * (k + 1)
    return outlay * model.demand_rate / (n - 1) + held / (2 * n)


def algorithm(model: Markdown) -> dict[str, float]:
    """Section 4.4, step by step."""
    k, C1, C2 = model.markdown_level, model.holding_cost, model.markdown_holding_cost
    g = 2 * (model.ordering_cost + model.unit_cost) * model.demand_rate
    p = (C1 * (k**2 + k - 1) - C2 * k * (k + 1) - g) / C1
    q = ((C2 - C1) * k * (k + 1) - g) / C1
    s1, s2, d1 = math.sqrt(-p / 3), math.sqrt(-3 / p), 3 * q / (2 * p)
    m1 = d1 * s2
    m2 = math.acos(m1) / 3
    n0 = 2 * s1 * math.cos(m2)
    n = round(n0 + 0.5)
    return {
        "p": p,
        "q": q,
        "s1": s1,
        "s2": s2,
        "d1": d1,
        "m1": m1,
        "m2": m2,
        "n0": n0,
        "n": n,
        "cost": cost(model, n),
    }


def cubic(model: Markdown) -> Polynomial:
    """Inequality (4.3.7) as a monic polynomial, multiplied out by machine."""
    n, k = Polynomial([0, 1]), model.markdown_level
    held = model.holding_cost * (n**2 + n + k**2 + k) - model.markdown_holding_cost * (k**2 + k)
    fixed = 2 * (model.ordering_cost + model.unit_cost) * model.demand_rate
    return ((n - 1) * held - fixed * (n + 1)) / model.holding_cost


def intermediates(model: Markdown) -> dict[str, float]:
    """The algorithm's intermediate values, found backwards from a numerical root of the cubic."""
    q, p = map(float, cubic(model).coef[:2])
    n0 = float(cubic(model).roots().real.max())
    s1 = math.sqrt(-p / 3)
    m2 = math.acos(n0 / (2 * s1))
    m1 = math.cos(3 * m2)
    return {"p": p, "q": q, "s1": s1, "s2": 1 / s1, "d1": m1 * s1, "m1": m1, "m2": m2, "n0": n0}
