"""Excel's number formats, such as ``#,##0.00 "kg"``: how they show a number, and what they add.

A format has up to three sections for numbers, parted by semicolons: for those above zero, those
below, and zero. A section may instead start with its own condition, such as ``[<1]``. In a section,
``0`` is a digit that is always shown, and ``#`` and ``?`` are digits that are shown if needed.
Text in quotation marks, or after a backslash, is shown as it is.
"""

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import lru_cache, partial
from typing import NamedTuple

from ..grid import Style, shown
from ..units import unit_in
from .sheet import bare_cell

GENERAL = "General"
# The formats that an xlsx file gives only by their numbers. 14 to 17 are dates.
BUILT_IN = {1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 11: "0.00E+00"}
BUILT_IN |= {12: "# ?/?", 13: "# ??/??", 14: "mm-dd-yy", 15: "d-mmm-yy", 16: "d-mmm", 17: "mmm-yy"}
BUILT_IN |= dict.fromkeys((5, 6, 37, 38, 41, 42), "#,##0;(#,##0)")
BUILT_IN |= dict.fromkeys((7, 8, 39, 40, 43, 44), "#,##0.00;(#,##0.00)")
_TOKEN = re.compile(
    r"""
    "(?P<quoted>[^"]*)"?
  | \\(?P<escaped>.)
  | \[\$(?P<currency>[^]-]*)[^]]*\]     # such as [$€-407]
  | \[(?P<condition>[<>=]{1,2}\s*-?\d*\.?\d+)\]
  | (?P<ignored>\[[^]]*\]|[_*].)        # a colour, or padding as wide as some character
  | (?P<general>General|@)
  | (?P<exponent>E[+-]0+)
  | (?P<digit>[0\#?])
  | (?P<mark>[;.,%/])
  | (?P<plain>.)
    """,
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
_LARGEST_DENOMINATOR = 999
_EXACT = Context(prec=1000, rounding=ROUND_HALF_UP)  # room for every digit of any float


class _Token(NamedTuple):
    kind: str  # "text", "digit", "general", "exponent", or one of the marks . , % /
    text: str


class NumberFormat:
    """One format. `number_format` makes each only once."""

    def __init__(self, code: str) -> None:
        sections: list[list[_Token]] = [[]]
        self._conditions: dict[int, str] = {}
        for found in _TOKEN.finditer(code):
            kind = str(found.lastgroup)
            text = found[kind]
            if kind == "mark" and text == ";":
                sections.append([])
            elif kind == "condition":
                self._conditions[len(sections) - 1] = text
            elif kind in ("mark", "digit", "general", "exponent"):
                sections[-1].append(_Token(text if kind == "mark" else kind, text))
            elif kind != "ignored":
                text = "¤" if kind == "currency" and text and not unit_in(text).currency else text
                sections[-1].append(_Token("text", text))
        if len(sections) > 1 and _Token("general", "@") in sections[-1]:  # it is for text
            sections.pop()
        self._is_general = [[token.kind for token in one] for one in sections] in (
            [["general"]],
            [[]],
        )
        self._styles = [_style(tokens) for tokens in sections[:3]]

    def cell(self, stored: float) -> float:
        """The cell that holds a number in this format."""
        if self._is_general:
            return bare_cell(stored)  # type: ignore[no-any-return]
        last = len(self._styles) - 1
        if self._conditions:
            own = [self._conditions.get(section, "<0") for section in range(last)]
            section = next((at for at, one in enumerate(own) if _is_met(one, stored)), last)
        else:
            section = 0 if stored > 0 else 1 if stored < 0 else 2
        return shown(stored, self._styles[section if section <= last else 0])


number_format = lru_cache(maxsize=1000)(NumberFormat)


def _is_met(condition: str, number: float) -> bool:
    bound = float(condition.lstrip("<>= "))
    return ("<" if number < bound else ">" if number > bound else "=") in condition


def _style(tokens: list[_Token]) -> Style:
    pattern = "".join("0" if token.kind == "digit" else token.kind[0] for token in tokens)
    # A comma between digits groups the thousands. Each comma after the last digit divides by 1000.
    scale = -3 * len("".join(re.findall("(?<=0),+(?![,0])", pattern)))
    scale += 2 if "%" in pattern else 0
    added = "".join(token.text for token in tokens if token.kind in ("text", "%"))
    is_grouped = re.search("0,+0", pattern) is not None
    rest = [token for token in tokens if token.kind != ","]
    show = partial(_show, rest, scale=scale, is_grouped=is_grouped)
    return Style(show=show, added=added, scale=scale)


def _show(tokens: list[_Token], stored: float, *, scale: int, is_grouped: bool) -> str:
    """The text that a spreadsheet shows, with a decimal point and without padding."""
    number = Decimal(f"{abs(stored):.15g}").scaleb(scale)  # so that 2.675 is shown as 2.68
    kinds = [token.kind for token in tokens]
    point = kinds.index(".") if "." in kinds else len(kinds)
    before, after = tokens[:point], tokens[point + 1 :]
    places = "".join(token.text for token in after if token.kind == "digit")
    if "digit" not in kinds:
        text = "".join(f"{number:f}" if one.kind == "general" else one.text for one in tokens)
    elif "exponent" in kinds:
        step = max(kinds[:point].count("digit"), 1)  # ##0.0E+0 has exponents in steps of three
        size = Context(prec=step + len(places), rounding=ROUND_HALF_UP).plus(number).adjusted()
        power = size // step * step if number else 0
        at = kinds.index("exponent")
        mantissa = _show(tokens[:at], float(number), scale=-power, is_grouped=False)
        text = f"{mantissa}E{power:+0{len(tokens[at].text) - 1}}{'%' if '%' in kinds else ''}"
    elif "/" in kinds and "digit" in kinds[kinds.index("/") :]:
        text = str(Fraction(number).limit_denominator(_LARGEST_DENOMINATOR))
    else:
        rounded = number.quantize(Decimal(1).scaleb(-len(places)), context=_EXACT)
        whole, _, decimals = f"{rounded:f}".partition(".")
        decimals = decimals.rstrip("0").ljust(len(places.rstrip("#?")), "0")
        digits = iter(decimals)
        end = "".join(next(digits, "") if one.kind == "digit" else one.text for one in after)
        text = _whole(whole, before, is_grouped=is_grouped) + ("." if decimals else "") + end
    text = text.strip()
    needs_sign = stored < 0 and re.search("[1-9]", text) and not re.match(r"\W*[-(]", text)
    return "-" + text if needs_sign else text


def _whole(numeral: str, tokens: list[_Token], *, is_grouped: bool) -> str:
    """The digits before the point, which fill their places from the right."""
    places = "".join(token.text for token in tokens if token.kind == "digit")
    digits = list(numeral.lstrip("0").zfill(len(places.lstrip("#?"))))
    if is_grouped:
        for position in range(len(digits) - 4, -1, -3):
            digits[position] += ","

    pieces = []
    places_left = len(places)
    for token in reversed(tokens):
        if token.kind != "digit":
            pieces.append(token.text)
            continue
        places_left -= 1
        if places_left > 0 and digits:
            pieces.append(digits.pop())
        elif places_left == 0:  # the first place takes all the digits that remain
            pieces.append("".join(digits))
    text = "".join(reversed(pieces))
    return text if places else text + "".join(digits)
