"""Sort the entries into a few dozen topics, by the words among which they stand."""

from typing import Any

import numpy as np
import pyarrow

from lexkin_semantics.relations.contexts import EntryVectors
from lexkin_semantics.store.space import RELATED, unit
from lexkin_semantics.store.storage import read_table, write_table
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.entry_table import EntryTable
from lexkin_shared.arrays.columns import Floats, Ints

MAX_TOPICS, TERMS_PER_TOPIC = 36, 25
SHAPING = 2000  # of the best entries, which alone decide what the topics are
PLACED_BY_TEXT = 10_000  # of the best entries, which get a topic even if they have no vector
REACH = 12  # words to each side of such an entry
PASSES = 10
_BLOCK, _CHUNK = 8192, 1 << 22  # entries; words


def write_topics(edition: Edition) -> dict[str, Any]:
    """By entry: its topic, and its cosine with that topic's centre."""
    from scipy.cluster import hierarchy  # here, since it takes a worker a second to load

    table = EntryTable.read(edition.files)
    words = len(read_table(edition.run.thesaurus / "words.parquet", ["stop"]))
    vectors = EntryVectors(edition, table, RELATED, words)
    best = np.argsort(-table.score, kind="stable")[:PLACED_BY_TEXT]
    of_best = vectors.of(best)
    lacking = np.flatnonzero(~of_best.any(axis=1))
    of_best[lacking] = _surroundings(edition, table.head[best[lacking]], words, vectors.by_word)
    shaping = of_best[:SHAPING]
    # What all the terms of a field share tells no two topics apart.
    mean = shaping.sum(axis=0) / max(len(shaping), 1)
    shaping = unit(shaping - mean)
    wanted = min(len(shaping) // TERMS_PER_TOPIC, MAX_TOPICS)
    topic = np.zeros(len(shaping), np.int64)
    if wanted > 1:
        topic = hierarchy.fcluster(hierarchy.linkage(shaping, "ward"), wanted, "maxclust") - 1
    for _ in range(PASSES):
        members = topic == np.arange(max(wanted, 1))[:, None]
        centres = unit(members.astype(np.float32) @ shaping)
        topic = (shaping @ centres.T).argmax(axis=1)

    size = len(table.id)
    topics, centrality = np.zeros(size, np.int8), np.zeros(size, np.float32)

    def place(entries: Ints, rows: Floats) -> None:
        cosines = unit(rows - mean) @ centres.T
        topics[entries] = cosines.argmax(axis=1)
        centrality[entries] = cosines.max(axis=1).round(2)

    for start in range(0, size, _BLOCK):
        place(block := np.arange(start, min(start + _BLOCK, size)), vectors.of(block))
    place(best, of_best)
    write_table(
        edition.files.table("topics"), pyarrow.table({"topic": topics, "centrality": centrality})
    )
    return {}


def _surroundings(edition: Edition, asked: Ints, words: int, by_word: Floats) -> Floats:
    """For each of these rare words: the sum of the vectors of the words around it."""
    types, word_of = edition.index.open("type"), edition.index.open("type-word")
    distinct, row = np.unique(asked, return_inverse=True)
    slot = np.full(words + 1, -1)  # the last is for a type that is no word
    slot[distinct] = np.arange(len(distinct))
    sums = np.zeros((len(distinct), by_word.shape[1]), np.float32)
    for start in range(0, len(types), _CHUNK):
        text = word_of[types[start : start + _CHUNK]]
        places = np.flatnonzero(slot[text] >= 0)
        # The first places of each are enough, and bound the work.
        places = places[np.unique(slot[text[places]], return_index=True)[1]]
        for step in range(-REACH, REACH + 1):
            near = text[(places + step).clip(0, len(text) - 1)]
            kept = (near >= 0) & (near < len(by_word))
            rarity = np.log(near[kept] + 2, dtype=np.float32)[:, None]
            sums[slot[text[places[kept]]]] += by_word[near[kept]] * rarity
    return unit(sums)[row]
