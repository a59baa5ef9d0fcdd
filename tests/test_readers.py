"""What a reader who holds a paper comes to do, from start to end, on a phone and on a desk."""

import json
import re

import pytest
from playwright.sync_api import expect
from sites import HTML, follow, serious_findings, visit, watched_page

import lotsize
from lotsize import papers
from lotsize.papers._ledger import cite, findings

pytestmark = pytest.mark.slow

COST = "trade-credit/table-1/A=100/PV"
CYCLE = "discounted-decay/table-2/alpha=0.03,r=0.08/T"
ROWS = "tr[data-paper]:not([hidden])"


@pytest.fixture(params=[375, 1280])
def reader(request, chromium, site):
    with watched_page(chromium, site, request.param) as page:
        yield page


def shown_ids(page):
    return page.locator(ROWS).evaluate_all("rows => rows.map(row => row.id)")


def copied(page, button):
    page.get_by_role("button", name=button).click()
    return page.evaluate("navigator.clipboard.readText()").replace("\r\n", "\n")


def expect_row_in_view(page, name):
    row = page.locator(":target")
    expect(row).to_have_id(name)
    expect(page.locator(".lotsize-cite")).to_be_visible()
    for label in ("Printed", "Exact", "Verdict"):
        expect(row.locator(f"[data-label={label}]")).to_be_in_viewport(ratio=0.99)
    if page.viewport_size["width"] > 1000:
        expect(row.locator("xpath=ancestor::table//th[.='Exact']")).to_be_in_viewport()


def search_cite_reload_and_go_back(page, cli):
    page.goto("book/index.html")
    page.locator(".search-button__button:visible").first.click()
    page.keyboard.type("389,586\n")
    follow(page.locator("#lotsize-hits").get_by_role("link", name=COST))
    expect_row_in_view(page, COST)
    page.reload()
    expect_row_in_view(page, COST)
    expect(page.locator(".lotsize-cite pre").first).to_have_text(cli("cite", COST).out.strip())
    page.go_back()
    expect(page.locator("#lotsize-hits li")).to_have_count(3)


def test_a_printed_number_leads_to_its_row_and_its_citation(reader, cli):
    search_cite_reload_and_go_back(reader, cli)


def test_the_same_works_from_a_folder_and_a_notebook_is_saved(chromium, site, cli):
    with watched_page(chromium, f"{HTML.as_uri()}/") as page:
        search_cite_reload_and_go_back(page, cli)
        page.goto("book/markdown.html")
        with page.expect_download() as saving:
            page.get_by_role("link", name="This page as a notebook").click()
        assert saving.value.suggested_filename == "markdown.ipynb"
        offered = json.loads((HTML / "book/markdown.ipynb").read_bytes())
        assert json.loads(saving.value.path().read_bytes()) == offered


@pytest.mark.parametrize(
    ("query", "first"),
    [
        ("11.421,13", "falling-price/table-1/n=1/production_cost"),
        ("1 391 258", "discounted-decay/table-1/alpha=0.02,beta=1.5/P"),
        ("−1416", "markdown/example/base/p"),
        (COST, COST),
        ("Shah 0.3530", "trade-credit/table-1/A=100/T"),
        ("M. Valliathal et al. (2011)", "Customers who may not wait"),
        ("Rs. 394261", "trade-credit/table-1/A=200/PV"),
        ("sale price varies with stock level", "A markdown on the last units"),
    ],
)
def test_search_finds_numbers_ids_authors_and_titles(page, query, first):
    page.goto(f"search.html?q={query}")
    expect(page.locator("#lotsize-hits a").first).to_contain_text(first)
    page.wait_for_load_state("networkidle")


def test_site_and_command_line_read_every_number_alike(page):
    page.goto("book/speed.html")
    typed = ["", ".", "1,2,3", "0,228", ".228", "3,89,586", "4%", "1'244'470", "table 2", "1e5"]
    for printed in filter(None, lotsize.ledger().printed):
        decimals = len(printed.partition(".")[2])
        english = f"{float(printed):,.{decimals}f}"
        german = english.translate(str.maketrans(",.", ".,"))
        for form in (printed, english, german, english.replace(",", "\N{THIN SPACE}")):
            assert abs(float(printed)) in cite.readings(form), form
            typed.append(form)
    in_browser = page.evaluate("typed => typed.map(text => readings(text))", typed)
    assert [set(sizes) for sizes in in_browser] == [cite.readings(text) for text in typed]


