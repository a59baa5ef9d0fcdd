"""`Problem`: a user's own function, and a search that assumes nothing about its shape.

    model.py        the class
    declaration.py  checks of the decisions, the inputs and the function's arguments
    function.py     calling the function, and reading what it returns
    policies.py     from named decisions to the points and costs of the search
    answer.py       the result of a search, and its message

The search always minimises a cost. Each of its files uses only those below it.

    counts.py       try every combination of the counts
    box.py          scan the box of the continuous decisions, and find its valleys
    cells.py        cut the box at the jumps of the cost
    valley.py       go to the bottom of one valley, along any kink, jump or edge
    noise.py        tell the function's values from its rounding error
    line.py         search along one decision
    newton.py       the last digits, where the cost is smooth
    space.py        decisions, points and costs
"""

from .model import Problem

__all__ = ["Problem"]
