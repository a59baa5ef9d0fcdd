"""Stock that meets a steady demand and decays with hazard alpha beta t^(beta - 1)."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from ._numerics import Array, Items, find_root


class Stock(NamedTuple):
    """Integrals over a cycle of length T, for a demand of one unit per time."""

    loss: Array  # x = alpha T^beta; e^x units are bought for one sold at T
    bought: Array  # the order: the integral of e^(alpha u^beta)
    kept: Array  # the integral of e^(-alpha t^beta - rt)
    held: Array  # the integral of the stock level times e^(-rt)
    spoiled: Array  # T e^x - bought, computed without cancellation


def _gauss(order: int) -> tuple[Array, Array, Array]:
    """Nodes and weights on (0, 1), and the matrix that integrates from 0 to each node."""
    nodes, weights = legendre.leggauss(order)
    integrals = legendre.legint(np.linalg.inv(legendre.legvander(nodes, order - 1)), lbnd=-1)
    return (nodes + 1) / 2, weights / 2, legendre.legval(nodes, integrals).T / 2


@cache
def _rule(level: int) -> tuple[Array, Array, Array]:
    """`_gauss` for four levels of difficulty, from no decay at all to the edge of overflow."""
    if level == 0:
        return _gauss(1)
    if level < 3:  # t = s^4 smooths the corner of t^beta
        nodes, weights, running = _gauss(16 if level == 1 else 64)
        return nodes**4, weights * 4 * nodes**3, running * 4 * nodes**3
    nodes, weights, running = _gauss(12)  # on panels that shrink towards both ends
    edges = np.r_[0, 3.0 ** np.arange(-42, -1), 0.25, 0.375, 1 - 0.5 ** np.arange(1, 15), 1]
    widths = np.diff(edges)
    weights = np.outer(widths, weights).ravel()
    earlier = np.kron(np.tri(len(widths), k=-1), np.ones_like(running)) * weights
    nodes = (edges[:-1, None] + np.outer(widths, nodes)).ravel()
    return nodes, weights, earlier + np.kron(np.diag(widths), running)


def _unit_cycle(level: int, loss: Array, discount: Array, shape: Array) -> Array:
    nodes, weights, running = _rule(level)
    aged = np.exp(np.log(nodes)[:, None] * shape) * loss
    needed = np.exp(aged)
    kept = np.exp(-nodes[:, None] * discount) / needed
    integrals: Array = weights @ np.array([needed, kept, needed * (running @ kept), needed * aged])
    return integrals


def stock(items: Items, cycle: Array, discount_rate: Array | float = 0.0) -> Stock:
    """The integrals to about 1e-11, or NaN where even the finest rule can't promise that.

    Each item gets the coarsest rule that suffices; tests hold the limits below against 30-digit
    series.
    """
    shape = np.where(items.decay_rate > 0, items.decay_shape, 1)
    loss, discount = items.decay_rate * cycle**shape, discount_rate * cycle
    steep = np.maximum(shape, 1)
    load = np.maximum(loss, discount) * steep
    light = (load * steep <= 1.5) & (abs(shape - 2.1) <= 1.9)
    if light.all() and load.all():
        unit = _unit_cycle(1, loss, discount, shape)
    else:
        medium = (load <= 20) & (abs(shape - 5.1) <= 4.9)
        levels = np.where(load > 0, np.where(light, 1, np.where(medium, 2, 3)), 0)
        unit = np.empty((4, len(cycle)))
        for level in np.flatnonzero(np.bincount(levels)):
            rows = np.flatnonzero(levels == level)
            unit[:, rows] = _unit_cycle(int(level), loss[rows], discount[rows], shape[rows])
        unit[:, (unit[1] < 1e-11) | (shape * np.maximum(loss, 1) > 5e4)] = np.nan
    unit *= cycle
    return Stock(loss, unit[0], unit[1], unit[2] * cycle, unit[3] * shape)


def age_at_loss(items: Items, loss: Array | float) -> Array:
    """The age t at which alpha t^beta reaches `loss`; infinite without decay."""
    return (loss / items.decay_rate) ** (1 / items.decay_shape)


def cycle_of(items: Items, quantity: Array) -> Array:
    """How long an order of `quantity` lasts. Zero and NaN pass through."""

    def shortfall(items: Items, cycle: Array) -> tuple[Array, Array]:
        state = stock(items, cycle)
        return np.log(state.bought / items.cover), np.exp(state.loss) / state.bought

    cycle: Array = quantity / items.demand_rate
    rows = np.flatnonzero((cycle > 0) & (items.decay_rate > 0))
    some = items.plus(cover=cycle.copy()).take(rows)
    loss = np.log1p(some.decay_rate * some.cover**some.decay_shape)
    start = np.minimum(some.cover, age_at_loss(some, np.maximum(loss, 1)))
    cycle[rows] = find_root(shortfall, some, start)
    return cycle


def policy_of(items: Items) -> tuple[Array, Array]:
    """(cycle, quantity or NaN) from whichever of the two was given."""
    by_quantity = np.isnan(items.cycle_time)
    cycle = np.where(by_quantity, cycle_of(items, items.order_quantity), items.cycle_time)
    return cycle, items.order_quantity
