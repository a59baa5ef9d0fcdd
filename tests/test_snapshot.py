"""Any change of a verdict or an exact value fails here. Run this file to accept one.

Changing a released verdict or exact value also raises the version.
"""

from pathlib import Path

import pandas as pd

import lotsize

DATA = Path(__file__).parent / "data"
WORDS = ["id", "printed", "standing", "verdict", "source", "departures", "repeat_of"]


def current():
    return {
        "ledger": lotsize.ledger()[[*WORDS, "exact"]],
        "claims": lotsize.claims()[["id", "verdict", "source"]],
    }


def test_verdicts_and_exact_values_are_as_committed():
    for name, frame in current().items():
        stored = pd.read_csv(
            DATA / f"{name}.csv",
            dtype=dict.fromkeys(WORDS, str),
            keep_default_na=False,
            na_values={"exact": ""},
        )
        pd.testing.assert_frame_equal(frame, stored, rtol=1e-6)


if __name__ == "__main__":
    for name, frame in current().items():
        frame.to_csv(DATA / f"{name}.csv", index=False, float_format="%.9g", lineterminator="\n")
