"""The functions that the stored models hold. A pickle names them, so they must stay here."""

import math


def seasonal_demand(time):
    return 1000 + 300 * math.sin(2 * math.pi * time)


def patience(wait):
    return 1 / (1 + 5 * wait)


def discounted_lot(Q, K, D, h):
    """The classical cost, where the price falls for an order of 600 or more."""
    price = 10 if Q < 600 else 9.5
    return {"TC": K * D / Q + h * Q / 2 + price * D, "T": Q / D}


def shipments_profit(n, Q, K, F, D, h, margin=4):
    """A batch of n shipments of Q units each."""
    return margin * D - (K / n + F) * D / Q - h * (n + 1) * Q / 2
