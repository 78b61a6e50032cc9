"""Sort the entries into a few dozen topics, by the words among which they stand."""

from typing import Any

import numpy as np
import pyarrow

from lexkin_semantics.relations.contexts import EntryVectors
from lexkin_semantics.store.space import RELATED, unit
from lexkin_semantics.store.storage import read_table, write_table
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.entry_table import EntryTable
from lexkin_semantics.terms.untouched import heirs
from lexkin_shared.arrays.columns import Floats, Ints

MAX_TOPICS, TERMS_PER_TOPIC = 36, 25
SHAPING = 2000  # of the best entries, which alone decide what the topics are
PLACED_BY_TEXT = 10_000  # of the best entries, which get a topic even if they have no vector
REACH = 12  # words to each side of such an entry
PASSES = 10
_BLOCK, _CHUNK = 8192, 1 << 22  # entries; words


def write_topics(edition: Edition) -> dict[str, Any]:
    """By entry: its topic, and its cosine with that topic's centre."""
    table = read_table(edition.files.table("entries"))
    topics, centrality = np.full(len(table) + 1, -1, np.int8), np.zeros(len(table) + 1, np.float32)
    if base := edition.patches:  # only the new entries need a place
        earlier, heir = read_table(base.files.table("topics")), heirs(edition, base)
        topics[heir], centrality[heir] = earlier["topic"], earlier["centrality"]
    topics, centrality = topics[:-1], centrality[:-1]
    best = np.argsort(-table["score"].to_numpy(), kind="stable")[:PLACED_BY_TEXT]
    best = best[(np.arange(len(best)) < SHAPING) | (topics[best] < 0)]
    unplaced = np.flatnonzero(topics < 0)

    words = len(read_table(edition.run.thesaurus / "words.parquet", ["stop"]))
    vectors = EntryVectors(
        edition, EntryTable.of(table), RELATED, words, np.union1d(best, unplaced)
    )
    of_best = vectors.of(best)
    lacking = np.flatnonzero(~of_best.any(axis=1))
    heads = table["head"].to_numpy()[best[lacking]]
    of_best[lacking] = _surroundings(edition, heads, words, vectors.by_word)
    # What all the terms of a field share tells no two topics apart.
    mean = of_best[:SHAPING].sum(axis=0) / max(len(of_best[:SHAPING]), 1)
    shaping = unit(of_best[:SHAPING] - mean)
    if base:
        centres = _centres(shaping, topics[best[:SHAPING]], topics.max(initial=0) + 1)
    else:
        centres = _found_centres(shaping)

    def place(entries: Ints, rows: Floats) -> None:
        cosines = unit(rows - mean) @ centres.T
        topics[entries] = cosines.argmax(axis=1)
        centrality[entries] = cosines.max(axis=1).round(2)

    is_unplaced = topics[best] < 0
    for start in range(0, len(unplaced), _BLOCK):
        place(block := unplaced[start : start + _BLOCK], vectors.of(block))
    place(best[is_unplaced], of_best[is_unplaced])
    write_table(
        edition.files.table("topics"), pyarrow.table({"topic": topics, "centrality": centrality})
    )
    return {}


def _found_centres(shaping: Floats) -> Floats:
    wanted = min(len(shaping) // TERMS_PER_TOPIC, MAX_TOPICS)
    topic = np.zeros(len(shaping), np.int64)
    if wanted > 1:
        from scipy.cluster import hierarchy  # here, since it takes a worker long to load

        topic = hierarchy.fcluster(hierarchy.linkage(shaping, "ward"), wanted, "maxclust") - 1
    for _ in range(PASSES):
        centres = _centres(shaping, topic, max(wanted, 1))
        topic = (shaping @ centres.T).argmax(axis=1)
    return centres


def _centres(vectors: Floats, topic: Ints, topics: int) -> Floats:
    return unit((topic == np.arange(topics)[:, None]).astype(np.float32) @ vectors)


def _surroundings(edition: Edition, asked: Ints, words: int, by_word: Floats) -> Floats:
    """For each of these rare words: the sum of the vectors of the words around it."""
    types, word_of = edition.index.open("type"), edition.index.open("type-word")
    distinct, row = np.unique(asked, return_inverse=True)
    slot = np.full(words + 1, -1)  # the last is for a type that is no word
    slot[distinct] = np.arange(len(distinct))
    sums = np.zeros((len(distinct), by_word.shape[1]), np.float32)
    for start in range(0, len(types) if len(asked) else 0, _CHUNK):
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
