"""The paper's statements, checked on the stated model."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..._verdicts.study import solved
from ...models import Cycle, PartialBacklog, Result
from .. import paper_named
from .._maths import plain
from .._paper import Claim, listed, trend
from . import published
from .citations import AS_READ
from .published import CONSTANT, GROWING, RATES

RISES, FALLS = 1, -1
# Example 2's data, changed. Where demand varies it grows slowly enough for an optimum to exist.
SPECIAL_CASES: dict[str, tuple[str, dict[str, Any]]] = {
    "no-display": (
        (
            r"With a stock sensitivity of $\beta = 0$, the model becomes one whose demand depends"
            " on time alone"
        ),
        {"stock_sensitivity": 0, "demand_growth": 0.5},
    ),
    "steady-demand": (
        (
            r"With a stock sensitivity of $\beta = 0$ and a constant basic demand $f$, the model"
            " becomes one with constant demand"
        ),
        {"stock_sensitivity": 0},
    ),
    "display-only": (
        "With a constant basic demand $f$, the model's demand depends on stock alone",
        {},
    ),
    "no-discount": (
        r"With a discount rate of $\eta = 0$, the model becomes one without discounting",
        {"discount_rate": 0, "demand_growth": 0.5, "stock_sensitivity": 0.1},
    ),
    "growing-goods": (
        r"With a negative decay rate $\theta$, the model becomes one of goods that grow in stock",
        {"decay_rate": -0.05, "demand_growth": 0.5},
    ),
    "dye-ouyang": (
        (
            r"With a discount rate of $\eta = 0$ and a constant basic demand $f$, the model becomes"
            " that of Dye and Ouyang"
        ),
        {"discount_rate": 0, "stock_sensitivity": 0.1},
    ),
}
_SYMBOLS = {
    "stock_sensitivity": r"\beta",
    "demand_growth": "b",
    "discount_rate": r"\eta",
    "decay_rate": r"\theta",
}
_RISING = replace(GROWING, demand_growth=1.52)  # just fast enough for profit to have no bound
_THREE_RATES = (0.10, 0.14, 0.18)  # evenly spaced, around that of the examples


def as_cycle(model: PartialBacklog) -> Cycle:
    """The same model, stated for the general integrator."""
    own = ("demand_rate", "demand_growth", "impatience")
    return Cycle(
        **{name: value for name, value in vars(model).items() if name not in own},
        demand_rate=lambda time: model.demand_rate * math.exp(model.demand_growth * time),
        backlog_fraction=lambda wait: 1 / (1 + model.impatience * wait),
        objective="profit",
        averaging="per_cycle",
    )


def _best(**changes: Any) -> Result:
    """The optimum of Example 2 with some inputs changed."""
    return solved(replace(CONSTANT, **changes))


def _at_printed_policy(table: str, example: PartialBacklog) -> list[float]:
    """The model's profit at the policy in each row of Table 1 or Table 2."""
    numbers = paper_named("partial-backlog").numbers
    profits = []
    for rate in RATES:
        row = f"eta={rate:.2f}"
        followed = replace(example, discount_rate=rate).evaluate(
            stock_time=numbers[table, row, "t1"].value, cycle_time=numbers[table, row, "T"].value
        )
        profits.append(followed.profit_rate)
    return profits


