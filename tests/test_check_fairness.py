"""`check` accuses no right number, and passes no wrong one."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from checked import CREDIT, DATA, EOQ, ITEM, classical, text_table, wang, wrong
from pytest import approx
from scipy.optimize import minimize_scalar

import lotsize
from lotsize import Problem, check


def test_wangs_policy_is_that_of_another_unit_cost():
    cells = check(wang(c=6), DATA / "wang-2026.csv", rounded=["a", "b", "lam"])
    first = cells[:3]
    assert set(cells.standing) == {"differs"} and set(cells.policy) == {"not_optimal"}
    assert first.exact.tolist() == approx([9.349307, 4.218177, 111.81091], rel=1e-6)
    assert first.relative_regret[0] == approx(0.285, abs=0.0005)


def test_wangs_second_row_holds_only_if_its_inputs_may_be_rounded():
    assert [name for _, name in wrong(check(wang(c=4), DATA / "wang-2026.csv"))] == ["T", "Q"]
    cells = check(wang(c=4), DATA / "wang-2026.csv", rounded=["a", "b", "lam"])
    assert not wrong(cells) and "rounding of" in cells.cause[5]
    assert cells.exact[5] == approx(143.30047) and cells.exact_as_used[5] == approx(
        143.3065, abs=1e-4
    )


def test_hua_has_one_wrong_number():
    def cost(Q, K, h, e, g, C, cap, D=60000):
        return K * D / Q + h * Q / 2 - C * (cap - e * D / Q - g * Q / 2)

    def model(**row):
        inputs = {name: row[name] for name in ("K", "h", "e", "g", "C", "cap")}
        return Problem(function=cost, minimize="TC", decisions={"Q": (100, 1e5)}, inputs=inputs)

    for given in (model, model(K=1, h=1, e=1, g=1, C=1, cap=1)):
        cells = check(given, DATA / "hua-2011.csv")
        assert cells.standing.tolist() == ["differs"] + ["holds"] * 13
        assert cells.exact[0] == approx(8485.28, abs=0.01)


def test_harris_holds_to_three_significant_digits():
    model = Problem(
        function=lambda Q, M, S, C: S / Q + C * Q / (240 * M),
        minimize="cost",
        decisions={"Q": (1, 1e5)},
        inputs={"M": 1, "S": 1, "C": 1},
    )
    table = "M S C Q\n1,000 $2 $0.10 2,190\n1,230 2.15 0.0135 6,850\n30 1.85 5.65 48.5"
    assert check(model, table).standing.tolist() == ["holds", "differs", "holds"]
    assert not wrong(check(model, table, digits={"Q": 3}))
    slipped = check(model, table.replace("6,850", "6,840"), digits={"Q": 3})
    assert slipped.corrected.tolist() == ["", "6,860", ""]


def test_fixed_decision_may_be_rounded_but_means_one_value_in_its_row():
    assert not wrong(check(ITEM, DATA / "check_fixed_rounded.csv", fixed="cycle_time"))
    # The costs of T = 0.0833 and of 0.0820; and the cost of 0.0833 beside the order of 0.0826.
    table = text_table(
        cycle_time="0.083 0.083 0.083",
        order_quantity="83.33 83.00 82.60",
        cost_rate="11283.33 11301.51 11283.33",
    )
    cells = check(ITEM, table, fixed="cycle_time")
    assert cells.standing.eq("holds").groupby(cells.row).sum().tolist() == [2, 1, 1]


def test_rounded_cycle_may_hide_the_least_cost():
    table = text_table(cycle_time="0.3 0.3", cost_rate="10632.46 10632.40")
    assert check(ITEM, table, fixed="cycle_time").standing.tolist() == ["holds", "differs"]


def test_rounded_input_of_the_model_itself_or_of_a_function():
    table = text_table(Q=f"{math.sqrt(2e5 / 2.334):.2f}", TC=f"{math.sqrt(2e5 * 2.334):.2f}")
    stated = lotsize.models.with_inputs(EOQ, {"h": 2.33})
    assert len(wrong(check(stated, table))) == 2 and not wrong(check(stated, table, rounded="h"))

    def model(storage):
        return lotsize.models.with_inputs(EOQ, {"h": storage})

    assert not wrong(check(model, table.assign(storage="2.33"), rounded="storage"))
    assert len(wrong(check(model, table.assign(storage="2.330"), rounded="storage"))) == 2


def test_tied_lots_both_hold():
    costs = {"unit_cost": 1, "holding_cost": 1, "markdown_holding_cost": 1}
    model = lotsize.Markdown(
        demand_rate=10, ordering_cost=21, markdown_level=5, criterion="long_run", **costs
    )
    assert not wrong(check(model, DATA / "check_tie.csv"))
    cells = check(model, text_table(order_quantity="20 21 22"))
    assert cells.standing.tolist() == ["holds", "holds", "differs"]
    assert not wrong(check(model, text_table(cycle_time="2.00 2.10")))
    assert len(wrong(check(model, text_table(order_quantity="21", cycle_time="2.00")))) == 1


def test_tie_between_counts_carries_the_other_decisions_with_it():
    """The least cost for n is 2 sqrt((6 + n)(1 + 2/n)), which is the same for 3 and 4."""
    model = Problem(
        function=lambda n, T: (6 + n) / T + (1 + 2 / n) * T,
        minimize="TC",
        decisions={"n": range(1, 9), "T": (0.1, 20)},
    )
    rows = [
        (str(n), f"{math.sqrt((6 + n) / (1 + 2 / n)):.4f}", f"{2 * math.sqrt(15):.3f}")
        for n in (3, 4, 5)
    ]
    cells = check(model, pd.DataFrame(rows, columns=["n", "T", "TC"]))
    assert cells.standing.tolist() == ["holds"] * 6 + ["differs", "differs", "holds"]


@pytest.mark.parametrize(
    ("function", "tied", "not_tied"),
    [
        (lambda x: 5 + ((x - 2) * (x - 7)) ** 2, "2.00 7.00", "7.02"),
        (lambda x: 5 + max(abs(x - 4) - 1, 0), "3.20 4.90", "5.10"),
    ],
    ids=["two valleys", "a plateau"],
)
def test_tie_between_continuous_policies(function, tied, not_tied):
    model = Problem(function=function, minimize="cost", decisions={"x": (0, 10)})
    assert not wrong(check(model, text_table(x=tied)))
    assert wrong(check(model, text_table(x=not_tied)))


def test_flat_objective_does_not_make_a_wrong_decision_a_tie():
    dear = replace(ITEM, unit_cost=1000)
    cells = check(dear, text_table(order_quantity="316.26", cost_rate="1000632.46"))
    assert cells.standing.tolist() == ["differs", "holds"]


def test_digits_beyond_the_solvers_are_not_judged():
    exact = math.sqrt(1e5)
    table = text_table(order_quantity=f"{exact * (1 + 1e-8):.12f} {exact * (1 + 1e-5):.12f}")
    cells = check(ITEM, table)
    assert cells.standing.tolist() == ["holds", "differs"] and "more digits" in cells.note[0]


def test_rival_local_optimum_is_named():
    """Below the threshold the order is paid for at once, which has a valley of its own."""
    model = replace(CREDIT, credit_threshold=300)
    valley = minimize_scalar(
        lambda T: model.evaluate(cycle_time=T).total_cost, bounds=(0.1, 0.29), method="bounded"
    )
    table = text_table(cycle_time=f"{valley.x:.3f} 0.200", total_cost=f"{valley.fun:.1f} 1")
    cells = check(model, table)
    assert cells.policy.tolist() == ["local_optimum"] * 2 + ["not_optimal"] * 2
    assert set(cells.standing) == {"differs"} and "rival local optimum" in cells.cause[0]


def test_rival_of_a_problem_in_two_decisions():
    def cost(x, y):
        return min((x - 2) ** 2 + (y - x) ** 2, 1 + (x - 7) ** 2 + (y - 3) ** 2)

    model = Problem(function=cost, minimize="cost", decisions={"x": (0, 10), "y": (0, 10)})
    cells = check(model, text_table(x="7.00 7.00 2.50", y="3.00 3.10 2.50"))
    assert cells.policy[::2].tolist() == ["local_optimum", "not_optimal", "not_optimal"]


def test_paper_that_beats_the_search_starts_a_new_one():
    def cost(x):
        return 1 if abs(x - 7.123456) < 1e-7 else 2 + (x - 3) ** 2

    model = Problem(function=cost, minimize="cost", decisions={"x": (0, 10)})
    cells = check(model, text_table(x="3.000000 7.123456", cost="2.00 1.00"))
    assert cells.standing.tolist() == ["differs", "differs", "holds", "holds"]


def test_difference_that_a_bound_causes_is_no_accusation():
    with pytest.warns(UserWarning, match="Q on a bound"):
        cells = check(replace(EOQ, decisions={"Q": (1, 300)}), text_table(Q="316.23"))
    assert cells.standing.tolist() == ["not_applicable"]


def test_doubt_of_the_solver_reaches_the_report_and_spares_the_number():
    def cost(x):
        return (x - 3) ** 2 + 1 if x < 5 else math.exp(1000 * x)

    model = Problem(function=cost, minimize="cost", decisions={"x": (0, 10)})
    with pytest.warns(UserWarning, match="the solver is in doubt"):
        cells = check(model, text_table(x="3.00", cost="1.50"))
    assert cells.standing.tolist() == ["holds", "not_applicable"]
    assert lotsize.report(cells).startswith("Caution: the solver is in doubt")


def made_with(*holding_costs):
    """A right table for each of some holding costs, though it lists only the ordering cost."""
    rows = [
        f"{A} {math.sqrt(2000 * A / h):.3f} {math.sqrt(2000 * A * h):.3f}"
        for A, h in zip((50, 100, 200), holding_costs, strict=True)
    ]
    return "\n".join(["A Q TC", *rows])


@pytest.mark.parametrize(
    ("used", "holding"),
    [
        ((0.126, 0.126, 0.126), 3),
        ((0.126, 0.130, 0.138), 1),
        ((0.138, 0.126, 0.126), 2),
        ((0.130, 0.126, 0.126), 2),
    ],
)
def test_rounded_constant_has_one_value_in_the_whole_table(used, holding):
    model = lotsize.models.with_inputs(EOQ, {"h": 0.13})
    assert check(model, made_with(*used), rounded="h").standing.eq("holds").sum() == 2 * holding


def test_digits_of_an_input_can_be_given():
    model = lotsize.models.with_inputs(EOQ, {"h": 0.13})
    assert not wrong(check(model, made_with(*[0.13004] * 3), digits={"h": 4}))
    assert len(wrong(check(model, made_with(*[0.134] * 3), digits={"h": 4}))) == 6


def test_report_says_first_that_rounding_would_explain_the_table():
    model = lotsize.models.with_inputs(EOQ, {"h": 0.2096})
    text = lotsize.report(check(model, made_with(*[0.20964] * 3)))
    assert text.startswith("Caution: every number would agree if h had more digits")
    assert not any(words in text for words in ("is wrong", "not optimal", "corrected table"))
    for used in ([0.2099] * 3, [0.20956, 0.20964, 0.20968]):
        assert lotsize.report(check(model, made_with(*used))).startswith("Of 6 printed")


def test_printed_change_is_rounded_like_any_input():
    rows = [f"A {sign}33.3% {math.sqrt(1e5 * (1 + float(sign + '1') / 3)):.3f}" for sign in "+-"]
    assert not wrong(check(EOQ, "\n".join(["Parameter Change Q", *rows])))
    assert wrong(check(EOQ, f"Parameter Change Q\nA +20.0% {math.sqrt(1.2004e5):.3f}"))


def test_policy_on_a_constraint_is_rounded_like_any_other():
    def cost(n, T):
        return n + 1 / T + 4 * T if n * T >= 2.02 else None

    model = Problem(function=cost, minimize="TC", decisions={"n": range(1, 9), "T": (0.01, 5)})
    cells = check(model, text_table(n="5 5", T="0.40 0.38", TC=f"{cost(5, 0.4041):.3f} 9.152"))
    assert cells.policy[::3].tolist() == ["not_optimal", "not_allowed"]
    assert cells.diagnosis[2] == "policy_not_optimal"


def test_finer_order_pins_a_coarse_cycle():
    assert check(ITEM, DATA / "check_coarse_policy.csv").diagnosis[2] == "wrong_for_policy"
    table = text_table(cycle_time="0.2", order_quantity="240.00", cost_rate="10656.67")
    cost = check(ITEM, table).iloc[2]
    assert cost.diagnosis == "policy_not_optimal"
    assert cost.exact_at_printed == approx(10_000 + 1e5 / 240 + 240)


def test_cycle_and_order_that_clash_are_each_tried():
    table = text_table(cycle_time="0.200", order_quantity="250.0", cost_rate="10650.0")
    cells = check(ITEM, table)
    assert cells.diagnosis[2] == "policy_not_optimal"
    assert "does not follow from the row's own cycle_time, by which it is 200.000" in cells.note[1]


@pytest.mark.parametrize(
    "policy",
    [
        {"cycle_time": "0.5", "order_quantity": "480.00", "max_backlog": "100.00"},
        {"order_quantity": "480.00", "max_backlog": "100.00"},
        {"stock_time": "0.4", "cycle_time": "0.5", "max_stock": "380.00", "max_backlog": "100.00"},
    ],
    ids=" ".join,
)
def test_backlog_pins_the_time_at_which_stock_runs_out(policy):
    model = lotsize.Cycle(
        demand_rate=1000, ordering_cost=100, holding_cost=2, backlog_fraction=1, shortage_cost=5
    )
    cost = (100 * 1000 + 2 * 380**2 / 2 + 5 * 100**2 / 2) / 480
    right, slipped = (
        check(model, text_table(**policy, cost_rate=f"{value:.2f}")).iloc[-1]
        for value in (cost, cost + 1)
    )
    assert (right.diagnosis, slipped.diagnosis) == ("policy_not_optimal", "wrong_for_policy")
    assert right.regret == approx(cost - math.sqrt(2 * 1e5 * 2 * 5 / 7), abs=0.01)


def test_numbers_that_say_the_same_thing_pin_no_policy():
    model = lotsize.Cycle(
        demand_rate=1000, ordering_cost=100, holding_cost=2, backlog_fraction=1, shortage_cost=5
    )
    cost = check(model, text_table(cycle_time="0.480", order_quantity="480.0", cost_rate="600.0"))
    assert cost.diagnosis[2] == "" and math.isnan(cost.regret[2])
    assert "no whole policy" in cost.cause[2]


def test_problem_whose_table_prints_the_order_in_place_of_the_cycle():
    cells = check(wang(c=6), text_table(p="8.2112", Q="141.0897"))
    assert cells.relative_regret[0] == approx(0.285, abs=0.0005)


def test_function_that_reads_a_changed_variable_is_solved_afresh():
    def cost(x):
        return 1 + (x - best) ** 2

    model = Problem(function=cost, minimize="cost", decisions={"x": (0, 10)})
    for best in (2, 3):
        assert not wrong(check(model, text_table(x=f"{best:.2f}")))


def test_row_with_rounded_inputs_costs_few_solves(monkeypatch):
    solves = []
    solve = Problem.solve
    monkeypatch.setattr(Problem, "solve", lambda self: solves.append(self) or solve(self))
    table = text_table(A="100.3", D="999.1", h="2.01", Q="315.500", TC="635.400")
    assert not wrong(check(EOQ, table, rounded=["A", "D", "h"]))
    assert len(solves) <= 10


# Seeded tables whose right values come from closed forms.


def printed(value, decimals, random):
    """The value rounded or, as some authors do, cut."""
    if random.random() < 0.3:
        value = math.floor(value * 10**decimals) / 10**decimals
    return f"{value:.{decimals}f}"


def seeded_table(seed):
    """A right table of the classical model, its keywords, and its model."""
    random = np.random.default_rng(seed)
    is_fixed = seed % 3 == 0
    fewest_decimals = {"A": 1, "D": 0, "h": 2, "Q": 1, "TC": 2, "T": 3}
    decimals = {name: fewest + random.integers(3) for name, fewest in fewest_decimals.items()}
    rows = []
    for _ in range(3):
        A, D, h = random.uniform([50, 500, 1], [400, 5000, 9])
        Q = math.sqrt(2 * A * D / h) * (random.uniform(0.5, 1.5) if is_fixed else 1)
        values = {"A": A, "D": D, "h": h, "Q": Q, **classical(Q, A, D, h)}
        rows.append(
            {name: printed(value, decimals[name], random) for name, value in values.items()}
        )
    return pd.DataFrame(rows), {"rounded": ["A", "D", "h"], "fixed": ["Q"] * is_fixed}


@pytest.mark.parametrize("seed", range(24))
def test_rightly_rounded_table_is_never_accused(seed):
    table, keywords = seeded_table(seed)
    assert not wrong(check(EOQ, table, **keywords))


@pytest.mark.parametrize("seed", range(24))
def test_planted_error_is_caught_and_spares_its_neighbours(seed):
    table, keywords = seeded_table(seed)
    random = np.random.default_rng(seed)
    row, name = random.integers(3), random.choice(["TC", "T"])
    factor = 1 + random.choice([-1, 1]) * random.uniform(0.03, 0.3)
    decimals = len(table[name][row].partition(".")[2])
    table.loc[row, name] = f"{float(table[name][row]) * factor:.{decimals}f}"
    cells = check(EOQ, table, **keywords)
    assert wrong(cells) == [(cells.row.unique()[row], name)]


@pytest.mark.parametrize("seed", range(12))
def test_cost_of_a_rounded_policy_is_right_for_that_policy_and_no_other(seed):
    random = np.random.default_rng(seed)
    cycle = random.choice([random.uniform(0.1, 0.25), random.uniform(0.4, 0.9)])
    costs = 10_000 + 100 / cycle + 1000 * cycle + np.array([0, 0.5])
    table = pd.DataFrame({"cost_rate": [printed(cost, 2, random) for cost in costs]})
    table["cycle_time"] = printed(cycle, random.integers(1, 4), random)
    table["order_quantity"] = printed(1000 * cycle, 2, random)
    diagnoses = check(ITEM, table).query("quantity == 'cost_rate'").diagnosis
    assert diagnoses.tolist() == ["policy_not_optimal", "wrong_for_policy"]


@pytest.mark.parametrize("cycle", [0.5371, 0.5404, 0.5447, 0.5492])
def test_profit_is_right_for_a_policy_whose_rounding_reaches_past_what_is_allowed(cycle):
    """Stock runs out just before the cycle ends, so not all that prints alike is allowed."""
    model = replace(lotsize.example("partial-backlog"), demand_growth=0.03)
    followed = model.evaluate(stock_time=cycle - 0.005, cycle_time=cycle)
    decimals = {"stock_time": 2, "cycle_time": 3, "order_quantity": 0, "profit_rate": 3}
    row = {name: f"{getattr(followed, name):.{count}f}" for name, count in decimals.items()}
    assert check(model, text_table(**row)).diagnosis[3] == "policy_not_optimal"


def shipments(counts):
    """A lot Q comes in n shipments of q. For a given n, the best q has a closed form."""

    def cost(q, n):
        return {"TC": (25_000 + 400_000 / n) / q + (1 + n) * q, "Q": n * q}

    return Problem(function=cost, minimize="TC", decisions={"q": (1, 5000), "n": counts})


@pytest.mark.parametrize("counts", [range(1, 30), range(2, 30, 2)])
def test_count_that_is_not_printed_is_worked_out(counts):
    q = math.sqrt(65_000 / 11)  # for n = 10, whereas n = 4 is best
    cost = 2 * math.sqrt(65_000 * 11)
    table = f"q Q TC\n{q:.2f} {10 * q:.1f} {cost:.2f}\n{q:.2f} {10 * q:.1f} {cost + 5:.2f}"
    costs = check(shipments(counts), table).query("quantity == 'TC'")
    assert costs.diagnosis.tolist() == ["policy_not_optimal", "wrong_for_policy"]
    assert costs.regret.tolist() == approx([cost - 2 * math.sqrt(125_000 * 5)] * 2, abs=0.01)


@pytest.mark.parametrize("table", ["q TC\n76.87 1691.15", "q Q TC\n8 200 9000.00"])
def test_count_is_not_guessed_from_numbers_that_fit_several(table):
    cells = check(shipments(range(1, 30)), table)
    assert cells.regret.isna().all() and set(cells.diagnosis) == {""}


def test_large_gap_that_one_digit_excuses_is_called_a_weak_test():
    """The cost is 10,000 + 100/T + 1000T, and the order 1000T."""
    lone = text_table(cycle_time="0.1 0.100", order_quantity="166.67 166.67")
    cells = check(ITEM, lone, fixed="cycle_time")
    assert cells.standing.tolist() == ["holds", "differs"]
    assert "weak test" in cells.note[0]
    both = text_table(cycle_time="0.1", order_quantity="166.67", cost_rate="10766.67")
    cells = check(ITEM, both, fixed="cycle_time")
    assert not wrong(cells) and not cells.note.str.contains("weak test").any()


def test_note_on_a_number_that_follows_from_the_rounded_optimum():
    cells = check(EOQ, "Q T\n316 0.31600\n316 0.31900\n300 0.30000")
    cycles = cells[cells.quantity == "T"]
    assert set(cycles.standing) == {"differs"}
    assert cycles.note.str.contains("rounding them first").tolist() == [True, False, False]


def test_policy_that_is_a_shade_better_than_the_search_found_is_not_accused():
    def with_trucks(Q, A):
        return (A + 100 * math.ceil(Q / 20)) * 1e5 / Q + 0.1 * Q / 2

    full_loads = range(20, 100_000, 20)
    best = min(full_loads, key=lambda Q: with_trucks(Q, A=500))
    model = Problem(
        function=with_trucks, minimize="TC", decisions={"Q": (1, 1e6)}, inputs={"A": 500}
    )
    assert not wrong(check(model, f"A Q TC\n500 {best} {with_trucks(best, A=500):.2f}"))
