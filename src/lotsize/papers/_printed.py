"""A number as it was printed, and the one tolerance rule."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal

NUMERAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?", re.ASCII)


@dataclass(frozen=True)
class Padding:
    """A column whose trailing zeros are filler, beyond so many digits or decimals."""

    evidence: str
    digits: int | None = None
    decimals: int | None = None


@dataclass(frozen=True)
class Printed:
    """`text` is empty where the number is missing."""

    text: str
    padding: Padding | None = None

    @property
    def value(self) -> float:
        return float(self.text) if self.text else math.nan

    @property
    def unit(self) -> float:
        """One unit of the last digit that counts."""
        number = Decimal(self.text or "0")
        last = int(number.as_tuple().exponent)
        if self.padding is not None and number:
            digits, decimals = self.padding.digits, self.padding.decimals
            coarsest = number.adjusted() + 1 - digits if digits else -(decimals or 0)
            last = max(last, min(coarsest, int(number.normalize().as_tuple().exponent)))
        return 10.0**last

    def agrees(self, value: float, count: bool = False) -> bool:
        """Whether `value` is less than one unit away, or for a count equal."""
        if count:
            return value == self.value
        noise = min(4 * math.ulp(self.value), self.unit / 2)  # exactly one unit is not less
        return abs(value - self.value) < self.unit - noise

    def lost_its_point(self, value: float) -> bool:
        shifted = (Printed(f"{self.text}e-{places}", self.padding) for places in range(1, 9))
        return "." not in self.text and any(number.agrees(value) for number in shifted)

    def is_slip_of(self, value: float) -> bool:
        """Whether one wrong, lost or extra digit, or a lost point, turns `value` into this."""
        decimals = len(self.text.partition(".")[2])
        right, shorter = (f"{value:.{max(places, 0)}f}" for places in (decimals, decimals - 1))
        if len(right) == len(self.text):
            changed = sum(a != b for a, b in zip(right, self.text, strict=True))
            return changed == 1 or (decimals > 1 and shorter == self.text[:-1])
        longer, other = sorted((right, self.text), key=len, reverse=True)
        dropped = any(longer[:at] + longer[at + 1 :] == other for at in range(len(longer)))
        return dropped or self.lost_its_point(value)
