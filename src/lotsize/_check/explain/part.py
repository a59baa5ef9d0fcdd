"""The kind ``part``: the table agrees with the model if a part of the objective is left out.

A part may be missing from the printed total alone, or from the optimisation as well. For a
constant part that is the same thing.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations
from typing import Any

from ...models import Model, Problem, Result, describe, inputs_of
from ..row import Row
from .evidence import Guess
from .handles import Handle, handles, is_number
from .table import Table, or_none, restated
from .without import Term, terms_of, without

_SAME = 1e-7  # relative to the objective; the solvers are at least this precise


def missing_from_total(table: Table) -> Iterator[Guess]:
    """The policies are the model's, but the printed objective lacks a part. It takes no solve."""
    model = table.first_wrong_row.case.model
    terms = [*terms_of(model), *_spending(model)]
    for quantity in _wrong_objectives(table):
        for term in terms:
            yield Guess(
                kind="part",
                name=term.name,
                supposition=f"{quantity} is printed without {term.words}",
                amend=partial(_put_back, quantity=quantity, amount=partial(_at_best, term)),
                tries=len(terms),
            )


def _spending(model: Model) -> list[Term]:
    """A `Problem`'s decision may itself be a cost, as spending on preservation is."""
    if not isinstance(model, Problem):
        return []
    description = describe(model)
    sign = -1 if description.maximise else 1
    amounts = [name for name in description.decisions if name not in description.counts]
    return [Term(name, is_part=False, sign=sign) for name in amounts]


def missing_throughout(table: Table) -> Iterator[Guess]:
    """The part was left out before the policy was chosen. Each guess takes a solve or two."""
    row = table.first_wrong_row
    all_handles = handles(table)
    terms = terms_of(row.case.model)
    tries = len(all_handles) + len(terms)
    switched_off = set()
    for handle in all_handles:
        name = term_of(handle, table)
        is_everywhere = all(handle.name in judged.row.listed for judged in table.rows)
        if not name or (handle.given_in == "row" and not is_everywhere):
            continue
        switched_off.add(name)
        words = f"the term in {name}" if name == handle.name else f"the part {name}"
        yield Guess(
            kind="part",
            name=name,
            supposition=f"{words} is left out of the objective, as if {handle.name} were 0",
            amend=partial(handle.turn, value=0),
            tries=tries,
        )

    for term in terms:
        if term.name not in switched_off and _is_worth_solving(term, table):
            yield Guess(
                kind="part",
                name=term.name,
                supposition=f"the objective is optimised without {term.words}",
                amend=partial(Row.with_model, amend=partial(without, term=term)),
                tries=tries,
            )


def missing_constant(table: Table) -> Iterator[Guess]:
    """The printed objective lacks a product of two inputs, such as unit cost times demand.

    Many papers count only the goods that decay, and leave out the cost of those that are sold.
    """
    row = table.first_wrong_row
    numbers = [name for name, value in _own_symbols(row).items() if is_number(value)]
    pairs = [*combinations(numbers, 2)]
    if not isinstance(row.case.model, Problem):
        pairs += [("demand_rate", "unit_cost"), ("demand_rate", "selling_price")]
    for quantity in _wrong_objectives(table):
        for pair in dict.fromkeys(pairs):
            for sign, verb in ((1, "taken off"), (-1, "added to")):
                product = " * ".join(map(str, pair))
                yield Guess(
                    kind="part",
                    name=product,
                    supposition=f"the constant {product} is {verb} the model's {quantity}",
                    amend=partial(
                        _put_back, quantity=quantity, amount=partial(_product, pair, sign)
                    ),
                    tries=2 * len(pairs),
                )


def _own_symbols(row: Row) -> dict[Any, Any]:
    """The inputs that the reader has named: those of their function, and of their `Problem`."""
    model = row.case.model
    of_problem = inputs_of(model) if isinstance(model, Problem) else {}
    return of_problem if isinstance(row.source, Model) else of_problem | row.inputs


def _product(names: tuple[str, str], sign: int, row: Row) -> float:
    inputs = inputs_of(row.case.model) | _own_symbols(row)
    return float(sign * inputs[names[0]] * inputs[names[1]])


def _at_best(term: Term, row: Row) -> float:
    return term.amount(row.case.best())


def _wrong_objectives(table: Table) -> list[str]:
    objectives = describe(table.first_wrong_row.case.model).objectives
    return [quantity for quantity in table.wrong_quantities if quantity in objectives]


def _put_back(row: Row, *, quantity: str, amount: Callable[[Row], float]) -> Row:
    """The row with an amount of the objective added to its printed number."""
    best = row.case.best()
    objective = describe(row.case.model).objective
    # The column may give the objective in other units, as a present value does a cost rate.
    ratio = 1 if quantity == objective else getattr(best, quantity) / getattr(best, objective)
    return restated(row, quantity, shift=amount(row) * ratio)


def _is_worth_solving(term: Term, table: Table) -> bool:
    """Only a `Problem` is solved without a part as quickly as with it, so the others are screened.

    The screen asks whether, at its own policy, a row prints about the objective less the part.
    """
    judged = table.rows[table.wrong_rows[0]]
    row = judged.row
    description = describe(row.case.model)
    if set(judged.wrong) <= set(description.objectives):
        return False  # the policy has not moved
    if isinstance(row.case.model, Problem):
        return True
    numbers = {name: printed.value for name, printed in row.printed.items() if printed.text}
    numbers |= row.held
    forms = [form for form in description.policy_forms if form <= numbers.keys()]
    if description.objective not in numbers or not forms:
        return False
    policy = {name: numbers[name] for name in max(forms, key=len)}
    followed = or_none(lambda: row.case.model.evaluate(**policy))
    if followed is None:
        return False
    amount = term.amount(followed)
    gap = getattr(followed, description.objective) - numbers[description.objective]
    return math.isclose(gap, amount, rel_tol=0.01)


def term_of(handle: Handle, table: Table) -> str | None:
    """The name of the part that vanishes when an input is 0, if that is all that the input does.

    A `Problem` need not name its parts. There, an input that only multiplies a term of the
    objective lends that term its name.
    """
    if handle.stated == 0:
        return None
    return or_none(partial(_term_of, handle, table.rows[handle.row].row))


def _term_of(handle: Handle, row: Row) -> str | None:
    description = describe(row.case.model)
    best = row.case.best()
    policy = {name: getattr(best, name) for name in description.decisions}

    def results(value: float) -> Result:
        model = handle.turn(row, value).case.model
        return model.evaluate(**policy)  # type: ignore[no-any-return]

    whole = getattr(best, description.objective)
    noise = _SAME * abs(whole)
    off = results(0)
    lost = whole - getattr(off, description.objective)
    if abs(lost) <= noise:
        return None
    for term in terms_of(row.case.model):
        if abs(term.amount(best) - lost) <= noise and abs(term.amount(off)) <= noise:
            return term.name
    if not isinstance(row.case.model, Problem):
        return None
    half_lost = whole - getattr(results(handle.stated / 2), description.objective)
    return handle.name if abs(2 * half_lost - lost) <= noise else None
