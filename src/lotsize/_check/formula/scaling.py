"""What a formula may take to be small, and its series beside the model's in that."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ...models import Array
from .pair import Both, Pair, Point, scaled
from .series import POWERS, SCALES, Series, expand

Small = tuple[str, ...]  # inputs or decisions that shrink together

ACCURACY = 1e-8  # relative; a model's own integrals may be this far off
LEAST_GAP = 1e-13  # relative; a solver may be this far off, too smoothly for it to show as noise
_ANCHORS = SCALES[[0, 4, -1]]  # where the noise is measured; it often grows as s shrinks


@dataclass(frozen=True)
class Expansion:
    """The series in `small` of a formula, and of its gap from the model."""

    small: Small
    in_decisions: bool
    formula: Series
    gap: Series

    @property
    def order(self) -> int:
        """The formula's last power, if it is a polynomial."""
        return self.formula.highest

    @property
    def is_one_term(self) -> bool:
        """Whether a single term is all that differs, and any second one would have been seen."""
        return self.gap.lowest == self.gap.highest and self.gap[self.gap.lowest].is_known_to(1e-7)

    @property
    def is_series(self) -> bool:
        """Whether the formula ends at a power up to which it is the model's series.

        To leave out a cost is not to cut a series. So a series in the decisions must get as far as
        their first power. And the model must go on beyond the one term that is missing, unless the
        series is in the cycle, which shows in a cost per unit of time as a negative power.
        """
        least_order = 1 if self.in_decisions else 0
        if not least_order <= self.order < min(self.gap.lowest, POWERS.stop):
            return False
        if self.is_one_term and not (self.in_decisions and self.formula.lowest < 0):
            return False
        return self.gap[self.order].error < 1e-3 * abs(self.formula[self.order].value)

    @property
    def first_wrong(self) -> Both | None:
        """The two coefficients of the first power that differs, if they are known well."""
        ours, gap = self.formula[self.gap.lowest], self.gap[self.gap.lowest]
        error = ours.error + gap.error
        if not error < 0.003 * abs(gap.value):
            return None
        values = ours.value, ours.value - gap.value
        return Both(*(0.0 if abs(value) < 5 * error else value for value in values))


def expansion(pair: Pair, name: str, point: Point, small: Small) -> Expansion | None:
    """The two series of one result, or None if either function has none in `small`."""
    values = pair.values(name, [scaled(point, small, scale) for scale in SCALES])
    measured = [pair.noise(name, scaled(point, small, scale), small) for scale in _ANCHORS]
    formula_noise = _at_every_scale([one.formula for one in measured])
    model_noise = _at_every_scale([one.model for one in measured])
    roughest = ACCURACY * abs(values.model[-1])
    least = LEAST_GAP * abs(values.model[-1])
    formula = expand(values.formula, formula_noise, roughest=roughest, least=0)
    gap = expand(values.gap, formula_noise + model_noise, roughest=roughest, least=least)
    if formula is None or gap is None:
        return None
    in_decisions = any(one in pair.description.decisions for one in small)
    return Expansion(small, in_decisions, formula, gap)


def _at_every_scale(noises: list[float]) -> Array:
    """The noise between the anchors, where it is taken to follow a power of the scale."""
    return np.exp(np.interp(np.log(SCALES), np.log(_ANCHORS), np.log(noises)))


def candidates(pair: Pair, name: str) -> Iterator[Small]:
    """What may be small, the likeliest first: decisions, then one input, then two, then three."""
    at_optimum = pair.values(name, [pair.stated]).model[0]
    bearing = []  # on the result
    curved = []  # inputs in which the result is not linear
    for one in pair.numeric:
        if one in pair.whole or pair.stated[one] == 0:
            continue
        moved = pair.values(name, [scaled(pair.stated, [one], scale) for scale in (0.9, 0.8)])
        near, far = moved.model - at_optimum
        spares_model = abs(far) <= 1e-13 * abs(at_optimum)
        spares_formula = moved.formula[0] == moved.formula[1]
        if not (spares_model and spares_formula):
            bearing.append(one)
        if one in pair.description.inputs and abs(far - 2 * near) > 1e-12 * abs(at_optimum):
            curved.append(one)

    decisions = tuple(one for one in bearing if one in pair.description.decisions)
    for count in range(len(decisions), 0, -1):
        yield from combinations(decisions, count)
    yield from ((one,) for one in bearing if one not in decisions)
    yield from combinations(curved, 2)
    if decisions and expansion(pair, name, pair.stated, decisions) is None:
        # The cycle has shrunk past a time such as a credit period, which must shrink with it.
        yield from ((*decisions, one) for one in curved)
    yield from combinations(curved, 3)