def _tables() -> Iterator[Claim]:
    growing = [replace(GROWING, discount_rate=rate) for rate in RATES]
    longer = [GROWING.solve(cycle_time=cycle).profit_rate for cycle in (1, 2, 4)]
    yield Claim(
        "table-1-optimal",
        "conclusion",
        "Table 1 gives the optimal policies of Example 1, in which demand grows.",
        "There is no optimum at any of its discount rates, nor for the inputs of Table 3. Demand"
        " grows so fast within a cycle that profit rises without bound as the cycle lengthens. At"
        rf" $\eta = 0.14$, the best profits for cycles of length 1, 2 and 4 are"
        f" {listed(longer, '.0f')}. The paper's comparison with constant demand survives.",
        cited=(
            f"Table 1 gives the optimal policies of Example 1. Its profit, {AS_READ}, has no"
            f" bound: at η = 0.14, cycles of length 1, 2 and 4 can earn {longer[0]:.0f},"
            f" {longer[1]:.0f} and {longer[2]:.0f} per unit of time. The paper's comparison with"
            " constant demand survives"
        ),
        as_stated=all(solved(model).status == "optimal" for model in growing),
        lesson="Growing demand can make profit unbounded",
    )
    optimal = [_best(discount_rate=rate).profit_rate for rate in RATES]
    losses = 1 - np.divide(_at_printed_policy("table-2", CONSTANT), optimal)
    best = _best()
    yield Claim(
        "table-2-optimal",
        "conclusion",
        "Table 2 gives the optimal policies of Example 2, in which basic demand is constant.",
        f"Its policies give up {losses.min():.1%} to {losses.max():.1%} of the best profit. At"
        rf" $\eta = 0.14$ the optimum is $t_1 = {best.stock_time:.4f}$ and"
        f" $T = {best.cycle_time:.4f}$, which earns {best.profit_rate:.2f}. The paper's own"
        " conditions (14) and (15) give that optimum. Table 4's policies are not optimal either."
        r" The finding that profit falls with $\eta$ survives.",
        cited=(
            f"Table 2 gives the optimal policies of Example 2. They give up {losses.min():.1%} to"
            f" {losses.max():.1%} of the best profit, {AS_READ}, and do not solve the paper's own"
            " conditions (14) and (15). The finding that profit falls with the discount rate"
            " survives"
        ),
        as_stated=losses.max() < 1e-3,
        section="The policies: unexplained",
    )


def _proposition_1() -> Claim:
    displayed = replace(CONSTANT, stock_sensitivity=0.3)
    balanced = _best(stock_sensitivity=0.27)
    falling = _best(stock_sensitivity=0.3, demand_growth=-1)
    cheap_waiting = replace(
        CONSTANT,
        stock_sensitivity=0.271,
        demand_growth=-1,
        shortage_cost=0.1,
        impatience=0.036,
        ordering_cost=3000,
    )
    patient = solved(cheap_waiting)
    times = np.geomspace(1e-3, 50, 30)
    stock_times, shortages = np.meshgrid(times, times)
    # F has the sign of the profit's slope in t1, whatever the demand.
    more_stock_pays = published.equation_15(displayed, stock_times, stock_times + shortages) > 0
    return Claim(
        "proposition-1",
        "proposition",
        r"Proposition 1: if $A = P\beta - h - (\theta + \beta + \eta)C$, the net gain from a unit"
        " on the shelf, is positive, then no policy is optimal.",
        "The paper's proof takes every cycle to have a shortage. On those terms the claim is true"
        r" if $s \ge C\eta$, as in all its examples: it then always pays to make the stock last"
        " a little longer. The paper does not state that condition, and without it the claim can"
        r" fail. Take Example 2 with $\beta = 0.271$, $b = -1$, $s = 0.1$, $\delta = 0.036$ and"
        f" $K = 3000$. Then $A = {published.display_gain(cheap_waiting):.2f}$, and yet"
        f" $t_1 = {patient.stock_time:.4f}$ and $T = {patient.cycle_time:.4f}$ is optimal. Our"
        " wider model also allows a cycle with no shortage, which we do not hold against the paper."
        r" In Example 2 with $\beta = 0.3$ and $b = -1$, such a cycle is optimal:"
        f" $T = {falling.cycle_time:.4f}$ earns {falling.profit_rate:.2f}. The proof also treats"
        r" $A = 0$, which Example 2 has if only $\beta$ is changed, to 0.27. There too the best"
        f" cycle, $T = {balanced.cycle_time:.5f}$, has no shortage.",
        cited=(
            "no policy with a shortage is optimal if stock earns more than it costs (Proposition"
            " 1). It suffices that s ≥ Cη, so that the shortage cost covers the interest on a"
            " unit. The paper's examples meet this unstated condition; without it the claim can"
            " fail"
        ),
        as_stated=more_stock_pays.all(),
        in_general=patient.status != "optimal",
        section="Proposition 1",
    )


