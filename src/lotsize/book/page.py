"""The parts that every paper's chapter and audit have."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from .. import papers
from .._verdicts.printed import beside
from .._write import markdown_text, rows_of
from ..papers._ledger import tables
from ..papers._ledger.words import row_in_words
from ..papers._paper import Paper
from ..papers._reference import in_prose
from ..papers._table import table_name
from ._markup import badge, citable, html, in_ledger, in_page, tag, typeset
from ._markup import folded as folded
from ._markup import say as say
from ._markup import table as table
from ._paper_table import compare as compare
from ._paper_table import printed_value as printed_value
from ._style import show_plot as show_plot
from ._style import use_style as use_style

_HOW_IT_AROSE = {
    "reproduced": (
        "follows from the paper's own formulas",
        "follow from the paper's own formulas",
    ),
    "traced": (
        "comes from a calculation that departs from the paper's text",
        "come from a calculation that departs from the paper's text",
    ),
    "misprint": (
        "has a slip in one digit or point (in the paper or in our scan)",
        "have a slip in one digit or point (in the paper or in our scan)",
    ),
    "illegible": ("is missing from our copy", "are missing from our copy"),
    "unexplained": ("is unexplained", "are unexplained"),
}
_WHETHER_TRUE = {
    "holds": ("holds", "hold"),
    "holds_conditionally": ("holds under a condition", "hold under a condition"),
    "false": ("is false", "are false"),
    "not_judged": ("could not be judged", "could not be judged"),
}


def cell(name: str) -> Any:
    """One line of the ledger."""
    return tables.ledger(name.split("/")[0]).set_index("id").loc[name]


def model_of(line: Any, as_used: bool = False) -> Any:
    """The model that a line of the ledger is about."""
    paper = papers.paper_named(line.paper)
    case = paper.case(paper.cell(line))
    return case.as_used if as_used else case.model


def place(line: Any) -> str:
    inputs = row_in_words(line.paper, line.table, line.row)
    return ", ".join(filter(None, (table_name(line.table), markdown_text(inputs))))


def rounded_up(share: float) -> str:
    """A percentage of two digits that is at least `share`."""
    unit = 10.0 ** (math.floor(math.log10(100 * share)) - 1)
    return f"{math.ceil(100 * share / unit) * unit:g}%"


def _listed(column: "pd.Series[str]", phrases: Mapping[str, tuple[str, str]]) -> str:
    """Counts in a sentence. Each phrase has a form for one and a form for several."""
    counts = column.value_counts()
    parts = [
        f"{counts[word]} {one if counts[word] == 1 else several}"
        for word, (one, several) in phrases.items()
        if word in counts
    ]
    return in_prose(parts)


def source(key: str) -> None:
    """For a chapter: the paper's citation, and where the evidence is."""
    say(f"""
        **The paper.** {reference(papers.paper_named(key))}

        The [audit]({key}-audit.ipynb) has the evidence for what we found. We worked from a scan,
        and our transcription of it is [model-labelled](method.ipynb#What-model-labelled-means).
    """)


def summary(key: str) -> None:
    """For an audit: the counts of what we found, and how far they can be trusted."""
    paper = papers.paper_named(key)
    lines = tables.ledger(key)
    holding = (lines.standing == "holds").sum()
    others = lines.verdict[lines.verdict != "confirmed"]
    if others.empty:
        numbers = f"All {len(lines)} are the exact answer of the paper's own model."
    else:
        the_rest = "the others" if holding else f"the {len(lines)}"
        numbers = (
            f"We checked {len(lines)}, and {holding or 'none'} of them"
            f" {'is' if holding <= 1 else 'are'} the exact answer of the paper's own model."
            f" Of {the_rest}, {_listed(others, _HOW_IT_AROSE)}."
        )

    claimed = tables.claims(key)
    if claimed.empty:
        statements = "We have not checked any."
    elif (claimed.verdict == "holds").all():
        statements = f"We checked {len(claimed)}, and each of them holds."
    else:
        verdicts = _listed(claimed.verdict, _WHETHER_TRUE)
        statements = f"We checked {len(claimed)}. Of those, {verdicts}."
    if unsure := (claimed.source == "undetermined").sum():
        statements += f" For {unsure} of the false ones, our reading of the paper may be at fault."

    say(f"""
        This page examines {paper.reference.name}. The chapter [{paper.title}]({key}.ipynb) defines
        the symbols and rebuilds the printed numbers. Our equations, figures and tables are
        numbered on from that chapter's, but no input that you change there affects this page.

        - **Its printed numbers.** {numbers}
        - **Its claims.** {statements}

        The [method](method.ipynb) explains how we judge. Our copy of the paper is scanned text. An
        AI language model transcribed it, and no person has checked that work. The authors have not
        been consulted.
    """)


