"""Build one part of the thesaurus."""

import json

from lexkin_semantics.store.database import Resources, connect
from lexkin_semantics.store.manifest import Manifest
from lexkin_semantics.store.storage import write_json
from lexkin_semantics.store.workspace import Workspace
from lexkin_semantics.vectors.spaces import build_space
from lexkin_semantics.words import tables

_TABLES = {"words": tables.words, "counts": tables.counts, "changes": tables.changes}


def build(workspace: Workspace, manifest: Manifest, part: str, resources: Resources) -> None:
    run, base = workspace.run(manifest.run), workspace.summed_base(manifest)
    if part in _TABLES:
        batches = [batch.name for batch in manifest.batches[manifest.summed :]]
        with connect(resources, run.folder) as database:
            facts = _TABLES[part](database, tables.Sources(run, batches, base))
    else:
        total = json.loads(run.built("words").read_bytes())["words"]
        facts = build_space(run, base, part, total, resources)
    write_json(run.built(part), facts)
