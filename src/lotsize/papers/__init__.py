"""What each paper printed, its formulas as published, and the departures that explain its tables.

Every folder here that defines `PAPER` is a paper. These modules serve the ledger and the book, and
are not part of the public interface.
"""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from ._paper import Paper


@cache
def _all() -> dict[str, Paper]:
    folders = (module.name for module in iter_modules(__path__) if module.ispkg)
    found = (import_module(f"{__name__}.{name}").PAPER for name in folders)
    return {paper.key: paper for paper in sorted(found, key=lambda paper: paper.number)}


def _one(key: str) -> Paper:
    if not isinstance(key, str) or key not in _all():
        error = ValueError if isinstance(key, str) else TypeError
        raise error(f"paper must be one of {', '.join(_all())}, not {key!r}")
    return _all()[key]


def example(paper: str, number: int = 1) -> Any:
    """A paper's model at the inputs that its example states.

    >>> example("markdown").solve().order_quantity
    39
    >>> example("partial-backlog", 1).solve().status
    'unbounded'
    """
    examples = _one(paper).examples
    choices = " or ".join(str(index + 1) for index in range(len(examples)))
    if isinstance(number, bool) or not hasattr(number, "__index__"):
        raise TypeError(f"number must be {choices} for {paper}, not {number!r}")
    if not 1 <= number <= len(examples):
        raise ValueError(f"number must be {choices} for {paper}, not {number!r}")
    return examples[number - 1]
