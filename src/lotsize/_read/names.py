"""The one parser for a name: which input or result a header or a label names, and in what unit."""

import re
import shlex
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from . import trade_names
from .numbers import is_number
from .units import Unit, unit_in

# The headers of a one-at-a-time table's first columns, and the label of its base case.
PARAMETER_WORDS = re.compile(r"\b(param(eter)?s?|inputs?|factors?|variables?)\b", re.IGNORECASE)
VALUE_WORDS = re.compile(r"\b(values?|levels?)\b", re.IGNORECASE)
CHANGE_WORDS = re.compile(r"\b(?:changes?|changed|variations?|deviations?)\b|[Δ∆]", re.IGNORECASE)
BASE_WORDS = re.compile(
    r"\b(base(line)?|basic|original|initial|nominal|benchmark|default)\b", re.IGNORECASE
)

_AROUND_A_CHANGE = re.compile(
    rf"{CHANGE_WORDS.pattern}|%|\b(per ?cent(age)?|pct|in|of|the|relative)\b|[,:]", re.IGNORECASE
)
_CODE_HEADER = re.compile(
    r"(?<![a-z])(sku|code|id|no|nr|number|item|article|part|product|material|ref|reference"
    r"|barcode|ean|upc|gtin|isbn|plu)\W*$",
    re.IGNORECASE,
)
_MARKS = re.compile(r"[*∗⋆★†\\{}^]|^optimal\b", re.IGNORECASE)  # of an optimum, or of LaTeX
_MATHS = re.compile(r"\$([^$()]+)\$")
_BRACKETS = re.compile(r"[(\[](?P<inside>[^()\[\]]*)[)\]]")
_JOINERS = re.compile(r"[\s_.\-\ufeff\u200b\u00ad\u2010\u2011]+")
_UNIT_IN_OWN_WORDS = re.compile(
    rf"""(?:\bper\b|/|\bin\b)\ ?\S+ | \b(?:\w+ly|annual|pct|percent\w*|cents|'?1?000s?)\b | [$€£]
       | (?<!\d)(?<!\d\ )(?:%|(?:day|week|month|case|carton|pallet|dozen|thousand)s\b)
       | {CHANGE_WORDS.pattern}""",
    re.VERBOSE | re.IGNORECASE,
)
_BEFORE_A_UNIT = re.compile(r"[\s_,]+|(?=[%/])")
_GREEK = re.compile(r"[α-ω]")
_SPELLINGS = {"lamda": ("lambda", "lam", "lamda", "lmbda")}  # Unicode's own has no b
_SHORTEST_WORD = 3  # in a shorter name, such as T or t, the case matters
_LONGEST_HEADER = 200  # characters that are looked at


@dataclass(frozen=True, kw_only=True)
class Heading:
    """What a header says. `name` is None if it names no input or result."""

    name: str | None = None
    words: str = ""  # those that may give a unit, or speak of a change
    is_mapped: bool = False  # the user has said what its name is, or that it has none
    is_settled: bool = False  # and has done so for the whole header, with whatever it adds

    @property
    def unit(self) -> Unit:
        """The unit that the header gives."""
        return unit_in(self.words)

    @property
    def says_change(self) -> bool:
        """Whether the header speaks of a change, as ``ΔTC`` does."""
        return bool(CHANGE_WORDS.search(self.words.replace("_", " ")))


