"""A table that is printed sideways, with a line for each result.

Either the inputs have lines of their own, or a line of per cent changes heads the table:

    A    50      400             Parameter      -50%    +20%
    Q    223.61  632.46          A          Q   223.61  346.41
    TC   447.21  1264.91                    TC  447.21  692.82

Each is turned into the usual form, with a column for each result.
"""

from dataclasses import dataclass, field, replace

from ..grid import Grid, Row, filled, typed
from ..limits import MOST_PRINTED_ROWS
from ..names import Names
from ..units import unit_in
from .spaced_rows import is_value


@dataclass
class _Block:
    """Some lines of inputs and the lines of results below them, each under its label."""

    inputs: dict[str, Row] = field(default_factory=dict)
    results: dict[str, Row] = field(default_factory=dict)


def upright(grid: Grid, names: Names) -> Grid | None:
    """The table, turned upright, under its titles. It is None if the table is not sideways."""
    blocks: list[_Block] = []
    titles = []
    repeated: list[str] = []
    steps: Row = []  # the per cent changes that head the table, if any do
    for row in grid.rows[:MOST_PRINTED_ROWS]:
        words, values = _split(row, grid)
        label = " ".join(words)
        is_a_result = names.name_of(" ".join(words[1:])) in names.results
        if len(words) > 1 and all(map(names.name_of, words)) and not values:
            return None  # the header of an upright table
        if not values or label.lower().startswith(("table", "note")):
            titles.append([" ".join(filled(row))])
        elif names.parameter(label) and not is_a_result:
            if not blocks or blocks[-1].results:
                blocks.append(_Block())
            blocks[-1].inputs[label] = values
        elif steps and is_a_result and names.parameter(words[0]):
            blocks.append(_Block({words[0]: steps}, {" ".join(words[1:]): values}))
        elif blocks and words:
            repeated += [label] if label in blocks[-1].results else []
            blocks[-1].results[label] = values
        elif blocks:
            return None  # a line of values with no label
        elif unit_in(" ".join(filled(row))).per_cent:
            steps = [typed(value).removesuffix("%").strip() + "%" for value in values]
        else:
            titles.append([" ".join(filled(row))])
    if not any(names.name_of(one) in names.results for block in blocks for one in block.results):
        return None
    if repeated or len({frozenset(block.results) for block in blocks}) > 1:
        raise ValueError(
            "the table seems to be printed sideways, but not in blocks that each have their inputs"
            " and then one line for each result; check each block by itself"
        )
    return replace(grid, rows=[*titles, *_rows(blocks)], hidden_columns=frozenset())


def _split(row: Row, grid: Grid) -> tuple[list[str], Row]:
    """A row's label, with any unit from its last cell, and its values."""
    cells = [cell for column, cell in enumerate(row) if column not in grid.hidden_columns]
    values = [position for position, cell in enumerate(cells) if is_value(typed(cell))]
    if not values:
        return filled(cells), []
    last = max(position for position, cell in enumerate(cells) if typed(cell))
    words = filled(cells[: values[0]])
    if last not in values and not unit_in(typed(cells[last])).unknown:
        return [*words, f"({typed(cells[last]).strip('()[]')})"], cells[values[0] : last]
    return words, cells[values[0] : last + 1]


def _rows(blocks: list[_Block]) -> list[Row]:
    records = []
    for block in blocks:
        lines = block.inputs | block.results
        if len({len(values) for values in lines.values()}) > 1:
            raise ValueError(
                f"the table seems to be printed sideways, but its lines {', '.join(lines):.200}"
                " differ in length; mark each missing number with a dash"
            )
        if len(blocks) > 1 and len(block.inputs) == 1:
            [(label, values)] = block.inputs.items()
            lines = {"Parameter": [label] * len(values), "Value": values, **block.results}
        records += [
            dict(zip(lines, cells, strict=True)) for cells in zip(*lines.values(), strict=True)
        ]
    headers = list(dict.fromkeys(header for record in records for header in record))
    return [headers, *([record.get(header, "") for header in headers] for record in records)]
