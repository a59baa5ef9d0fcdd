"""The built site in real Firefox: its layout, and one use of each of its scripts."""

import firefox
import pytest
from sites import MISFITS, require

from lotsize.papers._ledger import cite

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("firefox")]

COST = "trade-credit/table-1/A=200/PV"


@pytest.fixture(scope="module")
def tab(tmp_path_factory):
    require(firefox.program(), firefox.ADVICE)
    with firefox.opened(tmp_path_factory.mktemp("profile")) as tab:
        tab.resize(375, 667)
        yield tab
    assert not tab.errors


def visit(tab, address):
    tab.goto(address)
    tab.evaluate("results().then(showTarget)")


def text_of(tab, selector):
    return tab.evaluate(f"document.querySelector({selector!r}).textContent")


def fill(tab, selector, value):
    control = f"Object.assign(document.querySelector({selector!r}), {{ value: {value!r} }})"
    tab.evaluate(f"{control}.dispatchEvent(new Event('input', {{ bubbles: true }}))")


def test_a_chapter_fits_a_phone_and_its_sliders_work(tab, site):
    visit(tab, f"{site}book/discounted-decay.html")
    assert tab.evaluate("document.querySelectorAll('.broken, .too-wide').length") > 5
    assert tab.evaluate(f"({MISFITS})()") == []
    before = text_of(tab, "output.best")
    fill(tab, "input[name=demand_rate]", "0")
    assert text_of(tab, "output.best") != before


def test_a_number_in_a_phrase_leads_to_its_row_and_its_citation(tab, site):
    visit(tab, f"{site}search.html?q=Rs.%20394260")
    assert text_of(tab, "#lotsize-hits a") == COST
    visit(tab, tab.evaluate("document.querySelector('#lotsize-hits a').href"))
    assert text_of(tab, ".lotsize-cite pre") == cite.look_up(COST)[0].sentence
    assert 0 < tab.evaluate("document.querySelector(':target').getBoundingClientRect().top") < 200
    fill(tab, "[name=text]", "Proposition 2")
    assert text_of(tab, ".lotsize-filter output").startswith("1 of")
