"""Plain words as a query: that phrase, in any inflection."""

import re
from collections.abc import Callable

import numpy as np

from lexkin_semantics.search.index import Index
from lexkin_semantics.search.query import quoted
from lexkin_shared.errors import InputError

MIN_SHARE = 0.2  # of a form's uses, for a lemma to be one that the user may mean

_SYNTAX = re.compile(r'["\[<]|->|(?:^|[\s(])_(?:$|[\s)?*+{])')
_PIECE = re.compile(r"\w+?(?=n['’]t\b)|n['’]t\b|['’]\w{1,2}\b|\w+|\S")


Guess = Callable[[str], list[str]]  # the lemmas of a form that the corpus lacks


def as_cql(index: Index, text: str, guess: Guess) -> str:
    """The query itself if it has any syntax, and else the query that its words stand for."""
    if not text.strip():
        raise InputError("the query is empty")
    return (
        text
        if _SYNTAX.search(text)
        else " ".join(_word(index, word, guess) for word in text.split())
    )


def _word(index: Index, word: str, guess: Guess) -> str:
    """A word with marks in it, as `well-known`, is often several words of the corpus."""
    if len(pieces := _PIECE.findall(word)) < 2:
        return _lemmas(index, word, guess)
    apart = " ".join(_lemmas(index, piece, guess) for piece in pieces)
    return (
        f"({_lemmas(index, word, guess)} | {apart})"
        if index.lexicons["word"].in_any_case(word)
        else apart
    )


def _lemmas(index: Index, word: str, guess: Guess) -> str:
    forms, lemmas = index.lexicons["word"], index.lexicons["lemma"]
    spellings = {word, word.replace("'", "’"), word.replace("’", "'")}
    written = np.array(
        [at for spelling in spellings for at in forms.in_any_case(spelling)], np.int64
    )
    types = index.types_with("word", written)
    ids, type_rank = np.unique(index.type_lemma[types], return_inverse=True)
    counts = np.bincount(type_rank, index.type_counts[types])
    found = {*ids[counts >= MIN_SHARE * counts.sum()].tolist(), *lemmas.in_any_case(word)}
    found = found or {at for lemma in guess(word) for at in lemmas.in_any_case(lemma)}
    names = [lemmas[at] for at in sorted(found)] or [word]
    return f"[{' | '.join(f'lemma=={quoted(name)}' for name in names)}]"
