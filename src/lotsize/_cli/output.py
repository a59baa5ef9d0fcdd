"""Where a command's table goes, in which format, and with which columns."""

import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

import pandas as pd

from .._write import STYLES, SUFFIXES, xlsx
from ..models import PART


def add_arguments(parser: ArgumentParser) -> None:
    """Add -o and --format."""
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="OUT",
        help="write to this file, in the format of its ending",
    )
    parser.add_argument("--format", choices=list(SUFFIXES))


def choose_format(options: Namespace, *, piped: str) -> str:
    """The output's format. Whatever would stop the writing is found now, before the work.

    `piped` is the command's default for output that goes neither to a terminal nor to -o.
    """
    format: str
    if options.output is not None:
        format = options.format or _format_by_suffix(options.output)
        _check_path(options.output, format, options)
    elif sys.stdout.isatty():
        format = options.format or "table"
        if format == "xlsx":
            raise ValueError("xlsx needs a file: give -o")
    else:
        format = options.format or piped

    if format == "xlsx":
        xlsx.library()
    return format


def _check_path(path: Path, format: str, options: Namespace) -> None:
    """Refuse a path that can't be written, or whose file would be a loss."""
    if path.is_dir() or not path.resolve().parent.is_dir():
        raise ValueError(f"-o {path} must name a file in a folder that exists")
    if not path.is_file():
        return
    if any(os.path.samestat(path.stat(), one) for one in _inputs(options)):
        raise ValueError(f"-o {path} would overwrite the input; give another name")
    if path.resolve().suffix == ".py":  # a model may import the files beside it
        raise ValueError(f"-o {path} would overwrite a Python file; give another name")
    if xlsx.is_workbook(path) and not (format == "xlsx" and xlsx.is_untouched_output(path)):
        raise ValueError(
            f"-o {path} would overwrite a workbook that may hold other work;"
            " give another name, or delete it first"
        )


def _inputs(options: Namespace) -> list[os.stat_result]:
    """The files that the run may read, whatever name or link leads to them."""
    names = [getattr(options, "file", None), getattr(options, "model", None)]
    inputs = [os.stat(name) for name in names if name and os.path.exists(name)]
    with suppress(AttributeError, OSError, ValueError):  # there is no real standard input
        inputs.append(os.fstat(sys.stdin.fileno()))
    return inputs


def _format_by_suffix(path: Path) -> str:
    names = {suffix: name for name, suffix in SUFFIXES.items()}
    if path.suffix.lower() not in names:
        raise ValueError(f"-o {path} must end in {', '.join(names)}, or come with --format")
    return names[path.suffix.lower()]


def is_for_people(format: str) -> bool:
    """Whether a format is read by people, and so should show less."""
    return format in STYLES


def for_format(solved: pd.DataFrame, format: str) -> pd.DataFrame:
    """One model's solutions. People see no messages, and no status if all are optimal."""
    if not is_for_people(format):
        return solved
    all_optimal = (solved.status == "optimal").all()
    return narrow(solved, hide=["status", "message"] if all_optimal else ["message"])


def narrow(solved: pd.DataFrame, *, hide: Collection[str]) -> pd.DataFrame:
    """Leave out what would crowd a table for reading: the parts, empty messages and `hide`."""
    hidden = [name for name in solved.columns if name in hide or name.startswith(PART)]
    if (solved.message == "").all():
        hidden.append("message")
    return solved.drop(columns=hidden)
