"""The Sphinx extension that fits the theme to this book. `_config.yml` loads it."""

import re
from dataclasses import MISSING
from html import escape
from pathlib import Path
from typing import Any

import downloads
from docutils import nodes
from PIL import Image
from sphinx.application import Sphinx
from sphinx.config import Config

import lotsize
from lotsize import papers
from lotsize._ledger.cite import addresses
from lotsize.models._base import Model


def configure(app: Sphinx, config: Config) -> None:
    """Add each paper's citation, and whatever needs the site's or the repository's address."""
    for paper in papers._all().values():
        config.bibtex_bibfiles.append(str(paper.file("citation.bib")))
    site, repository = addresses()
    config.html_baseurl = site and f"{site}/"
    config.html_theme_options["icon_links"] = [
        {"name": "Repository", "url": repository, "icon": "fa-solid fa-code-branch"}
    ] * bool(repository)


def describe_figures(app: Sphinx, doctree: nodes.document) -> None:
    """MyST-NB drops an output's alt text, so each figure carries its own inside the PNG."""
    for image in doctree.findall(nodes.image):
        with Image.open(app.env.relfn2path(image["uri"])[1]) as picture:
            if "Description" in picture.info:
                image["alt"] = picture.info["Description"]


def list_arguments(app: Sphinx, kind: str, name: str, model: Any, _: Any, lines: list[str]) -> None:
    """Give a model's reference the units, ranges and defaults by which it validates."""
    if not (isinstance(model, type) and issubclass(model, Model)):
        return
    rows = [("Argument", "Unit", "Range", "Default")]
    for parameter, argument in model._parameters().items():
        allowed = argument.allowed.words + ", or a function" * argument.may_be_function
        default = "required" if argument.default is MISSING else f"``{argument.default!r}``"
        rows.append((f"``{parameter}``", argument.unit, allowed, default))
    lines += ["", ".. list-table::", "   :header-rows: 1", ""]
    for first, *others in rows:
        lines += [f"   * - {first}", *(f"     - {text}" for text in others)]


def short_signature(app: Sphinx, kind: str, name: str, model: Any, *_: Any) -> Any:
    """A class's table of arguments says more than its long signature."""
    return ("", None) if kind == "class" else None


def finish_page(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    if "body" in context:  # docutils puts a bibliography's entries in a list, under another role
        context["body"] = context["body"].replace('role="doc-biblioentry"', 'role="listitem"')
    if not downloads.executed(app, page).exists():
        return
    links = f'<a href="{Path(page).name}.ipynb" download>Download this page as a notebook</a>'
    if on_github := re.fullmatch(r"https://github\.com/(.+)", addresses()[1]):
        binder = f"https://mybinder.org/v2/gh/{on_github[1]}/HEAD?labpath={page}.ipynb"
        links += f', <a href="{escape(binder)}">run it on Binder</a>'
    cite = '<a href="about.html">cite it</a>'
    context["body"] += (
        f'<p class="lotsize-links">{links} or {cite}. Version {lotsize.__version__}.</p>'
    )


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_config_value("comments_config", {}, "")  # Jupyter Book sets it, extension or not
    app.add_css_file("lotsize.css", priority=900)
    for script in ("explorer.js", "ledger.js", "scrolling.js"):
        app.add_js_file(script)
    app.connect("config-inited", configure, priority=100)
    app.connect("doctree-read", describe_figures, priority=100)
    app.connect("autodoc-process-docstring", list_arguments, priority=900)
    app.connect("autodoc-process-signature", short_signature)
    app.connect("html-page-context", finish_page)
    app.connect("build-finished", downloads.write)
    return {"parallel_read_safe": True}
