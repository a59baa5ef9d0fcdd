"""Measure `explain` on seeded tables and on the five papers, and rewrite explain.md.

To work on the search, give a first seed and a count, as in ``python benchmarks/explain.py 0 50``.
That lists the tables which went wrong and writes nothing. Stay below `FIRST_SEED`: the reported
figures are only fair while nobody has tuned the search on their tables.
"""

import math
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import blind
import pandas as pd
import slips

import lotsize

FIRST_SEED = 100_000
TABLES = 200  # with one slip, and as many with random errors
TABLES_WITH_TWO_SLIPS = 40
LEAST_FIRST = 0.90
MOST_OFFERED = 0.01


def is_the_slip(cause: Any, slip: slips.Slip) -> bool:
    """The kind, the name and any value must all be the planted ones."""
    names = set(cause.name.split(" and "))
    has_the_name = not slip.names or names <= set(slip.names)
    has_the_value = slip.value is None or math.isclose(cause.value, slip.value)
    return cause.kind == slip.kind and has_the_name and has_the_value


def causes_of(sample: slips.Sample) -> list[Any]:
    """A table whose rates were planted in per cent may be refused. That counts as no cause."""
    try:
        return list(lotsize.explain(sample.model, sample.table, time_limit=None).itertuples())
    except ValueError as error:
        if "is ambiguous" not in str(error):
            raise
        return []


def outcomes(make: Callable[[int], slips.Sample], seeds: range) -> pd.DataFrame:
    """What `explain` makes of each table."""
    lines = []
    for seed in seeds:
        if sys.stderr.isatty():
            print(f"\r{make.__name__}: {len(lines)} of {len(seeds)}  ", end="", file=sys.stderr)
        sample = make(seed)
        started = time.process_time()
        causes = causes_of(sample)
        seconds = time.process_time() - started
        listed = [any(is_the_slip(cause, slip) for cause in causes) for slip in sample.slips]
        slip = sample.slips[0] if sample.slips else None
        lines.append(
            {
                "seed": seed,
                "family": sample.family,
                "kind": slip.kind if slip else sample.errors,
                "variety": slip.variety if slip else "",
                "first": bool(slip and causes and is_the_slip(causes[0], slip)),
                "all_listed": all(listed),
                "any_listed": any(listed),
                "offered": bool(causes),
                "cause": causes[0].cause if causes else "",
                "seconds": seconds,
            }
        )
    return pd.DataFrame(lines)


def markdown(headers: list[str], rows: list[list[Any]]) -> str:
    """A table with its first column on the left, and the others on the right."""
    rule = [":--"] + ["--:"] * (len(headers) - 1)
    return "".join(f"| {' | '.join(map(str, row))} |\n" for row in [headers, rule, *rows])


def share(hits: pd.Series) -> str:
    return f"{hits.sum()} of {len(hits)} ({hits.mean():.1%})"


def met(is_met: bool) -> str:
    return "met" if is_met else "**short**"


def seeded_report(planted: pd.DataFrame, twice: pd.DataFrame, noisy: pd.DataFrame) -> Iterator[str]:
    first = f"at least {LEAST_FIRST:.0%}: {met(planted['first'].mean() >= LEAST_FIRST)}"
    offered = f"at most {MOST_OFFERED:.0%}: {met(noisy.offered.mean() <= MOST_OFFERED)}"
    yield markdown(
        ["Measure", "Tables", "Target"],
        [
            ["One planted slip, and it is the first cause", share(planted["first"]), first],
            ["Random errors, and a cause is offered", share(noisy.offered), offered],
            ["Two planted slips, and both are listed", share(twice.all_listed), "none"],
            ["Two planted slips, and at least one is listed", share(twice.any_listed), "none"],
        ],
    )
    yield markdown(
        ["Planted slip", "Tables", "First", "Listed later", "Only other causes", "No cause"],
        [
            [
                f"`{kind}`",
                len(group),
                group["first"].sum(),
                (group.all_listed & ~group["first"]).sum(),
                (group.offered & ~group.all_listed).sum(),
                (~group.offered).sum(),
            ]
            for kind, group in planted.groupby("kind", sort=False)
        ],
    )
    yield markdown(
        ["Random errors in", "Tables", "A cause is offered"],
        [[errors, len(group), group.offered.sum()] for errors, group in noisy.groupby("kind")],
    )
    seconds = pd.concat([planted, twice, noisy]).groupby("family").seconds
    yield markdown(
        ["Model", "Planted slip is first", "Median seconds", "Most seconds"],
        [
            [
                family,
                f"{group['first'].sum()} of {len(group)}",
                f"{seconds.median()[family]:.2f}",
                f"{seconds.max()[family]:.1f}",
            ]
            for family, group in planted.groupby("family", sort=False)
        ],
    )


def papers_report() -> Iterator[str]:
    cells, causes = blind.explain_the_papers()
    yield "On the five papers, with nothing but the stated model and the printed table:\n"
    yield markdown(
        ["What the ledger says of the cells", "Cells", "Given to `explain`", "Explained"],
        [
            [finding, len(group), group.given.sum(), group.explained.sum()]
            for finding, group in blind.by_finding(cells)
        ],
    )
    yield "These are all the causes that it offers there.\n" if causes else "It offers no cause.\n"
    yield "".join(f"- `{table}`: {cause}\n" for table, cause in causes)


def main(arguments: list[str]) -> None:
    warnings.simplefilter("ignore", UserWarning)  # they are about the planted slips
    first_seed, count = map(int, arguments) if arguments else (FIRST_SEED, TABLES)
    seeds = range(first_seed, first_seed + count)
    planted = outcomes(slips.planted, seeds)
    twice = outcomes(slips.planted_twice, seeds[: count * TABLES_WITH_TWO_SLIPS // TABLES])
    noisy = outcomes(slips.with_random_errors, seeds)
    text = "\n".join([*seeded_report(planted, twice, noisy), *papers_report()])
    print("\n" + text)
    if not arguments:
        Path(__file__).with_name("explain.md").write_text(text, encoding="utf-8")
        return
    wrong = pd.concat([planted[~planted["first"]], twice[~twice.all_listed], noisy[noisy.offered]])
    print(wrong[["seed", "family", "kind", "variety", "cause"]].to_csv(index=False))


if __name__ == "__main__":
    main(sys.argv[1:])
