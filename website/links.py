"""The notebooks' links as links of the site, and the pages of source code that they lead to."""

import ast
import re
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any

import yaml
from docutils import nodes
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform

from lotsize.book._links import on_site
from lotsize.book._markup import in_ledger, tag
from lotsize.papers._ledger import findings
from lotsize.papers._maths import plain

_HERE = Path(__file__).parent
_PACKAGE = _HERE.parent / "src" / "lotsize"
_SOURCE_LINK = re.compile(r"\.\./src/lotsize/(.+)\.py")


def download_link(name: str) -> str:
    return f'<a href="../{name}" download>{name}</a>'


def to_pages(body: str) -> str:
    """Mend the links in computed HTML, which Sphinx passes through unread."""
    # A notebook can only name the files that the build writes. The site links to them.
    downloads = re.compile(r'<p class="lotsize-downloads">.*?</p>', re.DOTALL)
    file_name = re.compile(r"\w+\.(?:csv|json)")
    body = downloads.sub(lambda p: file_name.sub(lambda name: download_link(name[0]), p[0]), body)
    link = re.compile(r'href="([\w-]+\.ipynb(?:#[^"]*)?)"')
    return link.sub(lambda found: f'href="{on_site(found[1])}"', body)


def _line_of(name: str, source: Path) -> int | None:
    """Where a source file defines the function `name`, if it does."""
    for statement in ast.parse(source.read_text("utf-8")).body:
        if isinstance(statement, ast.FunctionDef) and statement.name == name:
            return statement.lineno
    return None


class NotebookLinks(SphinxTransform):
    """Mend the links in Markdown, before MyST looks for their targets."""

    default_priority = 500

    def apply(self, **_: Any) -> None:
        for link in list(self.document.findall(nodes.reference)):
            if link.get("id_link"):
                self._replace(link, on_site(link["refuri"]))
        for link in list(self.document.findall(addnodes.pending_xref)):
            if ".ipynb" in link["reftarget"]:  # a notebook that has not been written yet
                self._replace(link, on_site(link["reftarget"]))
            elif link["reftype"] == "myst" and link.get("reftargetid"):
                page = Path(link["reftarget"]).name
                self._replace(link, on_site(f"{page}.md#{link['reftargetid']}"))
        for link in list(self.document.findall(addnodes.download_reference)):
            if source := _SOURCE_LINK.fullmatch(link["reftarget"]):
                _linked_sources(self.env).add(source[1])
                name = link.astext().rpartition(".")[2]
                line = _line_of(name, _PACKAGE / f"{source[1]}.py")
                self._replace(link, on_site(source[0]) + (f"#line-{line}" if line else ""))
            elif link["reftarget"].endswith(".csv"):
                name = Path(on_site(link["reftarget"])).name
                link.replace_self(nodes.raw("", download_link(name), format="html"))

    @staticmethod
    def _replace(link: nodes.Element, address: str) -> None:
        link.replace_self(nodes.reference("", "", *link.children, refuri=address, internal=True))


def _linked_sources(environment: Any) -> set[str]:
    return vars(environment).setdefault("lotsize_sources", set())


def merge_linked_sources(app: Sphinx, environment: Any, pages: set[str], other: Any) -> None:
    """Collect the links that were found by another process."""
    _linked_sources(environment).update(_linked_sources(other))


def source_pages(app: Sphinx) -> Iterator[tuple[str, dict[str, str], str]]:
    """A page for each source file that the book links to."""
    formatter = HtmlFormatter(linespans="line")
    for module in sorted(_linked_sources(app.env)):
        title = f"lotsize/{module}.py"
        code = highlight((_PACKAGE / f"{module}.py").read_text("utf-8"), PythonLexer(), formatter)
        body = f'<h1 class="lotsize-source">{escape(title)}</h1>{code}'
        yield f"source/{module}", {"title": title, "body": body}, "page.html"


def keep_renamed_sections(app: Sphinx, doctree: nodes.document) -> None:
    """A released address of a section keeps working after its heading has changed."""
    renamed = yaml.safe_load((_HERE / "renamed_sections.yml").read_text("utf-8"))
    for old, new in renamed.get(Path(app.env.docname).name, {}).items():
        for section in doctree.findall(nodes.section):
            if new in section["ids"]:
                section["ids"].append(old)


def name_findings_at_their_evidence(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """A section of an audit ends with links to the findings that rest on it."""
    if not page.endswith("-audit"):
        return
    found = findings.of_paper(Path(page).name.removesuffix("-audit"))
    for section in doctree.findall(nodes.section):
        lines = [
            tag("p", _way_back(one), class_="lotsize-where")
            for one in found
            if nodes.make_id(one.section) in section["ids"]
        ]
        subsection = section.first_child_matching_class(nodes.section)
        section.insert(subsection or len(section), nodes.raw("", "".join(lines), format="html"))


def _way_back(finding: findings.Finding) -> str:
    erratum = tag("a", escape(plain(finding.title)), href=f"errata.html#{finding.id}")
    lines = tag("a", "in the ledger", href=on_site(in_ledger(finding.id)))
    return f"This is the evidence for the finding “{erratum}”. See it {lines}."
