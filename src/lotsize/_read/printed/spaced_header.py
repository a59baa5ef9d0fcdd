"""The header of a table whose columns are separated by spaces, as are the words of a heading."""

import re

from ..names import PARAMETER_WORDS, VALUE_WORDS, Names, is_only_a_change

_WORD = re.compile(r"(?:\([^()]*\)|\[[^\[\]]*\]|[^\s()\[\]])+|\S")  # brackets may hold spaces
_MOST_WORDS = 5  # in one heading
_BELONGS_TO_THE_LAST = re.compile(r"[(\[].*|[*∗]+")
_CHANGE = r"(%|per ?cent(age)?) ?(of )?(changes?|variations?)( ?\(%\))?|changes?( ?\(?%\)?)?"
_OF_A_PARAMETER = r"( (in|of)( the)? (param(eter)?s?|values?)( values?)?( ?\(%\))?)?"
# Headings of several words that name nothing in the model.
_PHRASE = re.compile(
    rf"({_CHANGE}){_OF_A_PARAMETER}"
    r"|(base|basic|initial|original|new|changed|optimal) values?"
    r"|values? of( the)? param(eter)?s?"
    r"|(changing|changed|input|model|system) param(eter)?s?",
    re.IGNORECASE,
)
_CHANGE_IN = re.compile(rf"({_CHANGE}) (in|of) \S+( ?[(\[].*)?", re.IGNORECASE)


def headings(line: str, names: Names) -> list[str]:
    """The line's words, with those that surely make one heading joined."""
    words: list[str] = []
    for word in _WORD.findall(line):
        if words and _BELONGS_TO_THE_LAST.fullmatch(word):
            words[-1] += " " + word
        else:
            words.append(word)

    found = []
    while words:
        longest = min(_MOST_WORDS, len(words))
        count = next((n for n in range(longest, 1, -1) if _is_heading(words[:n], names)), 1)
        found.append(" ".join(words[:count]))
        words = words[count:]
    return found


def _is_heading(words: list[str], names: Names) -> bool:
    text = " ".join(words)
    if _PHRASE.fullmatch(text) or _CHANGE_IN.fullmatch(text) or names.mapped_names(text):
        return True
    if "%" in words and len(words) == 2:  # "T % Q %" has four columns
        return False
    # "T 1" is not two headings' worth of the name T1, but "cycle time" is one name.
    heading = names.heading(text)
    if heading.name is not None and not heading.says_change and not heading.unit.per_cent:
        return not all(names.name_of(word) for word in words)
    before, _, name = text.partition(" in ")
    return is_only_a_change(before) and "%" not in name and names.name_of(name) is not None


def fitted(found: list[str], width: int, names: Names) -> list[str]:
    """The headings of a table whose fullest rows have `width` cells.

    Too many become fewer where unknown words stand together, as in "Case number".
    """
    found = list(found)
    position = 0
    while len(found) > width and position < len(found) - 1:
        pair = found[position : position + 2]
        is_named = any(names.name_of(text) or names.mapped_names(text) for text in pair)
        if is_named or VALUE_WORDS.search(pair[1]) or is_only_a_change(pair[1]):
            position += 1
        else:
            found[position : position + 2] = [" ".join(pair)]
    return found


def with_blank_headings(found: list[str], width: int, names: Names) -> list[str]:
    """Papers often leave the first columns without headings: the labels, and their values."""
    start = 1 if PARAMETER_WORDS.search(found[0]) else 0
    missing = width - len(found)
    has_room = start + missing <= 2 and names.name_of(found[min(start, len(found) - 1)])
    if missing <= 0 or not (has_room or (start == 0 and missing == 1)):
        return found
    return [*found[:start], *[""] * missing, *found[start:]]
