"""Evidence from the model's dictionary. It proposes a pair, and the corpus decides on the sense."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import sparse

from lexkin_semantics.relations.contexts import EntryVectors
from lexkin_semantics.relations.proposals import Proposal
from lexkin_semantics.store.space import unit
from lexkin_semantics.terms.entry_table import EntryTable
from lexkin_semantics.terms.language import Language
from lexkin_shared.arrays.codec import load
from lexkin_shared.arrays.columns import Floats, Ints, offsets_of, owners
from lexkin_shared.settings.choices import RelationType

FILE = "dictionary.bin"
SHARPNESS = 6.0  # how much a definition's nearness to the word's topic changes a sense's odds
MIN_SHARE = 0.02  # of a word's uses, for a sense to propose anything
_BLOCK = 8192  # senses at once


@dataclass(frozen=True)
class Dictionary:
    """Words with their commonest senses. A sense is a word in a synset, which is one meaning."""

    words: list[str]  # `text|UPOS`, with the dictionary's own capitals
    word_senses: Ints  # offsets
    synset: Ints  # by sense
    share: Floats  # by sense: of the word's uses in the general language
    definitions: list[str]  # by synset
    broader: Ints  # (pairs, 2) of synsets
    opposite: Ints  # (pairs, 2) of senses
    derived: Ints  # (pairs, 2) of senses


def proposals(table: EntryTable, language: Language, topics: EntryVectors) -> Iterator[Proposal]:
    if not (language.folder / FILE).exists():
        return
    dictionary = load(language.folder / FILE, Dictionary)
    entry = _entries(dictionary, table)[owners(dictionary.word_senses)]
    share = _shares_here(dictionary, entry, table, topics, language.orthography.small_letter)
    is_used = (entry >= 0) & (share >= MIN_SHARE)
    members = defaultdict(list)
    for sense in np.flatnonzero(is_used).tolist():
        members[int(dictionary.synset[sense])].append(sense)
    pairs = {
        RelationType.SYNONYM: [
            pair for group in members.values() for pair in combinations(group, 2)
        ],
        RelationType.OPPOSITE: dictionary.opposite[
            is_used[dictionary.opposite].all(axis=1)
        ].tolist(),
        RelationType.VARIANT: dictionary.derived[is_used[dictionary.derived].all(axis=1)].tolist(),
        RelationType.BROADER: [
            (a, b)
            for low, high in dictionary.broader.tolist()
            if low in members
            for a in members[low]
            for b in members.get(high, ())
        ],
    }
    entries, here, usual = entry.tolist(), share.tolist(), dictionary.share.tolist()
    for relation, senses in pairs.items():
        by_pair = defaultdict(list)
        for a, b in senses:
            a, b = (a, b) if relation == RelationType.BROADER or entries[a] < entries[b] else (b, a)
            if table.base[entries[a]].lower() != table.base[entries[b]].lower():
                by_pair[entries[a], entries[b]].append((a, b))
        for (x, y), linked in by_pair.items():
            best = (
                linked[0]
                if len(linked) == 1
                else max(linked, key=lambda s: here[s[0]] * here[s[1]])
            )
            shares = _log_shares(here, linked)
            features = {
                "least share": min(shares),
                "most share": max(shares),
                "usual share": min(_log_shares(usual, linked)),
                "verb": table.upos[x] == "VERB",
                "adjective": "ADJ" in (table.upos[x], table.upos[y]),
                "phrase": " " in table.base[x] + table.base[y],
                "same stem": table.base[x][:3].lower() == table.base[y][:3].lower(),
                "shortest": min(len(table.base[x]), len(table.base[y]), 6),
            }
            definition = dictionary.definitions[dictionary.synset[best[0]]]
            yield Proposal(relation, "dictionary", x, y, definition, features)


def _log_shares(shares: list[float], pairs: list[tuple[int, int]]) -> list[float]:
    """For each side of some pairs of senses: the log of the share that its senses have together."""
    if len(pairs) == 1:  # as for most
        return [math.log(shares[pairs[0][0]]), math.log(shares[pairs[0][1]])]
    return [math.log(sum(shares[sense] for sense in {*side})) for side in zip(*pairs, strict=True)]


def _entries(dictionary: Dictionary, table: EntryTable) -> Ints:
    """By word of the dictionary: the corpus's entry, or -1. A name must be one in both."""
    found = np.full(len(dictionary.words), -1)
    by_base = table.by_base
    for at, word in enumerate(dictionary.words):
        text, _, upos = word.rpartition("|")
        for entry in by_base.get(text.lower(), ()):
            term = table.term[entry]
            is_small = term.islower() or (table.upos[entry] != "PROPN" and term[1:].islower())
            if table.kind(entry) == upos and (is_small if text.islower() else term == text):
                found[at] = entry
                break
    return found


def _shares_here(
    dictionary: Dictionary, entry: Ints, table: EntryTable, topics: EntryVectors, small_letter: str
) -> Floats:
    """By sense: its share of the word's uses in this corpus.

    A sense gains if the words of its definition are of the word's own topic here.
    """
    word = owners(dictionary.word_senses)
    senses = np.flatnonzero((entry >= 0) & (np.diff(dictionary.word_senses)[word] > 1))
    size, words_in = len(topics.by_word), re.compile(f"{small_letter}{{3,}}").findall
    ids = {table.base[e]: int(table.id[e]) for e in np.flatnonzero(table.id < size)[::-1].tolist()}
    rarity = np.log(np.arange(size, dtype=np.float32) + 2)[:, None]
    weighted, fit = topics.by_word * rarity, np.zeros(len(word))
    for block in (senses[at : at + _BLOCK] for at in range(0, len(senses), _BLOCK)):
        rows = [
            [
                ids[w]
                for w in words_in(dictionary.definitions[synset])
                if w in ids and w != table.base[defined]
            ]
            for synset, defined in zip(
                dictionary.synset[block].tolist(), entry[block].tolist(), strict=True
            )
        ]
        columns = np.array([column for row in rows for column in row], np.int32)
        layout = (
            np.ones(len(columns), np.float32),
            columns,
            offsets_of([len(row) for row in rows]),
        )
        meanings = unit(sparse.csr_array(layout, (len(rows), size)) @ weighted)
        fit[block] = np.einsum("ij,ij->i", meanings, topics.of(entry[block]))
    odds, listed = dictionary.share * np.exp(SHARPNESS * fit), np.bincount(word, dictionary.share)
    return np.asarray(odds / (np.bincount(word, odds) + np.maximum(1 - listed, 0))[word])
