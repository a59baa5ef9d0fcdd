"""JupyterLab in the current clone: `lab` for a reader's own copies, `edit` for the book's."""

import json
import sys
from pathlib import Path

import copies
from jupyterlab.labapp import LabApp


def main(command: str, *options: str) -> None:
    root = Path.cwd()
    for_reader = command == "lab"
    if for_reader:
        copies.make_missing(root)
        print(f"Your copies are in {copies.FOLDER}. Delete one to get it afresh the next time.")

    # Each command has its own settings and open tabs, so a reader never lands in the book's files.
    own = root / ".cache" / "jupyter" / command
    documents = own / "settings/@jupyterlab/docmanager-extension/plugin.jupyterlab-settings"
    if not documents.exists():
        # Merely opening a notebook changes its metadata, which an autosave would write to the book.
        settings = {"autosave": for_reader, "defaultViewers": {"markdown": "Markdown Preview"}}
        documents.parent.mkdir(parents=True, exist_ok=True)
        documents.write_text(json.dumps(settings), "utf-8")

    folder = copies.FOLDER if for_reader else "book"
    defaults = [
        f"--LabApp.default_url=/lab/tree/{folder}/index.ipynb",
        f"--LabApp.user_settings_dir={own / 'settings'}",
        f"--LabApp.workspaces_dir={own / 'workspaces'}",
    ]
    LabApp.launch_instance([*defaults, *options])


if __name__ == "__main__":
    main(*sys.argv[1:])
