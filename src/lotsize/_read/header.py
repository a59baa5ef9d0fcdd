"""Finding the header among a file's first rows. It may have several tiers, one above another."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from .grid import Row, Wide, cell_at, filled, typed
from .limits import HEADER_WITHIN
from .names import Names, is_same
from .numbers import DASH, is_number
from .statements import statements_in
from .units import is_a_unit, unit_in

_MOST_TIERS = 4  # above the row that has most names
_MOST_COLUMNS = 16_384  # as in a spreadsheet


class Score(NamedTuple):
    """How much a row looks like the header. Each field only breaks a tie in those before it."""

    names: int  # with trade names
    has_no_number: bool
    cells: int


@dataclass(frozen=True, kw_only=True)
class Header:
    """Each column's header, with its tiers joined. `main` and `stop` are positions of rows."""

    texts: list[str]
    main: int  # the tier that has most names
    stop: int  # the first row below the header


def score(row: Row, names: Names) -> Score:
    """How much a row looks like the header."""
    cells = [cell for cell in row[:_MOST_COLUMNS] if cell != ""]
    return Score(
        names=sum(map(names.recognises, cells)),
        has_no_number=bool(cells) and not any(map(is_number, cells)),
        cells=len(cells),
    )


def best_score(rows: Iterable[Row], names: Names) -> Score:
    """The score of the likeliest header among some rows."""
    return max((score(row, names) for row in rows), default=score([], names))


def find_header(rows: list[Row], names: Names) -> Header:
    """The header that gives most names, around the row that has most by itself."""
    top = rows[:HEADER_WITHIN]
    if any(filled(row[_MOST_COLUMNS:]) for row in top):
        raise ValueError(f"the input is past the limit of {_MOST_COLUMNS:,} columns")
    scores = [score(row, names) for row in top]
    if not any(one.cells for one in scores):
        raise ValueError("the input is empty")
    best = max(scores)
    # If every name is split over two tiers, as "Demand" over "rate", no row stands out.
    mains = [scores.index(best)]
    mains += [row for row, one in enumerate(scores) if one.has_no_number and one.cells > 1][:10]
    headers = [_header_around(top, main, names) for main in mains]
    return max(headers, key=lambda header: sum(map(names.knows, header.texts)))


def _header_around(top: list[Row], main: int, names: Names) -> Header:
    stop = main + 1
    while stop < len(top) and _is_a_lower_tier(top[stop], top[main], names):
        stop += 1
    above = [_as_tier(row, names) for row in top[:main] if filled(row)][-_MOST_TIERS:]
    below = [_spread(row) for row in top[main + 1 : stop] if not _counts_columns(row)]
    tiers = [*above, _spread(top[main]), *below]
    first_row = next(filter(filled, top[stop:]), [])

    texts = []
    for column in range(max(map(len, tiers))):
        stack = _stack([cell_at(tier, column) for tier in tiers], main=len(above))
        has_own_text = any(typed(cell_at(row, column)) for row in top[main:stop])
        is_a_column = has_own_text or typed(cell_at(first_row, column))
        texts.append(_joined(stack, names) if stack and is_a_column else "")
    for tier in top[max(main - 1, 0) : stop - 1]:
        _doubt_mixed_groups(texts, tier, top[stop - 1], first_row, names)
    return Header(texts=texts, main=main, stop=stop)


def _is_a_lower_tier(row: Row, main: Row, names: Names) -> bool:
    """Whether a row of words gives units, or only heads the columns that have no name yet."""
    if names.are_printed and len(filled(row)) > 2 and _counts_columns(row):
        return True
    pairs = [(cell_at(main, column), cell) for column, cell in enumerate(row) if typed(cell)]
    new = [(above, cell) for above, cell in pairs if not is_same(above, cell)]
    under_names = [cell for above, cell in new if names.name_of(above) and not _is_group(above)]
    numbers = list(filter(is_number, row))
    if len(list(filter(_is_a_unit, under_names))) > len(numbers):
        return True
    first_header = next(cell for cell in main if typed(cell))
    has_a_label = any(above is first_header and not _is_group(above) for above, _ in new)
    is_a_title = any(statements_in(typed(cell), names) for cell in row)
    return bool(pairs) and not (numbers or under_names or has_a_label or is_a_title)


