"""The Sphinx extension that fits the theme to this book. `_config.yml` loads it."""

import os
import re
import sys
from dataclasses import MISSING
from html import escape
from pathlib import Path
from typing import Any

import captions
import copies
import downloads
import links
import notebooks
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config

import lotsize
from lotsize import papers
from lotsize._write.progress import SILENCED_BY
from lotsize.book import system
from lotsize.models import MODELS, describe
from lotsize.papers._ledger.cite import addresses, book_link

_MATHS_THEN_PUNCTUATION = re.compile(r'<span class="math[^"]*">[^<]*</span>[,.;:?)]+')
_NUMBERED_EQUATION = re.compile(r'(<div class="math[^>]*>[^<]*?)\\tag\{([\w.]+)\}([^<]*)</div>')
_MOST_PAGES_AT_ONCE = 4
# These extensions let pages be read side by side, although they do not say so.
_KEEP_NOTHING_FROM_A_PAGE = {
    "sphinx-mathjax-offline",
    "sphinx_jupyterbook_latex",
    "sphinx_multitoc_numbering",
}


def configure(app: Sphinx, config: Config) -> None:
    """Add each paper's citation, and whatever needs the site's or the repository's address."""
    for paper in papers.all_papers().values():
        config.bibtex_bibfiles.append(str(paper.file("citation.bib")))
    _, repository = addresses()
    config.html_baseurl = book_link()
    icon = {"name": "Repository", "url": repository, "icon": "fa-solid fa-code-branch"}
    config.html_theme_options["icon_links"] = [icon] if repository else []
    os.environ[SILENCED_BY] = "1"  # the notebooks' kernels inherit it
    if chosen := os.environ.get("LOTSIZE_ONLY"):  # a quick look: run only the notebooks named
        pages = Path(app.srcdir).glob("book/*.md")
        config.nb_execution_excludepatterns = [
            str(page) for page in pages if page.stem not in chosen.split()
        ]


def run_pages_side_by_side(app: Sphinx, *_: Any) -> None:
    """Jupyter Book has no option for this. Sphinx does it by forking, which is safe on Linux."""
    for name in _KEEP_NOTHING_FROM_A_PAGE & app.extensions.keys():
        app.extensions[name].parallel_read_safe = True
    all_allow_it = all(
        one.parallel_read_safe and one.parallel_write_safe for one in app.extensions.values()
    )
    if sys.platform == "linux" and all_allow_it:
        app.parallel = min(len(os.sched_getaffinity(0)), _MOST_PAGES_AT_ONCE)


def keep_maths_as_written(app: Sphinx, doctree: nodes.document) -> None:
    r"""Sphinx puts a formula of several lines in `split`, where MathJax refuses a \tag."""
    for formula in doctree.findall(nodes.math_block):
        if r"\tag" in formula.astext():
            formula["nowrap"] = True
            formula.children = [nodes.Text(rf"\[{formula.astext()}\]")]


def note_computed_maths(app: Sphinx, doctree: nodes.document) -> None:
    """Sphinx loads MathJax only where it sees maths, and it does not look inside HTML outputs."""
    if any('class="math"' in raw.astext() for raw in doctree.findall(nodes.raw)):
        app.env.get_domain("math").data["has_equations"][app.env.docname] = True


def leave_out_widgets(app: Sphinx, doctree: nodes.document) -> None:
    """The site shows no notebook's sliders, so it needs neither their state nor their scripts."""
    app.env.nb_metadata[app.env.docname].pop("js_files", None)


def list_arguments(app: Sphinx, kind: str, name: str, model: Any, _: Any, lines: list[str]) -> None:
    """Give a model's reference the units, ranges and defaults by which it validates."""
    if model not in MODELS:
        return
    rows = [("Argument", "Unit", "Range", "Default")]
    for parameter, argument in describe(model).inputs.items():
        allowed = argument.allowed.words
        if argument.may_be_function:
            allowed += ", or a function"
        default = "required" if argument.default is MISSING else f"``{argument.default!r}``"
        rows.append((f"``{parameter}``", argument.unit, allowed, default))
    lines += ["", ".. list-table::", "   :header-rows: 1", ""]
    for first, *others in rows:
        lines += [f"   * - {first}", *(f"     - {text}" for text in others)]


def short_signature(app: Sphinx, kind: str, name: str, model: Any, *_: Any) -> Any:
    """A class's table of arguments says more than its long signature."""
    return ("", None) if kind == "class" else None


def _keep_punctuation_with_maths(body: str) -> str:
    """A browser may break a line after a formula, and so start the next one with its comma."""
    return _MATHS_THEN_PUNCTUATION.sub(r'<span class="lotsize-unbroken">\g<0></span>', body)


def _set_numbers_apart(body: str) -> str:
    """An equation's number stands beside it, so that it stays in view however the rest breaks."""
    apart = r'<div class="lotsize-equation">\1\3</div><span>(\2)</span></div>'
    return _NUMBERED_EQUATION.sub(apart, body)


def finish_page(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    if "body" in context:  # docutils puts a bibliography's entries in a list, under another role
        context["body"] = context["body"].replace('role="doc-biblioentry"', 'role="listitem"')
        context["body"] = links.to_pages(context["body"])
        context["body"] = _keep_punctuation_with_maths(context["body"])
        context["body"] = _set_numbers_apart(context["body"])
    if page in app.env.found_docs:
        context["body"] += _offers(app, page)


def _offers(app: Sphinx, page: str) -> str:
    """The links at the end of a page."""
    offers = []
    if downloads.executed(app, page).exists():
        offers.append(f'<a href="{Path(page).name}.ipynb" download>This page as a notebook</a>')
        on_github = re.fullmatch(r"https://github\.com/(.+)", addresses()[1])
        if on_github and (commit := system.commit()):
            copy = f"{copies.FOLDER}/{Path(page).name}.ipynb"
            binder = f"https://mybinder.org/v2/gh/{on_github[1]}/{commit}?labpath={copy}"
            offers.append(f'<a href="{escape(binder)}">Run it on Binder</a>')
    if os.environ.get("LOTSIZE_WITH_PDF"):  # the PDF is printed from the site, right after this
        offers.append('<a href="../lotsize.pdf">The book as a PDF</a>')
    offers.append('<a href="about.html">How to cite</a>')
    offers.append(f"Version {lotsize.__version__}")
    return f'<p class="lotsize-links">{" · ".join(offers)}</p>'


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_config_value("comments_config", {}, "")  # Jupyter Book sets it, extension or not
    app.add_css_file("lotsize.css", priority=900)
    for script in sorted((Path(__file__).parent / "static").glob("*.js")):
        app.add_js_file(script.name, priority=400 if script.stem == "site" else 500)
    app.connect("builder-inited", lambda _: notebooks.scan_fonts())
    app.connect("env-before-read-docs", run_pages_side_by_side)
    app.connect("env-merge-info", links.merge_linked_sources)
    app.connect("config-inited", configure, priority=100)
    app.add_transform(links.NotebookLinks)
    app.connect("html-collect-pages", links.source_pages)
    app.connect("doctree-read", captions.mark_captions, priority=100)
    app.connect("doctree-read", links.keep_renamed_sections)
    app.connect("doctree-resolved", links.name_findings_at_their_evidence)
    app.connect("doctree-read", keep_maths_as_written)
    app.connect("doctree-read", note_computed_maths)
    app.connect("doctree-read", leave_out_widgets)
    app.connect("autodoc-process-docstring", list_arguments, priority=900)
    app.connect("autodoc-process-signature", short_signature)
    app.connect("html-page-context", finish_page)
    app.connect("build-finished", downloads.write)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
