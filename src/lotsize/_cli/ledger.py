"""The command `lotsize ledger`."""

from argparse import ArgumentParser, Namespace

import pandas as pd

from .._verdicts.printed import beside
from .._write import writing
from ..papers._ledger import tables
from . import flags, output

SUMMARY = "list every printed number with its verdict"


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    flags.add_paper(parser, optional=True)
    parser.add_argument(
        "--claims", action="store_true", help="list the claims instead of the numbers"
    )
    output.add_arguments(parser)


def run(options: Namespace) -> int:
    """List the numbers or the claims. People get only the main columns."""
    format = output.choose_format(options, piped="table")
    if options.claims:
        frame = tables.claims(options.paper)
        if output.is_for_people(format):
            frame = frame[["id", "verdict", "claim"]]
    else:
        frame = tables.ledger(options.paper)
        if output.is_for_people(format):
            frame = _main_columns(frame)
    writing.write(frame, format, options.output)
    return 0


def _main_columns(ledger: pd.DataFrame) -> pd.DataFrame:
    rounded = ledger.assign(
        recomputed=list(map(beside, ledger.printed, ledger.recomputed)),
        exact=list(map(beside, ledger.printed, ledger.exact)),
    )
    return rounded[["id", "printed", "recomputed", "exact", "standing", "verdict"]]
