"""The choices that a user has in parsing. A model stores its own defaults for them."""

import json
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from lexkin_shared.errors import InputError
from lexkin_shared.settings.choices import MAX_BEAM, MAX_PRUNE, MIN_PRUNE, Decoder, chosen
from lexkin_shared.settings.model import Model

FILE = "parsing.json"

Choices = dict[str, Any]  # some of the fields of `Parsing`


@dataclass(frozen=True)
class Parsing:
    decoder: str = Decoder.CHART
    min_risk: bool = False  # the tree with the most expected right arcs, not the likeliest
    prune: float = 0.01  # a choice less likely than this is hopeless
    spelling: bool = False
    beam: int = 1  # these two are for the shift-reduce decoder
    grammar_weight: float = 1.0  # the cost of an arc whose rule the treebank lacks

    @classmethod
    def load(cls, model: Model, choices: Choices | None = None) -> "Parsing":
        stored = json.loads(model.file(FILE).read_bytes()) if FILE in model.checksums else {}
        parsing = replace(cls(**stored), **(choices or {}))
        is_single = parsing.decoder == Decoder.SHIFT_REDUCE  # one tree leaves no risk to weigh
        return replace(parsing, min_risk=parsing.min_risk and not is_single)

    def save(self, folder: Path) -> None:
        (folder / FILE).write_text(json.dumps(asdict(self), indent=2) + "\n", encoding="utf-8")


def choices_of(**given: Any) -> Choices:
    """Check values for some of `Parsing`'s fields. None leaves a choice to the model."""
    made = {name: value for name, value in given.items() if value is not None}
    if "decoder" in made:
        made["decoder"] = chosen(Decoder, made["decoder"]).value
    if not MIN_PRUNE <= made.get("prune", MIN_PRUNE) <= MAX_PRUNE:
        raise InputError(f"prune must be from {MIN_PRUNE} to {MAX_PRUNE}")
    if not 1 <= made.get("beam", 1) <= MAX_BEAM:
        raise InputError(f"the beam must be from 1 to {MAX_BEAM}")
    if not made.get("grammar_weight", 0) >= 0:
        raise InputError("the grammar's weight cannot be negative")
    if {"beam", "grammar_weight"} & set(made) and made.get("decoder") != Decoder.SHIFT_REDUCE:
        raise InputError("a beam and a grammar weight go with the shift-reduce decoder")
    return made
