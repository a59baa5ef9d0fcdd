"""The command `lotsize table`."""

from argparse import ArgumentParser, Namespace

from .._verdicts.printed import beside
from .._write import writing
from ..papers._ledger import paper_tables
from . import output

SUMMARY = "give a paper's table in its own rows and columns"


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument(
        "id", nargs="?", metavar="ID", help="such as trade-credit/table-1; none lists the tables"
    )
    parser.add_argument(
        "--values",
        choices=paper_tables.VALUES,
        default="printed",
        help="as printed (the default), by the paper's own formulas, or as they should be",
    )
    output.add_arguments(parser)


def run(options: Namespace) -> int:
    """Write one of the papers' tables or, with no ID, the list of them."""
    format = output.choose_format(options, piped="table")
    if options.id is None:
        writing.write(paper_tables.contents(), format, options.output)
        return 0
    paper, name = paper_tables.find(options.id)
    values = paper_tables.cell_values(paper, name, options.values)
    if output.is_for_people(format) and options.values != "printed":
        for (row, quantity), value in values.items():
            printed = paper.numbers[name, row, quantity]
            values[row, quantity] = beside(printed.text, value) or "none"
    writing.write(paper_tables.flat(paper.table(name), values), format, options.output)
    return 0
