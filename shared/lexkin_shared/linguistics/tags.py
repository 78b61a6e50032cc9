"""The universal parts of speech, and the features of a tag."""

from collections.abc import Iterable

UPOS = tuple(
    "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()
)
CONTENT = ("NOUN", "PROPN", "VERB", "ADJ", "ADV")  # every other part of speech is a stop word


def features_of(tag: str) -> set[str]:
    """The features of a tag, such as `Number=Plur`."""
    return set(tag.rpartition("\t")[2].split("|")) - {"_"}


def with_features(tag: str, features: Iterable[str]) -> str:
    """The tag with these features in place of its own."""
    category, feats = tag.rpartition("\t")[0], "|".join(sorted(features, key=str.lower))
    return f"{category}\t{feats or '_'}"
