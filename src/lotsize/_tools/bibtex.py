"""A BibTeX entry for a cell, a claim or the book."""

import re
from collections.abc import Mapping
from typing import Any

from .._ledger import cite as citing
from .._version import YEAR, __version__
from . import writing


def entry(line: Mapping[Any, Any] | None) -> str:
    """With no line it cites the book."""
    name = line["id"] if line else None
    key = re.sub(r"[^A-Za-z0-9.]+", "-", f"lotsize-{__version__}-{name or 'book'}")
    note = f"Version {__version__}" + (f". {name}: {citing.finding(line)}" if line else "")
    fields = {
        "author": f"{{{citing.AUTHOR}}}",
        "title": f"{{{citing.TITLE}}}",
        "year": YEAR,
        "version": __version__,
        "note": (
            writing.latex_text(re.sub(r'"(.*)"', r"“\1”", note))
            .replace("“", "``")
            .replace("”", "''")
        ),
        "url": citing.permalink(name),
    }
    return (
        f"@misc{{{key},\n"
        + "".join(f"  {field} = {{{text}}},\n" for field, text in fields.items() if text)
        + "}"
    )
