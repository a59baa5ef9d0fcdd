"""The exact mathematics. Nothing here knows any paper's numbers."""

from ._result import Result
from .cycle import Cycle
from .discounted_decay import DiscountedDecay
from .falling_price import FallingPrice
from .markdown import Markdown
from .partial_backlog import PartialBacklog
from .trade_credit import TradeCredit

__all__ = [
    "Cycle",
    "DiscountedDecay",
    "FallingPrice",
    "Markdown",
    "PartialBacklog",
    "Result",
    "TradeCredit",
]
