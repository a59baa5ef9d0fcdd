"""Array tools that the solvers share: stable exponentials, roots, and picking the best."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

Array = NDArray[Any]
TIE = 1e-14  # objectives this close, relatively, count as equal


class Items:
    """Named arrays with an entry for each item. Subsets are gathered only when they are read."""

    def __init__(self, _parent: "Items | None" = None, _rows: Any = None, **arrays: Array) -> None:
        self.__dict__.update(arrays, _parent=_parent, _rows=_rows)

    def __getattr__(self, name: str) -> Array:
        parent, rows = self.__dict__["_parent"], self.__dict__["_rows"]
        if parent is None:
            raise AttributeError(name)
        values: Array = getattr(parent, name) if rows is None else getattr(parent, name)[rows]
        self.__dict__[name] = values
        return values

    def take(self, rows: Array | slice) -> "Items":
        return Items(self, rows)

    def plus(self, **arrays: Array) -> "Items":
        return Items(self, None, **arrays)


# Gives a value and its derivative, for each item at its own point.
Equation = Callable[[Items, Array], tuple[Array, Array]]


def exprel(x: Any) -> Array:
    """E(x) = (e^x - 1)/x, which is 1 at 0. So t E(rt) is the integral of e^(ru) up to t."""
    value: Array = special.exprel(x)
    return value


def exprel_excess(x: Array) -> Array:
    """E(x) - 1, without cancellation near 0."""
    return np.where(abs(x) < 1e-4, x * (1 / 2 + x * (1 / 6 + x / 24)), exprel(x) - 1)


def exprel_inverse(rate: Array, total: Array) -> Array:
    """The t at which t E(rate t) reaches `total`; infinite if it never does."""
    x = rate * total
    return np.where(x == 0, total, np.where(x <= -1, np.inf, np.log1p(x) / rate))


def exp_triangle(a: Array, b: Array) -> Array:
    """The divided difference of exp at 0, a and b, stable wherever they meet.

    t^2 exp_triangle(pt, (p + q)t) is the integral of e^(pu + qv) over 0 <= v <= u <= t.
    """
    low, high = np.minimum(np.minimum(a, b), 0), np.maximum(np.maximum(a, b), 0)
    middle = np.maximum(np.minimum(a, b), np.minimum(np.maximum(a, b), 0))
    upper, lower = np.exp(high) * exprel(middle - high), np.exp(middle) * exprel(low - middle)
    value: Array = (upper - lower) / (high - low)
    close = high - low < 0.01
    if close.any():
        a, b = a[close], b[close]
        total, product = a + b, a * b
        before, term, series = np.ones_like(total), total, 1 / 2 + total / 6
        for factorial in (24, 120, 720, 5040):
            before, term = term, total * term - product * before
            series = series + term / factorial
        value[close] = series
    return value


def find_root(
    equation: Equation, items: Items, start: Array, low: Any = 0.0, high: Any = np.inf
) -> Array:
    """The positive point between `low` and `high` where the equation rises through zero.

    Newton's method on the logarithm of the point, so that units do not matter, with bisection as
    its safeguard. An item leaves as soon as it has converged. NaN means that it did not.
    SciPy's array root finder takes no derivative, and its set-up outlasts a whole `solve()`.
    """
    root, rows = np.full(len(start), np.nan), np.arange(len(start))
    point, longest_step, overflowed = start, np.full(len(start), 5.0), np.zeros(len(start), bool)
    for _ in range(200 if len(start) else 0):
        value, slope = equation(items, point)
        step = value / (slope * point)
        newton = point * np.exp(-step)
        usable = (slope > 0) & (slope < np.inf)
        done = usable & (abs(step) < 1e-8)
        if done.all():
            root[rows] = newton
            break
        below = value < 0
        low, high = np.where(below, point, low), np.where(below, high, point)
        overflowed = np.where(below, overflowed, ~np.isfinite(value))
        trusted = done | usable & (abs(step) < longest_step) & (newton > low) & (newton < high)
        if not trusted.all():
            middle = np.where(high < np.inf, np.sqrt(low) * np.sqrt(high), 16 * low)
            newton = np.where(trusted, newton, np.where(low > 0, middle, high / 16))
            cornered = ~done & ((low >= high * (1 - 1e-14)) | (value == 0))
            newton = np.where(cornered, np.where(overflowed, np.nan, point), newton)
            done, step = done | cornered, np.log(newton / point)
        point, longest_step = newton, 0.7 * abs(step)
        if done.any():
            root[rows[done]] = point[done]
            left = np.flatnonzero(~done)
            if not len(left):
                break
            items, rows, point, low, high = (
                items.take(left), rows[left], point[left], low[left], high[left]
            )  # fmt: skip
            longest_step, overflowed = longest_step[left], overflowed[left]
    return root


def root_between(
    equation: Equation, items: Items, low: Array, high: Array, at_low: Array, at_high: Array
) -> Array:
    """`find_root` on a bracket whose values are known."""
    share = np.clip(at_low / (at_low - at_high), 1e-3, 1 - 1e-3)
    return find_root(equation, items, low + share * (high - low), low, high)


def local_minima(slope: Equation, items: Items, owner: Array, grid: Array) -> tuple[Array, Array]:
    """Every local minimum that a grid shows, ends included, as (item, point).

    `grid` lists each item's points in order, and `owner` says whose they are. `slope` gives a
    positive multiple of the derivative. A slope that can't be computed yields a NaN point.
    """
    value = slope(items.take(owner), grid)[0]
    first = np.diff(owner, prepend=-1) != 0
    last = np.roll(first, -1)
    cell = np.flatnonzero(~last[:-1] & (value[:-1] < 0) & (value[1:] >= 0))
    inside = root_between(
        slope, items.take(owner[cell]), grid[cell], grid[cell + 1], value[cell], value[cell + 1]
    )
    ends = first & (value >= 0) | last & (value <= 0) | np.isnan(value)
    points = np.where(np.isnan(value), np.nan, grid)[ends]
    return np.concatenate([owner[cell], owner[ends]]), np.concatenate([inside, points])


def ragged(counts: Array) -> tuple[Array, Array]:
    """(item, position) for `counts[item]` positions of each item."""
    counts = counts.astype(int)
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def cheapest(count: int, owner: Array, cost: Array, length: Array, *others: Array) -> list[Array]:
    """For each of `count` items, its candidate of least cost, as [cost, length, *others].

    Ties go to the least `length`. An item with no candidate gets an infinite cost, and one with a
    NaN cost gets NaN, so that a failure is never passed over.
    """
    least, shortest = np.full(count, np.inf), np.full(count, np.inf)
    np.minimum.at(least, owner, cost)
    tied = np.flatnonzero(cost <= (least + TIE * abs(least))[owner])
    np.minimum.at(shortest, owner[tied], length[tied])
    chosen = tied[length[tied] == shortest[owner[tied]]]
    picked = np.full((1 + len(others), count), np.nan)
    picked[:, owner[chosen]] = [values[chosen] for values in (length, *others)]
    return [least, *picked]
