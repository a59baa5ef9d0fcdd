"""`check` and `explain` as users call them. The command line shares the steps below those."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from .._read.printed import Source, read_printed
from .._read.source import Settings
from .._write.progress import progress
from ..models import Range
from .explain import Clock, as_frame, find_causes
from .lines import judge_table
from .options import Options, names_for
from .row import ModelOrFunction
from .study import UserStudy, make_study
from .unmarked_changes import unmarked_changes

TIME_LIMIT = 60  # seconds


def check(
    model: ModelOrFunction,
    table: Source,
    *,
    columns: Mapping[Any, str | None] | None = None,
    fixed: Iterable[str] = (),
    rounded: Iterable[str] = (),
    digits: Mapping[str, int] | None = None,
    changes: Iterable[str] = (),
    decimal: str | None = None,
    routes: Mapping[str, Callable[..., float]] | None = None,
    max_cycle_time: float | None = None,
) -> pd.DataFrame:
    """Judge every printed number of a table.

    Parameters
    ----------
    model
        A model, whose inputs the table's rows change; or a function from a row's inputs to a
        model. The function gets the columns that its arguments name, or else the whole row.
    table
        A path, pasted text, or a DataFrame. A DataFrame must hold the printed results as text,
        since the last digit sets the tolerance.
    columns
        The model's name for each header, or each label of a parameter, that is not that name
        already: ``{"TC": "cost_rate"}``. None in place of a name sets a column aside, or some words
        of a caption.
    fixed
        Decisions that the table lists and does not optimise. They may have been rounded.
    rounded
        Inputs that are given to fewer digits than the authors used, in the table or in the model.
    digits
        How many digits of a column are significant: with ``{"Q": 3}``, 2,190 is judged to the ten.
        For a rounded input it gives the digits that were printed, as ``{"h": 4}`` does for 0.1300.
    changes
        Columns that give per cent changes from the base case, where the table does not show it.
    decimal
        The decimal mark, ``"."`` or ``","``, where the table does not show it.
    routes
        The paper's own formula for a result, called like a model function. It may also name the
        row's other results, or ``model``. A number that it gives is ``reproduced``.
    max_cycle_time
        The longest cycle that a `Cycle` considers.

    Returns
    -------
    DataFrame
        A row for each cell, with the ledger's columns and a few more. For an objective that does
        not hold, ``diagnosis`` is ``policy_not_optimal``, ``wrong_for_policy`` or
        ``policy_not_allowed``.

    Examples
    --------
    >>> import lotsize
    >>> table = '''T TC
    ...            0.353 21,225.5'''
    >>> names = {"T": "cycle_time", "TC": "total_cost"}
    >>> cells = check(lotsize.example("trade-credit"), table, columns=names)
    >>> cells.standing.tolist(), cells.diagnosis[1]
    (['differs', 'differs'], 'policy_not_optimal')
    """
    study = read_study(
        model,
        table,
        columns=columns,
        fixed=fixed,
        rounded=rounded,
        digits=digits,
        changes=changes,
        decimal=decimal,
        routes=routes,
        max_cycle_time=max_cycle_time,
    )
    return verdicts(study)


def explain(
    model: ModelOrFunction,
    table: Source,
    *,
    columns: Mapping[Any, str | None] | None = None,
    fixed: Iterable[str] = (),
    rounded: Iterable[str] = (),
    digits: Mapping[str, int] | None = None,
    changes: Iterable[str] = (),
    decimal: str | None = None,
    routes: Mapping[str, Callable[..., float]] | None = None,
    max_cycle_time: float | None = None,
    time_limit: float | None = TIME_LIMIT,
) -> pd.DataFrame:
    """Search for the usual slips that would make a table differ from its model.

    It takes the same arguments as `check`. A cause is a suggestion, and changes no standing.

    After `time_limit` seconds it stops with what it has found. It then warns of the kinds that it
    has not tried in full, and lists them in the result's ``attrs["not_tried"]``. None is no limit.

    Returns
    -------
    DataFrame
        A row for each cause, best first. It has no rows if nothing fits, or if nothing differs.

        - ``kind`` is ``rounding``, ``input``, ``part``, ``scale``, ``swap``, ``step``, ``series``
          or ``digit``.
        - ``name`` is the input, the part or the column; the two that change places; or what is
          small in a series.
        - ``value`` is the input's other value, the factor of the other unit, the step, the order of
          the series or the corrected number. It is NaN where there is no such number.
        - ``explains`` is how many cells that differed now agree. The cell from which an input's
          value was found does not count.
        - ``cause`` says it all in one sentence.

    Examples
    --------
    >>> import lotsize
    >>> model = lotsize.DiscountedDecay(
    ...     demand_rate=1000, ordering_cost=100, unit_cost=10, holding_cost=2
    ... )
    >>> table = pd.DataFrame({"cycle_time": ["115.42"], "order_quantity": ["316.23"]})
    >>> explain(model, table)[["kind", "name", "value", "explains"]]
        kind        name  value  explains
    0  scale  cycle_time  365.0         1
    """
    clock = started_clock(time_limit)
    study = read_study(
        model,
        table,
        columns=columns,
        fixed=fixed,
        rounded=rounded,
        digits=digits,
        changes=changes,
        decimal=decimal,
        routes=routes,
        max_cycle_time=max_cycle_time,
        clock=clock,
    )
    return causes(study, clock)


def read_study(
    model: ModelOrFunction,
    table: Source,
    *,
    columns: Mapping[Any, str | None] | None = None,
    fixed: Iterable[str] = (),
    rounded: Iterable[str] = (),
    digits: Mapping[str, int] | None = None,
    changes: Iterable[str] = (),
    decimal: str | None = None,
    routes: Mapping[str, Callable[..., float]] | None = None,
    max_cycle_time: float | None = None,
    clock: Clock | None = None,
) -> UserStudy:
    """The study that the arguments of `check` or `explain` describe."""
    options = Options(
        columns=tuple(_dictionary("columns", columns).items()),
        fixed=_names(fixed),
        rounded=_names(rounded),
        digits=_dictionary("digits", digits),
        changes=_names(changes),
        routes=_dictionary("routes", routes),
        limits={} if max_cycle_time is None else {"max_cycle_time": max_cycle_time},
    )
    return study_of(model, table, options, Settings(decimal=decimal), clock)


def study_of(
    model: ModelOrFunction,
    source: Source | bytes,
    options: Options,
    settings: Settings,
    clock: Clock | None = None,
) -> UserStudy:
    """The table's rows, ready to judge. The user is warned of whatever was guessed or left out."""
    names = names_for(model, options)
    table = read_printed(source, names, settings)
    study = make_study(model, table, names, options)
    if unmarked := unmarked_changes(study, clock or Clock()):
        study = make_study(
            model, table, names, replace(options, changes=(*options.changes, *unmarked))
        )
        caution = (
            f"the numbers under {', '.join(unmarked)} are read as per cent changes from the base"
            " case, since they fit those and not the model's values"
        )
        study = replace(study, cautions=[*study.cautions, caution])
    _warn(study.cautions)
    return study


