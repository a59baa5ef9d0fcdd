"""Time the solvers beside the baselines in one run, and rewrite results.md.

Each pair is timed in alternation, and the best of several rounds counts for both sides.
"""

import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any

import baselines
import items
import numpy as np
import pandas as pd
from stockpyl.eoq import economic_order_quantity

import lotsize

MODELS = {
    "discounted_decay": (lotsize.DiscountedDecay, "cycle_time", "cost_rate"),
    "trade_credit": (lotsize.TradeCredit, "cycle_time", "total_cost"),
    "partial_backlog": (lotsize.PartialBacklog, "cycle_time", "profit_rate"),
    "falling_price": (lotsize.FallingPrice, "cycles", "present_value"),
}
ROUNDS, TABLE, SAMPLE = 5, 20_000, 100
Line = tuple[str, str, str, str, str]  # measure, times, ratio, target, agreement


def race(*tasks: Callable[[], Any]) -> tuple[np.ndarray, list[Any]]:
    """The best time of each task, and what each returned."""
    times, results = np.full(len(tasks), np.inf), [None] * len(tasks)
    for _ in range(ROUNDS):
        for number, task in enumerate(tasks):
            started = time.perf_counter()
            results[number] = task()
            times[number] = min(times[number], time.perf_counter() - started)
    return times, results


def shown(*seconds: float) -> str:
    units = ((1, "s"), (1e-3, "ms"), (1e-6, "µs"), (0, "ns"))
    scaled = (
        next((s / (size or 1e-9), unit) for size, unit in units if s >= size) for s in seconds
    )
    return " / ".join(f"{value:.3g} {unit}" for value, unit in scaled)


def target(words: str, met: bool) -> str:
    return f"{words}: {'met' if met else '**short**'}"


def against_recipe(name: str) -> Iterator[Line]:
    model, decision, objective = MODELS[name]
    frame = getattr(items, name)(TABLE)
    sample = list(frame.head(SAMPLE).itertuples(index=False))
    inputs = [{k: None if v == "none" else v for k, v in one._asdict().items()} for one in sample]
    times, (theirs, table, singles) = race(
        lambda: [getattr(baselines, name)(one) for one in sample],
        lambda: lotsize.solve_table(model, frame),
        lambda: [model(**one).solve() for one in inputs],
    )
    recipe, per_item, single = times / [SAMPLE, TABLE, SAMPLE]
    alone = [(getattr(one, decision), getattr(one, objective)) for one in singles]
    for words, ours, answers, goal in (
        ("a table, per item", per_item, table[[decision, objective]].head(SAMPLE), 1000),
        ("one `solve()`", single, alone, 5),
    ):
        gaps = np.array(theirs) / np.array(answers) - 1
        beaten = gaps[:, 1] * (-1 if objective == "profit_rate" else 1) > 1e-7
        if (abs(gaps[~beaten, 1]) > 1e-7).any() or np.isnan(gaps).any():
            sys.exit(f"{name}: the recipe found a better policy than the solver")
        agreement = "decision {:.0e}, objective {:.0e}".format(*abs(gaps[~beaten]).max(axis=0))
        if beaten.any():
            agreement += f"; the recipe missed the optimum of {beaten.sum()} of {SAMPLE}"
        yield (
            f"`{model.__name__}`, {words}",
            shown(recipe, ours),
            f"{recipe / ours:,.1f}" if goal < 100 else f"{recipe / ours:,.0f}",
            target(f"{goal:,}", recipe / ours >= goal),
            agreement,
        )


def against_stockpyl() -> Line:
    frame = items.plain(100_000)

    def classical(row: pd.Series) -> float:
        return economic_order_quantity(row.ordering_cost, row.holding_cost, row.demand_rate)[0]

    times, (theirs, ours) = race(
        lambda: frame.apply(classical, axis=1),
        lambda: lotsize.solve_table(lotsize.DiscountedDecay, frame),
    )
    ratio, gap = times[0] / times[1], abs(theirs / ours.order_quantity - 1).max()
    measure = "No decay or discounting, against stockpyl, per item"
    return (
        measure,
        shown(*times / len(frame)),
        f"{ratio:.0f}",
        target("10", ratio >= 10),
        f"{gap:.0e}",
    )


