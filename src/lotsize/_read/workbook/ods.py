"""The sheets of an OpenDocument workbook, as LibreOffice saves it.

Such a file stores the text that each cell shows beside its value, so no format need be applied.
Equal rows, columns or cells in a run are stored once, with a count.
"""

import math
import re
from collections.abc import Iterable, Iterator
from datetime import datetime
from functools import partial
from typing import Any
from xml.etree.ElementTree import Element, parse

from ..grid import NO_STORED_VALUE, Grid, Row, Style, shown
from ..limits import MEGABYTE, require_within_limits
from ..numbers import readings
from ..units import unit_in
from .sheet import Merged, Sheet, as_grid, bare_cell, day_cell, open_archive

MOST_UNPACKED_BYTES = 125 * MEGABYTE  # all of it is held at once
_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_GENERAL = "N0"  # LibreOffice's name for the format of a cell that was given none
_NUMERAL = re.compile(r"[.,]?\d(?:[\d.,'\s]*\d)?(?:(?:E[+-]?|/)\d+)?")
_MOST_COLUMNS = 16_384


def sheets_of(data: bytes) -> dict[str, Sheet]:
    """The sheets."""
    archive = open_archive(data, most_bytes=MOST_UNPACKED_BYTES)
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise ValueError("it is protected by a password; save a copy without one")
    parts = [name for name in ("styles.xml", "content.xml") if name in archive.namelist()]
    trees = [parse(archive.open(name)) for name in parts]
    styles = {
        one.get(_STYLE + "name"): one for tree in trees for one in tree.iter(_STYLE + "style")
    }
    formatted = {name for name in styles if _has_a_format(name, styles)}
    hidden = {
        name for name in styles if styles[name].find(f"*[@{_TABLE}display='false']") is not None
    }
    return {
        table.attrib[_TABLE + "name"]: Sheet(
            table.get(_TABLE + "style-name") not in hidden, partial(_grid, table, formatted)
        )
        for table in trees[-1].iter(_TABLE + "table")
    }


def _has_a_format(name: str | None, styles: dict[str | None, Element]) -> bool:
    """Whether a style has a number format, of its own or from a parent."""
    for _ in styles:  # no line of parents is longer, unless it runs in a circle
        if name not in styles:
            break
        if format := styles[name].get(_STYLE + "data-style-name"):
            return format != _GENERAL
        name = styles[name].get(_STYLE + "parent-style-name")
    return False


def _grid(table: Element, formatted: set[str | None]) -> Grid:
    runs = _runs(table.iter(_TABLE + "table-column"), "columns")
    columns = {number: one for numbers, one in runs for number in numbers[:_MOST_COLUMNS]}
    rows: list[Row] = []
    merged = []
    hidden_rows: list[int] = []
    for numbers, element in _runs(table.iter(_TABLE + "table-row"), "rows"):
        row: Row = []
        for places, cell in _runs(element, "columns"):
            height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if height > 1 or width > 1:
                top, left = numbers.start, places.start
                merged.append(Merged(range(top, top + height), range(left, left + width)))
            style = cell.get(_TABLE + "style-name")
            style = style or columns.get(places.start, cell).get(_TABLE + "default-cell-style-name")
            value = _value(cell, has_format=style in formatted)
            if value != "":
                require_within_limits(rows=numbers.stop, cells=numbers.stop * places.stop)
                row += [""] * (places.start - len(row)) + [value] * len(places)
        if row:
            rows += [[] for _ in range(len(rows), numbers.start)] + [row.copy() for _ in numbers]
            hidden_rows += numbers if _is_hidden(element) else ()
    hidden_columns = [number for number, column in columns.items() if _is_hidden(column)]
    return as_grid(rows, merged=merged, hidden_rows=hidden_rows, hidden_columns=hidden_columns)


def _value(cell: Element, *, has_format: bool) -> Any:
    kind = cell.get(_OFFICE + "value-type")
    paragraphs = cell.findall(_TEXT + "p")
    text = "\n".join(map(_text, paragraphs))
    has_formula = _TABLE + "formula" in cell.attrib
    if kind == "date":
        moment = datetime.fromisoformat(cell.attrib[_OFFICE + "date-value"])
        return day_cell(moment, lambda day: text or f"{day:%Y-%m-%d}")
    if kind == "boolean":
        return cell.attrib[_OFFICE + "boolean-value"].capitalize()
    if kind not in ("float", "currency", "percentage") or _OFFICE + "value" not in cell.attrib:
        if has_formula and not paragraphs:
            return NO_STORED_VALUE
        return text or cell.get(_OFFICE + "string-value", "")
    if has_formula and text.startswith(("#", "Err:")):
        return text  # an error, which older programs store as the number 0

    number = float(cell.attrib[_OFFICE + "value"])
    added = _NUMERAL.sub(" ", text, count=1)
    if kind == "currency" and not unit_in(added).currency:
        added = "¤"
    if kind == "percentage":
        return shown(number, Style(show=lambda _: text, added=added or "%", scale=2))
    if not text or not (has_format or added.strip(" -")):
        return bare_cell(number)
    return shown(number, Style(show=lambda _: text, added=added, scale=_scale(number, text)))


def _scale(number: float, text: str) -> int:
    """The power of ten by which the digits that are shown differ from the number."""
    sizes = [abs(float(one.numeral)) for one in readings(text).values()]
    powers = [round(math.log10(size / abs(number))) for size in sizes if size and number]
    return min(powers, key=abs, default=0)


def _text(element: Element) -> str:
    """The text that an element shows. A run of spaces is stored as an element with a count."""
    parts = [element.text or ""]
    if element.tag == _TEXT + "s":
        parts.append(" " * int(element.get(_TEXT + "c", 1)))
    if element.tag in (_TEXT + "tab", _TEXT + "line-break"):
        parts.append("\t" if element.tag.endswith("tab") else "\n")
    for child in element:
        parts += [_text(child), child.tail or ""]
    return "".join(parts)


def _runs(elements: Iterable[Element], direction: str) -> Iterator[tuple[range, Element]]:
    """Each element with the rows, or the columns, that it stands for."""
    start = 0
    for element in elements:
        stop = start + _count(element, f"{direction}-repeated")
        yield range(start, stop), element
        start = stop


def _count(element: Element, attribute: str) -> int:
    return int(element.get(f"{_TABLE}number-{attribute}", 1))


def _is_hidden(element: Element) -> bool:
    return element.get(_TABLE + "visibility") in ("collapse", "filter")
