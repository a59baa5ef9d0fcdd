"""The usual sensitivity table, in which one column names the parameter that each row changes."""

import re
from dataclasses import dataclass, replace
from numbers import Real

from .._read.names import BASE_WORDS, PARAMETER_WORDS, VALUE_WORDS, Names, quoted
from .._read.numbers import DASH, DITTO_MARK
from .._read.table import Column
from .._verdicts.printed import Printed
from .guesses import Guess
from .inputs import Given, Inputs, give_change, give_factor, give_value, holds_changes

BASE = "base"  # the label of a row that changes nothing
VALUE = "value"  # the user maps a header to this name to say that it gives the parameters' values
_MULTIPLE_WORDS = re.compile(
    r"multipl|\b(factor|ratio|relative|times|scal(e|ing))\b", re.IGNORECASE
)


@dataclass(frozen=True, kw_only=True)
class OneAtATime:
    """The columns that say what each row changes. At least one of the last two is there."""

    parameters: Column
    values: Column | None
    changes: Column | None

    @property
    def headers(self) -> list[object]:
        """The headers of the columns that these come from."""
        return [one.header for one in (self.parameters, self.values, self.changes) if one]


def find(columns: list[Column], names: Names, changes: set[str]) -> OneAtATime | None:
    """The table's one-at-a-time columns, if it has them.

    `changes` has the headers that the user has declared to hold per cent changes.
    """
    has_other_inputs = any(one.name in names.inputs for one in columns)
    for position, column in enumerate(columns):
        is_headed_so = bool(PARAMETER_WORDS.search(str(column.header)))
        names_some = any(names.parameter(text) for text in set(column.texts))
        if column.name is not None or (column.numbers and not (is_headed_so and names_some)):
            continue
        if names_some or (is_headed_so and not has_other_inputs):
            found = _with_amounts(columns, position, changes, names)
            if found is not None:
                return found
    return None


def _with_amounts(
    columns: list[Column], position: int, declared: set[str], names: Names
) -> OneAtATime | None:
    """Look for the values and the changes among the nameless columns around the labels."""
    nameless = []
    for column in columns[position + 1 :]:
        if column.name in (*names.inputs, *names.results):
            break
        nameless.append(column)
    before = columns[max(position - 1, 0) : position]
    nameless += [one for one in before if one.name is None and _says_amount(one)]
    nameless = [one for one in nameless if one.numbers and not BASE_WORDS.search(str(one.header))]

    changes = next((one for one in nameless if _is_change(one, declared)), None)
    others = [one for one in nameless if one is not changes]
    values = next((one for one in others if _says_amount(one)), None)
    if changes is None and values is None and others:
        is_headed_so = PARAMETER_WORDS.search(str(columns[position].header))
        values = others[0] if is_headed_so or others[0].has_no_header else None
    if changes is None and values is None:
        return None
    return OneAtATime(parameters=columns[position], values=values, changes=changes)


def _says_value(column: Column) -> bool:
    says_so = VALUE_WORDS.search(str(column.header)) and not column.heading.says_change
    return column.name == VALUE or bool(says_so)


def _says_amount(column: Column) -> bool:
    return _says_value(column) or column.heading.says_change or column.heading.unit.per_cent


def _is_change(column: Column, declared: set[str]) -> bool:
    if str(column.header) in declared or column.heading.unit.per_cent:
        return column.name != VALUE
    if _says_value(column):
        return False
    if column.heading.says_change and all(number.unit.per_cent for number in column.numbers):
        return True
    # Signed numbers are changes. Only small ones might be shares, such as -0.2, or negative rates.
    return bool(column.signs) and all(
        number.unit.per_cent or not 0 < abs(number.value) < 1 for number in column.numbers
    )


def give(rows: list[Given], inputs: Inputs, layout: OneAtATime, names: Names) -> list[str]:
    """Let each row give the input that it changes. Returns a label for each row."""
    labels = _labels_of_rows(layout)
    row_labels = []
    for row, (given, label) in enumerate(zip(rows, labels, strict=True)):
        if label == BASE:
            row_labels.append(BASE)
            continue
        name = names.parameter(label)
        block = [other for other, text in enumerate(labels) if text == label]
        column, is_change = _amounts(layout, inputs, name or "", row, block)
        number = column.number(row)
        amount = column.texts[row]
        if is_change and number is not None:
            amount = f"{'+' if number.value > 0 else ''}{number.numeral}%"
        row_labels.append(f"{name or label}={amount}")

        if name is None:
            given.fail(
                f"the parameter {label!r:.60} is none of the model's inputs, which are"
                f" {', '.join(names.inputs)}; map it with columns= or --column"
            )
        elif is_change:
            give_change(given, inputs, name, column, row)
        elif not amount:
            given.fail(f"the value of {name} is blank")
        elif number is not None and _gives_multiples(column):
            give_factor(given, inputs, name, number.value)
        elif column.heading.says_change and column.signs and column.name != VALUE:
            given.fail(
                f"the change in {name}, {amount}, may be a share or an amount; give the changes"
                " with per cent signs"
            )
        else:
            give_value(given, inputs, name, column, row)
    return row_labels


