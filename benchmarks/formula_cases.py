"""Seeded formulas whose verdicts are known, because each was derived by hand from its model.

A family gives a model and the right forms of one result. A form is a list of terms that add up. A
wrong formula is a right one with a slip in one term.
"""

import random
from collections.abc import Callable
from dataclasses import dataclass
from math import exp, expm1, factorial, log1p
from types import SimpleNamespace

import lotsize

Terms = Callable[[SimpleNamespace], list[float]]
FACTORS = (2, 1 / 2, 3, 2 / 3, -1, 1.01)


@dataclass(frozen=True)
class Family:
    """`series` pairs each cut form with the orders that it has, by what is small."""

    model: object
    result: str
    exact: Terms | None
    series: list[tuple[Terms, dict[str, int]]]


@dataclass(frozen=True)
class Case:
    """A formula, its verdict, and for a series each right pair of `small` and `order`."""

    family: str
    model: object
    formula: Callable
    verdict: str
    orders: dict[str, int]


def rate(draw):
    """From 0.005 to 1, evenly in its logarithm."""
    return 0.005 * 200 ** draw.random()


def costs(draw):
    return {
        "demand_rate": draw.uniform(200, 3000),
        "ordering_cost": draw.uniform(50, 400),
        "unit_cost": draw.uniform(5, 30),
        "holding_cost": draw.uniform(1, 6),
    }


def decay_as_typed(draw):
    """The exact cost is typed as in a paper, so it loses digits when decay is slow."""

    def exact(v):
        x = v.theta * v.T
        return [v.A / v.T, (v.H + v.c * v.theta) * v.D * (exp(x) - 1 - x) / (v.theta**2 * v.T)]

    def cut(order):
        def terms(v):
            areas = [v.theta**k * v.T ** (k + 1) / factorial(k + 2) for k in range(order)]
            return [v.A / v.T, *((v.H + v.c * v.theta) * v.D * area for area in areas)]

        return terms, {"T": order}

    def cost(T, A, H, c, D, theta):
        return sum(exact(SimpleNamespace(T=T, A=A, H=H, c=c, D=D, theta=theta)))

    inputs = dict(zip("DAcH", costs(draw).values(), strict=True)) | {"theta": rate(draw)}
    model = lotsize.Problem(function=cost, minimize="TC", decisions={"T": (0.01, 5)}, inputs=inputs)
    return Family(model, "TC", exact, [cut(1), cut(2), cut(3)])


def cycle_cost(draw):
    def exact(v):
        x = v.decay_rate * v.cycle_time
        order = v.demand_rate * expm1(x) / x
        held = v.demand_rate * (expm1(x) - x) / (x * v.decay_rate)
        return [v.ordering_cost / v.cycle_time, v.unit_cost * order, v.holding_cost * held]

    def cut(order):
        def terms(v):
            T, theta, D = v.cycle_time, v.decay_rate, v.demand_rate
            areas = [theta**k * T ** (k + 1) / factorial(k + 2) for k in range(order)]
            carrying = (v.holding_cost + v.unit_cost * theta) * D
            return [v.ordering_cost / T, v.unit_cost * D, *(carrying * area for area in areas)]

        return terms, {"cycle_time": order}

    model = lotsize.Cycle(**costs(draw), decay_rate=rate(draw))
    return Family(model, "cost_rate", exact, [cut(1), cut(2), cut(3)])


def price(draw):
    def exact(v):
        D = v.a - v.b * v.p
        sold = -D * expm1(-v.lam * v.T) / (v.lam * v.T)
        return [v.p * sold, -v.K / v.T, -v.c * D, -v.h * (D - sold) / v.lam]

    def cut(order):
        def terms(v):
            D = v.a - v.b * v.p
            powers = [(-v.lam * v.T) ** k / factorial(k + 1) for k in range(1, order + 1)]
            return [D * (v.p - v.c), -v.K / v.T, *(D * (v.p + v.h / v.lam) * x for x in powers)]

        return terms, {"T": order}

    def profit(p, T, a, b, c, K, h, lam):
        return sum(exact(SimpleNamespace(p=p, T=T, a=a, b=b, c=c, K=K, h=h, lam=lam)))

    inputs = {"a": 120, "b": 10, "c": draw.uniform(2, 5), "K": draw.uniform(40, 100)}
    inputs |= {"h": draw.uniform(0.01, 0.2), "lam": draw.uniform(0.01, 0.1)}
    decisions = {"p": (5, 11), "T": (0.1, 20)}
    model = lotsize.Problem(function=profit, maximize="TP", decisions=decisions, inputs=inputs)
    return Family(model, "TP", exact, [cut(1), cut(2)])


