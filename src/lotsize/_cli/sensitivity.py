"""The command `lotsize sensitivity`."""

import math
from argparse import ArgumentParser, Namespace
from typing import Any

import pandas as pd

from .._read.values import setting
from .._tables import holding
from .._tables.arguments import problem_arguments
from .._tables.one_at_a_time import vary_singly
from .._tables.percentages import are_changes, changed_values
from .._tables.sensitivity import sensitivity
from .._write import writing
from ..models import Argument, Model, describe
from ..papers import all_papers
from . import flags, messages, output
from .model_file import model_to_solve

SUMMARY = "solve a model over a range of parameter values"
_LARGE_GRID = 5000  # combinations, from which progress is shown at once


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.epilog = flags.parameter_help()
    flags.add_model_arguments(parser)
    flags.add_repeatable(
        parser,
        "--vary",
        metavar="NAME=VALUES",
        required=True,
        help="values, as in 1,2,3, or changes, as in -20%%,+20%%",
    )
    parser.add_argument(
        "--one-at-a-time",
        action="store_true",
        help="vary each parameter alone, not in every combination",
    )
    output.add_arguments(parser)


def run(options: Namespace) -> int:
    """Solve the model at each of the values, and compare each objective with the model's own."""
    base = model_to_solve(options)
    format = output.choose_format(options, piped="csv")
    arguments = problem_arguments(base)
    settings = flags.settings(options.set, arguments, decimal=None)
    texts = flags.pairs(options.vary, "--vary", arguments)
    named = {*settings, *texts}
    if holding.COST in named and holding.RATE in named:
        raise ValueError(holding.BOTH_GIVEN)
    limits = {name: settings.pop(name) for name in describe(base).limits if name in settings}
    model = holding.with_inputs_or_rate(base, settings)
    held: dict[str, Any] = dict(limits)
    if holding.RATE in named:
        held[holding.RATE] = "+0%"  # so the holding cost follows the unit cost
    varied = {
        name: _steps(name, arguments[name], text, limits.get(name)) for name, text in texts.items()
    }

    solved = _solve(model, held, varied, one_at_a_time=options.one_at_a_time)
    if options.model in all_papers() or not options.one_at_a_time:
        _insert_change_percent(solved, model, limits)
    writing.write(output.for_format(solved, format), format, options.output)
    return messages.report_statuses(solved)


def _solve(
    model: Model, held: dict[str, Any], varied: dict[str, list[Any]], *, one_at_a_time: bool
) -> pd.DataFrame:
    """A row for each of the values. `held` is what every row has, besides the model's inputs."""
    combinations = math.prod(len(values) for values in varied.values())
    with messages.progress(at_once=combinations > _LARGE_GRID) as show:
        show("solving")
        if one_at_a_time:
            return vary_singly(model, varied, held=held)
        return sensitivity(model, **(held | varied))


def _steps(name: str, argument: Argument, text: str, limit: float | None) -> list[Any]:
    """The values of one --vary. `sensitivity` works out changes, but knows no base for a limit."""
    steps = [step.strip() for step in text.split(",")]
    if not are_changes(steps):
        return [setting(name, argument, step) for step in steps]
    return changed_values(name, limit, steps) if limit else steps


def _insert_change_percent(solved: pd.DataFrame, model: Model, limits: dict[str, Any]) -> None:
    """After the objective, say by what percentage it differs from that of the unvaried model."""
    objective = describe(model).objective
    best = model.solve(**limits)
    reference = getattr(best, objective) if best.status == "optimal" else math.nan
    change = 100 * (solved[objective] - reference) / reference
    change = change.round(10) + 0.0  # no change must show as 0, and not as 1e-14 or -0
    position = list(solved.columns).index(objective) + 1
    solved.insert(position, "change_percent", change)
