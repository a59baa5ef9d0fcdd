"""A model in the style of a thesis, stated with `Phase` and integrated by hand in two ways.

Stock decays at the rate b(t - td) from the age td, and runs out at t1. Of the customers who would
wait w, the share 1/(1 + delta w) do. The supplier gives credit until M.
"""

from math import exp, log1p, pi, sqrt

from scipy.integrate import quad
from scipy.special import erfi

import lotsize

INPUTS = {"D": 1000, "b": 0.8, "td": 0.08, "delta": 2, "M": 0.1, "Ic": 0.15, "Ie": 0.1}
INPUTS |= {"A": 250, "c": 20, "h": 3, "s": 12, "lost": 35, "p": 35}


def total(t1, T, first, backlog, area, late_area, waiting, *, D, M, Ic, Ie, A, c, h, s, lost, p):
    """The cost per unit of time, from the amounts that each form finds in its own way."""
    selling = min(t1, M)
    earned = p * Ie * (D * selling * (M - selling / 2) + backlog * M)
    stock_costs = c * (first + backlog) + h * area + c * Ic * late_area
    shortage_costs = s * waiting + lost * (D * (T - t1) - backlog)
    return {"TC": (A + stock_costs + shortage_costs - earned) / T, "Q": first + backlog}


def with_phases(t1, T, b, td, delta, D, M, **money):
    if t1 > T:
        return None
    held = lotsize.Phase(
        slope=lambda t, level: -D - b * max(t - td, 0) * level, start=0, end=t1, last=0
    )
    short = lotsize.Phase(
        slope=lambda t, level: -D / (1 + delta * (T - t)), start=t1, end=T, first=0
    )
    amounts = held.first, -short.last, held.area(), held.area(start=M), -short.area()
    return total(t1, T, *amounts, D=D, M=M, **money)


def by_hand(grown):
    """The model with its equations solved. `grown(b, x, y)` integrates e^(b u²/2) from x to y."""

    def cost(t1, T, b, td, delta, D, M, **money):
        if t1 > T:
            return None
        fresh = min(td, t1)

        def decaying(t):
            return D * exp(-b * (t - td) ** 2 / 2) * grown(b, t - td, t1 - td)

        at_onset = decaying(td) if t1 > td else 0.0

        def area_from(start):
            span = max(fresh - start, 0)
            later = max(start, td)
            tail = quad(decaying, later, t1)[0] if t1 > later else 0.0
            return at_onset * span + D * span**2 / 2 + tail

        backlog = D * log1p(delta * (T - t1)) / delta
        waiting = (D * (T - t1) - backlog) / delta
        amounts = at_onset + D * fresh, backlog, area_from(0), area_from(M), waiting
        return total(t1, T, *amounts, D=D, M=M, **money)

    return cost


def by_quadrature(b, low, high):
    return quad(lambda u: exp(b * u**2 / 2), low, high)[0]


def by_erfi(b, low, high):
    return sqrt(pi / (2 * b)) * float(erfi(high * sqrt(b / 2)) - erfi(low * sqrt(b / 2)))


def problem(function):
    decisions = {"t1": (0.01, 2), "T": (0.01, 2)}
    return lotsize.Problem(function=function, minimize="TC", decisions=decisions, inputs=INPUTS)
