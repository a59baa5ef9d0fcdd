"""The search for the usual slips behind a table that differs from its model.

`input`, `part`, `scale`, `swap`, `step`, `series` and `digit` each propose guesses of their own
kind. `evidence` tries a guess on the table and applies the rules that all kinds share. `causes`
decides what is tried in which order, until `clock` stops it. `handles` and `fitting` find and turn
the inputs of a model.
"""

from .causes import Cause, as_frame, find_causes
from .clock import Clock

__all__ = ["Cause", "Clock", "as_frame", "find_causes"]
