"""The profit of a policy, split into the payments (5) to (10) of the chapter's "The profit"."""

import numpy as np

from .._array_model import Columns
from .._numerics import Array, Items, exp_triangle, exprel
from .quadrature import waits_within


def profit_columns(items: Items, age: Array, cycle: Array) -> Columns:
    """The result columns for stock that lasts until `age`, in a cycle of length `cycle`.

    Quantities are per unit of initial demand. All but `initial_stock` and `backlog` are discounted.
    """
    # I(0), and the integral of I(t), both from (2).
    initial_stock = age * exprel(items.stock_growth * age)
    held = age**2 * exp_triangle(items.growth * age, items.stock_growth * age)
    sold_from_stock = age * exprel(items.growth * age) + items.stock_sensitivity * held

    # The shortage. `nodes.integral` counts only those who stay: it has the factor 1/(1 + delta y).
    growth_bound = np.maximum(abs(items.growth), abs(items.demand_growth))
    nodes = waits_within(items, cycle - age, growth_bound=growth_bound)
    demand = np.exp(nodes.items.demand_growth * nodes.elapsed)
    discounted_demand = np.exp(nodes.items.growth * nodes.elapsed)
    demand_times_wait = discounted_demand * nodes.wait
    log_discount = -nodes.items.discount_rate * nodes.wait
    at_start = np.exp(items.growth * age)  # discounted demand when the stock runs out

    # The backlog is sold as each customer arrives, and bought at the delivery.
    backlog = np.exp(items.demand_growth * age) * nodes.integral(demand)
    backlog_sold = at_start * nodes.integral(discounted_demand)
    backlog_bought = at_start * nodes.integral(discounted_demand * np.exp(log_discount))
    waited = at_start * nodes.integral(demand_times_wait * exprel(log_discount))
    # For each customer who stays for a wait y, delta y customers leave.
    lost_per_impatience = at_start * nodes.integral(demand_times_wait)

    per_time = items.demand_rate / cycle
    return {
        "stock_time": age,
        "cycle_time": cycle,
        "order_quantity": items.demand_rate * (initial_stock + backlog),
        "part_revenue": per_time * items.selling_price * (backlog_sold + sold_from_stock),
        "part_ordering": -items.ordering_cost / cycle,
        "part_purchase": -per_time * items.unit_cost * (initial_stock + backlog_bought),
        "part_holding": -per_time * items.holding_cost * held,
        "part_shortage": -per_time * items.shortage_cost * waited,
        "part_lost_sales": -per_time
        * items.lost_sale_cost
        * items.impatience
        * lost_per_impatience,
    }
