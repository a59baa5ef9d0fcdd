"""What the book shows of the machine that runs it: a terminal, and the record of the build."""

import platform
import shlex
import subprocess
import sys
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from inspect import cleandoc
from pathlib import Path

from .._version import __version__
from ._markup import say

STOCK_LIST = Path(__file__).with_name("stock.csv")  # made up, for the page on your own items
_LIBRARIES = "numpy scipy pandas matplotlib jupyter-book myst-nb sphinx sphinx-book-theme"


def _run(folder: Path, command: str) -> str:
    """What a `lotsize` command says when it is run in a folder."""
    words = shlex.split(command.replace("\\\n", " "))
    done = subprocess.run(
        [sys.executable, "-m", *words],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    status = f"(exit status {done.returncode})" if done.returncode else ""
    return done.stdout + done.stderr + status


def show_command(command: str, folder: Path = Path()) -> None:
    """Show a `lotsize` command so that it can be copied, then run it and show what it says."""
    command = cleandoc(command)
    say(f"```sh\n{command}\n```")
    print(_run(folder, command))


def commit() -> str:
    """The commit of the checkout from which the package runs. It is empty if there is none."""
    return _git("rev-parse", "HEAD")


def _git(*words: str) -> str:
    root = Path(__file__).parents[3]
    if (root / ".git").exists():
        with suppress(OSError, subprocess.CalledProcessError):
            return subprocess.check_output(["git", "-C", str(root), *words], text=True).strip()
    return ""


def build_record() -> list[tuple[str, str]]:
    built = commit() or "unknown: the package was not run from a git checkout"
    if _git("status", "--porcelain", "--untracked-files=no"):
        built += ", with changes"
    record = [("lotsize", __version__), ("commit", built)]
    record += [("Python", platform.python_version())]
    for name in _LIBRARIES.split():
        with suppress(PackageNotFoundError):
            record.append((name, version(name)))
    return record
