"""Each explorer's picture agrees with its caption, at every setting of its sliders."""

import json
import math
from dataclasses import replace

import ipywidgets
import numpy as np
import pytest
from pages import executed, html_in, sharing_a_run, stored

import lotsize
from lotsize import papers
from lotsize.book import markdown as figures


@sharing_a_run(papers.all_papers())
def test_every_frame_shows_what_its_caption_says(name):
    [box] = html_in(executed(name).cells).select(".lotsize-explorer")
    data = json.loads(box.script.string)
    assert not any("_" in label for label in (data["x"], data["y"]))
    assert len(data["frames"]) == math.prod(len(slider["values"]) for slider in data["sliders"])
    for number, frame in enumerate(data["frames"]):
        x, y = np.array([frame["x"], frame["y"]], dtype=float)
        x, y = x[np.isfinite(y)], y[np.isfinite(y)]
        sign = -1 if data["maximise"] else 1
        cost = sign * y
        assert len(x) > 5 and frame["status"] != "failed", number
        if frame["status"] == "optimal":  # the mark is on the curve, and nothing drawn beats it
            best_x, best_cost = frame["best"][0], sign * frame["best"][1]
            assert x.min() <= best_x <= x.max(), number
            assert best_cost <= cost.min() + 1e-7 * abs(best_cost), number
            assert cost[abs(x - best_x).argmin()] - best_cost <= 0.02 * np.ptp(cost), number
        else:  # the curve is still improving where it ends, and is best there
            assert cost[-1] == cost.min() and cost[-1] < cost[-2], number
        if frame["paper"][0] is not None:
            assert x.min() <= frame["paper"][0] <= x.max(), number


@pytest.mark.parametrize("name", papers.all_papers())
def test_stored_notebook_has_a_still_picture_of_its_sliders(name):
    [cell] = [cell for cell in stored(name).cells if "figures.sliders(" in cell.source]
    [output] = cell.outputs
    assert set(output.data) == {"image/png", "text/plain"}


def test_sliders_solve_the_readers_model_as_they_move():
    made = []
    mine = replace(lotsize.example("markdown"), demand_rate=7, holding_cost=600, markdown_level=4)
    ipywidgets.Widget.on_widget_constructed(made.append)
    try:
        figures.sliders(mine)
    finally:
        ipywidgets.Widget.on_widget_constructed(None)
    [box] = [widget for widget in made if isinstance(widget, ipywidgets.VBox)]
    level, marked_down, *_, picture, caption = box.children
    assert level.value == 4 and f"{mine.solve().cost_rate:.2f}" in caption.value

    first_picture = bytes(picture.value)
    level.value = 30
    assert f"{replace(mine, markdown_level=30).solve().cost_rate:.2f}" in caption.value
    assert bytes(picture.value) != first_picture

    marked_down.value = 500  # below the holding cost, which the model refuses
    assert "markdown_holding_cost" in caption.value and not picture.value
