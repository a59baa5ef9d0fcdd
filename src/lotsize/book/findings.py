"""The errata and the ledger page, both generated from the ledger."""

from collections.abc import Iterator
from html import escape
from typing import Any, NamedTuple

import pandas as pd

from .. import papers
from .._ledger import cite, tables
from .._ledger.judge import STANDINGS, VERDICTS
from .._tools.writing import rows_of
from ..papers._paper import Cell, Paper
from . import page


class Finding(NamedTuple):
    paper: Paper
    source: str
    rank: tuple[int, float]  # conclusions first, then by the size of the effect
    title: str
    text: str
    ids: list[str]


def effect(paper: Paper, departure: str, lines: pd.DataFrame) -> float:
    """The largest share by which a departure moves a number that it explains."""
    sizes = []
    for line in rows_of(lines):
        routes = paper.routes(Cell(line.table, line.row, line.quantity, paper.numbers))
        used = frozenset(line.departures.split())
        route = next(one for one in routes if used <= set(one.departures))
        sizes.append(abs(line.recomputed / route.compute(used - {departure}) - 1))
    return float(max(sizes))


def _size(share: float) -> str:
    return f"a factor of {1 + share:.1f}" if share > 1 else f"{100 * share:.2g}%"


def _findings(paper: Paper) -> Iterator[Finding]:
    lines = tables.ledger(paper.key)
    for claim in rows_of(tables.claims(paper.key).query("verdict == 'false'")):
        rank = (0 if claim.kind == "conclusion" else 2, 0.0)
        yield Finding(
            paper, claim.source, rank, f"Does not hold: “{claim.claim}”", claim.evidence, [claim.id]
        )
    for name, departure in paper.departures.items():
        found = lines[[name in used.split() for used in lines.departures]]
        share = effect(paper, name, found)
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


def errata(source: str) -> None:
    """The findings whose fault lies with `source`; "open" for the unexplained, "" for no fault."""
    found = [
        one for paper in papers._all().values() for one in _findings(paper) if one.source == source
    ]
    items = []
    for one in sorted(found, key=lambda one: one.rank):
        count = f"{len(one.ids)} cells, the first being " if len(one.ids) > 1 else ""
        items.append(
            f"<li><p><strong>{escape(one.title)}</strong></p><p>{escape(one.text)}</p>"
            '<p class="lotsize-where"><a'
            f' href="{one.paper.key}.html">{escape(one.paper.title)}</a>: {count}'
            f'<a href="{page.link(one.ids[0])}">{escape(one.ids[0])}</a></p></li>'
        )
    page.html(f'<ol class="lotsize-findings">{"".join(items)}</ol>')


def unclear() -> None:
    for key, paper in papers._all().items():
        page.say(f"**[{paper.title}]({key}.md)**")
        page.unclear(key)


def _row(line: Any, cells: str, notes: str) -> str:
    name, standing = escape(line["id"]), line.get("standing", "")
    facts = (
        f'data-paper="{line["paper"]}" data-standing="{standing}" data-verdict="{line["verdict"]}"'
    )
    anchor = page.link(line["id"]).removeprefix("ledger.html")
    return (
        f'<tr id="{name}" {facts} data-citation="{escape(cite.sentence(line))}">'
        f'<td><a href="{anchor}">{name.replace("/", "/<wbr>")}</a>'
        f'<span class="lotsize-note">{escape(notes)}</span></td>{cells}</tr>'
    )


def ledger_page() -> None:
    """All cells and claims, under the controls that filter them."""
    choices = {
        "paper": list(papers._all()),
        "standing": STANDINGS,
        "verdict": (*VERDICTS, "holds", "holds_conditionally", "false"),
    }
    menus = "".join(
        f'<label>{name.capitalize()} <select name="{name}"><option value="">all</option>'
        + "".join(f'<option value="{word}">{word.replace("_", " ")}</option>' for word in words)
        + "</select></label>"
        for name, words in choices.items()
    )
    cell_rows = []
    for line in tables.ledger().to_dict("records"):
        numbers = (
            line["printed"],
            *(cite.beside(line["printed"], line[n]) for n in ("recomputed", "exact")),
        )
        cells = "".join(f'<td class="number">{number or "–"}</td>' for number in numbers)
        notes = line["cause"] + f" Source: {line['source']}." * bool(line["source"])
        for column, words in (
            ("regret", "Regret"),
            ("regret_as_used", "Regret at the inputs used"),
        ):
            notes += (
                f" {words}: {cite.beside('0.', line[column])}." if line[column] >= 0.005 else ""
            )
        cell_rows.append(
            _row(
                line,
                f"{cells}<td>{page.badge(line['standing'])}</td><td>{page.badge(line['verdict'])}</td>",
                notes,
            )
        )
    claim_rows = [
        _row(
            line, f"<td>{page.badge(line['verdict'])}</td>", f"“{line['claim']}” {line['evidence']}"
        )
        for line in tables.claims().to_dict("records")
    ]
    page.html(
        '<div class="lotsize-ledger"><form class="lotsize-filter" role="search" aria-label="Filter'
        ' the ledger"><label>Search <input type="search" name="text" placeholder="an ID, a number'
        f' or a word"></label>{menus}<output aria-live="polite"></output></form>'
        + page.scrolling(
            "Cells",
            ["Cell", "Printed", "Recomputed", "Exact", "Standing", "Verdict"],
            cell_rows,
            "lotsize-wide",
        )
        + page.scrolling("Claims", ["Claim", "Verdict"], claim_rows)
        + "</div>"
    )