@dataclass(frozen=True, kw_only=True)
class Names:
    """The names that a table may use.

    Attributes
    ----------
    inputs, results
        The model's own names. A list of items has no results.
    mapping
        The user's own headers, each with its name, or with None if it is to be set aside.
    takes_any_word
        Whether any word may head a column, as for a model function that takes the whole row.
    """

    inputs: tuple[str, ...]
    results: tuple[str, ...] = ()
    mapping: tuple[tuple[Any, str | None], ...] = ()
    takes_any_word: bool = False
    _seen: dict[str, Heading] = field(default_factory=dict, init=False, compare=False)

    @property
    def are_printed(self) -> bool:
        """Whether the table is a paper's, and not a list of items."""
        return bool(self.results)

    def heading(self, header: Any) -> Heading:
        """The meaning of a header such as ``Q*``, ``decay_rate (%)`` or ``% change in TC``."""
        text = _tidy(header)
        if text not in self._seen:
            self._seen[text] = self._heading(text)
        return self._seen[text]

    def name_of(self, text: Any) -> str | None:
        """The name that some text spells."""
        return self.heading(text).name

    def parameter(self, label: Any) -> str | None:
        """The input that a label names, as in ``h``, ``h = 2.5`` or ``Holding cost (h)``."""
        text = _tidy(label)
        in_brackets = [match["inside"] for match in _BRACKETS.finditer(text)]
        before_a_value = re.split(r"=|\(\s*[\d.]", text)[0]
        parts = (text, before_a_value, *in_brackets, text.rpartition(",")[2])
        is_several = len({self.name_of(one) for one in text.split(",")} & {*self.inputs}) > 1
        found = (name for name in map(self.name_of, parts) if name in self.inputs)
        return None if is_several else next(found, None)

    def knows(self, cell: Any) -> bool:
        """Whether a cell could head one of the table's own columns."""
        if not isinstance(cell, str) or not cell or is_number(cell):
            return False
        heading = self.heading(cell)
        if heading.name or heading.is_mapped or (self.takes_any_word and cell.isidentifier()):
            return True
        return self.are_printed and len(cell.split()) <= 3 and bool(PARAMETER_WORDS.search(cell))

    def recognises(self, cell: Any) -> bool:
        """Whether a cell holds one of the names, or a trade name for one."""
        if not isinstance(cell, str) or not cell or cell[0].isdigit():
            return self.knows(cell)
        return self.knows(cell) or trade_names.input_called(_tidy(cell)) in self.inputs

    def mapped_names(self, text: Any) -> list[str | None]:
        """All the names that the user has given to just this text."""
        exact = [name for key, name in self.mapping if _tidy(key) == _tidy(text)]
        return exact or [name for key, name in self.mapping if is_same(text, key)]

    def _heading(self, text: str) -> Heading:
        for label, rest in _ways_to_split(text):
            mapped = self.mapped_names(label)
            name = mapped[0] if mapped else self._own_name(label)
            if not mapped and name is None:
                continue
            if rest and not mapped and trade_names.input_called(text) not in (None, name):
                break  # "Holding cost (%)" is rather the holding rate
            words = [rest]
            if mapped and len(label) >= _SHORTEST_WORD:  # as "Sales per month" is
                words += _BRACKETS.findall(label)
                if name != "order_multiple":  # the pack in "Units per case" is no unit of it
                    words += _UNIT_IN_OWN_WORDS.findall(_BRACKETS.sub("", label).replace("_", " "))
            return Heading(
                name=name,
                words=" ".join(words),
                is_mapped=bool(mapped),
                is_settled=bool(mapped) and (not rest or self._own_name(label) == name),
            )
        return Heading(words=text)

    def _own_name(self, spelling: str) -> str | None:
        names = (*self.inputs, *self.results)
        if spelling in names:
            return spelling
        spellings = {_key(one) for one in (spelling, *_in_latin_letters(spelling))}
        alike = {name for name in names if _key(name) in spellings}
        return alike.pop() if len(alike) == 1 else None


def plain(header: Any) -> str:
    """A header without its case, spaces and joiners."""
    return _JOINERS.sub("", _tidy(header)).casefold()


def is_same(one: Any, other: Any) -> bool:
    """Whether two texts spell the same name."""
    return _key(_tidy(one)) == _key(_tidy(other))


def is_only_a_change(header: Any) -> bool:
    """Whether a header is just ``%`` or ``% change``, perhaps numbered because it is repeated."""
    text = re.sub(r"_\d+$", "", _tidy(header)).replace("_", " ")
    says_so = CHANGE_WORDS.search(text) or unit_in(text).per_cent
    return bool(says_so) and not _AROUND_A_CHANGE.sub("", text).strip("()[] ")


def heads_codes(header: str) -> bool:
    """Whether a header ends in a word such as "code", as ``ItemNo`` does."""
    return _CODE_HEADER.search(re.sub("(?<=[a-z])(?=[A-Z])", " ", header)) is not None


def quoted(header: Any) -> str:
    """A header as it must be typed on the command line."""
    text = " ".join(str(header).split())
    if re.search(r'["$`!\\]', text):
        return shlex.quote(text)
    return text if re.fullmatch(r"\w+", text) else f'"{text}"'


def _tidy(text: Any) -> str:
    """Text with its subscripts and special forms as ordinary characters."""
    return unicodedata.normalize("NFKC", str(text)[:_LONGEST_HEADER]).strip()


@lru_cache(maxsize=4096)
def _key(text: str) -> str:
    joined = _JOINERS.sub("", text)
    return joined.casefold() if len(joined) >= _SHORTEST_WORD else joined


def _ways_to_split(text: str) -> Iterator[tuple[str, str]]:
    """Each part of a header that could be its name, longest first, with the rest of the header."""
    yield text, ""
    text = _MARKS.sub("", _MATHS.sub(r"\1", text)).strip()
    yield text, ""
    inside = " ".join(_BRACKETS.findall(text))
    label = _BRACKETS.sub("", text).strip()
    yield label, inside
    for gap in reversed(list(_BEFORE_A_UNIT.finditer(label))):
        tail = label[gap.end() :]
        unit = unit_in(tail)
        if unit.unknown:
            break
        if unit.words or tail.lower().startswith(("per", "/")):
            yield label[: gap.start()], f"{tail} {inside}"
    spaced = re.sub(r"_(?=change|pct|percent)", " ", label)
    if CHANGE_WORDS.search(spaced) or re.search("%|pct|cent", spaced, re.IGNORECASE):
        around = " ".join(found[0] for found in _AROUND_A_CHANGE.finditer(spaced))
        yield _AROUND_A_CHANGE.sub(" ", spaced).strip(), f"{around} {inside}"


def _in_latin_letters(text: str) -> list[str]:
    """The ways to type a symbol that has a Greek letter, such as theta1 for θ1."""
    letter = _GREEK.search(text)
    if letter is None:
        return []
    word = unicodedata.name(letter[0]).split()[-1].lower()
    return [text.replace(letter[0], one) for one in _SPELLINGS.get(word, (word,))]
