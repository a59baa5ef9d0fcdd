"""A numerical example as papers give it in running text: "Q* = 316.2 units and TC = $632.46".

It is read as a table of one row, with the other words as its caption.
"""

import re

from ..grid import Grid
from ..names import Names
from ..statements import GOES_ON, NUMBER, as_plain_text, rest_of_value, without_articles
from ..units import unit_in
from .spaced import cells_of
from .spaced_rows import is_value

_NAME = r"(?<![\w/])(?P<name>[^\W\d]\w{0,40} \ ?[*∗]? (?:\([^()=]{0,40}\))?)"
_EQUATION = re.compile(
    rf"{_NAME} \s*(?P<sign>[=≈])\s* (?P<number>(?>{NUMBER})) (?!{GOES_ON})", re.VERBOSE
)
# A word with a sign or a number soon after it, as in "h = 0.2 × 20" or "A is raised to 50".
_NEAR_A_VALUE = re.compile(r"\b[^\W\d]\w{0,40}\b(?=\s*[=≈]|[^.;\d]{0,30}\.?\d)")
_CROSS_REFERENCE = re.compile(r"\b(Table|Fig(ure)?|Eq(uation)?|Section)s?\.? ?\(?\d+(\.\d+)?\)?")
# A value that no equals sign gives, as in "Q is 999".
_IN_WORDS = re.compile(_NAME + r"\s+(?P<value>(?:is|equals)\s+\S?\d\S*)", re.VERBOSE)
_LONGEST_TEXT = 5_000  # characters


def grid_of(text: str, names: Names) -> Grid | None:
    """The text's equations, if one of them gives a result and no line is like a row of a table."""
    if len(text) > _LONGEST_TEXT:
        return None
    text = _CROSS_REFERENCE.sub("", without_articles(as_plain_text(text)))
    equations = list(_EQUATION.finditer(text))
    if not any(names.name_of(equation["name"]) in names.results for equation in equations):
        return None
    rest = _EQUATION.sub(" ", text)
    if any(_is_like_a_row(line) for line in rest.splitlines()):
        return None
    # Beside Q = 223.61, the equation Q ≈ 224 adds nothing.
    exact = {names.name_of(one["name"]) for one in equations if one["sign"] == "="}
    equations = [
        one for one in equations if one["sign"] == "=" or names.name_of(one["name"]) not in exact
    ]
    given = {names.name_of(equation["name"]) for equation in equations}
    if word := _input_with_a_value(rest, names, given):  # to pass it over would accuse the results
        raise ValueError(
            f"the text gives {names.name_of(word)} in a way that can't be read; write it with one"
            f" equals sign and one number, as in {word} = 50"
        )
    _refuse_a_second_case(text, equations, names)

    cells = [(_header(equation), equation["number"]) for equation in equations]
    for statement in _IN_WORDS.finditer(rest):  # it becomes a cell, which is reported as unread
        name = names.name_of(statement["name"])
        if name in names.results and name not in given:
            given.add(name)
            cells.append((statement["name"].strip(), statement["value"]))
    rows = [list(row) for row in zip(*cells, strict=True)]
    other_words = _EQUATION.sub("...", text).split()
    return Grid(rows=rows, remarks=[" ".join(other_words)])


def _refuse_a_second_case(text: str, equations: list[re.Match[str]], names: Names) -> None:
    """An input in a later sentence than the first result may not hold for that result."""
    first = next(one for one in equations if names.name_of(one["name"]) in names.results)
    if word := _input_with_a_value(text[first.end() :].partition(". ")[2], names, given=set()):
        raise ValueError(
            f"the text gives {word} in a later sentence than {first[0]!r}, so it may have two"
            " cases; check each by itself, with its inputs first"
        )


def _input_with_a_value(text: str, names: Names, given: set[str | None]) -> str | None:
    """The first word that names an input and has a value near it, unless the input is `given`."""
    for word in _NEAR_A_VALUE.finditer(text):
        name = names.name_of(word[0])
        if name in names.inputs and name not in given:
            return word[0]
    return None


def _header(equation: re.Match[str]) -> str:
    """The name, with any unit that may not be the model's, so that it is not passed over."""
    name = equation["name"].strip()
    unit = unit_in(rest_of_value(equation.string[equation.end() :]))
    return f"{name} ({unit.words})" if unit.time or unit.multiple else name


def _is_like_a_row(line: str) -> bool:
    """Whether a line has separators, or as many numbers as words."""
    cells = [cell.text for cell in cells_of(line) if re.search(r"\w", cell.text)]
    numbers = [cell for cell in cells if is_value(cell)]
    has_separators = re.search(r"[\t|]|\d[,;]\S", line)
    return bool(has_separators) or 2 * len(numbers) >= len(cells) > 0
