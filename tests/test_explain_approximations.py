"""`explain` on tables that come from a series, from a grid or from unrounded inputs."""

from dataclasses import replace
from math import exp, expm1, sqrt
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest
from checked import yang_model
from scipy.optimize import minimize_scalar

import lotsize
from lotsize._check.explain import clock

DATA = Path(__file__).parent / "data"


def first_cause(model, table, **keywords):
    return lotsize.explain(model, table, **keywords).iloc[0]


def typed(rows):
    return pd.DataFrame(rows).map(lambda value: value if isinstance(value, str) else f"{value:.3f}")


def cost(T, A, D, h, theta):
    Q = D * expm1(theta * T) / theta
    return {"TC": (A + (h / theta + 10) * (Q - D * T)) / T, "Q": Q}


STATED = {"A": 100, "D": 1000, "h": 2, "theta": 0.4}
DECAY = lotsize.Problem(function=cost, minimize="TC", decisions={"T": (0.01, 5)}, inputs=STATED)


@pytest.mark.slow
def test_orders_of_yangs_table_come_from_the_first_power_of_the_cycle():
    table = pd.read_csv(DATA / "yang-2020-table-5.csv", dtype=str)
    cause = first_cause(yang_model, table, columns={"cost": "cost_rate"}, time_limit=None)
    assert (cause.kind, cause["name"], cause.value) == ("series", "cycle_time", 1)
    assert cause.explains == 25


def test_policy_of_wangs_equation_21():
    def profit(p, T, a, b, lam, c, K, h):
        D = a - b * p
        sold = D * (1 - exp(-lam * T)) / lam
        return {"TP": (p * sold - K - c * D * T - h * (D * T - sold) / lam) / T, "Q": D * T}

    inputs = {"a": 120, "b": 10, "lam": 0.05, "c": 4, "K": 100, "h": 0.02}
    decisions = {"p": (6, 12), "T": (0.1, 20)}
    model = lotsize.Problem(function=profit, maximize="TP", decisions=decisions, inputs=inputs)
    cause = first_cause(model, "p T Q\n8.2111 3.5014 132.6665")
    assert (cause.kind, cause["name"], cause.value) == ("series", "T", 1)


@pytest.mark.parametrize("order_is", ["cut", "one power longer", "exact"])
def test_results_at_the_optimum_of_a_series(order_is):
    rows = []
    for A in (100, 200, 300):
        T = sqrt(2 * A / 6000)
        orders = {"cut": T, "one power longer": T + 0.2 * T**2, "exact": expm1(0.4 * T) / 0.4}
        rows.append({"A": str(A), "T": T, "Q": 1000 * orders[order_is], "TC": A / T + 3000 * T})
    cause = first_cause(DECAY, typed(rows))
    assert (cause.kind, cause["name"], cause.value, cause.explains) == ("series", "T", 1, 9)
    assert cause.cause.startswith("If T, Q and TC come from")


def test_series_in_an_input():
    rows = []
    for A in (100, 200, 300):

        def first_order(T, A=A):
            return A / T + 1000 * (2 * (T / 2 + 0.4 * T**2 / 6) + 10 * 0.4 * T / 2)

        best = minimize_scalar(first_order, bounds=(0.01, 5), options={"xatol": 1e-10})
        rows.append({"A": str(A), "Q": 1000 * (best.x + 0.2 * best.x**2), "TC": best.fun})
    cause = first_cause(DECAY, typed(rows))
    assert (cause.kind, cause["name"], cause.value, cause.explains) == ("series", "theta", 1, 6)


@pytest.mark.parametrize("step", [0.05, 0.01, 1 / 12, 1 / 52, 1 / 365])
@pytest.mark.parametrize("columns", [["T", "Q", "TC"], ["Q", "TC"]])
def test_best_on_a_grid(step, columns):
    rows = []
    for A in (100, 200, 300):
        grid = [{"T": k * step} | cost(k * step, **STATED | {"A": A}) for k in range(1, 199)]
        rows.append({"A": str(A)} | min(grid, key=lambda row: row["TC"]))
    cause = first_cause(DECAY, typed(rows)[["A", *columns]])
    assert (cause.kind, cause["name"], cause.value) == ("step", "T", step)


def test_cycle_that_is_searched_and_printed_in_whole_days():
    rows = []
    for A in (100, 200, 300):
        grid = [{"T": str(day)} | cost(day / 365, **STATED | {"A": A}) for day in range(1, 365)]
        rows.append({"A": str(A)} | min(grid, key=lambda row: row["TC"]))
    causes = lotsize.explain(DECAY, typed(rows))
    assert causes[["kind", "value"]].values.tolist() == [["step", 1 / 365], ["scale", 365]]
    assert "T is the best in steps of 1/365 (a day, if time is in years)" in causes.cause[0]


def test_multiples_of_a_step_that_are_not_the_best_are_unexplained():
    rows = [{"A": "100", "T": T} | cost(T, **STATED) for T in [0.35]]
    assert "step" not in set(lotsize.explain(DECAY, typed(rows)).kind)


def rounded_table():
    rows = []
    for A in (100, 200, 300):
        best = replace(DECAY, inputs=STATED | {"A": A, "theta": 0.41338}).solve()
        rows.append({"A": str(A), "Q": best.Q, "TC": best.TC})
    return typed(rows)


def test_constant_with_more_digits_than_were_printed():
    model = replace(DECAY, inputs=STATED | {"theta": 0.413})
    causes = lotsize.explain(model, rounded_table())
    assert causes[["kind", "name", "explains"]].values.tolist() == [["rounding", "theta", 6]]
    assert causes.attrs["not_tried"] == []


def test_time_limit_keeps_what_was_found_and_names_what_was_not_tried(monkeypatch):
    """The model itself moves the clock on, as soon as a guess changes an input."""
    now = [0]
    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=lambda: now[0]))

    def slow_cost(T, A, D, h, theta):
        now[0] += 100 * ((D, h, theta) != (1000, 2, 0.4))
        return cost(T, A, D, h, theta)

    rows = []
    for A in (100, 200, 300):
        best = replace(DECAY, inputs=STATED | {"A": A}).solve()
        rows.append({"A": str(A), "T": 365 * best.T, "TC": best.TC + sqrt(A)})
    with pytest.warns(UserWarning, match="time limit of 60 seconds.* input, series, digit"):
        causes = lotsize.explain(replace(DECAY, function=slow_cost), typed(rows))
    assert causes.kind.tolist() == ["scale"]
    assert "series" in causes.attrs["not_tried"] and "rounding" not in causes.attrs["not_tried"]
    with pytest.raises(ValueError, match="time_limit must be"):
        lotsize.explain(DECAY, typed(rows), time_limit=-1)


def test_time_limit_covers_the_solves_that_read_the_table(monkeypatch):
    solved_for = set()
    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=lambda: 50 * len(solved_for)))

    def slow_cost(T, A, D, h, theta):
        if 0.18 < T < 0.2:  # near the optimum
            solved_for.add(A)
        return cost(T, A, D, h, theta)

    table = typed([{"A": str(A), "T": 0.5} for A in range(101, 111)])
    with pytest.warns(UserWarning, match="time limit"):
        lotsize.explain(replace(DECAY, function=slow_cost), table)
    assert len(solved_for) <= 3
