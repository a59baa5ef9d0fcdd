"""A chapter is true for any input. Its code in view is run here, with no kernel and no pixels."""

import ast
import re
from contextlib import suppress
from dataclasses import replace

import IPython.display
import matplotlib
import matplotlib.pyplot as plt
import notebooks
import numpy as np
import pytest
from bs4 import BeautifulSoup
from IPython.core.formatters import DisplayFormatter
from matplotlib.figure import Figure
from pages import cell_of_inputs, code_cells, marked_cells, typed_model, written

import lotsize
from lotsize import papers

pytestmark = pytest.mark.slow

CHAPTERS = list(papers.all_papers())
HARD_CASES = {  # some rows keep the paper's inputs, the plain solver fails, or there is no optimum
    "discounted-decay": [
        {"discount_rate": 0.05},
        {"demand_rate": 2},
        {"holding_cost": 0, "unit_cost": 0},
    ],
    "trade-credit": [{"ordering_cost": 150}, {"credit_threshold": 5000}, {"horizon": 0.1}],
    "partial-backlog": [{"selling_price": 20}, {"demand_growth": 3}, {"ordering_cost": 50_000}],
    "falling-price": [{"ordering_cost": 100}, {"ordering_cost": 50_000}],
    "markdown": [{"markdown_level": 60}, {"demand_rate": 5000}],
}
OPTIONS = {  # the arguments that the cell of inputs leaves out
    "trade-credit": [{"whole_cycles": True}],
    "falling-price": [{"shortage_cost": 50}, {"lost_sale_cost": 10}],
    "markdown": [{"criterion": "long_run"}],
}


def changes_of(name):
    """The hard cases, each option, each input at zero, and all scaled at once by seeded factors."""
    numbers = {
        argument: value
        for argument, value in vars(typed_model(name)).items()
        if type(value) in (int, float) and value
    }
    yield from HARD_CASES.get(name, [])
    yield from OPTIONS.get(name, [])
    yield from ({argument: 0} for argument in numbers)
    factors = np.random.default_rng(0).uniform(0.7, 1.4, len(numbers))
    scaled = zip(numbers.items(), factors, strict=True)
    yield {argument: type(value)(value * factor) for (argument, value), factor in scaled}


def allowed_changes():
    for name in CHAPTERS:
        model = typed_model(name)
        for changes in changes_of(name):
            with suppress(ValueError):
                replace(model, **changes)
                label = ",".join(f"{key}={value}" for key, value in changes.items())
                yield pytest.param(name, changes, id=f"{name}-{label[:40]}")


def assert_has_data(canvas, *_, **__):
    for ax in canvas.axes:
        has_line = any(np.isfinite(line.get_ydata()).any() for line in ax.lines)
        assert has_line or ax.patches or ax.get_label() == "<colorbar>"


@pytest.fixture
def rerun(monkeypatch, capsys):
    """Run a chapter with some inputs changed. Give its variables, and the text of its outputs."""
    outputs = []

    def display(thing, raw=False, **_):
        data = thing if raw else DisplayFormatter().format(thing)[0]
        outputs.append(data.get("text/markdown") or data.get("text/html") or data["text/plain"])

    def show_plot():
        assert_has_data(plt.gcf())
        plt.close()

    def run(name, changes):
        outputs.clear()
        notebook, variables = written(name), {}
        cell_of_inputs(notebook).source += f"\nmodel = type(model)(**vars(model) | {changes!r})"
        for cell in code_cells(notebook):
            if notebooks.is_hidden(cell):
                continue
            code = ast.parse(cell.source)
            last = code.body.pop().value if isinstance(code.body[-1], ast.Expr) else None
            exec(ast.unparse(code), variables)
            if last and (value := eval(ast.unparse(last), variables)) is not None:
                display(value)
        return variables, [*outputs, capsys.readouterr().out]

    matplotlib.use("agg")
    monkeypatch.chdir(notebooks.BOOK)  # where the links lead somewhere
    monkeypatch.setattr(IPython.display, "display", display)
    monkeypatch.setattr(plt, "show", show_plot)
    monkeypatch.setattr(Figure, "savefig", assert_has_data)
    with matplotlib.rc_context():
        yield run
    plt.close("all")  # a failure leaves its plot open


def tables_in(outputs):
    soup = BeautifulSoup("".join(outputs), "html.parser")
    return {table["id"]: table for table in soup.select(".lotsize-paper-table")}


def assert_verdicts_on_the_plain_solver_are_true(outputs):
    for table, sentence in zip(outputs, outputs[1:], strict=False):
        if table.startswith("| Result | Plain solver"):
            pairs = np.array([row.split("|")[2:4] for row in table.splitlines()[2:]], dtype=float)
            is_close = np.allclose(*pairs.T, rtol=1e-3, atol=1e-4)
            assert ("agree" if is_close else "differ") in sentence, table


@pytest.mark.parametrize(("name", "changes"), list(allowed_changes()))
def test_chapter_is_true_after_a_change_of_inputs(name, changes, rerun):
    variables, outputs = rerun(name, changes)
    for output in outputs:
        assert not re.search(r"\bnan\b|NA&gt;", output, re.IGNORECASE), output

    ledger = lotsize.ledger(name).set_index("id")
    for table in tables_in(outputs).values():
        assert bool(marked_cells(table, ledger)) != ("changed the inputs" in table.text)

    assert_verdicts_on_the_plain_solver_are_true(outputs)
    has_optimum = variables["best"].status == "optimal"
    text = "\n".join(outputs)
    assert ("| Plain solver" in text) == has_optimum
    assert ("**There is no optimum,**" in text) != has_optimum


def test_a_table_that_sets_the_changed_input_itself_keeps_its_marks(rerun):
    _, outputs = rerun("discounted-decay", {"discount_rate": 0.05})
    marked = [name for name, table in tables_in(outputs).items() if table.select("td a")]
    assert marked == ["discounted-decay/table-2", "discounted-decay/table-3"]


@pytest.mark.parametrize("name", CHAPTERS)
def test_each_argument_is_in_the_cell_of_inputs_or_among_the_options(name):
    typed = re.findall(r"^    (\w+)=", cell_of_inputs(written(name)).source, re.MULTILINE)
    options = [argument for changes in OPTIONS.get(name, []) for argument in changes]
    assert {*typed, *options} == set(vars(typed_model(name)))


def test_the_criterion_changes_only_the_sliders(rerun):
    _, per_cycle = rerun("markdown", {})
    _, long_run = rerun("markdown", {"criterion": "long_run"})
    (changed,) = (new for old, new in zip(per_cycle, long_run, strict=True) if old != new)
    assert changed.startswith("The optimum: lot size n = 25;")


def test_a_shortage_cost_changes_only_model_2(rerun):
    variables, outputs = rerun("falling-price", {"shortage_cost": 50})
    marked = [name for name, table in tables_in(outputs).items() if table.select("td a")]
    assert marked == ["falling-price/example-1", "falling-price/table-1", "falling-price/table-2"]
    assert variables["second"].shortage_cost == 50


def test_the_plain_solver_counts_lost_sales(rerun):
    _, outputs = rerun("falling-price", {"lost_sale_cost": 10})
    assert any(output.startswith("The two agree") for output in outputs)


def test_whole_cycles_leave_the_formulas_and_exercises_for_any_cycle_alone(rerun):
    _, (*_, any_cycle) = rerun("trade-credit", {})
    _, (*_, whole_cycles) = rerun("trade-credit", {"whole_cycles": True})
    assert "formula (E13)" in any_cycle
    assert whole_cycles == any_cycle
