"""The holding cost given as a share of the unit cost, as most stock lists give it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from .._read.grid import Faults
from ..models import Argument, Array, Model, describe, inputs_of, with_inputs

COST = "holding_cost"
RATE = "holding_rate"
BOTH_GIVEN = f"give {COST} or {RATE}, not both"
_NEEDS_UNIT_COST = f"{RATE} is a share of unit_cost, which is 0; give {COST} instead"


def rate_argument(model: Model | type[Model]) -> dict[str, Argument]:
    """`holding_rate`, if the model has a cost per unit and a holding cost per unit per time."""
    inputs = describe(model).inputs
    if COST not in inputs or "unit_cost" not in inputs:
        return {}
    if inputs[COST].unit != inputs["unit_cost"].unit + " per time":
        return {}
    unit = "fraction of unit_cost per time"
    return {RATE: replace(inputs[COST], unit=unit, may_be_function=False)}


def implied_rate(model: Model) -> dict[str, float]:
    """`holding_rate` as the model's own inputs imply it, if they do."""
    inputs = inputs_of(model)
    if not rate_argument(model) or callable(inputs[COST]) or inputs["unit_cost"] == 0:
        return {}
    return {RATE: inputs[COST] / inputs["unit_cost"]}


def with_inputs_or_rate(model: Model, changes: Mapping[str, Any]) -> Model:
    """The model with other inputs. If they have a rate, the holding cost follows the unit cost."""
    changes = dict(changes)
    if RATE in changes and rate_argument(model):
        rate = rate_argument(model)[RATE].accept(RATE, changes.pop(RATE))
        unit_cost = (inputs_of(model) | changes)["unit_cost"]
        if unit_cost == 0 and rate > 0:
            raise ValueError(_NEEDS_UNIT_COST)
        changes[COST] = rate * unit_cost
    return with_inputs(model, changes)


def cost_from_rate(rate: Array, unit_cost: Array) -> tuple[Array, Faults]:
    """The holding costs of many items, and the rows that have none."""
    with np.errstate(all="ignore"):
        cost = rate * unit_cost
    faults = dict.fromkeys(np.flatnonzero((unit_cost == 0) & (rate > 0)).tolist(), _NEEDS_UNIT_COST)
    for row in np.flatnonzero(np.isinf(cost)).tolist():
        faults[row] = f"{RATE} times unit_cost is too large for a float"
    return cost, faults
