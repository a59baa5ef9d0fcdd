"""solve_table and sensitivity."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import samples
from pytest import approx

import lotsize
from lotsize import DiscountedDecay, solve_table

COSTS = {"ordering_cost": 8, "unit_cost": 4.5, "holding_cost": 0.225}


@pytest.mark.parametrize("maker", samples.MAKERS)
def test_a_table_gives_what_each_item_gives_alone(maker):
    models = samples.draw(maker, 30, 10)
    rows = [{name: "none" if v is None else v for name, v in vars(one).items()} for one in models]
    table = solve_table(type(models[0]), pd.DataFrame(rows))
    for model, row in zip(models, table.itertuples(), strict=True):
        best = model.solve()
        assert (row.status, row.message) == (best.status, best.message)
        expected = {**best._values, **{f"part_{name}": v for name, v in best.breakdown.items()}}
        assert {name: getattr(row, name) for name in expected} == approx(expected, nan_ok=True)


def test_index_order_and_extra_columns_are_kept():
    items = pd.DataFrame(
        {"Demand Rate": [1300, 5200, 13], "sku": ["007", "b", "c"], "status": "active"},
        index=pd.Index([9, 2, 9], name="shelf"),
    )
    before, table = items.copy(), solve_table(DiscountedDecay, items, **COSTS)
    pd.testing.assert_frame_equal(items, before)
    pd.testing.assert_frame_equal(
        table.iloc[:, :3], items.rename(columns={"status": "input_status"})
    )
    assert table.order_quantity.tolist() == approx([304.04678, 608.09356, 30.404678])
    assert list(solve_table(DiscountedDecay, items[:0], **COSTS).columns) == list(table.columns)


def test_repeated_headers_and_a_parameter_in_the_index():
    items = pd.DataFrame(
        [[1300, "a", "b", 0.1]], columns=["demand_rate", "status", "status", "decay_rate"]
    )
    table = solve_table(DiscountedDecay, items.set_index("decay_rate"), **COSTS)
    decaying = DiscountedDecay(demand_rate=1300, decay_rate=0.1, **COSTS).solve()
    assert table.order_quantity.tolist() == approx([decaying.order_quantity])
    assert table.input_status.to_numpy().tolist() == [["a", "b"]]


def test_bad_and_hard_rows_spare_the_others():
    demand = [1300, 0, None, "n/a", True, np.inf, 1e-300, 1300]
    items = pd.DataFrame({"demand_rate": demand, "decay_rate": [0] * 6 + [1e300, 0]})
    table = solve_table(DiscountedDecay, items, **COSTS)
    assert table.status.tolist() == ["optimal", *["invalid"] * 5, "failed", "optimal"]
    assert table.message[1:6].str.contains("demand_rate").all()
    assert table.order_quantity[[0, 7]].tolist() == approx([304.04678] * 2)
    assert table.order_quantity[1:7].isna().all()


def test_small_integers_do_not_overflow():
    items = pd.DataFrame({"demand_rate": [500_000], "ordering_cost": [5000]}, dtype="int32")
    table = solve_table(DiscountedDecay, items, holding_cost=0.2, unit_cost=1)
    assert table.order_quantity[0] == approx(158113.88)


def test_zero_rates_among_others_and_across_blocks():
    rates = np.tile([0, 1e-12, 0.1], 3000)
    table = solve_table(
        DiscountedDecay, pd.DataFrame({"decay_rate": rates}), demand_rate=1300, **COSTS
    )
    decaying = DiscountedDecay(demand_rate=1300, decay_rate=0.1, **COSTS).solve().order_quantity
    np.testing.assert_allclose(table.order_quantity, [304.046780, 304.046780, decaying] * 3000)


def test_saving_over_the_policy_of_today():
    items = pd.DataFrame({"demand_rate": 1300, "current_order_quantity": [1000, "none", -1]})
    table = solve_table(DiscountedDecay, items, **COSTS)
    assert table.saving[0] == approx(8 * 1.3 + 0.225 * 500 - 68.410526)
    assert table.status.tolist() == ["optimal", "optimal", "invalid"] and np.isnan(table.saving[1])
    today = pd.DataFrame({"current_stock_time": [0.4], "current_cycle_time": [0.5]})
    table = solve_table(
        lotsize.PartialBacklog, today, **vars(lotsize.example("partial-backlog", 2))
    )
    assert table.saving[0] == approx(5212.105 - table.current_profit_rate[0], abs=1e-3)


def test_best_multiple_is_not_the_nearest_one():
    items = pd.DataFrame({"order_multiple": [210, "none"], "min_order": [0, 500]})
    table = solve_table(DiscountedDecay, items, demand_rate=1300, **COSTS)
    assert table.order_quantity.tolist() == [420, 500]  # 304 is nearer to 210


def test_a_header_that_nearly_names_a_parameter_is_refused():
    with pytest.raises(ValueError, match="did you mean decay_rate"):
        solve_table(DiscountedDecay, pd.DataFrame({"demand_rate": [1], "decay_rte": [1]}), **COSTS)
    with pytest.raises(ValueError, match="no column or value is given for demand_rate"):
        solve_table(DiscountedDecay, pd.DataFrame({"sku": [1]}), **COSTS)


def test_sensitivity_has_a_row_for_each_combination():
    model = lotsize.example("discounted-decay")
    table = lotsize.sensitivity(model, decay_rate=[0.02, 0.03], discount_rate=[0.03, 0.05])
    assert table.discount_rate.tolist() == [0.03, 0.05] * 2
    assert table.cycle_time[2] == approx(replace(model, decay_rate=0.03).solve().cycle_time)
    general = lotsize.sensitivity(lotsize.Cycle(demand_rate=1300, **COSTS), ordering_cost=[8, 32])
    assert general.order_quantity.tolist() == approx([304.04678, 608.09356], rel=1e-5)
    with pytest.raises(ValueError, match="limit"):
        lotsize.sensitivity(model, demand_rate=range(1, 10**9))