def _proposition_2() -> Claim:
    in_example_1 = published.stationary_points(GROWING)
    rising = published.stationary_points(_RISING)
    places = " and at ".join(f"$t_1 = {t1:.4f}$, $T = {T:.4f}$" for t1, T in rising)
    return Claim(
        "proposition-2",
        "proposition",
        "Proposition 2: when a unit on the shelf costs more than it earns, the profit has exactly"
        " one stationary point, which is a policy at which its slopes in $t_1$ and $T$ are zero.",
        f"Example 1 with its growth rate lowered to $b = 1.52$ has {len(rising)} such points, at"
        f" {places}. Both make a profit, and both are among the policies that the proof covers. In"
        f" Example 1 itself we find {len(in_example_1) or 'none'}, among shortages up to a length"
        " of 200. Under conditions that Example 2 meets, we prove"
        " that there is at most one stationary point of this kind: its profit is positive, and even"
        " the customer who waits longest brings a gain.",
        cited=(
            "the profit has exactly one stationary point (Proposition 2). With shortages up to a"
            f" length of 200, the profit, {AS_READ}, shows {len(in_example_1) or 'none'} in"
            f" Example 1, and {len(rising)} profitable ones if that example's demand grows at the"
            " rate 1.52"
        ),
        as_stated=len(in_example_1) == len(rising) == 1,
        section="Where the paper's proofs fail",
    )


def _proposition_3() -> Claim:
    stock_time, cycle_time = published.policy(_RISING)
    local = _RISING.evaluate(stock_time=stock_time, cycle_time=cycle_time)
    far = _RISING.solve(cycle_time=20)
    return Claim(
        "proposition-3",
        "proposition",
        "Proposition 3: the stationary point, at which the profit's slopes in $t_1$ and $T$ are"
        " both zero, is the global maximum.",
        "This is true for the optimum of Example 2, by a theorem that we prove. But it is stated"
        " for any demand curve, and it fails for one that grows. In Example 2 with $b = 1.52$ there"
        f" is a local maximum at $t_1 = {stock_time:.4f}$ and $T = {cycle_time:.4f}$, which earns"
        f" {local.profit_rate:.0f}. The policy $t_1 = {far.stock_time:.2f}$ and $T = 20$, which"
        f" also has a shortage, earns about {round(far.profit_rate / local.profit_rate, -3):.0f}"
        " times as much, and profit has no bound.",
        cited=(
            "the stationary point is the global maximum (Proposition 3). That is true of Example"
            " 2's optimum. But if that example's demand grows at the rate b = 1.52, the profit,"
            f" {AS_READ}, has a local maximum of {local.profit_rate:.0f} and no upper bound"
        ),
        as_stated=far.profit_rate <= local.profit_rate,
        section="Where the paper's proofs fail",
    )


def _procedure() -> Claim:
    best = _best()
    return Claim(
        "procedure",
        "proposition",
        "Solving (14) and (15), which set the profit's slopes in $T$ and $t_1$ to zero, gives the"
        " optimal policy.",
        "It does for Example 2. Those equations, as we transcribed them, give"
        f" $t_1 = {best.stock_time:.6f}$ and $T = {best.cycle_time:.6f}$, as our solver does. The"
        " condition is that an optimum exists and has both stock and a shortage. If there are"
        " several solutions, their profits must be compared. The paper also asks that a solution"
        " pass the test (13) of second derivatives, but that shows only a local maximum. For"
        " Example 1 we find no solution.",
        cited=(
            "solving equations (14) and (15) gives the optimal policy. An optimum must exist and"
            " have both stock and a shortage, and rival solutions must be compared. Those"
            " equations, as read from a bad scan, give the optimum of Example 2; Example 1 has"
            " none"
        ),
        as_stated=np.allclose(published.policy(CONSTANT), (best.stock_time, best.cycle_time)),
        in_general=solved(GROWING).status == "optimal",
        section="The paper's conditions",
    )


