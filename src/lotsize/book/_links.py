"""Links. The pages write them as JupyterLab follows them, from one notebook to the next.

| In a notebook                        | On the site                          |
| `method.ipynb#One-tolerance`         | `method.html#one-tolerance`          |
| `../src/lotsize/book/markdown.py`    | a page that shows that source file   |
"""

import re
from collections.abc import Callable
from pathlib import Path
from urllib.parse import unquote

from ..papers._ledger import cite

_FILE = r"[\w./-]+\.(?:md|ipynb|py|csv)"
_IN_MARKDOWN = re.compile(rf"\[(?P<words>[^][]+)\]\((?P<address>(?P<file>{_FILE})[^)]*)\)")
_IN_HTML = re.compile(rf'<a href="(?P<address>(?P<file>{_FILE})[^"]*)"[^>]*>(?P<words>.*?)</a>')


def on_site(address: str) -> str:
    """A notebook's link as a link from one of the site's pages."""
    file, _, fragment = address.partition("#")
    if file.endswith(".py"):
        return file.replace("src/lotsize", "source").removesuffix(".py") + ".html"
    if file.endswith(".csv"):  # the name of a release's file gets that release's number
        return "../" + re.sub(r"([\d.]+)/(\w+)", r"\2-\1", re.sub(r".*(book|releases)/", "", file))
    page = f"{Path(file).stem}.html" if file else ""
    if page == "ledger.html" and "/finding/" in fragment:
        return f"{page}?finding={fragment}"
    if "/" not in fragment:  # it is a heading, and no result's ID
        fragment = "-".join(re.findall("[a-z0-9]+", unquote(fragment).lower()))
    return f"{page}#{fragment}" if fragment else page


def _is_here(file: Path) -> bool:
    """Whether a file is beside the notebook. A new page has its text before its notebook."""
    return file.exists() or file.with_suffix(".md").exists()


def without_dead_links(text: str, is_here: Callable[[Path], bool] = _is_here) -> str:
    """A link to an absent file leads to the site or, if that has no address, becomes words."""
    site, _ = cite.addresses()

    def mended(link: re.Match[str]) -> str:
        if is_here(Path(link["file"])):
            return link[0]
        if not site:
            return link["words"]
        address = f"{site}/book/{on_site(link['address'])}".replace("/book/../", "/")
        return link[0].replace(link["address"], address)

    return _IN_HTML.sub(mended, _IN_MARKDOWN.sub(mended, text))
