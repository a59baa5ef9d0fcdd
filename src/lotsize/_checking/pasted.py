"""A table as it is pasted from a PDF, with only spaces between its cells."""

import re

import pandas as pd

from .._files.limits import HEADER_WITHIN
from .._files.sheet import Sheet
from .._verdicts.headers import PARAMETER_WORDS, Names
from .._verdicts.user_table import MOST_COLUMNS, MOST_ROWS
from .._write import counted
from . import blocks, pasted_header
from .cells import without_names
from .pasted_rows import (
    Cell,
    fewest_cells,
    is_value,
    placed,
    with_signs_joined,
    with_thousands_joined,
)

_OTHER_SEPARATORS = re.compile(r"[\t;|]|\d, ")
_NO_ROW = re.compile(rf"{blocks.NOTE.pattern}|\s*table\b|[\s=_+—–-]*$", re.IGNORECASE)
# A cell is a run without spaces, but these spaces lie inside a cell.
_CELL = re.compile(
    r"""(?: (?<!\S) (?:[$€£¥₹+]|Rs\.?) \ (?=\d)     # after a money sign or a plus
          | \ (?=[%*∗†←↑↓↗↘](?!\S))               # before a per cent sign, a star or an arrow
          | \ ?[/=<>≤≥⩽⩾]\ ?                      # in a fraction, in h = 2 or in T < M
          | \ ?×\ ?                               # in a power of ten
          | (?<=\d) [\u00a0\u2009\u202f] (?=\d{3}(?!\d))  # a narrow space marks thousands
          | \S )+""",
    re.VERBOSE,
)
_EFFECT_OF = re.compile(
    r"(\(?[a-z]\) )?(effects?|impact|influence|changes?|variations?|varying) ((of|in) )?(the )?"
    r"(([a-z]+ )?(cost|rate|period|price|parameter) )?",
    re.IGNORECASE,
)
_LONGEST_LINE = 10_000  # characters


def read(text: str, names: Names, *, insist: bool) -> tuple[Sheet, list[str]] | None:
    """The table in some text, and cautions. It is None if spaces are not what separates the cells.

    With `insist`, no other separator is considered.
    """
    lines = text.splitlines()
    position = _header_position(lines[:HEADER_WITHIN], names, insist=insist)
    if position is None:
        return None
    if len(lines) > 3 * MOST_ROWS or max(map(len, lines)) > _LONGEST_LINE:
        raise ValueError(
            f"table must have from 1 to {MOST_ROWS:,} rows of at most {_LONGEST_LINE:,} characters"
        )
    found = pasted_header.headings(lines[position], names)
    rows, titles, cautions = _rows(lines[position + 1 :], lines[position], found, names)
    rows = with_signs_joined(rows, names)

    width = max(map(len, rows))
    if width > MOST_COLUMNS:
        raise ValueError(f"table may have {MOST_COLUMNS} columns, not {width:,}")
    headers = pasted_header.fitted(found, width, names)
    headers = _with_headings_for_labels(headers, rows, names)
    full_rows = [row for row in rows if len(row) == len(headers)]
    rows = [with_thousands_joined(row, len(headers), full_rows) for row in rows]

    body = []
    faults = {}
    for number, row in enumerate(rows):
        cells = placed(row, rows[:number], rows[number + 1 :], headers, names)
        if cells is None:
            line = " ".join(cell.text for cell in row)
            faults[number] = (
                f"the line {line!r:.80} has {counted(len(row), 'cell')} for"
                f" {len(headers)} columns; mark each blank cell with a dash or a ditto mark, or"
                " separate the cells by tabs"
            )
            cells = [""] * len(headers)
            if not is_value(row[0].text):
                cells[0] = row[0].text  # the rows below may depend on this label
        body.append(cells)
    frame = pd.DataFrame(body, columns=headers, dtype=object)
    frame = titles.added_to(frame)
    return Sheet(frame, " ", faults, above=[[line] for line in lines[:position]]), cautions


def has_only_spaces(text: str) -> bool:
    """Whether the text has words side by side, and nothing but spaces could separate its cells."""
    return " " in text.strip() and not re.search(r"[\t;|]|(?<!\d),|,(?!\d{3})", text)


def cells_of(line: str) -> list[Cell]:
    """The cells of a line. A star that stands before the first only marks the row."""
    line = re.sub(r"^(\s*)[*∗†] ", r"\1  ", line)
    found = _CELL.finditer(line[:_LONGEST_LINE].expandtabs())
    return [Cell(match[0].strip(), match.start(), match.end()) for match in found]


def _is_row(line: str) -> bool:
    """Whether a line has values, as a row does and a caption or a header seldom does."""
    texts = [cell.text for cell in cells_of(line)]
    if _NO_ROW.match(line) or len(texts) < 2:
        return False
    if is_value(texts[0]):  # a header may have h = 2, but it starts with a word
        texts = [without_names(text) for text in texts]
    values = [is_value(text) for text in texts]
    return values[-1] or 2 * sum(values) >= len(values)


def _is_title(line: str, names: Names) -> bool:
    """Whether a line sets an input, as "Case 2: h = 4" does, and has no value besides."""
    if not blocks.sets_an_input(line, names):
        return False
    cells = cells_of(blocks.without_its_number(line))
    return bool(blocks.inputs_in(line, names)) or not any(is_value(cell.text) for cell in cells)