def _slopes(profits: Sequence[float], rates: Sequence[float]) -> list[float]:
    return list(np.diff(profits) / np.diff(rates))


def _appendices() -> Iterator[Claim]:
    in_tables = [
        [_best(discount_rate=rate).profit_rate for rate in RATES],
        _at_printed_policy("table-1", GROWING),
        _at_printed_policy("table-2", CONSTANT),
    ]
    thin_margin = [
        _best(selling_price=7, holding_cost=10, impatience=0.1, discount_rate=rate).profit_rate
        for rate in _THREE_RATES
    ]
    losing = [
        replace(CONSTANT, discount_rate=rate).evaluate(stock_time=0.1, cycle_time=2).profit_rate
        for rate in _THREE_RATES
    ]
    costly_storage = [
        _best(
            selling_price=7, holding_cost=50, shortage_cost=1, impatience=0.5, discount_rate=rate
        ).profit_rate
        for rate in _THREE_RATES
    ]
    where = (
        "This is true at the discount rates of Tables 1 and 2, both for their printed policies and"
        " for the optimum of Example 2."
    )
    yield Claim(
        "appendix-1",
        "conclusion",
        r"Appendix 1: profit falls as the discount rate $\eta$ rises.",
        f"{where} The condition is that the discounted cash flows, each multiplied by its date, add"
        " up to a gain. It can fail even at an optimum. In Example 2 with $P = 7$, $h = 10$ and"
        rf" $\delta = 0.1$, the best profits at $\eta$ = {listed(_THREE_RATES)} are"
        f" {listed(thin_margin)}.",
        cited=(
            "profit falls as the discount rate rises (Appendix 1). The discounted cash flows,"
            " each multiplied by its date, must sum to a gain, as in Tables 1 and 2. In one"
            f" counterexample, the best profit rises from {thin_margin[0]:.2f} at η = 0.10 to"
            f" {thin_margin[-1]:.2f} at 0.18"
        ),
        as_stated=all(trend(profits) == FALLS for profits in in_tables),
        in_general=trend(thin_margin) == FALLS,
        section="The two appendices",
    )
    yield Claim(
        "appendix-2",
        "proposition",
        r"Appendix 2: profit is convex in the discount rate $\eta$, so its graph bends upwards.",
        f"{where} For a given policy, the condition is that the discounted cash flows, each"
        " multiplied by the square of its date, add up to a gain. It fails in Example 2 for"
        rf" $t_1 = 0.1$ and $T = 2$. The profits at $\eta$ = {listed(_THREE_RATES)} are then"
        f" {listed(losing)}, so the second step up is smaller than the first. The best profit"
        r" can bend downwards too. In Example 2 with $P = 7$, $h = 50$, $s = 1$ and $\delta = 0.5$,"
        f" the best profits at those three rates are {listed(costly_storage)}. Again the second"
        " step is the smaller.",
        cited=(
            "profit is convex in the discount rate (Appendix 2). The discounted cash flows, each"
            " multiplied by the square of its date, must sum to a gain, as in Tables 1 and 2."
            " Convexity fails in Example 2 for a loss-making cycle of length 2 with stock until 0.1"
        ),
        as_stated=all(trend(_slopes(profits, RATES)) == RISES for profits in in_tables),
        in_general=trend(_slopes(losing, _THREE_RATES)) == RISES,
        section="The two appendices",
    )


