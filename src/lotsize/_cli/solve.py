"""The command `lotsize solve`."""

import sys
import warnings
from argparse import ArgumentParser, Namespace
from typing import Any

import pandas as pd

from .._read import strays
from .._read.names import Names
from .._read.source import Settings, read_frame, read_items
from .._read.table import Table
from .._read.totals import summary_rows
from .._read.values import as_cell
from .._tables import holding
from .._tables.arguments import gather, problem_arguments, table_arguments
from .._tables.items import as_frame
from .._tables.refusals import refuse_doubts
from .._tables.sensitivity import sensitivity
from .._tables.solve import beside_results, solve_rows
from .._write import require_room, terminal_text, writing
from ..models import ArrayModel
from ..papers import all_papers, example
from . import flags, messages, output, source
from .model_file import model_to_solve

SUMMARY = "solve a file of items, a paper's example or your own model"
_EXIT_STATUSES = (
    "Exit status: 0 if every row was valid, 1 if some were not, 2 if nothing could be done."
)
_LARGE_FILE = 2_000_000  # bytes, from which progress is shown at once


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.epilog = f"{_EXIT_STATUSES}\n{flags.parameter_help()}"
    flags.add_model_arguments(parser)
    parser.add_argument(
        "file", nargs="?", metavar="FILE", help="CSV, TSV, xlsx, xls or ods; - for standard input"
    )
    source.add_arguments(parser)
    output.add_arguments(parser)


def run(options: Namespace) -> int:
    """Solve the items of a file or, if there is none, the paper's example."""
    if options.model not in all_papers():
        return _solve_own_model(options)
    base = example(options.model, options.example)
    arguments = table_arguments(type(base))
    settings = flags.settings(options.set, arguments, decimal=options.decimal)
    mapping = flags.pairs(options.column, "--column", arguments)
    format = output.choose_format(options, piped="csv")
    data = source.read_bytes(options.file)
    if data is None:
        if mapping:
            raise ValueError("--column needs a file, and none was given")
        _solve_example(base, settings, options)
        return 0

    pairs = [(header, name) for name, header in mapping.items()]
    ignored = [(header, None) for header in options.ignore]
    names = Names(inputs=tuple(arguments), mapping=(*pairs, *ignored))
    with messages.progress(at_once=len(data) > _LARGE_FILE) as show:
        show("reading")
        table = _without_totals(read_items(data, names, source.settings(options)), names)
        _refuse_unused_options(table, names, settings)
        refuse_doubts(type(base), table, names, settings)
        require_room(format, rows=table.length, columns=len(table.columns))
        for note in table.notes:
            warnings.warn(note, stacklevel=1)

        def show_share(share: float) -> None:
            show(f"solving {table.length:,} items: {share:.0%}")

        gathered = gather(type(base), table, settings)
        items = as_frame(table, gathered)
        solved = beside_results(items, solve_rows(type(base), gathered, show_share))
        has_a_valid_row = (solved.status != "invalid").any()
        if options.output is not None and (has_a_valid_row or not options.output.exists()):
            show(f"writing {table.length:,} items")
            writing.write(solved, format, options.output)
        elif options.output is not None:
            warnings.warn(f"no row is valid, so {options.output} is not replaced", stacklevel=1)

    if options.output is None:  # the line of progress is gone, so it can't mix with the table
        shown = solved
        if format == "table":
            has_labels = any(name not in arguments for name in items.columns)
            shown = output.narrow(solved, hide=arguments if has_labels else ())
        writing.write(shown, format, path=None)
    return messages.report_statuses(solved)


def _solve_own_model(options: Namespace) -> int:
    """Write one row, with the inputs that --set changes and the results."""
    model = model_to_solve(options)
    if options.file or options.column:
        raise ValueError(
            "a file of items needs a paper's model; to change the inputs of your own, give --set or"
            " use lotsize sensitivity"
        )
    settings = flags.settings(options.set, problem_arguments(model), decimal=options.decimal)
    format = output.choose_format(options, piped="csv")
    solved = sensitivity(model, **{name: [value] for name, value in settings.items()})
    if solved.status[0] == "invalid":
        raise ValueError(solved.message[0])
    writing.write(output.for_format(solved, format), format, options.output)
    if solved.status[0] == "optimal" and solved.message[0]:  # it names any bound or rival
        print(f"lotsize: {terminal_text(solved.message[0])}", file=sys.stderr)
    return messages.report_statuses(solved)


def _without_totals(table: Table, names: Names) -> Table:
    totals = summary_rows(table, names)
    if not totals:
        return table
    row, label = next(iter(totals.items()))
    more = f" (and {len(totals) - 1:,} more)" if len(totals) > 1 else ""
    table.notes.append(f"row {row + 1:,}, {label!r}{more}, sums other rows up, and is left out")
    return table.without_rows(totals)


def _refuse_unused_options(table: Table, names: Names, settings: dict[str, Any]) -> None:
    headers = [*(column.header for column in table.columns), *table.ignored]
    for header, name in names.mapping:
        only_this = Names(inputs=(), mapping=((header, "mapped"),))
        if not any(map(only_this.name_of, headers)) and (
            name or not strays.is_in_a_remark(header, table)
        ):
            option = f"--column {name}={header}" if name else strays.ignore_option(header)
            raise ValueError(f"{option}: there is no such column among {', '.join(headers):.300}")
    forms = {holding.COST: holding.RATE, holding.RATE: holding.COST}
    for column in table.columns:
        if name := next(
            (one for one in settings if column.name in (one, forms.get(one, one))), None
        ):
            raise ValueError(
                f"--set {name} clashes with the column {column.header!r}; drop the option, or give"
                f" {strays.ignore_option(column.header)}"
            )


def _solve_example(base: ArrayModel, settings: dict[str, Any], options: Namespace) -> None:
    values = vars(base) | settings
    if holding.RATE in settings:
        del values[holding.COST]
    inputs = {name: as_cell(value) for name, value in values.items()}
    frame = pd.DataFrame([inputs])
    table = read_frame(frame, Names(inputs=tuple(inputs)), Settings())
    solved = beside_results(frame, solve_rows(type(base), gather(type(base), table, {})))
    item = solved.iloc[0]
    if item.status == "invalid":
        raise ValueError(item.message)

    format = output.choose_format(options, piped="table")
    if format != "table":
        writing.write(solved, format, options.output)
        return
    title = f"{options.model}, example {options.example}"
    if settings:
        title += ", changed"
    paragraphs = [title, _listing(item[list(inputs)]), _listing(item.drop(list(inputs)))]
    writing.write("\n\n".join(paragraphs) + "\n", format, options.output)


def _listing(values: "pd.Series[Any]") -> str:
    """A line for each value that is not blank."""
    lines = []
    for name, value in values.items():
        if value != "" and not pd.isna(value):
            text = f"{value:.10g}" if isinstance(value, float) else str(value)
            lines.append(f"{name:<24}{text}")
    return "\n".join(lines)