def verdicts(study: UserStudy) -> pd.DataFrame:
    """The result of `check`. The user is warned of the rows and cells that can't be judged."""
    with progress() as show:
        cells, cautions = judge_table(study, lambda share: show(f"checking: {share:.0%}"))
    _warn(cautions)
    return cells


def started_clock(time_limit: float | None) -> Clock:
    """A clock that runs out so many seconds from now, or never."""
    seconds = Range("a number of seconds, 0 or greater", low=0)
    return Clock() if time_limit is None else Clock(seconds.accept("time_limit", time_limit))


def causes(study: UserStudy, clock: Clock) -> pd.DataFrame:
    """The result of `explain`. The user is warned if the time runs out."""
    with progress() as show:
        found = as_frame(find_causes(study, show, clock))
    found.attrs["not_tried"] = clock.not_tried
    if clock.not_tried:
        caution = (
            f"the search for causes stopped at its time limit of {clock.seconds:g} seconds, and did"
            f" not finish trying these kinds: {', '.join(clock.not_tried)}"
        )
        _warn([caution])
    return found


def _warn(cautions: list[str]) -> None:
    for caution in cautions:
        warnings.warn(caution, stacklevel=4)


def _names(given: Iterable[str]) -> tuple[str, ...]:
    """One name may be given without a list around it."""
    return (given,) if isinstance(given, str) else tuple(given)


def _dictionary(keyword: str, given: Mapping[Any, Any] | None) -> dict[Any, Any]:
    if given is not None and not isinstance(given, Mapping):
        raise TypeError(f"{keyword} must be a dictionary, not {given!r:.60}")
    return dict(given or {})
