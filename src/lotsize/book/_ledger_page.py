"""The ledger's page: every cell and claim. The site adds the controls that filter them."""

from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

from .. import papers
from .._verdicts.printed import beside
from ..papers._ledger import cite, findings, tables
from ..papers._paper import Paper
from . import _changes
from ._markup import badge, citable, html, in_page, tag, typeset

_NUMBERS = ("Printed", "Recomputed", "Exact")

Line = Mapping[Any, Any]

_WHOSE_FAULT = {
    "paper": "The fault lies with the paper.",
    "scan": "The fault lies with our scan.",
    "undetermined": "We can't tell where the fault lies.",
    "": "",
}
_REGRETS = {"regret": "Regret", "regret_as_used": "Regret at the inputs used"}


def _notes(line: Line) -> str:
    """What the columns of a cell's row leave out."""
    notes = [line["cause"], _WHOSE_FAULT[line["source"]]]
    if any(line[column] >= 0.005 for column in _REGRETS):
        for column, label in _REGRETS.items():
            if amount := beside("0.", line[column]):
                notes.append(f"{label}: {amount}.")
    return escape(" ".join(filter(None, notes)))


def _ways_out(line: Line, own_findings: Iterable[findings.Finding]) -> str:
    """Links to where a cell or claim stands, to its findings and to their evidence."""
    key = line["paper"]
    if "table" in line:
        links = [tag("a", "in its table", href=f"{key}.ipynb{cite.anchor(line['id'])}")]
    else:
        links = [tag("a", "in the audit", href=f"{key}-audit.ipynb{cite.anchor(line['id'])}")]
    for finding in own_findings:
        erratum = tag("a", finding.slug, href=f"errata.ipynb{cite.anchor(finding.id)}")
        evidence = tag("a", "evidence", href=in_page(f"{key}-audit", finding.section))
        links.append(f"the finding {erratum} and its {evidence}")
    return f"See it {'; '.join(links)}."


def _row(line: Line, notes: str, *cells: str) -> str:
    """`notes` and `cells` are HTML. The filter reads the row's data attributes."""
    since, change = _changes.since_release(line)
    own_findings = [one for one in findings.of_paper(line["paper"]) if line["id"] in one.ids]
    name = escape(line["id"]).replace("/", "/<wbr>").replace(",", ",<wbr>")
    first = [
        tag("a", name, href=cite.anchor(line["id"])),
        tag("div", notes, class_="lotsize-note"),
        tag("div", _ways_out(line, own_findings), class_="lotsize-note lotsize-ways"),
    ]
    if change:
        first.append(tag("div", escape(change), class_=f"lotsize-note since-{since}"))
    return tag(
        "tr",
        tag("td", *first),
        *cells,
        **citable(line),
        data_paper=line["paper"],
        data_standing=line.get("standing", ""),
        data_verdict=line["verdict"],
        data_since=since,
        data_finding=" ".join(one.id for one in own_findings),
    )


def _outcome(line: Line) -> list[str]:
    """A cell's three numbers, its standing and its verdict."""
    ours = (beside(line["printed"], line[name]) for name in ("recomputed", "exact"))
    numbers = zip(_NUMBERS, (line["printed"], *ours), strict=True)
    cells = [tag("td", text or "–", class_="number", data_label=label) for label, text in numbers]
    for name in ("standing", "verdict"):
        cells.append(tag("td", badge(line[name]), data_label=name.capitalize()))
    return cells


def _listing(label: str, headers: Iterable[str], rows: Iterable[str]) -> str:
    """A list of cells or claims. In a narrow window the site sets each row as a block."""
    titles = (
        tag("th", header, scope="col", class_="number" if header in _NUMBERS else "")
        for header in headers
    )
    head = tag("thead", tag("tr", *titles))
    cells = tag("table", head, tag("tbody", *rows), class_="lotsize-cells", aria_label=label)
    return tag("div", cells, class_="lotsize-list")


def _section(paper: Paper) -> str:
    """One paper's name, with its cells and its claims."""
    cells = [
        _row(line, _notes(line), *_outcome(line))
        for line in tables.ledger(paper.key).to_dict("records")
    ]
    claims = []
    lines = tables.claims(paper.key).to_dict("records")
    for line, claim in zip(lines, paper.checked_claims, strict=True):
        notes = f"{tag('strong', typeset(claim.claim))} {typeset(claim.evidence)}"
        claims.append(_row(line, notes, tag("td", badge(line["verdict"]), data_label="Verdict")))
    name = paper.reference.name
    chapter = tag("a", escape(paper.title), href=f"{paper.key}.ipynb")
    audit = tag("a", "Its audit", href=f"{paper.key}-audit.ipynb")
    named = f"{tag('strong', chapter)} ({paper.key}): {escape(name)} · {audit}"
    title = tag("p", named, class_="paper-name")
    headers = ["Cell", *_NUMBERS, "Standing", "Verdict"]
    of_cells = _listing(f"Cells of {paper.key}", headers, cells)
    of_claims = _listing(f"Claims of {paper.key}", ["Claim", "Verdict"], claims)
    return tag("div", title, of_cells, of_claims, class_="lotsize-paper")


def ledger() -> None:
    """All cells and claims, paper by paper."""
    sections = map(_section, papers.all_papers().values())
    html(tag("div", *sections, class_="lotsize-ledger"))