def peak_memory() -> float:
    """The megabytes of a fresh process that makes and solves a million items."""
    script = (
        "import items, lotsize; "
        "lotsize.solve_table(lotsize.DiscountedDecay, items.discounted_decay(10**6))"
    )
    child = subprocess.Popen([sys.executable, "-c", script], cwd=Path(__file__).parent)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit("the million items failed")
    return usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def scaling(memory: float) -> Iterator[Line]:
    solve = partial(lotsize.solve_table, lotsize.DiscountedDecay)
    million = items.discounted_decay(10**6)
    tenth = million.head(10**5)
    hard = tenth.copy()
    hard.loc[0, ["decay_rate", "decay_shape"]] = 1e4, 0.05

    def ten_times(frame: pd.DataFrame) -> pd.DataFrame:
        """As long a run as the million's, so that a lucky moment favours neither."""
        for _ in range(9):
            solve(frame)
        return solve(frame)

    times, (many, few, mixed) = race(
        partial(solve, million), partial(ten_times, tenth), partial(ten_times, hard)
    )
    times /= [1, 10, 10]
    ratio = times[0] / times[1]
    yield (
        f"1,000,000 items against 100,000; peak memory {memory:.0f} MB",
        shown(*times[:2]),
        f"{ratio:.1f}",
        target("at most 11, under 1 GB", ratio <= 11 and memory < 1000),
        f"{abs(many.cycle_time.head(10**5) / few.cycle_time - 1).max():.0e}",
    )
    ratio = times[2] / times[1]
    yield (
        "100,000 items with one hard row, and without",
        shown(times[2], times[1]),
        f"{ratio:.2f}",
        target("about 1", ratio < 1.25),
        f"the other rows {abs(mixed.cycle_time / few.cycle_time - 1)[1:].max():.0e}",
    )


def markdown_lots() -> Line:
    shop = vars(lotsize.example("markdown")) | {"criterion": "long_run", "markdown_level": 0}
    lots = (10**7, 10**2)  # the discrete order quantity is n if 2KD/h = n^2
    models = [
        lotsize.Markdown(
            **shop | {"ordering_cost": n**2 * shop["holding_cost"] / 2 / shop["demand_rate"]}
        )
        for n in lots
    ]
    times, results = race(*(lambda m=m: [m.solve() for _ in range(500)][0] for m in models))
    ratio, exact = times[0] / times[1], tuple(one.order_quantity for one in results) == lots
    return (
        "`Markdown`, a lot of 10⁷ against 10²",
        shown(*times / 500),
        f"{ratio:.2f}",
        target("about 1", ratio < 1.25),
        "both lots exact" if exact else "**wrong lot**",
    )


def main() -> None:
    memory = peak_memory()  # first, since a child starts from its parent's peak
    text = "| Measure | Times | Ratio | Target | Largest relative gap |\n|:--|:--|--:|:--|:--|\n"
    print(text, end="")
    measures = [partial(against_recipe, name) for name in MODELS]
    measures += [lambda: [against_stockpyl()], partial(scaling, memory), lambda: [markdown_lots()]]
    for measure in measures:
        for line in measure():
            print(row := f"| {' | '.join(line)} |", flush=True)
            text += row + "\n"
    libraries = ", ".join(f"{n} {version(n)}" for n in ("numpy", "scipy", "pandas", "stockpyl"))
    text += (
        f"\nMeasured on {platform.system()} {platform.machine()} with {os.cpu_count()} cores, "
        f"Python {platform.python_version()}, {libraries}.\n"
    )
    Path(__file__).with_name("results.md").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
