"""Excel's formats for dates, such as ``d-mmm``. Months and days get their English names."""

import re
from datetime import date

_TOKEN = re.compile(r'"[^"]*"|\\.|\[[^]]*\]|y+|m+|d+|.', re.IGNORECASE)
# What xlsx and xls files store for the short date, which each computer shows in its own way.
_SHORT_DATE = ("mm-dd-yy", "m/d/yy")
_PARTS = {
    "yy": "{date:%y}",
    "yyyy": "{date.year}",
    "m": "{date.month}",
    "mm": "{date:%m}",
    "mmm": "{date:%b}",
    "mmmm": "{date:%B}",
    "d": "{date.day}",
    "dd": "{date:%d}",
    "ddd": "{date:%a}",
    "dddd": "{date:%A}",
}


def show_date(code: str, day: date) -> str:
    """The date as a format shows it, or in the ISO form if that is not known."""
    if code.lower() in _SHORT_DATE:
        return day.isoformat()
    first_section = code.partition(";")[0]
    pieces = []
    for token in _TOKEN.findall(first_section):
        if token.lower() in _PARTS:
            pieces.append(_PARTS[token.lower()].format(date=day))
        elif token.isascii() and token.isalpha():  # such as the hours, or the era of a calendar
            return day.isoformat()
        elif not token.startswith("["):  # a colour or a language is not shown
            pieces.append(token.removeprefix("\\").strip('"'))
    return "".join(pieces)
