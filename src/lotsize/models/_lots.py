"""Lots that a supplier accepts: at least `min_order`, in steps of `order_multiple`."""

import numpy as np

from ._numerics import Array, Items


def smallest_lot(items: Items) -> Array:
    """The least feasible order, or 0 where nothing limits it."""
    least, step = np.fmax(items.min_order, 0), items.order_multiple
    steps = np.maximum(np.ceil(least / step * (1 - 1e-15)), 1)
    return np.where(np.isnan(step), least, steps * step)


def lots_around(items: Items, quantity: Array) -> Array:
    """The feasible lots next below each quantity, followed by those next above."""
    step = items.order_multiple
    around = np.array([np.floor(quantity / step), np.ceil(quantity / step)]) * step
    lots: Array = np.maximum(np.where(np.isnan(step), quantity, around), smallest_lot(items))
    return lots.ravel()
