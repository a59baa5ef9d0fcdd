"""Citations: each names its paper, uses plain words, and keeps its link in BibTeX."""

import math
import re
from dataclasses import replace

import pybtex
import pytest
from pybtex.database import parse_string

import lotsize
from lotsize import papers
from lotsize._write import bibtex
from lotsize._write.latex import latex_text
from lotsize.papers._ledger import cite, findings
from lotsize.papers._reference import read_reference

CELL = "trade-credit/table-1/A=200/PV"
ADDRESSES = "https://example.org/book/ https://example.org/code"


@pytest.fixture(autouse=True)
def no_address(monkeypatch):
    monkeypatch.delenv(cite.SETTING, raising=False)


def test_citation_names_the_paper_and_invents_no_address(cli, monkeypatch):
    sentence = cli("cite", CELL).out
    for words in ("Shah, Shah and Shah", "supplier credits", "A = 200", "394260", "21513.31"):
        assert words in sentence
    assert sentence.endswith(f"(lotsize {lotsize.__version__}, {CELL}).\n")
    assert lotsize.__version__ in cli("cite").out and "http" not in cli("cite --format bibtex").out
    monkeypatch.setenv(cite.SETTING, ADDRESSES)
    assert f"https://example.org/book/book/ledger.html#{CELL}" in cli("cite", CELL).out
    table = "trade-credit/table-1"
    assert f"https://example.org/book/book/trade-credit.html#{table}" in cli("cite", table).out


def test_unknown_authors_are_said_to_be_unknown(cli):
    assert "authors and title unknown" in cli("cite falling-price/table-1").out
    assert "author unknown" in cli("cite markdown/example").out


def test_no_citation_has_a_code_word():
    for cited in cite.everything():
        assert not re.search(r"[a-z]{2}_[a-z]|\bnan\b|d2PV|[{}$\\]", cited.statement), cited.id


def test_every_citation_is_short_and_speaks_of_lotsize():
    for cited in cite.everything():
        name = papers.paper_named(cited.paper).reference.name
        words = [one for one in cited.sentence.replace(name, "").split() if re.search(r"\w", one)]
        assert len(words) <= 60, cited.id
        assert cited.found.startswith("lotsize ") and not cited.found.endswith("."), cited.id
        assert not re.search(r"\b(we|our|us)\b", cited.found, re.IGNORECASE), cited.id


def test_bibtex_has_the_same_statement():
    for cited in cite.everything():
        assert latex_text(cited.statement) in bibtex.entry(cited)
        assert "U+" not in bibtex.entry(cited)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("partial-backlog/table-1", "has no optimum"),
        ("partial-backlog/table-3", "has no optimum"),
        ("partial-backlog/claim/proposition-1", "s ≥ Cη"),
        ("discounted-decay/table-1", f"17 differ, by up to {1 - 448.57 / 450.0261:.2%}"),
        ("discounted-decay/table-1", "scan lacks 1 more"),
        ("trade-credit/table-4", f"a factor of {651470 / 21008.73:.1f}"),
        ("trade-credit/finding/no-horizon-factor", f"a factor of {1 / math.expm1(0.03):.1f}"),
        ("trade-credit/finding/claim-threshold-lowers-cost", "on an uncertain reading"),
        ("discounted-decay/table-1/alpha=0.03,beta=1.5/T", "within one unit of its last digit"),
        ("falling-price/table-1/n=1/holding_cost", "zeros are padding"),
    ],
)
def test_a_citation_gives_the_gap_the_condition_and_the_doubt(name, words):
    (cited,) = cite.look_up(name)
    assert words in cited.found


def test_whatever_rests_on_the_doubtful_unit_cost_says_that_the_scan_may_be_at_fault():
    lines = lotsize.ledger("falling-price")
    resting = lines[lines.departures.str.contains("first_price")]
    tables = {f"falling-price/{table}" for table in resting.table}
    found = {one.id for one in findings.of_paper("falling-price") if {*one.ids} & {*resting.id}}
    said = {cited.id: cited.found for cited in cite.everything()}
    assert tables and found
    assert all("scan" in said[name] for name in {*resting.id, *tables, *found})


