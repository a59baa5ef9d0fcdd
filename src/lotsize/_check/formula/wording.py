"""The notes of `check_formula`, each one sentence."""

import math
from fractions import Fraction

from .pair import Point
from .scaling import Expansion, Small


def together(small: Small) -> str:
    """What is small, as in ``T`` or ``alpha and r together``."""
    return small[0] if len(small) == 1 else f"{', '.join(small[:-1])} and {small[-1]} together"


def changes(point: Point, stated: Point, names: list[str]) -> str:
    """The values in which a point differs from the stated one."""
    return ", ".join(f"{name}={point[name]:.4g}" for name in names if point[name] != stated[name])


def simple_fraction(ratio: float) -> Fraction | None:
    """The ratio as a fraction of small whole numbers, which points to a slip in a coefficient."""
    fraction = Fraction(ratio).limit_denominator(12)
    is_simple = abs(fraction) <= 24 and abs(ratio - fraction) < 1e-4 * abs(ratio - 1)
    return fraction if is_simple and (fraction or not ratio) else None


def times_the_models(ratio: float) -> str:
    """It completes "The term ...", as in ``is twice the model's``."""
    fraction = simple_fraction(ratio)
    if fraction == -1:
        return "has the opposite sign to the model's"
    if fraction == 2:
        return "is twice the model's"
    digits = 4 + max(0, -1 - math.floor(math.log10(abs(ratio - 1))))  # 1.0002, and not 1.000
    return f"is {fraction or f'{ratio:.{digits}g}'} times the model's"


def series(found: Expansion) -> str:
    """The note on a formula that is a series."""
    note = f"It is the model's series in {together(found.small)}, cut after the power {found.order}"
    if found.order == 0:
        note += f", which is the model with {' = '.join(found.small)} = 0"
    return note + "."


def wrong_term(found: Expansion) -> str:
    """The note on the first term that differs."""
    assert found.first_wrong is not None
    ours, models = found.first_wrong
    power = found.gap.lowest
    if len(found.small) > 1:
        term = f"term of power {power} in {together(found.small)}"
    elif power == 0:
        term = f"term without {found.small[0]}"
    else:
        term = f"term in {found.small[0]}" + ("" if power == 1 else f"^{power}")

    if ours == 0:
        fault = f"It lacks the model's {term}"
    elif models == 0:
        fault = f"It has a {term}, which the model lacks"
    else:
        fault = f"The {term} {times_the_models(ours / models)}"
    if found.is_one_term:
        return f"{fault}, and all else agrees."
    return f"{fault}; the lower powers agree." if found.formula.lowest < power else f"{fault}."
