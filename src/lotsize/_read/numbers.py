"""The one parser for a number, as people type it, papers print it and workbooks show it."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache
from numbers import Integral, Real
from typing import Any

from .grid import Shown, typed
from .units import MONEY, Unit, unit_in

DASH = re.compile(r"[-‐‑‒–—―−]{1,3}")
DITTO_MARK = re.compile(r"""["“”„″〃»]|''|’’|,,|-?do-?\.?|ditto""", re.IGNORECASE)

_LONGEST_NUMBER = 80  # characters
_TO_ASCII = str.maketrans("−–‐‑‒’⁄", "-----'/", "\N{ZERO WIDTH SPACE}")
_TO_ASCII |= {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}  # East Asian full-width forms
_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
# These mark an optimum, a footnote or a trend.
_MARKS = re.compile(r"^[*∗⋆★†‡\s]+|(\^[a-z]|[\^*∗⋆★†‡§ᵃᵇᶜᵈ←↑↓↗↘\s])+(?=%?$)")
_POWER_OF_TEN = re.compile(r"\s*[×x·⋅]\s*10(\^\{?([+-]?\d\d?)\}?|([⁻⁰¹²³⁴-⁹]+|[+-]\d\d?))")
_RAISED_POINT = re.compile(r"(?<=\d)·(?=\d+$)")  # older journals print 0·25
_NUMBER = re.compile(
    rf"""
    '?                                      # a spreadsheet's mark for text
    (?P<bracket>\()?                        # accountants write -5 as (5)
    (?P<sign>[+-])? \s*
    (?P<before>{MONEY}|%)? \s*
    (?P<sign_after_money>[+-])?
    (?P<digits>[.,]?[0-9](?:[0-9.,'\s]*[0-9])?\.?)
    (?P<exponent>[eE][+-]?[0-9]{{1,2}}(?![0-9]))?
    (?:\s*/\s*(?P<below>0*[1-9][0-9]*(?:\.[0-9]+)?))?
    (?P<after>.*?)
    (?(bracket) \) | (?P<sign_at_end>-)? )
    """,
    re.VERBOSE,
)
_SIGNS = ("bracket", "sign", "sign_after_money", "sign_at_end")
_DIGITS = r"""
    (?P<whole>
        \d*                                         # not grouped
      | [1-9]\d{{0,2}} (?P<gap>[{thousands}'\s])    # or grouped, always by one mark:
        (?: (?:\d{{3}}(?P=gap))* | (?:\d\d(?P=gap))+ )  # in threes, or in twos as in India
        \d{{3}}
    )
    (?: [{decimal}] (?P<decimals>\d*) )?
"""
_DIGITS_BY_MARK = {
    ".": re.compile(_DIGITS.format(decimal=".", thousands=","), re.VERBOSE),
    ",": re.compile(_DIGITS.format(decimal=",", thousands="."), re.VERBOSE),
}


@dataclass(frozen=True, kw_only=True)
class Number:
    """A number as a cell gives it."""

    numeral: str  # plain, with the trailing zeros that were typed
    unit: Unit = Unit()
    sign: str = ""  # "+" or "-", if one was typed
    denominator: float | None = None  # of a fraction such as 30/365

    @property
    def text(self) -> str:
        """The number as a plain numeral, so that 4.50% is 0.0450."""
        return f"{Decimal(self.numeral).scaleb(-2):f}" if self.unit.per_cent else self.numeral

    @property
    def value(self) -> float:
        """The number."""
        return float(self.text)

    def as_per_cent(self) -> "Number":
        """The number as it is meant under a header that says "%"."""
        return replace(self, unit=replace(self.unit, per_cent=True))


def readings(cell: Any) -> Mapping[str, Number]:
    """What a cell means, for each decimal mark that fits it. It is empty if the cell is no number.

    >>> {mark: number.numeral for mark, number in readings("$1,250").items()}
    {'.': '1250', ',': '1.250'}
    """
    if isinstance(cell, str | Decimal):
        return _readings_of_text(str(cell)) if len(str(cell)) <= _LONGEST_NUMBER else {}
    is_finite = isinstance(cell, Integral) or (isinstance(cell, Real) and math.isfinite(cell))
    if isinstance(cell, bool) or not is_finite:
        return {}
    if isinstance(cell, Shown):
        return dict.fromkeys(".,", _stored_number(cell))
    numeral = str(cell) if isinstance(cell, Integral) else repr(float(cell)).removesuffix(".0")
    return dict.fromkeys(".,", Number(numeral=numeral, sign="-" if cell < 0 else ""))


def is_number(cell: Any) -> bool:
    """Whether a cell is a number, with no word beside it that we don't know."""
    return any(not number.unit.unknown for number in readings(cell).values())