def weibull_order(draw):
    def cut(order):
        def terms(v):
            aged = v.decay_rate * v.cycle_time**v.decay_shape
            shares = [aged**k / (factorial(k) * (k * v.decay_shape + 1)) for k in range(order + 1)]
            return [v.demand_rate * v.cycle_time * share for share in shares]

        return terms, {"decay_rate": order}

    decay = {"decay_rate": rate(draw), "decay_shape": draw.uniform(0.6, 2.5)}
    model = lotsize.DiscountedDecay(**costs(draw), **decay, discount_rate=0.05)
    return Family(model, "order_quantity", None, [cut(1), cut(2)])


def discounting(draw):
    def exact(v):
        r, T, D = v.discount_rate, v.cycle_time, v.demand_rate
        repeats = -1 / expm1(-r * T)
        held = D * (r * T + expm1(-r * T)) / r**2
        return [
            repeats * one for one in (v.ordering_cost, v.unit_cost * D * T, v.holding_cost * held)
        ]

    def first_order(v):
        r, T, D = v.discount_rate, v.cycle_time, v.demand_rate
        ordering = [v.ordering_cost * one for one in (1 / (r * T), 1 / 2, r * T / 12)]
        return [*ordering, v.unit_cost * D * (1 / r + T / 2), v.holding_cost * D * T / (2 * r)]

    model = lotsize.DiscountedDecay(**costs(draw), discount_rate=draw.uniform(0.03, 0.3))
    return Family(model, "present_value", exact, [(first_order, {"cycle_time": 1})])


def backlog_by_phases(draw):
    def cost(t1, T, D, A, c, h, s, theta, delta):
        if t1 > T:
            return None
        held = lotsize.Phase(slope=lambda t, level: -D - theta * level, start=0, end=t1, last=0)
        short = lotsize.Phase(
            slope=lambda t, level: -D / (1 + delta * (T - t)), start=t1, end=T, first=0
        )
        return (A + (h + c * theta) * held.area() - (s + c * delta) * short.area()) / T

    def terms_of(v, held, waiting):
        stock = [(v.h + v.c * v.theta) * area for area in held]
        shortage = [(v.s + v.c * v.delta) * area for area in waiting]
        return [v.A / v.T, *(v.D * one / v.T for one in stock + shortage)]

    def exact(v):
        x, y = v.theta * v.t1, v.delta * (v.T - v.t1)
        return terms_of(v, [(expm1(x) - x) / v.theta**2], [(y - log1p(y)) / v.delta**2])

    def cut(order):
        def terms(v):
            held = [v.theta**k * v.t1 ** (k + 2) / factorial(k + 2) for k in range(order)]
            waiting = [(-v.delta) ** k * (v.T - v.t1) ** (k + 2) / (k + 2) for k in range(order)]
            return terms_of(v, held, waiting)

        return terms, {"t1, T": order}

    inputs = dict(zip("DAch", costs(draw).values(), strict=True))
    inputs |= {"s": draw.uniform(3, 12), "theta": rate(draw), "delta": draw.uniform(0.2, 3)}
    decisions = {"t1": (0.005, 2), "T": (0.005, 2)}
    model = lotsize.Problem(function=cost, minimize="TC", decisions=decisions, inputs=inputs)
    return Family(model, "TC", exact, [cut(1), cut(2)])


