"""Give `check_formula` 200 seeded formulas whose verdicts are known, and rewrite formulas.md."""

import time
from pathlib import Path

import pandas as pd
from formula_cases import case, is_named_rightly
from problem import table

import lotsize

SEEDS = range(5000, 5200)  # none was used to set a rule
VERDICTS = ("exact", "series", "differs")


def measure() -> pd.DataFrame:
    runs = []
    for seed in SEEDS:
        one = case(seed)
        started = time.process_time()
        row = lotsize.check_formula(one.model, one.formula).iloc[0]
        seconds = time.process_time() - started
        right = is_named_rightly(one, row)
        runs.append({"truth": one.verdict, "said": row.verdict, "right": right, "seconds": seconds})
    return pd.DataFrame(runs)


def write_up(runs: pd.DataFrame) -> str:
    rows = []
    for truth in VERDICTS:
        own = runs[runs.truth == truth]
        said = [f"{(own.said == verdict).sum()}" for verdict in VERDICTS]
        right = f"{own.right.sum()} of {len(own)}"
        rows.append([f"`{truth}`", *said, right, f"{own.seconds.median():.2f}"])
    called = [f"Called `{verdict}`" for verdict in VERDICTS]
    return table(["Truth", *called, "Named rightly", "Median seconds"], rows) + "\n"


if __name__ == "__main__":
    text = write_up(measure())
    Path(__file__).with_name("formulas.md").write_text(text, "utf-8")
    print(text)
