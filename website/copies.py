"""Notebooks for readers: their own copies in a clone, and those that the site offers alone."""

import re
from pathlib import Path
from typing import Any

import nbformat
import notebooks
from nbformat.v4 import new_code_cell, new_markdown_cell

import lotsize
from lotsize.book._links import without_dead_links
from lotsize.papers._ledger import cite

FOLDER = "my-notebooks"  # beside `book`, so that links to the source code lead to the same files
_SOLUTION = """<details><summary>Show the solution in code</summary>

Paste it into a new cell to run it.

```python
{code}
```

</details>"""
_PREFACE = (
    "*This notebook needs version {version} of `lotsize`. Install it from a clone of its"
    ' repository with `pip install ".[lab]"`. Cells that only lay out prose are folded, and so are'
    " the solutions.*"
)
_ADDRESS = """# The book's address, for the links in the outputs below.
import os

os.environ["{setting}"] = "{site}\""""


def _fold_solutions(notebook: Any) -> None:
    """JupyterLab unfolds the output of any cell that it runs. So a solution becomes text."""
    for number, cell in enumerate(notebook.cells):
        if notebooks.is_solution(cell):
            text = _SOLUTION.format(code=cell.source)
            notebook.cells[number] = new_markdown_cell(text, id=cell.id)


def standalone(notebook: Any) -> Any:
    """An executed page as it should open in plain JupyterLab, away from the other pages."""

    def alone(text: str) -> str:
        return without_dead_links(text, is_here=lambda _: False)

    notebook.metadata = notebooks.plain_metadata(notebook)
    notebooks.tidy(notebook)
    _fold_solutions(notebook)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = alone(cell.source)
        for shown in (output.get("data", {}) for output in cell.get("outputs", [])):
            for kind in shown.keys() & {"text/markdown", "text/html"}:
                shown[kind] = alone(shown[kind])
    if site := cite.addresses()[0]:
        code = _ADDRESS.format(setting=cite.SETTING, site=site)
        folded = {"jupyter": {"source_hidden": True}}
        notebook.cells.insert(0, new_code_cell(code, id="address", metadata=folded))
    preface = _PREFACE.format(version=lotsize.__version__)
    notebook.cells.insert(0, new_markdown_cell(preface, id="preface"))
    return notebook


def make_missing(root: Path) -> None:
    """Copy each page that the reader has no copy of. A copy that exists is never touched."""
    book, folder = root / "book", root / FOLDER
    folder.mkdir(exist_ok=True)
    paired = "|".join(notebook.stem for notebook in book.glob("*.ipynb"))
    for text in book.glob("*.md"):
        stored = text.with_suffix(".ipynb")
        source = stored if stored.exists() else text
        copy = folder / source.name
        if copy.exists():
            continue
        content = source.read_text("utf-8")
        if source == stored:
            notebook = nbformat.reads(content, 4)
            _fold_solutions(notebook)
            content = nbformat.writes(notebook)
        copy.write_text(re.sub(rf"\]\(({paired})\.md", r"](\1.ipynb", content), "utf-8")


if __name__ == "__main__":
    make_missing(Path.cwd())