def _advice() -> Iterator[Claim]:
    profits = [_best(discount_rate=0.01, impatience=value).profit_rate for value in (1, 5)]
    yield Claim(
        "impatience",
        "conclusion",
        r"Greater impatience $\delta$, so that fewer customers wait, lowers profit.",
        "It does, though barely at the optimum, whose shortage is short. At the inputs of Table 4,"
        rf" the best profit is {profits[0]:.2f} for $\delta = 1$ and {profits[1]:.2f} for"
        r" $\delta = 5$.",
        cited=(
            "greater impatience δ, so that fewer customers wait, lowers profit. The effect is"
            f" slight at the inputs of Table 4: the best profit is {profits[0]:.2f} for δ = 1 and"
            f" {profits[1]:.2f} for δ = 5"
        ),
        as_stated=trend(profits) == FALLS,
        lesson="Table 4",
    )
    profits = [_best(demand_growth=growth).profit_rate for growth in (0, 0.5, 3)]
    yield Claim(
        "growing-demand",
        "conclusion",
        "The constant demand of Example 2 earns less than the growing demand of Example 1.",
        f"The best profit is {profits[0]:.2f} with constant demand, and {profits[1]:.2f} with a"
        " growth rate of $b = 0.5$. At Example 1's $b = 3$, profit has no bound.",
        cited=(
            f"constant demand earns less than growing demand. The best profit is {profits[0]:.2f}"
            f" in Example 2, and {profits[1]:.2f} if its demand grows at the rate 0.5. At Example"
            f" 1's rate of 3, the profit, {AS_READ}, has no bound"
        ),
        as_stated=trend(profits) == RISES,
        lesson="Table 1",
    )
    profits = [
        _best(discount_rate=0.01, stock_sensitivity=value).profit_rate for value in (0.001, 0.2)
    ]
    yield Claim(
        "stock-sensitivity",
        "conclusion",
        r"A larger stock sensitivity $\beta$, which is how we read “more concentration on stock”,"
        " lowers profit.",
        r"On that reading the reverse is true. At the inputs of Table 4, raising $\beta$ from 0.001"
        f" to 0.2 takes the best profit from {profits[0]:.2f} to {profits[1]:.2f}. Tables 3 and 4"
        " as printed do suggest the claim, and the paper's sentence may mean something else.",
        cited=(
            "“more concentration on stock” lowers profit. If that means a larger stock"
            " sensitivity β, the printed tables suggest it, but at Table 4's inputs, raising β from"
            f" 0.001 to 0.2 lifts the best profit from {profits[0]:.2f} to {profits[1]:.2f}. The"
            " paper may mean something else"
        ),
        as_stated=trend(profits) == FALLS,
        source="undetermined",
        lesson="Table 4",
    )


def _special_case(slug: str) -> Claim:
    statement, changes = SPECIAL_CASES[slug]
    model = replace(CONSTANT, **changes)
    best = solved(model)
    direct = as_cycle(model).evaluate(stock_time=best.stock_time, cycle_time=best.cycle_time)
    example = "Example 2"
    if changes:
        inputs = (f"${_SYMBOLS[name]} = {value:g}$" for name, value in changes.items())
        example = f"Example 2 with {', '.join(inputs)}"
    tested = (
        f"Our computation tests only that two ways of finding the profit agree. For {example}, the"
        f" package's solver gives a best profit of {best.profit_rate:.2f}. Integrating the stock"
        f" equations (1) and (3) numerically at that policy gives {direct.profit_rate:.2f}."
    )
    if slug == "dye-ouyang":
        reason = "We have not opened Dye and Ouyang's paper, so we can't compare the two models."
        outcome = "Their article was not consulted"
        agrees = None
    else:
        reason = "This is true by substitution into the stock equation (1) and the profit (11)."
        outcome = "This follows by substitution into the stock equation (1) and the profit (11)"
        agrees = math.isclose(best.profit_rate, direct.profit_rate, rel_tol=1e-8)
    return Claim(
        slug,
        "special case",
        f"{statement}.",
        f"{reason} {tested}",
        cited=f"{plain(statement[0].lower() + statement[1:])}. {outcome}",
        as_stated=agrees,
        lesson="The special cases",
    )


def claims() -> Iterator[Claim]:
    yield from _tables()
    yield _proposition_1()
    yield _proposition_2()
    yield _proposition_3()
    yield _procedure()
    yield from _appendices()
    yield from _advice()
    yield from map(_special_case, SPECIAL_CASES)
