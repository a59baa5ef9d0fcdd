"""Running a page's notebook, and the form in which the repository stores it."""

import base64
import io
import math
import os
import re
from copy import deepcopy
from importlib import import_module
from pathlib import Path
from typing import Any

import jupytext
import numpy as np
from nbclient import NotebookClient
from PIL import Image

from lotsize._write.progress import SILENCED_BY
from lotsize.papers._ledger.cite import SETTING

BOOK = Path(__file__).resolve().parents[1] / "book"
PYTHON = {"name": "python", "pygments_lexer": "ipython3"}  # with no version, which would vary
_NUMBER = re.compile(r"(\d+\.\d+(?:e[+-]?\d+)?)")
_LIVE_WIDGET = "application/vnd.jupyter.widget-view+json"
_FOR_THE_SITE_ONLY = re.compile(r'<(script|template)\b.*?</\1>| data-[\w-]+="[^"]*"', re.DOTALL)


def pages() -> list[Path]:
    """The pages that are paired with a notebook."""
    texts = sorted(BOOK.glob("*.md"))
    return [text for text in texts if "jupytext:" in text.read_text("utf-8")[:20]]


def tags(cell: Any) -> list[str]:
    return list(cell.metadata.get("tags", []))


def is_hidden(cell: Any) -> bool:
    """Whether the site leaves out a cell's code. Such a cell only lays out prose."""
    return bool({"remove-input", "remove-cell"} & set(tags(cell)))


def is_solution(cell: Any) -> bool:
    return "hide-cell" in tags(cell)


def inputs(notebook: Any) -> list[tuple[str, str, list[str]]]:
    """What an author writes, as against what a run adds."""
    return [(cell.cell_type, cell.source, tags(cell)) for cell in notebook.cells]


def scan_fonts() -> None:
    """Have Matplotlib list the fonts now, if it has not yet.

    On some machines that takes so long that it prints a notice. Inside a notebook the notice would
    become part of the page, and fail the build.
    """
    import_module("matplotlib.font_manager")


def run(notebook: Any, folder: Path = BOOK) -> None:
    """Run every cell in a new kernel. The site's addresses are not set, as in a fresh clone."""
    scan_fonts()
    environment = {name: value for name, value in os.environ.items() if name != SETTING}
    environment[SILENCED_BY] = "1"
    client = NotebookClient(
        notebook,
        timeout=300,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(folder)}},
        extra_arguments=["--log-level=ERROR"],
    )
    client.execute(env=environment)


def _picture(encoded: str) -> Image.Image:
    return Image.open(io.BytesIO(base64.b64decode(encoded))).convert("RGB")


def _with_fewer_colours(encoded: str) -> str:
    """A plot needs few colours, and is a third of the size with a palette."""
    out = io.BytesIO()
    palette = _picture(encoded).quantize(64, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    palette.save(out, "png", optimize=True)
    return base64.b64encode(out.getvalue()).decode()


def tidy(notebook: Any) -> None:
    """Fold in JupyterLab what the site hides, and drop what only the site's scripts read."""
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"  # random ones would change the file every time
        cell.metadata = {"tags": tags(cell)} if tags(cell) else {}
        if is_hidden(cell):
            cell.metadata["jupyter"] = {"source_hidden": True}
        if is_solution(cell):
            cell.metadata["jupyter"] = {"source_hidden": True, "outputs_hidden": True}
        for shown in (output.get("data", {}) for output in cell.get("outputs", [])):
            shown.pop(_LIVE_WIDGET, None)  # it needs its kernel, so its still picture is left
            if "text/html" in shown:
                shown["text/html"] = _FOR_THE_SITE_ONLY.sub("", shown["text/html"])


def executed(text: Path) -> Any:
    """A page as a notebook that has just been run, with all that the site shows."""
    notebook = jupytext.read(text)
    run(notebook, text.parent)
    return notebook


def plain_metadata(notebook: Any) -> dict[str, Any]:
    """Metadata with no word of the page's text, so that JupyterLab never writes to that text."""
    return {"kernelspec": notebook.metadata.kernelspec, "language_info": PYTHON}


def as_stored(executed: Any) -> Any:
    """A copy of an executed notebook as the repository stores it: tidied and small."""
    notebook = deepcopy(executed)
    tidy(notebook)
    notebook.metadata = plain_metadata(notebook)
    for cell in notebook.cells:
        if "not-stored" in tags(cell):  # its output describes the machine that ran it
            cell.outputs = []
        for shown in (output.get("data", {}) for output in cell.get("outputs", [])):
            if "image/png" in shown:
                shown["image/png"] = _with_fewer_colours(shown["image/png"])
    return notebook


def fresh(text: Path) -> Any:
    """A page's notebook as it should be stored now."""
    return as_stored(executed(text))


def _same_text(first: str, second: str) -> bool:
    """Equal, but for the last digits of long numbers, which depend on the processor."""
    these, those = _NUMBER.split(first), _NUMBER.split(second)
    if these[::2] != those[::2]:
        return False
    numbers = zip(map(float, these[1::2]), map(float, those[1::2]), strict=True)
    return all(math.isclose(this, that, rel_tol=1e-7, abs_tol=1e-12) for this, that in numbers)


def _same_picture(first: str, second: str) -> bool:
    """Equal, but for a few pixels and the shades of smoothed edges."""
    this, that = (np.asarray(_picture(encoded), dtype=int) for encoded in (first, second))
    if this.shape != that.shape:
        return False
    clearly_different = abs(this - that).max(axis=2) > 64
    return bool(clearly_different.sum() <= 20)


def _shown(cell: Any) -> list[tuple[str, str]]:
    """Everything that a cell shows, as (kind, content)."""
    shown = []
    for output in cell.get("outputs", []):
        shown += sorted(output.get("data", {"text/plain": output.get("text", "")}).items())
    return shown


def first_picture(notebook: Any) -> bytes:
    shown = (pair for cell in notebook.cells for pair in _shown(cell))
    return base64.b64decode(next(content for kind, content in shown if kind == "image/png"))


def same_outputs(first: Any, second: Any) -> bool:
    """Whether two runs of one cell show the same to a reader."""
    these, those = _shown(first), _shown(second)
    if [kind for kind, _ in these] != [kind for kind, _ in those]:
        return False
    return all(
        _same_picture(this, that) if kind == "image/png" else _same_text(this, that)
        for (kind, this), (_, that) in zip(these, those, strict=True)
    )


def stale_cells(stored: Any, new: Any) -> list[int]:
    """The numbers of the stored cells that a fresh run would change."""
    if inputs(stored) != inputs(new):
        return list(range(len(new.cells)))
    return [
        number
        for number, (old_cell, new_cell) in enumerate(zip(stored.cells, new.cells, strict=True))
        if old_cell.metadata != new_cell.metadata or not same_outputs(old_cell, new_cell)
    ]
