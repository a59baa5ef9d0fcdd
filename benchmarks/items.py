"""Seeded, varied items for the benchmarks, with time in years. Changing them voids the figures."""

import numpy as np
import pandas as pd


def _spread(rng: np.random.Generator, low: float, high: float, count: int) -> np.ndarray:
    return np.exp(rng.uniform(np.log(low), np.log(high), count))


def _common(rng: np.random.Generator, count: int) -> pd.DataFrame:
    unit_cost = _spread(rng, 2, 100, count)
    return pd.DataFrame(
        {
            "demand_rate": _spread(rng, 200, 20_000, count),
            "ordering_cost": _spread(rng, 20, 500, count),
            "unit_cost": unit_cost,
            "holding_cost": unit_cost * rng.uniform(0.1, 0.4, count),
        }
    )


def plain(count: int) -> pd.DataFrame:
    """No decay and no discounting: the classical economic order quantity."""
    return _common(np.random.default_rng(1), count)


def discounted_decay(count: int) -> pd.DataFrame:
    rng = np.random.default_rng(2)
    return _common(rng, count).assign(
        discount_rate=rng.uniform(0.01, 0.2, count),
        decay_rate=_spread(rng, 0.01, 2, count),
        decay_shape=rng.uniform(0.7, 3, count),
    )


def trade_credit(count: int) -> pd.DataFrame:
    rng = np.random.default_rng(3)
    items = _common(rng, count)
    return items.assign(
        horizon=rng.uniform(1, 3, count),
        selling_price=items.unit_cost * rng.uniform(1.2, 2, count),
        interest_charged=rng.uniform(0.08, 0.18, count),
        interest_earned=rng.uniform(0.02, 0.08, count),
        credit_period=rng.uniform(10, 90, count) / 365,
        credit_threshold=items.demand_rate * _spread(rng, 0.01, 0.5, count),
        inflation_rate=rng.uniform(0.01, 0.1, count),
        decay_rate=_spread(rng, 0.01, 1, count),
        decay_shape=rng.uniform(0.7, 3, count),
    )


def partial_backlog(count: int) -> pd.DataFrame:
    rng = np.random.default_rng(4)
    items = _common(rng, count)
    discount_rate = rng.uniform(0.02, 0.2, count)
    return items.assign(
        selling_price=items.unit_cost * rng.uniform(1.4, 2.2, count),
        shortage_cost=items.unit_cost * rng.uniform(0.3, 2, count),
        lost_sale_cost=items.unit_cost * rng.uniform(0.1, 1, count),
        impatience=_spread(rng, 0.2, 10, count),
        stock_sensitivity=rng.uniform(0, 0.1, count),
        demand_growth=rng.uniform(-0.1, 0.1, count),
        decay_rate=_spread(rng, 0.01, 0.5, count),
        discount_rate=discount_rate,
    )


def falling_price(count: int) -> pd.DataFrame:
    """Items near the paper's scale, with about ten cycles. Every second one allows shortages."""
    rng = np.random.default_rng(5)
    demand_rate = _spread(rng, 10, 60, count)
    demand_growth = rng.uniform(0, 0.03, count)
    holding_cost = rng.uniform(10, 30, count)
    shortage_cost = holding_cost * rng.uniform(4, 10, count)
    return pd.DataFrame(
        {
            "demand_rate": demand_rate,
            "ordering_cost": _spread(rng, 250, 800, count),
            "unit_cost": rng.uniform(50, 200, count),
            "holding_cost": holding_cost,
            "production_rate": demand_rate * rng.uniform(1.3, 2.5, count),
            "horizon": rng.uniform(6, 14, count),
            "demand_growth": demand_growth,
            "production_growth": demand_growth + rng.uniform(0, 0.02, count),
            "price_drop": rng.uniform(0.2, 0.5, count),
            "discount_rate": rng.uniform(0.01, 0.1, count),
            "shortage_cost": [
                cost if row % 2 else "none" for row, cost in enumerate(shortage_cost)
            ],
        }
    )
