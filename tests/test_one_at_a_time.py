"""`one_at_a_time` and the plots, against the classical order quantity."""

from math import sqrt

import numpy as np
import pytest
from matplotlib.figure import Figure

import lotsize
from lotsize import plots


def cost(Q, A, D, h, fee=0):
    return {"TC": (A + fee) * D / Q + h * Q / 2, "T": Q / D}


MODEL = lotsize.Problem(
    function=cost, minimize="TC", decisions={"Q": (1, 10_000)}, inputs={"A": 100, "D": 1000, "h": 2}
)
TABLE = lotsize.one_at_a_time(MODEL, A=["-20%", "+20%"], h=[1, 4])


@pytest.fixture
def ax():
    return Figure().add_subplot()


def test_each_row_changes_one_input():
    assert (
        " ".join(TABLE.columns[:9]) == "parameter change value Q T TC Q_change T_change TC_change"
    )
    assert TABLE.parameter.tolist() == ["A", "A", "h", "h"]
    assert TABLE.change.tolist() == [-20, 20, -50, 100]
    assert TABLE.value.tolist() == [80, 120, 1, 4]
    factors = np.sqrt([0.8, 1.2, 2, 0.5])
    assert TABLE.Q.tolist() == pytest.approx(sqrt(100_000) * factors)
    assert TABLE.Q_change.tolist() == pytest.approx(100 * (factors - 1))


def test_table_passes_check_as_it_is():
    assert set(lotsize.check(MODEL, TABLE).standing) == {"holds"}


def test_changes_that_have_no_meaning_are_blank():
    assert lotsize.one_at_a_time(MODEL, fee=[5]).change.isna().all()
    table = lotsize.one_at_a_time(lotsize.example("partial-backlog", 2), demand_growth=[3])
    assert table.status.tolist() == ["unbounded"] and table.profit_rate_change.isna().all()
    table = lotsize.one_at_a_time(lotsize.example("markdown"), criterion=["long_run"])
    assert (table.value[0], table.order_quantity[0]) == ("long_run", 25)


def test_bad_requests_are_named():
    with pytest.raises(TypeError, match="at least one input"):
        lotsize.one_at_a_time(MODEL)
    with pytest.raises(TypeError, match="has no K"):
        lotsize.one_at_a_time(MODEL, K=[1])
    with pytest.raises(TypeError, match="one or two of Q"):
        plots.objective(MODEL, T=(0, 1))
    with pytest.raises(ValueError, match="no changes of profit"):
        plots.sensitivity(TABLE, "profit")
    with pytest.raises(TypeError, match="phases"):
        plots.stock()


def test_stock_plot_has_each_phase(ax):
    held = lotsize.Phase(slope=lambda t, level: -10, start=0, end=2, last=0)
    short = lotsize.Phase(slope=lambda t, level: -10, start=2, end=3, first=0)
    assert plots.stock(held, short, ax=ax) is ax
    for line in ax.lines[1:]:
        assert line.get_ydata() == pytest.approx(20 - 10 * line.get_xdata())
    assert len(ax.lines) == 3


def test_objective_plot_has_the_curve_and_its_optimum(ax):
    curve, optimum = plots.objective(MODEL, ax=ax, Q=(100, 900)).lines
    lots = curve.get_xdata()
    assert (lots[0], lots[-1]) == (100, 900)
    assert curve.get_ydata() == pytest.approx(100_000 / lots + lots)
    assert optimum.get_xydata()[0] == pytest.approx([sqrt(100_000), 2 * sqrt(100_000)])


@pytest.mark.parametrize("example", [("markdown",), ("partial-backlog", 2), ("falling-price", 2)])
def test_objective_plot_of_counts_and_of_two_decisions(ax, example):
    model = lotsize.example(*example)
    drawn = plots.objective(model, ax=ax)
    first = drawn.get_xlabel().replace(" ", "_")
    assert drawn.lines[-1].get_xdata()[0] == getattr(model.solve(), first)


def test_sensitivity_plot_passes_through_the_base_case(ax):
    ordering, _ = plots.sensitivity(TABLE, ax=ax).lines
    assert ordering.get_xdata().tolist() == [-20, 0, 20]
    assert ordering.get_ydata() == pytest.approx(100 * (np.sqrt([0.8, 1, 1.2]) - 1))
    assert "TC" in ax.get_ylabel()


def test_objective_plot_with_no_discounting_gives_no_warning(ax):
    item = lotsize.DiscountedDecay(
        demand_rate=1000, ordering_cost=100, unit_cost=10, holding_cost=2
    )
    _, optimum = plots.objective(item, ax=ax).lines
    assert optimum.get_xdata()[0] == pytest.approx(0.1**0.5)
