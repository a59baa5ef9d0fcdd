"""The parts that every paper's chapter has, computed from the ledger."""

import math
import re
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

import pandas as pd

from .. import papers
from .._ledger import tables
from .._ledger.cite import beside
from .._ledger.judge import STANDINGS, VERDICTS
from .._ledger.tables import CLAIM_VERDICTS
from .._tools.writing import markdown_text, rows_of
from ._markup import badge, citable, html, in_ledger, outcome_cells, scrolling, tag
from ._markup import say as say
from ._markup import table as table


def cell(name: str) -> Any:
    """One line of the ledger."""
    return tables.ledger(name.split("/")[0]).set_index("id").loc[name]


def model_of(line: Any, as_used: bool = False) -> Any:
    """The model that a line of the ledger is about."""
    paper = papers._one(line.paper)
    case = paper.case(paper.cell(line))
    return case.as_used if as_used else case.model


def _title(table: str) -> str:
    return table.replace("text-", "section-").replace("-", " ").capitalize()


def place(line: Any) -> str:
    return f"{_title(line.table)}, {markdown_text(line.row).replace(',', ', ')}"


def symbol(key: str, name: str) -> str:
    return papers._one(key).notation[name]


def rounded_up(share: float) -> str:
    """A percentage of two digits that is at least `share`."""
    unit = 10.0 ** (math.floor(math.log10(100 * share)) - 1)
    return f"{math.ceil(100 * share / unit) * unit:g}%"


def _counted(column: "pd.Series[str]", order: Sequence[str]) -> str:
    counts = column.value_counts()
    return "; ".join(
        f"{word.replace('_', ' ')}: {counts[word]}" for word in order if word in counts
    )


def summary(key: str) -> None:
    """The paper's citation, and the counts of what we found."""
    entry = re.sub("[{}]", "", papers._one(key).read("citation.bib")).replace("--", "–")
    fields = dict(re.findall(r"(\w+) = (.*?),?$", entry, re.MULTILINE))
    authors = fields["author"].replace(" and ", "; ") + " " if "author" in fields else ""
    lines, claimed = tables.ledger(key), tables.claims(key)
    unsure = (claimed.source == "undetermined").sum()
    reading = f" Of the false, {unsure} may be our misreading." if unsure else ""
    repeats = (lines.repeat_of != "").sum()
    say(f"""
        **The paper.** {authors}*{markdown_text(fields["title"])}*. {fields.get("note", "")}.

        - **Are its {len(lines)} numbers right?**
          {_counted(lines.standing, STANDINGS).capitalize()}.
          {f"Of them, {repeats} repeat another cell." if repeats else "None repeats another."}
        - **How did they arise?** {_counted(lines.verdict, VERDICTS).capitalize()}.
        - **Are its {len(claimed)} claims true?**
          {_counted(claimed.verdict, CLAIM_VERDICTS).capitalize()}.{reading}

        The [method](method.md) defines these words. The authors have not been consulted.
    """)


def notation(key: str, number: int = 1) -> None:
    """The paper's symbols with our names, the units and the example's values."""
    model, rows = papers.example(key, number), []
    for name, symbol in papers._one(key).notation.items():
        unit, value = "decision" if name in model._decisions else "result", ""
        if argument := model._parameters().get(name):
            unit = argument.unit.replace("^decay_shape", r"$^\beta$")
            given = getattr(model, name)
            value = "a function" if callable(given) else f"{given:.6g}" if given else str(given)
        rows.append((f"${symbol}$", f"`{name}`", unit, value))
    table(["Symbol", "Our name", "Unit", "Example"], rows)


def unclear(key: str) -> None:
    say("\n".join(f"- {markdown_text(line)}" for line in papers._one(key).unclear))


def cells(key: str) -> None:
    """Every table of a paper: as printed, as we recompute it, and as it should be."""
    for name, lines in tables.ledger(key).groupby("table", sort=False):
        columns = {"recomputed": "Recomputed", "exact": "Exact"}
        if lines.exact_as_used.notna().any():
            columns["exact_as_used"] = "As used"
        rows = [
            tag(
                "tr",
                tag("td", escape(line["row"]).replace(",", ", ")),
                tag("td", tag("a", line["quantity"], href=in_ledger(line["id"]))),
                *outcome_cells(line, list(columns)),
                **citable(line),
            )
            for line in lines.to_dict("records")
        ]
        title = _title(str(name))
        headers = ["Row", "Cell", "Printed", *columns.values(), "Standing", "Verdict"]
        heading = tag("summary", tag("strong", f"{title}: "), _counted(lines.verdict, VERDICTS))
        state = {"open": ""} if len(rows) <= 12 else {}
        html(
            tag(
                "details", heading, scrolling(title, headers, rows), class_="lotsize-table", **state
            )
        )


def near_misses(lines: pd.DataFrame, header: str = "Our route") -> None:
    rows = [
        (
            place(line),
            markdown_text(line.quantity),
            line.printed,
            beside(line.printed, line.recomputed),
        )
        for line in rows_of(lines)
    ]
    table(["Row", "Cell", "Printed", header], rows, ["", "", "s", "s"])


def misprints(key: str) -> None:
    near_misses(tables.ledger(key).query("verdict == 'misprint'"), "The row implies")


def claims(key: str) -> None:
    items = []
    for line in tables.claims(key).to_dict("records"):
        link = tag("a", "Cite", href=in_ledger(line["id"]), aria_label=f"Cite {line['id']}")
        claim = tag("p", badge(line["verdict"]), " ", tag("strong", escape(line["claim"])))
        items.append(
            tag("li", claim, tag("p", escape(line["evidence"]), " ", link), **citable(line))
        )
    html(tag("ul", *items, class_="lotsize-claims"))


def losses(rows: Iterable[tuple[str, float, float, float]], total: str, changeable: str) -> None:
    """What policies lose, from (label, loss, total, the part of it that a policy can change)."""
    shares = [(label, loss, loss / whole, loss / part) for label, loss, whole, part in rows]
    headers = ["Policy", "Loss", f"Share of {total}", f"Share of {changeable}"]
    table(headers, shares, ["", ".2f", ".3%", ".2%"])
