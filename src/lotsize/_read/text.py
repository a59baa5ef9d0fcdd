"""CSV and its kin, as a grid."""

import csv
import io
import re
from itertools import islice

from .grid import DITTO, Grid, Row
from .header import best_score
from .limits import HEADER_WITHIN, require_within_limits
from .names import Names
from .numbers import is_number

_NO_SEPARATOR = "\x1f"  # a character that nobody types, for a file of one column
_SEPARATORS = (_NO_SEPARATOR, ",", ";", "\t", "|")  # in a tie, the earlier wins
# Excel's way to name the separator: a first line such as sep=;
_SEPARATOR_LINE = re.compile(r'"?sep=(?P<separator>.)"?[^\w\r\n]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE = 100_000  # characters
# A few accents fit many encodings about equally well, and this one is by far the most common.
_USUAL_ENCODING = "windows-1252"
_ODDS_FOR_THE_USUAL = 1.25
# Many programs export a web page or XML under a name that ends in .xls.
_MARKUP = re.compile(r"^ *<(!doctype|\?xml|html|head|meta|body|style|table|div)\b", re.I | re.M)
_MARKDOWN = re.compile(r"^(```\w*|[ |:]*-+[ :]*\|[ |:-]*)\r?$", re.MULTILINE)  # a fence or a rule
_LONE_QUOTE = re.compile(r'(?<![^,;\t|\r\n]) *" *(?![^,;\t|\r\n])')


def decoded(data: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text of a file, and a note if its encoding is a guess that may be wrong."""
    import chardet

    notes = []
    if encoding is None:
        guesses = chardet.detect_all(
            data.rstrip(b"\x1a"),
            ignore_threshold=True,
            encoding_era=chardet.EncodingEra.MODERN_WEB,
            max_bytes=len(data) + 1,
        )
        odds = {str(guess["encoding"]).lower(): guess["confidence"] for guess in guesses}
        odds[_USUAL_ENCODING] = _ODDS_FOR_THE_USUAL * odds.get(_USUAL_ENCODING, 0)
        encoding = max(odds, key=odds.__getitem__)
        if not encoding.startswith(("ascii", "utf", _USUAL_ENCODING)):
            notes.append(f"the text is read as {encoding}; if names are garbled, give --encoding")
    try:
        return data.decode(encoding).lstrip("\ufeff").rstrip("\x1a\x00"), notes
    except (LookupError, UnicodeError):
        raise ValueError(
            f"the input is no workbook, and can't be read as text in the encoding {encoding};"
            " give --encoding"
        ) from None


def grid_of(text: str, names: Names, separator: str | None) -> Grid:
    """The rows of some text. Unless it is given, the separator is the one with the best header."""
    if declared := _SEPARATOR_LINE.match(text):
        separator = separator or declared["separator"]
        text = text[declared.end() :]
    sample = text[:_SAMPLE]
    if _MARKUP.search(sample):
        raise ValueError(
            "the file is HTML or XML, whatever its name says; open it in a spreadsheet, and save"
            " it as xlsx or CSV"
        )
    if separator is None:
        scores = {
            one: best_score(_rows(sample, one, most=HEADER_WITHIN), names) for one in _SEPARATORS
        }
        separator = max(scores, key=lambda one: (scores[one].names, scores[one].cells))
    lines = max(text.count("\n"), text.count("\r"))
    require_within_limits(rows=lines, cells=lines + text.count(separator))
    if _MARKDOWN.search(sample):
        text = _MARKDOWN.sub("", text)
    if separator == " ":
        text = "\n".join(line.strip() for line in text.splitlines())

    rows = _rows(text, separator)
    if '"' in text and (names.are_printed or _swallowed(rows, separator)):
        rows = _rows("".join(map(_with_ditto_marks, io.StringIO(text, newline=""))), separator)
        if cell := _swallowed(rows, separator):
            raise ValueError(f"a stray quotation mark before {cell!r:.60} makes one cell of a row")
    return Grid(rows=rows, separator=separator)


def _rows(text: str, separator: str, *, most: int | None = None) -> list[Row]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    try:
        return list(islice(filter(None, reader), most))
    except csv.Error as error:
        raise ValueError(
            f"line {reader.line_num} can't be read ({error}); look for a stray quotation mark"
        ) from None


def _swallowed(rows: list[Row], separator: str) -> str | None:
    """A quoted cell of several lines that holds what looks like a row, if there is one."""
    width = max(map(len, rows[:HEADER_WITHIN]), default=0)
    for row in rows:
        whole = "".join(row)
        if "\n" in whole or "\r" in whole:
            for cell in row:
                fields = re.split(rf"[\r\n{re.escape(separator)}]", cell)
                is_as_wide = cell.count(separator) >= max(width - 1, 1)
                if is_as_wide and re.search(r"[\r\n]", cell) and sum(map(is_number, fields)) > 1:
                    return str(cell)
    return None


def _with_ditto_marks(line: str) -> str:
    """A line whose only quotation marks stand alone in their cells has them as ditto marks."""
    marked, count = _LONE_QUOTE.subn(DITTO, line)
    return marked if count == line.count('"') else line
