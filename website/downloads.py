"""The files that the site offers: the ledger, what its scripts read, and the notebooks."""

import codecs
import json
from pathlib import Path
from typing import Any

import copies
import nbformat
from sphinx.application import Sphinx

import lotsize
import lotsize.book
from lotsize import papers
from lotsize._write import bibtex, writing
from lotsize.book._changes import EARLIER
from lotsize.book._links import on_site
from lotsize.book._markup import in_page
from lotsize.papers._ledger import cite, findings
from lotsize.papers._maths import plain


def executed(app: Sphinx, page: str) -> Path:
    return Path(app.outdir).parent / "jupyter_execute" / f"{page}.ipynb"


def _results() -> dict[str, Any]:
    """The papers, and all that has an ID, for the search, the filter and the citations."""
    cited: dict[str, dict[str, Any]] = {
        one.id: {
            "page": one.page,
            "printed": one.printed,
            "sentence": one.sentence,
            "bibtex": bibtex.entry(one),
        }
        for one in cite.everything()
    }
    for slip in lotsize.ledger().query("verdict == 'misprint'").itertuples():
        cited[slip.id]["mended"] = slip.recomputed  # as another copy of the paper may have it
    names = {}
    for key, paper in papers.all_papers().items():
        authors = " ".join(paper.reference.authors)
        names[key] = {"title": paper.title, "name": paper.reference.name, "authors": authors}
        for finding in findings.of_paper(key):
            evidence = on_site(in_page(f"{key}-audit", finding.section))
            cited[finding.id] |= {"title": plain(finding.title), "evidence": evidence}
    return {"papers": names, "cited": cited, "earlier": EARLIER}


def _write_for_spreadsheets(content: bytes, file: Path) -> None:
    """Without a byte-order mark, Excel does not take a CSV file for UTF-8."""
    file.write_bytes(codecs.BOM_UTF8 + content.removeprefix(codecs.BOM_UTF8))


def _write_as_script(file: Path) -> None:
    """From file://, a browser would open a notebook or JSON in the tab. site.js saves this copy."""
    script = f"window.lotsizeFile = {json.dumps(file.read_text('utf-8'))};\n"
    file.with_name(f"{file.name}.js").write_text(script, "utf-8")


def write(app: Sphinx, error: Exception | None) -> None:
    if error:
        return
    out = Path(app.outdir)
    # A script, since a page that is opened from file:// can load nothing else.
    results = json.dumps(_results(), ensure_ascii=False, separators=(",", ":"))
    (out / "results.js").write_text(f"window.lotsizeResults = {results};\n", "utf-8")
    for file in Path(lotsize.book.__file__).parent.rglob("*.csv"):
        _write_for_spreadsheets(file.read_bytes(), out / Path(on_site(file.as_posix())).name)
    for page in app.env.found_docs:
        if (source := executed(app, page)).exists():
            nbformat.write(copies.standalone(nbformat.read(source, 4)), out / f"{page}.ipynb")
            _write_as_script(out / f"{page}.ipynb")
    for name, frame in (("claims", lotsize.claims()), ("ledger", lotsize.ledger())):
        _write_for_spreadsheets(writing.as_text(frame, "csv").encode(), out / f"{name}.csv")
        writing.write(frame, "json", out / f"{name}.json")
        _write_as_script(out / f"{name}.json")
