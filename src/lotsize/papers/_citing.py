"""What the papers' citations share: the size of a gap, and a table's agreement with the model.

A citation travels without its page. So it speaks of lotsize and never of "we", and gives the size
of a gap, any condition and any doubt about the source, in at most 60 words.
"""

import pandas as pd


def size(share: float) -> str:
    """A relative gap in words.

    >>> size(0.00324), size(31.8)
    ('0.32%', 'a factor of 32.8')
    """
    return f"a factor of {1 + share:.1f}" if share > 1 else f"{float(f'{100 * share:.2g}'):g}%"


def largest_gap(values: "pd.Series[str]", right: "pd.Series[float]") -> str:
    """How far some printed numbers lie from the right ones, at worst."""
    return size((values.astype(float) / right - 1).abs().max())


def agreement(lines: pd.DataFrame, place: str) -> str:
    """How many of a table's numbers are right, and how far off the others are."""
    holding = sum(lines.standing == "holds")
    differing = lines[lines.standing == "differs"]
    how_many = f"{holding} of the {len(lines)}"
    if holding == len(lines):
        how_many = "both" if holding == 2 else f"all {holding}"
    verb = "agrees" if holding == 1 else "agree"
    said = f"{how_many} numbers of {place} {verb} with the stated model's exact answers"
    if differing.empty:
        return said
    gap = largest_gap(differing.printed, differing.exact)
    if len(differing) == 1:
        return f"{said}, and 1 differs, by {gap}"
    return f"{said}, and {len(differing)} differ, by up to {gap}"
