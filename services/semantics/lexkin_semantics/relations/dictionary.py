"""Evidence from the model's dictionary. It proposes a pair, and the corpus decides on the sense."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Set
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations, compress, count, product
from pathlib import Path

import numpy as np
from scipy import sparse

from lexkin_semantics.relations.contexts import EntryVectors
from lexkin_semantics.relations.outlines import Outlines
from lexkin_semantics.relations.proposals import Proposal
from lexkin_semantics.relations.taxonomy import Taxonomy
from lexkin_semantics.relations.usage import FieldUsage
from lexkin_semantics.store.space import unit
from lexkin_semantics.store.storage import version_of
from lexkin_semantics.terms.entry_table import EntryTable
from lexkin_semantics.terms.language import Language
from lexkin_shared.arrays.codec import load
from lexkin_shared.arrays.columns import Floats, Ints, offsets_of, owners
from lexkin_shared.linguistics.plain_forms import plain
from lexkin_shared.settings.choices import RelationType

FILE = "dictionary.bin"
SHARPNESS = 6.0  # how much a definition's nearness to the word's topic changes a sense's odds
MIN_SHARE = 0.02  # of a word's uses, for a sense to propose anything
MAX_STEPS = 4  # from a term up to a broader one
_BLOCK = 8192  # senses at once


@dataclass(frozen=True)
class Dictionary:
    """Words with their commonest senses. A sense is a word in a synset, which is one meaning."""

    words: list[str]  # `text|UPOS`, with the dictionary's own capitals
    word_senses: Ints  # offsets
    synset: Ints  # by sense
    share: Floats  # by sense: of the word's uses in the general language
    definitions: list[str]  # by synset; a dictionary may have none at all
    broader: Ints  # (pairs, 2) of synsets
    opposite: Ints  # (pairs, 2) of senses
    derived: Ints  # (pairs, 2) of senses
    head_first: bool = False  # its phrases, as `pompe à chaleur`
    agreeing: bool = False  # its phrases are no rows of lemmas, as `énergie éolienne` is none
    noun_capitals: bool = False  # its common nouns have them in a text, though not in `words`

    @cached_property
    def _outlines(self) -> Outlines:
        senses = zip(owners(self.word_senses), self.synset.tolist(), self.share, strict=True)
        named = [(self.words[word], synset, float(share)) for word, synset, share in senses]
        linked = self.synset[self.derived].tolist()
        return Outlines(named, self.broader.tolist(), linked, self.noun_capitals)

    def definition(self, synset: int) -> str:
        """Or else, in its place, the synset's names and its class: `auto, voiture (véhicule)`."""
        return self.definitions[synset] if self.definitions else self._outlines.of(synset)

    def gloss(self, synset: int) -> str:
        """What tells its meaning without naming it: its definition, or else only its class."""
        return self.definitions[synset] if self.definitions else self._outlines.class_of(synset)

    def company(self, synset: int) -> str:
        """A text whose words show the synset's topic."""
        return self.definitions[synset] if self.definitions else self._outlines.company(synset)

    def near(self, bases: Set[str]) -> set[str]:
        """The words that may be proposed with one of these. All are in lower case."""
        texts, word = self.texts, owners(self.word_senses)
        own = np.fromiter(map(bases.__contains__, texts), np.bool_, len(texts))[word]
        low, high = self.broader.T
        synsets = self.synset[own]
        below = low[np.isin(high, synsets)]
        for _ in range(MAX_STEPS):
            synsets = np.union1d(synsets, high[np.isin(low, synsets)])
        is_near = np.isin(self.synset, np.append(synsets, below))
        for pairs in (self.opposite, self.derived):
            is_near[pairs[own[pairs].any(axis=1)]] = True
        return {texts[at] for at in word[is_near].tolist()}

    @cached_property
    def ordinary_words(self) -> frozenset[str]:
        return frozenset(w for w in self.words if " " not in w and w.rpartition("|")[0].islower())

    @cached_property
    def texts(self) -> list[str]:
        """By word: without its part of speech, and in lower case."""
        return [word.rpartition("|")[0].lower() for word in self.words]

    @cached_property
    def _noun_senses(self) -> dict[str, list[int]]:
        offsets, synsets = self.word_senses.tolist(), self.synset.tolist()
        senses: dict[str, list[int]] = {}
        for at, word in enumerate(self.words):
            if word.endswith("|NOUN"):
                senses.setdefault(self.texts[at], []).extend(synsets[offsets[at] : offsets[at + 1]])
        return senses

    def taxonomy(self, table: EntryTable | None = None) -> Taxonomy:
        """It knows the phrases of the `table` by their bases too."""
        senses = dict(self._noun_senses)
        if table and self.agreeing:
            for term, base in zip(table.term, table.base, strict=True):
                if " " in term and (listed := senses.get(_spelling(term))):
                    senses.setdefault(base.lower(), listed)
        return Taxonomy(senses, self.broader, self.head_first)


