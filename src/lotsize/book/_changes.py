"""What has changed in the ledger since an earlier release, so that an old citation can be checked.

The folder `releases` keeps each earlier ledger exactly as that release offered it.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

RELEASES = Path(__file__).parent / "releases"
EARLIER = "1.0.0"
_WORDS = {  # the ledger's columns, as a sentence names them
    "printed": "the printed number",
    "source": "the fault's source",
    "departures": "the list of departures",
    "repeat_of": "the cell that it repeats",
}
_NUMBERS = {
    "exact": "the exact value",
    "recomputed": "the recomputed value",
    "exact_at_printed": "the exact value at the printed policy",
    "regret": "the regret",
    "exact_as_used": "the exact value at the inputs used",
    "regret_as_used": "the regret at the inputs used",
}
_SENTENCES = ("cause", "claim", "evidence")


@cache
def _earlier_lines() -> dict[str, Mapping[Any, Any]]:
    lines: dict[str, Mapping[Any, Any]] = {}
    for name in ("ledger", "claims"):
        frame = pd.read_csv(RELEASES / EARLIER / f"{name}.csv", dtype=str, keep_default_na=False)
        lines |= {line["id"]: line for line in frame.to_dict("records")}
    return lines


def _changed_values(earlier: Mapping[Any, Any], line: Mapping[Any, Any]) -> Iterator[str]:
    """What the earlier release had, for each value that is now different."""
    for column, name in _WORDS.items():
        if column in line and earlier[column] != line[column]:
            yield f"{name} was {earlier[column] or 'not given'}"
    for column, name in _NUMBERS.items():
        was = float(earlier.get(column) or "nan")
        if not np.isclose(was, line.get(column, np.nan), rtol=1e-6, atol=1e-6, equal_nan=True):
            yield f"{name} was {f'{was:.8g}' if earlier[column] else 'not given'}"


def since_release(line: Mapping[Any, Any]) -> tuple[str, str]:
    """How a cell or claim stands to the earlier release: one word, and a sentence for its row."""
    earlier = _earlier_lines().get(line["id"])
    if earlier is None:
        return "new", f"New since {EARLIER}."
    values = list(_changed_values(earlier, line))
    if earlier["verdict"] != line["verdict"]:
        was, now = (one["verdict"].replace("_", " ") for one in (earlier, line))
        verdict = f"the verdict was “{was}”, and is now “{now}”"
        return "changed", f"In {EARLIER} {'; '.join([verdict, *values])}."
    if values:
        return "revised", f"The verdict stands. In {EARLIER} {'; '.join(values)}."
    if any(earlier[column] != line[column] for column in _SENTENCES if column in line):
        return "reworded", f"Reworded since {EARLIER}, with the same verdict."
    return "same", ""
