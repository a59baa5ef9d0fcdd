"""Finding Chromium and serving the built site, for the PDF and the browser tests."""

import os
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

import yaml

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "_build"
ADVICE = (
    "Chromium or Chrome was not found. Install one (on Debian: apt-get install chromium), or set "
    "LOTSIZE_CHROMIUM to the path of its program."
)
_PROGRAMS = (
    *("chromium", "chromium-browser", "google-chrome", "google-chrome-stable"),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "C:/Program Files/Google/Chrome/Application/chrome.exe",
)


def chromium() -> str | None:
    chosen = os.environ.get("LOTSIZE_CHROMIUM")
    return next(filter(None, map(shutil.which, [chosen] if chosen else _PROGRAMS)), None)


def pages() -> list[str]:
    """The book's pages in order, such as `book/index`."""
    contents = yaml.safe_load((ROOT / "_toc.yml").read_text("utf-8"))
    names = [contents["root"]]
    for part in contents["parts"]:
        for chapter in part["chapters"]:
            names += [one["file"] for one in (chapter, *chapter.get("sections", []))]
    return names


class _Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *arguments: Any) -> None:
        pass


@contextmanager
def served(build: Path = BUILD) -> Iterator[str]:
    """The address of a build's site on this machine, under the sub-path /html/."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Quiet, directory=str(build))) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/html/"
        finally:
            server.shutdown()


if __name__ == "__main__":
    raise SystemExit(None if chromium() else ADVICE)
