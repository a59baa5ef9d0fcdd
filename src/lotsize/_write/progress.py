"""A line on standard error that says how far long work has come."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from .escaping import terminal_text

# The book sets this variable, so that a page is the same on a slow machine as on a fast one.
SILENCED_BY = "LOTSIZE_NO_PROGRESS"

_SECONDS_BEFORE_PROGRESS = 0.5
_SECONDS_IN_A_NOTEBOOK = 15  # which keeps what is shown, so only really long work shows it


@contextmanager
def progress(*, at_once: bool = False) -> Iterator[Callable[[str], None]]:
    """Show the line on a terminal or in a notebook, once the work has proved to be long."""
    in_a_notebook = "ipykernel" in sys.modules
    if SILENCED_BY in os.environ or not (sys.stderr.isatty() or in_a_notebook):
        yield lambda text: None
        return

    from tqdm import tqdm

    seconds = _SECONDS_BEFORE_PROGRESS if sys.stderr.isatty() else _SECONDS_IN_A_NOTEBOOK
    delay = 0 if at_once else seconds
    with tqdm(bar_format="{desc}", delay=delay, mininterval=0, miniters=1, leave=False) as line:

        def show(text: str) -> None:
            line.set_description_str(terminal_text(text), refresh=False)
            line.update()

        yield show