def _gives_multiples(column: Column) -> bool:
    return bool(_MULTIPLE_WORDS.search(str(column.header))) and column.name != VALUE


def guesses(layout: OneAtATime) -> list[Guess]:
    """Papers put values, multiples and per cent changes under a heading such as "Change"."""
    column = layout.values or layout.changes
    assert column is not None
    rows = range(len(column.cells))
    if layout.values is None and "-" not in column.signs:
        words = f"every change under {column.header!r} is read as a rise; give each its sign"
        return [] if column.signs else [Guess(words, rows, is_told=False)]
    if layout.changes is not None or column.has_no_header or column.in_per_cent:
        return []
    if _says_value(column) and not _gives_multiples(column):
        return []
    header = quoted(column.header)
    meaning = (
        "multiples of the base values" if _gives_multiples(column) else "the parameters' values"
    )
    words = (
        f"the column {column.header!r} is read as {meaning}; for values give --column"
        f" {VALUE}={header}, and for per cent changes --changes {header} (in Python, columns= and"
        " changes=)"
    )
    return [Guess(words, rows)]


def _amounts(
    layout: OneAtATime, inputs: Inputs, name: str, row: int, block: list[int]
) -> tuple[Column, bool]:
    """The column from which a row's input is read, and whether it holds per cent changes."""
    if layout.values is None:
        assert layout.changes is not None
        return layout.changes, True
    if layout.changes is None:
        # One parameter may be given by its values, and the next by its changes.
        of_block = replace(layout.values, cells=[layout.values.cells[other] for other in block])
        return layout.values, bool(name) and holds_changes(of_block, name, inputs)

    # With both, the change is the exact one, unless the value shows another base than the model's.
    value = layout.values.number(row)
    change = layout.changes.number(row)
    stated = inputs.stated.get(name)
    if value is None:
        return layout.changes, True
    if change is not None and isinstance(stated, Real):
        changed = float(stated) * (1 + float(change.numeral) / 100)
        # A change that has decimals was itself worked out from the value.
        if float(change.numeral) % 5 == 0 and Printed(value.text).agrees(changed):
            return layout.changes, True
    return layout.values, False


def _labels_of_rows(layout: OneAtATime) -> list[str]:
    """Each row's parameter, or `BASE`. A label stands at the top of its block, or in the middle."""
    column = layout.parameters
    # The reader puts "?" where it could not place a row.
    labels = [
        "" if text == "?" or DITTO_MARK.fullmatch(text) or DASH.fullmatch(text) else text
        for text in column.texts
    ]
    base_rows = {row for row in range(len(labels)) if _is_base(layout, labels, row)}
    others = [row for row in range(len(labels)) if row not in base_rows]
    printed = [labels[row] for row in others if labels[row]]

    if printed and not labels[others[0]]:
        size, left_over = divmod(len(others), len(printed))
        blocks = [others[start : start + size] for start in range(0, len(others), size)]
        middles = [block[(len(block) - 1) // 2 : len(block) // 2 + 1] for block in blocks]
        if left_over or not all(any(labels[row] for row in middle) for middle in middles):
            raise ValueError(
                f"the first row under {column.header!r} names no parameter; put"
                " each parameter's name on the first row of its block"
            )
        for block, label in zip(blocks, printed, strict=True):
            labels[block[0]] = label

    current = ""
    for row in others:
        current = labels[row] or current
        labels[row] = current
    return [BASE if row in base_rows else label for row, label in enumerate(labels)]


def _is_base(layout: OneAtATime, labels: list[str], row: int) -> bool:
    amounts = [one for one in (layout.values, layout.changes) if one is not None]
    numbers = [number for one in amounts if (number := one.number(row))]
    changes_nothing = all(number.value == 0 for number in numbers)
    if labels[row]:
        return changes_nothing and bool(BASE_WORDS.search(labels[row]))
    says_base = any(BASE_WORDS.search(one.texts[row]) for one in amounts)
    has_only_dashes = bool(DASH.fullmatch(layout.parameters.texts[row])) and not numbers
    return says_base or has_only_dashes or (row == 0 and changes_nothing and not layout.values)
