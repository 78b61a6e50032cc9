"""Count words and pairs of neighbours for the speller."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import chain
from pathlib import Path

import numpy as np

from lexkin_morph.lookup.speller import FILE, WordCounts
from lexkin_morph.training.lexicon import form_key
from lexkin_shared.arrays.codec import save
from lexkin_shared.arrays.columns import Ints, offsets_of
from lexkin_shared.linguistics.plain_forms import is_letters
from lexkin_shared.payloads.chart import TokenChart
from lexkin_shared.treebanks.conllu import ConlluSentence

MIN_RAW = 3  # occurrences in the raw text, for a word that the treebank lacks
MIN_TARGET = 4e-7  # of all words: a rarer one is no likely correction
MAX_PAIRS = 300_000


def count_words(treebank: list[ConlluSentence], raw: Iterable[TokenChart], out: Path) -> None:
    words = [word for sentence in treebank for word in sentence.words]
    is_sound = [not ("Typo=Yes" in w.feats or w.relation == "goeswith") for w in words]
    sound = [word.form for word, kept in zip(words, is_sound, strict=True) if kept]
    table = {"": 0}

    def numbered(forms: list[str], order: Ints) -> tuple[Ints, Ints]:
        keys = [key if is_letters(key) or len(key) == 1 else "" for key in map(form_key, forms)]
        ids = np.array([table.setdefault(key, len(table)) for key in keys], np.int32)
        return ids[order], np.array([form.islower() for form in forms], np.uint8)[order]

    parts = chain([(sound, np.arange(len(sound)))], ((c.forms, c.atom_form) for c in raw))
    streams, cases = zip(*(numbered(*part) for part in parts), strict=True)
    stream = np.concatenate(streams)
    counts, in_lower = np.bincount(stream), np.bincount(stream, np.concatenate(cases))
    kept = (counts >= MIN_RAW) | (np.bincount(streams[0], minlength=len(counts)) > 0)
    keys = list(table)
    order = np.array(sorted({0, *np.flatnonzero(kept).tolist()}, key=keys.__getitem__))
    renumbered = np.zeros(len(counts), np.int64)
    renumbered[order] = np.arange(len(order))
    stream = renumbered[stream]
    totals = np.bincount(stream, minlength=len(order))

    both = (stream[:-1] > 0) & (stream[1:] > 0)
    pairs, seen = np.unique((stream[:-1] << 32 | stream[1:])[both], return_counts=True)
    frequent = np.sort(np.argsort(-seen, kind="stable")[:MAX_PAIRS])
    pairs, seen = pairs[frequent], seen[frequent]
    is_common = (4 * in_lower >= counts) & (counts >= MIN_TARGET * len(stream))
    is_common[0] = False
    known = WordCounts(
        words=[keys[i] for i in order.tolist()],
        counts=totals.astype(np.int32),
        is_common=is_common[order].astype(np.uint8),
        pair_starts=offsets_of(np.bincount(pairs >> 32, minlength=len(order))),
        pair_second=(pairs & 0xFFFFFFFF).astype(np.int32),
        pair_count=seen.astype(np.int32),
        slips=_slips(treebank, {keys[i] for i in order.tolist()}),
    )
    save(known, out / FILE)


def _slips(treebank: list[ConlluSentence], known: set[str]) -> dict[str, str]:
    meant: dict[str, Counter[str]] = defaultdict(Counter)
    for sentence in treebank:
        for token in sentence.tokens:
            found = re.search(r"\bCorrectForm=(\w+)(?:\||$)", token.words[0].misc)
            if found and len(token.words) == 1 and len(token.form) > 2 and is_letters(token.form):
                meant[form_key(token.form)][found[1]] += 1
    return {
        form: corrections.most_common(1)[0][0]
        for form, corrections in meant.items()
        if form not in known
    }
