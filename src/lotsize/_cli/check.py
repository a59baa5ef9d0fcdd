"""The command `lotsize check`."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from .. import _columns as columns
from .. import papers
from .._checking import reading
from .._checking.study import causes, read_table, study_of, verdicts
from .._files.report import report
from .._verdicts.options import Options, names_for
from .._verdicts.user_row import ModelOrFunction
from .._verdicts.user_study import UserStudy
from .._write import writing
from . import flags, output, source
from .model_file import chosen_model

SUMMARY = "judge the printed numbers of your own table"
_SOME_NOT_READ = 1  # the exit status


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.epilog = flags.parameter_help()
    parser.add_argument(
        "model",
        metavar="MODEL",
        help=f"a Python file that defines `model`, or one of {', '.join(papers.all_papers())}",
    )
    parser.add_argument("file", metavar="FILE", help="the printed table; - is standard input")
    flags.add_input_arguments(parser)
    for flag, metavar, purpose in (
        ("--fixed", "NAME", "a decision that the table does not optimise"),
        ("--rounded", "NAME", "an input that is given to fewer digits than were used"),
        ("--digits", "NAME=N", "a column that has only N significant digits"),
        ("--changes", "NAME", "a column that gives per cent changes from the base case"),
        ("--ignore", "HEADER", "a column to set aside"),
    ):
        flags.add_repeatable(parser, flag, metavar=metavar, help=purpose)
    parser.add_argument(
        "--max-cycle-time", type=float, metavar="TIME", help="the longest cycle of a Cycle"
    )
    parser.add_argument(
        "--no-explain", dest="explain", action="store_false", help="do not search for causes"
    )
    source.add_arguments(parser)
    output.add_arguments(parser)


def run(options: Namespace) -> int:
    """Judge a file's numbers. People get a report, and programs get the whole table of cells."""
    format = output.choose_format(options, piped="markdown")
    study = _study(chosen_model(options), options)
    cells = verdicts(study)
    if output.is_for_people(format):
        is_wanted = options.explain and cells.standing.isin(["differs", "no_optimum"]).any()
        text = report(cells, format, causes=causes(study) if is_wanted else None)
        writing.write(text, format, options.output)
    else:
        writing.write(cells, format, options.output)
    # An illegible cell has a note if it holds something that could not be read, and none if empty.
    is_unreadable = cells.verdict.eq("illegible") & cells.note.ne("")
    return _SOME_NOT_READ if is_unreadable.any() else 0


def _study(model: ModelOrFunction, options: Namespace) -> UserStudy:
    pairs = _column_pairs(model, options.column)
    longest = options.max_cycle_time
    keywords = Options(
        columns={header: name for name, header in pairs} | dict.fromkeys(options.ignore),
        fixed=_names(options.fixed),
        rounded=_names(options.rounded),
        digits=_digits(options.digits),
        changes=_names(options.changes),
        limits={} if longest is None else {"max_cycle_time": longest},
    )
    settings = reading.Settings(
        separator=" " if options.sep in (" ", "space") else source.separator(options),
        decimal=options.decimal,
        encoding=options.encoding,
        sheet=options.sheet,
    )
    data = source.read_bytes(options.file) or b""
    table = read_table(model, data, keywords, settings)

    # Unlike a dictionary, the flags may read several names from one column, and in any capitals.
    mapping: dict[str, str | None] = dict.fromkeys(options.ignore)
    labels = set(table.typed.to_numpy(str).ravel())
    for name, header in pairs:
        if header not in table.plain and header not in labels:
            header = columns.header_for(header, table.plain.columns) or header
        if header in mapping and header in table.plain:
            copy = f"{header} as {name}"
            table.plain[copy] = table.plain[header]
            table.typed[copy] = table.typed[header]
            header = copy
        mapping[header] = name
    return study_of(model, table, replace(keywords, columns=mapping))


def _column_pairs(model: ModelOrFunction, given: list[str]) -> list[tuple[str, str]]:
    """The name and the header of each --column."""
    names = names_for(model, Options())
    pairs = []
    for pair in given:
        name, equals, header = pair.partition("=")
        if not equals:
            raise ValueError(f"--column takes NAME=HEADER, not {pair!r}")
        pairs.append((names.name_of(name) or name, header))
    return pairs


def _names(given: list[str]) -> tuple[str, ...]:
    return tuple(name for text in given for name in text.split(","))


def _digits(given: list[str]) -> dict[str, int]:
    digits = {}
    for pair in _names(given):
        name, _, count = pair.rpartition("=")
        if not name or not count.isdecimal():
            raise ValueError(f"--digits takes NAME=N, as in Q=3, not {pair!r}")
        digits[name] = int(count)
    return digits
