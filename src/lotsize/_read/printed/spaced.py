"""A table as it is pasted from a PDF, with only spaces between its cells."""

import re

from ..blocks import NOTE, label_in
from ..grid import Grid, Row
from ..limits import HEADER_WITHIN, require_printed_size
from ..names import Names
from ..statements import statements_in
from . import sideways, spaced_header
from .spaced_rows import (
    Cell,
    fewest_cells,
    is_value,
    placed,
    with_signs_joined,
    with_thousands_joined,
)

_OTHER_SEPARATORS = re.compile(r"[\t;|]|\d, ")
_CAPTION_OR_RULE = re.compile(r"\s*(table\b|[\s=_+—–-]*$)", re.IGNORECASE)
# Words that take a number, as in "Case 2", which is then no value.
_NUMBERED = r"(?i:case|example|ex\.|scenario|set|model|run|instance|problem|item|panel)"
# A cell is a run without spaces, but these spaces lie inside a cell.
_CELL = re.compile(
    rf"""(?: (?<!\S) (?:[$€£¥₹+]|Rs\.?) \ (?=\d)     # after a money sign or a plus
          | (?<!\S) {_NUMBERED} \ (?=(?:\d\d?(?:\.\d)?|[IVX]+)[.:,)]?(?!\S))
          | \ (?=[%*∗†←↑↓↗↘](?!\S))               # before a per cent sign, a star or an arrow
          | \ ?[/=<>≤≥⩽⩾]\ ?                      # in a fraction, in h = 2 or in T < M
          | \ ?×\ ?                               # in a power of ten
          | (?<=\d) [\u00a0\u2009\u202f] (?=\d{{3}}(?!\d))  # a narrow space marks thousands
          | \S )+""",
    re.VERBOSE,
)
_LONGEST_LINE = 10_000  # characters that are looked at


def grid_of(text: str, names: Names, *, insist: bool) -> Grid | None:
    """The table in some text. It is None if spaces are not what separates the cells.

    With `insist`, no other separator is considered.
    """
    lines = [line for line in text.splitlines() if line.strip(" =_+—–-`")]
    require_printed_size(rows=len(lines) - HEADER_WITHIN, columns=0)
    if not re.search(r"[\t|]", text):
        rows = [[cell.text for cell in cells_of(line)] for line in lines]
        if upright := sideways.upright(Grid(rows=rows, separator=" "), names):
            return upright
    position = _header_position(lines[:HEADER_WITHIN], names, insist=insist)
    if position is None:
        return None
    header, *body = lines[position:]
    body = [line for line in body if line.split() != header.split()]
    above = [[line.strip()] for line in lines[:position]]
    return Grid(rows=[*above, *_aligned(header, body, names)], separator=" ")


def cells_of(line: str) -> list[Cell]:
    """The cells of a line. A star that stands before the first only marks the row."""
    line = re.sub(r"^(\s*)[*∗†] ", r"\1  ", line)
    found = _CELL.finditer(line[:_LONGEST_LINE].expandtabs())
    return [Cell(match[0].strip(), match.start(), match.end()) for match in found]


def _is_row(line: str, names: Names) -> bool:
    """Whether a line has values, as a row does and a header, a title or a note does not."""
    texts = [cell.text for cell in cells_of(line)]
    if NOTE.match(line) or _CAPTION_OR_RULE.match(line) or not any(map(is_value, texts)):
        return False
    is_a_title = "=" in line and statements_in(line, names) and not is_value(texts[-1])
    return is_value(texts[0]) or not is_a_title


def _header_position(lines: list[str], names: Names, *, insist: bool) -> int | None:
    """The last line that names a column, before the first row that follows such a line."""
    header = None
    for position, line in enumerate(lines):
        if header is not None and _is_row(line, names):
            is_spaced = not _OTHER_SEPARATORS.search(lines[header] + "\n" + line)
            return header if insist or is_spaced else None
        is_a_title = statements_in(line, names) or label_in(line, names)
        if is_a_title or NOTE.match(line) or _CAPTION_OR_RULE.match(line) or _is_row(line, names):
            continue
        found = spaced_header.headings(line[:_LONGEST_LINE], names)
        has_commas = any("," in re.sub(r"\(.*?\)", "", text) for text in found)
        if len(found) > 1 and not has_commas and any(map(names.knows, found)):
            header = position
        elif has_commas or _OTHER_SEPARATORS.search(line):
            header = header if insist else None  # this may be the header of a CSV file
    return header if insist else None


def _aligned(header: str, body: list[str], names: Names) -> list[Row]:
    """The header and the rows, each with a cell for each column. Any other line is one cell."""
    found = spaced_header.headings(header, names)
    second_is_named = len(found) > 1 and names.name_of(found[1]) in names.inputs
    numbers = [number for number, line in enumerate(body) if _is_row(line, names)]
    rows = [cells_of(body[number]) for number in numbers]
    rows = [
        row if second_is_named and len(row) == len(found) else _with_one_label(row) for row in rows
    ]
    rows = with_signs_joined(rows, names)
    width = max(map(len, rows), default=0)
    require_printed_size(rows=len(rows), columns=width)

    headers = spaced_header.fitted(found, width, names)
    has_labels_apart = any(label_in(line, names) for line in body)
    headers = _with_blank_headings(headers, rows, names, has_labels_apart=has_labels_apart)
    full_rows = [row for row in rows if len(row) == len(headers)]
    rows = [with_thousands_joined(row, len(headers), full_rows) for row in rows]

    lines = [_other_line(line, names) for line in body]
    for position, (number, row) in enumerate(zip(numbers, rows, strict=True)):
        cells = placed(row, rows[:position], rows[position + 1 :], headers, names)
        lines[number] = cells or [cell.text for cell in row]  # which is then misshapen
    return [headers, *lines]


def _other_line(line: str, names: Names) -> Row:
    """A line that is no row. It may be a second header."""
    found = spaced_header.headings(line, names)
    is_a_header = 2 * len([text for text in found if names.name_of(text)]) > len(found)
    return found if is_a_header and "=" not in line else [line.strip()]


def _with_one_label(row: list[Cell]) -> list[Cell]:
    """The row with the words at its start as one cell."""
    while len(row) > 2 and not is_value(row[0].text):
        second = row[1].text
        if not second.startswith("(") and (is_value(second) or re.search(r"\d|/", second)):
            break
        row = [row[0].joined(row[1]), *row[2:]]
    return row


def _with_blank_headings(
    headers: list[str], rows: list[list[Cell]], names: Names, *, has_labels_apart: bool
) -> list[str]:
    """Papers often leave the first columns without headings: the labels, and their values."""
    labelled = [row for row in rows if not is_value(row[0].text)]
    first = names.name_of(headers[0])
    row_numbers = [row[0].text for row in rows if len(row) == len(headers) + 1]
    if rows and row_numbers == list(map(str, range(len(rows)))):  # as pandas prints them
        return ["", *headers]
    if first in names.inputs or not rows:
        return headers
    # The cell after a parameter is its value, and never the thousands of a result.
    if any(names.parameter(row[0].text) for row in labelled):
        width = 2 + max(fewest_cells(row[2:]) for row in labelled)
        return spaced_header.with_blank_headings(headers, width, names)
    if has_labels_apart:
        width = 1 + max(fewest_cells(row[1:]) for row in rows)
        return spaced_header.with_blank_headings(headers, width, names)
    return (
        ["", *headers] if first and max(map(len, labelled), default=0) > len(headers) else headers
    )
