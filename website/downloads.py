"""The files that the site offers: the ledger, and notebooks that stand alone."""

import re
from pathlib import Path
from typing import Any

import nbformat
from sphinx.application import Sphinx

import lotsize
from lotsize._ledger.cite import addresses
from lotsize._tools import writing

_PREFACE = (
    "This notebook needs version {version} of `lotsize`. Install it from a clone of its repository "
    'with `pip install ".[lab]"`. Cells that only write prose or draw a figure are folded, and so '
    "are the solutions."
)


def executed(app: Sphinx, page: str) -> Path:
    return Path(app.outdir).parent / "jupyter_execute" / f"{page}.ipynb"


def _relinked(text: str) -> str:
    """Point links between pages at the site or, if it has no address, leave only their words."""
    site = addresses()[0]

    def markdown(link: re.Match[str]) -> str:
        return f"[{link[1]}]({site}/book/{link[2]}.html{link[3]})" if site else link[1]

    def html(link: re.Match[str]) -> str:
        return f'<a href="{site}/book/{link[1]}">{link[2]}</a>' if site else link[2]

    text = re.sub(r"\[([^][]+)\]\(([\w-]+)\.md([^)]*)\)", markdown, text)
    return re.sub(r'<a href="(?!#|https?:)([^"]+)"[^>]*>(.*?)</a>', html, text)


def standalone(notebook: Any) -> Any:
    """An executed page as it should open in plain JupyterLab."""
    notebook.metadata = {name: notebook.metadata[name] for name in ("kernelspec", "language_info")}
    for cell in notebook.cells:
        tags = cell.metadata.pop("tags", [])
        cell.metadata = {}
        if tags:
            cell.metadata["jupyter"] = {
                "source_hidden": True,
                "outputs_hidden": "hide-cell" in tags,
            }
        if cell.cell_type == "markdown":
            cell.source = _relinked(cell.source)
        for shown in (output.get("data", {}) for output in cell.get("outputs", [])):
            for kind in shown.keys() & {"text/markdown", "text/html"}:
                shown[kind] = _relinked(shown[kind])
    preface = _PREFACE.format(version=lotsize.__version__)
    notebook.cells.append(nbformat.v4.new_markdown_cell(f"---\n\n{preface}"))
    return notebook


def write(app: Sphinx, error: Exception | None) -> None:
    if error:
        return
    out = Path(app.outdir)
    for name, frame in (("ledger", lotsize.ledger()), ("claims", lotsize.claims())):
        for format in ("csv", "json"):
            writing.write(frame, format, out / f"{name}.{format}")
    for page in app.env.found_docs:
        if (source := executed(app, page)).exists():
            nbformat.write(standalone(nbformat.read(source, 4)), out / f"{page}.ipynb")
