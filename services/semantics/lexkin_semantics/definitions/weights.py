"""Two logistic regressions in the model's `defining_weights.tsv`, which `bench/` fits.

One gives a sentence its log-odds from its own cues. The other adds what the corpus knows.
"""

from lexkin_semantics.terms.language import Language

FILE = "defining_weights.tsv"
SENTENCE, CORPUS = "sentence", "corpus"


def weights_of(language: Language, regression: str) -> dict[str, float]:
    """By feature. One that is not listed counts for nothing."""
    found = {}
    for name, feature, written in language.table(FILE, 3):
        weight = language.weight(FILE, written, f"{feature!r} needs a number")
        if name == regression:
            found[feature] = weight
    return found
