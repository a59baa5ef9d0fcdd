"""Lines between a table's rows that speak for those below: "Case 2: h = 4", or "Effect of h"."""

import re
from collections.abc import Collection
from dataclasses import replace

from .names import CHANGE_WORDS, PARAMETER_WORDS, VALUE_WORDS, Heading, Names
from .statements import Statement, statements_in
from .table import Column, Table

# These speak of the whole table, wherever they stand.
NOTE = re.compile(
    r"\s*((notes?|source|page)\b|[*∗†]\s*[^\W\d]{2}|(table\b.*|\W*)cont(inued|d|'d)?\b)",
    re.IGNORECASE,
)
_EFFECT_OF = re.compile(
    r"(\(?[a-z]\) )?(effects?|impact|influence|changes?|variations?|varying) ((of|in) )?(the )?"
    r"(([a-z]+ )?(cost|rate|period|price|parameter) )?",
    re.IGNORECASE,
)


def label_in(line: str, names: Names) -> str | None:
    """The parameter in a line that heads a block of rows: ``h``, ``h = 2`` or ``Effect of h``."""
    text = line.strip().removesuffix(":")
    words = _EFFECT_OF.match(text)
    label = text[words.end() :] if words else text
    is_one_name = len(statements_in(label, names)) <= 1
    return label if is_one_name and names.parameter(label) else None


def with_lines_used(table: Table, names: Names) -> Table:
    """The table with a column for what its lines give. All of them become remarks too."""
    between = [line for _, line in table.lines]
    above = [line for line in table.remarks if line not in between]
    remarks = [*above, *between]
    lines = [
        (row, line) for row, line in table.lines if row < table.length and not NOTE.match(line)
    ]
    table = replace(table, remarks=remarks, lines=lines)
    if not lines:
        return table
    first = table.columns[0]
    kinds = (PARAMETER_WORDS, VALUE_WORDS, CHANGE_WORDS)
    is_one_at_a_time = any(words.search(str(first.header)) for words in kinds)
    if not (is_one_at_a_time and first.name is None):
        table = _with_titles(table, names, above)
    return _with_labels(table, names) if names.are_printed and first.name is None else table


def _with_titles(table: Table, names: Names, above: list[str]) -> Table:
    """Titles are used if they all give the same inputs. The first may stand `above` the header."""
    taken = {column.name for column in table.columns}
    titles: dict[int, dict[str, Statement]] = {}
    others = []
    for row, line in table.lines:
        found = [one for one in statements_in(line, names) if names.name_of(one.label)]
        if found and not taken & {one.name for one in found}:
            titles.setdefault(row, {}).update({one.name: one for one in found})
        else:
            others.append((row, line))
    if titles and 0 not in titles:
        wanted = titles[min(titles)].keys()
        first = [one for line in above for one in statements_in(line, names) if one.name in wanted]
        if sorted(one.name for one in first) == sorted(wanted):
            titles[0] = {one.name: one for one in first}
    if 0 not in titles:
        return table
    _refuse_a_bare_title(table, titles)
    if any(title.keys() != titles[0].keys() for title in titles.values()):
        raise ValueError(
            "the titles of the table's blocks give different inputs; give each input a column, or"
            " check each block by itself"
        )
    columns = []
    for name, statement in titles[0].items():
        cells = [titles[row][name].value if row in titles else "" for row in range(table.length)]
        column = Column(header=statement.label, heading=names.heading(statement.label), cells=cells)
        columns.append(column.filled(blanks=True))
    return replace(table, columns=[*columns, *table.columns], lines=others)


def _refuse_a_bare_title(table: Table, titled: Collection[int]) -> None:
    """A row with only a label, such as "Other supplier", may start a block of its own."""
    first, *others = table.columns
    if first.name is not None:  # the rows have no labels
        return
    is_bare = [not any(one.texts[row] for one in others) for row in range(table.length)]
    for row in range(table.length - 1):
        heads_items = is_bare[row] and not is_bare[row + 1]
        if heads_items and row not in titled and row + 1 not in titled:
            raise ValueError(
                f"the row {first.texts[row]!r:.60} may start a block for which the title above it"
                " does not hold; delete it, or put a title that gives the input under it"
            )


def _with_labels(table: Table, names: Names) -> Table:
    """Each label goes into the row below it, in the column of parameters or in a new one."""
    labels = {row: label for row, line in table.lines if (label := label_in(line, names))}
    if not labels and not any(map(names.parameter, table.columns[0].texts)):
        return table
    # An unknown parameter is a label too, or its rows would join the block above.
    labels |= {row: line for row, line in table.lines if line.isidentifier() and row not in labels}
    columns = table.columns
    if any(columns[0].texts[row] for row in labels):
        if not columns[0].numbers:  # the rows have labels of their own
            return table
        columns = [
            Column(header="parameter", heading=Heading(), cells=[""] * table.length),
            *columns,
        ]
    cells = [labels.get(row, cell) for row, cell in enumerate(columns[0].cells)]
    lines = [(row, line) for row, line in table.lines if row not in labels]
    return replace(table, columns=[replace(columns[0], cells=cells), *columns[1:]], lines=lines)