def test_a_filtered_view_survives_reload_and_back(reader):
    ledger = lotsize.ledger()
    expected = ledger.query("paper == 'trade-credit' and table == 'table-2'").id.tolist()
    visit(reader, "book/ledger.html")
    reader.select_option("[name=paper]", "trade-credit")
    reader.fill("[name=text]", "table 2")
    assert shown_ids(reader) == expected
    reader.locator(ROWS).nth(2).get_by_role("link").first.click()
    reader.reload()
    expect_row_in_view(reader, expected[2])
    assert shown_ids(reader) == expected
    follow(reader.get_by_role("link", name="Credit for large orders", exact=True).last)
    expect(reader.locator("article h1")).to_contain_text("Credit for large orders")
    reader.go_back()
    expect(reader.locator("[name=text]")).to_have_value("table 2")
    assert shown_ids(reader) == expected


def test_filter_knows_authors_numbers_verdicts_and_changes(page):
    ledger = lotsize.ledger()
    visit(page, "book/ledger.html?text=Shah")
    assert {name.split("/")[0] for name in shown_ids(page)} == {"discounted-decay", "trade-credit"}
    page.fill("[name=text]", "389,586")
    assert shown_ids(page) == ledger.query("printed == '389586'").id.tolist()
    page.get_by_role("button", name="Show all").click()
    page.select_option("[name=verdict]", "misprint")
    assert shown_ids(page) == ledger.query("verdict == 'misprint'").id.tolist()
    page.evaluate(f"location.hash = '{CYCLE}'")  # a link to a row that the filter hides
    expect_row_in_view(page, CYCLE)
    page.select_option("[name=since]", "changed")
    assert len(shown_ids(page)) == 7
    page.select_option("[name=since]", "revised")
    row = page.locator('[id="falling-price/example-2/base/total_cost"]')
    expect(row).to_be_visible()
    expect(row).to_contain_text("the regret was 2193.75")
    assert CYCLE not in shown_ids(page)


def test_an_unknown_id_or_filter_gets_a_message(page):
    visit(page, "book/ledger.html?paper=nothing#trade-credit/<b>table-9</b>")
    expect(page.get_by_role("alert")).to_contain_text("trade-credit/<b>table-9</b>")
    expect(page.locator(".lotsize-filter output")).to_contain_text("There is no paper")


def test_an_author_leads_to_a_finding_its_cells_and_its_evidence(reader):
    finding = next(one for one in findings.of_paper("discounted-decay") if one.slug == "last-shape")
    reader.goto("search.html?q=Shah")
    follow(reader.get_by_role("link", name="its errata").first)
    expect(reader.locator("section:target")).to_contain_text("Nita H. Shah")
    item = reader.locator(f'[id="{finding.id}"]')
    follow(item.get_by_role("link", name="4 cells in the ledger"))
    expect(reader.locator(ROWS)).to_have_count(4)
    assert shown_ids(reader) == list(finding.ids)
    banner = reader.locator(".lotsize-filter p")
    expect(banner).to_contain_text(finding.title)
    expect(banner).to_be_in_viewport()
    follow(banner.get_by_role("link", name="its evidence"))
    expect(reader.locator("section:target > :is(h2, h3)")).to_contain_text("another row")
    expect(reader.locator("section:target > :is(h2, h3)")).to_be_in_viewport()
    follow(reader.locator("section:target").get_by_role("link", name=finding.title))
    expect(reader.locator(":target")).to_have_id(finding.id)


def test_a_cell_leads_to_its_row_and_back_and_to_its_finding(page):
    page.set_viewport_size({"width": 375, "height": 667})
    visit(page, f"book/ledger.html#{CYCLE}")
    follow(page.locator(":target").get_by_role("link", name="in its table"))
    expect(page.locator("td:target")).to_be_in_viewport(ratio=0.9)
    expect(page.locator(".lotsize-cite")).to_contain_text(CYCLE)
    expect(page.locator("td:target a")).to_contain_text("≠?")  # 2% off, and unexplained
    follow(page.locator("td:target a"))
    expect_row_in_view(page, CYCLE)
    follow(page.locator(":target").get_by_role("link", name="unexplained"))
    expect(page.locator("li:target")).to_have_id("discounted-decay/finding/unexplained")


def test_filter_takes_what_people_type(page):
    every_id = [*lotsize.ledger().id, *lotsize.claims().id]
    cost = "trade-credit/table-1/A=200/PV"
    starts = {
        "Shah et al.": ("discounted-decay/", "trade-credit/"),
        "Shah, N. H. (2006)": ("discounted-decay/", "trade-credit/"),
        "Valliathal & Uthayakumar": "partial-backlog/",
        "A discrete inventory model: when sale-price varies with stock level.": "markdown/",
        "Proposition 2": "partial-backlog/claim/proposition-2",
        "trade-credit/table-1": "trade-credit/table-1/",
        f"https://example.org/book/ledger.html#{cost}": cost,
        "PV = 394260": cost,
        "Rs.394,260.": cost,
        "A = 200, PV = 394260": cost,
        "Table 1, α = 0.02, β = 1.5": "discounted-decay/table-1/alpha=0.02,beta=1.5/",
        "Table 9": (),
    }
    visit(page, "book/ledger.html")
    for typed, start in starts.items():
        page.fill("[name=text]", typed)
        assert set(shown_ids(page)) == {one for one in every_id if one.startswith(start)}, typed
    for typed in ("394261", "12444.70"):
        page.fill("[name=text]", typed)
        with pytest.raises(ValueError, match="nearest") as refusal:
            cite.look_up(typed)
        assert set(shown_ids(page)) == set(re.findall(r"\S+/\S+", str(refusal.value)))
        expect(page.locator(".lotsize-filter output")).to_contain_text("nearest numbers")