def ids_of(typed):
    return [cited.id for cited in cite.look_up(typed)]


@pytest.mark.parametrize("number", ["389586", "389,586", "389.586", "389 586", "389'586"])
@pytest.mark.parametrize("phrase", ["{}", "PV = {}", "Rs. {}.", "a cost of {} at A = 100"])
def test_a_printed_number_cites_every_cell_that_prints_it(number, phrase):
    assert ids_of(phrase.format(number)) == [*lotsize.ledger().query("printed == '389586'").id]


@pytest.mark.parametrize(
    ("typed", "keys"),
    [
        ("Shah et al.", {"discounted-decay", "trade-credit"}),
        ("N. H. Shah", {"discounted-decay", "trade-credit"}),
        ("Shah (2006)", {"discounted-decay", "trade-credit"}),
        ("Valliathal & Uthayakumar, 2010", {"partial-backlog"}),
        ("Present value formulation of economic lot size model.", {"discounted-decay"}),
        ("falling-price", {"falling-price"}),
    ],
)
def test_an_author_or_a_title_cites_the_papers_tables_claims_and_findings(typed, keys):
    wholes = [one.id for one in cite.everything() if one.paper in keys and one.id.count("/") < 3]
    assert ids_of(typed) == wholes


def test_a_claim_is_found_by_its_name_and_anything_by_its_id():
    assert ids_of("Proposition 1") == ["partial-backlog/claim/proposition-1"]
    assert ids_of("Dye and Ouyang") == ["partial-backlog/claim/dye-ouyang"]
    assert ids_of(CELL.upper()) == [CELL]
    assert len(ids_of("trade-credit/table-1/A=200")) == 4
    for cited in cite.everything()[::25]:
        assert ids_of(cited.id) == [cited.id]


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("394261", "394260"),
        ("PV = 394261", "394260"),
        ("12444.70", "1244470"),
        ("Proposition 7", "partial-backlog/claim/proposition-"),
        ("trade-credit/table-1/A=20/PV", CELL),
        ("Smith (2006)", "nothing matches"),
        ("et al.", "nothing matches"),
    ],
)
def test_what_is_not_found_is_refused_with_the_nearest(typed, offered):
    with pytest.raises(ValueError, match=offered):
        cite.look_up(typed)


def test_every_entry_parses_under_its_own_key():
    text = "\n".join(map(bibtex.entry, [None, *cite.everything()]))
    entries = parse_string(text, "bibtex").entries
    assert text.isascii() and len(entries) == len(cite.everything()) + 1
    assert all(lotsize.__version__ in key for key in entries)


def test_link_survives_a_style_that_knows_only_the_classic_fields(cli, monkeypatch):
    monkeypatch.setenv(cite.SETTING, ADDRESSES)
    entry = cli("cite", CELL, "--format bibtex").out
    classic = re.sub(r"  (url|version) = .*\n", "", entry)
    printed = pybtex.format_from_string(classic, style="plain", output_backend="text")
    assert f"https://example.org/book/book/ledger.html#{CELL}" in printed


def test_reference_keeps_all_that_an_article_gives():
    reference = read_reference(
        r"""@article{made-up, author={M{\"u}ller, A. and van Dam, B.}, title={An {EOQ}
        model}, journal={A Journal}, year=2020, pages={1--9}, doi={10.1000/a_b}}"""
    )
    assert reference.name == "“An EOQ model” by Müller and van Dam"
    assert reference.in_full.endswith("A Journal, 1–9, 2020, doi:10.1000/a_b.")
    assert "author unknown" in replace(reference, authors=()).name


@pytest.mark.parametrize("key", papers.all_papers())
def test_findings_cover_every_fault_and_say_where_the_evidence_is(key):
    found = findings.of_paper(key)
    faulty = lotsize.ledger(key).query("verdict not in ('confirmed', 'reproduced')").id
    false = lotsize.claims(key).query("verdict == 'false'").id
    assert {name for finding in found for name in finding.ids} == {*faulty, *false}
    assert len({finding.id for finding in found}) == len(found)
    for finding in found:
        assert finding.section, finding.id
        assert finding.example or "/claim/" in finding.ids[0]
