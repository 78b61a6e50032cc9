"""The lemmas that a corpus has corrected, put into its parses."""

from dataclasses import replace

import numpy as np

from lexkin_shared.linguistics.plain_forms import plain, shared_prefix
from lexkin_shared.payloads.forest import Words

LemmaCorrections = dict[str, dict[str, str]]  # wrong lemma, in lower case → UPOS → the right one


def corrected(words: Words, corrections: LemmaCorrections) -> Words:
    """The words with the right lemmas, each with the capitals that the wrong one had."""
    lemma, lemmas = words.lemma.copy(), list(words.lemmas)
    parts = np.array([tag.partition("\t")[0] for tag in words.tags], object)
    for number, written in enumerate(words.lemmas):
        for upos, right in corrections.get(wrong := plain(written).lower(), {}).items():
            rows = np.flatnonzero(words.lemma == number)
            lemma[rows[parts[words.tag[rows]] == upos]] = len(lemmas)
            shared = shared_prefix(wrong, right)
            lemmas.append(plain(written)[:shared] + right[shared:])
    return replace(words, lemma=lemma, lemmas=lemmas)
