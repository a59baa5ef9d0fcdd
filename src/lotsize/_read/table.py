"""A table that has been read: named columns of cells, and the lines that stand around them."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from .grid import NO_STORED_VALUE, Faults, is_blank, typed
from .names import Heading, Names, is_same
from .numbers import DITTO_MARK, Marks, Number

INPUT = "input_"  # goes before the header of a user's column whose name is needed for another


@dataclass(frozen=True, kw_only=True, eq=False)
class Column:
    """One column. Its cells are as they were typed, and `number` reads one."""

    header: Any
    heading: Heading
    cells: Any  # a list, or the array of a DataFrame's numbers
    marks: Marks = Marks()
    is_hidden: bool = False
    is_from_python: bool = False

    @property
    def name(self) -> str | None:
        """The input or result that the header names."""
        return self.heading.name

    @property
    def has_no_header(self) -> bool:
        """Whether the header was made up, by us or by pandas."""
        return str(self.header).startswith(("column_", "Unnamed: "))

    @cached_property
    def texts(self) -> list[str]:
        """The cells as their owner sees them."""
        return list(map(typed, self.cells))

    @cached_property
    def numbers(self) -> list[Number]:
        """The numbers among the cells."""
        return [number for number in map(self.number, range(len(self.cells))) if number]

    @property
    def signs(self) -> set[str]:
        """The signs that its numbers print."""
        return {number.sign for number in self.numbers} - {""}

    @property
    def in_per_cent(self) -> bool:
        """Whether the header or any number has a per cent sign."""
        return self.heading.unit.per_cent or any(one.unit.per_cent for one in self.numbers)

    def read(self, cell: Any) -> Number:
        """A cell's number. Otherwise ValueError says why not, in words that follow a name."""
        number = self.marks.number(cell)
        if number is not None and not number.unit.foreign:
            return number.as_per_cent() if self.heading.unit.per_cent else number
        if is_blank(cell):
            raise ValueError("is blank")
        if cell == NO_STORED_VALUE:
            raise ValueError(
                "is a formula with no stored value; open the workbook in a spreadsheet,"
                " recalculate it and save it"
            )
        advice = "; no unit is converted" if number else ""
        raise ValueError(f"must be a plain number such as 1234.50, not {typed(cell)!r:.60}{advice}")

    def number(self, row: int) -> Number | None:
        """The number in a row, if it can be read."""
        try:
            return self.read(self.cells[row])
        except ValueError:
            return None

    def filled(self, *, blanks: bool) -> "Column":
        """The column with the cell above in place of each ditto mark, and perhaps of `blanks`."""
        cells = list(self.cells)
        for row, text in enumerate(self.texts[1:], start=1):
            if DITTO_MARK.fullmatch(text) or (blanks and not text):
                cells[row] = cells[row - 1]
        return replace(self, cells=cells)

    def unnamed(self) -> "Column":
        """The column as one that names nothing."""
        return replace(self, heading=replace(self.heading, name=None))


@dataclass(frozen=True, kw_only=True)
class Table:
    """Columns of equal length.

    Attributes
    ----------
    remarks
        The text above, beside and below the rows, a line at a time.
    lines
        The lines between the rows that could not be used, each with the number of rows above it.
    faults
        The rows that don't have the header's shape.
    ignored
        The headers of the columns that the user has set aside. Their cells are gone.
    notes
        What the user should know, though it leaves every number right.
    """

    columns: list[Column]
    length: int
    remarks: list[str] = field(default_factory=list)
    lines: list[tuple[int, str]] = field(default_factory=list)
    faults: Faults = field(default_factory=dict)
    ignored: list[Any] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def without_rows(self, rows: Collection[int]) -> "Table":
        """The table with only its other rows."""
        kept = [row for row in range(self.length) if row not in rows]
        columns = [replace(one, cells=[one.cells[row] for row in kept]) for one in self.columns]
        faults = {new: self.faults[row] for new, row in enumerate(kept) if row in self.faults}
        return replace(self, columns=columns, length=len(kept), faults=faults)


def with_names_settled(table: Table, names: Names) -> Table:
    """The table without its ignored columns, and with one column at most for each input."""
    ignored = [one for one in table.columns if one.heading.is_mapped and one.name is None]
    columns = [one for one in table.columns if one not in ignored]
    columns += [copy for column in columns for copy in _further_names(column, names)]
    for name in (*names.inputs, *names.results):
        namesakes = [one for one in columns if one.name == name]
        if len(namesakes) > 1:
            losers = _displaced(namesakes, is_an_input=name in names.inputs)
            columns = [one.unnamed() if one in losers else one for one in columns]
    return replace(table, columns=columns, ignored=[column.header for column in ignored])


def _further_names(column: Column, names: Names) -> Iterator[Column]:
    """The command line may read several names from one column."""
    for name in filter(None, names.mapped_names(column.header)[1:]):
        yield replace(column, heading=replace(column.heading, name=name))


def _displaced(namesakes: list[Column], *, is_an_input: bool) -> list[Column]:
    """A mapped header displaces the others, and so does an input's bare name."""
    winners = [one for one in namesakes if one.heading.is_settled]
    if not is_an_input:  # a result may stand beside its per cent change
        return [
            one
            for one in namesakes
            if winners and is_same(one.header, one.name) and one not in winners
        ]
    winners = winners or [one for one in namesakes if is_same(one.header, one.name)]
    if len(winners) != 1:
        first, second, *_ = winners or namesakes
        raise ValueError(f"two columns name {first.name}: {first.header!r} and {second.header!r}")
    return [one for one in namesakes if one not in winners]
