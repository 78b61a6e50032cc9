"""What a word may be out of context, by the model's lexicon and by the corpus."""

from collections import defaultdict
from functools import lru_cache

from lexkin.inprocess.inspection import analyses_of
from lexkin.inprocess.pipeline import Pipeline
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.lookup.label_patterns import closed
from lexkin_shared.linguistics.tags import CONTENT, kind_of

POSSIBLE = 0.01  # a word's share in a part of speech, from which it may have that one
MAX_WORD, MAX_REMEMBERED = 60, 200_000  # letters that are analysed; words


class Lexicon:
    def __init__(self, pipeline: Pipeline, corpus: Corpus) -> None:
        self._analyser, self._entries = pipeline.analyser, corpus.entries
        self._inflections = corpus.resolver.inflections
        remembered = lru_cache(maxsize=MAX_REMEMBERED)
        self.bases, self.lemmas = remembered(self._bases), remembered(self._lemmas)
        self.shares = remembered(self._shares)

    def _bases(self, word: str) -> frozenset[str]:
        """The word and all that it may be a form of, as `closed` gives them."""
        small = closed(word)
        lemmas = self._analyser.entry(small).lemmas if 0 < len(small) <= MAX_WORD else ()
        return frozenset(filter(None, (small, small.removesuffix("s"), *map(closed, lemmas))))

    def _lemmas(self, form: str, kind: str) -> list[str]:
        """Those of a form in one part of speech, for a word that the parser took for another."""
        small = form.lower()
        ruled = self._inflections.true_lemmas(small)
        listed = analyses_of([small], self._analyser.analyses([small]))
        return [
            *(lemma.text for lemma in ruled if lemma.kind == kind),
            *(a.lemma for a in listed if kind_of(a.upos) == kind and a.probability >= POSSIBLE),
        ]

    def knows(self, word: str) -> bool:
        return not all(self._analyser.entry(word).guessed)

    def is_other_word(self, word: str, acronym: str) -> bool:
        """As `cat` is beside `CAT`, whereas `gdp` is only `GDP` in small letters."""
        analyses = analyses_of([word], self._analyser.analyses([word]))
        as_acronym = sum(a.probability for a in analyses if a.lemma == acronym)
        return self.knows(word) and as_acronym < POSSIBLE

    def _shares(self, word: str) -> defaultdict[str, float]:
        """The probability of each part of speech."""
        found = defaultdict[str, float](float)
        for analysis in analyses_of([word], self._analyser.analyses([word])):
            found[kind_of(analysis.upos)] += analysis.probability
        return found

    def likeliest(self, word: str) -> str:
        shares = self.shares(word.lower())
        return max(shares, key=shares.__getitem__, default="")

    def is_noun_here(self, word: str) -> bool:
        """Whether the corpus has it mostly as a noun."""
        commonest = self._entries.spelt(word.lower())[:1]
        return [*map(self._entries.kind, commonest)] == ["NOUN"]

    def kinds(self, label: str) -> list[str]:
        """The parts of speech that a label may have: noun, and then the likeliest first.

        There is none for a function word, a phrase such as `in order to`, or `e.g.` and `C++`.
        """
        if not label[-1].isalnum():
            return []
        entries, words = self._entries, label.lower().split()
        found = [entries.kind(entry) for entry in entries.spelt(label.lower())]
        first, last = self.shares(words[0]), self.shares(words[-1])
        if len(words) == 1:
            likely = sorted((k for k in last if last[k] >= POSSIBLE), key=lambda k: -last[k])
            found = [*likely, *found] if likely[:1] and likely[0] in CONTENT else found
        elif first["VERB"] >= POSSIBLE and self.likeliest(words[-1]) not in ("NOUN", "VERB", "ADJ"):
            found.append("VERB")
        elif (opening := self.likeliest(words[0])) in CONTENT and last["NOUN"] >= POSSIBLE:
            found += ["NOUN", "VERB"] if opening == "VERB" else ["NOUN"]
        kinds = [kind for kind in dict.fromkeys(found) if kind in CONTENT]
        return sorted(kinds, key=lambda kind: kind != "NOUN")