def _counts_columns(row: Row) -> bool:
    """Whether a row is 1, 2, 3, and so on, as some journals put under the header."""
    numerals = [text.strip("()") for text in filled(row)]
    return numerals == [str(number) for number in range(1, len(numerals) + 1)]


def _as_tier(row: Row, names: Names) -> Row:
    """A row above the header, less any title, and less any input that it gives a value."""
    cells = _spread(row)
    first = row[0]
    if typed(first) and not _is_a_unit(first) and not names.knows(first):
        has_a_value_beside = len(filled(row)) == 2 and not _is_group(first)
        if len(filled(row)) == 1:
            return []
        if typed(first).endswith(":") or (has_a_value_beside and typed(cell_at(row, 1))):
            cells[:2] = ["", ""]  # as in "Currency:" and "EUR"
    for column, cell in enumerate(row):
        pair = f"{typed(cell)}\t{typed(cell_at(row, column + 1))}"
        if any(one.label in typed(cell) for one in statements_in(pair, names)):
            cells[column] = ""
    return cells


def _spread(row: Row) -> Row:
    """The row with the heading of each group over all of its columns."""
    cells = list(row[:_MOST_COLUMNS])
    for start, cell in enumerate(row):
        if isinstance(cell, Wide):
            cells[start : start + cell.width] = [cell] * cell.width
    return cells


def _stack(cells: Row, *, main: int) -> list[str]:
    """A column's tiers from the top down. A number above the header belongs to something else."""
    start = max((row + 1 for row in range(main) if is_number(cells[row])), default=0)
    own = [cell if _is_group(cell) else typed(cell) for cell in cells[start:]]
    return [text for text in dict.fromkeys(own) if text and not DASH.fullmatch(text)]


def _joined(stack: list[str], names: Names) -> str:
    """One header from a column's tiers. A unit counts in whichever tier it stands."""
    units = [text for text in stack if is_a_unit(text) and not names.recognises(text)]
    words = [text for text in stack if text not in units]
    if not words:
        return " ".join(stack)
    options = [(" ".join(words[start:]), start) for start in range(len(words))]
    if len(words) > 1:  # "Rates" over "Decay"
        singular = re.sub(r"s\b", "", words[-2], count=1)
        options.append((f"{words[-1]} {singular}", len(words) - 2))
    known = [option for option in options if names.name_of(option[0])]
    known = known or [option for option in options if names.recognises(option[0])]
    if not known:  # a name over some other word is kept, so that it is not passed over
        return " ".join(stack) if any(map(names.name_of, words)) else words[-1].strip()
    text, start = known[0]
    units += map(_unit_of_group, words[:start])
    return " ".join([text, *(f"({unit.strip('()[]')})" for unit in units if unit)])


def _unit_of_group(text: str) -> str:
    """The unit in a heading such as "Costs (€)". Other text above may be about anything."""
    is_short = len(text.split()) <= 2 and not re.search(r"\d", text)
    if is_short and (_is_group(text) or re.match(r"\w+ly |Annual ", text)):
        return unit_in(text).words
    return unit_in(" ".join(re.findall(r"\(.*?\)|\[.*?\]", text))).words


def _doubt_mixed_groups(
    texts: list[str], tier: Row, lowest: Row, first_row: Row, names: Names
) -> None:
    """A group's heading completes names only if every column of numbers under it gets one.

    Beside VAT, "Discount" under "Rates" is no `discount_rate`. With a question mark it is a near
    miss, which the user must map or set aside.
    """
    for start, cell in enumerate(tier):
        if not isinstance(cell, Wide) or names.are_printed:
            continue
        group = range(start, min(start + cell.width, len(texts)))
        numeric = [column for column in group if is_number(cell_at(first_row, column))]
        if not all(names.recognises(texts[column]) for column in numeric):
            for column in group:
                if names.name_of(texts[column]) and not names.name_of(cell_at(lowest, column)):
                    texts[column] += "?"


def _is_group(cell: Any) -> bool:
    return isinstance(cell, Wide)


def _is_a_unit(cell: Any) -> bool:
    return is_a_unit(typed(cell)) and not is_number(cell)
