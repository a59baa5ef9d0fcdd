"""Citations of the book, a cell or a claim."""

import difflib
import math
import os
import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import quote

from .. import papers
from .._version import __version__
from ..papers._printed import Printed
from .tables import claims, ledger

TITLE = "lotsize: five lot-sizing papers, recomputed"
AUTHOR = "The lotsize developers"
SETTING = "LOTSIZE_ADDRESSES"


def addresses() -> tuple[str, str]:
    """The site's and the repository's address from the one setting; empty where it gives none."""
    given = os.environ.get(SETTING, "").split()
    if len(given) > 2 or not all(re.fullmatch(r"https?://[\w.:/~%+@-]+", one) for one in given):
        raise ValueError(
            f"{SETTING} must be the site's address, a space and the repository's, each starting"
            " https://"
        )
    site, repository = (one.rstrip("/") for one in [*given, "", ""][:2])
    return site, repository


def anchor(name: str) -> str:
    return "#" + quote(name, safe="/=,")


def permalink(name: str | None) -> str:
    site = addresses()[0]
    return site and (f"{site}/book/ledger.html{anchor(name)}" if name else f"{site}/")


def beside(printed: str, value: float) -> str:
    """A value with two more decimals than the number that it is compared with."""
    if not math.isfinite(value):
        return "" if math.isnan(value) else "infinite"
    if value == round(value) and "." not in printed:
        return f"{value:.0f}"
    decimals = max(-round(math.log10(Printed(printed).unit)), 0) + 2
    return f"{round(value, decimals) + 0.0:.{decimals}f}"


def finding(line: Mapping[Any, Any]) -> str:
    """What the ledger says of one cell or claim, without its ID."""
    if "claim" in line:
        claim = line["claim"].rstrip(".")
        return f'the claim, in our words "{claim}", has the verdict {line["verdict"]}'
    printed = (
        f"printed {line['printed']}" if line["printed"] else "printed value missing from our copy"
    )
    exact = beside(line["printed"], line["exact"]) or "none (the model has no optimum)"
    return f"{printed}, exact {exact}, standing {line['standing']}, verdict {line['verdict']}"


def sentence(line: Mapping[Any, Any]) -> str:
    link = permalink(line["id"])
    return f"{line['id']}: {finding(line)} (lotsize {__version__}{link and ', ' + link})."


def look_up(name: str) -> Mapping[Any, Any]:
    key = name.split("/")[0]
    if key in papers._all():
        for line in (claims(key) if "/claim/" in name else ledger(key)).to_dict("records"):
            if line["id"] == name:
                return line
    known = {one.lower(): one for one in (*ledger().id, *claims().id)}
    nearest = difflib.get_close_matches(name[:200].lower(), known, n=5, cutoff=0)
    raise ValueError(
        f"there is no ID {name!r}; the nearest are\n  " + "\n  ".join(known[one] for one in nearest)
    )
