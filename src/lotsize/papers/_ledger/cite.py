"""Citations of the book, and of its cells, tables, claims and findings."""

import difflib
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from urllib.parse import quote

import pandas as pd

from ... import papers
from ..._verdicts.printed import beside
from ..._version import YEAR, __version__
from .._paper import Claim
from .._reference import in_prose
from . import findings, words
from .tables import ledger

TITLE = "lotsize: five lot-sizing papers, recomputed"
AUTHOR = "The lotsize developers"
SETTING = "LOTSIZE_ADDRESSES"

_VERBS = {  # by a claim's verdict
    "holds": "confirms",
    "holds_conditionally": "confirms, under a condition,",
    "false": "refutes",
    "not_judged": "does not judge",
}
_LONGEST_SEARCH = 500  # characters
# What a reference has besides names and a title: a year, initials and joining words.
_FILLER = re.compile(r"\b(?:(?:19|20)\d\d\b(?![.,]\d)|[A-Z]\.|et al\b|and\b|by\b)")
# A number in a phrase. One of two digits counts only after "=", as "Table 9" means no cell.
_NUMBER = re.compile(r"(?:(?<==)\s*\d+|\d{3,}|\d+(?=[.,'’]\d))(?:[.,'’]\d+| \d{3}\b)*")


def addresses() -> tuple[str, str]:
    """The site's and the repository's address from the one setting; empty where it gives none."""
    given = os.environ.get(SETTING, "").split()
    if len(given) > 2 or not all(re.fullmatch(r"https?://[\w.:/~%+@-]+", one) for one in given):
        raise ValueError(
            f"{SETTING} must be the site's address, a space and the repository's, each starting"
            " https://"
        )
    site = given[0].rstrip("/") if given else ""
    repository = given[1].rstrip("/") if len(given) == 2 else ""
    return site, repository


def anchor(name: str) -> str:
    return "#" + quote(name, safe="/=,")


@dataclass(frozen=True)
class Citable:
    """Something that has an ID: a cell, a table, a claim or a finding."""

    id: str
    page: str  # the page of the book that shows it
    found: str  # what lotsize found, in words that can follow the paper's name
    printed: str = ""  # for a cell

    @property
    def paper(self) -> str:
        return self.id.split("/")[0]

    @property
    def statement(self) -> str:
        return f"In {papers.paper_named(self.paper).reference.name}, {self.found}"

    @property
    def link(self) -> str:
        """Its permanent address. That is empty if the site has no address."""
        site, _ = addresses()
        return f"{site}/book/{self.page}.html{anchor(self.id)}" if site else ""

    @property
    def sentence(self) -> str:
        source = ", ".join(filter(None, (f"lotsize {__version__}", self.id, self.link)))
        return f"{self.statement} ({source})."


def book_link() -> str:
    site, _ = addresses()
    return f"{site}/" if site else ""


def book_sentence() -> str:
    return f"{AUTHOR} ({YEAR}). {TITLE}. Version {__version__}. {book_link()}".strip()


def _finds(that: str) -> str:
    return f"lotsize finds that {that}"


def _cells(key: str) -> list[Citable]:
    return [
        Citable(line["id"], "ledger", _finds(words.about_cell(line)), line["printed"])
        for line in ledger(key).to_dict("records")
    ]


def _tables(key: str) -> Iterator[Citable]:
    for table, lines in ledger(key).groupby("table", sort=False):
        said = papers.paper_named(key).cite_table(lines, words.place_in_words(key, str(table)))
        yield Citable(f"{key}/{table}", key, _finds(said))


def _about_claim(claim: Claim) -> str:
    verb = _VERBS[claim.verdict]
    if claim.verdict == "false" and claim.source == "undetermined":
        verb += ", on an uncertain reading,"
    return f"lotsize {verb} the claim that {claim.cited}"


def _claims(key: str) -> Iterator[Citable]:
    for claim in papers.paper_named(key).checked_claims:
        yield Citable(f"{key}/claim/{claim.slug}", "ledger", _about_claim(claim))


def _about_slips(lines: pd.DataFrame) -> str:
    slips = [
        f"{line['printed']} for {beside(line['printed'], line['recomputed'])} in"
        f" {words.place_in_words(line['paper'], line['table'])}"
        for line in lines.to_dict("records")
    ]
    return (
        f"{len(slips)} numbers differ by a slip of one digit from what the rest of their rows"
        f" imply, once rounded: {in_prose(slips)}. The slips may be in print or in lotsize's scan,"
        " and no conclusion changes"
    )


