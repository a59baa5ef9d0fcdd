"""The ledger of the book's papers, as DataFrames."""

from functools import cache

import pandas as pd

from .. import papers
from .judge import judge

CLAIM_COLUMNS = {
    "id": "paper/claim/slug; it never changes",
    "paper": "the paper's key",
    "kind": "conclusion, proposition, formula or special case",
    "claim": "the statement, in our words",
    "verdict": "holds, holds_conditionally or false",
    "evidence": "the proof in brief, or the computed check or counterexample",
    "source": "for a false claim, paper, or undetermined if our reading may be at fault",
}
CLAIM_VERDICTS = ("holds", "holds_conditionally", "false")


def _keys(paper: str | None) -> list[str]:
    return list(papers._all()) if paper is None else [papers._one(paper).key]


@cache
def _cells(key: str) -> list[dict[str, object]]:
    return judge(papers._one(key), papers._one(key).numbers)


@cache
def _claims(key: str) -> list[tuple[str, ...]]:
    return [
        (
            f"{key}/claim/{c.slug}",
            key,
            c.kind,
            c.claim,
            c.verdict,
            c.evidence,
            "" if c.as_stated else c.source,
        )
        for c in papers._one(key).claims()
    ]


def ledger(paper: str | None = None) -> pd.DataFrame:
    """A row for each printed number: whether it is right, and how it arose.

    >>> ledger("markdown").verdict.value_counts().to_dict()
    {'confirmed': 10}
    """
    return pd.DataFrame([line for key in _keys(paper) for line in _cells(key)])


def claims(paper: str | None = None) -> pd.DataFrame:
    """A row for each proposition and conclusion, with its verdict and the evidence.

    >>> claims("trade-credit").set_index("id").verdict["trade-credit/claim/ordering-cost"]
    'holds'
    """
    lines = [line for key in _keys(paper) for line in _claims(key)]
    return pd.DataFrame(lines, columns=list(CLAIM_COLUMNS))
