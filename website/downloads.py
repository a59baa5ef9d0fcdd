"""The files that the site offers: the ledger, and notebooks that stand alone."""

import json
import re
import shutil
from pathlib import Path
from typing import Any

import links
import nbformat
import notebooks
from sphinx.application import Sphinx

import lotsize
import lotsize.book
from lotsize import papers
from lotsize._write import bibtex, writing
from lotsize.papers._ledger import cite

_PREFACE = (
    "*This notebook needs version {version} of `lotsize`. Install it from a clone of its"
    ' repository with `pip install ".[lab]"`. Cells that only lay out prose are folded, and so are'
    " the solutions.*"
)


def executed(app: Sphinx, page: str) -> Path:
    return Path(app.outdir).parent / "jupyter_execute" / f"{page}.ipynb"


def _relinked(text: str) -> str:
    """Point links between pages at the site or, if it has no address, leave only their words."""
    site = cite.addresses()[0]

    def markdown(link: re.Match[str]) -> str:
        words, address = link.groups()
        return f"[{words}]({links.on_site(address, site)})" if site else words

    def html(link: re.Match[str]) -> str:
        address, words = link.groups()
        return f'<a href="{links.on_site(address, site)}">{words}</a>' if site else words

    text = re.sub(r"\[([^][]+)\]\(([\w./-]+\.(?:md|ipynb|py|csv)(?:#[^)]*)?)\)", markdown, text)
    return re.sub(r'<a href="(?!#|https?:)([^"]+)"[^>]*>(.*?)</a>', html, text, flags=re.DOTALL)


def standalone(notebook: Any) -> Any:
    """An executed page as it should open in plain JupyterLab, away from the other pages."""
    notebook.metadata = {
        "kernelspec": notebook.metadata.kernelspec,
        "language_info": notebooks.PYTHON,
    }
    notebooks.tidy(notebook)
    for cell in notebook.cells:
        cell.source = _relinked(cell.source)  # code has links too, where it writes prose
        for shown in (output.get("data", {}) for output in cell.get("outputs", [])):
            for kind in shown.keys() & {"text/markdown", "text/html"}:
                shown[kind] = _relinked(shown[kind])
    preface = _PREFACE.format(version=lotsize.__version__)
    notebook.cells.insert(0, nbformat.v4.new_markdown_cell(preface, id="preface"))
    return notebook


def _write_results(out: Path) -> None:
    """What the site's search and its citations need. A script, as file:// can load nothing else."""
    results = {
        "papers": {
            key: {
                "title": paper.title,
                "name": paper.reference.name,
                "authors": " ".join(paper.reference.authors),
            }
            for key, paper in papers.all_papers().items()
        },
        "cited": {
            one.id: {
                "page": one.page,
                "found": one.found,
                "printed": one.printed,
                "sentence": one.sentence,
                "bibtex": bibtex.entry(one),
            }
            for one in cite.everything()
        },
    }
    (out / "results.js").write_text(f"window.lotsizeResults = {json.dumps(results)};\n", "utf-8")


def _write_as_script(file: Path) -> None:
    """From file://, a browser would open a notebook or JSON in the tab. site.js saves this copy."""
    script = f"window.lotsizeFile = {json.dumps(file.read_text('utf-8'))};\n"
    file.with_name(f"{file.name}.js").write_text(script, "utf-8")


def write(app: Sphinx, error: Exception | None) -> None:
    if error:
        return
    out = Path(app.outdir)
    _write_results(out)
    for file in Path(lotsize.book.__file__).parent.rglob("*.csv"):
        shutil.copyfile(file, out / links.download_name(file))
    for page in app.env.found_docs:
        if (source := executed(app, page)).exists():
            nbformat.write(standalone(nbformat.read(source, 4)), out / f"{page}.ipynb")
            _write_as_script(out / f"{page}.ipynb")
    for name, frame in (("claims", lotsize.claims()), ("ledger", lotsize.ledger())):
        for format in ("csv", "json"):
            writing.write(frame, format, out / f"{name}.{format}")
        _write_as_script(out / f"{name}.json")
