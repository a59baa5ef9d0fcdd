"""What `solve()` and `evaluate()` return."""

from collections.abc import Mapping
from dataclasses import dataclass
from html import escape
from typing import Any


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

    def __getattr__(self, name: str) -> Any:
        values = self.__dict__.get("_values", {})
        if name not in values:
            raise AttributeError(f"this result has no {name!r}; it has {', '.join(values)}")
        return values[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._values]

    def _lines(self) -> list[tuple[str, str]]:
        values = {name: v for name, v in self._values.items() if isinstance(v, int | float)}
        values |= {f"  {part}": value for part, value in self.breakdown.items()}
        lines = [(name, f"{value:.10g}") for name, value in values.items() if value == value]
        return [("status", self.status), *lines]

    def __repr__(self) -> str:
        lines = self._lines() + [("message", self.message)] * bool(self.message)
        width = max(len(name) for name, _ in lines)
        return "\n".join(f"{name:<{width}}  {text}" for name, text in lines)

    def _repr_html_(self) -> str:
        rows = "".join(
            f'<tr><th scope="row" style="text-align:left">{name.replace("  ", "&emsp;")}</th>'
            f'<td style="text-align:right">{text}</td></tr>'
            for name, text in self._lines()
        )
        message = f"<p>{escape(self.message)}</p>" if self.message else ""
        return f'<table class="lotsize-result">{rows}</table>{message}'
