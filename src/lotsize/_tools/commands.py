"""What each command does. `cli` says how it is called."""

import math
import os
import re
import select
import stat
import sys
import time
from argparse import Namespace
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import pandas as pd

from .._ledger import cite as citing
from .._ledger import tables
from .._version import YEAR, __version__
from ..models._arguments import Argument, Choice
from ..papers import example
from . import check as checking
from . import columns, items, reading, table, writing


def _pairs(given: list[str], flag: str, names: Collection[str]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for pair in given:
        key, equals, value = pair.partition("=")
        if not equals:
            raise ValueError(f"{flag} takes NAME=VALUE, not {pair!r}")
        name = next(iter(columns.match([key], names)), None)
        if name is None:
            raise ValueError(f"{flag} does not know {key!r}; the names are {', '.join(names)}")
        if name in pairs:
            raise ValueError(f"{flag} gives {name} twice")
        pairs[name] = value
    return pairs


def _settings(options: Namespace, arguments: Mapping[str, Argument]) -> dict[str, Any]:
    pairs = _pairs(options.set, "--set", arguments)
    return {
        name: items.setting(name, arguments[name], text, getattr(options, "decimal", None))
        for name, text in pairs.items()
    }


def _format(options: Namespace, piped: str = "csv") -> str:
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


def _input(file: str | None) -> bytes | None:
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


def _sheet(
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
def _progress(large: bool) -> Iterator[Any]:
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


def _exit_code(solved: pd.DataFrame) -> int:
    for status, rows in solved.reset_index(drop=True).groupby("status").message:
        if status != "optimal":
            first = writing.terminal_text(rows.iloc[0])
            print(
                f"lotsize: {len(rows):,} of {len(solved):,} rows {status}; the first is item"
                f" {rows.index[0] + 1}: {first}",
                file=sys.stderr,
            )
    return int((solved.status == "invalid").any())


def _narrow(solved: pd.DataFrame, hidden: Collection[str]) -> pd.DataFrame:
    """Leave out what would crowd a table for reading."""
    quiet = ["message"] if (solved.message == "").all() else []
    return solved.drop(
        columns=[n for n in solved.columns if n in hidden or n in quiet or n.startswith("part_")]
    )


def solve(options: Namespace) -> int:
    base = example(options.paper, options.example)
    model, arguments = type(base), table.table_arguments(type(base))
    settings, mapping = _settings(options, arguments), _pairs(options.column, "--column", arguments)
    format, data = _format(options), _input(options.file)
    if data is None:
        if mapping:
            raise ValueError("--column needs a file, and none was given")
        return _solve_example(base, settings, options)
    with _progress(len(data) > 2_000_000) as show:
        show("reading")
        sheet = _sheet(data, [*arguments, *mapping.values()], options)
        frame, faults = items.for_solving(sheet, arguments, mapping, options.decimal)
        columns.warn(
            f"--set {name} is not used, as the file has that column"
            for name in settings
            if name in frame
        )
        solved = table.solve_rows(
            model,
            frame,
            settings,
            faults,
            lambda share: show(f"solving {len(frame):,} items: {share:.0%}"),
        )
        if options.output is not None:
            show(f"writing {len(frame):,} items")
            writing.write(solved, format, options.output)
    if options.output is None:
        labelled = any(name not in arguments for name in frame.columns)
        writing.write(
            _narrow(solved, arguments if labelled else ()) if format == "table" else solved,
            format,
            None,
        )
    return _exit_code(solved)


def _solve_example(base: Any, settings: dict[str, Any], options: Namespace) -> int:
    model = replace(base, **{name: settings[name] for name in settings.keys() & base._parameters()})
    inputs = pd.DataFrame(
        [{n: "none" if v is None else v for n, v in (vars(model) | settings).items()}]
    )
    solved, format = table.solve_table(type(model), inputs), _format(options, piped="table")
    if solved.status[0] == "invalid":
        raise ValueError(solved.message[0])
    if format != "table":
        writing.write(solved, format, options.output)
        return 0
    lines = [f"{options.paper}, example {options.example}" + ", changed" * bool(settings), ""]
    for name, value in solved.iloc[0].items():
        lines += [""] * (name == solved.columns[inputs.shape[1]])
        if value != "" and not pd.isna(value):
            lines.append(
                f"{name:<24}{value:.10g}" if isinstance(value, float) else f"{name:<24}{value}"
            )
    writing.write("\n".join(lines) + "\n", format, options.output)
    return 0


def _steps(name: str, argument: Argument, base: Any, text: str) -> list[Any]:
    """The values of one --vary. A signed percentage is a change from the base value."""
    steps = [step.strip() for step in text.split(",")]
    change = re.compile(r"[+-](\d+\.?\d*|\.\d+)%")
    relative = any(map(change.fullmatch, steps))
    if relative and (not base or isinstance(argument.allowed, Choice)):
        raise ValueError(
            f"--vary {name}: its base value is {base}, so give values, not percentage changes"
        )
    if relative and any(
        step.endswith("%") and not change.fullmatch(step) and step != "0%" for step in steps
    ):
        raise ValueError(f"--vary {name}: give every percentage change its sign, as in -20%,+20%")
    return [
        (
            float(f"{base * (1 + float(step[:-1]) / 100):.14g}")
            if relative and step.endswith("%")
            else items.setting(name, argument, step, ".")
        )
        for step in steps
    ]


def sensitivity(options: Namespace) -> int:
    base = example(options.paper, options.example)
    model, format = replace(base, **_settings(options, base._parameters())), _format(options)
    arguments = {**model._parameters(), **model._limits}
    varied = {
        name: _steps(name, arguments[name], getattr(model, name, None), text)
        for name, text in _pairs(options.vary, "--vary", arguments).items()
    }
    with _progress(math.prod(map(len, varied.values())) > 5000) as show:
        show("solving")
        if options.one_at_a_time:
            parts = [
                table.sensitivity(model, **{name: steps}).rename(columns={name: "value"})
                for name, steps in varied.items()
            ]
            solved = (
                pd.concat(parts, keys=list(varied), names=["parameter"])
                .reset_index(0)
                .reset_index(drop=True)
            )
        else:
            solved = table.sensitivity(model, **varied)
    name, best = model._objective, model.solve()
    reference = getattr(best, name) if best.status == "optimal" else math.nan
    change = (100 * (solved[name] - reference) / abs(reference)).round(10) + 0.0
    solved.insert(list(solved.columns).index(name) + 1, "change_percent", change)
    if format in ("table", "markdown", "latex"):
        plain = ["status"] if (solved.status == "optimal").all() else []
        writing.write(_narrow(solved, [*plain, "message"]), format, options.output)
    else:
        writing.write(solved, format, options.output)
    return _exit_code(solved)


def check(options: Namespace) -> int:
    base = example(options.paper, options.example)
    parameters = base._parameters()
    names, format = [*parameters, *checking.RESULTS], _format(options, piped="markdown")
    model, mapping = (
        replace(base, **_settings(options, parameters)),
        _pairs(options.column, "--column", names),
    )
    sheet = _sheet(_input(options.file) or b"", [*names, *mapping.values()], options, as_shown=True)
    frame = items.rename(sheet, names, mapping)
    frame = frame.drop(
        columns=[
            h for h in columns.match(frame.columns, mapping.values()).values() if h not in names
        ]
    )
    fixed = [name for given in options.fixed for name in given.split(",")]
    units = {name: a.unit for name, a in parameters.items() if not isinstance(a.allowed, Choice)}
    for name in frame.columns.intersection(list(checking.RESULTS)):
        units[name] = "fraction" if name == "stock_fraction" else "money, time or units"
        if name not in fixed and any(isinstance(cell, float) for cell in frame[name]):
            raise ValueError(
                f"{name} has lost its trailing zeros in the workbook; format it as text, or with"
                " the printed number of decimals"
            )
        frame[name] = frame[name].map(str)
    for row, fault in (
        items.plain_numbers(frame, units, sheet.separator, options.decimal) | sheet.faults
    ).items():
        raise ValueError(f"in row {row + 1}: {fault}")
    cells = checking.check(model, frame, fixed=fixed)
    writing.write(
        checking.report(cells, format) if format in ("table", "markdown", "latex") else cells,
        format,
        options.output,
    )
    return 0


def ledger(options: Namespace) -> int:
    format = _format(options, piped="table")
    frame = tables.claims(options.paper) if options.claims else tables.ledger(options.paper)
    if format in ("table", "markdown", "latex") and options.claims:
        frame = frame[["id", "verdict", "claim"]]
    elif format in ("table", "markdown", "latex"):
        values = {
            name: list(map(citing.beside, frame.printed, frame[name]))
            for name in ("recomputed", "exact")
        }
        frame = frame.assign(**values)[["id", "printed", *values, "standing", "verdict"]]
    writing.write(frame, format, options.output)
    return 0


def bibtex(line: Mapping[Any, Any] | None) -> str:
    """An entry for a cell or claim, or for the book."""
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


def cite(options: Namespace) -> int:
    line = None if options.id is None else citing.look_up(options.id.strip())
    book = (
        f"{citing.AUTHOR} ({YEAR}). {citing.TITLE}. Version {__version__}. {citing.permalink(None)}"
    )
    print(
        bibtex(line)
        if options.format == "bibtex"
        else citing.sentence(line)
        if line
        else book.strip()
    )
    return 0
