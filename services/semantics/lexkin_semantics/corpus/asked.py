"""The word that a question is about, or else why there is none and what is near."""

from dataclasses import replace
from itertools import islice

from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.notices import notify
from lexkin_semantics.results import Word, times
from lexkin_semantics.store.ids import NO_ENTRY, WordId
from lexkin_shared.errors import UnknownWordError
from lexkin_shared.linguistics.plain_forms import plain
from lexkin_shared.linguistics.tags import CONTENT, split_key

STOP_WORD_LEAD = 50  # a spelling that is this many times commoner as a stop word is one
SUGGESTIONS = 3


def readings(corpus: Corpus, text: str) -> list[WordId]:
    """The words and terms that a text may mean, likeliest first. A guess gives a notice."""
    match = corpus.resolver.forgiving(text)
    found = [word for word in match.words if not _is_withdrawn(corpus, word)]
    if found and match.is_guess:
        notify(f"the corpus has no {text!r}; it was taken for {corpus.words[found[0]].lemma!r}")
    return found


def _is_withdrawn(corpus: Corpus, word: WordId) -> bool:
    entry = corpus.entries.of(word)
    return corpus.words.is_term(word) and corpus.review.is_withdrawn(entry)


def content_word(corpus: Corpus, text: str, within: int | None = None) -> WordId:
    """The likeliest reading. `within` is the size of the space that must hold it."""
    if not (found := readings(corpus, text)):
        raise _unknown(corpus, text)
    first, is_term = corpus.words[found[0]], corpus.words.is_term
    commonest = max((corpus.words[word] for word in found), key=lambda word: word.count)
    is_stop_word = first.upos not in CONTENT or first.count * STOP_WORD_LEAD < commonest.count
    if is_stop_word and commonest.upos not in CONTENT and not is_term(found[0]):
        raise UnknownWordError(
            f"{commonest.key} is a stop word: only {', '.join(CONTENT)} have entries"
        )
    for word in found:
        if within is None or word < within or (is_term(word) and corpus.vectors.placed(word)):
            return word
    if (left_out := corpus.finished.vectors_left_out) and found[0] < (within or 0) + left_out:
        raise UnknownWordError(
            f"{first.key} has no vector: only the {within:,} most frequent words have one"
        )
    raise UnknownWordError(
        f"{first.key} occurs only {times(first.count)}: too few to compare it with others"
    )


def _unknown(corpus: Corpus, text: str) -> UnknownWordError:
    written, upos = split_key(text)
    others = [corpus.words[word].key for word in readings(corpus, written)] if upos else []
    lacks = "is not among the corpus's terms" if " " in written else "is not in the corpus"
    if " " in written and (not corpus.entries.are_built or corpus.review.new_terms(text)):
        lacks += "; `lexkin upgrade` finds them"
    return UnknownWordError(f"{text!r} {lacks}", others or _suggestions(corpus, written))


def _suggestions(corpus: Corpus, text: str) -> list[str]:
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    def nearest(names: list[str]) -> list[str]:
        reach = 2 if len(text) > 4 else 1
        near = process.extract(
            text, names, scorer=OSA.distance, processor=str.lower, score_cutoff=reach, limit=None
        )
        return [name for name, _, _ in near]

    keys = corpus.words.keys.slice(0, len(corpus.vectors.space().rows)).to_pylist()
    found = nearest(list(dict.fromkeys(key.rpartition("|")[0] for key in keys)))
    if " " in text:
        review, alike = corpus.review, corpus.entries.starting(text.lower()[:2]).tolist()
        found += nearest([review.name(e)[0] for e in alike if not review.is_withdrawn(e)])
    return found[:SUGGESTIONS]


def completions(corpus: Corpus, prefix: str, most: int) -> list[Word]:
    """The most frequent content words and terms that start so."""
    start = plain(prefix).strip().lower()
    entries, words = corpus.entries, corpus.words
    listed = (
        entries.word(entry)
        for entry in entries.starting(start).tolist()
        if words.is_term(entries.word(entry)) or entries.term(entry).lower().startswith(start)
    )
    ids = (*words.starting(start)[:most].tolist(), *islice(listed, most))
    found = dict.fromkeys(_as_listed(corpus, w, start) for w in ids if not corpus.review.hides(w))
    return sorted((w for w in found if w.upos in CONTENT), key=lambda word: -word.count)[:most]


def _as_listed(corpus: Corpus, word: WordId, start: str) -> Word:
    """The words of one entry, such as `WAL` and `wal`, are offered once and under its name."""
    entries, entry = corpus.entries, corpus.entries.of(word)
    if entry == NO_ENTRY or not entries.term(entry).lower().startswith(start):
        return corpus.words[word]
    main = corpus.words[entries.word(entry)]
    return replace(main, lemma=entries.term(entry), upos=entries.upos(entry))
