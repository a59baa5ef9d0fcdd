"""What today's policy is worth, and how much the best policy saves."""

from dataclasses import dataclass

import numpy as np

from .._read.grid import Faults
from ..models import ArrayModel, Columns, Items, describe
from .arguments import CURRENT
from .running import rows_where, run_valid_rows


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """Today's policy beside the best one."""

    columns: Columns  # the objective under today's policy, and the saving
    faults: Faults  # those known before, and those of today's policy
    notes: dict[int, str]  # messages for rows that stay valid


def compare_with_current(
    model: type[ArrayModel], arrays: Columns, best: Columns, known_faults: Faults
) -> Comparison:
    """Value today's policy in each row that gives one. `best` holds the optimal results."""
    description = describe(model)
    policy = {name: arrays[CURRENT + name] for name in description.policy}
    is_given = {name: ~np.isnan(values) for name, values in policy.items()}

    # A row's policy is complete if it gives the keywords of one form, and no others.
    begun = np.any(list(is_given.values()), axis=0)
    complete = np.zeros_like(begun)
    for form in description.policy_forms:
        fits_form = [is_given[name] if name in form else ~is_given[name] for name in policy]
        complete |= np.all(fits_form, axis=0)
    faults = dict(known_faults)
    advice = f"today's policy is given by {description.forms_in_words(prefix=CURRENT)}"
    for row in rows_where(begun & ~complete):
        faults.setdefault(row, advice)

    items = Items(**arrays, **policy)
    current, all_faults = run_valid_rows(model, items, faults, wanted=complete, optimise=False)
    for row, fault in all_faults.items():
        faults.setdefault(row, f"in today's policy, {fault}")

    value = current[description.objective]
    with np.errstate(all="ignore"):
        saving = description.loss(value, best[description.objective])
    has_optimum = np.isfinite(best["order_quantity"])
    overflowed = rows_where(complete & has_optimum & np.isnan(value))
    return Comparison(
        columns={CURRENT + description.objective: value, "saving": saving},
        faults=faults,
        notes=dict.fromkeys(overflowed, "The value of today's policy overflowed."),
    )
