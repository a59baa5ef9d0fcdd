"""The package as it is installed."""

import os
import subprocess
import sys
from pathlib import Path

import nbformat
import notebooks
import yaml

import lotsize
from lotsize.book import overview

ROOT = Path(__file__).parents[1]


def test_chapter_checks_the_table_that_the_tests_check():
    rows = (ROOT / "tests/data/yang-2020-table-5.csv").read_text().split("\n", 1)[1].strip()
    assert rows in (ROOT / "book/check-a-paper.md").read_text("utf-8")


def test_readme_has_the_counts_of_the_five_papers():
    ledger, text = (
        lotsize.ledger().head(429),
        " ".join((ROOT / "README.md").read_text("utf-8").split()),
    )
    gaps = overview.gap_counts()
    assert f"numbers, {gaps['exact']} are the exact answer" in text
    assert f"Another {gaps['under 0.1%']} are within 0.1%" in text
    assert f"and {gaps['10% or more']} are off by 10% or more" in text
    assert f"and {(ledger.verdict == 'unexplained').sum()} are unexplained" in text


def test_readme_shows_the_picture_of_the_front_page():
    front_page = nbformat.read(ROOT / "book/index.ipynb", 4)
    assert (ROOT / "book/gaps.png").read_bytes() == notebooks.first_picture(front_page)
    assert "(book/gaps.png)" in (ROOT / "README.md").read_text("utf-8")


def test_citation_file_has_this_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == lotsize.__version__


def test_wheel_runs_elsewhere_without_the_tools_of_the_book(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    script = """if True:
        import sys
        sys.modules.update(dict.fromkeys(["matplotlib", "IPython", "openpyxl", "sphinx"]))
        import lotsize._cli.main as cli
        assert ".whl" in cli.__file__
        cli.main(["ledger", "--format", "csv"])
    """
    environment = os.environ | {"PYTHONPATH": str(next(tmp_path.glob("*.whl")))}
    out = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=environment)
    assert len(out.splitlines()) == len(lotsize.ledger()) + 1
