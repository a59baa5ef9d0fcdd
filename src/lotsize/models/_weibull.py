"""Stock that meets a steady demand and spoils at the Weibull rate alpha beta t^(beta - 1).

"The stock" in book/discounted-decay.md derives the stock at age t, in a cycle of length T:

    S(t) = R times the integral of e^(alpha u^beta - alpha t^beta) for u from t to T.       (E1)

Its integrals have no closed form, so they are sums over fixed Gauss nodes. `DiscountedDecay` and
`TradeCredit` both use them. Throughout, the *loss* at age t is alpha t^beta: a share e^(-loss) of
the stock survives to that age, so e^loss units must be bought for each one that is sold then.
"""

from functools import cache, partial
from typing import NamedTuple

import numpy as np

from ._numerics import Array, Items, find_root, gauss_nodes, running_weights

# How far each rule can be trusted. `_unit_integrals` defines the load, and the tests hold these
# limits against series that are summed to 30 digits.
_LEAST_SHAPE = 0.2  # for both the light and the medium rule
_LIGHT_NODES = 16
_LIGHT_SHAPE = 4
_LIGHT_LOAD = 1.5
_MEDIUM_NODES = 64
_MEDIUM_SHAPE = 10
_MEDIUM_LOAD = 20
_LEAST_KEPT = 1e-11  # below this, the stock is gone too early for the finest rule's first panels
_STEEPEST_END = 5e4  # above this, e^loss rises too fast for its last panels


class Stock(NamedTuple):
    """Integrals over a cycle of length T, for a demand R of one unit per time."""

    loss: Array  # alpha T^beta, the loss at the end of the cycle
    bought: Array  # the order Q of (E2): the integral of e^(alpha t^beta)
    kept: Array  # the integral of e^(-alpha t^beta - rt) in (E7): how long a unit is stored
    held: Array  # the integral of S(t) e^(-rt) in (E3): the discounted area under the stock
    excess: Array  # T e^loss - bought: the extra order if every sale needed as much as the last


def stock(items: Items, cycle: Array, discount_rate: Array | float = 0.0) -> Stock:
    """The integrals to about 1e-11, or NaN where even the finest rule can't promise that."""
    shape = np.where(items.decay_rate > 0, items.decay_shape, 1)
    loss = items.decay_rate * cycle**shape
    discount = discount_rate * cycle
    # Substituting t = T s leaves integrals over s from 0 to 1, and a factor T for each of them.
    bought, kept, held, weighted_loss = _unit_integrals(loss, discount, shape) * cycle
    return Stock(
        loss=loss,
        bought=bought,
        kept=kept,
        held=held * cycle,  # a double integral, so it has a second factor T
        excess=weighted_loss * shape,  # by parts; the subtraction itself would cancel
    )


def age_at_loss(items: Items, loss: Array | float) -> Array:
    """The age t at which alpha t^beta reaches `loss`. It is infinite without decay."""
    return (loss / items.decay_rate) ** (1 / items.decay_shape)


def cycle_of(items: Items, quantity: Array) -> Array:
    """How long an order of `quantity` lasts: (E2), solved for T. Zero and NaN pass through."""
    cover: Array = quantity / items.demand_rate  # how long it would last without decay
    rows = np.flatnonzero((cover > 0) & (items.decay_rate > 0))
    if len(rows) == 0:
        return cover
    decaying = items.take(rows).plus(cover=cover[rows])

    # Decay only shortens the cycle. For beta = 1 it ends at the loss log(1 + alpha cover), and the
    # like of that is a fair start for any shape when decay is strong.
    likely_loss = np.log1p(decaying.decay_rate * decaying.cover**decaying.decay_shape)
    start = np.minimum(decaying.cover, age_at_loss(decaying, np.maximum(likely_loss, 1)))
    cycle = cover.copy()
    cycle[rows] = find_root(_order_gap, decaying, start)
    return cycle


def given_cycle(items: Items) -> Array:
    """The cycle of a policy that was given by either `cycle_time` or `order_quantity`."""
    by_quantity = np.isnan(items.cycle_time)
    return np.where(by_quantity, cycle_of(items, items.order_quantity), items.cycle_time)


def _order_gap(items: Items, cycle: Array) -> tuple[Array, Array]:
    """log(the order that this cycle needs / the order that was given), and its derivative."""
    state = stock(items, cycle)
    gap = np.log(state.bought / items.cover)
    derivative = np.exp(state.loss) / state.bought
    return gap, derivative


# The integrals over a cycle of length 1


