"""The events of a forest, as hashes: what a round counts, and the next one looks up."""

from dataclasses import dataclass
from functools import lru_cache
from hashlib import blake2b

import numpy as np

from lexkin_parser.feedback.word_classes import WordClasses
from lexkin_parser.network.vocabulary import category_of
from lexkin_shared.arrays.columns import Flags, Hashes, Ints
from lexkin_shared.arrays.tallies import KEY_MASK
from lexkin_shared.linguistics.tags import CONTENT
from lexkin_shared.payloads.forest import ROOT, Forest

WINDOW = 3  # content words to each side
LENGTHS = (2, 3, 4, 6, 9, 14, 22)  # where each band of arc lengths starts

_ODD = np.uint64(0x9E3779B97F4A7C15)


@lru_cache(maxsize=200_000)
def _hash(text: str) -> int:
    return int.from_bytes(blake2b(text.lower().encode(), digest_size=8).digest())


def hashes(texts: list[str]) -> Hashes:
    return np.fromiter(map(_hash, texts), np.uint64, len(texts))


def mix(kind: str, *parts: Hashes) -> Hashes:
    """The key of an event of this kind, for each row of the parts."""
    key = np.full(len(parts[0]), _hash(kind), np.uint64)
    for part in parts:
        key ^= part
        key *= _ODD
        key ^= key >> np.uint64(29)
    key *= _ODD
    return key & KEY_MASK


@dataclass(frozen=True)
class Lexemes:
    """Keys by node, with one more row for ROOT."""

    part: Hashes  # of speech
    category: Hashes
    word: Hashes  # its lemma and part of speech
    word_class: Hashes
    marker: Hashes
    is_content: Flags

    @classmethod
    def of(cls, forest: Forest, classes: WordClasses) -> "Lexemes":
        def by_node(table: Hashes, ids: Ints) -> Hashes:
            return np.append(table[ids], np.uint64(1))

        words = forest.words
        upos = [tag.partition("\t")[0] for tag in words.tags]
        part = mix("part", by_node(hashes(upos), words.tag))
        category = by_node(hashes([category_of(tag) for tag in words.tags]), words.tag)
        word = mix("word", by_node(hashes(words.lemmas), words.lemma), part)
        return cls(
            part=part,
            category=category,
            word=word,
            word_class=mix("class", by_node(classes.of(words.lemmas), words.lemma), part),
            marker=by_node(hashes(forest.markers), forest.node_marker),
            is_content=np.append(
                np.array([name in CONTENT for name in upos], np.bool_)[words.tag], False
            ),
        )


def arc_events(forest: Forest, lexemes: Lexemes, arcs: Ints) -> dict[str, Hashes]:
    """What each arc counts towards.

    A *slot* is all that joins two lemmas: the head's part of speech, the side, the relation and the
    dependent's preposition. In `ate fish with a fork`, it is VERB, right, `obl`, `with`.
    """
    h, d = forest.arc_head_node[arcs], forest.arc_dependent[arcs]
    word, kind, category = lexemes.word, lexemes.word_class, lexemes.category
    relation = hashes(forest.relations)[forest.arc_relation[arcs]]
    slot = mix("slot", lexemes.part[h], (h < d).astype(np.uint64), lexemes.marker[d], relation)
    apart = np.where(h == ROOT, 0, np.abs(forest.node_from[h] - forest.node_from[d]))
    length = np.digitize(apart, LENGTHS).astype(np.uint64)

    events = {
        "part": lexemes.part[d],
        "word": word[d],
        "slot": slot,
        "slot length": mix("length", slot, length),
    }
    for name, keys in (("word", word), ("class", kind), ("category", category)):
        events[f"{name} slot"] = mix("head", keys[h], slot)
        events[f"slot {name}"] = mix("dependent", keys[d], slot)
    for head, name, keys in (
        ("word", "word", word),
        ("word", "class", kind),
        ("class", "word", word),
        ("category", "category", category),
    ):
        events[f"{head} slot {name}"] = mix("triple", events[f"{head} slot"], keys[d])
    events["categories length"] = mix("length", events["category slot category"], length)
    return events


def window_events(forest: Forest, lexemes: Lexemes) -> tuple[Hashes, Ints]:
    """The pairs of nearby content words in the first parse, sorted by span, and those spans."""
    nodes = forest.arc_dependent[forest.arc_first]
    nodes = nodes[lexemes.is_content[nodes]]
    first = np.repeat(np.arange(len(nodes)), WINDOW)
    second = first + np.tile(np.arange(1, WINDOW + 1), len(nodes))
    span = np.append(forest.node_span[nodes], np.full(WINDOW, -1))
    together = span[first] == span[second]
    first, second = first[together], second[together]
    return pair_key(lexemes.word[nodes[first]], lexemes.word[nodes[second]]), span[first]


def form_events(forest: Forest, nodes: Ints) -> Hashes:
    """Forms as they are written, whatever their case. They are counted with the windows."""
    return mix("form", hashes(forest.words.forms)[forest.words.form[nodes]])


def pair_key(first: Hashes, second: Hashes) -> Hashes:
    return mix("pair", np.minimum(first, second), np.maximum(first, second))
