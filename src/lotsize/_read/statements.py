"""Inputs that a line of text gives, as in "Table 2. Results for h = 4" or "Decay rate: 5%"."""

import re
from dataclasses import dataclass

from . import trade_names
from .names import Names
from .units import MONEY, unit_in

NUMBER = rf"""
    (?:[-−–+]\ ?)? (?:{MONEY}\ ?)? \.?\d+ (?:[.,/]\d+|\ \d{{3}}(?![\d.,]*\d))*
    (?:e-?\d+|\ ?×\ ?10\^?[-−]?\d+)? (?:\ ?%)?
"""
# More arithmetic after a number, as in "D = 100 - 2p" or "h = 0.2 × 20".
GOES_ON = r"[\w^(]|\ *[-−–+×·]\ *\w"

_NUMBER = re.compile(rf"(?<![\w.]) (?>{NUMBER})", re.VERBOSE)
_LINK = re.compile(
    r"""(?: [=:≈\t] | \b(?: is|are|was|of|at|to|by|from|equals?|set|fixed|raised|cut
                          | (?:in|de)creas\w+|reduced )\b | \ )+ $""",
    re.VERBOSE | re.IGNORECASE,
)
_WORD = re.compile(r"(?:[^\s,;:=()]+(?: ?\([^()=]*\))?)")
_UNIT = re.compile(r"(?: ?/ ?\w+| per \w+| \w+|\w+|¢)")
_YEAR = re.compile(r"20(0[1-9]|[1-4]\d)")
_MOST_WORDS = 4  # in a name
_LONGEST_LINE = 1000  # characters that are looked at


@dataclass(frozen=True, kw_only=True)
class Statement:
    """An input, and the value that some text gives it."""

    name: str
    label: str  # the name as it was typed
    value: str  # as it was typed, with its unit, and with any arithmetic that follows
    words: str  # all of it


def statements_in(line: str, names: Names) -> list[Statement]:
    """Each number of a line that has an input's name before it, or that is a percentage of one."""
    line = line[:_LONGEST_LINE]
    found = []
    for number in _NUMBER.finditer(line):
        before, after = line[: number.start()], line[number.end() :]
        value = number[0] + _rest_of_value(after)
        link = _LINK.search(before[-40:])
        if link is None or (link[0].isspace() and _YEAR.fullmatch(number[0])):
            labels = []
        else:
            labels = _endings(before.removesuffix(link[0]), is_linked=link[0] != " ")
        if number[0].endswith("%"):  # as in "Allow for 5% spoilage"
            labels += [one for one in _beginnings(after) if len(one) > 2]
        for label in labels:
            name = names.name_of(label) or trade_names.input_called(label)
            if name in names.inputs:
                words = f"{label}{link[0] if link else ' '}{value}"
                words = " ".join((words if words in line else line).split())
                found.append(Statement(name=name, label=label, value=value, words=words))
                break
    return found


def _rest_of_value(after: str) -> str:
    """The unit that follows a number, or the arithmetic that makes it no plain number."""
    if arithmetic := re.match(rf"(?:{GOES_ON})[\w.]*", after, re.VERBOSE):
        return arithmetic[0]
    rest = ""
    while (word := _UNIT.match(after, len(rest))) and not unit_in(word[0]).unknown:
        rest += word[0]
    return rest if unit_in(rest).words else ""


def _endings(text: str, *, is_linked: bool) -> list[str]:
    """The last few words, longest first. A lone letter counts only before "=", "is" or the like."""
    words = list(_WORD.finditer(text))[-_MOST_WORDS:]
    endings = [text[word.start() :].strip() for word in words]
    in_brackets = re.findall(r"\((\w+)\)$", text)  # as in "the cost (A) is 50"
    return [one for one in endings + in_brackets if is_linked or len(one) > 2]


def _beginnings(text: str) -> list[str]:
    words = list(_WORD.finditer(re.split(r"[,;:=.\t]|\band\b", text)[0]))[:_MOST_WORDS]
    return [text[: word.end()].strip() for word in reversed(words)]
