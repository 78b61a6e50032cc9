"""A table of decisions of format 1 does not say which words were meant.

No run may change that table, so the meanings wait beside it until a review writes it anew.
"""

import json
from collections.abc import Mapping
from pathlib import Path

from lexkin_semantics.store.storage import write_json
from lexkin_semantics.store.workspace import Workspace

FORMAT = 1


def meanings_file(workspace: Workspace) -> Path:
    return workspace.folder / "decisions-meant.json"


def read_meanings(workspace: Workspace) -> dict[str, str]:
    """By a term as it was written. Empty if the corpus is still as that release left it."""
    try:
        return dict(json.loads(meanings_file(workspace).read_bytes())["meanings"])
    except FileNotFoundError:
        return {}


def write_meanings(workspace: Workspace, meanings: Mapping[str, str]) -> None:
    write_json(meanings_file(workspace), {"format": FORMAT, "meanings": dict(meanings)})
