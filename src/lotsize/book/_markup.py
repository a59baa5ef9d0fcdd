"""Markdown and HTML outputs, in forms that read the same on the site and in JupyterLab."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from html import escape
from inspect import cleandoc
from typing import Any

from IPython import display

from .._write import TextTable, markdown_table
from ..papers._ledger import cite
from ..papers._maths import MATHS
from ._links import without_dead_links

_display: Any = display  # IPython's display functions have no annotations
_folds: list[list[str]] = []  # the Markdown gathered so far by each `folded` block that is open


def show(thing: Any, **options: Any) -> None:
    _display.display(thing, **options)


def say(text: str) -> None:
    """Show Markdown. A number in prose comes through here, from code."""
    if _folds:
        _folds[-1].append(cleandoc(text))
    else:
        show(_display.Markdown(without_dead_links(cleandoc(text))))


@contextmanager
def folded(title: str) -> Iterator[None]:
    """Put what `say` and `table` show inside this block under a title, folded away."""
    pieces: list[str] = []
    _folds.append(pieces)
    try:
        yield
    finally:
        _folds.pop()
    say("\n\n".join([f"<details><summary>{escape(title)}</summary>", *pieces, "</details>"]))


def table(headers: Sequence[str], rows: Iterable[Sequence[Any]], forms: Sequence[str] = ()) -> None:
    """A Markdown table. A column with a format holds numbers, and shows NaN as a dash."""
    forms = [*forms, *[""] * (len(headers) - len(forms))]

    def text(value: Any, form: str) -> str:
        is_nan = value != value
        return "–" if is_nan else format(value, form)

    texts = [[text(value, form) for value, form in zip(row, forms, strict=True)] for row in rows]
    numeric = [form != "" for form in forms]
    say(markdown_table(TextTable(list(headers), texts, numeric)))


def html(text: str) -> None:
    show(_display.HTML(without_dead_links(text)))


def typeset(text: str) -> str:
    """HTML for a sentence whose maths stands between dollar signs."""
    return MATHS.sub(r'<span class="math">\\(\1\\)</span>', escape(text, quote=False))


def tag(element: str, /, *children: str, **attributes: str) -> str:
    """An element around children that are HTML already. `class_` and `data_x` are respelt."""
    pairs = "".join(
        f' {name.rstrip("_").replace("_", "-")}="{escape(value)}"'
        for name, value in attributes.items()
    )
    return f"<{element}{pairs}>{''.join(children)}</{element}>"


def in_ledger(name: str) -> str:
    """The address of a cell or claim, from another notebook. The site turns it into its page's."""
    return "ledger.ipynb" + cite.anchor(name)


def in_page(name: str, heading: str) -> str:
    """The address of a page's section, in the form that JupyterLab follows."""
    return f"{name}.ipynb" + cite.anchor(heading.replace(" ", "-"))


def citable(line: Mapping[Any, Any]) -> dict[str, str]:
    """The attributes of the element that shows a cell or a claim."""
    return {"id": line["id"], "class_": "lotsize-citable"}


def badge(word: str) -> str:
    return tag("span", word.replace("_", " "), class_=f"verdict verdict-{word}")
