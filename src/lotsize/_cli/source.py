"""Where a command's table comes from, and the options that say how to read it."""

import os
import select
import stat
import sys
import warnings
from argparse import ArgumentParser, Namespace

from .._read.source import Settings, read_file, read_stream
from . import flags

_SECONDS_TO_WAIT = 1  # for a pipe that was not asked for
_NAMED_SEPARATORS = {"tab": "\t", r"\t": "\t", "space": " "}


def add_arguments(parser: ArgumentParser) -> None:
    """Add the options that say how a file is read."""
    flags.add_repeatable(
        parser, "--column", metavar="NAME=HEADER", help="read NAME from the column HEADER"
    )
    flags.add_repeatable(
        parser, "--ignore", metavar="HEADER", help="set a column aside, or some words of a title"
    )
    parser.add_argument("--sep", help="the separator, or tab or space (default: detected)")
    parser.add_argument(
        "--decimal", choices=[".", ","], metavar="MARK", help=". or , (default: detected)"
    )
    parser.add_argument("--encoding", help="such as cp1250 (default: detected)")
    parser.add_argument("--sheet", help="the sheet of a workbook")


def read_bytes(file: str | None) -> bytes | None:
    """The named file or standard input. With no name, standard input counts if it has data."""
    if file is None:
        if not _standard_input_is_ready():
            return None
        return read_stream(sys.stdin.buffer) or None
    if file == "-":
        return read_stream(sys.stdin.buffer)
    return read_file(file)


def _standard_input_is_ready() -> bool:
    """A script may leave a pipe open and never write to it, and we must not hang on that."""
    try:
        mode = os.fstat(sys.stdin.fileno()).st_mode
        if stat.S_ISCHR(mode):  # a terminal
            return False
        if stat.S_ISREG(mode) or os.name == "nt":  # Windows can't ask a pipe whether it has data
            return True
        readable, _, _ = select.select([sys.stdin], [], [], _SECONDS_TO_WAIT)
    except (AttributeError, OSError, ValueError):  # there is no real standard input
        return False
    if not readable:
        warnings.warn(
            "nothing came on standard input, so this is the example; give - to wait for it",
            stacklevel=1,
        )
    return bool(readable)


def settings(options: Namespace) -> Settings:
    """How the options say that a file is read."""
    separator: str | None = _NAMED_SEPARATORS.get(options.sep, options.sep)
    if separator is not None and (len(separator) != 1 or separator in '"\r\n'):
        raise ValueError(
            f"--sep must be one character, or the word tab or space, not {separator!r}"
        )
    return Settings(
        separator=separator, decimal=options.decimal, encoding=options.encoding, sheet=options.sheet
    )
