"""The errata: what we found in each paper, with one finding for each cause."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

import pandas as pd

from ... import papers
from ..._verdicts.printed import beside
from .._citing import size
from .._paper import Paper
from . import words
from .tables import ledger

# The order in which findings are listed: what matters most to a reader of the paper comes first.
_KINDS = ("conclusion", "proposition", "large", "formula", "small", "misprint", "missing", "open")


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One cause, with the cells or the claim that show it. Its texts may hold maths."""

    paper: str
    slug: str
    kind: str  # one of _KINDS
    source: str  # paper, scan or undetermined; "open" if unexplained, and empty if it is no fault
    title: str
    text: str
    example: str = ""  # what one of its cells should read; a claim's own text says what is right
    effect: str = ""  # for a departure, the most by which it moves a number
    ids: tuple[str, ...]  # its lines in the ledger
    section: str  # the heading, in the audit, under which the evidence stands

    @property
    def id(self) -> str:
        return f"{self.paper}/finding/{self.slug}"


def _false_claims(paper: Paper) -> Iterator[Finding]:
    for claim in paper.checked_claims:
        if claim.verdict == "false":
            heading = "A false claim" if claim.source == "paper" else "False as we read it"
            yield Finding(
                paper=paper.key,
                slug=f"claim-{claim.slug}",
                kind=claim.kind if claim.kind in _KINDS else "formula",
                source=claim.source,
                title=f"{heading}, in our words: {claim.claim.rstrip('.')}",
                text=claim.evidence,
                ids=(f"{paper.key}/claim/{claim.slug}",),
                section=claim.section or "The paper's claims",
            )


def _without(paper: Paper, departure: str, line: Any) -> float:
    """What the route to a cell gives if this one departure is undone."""
    used = frozenset(line.departures.split())
    route = next(one for one in paper.routes(paper.cell(line)) if used <= set(one.departures))
    return float(route.compute(used - {departure}))


def _resting_on(departure: str, lines: pd.DataFrame) -> pd.DataFrame:
    """The lines of the ledger that are traced to this departure, alone or with others."""
    return lines[[departure in used.split() for used in lines.departures]]


def _shared_blame(paper: Paper, departure: str, lines: pd.DataFrame) -> str:
    """Say so if cells that count against a paper also rest on something that we can't attribute."""
    if paper.departures[departure].source != "paper":
        return ""
    sentences = []
    for name, other in paper.departures.items():
        count = len(_resting_on(name, lines))
        if count and other.source == "undetermined":
            which = "All" if count == len(lines) else f"{count} of"
            sentences.append(
                f"{which} its {len(lines)} cells also rest on a finding for which we can't tell who"
                f" is at fault: “{other.title}”."
            )
    return " ".join(sentences)


def _departures(paper: Paper, lines: pd.DataFrame) -> Iterator[Finding]:
    for name, departure in paper.departures.items():
        found = _resting_on(name, lines)
        if found.empty:
            continue
        undone = pd.Series({at: _without(paper, name, line) for at, line in found.iterrows()})
        effects = (found.recomputed / undone - 1).abs()
        largest = int(effects.argmax())
        worst = found.iloc[largest]
        mended = beside(worst.printed, undone.iloc[largest])
        share = effects.max()
        sentences = (
            departure.detail,
            f"By itself this departure moves a number by up to {size(share)}: without it,"
            f" {worst.printed} would be {mended}.",
            departure.outcome,
            _shared_blame(paper, name, found),
        )
        yield Finding(
            paper=paper.key,
            slug=name.replace("_", "-"),
            kind="large" if share > 0.01 else "small",
            source=departure.source,
            title=departure.title,
            text=" ".join(filter(None, sentences)),
            example=words.about_cell(worst.to_dict()),
            effect=size(share),
            ids=tuple(found.id),
            section=departure.section,
        )


def _misprints(paper: Paper, lines: pd.DataFrame) -> Iterator[Finding]:
    kinds = {
        "undetermined": ("wrong-digits", "One digit is wrong, lost or extra"),
        "scan": ("lost-points", "A decimal point is lost, probably in our scan"),
    }
    for source, found in lines[lines.verdict == "misprint"].groupby("source"):
        slug, title = kinds[str(source)]
        slips = [
            f"Our copy has {line.printed} where the rest of its row implies"
            f" {beside(line.printed, line.recomputed)}."
            for _, line in found.iterrows()
        ]
        yield Finding(
            paper=paper.key,
            slug=slug,
            kind="misprint",
            source=str(source),
            title=title,
            text=f"{' '.join(slips)} No conclusion changes.",
            example=words.about_cell(found.iloc[0].to_dict()),
            ids=tuple(found.id),
            section=paper.misprint_section,
        )


def _left_open(paper: Paper, lines: pd.DataFrame) -> Iterator[Finding]:
    missing = lines[lines.verdict == "illegible"]
    if not missing.empty:
        yield Finding(
            paper=paper.key,
            slug="missing",
            kind="missing",
            source="scan",
            title="Our copy is incomplete",
            text="We can't judge a number that we can't read.",
            example=words.about_cell(missing.iloc[0].to_dict()),
            ids=tuple(missing.id),
            section="What the scan leaves in doubt",
        )
    unexplained = lines[lines.verdict == "unexplained"]
    if not unexplained.empty:
        yield Finding(
            paper=paper.key,
            slug="unexplained",
            kind="open",
            source="open",
            title="Numbers that we can't explain",
            text=paper.open_question,
            example=words.about_cell(unexplained.iloc[0].to_dict()),
            ids=tuple(unexplained.id),
            section=paper.open_section,
        )


@cache
def of_paper(key: str) -> list[Finding]:
    """A paper's findings, with those that matter most first."""
    paper = papers.paper_named(key)
    lines = ledger(key)
    found = [
        *_false_claims(paper),
        *_departures(paper, lines),
        *_misprints(paper, lines),
        *_left_open(paper, lines),
    ]
    return sorted(found, key=lambda finding: _KINDS.index(finding.kind))
