"""Build one part of the thesaurus."""

import json

from lexkin_semantics.store.database import Resources, connect
from lexkin_semantics.store.manifest import Manifest
from lexkin_semantics.store.storage import write_json
from lexkin_semantics.store.workspace import Run
from lexkin_semantics.thesaurus import tables
from lexkin_semantics.thesaurus.vectors import build_space

_TABLES = {"words": tables.words, "counts": tables.counts, "examples": tables.examples}


def build(run: Run, manifest: Manifest, part: str, resources: Resources) -> None:
    batches = [batch.name for batch in manifest.batches]
    if part in _TABLES:
        with connect(resources, run.folder) as database:
            facts = _TABLES[part](database, run, batches)
    else:
        total = json.loads(run.built("words").read_bytes())["words"]
        facts = build_space(run, batches, part, total, resources)
    write_json(run.built(part), facts)
