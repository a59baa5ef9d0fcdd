"""Inputs that a line of text gives, as in "Table 2. Results for h = 4" or "Decay rate: 5%"."""

import re
from dataclasses import dataclass

from . import trade_names
from .names import Names
from .units import MONEY, unit_in

# Where a number ends in running text. `numbers` says what it means.
NUMBER = rf"""
    (?:[-−–+]\ ?)? (?:{MONEY}\ ?)? \.?\d+ (?:[.,/'’]\d+|\ \d{{3}}(?!\d))*
    (?:e-?\d+|\ ?[×x]\ ?10\^?[-−]?\d+)? (?:\ ?%)?
"""
# More arithmetic after a number, as in "D = 100 - 2p" or "h = 20% of 20".
GOES_ON = r"[\w^(]|\ *[-−–+×·]\ *\w|\ *(?:[*x]|of)\ *\d|\ \d+/"

_NUMBER = re.compile(rf"(?<![\w.]) (?>{NUMBER})", re.VERBOSE)
_LINK = re.compile(
    r"""(?: [=:≈¼(\t] | \ | \b(?: is|are|was|of|at|as|to|from|equals?|set|fixed|taken
                                | (?:raised|cut|reduced|(?:in|de)creas\w+)(?:\ by)? )\b )+ $""",
    re.VERBOSE | re.IGNORECASE,
)
_END_OF_CLAUSE = re.compile(r"[;\t]|, |\d(?![^()]*\))\b ")  # or of the number before
_TUPLES = re.compile(r"\(([^()]+,[^()]+)\) ?= ?\(([^()]+)\)")
_WORD = re.compile(r"(?:[^\s,;:=()\[]+(?: ?[(\[][^()=]*[)\]])?)")
_UNIT = re.compile(r"(?: ?/ ?\w+| per \w+| \w+|\w+|¢)")
# The A of "A saving of 29%" is no input, but that of "A is 50" or "with A set to 50" is.
_ARTICLE = re.compile(
    r"\b(a|(?<![a-z,] )A) +(?=[a-z]{2})"
    r"(?!(is|was|be|equals?|of|at|to|by|from|and|(in|de)creases|rises|falls|changes|\w+ed)\b)"
)
_YEAR = re.compile(r"20(0[1-9]|[1-4]\d)")
_MOST_WORDS = 4  # in a name
_LONGEST_LINK = 40  # characters
_LONGEST_LINE = 1000  # characters that are looked at


@dataclass(frozen=True, kw_only=True)
class Statement:
    """An input, and the value that some text gives it."""

    name: str
    label: str  # the name as it was typed
    value: str  # as it was typed, with its unit, and with any arithmetic that follows
    words: str  # all of it
    is_plain: bool  # whether a sign or a cell's edge ties the two, and not just a sentence


def as_plain_text(text: str) -> str:
    """Running text without the marks of LaTeX, and with one name before each value."""
    text = re.sub(r"\$([^$\d][^$]*)\$(?!\d)", r"\1", text)
    text = re.sub(r"\\,|[\xa0\u2009\u202f]", " ", text)
    text = re.sub(r"\\[()]|\^(?=\{?\*)|[{}\\]", "", text)
    text = re.sub(r"(?<=[^\W\d]) [-–—] (?=\d)", ": ", text)
    text = re.sub(r"(¼ ?\d+):(?=\d)", r"\1.", text)  # some PDFs paste "= 0.1" as "¼ 0:1"

    def one_by_one(tuples: re.Match[str]) -> str:
        pairs = zip(tuples[1].split(","), tuples[2].split(","), strict=False)
        return ", ".join(f"{name.strip()} = {value.strip()}" for name, value in pairs)

    return _TUPLES.sub(one_by_one, text)


def without_articles(text: str) -> str:
    """Text in which "a" and "A" can only be symbols."""
    return _ARTICLE.sub("", text)


def statements_in(line: str, names: Names) -> list[Statement]:
    """Each number of a line that has an input's name before it, or that is a percentage of one."""
    line = as_plain_text(line[:_LONGEST_LINE])
    found = (_statement(number, names) for number in _NUMBER.finditer(line))
    return list(filter(None, found))


def _statement(number: re.Match[str], names: Names) -> Statement | None:
    line = number.string
    before, after = line[: number.start()], line[number.end() :]
    found = _LINK.search(before[-_LONGEST_LINK:])
    link = found[0] if found else ""
    labels = []
    if link and ("=" in link or not _YEAR.fullmatch(number[0])):
        labels = _labels_before(before.removesuffix(link), link)
    if number[0].endswith("%"):  # as in "Allow for 5% spoilage"
        labels += _labels_after(after)

    for label in labels:
        name = names.name_of(label) or trade_names.input_called(label)
        if name in names.inputs:
            value = number[0] + rest_of_value(after)
            words = label + link + value
            words = " ".join((words if words in line else line).split())
            label_has_per_cent = label in before and "%" in before[before.rfind(label) :]
            if label_has_per_cent and "%" not in value:
                value += "%"
            is_plain = re.search("[:=\t]", link) is not None
            return Statement(name=name, label=label, value=value, words=words, is_plain=is_plain)
    return None


def rest_of_value(after: str) -> str:
    """The unit that follows a number, or the arithmetic that makes it no plain number."""
    if arithmetic := re.match(rf"(?:{GOES_ON})[\w.]*", after, re.VERBOSE):
        return arithmetic[0]
    rest = ""
    while (word := _UNIT.match(after, len(rest))) and not unit_in(word[0]).unknown:
        rest += word[0]
    return rest if unit_in(rest).words else ""


def _labels_before(text: str, link: str) -> list[str]:
    """The runs of words that could be a number's name, nearest and longest first.

    A lone letter counts only straight before "=", "is" or the like. After such a link a longer name
    may also stand further back, as in "Decay rate for all items: 5%".
    """
    is_linked = link.strip(" (") != ""
    clause = _END_OF_CLAUSE.split(text)[-1]
    words = list(_WORD.finditer(clause))[-2 * _MOST_WORDS :]
    labels = re.findall(r"\((\w+)\)$", text) if is_linked else []  # as in "the cost (A) is 50"
    for stop in reversed(range(1, len(words) + 1)):
        firsts = words[max(stop - _MOST_WORDS, 0) : stop]
        runs = [clause[first.start() : words[stop - 1].end()] for first in firsts]
        if stop == len(words):
            labels += [run for run in runs if is_linked or len(run) > 2]
        elif is_linked:
            labels += [run for run in runs if " " in run]
    return labels


def _labels_after(text: str) -> list[str]:
    clause = re.split(r"[,;:=.\t]|\band\b", text)[0]
    words = list(_WORD.finditer(clause))[:_MOST_WORDS]
    runs = [clause[: word.end()].strip() for word in reversed(words)]
    return [run for run in runs if len(run) > 2]
