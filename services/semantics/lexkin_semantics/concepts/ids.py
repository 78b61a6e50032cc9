"""Permanent ids. An entry gets one when it first appears, and a concept has its eldest entry's."""

from collections import defaultdict
from typing import Any

import numpy as np
import pyarrow

from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.store.entries import Entries, id_of
from lexkin_semantics.store.older.entries import open_entries
from lexkin_semantics.store.storage import read_table, write_table
from lexkin_semantics.store.workspace import Workspace
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.untouched import heirs
from lexkin_shared.linguistics.tags import kind_of
from lexkin_shared.settings.languages import ENGLISH, UNDETERMINED

_IDS = pyarrow.schema({"id": pyarrow.string(), "seniority": pyarrow.int32()})


def write_ids(workspace: Workspace, edition: Edition) -> dict[str, Any]:
    """Carry the ids over from the edition that is finished, and give the new entries theirs."""
    table = read_table(edition.files.table("entries"), ["term", "base", "upos", "score"])
    built = {
        language: open_entries(Workspace(workspace.folder, language), finished)
        for language, finished in workspace.finished_parts().items()
        if finished.edition
    }
    scheme = next((entries.scheme for entries in built.values()), workspace.folder.resolve().name)
    prefix, origin = _prefix(workspace, built), np.full(len(table), -1)
    earlier = _IDS.empty_table()
    if workspace.language in built:
        before = Corpus(workspace.folder, workspace.language)
        earlier = before.entries.permanent_ids(before.review.accepted_terms()).select(_IDS.names)
        by_age = np.argsort(earlier["seniority"].to_numpy(), kind="stable")
        if edition.patches:
            heir = heirs(edition, edition.patches)[by_age]
            entries, eldest = np.unique(heir, return_index=True)
            origin[entries[entries >= 0]] = by_age[eldest[entries >= 0]]
        else:
            inherited = _inherited(before, by_age.tolist(), table)
            origin[list(inherited)] = list(inherited.values())
    old = np.flatnonzero(origin >= 0)
    old = old[np.argsort(earlier["seniority"].to_numpy()[origin[old]], kind="stable")]
    # An abbreviation may turn out to have other meanings, so a long form is the elder.
    shorts = read_table(edition.files.table("definitions"), ["x"])["x"].drop_null().to_numpy()
    by_rank = np.lexsort((-table["score"].to_numpy(), np.isin(np.arange(len(table)), shorts)))
    new = by_rank[origin[by_rank] < 0]
    ids = earlier["id"].take(origin[old]).to_pylist()
    taken = set(ids)
    for term, upos in zip(*(table[n].take(new).to_pylist() for n in ("term", "upos")), strict=True):
        id_, number = (first := prefix + id_of(term, upos)), 1
        while id_ in taken:
            id_ = f"{first}:{(number := number + 1)}"
        ids.append(id_)
        taken.add(id_)
    seniority = np.argsort(np.append(old, new)).astype(np.int32)
    columns = {"id": pyarrow.array(ids, pyarrow.string()).take(seniority), "seniority": seniority}
    write_table(edition.files.table("ids"), pyarrow.table(columns))
    return {"scheme": scheme, "prefix": prefix}


def _prefix(workspace: Workspace, built: dict[str, Entries]) -> str:
    """A part keeps the one that it has. At most one part has none: English, as a rule."""
    language, first = workspace.language, workspace.read().language
    if language in built:
        return built[language].id_prefix
    if language in ("", first):
        is_plain = language in ("", ENGLISH, UNDETERMINED)
    else:
        is_plain = language == ENGLISH and first != UNDETERMINED
    is_taken = any(not entries.id_prefix for entries in built.values())
    return "" if is_plain and not is_taken else f"{language}:"


def _inherited(before: Corpus, left: list[int], table: Any) -> dict[int, int]:
    """By new entry: the earlier entry that it is. `left` are all of those, the eldest first."""
    earlier = read_table(before.entries.files.table("entries"), ["term", "base", "upos"])
    old_terms, old_bases, old_parts = (column.to_pylist() for column in earlier.columns)
    terms, bases, parts = (table[name].to_pylist() for name in ("term", "base", "upos"))
    found: dict[int, int] = {}
    # First by the same base; then those whose lemma was corrected, or whose capitals changed.
    for old_names, names, folded in (
        (old_bases, bases, str),
        (old_terms, terms, str),
        (old_bases, bases, str.lower),
    ):
        named = defaultdict(list)
        for entry in (entry for entry in reversed(range(len(names))) if entry not in found):
            named[folded(names[entry]), kind_of(parts[entry])].append(entry)
        unclaimed = []
        for old in left:
            if candidates := named.get((folded(old_names[old]), kind_of(old_parts[old]))):
                found[candidates.pop()] = old
            else:
                unclaimed.append(old)
        left = unclaimed
    return found
