"""The time limit of a search."""

import math
import time
from dataclasses import dataclass, field

from ...models import Model
from ..row import Row


class OutOfTime(BaseException):
    """The time is up. It is no `Exception`, as the search takes those for a guess that failed."""


@dataclass
class Clock:
    """When a search must stop, and the kinds of cause that it then had not finished trying."""

    seconds: float = math.inf
    started: float = field(default_factory=lambda: time.monotonic())
    not_tried: list[str] = field(default_factory=list)

    def look(self) -> None:
        """Raise `OutOfTime` if the time is up."""
        if time.monotonic() - self.started > self.seconds:
            raise OutOfTime

    def watching(self, row: Row) -> Row:
        """The same row. It and its changed copies look at the clock as they make their model."""

        def unchanged(model: Model) -> Model:
            self.look()
            return model

        return row.with_model(unchanged)
