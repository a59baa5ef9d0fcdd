"""Values that are given as changes from a base value, as in ``-20%, 0, +20%``."""

import re
from collections.abc import Iterable
from numbers import Real
from typing import Any

_SIGNED_PERCENTAGE = re.compile(r"[+-](\d+\.?\d*|\.\d+) ?%")
_NO_CHANGE = ("0", "0.0", "0%")


def _text(step: Any) -> str:
    return str(step).strip().replace("\N{MINUS SIGN}", "-")


def are_changes(steps: Iterable[Any]) -> bool:
    """Whether the steps are meant as changes, which a percentage with a sign shows."""
    return any(isinstance(one, str) and _SIGNED_PERCENTAGE.fullmatch(_text(one)) for one in steps)


def changed_values(name: str, base_value: Any, steps: Iterable[Any]) -> list[Any]:
    """The base value after each of the changes. `name` starts any error message."""
    if isinstance(base_value, bool) or not isinstance(base_value, Real) or not base_value:
        shown = "a function" if callable(base_value) else f"{base_value!s:.60}"
        raise ValueError(
            f"{name}: its base value is {shown}, so give values, not percentage changes"
        )
    texts = [_text(step) for step in steps]
    if not all(_SIGNED_PERCENTAGE.fullmatch(text) or text in _NO_CHANGE for text in texts):
        raise ValueError(f"{name}: give every step as a signed change, as in -20%,0,+20%")
    values = [float(base_value) * (1 + float(text.rstrip("%")) / 100) for text in texts]
    return [float(f"{value:.14g}") for value in values]  # 110, and not 110.00000000000001
