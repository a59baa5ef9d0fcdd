"""Computed prose and tables, in forms that read the same on the site and in JupyterLab."""

from collections.abc import Iterable, Sequence
from html import escape
from inspect import cleandoc
from typing import Any
from urllib.parse import quote

import pandas as pd
from IPython import display

from .. import papers
from .._ledger import tables
from .._ledger.cite import beside
from .._ledger.judge import STANDINGS, VERDICTS
from .._tools.writing import markdown_text as plain
from .._tools.writing import rows_of
from ..models._arguments import Choice

_display: Any = display  # IPython's display functions have no annotations


def say(text: str) -> None:
    """Show Markdown. A number in prose comes through here, from code."""
    _display.display(_display.Markdown(cleandoc(text)))


def html(text: str) -> None:
    _display.display(_display.HTML(text))


def table(headers: Sequence[str], rows: Iterable[Sequence[Any]], forms: Sequence[str] = ()) -> None:
    """A Markdown table. A column with a format holds numbers, and shows NaN as a dash."""
    forms = [*forms, *[""] * (len(headers) - len(forms))]
    lines = [list(headers), ["--:" if form else ":--" for form in forms]]
    lines += [
        [format(v, form) if v == v else "–" for v, form in zip(row, forms, strict=True)]
        for row in rows
    ]
    say("\n".join(f"| {' | '.join(line)} |" for line in lines))


def cell(name: str) -> Any:
    """One line of the ledger."""
    return tables.ledger(name.split("/")[0]).set_index("id").loc[name]


def link(name: str) -> str:
    return f"ledger.html#{quote(name, safe='/=,')}"


def badge(word: str) -> str:
    return f'<span class="verdict verdict-{word}">{word.replace("_", " ")}</span>'


def counted(column: "pd.Series[str]", order: Sequence[str]) -> str:
    counts = column.value_counts()
    return ", ".join(f"{counts[word]} {word.replace('_', ' ')}" for word in order if word in counts)


def summary(key: str) -> None:
    """The paper's citation, and the counts of what we found."""
    fields = dict(
        line.strip(" ,").split(" = ", 1)
        for line in papers._one(key).read("citation.bib").splitlines()
        if " = " in line
    )
    text = {
        name: value.replace("{", "").replace("}", "").replace("--", "–")
        for name, value in fields.items()
    }
    authors = text["author"].replace(" and ", "; ") + " " if "author" in text else ""
    lines, claimed = tables.ledger(key), tables.claims(key)
    say(
        f"**The paper.** {authors}*{plain(text['title'])}*."
        f" {text.get('note', '').rstrip('.')}.\n\n- **Are its {len(lines)} numbers right?**"
        f" {counted(lines.standing, STANDINGS)}. Of them, {(lines.repeat_of != '').sum()} repeat"
        f" another cell.\n- **How did they arise?** {counted(lines.verdict, VERDICTS)}.\n- **Are"
        f" its {len(claimed)} claims true?**"
        f" {counted(claimed.verdict, ('holds', 'holds_conditionally', 'false'))}.\n\nThe"
        " [method](method.md) defines these words. The authors have not been consulted."
    )


def scoreboard() -> None:
    """Standing, verdict and claims of every paper."""
    boards = (
        (tables.ledger(), "standing", STANDINGS, "Is the number right?"),
        (tables.ledger(), "verdict", VERDICTS, "How did it arise?"),
        (
            tables.claims(),
            "verdict",
            ("holds", "holds_conditionally", "false"),
            "Is the claim true?",
        ),
    )
    for lines, column, words, question in boards:
        groups = [
            (f"[{p.title}]({key}.md)", lines[lines.paper == key])
            for key, p in papers._all().items()
        ]
        rows = [
            [name, *((group[column] == word).sum() for word in words)]
            + ([len(group), (group.repeat_of != "").sum()] if column == "standing" else [])
            for name, group in [*groups, ("**All**", lines)]
        ]
        headers = [question, *(word.replace("_", " ") for word in words)]
        headers += ["all", "of which repeats"] * (column == "standing")
        table(headers, rows, ["", *"d" * (len(headers) - 1)])


