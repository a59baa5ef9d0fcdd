"""The ledger's page: every cell and claim, under the controls that filter them."""

from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

from .. import papers
from .._verdicts.judge import STANDINGS, VERDICTS
from .._verdicts.printed import beside
from ..papers._ledger import cite, findings, tables
from ..papers._ledger.tables import CLAIM_VERDICTS
from ..papers._paper import Paper
from . import _changes
from ._markup import badge, citable, html, tag, typeset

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


def _row(line: Line, notes: str, *cells: str) -> str:
    """`notes` and `cells` are HTML. The filter reads the row's data attributes."""
    since, change = _changes.since_release(line)
    own_findings = [one.id for one in findings.of_paper(line["paper"]) if line["id"] in one.ids]
    name = escape(line["id"]).replace("/", "/<wbr>").replace(",", ",<wbr>")
    first = [
        tag("a", name, href=cite.anchor(line["id"])),
        tag("span", notes, class_="lotsize-note"),
    ]
    if change:
        first.append(tag("span", escape(change), class_=f"lotsize-note since-{since}"))
    return tag(
        "tr",
        tag("td", *first),
        *cells,
        **citable(line),
        data_paper=line["paper"],
        data_standing=line.get("standing", ""),
        data_verdict=line["verdict"],
        data_printed=line.get("printed", ""),
        data_since=since,
        data_finding=" ".join(own_findings),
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
    return tag(
        "div",
        title,
        _listing(f"Cells of {paper.key}", headers, cells),
        _listing(f"Claims of {paper.key}", ["Claim", "Verdict"], claims),
        class_="lotsize-paper",
        data_names=f"{paper.title} {name} {' '.join(paper.reference.authors)}",
    )


def _menu(name: str, label: str, choices: Iterable[tuple[str, str]]) -> str:
    options = [tag("option", escape(text), value=value) for value, text in [("", "all"), *choices]]
    return tag("label", f"{label} ", tag("select", *options, name=name))


def _spaced(words: Iterable[str]) -> list[tuple[str, str]]:
    return [(word, word.replace("_", " ")) for word in words]


def _controls() -> str:
    """They only work on the site, whose script shows them."""
    named = [(key, f"{key}: {paper.reference.name}") for key, paper in papers.all_papers().items()]
    found = [(one.id, one.id) for key in papers.all_papers() for one in findings.of_paper(key)]
    search = '<input type="search" name="text" placeholder="number, author, ID or word">'
    form = tag(
        "form",
        tag("label", f"Search {search}"),
        _menu("paper", "Paper", named),
        _menu("standing", "Standing", _spaced(STANDINGS)),
        _menu("verdict", "Verdict", _spaced(VERDICTS + CLAIM_VERDICTS)),
        _menu("finding", "Finding of the errata", found),
        _menu("since", f"Since {_changes.EARLIER}", _spaced(["changed", "reworded", "same"])),
        tag("button", "Show all", type="reset"),
        tag("output", aria_live="polite"),
        class_="lotsize-filter",
        role="search",
        aria_label="Ledger",
        autocomplete="off",
    )
    return tag("template", form)


def ledger() -> None:
    """All cells and claims, paper by paper."""
    sections = map(_section, papers.all_papers().values())
    html(tag("div", _controls(), *sections, class_="lotsize-ledger"))
