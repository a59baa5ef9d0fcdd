"""The verdict of `check_formula` on each numbered formula that a paper's `published` implements.

A formula for a result or a part is compared with the stated model. A derivative is compared with
the numerical derivative of the paper's own formula, so that one slip is not counted twice.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._check.formula import check_formula
from ..models import Model, Problem, describe, inputs_of, with_inputs
from ..papers.discounted_decay import published as decay
from ..papers.falling_price import published as price
from ..papers.markdown import published as markdown
from ..papers.partial_backlog import published as backlog
from ..papers.trade_credit import published as credit
from ._markup import table

Formula = Callable[..., Any]  # it takes a model, and then its decisions in their order

# The weights of the central difference of order 8, at 1 to 4 steps on either side.
_DIFFERENCE = np.array([4 / 5, -1 / 5, 4 / 105, -1 / 280])


class Line(NamedTuple):
    """An equation, what it is compared with, and the row that `check_formula` gives it."""

    equation: str
    compared_with: str
    row: Any


def _of_values(model: Model, formula: Formula, name: str) -> Callable[..., dict[str, float]]:
    """A paper's formula as a function of the inputs and decisions by name."""

    def named(**values: Any) -> dict[str, float]:
        policy = [values.pop(decision) for decision in describe(model).decisions]
        return {name: float(formula(with_inputs(model, values), *policy))}

    return named


def _result(
    equation: str, model: Model, name: str, formula: Formula, small: list[str] | None = None
) -> Line:
    """A formula for one of the model's results or parts."""
    row = check_formula(model, _of_values(model, formula, name), small=small).iloc[0]
    return Line(equation, f"the model's `{name}`", row)


def _derived(equation: str, model: Model, words: str, formula: Formula, truth: Formula) -> Line:
    """A formula for something that is no result, such as a slope.

    A slope is 0 at the optimum. So we take a longer policy, and make it part of the inputs of a
    `Problem` that has nothing left to choose.
    """
    description = describe(model)
    best = model.solve()
    policy = {
        name: getattr(best, name) + 1 if name in description.counts else getattr(best, name) * 1.1
        for name in description.decisions
    }

    def if_allowed(changed: Model, *decisions: float) -> Any:
        changed.evaluate(**dict(zip(policy, decisions, strict=True)))  # it raises if not
        return truth(changed, *decisions)

    exact = _of_values(model, if_allowed, "value")
    printed = _of_values(model, formula, "value")
    problem = Problem(
        function=lambda nothing, **values: exact(**values),
        minimize="value",
        decisions={"nothing": range(1)},
        inputs=inputs_of(model) | policy,
    )
    row = check_formula(problem, lambda nothing, **values: printed(**values)).iloc[0]
    return Line(equation, words, row)


def _slope(formula: Formula, position: int = 0) -> Formula:
    """The numerical derivative of a formula by the decision at a position."""

    def slope(model: Model, *policy: float) -> float:
        step = policy[position] / 2000

        def at(steps: int) -> Any:
            moved = list(policy)
            moved[position] += steps * step
            return formula(model, *moved)

        return float(_DIFFERENCE @ [at(steps) - at(-steps) for steps in (1, 2, 3, 4)] / step)

    return slope


def _discounted_decay() -> Iterator[Line]:
    def equation_7(model: Any, T: float) -> float:
        return float(sum(decay.slope_terms(model, T)))

    model = decay.EXAMPLE
    yield _result("(3)", model, "order_quantity", decay.order_quantity)
    small = ["decay_rate", "discount_rate"]
    yield _result("(6)", model, "present_value", decay.present_value, small)
    yield _derived("(7)", model, "the slope of (6)", equation_7, _slope(decay.present_value))
    yield _derived("(8)", model, "the slope of (7)", decay.curvature, _slope(equation_7))


def _trade_credit() -> Iterator[Line]:
    def repeats(model: Any, T: float) -> Any:
        return np.expm1(model.inflation_rate * model.horizon) / np.expm1(model.inflation_rate * T)

    def area(model: Any, T: float) -> Any:
        return credit.stock_area(model, T, factor=model.decay_shape) * repeats(model, T)

    def equation_8(model: Any, T: float) -> Any:
        return model.holding_cost * area(model, T)

    def equation_9(model: Any, T: float) -> Any:
        return model.unit_cost * model.interest_charged * area(model, T)

    def equation_13(model: Any, T: float) -> Any:
        return credit.interest_charged(model, T) * repeats(model, T)

    # One change to the example puts its optimum into each of the other scenarios.
    model = credit.EXAMPLE
    scenarios = {
        "(10)": replace(model, credit_threshold=600),
        "(12)": replace(model, credit_period=0.4),
        "(15)": model,
        "(16)": replace(model, credit_threshold=200),
    }
    small = ["decay_rate"]
    yield _result("(4)", model, "order_quantity", credit.order_quantity, small)
    yield _result("(8)", model, "holding", equation_8, small)
    yield _result("(9)", scenarios["(10)"], "interest_charged", equation_9, small)
    yield _result("(13)", model, "interest_charged", equation_13, small)
    for scenario, (equation, changed) in enumerate(scenarios.items(), start=1):
        cost = partial(credit.total_cost, scenario=scenario)
        yield _result(equation, changed, "total_cost", cost, small)
    z_3 = partial(credit.total_cost, scenario=3, series=True, horizon_factor=False)
    yield _derived("(22)", model, "the slope of $Z_3$", credit.slope, _slope(z_3))


