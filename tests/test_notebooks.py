"""The notebooks: they run, they are up to date, and their tables are the ledger's."""

import ast
import dis
import re
import subprocess
import sys
from urllib.parse import unquote

import notebooks
import pytest
from pages import (
    NAMES,
    cell_of_inputs,
    code_cells,
    executed,
    for_the_reader,
    in_view,
    marked_cells,
    paper_tables_in,
    sharing_a_run,
    shown,
    stored,
    typed_model,
    written,
)

import lotsize
from lotsize import papers
from lotsize.papers._ledger import findings, paper_tables

each_page = pytest.mark.parametrize("name", NAMES)
each_chapter = pytest.mark.parametrize("name", papers.all_papers())


def prose(notebook):
    """All Markdown in order, whether typed or computed."""
    parts = (
        [cell.source] if cell.cell_type == "markdown" else shown([cell], "text/markdown")
        for cell in notebook.cells
    )
    return "\n\n".join(text for part in parts for text in part)


@sharing_a_run(NAMES)
def test_stored_notebook_is_not_stale(name):
    new = notebooks.as_stored(executed(name))
    assert notebooks.stale_cells(stored(name), new) == [], f"run ./reproduce.sh sync {name}"


@each_page
def test_stored_notebook_is_small_folded_and_plain_markdown(name):
    assert (notebooks.BOOK / f"{name}.ipynb").stat().st_size < 1_000_000
    for cell in code_cells(stored(name)):
        folded = cell.metadata.get("jupyter", {}).get("source_hidden", False)
        assert folded == (notebooks.is_hidden(cell) or notebooks.is_solution(cell))
        assert not any(output.get("name") == "stderr" for output in cell.outputs)
    assert not re.search(r"\{\w+\}`|```\{", prose(stored(name)))


@each_page
def test_links_of_a_stored_notebook_lead_somewhere(name):
    text = prose(stored(name)) + "".join(shown(stored(name).cells, "text/html"))
    addresses = re.findall(r"\]\(([^)\s]+)\)", text) + re.findall(r'href="([^"]+)"', text)
    ids = {*lotsize.ledger().id, *lotsize.claims().id, *paper_tables.names()}
    for address in set(addresses):
        if address.startswith("http"):
            continue
        file, _, fragment = unquote(address).partition("#")
        target = notebooks.BOOK / (file or f"{name}.ipynb")
        assert target.is_file(), address
        if fragment and target.suffix == ".ipynb" and "/" not in fragment:
            headings = re.findall(r"^#+ (.+)$", prose(stored(target.stem)), re.MULTILINE)
            assert fragment in [heading.replace(" ", "-") for heading in headings], address
        elif "/" in fragment:
            assert fragment in ids or "/finding/" in fragment, address


@each_page
def test_code_in_view_defines_each_name_before_it_uses_it(name):
    ruff = [sys.executable, "-m", "ruff", "check", "--isolated", "--select", "F821", "-"]
    code = for_the_reader(written(name))
    done = subprocess.run(ruff, input=code, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout


def assigned_names(cells):
    """The global names that some cells set, other than by importing."""
    names = set()
    for cell in cells:
        code = compile(cell.source, "cell", "exec")
        imports = [node for node in ast.walk(ast.parse(cell.source)) if isinstance(node, ast.alias)]
        imported = {alias.asname or alias.name for alias in imports}
        stores = (one.argval for one in dis.get_instructions(code) if one.opname == "STORE_NAME")
        names |= set(stores) - imported
    return names


@each_chapter
def test_hidden_cells_share_no_variable_with_those_in_view(name):
    cells = code_cells(written(name))
    hidden = [cell for cell in cells if notebooks.is_hidden(cell)]
    others = [cell for cell in cells if not notebooks.is_hidden(cell)]
    assert assigned_names(hidden) & assigned_names(others) == set()


@each_chapter
def test_tables_made_in_view_are_the_ledgers(name):
    tables = paper_tables_in(in_view(stored(name)))
    assert set(tables) == {one for one in paper_tables.names() if one.startswith(f"{name}/")}
    ledger = lotsize.ledger(name).set_index("id")
    seen = set()
    for table in tables.values():
        assert "changed the inputs" not in table.text
        seen |= marked_cells(table, ledger)
    assert seen == set(ledger.index)


@each_chapter
def test_figures_and_tables_are_numbered_in_order(name):
    number, text = papers.paper_named(name).number, prose(stored(name))
    text += "\n" + prose(stored(f"{name}-audit"))
    for kind in ("Figure", "Table"):
        labels = re.findall(rf"^\*\*{kind} (\d+\.\d+)\.\*\*", text, re.MULTILINE)
        assert labels == [f"{number}.{count + 1}" for count in range(len(labels))]
    cells = stored(name).cells + stored(f"{name}-audit").cells
    for at, cell in enumerate(cells):
        if shown([cell], "image/png") and not notebooks.is_solution(cell):
            following = next(one for one in cells[at:] if one.cell_type == "markdown")
            caption = following.source.split("\n\n")[0]
            assert caption.startswith("**Figure"), cell.source
            if "figures." in cell.source:
                assert "../src/lotsize/book/" in caption, caption


@each_chapter
def test_sections_that_findings_name_exist(name):
    paper = papers.paper_named(name)
    in_audit = {one.section for one in (*findings.of_paper(name), *paper.checked_claims)}
    in_chapter = {claim.lesson for claim in paper.checked_claims}
    for page, named in ((f"{name}-audit", in_audit), (name, in_chapter)):
        headings = re.findall(r"^#+ (.+)$", prose(stored(page)), re.MULTILINE)
        assert named - {""} <= set(headings)


@each_chapter
def test_a_typed_remark_on_an_output_says_that_it_is_for_the_papers_inputs(name):
    """A remark stands between an output and the next heading, and has a word of judgement."""
    judgement = r"agrees?[ .]|close to|far from|(is|are) (flat|right|optimal)|no row|shortens"
    notebook = written(name)
    for cell in notebook.cells[notebook.cells.index(cell_of_inputs(notebook)) :]:
        if cell.cell_type == "markdown":
            for paragraph in re.split(r"(?m)^#", cell.source)[0].split("\n\n"):
                words = " ".join(paragraph.split())
                if re.search(judgement, words):
                    assert re.search("paper's inputs|the printed profits", words), words


@each_chapter
def test_no_paragraph_is_in_both_a_chapter_and_its_audit(name):
    chapter, audit = (prose(stored(page)).split("\n\n") for page in (name, f"{name}-audit"))
    assert {text for text in set(chapter) & set(audit) if len(text.split()) > 8} == set()


@each_chapter
def test_a_marks_sign_gives_the_size_of_the_gap(name):
    ledger = lotsize.ledger(name).set_index("id")
    for table in paper_tables_in(stored(name).cells).values():
        for cell in table.select("td[id]"):
            line = ledger.loc[cell["id"]]
            gap = abs(float(line.printed or "nan") - line.exact) / abs(line.exact or 1)
            signs = {
                "✓": line.standing == "holds",
                "≈": gap < 0.01,
                "≠": gap < 0.1,
                "✗": gap >= 0.1,
                "∅": True,
            }
            assert cell.a.text[0] == next(sign for sign in signs if signs[sign]), line.name


@each_chapter
def test_typed_inputs_are_the_papers(name):
    assert typed_model(name) in papers.paper_named(name).examples
