"""The unit that some words name, in a header, in a cell or in a workbook's number format.

No unit is ever converted. We only need to know whether a number is a percentage, and whether its
unit could differ from that of another number.
"""

import re
from dataclasses import dataclass
from functools import lru_cache

_CURRENCIES = {
    "$": r"(us)?\$|usd|dollars?",
    "€": "€|eur|euros?",
    "£": "£|gbp",
    "₹": r"₹|inr|rs\.?|rupees?",
    "zł": "zł|pln",
}
_OTHER_CURRENCY = (
    r"[a-z]{1,2}\$|[¤¥\u20a0-\u20c0]|kr\.?|kč|chf|cad|aud|nzd|czk|huf|brl|zar|mxn|rub|jpy|cny|rmb"
    r"|sek|nok|dkk"
)
MONEY = f"(?i:{'|'.join([*_CURRENCIES.values(), _OTHER_CURRENCY])})"

_TIMES = {
    "year": r"year(s|ly)?|yrs?|annum|annual(ly|ised|ized)?|p\. ?a\.?|pa|/a",
    "quarter": "quarter(s|ly)?|qtrs?",
    "month": "month(s|ly)?|mths?|mos?",
    "week": "week(s|ly)?|wks?",
    "day": "days?|daily",
    "hour": "hour(s|ly)?|hrs?",
    "minute": "minutes?|mins",
}
PACKS = ("case", "pack", "carton", "box", "pallet", "dozen")
_GOODS = {pack: f"{pack}(e?s)?" for pack in PACKS} | {
    "kg": "kgs?|kilo(gram)?s?",
    "tonne": "ton(ne)?s?",
    "lb": "lbs?",
    "litre": "lit(re|er)s?",
}
_PER_CENT = "%|per ?cent(age)?|pct"
_MULTIPLE = (
    r"[x×]?(10|1?00+s?)|k|k(usd|eur)|[km][$€£]|hundreds?|thousands?|tsd|[mb]illions?|mn|mio|bn|lakhs?|crores?"
    r"|¢|cents?|cts?|pence|paise|‰|bps?"
)
# These say nothing that could differ from one column to the next.
_NEUTRAL = (
    r"per|in|of|units?|items?|pieces?|pcs?|each|ea|orders?|set-?ups?|cycles?|times?|fraction"
    r"|1/|[/()\[\],:_*^'’$−–-]"
)
_WORD = re.compile(
    r"p\. ?a\b\.?|per ?cent(?:age)?|set-?ups?|1/|/a\b|\b[km][$€£]|\b[a-z]{1,2}\$"
    r"|[x×]?\d+s?|[^\W\d_]+\.?|\S",
    re.IGNORECASE,
)
_START_OF_WORD = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")  # CreditDays is two words


@dataclass(frozen=True, kw_only=True)
class Unit:
    """What some words say of a number's unit. Each field is empty if they say nothing of it."""

    per_cent: bool = False
    currency: str = ""
    time: str = ""
    goods: str = ""  # a pack or a measure, in place of single units
    multiple: str = ""  # a word that changes the size of the number, such as "thousands" or "¢"
    unknown: str = ""  # the words that are none of these

    @property
    def words(self) -> str:
        """The known part of the unit. It is empty for words such as "per unit"."""
        parts = ("%" if self.per_cent else "", self.multiple, self.currency, self.goods, self.time)
        return " ".join(filter(None, parts))

    @property
    def foreign(self) -> str:
        """The part that is no per cent sign, currency or time, and so would need converting."""
        return self.multiple or self.goods or self.unknown


@lru_cache(maxsize=4096)
def unit_in(text: str) -> Unit:
    """The unit that some text names.

    >>> unit_in("($ per unit per yr)").words, unit_in("000s").foreign
    ('$ year', '000s')
    """
    found: dict[str, str] = {}
    unknown = []
    text = re.sub(
        r"\ban? (?=[a-z])", "per ", _START_OF_WORD.sub(" ", text)
    )  # as in "units a month"
    for word in _WORD.findall(text):
        kind, meaning = _meaning(word)
        if kind == "unknown" or found.setdefault(kind, meaning) != meaning:
            unknown.append(word)  # so is the second time in "days per year"
    found.pop("neutral", None)
    per_cent = found.pop("per_cent", None) is not None
    return Unit(per_cent=per_cent, unknown=" ".join(unknown), **found)


@lru_cache(maxsize=4096)
def _meaning(word: str) -> tuple[str, str]:
    """The field of `Unit` that a word belongs to, and its usual spelling."""
    text = word.casefold().removesuffix(".") or word
    for kind, table in (("currency", _CURRENCIES), ("time", _TIMES), ("goods", _GOODS)):
        for meaning, pattern in table.items():
            if re.fullmatch(pattern, text):
                return kind, meaning
    if re.fullmatch(_PER_CENT, text):
        return "per_cent", ""
    if re.fullmatch(_MULTIPLE, text) and word != "K":  # the capital is a usual symbol for a cost
        return "multiple", word
    if re.fullmatch(_OTHER_CURRENCY, text):
        return "currency", text.upper()
    return ("neutral", "") if re.fullmatch(_NEUTRAL, text) else ("unknown", word)


def is_a_unit(text: str) -> bool:
    """Whether all of some text is such as "%", "per year" or "(units)"."""
    if re.fullmatch(r"(per |/).*|\([^()]*\)|\[.*\]|units|pcs", text, re.IGNORECASE):
        return True
    unit = unit_in(text)
    return bool(unit.words) and not unit.unknown
