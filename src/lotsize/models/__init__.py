"""The exact mathematics. Nothing here knows any paper's numbers.

The rest of the package takes only the names below from this folder. `describe` tells it what a
model's inputs, decisions, results and objective are. `inputs_of` reads its inputs, `with_inputs`
changes them, and `run_items` solves many items at once. `solve_from` searches from given policies,
and `doubts_of` tells what a search left out. `MODELS` lists the built-in models.

The files whose names start with an underscore are what the models share:

    _arguments    what each argument may be
    _description  what a model says about itself
    _result       what `solve` and `evaluate` return
    _model        the base classes; start reading here
    _array_model  the base class of the models that solve many items at once
    _probe        a model's numbers at any inputs and policy
    _outcomes     the statuses and messages of those models
    _numerics     array tools that know nothing of inventory
    _weibull      the stock under Weibull decay
    _lots         minimum orders and packs

A new cost term goes into `cycle/payments.py`. A one-off model is a function for `Problem`.
"""

from ._arguments import NUMBER, SWITCH, Argument, Choice, Range
from ._array_model import ArrayModel, Columns, as_item, broken_rules, run_items
from ._description import PART, Description
from ._model import Model, describe, inputs_of, solve_from, with_inputs
from ._numerics import Array, Items, gauss_nodes
from ._outcomes import Outcome
from ._probe import numbers_at
from ._result import Result, doubts_of
from .cycle import Cycle
from .discounted_decay import DiscountedDecay
from .falling_price import FallingPrice
from .markdown import Markdown
from .partial_backlog import PartialBacklog
from .phase import Phase
from .problem import Problem
from .trade_credit import TradeCredit

MODELS = (DiscountedDecay, TradeCredit, PartialBacklog, FallingPrice, Markdown, Cycle)

__all__ = [
    "MODELS",
    "NUMBER",
    "PART",
    "SWITCH",
    "Argument",
    "Array",
    "ArrayModel",
    "Choice",
    "Columns",
    "Cycle",
    "Description",
    "DiscountedDecay",
    "FallingPrice",
    "Items",
    "Markdown",
    "Model",
    "Outcome",
    "PartialBacklog",
    "Phase",
    "Problem",
    "Range",
    "Result",
    "TradeCredit",
    "as_item",
    "broken_rules",
    "describe",
    "doubts_of",
    "gauss_nodes",
    "inputs_of",
    "numbers_at",
    "run_items",
    "solve_from",
    "with_inputs",
]
