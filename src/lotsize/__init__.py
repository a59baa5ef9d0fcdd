"""Exact lot-sizing solvers, and a computed verdict on every number of five papers.

The names in `__all__` are the public interface.
"""

from ._check.formula import check_formula
from ._check.public import check, explain
from ._check.report import report
from ._tables.one_at_a_time import one_at_a_time
from ._tables.sensitivity import sensitivity
from ._tables.solve import solve_table
from ._version import __version__
from .models import (
    Cycle,
    DiscountedDecay,
    FallingPrice,
    Markdown,
    PartialBacklog,
    Phase,
    Problem,
    Result,
    TradeCredit,
)
from .papers import example
from .papers._ledger.paper_tables import paper_table
from .papers._ledger.tables import claims, ledger

__all__ = [
    "Cycle",
    "DiscountedDecay",
    "FallingPrice",
    "Markdown",
    "PartialBacklog",
    "Phase",
    "Problem",
    "Result",
    "TradeCredit",
    "__version__",
    "check",
    "check_formula",
    "claims",
    "example",
    "explain",
    "ledger",
    "one_at_a_time",
    "paper_table",
    "report",
    "sensitivity",
    "solve_table",
]
