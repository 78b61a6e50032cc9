"""The universal parts of speech, and the features of a tag."""

from collections.abc import Iterable

from lexkin_shared.linguistics.plain_forms import plain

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


def split_key(text: str) -> tuple[str, str | None]:
    """What a user wrote as `lemma|UPOS`, in its two parts. `int|float` has only the first."""
    whole = " ".join(plain(text).split())
    lemma, _, upos = (part.strip() for part in whole.rpartition("|"))
    is_tag = upos in UPOS or upos.upper() in CONTENT
    return (lemma, upos.upper()) if lemma and is_tag else (whole, None)


def kind_of(upos: str) -> str:
    """The part of speech, with names among the nouns."""
    return "NOUN" if upos == "PROPN" else upos
