"""Calling the user's function, and reading what it returns."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np

from .._arguments import NotAllowed
from .._description import PART
from .._result import Result
from .declaration import RESERVED, check_name, suggestion

Policy = Mapping[str, float]


class Overflow(Exception):
    """The objective can't be computed at a policy, because some number is too large or small."""


class Undefined(ValueError):
    """The function has no value at a policy, as when it divides by zero."""


def in_words(policy: Policy, digits: int = 10) -> str:
    """A policy for a message, as in ``p=8.2, T=3.7``."""
    return ", ".join(f"{name}={value:.{digits}g}" for name, value in policy.items())


def _as_number(value: Any) -> float | None:
    """Any kind of real number as Python's own, and None for anything else."""
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        return None
    return int(value) if isinstance(value, Integral) else float(value)


class Function:
    """The user's function at fixed inputs. Call it inside `watching`."""

    def __init__(
        self,
        function: Callable[..., Any],
        inputs: Mapping[str, Any],
        objective: str,
        *,
        maximise: bool,
    ) -> None:
        self.function = function
        self.inputs = inputs
        self.objective = objective
        self.sign = -1 if maximise else 1
        self._has_overflowed = False

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Silence NumPy's warnings, but note an overflow or underflow, which can explain a NaN."""

        def note(kind: str, flag: int) -> None:
            self._has_overflowed = True

        with np.errstate(all="ignore", over="call", under="call", call=note):
            yield

    def call(self, policy: Policy) -> tuple[float, Any]:
        """A policy's cost, and what the function returned.

        The cost is the objective, negated if that is maximised. It is infinite if the policy is
        not allowed.
        """
        self._has_overflowed = False
        try:
            returned = self.function(**self.inputs, **policy)
        except NotAllowed:
            return math.inf, None
        except OverflowError as error:
            raise Overflow(error) from error
        except Exception as error:
            kind = Undefined if isinstance(error, ArithmeticError | ValueError) else ValueError
            raise kind(
                f"at {in_words(policy)}, the function raised {type(error).__name__}: {error}."
                " If that policy is not allowed, return None for it."
            ) from error

        value = returned if type(returned) is float else self._objective_in(returned, policy)
        if value is None:
            return math.inf, None
        cost = self.sign * value
        if cost > -math.inf:  # which NaN is not
            return cost, returned
        if self._has_overflowed:
            raise Overflow(f"{self.objective} is {value}")
        raise Undefined(
            f"at {in_words(policy)}, the function gave {'NaN' if math.isnan(value) else value}"
            f" for {self.objective}. If that policy is not allowed, return None for it."
        )

    def _objective_in(self, returned: Any, policy: Policy) -> float | None:
        """The objective among what the function returned, or None if the policy is not allowed."""
        value = returned
        if isinstance(returned, Result):
            if returned.status not in ("optimal", "evaluated"):
                raise Overflow(returned.message)
            returned = returned._values
        if isinstance(returned, Mapping):
            if self.objective not in returned:
                names = [str(name) for name in returned if name not in RESERVED]
                raise ValueError(
                    f"at {in_words(policy)}, the function returned no {self.objective}; it"
                    f" returned {', '.join(names) or 'nothing'}{suggestion(self.objective, names)}"
                )
            value = returned[self.objective]
        if value is None or type(value) is float:
            return value
        number = _as_number(value)
        if number is not None:
            return float(number)
        if isinstance(value, complex):  # Python's answer to the root of a negative number
            raise Undefined(
                f"at {in_words(policy)}, the function gave the complex number {value:.6g}"
                f" for {self.objective}. If that policy is not allowed, return None for it."
            )
        raise TypeError(
            f"at {in_words(policy)}, the function gave {value!r:.60} for {self.objective}. It must"
            " return a number, a dictionary of named numbers, a Result or None."
        )

    def results(self, policy: Policy, returned: Any) -> tuple[dict[str, Any], dict[str, float]]:
        """The decisions and all that the function returned, by name; and the objective's parts."""
        values: dict[str, Any] = dict(policy)
        parts = {}
        for name, returned_value in self._named(returned).items():
            number = _as_number(returned_value)
            value = returned_value if number is None else number
            if isinstance(name, str) and name.startswith(PART) and number is not None:
                parts[name.removeprefix(PART)] = float(number)
                continue
            check_name(name, "a result of the function")
            if name not in policy and name not in self.inputs:
                values[name] = value
            elif not _is_same(value, {**self.inputs, **policy}[name]):
                role = "a decision" if name in policy else "an input"
                raise ValueError(
                    f"{name} is {role}, but at {in_words(policy)} the function returned another"
                    f" value, {value!r:.60}, under that name; rename one of them"
                )
        return values, parts

    def _named(self, returned: Any) -> Mapping[Any, Any]:
        """What the function returned, as a mapping. A `Result` loses its status and the like."""
        if isinstance(returned, Result):
            returned = returned.to_dict()
        if not isinstance(returned, Mapping):
            return {self.objective: returned}
        if not {"status", "message", "breakdown"} <= returned.keys():
            return returned
        named = {name: value for name, value in returned.items() if name not in RESERVED}
        parts = returned["breakdown"]
        if _is_same(sum(parts.values()), named[self.objective]):  # else they are another's parts
            named |= {PART + name: value for name, value in parts.items()}
        return named


def _is_same(one: Any, other: Any) -> bool:
    if isinstance(one, int | float) and isinstance(other, int | float):
        return math.isclose(one, other, rel_tol=1e-7)
    return one is other
