"""What each command does. `cli` says how it is called."""

import math
import re
import sys
from argparse import Namespace
from collections.abc import Collection
from dataclasses import replace
from typing import Any

import pandas as pd

from .._ledger import cite as citing
from .._ledger import tables
from .._version import YEAR, __version__
from ..models._arguments import Argument, Choice
from ..papers import example
from . import bibtex, columns, flags, items, table, writing
from . import check as checking
from .report import report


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
    settings, mapping = (
        flags.settings(options, arguments),
        flags.pairs(options.column, "--column", arguments),
    )
    format, data = flags.output_format(options), flags.input_bytes(options.file)
    if data is None:
        if mapping:
            raise ValueError("--column needs a file, and none was given")
        return _solve_example(base, settings, options)
    with flags.progress(len(data) > 2_000_000) as show:
        show("reading")
        sheet = flags.sheet(data, [*arguments, *mapping.values()], options)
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
    solved, format = (
        table.solve_table(type(model), inputs),
        flags.output_format(options, piped="table"),
    )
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
    steps = [step.strip() for step in text.replace("\N{MINUS SIGN}", "-").split(",")]
    change = re.compile(r"[+-](\d+\.?\d*|\.\d+)%")
    if not any(map(change.fullmatch, steps)):
        return [items.setting(name, argument, step, ".") for step in steps]
    if not base or isinstance(argument.allowed, Choice):
        raise ValueError(
            f"--vary {name}: its base value is {base}, so give values, not percentage changes"
        )
    if not all(change.fullmatch(step) or step in ("0", "0%") for step in steps):
        raise ValueError(f"--vary {name}: give every step as a signed change, as in -20%,0,+20%")
    return [float(f"{base * (1 + float(step.rstrip('%')) / 100):.14g}") for step in steps]


def sensitivity(options: Namespace) -> int:
    base = example(options.paper, options.example)
    arguments, format = {**base._parameters(), **base._limits}, flags.output_format(options)
    settings = flags.settings(options, arguments)
    limits = {name: settings.pop(name) for name in base._limits if name in settings}
    model = replace(base, **settings)
    varied = {
        name: _steps(name, arguments[name], getattr(model, name, limits.get(name)), text)
        for name, text in flags.pairs(options.vary, "--vary", arguments).items()
    }
    with flags.progress(math.prod(map(len, varied.values())) > 5000) as show:
        show("solving")
        if options.one_at_a_time:
            parts = [
                table.sensitivity(model, **limits | {name: steps}).rename(columns={name: "value"})
                for name, steps in varied.items()
            ]
            solved = (
                pd.concat(parts, keys=list(varied), names=["parameter"])
                .reset_index(0)
                .reset_index(drop=True)
            )
        else:
            solved = table.sensitivity(model, **limits | varied)
    name, best = model._objective, model.solve(**limits)
    reference = getattr(best, name) if best.status == "optimal" else math.nan
    change = (100 * (solved[name] - reference) / abs(reference)).round(10) + 0.0
    solved.insert(list(solved.columns).index(name) + 1, "change_percent", change)
    if format in writing.FOR_PEOPLE:
        plain = ["status"] if (solved.status == "optimal").all() else []
        writing.write(_narrow(solved, [*plain, "message"]), format, options.output)
    else:
        writing.write(solved, format, options.output)
    return _exit_code(solved)


def check(options: Namespace) -> int:
    base = example(options.paper, options.example)
    parameters = base._parameters()
    names, format = [*parameters, *checking.RESULTS], flags.output_format(options, piped="markdown")
    model, mapping = (
        replace(base, **flags.settings(options, parameters)),
        flags.pairs(options.column, "--column", names),
    )
    sheet = flags.sheet(
        flags.input_bytes(options.file) or b"", [*names, *mapping.values()], options, as_shown=True
    )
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
        report(cells, format) if format in writing.FOR_PEOPLE else cells,
        format,
        options.output,
    )
    return 0


def ledger(options: Namespace) -> int:
    format = flags.output_format(options, piped="table")
    frame = tables.claims(options.paper) if options.claims else tables.ledger(options.paper)
    if format in writing.FOR_PEOPLE and options.claims:
        frame = frame[["id", "verdict", "claim"]]
    elif format in writing.FOR_PEOPLE:
        values = {
            name: list(map(citing.beside, frame.printed, frame[name]))
            for name in ("recomputed", "exact")
        }
        frame = frame.assign(**values)[["id", "printed", *values, "standing", "verdict"]]
    writing.write(frame, format, options.output)
    return 0


def cite(options: Namespace) -> int:
    line = None if options.id is None else citing.look_up(options.id.strip())
    if options.format == "bibtex":
        print(bibtex.entry(line))
    elif line:
        print(citing.sentence(line))
    else:
        book = f"{citing.AUTHOR} ({YEAR}). {citing.TITLE}. Version {__version__}."
        print(f"{book} {citing.permalink(None)}".strip())
    return 0