def notation(key: str, number: int = 1) -> None:
    """The paper's symbols with our names, the units and the example's values."""
    model, rows = papers.example(key, number), []
    for name, symbol in papers._one(key).notation.items():
        if argument := model._parameters().get(name):
            unit = (
                ""
                if isinstance(argument.allowed, Choice)
                else argument.unit.replace("^decay_shape", r"$^\beta$")
            )
            rows.append((f"${symbol}$", f"`{name}`", unit, f"{getattr(model, name):.6g}"))
        else:
            rows.append(
                (
                    f"${symbol}$",
                    f"`{name}`",
                    "decision" if name in model._decisions else "result",
                    "",
                )
            )
    table(["Symbol", "Our name", "Unit", "Example"], rows)


def all_notation() -> None:
    found = papers._all()
    names = dict.fromkeys(name for paper in found.values() for name in paper.notation)
    rows = [
        [
            f"`{name}`",
            *(f"${p.notation[name]}$" if name in p.notation else "" for p in found.values()),
        ]
        for name in names
    ]
    table(["Our name", *(f"[{key}]({key}.md)" for key in found)], rows)


def parameters(model: Any) -> None:
    rows = [
        (
            f"`{name}`",
            a.unit.replace("^decay_shape", " to the power of the shape"),
            a.allowed.words + ", or a function" * a.may_be_function,
            f"`{a.default!r}`" if isinstance(a.default, float | str | bool | None) else "required",
        )
        for name, a in model._parameters().items()
    ]
    table(["Argument", "Unit", "Range", "Default"], rows)


def unclear(key: str) -> None:
    say("\n".join(f"- {plain(line)}" for line in papers._one(key).unclear))


def scrolling(label: str, headers: Sequence[str], rows: Iterable[str], kind: str = "") -> str:
    head = "".join(f'<th scope="col">{header}</th>' for header in headers)
    return (
        '<div class="lotsize-scroll" role="region" tabindex="0"'
        f' aria-label="{escape(label)}"><table class="lotsize-cells'
        f' {kind}"><thead><tr>{head}</tr></thead><tbody>{"".join(rows)}</tbody></table></div>'
    )


def cells(key: str) -> None:
    """Every table of a paper: as printed, as we recompute it, and as it should be."""
    for name, lines in tables.ledger(key).groupby("table", sort=False):
        numbers = ["recomputed", "exact"] + ["exact_as_used"] * bool(
            lines.exact_as_used.notna().any()
        )
        rows = [
            f'<tr id="{escape(line.id)}"><td>{escape(line.row).replace(",", ", ")}</td><td><a'
            f' href="{link(line.id)}">{escape(line.quantity)}</a></td><td'
            f' class="number">{line.printed}</td>'
            + "".join(
                f'<td class="number">{beside(line.printed, getattr(line, n)) or "–"}</td>'
                for n in numbers
            )
            + f"<td>{badge(line.standing)}</td><td>{badge(line.verdict)}</td></tr>"
            for line in rows_of(lines)
        ]
        title = str(name).replace("text-", "section-").replace("-", " ").capitalize()
        headers = [
            "Row",
            "Cell",
            "Printed",
            *(n.replace("_", " ").capitalize() for n in numbers),
            "Standing",
            "Verdict",
        ]
        html(
            f'<details class="lotsize-table"{" open" * (len(rows) <= 12)}>'
            f"<summary><strong>{title}:</strong> {counted(lines.verdict, VERDICTS)}</summary>"
            f"{scrolling(title, headers, rows)}</details>"
        )


def claims(key: str) -> None:
    items = (
        f'<li id="{line.id}"><p>{badge(line.verdict)}'
        f" <strong>{escape(line.claim)}</strong></p><p>{escape(line.evidence)} <a"
        f' href="{link(line.id)}" aria-label="Cite {line.id}">Cite</a></p></li>'
        for line in rows_of(tables.claims(key))
    )
    html(f'<ul class="lotsize-claims">{"".join(items)}</ul>')


def losses(rows: Iterable[tuple[str, float, float, float]], total: str, changeable: str) -> None:
    """What policies lose, from (label, loss, total, the part of it that a policy can change)."""
    shares = [(label, loss, loss / whole, loss / part) for label, loss, whole, part in rows]
    table(
        ["Policy", "Loss", f"Share of {total}", f"Share of {changeable}"],
        shares,
        ["", ".2f", ".3%", ".2%"],
    )
