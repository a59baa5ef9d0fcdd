"""`solve` and `sensitivity` for a user's model file. What they write passes `check`."""

import io
from math import sqrt

import pandas as pd
import pytest

MODELS = {
    "problem": """
def cost(Q, A, D, h):
    return {"TC": A * D / Q + h * Q / 2, "T": Q / D, "part_holding": h * Q / 2}
inputs = {"A": 100, "D": 1000, "h": 2}
model = lotsize.Problem(function=cost, minimize="TC", decisions={"Q": (1, 9999)}, inputs=inputs)
""",
    "loss": """
def profit(n, A, D, h):
    return {"TP": -A * n - h * D / n / 3}
inputs = {"A": 10, "D": 1000, "h": 2}
counts = {"n": range(1, 40)}
model = lotsize.Problem(function=profit, maximize="TP", decisions=counts, inputs=inputs)
""",
}
COMMANDS = [
    "solve {}",
    "solve {} --set A=130",
    "sensitivity {} --vary A=-20%,0,+20% --vary h=1,4",
    "sensitivity {} --vary A=-20%,+20% --vary h=3",  # no row is the base case, and all share h
    "sensitivity {} --vary A=-20%,0,+20% --vary h=1,4 --one-at-a-time",
]


@pytest.fixture
def model_file(saved):
    return lambda text: saved("import lotsize\n" + text, "model.py")


def test_solve_gives_the_classical_order(cli, model_file):
    done = cli("solve", model_file(MODELS["problem"]), "--set A=200")
    assert done.code == 0 and "Searched Q from 1 to 9999" in done.err
    assert (done.table.A[0], done.table.Q[0]) == pytest.approx((200, sqrt(200_000)))


@pytest.mark.parametrize(
    ("name", "ending"),
    [
        *(("problem", ending) for ending in ("csv", "tex", "json")),
        *(("loss", ending) for ending in ("xlsx", "md", "txt")),
    ],
)
@pytest.mark.parametrize("command", COMMANDS)
def test_table_passes_check_unchanged(cli, model_file, tmp_path, name, command, ending):
    model, table = model_file(MODELS[name]), tmp_path / f"table.{ending}"
    verb, _, options = command.partition("{}")
    assert cli(verb, model, options, "-o", table).code == 0
    done = cli("check", model, table, "--format csv")
    assert (done.code, done.err) == (0, "")
    cells = pd.read_csv(io.StringIO(done.out))
    assert set(cells.standing) == {"holds"}


@pytest.mark.parametrize(
    ("text", "extra", "words"),
    [
        ("model = lambda A: 1", "", "is a function"),
        (MODELS["problem"], "items.csv", "needs a paper's model"),
        (MODELS["problem"], "--set K=1", "does not know 'K'"),
    ],
)
def test_refusals(cli, model_file, text, extra, words):
    done = cli("solve", model_file(text), extra)
    assert done.code == 2 and words in done.err
