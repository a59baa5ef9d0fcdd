"""A BibTeX entry for the book, or for one of its cells, tables, claims or findings."""

import re

from .._version import YEAR, __version__
from ..papers._ledger import cite
from .latex import latex_text


def entry(cited: cite.Citable | None) -> str:
    """The BibTeX entry of something citable. With nothing to cite, it cites the book."""
    if cited is None:
        name = "book"
        link = cite.book_link()
        note = f"Version {__version__}"
    else:
        name = cited.id
        link = cited.link
        note = f"Version {__version__}, {cited.id}. {cited.statement}"
    fields = {
        "author": f"{{{cite.AUTHOR}}}",
        "title": f"{{{cite.TITLE}}}",
        "year": YEAR,
        "version": __version__,
        "note": latex_text(note),
    }
    if link:
        fields["howpublished"] = rf"\url{{{link}}}"  # the classic styles print this, and not url
        fields["url"] = link
    key = re.sub(r"[^A-Za-z0-9.]+", "-", f"lotsize-{__version__}-{name}")
    lines = [f"  {field} = {{{text}}}," for field, text in fields.items()]
    return "\n".join([f"@misc{{{key},", *lines, "}"])
