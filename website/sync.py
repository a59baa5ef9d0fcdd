"""Make each chapter's text and notebook agree, the newer one winning, and clear the outputs."""

from pathlib import Path

import jupytext
import nbformat
from jupytext.cli import jupytext as command

for text in sorted(Path(__file__).resolve().parents[1].glob("book/*.md")):
    if "jupytext:" in text.read_text("utf-8")[:20]:
        command(["--quiet", "--sync", str(text)])
        notebook = jupytext.read(text)
        for number, cell in enumerate(notebook.cells):
            cell.id = f"cell-{number}"  # random ones would change the file every time
        nbformat.write(notebook, text.with_suffix(".ipynb"))
