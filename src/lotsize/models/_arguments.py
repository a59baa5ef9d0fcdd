"""What each argument may be, and the errors for what it may not."""

import math
from dataclasses import MISSING, dataclass, field
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np


class NotAllowed(ValueError):
    """What was asked for can't happen. Inside a `Problem`, the policy is then not allowed."""


@dataclass(frozen=True)
class Range:
    """Finite numbers from `low` to `high`, both included, and only whole ones if `whole` is true.

    `words` says the same to a person. It completes the sentence "demand_rate must be ...".
    """

    words: str
    low: float = -math.inf
    high: float = math.inf
    whole: bool = False

    def holds(self, values: Any) -> Any:
        """Whether a number is in the range. For an array, whether each of its entries is."""
        inside = np.isfinite(values) & (values >= self.low) & (values <= self.high)
        if self.whole:
            return inside & (values == np.floor(values))
        return inside

    def accept(self, name: str, value: object) -> float:
        """The value as a float, or as an int in a whole range. An error names the argument."""
        # Python counts True as the number 1, but as a cost or a rate it is surely a mistake.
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
        """The value as an array of items holds it: NaN if none was given."""
        return math.nan if value is None else float(value)


@dataclass(frozen=True)
class Choice:
    """One of a few words, or a switch. Arrays hold its position among the options."""

    options: tuple[str, ...] | tuple[bool, ...]

    @property
    def words(self) -> str:
        """The options, for an error message."""
        return " or ".join(map(repr, self.options))

    def accept(self, name: str, value: object) -> str | bool:
        """The option that equals the value. An error names the argument."""
        if isinstance(value, np.generic):  # NumPy's own strings and booleans
            value = value.item()
        option_type = type(self.options[0])  # all options have the same type
        if not isinstance(value, option_type):
            raise TypeError(f"{name} must be {self.words}, not {value!r}")
        if value not in self.options:
            raise ValueError(f"{name} must be {self.words}, not {value!r}")
        return self.options[self.options.index(value)]

    def encode(self, value: Any) -> float:
        """The value as an array of items holds it: its position among the options."""
        return float(self.options.index(value))


@dataclass(frozen=True)
class OpenChoice(Choice):
    """Any value at all. It is for an input of a `Problem` that is no number, such as a list."""

    options: tuple[()] = ()

    @property
    def words(self) -> str:
        """What is allowed, for an error message."""
        return "any value"

    def accept(self, name: str, value: object) -> Any:
        """The value as it is."""
        return value


NUMBER = Range("a finite number")
POSITIVE = Range("a finite number greater than 0", low=math.ulp(0))  # the least such float
NONNEGATIVE = Range("a finite number, 0 or greater", low=0)
SHARE = Range("a number from 0 to 1", low=0, high=1)
SWITCH = Choice((False, True))


@dataclass(frozen=True)
class Argument:
    """A model's parameter, a decision or a limit on the lot.

    Attributes
    ----------
    allowed
        The values that it may have.
    unit
        Its unit in words, for the documentation and the command line.
    default
        Its value when it is left out, or ``MISSING`` if it must be given. None is an allowed value
        only if it is the default.
    may_be_function
        Whether a function may be given in place of a number.
    """

    allowed: Range | Choice
    unit: str
    default: Any = MISSING
    may_be_function: bool = False

    def accept(self, name: str, value: object) -> Any:
        """The value as it is stored, or an error that names the argument and its range."""
        if value is None and self.default is None:
            return None
        if self.may_be_function and callable(value):
            return value
        return self.allowed.accept(name, value)


def parameter(
    allowed: Range | Choice, unit: str, *, default: Any = MISSING, may_be_function: bool = False
) -> Any:
    """A dataclass field that knows its range and unit."""
    argument = Argument(allowed, unit, default, may_be_function=may_be_function)
    return field(default=default, metadata={"argument": argument})


# Keywords of `solve` and `evaluate` that several models share.
TIME = Argument(POSITIVE, "time", default=None)
STOCK_TIME = Argument(NONNEGATIVE, "time", default=None)
QUANTITY = Argument(POSITIVE, "units", default=None)
LOT_LIMITS = {
    "min_order": Argument(NONNEGATIVE, "units", default=None),
    "order_multiple": QUANTITY,
}
