"""The command `lotsize sensitivity`."""

import math
from argparse import ArgumentParser, Namespace
from typing import Any

import pandas as pd

from .._tables import holding
from .._tables.arguments import problem_arguments
from .._tables.percentages import are_changes, changed_values
from .._tables.sensitivity import sensitivity
from .._write import writing
from ..models import Model, describe
from ..papers import example
from . import flags, messages, output

SUMMARY = "solve a paper's example over a range of parameter values"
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
    """Solve the example at each of the values, and compare each objective with the example's."""
    base = example(options.paper, options.example)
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
    varied = {name: _steps(name, text, limits.get(name)) for name, text in texts.items()}

    solved = _solve(model, held, varied, one_at_a_time=options.one_at_a_time)
    _insert_change_percent(solved, model, limits)
    shown = _for_people(solved) if output.is_for_people(format) else solved
    writing.write(shown, format, options.output)
    return messages.report_statuses(solved)


def _solve(
    model: Model, held: dict[str, Any], varied: dict[str, list[Any]], *, one_at_a_time: bool
) -> pd.DataFrame:
    """A row for each of the values. `held` is what every row has, besides the model's inputs."""
    combinations = math.prod(len(values) for values in varied.values())
    with messages.progress(at_once=combinations > _LARGE_GRID) as show:
        show("solving")
        if one_at_a_time:
            return _one_at_a_time(model, held, varied)
        return sensitivity(model, **(held | varied))


def _for_people(solved: pd.DataFrame) -> pd.DataFrame:
    all_optimal = (solved.status == "optimal").all()
    return output.narrow(solved, hide=["status", "message"] if all_optimal else ["message"])


def _steps(name: str, text: str, limit: float | None) -> list[Any]:
    """The values of one --vary. `sensitivity` reads them, but does not know the base of a limit."""
    steps = [step.strip() for step in text.split(",")]
    return changed_values(name, limit, steps) if limit and are_changes(steps) else steps


def _one_at_a_time(
    model: Model, held: dict[str, Any], varied: dict[str, list[Any]]
) -> pd.DataFrame:
    """Each parameter's own table, one under the other."""
    tables = []
    for name, values in varied.items():
        table = sensitivity(model, **(held | {name: values}))
        if name != holding.RATE:
            table = table.drop(columns=holding.RATE, errors="ignore")
        table = table.rename(columns={name: "value"})
        table.insert(0, "parameter", name)
        tables.append(table)
    return pd.concat(tables, ignore_index=True)


def _insert_change_percent(solved: pd.DataFrame, model: Model, limits: dict[str, Any]) -> None:
    """After the objective, say by what percentage it differs from that of the unvaried model."""
    objective = describe(model).objective
    best = model.solve(**limits)
    reference = getattr(best, objective) if best.status == "optimal" else math.nan
    change = 100 * (solved[objective] - reference) / abs(reference)
    change = change.round(10) + 0.0  # no change must show as 0, and not as 1e-14 or -0
    position = list(solved.columns).index(objective) + 1
    solved.insert(position, "change_percent", change)
