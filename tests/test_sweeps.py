"""The pages as a reader uses them: pasted into a script, or run with other inputs."""

import os
import subprocess
import sys

import notebooks
import pytest
from pages import (
    NAMES,
    cell_of_inputs,
    code_cells,
    for_the_reader,
    paper_tables_in,
    shown,
    stored,
    typed_model,
    written,
)

from lotsize import papers

pytestmark = pytest.mark.slow

CHAPTERS = list(papers.all_papers())
OTHER_PAGES = [name for name in NAMES if name not in CHAPTERS and for_the_reader(written(name))]


@pytest.mark.parametrize("name", OTHER_PAGES)
def test_code_in_view_runs_as_a_script(name, tmp_path):
    """The chapters' code in view is run by the sweep of their inputs."""
    (tmp_path / "pasted.py").write_text(for_the_reader(written(name)), "utf-8")
    done = subprocess.run(
        [sys.executable, "pasted.py"],
        cwd=tmp_path,
        env=os.environ | {"MPLBACKEND": "agg", "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stderr


def changed(name, changes):
    """The chapter after a reader has changed `model` in the cell of inputs."""
    notebook = written(name)
    edit = f"\nimport dataclasses\nmodel = dataclasses.replace(model, **{changes!r})"
    cell_of_inputs(notebook).source += edit
    return notebook


@pytest.mark.parametrize("name", CHAPTERS)
def test_changed_inputs_change_the_tables_and_figures_but_not_our_remarks(name):
    model = typed_model(name)
    changes = {"demand_rate": 0.8 * model.demand_rate, "holding_cost": 0.7 * model.holding_cost}
    notebook = changed(name, changes)
    notebooks.run(notebook)
    notebooks.tidy(notebook)
    for old, new in zip(code_cells(stored(name)), code_cells(notebook), strict=True):
        assert not any(output.get("name") == "stderr" for output in new.outputs), new.source
        if notebooks.is_hidden(old):
            assert notebooks.same_outputs(old, new), old.source
        elif shown([old], "image/png") or paper_tables_in([old]):
            assert not notebooks.same_outputs(old, new), old.source
    assert all("changed the inputs" in one.text for one in paper_tables_in(notebook.cells).values())
