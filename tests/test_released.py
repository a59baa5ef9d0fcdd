"""What users stored with a release still opens, and the IDs of its results remain.

Run this file at a release, to store what users of that version may keep.
"""

import math
import pickle
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pickled
import pytest

import lotsize
from lotsize import papers
from lotsize._cli.main import main
from lotsize.book import _changes
from lotsize.models import MODELS, describe

RELEASED = Path(__file__).parent / "data" / "released"
LEDGERS = [*_changes.RELEASES.glob("*/ledger.csv"), *RELEASED.glob("*/ledger.csv")]
ITEMS = RELEASED.parent / "items" / "report.csv"
PRINTED = RELEASED / "printed.csv"  # classical lots, made with twice the stated ordering cost
STATED = {"ordering_cost": 100, "holding_cost": 6, "decay_rate": 0, "discount_rate": 0}
SOLVE = ["solve", "discounted-decay", ITEMS]
CHECK = ["check", "discounted-decay", PRINTED]
CHECK += [f"--set={name}={value}" for name, value in STATED.items()]


def for_each(paths):
    return pytest.mark.parametrize(
        "path", sorted(paths), ids=lambda path: f"{path.parent.name}-{path.name}"
    )


@for_each(LEDGERS)
def test_released_ids_and_columns_remain(path):
    for name, today in (("ledger", lotsize.ledger()), ("claims", lotsize.claims())):
        earlier = pd.read_csv(path.with_stem(name))
        assert set(earlier.id) <= set(today.id)
        assert list(today.columns[: earlier.shape[1]]) == list(earlier.columns)


@for_each(LEDGERS)
def test_exported_ledger_of_a_release_can_still_be_reported(path):
    exported = pd.read_csv(path, dtype={"printed": str})
    assert "Of 429 printed numbers" in lotsize.report(exported.fillna({"printed": ""}))


@for_each(RELEASED.glob("*/policies.csv"))
def test_item_file_gives_the_policies_that_a_release_gave(path, cli):
    was, now = pd.read_csv(path, dtype={"SKU": str}), cli(*SOLVE, "--format csv").table
    pd.testing.assert_frame_equal(now[was.columns], was, rtol=1e-6, check_dtype=False)


@for_each(RELEASED.glob("*/checked.csv"))
def test_printed_table_is_judged_as_a_release_judged_it(path, cli):
    was, now = pd.read_csv(path), cli(*CHECK, "--format csv").table
    columns = ["quantity", "printed", "exact", "standing"]
    pd.testing.assert_frame_equal(now[columns], was[columns], rtol=1e-6)


@for_each(RELEASED.glob("*/checked.*"))
def test_saved_result_of_check_is_reported_whole(path):
    text = lotsize.report(path)
    assert "Of 6 printed numbers" in text
    for printed in ("258.20", "365.15", "516.40", "0.2582", "0.1826", "0.1291"):
        assert printed in text
    for demand in (1000, 2000, 4000):
        lot = math.sqrt(2 * STATED["ordering_cost"] * demand / STATED["holding_cost"])
        assert f"**{lot:.2f}**" in text


@for_each(RELEASED.glob("*/causes.csv"))
def test_saved_result_of_explain_is_reported_whole(path):
    text = lotsize.report(path.with_stem("checked"), causes=path)
    assert "If ordering_cost is 200" in text
    assert all(cause in text for cause in pd.read_csv(path).cause)


@for_each(RELEASED.glob("*/solved.pickle"))
def test_pickled_models_and_results_open_whole_and_agree_with_today(path):
    for model, stored in pickle.loads(path.read_bytes()):
        was, now = stored.to_dict(), model.solve().to_dict()
        assert was.keys() == now.keys() and was["status"] == now["status"]
        assert was["breakdown"] == pytest.approx(now["breakdown"], rel=1e-6, nan_ok=True)
        for name in describe(model).results:
            assert getattr(stored, name) == pytest.approx(now[name], rel=1e-6, nan_ok=True)
        assert stored.status in repr(stored)


def test_every_class_of_model_is_among_the_pickles():
    pickles = [pickle.loads(path.read_bytes()) for path in RELEASED.glob("*/solved.pickle")]
    assert {type(model) for pairs in pickles for model, _ in pairs} == {*MODELS, lotsize.Problem}


def models_to_store():
    for paper in papers.all_papers().values():
        yield from paper.examples
    yield lotsize.Cycle(demand_rate=200, production_rate=1000, ordering_cost=100, holding_cost=5)
    yield lotsize.Cycle(
        demand_rate=pickled.seasonal_demand,
        backlog_fraction=pickled.patience,
        ordering_cost=100,
        holding_cost=2,
        shortage_cost=8,
        lost_sale_cost=3,
    )
    yield lotsize.Problem(
        function=pickled.discounted_lot,
        minimize="TC",
        decisions={"Q": (1, 5000)},
        inputs={"K": 100, "D": 1000, "h": 2},
    )
    yield lotsize.Problem(
        function=pickled.shipments_profit,
        maximize="TP",
        decisions={"n": range(1, 7), "Q": (1, 2000)},
        inputs={"K": 400, "F": 50, "D": 1000, "h": 2},
    )


if __name__ == "__main__":
    folder = RELEASED / lotsize.__version__
    folder.mkdir()
    solved = [(model, model.solve()) for model in models_to_store()]
    (folder / "solved.pickle").write_bytes(pickle.dumps(solved))
    main(["ledger", "-o", str(folder / "ledger.csv")])
    main(["ledger", "--claims", "-o", str(folder / "claims.csv")])
    main([*map(str, SOLVE), "-o", str(folder / "policies.csv")])
    for suffix in ("csv", "json", "xlsx"):
        main([*map(str, CHECK), "-o", str(folder / f"checked.{suffix}")])
    stated = replace(lotsize.example("discounted-decay"), **STATED)
    lotsize.explain(stated, PRINTED.read_text()).to_csv(folder / "causes.csv", index=False)
