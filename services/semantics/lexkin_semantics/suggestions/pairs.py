"""The features of a term beside another name. Each regression weighs them in its own way."""

import math
from collections import defaultdict

import numpy as np

from lexkin_semantics.suggestions.index import initials
from lexkin_semantics.suggestions.meanings import Meaning
from lexkin_semantics.suggestions.names import Key, Name
from lexkin_semantics.suggestions.sources import Sources
from lexkin_semantics.suggestions.spaces import trigrams
from lexkin_shared.arrays.columns import Floats
from lexkin_shared.linguistics.plain_forms import is_acronym, shared_prefix

Features = dict[str, float]  # one that is not listed is 0
SAME_STEM = 5  # letters
WELL_KNOWN = 50  # occurrences, from which a corpus's vector is trusted in full
TERMHOOD = -5, 3  # beyond these, a score as a term says no more
_DERIVING = {"derivation", "dictionary", "chain"}  # sources of variants that are other words


def pair_features(sources: Sources, term: Name, others: list[Name]) -> list[Features]:
    columns = _of_vectors(sources, term, others)
    rows = np.array([*columns.values()]).T.tolist()
    found, classes = sources.findings.of(term.entries), defaultdict(list)
    for name in map(sources.names.of_entry, (*found.genera, *found.classes)):
        classes[name.head].append(set(name.key))
    return [
        dict(zip(columns, row, strict=True))
        | _of_wording(sources, term, other)
        | _of_dictionary(sources, term, other)
        | _of_corpus(sources, term, other, classes.get(other.head, []))
        for other, row in zip(others, rows, strict=True)
    ]


def is_within(inner: Key, outer: Key) -> bool:
    return any(outer[at : at + len(inner)] == inner for at in range(len(outer) - len(inner) + 1))


def rest_of(name: Name, other: Name) -> str:
    """Its words that the other lacks."""
    return " ".join(word for word in name.key if word not in other.key)


def _of_vectors(sources: Sources, term: Name, others: list[Name]) -> dict[str, Floats]:
    spaces, both = sources.spaces, [term, *others]
    general, heads = spaces.general_of(both), spaces.general([name.head for name in both])
    cosine, crowding = general[1:] @ general[0], sources.crowding(general)
    ours = spaces.general([rest_of(term, other) for other in others])
    theirs = spaces.general([rest_of(other, term) for other in others])
    shares_words = np.array([not set(term.key).isdisjoint(other.key) for other in others], np.bool_)
    alike, topic = (spaces.in_corpus(both, related) for related in (False, True))
    counts = np.array([_count(sources, name) for name in both])
    trust = np.log1p(np.minimum(counts[1:], min(counts[0], WELL_KNOWN))) / np.log1p(WELL_KNOWN)
    meanings = sources.meanings
    gloss = [meanings.gloss(synset) for synset in list(meanings.of(term).synsets)[:2]]
    glossed = (general[1:] @ spaces.general(gloss).T).max(axis=1, initial=0)
    return {
        "meaning": cosine,
        "meaning over 0.4": np.maximum(cosine - 0.4, 0),
        "meaning over 0.7": np.maximum(cosine - 0.7, 0),
        "meaning with shared words": cosine * shares_words,
        "meaning of the rest": np.vecdot(ours, theirs) * shares_words,
        "meaning of the added words": (theirs @ general[0] + np.vecdot(ours, general[1:]))
        * shares_words,
        "meaning of the heads": heads[1:] @ heads[0],
        "meaning of the definition": glossed,
        "X crowded": np.full(len(others), crowding[0]),
        "Y crowded": crowding[1:],
        "alike": alike[1:] @ alike[0],
        "topic": topic[1:] @ topic[0],
        "trusted": trust,
        "alike if trusted": alike[1:] @ alike[0] * trust,
        "topic if trusted": topic[1:] @ topic[0] * trust,
        "X count": np.full(len(others), np.log1p(counts[0])),
        "Y count": np.log1p(counts[1:]),
    }


def _count(sources: Sources, name: Name) -> int:
    return int(sources.corpus.entries.counts[name.entries[0]]) if name.entries else 0


