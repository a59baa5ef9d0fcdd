"""The names that stock lists give to the inputs, such as MOQ for `min_order`.

Such a header does not say enough to be used unasked, so it only ever leads to a refusal.
"""

import re
from functools import lru_cache

from .units import unit_in

_WHEN = r"(?:annual|annualised|annualized|yearly|quarterly|monthly|weekly|daily|avg|average)*"
_PER_TIME = r"(?:(?:per|a)?(?:year|yr|annum|quarter|month|week|wk|day)|pa)?"
_WHOSE = r"(?:supplier|vendor|item|product|std|standard|master|outer|inner|purchase)?"
_AMOUNT = r"(?:qty|quantity|size|sz|units)"
_UNITS = r"(?:qty|quantity|units|pieces|pcs|each|ea|kg)"
_PACK = r"(?:pack|pk|case|carton|ctn|box|pallet|casepack|package)"
_KEEPING = r"(?:inventory|stock)?(?:holding|carrying|carry|storage)"

# For each input, the headers that mean it, once they have only their letters, in lower case.
_PATTERNS = {
    "demand_rate": r"(?:demand|usage|sales|consumption|(?:units|qty|quantity)sold|forecast)"
    rf"(?:rate|volume|forecast|{_AMOUNT})?|eau"
    r"|(?:annual|yearly|monthly|weekly|daily)(?:qty|quantity|volume|units|requirements?)"
    r"|(?:units|qty|quantity)per(?:year|month|week|day)",
    "ordering_cost": r"(?:fixed)?(?:order|reorder|setup|changeover|po)(?:cost|fee|charge)s?"
    r"|(?:cost|fee|freight)(?:per|to|of)(?:order|ordering|po|setup)|fixedcost",
    "unit_cost": r"(?:unit|purchase|buy|buying|cost|item)price|(?:cost|price)per(?:unit|item)"
    r"|(?:purchase|item|standard|std|landed)cost",
    "holding_rate": rf"{_KEEPING}(?:cost|charge)?(?:rate|pct|percent|percentage|fraction|factor)"
    rf"|{_KEEPING}charge",
    "holding_cost": rf"(?:unit)?(?:{_KEEPING}costs?|costof{_KEEPING})(?:perunit)?",
    "selling_price": r"(?:sales?|sell|retail|list)price|msrp|rrp",
    "min_order": rf"{_WHOSE}(?:moq(?:in|per)?(?:{_UNITS}|{_PACK}e?s?|order)?"
    rf"|ordermin(?:imum)?{_AMOUNT}?|(?:supplier|vendor)min(?:imum)?"
    rf"|min(?:imum)?(?:(?:order|ord|lot|purchase|buy|batch){_AMOUNT}?|qty|quantity)"
    rf"(?:moq|perorder|{_UNITS})?)",
    "max_order": rf"max(?:imum)?(?:order|ord|lot|purchase|batch){_AMOUNT}?",  # no model has one
    "order_multiple": rf"{_WHOSE}(?:{_PACK}{_AMOUNT}{_UNITS}?|casepack|packs?|packof)|mastercarton"
    rf"|(?:{_UNITS}|items)(?:per|in)?{_PACK}|spq|pack(?:ing|aging)(?:unit|qty|quantity)"
    rf"|(?:order|ord|lot|pack|purchase)?{_AMOUNT}?(?:mult|multiples?|increment)"
    r"|rounding(?:value|qty|quantity)|batchsize",
    "decay_rate": r"(?:decay|deterioration|spoilage|shrink|shrinkage|waste|wastage|perish"
    r"|perishability)(?:rate|pct|percent)?"
    r"|(?:obsolescence|expiry|evaporation|spoil|loss)(?:rate|pct|percent)",
    "discount_rate": r"costofcapital|wacc|hurdlerate|interest(?:rate)?",
    "credit_period": r"(?:credit|payment)(?:terms?|days|period)(?:days)?",
    "shortage_cost": r"(?:backorder|backlog|backordering)(?:cost|penalty)",
    "lost_sale_cost": r"(?:stockout|lostsales?)(?:cost|penalty)",
    "production_rate": r"productioncapacity|outputrate",
    "current_order_quantity": rf"current(?:order|lot|batch){_AMOUNT}",
}
INPUTS = tuple(_PATTERNS)
_TRADE_NAMES = {
    name: re.compile(f"{_WHEN}(?:{pattern}){_PER_TIME}") for name, pattern in _PATTERNS.items()
}
_IN_BRACKETS = re.compile(r"\(.*\)|\[.*\]")
_GIVES_A_VALUE = re.compile(r"[:=]\W*\d|\d ?%")  # as "Decay rate: 5%" does, which heads nothing
_SHARE = re.compile(r"%|percent|pct|fraction|(?<![a-z])(share|ratio|proportion)(?![a-z])")
_ABOUT_KEEPING = re.compile(
    rf"^(?!.*markdown).*{_KEEPING}(?:$|cost|charge|rate|pct|percent|share|ratio|fraction|as|of|per)"
)
# A sum of money for all units or all orders, which no input is.
_TOTAL = re.compile(
    r"^total|total$|(?<!rounding)value$|amount$|^(annual|yearly|monthly)(order|ordering)costs?$"
    r"|^(order|ordering|setup)costs?per(year|month|unit)$"
)


@lru_cache(maxsize=4096)
def input_called(header: str) -> str | None:
    """The input that a header is a usual name for, if any."""
    letters = _letters(header)
    if is_total(header) or _GIVES_A_VALUE.search(header):
        return None
    if _SHARE.search(header.casefold()) and _ABOUT_KEEPING.search(letters):
        return "holding_rate"
    name = next((one for one, pattern in _TRADE_NAMES.items() if pattern.fullmatch(letters)), None)
    if name == "holding_rate" and unit_in(header).currency:  # as in "Holding rate ($/unit)"
        return "holding_cost"
    return name


def is_total(header: str) -> bool:
    """Whether a header names a total, such as "Total holding cost" or "Minimum order value"."""
    return _TOTAL.search(_letters(header)) is not None


def _letters(header: str) -> str:
    return re.sub(r"[\W\d_]+", "", _IN_BRACKETS.sub("", header).casefold())
