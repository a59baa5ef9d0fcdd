"""The power series of a function of s, from its values between 0 and 1 and their noise."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial, chebyshev
from scipy.linalg import solve_triangular

from ...models import Array

SCALES = (chebyshev.chebpts1(30) + 1) / 2  # the values of s; they crowd towards both ends
POWERS = range(-3, 8)  # at which a series may start; a cost per unit of time starts at -1
_MOST_TERMS = 22
_ROUNDING = 4e-15  # of the fit itself, as a share of the polynomial's largest value
_CLEAR = 10  # a coefficient is taken for 0 unless it is so many times its own error

_BASIS = chebyshev.chebvander(2 * SCALES - 1, _MOST_TERMS - 1)
# Column k has the coefficients of 1, s, s² and so on in column k of the basis.
_TO_POWERS = np.zeros((_MOST_TERMS, _MOST_TERMS))
for _degree in range(_MOST_TERMS):
    _polynomial = Chebyshev.basis(_degree, domain=[0, 1]).convert(kind=Polynomial)
    _TO_POWERS[: _degree + 1, _degree] = _polynomial.coef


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


def expand(values: Array, noise: Array, *, roughest: float) -> Series | None:
    """The series that has these values at the `SCALES`.

    It is None if the function has a jump or a kink, which shows when no polynomial comes within the
    noise, or within `roughest` of the values.
    """
    if not np.isfinite(values + noise).all():
        return None
    terms: dict[int, Term] = {}
    for lowest in POWERS:
        factors = SCALES**lowest
        all_noise = noise + _ROUNDING * np.abs(values / factors).max() * factors
        fitted, misses = _fit(values, all_noise, lowest)
        if (misses > _CLEAR * all_noise + roughest).any():
            return None
        terms[lowest] = fitted[0]
        if fitted[0].is_known_to(1 / _CLEAR):
            terms |= dict(enumerate(fitted, start=lowest))
            return Series(terms, lowest, highest=lowest + len(fitted) - 1)
    return Series(terms, lowest=POWERS.stop, highest=POWERS.stop)


def _fit(values: Array, noise: Array, lowest: int) -> tuple[list[Term], Array]:
    """The fewest terms from a power upwards that fit the values, and what the most terms miss.

    It is least squares, with each value weighted by its noise. One QR factorisation gives the fit
    for every number of terms.
    """
    q, r = np.linalg.qr(_BASIS * (SCALES**lowest / noise)[:, None], mode="complete")
    rotated = q.T @ (values / noise)
    unfitted = [math.sqrt(np.mean(rotated[count:] ** 2)) for count in range(_MOST_TERMS + 1)]
    spread = max(1.0, unfitted[-1])  # the noise may be greater than was measured
    count = next(count for count in range(1, _MOST_TERMS + 1) if unfitted[count] <= 3 * spread)

    to_powers = _TO_POWERS @ solve_triangular(r[:_MOST_TERMS], np.eye(_MOST_TERMS))

    def coefficients(count: int) -> Array:
        return np.asarray(to_powers[:, :count] @ rotated[:count])

    # A coefficient that moves when terms are added or taken away has not settled.
    other = count + 2 if count + 2 <= _MOST_TERMS else count - 2
    drift = np.abs(coefficients(other) - coefficients(count))
    errors = np.maximum(spread * np.linalg.norm(to_powers[:, : count + 1], axis=1), drift)
    terms = [Term(*pair) for pair in zip(coefficients(count), errors, strict=True)]
    return terms[:count], np.abs(q[:, _MOST_TERMS:] @ rotated[_MOST_TERMS:]) * noise
