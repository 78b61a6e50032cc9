"""Give a new model what terms and relations need: its `thesaurus/` folder."""

import json
import math
import shutil
from collections.abc import Iterator
from pathlib import Path

from lexkin.inprocess.pipeline import Pipeline
from lexkin_semantics.terms import general
from lexkin_semantics.terms.language import FORMAT, VERSION_FILE, Language
from lexkin_shared.arrays.codec import save
from lexkin_shared.payloads.batching import packed
from lexkin_shared.payloads.chart import Texts
from lexkin_shared.payloads.forest import Trees
from lexkin_shared.settings.model import THESAURUS, Model

PARTS = 9  # of the text; a word is general if most of them have it


def write_thesaurus_folder(model: Model, given: Path | None, texts: list[str]) -> None:
    """Copy the `given` folder, and count the general language in `texts` unless it has counts."""
    folder = model.folder / THESAURUS
    folder.mkdir(exist_ok=True)
    if given is not None and given.is_dir() and not given.samefile(folder):
        shutil.copytree(given, folder, dirs_exist_ok=True, copy_function=shutil.copyfile)
    if not (folder / VERSION_FILE).exists():
        (folder / VERSION_FILE).write_text(json.dumps({"format": FORMAT}) + "\n")
    if not (folder / general.FILE).exists():
        stages, size = Pipeline(model), math.ceil(len(texts) / PARTS)
        parts = (_parsed(stages, texts[at : at + size]) for at in range(0, len(texts), size))
        save(general.GeneralCounts.count_evenly(parts, Language.of(model)), folder / general.FILE)


def _parsed(stages: Pipeline, texts: list[str]) -> Iterator[Trees]:
    for batch in packed(texts, len):
        yield stages.trees(stages.chart(Texts.of("\n\n".join(batch))))
