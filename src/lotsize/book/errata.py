"""The errata as a page: each finding with its right value, its cells and its evidence."""

import re
from html import escape

from .. import papers
from ..papers._ledger import cite
from ..papers._ledger.findings import Finding, of_paper
from . import page
from ._markup import html, in_ledger, in_page, tag, typeset

_SUBSCRIPTED = re.compile(r"\b[A-Z]_[a-z]\b")  # a symbol such as Q_d, in plain text
_WHOSE = {  # by a finding's source: the label, and the verdict whose look it takes
    "paper": ("the paper errs", "false"),
    "undetermined": ("fault undetermined", "unexplained"),
    "open": ("unexplained", "unexplained"),
    "scan": ("our scan", "illegible"),
    "": ("no fault", "holds"),
}


def _item(finding: Finding) -> str:
    label, look = _WHOSE[finding.source]
    badge = tag("span", label, class_=f"verdict verdict-{look}")
    parts = [
        tag("p", badge, " ", tag("strong", typeset(finding.title))),
        tag("p", typeset(finding.text)),
    ]
    if finding.example:
        start = "For example," if len(finding.ids) > 1 else "Here"
        example = typeset(_SUBSCRIPTED.sub(r"$\g<0>$", f"{start} {finding.example}."))
        parts.append(tag("p", tag("em", "The right value. "), example))

    lines = f"its {len(finding.ids)} cells" if len(finding.ids) > 1 else "its line"
    evidence = f"the section “{finding.section}” of the audit"
    to_ledger = tag("a", f"{lines} in the ledger", href=in_ledger(finding.id))
    to_audit = tag("a", escape(evidence), href=in_page(f"{finding.paper}-audit", finding.section))
    parts.append(
        tag("p", f"See {to_ledger}, and the evidence in {to_audit}.", class_="lotsize-where")
    )
    return tag("li", *parts, id=finding.id, class_="lotsize-citable")


def of(key: str) -> None:
    """One paper's name, its findings, and what our scan of it leaves in doubt."""
    paper = papers.paper_named(key)
    pages = f"[a chapter]({key}.ipynb) and [an audit]({key}-audit.ipynb)"
    page.say(f"{page.reference(paper)} It has {pages}, under the name `{key}`.")
    if findings := of_paper(key):
        html(tag("ul", *map(_item, findings), class_="lotsize-findings"))
    else:
        page.say("We found no error in this paper.")
    if conditional := [one for one in paper.checked_claims if one.verdict == "holds_conditionally"]:
        links = (
            tag("a", typeset(one.claim), href=in_ledger(f"{key}/claim/{one.slug}"))
            for one in conditional
        )
        title = tag("summary", "Claims that hold under a condition. We count none as an error.")
        html(tag("details", title, tag("ul", *(tag("li", link) for link in links))))
    if paper.unclear:
        doubts = tag("ul", *(tag("li", typeset(doubt)) for doubt in paper.unclear))
        title = tag("summary", "Where our scan is unclear. None of this is held against the paper.")
        html(tag("details", title, doubts))


def how_to_report() -> None:
    repository = cite.addresses()[1]
    where = f"[the issue tracker]({repository}/issues)" if repository else "the repository's issues"
    page.say(f"""
        We would rather be corrected than be wrong about someone's work. Write to us through
        {where}, or through whoever gave you this copy. Give the ID of the cell or claim, our
        version, and what the original shows. An image of the page settles most cases. A corrected
        verdict keeps its ID and raises the version.
    """)
