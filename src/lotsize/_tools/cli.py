"""The command line."""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence
from dataclasses import MISSING
from pathlib import Path
from typing import Any

from .. import papers
from .._version import __version__
from ..models._arguments import Choice
from . import commands, table, writing

_EXIT_CODES = (
    "Exit status: 0 if every row was valid, 1 if some were not, 2 if nothing could be done."
)


def _parameter_help() -> str:
    lines = ["Use one time unit throughout. Rates are fractions: write 0.25 or 25%."]
    for key, paper in papers._all().items():
        model = type(paper.examples[0])
        lines += ["", f"{key} ({model.__name__})"]
        for name, argument in table.table_arguments(model).items():
            unit = argument.allowed.words if isinstance(argument.allowed, Choice) else argument.unit
            default = (
                "" if argument.default is MISSING else f" (default {str(argument.default).lower()})"
            )
            lines.append(f"  {name:<24}{unit}{default}")
    return "\n".join(lines)


def _parser() -> tuple[argparse.ArgumentParser, dict[str, argparse.ArgumentParser]]:
    parser = argparse.ArgumentParser(
        prog="lotsize",
        description="Exact lot sizes, and a verdict on every number of five papers.",
        epilog="`lotsize solve --help` lists each model's parameters with their units.",
    )
    parser.add_argument("--version", action="version", version=f"lotsize {__version__}")
    group = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, epilog: str = "") -> argparse.ArgumentParser:
        layout = argparse.RawDescriptionHelpFormatter
        return group.add_parser(
            name, help=summary, description=summary, epilog=epilog, formatter_class=layout
        )

    names, keys = _parameter_help(), list(papers._all())
    solve = command(
        "solve", "solve a file of items, or a paper's example", f"{_EXIT_CODES}\n{names}"
    )
    vary = command("sensitivity", "solve a paper's example over a range of parameter values", names)
    check = command("check", "judge the printed numbers of your own table", names)
    ledger = command("ledger", "list every printed number with its verdict")
    cite = command("cite", "cite a number, a claim or the book")

    many: dict[str, Any] = {"action": "append", "default": []}
    for one in (solve, vary, check):
        one.add_argument("paper", choices=keys, metavar="PAPER", help=", ".join(keys))
        one.add_argument(
            "--set",
            metavar="NAME=VALUE",
            help="change the example, or fill an absent column",
            **many,
        )
        one.add_argument(
            "--example",
            type=int,
            default=1,
            metavar="N",
            help="which of the paper's examples (default 1)",
        )
    solve.add_argument(
        "file", nargs="?", metavar="FILE", help="CSV, TSV or xlsx; - for standard input"
    )
    check.add_argument(
        "file", metavar="FILE", help="a column for each changed parameter and each printed result"
    )
    check.add_argument(
        "--fixed", metavar="NAME", help="a decision that the table does not optimise", **many
    )
    for one in (solve, check):
        one.add_argument(
            "--column", metavar="NAME=HEADER", help="read NAME from the column HEADER", **many
        )
        one.add_argument("--sep", help="the separator, or tab (default: detected)")
        one.add_argument(
            "--decimal", choices=[".", ","], metavar="MARK", help=". or , (default: detected)"
        )
        one.add_argument(
            "--encoding", help="such as cp1250 (default: UTF-8, UTF-16 or Windows-1252)"
        )
        one.add_argument("--sheet", help="the sheet of an xlsx file")
    vary.add_argument(
        "--vary",
        metavar="NAME=VALUES",
        required=True,
        help="values, as in 1,2,3, or changes, as in -20%%,+20%%",
        **many,
    )
    vary.add_argument(
        "--one-at-a-time",
        action="store_true",
        help="vary each parameter alone, not in every combination",
    )
    ledger.add_argument("paper", nargs="?", choices=keys, metavar="PAPER", help=", ".join(keys))
    ledger.add_argument(
        "--claims", action="store_true", help="list the claims instead of the numbers"
    )
    for one in (solve, vary, check, ledger):
        one.add_argument(
            "-o",
            "--output",
            type=Path,
            metavar="OUT",
            help="write to this file, in the format of its ending",
        )
        one.add_argument("--format", choices=list(writing.SUFFIXES.values()))
    cite.add_argument("id", nargs="?", metavar="ID", help="as in the ledger; none cites the book")
    cite.add_argument("--format", choices=["text", "bibtex"], default="text")
    return parser, dict(group.choices)


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="\n")
    parser, subparsers = _parser()
    if not arguments or arguments[0] not in subparsers:
        parser.parse_args(arguments)
    options = subparsers[arguments[0]].parse_intermixed_args(
        arguments[1:]
    )  # FILE may follow a flag
    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        start = "\r" * sys.stderr.isatty()  # over the line of progress
        warnings.showwarning = lambda message, *_, **__: print(
            f"{start}lotsize: warning: {message}", file=sys.stderr
        )
        try:
            code: int = getattr(commands, arguments[0])(options)
            sys.stdout.flush()
            return code
        except BrokenPipeError:  # the reader, such as `head`, has had enough
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        except KeyboardInterrupt:
            return 130
        except (OSError, TypeError, ValueError) as error:
            print(f"lotsize: error: {error}", file=sys.stderr)
            return 2