def _findings(key: str) -> Iterator[Citable]:
    """A false claim is cited as the claim, and a finding with no sentence by one of its cells."""
    lines, found = ledger(key), findings.of_paper(key)
    effects = {one.slug: one.effect for one in found}
    written = papers.paper_named(key).cite_findings(lines, effects)
    claims = {claim.id: claim.found for claim in _claims(key)}
    for one in found:
        if one.ids[0] in claims:
            said = claims[one.ids[0]]
        elif one.kind == "misprint" and len(one.ids) > 1:
            said = _finds(_about_slips(lines[lines.id.isin(one.ids)]))
        else:
            said = _finds(written.get(one.slug, one.example))
        yield Citable(one.id, "errata", said)


def _of_paper(key: str) -> Iterator[Citable]:
    """The quickest to compute come first, so that looking up a cell checks no claim."""
    for kind in (_cells, _tables, _claims, _findings):
        yield from kind(key)


@cache
def everything() -> list[Citable]:
    """Every cell, table, claim and finding of the book."""
    return [one for key in papers.all_papers() for one in _of_paper(key)]


def readings(text: str) -> set[float]:
    """The sizes that a typed number can mean. The site's numbers.js has the same rules.

    >>> sorted(readings("389,586")), readings("11.421,13"), readings("table 2")
    ([389.586, 389586.0], {11421.13}, set())
    """
    # Drop a sign, a currency, a per cent sign, and the marks that can only separate thousands.
    bare = re.sub(r"^[-+−–$€£]+|%$|[\s'’_]", "", text.strip())
    found = set()
    for thousands, point in ((",", "."), (".", ",")):
        # The whole part is plain digits, or groups of three. Indian usage has groups of two too.
        whole = rf"\d*|[1-9]\d{{0,2}}(?:[{thousands}]\d{{2,3}})*[{thousands}]\d{{3}}"
        if re.fullmatch(rf"(?=.*\d)(?:{whole})(?:[{point}]\d*)?", bare, re.ASCII):
            found.add(float(bare.replace(thousands, "").replace(point, ".")))
    return found


def _printed_as(text: str) -> list[Citable]:
    sizes = readings(text)
    cells = [cell for key in papers.all_papers() for cell in _cells(key) if cell.printed]
    if found := [cell for cell in cells if abs(float(cell.printed)) in sizes]:
        return found

    # Another copy of a paper may have what a misprinted number should read.
    slips = ledger().query("verdict == 'misprint'")
    mended = dict(zip(slips.id, slips.recomputed, strict=True))

    def distance(cell: Citable) -> float:
        forms = (float(cell.printed), mended.get(cell.id, float(cell.printed)))
        return min(abs(abs(form) - size) for form in forms for size in sizes)

    cells.sort(key=distance)
    nearest = "".join(f"\n  {cell.printed}  {cell.id}" for cell in cells[:5])
    raise ValueError(f"none of the papers prints {text}; the nearest numbers are{nearest}")


def _words_of(text: str) -> set[str]:
    return set(re.findall(r"\d+(?:\.\d+)*|[^\W\d_]+", text.casefold()))


def _with_words(text: str) -> list[Citable]:
    """What has every word in its ID or its paper's names. Cells count only if nothing else does."""
    wanted = _words_of(_FILLER.sub(" ", text))
    names = {
        key: " ".join((paper.title, paper.reference.title, *paper.reference.authors))
        for key, paper in papers.all_papers().items()
    }
    found = [one for one in everything() if wanted <= _words_of(f"{one.id} {names[one.paper]}")]
    wholes = [one for one in found if one.id.count("/") < 3]  # a cell's ID has four parts
    return (wholes or found) if wanted else []


def _with_id(text: str) -> list[Citable]:
    """What has this ID or, failing that, an ID that starts so. Capitals don't matter."""
    wanted = text.casefold().rstrip("/")
    key = wanted.split("/")[0]
    if key not in papers.all_papers():
        return []
    below = []
    for one in _of_paper(key):
        if one.id.casefold() == wanted:
            return [one]
        if one.id.casefold().startswith(f"{wanted}/"):
            below.append(one)
    return below


def look_up(text: str) -> list[Citable]:
    """What a text names: by a printed number, by an ID, by words, or by a number among words."""
    if len(text) > _LONGEST_SEARCH:
        raise ValueError(f"a search has at most {_LONGEST_SEARCH} characters")
    if readings(text):
        return _printed_as(text)
    is_an_id = "/" in text and " " not in text
    if found := _with_id(text) if is_an_id else _with_words(text):
        return found
    numbers = [one.strip() for one in _NUMBER.findall(_FILLER.sub(" ", text)) if readings(one)]
    if numbers and not is_an_id:
        return _printed_as(max(reversed(numbers), key=len))  # in "A = 200, PV = 394260", the last
    known = {one.id.lower(): one.id for one in everything()}
    nearest = difflib.get_close_matches(text.lower(), known, n=5, cutoff=0)
    listed = "".join(f"\n  {known[one]}" for one in nearest)
    raise ValueError(f"nothing matches {text!r}; the nearest IDs are{listed}")
