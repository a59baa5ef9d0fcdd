"""Count wrong answers, time `Problem` beside differential_evolution, and rewrite problem.md."""

import math
import os
import platform
import time
import warnings
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from pathlib import Path

import pandas as pd
import problems
import problems_wide
from problems import Case, Random, cases
from problems_cycle import credit_terms
from scipy.optimize import differential_evolution

import lotsize
from lotsize.models.problem.space import Axis

OURS = "`Problem`"
TIMED = (*problems.FAMILIES, *problems_wide.FAMILIES)
TIMED_PER_FAMILY = 10
COUNTED_PER_FAMILY = 250
ACCURACY = 1e-6  # relative, for every decision
TOLERANCES = (1e-2, 1e-10, 1e-14)  # the first is SciPy's default
Policy = dict[str, float]


def solved(case: Case) -> lotsize.Result:
    return lotsize.Problem(function=case.cost, minimize="cost", decisions=case.decisions).solve()


def verdict_on_problem(case: Case) -> str:
    best = solved(case)
    if best.status != "optimal":
        return best.status
    policy = {name: getattr(best, name) for name in case.decisions}
    return "right" if case.is_solved_by(policy, best.cost) else "wrong"


def verdict_on_cycle(terms) -> str:
    best = lotsize.Cycle(**terms.as_inputs()).solve()
    if best.status != "optimal":
        return best.status
    cycle = terms.best_cycle()
    is_least = math.isclose(best.cost_rate, terms.cost(cycle), rel_tol=1e-8)
    return "right" if is_least and math.isclose(best.cycle_time, cycle, rel_tol=1e-6) else "wrong"


def count_verdicts() -> str:
    """A table of how each family's problems end. A false reason for having no optimum is wrong."""
    judges = [(OURS, family, verdict_on_problem) for family in problems_wide.FAMILIES]
    rows = []
    for solver, family, judge in [*judges, ("`Cycle`", credit_terms, verdict_on_cycle)]:
        verdicts = list(map(judge, cases(family, COUNTED_PER_FAMILY)))
        right = verdicts.count("right")
        failed = verdicts.count("failed")
        rows.append([f"`{family.__name__}`", solver, right, len(verdicts) - right - failed, failed])
        print(*rows[-1], flush=True)
    return table(["Family", "Solver", "Right", "Wrong", "`failed`"], rows)


def by_problem(case: Case) -> Policy:
    best = solved(case)
    return {name: getattr(best, name) for name in case.decisions}


def by_evolution(case: Case, tolerance: float) -> Policy:
    """SciPy's defaults with a fixed seed, on axes that are scaled as `Problem` scales its own."""
    axes = {name: Axis(*one) for name, one in case.decisions.items() if isinstance(one, tuple)}

    def policy(values) -> Policy:
        pairs = zip(case.decisions, values.tolist(), strict=True)
        return {name: float(axes[name].value_at(x)) if name in axes else x for name, x in pairs}

    def cost(values) -> float:
        try:
            value = case.cost(**policy(values))
        except ArithmeticError:
            return math.inf
        return math.inf if value is None else value

    with warnings.catch_warnings(action="ignore"):  # the polish takes differences of infinities
        found = differential_evolution(
            cost,
            [(0, 1) if name in axes else (one[0], one[-1]) for name, one in case.decisions.items()],
            integrality=[name not in axes for name in case.decisions],
            tol=tolerance,
            seed=0,
        )
    return policy(found.x)


SOLVERS: dict[str, Callable[[Case], Policy]] = {OURS: by_problem} | {
    f"SciPy, `tol={tolerance:g}`": partial(by_evolution, tolerance=tolerance)
    for tolerance in TOLERANCES
}


def is_found(case: Case, policy: Policy) -> bool:
    """Whether each decision is right. A cost that loses digits can't fix them so closely."""
    if case.exact is not None:
        return math.isclose(case.exact(**policy), case.least, rel_tol=1e-8)
    return all(abs(policy[name] / best - 1) <= ACCURACY for name, best in case.best.items())


def time_family(family: Callable[[Random], Case]) -> pd.DataFrame:
    """A row for each problem and solver. The solvers take turns on each problem."""
    print(family.__name__, flush=True)
    rows = {}
    for number, case in enumerate(cases(family, TIMED_PER_FAMILY)):
        for solver, solve in SOLVERS.items():
            started = time.process_time()
            policy = solve(case)
            seconds = time.process_time() - started
            row = {"ms": 1000 * seconds, "found": is_found(case, policy)}
            rows[solver, family.__name__, number] = row
    return pd.DataFrame.from_dict(rows, orient="index")


def table(headers: list[str], rows: list[list]) -> str:
    rule = [":--"] + ["--:"] * (len(headers) - 1)
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in [headers, rule, *rows])


def compare_times() -> list[str]:
    runs = pd.concat(map(time_family, TIMED))
    by_solver = {solver: runs.xs(solver) for solver in SOLVERS}
    ours = by_solver[OURS]
    overall = [
        [
            solver,
            f"{own.found.sum()} of {len(own)}",
            f"{own.ms.median():.0f} ms",
            f"{(ours.ms / own.ms).median():.2f}",
        ]
        for solver, own in by_solver.items()
    ]

    # Of SciPy's settings that find the optimum most often, this takes the loosest and so fastest.
    rival = max(list(SOLVERS)[1:], key=lambda solver: by_solver[solver].found.sum())
    by_family = []
    for family in TIMED:
        one = ours.xs(family.__name__)
        other = by_solver[rival].xs(family.__name__)
        found = f"{one.found.sum()} / {other.found.sum()}"
        times = f"{one.ms.median():.0f} ms / {other.ms.median():.0f} ms"
        by_family.append([f"`{family.__name__}`", found, times])
    return [
        table(["Solver", "Found", "Median time", "Our time over its time"], overall),
        f"Each family, for {OURS} and then for SciPy's most successful setting ({rival}):",
        table(["Family", f"Found, of {TIMED_PER_FAMILY}", "Median time"], by_family),
    ]


if __name__ == "__main__":
    packages = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy"))
    paragraphs = [
        *compare_times(),
        f"How the search ends on {COUNTED_PER_FAMILY} problems of each hard family:",
        count_verdicts(),
        f"Measured on {platform.system()} {platform.machine()} with {os.cpu_count()} cores,"
        f" Python {platform.python_version()}, {packages}.",
    ]
    text = "\n\n".join(paragraphs) + "\n"
    Path(__file__).with_name("problem.md").write_text(text, "utf-8")
    print(text)
