"""What the book shows of the machine that runs it: a terminal, and the record of the build."""

import platform
import shlex
import subprocess
import sys
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from .._version import __version__

_LIBRARIES = "numpy scipy pandas matplotlib jupyter-book myst-nb sphinx sphinx-book-theme"


def terminal(folder: Path, command: str) -> None:
    """Run a `lotsize` command in a folder, and print what it says."""
    done = subprocess.run(
        [sys.executable, "-m", *shlex.split(command)],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    print(done.stdout + done.stderr + f"(exit status {done.returncode})" * bool(done.returncode))


def _commit() -> str:
    """The commit of the checkout from which the package runs."""
    root = Path(__file__).parents[3]
    command = ["git", "-C", str(root), "describe", "--always", "--abbrev=40", "--exclude=*"]
    if (root / ".git").exists():
        with suppress(OSError, subprocess.CalledProcessError):
            return subprocess.check_output([*command, "--dirty=, with changes"], text=True).strip()
    return "unknown: the package was not run from a git checkout"


def build_record() -> list[tuple[str, str]]:
    record = [("lotsize", __version__), ("commit", _commit())]
    record += [("Python", platform.python_version())]
    for name in _LIBRARIES.split():
        with suppress(PackageNotFoundError):
            record.append((name, version(name)))
    return record
