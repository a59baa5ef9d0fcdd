"""Lots that a supplier accepts: at least `min_order`, in steps of `order_multiple`.

A limit that was not given is NaN. `np.fmax` ignores a NaN, where `np.maximum` would pass it on.
"""

from typing import NamedTuple

import numpy as np

from ._array_model import ArrayModel
from ._numerics import Array, Items
from ._result import Result

# In floats, 2.1/0.3 is just over 7. Shrinking such a ratio stops it from being rounded up to 8.
_JUST_UNDER_ONE = 1 - 1e-15


class CycleOrLotModel(ArrayModel):
    """A model with one decision, which may be given as the cycle or as its lot."""

    def solve(
        self,
        *,
        cycle_time: float | None = None,
        order_quantity: float | None = None,
        min_order: float | None = None,
        order_multiple: float | None = None,
    ) -> Result:
        """Find the best policy. Keywords hold a decision fixed or rule out some policies."""
        return super().solve(
            cycle_time=cycle_time,
            order_quantity=order_quantity,
            min_order=min_order,
            order_multiple=order_multiple,
        )

    def evaluate(
        self, *, cycle_time: float | None = None, order_quantity: float | None = None
    ) -> Result:
        """The objective and its parts under a given policy."""
        return super().evaluate(cycle_time=cycle_time, order_quantity=order_quantity)


class Lots(NamedTuple):
    """Candidate lots of all items, in one flat list."""

    owner: Array
    quantity: Array


def smallest_lot(items: Items) -> Array:
    """The least order that the supplier accepts, or 0 where nothing limits it."""
    minimum = np.fmax(items.min_order, 0)
    pack = items.order_multiple
    packs = np.maximum(np.ceil(minimum / pack * _JUST_UNDER_ONE), 1)
    return np.where(np.isnan(pack), minimum, packs * pack)


def lots_around(items: Items, ideal: Array) -> Lots:
    """Two accepted lots for each item: the next below its `ideal` order, and the next above.

    Where no accepted lot lies below, both are the smallest lot.
    """
    pack = items.order_multiple
    any_size = np.isnan(pack)
    below = np.where(any_size, ideal, np.floor(ideal / pack) * pack)
    above = np.where(any_size, ideal, np.ceil(ideal / pack) * pack)
    smallest = smallest_lot(items)
    rows = np.arange(len(ideal))
    return Lots(
        owner=np.concatenate([rows, rows]),
        quantity=np.concatenate([np.maximum(below, smallest), np.maximum(above, smallest)]),
    )
