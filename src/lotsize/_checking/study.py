"""From a model and a table as it comes, to the verdicts. Python and the command line share this."""

import warnings
from dataclasses import replace
from typing import Any

import pandas as pd

from .._files import items
from .._tables import holding
from .._verdicts.check import judge_table
from .._verdicts.explain import as_frame, find_causes
from .._verdicts.headers import Names
from .._verdicts.options import Options, names_for
from .._verdicts.unmarked_changes import unmarked_changes
from .._verdicts.user_functions import names_read
from .._verdicts.user_row import ModelOrFunction, Row
from .._verdicts.user_study import UserStudy, make_study
from .._write.progress import progress
from ..models import Model, describe
from . import caption
from .holding_rate import following_the_rate, with_implied_rate
from .reading import PrintedTable, Settings, Table, noting_warnings, read


class _AnyNames(Names):
    """Takes any single word for a name. It serves a function that names none of the columns."""

    def name_of(self, text: Any) -> str | None:
        word = str(text).strip()
        return super().name_of(text) or (word if word.isidentifier() else None)


def read_table(
    model: ModelOrFunction, table: Table | bytes, options: Options, settings: Settings
) -> PrintedTable:
    """The table whose header has the model's names."""
    names = _names_to_look_for(model, options)
    try:
        return read(table, names, settings)
    except ValueError:
        if isinstance(model, Model) or not names_read(model, ["any column"]):
            raise
    return read(table, _AnyNames(**vars(names)), settings)


def _names_to_look_for(model: ModelOrFunction, options: Options) -> Names:
    """The names by which a table's header is found."""
    names = replace(names_for(model, options), stated=with_implied_rate(model))
    if isinstance(model, Model):
        return replace(names, inputs=(*names.inputs, *holding.rate_argument(model)))
    if not names.stated:
        return names
    with_defaults = Row(label="", source=model)
    if with_defaults.error():
        return names
    results = describe(with_defaults.case.model).columns
    return replace(names, results=(*results, *names.results))


def study_of(model: ModelOrFunction, table: PrintedTable, options: Options) -> UserStudy:
    """The table's rows, ready to judge. The user is warned of whatever is in doubt."""
    source = following_the_rate(model, table.typed, options)
    study = make_study(source, table.plain, options, typed=table.typed)
    if unmarked := unmarked_changes(study):
        options = replace(options, changes=(*options.changes, *unmarked))
        study = make_study(source, table.plain, options, typed=table.typed)
        caution = (
            f"the numbers under {', '.join(unmarked)} are read as per cent changes from the base"
            " case, since they fit those and not the model's values"
        )
        study = replace(study, cautions=[*study.cautions, caution])
    with noting_warnings() as on_rates:
        _warn_of_large_rates(model, study)
    on_caption = caption.conflicts(table.above, _names_to_look_for(model, options))
    study = replace(study, cautions=[*table.cautions, *on_caption, *study.cautions, *on_rates])
    _warn(study.cautions)
    return study


def verdicts(study: UserStudy) -> pd.DataFrame:
    """The result of `check`. The user is warned of the rows and cells that can't be judged."""
    with progress(at_once=False) as show:
        cells, cautions = judge_table(study, lambda share: show(f"checking: {share:.0%}"))
    _warn(cautions)
    return cells


def causes(study: UserStudy) -> pd.DataFrame:
    """The result of `explain`."""
    with progress(at_once=False) as show:
        return as_frame(find_causes(study, show))


def _warn(cautions: list[str]) -> None:
    for caution in cautions:
        warnings.warn(caution, stacklevel=4)


def _warn_of_large_rates(model: ModelOrFunction, study: UserStudy) -> None:
    if not isinstance(model, Model):
        return
    arguments = {**describe(model).inputs, **holding.rate_argument(model)}
    for name, argument in arguments.items():
        values = [one.row.listed.get(name) for one in study.entries if name in one.bare]
        items.warn_of_large_rates(name, argument.unit, list(map(str, values)), values)
