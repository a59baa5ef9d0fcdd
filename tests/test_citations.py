"""Citations: each names its paper, uses plain words, and keeps its link in BibTeX."""

import re
from dataclasses import replace

import pybtex
import pytest
from pybtex.database import parse_string

import lotsize
from lotsize import papers
from lotsize._write import bibtex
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


@pytest.mark.parametrize("typed", ["389586", "389,586", "389.586", "389 586", "389'586"])
def test_a_printed_number_cites_every_cell_that_prints_it(cli, typed):
    cited = re.findall(r", (\S+)\)\.$", cli("cite", typed).out, re.MULTILINE)
    assert cited == lotsize.ledger().query("printed == '389586'").id.tolist()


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
        assert finding.right_value or "/claim/" in finding.ids[0]
