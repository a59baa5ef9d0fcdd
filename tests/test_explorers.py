"""Each explorer's picture agrees with its caption, at every setting of its sliders."""

import json
import math

import numpy as np
from pages import executed, html_in, sharing_a_run

from lotsize import papers


@sharing_a_run(papers.all_papers())
def test_every_frame_shows_what_its_caption_says(name):
    [box] = html_in(executed(name).cells).select(".lotsize-explorer")
    data = json.loads(box.script.string)
    assert "fixed" in box.p.text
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
