"""What the options that the commands share mean: settings, input, output and progress."""

import os
import select
import stat
import sys
import time
from argparse import Namespace
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from ..models._arguments import Argument
from . import columns, items, reading, writing


def pairs(given: list[str], flag: str, names: Collection[str]) -> dict[str, str]:
    found: dict[str, str] = {}
    for pair in given:
        key, equals, value = pair.partition("=")
        if not equals:
            raise ValueError(f"{flag} takes NAME=VALUE, not {pair!r}")
        name = next(iter(columns.match([key], names)), None)
        if name is None:
            raise ValueError(f"{flag} does not know {key!r}; the names are {', '.join(names)}")
        if name in found:
            raise ValueError(f"{flag} gives {name} twice")
        found[name] = value
    return found


def settings(options: Namespace, arguments: Mapping[str, Argument]) -> dict[str, Any]:
    return {
        name: items.setting(name, arguments[name], text, getattr(options, "decimal", None))
        for name, text in pairs(options.set, "--set", arguments).items()
    }


def output_format(options: Namespace, piped: str = "csv") -> str:
    """The output's format. Whatever would stop the writing is found now, before the work."""
    path, format = options.output, options.format
    if path is None:
        if format == "xlsx" and sys.stdout.isatty():
            raise ValueError("xlsx needs a file: give -o")
        format = format or ("table" if sys.stdout.isatty() else piped)
    elif path.is_dir() or not path.resolve().parent.is_dir():
        raise ValueError(f"-o {path} must name a file in a folder that exists")
    elif (
        path.exists()
        and os.path.exists(source := getattr(options, "file", None) or "")
        and path.samefile(source)
    ):
        raise ValueError(f"-o {path} would overwrite the input")
    elif not (format := format or writing.SUFFIXES.get(path.suffix.lower())):
        raise ValueError(
            f"-o {path} must end in {', '.join(writing.SUFFIXES)}, or come with --format"
        )
    if format == "xlsx":
        writing.spreadsheets()
    return str(format)


def input_bytes(file: str | None) -> bytes | None:
    """The named file or standard input. With no name, standard input counts if it has data."""
    if file not in (None, "-"):
        with open(file, "rb") as source:
            return reading.read_bytes(source, os.fstat(source.fileno()).st_size)
    if file == "-":
        return reading.read_bytes(sys.stdin.buffer)
    try:
        kind = os.fstat(sys.stdin.fileno()).st_mode
        if stat.S_ISCHR(kind):
            return None
        if not (stat.S_ISREG(kind) or os.name == "nt" or select.select([sys.stdin], [], [], 1)[0]):
            columns.warn(
                ["nothing came on standard input, so this is the example; give - to wait for it"]
            )
            return None
    except (AttributeError, OSError, ValueError):  # there is no real standard input
        return None
    return reading.read_bytes(sys.stdin.buffer) or None


def sheet(
    data: bytes, names: list[str], options: Namespace, as_shown: bool = False
) -> reading.Sheet:
    separator = {"tab": "\t", r"\t": "\t"}.get(options.sep, options.sep)
    if separator is not None and (len(separator) != 1 or separator in '"\r\n '):
        raise ValueError(f"--sep must be one visible character or the word tab, not {separator!r}")
    return reading.read(
        data,
        names,
        separator=separator,
        encoding=options.encoding,
        sheet=options.sheet,
        as_shown=as_shown,
    )


@contextmanager
def progress(large: bool) -> Iterator[Any]:
    """A line on the terminal that says how far long work has come."""
    started, shown = time.monotonic(), False

    def show(text: str) -> None:
        nonlocal shown
        if sys.stderr.isatty() and (large or time.monotonic() - started > 0.5):
            print(f"\r{text:<40}", end="", file=sys.stderr, flush=True)
            shown = True

    try:
        yield show
    finally:
        if shown:
            print(f"\r{'':<40}\r", end="", file=sys.stderr, flush=True)