def _spelling(term: str) -> str:
    return plain(term).lower()


def read_dictionary(language: Language) -> Dictionary | None:
    path = language.folder / FILE
    return _loaded(path, version_of(path)) if path.exists() else None


@lru_cache(maxsize=1)
def _loaded(path: Path, _version: tuple[int, int, int]) -> Dictionary:
    """Cached, since several steps need it."""
    return load(path, Dictionary)


def ordinary_words(language: Language) -> Set[str]:
    """The single words that the dictionary writes in small letters, as `text|UPOS`."""
    return dictionary.ordinary_words if (dictionary := read_dictionary(language)) else set()


class Senses:
    """The dictionary's senses that the corpus may use."""

    def __init__(
        self,
        dictionary: Dictionary,
        table: EntryTable,
        language: Language,
        topics: EntryVectors,
        usage: FieldUsage,
    ) -> None:
        self._dictionary, self._table, self._usage = dictionary, table, usage
        self._no_kind = language.words("no kind")
        entry = _entries(dictionary, table)[owners(dictionary.word_senses)]
        fit = _fits(dictionary, entry, table, topics, language.orthography.small_letter)
        share = _shares_here(dictionary, fit)
        self._is_used = (entry >= 0) & (share >= MIN_SHARE)
        self._entry, self._fit = entry.tolist(), fit.tolist()
        self._here, self._usual = share.tolist(), dictionary.share.tolist()
        self._members = defaultdict[int, list[int]](list)  # by synset
        for sense in np.flatnonzero(self._is_used).tolist():
            self._members[int(dictionary.synset[sense])].append(sense)

    def proposals(self, taxonomy: Taxonomy, stated: set[tuple[int, int]]) -> Iterator[Proposal]:
        """`stated` are the pairs of entries that a pattern of the text joins."""
        dictionary, members, entries = self._dictionary, self._members, self._entry
        opposite, derived = (
            pairs[self._is_used[pairs].all(axis=1)].tolist()
            for pairs in (dictionary.opposite, dictionary.derived)
        )
        steps = dict(self._ancestors(taxonomy))
        pairs = {
            RelationType.SYNONYM: [p for group in members.values() for p in combinations(group, 2)],
            RelationType.OPPOSITE: opposite,
            RelationType.VARIANT: derived,
            RelationType.BROADER: list(steps),
        }
        for relation, senses in pairs.items():
            by_pair, is_broader = defaultdict(list), relation == RelationType.BROADER
            for a, b in senses:
                a, b = (a, b) if is_broader or entries[a] < entries[b] else (b, a)
                if self._table.base[entries[a]].lower() != self._table.base[entries[b]].lower():
                    by_pair[entries[a], entries[b]].append((a, b))
            for (x, y), linked in by_pair.items():
                best = max(linked, key=lambda s: self._here[s[0]] * self._here[s[1]])
                definition = dictionary.definition(int(dictionary.synset[best[0]]))
                features = self._features(x, y, linked)
                proposal = Proposal(relation, "dictionary", x, y, definition, features)
                is_of_field = self._usage.is_term(x) or (not is_broader and self._usage.is_term(y))
                if is_of_field and (is_broader or relation == RelationType.SYNONYM):
                    proposal.named = f"{relation} by field's sense"
                    features |= self._of_field(x, y, linked, best)
                    features["stated"] = (x, y) in stated or (not is_broader and (y, x) in stated)
                    if is_broader:
                        siblings = sum((z, y) in by_pair for z in self._usage.listed_with(x))
                        features["siblings"] = math.log1p(siblings)
                        above = taxonomy.steps_up(int(dictionary.synset[best[1]]))
                        features |= {"steps": steps[best] - 1, "depth": math.log(len(above))}
                yield proposal

    def _ancestors(self, taxonomy: Taxonomy) -> Iterator[tuple[tuple[int, int], int]]:
        """Pairs of a sense and a broader one, with the steps between them.

        Only a term of the field reaches past its parent, and only to another such term.
        """
        is_term, entries = self._usage.is_term, self._entry
        for low, senses in self._members.items():
            for high, steps in taxonomy.steps_up(low).items():
                above = self._members.get(high, ()) if 0 < steps <= MAX_STEPS else ()
                for a, b in product(senses, above):
                    if steps == 1 or (is_term(entries[a]) and is_term(entries[b])):
                        yield (a, b), steps

    def _features(self, x: int, y: int, linked: list[tuple[int, int]]) -> dict[str, float]:
        table, shares = self._table, _log_shares(self._here, linked)
        return {
            "least share": min(shares),
            "most share": max(shares),
            "usual share": min(_log_shares(self._usual, linked)),
            "verb": table.upos[x] == "VERB",
            "adverb": table.upos[x] == "ADV",
            "adjective": "ADJ" in (table.upos[x], table.upos[y]),
            "phrase": " " in table.base[x] + table.base[y],
            "same stem": table.base[x][:3].lower() == table.base[y][:3].lower(),
            "shortest": min(len(table.base[x]), len(table.base[y]), 6),
        }

    def _of_field(
        self, x: int, y: int, linked: list[tuple[int, int]], best: tuple[int, int]
    ) -> dict[str, float]:
        (x_share, y_share), table = _log_shares(self._here, linked), self._table
        return self._usage.features(x, y) | {
            "X share": x_share,
            "Y share": y_share,
            "X fit": self._fit[best[0]],
            "Y fit": self._fit[best[1]],
            "least fit": min(self._fit[sense] for sense in best),
            "phrases": " " in table.base[x] and " " in table.base[y],
            "vague": table.base[x] in self._no_kind or table.base[y] in self._no_kind,
        }


