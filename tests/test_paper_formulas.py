"""The computed verdicts on the papers' formulas are those that the audits derive by hand."""

import pytest

from lotsize import papers
from lotsize.book.formulas import LINES

# Every other formula is exact. Each of these has its verdict and its power.
NOT_EXACT = {
    "discounted-decay": {"(3)": ("series", 1), "(6)": ("differs", 1)},
    "trade-credit": {"(4)": ("series", 1)}
    | dict.fromkeys(["(8)", "(9)", "(10)", "(12)"], ("differs", 1))
    | dict.fromkeys(["(13)", "(15)", "(16)"], ("differs", 0)),
}


@pytest.mark.parametrize("key", papers.all_papers())
def test_verdicts(key):
    rows = {line.equation: line.row for line in LINES[key]()}
    found = {name: (row.verdict, row.order) for name, row in rows.items() if row.verdict != "exact"}
    assert found == NOT_EXACT.get(key, {})
    if key == "trade-credit":
        assert "16/5 times" in rows["(8)"].note  # the missing divisor, beta + 2