class _Rule(NamedTuple):
    """A way to integrate a function f over [0, 1] from its values at the nodes."""

    nodes: Array
    weights: Array  # weights @ f is the whole integral
    running: Array  # running @ f is the integral from 0 to each node


def _unit_integrals(loss: Array, discount: Array, shape: Array) -> Array:
    """`_integrate`, with the coarsest rule that is accurate for each item."""
    # The load says how fast the exponents change, at most, in the course of the cycle.
    steepness = np.maximum(shape, 1)
    load = np.maximum(loss, discount) * steepness
    loaded = load > 0
    light_shape = (shape > _LEAST_SHAPE) & (shape <= _LIGHT_SHAPE)
    light = loaded & light_shape & (load * steepness <= _LIGHT_LOAD)
    if light.all():  # the usual case, which needs no sorting
        return _integrate(_smoothed_rule(_LIGHT_NODES), loss, discount, shape)

    medium_shape = (shape >= _LEAST_SHAPE) & (shape <= _MEDIUM_SHAPE)
    medium = loaded & ~light & medium_shape & (load <= _MEDIUM_LOAD)
    heavy = loaded & ~light & ~medium
    integrals = np.empty((4, len(loss)))
    for chosen, make_rule in (
        (~loaded, partial(_gauss_rule, 1)),  # the integrands are straight, so one node is exact
        (light, partial(_smoothed_rule, _LIGHT_NODES)),
        (medium, partial(_smoothed_rule, _MEDIUM_NODES)),
        (heavy, _heavy_rule),
    ):
        if chosen.all():
            integrals = _integrate(make_rule(), loss, discount, shape)
        elif chosen.any():
            rows = np.flatnonzero(chosen)
            integrals[:, rows] = _integrate(make_rule(), loss[rows], discount[rows], shape[rows])

    _, kept, _, _ = integrals
    too_steep = shape * np.maximum(loss, 1) > _STEEPEST_END
    integrals[:, (kept < _LEAST_KEPT) | too_steep] = np.nan
    return integrals


def _integrate(rule: _Rule, loss: Array, discount: Array, shape: Array) -> Array:
    """Four rows: the integrals `bought`, `kept` and `held`, and that of the loss times e^loss.

    Each integrand has a row for each node and a column for each item.
    """
    age = rule.nodes[:, None]
    loss_at_age = np.exp(np.log(age) * shape) * loss  # faster than age**shape
    bought = np.exp(loss_at_age)
    kept = np.exp(-age * discount) / bought
    # Swap the order of the double integral: what is bought for a sale is kept until that sale.
    held = bought * (rule.running @ kept)
    weighted_loss = bought * loss_at_age
    integrals: Array = rule.weights @ np.array([bought, kept, held, weighted_loss])
    return integrals


@cache
def _gauss_rule(count: int) -> _Rule:
    nodes, weights = gauss_nodes(count)
    return _Rule(nodes, weights, running_weights(count))


@cache
def _smoothed_rule(count: int) -> _Rule:
    """Gauss's rule after substituting t = s^4, which smooths the corner of t^beta at 0."""
    gauss = _gauss_rule(count)
    stretch = 4 * gauss.nodes**3  # dt/ds
    return _Rule(gauss.nodes**4, gauss.weights * stretch, gauss.running * stretch)


@cache
def _heavy_rule() -> _Rule:
    """Gauss's rule on panels that shrink towards both ends. It holds to the edge of overflow.

    Near 0, t^beta has its corner and the survivors fall fastest. Near 1, e^loss rises fastest.
    """
    gauss = _gauss_rule(12)
    towards_zero = 3.0 ** np.arange(-42, -1)  # 3^-42, ..., 1/27, 1/9
    towards_one = 1 - 0.5 ** np.arange(1, 15)  # 1/2, 3/4, ..., 1 - 2^-14
    edges = np.concatenate([[0], towards_zero, [1 / 4, 3 / 8], towards_one, [1]])
    widths = np.diff(edges)
    nodes = (edges[:-1, None] + np.outer(widths, gauss.nodes)).ravel()
    weights = np.outer(widths, gauss.weights).ravel()

    # The integral up to a node covers all earlier panels, and a part of the node's own.
    panel = np.repeat(np.arange(len(widths)), len(gauss.nodes))
    earlier_panels = np.where(panel[None, :] < panel[:, None], weights, 0)
    own_panel = np.kron(np.diag(widths), gauss.running)
    return _Rule(nodes, weights, earlier_panels + own_panel)
