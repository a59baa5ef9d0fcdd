"""Text and tables that pdflatex sets on the page of a plain article, with no package.

One rule fits every table. Wide cells wrap. The columns that still don't fit, and the rows that
don't fit, go on in another tabular, which repeats the header and the first column.
"""

import math
import re
import string
import unicodedata
from collections.abc import Iterator
from functools import cache

from .cells import TextTable
from .escaping import terminal_text

# The characters that LaTeX can set with no package. A few of them need its font encoding T1.
_SETTABLE = re.compile(
    "[ -~¡-¬®-·¹-ňŊ-žȘ-țΆΈ-ΊΌΎΏΑ-ΡΣ-ώϑϕϖϱϵ‐‒-‖‘-‚“-„†-•…‰′″‹›⁄⁰⁴-⁹⁺⁻₀-₉฿₡₤₦₩₫€₱℃ℓ№™"
    "←-↙⇐-⇕∀∂∃∆-∉∏∑−∓∕∗-√∝∞∣∥∧-∫∼≃≅≈≠≡≤≥≪≫⊂⊃⊆⊇⋅⋆⌈-⌋⟨⟩𝐴-𝑧]"
)
_NEEDS_T1 = "«»ÐÞðþĄąĐđĘęĮįŊŋŲų‚„‹›"
# pylatexenc leaves these as they are. But [ or * can join a \\ before it, and | would be a dash.
_MARKS = {"[": "{[}", "]": "{]}", "*": "{*}", "`": "{`}", "|": r"\textbar{}"}
_MARKS |= {"“": "``", "”": "''", "’": "'"}  # as people type them
_LIGATURE = re.compile("(?<=-)(?=-)|(?<=[!?])(?=`)")  # LaTeX would join these into one sign

# Lengths are in ems of the tables' type, which is \footnotesize.
_PAGE_WIDTH = 40.5
_GAP = 1  # between two columns
_NARROWEST_WRAP = 8
_PARAGRAPH_WORD = 20  # a longer word may be broken
_LINES_ON_A_PAGE = 50
_FILL = 0.8  # how full a wrapped line is taken to be
_BOLD = 1.15  # how much wider bold type is
_WIDTHS = {  # at most; any other character counts as 1
    **dict.fromkeys(string.ascii_uppercase.replace("M", "").replace("W", "") + "w+=", 0.79),
    **dict.fromkeys("bdhknpquvxy", 0.56),
    **dict.fromkeys("acegoz/$*" + string.digits, 0.5),
    **dict.fromkeys("frst()_- ", 0.4),
    **dict.fromkeys("ijl.,:;'![]", 0.3),
}


def latex_text(text: str) -> str:
    """The text as LaTeX. A character that pdflatex can't set is shown by its code, as [U+4E2D]."""
    escaped = "".join(map(_command, _settable(text)))
    return _LIGATURE.sub("{}", escaped)


def latex_paragraph(text: str) -> str:
    """The text as a paragraph that stays out of the margin."""
    return rf"{{\sloppy {_breakable(_settable(text), _PARAGRAPH_WORD)}\par}}" if text else ""


def latex_code(text: str) -> str:
    """Lines of a program, each with its indent. A long one wraps."""
    lines = []
    for line in text.splitlines():
        indent = (len(line) - len(line.lstrip())) / 2  # ems
        words = _breakable(_settable(line), _PARAGRAPH_WORD)
        words = words.replace(_command('"'), '"')  # the typewriter font has straight quotes
        lines.append(rf"\noindent\hangindent{indent + 2:g}em\hspace*{{{indent:g}em}}{words}\par")
    return "{\\small\\ttfamily\\raggedright\n" + "\n".join(lines) + "}"


def latex_document(body: str) -> str:
    """A whole document, which pdflatex compiles as it is."""
    return f"\\documentclass{{article}}\n\\begin{{document}}\n{body}\\end{{document}}\n"


def _settable(text: str) -> str:
    """The text on one line, in characters that pdflatex can set."""
    composed = unicodedata.normalize("NFC", terminal_text(text))  # a letter and its accent are one
    return "".join(map(_stand_in, composed))


@cache
def _stand_in(character: str) -> str:
    """The character itself, or else a plainer form of it, such as θ for 𝜃, or else its code."""
    for form in (character, unicodedata.normalize("NFKC", character)):
        if all(map(_SETTABLE.match, form)):
            return form
    return f"[U+{ord(character):04X}]"


