"""Which edition of the terms and relations a corpus is to have."""

from dataclasses import replace

from lexkin_semantics.decisions.table import read_own
from lexkin_semantics.lookup.resolver import Resolver
from lexkin_semantics.store.manifest import Manifest, digest
from lexkin_semantics.store.older.entries import open_entries
from lexkin_semantics.store.words import Words
from lexkin_semantics.store.workspace import Workspace
from lexkin_semantics.terms.edition import EDITION
from lexkin_semantics.terms.language import Language
from lexkin_shared.linguistics.tags import split_key
from lexkin_shared.settings.choices import Verdict
from lexkin_shared.settings.languages import OTHER
from lexkin_shared.settings.model import Model


def lacks_something(workspace: Workspace, manifest: Manifest) -> bool:
    """Whether the finished run has no index, or not the terms and relations that are wanted."""
    if (finished := manifest.finished) is None:
        return False
    return (
        finished.edition != manifest.edition or not workspace.run(finished.run).index.facts.exists()
    )


def with_edition(workspace: Workspace, manifest: Manifest, model: Model) -> Manifest:
    """The manifest that names the terms and relations which this model and the user ask for."""
    if not model.serves(manifest.model):
        return manifest
    terms = [] if manifest.language == OTHER else _added_terms(workspace, manifest)
    remarked = [manifest.remarked] if manifest.remarked else []
    edition = digest([EDITION, Language.of(model).fingerprint, terms, *remarked])
    return replace(
        manifest,
        edition=edition,
        added_terms=terms,
        carried=manifest.carried if edition == manifest.edition else 0,
        patched=manifest.patched if edition == manifest.edition else 0,
    )


def _added_terms(workspace: Workspace, manifest: Manifest) -> list[str]:
    """The accepted terms to look for. One that the corpus yields by itself needs no new edition."""
    accepted = {
        end
        for stored in read_own(workspace)
        if stored.decision.verdict == Verdict.ACCEPT
        for end in stored.ends
    }
    if accepted and (finished := manifest.finished):
        entries = open_entries(workspace, finished)
        resolver = Resolver(Words(workspace.run(finished.run), entries), entries)
        added, listed = set(entries.facts["added"]), set(finished.added_terms)
        accepted = {
            (text, meant)
            for text, meant in accepted
            if not (found := resolver.exact(text, meant))
            or added.intersection(found)
            or split_key(text)[0].lower() in listed
        }
    keys = (split_key(text) for text, _ in accepted)
    return sorted({f"{term.lower()}|{upos}" if upos else term.lower() for term, upos in keys})
