"""Writing: a DataFrame as CSV, TSV, xlsx, JSON, Markdown, LaTeX or a table for a terminal.

    writing.py       the list of formats, and sending one to a file or to standard output
    cells.py         a DataFrame's cells, in full for programs and rounded for people
    for_programs.py  CSV, TSV and JSON
    xlsx.py          workbooks, and which ones may be replaced
    prose.py         the styles that people read: paragraphs, headings and tables
    escaping.py      text made safe for a terminal and for Markdown
    latex.py         text and tables that pdflatex can set on the page
    bibtex.py        citations
    progress.py      a line that says how far long work has come

Each library is imported by the function that uses it, so that the program starts quickly.
"""

from .cells import TextTable, rows_of
from .escaping import markdown_text, terminal_text
from .prose import STYLES, Style, counted, markdown_table
from .writing import SUFFIXES, as_text, require_room, write

__all__ = [
    "STYLES",
    "SUFFIXES",
    "Style",
    "TextTable",
    "as_text",
    "counted",
    "markdown_table",
    "markdown_text",
    "require_room",
    "rows_of",
    "terminal_text",
    "write",
]
