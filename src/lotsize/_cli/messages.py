"""What the user is told on standard error: progress, warnings and rows that went wrong."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import pandas as pd

from .._write import terminal_text
from .._write.progress import progress

__all__ = ["plain_warnings", "progress", "report_statuses"]


@contextmanager
def plain_warnings() -> Iterator[None]:
    """Show each warning as one line, without Python's file name and line number."""

    def show(message: Warning | str, *_: object, **__: object) -> None:
        start = "\r" if sys.stderr.isatty() else ""  # over the line of progress
        print(f"{start}lotsize: warning: {message}", file=sys.stderr)

    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = show
        yield


def report_statuses(solved: pd.DataFrame) -> int:
    """Say how many rows have each status other than optimal. Returns the exit status."""
    for status, messages in solved.reset_index(drop=True).groupby("status").message:
        if status != "optimal":
            print(
                f"lotsize: {len(messages):,} of {len(solved):,} rows {status}; the first is item"
                f" {messages.index[0] + 1}: {terminal_text(messages.iloc[0])}",
                file=sys.stderr,
            )
    return 1 if (solved.status == "invalid").any() else 0
