"""Which edition of the terms and relations a corpus is to have."""

from dataclasses import replace

from lexkin_semantics.decisions.table import accepted_terms, read_decisions
from lexkin_semantics.store.manifest import Manifest, digest
from lexkin_semantics.store.storage import read_table
from lexkin_semantics.store.workspace import Workspace
from lexkin_semantics.terms.edition import EDITION
from lexkin_semantics.terms.language import Language
from lexkin_shared.settings.model import Model


def lacks_something(workspace: Workspace, manifest: Manifest) -> bool:
    """Whether the finished run has no index, or not the terms and relations that are wanted."""
    if (finished := manifest.finished) is None:
        return False
    has_index = workspace.run(finished.run).index.facts.exists()
    return finished.edition != manifest.edition or not has_index


def with_edition(workspace: Workspace, manifest: Manifest, model: Model) -> Manifest:
    """The manifest that names the terms and relations which this model and the user ask for."""
    if not model.serves(manifest.model):
        return manifest
    added = set(manifest.added_terms)
    wanted = accepted_terms(read_decisions(workspace)) - added
    if wanted and manifest.finished and manifest.finished.edition:
        files = workspace.run(manifest.finished.run).entries(manifest.finished.edition)
        is_new = not wanted <= set(read_table(files.table("spellings"))["spelling"].to_pylist())
        wanted = wanted if is_new else set()  # accepting what is there needs no new edition
    terms = sorted(added | wanted)
    edition = digest([EDITION, Language.of(model).fingerprint, terms])
    return replace(
        manifest,
        edition=edition,
        added_terms=terms,
        carried=manifest.carried if edition == manifest.edition else 0,
    )
