"""A synonyms file for Solr and Elasticsearch, with each inflected form mapped to the like forms."""

import re
from collections.abc import Iterator
from functools import cache

from lexkin_morph.generator import Generator
from lexkin_semantics.questions.corpus import Corpus
from lexkin_semantics.questions.similarity import all_neighbours
from lexkin_shared.settings.model import Model

TOP, MIN_SCORE = 3, 0.4
MIN_COUNT = 10

_HEADER = """\
# Synonyms from lexkin: pairs of words that are among each other's nearest.
# Opposites share their contexts too, so read the list before you use it.
"""


def synonyms(
    corpus: Corpus, model: Model, related: bool, top: int | None, min_score: float | None
) -> Iterator[str]:
    generator, floor = Generator(model), MIN_SCORE if min_score is None else min_score

    @cache
    def forms(number: int) -> dict[str, list[str]]:
        """By tag; under "", the lemma itself."""
        word = corpus.word(number)
        by_tag = {"": [word.lemma.lower()]}
        for found in generator.generate(word.lemma, word.upos) if word.upos != "PROPN" else []:
            by_tag.setdefault(f"{found.xpos} {found.feats}", []).append(found.form.lower())
        return by_tag

    near = {
        word: others[scores >= floor].tolist()
        for word, others, scores in all_neighbours(corpus, top or TOP, related)
        if corpus.frequencies[word] >= MIN_COUNT and _is_searchable(corpus.word(word).lemma)
    }
    mapping: dict[str, dict[str, None]] = {}
    for word, others in near.items():
        for other in (other for other in others if word in near.get(other, [])):
            for tag, own in forms(word).items():
                for form in own:
                    mapping.setdefault(form, {form: None}).update(
                        dict.fromkeys(forms(other).get(tag, []))
                    )
    yield _HEADER
    for form, alike in mapping.items():
        if len(alike) > 1:
            yield f"{_escaped(form)} => {', '.join(map(_escaped, alike))}\n"


def _is_searchable(lemma: str) -> bool:
    """Solr rejects the whole file if its tokenizer leaves nothing of one term."""
    return len(lemma) > 1 and any(c.isalpha() for c in lemma)


def _escaped(term: str) -> str:
    return re.sub(r"([\\,=#])", r"\\\1", term)
