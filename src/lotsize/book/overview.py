"""What spans all papers: the front page's lists, the notation and the ledger's columns."""

from collections.abc import Mapping, Sequence

import pandas as pd

from .. import papers
from .._verdicts.judge import COLUMNS, STANDINGS, VERDICTS
from .._write import markdown_text
from ..papers._ledger import tables
from ..papers._ledger.tables import CLAIM_COLUMNS, CLAIM_VERDICTS
from ._changes import since_release as since_release
from ._gaps import gap_counts as gap_counts
from ._gaps import gaps as gaps
from ._ledger_page import ledger as ledger
from ._markup import html, say, table, tag


def _outcome(claims: pd.DataFrame) -> tuple[str, str]:
    """Whether a paper holds, and the verdict whose look that takes. Only its own faults count."""
    failing = claims.query("source == 'paper' and kind != 'formula'")
    if len(failing) > 1:
        return f"{len(failing)} main claims fail", "false"
    if len(failing) == 1:
        return "one main claim fails", "false"
    return "main claims hold", "holds"


def at_a_glance() -> None:
    """Whether each paper holds, in two lines."""
    items = []
    for key, paper in papers.all_papers().items():
        lines = tables.ledger(key)
        outcome, look = _outcome(tables.claims(key))
        title = tag("a", f"{paper.number}. {paper.title}", href=f"{key}.ipynb")
        verdict = tag("span", outcome, class_=f"verdict verdict-{look}")
        exact = f"{(lines.standing == 'holds').sum()} of {len(lines)} numbers exact"
        items.append(tag("li", tag("strong", title), " ", tag("div", verdict, " ", exact)))
    html(tag("ul", *items, class_="lotsize-glance"))


def papers_with(findings: Mapping[str, str]) -> None:
    """Each paper by our name and by its own, followed by what `findings` says of it."""
    for key, paper in papers.all_papers().items():
        name = markdown_text(paper.reference.name)
        say(f"**[{paper.number}. {paper.title}]({key}.ipynb)** (`{key}`) checks {name}.")
        if key in findings:
            say(findings[key])


def _counts(lines: pd.DataFrame, column: str, words: Sequence[str], question: str) -> None:
    """How often each word stands in a column, with a column for each paper."""
    counts = pd.crosstab(lines[column], lines.paper)
    counts = counts.reindex(index=list(words), columns=list(papers.all_papers()), fill_value=0)
    counts["All"] = counts.sum(axis="columns")
    counts.loc["**all**"] = counts.sum()
    chapters = [f"[{paper.number}]({key}.ipynb)" for key, paper in papers.all_papers().items()]
    rows = [[str(word).replace("_", " "), *row] for word, row in counts.iterrows()]
    table([question, *chapters, "All"], rows, ["", *["d"] * counts.shape[1]])


def scoreboard() -> None:
    """Standing, verdict and claims of every paper."""
    lines = tables.ledger()
    _counts(lines, "standing", STANDINGS, "Is the number right?")
    _counts(lines, "verdict", VERDICTS, "How did it arise?")
    _counts(tables.claims(), "verdict", CLAIM_VERDICTS, "Is the claim true?")
    say(f"""
        The columns are the chapters. Of the {len(lines)} numbers, {(lines.repeat_of != "").sum()}
        repeat another cell of the same paper, and so are no further evidence.
    """)


def notation() -> None:
    symbols = {key: paper.notation for key, paper in papers.all_papers().items()}
    rows = [
        [f"`{name}`", *(f"${own[name]}$" if name in own else "" for own in symbols.values())]
        for name in dict.fromkeys(name for own in symbols.values() for name in own)
    ]
    table(["Our name", *(f"[{key}]({key}.ipynb)" for key in symbols)], rows)


def paddings() -> None:
    """The columns whose trailing zeros do not count, with the evidence."""
    for key, paper in papers.all_papers().items():
        for padding in dict.fromkeys(paper.padding.values()):
            places = ", ".join(
                f"`{'/'.join(at)}`" for at, p in paper.padding.items() if p == padding
            )
            say(f"**{key}** ({places}). {markdown_text(padding.evidence)}")


def columns(of_claims: bool = False) -> None:
    described = CLAIM_COLUMNS if of_claims else COLUMNS
    table(["Column", "Holds"], [(f"`{n}`", markdown_text(text)) for n, text in described.items()])