@cache
def _command(character: str) -> str:
    from pylatexenc.latexencode import unicode_to_latex

    command: str = unicode_to_latex(
        character, replacement_latex_protection="braces-after-macro", unknown_char_warning=False
    )
    if character in _NEEDS_T1:
        return rf"{{\fontencoding{{T1}}\selectfont{command}}}"
    return _MARKS.get(character, command)


def _width(text: str) -> float:
    return sum(_WIDTHS.get(character, 1) for character in text)


def _breakable(text: str, room: float) -> str:
    """LaTeX in which a word wider than `room` may break: after a mark, or failing that anywhere."""
    words = []
    for word in text.split():
        pieces = [word] if _width(word) <= room else re.split(r"(?<=[/_,=\]-])(?=.)", word)
        pieces = [one for piece in pieces for one in ([piece] if _width(piece) <= room else piece)]
        words.append(r"\allowbreak{}".join(map(latex_text, pieces)))
    return " ".join(words)


def latex_table(table: TextTable) -> str:
    """One tabular, or as many as it takes to fit the page."""
    rows = [list(map(_settable, row)) for row in [table.header, *table.rows]]
    widths = [list(map(_width, row)) for row in rows]
    bold = {(row + 1, column) for row, column in table.marked}  # the header is now row 0
    for row, column in bold:
        widths[row][column] *= _BOLD
    column_widths = [max(column) for column in zip(*widths, strict=True)]

    def cell(row: int, column: int, room: float) -> str:
        is_wrapped = widths[row][column] > room
        text = _breakable(rows[row][column], room / _BOLD if is_wrapped else math.inf)
        if (row, column) in bold:
            text = rf"\textbf{{{text}}}"
        if not is_wrapped:
            return text
        side = r"\raggedleft" if table.numeric[column] else r"\raggedright"
        return rf"\parbox[t]{{{room:g}em}}{{{side} {text}\strut}}"

    tabulars = []
    for columns in _side_by_side(column_widths):
        room = _room([column_widths[column] for column in columns])
        sides = "".join("r" if table.numeric[column] else "l" for column in columns)
        lines = [
            " & ".join(cell(row, column, room) for column in columns) + r" \\"
            for row in range(len(rows))
        ]
        heights = [max(_height(row[column], room) for column in columns) for row in widths]
        tabulars += [_tabular(sides, lines[0], page) for page in _pages(lines, heights)]
    return "\n\n".join(tabulars)


def _fits(widths: list[float], room: float) -> bool:
    """Whether columns fit across the page, if no cell is given more than `room`."""
    return sum(min(width, room) + _GAP for width in widths) <= _PAGE_WIDTH


def _side_by_side(widths: list[float]) -> Iterator[list[int]]:
    """The columns of each tabular: the first one, and as many of the next as can be made to fit."""
    columns = [0]
    for column in range(1, len(widths)):
        if not _fits([widths[one] for one in [*columns, column]], _NARROWEST_WRAP):
            yield columns
            columns = [0]
        columns.append(column)
    yield columns


def _room(widths: list[float]) -> int:
    """The width at which cells wrap: the largest with which the columns fit."""
    return max(room for room in range(_NARROWEST_WRAP, int(_PAGE_WIDTH)) if _fits(widths, room))


def _height(width: float, room: float) -> int:
    """About how many lines a cell takes."""
    return 1 if width <= room else math.ceil(width / (_FILL * room))


def _pages(lines: list[str], heights: list[int]) -> Iterator[list[str]]:
    """The rows after the header, in runs that each fit on a page under that header."""
    page: list[str] = []
    used = heights[0]
    for line, height in zip(lines[1:], heights[1:], strict=True):
        if page and used + height > _LINES_ON_A_PAGE:
            yield page
            page, used = [], heights[0]
        page.append(line)
        used += height
    yield page


def _tabular(sides: str, header: str, rows: list[str]) -> str:
    lines = [
        rf"{{\footnotesize\setlength{{\tabcolsep}}{{{_GAP / 2}em}}",
        rf"\noindent\begin{{tabular}}{{{sides}}}",
        r"\hline",
        header,
        r"\hline",
        *rows,
        r"\hline",
        r"\end{tabular}\par\medskip}",
    ]
    return "\n".join(lines)
