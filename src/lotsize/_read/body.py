"""From a grid to a table: which rows are items, and which columns they fill."""

import re
from dataclasses import replace
from itertools import pairwise, zip_longest
from typing import Any

from .grid import Faults, Grid, Row, as_line, cell_at, filled, typed
from .header import Header, best_score, find_header
from .limits import HEADER_WITHIN, require_within_limits
from .names import Names, plain
from .numbers import is_number, readings
from .remarks import remarks_around
from .shape import misshapen_rows
from .statements import statements_in
from .table import Column, Table
from .trade_names import input_called
from .units import unit_in

_MOST_NUMBERS_IN_A_LINE = 2
_HEADS_UNITS = re.compile(r"|.*\bunits?|uom|per|basis|period|%", re.IGNORECASE)


def table_in(grid: Grid, names: Names) -> Table:
    """The table under the grid's header."""
    header = find_header(grid.rows, names)
    named = [column for column, text in enumerate(header.texts) if names.name_of(text)]
    if len(named) <= 1 and not names.are_printed:
        _refuse_names_down_the_rows(grid, names)
        if sum(map(names.knows, " ".join(header.texts).split())) > 2:
            raise ValueError("spaces seem to separate the cells; if so, give --sep space")
    for row, below in pairwise(filter(filled, grid.rows[: header.main])):
        if _is_a_header(row, names) and any(map(is_number, below)):
            _refuse_a_second_header(row)

    rows, lines = _rows_and_lines(grid, header, named, names)
    if not rows:
        raise ValueError("the input has a header and no rows")
    require_within_limits(rows=len(rows), cells=len(rows) * len(header.texts))
    faults = {}
    if grid.separator and named:
        faults = misshapen_rows(rows, header.texts, named, grid.separator)
        faults = _cut_to_shape(rows, faults, header, names, grid.separator)
    return Table(
        columns=_columns(grid, header, rows, names),
        length=len(rows),
        remarks=remarks_around(grid, header, names),
        lines=lines,
        faults=faults,
        notes=grid.notes,
    )


def _cut_to_shape(
    rows: list[Row], faults: Faults, header: Header, names: Names, separator: str
) -> Faults:
    """Fit the misshapen rows under the header, in place. Returns a sentence on each."""
    width = len(header.texts)
    ignored = [None in names.mapped_names(text) for text in header.texts]
    sentences = {}
    for position, fault in faults.items():
        row = rows[position]
        if any(ignored):  # an ignored cell may have shifted into any column but the first
            del row[0 if ignored[0] else 1 :]
            sentences[position] = f"the line {fault}"
        else:
            sentences[position] = f"the line {separator.join(row)!r:.60} {fault}"
        if len(row) > width:
            row[width - 1 :] = [separator.join(row[width - 1 :])]  # so that nothing is lost
    return sentences


def _rows_and_lines(
    grid: Grid, header: Header, named: list[int], names: Names
) -> tuple[list[Row], list[tuple[int, str]]]:
    """The rows below the header, and the lines between them that are no rows."""
    rows: list[Row] = []
    lines = []
    last = named[-1] if named else 0
    for row in grid.rows[header.stop :]:
        cell = row[last] if last < len(row) else ""
        is_plainly_a_row = not isinstance(cell, str) or cell[:1].isdigit() or is_number(cell)
        if is_plainly_a_row or sum(map(is_number, row)) > _MOST_NUMBERS_IN_A_LINE:
            rows.append(row)
        elif not filled(row) or _is_the_header_again(row, grid, header, names):
            continue
        elif len(header.texts) > 1 and _is_a_line(row, names):
            lines.append((len(rows), ", ".join(filled(row)) if names.are_printed else as_line(row)))
        else:
            rows.append(row)
    return rows, lines


def _is_a_line(row: Row, names: Names) -> bool:
    """Whether a row is a title or a note. In a list of items, only one that gives an input is."""
    numbers = [cell for cell in row if is_number(cell)]
    if not names.are_printed:
        statements = statements_in(as_line(row), names)
        return bool(statements) and len(statements) >= len(numbers)
    is_alone = len(filled(row)) == 1 and any(letter.isalpha() for letter in filled(row)[0])
    return not numbers and (is_alone or bool(statements_in(", ".join(filled(row)), names)))


def _is_the_header_again(row: Row, grid: Grid, header: Header, names: Names) -> bool:
    """Whether a row repeats a tier of the header. Another header would change what columns mean."""
    tiers = grid.rows[header.main : header.stop]
    tiers += [above for above in grid.rows[: header.main] if len(filled(above)) > 1]
    if any(list(map(plain, filled(row))) == list(map(plain, filled(tier))) for tier in tiers):
        return True
    if _is_a_header(row, names):
        _refuse_a_second_header(row)
    return False


def _is_a_header(row: Row, names: Names) -> bool:
    texts = [cell for cell in row if isinstance(cell, str)]
    meant = {names.name_of(text) or input_called(text) for text in texts}
    own = meant.intersection(names.inputs + names.results)
    return len(own) > max(1, sum(map(is_number, row)))


def _refuse_a_second_header(row: Row) -> None:
    raise ValueError(
        f"the input has two different header rows, so {' '.join(filled(row))!r:.80} is a second"
        " header; take each table by itself, and give values for every row with --set"
    )


def _columns(grid: Grid, header: Header, rows: list[Row], names: Names) -> list[Column]:
    """Each column that has a header or any content, under a header of its own."""
    cells = [list(column) for column in zip_longest(*rows, fillvalue="")]
    cells += [[""] * len(rows)] * (len(header.texts) - len(cells))
    columns: dict[str, Column] = {}
    for position, own in enumerate(cells):
        text = cell_at(header.texts, position)
        if not text and not any(map(typed, filter("".__ne__, own))):
            continue
        heading = names.heading(text or f"column_{position + 1}")
        if heading.name and _HEADS_UNITS.fullmatch(cell_at(header.texts, position + 1)):
            own = list(map(_with_unit, own, cell_at(cells, position + 1))) or own
        if text in columns and heading.name:
            raise ValueError(f"two columns are headed {text!r}")
        text = text or f"column_{position + 1}"
        while text in columns:
            text += f"_{position + 1}"
        is_hidden = position in grid.hidden_columns
        columns[text] = Column(header=text, heading=heading, cells=own, is_hidden=is_hidden)
    return list(columns.values())


def _with_unit(cell: Any, beside: Any) -> Any:
    """A number with the per cent sign or the time that stands in the next cell."""
    unit = unit_in(beside) if isinstance(beside, str) else None
    if unit is None or unit.unknown or not (unit.per_cent or unit.time or unit.multiple):
        return cell
    number = readings(cell).get(".")
    if number and not isinstance(cell, str):
        cell = f"{number.numeral} {number.unit.words}"
    return f"{cell} {replace(unit, goods='').words}" if typed(cell) else cell


def _refuse_names_down_the_rows(grid: Grid, names: Names) -> None:
    lines = [as_line(row) for row in grid.rows[:HEADER_WITHIN]]
    labels = {one.name: one.label for line in lines for one in statements_in(line, names)}
    best = best_score(grid.rows[:HEADER_WITHIN], names)
    if len(labels) > 1 and not (best.names and best.has_no_number):
        raise ValueError(
            f"the parameters run down the rows ({', '.join(labels.values())}); transpose the"
            " table, so that each parameter has a column and each item a row"
        )
