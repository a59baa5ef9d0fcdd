"""The command `lotsize check`."""

from argparse import ArgumentParser, Namespace

from .._check.options import Options, names_for
from .._check.public import TIME_LIMIT, causes, started_clock, study_of, verdicts
from .._check.report import report
from .._check.row import ModelOrFunction
from .._check.study import UserStudy
from .._tables import holding
from .._write import writing
from . import flags, output, source
from .model_file import chosen_model

SUMMARY = "judge the printed numbers of your own table"
_SOME_NOT_READ = 1  # the exit status


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.epilog = flags.parameter_help()
    flags.add_model_arguments(parser)
    parser.add_argument("file", metavar="FILE", help="the printed table; - is standard input")
    for flag, metavar, purpose in (
        ("--fixed", "NAME", "a decision that the table does not optimise"),
        ("--rounded", "NAME", "an input that is given to fewer digits than were used"),
        ("--digits", "NAME=N", "a column or an input that has N significant digits"),
        ("--changes", "NAME", "a column that gives per cent changes from the base case"),
    ):
        flags.add_repeatable(parser, flag, metavar=metavar, help=purpose)
    parser.add_argument(
        "--max-cycle-time", type=float, metavar="TIME", help="the longest cycle of a Cycle"
    )
    parser.add_argument(
        "--no-explain", dest="explain", action="store_false", help="do not search for causes"
    )
    parser.add_argument(
        "--time-limit",
        type=float,
        default=TIME_LIMIT,
        metavar="SECONDS",
        help=f"when to stop that search (default {TIME_LIMIT})",
    )
    parser.add_argument("--title", help="the title of the report")
    parser.add_argument("--paper", metavar="NAME", help="the paper that the report is about")
    parser.add_argument("--document", action="store_true", help="write LaTeX as a whole document")
    source.add_arguments(parser)
    output.add_arguments(parser)


def run(options: Namespace) -> int:
    """Judge a file's numbers. People get a report, and programs get the whole table of cells."""
    format = output.choose_format(options, piped="markdown")
    study = _study(options)
    cells = verdicts(study)
    if output.is_for_people(format):
        is_wanted = options.explain and cells.standing.isin(["differs", "no_optimum"]).any()
        text = report(
            cells,
            format,
            causes=causes(study, started_clock(options.time_limit)) if is_wanted else None,
            title=options.title,
            paper=options.paper,
            document=options.document,
        )
        writing.write(text, format, options.output)
    else:
        writing.write(cells, format, options.output)
    # An illegible cell has a note if it holds something that could not be read, and none if empty.
    is_unreadable = cells.verdict.eq("illegible") & cells.note.ne("")
    return _SOME_NOT_READ if is_unreadable.any() else 0


def _study(options: Namespace) -> UserStudy:
    model, settings = chosen_model(options)
    longest = options.max_cycle_time
    keywords = Options(
        columns=(*_column_pairs(model, options.column), *((one, None) for one in options.ignore)),
        fixed=_names(options.fixed),
        rounded=_names(options.rounded),
        digits=_digits(options.digits),
        changes=_names(options.changes),
        limits={} if longest is None else {"max_cycle_time": longest},
        holding_rate=settings.get(holding.RATE),
    )
    study = study_of(
        model, source.read_bytes(options.file) or b"", keywords, source.settings(options)
    )
    for name in settings:
        if all(name in row.listed and not row.changes for row in study.rows):
            raise ValueError(
                f"--set {name} clashes with the table, which gives it in every row; drop the"
                " option, or give --ignore with the column's header"
            )
    return study


def _column_pairs(model: ModelOrFunction, given: list[str]) -> list[tuple[str, str]]:
    """The header and the name of each --column."""
    names = names_for(model, Options())
    pairs = []
    for pair in given:
        name, equals, header = pair.partition("=")
        if not equals:
            raise ValueError(f"--column takes NAME=HEADER, not {pair!r}")
        pairs.append((header, names.name_of(name) or name))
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
