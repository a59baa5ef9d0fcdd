"""Text made safe for a terminal and for Markdown: shown as it is, and never taken as a command."""

import html
import re

_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1b\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]")  # but no line end
# An underscore between two letters or digits, as in cycle_time, means nothing in Markdown.
_MARKDOWN_MARK = re.compile(r"[\\`*\[\]|$~]|(?<![^\W_])_|_(?![^\W_])")


def without_control_characters(text: str) -> str:
    """The text with a visible mark for each control character, except tabs and line ends."""
    return _CONTROL.sub("\N{REPLACEMENT CHARACTER}", text)


def terminal_text(text: str) -> str:
    """The text on one line, without control characters."""
    one_line = " ".join(text.split())
    return without_control_characters(one_line)


def markdown_text(text: str) -> str:
    """The text as Markdown in which nothing is markup or HTML."""
    without_html = html.escape(terminal_text(text), quote=False)
    return _MARKDOWN_MARK.sub(r"\\\g<0>", without_html)
