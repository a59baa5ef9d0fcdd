"""Time the thesis model with `Phase` beside its hand-integrated forms, and rewrite phase.md."""

import time
from pathlib import Path
from statistics import median

import thesis
from problem import table

ROUNDS = 9
FORMS = {
    "two `Phase`s": thesis.with_phases,
    "the stock as an integral, and `quad` for it and its area": thesis.by_hand(
        thesis.by_quadrature
    ),
    "the stock in closed form with `erfi`, and `quad` for its area": thesis.by_hand(thesis.by_erfi),
}


def seconds_to_solve(function) -> float:
    started = time.process_time()
    thesis.problem(function).solve()
    return time.process_time() - started


def write_up() -> str:
    """The forms take turns, so that each ratio comes from one moment."""
    rounds = [[seconds_to_solve(function) for function in FORMS.values()] for _ in range(ROUNDS)]
    ours = thesis.problem(thesis.with_phases).solve()
    rows = []
    for index, (name, function) in enumerate(FORMS.items()):
        best = thesis.problem(function).solve()
        rows.append(
            [
                name,
                f"{1000 * median(times[index] for times in rounds):.0f} ms",
                f"{median(times[0] / times[index] for times in rounds):.1f}",
                f"{max(abs(ours.t1 / best.t1 - 1), abs(ours.T / best.T - 1)):.0e}" if index else "",
            ]
        )
    headers = ["The model is stated with", "Time to solve", "`Phase` over it", "Gap in the policy"]
    return table(headers, rows) + "\n"


if __name__ == "__main__":
    text = write_up()
    Path(__file__).with_name("phase.md").write_text(text, "utf-8")
    print(text)
