"""Numbers as people type them: decimal commas, thousands marks, currency and per cent."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, NamedTuple

from .reading import Percentage

_CODES = r"USD|EUR|GBP|CHF|INR|JPY|CNY|CAD|AUD|SEK|NOK|DKK|PLN|Rs\.?|kr\.?|zł"
_MONEY = rf"(?:[A-Z]{{0,2}}[$¢£¤¥\u20a0-\u20c0]|{_CODES})"
_DRESSED = re.compile(
    rf"'?(?P<open>\()?(?P<sign>[+-])?\s*(?P<before>{_MONEY})?\s*(?P<inner>[+-])?"
    rf"(?P<digits>[0-9.,][0-9.,'\s]*?)(?P<power>[eE][+-]?[0-9]{{1,2}})?\s*"
    rf"(?:(?P<percent>%)|(?P<after>{_MONEY}))?\s*(?(open)\)|(?P<trailing>-)?)"
)
_WRITTEN_WITH = {
    point: re.compile(
        rf"(\d*|[1-9]\d{{0,2}}([{other}'\s])(?:(?:\d{{3}}\2)*|(?:\d\d\2)+)\d{{3}})(?:[{point}](\d*))?"
    )
    for point, other in (".,", ",.")
}
_VARIANTS = str.maketrans("\N{MINUS SIGN}\N{EN DASH}’", "--'", "\u200b")
_VARIANTS |= {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}  # East Asian full-width forms


class Numeral(NamedTuple):
    """`readings` gives plain text, trailing zeros kept, for each decimal mark that fits."""

    readings: dict[str, str]
    percent: bool = False
    money: bool = False


def parse(cell: Any) -> Numeral:
    if not isinstance(cell, str):
        return Numeral(dict.fromkeys(".,", repr(float(cell))), isinstance(cell, Percentage))
    found = _DRESSED.fullmatch(cell.translate(_VARIANTS).strip()) if len(cell) < 60 else None
    signs = (
        [found[part] for part in ("open", "sign", "inner", "trailing") if found[part]]
        if found
        else []
    )
    if not found or len(signs) > 1:
        return Numeral({})
    readings = {}
    for mark, pattern in _WRITTEN_WITH.items():
        if (parts := pattern.fullmatch(found["digits"].strip())) and (parts[1] or parts[3]):
            text = "-" * (signs not in ([], ["+"])) + (re.sub(r"\D", "", parts[1]) or "0")
            text += (f".{parts[3]}" if parts[3] else "") + (found["power"] or "")
            readings[mark] = f"{Decimal(text).scaleb(-2):f}" if found["percent"] else text
    return Numeral(readings, bool(found["percent"]), bool(found["before"] or found["after"]))


def decimal_mark(numerals: Iterable[Numeral], separator: str) -> tuple[str, str]:
    """The marks by which to read a doubtful 1.250 and 1,250; empty if the file can't say."""
    seen = {next(iter(one.readings)) for one in numerals if len(one.readings) == 1}
    shown = seen.pop() if len(seen) == 1 else "?" if seen else ""
    if separator in (",", ""):  # where a decimal point is the rule, one stray comma proves nothing
        return "." if shown in (".", "") else "", shown.strip("?")
    return shown.strip("?"), shown.strip("?")


def plain_number(
    name: str, unit: str, cell: Any, numeral: Numeral, marks: tuple[str, str], forced: bool
) -> Any:
    """The cell as a plain numeral, or unchanged if it is none. Doubt raises ValueError."""
    if not numeral.readings:
        return cell
    shown = f"{cell:.0%}" if isinstance(cell, Percentage) else repr(cell)
    if (numeral.percent and "fraction" not in unit) or (numeral.money and "money" not in unit):
        raise ValueError(f"{name} is in {unit}, so it can't be {shown}")
    mark = marks["," in str(cell)]
    if forced and mark not in numeral.readings:
        raise ValueError(f"{name} {shown} is not a number with the decimal mark {mark!r}")
    options = list(dict.fromkeys(numeral.readings.values()))
    if len(options) > 1 and not mark:
        raise ValueError(
            f"{name} {shown} is ambiguous: it could be {' or '.join(options)}; give --decimal . or"
            " --decimal ,"
        )
    return numeral.readings.get(mark, options[0])
