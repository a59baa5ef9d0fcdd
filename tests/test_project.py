"""The notebooks' pairs, the package as it is installed, and the direction of imports."""

import os
import re
import subprocess
import sys
from pathlib import Path

import jupytext
import pytest
import yaml

import lotsize

ROOT = Path(__file__).parents[1]
CHAPTERS = [
    one for one in sorted(ROOT.glob("book/*.md")) if "jupytext:" in one.read_text("utf-8")[:20]
]


@pytest.mark.parametrize("chapter", CHAPTERS, ids=lambda path: path.stem)
def test_pair_agrees_and_is_plain_markdown(chapter):
    def cells(path):
        read = jupytext.read(path).cells
        return [(one.cell_type, one.source, one.metadata.get("tags")) for one in read]

    assert cells(chapter) == cells(chapter.with_suffix(".ipynb")), "run ./reproduce.sh sync"
    prose = "\n".join(source for kind, source, *_ in cells(chapter) if kind == "markdown")
    assert not re.search(r"\{\w+\}`|```\{", prose)


def test_chapter_checks_the_table_that_the_tests_check():
    rows = (ROOT / "tests/data/yang-2020-table-5.csv").read_text().split("\n", 1)[1].strip()
    assert rows in (ROOT / "book/check-a-paper.md").read_text("utf-8")


def test_readme_has_the_counts_of_the_five_papers():
    ledger, text = lotsize.ledger().head(429), " ".join((ROOT / "README.md").read_text().split())
    assert f"numbers, {(ledger.standing == 'holds').sum()} are the exact answer" in text
    assert f"and {(ledger.verdict == 'unexplained').sum()} are unexplained" in text


def test_citation_file_has_this_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == lotsize.__version__


def test_imports_point_one_way():
    layers = ["models", "papers", "_ledger", "_tools", "book"]
    for depth, layer in enumerate(layers):
        for path in (ROOT / "src/lotsize" / layer).rglob("*.py"):
            imported = re.findall(r"from \.\.+(?: import )?(\w+)", path.read_text("utf-8"))
            assert not set(imported) & set(layers[depth + 1 :]), path


def test_wheel_runs_elsewhere_without_the_tools_of_the_book(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    script = """if True:
        import sys
        sys.modules.update(dict.fromkeys(["matplotlib", "IPython", "openpyxl", "sphinx"]))
        import lotsize._tools.cli as cli
        assert ".whl" in cli.__file__
        cli.main(["ledger", "--format", "csv"])
    """
    environment = os.environ | {"PYTHONPATH": str(next(tmp_path.glob("*.whl")))}
    out = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=environment)
    assert len(out.splitlines()) == len(lotsize.ledger()) + 1
