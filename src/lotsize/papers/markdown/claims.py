"""The chapter's statements, checked on the stated model."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy import special
from scipy.integrate import quad

from ..._verdicts.study import solved
from ...models import Markdown
from .._paper import Claim, listed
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
# The same shop with a markdown that costs little.
SHALLOW = replace(DEEP, markdown_holding_cost=55)
_SHOPS = (EXAMPLE, DEEP, SHALLOW)


def _inputs(model: Markdown) -> str:
    return (
        f"$C_0 = {model.ordering_cost:g}$, $C = {model.unit_cost:g}$,"
        f" $C_1 = {model.holding_cost:g}$, $C_2 = {model.markdown_holding_cost:g}$,"
        rf" $\theta = {1 / model.demand_rate:g}$ and $k = {model.markdown_level}$"
    )


def _expectations() -> Claim:
    n = solved(EXAMPLE).order_quantity

    def beta_density(share: float) -> float:
        return float((n - 1) * (1 - share) ** (n - 2))

    def gamma_density(length: float) -> float:
        """Of a cycle's length, in units of the mean gap."""
        return float(length ** (n - 1) * np.exp(-length) / special.gamma(n))

    mean_share, _error = quad(lambda share: share * beta_density(share), 0, 1)
    mean_inverse, _error = quad(lambda length: gamma_density(length) / length, 0, 10 * n)
    return Claim(
        "expectations",
        "formula",
        "In a cycle of length $T$ with $n$ customers, each gap between customers takes a mean share"
        r" $1/n$ of the cycle (4.3.4). For $n > 1$, the mean of $1/T$ is $1/(\theta(n - 1))$,"
        r" where $\theta$ is the mean gap (4.3.5).",
        "The first follows by symmetry, and the second from the gamma density of $T$. As a check,"
        f" numerical integration at $n = {n}$ gives $1/{1 / mean_share:.4f}$ and"
        rf" $1/({1 / mean_inverse:.4f}\,\theta)$.",
        cited=(
            "in a cycle of length T with n customers, each gap between customers takes a mean"
            " share 1/n (4.3.4), and that for n > 1 the mean of 1/T is 1/(θ(n − 1)), where θ is"
            " the mean gap (4.3.5)"
        ),
        as_stated=np.allclose([1 / mean_share, 1 / mean_inverse], [n, n - 1]),
        lesson="The per-cycle criterion",
    )


def _single_unit() -> Claim:
    per_cycle = EXAMPLE.evaluate(order_quantity=1).cost_rate
    long_run = replace(EXAMPLE, criterion="long_run").evaluate(order_quantity=1).cost_rate
    return Claim(
        "single-unit",
        "proposition",
        "A lot of one unit has an infinite expected cost per unit of time, so it is never optimal.",
        "This is true for the paper's criterion, the mean of a cycle's cost divided by its length"
        " $T$, because the mean of $1/T$ is then infinite. The long-run cost, which is our"
        " addition, stays finite. For the paper's example, with the one unit marked down from the"
        f" start, it is {long_run:.2f}.",
        cited=(
            "a lot of one unit has an infinite expected cost per unit of time. That is so for"
            " the paper's criterion, the mean of a cycle's cost divided by its length; the"
            " long-run cost stays finite"
        ),
        as_stated=per_cycle == np.inf,
        lesson="The per-cycle criterion",
    )


def _convex() -> Claim:
    lots = np.arange(2.0, 500)
    second_differences = [np.diff(published.cost(shop, lots), 2) for shop in _SHOPS]
    return Claim(
        "convex",
        "proposition",
        "The expected cost (4.3.6) is convex in the lot size $n$, so its first local minimum is the"
        " global one.",
        "The cost is a linear term plus positive multiples of $1/(n - 1)$ and $1/n$, and each of"
        " these is convex. The minimum is unique, unless the largest root of the paper's cubic is a"
        " whole number. Then two neighbouring lots tie.",
        cited=(
            "the expected cost (4.3.6) is convex in the lot size, so that its first local"
            " minimum is global. The minimum is unique unless the largest root of the paper's"
            " cubic is a whole number, when two neighbouring lots tie"
        ),
        as_stated=np.all(np.array(second_differences) > 0),
        lesson="Why this optimum is global",
    )


