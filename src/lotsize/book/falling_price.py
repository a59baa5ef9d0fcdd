"""Figures and evidence for the chapter on production while prices fall."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from IPython.display import HTML
from matplotlib.figure import Figure

from ..models._numerics import Array, exprel
from ..papers.falling_price import published, routes
from ..papers.falling_price.published import NO_SHORTAGE, SHORTAGE
from . import _explorer, _style, page

AS_USED = routes.at_first_price(SHORTAGE)
TABLES = frozenset(routes.ALL)


def printed_policy() -> tuple[int, float]:
    """Example 2's n and k."""
    n, k = (
        page.cell(f"falling-price/example-2/base/{name}").printed for name in ("n_opt", "k_opt")
    )
    return int(n), float(k)


def _since(rate: float, growth: float, start: Any, span: Any) -> Any:
    return rate * np.exp(growth * start) * span * exprel(growth * span)


def _unmet(model: Any, cycles: Any, fraction: Any) -> Any:
    """The share of all demand that a policy loses. It is the same in every cycle."""
    length, growth = model.horizon / cycles, model.demand_growth
    return 1 - _since(1, growth, 0, fraction * length) / _since(1, growth, 0, length)


def unmet_share(model: Any, result: Any) -> float:
    return float(_unmet(model, result.cycles, result.stock_fraction))


def charge_without_shortage(model: Any) -> float:
    """The least whole cost of a lost sale at which the best policy loses none."""
    charges = np.arange(200)
    return float(charges[model._sweep(True, lost_sale_cost=charges)["stock_fraction"] == 1][0])


def certificate(model: Any) -> tuple[int, float, int, float]:
    """The best n, its cost, the first n that set-ups rule out, and the best cost on a grid."""
    best, cycles = model.solve(), np.arange(1, 200)
    ruled_out = cycles[model._sweep(False, cycles=cycles)["part_ordering"] > best.present_value][0]
    fractions = 1 if model.shortage_cost is None else np.linspace(0, 1, 1001)
    grid = model._sweep(False, cycles=np.arange(1, ruled_out)[:, None], stock_fraction=fractions)
    return best.cycles, best.present_value, ruled_out, grid["present_value"].min()


def readings() -> Iterator[tuple[str, float, float, float]]:
    """(reading, loss, least cost, its changeable part) for the printed policy of Example 2."""
    for model in (SHORTAGE, AS_USED):
        best = model.solve()
        length = model.horizon / best.cycles
        rate = model.demand_growth - model.discount_rate + np.log1p(-model.price_drop)
        starts, stocked = length * np.arange(best.cycles), best.stock_fraction * length
        floor = _since(model.unit_cost * model.demand_rate, rate, starts, stocked).sum()
        for meaning, on in (("the text's k", ()), ("the tables' k", ("production_share",))):
            cost = published.total_cost(model, *printed_policy(), frozenset(on))
            least = best.present_value
            yield f"unit cost {model.unit_cost:g}, {meaning}", cost - least, least, least - floor


@_style.figure
def stock() -> Figure:
    """Stock over the horizon under each model's best policy. In Model 1 it rises and falls to zero
    in each cycle. In Model 2 it runs out early, and unmet demand builds until the next run."""
    canvas = Figure(figsize=(6.2, 4.8))
    titles = "Model 1: no shortages", "Model 2: below zero is the demand lost in this cycle"
    for ax, model, title in zip(
        canvas.subplots(2, sharex=True), (NO_SHORTAGE, AS_USED), titles, strict=True
    ):
        best = model.solve()
        length = model.horizon / best.cycles
        start, age = length * np.arange(best.cycles)[:, None], np.linspace(0, length, 200)
        batch = _since(model.demand_rate, model.demand_growth, start, best.stock_fraction * length)
        made = np.minimum(_since(model.production_rate, model.production_growth, start, age), batch)
        ax.plot(
            (start + age).ravel(),
            (made - _since(model.demand_rate, model.demand_growth, start, age)).ravel(),
            **_style.EXACT,
        )
        ax.axhline(0, color="black", linewidth=0.8)
        ax.set(title=title, ylabel="units in stock", xlabel="time")
        ax.label_outer()
    return canvas


@_style.figure
def cost_parts() -> Figure:
    """Model 1's cost against the number of cycles. Set-up cost rises, holding and production fall,
    and the printed totals lie on the exact curve."""
    canvas, ax = _style.axes("number of cycles n", "present value", 4, xticks=range(2, 17, 2))
    cycles, best = np.arange(1, 17), NO_SHORTAGE.solve()
    costs = NO_SHORTAGE._sweep(False, cycles=cycles)
    for name, label, look in (
        ("present_value", "total", _style.EXACT),
        ("part_production", "production", _style.FOURTH),
        ("part_holding", "holding", _style.THIRD),
        ("part_ordering", "set-up", _style.PAPER),
    ):
        ax.plot(cycles, costs[name], label=label, **look)
    printed = [
        float(page.cell(f"falling-price/table-1/n={n}/total_cost").printed) for n in cycles[:10]
    ]
    ax.plot(cycles[:10], printed, label="printed", **_style.PRINTED | {"markersize": 10})
    ax.plot(best.cycles, best.present_value, label="optimum", **_style.BEST | {"markersize": 5})
    return _style.legend(canvas, 3)


@_style.figure
def walk() -> Figure:
    """From Example 2's printed cost to the stated model's optimum in four corrections: the timing
    of set-ups, the meaning of k, the best policy, and the stated price."""
    n, k = printed_policy()
    steps = [
        ("as tabulated", published.total_cost(AS_USED, n, k, TABLES)),
        (
            "set-ups paid at the start",
            published.total_cost(AS_USED, n, k, TABLES - {"late_setups"}),
        ),
        ("k as the text defines it", AS_USED.evaluate(cycles=n, stock_fraction=k).present_value),
        ("at the best n and k", AS_USED.solve().present_value),
        ("at the stated unit cost", SHORTAGE.solve().present_value),
    ]
    return _style.walk(steps, "present value of Example 2")


@_style.figure
def unmet() -> Figure:
    """The share of demand that the best policy loses, against the cost of a lost sale, at both unit
    costs. It falls to zero as that cost rises."""
    canvas, ax = _style.axes("cost of a lost sale", "demand left unmet, %", 3.4)
    penalties = np.linspace(0, 60, 121)
    for model, look in ((SHORTAGE, _style.EXACT), (AS_USED, _style.PAPER)):
        best = model._sweep(True, lost_sale_cost=penalties)
        shares = 100 * _unmet(model, best["cycles"], best["stock_fraction"])
        ax.plot(penalties, shares, label=f"unit cost {model.unit_cost:g}", **look)
    return _style.legend(canvas)


def explorer() -> HTML:
    def curve(model: Any, best: tuple[float, float]) -> tuple[Array, Array]:
        cycles = np.arange(3, 21)
        return cycles, model._sweep(True, cycles=cycles)["present_value"]

    def answer(model: Any) -> tuple[float, float]:
        cycles = published.best_cycles(model, TABLES)
        return cycles, published.best_fraction(model, cycles, TABLES)[0]

    sliders: dict[str, list[float]] = {
        "unit_cost": [100, 200],
        "price_drop": [0.3, 0.4, 0.5],
        "discount_rate": [0, 0.03, 0.06, 0.1],
        "horizon": [10, 14, 20],
    }
    return _explorer.explorer(
        AS_USED,
        sliders,
        "cycles",
        "present_value",
        curve,
        answer,
        "As the paper's tables compute it",
    )
