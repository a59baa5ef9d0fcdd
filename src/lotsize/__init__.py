"""Exact lot-sizing solvers, and a computed verdict on every number of five papers.

The names in `__all__` are the public interface.
"""

from ._ledger.tables import claims, ledger
from ._tools.check import check
from ._tools.report import report
from ._tools.table import sensitivity, solve_table
from ._version import __version__
from .models import (
    Cycle,
    DiscountedDecay,
    FallingPrice,
    Markdown,
    PartialBacklog,
    Result,
    TradeCredit,
)
from .papers import example

__all__ = [
    "Cycle",
    "DiscountedDecay",
    "FallingPrice",
    "Markdown",
    "PartialBacklog",
    "Result",
    "TradeCredit",
    "__version__",
    "check",
    "claims",
    "example",
    "ledger",
    "report",
    "sensitivity",
    "solve_table",
]