@lru_cache(maxsize=4096)
def _readings_of_text(text: str) -> Mapping[str, Number]:
    text = _MARKS.sub("", text.translate(_TO_ASCII))
    text = _POWER_OF_TEN.sub(lambda power: power.expand(r"e\2\3").translate(_SUPERSCRIPTS), text)
    found = _NUMBER.fullmatch(_RAISED_POINT.sub(".", text))
    signs = [found[group] for group in _SIGNS if found[group]] if found else []
    if found is None or len(signs) > 1 or found["digits"] == "000":  # which means thousands
        return {}
    sign = signs[0].replace("(", "-") if signs else ""
    unit = unit_in(f"{found['before'] or ''} {found['after']}")
    denominator = float(found["below"]) if found["below"] else None

    numbers = {}
    for mark, pattern in _DIGITS_BY_MARK.items():
        if digits := pattern.fullmatch(found["digits"]):
            whole = re.sub(r"\D", "", digits["whole"]) or "0"
            decimals = "." + digits["decimals"] if digits["decimals"] else ""
            numeral = sign.strip("+") + whole + decimals + (found["exponent"] or "")
            if denominator:
                numeral = repr(float(numeral) / denominator)
            numbers[mark] = Number(numeral=numeral, unit=unit, sign=sign, denominator=denominator)
    return numbers


def _stored_number(cell: Shown) -> Number:
    """A workbook's number with all its digits, and with the unit that its format adds."""
    unit = unit_in(cell.style.added.replace("+", ""))
    numeral = Decimal(repr(float(cell)).removesuffix(".0"))
    if unit.per_cent:
        numeral = numeral.scaleb(cell.style.scale)
    elif cell.style.scale in (-3, -6, -9):  # 12000 is stored, and only shown as 12k
        unit = replace(unit, multiple="", unknown="")
    elif cell.style.scale:
        unit = replace(unit, unknown="a moved point")
    sign = "-" if cell < 0 else "+" if "+" in cell.style.added else ""
    return Number(numeral=f"{numeral:f}", unit=unit, sign=sign)


def number_as_shown(cell: Shown) -> Number | None:
    """A workbook's number with just the digits that its format shows, if it shows any."""
    stored = _stored_number(cell)
    scale = 0 if stored.unit.per_cent else cell.style.scale
    options = [one for one in readings(typed(cell)).values() if one.denominator is None]
    numerals = [Decimal(one.numeral).scaleb(-scale).copy_sign(Decimal(cell)) for one in options]
    if not numerals:
        return stored if not cell else None  # accountants show zero as a dash
    nearest = min(numerals, key=lambda numeral: abs(numeral - Decimal(stored.numeral)))
    return replace(stored, numeral=str(nearest))


@dataclass(frozen=True, kw_only=True)
class Marks:
    """The decimal mark by which to read a cell that has two readings; empty if it is unknown."""

    without_comma: str = "."  # for a cell such as 1.250
    with_comma: str = ""  # for a cell such as 1,250
    is_given: bool = False  # by the user, so that a cell which only the other mark fits is refused

    def number(self, cell: Any) -> Number | None:
        """The number in a cell, if it holds one. Doubt raises ValueError."""
        found = readings(cell)
        mark = self.with_comma if "," in str(cell) else self.without_comma
        if mark in found or not found:
            return found.get(mark)
        if self.is_given:
            raise ValueError(f"{cell!r} is not a number with the decimal mark {mark!r}")
        meanings = list(dict.fromkeys(number.numeral for number in found.values()))
        if len(meanings) > 1:
            raise ValueError(
                f"{cell!r} is ambiguous: it could be {' or '.join(meanings)}; give --decimal . or"
                " --decimal , (in Python, decimal=)"
            )
        return next(iter(found.values()))


def given_marks(decimal: str) -> Marks:
    """The marks of a user who has said which is the decimal one."""
    if decimal not in (".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {decimal!r:.60}")
    return Marks(without_comma=decimal, with_comma=decimal, is_given=True)


def proven_marks(columns: Iterable[list[Any]], *, expects_points: bool) -> Marks:
    """A table's decimal mark, from those of its numbers that have only one reading.

    Where points are expected, a decimal comma puts 1.250 in doubt, but does not make it 1250.
    """
    proven: set[str] = set()
    for cells in columns:
        try:
            whole = "".join(cells)
        except TypeError:  # some are a workbook's numbers
            cells = [cell for cell in cells if isinstance(cell, str)]
            whole = "".join(cells)
        for mark in {".", ","} - proven:
            marked = (cell for cell in cells if mark in cell) if mark in whole else ()
            if any(list(readings(cell)) == [mark] and is_number(cell) for cell in marked):
                proven.add(mark)
    only = min(proven) if len(proven) == 1 else ""
    if expects_points:
        return Marks(without_comma="" if "," in proven else ".", with_comma=only)
    return Marks(without_comma=only, with_comma=only)
