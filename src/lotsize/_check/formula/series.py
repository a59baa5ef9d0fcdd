"""The power series of a function of s, from its values between 0 and 1 and their noise."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial, chebyshev

from ...models import Array

SCALES = (chebyshev.chebpts1(30) + 1) / 2  # the values of s; they crowd towards both ends
POWERS = range(-3, 8)  # at which a series may start; a cost per unit of time starts at -1
_MOST_TERMS = 22
_ROUNDING = 4e-15  # of the fit itself, as a share of the polynomial's largest value
_CLEAR = 10  # a coefficient is taken for 0 unless it is so many times its own error


@dataclass(frozen=True)
class Term:
    """A coefficient, and how far it may be from the true one."""

    value: float = 0.0
    error: float = 0.0

    def is_known_to(self, share: float) -> bool:
        """Whether the error is less than this share of the coefficient."""
        return self.error < share * abs(self.value)


@dataclass(frozen=True)
class Series:
    """The terms by their powers. Those below `lowest` can't be told from 0.

    With the powers from `lowest` to `highest`, a polynomial fits the values to within their noise.
    """

    terms: dict[int, Term]
    lowest: int
    highest: int

    def __getitem__(self, power: int) -> Term:
        return self.terms.get(power, Term())


class _LeastSquares:
    """The fits of some values by s**lowest times a polynomial with `count` terms.

    Each value is divided by its noise, so that a miss of about 1 is to be expected. We fit a sum of
    Chebyshev polynomials, since high powers of s are too much alike for floats.
    """

    def __init__(self, values: Array, noise: Array, lowest: int) -> None:
        polynomials = chebyshev.chebvander(2 * SCALES - 1, _MOST_TERMS - 1)
        columns = polynomials * (SCALES**lowest / noise)[:, None]
        self._targets = values / noise
        # The first columns of Q and R are the QR factors of the first columns of the matrix.
        self._q, self._r = np.linalg.qr(columns)

    def misses(self, count: int) -> Array:
        """How far the fit is from each value, in units of its noise."""
        q = self._q[:, :count]
        fitted = q @ (q.T @ self._targets)
        return np.asarray(np.abs(self._targets - fitted))

    def scatter(self, count: int) -> float:
        """The standard deviation of the misses."""
        return math.sqrt(np.sum(self.misses(count) ** 2) / (len(SCALES) - count))

    def coefficients(self, count: int) -> Array:
        """The coefficients of the powers from `lowest` upwards."""
        projections = self._q[:, :count].T @ self._targets
        return np.asarray(self._to_coefficients(count) @ projections)

    def standard_errors(self, count: int) -> Array:
        """The errors of the coefficients, if the noise is as was measured."""
        return np.asarray(np.linalg.norm(self._to_coefficients(count), axis=1))

    def _to_coefficients(self, count: int) -> Array:
        to_powers = _chebyshev_to_powers()[:count, :count]
        return np.asarray(to_powers @ np.linalg.inv(self._r[:count, :count]))


def expand(values: Array, noise: Array, *, roughest: float, least: float) -> Series | None:
    """The series that has these values at the `SCALES`. Its first term is larger than `least`.

    It is None if the function has a jump or a kink, which shows when no polynomial comes within the
    noise, or within `roughest` of the values.
    """
    if not np.isfinite(values + noise).all():
        return None
    terms: dict[int, Term] = {}
    for lowest in POWERS:
        factors = SCALES**lowest
        all_noise = noise + _ROUNDING * np.abs(values / factors).max() * factors
        problem = _LeastSquares(values, all_noise, lowest)
        if (problem.misses(_MOST_TERMS) > _CLEAR + roughest / all_noise).any():
            return None
        fitted = _fewest_terms(problem)
        terms[lowest] = fitted[0]
        if fitted[0].is_known_to(1 / _CLEAR) and abs(fitted[0].value) > least:
            terms |= dict(enumerate(fitted, start=lowest))
            return Series(terms, lowest, highest=lowest + len(fitted) - 1)
    return Series(terms, lowest=POWERS.stop, highest=POWERS.stop)


def _fewest_terms(problem: _LeastSquares) -> list[Term]:
    """The fewest terms that fit nearly as well as the most do."""
    spread = max(1.0, problem.scatter(_MOST_TERMS))  # the noise may be greater than was measured
    count = 1
    while problem.scatter(count) > 3 * spread:
        count += 1
    values = problem.coefficients(count)

    # The next term may be hidden in the noise, so the errors allow for it.
    with_next = min(count + 1, _MOST_TERMS)
    from_noise = spread * problem.standard_errors(with_next)[:count]

    # A coefficient that moves when terms are added or taken away has not settled.
    if count + 2 <= _MOST_TERMS:
        others = problem.coefficients(count + 2)[:count]
    else:
        others = np.append(problem.coefficients(count - 2), [0, 0])
    errors = np.maximum(from_noise, np.abs(others - values))
    return [Term(value, error) for value, error in zip(values, errors, strict=True)]


@cache
def _chebyshev_to_powers() -> Array:
    """Column k has the coefficients of 1, s, s² and so on in Chebyshev's polynomial of degree k."""
    matrix = np.zeros((_MOST_TERMS, _MOST_TERMS))
    for degree in range(_MOST_TERMS):
        polynomial = Chebyshev.basis(degree, domain=[0, 1]).convert(kind=Polynomial)
        matrix[: degree + 1, degree] = polynomial.coef
    return matrix
