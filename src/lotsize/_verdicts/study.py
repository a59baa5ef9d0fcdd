"""What the judge must be told about a table: the question of each row, and the routes to a cell."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from string import ascii_lowercase
from typing import Any, Literal

from ..models import Model, Result, solve_from
from .printed import Printed

Source = Literal["paper", "scan", "undetermined", ""]
Place = tuple[str, str, str]  # table, row, quantity
Starts = tuple[tuple[tuple[str, float], ...], ...]  # policies, each as pairs of a name and a value
Quantities = Mapping[str, str | Callable[[Any, Result], float]]


def row_inputs(row: str) -> dict[str, str]:
    """The inputs in a row's label, as text. A label such as ``base`` has none.

    >>> row_inputs("alpha=0.02,r=0.10")
    {'alpha': '0.02', 'r': '0.10'}
    """
    pairs = (part.split("=") for part in row.split(",") if "=" in part)
    return {name.strip(): value.strip() for name, value in pairs}


def input_value(text: str) -> float:
    """The number in an input's label. A unit, as in ``15d``, is cut off."""
    return float(text.rstrip(ascii_lowercase))


@dataclass(frozen=True)
class Cell:
    """The place of a printed number. It gives out every number but its own."""

    table: str
    row: str
    quantity: str
    _numbers: Mapping[Place, Printed]

    @property
    def inputs(self) -> dict[str, float]:
        """The row's label as numbers: ``alpha=0.02,r=0.03``. A suffix, as in ``M=15d``, is cut."""
        return {name: input_value(text) for name, text in row_inputs(self.row).items()}

    def other(self, quantity: str, row: str | None = None, table: str | None = None) -> float:
        """Another printed number, from this cell's row and table unless others are named."""
        place = (table or self.table, row or self.row, quantity)
        if place == (self.table, self.row, self.quantity):
            raise LookupError("a route may not read the cell that it explains")
        return self._numbers[place].value


@dataclass(frozen=True)
class Case:
    """The question that a row answers."""

    model: Any  # the stated model at the stated inputs
    held: Mapping[str, float] = field(default_factory=dict)  # decisions given, not optimised
    as_used: Any = None  # the model at the inputs that the table really used, if they differ
    policy: Mapping[str, float] | None = None  # if not simply the printed decisions
    reading: str | Callable[[Mapping[str, float]], str] = ""  # how an ambiguous policy is read
    limits: Mapping[str, float] = field(default_factory=dict)  # further keywords of solve()
    starts: Starts = ()  # from which the search starts too
    # What a policy loses in a model, where the table means it otherwise than `evaluate` does.
    regret: Callable[[Any, Mapping[str, float]], float] | None = None

    def best(self, model: Any = None) -> Result:
        """The answer to the row's question, in its own model or another."""
        return solved(model or self.model, self.starts, **self.held, **self.limits)


@dataclass(frozen=True)
class Departure:
    """A discrete, named way in which the tables' computation differs from the text.

    Its sentences may hold maths between dollar signs.
    """

    phrase: str  # completes "... with"
    source: Source  # empty if it is no fault
    title: str
    detail: str
    outcome: str  # what it does to the paper's conclusions
    section: str = ""  # the heading, in the audit, under which the evidence stands


@dataclass(frozen=True)
class Route:
    """A way to a printed number. `compute` is given the departures in force.

    A `witness` says what the cell should read, given the cells around it, and can only show a
    misprint.
    """

    how: str
    compute: Callable[[frozenset[str]], float]
    departures: tuple[str, ...] = ()
    witness: bool = False


@dataclass(frozen=True, kw_only=True)
class Study:
    """What judging a table takes.

    `quantities` maps each printed column to the name of a result, or to a function of a model and
    one of its results. `routes` come in order of preference.
    """

    key: str
    quantities: Quantities
    case: Callable[[Cell], Case]
    routes: Callable[[Cell], Iterable[Route]] = lambda cell: ()
    departures: Mapping[str, Departure] = field(default_factory=dict)


@lru_cache(maxsize=1024)
def solved(model: Model, starts: Starts = (), /, **held: float) -> Result:
    """`model.solve(**held)`, remembered: tables ask the same question many times."""
    return solve_from(model, list(map(dict, starts)), **held) if starts else model.solve(**held)
