"""A corpus's entries as a search engine's analyser sees them: lower case, and stemmed."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cache

import snowballstemmer

from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.store.ids import EntryRow

OWN_SHARE = 0.7  # of a spelling's occurrences, for it to stand for one entry
# Lucene's English analyser has Porter's first stemmer. Snowball knows the others by their codes.
_STEMMERS = {
    "en": "porter", "ar": "arabic", "da": "danish", "de": "german", "el": "greek",
    "es": "spanish", "fi": "finnish", "fr": "french", "hu": "hungarian", "it": "italian",
    "nl": "dutch", "no": "norwegian", "pt": "portuguese", "ro": "romanian", "ru": "russian",
    "sv": "swedish", "tr": "turkish",
}  # fmt: skip
# The standard tokenizer would drop any other sign, and so make `c` of `c++` and of `c#`.
_SEARCHABLE = re.compile(r"[^\W_]+(?:[ -][^\W_]+)*")
# A token of the standard tokenizer, which keeps `node.js`, `wilson's`, `pg_dump` and `2.5` whole.
_TOKEN = re.compile(r"\w+(?:(?:(?<=[^\W\d_])[.'’:](?=[^\W\d_])|(?<=\d)\.(?=\d))\w+)*")
_SEPARATORS = re.compile(r"[\s.,'’/()&\-‐–]*")  # without these a term is still itself

Stems = tuple[str, ...]


def as_tokens(forms: Iterable[str]) -> list[str]:
    """As a tokenizer cuts them, except those that lose a sign to it."""
    kept = (form.lower() for form in forms if _SEPARATORS.fullmatch(_TOKEN.sub("", form)))
    return list(dict.fromkeys(filter(None, (" ".join(_TOKEN.findall(form)) for form in kept))))


class SearchWords:
    def __init__(self, corpus: Corpus) -> None:
        self._corpus = corpus
        facts = corpus.entries.facts
        name = _STEMMERS.get(facts["language"])
        self._stem = cache(snowballstemmer.stemmer(name).stemWord) if name else str
        self._documents, self._occurrences = Counter[str](), Counter[str]()
        as_stop_word = Counter[str]()
        spellings = corpus.words.spellings.to_pydict()
        spread = corpus.words.pieces / corpus.words.frequencies[: corpus.words.first_term]
        for spelling, word, count in zip(
            spellings["spelling"], spellings["id"], spellings["count"], strict=True
        ):
            self._occurrences[spelling] += count
            as_stop_word[spelling] += count * (word >= corpus.words.first_stop_word)
            self._documents[self._stem(spelling)] += count * spread[word]
        # A model without a stop list has the corpus's function words in its place.
        self._stop_words = set(facts["stop_words"]) or {
            spelling for spelling, n in as_stop_word.items() if 2 * n > self._occurrences[spelling]
        }
        self.all_documents = int(corpus.words.pieces.max(initial=0))
        self.forms = cache(self._forms)

    def stems(self, form: str) -> Stems:
        return tuple(map(self._stem, form.split()))

    def documents(self, form: str) -> float:
        """About how many documents have the form's stem. For a phrase, this is a bound."""
        return min(self._documents[stem] for stem in self.stems(form))

    def is_mostly(self, form: str, entry: EntryRow) -> bool:
        """Whether a query that has the form means this entry. `who` seldom means `WHO`."""
        return self._corpus.review.count(entry) >= OWN_SHARE * self._occurrences[form]

    def are_joined(self, entry: EntryRow, other: EntryRow) -> bool:
        """Whether the stemmer makes one word of two entries, as of `meet` and `meeting`."""
        return self.stems(self._base(entry)) == self.stems(self._base(other))

    def _base(self, entry: EntryRow) -> str:
        review, entries = self._corpus.review, self._corpus.entries
        return (review.name(entry)[0] if review.is_new(entry) else entries.base(entry)).lower()

    def tokenized(self, entry: EntryRow) -> list[str]:
        return as_tokens(self._corpus.review.forms(entry))

    def _forms(self, entry: EntryRow) -> list[str]:
        """The entry's forms that come through a tokenizer and a stop filter whole."""
        whole = filter(_SEARCHABLE.fullmatch, self._corpus.review.forms(entry))
        plain = dict.fromkeys(form.lower().replace("-", " ") for form in whole)
        return [f for f in plain if len(f) > 1 and self._stop_words.isdisjoint(f.split())]