def reference(paper: Paper) -> str:
    """All that we know of a paper's authors, title and place of publication, as Markdown."""
    return markdown_text(paper.reference.in_full)


def unclear(key: str) -> None:
    """What our copy of a paper leaves in doubt."""
    html(tag("ul", *(tag("li", typeset(line)) for line in papers.paper_named(key).unclear)))


def cells(key: str) -> None:
    """Where a paper's numbers are listed one to a line."""
    lines = tables.ledger(key)
    say(f"""
        The [ledger]({in_ledger(lines.id.iloc[0])}) has a line for each of the {len(lines)} numbers,
        with its right value, the calculation that gives it, and a citation.
    """)


def misprints(key: str) -> None:
    """Each misprint of a paper, beside the number that the rest of its row implies."""
    meanings = papers.paper_named(key).meanings
    lines = tables.ledger(key).query("verdict == 'misprint'")
    rows = [
        (
            place(line),
            markdown_text(meanings.get(line.quantity, line.quantity)),
            line.printed,
            beside(line.printed, line.recomputed),
        )
        for line in rows_of(lines)
    ]
    table(["Row", "Cell", "Printed", "The row implies"], rows, ["", "", "s", "s"])


def claims(key: str) -> None:
    """Each of a paper's claims, with its verdict and the evidence."""
    items = []
    lines = tables.claims(key).to_dict("records")
    for line, claim in zip(lines, papers.paper_named(key).checked_claims, strict=True):
        link = tag("a", "In the ledger", href=in_ledger(line["id"]))
        for name, heading in ((key, claim.lesson), (f"{key}-audit", claim.section)):
            if heading:
                link = tag("a", "The working", href=in_page(name, heading)) + " · " + link
        statement = tag("p", badge(claim.verdict), " ", tag("strong", typeset(claim.claim)))
        evidence = tag("p", typeset(claim.evidence), " ", link)
        items.append(tag("li", statement, evidence, **citable(line)))
    html(tag("ul", *items, class_="lotsize-claims"))


def beside_package(best: Any, **plain: float) -> None:
    """A plain solver's results beside the package's `best`, and whether the two agree."""
    if best.status != "optimal":
        say(f"**There is no optimum,** whatever the plain solver says. {best.message}")
        return
    rows = [(f"`{name}`", value, getattr(best, name)) for name, value in plain.items()]
    table(["Result", "Plain solver", "Package"], rows, ["", ".7g", ".7g"])
    if all(math.isclose(ours, its, rel_tol=1e-3, abs_tol=1e-4) for _, ours, its in rows):
        say("The two agree, to the accuracy of the plain solver.")
    else:
        say("**The two differ.** These inputs are beyond the plain solver, as explained below.")


def losses(rows: Iterable[tuple[str, float, float, float]], total: str, changeable: str) -> None:
    """What policies lose, from (label, loss, total, the part of it that a policy can change)."""
    shares = [(label, loss, loss / whole, loss / part) for label, loss, whole, part in rows]
    headers = ["Policy", "Loss", f"Share of {total}", f"Share of {changeable}"]
    table(headers, shares, ["", ".2f", ".3%", ".2%"])