def _partial_backlog() -> Iterator[Line]:
    def stock(model: Any, t1: float, T: float) -> Any:
        return backlog.stock(model, 0, t1)

    def by_quadrature(model: Any, t1: float, T: float) -> Any:
        return model.evaluate(stock_time=t1, cycle_time=t1).order_quantity

    def part(name: str, model: Any, t1: float, T: float) -> Any:
        sign = 1 if name == "revenue" else -1
        return sign * backlog.parts(model, t1, T)[name] / T

    def equation_15(model: Any, t1: float, T: float) -> Any:
        factor = model.demand_rate * np.exp((model.demand_growth - model.discount_rate) * t1)
        return factor * backlog.equation_15(model, t1, T) / T

    model = backlog.CONSTANT
    yield _derived("(2) at $t = 0$", model, "the model's first stock", stock, by_quadrature)
    names = ("purchase", "holding", "shortage", "lost_sales", "revenue")
    for equation, name in zip(("(5) + (6)", "(7)", "(8)", "(9)", "(10)"), names, strict=True):
        yield _result(equation, model, name, partial(part, name))
    yield _result("(11)", model, "profit_rate", backlog.profit)
    by_cycle = _slope(backlog.profit, position=1)
    yield _derived("(14)", model, "the slope of (11) in $T$", backlog.equation_14, by_cycle)
    yield _derived("(15)", model, "the slope of (11) in $t_1$", equation_15, _slope(backlog.profit))


def _falling_price() -> Iterator[Line]:
    def part(name: str, model: Any, *policy: Any) -> Any:
        return price.parts(model, *policy)[name]

    first, second = price.NO_SHORTAGE, price.SHORTAGE
    yield _result("(6)", first, "ordering", partial(part, "setup_cost"))
    yield _result("(7), with (5)", first, "holding", partial(part, "holding_cost"))
    yield _result("(8), with (5)", first, "production", partial(part, "production_cost"))
    yield _result("(9)", first, "present_value", price.total_cost)
    yield _result("(17)", second, "holding", partial(part, "holding_cost"))
    yield _result("(18)", second, "shortage", partial(part, "shortage_cost"))
    yield _result("(19)", second, "present_value", price.total_cost)
    for on, reading in ((price.AS_WRITTEN, "(20)"), (price.PRODUCING, "(20), with (16)")):
        by_fraction = _slope(partial(price.total_cost, on=on), position=1)
        printed = partial(price.slope, on=on)
        yield _derived(reading, second, "the slope of (19) in $k$", printed, by_fraction)


def _markdown() -> Iterator[Line]:
    def cubic(model: Any, n: int) -> Any:
        return markdown.cubic(model)(n)

    def rise(model: Any, n: int) -> Any:
        difference = markdown.cost(model, n + 1) - markdown.cost(model, n)
        return 2 * (n - 1) * n * (n + 1) * difference / model.holding_cost

    model = markdown.EXAMPLE
    yield _result("(4.3.6)", model, "cost_rate", markdown.cost)
    yield _derived("(4.3.7), as a cubic", model, "the rise of (4.3.6), multiplied out", cubic, rise)


LINES = {
    "discounted-decay": _discounted_decay,
    "trade-credit": _trade_credit,
    "partial-backlog": _partial_backlog,
    "falling-price": _falling_price,
    "markdown": _markdown,
}


def verdicts(key: str) -> None:
    """Show a paper's table of verdicts."""
    rows = []
    for equation, compared_with, row in LINES[key]():
        if row.verdict == "exact":
            rows.append([equation, compared_with, "`exact`"])
        else:
            gap = np.format_float_positional(
                100 * row.gap, 2, fractional=False, trim="-", sign=True
            )
            note = f"`{row.verdict}`, with a gap of {gap}%. {row.note}"
            rows.append([equation, compared_with, note])
    table(["Equation", "Compared with", "Verdict"], rows)