def _algorithm() -> Claim:
    best = solved(EXAMPLE).order_quantity
    returned = published.algorithm(SHALLOW)["n"]
    best_allowed = SHALLOW.solve(min_order=SHALLOW.markdown_level).order_quantity
    return Claim(
        "algorithm",
        "proposition",
        "The algorithm of Section 4.4 returns the optimal lot size.",
        f"It returns the lot $n$ that minimises the cost (4.3.6), which is {best} in the paper's"
        " example. That formula holds only if $n$ is at least the markdown level $k$, and the steps"
        f" do not check this. With {_inputs(SHALLOW)} they return {returned:g}, while the best lot"
        f" of at least $k$ is {best_allowed}. Taking the larger of $k$ and the algorithm's answer"
        " always gives the best lot of at least $k$.",
        cited=(
            "the algorithm of Section 4.4 returns the optimal lot. Its answer must be at least"
            " the markdown level k, as in the paper's example, but it does not check this. In a"
            f" case with k = {SHALLOW.markdown_level} it returns {returned:g}, for which the cost"
            " formula does not hold"
        ),
        as_stated=published.algorithm(EXAMPLE)["n"] == best,
        in_general=returned == best_allowed,
        section="The algorithm and the markdown level",
    )


def _other_roots_negative() -> Claim:
    roots = np.sort(published.cubic(DEEP).roots().real)
    middle_root = roots[1]
    return Claim(
        "other-roots-negative",
        "formula",
        "The cubic $n^3 + pn + q$, which the algorithm solves to find the lot size, always has two"
        " negative roots.",
        "That is so when $q < 0$, as in the paper's example. When $q > 0$, the middle root is"
        f" positive. With {_inputs(DEEP)}, the roots are {listed(roots, '.3f')}. The right"
        " statement is that the two smaller roots are always below 1. So neither can be a lot size,"
        " and the paper's conclusion survives.",
        cited=(
            "the algorithm's cubic n^3 + pn + q always has two negative roots. When q > 0 the"
            f" middle root is positive, {middle_root:.3f} in one case. Both smaller roots stay"
            " below 1, so neither is a lot size, and the paper's conclusion survives"
        ),
        as_stated=middle_root < 0,
        section="The other two roots",
    )


def _one_feasible_root() -> Claim:
    cubics = [published.cubic(shop) for shop in _SHOPS]
    return Claim(
        "one-feasible-root",
        "proposition",
        "Of the three roots of the cubic $n^3 + pn + q$, only the largest can give a lot size.",
        "The cubic is zero or positive at $n = -1$, and negative at $n = 1$. So one root is at"
        " least $-1$ and below 1, and another is above 1. The three add up to zero, so the third is"
        " negative. Exactly one root exceeds 1.",
        cited=(
            "only the largest of the three roots of the algorithm's cubic can give a lot size,"
            " since exactly one root exceeds 1"
        ),
        as_stated=all(cubic(-1) >= 0 > cubic(1) for cubic in cubics),
        section="The other two roots",
    )


def _p_negative() -> Claim:
    return Claim(
        "p-negative",
        "proposition",
        "The coefficient $p$ of the cubic $n^3 + pn + q$ is always negative, so the square roots in"
        " the algorithm are real.",
        "The paper's formula for the coefficient $p$ can be rearranged to"
        r" $C_1 p = -C_1 - (C_2 - C_1)k(k + 1) - 2(C_0 + C)/\theta$."
        " The first term is negative. Since $C_2 > C_1$, neither of the others is positive.",
        cited=(
            "the coefficient p of the algorithm's cubic n^3 + pn + q is always negative, so that"
            " the algorithm's square roots are real. This uses the paper's assumption that the"
            " markdown raises the holding cost"
        ),
        as_stated=all(published.algorithm(shop)["p"] < 0 for shop in _SHOPS),
        lesson="From the condition to a cubic",
    )


def claims() -> Iterator[Claim]:
    yield _expectations()
    yield _single_unit()
    yield _convex()
    yield _algorithm()
    yield _other_roots_negative()
    yield _one_feasible_root()
    yield _p_negative()