def credit_interest(draw):
    """A part of the objective, in the case where the cycle outlasts the credit."""

    def charged(v, areas):
        per_area = v.unit_cost * v.interest_charged * v.demand_rate * v.horizon / v.cycle_time
        return [per_area * area for area in areas]

    def exact(v):
        x = v.decay_rate * (v.cycle_time - v.credit_period)
        return charged(v, [(expm1(x) - x) / v.decay_rate**2])

    def cut(order):
        def terms(v):
            late = v.cycle_time - v.credit_period
            powers = range(order + 1)
            return charged(
                v, [v.decay_rate**k * late ** (k + 2) / factorial(k + 2) for k in powers]
            )

        return terms, {"decay_rate": order}

    credit = {"interest_charged": 0.12, "interest_earned": 0.05, "credit_period": 0.02}
    model = lotsize.TradeCredit(
        **costs(draw), **credit, horizon=3, selling_price=40, decay_rate=rate(draw)
    )
    return Family(model, "interest_charged", exact, [cut(1), cut(2)])


def impatience(draw):
    def exact(v):
        waited = log1p(v.impatience * (v.cycle_time - v.stock_time)) / v.impatience
        return [v.demand_rate * v.stock_time, v.demand_rate * waited]

    def cut(order):
        def terms(v):
            wait = v.cycle_time - v.stock_time
            waited = [(-v.impatience) ** k * wait ** (k + 1) / (k + 1) for k in range(order + 1)]
            return [v.demand_rate * one for one in (v.stock_time, *waited)]

        return terms, {"impatience": order, "stock_time, cycle_time": order + 1}

    shortage = {"shortage_cost": 4, "lost_sale_cost": 2, "impatience": draw.uniform(0.1, 2)}
    model = lotsize.PartialBacklog(**costs(draw), **shortage, selling_price=35)
    return Family(model, "order_quantity", exact, [cut(1), cut(2)])


def whole_lots(draw):
    def exact(v):
        n, k = v.order_quantity, v.markdown_level
        marked_down = (v.markdown_holding_cost - v.holding_cost) * k * (k + 1) / (2 * n)
        buying = [v.ordering_cost * v.demand_rate / n, v.unit_cost * v.demand_rate]
        return [*buying, v.holding_cost * (n + 1) / 2, marked_down]

    markdown = {"markdown_level": 5, "markdown_holding_cost": 9, "criterion": "long_run"}
    model = lotsize.Markdown(**costs(draw), **markdown)
    return Family(model, "cost_rate", exact, [])


def production(draw):
    def exact(v):
        T = v.horizon / v.cycles
        held = v.demand_rate * T / 2 * (1 - v.demand_rate / v.production_rate)
        per_time = v.ordering_cost / T, v.unit_cost * v.demand_rate, v.holding_cost * held
        return [v.horizon * one for one in per_time]

    model = lotsize.FallingPrice(**costs(draw), production_rate=5000, horizon=4)
    return Family(model, "present_value", exact, [])


FAMILIES = (
    decay_as_typed,
    cycle_cost,
    price,
    weibull_order,
    discounting,
    backlog_by_phases,
    credit_interest,
    impatience,
    whole_lots,
    production,
)


def case(seed: int) -> Case:
    """The families take turns. About half of the formulas have a slip."""
    draw = random.Random(seed)
    make = FAMILIES[seed % len(FAMILIES)]
    family = make(draw)
    forms = [*family.series, *([(family.exact, {})] if family.exact else [])]
    terms, orders = draw.choice(forms)
    verdict = "series" if orders else "exact"
    factor = 1
    place = draw.random()
    if draw.random() < 0.5:
        verdict, orders, factor = "differs", {}, draw.choice(FACTORS)

    def formula(**values):
        amounts = terms(SimpleNamespace(**values))
        amounts[int(place * len(amounts))] *= factor
        return {family.result: sum(amounts)}

    return Case(make.__name__, family.model, formula, verdict, orders)


def is_named_rightly(case: Case, row) -> bool:
    """Whether a row of `check_formula` has the verdict, and a series' `small` and `order`."""
    if case.verdict == "series":
        return row.verdict == "series" and case.orders.get(row.small) == row.order
    return row.verdict == case.verdict
