"""Rank candidates as terms, by a weighted sum of a few features."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from itertools import chain

import numpy as np

from lexkin_semantics.terms.gathering import Candidate
from lexkin_semantics.terms.general import GeneralCounts
from lexkin_shared.arrays.columns import Floats, intern, offsets_of
from lexkin_shared.linguistics.plain_forms import is_acronym

# Set on three fields of ACTER. `bench/terms.py` scores them there.
WEIGHTS = {
    "bias": -1.5,
    "count": 0.5,  # its log
    "general word": -0.4,  # the log of a single word's frequency in the general language
    "keyness": 0.35,  # of its least characteristic word
    "phrase": -0.7,
    "productive": 0.45,  # the log of the number of longer terms that hold a phrase
    "never whole": -1.3,  # it occurs only inside longer noun phrases, or has a preposition
    "name": 1.3,
    "defined": 2.0,  # it is an abbreviation, or has one
    "acronym": -0.6,
    "verb or adverb": -0.9,
    "not a word": -1.8,  # it has a digit or a symbol, or under three letters
}
SMOOTHING = 20  # per million, in keyness
RAREST = 0.2  # per million: what a word counts as that the general language lacks
UNSEEN = 0.5  # its least count in occurrences, since a small general text lacks common words too
_WORDS = re.compile(r"(?:[^\W\d_]|[ '-]){3,}|[^\x00-\u2e7f]{2}")  # two will do in Chinese


def scores(found: list[Candidate], words: int, general: GeneralCounts | None) -> Floats:
    """By candidate: roughly the log-odds that a terminologist would list it."""
    values = features(found, words, general)
    return sum((weight * values[name] for name, weight in WEIGHTS.items()), np.zeros(len(found)))


def features(
    found: list[Candidate], words: int, general: GeneralCounts | None
) -> dict[str, Floats]:
    """The features that `WEIGHTS` names, by candidate. The corpus has `words` words."""

    def column(values: Iterable[float]) -> Floats:
        return np.fromiter(values, np.float64, len(found))

    def usual(names: list[str]) -> Floats:
        """Without general counts, a short word is taken for a common one."""
        if general:
            return general.per_million(names)
        return np.asarray(3e3 * 0.6 ** np.array([len(name.partition("|")[0]) for name in names]))

    rarest = max(RAREST, UNSEEN * 1e6 / general.words) if general else RAREST
    texts = [candidate.text for candidate in found]
    is_phrase = column(" " in text for text in texts)
    return {
        "bias": np.ones(len(found)),
        "count": np.log(column(c.count for c in found)),
        "general word": (1 - is_phrase) * np.log(usual([c.keys[0] for c in found]) + rarest),
        "keyness": _least_keyness(found, words, usual),
        "phrase": is_phrase,
        "productive": np.log1p(_longer_terms(found)),
        "never whole": column(not c.whole for c in found),
        "name": column(c.named / c.count for c in found),
        "defined": column(c.is_short or c.is_long for c in found),
        "acronym": column(map(is_acronym, texts)),
        "verb or adverb": column(c.upos in ("VERB", "ADV") for c in found),
        "not a word": column(not _WORDS.fullmatch(text) for text in texts),
    }


def _least_keyness(
    found: list[Candidate], words: int, usual: Callable[[list[str]], Floats]
) -> Floats:
    """By candidate: the lowest log-ratio of a word's frequency here to that in general."""
    here = defaultdict[str, int](int)
    for candidate in (c for c in found if " " not in c.text):
        for form, count in candidate.forms.items():
            for part in form.lower().split("-"):
                here[part] += count
    parts = [candidate.term.lower().replace("-", " ").split() or ["-"] for candidate in found]
    ids, names = intern(chain.from_iterable(parts))
    counts = np.array([here[name] for name in names])
    keyness = np.log((counts * 1e6 / max(words, 1) + SMOOTHING) / (usual(names) + SMOOTHING)) * (
        counts > 0
    )
    return np.minimum.reduceat(keyness[ids], offsets_of([len(part) for part in parts])[:-1])


def _longer_terms(found: list[Candidate]) -> list[int]:
    """By candidate: how many whole phrases hold it, if it is a phrase itself."""
    holders = Counter(
        " ".join(words[at : at + size])
        for words in (c.text.lower().split() for c in found if c.whole and c.text.count(" ") > 1)
        for size in range(2, len(words))
        for at in range(len(words) - size + 1)
    )
    return [holders.get(candidate.text.lower(), 0) for candidate in found]
