"""What a paper's folder must say, so that the ledger can judge it."""

import csv
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from importlib.resources import files
from importlib.resources.abc import Traversable
from typing import Any, Literal

import numpy as np

from ..models import Result
from ..models._base import Model
from ._printed import Padding, Printed

Source = Literal["paper", "scan", "undetermined", ""]
Place = tuple[str, str, str]  # table, row, quantity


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
        pairs = (part.split("=") for part in self.row.split(",") if "=" in part)
        return {name: float(value.rstrip("abcdefghijklmnopqrstuvwxyz")) for name, value in pairs}

    def other(self, quantity: str, row: str | None = None, table: str | None = None) -> float:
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

    def best(self, model: Any = None) -> Result:
        """The answer to the row's question, in its own model or another."""
        return solved(model or self.model, **self.held, **self.limits)


@dataclass(frozen=True)
class Departure:
    """A discrete, named way in which the tables' computation differs from the text."""

    phrase: str  # completes "... with"
    source: Source  # empty if it is no fault
    title: str
    detail: str
    outcome: str  # what it does to the paper's conclusions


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


@dataclass(frozen=True)
class Claim:
    """A statement of the paper in our words, with the outcome of the checks made on it."""

    slug: str
    kind: Literal["conclusion", "proposition", "formula", "special case"]
    claim: str
    evidence: str
    as_stated: bool | np.bool_  # true where the paper asserts it
    in_general: bool | np.bool_ = True  # and wherever its wording reaches
    source: Source = "paper"  # whose fault it is, if it is false

    @property
    def verdict(self) -> str:
        return (
            "false" if not self.as_stated else "holds" if self.in_general else "holds_conditionally"
        )


@dataclass(frozen=True, kw_only=True)
class Study:
    """What judging a table takes.

    `quantities` maps each printed column to the name of a result, or to a function of a model and
    one of its results. `routes` come in order of preference.
    """

    key: str
    quantities: Mapping[str, str | Callable[[Any, Result], float]]
    case: Callable[[Cell], Case]
    routes: Callable[[Cell], Iterable[Route]] = lambda cell: ()
    departures: Mapping[str, Departure] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Paper(Study):
    """A study with its printed.csv and citation.bib, and what the book says about it."""

    number: int  # its place in the book
    title: str
    examples: Sequence[Model]
    notation: Mapping[str, str]  # our name -> the paper's symbol, in LaTeX
    claims: Callable[[], Iterable[Claim]] = lambda: ()
    padding: Mapping[tuple[str, str], Padding] = field(default_factory=dict)  # by table, quantity
    unclear: Sequence[str] = ()  # what our copy leaves in doubt
    open_question: str = ""  # what is known about the unexplained cells

    def file(self, name: str) -> Traversable:
        return files(f"{__package__}.{self.key.replace('-', '_')}") / name

    def read(self, name: str) -> str:
        return self.file(name).read_text("utf-8")

    def cell(self, line: Any) -> Cell:
        """The cell that a line of the ledger judges."""
        return Cell(line.table, line.row, line.quantity, self.numbers)

    @cached_property
    def numbers(self) -> dict[Place, Printed]:
        return {
            (line["table"], line["row"], line["quantity"]): Printed(
                line["printed"], self.padding.get((line["table"], line["quantity"]))
            )
            for line in csv.DictReader(self.read("printed.csv").splitlines())
        }


@lru_cache(maxsize=1024)
def solved(model: Model, **held: float) -> Result:
    """`model.solve(**held)`, remembered: tables ask the same question many times."""
    return model.solve(**held)


def trend(values: Iterable[float]) -> int:
    """1 if the values rise at every step, -1 if they fall at every step, and otherwise 0."""
    line = np.array(list(values))
    steps = np.where(np.isclose(line[1:], line[:-1], rtol=1e-10), 0, np.sign(np.diff(line)))
    return int(steps[0]) if (steps == steps[0]).all() else 0


def listed(values: Iterable[float], form: str = ".2f") -> str:
    return ", ".join(format(value, form) for value in values)
