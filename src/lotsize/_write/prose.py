"""The pieces of a report in each format that people read. Users' text stays text."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from functools import partial
from textwrap import indent

import pandas as pd

from .cells import TextTable, for_people
from .escaping import markdown_text, terminal_text
from .latex import latex_code, latex_paragraph, latex_table


@dataclass(frozen=True, kw_only=True)
class Style:
    """How a format writes each piece."""

    text: Callable[[str], str]  # writes a paragraph
    code: Callable[[str], str]  # writes lines of a program
    title_pattern: str  # has {} where the words go
    heading_pattern: str
    marked_in_words: str  # how a marked cell stands out
    lay_out: Callable[[TextTable], str]

    def section(self, title: str, pieces: Iterable[str]) -> list[str]:
        """A heading and its finished pieces, or nothing if there are none."""
        present = [piece for piece in pieces if piece]
        return [self.heading_pattern.format(title), *present] if present else []

    def table(self, frame: pd.DataFrame, *, marked: Collection[tuple[int, int]] = ()) -> str:
        """A table. `marked` has the row and the column of each cell that is to stand out."""
        return self.lay_out(replace(for_people(frame), marked=frozenset(marked)))


def counted(count: int, noun: str) -> str:
    """A count with its noun, as in "1 cell" and "2 cells"."""
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def markdown_table(table: TextTable) -> str:
    """A Markdown table of cells that are Markdown already, with no final newline."""
    rule = ["--:" if numeric else ":--" for numeric in table.numeric]
    return "\n".join(f"| {' | '.join(row)} |" for row in [table.header, rule, *table.rows])


def _padded_markdown_table(table: TextTable) -> str:
    """A Markdown table that can also be read as plain text."""
    table = table.escaped(markdown_text, marked_pattern="**{}**")
    rule = ["--:" if numeric else ":--" for numeric in table.numeric]
    return _padded([table.header, rule, *table.rows], table.numeric, layout="orgtbl")


def _terminal_table(table: TextTable) -> str:
    table = table.escaped(terminal_text, marked_pattern="[{}]")
    return _padded([table.header, *table.rows], table.numeric, layout="plain")


def _padded(rows: list[list[str]], numeric: list[bool], *, layout: str) -> str:
    """Rows lined up in columns. The layout "orgtbl" has bars between them, and "plain" spaces."""
    from tabulate import tabulate

    sides = ["right" if is_numeric else "left" for is_numeric in numeric]
    return tabulate(rows, tablefmt=layout, colalign=sides, disable_numparse=True)


STYLES = {
    "markdown": Style(
        text=markdown_text,
        code=partial(indent, prefix="    "),
        title_pattern="# {}",
        heading_pattern="## {}",
        marked_in_words="in bold",
        lay_out=_padded_markdown_table,
    ),
    "latex": Style(
        text=latex_paragraph,
        code=latex_code,
        title_pattern=r"\begin{{center}}\large\bfseries {}\end{{center}}",
        heading_pattern=r"\medskip\noindent\textbf{{{}}}\nopagebreak",  # a letter has no \section
        marked_in_words="in bold",
        lay_out=latex_table,
    ),
    "table": Style(
        text=terminal_text,
        code=partial(indent, prefix="    "),
        title_pattern="=== {} ===",
        heading_pattern="== {} ==",
        marked_in_words="in brackets",
        lay_out=_terminal_table,
    ),
}
