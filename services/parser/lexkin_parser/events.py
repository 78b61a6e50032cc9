"""The lexical events of a forest, as hashes: what is counted, and what is looked up."""

from dataclasses import dataclass
from functools import lru_cache
from hashlib import blake2b

import numpy as np

from lexkin_shared.columns import Flags, Hashes, Ints
from lexkin_shared.forest import Forest
from lexkin_shared.tallies import KEY_MASK

CONTENT = frozenset({"NOUN", "PROPN", "VERB", "ADJ", "ADV"})
WINDOW = 3  # content words to each side

_ODD = np.uint64(0x9E3779B97F4A7C15)


@lru_cache(maxsize=200_000)
def _hash(text: str) -> int:
    return int.from_bytes(blake2b(text.lower().encode(), digest_size=8).digest())


def hashes(texts: list[str]) -> Hashes:
    return np.array([_hash(text) for text in texts], np.uint64)


def mix(kind: str, *parts: Hashes) -> Hashes:
    """The key of an event of this kind, for each row of the parts."""
    key = np.full(len(parts[0]), _hash(kind), np.uint64)
    for part in parts:
        key ^= part
        key *= _ODD
        key ^= key >> np.uint64(29)
    return key * _ODD & KEY_MASK


@dataclass(frozen=True)
class Lexemes:
    """By node, with one more row for ROOT."""

    word: Hashes  # its lemma and part of speech
    part: Hashes  # its part of speech
    marker: Hashes
    is_content: Flags

    @classmethod
    def of(cls, forest: Forest) -> "Lexemes":
        words = forest.words
        upos = [tag.partition("\t")[0] for tag in words.tags]
        part = np.append(hashes(upos)[words.tag], np.uint64(1))
        lemma = np.append(hashes(words.lemmas)[words.lemma], np.uint64(1))
        marker = np.append(hashes(forest.markers)[forest.node_marker], np.uint64(1))
        content = np.array([name in CONTENT for name in upos], np.bool_)[words.tag]
        return cls(mix("word", lemma, part), part, marker, np.append(content, False))


def window_events(forest: Forest, lexemes: Lexemes, best: Flags) -> tuple[Hashes, Ints]:
    """Pairs of nearby content words and the words themselves, with the span of each."""
    nodes = forest.arc_dependent[best]
    nodes = nodes[lexemes.is_content[nodes]]
    word, span = lexemes.word[nodes], forest.node_span[nodes]
    keys, spans = [mix("alone", word), mix("all", np.zeros_like(word))], [span, span]
    for distance in range(1, WINDOW + 1):
        together = span[distance:] == span[:-distance]
        keys.append(pair_key(word[distance:][together], word[:-distance][together]))
        spans.append(span[distance:][together])
    return np.concatenate(keys), np.concatenate(spans)


def pair_key(first: Hashes, second: Hashes) -> Hashes:
    return mix("pair", np.minimum(first, second), np.maximum(first, second))


def triple_keys(forest: Forest, lexemes: Lexemes, arcs: Ints) -> Hashes:
    return arc_events(forest, lexemes, arcs)["triple"]


def arc_events(forest: Forest, lexemes: Lexemes, arcs: Ints) -> dict[str, Hashes]:
    """What each arc counts towards. A slot is what joins two lemmas, without the lemmas."""
    head, dependent = forest.arc_head_node[arcs], forest.arc_dependent[arcs]
    side = (head < dependent).astype(np.uint64)
    slot = mix("slot", lexemes.part[head], side, lexemes.marker[dependent], lexemes.part[dependent])
    h, d = lexemes.word[head], lexemes.word[dependent]
    return {
        "slot": slot,
        "head slot": mix("head", h, slot),
        "dependent slot": mix("dependent", d, slot),
        "triple": mix("triple", h, slot, d),
        "dependent": d,
        "dependent part": mix("part", lexemes.part[dependent]),
    }
