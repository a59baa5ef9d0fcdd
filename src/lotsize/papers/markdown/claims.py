"""The chapter's statements, checked on the stated model."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy import special
from scipy.integrate import quad

from ...models import Markdown
from .._paper import Claim, listed, solved
from . import published
from .published import EXAMPLE

# A shop whose markdown level is high against its lot size.
DEEP = Markdown(
    demand_rate=1,
    ordering_cost=100,
    unit_cost=10,
    holding_cost=50,
    markdown_level=20,
    markdown_holding_cost=200,
)
SHALLOW = replace(DEEP, markdown_holding_cost=55)


def claims() -> Iterator[Claim]:
    n = solved(EXAMPLE).order_quantity
    share = quad(lambda x: x * (n - 1) * (1 - x) ** (n - 2), 0, 1)[0]
    inverse = quad(lambda t: t ** (n - 2) * np.exp(-t) / special.gamma(n), 0, 10 * n)[0]
    yield Claim(
        "expectations",
        "formula",
        "A gap's mean share of the cycle is 1/n, and the mean of 1/T is 1/(θ(n − 1)).",
        f"At n = {n}, integrating the beta and gamma densities gives 1/{1 / share:.4f} and"
        f" 1/({1 / inverse:.4f} θ).",
        np.allclose([1 / share, 1 / inverse], [n, n - 1]),
    )
    yield Claim(
        "single-unit",
        "proposition",
        "A lot of one unit has an infinite expected cost, and so is never optimal.",
        "True for this criterion, since the mean of 1/T diverges. By our added long-run criterion,"
        " with lots below k allowed, it is finite:"
        f" {replace(EXAMPLE, criterion='long_run').evaluate(order_quantity=1).cost_rate:.2f}.",
        EXAMPLE.evaluate(order_quantity=1).cost_rate == np.inf,
    )
    lots = np.arange(2.0, 500)
    yield Claim(
        "convex",
        "proposition",
        "The expected cost (4.3.6) is convex in n, so its first local minimum is global.",
        "It is a linear term plus positive multiples of 1/(n − 1) and 1/n. The minimum is unique"
        " unless the root of the cubic is a whole number, when two neighbours tie.",
        all(
            (np.diff(published.cost(model, lots), 2) > 0).all()
            for model in (EXAMPLE, DEEP, SHALLOW)
        ),
    )
    early, allowed = (
        published.algorithm(SHALLOW)["n"],
        SHALLOW.solve(min_order=SHALLOW.markdown_level),
    )
    yield Claim(
        "algorithm",
        "proposition",
        "The algorithm of Section 4.4 returns the optimal lot.",
        f"It returns the minimum of (4.3.6), {n} in the example. That formula assumes n ≥ k, which"
        " the steps do not check: with C0 = 100, C = 10, C1 = 50, C2 = 55, θ = 1 and k = 20 they"
        f" return {early:g}, and the best lot of at least k is {allowed.order_quantity}.",
        published.algorithm(EXAMPLE)["n"] == n,
        early == allowed.order_quantity,
    )
    roots = np.sort(published.cubic(DEEP).roots().real)
    yield Claim(
        "other-roots-negative",
        "formula",
        "The cubic's two other roots are always negative.",
        "True in the example, where q < 0. One is positive whenever q > 0: with C0 = 100, C = 10,"
        f" C1 = 50, C2 = 200, θ = 1 and k = 20 the roots are {listed(roots, '.3f')}. It is below 1,"
        " so the conclusion drawn from this survives.",
        roots[1] < 0,
    )
    yield Claim(
        "one-feasible-root",
        "proposition",
        "The largest root is the cubic's only feasible one.",
        "The cubic is positive at n = −1 and negative at n = 1, so exactly one root exceeds 1.",
        all(
            published.cubic(model)(-1) > 0 > published.cubic(model)(1)
            for model in (EXAMPLE, DEEP, SHALLOW)
        ),
    )
    yield Claim(
        "p-negative",
        "proposition",
        "The coefficient p is always negative, so its square roots are real.",
        "With C2 > C1 every term of C1·p = −(C2 − C1)k(k + 1) − C1 − 2(C0 + C)/θ is negative.",
        all(published.algorithm(model)["p"] < 0 for model in (EXAMPLE, DEEP, SHALLOW)),
    )
