"""The choices that a user has in parsing. A model stores its own defaults for them."""

import json
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from lexkin_shared.choices import MAX_PRUNE, MIN_PRUNE, Decoder, chosen
from lexkin_shared.errors import InputError
from lexkin_shared.model import Model

FILE = "parsing.json"

Choices = dict[str, Any]  # some of the fields of `Parsing`


@dataclass(frozen=True)
class Parsing:
    decoder: str = Decoder.CHART
    min_risk: bool = False  # the tree with the most expected right arcs, not the likeliest
    prune: float = 0.01  # a choice less likely than this is hopeless
    spelling: bool = False

    @classmethod
    def load(cls, model: Model, choices: Choices | None = None) -> "Parsing":
        stored = json.loads(model.file(FILE).read_bytes()) if FILE in model.checksums else {}
        return replace(cls(**stored), **(choices or {}))

    def save(self, folder: Path) -> None:
        (folder / FILE).write_text(json.dumps(asdict(self), indent=2) + "\n", encoding="utf-8")


def choices_of(**given: Any) -> Choices:
    """The choices that were made, checked. None leaves one to the model."""
    made = {name: value for name, value in given.items() if value is not None}
    if "decoder" in made:
        made["decoder"] = chosen(Decoder, made["decoder"]).value
    if not MIN_PRUNE <= made.get("prune", MIN_PRUNE) <= MAX_PRUNE:
        raise InputError(f"prune must be from {MIN_PRUNE} to {MAX_PRUNE}")
    return made
