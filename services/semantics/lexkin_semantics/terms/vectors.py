"""Vectors for the frequent terms, in the two spaces of the words.

A term's contexts place it among the words that have them too. Its own words say where to look, so
they count as well, and the more so the rarer the term is.
"""

from typing import Any

import numpy as np
from scipy import sparse

from lexkin_semantics.store.contexts import Contexts, write_contexts
from lexkin_semantics.store.echoes import counted_words
from lexkin_semantics.store.space import ALIKE, NEAR, Space, context_code, unit
from lexkin_semantics.store.storage import row_groups
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.entry_table import EntryTable
from lexkin_semantics.vectors.folding import folded_in
from lexkin_semantics.vectors.matrices import Counts
from lexkin_semantics.vectors.strongest import strongest_contexts
from lexkin_shared.arrays.columns import Ints, distinct_of, in_use, owners

MAX_TERMS = 50_000  # that get a vector
HALF_TRUST = 12  # occurrences at which a term's contexts count half
HEAD, PARTS = 0.3, 0.15  # what its head and all its words count in likeness
RELATED_PARTS = 0.9  # and all its words in the topic
COUNT_POWER = 0.2
_CHUNK = 1 << 20


def write_space(edition: Edition, name: str) -> dict[str, Any]:
    """Write the terms' part of one space. Its rows are in the order of the terms' ids."""
    table, words = EntryTable.read(edition.files), Space.open(edition.run.thesaurus, name)
    frequencies = counted_words(edition.run)
    size = len(words.rows)
    least = frequencies[size - 1] if size else np.inf
    entries = np.flatnonzero((table.id >= len(frequencies)) & (table.count >= least))[:MAX_TERMS]
    vectors, evidence = words.vector(np.arange(size)), words.all_evidence()
    counts, weights = _weighted_contexts(edition, name, evidence, frequencies, len(entries))
    made_of = unit(table.parts(entries, size) @ vectors)
    trust = (table.count[entries] / (table.count[entries] + HALF_TRUST)).astype(np.float32)[:, None]
    if name == ALIKE:
        head = table.head[entries]
        of_words = _rows_of_words(words, evidence, counts.contexts)
        of_terms = trust * folded_in(weights, of_words, vectors) + PARTS * made_of
        of_terms[head < size] += HEAD * vectors[head[head < size]]
    else:
        of_terms = (
            trust * unit(weights @ vectors[counts.contexts & 0xFFFFFFFF]) + RELATED_PARTS * made_of
        )
    rows = np.arange(len(entries), dtype=np.int32)
    starts, strongest = strongest_contexts(counts, weights)
    space = Space(unit(of_terms), rows, rows, starts, strongest.between)
    space.save(edition.files.folder, name, in_bytes=True)
    write_contexts(edition.files.folder, name, strongest)
    return {}


def _weighted_contexts(
    edition: Edition, name: str, evidence: Contexts, frequencies: Ints, terms: int
) -> tuple[Counts, sparse.csr_array]:
    """The terms' counts of the contexts that the words' space has, and those as PPMI."""
    known, none = distinct_of(evidence.contexts), np.zeros(0, np.int32)
    totals, parts = np.ones(len(known)), [(none, none, np.zeros(0, np.float32))]
    for rows in row_groups(edition.files.table("counts")):
        term, collocate = rows["word"] - len(frequencies), rows["collocate"]
        if term[0] >= terms:
            break
        relation = rows["relation"] if name == ALIKE else np.full(len(term), NEAR)
        column = _places(known, context_code(relation, collocate))
        kept = (term < terms) & (column >= 0)
        total = rows["context_count"] if name == ALIKE else frequencies[collocate]
        totals[column[kept]] = total[kept]
        parts.append((term[kept], column[kept], rows["count"][kept]))
    term, column, count = map(np.concatenate, zip(*parts, strict=True))
    is_used, renumbered = in_use(column, len(known))
    contexts, totals, column = known[is_used], totals[is_used], renumbered[column]
    counts = sparse.csr_array((count, (term, column)), (terms, len(contexts)))
    expected = (
        counts.sum(axis=1)[owners(counts.indptr)] * totals[counts.indices] / frequencies.sum()
    )
    weights = counts.copy()
    weights.data = (
        np.maximum(np.log(counts.data / expected), 0) * counts.data**COUNT_POWER
    ).astype(np.float32)
    weights.eliminate_zeros()
    return Counts(counts, contexts), weights


def _rows_of_words(words: Space, evidence: Contexts, contexts: Ints) -> sparse.csr_array:
    """The words' weights for those contexts that some term has."""
    column = _places(contexts, evidence.contexts)
    is_shared = column >= 0
    starts = np.append(0, np.cumsum(is_shared, dtype=np.int32))[words.starts]
    layout = (evidence.weights[is_shared], column[is_shared], starts.astype(np.int32))
    return sparse.csr_array(layout, (len(words.rows), len(contexts)))


def _places(ordered: Ints, codes: Ints) -> Ints:
    """Each code's place among the ordered ones, or -1."""
    found, padded = np.empty(len(codes), np.int32), np.append(ordered, np.iinfo(np.int64).max)
    for chunk in (slice(at, at + _CHUNK) for at in range(0, len(codes), _CHUNK)):
        at = padded.searchsorted(codes[chunk])
        found[chunk] = np.where(padded[at] == codes[chunk], at, -1)
    return found
