"""Make each page's text and notebook agree, and renew the notebook's outputs if they are stale.

A notebook records a digest of its cells at the last sync. That shows which of the two files has
been edited since, whatever their dates say. If both have, and differently, neither is touched.
"""

import hashlib
import json
import sys
from pathlib import Path
from typing import Any

import jupytext
import nbformat
import notebooks
from nbclient.exceptions import CellExecutionError

PICTURE = notebooks.BOOK / "gaps.png"


class Conflict(Exception):
    """Both files of a pair have edits that the other lacks."""


def _digest(notebook: Any) -> str:
    return hashlib.sha256(json.dumps(notebooks.inputs(notebook)).encode()).hexdigest()[:16]


def _carry_edits_to_text(text: Path, stored: Any) -> None:
    """Write the notebook's cells to the text if only the notebook has been edited."""
    written = jupytext.read(text)
    at_last_sync = stored.metadata.get("lotsize_synced")
    if _digest(stored) in (_digest(written), at_last_sync):
        return
    if _digest(written) != at_last_sync:
        raise Conflict(
            f"{text.name} and {text.stem}.ipynb have both been edited, so neither was changed."
            " Copy the notebook's edits into the text, delete the notebook, and sync again."
        )
    written.cells = stored.cells
    jupytext.write(written, text, fmt="md:myst")


def _contents(*files: Path) -> list[bytes]:
    return [file.read_bytes() for file in files if file.exists()]


def sync(text: Path) -> bool:
    """Bring one pair up to date. Say whether its notebook had to be written."""
    path = text.with_suffix(".ipynb")
    stored = nbformat.read(path, 4) if path.exists() else None
    if stored is not None:
        _carry_edits_to_text(text, stored)
    before = _contents(text, path)
    new = notebooks.fresh(text)
    if _contents(text, path) != before:
        raise Conflict("it was edited while its notebook ran, so nothing was written. Sync again.")
    new.metadata["lotsize_synced"] = _digest(new)
    if stored is not None:
        recorded = stored.metadata.get("lotsize_synced") == _digest(new)
        if recorded and not notebooks.stale_cells(stored, new):
            return False
    nbformat.write(new, path)
    return True


def _renew_readme_picture() -> None:
    """The README shows the picture of the front page."""
    front_page = nbformat.read(notebooks.BOOK / "index.ipynb", 4)
    picture = notebooks.first_picture(front_page)
    if not PICTURE.exists() or PICTURE.read_bytes() != picture:
        PICTURE.write_bytes(picture)


def main(names: list[str]) -> int:
    texts = {text.stem: text for text in notebooks.pages()}
    chosen = [Path(name).stem for name in names] or list(texts)
    if unknown := [name for name in chosen if name not in texts]:
        print(
            f"There is no notebook {unknown[0]}. Choose from {', '.join(texts)}.", file=sys.stderr
        )
        return 2
    status = 0
    for name in chosen:
        try:
            print(f"{name}: {'renewed' if sync(texts[name]) else 'unchanged'}", flush=True)
        except (Conflict, CellExecutionError) as error:
            print(f"{name}: {error}", file=sys.stderr)
            status = 1
    if "index" in chosen and status == 0:
        _renew_readme_picture()
    return status


if __name__ == "__main__":
    raise SystemExit(main(sys.argv[1:]))
