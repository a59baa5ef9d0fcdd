"""The command `lotsize solve`."""

from argparse import ArgumentParser, Namespace
from typing import Any

import pandas as pd

from .. import _columns as columns
from .. import _trade_names as trade_names
from .._files import above, items
from .._files.sheet import Sheet
from .._tables import holding
from .._tables.arguments import absent_arguments, table_arguments
from .._tables.solve import solve_rows
from .._write import writing
from ..models import Argument, ArrayModel
from ..papers import example
from . import flags, messages, output, source

SUMMARY = "solve a file of items, or a paper's example"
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
    base = example(options.paper, options.example)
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

    with messages.progress(at_once=len(data) > _LARGE_FILE) as show:
        show("reading")
        sheet = source.read_sheet(data, [*arguments, *mapping.values()], options)
        given = {*columns.match(sheet.frame.columns, arguments), *mapping, *settings}
        absent = absent_arguments(type(base), given)
        in_table = [name for name in arguments if name not in absent and name not in settings]
        above.warn_of_parameters(sheet, absent=absent, in_table=in_table)
        _warn_of_second_columns(sheet, arguments, mapping)
        in_use = _arguments_in_use(arguments, sheet, given)
        frame, faults = items.for_solving(sheet, in_use, mapping, options.decimal)
        for name in settings:
            if name in frame:
                columns.warn(f"--set {name} is not used, as the file has that column")

        def show_share(share: float) -> None:
            show(f"solving {len(frame):,} items: {share:.0%}")

        solved = solve_rows(type(base), frame, settings, known_faults=faults, progress=show_share)
        if options.output is not None:
            show(f"writing {len(frame):,} items")
            writing.write(solved, format, options.output)

    if options.output is None:  # the line of progress is gone, so it can't mix with the table
        shown = solved
        if format == "table":
            has_labels = any(name not in arguments for name in frame.columns)
            shown = output.narrow(solved, hide=arguments if has_labels else ())
        writing.write(shown, format, path=None)
    return messages.report_statuses(solved)


def _warn_of_second_columns(
    sheet: Sheet, arguments: dict[str, Argument], mapping: dict[str, str]
) -> None:
    """Warn of a column with a trade name for a parameter that has a column of its own too."""
    own = columns.match(sheet.frame.columns, arguments)
    in_use = {columns.plain(header) for header in [*own.values(), *mapping.values()]}
    for header in sheet.frame.columns:
        name = trade_names.parameter_called(header)
        if name is None or columns.plain(header) in in_use:
            continue
        if trade_names.is_money_for_units(header, name):  # another quantity, and so no rival
            continue
        rivals = [holding.COST, holding.RATE] if name in (holding.COST, holding.RATE) else [name]
        used = [own[rival] for rival in rivals if rival in own and rival not in mapping]
        if used:
            note = (
                f"the column {header!r} is not used, as {used[0]!r} is; to use it instead, delete"
                f" that one and give {columns.column_option(name, header)}"
            )
            columns.warn("; ".join([note, *trade_names.cautions(header, name)]))


def _arguments_in_use(
    arguments: dict[str, Argument], sheet: Sheet, given: set[str]
) -> dict[str, Argument]:
    """The arguments whose columns are read as numbers. The holding cost has only one of them."""
    in_use = dict(arguments)
    if holding.COST in given:
        del in_use[holding.RATE]
    elif holding.stand_in(sheet.frame.columns, given) is not None:
        in_use[holding.LONG_NAME] = in_use.pop(holding.RATE)
    return in_use


def _solve_example(base: ArrayModel, settings: dict[str, Any], options: Namespace) -> None:
    values = vars(base) | settings
    if holding.RATE in settings:
        del values[holding.COST]
    inputs = {name: columns.as_cell(value) for name, value in values.items()}
    solved = solve_rows(type(base), pd.DataFrame([inputs]), {}, known_faults={})
    item = solved.iloc[0]
    if item.status == "invalid":
        raise ValueError(item.message)

    format = output.choose_format(options, piped="table")
    if format != "table":
        writing.write(solved, format, options.output)
        return
    title = f"{options.paper}, example {options.example}"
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
