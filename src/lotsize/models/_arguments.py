"""What each argument may be, and the errors for what it may not."""

import math
from dataclasses import MISSING, dataclass, field
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Range:
    """Finite numbers between two bounds. `words` says the same to a person."""

    words: str
    low: float = -math.inf
    high: float = math.inf
    whole: bool = False

    def holds(self, values: Any) -> Any:
        inside = np.isfinite(values) & (values >= self.low) & (values <= self.high)
        return inside & (values == np.floor(values)) if self.whole else inside

    def accept(self, name: str, value: object) -> float:
        if isinstance(value, bool) or not isinstance(value, Real | Decimal):
            raise TypeError(f"{name} must be {self.words}, not {value!r}")
        try:
            number = float(value)
        except OverflowError:
            raise ValueError(f"{name} must be {self.words}, and fit in a float") from None
        if not self.holds(number):
            raise ValueError(f"{name} must be {self.words}, not {value}")
        return int(number) if self.whole else number

    def encode(self, value: float | None) -> float:
        return math.nan if value is None else float(value)


@dataclass(frozen=True)
class Choice:
    """One of a few words, or a switch. Arrays hold its position among the options."""

    options: tuple[str, ...] | tuple[bool, ...]

    @property
    def words(self) -> str:
        return " or ".join(map(repr, self.options))

    def accept(self, name: str, value: object) -> str | bool:
        value = value.item() if isinstance(value, np.generic) else value
        if not isinstance(value, type(self.options[0])):
            raise TypeError(f"{name} must be {self.words}, not {value!r}")
        if value not in self.options:
            raise ValueError(f"{name} must be {self.words}, not {value!r}")
        return self.options[self.options.index(value)]

    def encode(self, value: Any) -> float:
        return float(self.options.index(value))


NUMBER = Range("a finite number")
POSITIVE = Range("a finite number greater than 0", low=math.ulp(0))
NONNEGATIVE = Range("a finite number, 0 or greater", low=0)
SHARE = Range("a number from 0 to 1", low=0, high=1)
SWITCH = Choice((False, True))


@dataclass(frozen=True)
class Argument:
    """A model's parameter, a decision or a limit on the lot."""

    allowed: Range | Choice
    unit: str
    default: Any = MISSING
    may_be_function: bool = False

    def accept(self, name: str, value: object) -> Any:
        """The value as it is stored, or an error that names the argument and its range."""
        if (value is None and self.default is None) or (self.may_be_function and callable(value)):
            return value
        return self.allowed.accept(name, value)


def parameter(
    allowed: Range | Choice, unit: str, default: Any = MISSING, *, may_be_function: bool = False
) -> Any:
    """A dataclass field that knows its range and unit."""
    argument = Argument(allowed, unit, default, may_be_function)
    return field(default=default, metadata={"argument": argument})


TIME = Argument(POSITIVE, "time", None)
QUANTITY = Argument(POSITIVE, "units", None)
LOT_LIMITS = {"min_order": Argument(NONNEGATIVE, "units", None), "order_multiple": QUANTITY}