def _of_wording(sources: Sources, term: Name, other: Name) -> Features:
    x, y = set(term.key), set(other.key)
    joined_x, joined_y = "".join(term.key), "".join(other.key)
    runs_x, runs_y = trigrams(joined_x), trigrams(joined_y)
    same_head, y_inside, x_inside = term.head == other.head, y < x, x < y
    only_x, only_y = (
        [word for word in words if not sources.names.is_stop_word(word)] for words in (x - y, y - x)
    )
    has_opener = any(sources.names.is_stop_word(name.key[0]) for name in (term, other))
    stems = [any(shared_prefix(a, b) >= SAME_STEM for b in only_y) for a in only_x]
    features: Features = {
        "shared words": len(x & y) / len(x | y),
        "a shared word": bool(x & y),
        "shared letters": len(runs_x & runs_y) / max(len(runs_x | runs_y), 1),
        "same words": joined_x == joined_y or not (only_x or only_y or has_opener),
        "same stems": len(only_x) == len(only_y) > 0 and all(stems),
        "a shared stem": any(stems),
        "Y ends X": y_inside and same_head,
        "Y modifies in X": y_inside and not same_head,
        "X ends Y": x_inside and same_head,
        "X modifies in Y": x_inside and not same_head,
        "same head": same_head and not (x_inside or y_inside),
        "Y ends X's head": len(y) == 1
        and not same_head
        and len(joined_y) > 3
        and term.head.endswith(joined_y),
        "initials": _shortens(sources, term, other) or _shortens(sources, other, term),
        "one acronym": _is_short(term) != _is_short(other),
        "two acronyms": _is_short(term) and _is_short(other),
        "X capital": term.text[:1].isupper(),
        "Y capital": other.text[:1].isupper(),
        "two capitals": term.text[:1].isupper() and other.text[:1].isupper(),
        "X words": math.log(len(term.key)),
        "Y words": math.log(len(other.key)),
    }
    if x & y and len(only_x) == len(only_y) == 1:
        first, second = sources.names.of(only_x[0]), sources.names.of(only_y[0])
        of_words = _of_dictionary(sources, first, second) | _of_links(sources, first, second)
        for name in ("synonym", "opposite", "kind of Y"):
            features[f"differing word: {name}"] = of_words.get(f"dictionary: {name}", 0)
        features["differing word: listed"] = of_words.get("listed", 0)
    return features


def _is_short(name: Name) -> bool:
    return " " not in name.text and is_acronym(name.text)


def _shortens(sources: Sources, short: Name, long: Name) -> bool:
    letters = "".join(short.key)
    every = "".join(word[:1] for word in long.key)
    return _is_short(short) and len(long.key) > 1 and letters in (initials(long, sources), every)


def _of_dictionary(sources: Sources, term: Name, other: Name) -> Features:
    x, y = sources.meanings.of(term), sources.meanings.of(other)
    if not (x.synsets and y.synsets):
        return {}
    features: Features = {}
    if term.head != other.head or (x.is_whole and y.is_whole):
        shared = sum(math.sqrt(share * y.synsets.get(s, 0)) for s, share in x.synsets.items())
        common = sum(min(share, y.above[s][0]) for s, (share, _) in x.above.items() if s in y.above)
        sizes = sum(share for meaning in (x, y) for share, _ in meaning.above.values())
        whole = "dictionary" if x.is_whole and y.is_whole else "dictionary by heads"
        features[f"{whole}: synonym"] = shared
        features[f"{whole}: a shared sense"] = shared > 0
        features[f"{whole}: likeness"] = (2 * common / sizes) ** 2
        features[f"{whole}: opposite"] = not x.opposites.isdisjoint(y.synsets)
        features[f"{whole}: derived"] = not x.derived.isdisjoint(y.synsets)
        features[f"{whole}: siblings"] = not shared and any(
            steps == 1 and y.above.get(s, (0, 0))[1] == 1 for s, (_, steps) in x.above.items()
        )
        for name, low, high in (("kind of Y", x, y), ("kind of X", y, x)):
            if high.is_whole and (kind := _kind_of(low, high)):
                features[f"dictionary: {name}"] = kind[0]
                features[f"dictionary: {name} in some sense"] = 1
                features[f"dictionary: {name}, near"] = kind[0] / kind[1]
    if x.is_whole:
        definition = sources.names.of(sources.meanings.gloss(next(iter(x.synsets))))
        features["dictionary: Y in the definition"] = is_within(other.key, definition.key)
    return features


def _kind_of(low: Meaning, high: Meaning) -> tuple[float, int] | None:
    """How usual the senses are in which one lies under the other, and the steps between them."""
    found = (
        (math.sqrt(low.above[synset][0] * share), low.above[synset][1])
        for synset, share in high.synsets.items()
        if synset in low.above and low.above[synset][1]
    )
    return max(found, default=None)


def _of_links(sources: Sources, term: Name, other: Name) -> Features:
    found, features = sources.findings.of(term.entries), Features()
    for entry in other.entries:
        for link in found.links.get(entry, ()):
            is_derived = link.relation == "variant" and link.sources[0][0] in _DERIVING
            is_by_head = any(source == "head" for source, _ in link.sources)
            name = (
                "derived"
                if is_derived
                else f"{link.relation} by head"
                if is_by_head
                else link.relation
            )
            features[f"link: {name}"] = link.confidence
        for name in ("listed", "named", "classes", "kinds"):
            if count := getattr(found, name)[entry]:
                features[name] = math.log1p(count)
        if entry in found.genera:
            features["genus"] = found.genera[entry]
    return features


def _of_corpus(sources: Sources, term: Name, other: Name, classes: list[set[str]]) -> Features:
    """`classes` are the words of the term's classes that have the other's head."""
    features, entries = _of_links(sources, term, other), sources.corpus.entries
    if term.head != other.head and any(map(set(other.key).__lt__, classes)):
        features["head of a class"] = 1
    if other.entries:
        features["Y termhood"] = min(
            max(entries.scores[other.entries[0]], TERMHOOD[0]), TERMHOOD[1]
        )
    if term.entries and other.entries:
        features["parts of speech differ"] = entries.kind(term.entries[0]) != entries.kind(
            other.entries[0]
        )
    return features
