"""`explain` on the tables of the five papers, with none of what their chapters found out."""

import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

import lotsize
from lotsize import papers
from lotsize._check.explain import Clock, find_causes
from lotsize._check.public import read_study
from lotsize.models import inputs_of


def as_a_reader_has_it(paper: Any, lines: pd.DataFrame) -> tuple[Any, pd.DataFrame, dict[str, Any]]:
    """One table's stated model, its inputs and printed numbers, and the keywords of `explain`."""
    rows = lines.groupby("row", sort=False)
    cases = [paper.case(paper.cell(next(row.itertuples()))) for _, row in rows]
    inputs = pd.DataFrame([inputs_of(case.model) | dict(case.held) for case in cases])
    varied = inputs.loc[:, inputs.nunique() > 1].map("{:.15g}".format)
    printed = pd.DataFrame(
        {paper.quantities[line.quantity]: line.printed for line in row.itertuples()}
        for _, row in rows
    )
    digits = {
        paper.quantities[quantity]: padding.digits
        for (table, quantity), padding in paper.padding.items()
        if table == lines.table.iloc[0] and quantity in set(lines.quantity) and padding.digits
    }
    keywords = {"fixed": list(cases[0].held), "digits": digits}
    return cases[0].model, varied.join(printed), keywords


def explain_the_papers() -> tuple[pd.DataFrame, list[tuple[str, str]]]:
    """The ledger with the columns ``given`` and ``explained``, and each cause with its table."""
    ledger = lotsize.ledger()
    # A column such as a second derivative is no result of the model, and can't be given.
    ledger["given"] = [
        isinstance(papers.paper_named(line.paper).quantities[line.quantity], str)
        for line in ledger.itertuples()
    ]
    ledger["explained"] = False
    causes = []
    for (key, name), lines in ledger[ledger.given].groupby(["paper", "table"], sort=False):
        paper = papers.paper_named(key)
        model, table, keywords = as_a_reader_has_it(paper, lines)
        study = read_study(model, table, **keywords)
        labels = dict(zip(lines.row.unique(), (row.label for row in study.rows), strict=True))
        for cause in find_causes(study, lambda text: None, Clock(math.inf)):
            causes.append((f"{key}/{name}", cause.cause))
            for line in lines.itertuples():
                if (labels[line.row], paper.quantities[line.quantity]) in cause.cells:
                    ledger.loc[line.Index, "explained"] = True
    return ledger, causes


def by_finding(cells: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    """The cells of each departure, and those of the other verdicts on a number that differs."""
    for key, paper in papers.all_papers().items():
        own = cells[cells.paper == key]
        for name in paper.departures:
            rests_on_it = [name in departures.split() for departures in own.departures]
            yield f"{key}: traced to `{name}`", own[rests_on_it]
    for verdict in ("misprint", "reproduced", "unexplained"):
        yield f"any paper: {verdict}", cells[cells.verdict == verdict]
