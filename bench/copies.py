"""Copies of a workspace's text and forests whose vocabulary grows as the workspace's own does.

In each copy rare words trade places, so that pairs and phrases are new. The rarest are renamed.
"""

import math
import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.store.manifest import Batch
from lexkin_semantics.store.texts import as_texts, read_rows, store_batch
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.linguistics.plain_forms import shared_prefix
from lexkin_shared.payloads.forest import Forest
from lexkin_shared.payloads.stored_forest import pack, unpack

COMMON, TRADING = 2000, 8  # the lemmas that stay; how many of about one frequency trade places
_LETTERS = re.compile(r"([^\W\d_]+)")
Names = dict[str, str]


def growth(corpus: Corpus) -> float:
    """The exponent of Heaps' law, from the lemmas of every fourth batch and of all."""
    index = corpus.index
    sample = np.concatenate(np.split(index.type, index.batch_words[1:-1])[::4])
    lemmas = np.unique(index.type_lemma[np.flatnonzero(np.bincount(sample))])
    return math.log(len(index.lexicons["lemma"]) / len(lemmas), index.size / len(sample))


def lemma_names(corpus: Corpus, copy: int) -> Names:
    """What each rare lemma is called in a copy."""
    keys = [key.rpartition("|") for key in corpus.words.keys.to_pylist()]
    parts: dict[str, list[str]] = {}  # each lemma's parts of speech, the frequent lemmas first
    for lemma, _, upos in keys:
        parts.setdefault(lemma, []).append(upos)
    stop_words = {lemma for lemma, _, _ in keys[corpus.words.first_stop_word :][:COMMON]}
    rare = [lemma for lemma in list(parts)[COMMON:] if lemma.isalpha() and lemma not in stop_words]
    alike: dict[tuple[str, ...], list[str]] = {}
    for lemma in rare:
        alike.setdefault(tuple(parts[lemma]), []).append(lemma)
    random, names = np.random.default_rng(copy), Names()
    for group in alike.values():
        order = np.argsort(np.arange(len(group)) // TRADING + random.random(len(group)))
        names |= {lemma: group[at] for lemma, at in zip(group, order.tolist(), strict=True)}
    exponent = growth(corpus)
    new = round(len(rare) * ((copy + 1) ** exponent - copy**exponent))
    ending = "q" + "".join(chr(ord("a") + int(digit)) for digit in str(copy))
    return names | {lemma: names[lemma] + ending for lemma in rare[::-1][:new]}


def form_names(corpus: Corpus, names: Names) -> Names:
    """Each form follows its commonest lemma, and keeps its ending and its capital."""
    index, found = corpus.index, Names()
    forms, lemmas = (index.strings(name).to_pylist() for name in ("word", "lemma"))
    for kind in np.argsort(-index.type_counts, kind="stable").tolist():
        form, lemma = forms[index.type_form[kind]], lemmas[index.type_lemma[kind]]
        new = form
        if lemma in names:
            new = names[lemma] + form[shared_prefix(form.lower(), lemma.lower()) :]
        found.setdefault(form, new[0].upper() + new[1:] if form[0].isupper() else new)
    return found


def _renamed(text: str, names: Names) -> str:
    parts = _LETTERS.split(text)
    return "".join(map(names.get, parts, parts))


def _respelt(forest: Forest, text: str, forms: Names, lemmas: Names) -> Forest:
    """The forest of the text as it is with these names."""
    parts = _LETTERS.split(text)
    old = np.cumsum([0, *map(len, parts)])
    new = np.cumsum([0, *(len(forms.get(part, part)) for part in parts)])
    start, end = (
        np.interp(offsets, old, new).astype(np.int32)
        for offsets in (forest.words.start, forest.words.end)
    )
    words = replace(
        forest.words,
        start=start,
        end=np.maximum(end, start + 1),
        forms=[_renamed(form, forms) for form in forest.words.forms],
        lemmas=[_renamed(lemma, lemmas) for lemma in forest.words.lemmas],
    )
    guessed = [_renamed(lemma, lemmas) for lemma in forest.guessed_lemmas]
    return replace(forest, words=words, guessed_lemmas=guessed)


def copied(source: Path, out: Workspace, copy: int) -> list[Batch]:
    """Store one copy of every batch. Copy 0 is the corpus as it is."""
    corpus, batches = Corpus(source), []
    finished, lemmas = corpus.finished, lemma_names(corpus, copy) if copy else {}
    forms = form_names(corpus, lemmas)
    for batch in finished.batches:
        rows = read_rows(corpus.workspace, batch.name)
        forest = unpack(corpus.workspace.forest(finished.forest_key, batch.name).read_bytes())
        forest = _respelt(forest, as_texts(rows).joined, forms, lemmas)
        for row in rows:
            row["id"], row["text"] = f"{copy}/{row['id']}", _renamed(row["text"], forms)
            row["offset"] *= 2 if copy else 1  # a long document's earlier pieces may have grown
        batches.append(store_batch(out, rows))
        out.forest(finished.forest_key, batches[-1].name).write_bytes(pack(forest))
    return batches
