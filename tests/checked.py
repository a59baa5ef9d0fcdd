"""Models and helpers that the tests of `check` share."""

import math
from pathlib import Path

import pandas as pd

import lotsize

DATA = Path(__file__).parent / "data" / "check"
CREDIT = lotsize.example("trade-credit")
ITEM = lotsize.DiscountedDecay(demand_rate=1000, ordering_cost=100, unit_cost=10, holding_cost=2)


def classical(Q, A, D, h):
    return {"TC": A * D / Q + h * Q / 2, "T": Q / D}


EOQ = lotsize.Problem(
    function=classical,
    minimize="TC",
    decisions={"Q": (1, 1e5)},
    inputs={"A": 100, "D": 1000, "h": 2},
)


def wang_profit(p, T, a, b, lam, c, K, h):
    """Demand is (a - bp) exp(-lam t), and the stock is (a - bp)(T - t) exp(-lam t)."""
    demand = a - b * p
    sold = demand * (1 - math.exp(-lam * T)) / lam
    held = (demand * T - sold) / lam
    return {"TP": (p * sold - K - c * demand * T - h * held) / T, "Q": demand * T}


def wang(c):
    return lotsize.Problem(
        function=wang_profit,
        maximize="TP",
        decisions={"p": (6, 11.9), "T": (0.1, 20)},
        inputs={"a": 120, "b": 10, "lam": 0.05, "c": c, "K": 100, "h": 0.02},
    )


def text_table(**columns):
    return pd.DataFrame({name: cells.split() for name, cells in columns.items()})


def wrong(cells):
    """The row and the quantity of each cell that does not hold."""
    rest = cells[cells.standing != "holds"]
    return list(zip(rest.row, rest.quantity, strict=True))


def yang_model(A, beta, h0, c, h, decay):
    """The model of Table 5 in Yang, Chi, Zhou, Fan and Piramuthu (2020)."""
    return lotsize.Cycle(
        ordering_cost=A,
        demand_rate=100 - beta * decay,
        holding_cost=h + h0 * (1 - decay) ** 2,
        decay_rate=decay,
        decay_cost=c,
    )