def _subheading(line: str, names: Names) -> str | None:
    """The parameter in a line that heads a block of rows: ``h``, ``h = 2`` or ``Effect of h``."""
    text = line.strip().removesuffix(":")
    if words := _EFFECT_OF.match(text):
        text = text[words.end() :]
    return text if len(cells_of(text)) == 1 and names.parameter(text) else None


def _header_position(lines: list[str], names: Names, *, insist: bool) -> int | None:
    """The last line that names a column, before the first row that follows such a line."""
    header = None
    for position, line in enumerate(lines):
        if header is not None and (_subheading(line, names) or _is_title(line, names)):
            continue
        if header is not None and _is_row(line):
            is_spaced = not _OTHER_SEPARATORS.search(lines[header] + "\n" + line)
            return header if insist or is_spaced else None
        if _NO_ROW.match(line) or _is_row(line):
            continue
        found = pasted_header.headings(line[:_LONGEST_LINE], names)
        has_commas = any("," in re.sub(r"\(.*?\)", "", text) for text in found)
        if len(found) > 1 and not has_commas and any(names.heading(one).name for one in found):
            header = position
        elif has_commas or _OTHER_SEPARATORS.search(line):
            header = header if insist else None  # this may be the header of a CSV file
    return header if insist else None


def _rows(
    lines: list[str], header: str, headings: list[str], names: Names
) -> tuple[list[list[Cell]], blocks.Titles, list[str]]:
    """The cells of each row, the titles of the blocks, and cautions.

    The words of a row's label are one cell.
    """
    second_is_named = len(headings) > 1 and names.heading(headings[1]).name in names.inputs
    lists_parameters = bool(PARAMETER_WORDS.search(headings[0]))
    rows: list[list[Cell]] = []
    titles = blocks.Titles(headings, names)
    passed_over = []
    label = None  # one that stands on a line of its own, and so belongs to the next row
    for line in lines:
        cells = cells_of(line)
        if line.split() == header.split():
            continue
        if _is_title(line, names):
            if titles.take(line, rows_above=len(rows)):
                continue
            if not blocks.labels_a_parameter(_subheading(line, names) or line, headings, names):
                titles.pass_over(line)
                continue
        if _NO_ROW.match(line):
            continue
        if not any(is_value(cell.text) for cell in cells):
            if rows:
                _refuse_another_header(line, headings, names)
            # An unknown parameter is a label too, or its rows would join the block above.
            may_be_unknown = lists_parameters and line.strip().isidentifier()
            if subheading := _subheading(line, names):
                label = Cell(subheading, 0, 0)
            elif names.parameter(line.strip()) or may_be_unknown:
                label = Cell(line.strip(), 0, 0)
            elif rows:
                passed_over.append(line.strip())
            continue
        titles.require_none_unread()
        cells = _with_cases_joined(cells)
        if not (second_is_named and len(cells) == len(headings)):
            while _continues_the_label(cells):
                cells[:2] = [cells[0].joined(cells[1])]
        rows.append([label, *cells] if label and is_value(cells[0].text) else cells)
        label = None
    if not rows:
        raise ValueError("the input has a header and no rows")
    cautions = [f"the line {line!r:.80} is no row, and is passed over" for line in passed_over[:1]]
    return rows, titles, cautions


def _refuse_another_header(line: str, headings: list[str], names: Names) -> None:
    """Under the first table's header, the rows of a second table would be wrongly accused."""
    first = [names.heading(text).name for text in headings]
    second = [names.heading(text).name for text in pasted_header.headings(line, names)]
    named = [name for name in second if name]
    is_a_header = len(set(named)) > 1 and (
        2 * len(named) > len(second) or len(second) == len(first)
    )
    if is_a_header and second != first:
        raise ValueError(
            f"the line {line.strip()!r:.80} is a second header, with other columns than the first;"
            " check each table by itself"
        )


def _with_headings_for_labels(
    headers: list[str], rows: list[list[Cell]], names: Names
) -> list[str]:
    """Add the blank headings that the rows which start with a label call for."""
    labelled = [row for row in rows if not is_value(row[0].text)]
    first = names.heading(headers[0]).name
    if not labelled or first in names.inputs:
        return headers
    if any(names.parameter(row[0].text) for row in labelled):
        # The cell after a parameter is its value, and never the thousands of a result.
        width = 2 + max(fewest_cells(row[2:]) for row in labelled)
        return pasted_header.with_blank_headings(headers, width, names)
    return ["", *headers] if first and max(map(len, labelled)) > len(headers) else headers


def _with_cases_joined(cells: list[Cell]) -> list[Cell]:
    """The row with a remark such as "Case 2" as one cell, wherever it follows a value."""
    joined: list[Cell] = []
    for cell in cells:
        follows_a_value = len(joined) > 1 and is_value(joined[-2].text)
        is_a_number = re.fullmatch(r"\d(\.\d)?|[IVX]+", cell.text)
        if follows_a_value and is_a_number and blocks.NUMBERED.fullmatch(joined[-1].text):
            joined[-1] = joined[-1].joined(cell)
        else:
            joined.append(cell)
    return joined


def _continues_the_label(cells: list[Cell]) -> bool:
    if len(cells) < 3 or is_value(cells[0].text):
        return False
    second = cells[1].text
    if blocks.NUMBERED.fullmatch(cells[0].text) and second.isdigit():
        return True
    return second.startswith("(") or not (is_value(second) or re.search(r"\d|/", second))
