"""Stock that draws demand, and shortages that only the patient sit out.

`book/partial-backlog.md` derives the model. The equation numbers (E1), (E2) and so on are its own.
Each file below uses only those above it.

    quadrature    integrals over the waits of a shortage
    values        what a customer, a shortage and a cycle are worth; it defines the symbols
    payments      the profit of a policy, split into the parts that a result shows
    theorem       the quick search, for a point that the audit's theorem proves to be best
    fixed_cycle   the best stock time when the length of the cycle is given
    long_cycles   the profit that ever longer cycles approach
    ridge         the best stock time when the length of the shortage is given
    scan          the slow search, for items that the theorem does not settle
    model         the class, which chooses a search for each item
"""

from .model import PartialBacklog

__all__ = ["PartialBacklog"]
