"""`check_formula`: is a paper's formula the model's, a series of it, or neither?

No algebra is done. We multiply some inputs or decisions by a scale s, fit a polynomial in s to the
formula and to its gap from the model, and read off the coefficients. Each file uses only those
below it.

    verdicts.py  the function, and the order of its tests
    wording.py   the notes
    scaling.py   what may be small, and the two series in it
    pair.py      the model and the formula side by side, at points round the optimum
    series.py    a power series from a function's noisy values
"""

from .verdicts import check_formula

__all__ = ["check_formula"]
