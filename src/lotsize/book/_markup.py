"""Markdown and HTML outputs, in forms that read the same on the site and in JupyterLab."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from inspect import cleandoc
from typing import Any

from IPython import display

from .._ledger import cite

_display: Any = display  # IPython's display functions have no annotations
_NUMBERS = ("Printed", "Recomputed", "Exact", "As used")


def say(text: str) -> None:
    """Show Markdown. A number in prose comes through here, from code."""
    _display.display(_display.Markdown(cleandoc(text)))


def table(headers: Sequence[str], rows: Iterable[Sequence[Any]], forms: Sequence[str] = ()) -> None:
    """A Markdown table. A column with a format holds numbers, and shows NaN as a dash."""
    forms = [*forms, *[""] * (len(headers) - len(forms))]
    lines = [list(headers), ["--:" if form else ":--" for form in forms]]
    for row in rows:
        lines.append(
            [format(v, form) if v == v else "–" for v, form in zip(row, forms, strict=True)]
        )
    say("\n".join(f"| {' | '.join(line)} |" for line in lines))


def html(text: str) -> None:
    _display.display(_display.HTML(text))


def tag(element: str, /, *children: str, **attributes: str) -> str:
    """An element around children that are HTML already. `class_` and `data_x` are respelt."""
    pairs = "".join(
        f' {name.rstrip("_").replace("_", "-")}="{escape(value)}"'
        for name, value in attributes.items()
    )
    return f"<{element}{pairs}>{''.join(children)}</{element}>"


def in_ledger(name: str) -> str:
    """The address of a cell or claim, from another page."""
    return "ledger.html" + cite.anchor(name)


def citable(line: Mapping[Any, Any]) -> dict[str, str]:
    """The attributes of the element that shows a cell or a claim."""
    return {"id": line["id"], "data_citation": cite.sentence(line)}


def badge(word: str) -> str:
    return tag("span", word.replace("_", " "), class_=f"verdict verdict-{word}")


def outcome_cells(line: Mapping[Any, Any], columns: Sequence[str]) -> list[str]:
    """The printed number, the values in `columns`, the standing and the verdict."""
    numbers = line["printed"], *(cite.beside(line["printed"], line[name]) for name in columns)
    return [
        *(tag("td", number or "–", class_="number") for number in numbers),
        *(tag("td", badge(line[name])) for name in ("standing", "verdict")),
    ]


def scrolling(label: str, headers: Sequence[str], rows: Iterable[str]) -> str:
    """A table that scrolls inside its box."""
    titles = (
        tag("th", header, scope="col", class_="number" * (header in _NUMBERS)) for header in headers
    )
    head = tag("thead", tag("tr", *titles))
    cells = tag("table", head, tag("tbody", *rows), class_="lotsize-cells")
    return tag("div", cells, class_="lotsize-scroll", role="region", tabindex="0", aria_label=label)
