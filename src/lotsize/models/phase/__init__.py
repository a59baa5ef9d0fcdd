"""`Phase`: one differential equation for the stock, followed numerically.

Each file uses only those below it.

    model.py   the class, and the search for the time at which a level is reached
    follow.py  cutting time into pieces, at the slope's jumps and kinks
    onset.py   a slope that is infinite just after some time
    piece.py   the level over one piece, as a polynomial
"""

from .model import Phase

__all__ = ["Phase"]
