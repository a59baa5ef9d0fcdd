"""The usual recipe: each model typed from its definition, with nested quad inside a minimiser.

Each function takes one item and returns (decision, objective). The bounds and starting points come
from the classical order quantity, as a careful user would choose them. Changing these functions
voids the published figures.
"""

from math import exp, expm1, inf, log, sqrt
from typing import Any

from scipy.integrate import quad
from scipy.optimize import brentq, minimize, minimize_scalar


def _classical_cycle(item: Any) -> float:
    return sqrt(2 * item.ordering_cost / (item.holding_cost * item.demand_rate))


def _weibull_stock(item: Any, age: float, cycle: float) -> float:
    rate, shape = item.decay_rate, item.decay_shape
    lost = age**shape
    return item.demand_rate * quad(lambda u: exp(rate * (u**shape - lost)), age, cycle)[0]


def discounted_decay(item: Any) -> tuple[float, float]:
    rate = item.discount_rate

    def cost_rate(cycle: float) -> float:
        held = quad(lambda t: _weibull_stock(item, t, cycle) * exp(-rate * t), 0, cycle)[0]
        bought = _weibull_stock(item, 0, cycle)
        cost = item.ordering_cost + item.unit_cost * bought + item.holding_cost * held
        return rate * cost / -expm1(-rate * cycle)

    guess = _classical_cycle(item)
    best = minimize_scalar(
        cost_rate, bounds=(guess / 100, 1.5 * guess), method="bounded", options={"xatol": 1e-8}
    )
    return best.x, best.fun


def trade_credit(item: Any) -> tuple[float, float]:
    period, horizon = item.credit_period, item.horizon

    def held(start: float, cycle: float) -> float:
        return quad(lambda t: _weibull_stock(item, t, cycle), start, cycle)[0]

    def total_cost(cycle: float, credit: bool) -> float:
        stock = held(0, cycle)
        cost = item.ordering_cost + item.unit_cost * _weibull_stock(item, 0, cycle)
        cost += item.holding_cost * stock
        earning = item.selling_price * item.interest_earned * item.demand_rate
        if not credit:
            cost += item.unit_cost * item.interest_charged * stock
        elif cycle < period:
            cost -= earning * cycle * (period - cycle / 2)
        else:
            cost += item.unit_cost * item.interest_charged * held(period, cycle)
            cost -= earning * period**2 / 2
        return cost * expm1(item.inflation_rate * horizon) / expm1(item.inflation_rate * cycle)

    longest = item.credit_threshold / item.demand_rate
    threshold = brentq(lambda t: _weibull_stock(item, 0, t) - item.credit_threshold, 0, longest)
    pieces = [(1e-6, threshold, False), (threshold, period, True)]
    pieces.append((max(threshold, period), horizon, True))
    found = [(total_cost(threshold, True), threshold)]
    for low, high, credit in pieces:
        if low < high:
            best = minimize_scalar(
                total_cost,
                bounds=(low, high),
                args=(credit,),
                method="bounded",
                options={"xatol": 1e-8},
            )
            found.append((best.fun, best.x))
    cost, cycle = min(found)
    return cycle, cost


def partial_backlog(item: Any) -> tuple[float, float]:
    level, growth, rate = item.demand_rate, item.demand_growth, item.discount_rate
    drain, impatience = item.decay_rate + item.stock_sensitivity, item.impatience
    price, sensitivity = item.selling_price, item.stock_sensitivity

    def loss_rate(policy: Any) -> float:
        stock_time, cycle = float(policy[0]), float(policy[0] + policy[1])

        def stock(t: float) -> float:
            return quad(lambda u: level * exp(growth * u + drain * (u - t)), t, stock_time)[0]

        def waiting(t: float) -> float:
            return level * exp(growth * t) / (1 + impatience * (cycle - t))

        def in_stock(t: float) -> float:
            on_hand = (price * sensitivity - item.holding_cost) * stock(t)
            return exp(-rate * t) * (price * level * exp(growth * t) + on_hand)

        def in_shortage(t: float) -> float:
            backlog = quad(waiting, stock_time, t)[0]
            lost = level * exp(growth * t) - waiting(t)
            flow = price * waiting(t) - item.shortage_cost * backlog - item.lost_sale_cost * lost
            return exp(-rate * t) * flow

        bought = stock(0) + exp(-rate * cycle) * quad(waiting, stock_time, cycle)[0]
        profit = quad(in_stock, 0, stock_time)[0] + quad(in_shortage, stock_time, cycle)[0]
        return -(profit - item.unit_cost * bought - item.ordering_cost) / cycle

    guess = _classical_cycle(item)
    best = minimize(
        loss_rate,
        [0.7 * guess, 0.1 * guess],
        method="Nelder-Mead",
        bounds=[(1e-9, 10 * guess), (0, 10 * guess)],
        options={"xatol": 1e-7, "fatol": 1e-7},
    )
    return best.x.sum(), -best.fun


def falling_price(item: Any) -> tuple[float, float]:
    level, growth, rate = item.demand_rate, item.demand_growth, item.discount_rate
    capacity, speeding = item.production_rate, item.production_growth
    fall = -log(1 - item.price_drop)
    shortages = item.shortage_cost != "none"

    def demand(t: float) -> float:
        return level * exp(growth * t)

    def output(t: float) -> float:
        return capacity * exp(speeding * t)

    def cycle_cost(start: float, length: float, fraction: float) -> float:
        empty = start + fraction * length
        sold = quad(demand, start, empty)[0]
        stop = log(exp(speeding * start) + speeding * sold / capacity) / speeding
        made = quad(lambda t: output(t) * exp(-(fall + rate) * t), start, stop)[0]
        rising = quad(
            lambda t: exp(-rate * t) * quad(lambda u: output(u) - demand(u), start, t)[0],
            start,
            stop,
        )[0]
        falling = quad(lambda t: exp(-rate * t) * quad(demand, t, empty)[0], stop, empty)[0]
        cost = item.unit_cost * made + item.holding_cost * (rising + falling)
        if shortages:
            unmet = quad(
                lambda t: exp(-rate * t) * quad(demand, empty, t)[0], empty, start + length
            )
            cost += item.shortage_cost * unmet[0]
        return cost

    def running_cost(fraction: float, cycles: int) -> float:
        length = item.horizon / cycles
        return sum(cycle_cost(cycle * length, length, fraction) for cycle in range(cycles))

    # A line search on the number of cycles, which stops at the first rise.
    best, cycles = inf, 0
    while True:
        cycles += 1
        starts = (cycle * item.horizon / cycles for cycle in range(cycles))
        cost = item.ordering_cost * sum(exp(-rate * start) for start in starts)
        if shortages:
            cost += minimize_scalar(
                running_cost,
                bounds=(0, 1),
                args=(cycles,),
                method="bounded",
                options={"xatol": 1e-7},
            ).fun
        else:
            cost += running_cost(1, cycles)
        if cost >= best:
            return cycles - 1, best
        best = cost
