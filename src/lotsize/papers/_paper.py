"""What a paper's folder must say, so that the ledger can judge it."""

import csv
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from importlib.resources import files
from importlib.resources.abc import Traversable
from typing import Any, Literal

import numpy as np
import pandas as pd

from .._verdicts.printed import Padding, Printed
from .._verdicts.study import Cell, Place, Source, Study
from ..models import Model
from ._citing import agreement
from ._reference import Reference, read_reference
from ._table import Table


@dataclass(frozen=True)
class Claim:
    """A statement of the paper in our words, with the outcome of the checks made on it.

    The claim and its evidence may hold maths between dollar signs.
    """

    slug: str
    kind: Literal["conclusion", "proposition", "formula", "special case"]
    claim: str
    evidence: str
    cited: str  # claim and outcome for a citation, in plain text; completes "... the claim that"
    as_stated: bool | np.bool_ | None  # true where the paper asserts it; None if we can't test it
    in_general: bool | np.bool_ = True  # and wherever its wording reaches
    source: Source = "paper"  # whose fault it is, if it is false
    section: str = ""  # the heading, in the audit, under which a longer argument stands
    lesson: str = ""  # the same, for an argument that stands in the chapter

    @property
    def verdict(self) -> str:
        if self.as_stated is None:
            return "not_judged"
        if not self.as_stated:
            return "false"
        return "holds" if self.in_general else "holds_conditionally"


@dataclass(frozen=True, kw_only=True)
class Paper(Study):
    """A study with its printed.csv and citation.bib, and what the book says about it."""

    number: int  # its place in the book
    title: str
    examples: Sequence[Model]
    notation: Mapping[str, str]  # our name -> the paper's symbol, in LaTeX
    tables: Mapping[str, Table] = field(default_factory=dict)  # by the names in printed.csv
    headings: Mapping[str, str] = field(default_factory=dict)  # of inputs and results, in LaTeX
    meanings: Mapping[str, str] = field(default_factory=dict)  # of results, as in "the cycle T"
    claims: Callable[[], Iterable[Claim]] = lambda: ()
    padding: Mapping[tuple[str, str], Padding] = field(default_factory=dict)  # by table, quantity
    # The rest of a cell's citation, from its line of the ledger: how a traced number arose, and why
    # the exact value does not simply correct it. It is not asked of a confirmed cell.
    caveat: Callable[[Mapping[str, Any]], str] = lambda line: ""
    # The next two complete "lotsize finds that". The first is given a table's lines and its name.
    # The second is given all lines and the departures' sizes. Sizes and answers go by slug.
    cite_table: Callable[[pd.DataFrame, str], str] = agreement
    cite_findings: Callable[[pd.DataFrame, Mapping[str, str]], Mapping[str, str]] = lambda *_: {}
    unclear: Sequence[str] = ()  # what our copy leaves in doubt
    open_question: str = ""  # what is known about the unexplained cells
    open_section: str = ""  # the heading, in the audit, under which they are discussed
    misprint_section: str = ""  # the same for the misprints

    def file(self, name: str) -> Traversable:
        return files(f"{__package__}.{self.key.replace('-', '_')}") / name

    def read(self, name: str) -> str:
        return self.file(name).read_text("utf-8")

    def table(self, name: str) -> Table:
        return self.tables.get(name, Table())

    @cached_property
    def reference(self) -> Reference:
        return read_reference(self.read("citation.bib"))

    @cached_property
    def checked_claims(self) -> list[Claim]:
        return list(self.claims())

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


def trend(values: Iterable[float]) -> int:
    """1 if the values rise at every step, -1 if they fall at every step, and otherwise 0."""
    line = np.array(list(values))
    earlier, later = line[:-1], line[1:]
    if np.isclose(later, earlier, rtol=1e-10).any():
        return 0
    if (later > earlier).all():
        return 1
    if (later < earlier).all():
        return -1
    return 0


def listed(values: Iterable[float], form: str = ".2f") -> str:
    return ", ".join(format(value, form) for value in values)
