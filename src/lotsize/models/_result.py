"""What `solve()` and `evaluate()` return."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from html import escape
from typing import Any

_INDENT = "  "  # sets the parts of the objective off from the results


@dataclass(frozen=True, repr=False)
class Result:
    """A policy and its value.

    The decisions, `order_quantity` and the objective are attributes under their own names.

    Attributes
    ----------
    status
        ``optimal``, ``evaluated``, ``unbounded``, ``not_attained`` or ``failed``. With the last
        three the decisions are NaN, and the objective is the bound that policies approach, where
        that is known.
    message
        Why there is no optimum.
    breakdown
        Signed parts that sum to the objective.
    """

    status: str
    message: str
    breakdown: Mapping[str, float]
    _values: Mapping[str, Any]
    _doubts: tuple[str, ...] = ()  # see `doubts_of`

    def __getattr__(self, name: str) -> Any:
        # While a pickle loads there is no `_values` yet, and `self._values` would come back here.
        values = self.__dict__.get("_values", {})
        if name not in values:
            raise AttributeError(f"this result has no {name!r}; it has {', '.join(values)}")
        return values[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._values]

    def to_dict(self) -> dict[str, Any]:
        """Every field of the result, under its own name. ``breakdown`` is a dictionary itself.

        The rivals of a `Cycle` or a `Problem` are a list of such dictionaries.

        >>> import lotsize
        >>> list(lotsize.example("markdown").solve().to_dict())
        ['status', 'message', 'order_quantity', 'cycle_time', 'cost_rate', 'breakdown']
        """
        values = dict(self._values)
        if "rivals" in values:
            values["rivals"] = [rival.to_dict() for rival in values["rivals"]]
        breakdown = dict(self.breakdown)
        return {"status": self.status, "message": self.message, **values, "breakdown": breakdown}

    def _lines(self) -> dict[str, str]:
        """The label and text of each line to show: the status, and every number that is not NaN."""
        numbers = {
            name: value for name, value in self._values.items() if isinstance(value, int | float)
        }
        for part, value in self.breakdown.items():
            numbers[_INDENT + part] = value

        lines = {"status": self.status}
        for label, number in numbers.items():
            if not math.isnan(number):
                lines[label] = f"{number:.10g}"
        return lines

    def __repr__(self) -> str:
        lines = self._lines()
        if self.message:
            lines["message"] = self.message
        width = max(len(label) for label in lines)
        return "\n".join(f"{label:<{width}}  {text}" for label, text in lines.items())

    def _repr_html_(self) -> str:
        """The table that a notebook shows."""
        rows = ""
        for label, text in self._lines().items():
            heading = escape(label).replace(_INDENT, "&emsp;")
            rows += f'<tr><th scope="row" style="text-align:left">{heading}</th>'
            rows += f'<td style="text-align:right">{text}</td></tr>'
        message = f"<p>{escape(self.message)}</p>" if self.message else ""
        return f'<table class="lotsize-result">{rows}</table>{message}'


def doubts_of(result: Result) -> tuple[str, ...]:
    """Each reason why a better policy than an ``optimal`` result may exist, as a sentence.

    Such a reason is that the search had to leave out policies which the model allows. The result's
    message has these sentences too. An answer that is itself in doubt is never ``optimal``, and a
    decision on one of the user's bounds is named in ``at_bounds`` instead.
    """
    return result._doubts
