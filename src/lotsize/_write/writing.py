"""Sending a table, or finished text, to a file or to standard output."""

import io
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import pandas as pd

from . import xlsx
from .for_programs import write_csv, write_json
from .prose import STYLES

# The words that --format takes, each with the ending of a file's name that selects it.
SUFFIXES = {
    "csv": ".csv",
    "tsv": ".tsv",
    "xlsx": ".xlsx",
    "json": ".json",
    "markdown": ".md",
    "latex": ".tex",
    "table": ".txt",
}
_SEPARATORS = {"csv": ",", "tsv": "\t"}


def write(content: pd.DataFrame | str, format: str, path: Path | None) -> None:
    """Write to a file, or with no path to standard output. `format` is a key of SUFFIXES."""
    if path is not None:
        with _open_to_replace(path) as out:
            _write_bytes(content, format, out)
    elif format == "xlsx":
        _write_bytes(content, format, sys.stdout.buffer)
    else:
        _write_text(content, format, sys.stdout)


def as_text(frame: pd.DataFrame, format: str) -> str:
    """What `write` would write, for a text format."""
    out = io.StringIO()
    _write_text(frame, format, out)
    return out.getvalue()


def require_room(format: str, *, rows: int, columns: int) -> None:
    """Refuse a table that the format can't hold, so that it need not be worked out first."""
    if format == "xlsx":
        xlsx.require_room(rows=rows, columns=columns)


def _write_text(content: pd.DataFrame | str, format: str, out: IO[str]) -> None:
    if isinstance(content, str):
        out.write(content)
    elif format in _SEPARATORS:
        write_csv(content, out, separator=_SEPARATORS[format])
    elif format == "json":
        write_json(content, out)
    else:
        out.write(STYLES[format].table(content) + "\n")


def _write_bytes(content: pd.DataFrame | str, format: str, out: IO[bytes]) -> None:
    if isinstance(content, pd.DataFrame) and format == "xlsx":
        xlsx.write(content, out)
    else:
        text = io.TextIOWrapper(out, "utf-8", newline="")
        _write_text(content, format, text)
        text.detach()  # flushes the text, and leaves `out` open


@contextmanager
def _open_to_replace(path: Path) -> Iterator[IO[bytes]]:
    """Open a draft, which takes the place of `path` only if the block ends without an error."""
    if path.exists() and not path.is_file():  # a pipe or a device can't be replaced
        with path.open("wb") as out:
            yield out
        return

    path = path.resolve()  # replace the file that a link points to, and not the link
    draft = path.with_name(f".lotsize-{os.getpid()}.tmp")
    try:
        with draft.open("xb") as out:
            yield out
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
