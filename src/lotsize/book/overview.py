"""Tables that span all papers: the scoreboard, the notation and the ledger page."""

from collections.abc import Mapping
from html import escape
from typing import Any

from .. import papers
from .._ledger import cite, tables
from .._ledger.judge import COLUMNS, STANDINGS, VERDICTS
from .._ledger.tables import CLAIM_COLUMNS, CLAIM_VERDICTS
from .._tools.writing import markdown_text
from ._markup import badge, citable, html, outcome_cells, say, scrolling, table, tag


def scoreboard() -> None:
    """Standing, verdict and claims of every paper."""
    for lines, column, words, question in (
        (tables.ledger(), "standing", STANDINGS, "Is the number right?"),
        (tables.ledger(), "verdict", VERDICTS, "How did it arise?"),
        (tables.claims(), "verdict", CLAIM_VERDICTS, "Is the claim true?"),
    ):
        groups = {
            f"[{p.title}]({key}.md)": lines[lines.paper == key] for key, p in papers._all().items()
        }
        headers, rows = [question, *(word.replace("_", " ") for word in words)], []
        for name, group in (groups | {"**All**": lines}).items():
            rows.append([name, *((group[column] == word).sum() for word in words)])
            if column == "standing":
                rows[-1] += [len(group), (group.repeat_of != "").sum()]
        headers += ["all", "of which repeats"] * (column == "standing")
        table(headers, rows, ["", *"d" * (len(headers) - 1)])


def notation() -> None:
    symbols = {key: paper.notation for key, paper in papers._all().items()}
    rows = [
        [f"`{name}`", *(f"${own[name]}$" if name in own else "" for own in symbols.values())]
        for name in dict.fromkeys(name for own in symbols.values() for name in own)
    ]
    table(["Our name", *(f"[{key}]({key}.md)" for key in symbols)], rows)


def paddings() -> None:
    """The columns whose trailing zeros do not count, with the evidence."""
    for key, paper in papers._all().items():
        for padding in dict.fromkeys(paper.padding.values()):
            places = ", ".join(
                f"`{'/'.join(at)}`" for at, p in paper.padding.items() if p == padding
            )
            say(f"**{key}** ({places}). {markdown_text(padding.evidence)}")


def columns(of_claims: bool = False) -> None:
    described = CLAIM_COLUMNS if of_claims else COLUMNS
    table(["Column", "Holds"], [(f"`{n}`", markdown_text(text)) for n, text in described.items()])


def _row(line: Mapping[Any, Any], notes: str, *cells: str) -> str:
    link = tag("a", escape(line["id"]).replace("/", "/<wbr>"), href=cite.anchor(line["id"]))
    facts = {f"data_{name}": line.get(name, "") for name in ("paper", "standing", "verdict")}
    first = tag("td", link, tag("span", escape(notes), class_="lotsize-note"))
    return tag("tr", first, *cells, **citable(line), **facts)


def _filter() -> str:
    controls = [
        tag("label", 'Search <input type="search" name="text" placeholder="ID, number or word">')
    ]
    choices = {"paper": papers._all(), "standing": STANDINGS, "verdict": VERDICTS + CLAIM_VERDICTS}
    for name, words in choices.items():
        options = (tag("option", word.replace("_", " "), value=word) for word in words)
        menu = tag("select", tag("option", "all", value=""), *options, name=name)
        controls.append(tag("label", f"{name.capitalize()} ", menu))
    count = tag("output", aria_live="polite")
    return tag(
        "form", *controls, count, class_="lotsize-filter", role="search", aria_label="Ledger"
    )


def ledger() -> None:
    """All cells and claims, under the controls that filter them."""
    cells = []
    for line in tables.ledger().to_dict("records"):
        notes = line["cause"] + f" Source: {line['source']}." * bool(line["source"])
        for name, words in (("regret", "Regret"), ("regret_as_used", "Regret at the inputs used")):
            notes += f" {words}: {cite.beside('0.', line[name])}." if line[name] >= 0.005 else ""
        cells.append(_row(line, notes, *outcome_cells(line, ["recomputed", "exact"])))
    claims = [
        _row(
            line,
            f"Claim: {line['claim']} Evidence: {line['evidence']}",
            tag("td", badge(line["verdict"])),
        )
        for line in tables.claims().to_dict("records")
    ]
    headers = ["Cell", "Printed", "Recomputed", "Exact", "Standing", "Verdict"]
    both = scrolling("Cells", headers, cells), scrolling("Claims", ["Claim", "Verdict"], claims)
    html(tag("div", _filter(), *both, class_="lotsize-ledger"))
