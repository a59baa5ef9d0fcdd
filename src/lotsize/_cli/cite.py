"""The command `lotsize cite`."""

import sys
from argparse import ArgumentParser, Namespace

from .._write import bibtex
from ..papers._ledger import cite

SUMMARY = "cite a number, a table, a claim, a finding or the book"


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument(
        "id",
        nargs="*",
        metavar="WHAT",
        help="an ID, a printed number, an author, a title or a claim's name; none cites the book",
    )
    parser.add_argument("--format", choices=["text", "bibtex"], default="text")


def run(options: Namespace) -> int:
    """Print a citation of each thing that the search names."""
    as_bibtex = options.format == "bibtex"
    wanted = " ".join(options.id).strip()  # a number may come in pieces, as 389 586 does
    if not wanted:
        print(bibtex.entry(None) if as_bibtex else cite.book_sentence())
        return 0
    found = cite.look_up(wanted)
    if len(found) > 1:
        print(f"lotsize: {len(found)} results match {wanted!r}; each is cited", file=sys.stderr)
    for cited in found:
        print(bibtex.entry(cited) if as_bibtex else cited.sentence)
    return 0