def _log_shares(shares: list[float], pairs: list[tuple[int, int]]) -> list[float]:
    """For each side of some pairs of senses: the log of the share that its senses have together."""
    if len(pairs) == 1:  # as for most
        return [math.log(shares[pairs[0][0]]), math.log(shares[pairs[0][1]])]
    return [math.log(sum(shares[sense] for sense in {*side})) for side in zip(*pairs, strict=True)]


def _entries(dictionary: Dictionary, table: EntryTable) -> Ints:
    """By word of the dictionary: the corpus's entry, or -1. A name must be one in both."""
    found = np.full(len(dictionary.words), -1)
    by_base = table.by_base
    if dictionary.agreeing:
        by_base = by_base | {_spelling(table.term[e]): [e] for e in reversed(table.phrases)}
    for at in compress(count(), map(by_base.__contains__, dictionary.texts)):
        text, _, upos = dictionary.words[at].rpartition("|")
        for entry in by_base[text.lower()]:
            term = table.term[entry]
            is_plain = term[1:].islower() or (dictionary.noun_capitals and not term.isupper())
            is_small = term.islower() or (table.upos[entry] != "PROPN" and is_plain)
            if table.kind(entry) == upos and (is_small if text.islower() else term == text):
                found[at] = entry
                break
    return found


def _fits(
    dictionary: Dictionary, entry: Ints, table: EntryTable, topics: EntryVectors, small_letter: str
) -> Floats:
    """By sense: how near the words of its definition are to the word's own topic here."""
    senses = np.flatnonzero(entry >= 0)
    size, words_in = len(topics.by_word), re.compile(f"{small_letter}{{3,}}").findall
    ids = {table.base[e]: int(table.id[e]) for e in np.flatnonzero(table.id < size)[::-1].tolist()}
    rarity = np.log(np.arange(size, dtype=np.float32) + 2)[:, None]
    weighted, fit = topics.by_word * rarity, np.zeros(len(entry))
    for block in (senses[at : at + _BLOCK] for at in range(0, len(senses), _BLOCK)):
        rows = [
            [
                ids[w]
                for w in words_in(dictionary.company(synset))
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
    return fit


def _shares_here(dictionary: Dictionary, fit: Floats) -> Floats:
    """By sense: its share of the word's uses in this corpus. A sense gains by its `fit`."""
    word = owners(dictionary.word_senses)
    fit = np.where(np.diff(dictionary.word_senses)[word] > 1, fit, 0)
    odds, listed = dictionary.share * np.exp(SHARPNESS * fit), np.bincount(word, dictionary.share)
    return np.asarray(odds / (np.bincount(word, odds) + np.maximum(1 - listed, 0))[word])
