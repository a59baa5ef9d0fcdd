"""The sheets of an xlsx file.

calamine reads the values. It tells nothing of number formats, of hidden rows and columns, or of
cells that have no value to trust, so one look at the sheet's XML adds those.
"""

import io
import posixpath
import zipfile
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache, partial
from typing import IO, Any
from xml.etree.ElementTree import Element, iterparse, parse

from ..grid import NO_STORED_VALUE, Grid
from ..limits import MEGABYTE, MOST_BYTES, require_within_limits
from .date_format import show_date
from .number_format import BUILT_IN, GENERAL, number_format
from .sheet import Merged, Sheet, as_grid, bare_cell, day_cell, open_archive

MOST_UNPACKED_BYTES = 2 * MOST_BYTES
_MOST_BYTES_OF_SETTINGS = 50 * MEGABYTE  # in a part that is held at once
_MOST_EXACT_DIGITS = 15
_TRUE = ("1", "true")


@dataclass
class _Extras:
    """What a sheet's XML adds to its values. Rows and columns count from 0."""

    formatted: defaultdict[tuple[int, str], list[int]]  # the rows of each column and format
    texts: dict[tuple[int, int], str] = field(default_factory=dict)  # in place of some values
    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: set[int] = field(default_factory=set)


class _Book:
    """What the sheets share."""

    def __init__(self, data: bytes) -> None:
        from python_calamine import CalamineWorkbook

        self.archive = open_archive(data, most_bytes=MOST_UNPACKED_BYTES)
        self.parts = {part.filename.lower(): part for part in self.archive.infolist()}
        if "xl/workbook.bin" in self.parts:
            raise ValueError("it is a binary workbook (xlsb); save it as xlsx or CSV")
        if "xl/workbook.xml" not in self.parts:
            raise ValueError("it is a zip archive, but not xlsx or ods; unpack it")
        self.contents = self.settings("xl/workbook.xml")
        self.values = CalamineWorkbook.from_filelike(io.BytesIO(data))

        styles = self.settings("xl/styles.xml")
        own = {
            one.get("numFmtId"): one.get("formatCode") for one in styles.iterfind("{*}numFmts/*")
        }
        numbers = [style.get("numFmtId", "0") for style in styles.iterfind("{*}cellXfs/*")]
        codes = [own.get(number) or BUILT_IN.get(int(number), GENERAL) for number in numbers]
        self.codes = {str(style): code for style, code in enumerate(codes)}
        # A program that can't work out formulas may store 0 for each, and ask for a recalculation.
        calculations = self.contents.iterfind("{*}calcPr")
        self.doubts_zeros = any(one.get("fullCalcOnLoad") in _TRUE for one in calculations)

    def settings(self, name: str) -> Element:
        """A small part of the archive, which is empty if it is absent."""
        if name not in self.parts:
            return Element("absent")
        if self.parts[name].file_size > _MOST_BYTES_OF_SETTINGS:
            limit = _MOST_BYTES_OF_SETTINGS // MEGABYTE
            raise ValueError(f"its {name} is past the limit of {limit} MB; save it as CSV")
        return parse(self.archive.open(self.parts[name])).getroot()


def sheets_of(data: bytes) -> dict[str, Sheet]:
    """The sheets that hold cells, and not those that are only a chart."""
    book = _Book(data)
    links = {link.get("Id"): link for link in book.settings("xl/_rels/workbook.xml.rels")}
    sheets = {}
    for entry in book.contents.iterfind("{*}sheets/*"):
        link = next(links[value] for key, value in entry.items() if key.endswith("}id"))
        if link.attrib["Type"].endswith("/worksheet"):
            path = posixpath.normpath(posixpath.join("/xl", link.attrib["Target"])).lstrip("/")
            read = partial(_grid, book, entry.attrib["name"], book.parts[path.lower()])
            sheets[entry.attrib["name"]] = Sheet(entry.get("state", "visible") == "visible", read)
    return sheets


def _grid(book: _Book, name: str, part: zipfile.ZipInfo) -> Grid:
    extras = _extras(book, book.archive.open(part))  # first, since it refuses a huge sheet
    sheet = book.values.get_sheet_by_name(name)
    values: Any = sheet.to_python(skip_empty_area=False)
    rows = [list(map(bare_cell, row)) for row in values]
    for (column, code), numbers in extras.formatted.items():
        format = number_format(code)
        for number in numbers:
            value = values[number][column]
            if isinstance(value, float | int):
                rows[number][column] = format.cell(value)
            else:
                rows[number][column] = day_cell(value, partial(show_date, code))
    for (number, column), text in extras.texts.items():
        rows += [[] for _ in range(number + 1 - len(rows))]
        rows[number] += [""] * (column + 1 - len(rows[number]))
        rows[number][column] = text
    merged = [
        Merged(range(top, bottom + 1), range(left, right + 1))
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or []
    ]
    return as_grid(
        rows, merged=merged, hidden_rows=extras.hidden_rows, hidden_columns=extras.hidden_columns
    )


def _extras(book: _Book, xml: IO[bytes]) -> _Extras:
    extras = _Extras(formatted=defaultdict(list))
    number = -1
    width = 0
    for _, element in iterparse(xml):
        if element.tag.endswith("}row"):
            number = int(element.get("r", number + 2)) - 1
            if _is_hidden(element, size="ht"):
                extras.hidden_rows.append(number)
            if own_width := _note_cells(book, element, number, extras):
                width = max(width, own_width)
                require_within_limits(rows=number, cells=number * width)
            element.clear()
        elif element.tag.endswith("}col") and _is_hidden(element, size="width"):
            first, last = int(element.attrib["min"]), int(element.attrib["max"])
            extras.hidden_columns.update(range(first - 1, last))
    return extras


def _note_cells(book: _Book, row: Element, number: int, extras: _Extras) -> int:
    """Add a row's cells to the extras. Returns how far they reach."""
    column = -1
    width = 0
    for cell in row:
        address = cell.get("r")
        column = _column_number(address.rstrip("0123456789")) if address else column + 1
        if len(cell) == 0:
            continue
        width = column + 1
        kind = cell.get("t", "n")
        has_formula = cell[0].tag.endswith("}f")
        stored = cell.findtext("{*}v") if has_formula else cell[0].text
        is_a_stand_in = not stored if kind == "n" else stored is None and kind == "str"
        if has_formula and (is_a_stand_in or (stored == "0" and kind == "n" and book.doubts_zeros)):
            extras.texts[number, column] = NO_STORED_VALUE
        elif kind not in ("n", "e") or not stored:
            continue
        elif kind == "e" or (len(stored) > _MOST_EXACT_DIGITS and stored.isdigit()):
            extras.texts[number, column] = stored  # an error, or a code that no float can hold
        elif (code := book.codes.get(cell.get("s", "0"), GENERAL)) != GENERAL:
            extras.formatted[column, code].append(number)
    return width


@cache
def _column_number(letters: str) -> int:
    """The position of a column such as "AB"."""
    before = _column_number(letters[:-1]) + 1 if letters[:-1] else 0
    return 26 * before + ord(letters[-1].upper()) - ord("A")


def _is_hidden(element: Element, *, size: str) -> bool:
    return element.get("hidden") in _TRUE or element.get(size) == "0"
