"""Gauss's rule, which gets the integral of a smooth function from a few well-placed values."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from .items import Array


class GaussNodes(NamedTuple):
    """The integral of a smooth f from 0 to 1 is close to ``weights @ f(nodes)``."""

    nodes: Array
    weights: Array


@cache
def gauss_nodes(count: int) -> GaussNodes:
    """The Gauss-Legendre rule on [0, 1]. It is exact for polynomials of degree below 2 `count`.

    All callers share the same two arrays, so these are read-only.
    """
    nodes, weights = legendre.leggauss(count)
    rule = GaussNodes(nodes=(nodes + 1) / 2, weights=weights / 2)
    rule.nodes.setflags(write=False)
    rule.weights.setflags(write=False)
    return rule


def running_weights(count: int) -> Array:
    """The matrix that turns f's values at `gauss_nodes` into its integrals from 0 to each node.

    It integrates the polynomial through those values.
    """
    nodes, _ = legendre.leggauss(count)  # on [-1, 1], where NumPy's Legendre polynomials live
    values_to_coefficients = np.linalg.inv(legendre.legvander(nodes, count - 1))
    antiderivatives = legendre.legint(values_to_coefficients, lbnd=-1)
    weights: Array = legendre.legval(nodes, antiderivatives).T / 2  # [0, 1] is half as long
    return weights
