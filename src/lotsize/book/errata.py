"""The errata: findings by cause, generated from the ledger and the claims."""

from collections.abc import Iterator
from functools import cache
from html import escape
from typing import NamedTuple

import pandas as pd

from .. import papers
from .._ledger import cite, tables
from .._tools.writing import rows_of
from ..papers._paper import Paper
from . import page
from ._markup import html, in_ledger, tag


class Finding(NamedTuple):
    paper: Paper
    source: str
    rank: tuple[int, float]  # false statements first, then by the size of the effect
    title: str
    text: str
    ids: list[str]


def _effect(paper: Paper, departure: str, lines: pd.DataFrame) -> float:
    """The largest share by which a departure moves a number that it explains."""
    sizes = []
    for line in rows_of(lines):
        routes = paper.routes(paper.cell(line))
        used = frozenset(line.departures.split())
        route = next(one for one in routes if used <= set(one.departures))
        sizes.append(abs(line.recomputed / route.compute(used - {departure}) - 1))
    return float(max(sizes))


def _size(share: float) -> str:
    return f"a factor of {1 + share:.1f}" if share > 1 else f"{100 * share:.2g}%"


def _findings(paper: Paper) -> Iterator[Finding]:
    lines = tables.ledger(paper.key)
    for claim in rows_of(tables.claims(paper.key).query("verdict == 'false'")):
        rank = {"conclusion": (0, 0.0), "proposition": (0, 1.0)}.get(claim.kind, (2, 0.0))
        yield Finding(
            paper, claim.source, rank, f"False claim: {claim.claim}", claim.evidence, [claim.id]
        )
    for name, departure in paper.departures.items():
        found = lines[[name in used.split() for used in lines.departures]]
        share = _effect(paper, name, found)
        text = f"{departure.detail} It moves a number by up to {_size(share)}. {departure.outcome}"
        yield Finding(
            paper,
            departure.source,
            (1 if share > 0.01 else 3, -share),
            departure.title,
            text,
            list(found.id),
        )
    for source, found in lines[lines.verdict == "misprint"].groupby("source"):
        slips = "; ".join(f"{one.printed} for {one.recomputed:.6g}" for one in rows_of(found))
        title = (
            "A lost decimal point"
            if source == "scan"
            else "Single wrong digits, in print or in our scan"
        )
        yield Finding(
            paper,
            str(source),
            (4, 0.0),
            title,
            f"Our copy has {slips}. No conclusion changes.",
            list(found.id),
        )
    if len(found := lines[lines.verdict == "illegible"]):
        yield Finding(
            paper,
            "scan",
            (5, 0.0),
            "Missing from our copy",
            "We can't judge these.",
            list(found.id),
        )
    if len(found := lines[lines.verdict == "unexplained"]):
        yield Finding(
            paper,
            "open",
            (0, -float(len(found))),
            "Numbers that no route gives",
            paper.open_question,
            list(found.id),
        )


@cache
def _ranked() -> list[Finding]:
    found = (one for paper in papers._all().values() for one in _findings(paper))
    return sorted(found, key=lambda one: one.rank)


def findings(source: str) -> None:
    """The findings whose fault lies with `source`; "open" for the unexplained, "" for no fault."""
    items = []
    for one in (one for one in _ranked() if one.source == source):
        where = (
            f"{len(one.ids)} cells, the first being " if len(one.ids) > 1 else "",
            tag("a", escape(one.ids[0]), href=in_ledger(one.ids[0])),
        )
        chapter = tag("a", escape(one.paper.title), href=f"{one.paper.key}.html")
        title = tag("p", chapter, "<br>", tag("strong", escape(one.title)))
        text = tag("p", escape(one.text))
        items.append(tag("li", title, text, tag("p", *where, class_="lotsize-where")))
    html(tag("ol", *items, class_="lotsize-findings"))


def unclear() -> None:
    for key, paper in papers._all().items():
        page.say(f"**[{paper.title}]({key}.md)**")
        page.unclear(key)


def how_to_report() -> None:
    repository = cite.addresses()[1]
    where = f"[the issue tracker]({repository}/issues)" if repository else "the repository's issues"
    page.say(f"""
        We would rather be corrected than be wrong about someone's work. Write to us through
        {where}, or through whoever gave you this copy. Give the ID of the cell or claim, our
        version, and what the original shows. An image of the page settles most cases. A corrected
        verdict keeps its ID and raises the version.
    """)