def test_every_finding_leads_to_exactly_its_lines(page):
    visit(page, "book/ledger.html")
    for key in papers.all_papers():
        for finding in findings.of_paper(key):
            page.select_option("[name=finding]", finding.id)
            assert shown_ids(page) == list(finding.ids)
    page.get_by_role("button", name="Show all").click()
    page.fill("[name=text]", finding.id)
    assert shown_ids(page) == list(finding.ids)


@pytest.mark.parametrize(
    ("reader", "chapter", "name"),
    [
        (375, "ledger", CYCLE),
        (1280, "ledger", "markdown/claim/convex"),
        (1280, "discounted-decay", "discounted-decay/table-2"),
        (375, "discounted-decay", "discounted-decay/claim/shape"),
        (375, "errata", "trade-credit/finding/no-horizon-factor"),
        (1280, "errata", "trade-credit/finding/no-horizon-factor"),
    ],
    indirect=["reader"],
)
def test_permalink_lands_and_offers_what_the_command_line_gives(reader, cli, chapter, name):
    reader.goto(f"book/{chapter}.html#{name}")  # a chapter passes a claim on to its audit
    expect(reader.locator(".lotsize-cite")).to_be_visible()
    expect(reader.locator(":target")).to_have_id(name)
    expect(reader.locator(":target")).to_be_in_viewport()
    expect(reader.locator(".lotsize-cite pre").first).to_be_in_viewport()
    assert copied(reader, "Copy citation") == cli("cite", name).out.strip()
    assert copied(reader, "Copy BibTeX") == cli("cite", name, "--format bibtex").out.strip()
    expect(reader.locator(".lotsize-cite output")).to_have_text("The BibTeX is on the clipboard.")
    assert reader.evaluate("document.documentElement.scrollWidth") <= reader.viewport_size["width"]
    if chapter == "errata":
        assert serious_findings(reader) == []


def test_a_table_offers_its_citation_and_can_show_the_print_alone(reader):
    visit(reader, "book/trade-credit.html")
    table = reader.locator('[id="trade-credit/table-1"]')
    for box in table.get_by_role("checkbox").all()[1:]:
        box.uncheck()
    numbers = re.findall(r"\d+\.\d+|\d{6}", table.locator("tbody").inner_text())
    assert numbers == list(lotsize.paper_table("trade-credit/table-1").to_numpy().flat)
    reader.reload()
    expect(table.locator(".line-exact").last).to_be_hidden()
    table.get_by_role("link", name="Cite trade-credit/table-1").click()
    expect(table.locator(".lotsize-cite")).to_contain_text(
        cite.look_up("trade-credit/table-1")[0].sentence
    )


@pytest.mark.parametrize(("name", "width"), [("ledger", 375), ("markdown", 1000)])
def test_contents_drawer_opens_and_closes_over_no_dead_page(chromium, site, name, width):
    with watched_page(chromium, site, width) as page:
        visit(page, f"book/{name}.html")
        page.locator(".secondary-toggle").click()
        page.locator("dialog[open] a").last.click()
        expect(page.locator("dialog[open]")).to_have_count(0)
        follow(page.get_by_role("link", name="How to cite"))
        expect(page.locator("article h1")).to_contain_text("Cite and rerun")


def test_sliders_labels_and_picture_agree_after_back_and_reload(reader):
    def state():
        box = reader.locator(".lotsize-explorer")
        thumbs = box.locator("input").evaluate_all("all => all.map(one => one.value)")
        return thumbs, box.locator(".controls").inner_text()

    visit(reader, "book/discounted-decay.html")
    at_first = state()
    slider = reader.locator("input[name=demand_rate]")
    slider.fill("0")
    moved = state()
    assert moved != at_first and slider.bounding_box()["height"] >= 40
    assert reader.locator(".lotsize-explorer text").first.bounding_box()["height"] >= 12
    follow(reader.get_by_role("link", name="How to cite"))
    reader.go_back()
    assert state() == moved
    reader.reload()
    assert state() == moved


def test_copy_button_of_the_reference_gives_code_that_runs(page):
    visit(page, "book/reference.html")
    page.locator("button.copybtn").first.click()
    code = page.evaluate("navigator.clipboard.readText()")
    namespace = {}
    exec(code, namespace)
    assert namespace["best"].status == "optimal"
