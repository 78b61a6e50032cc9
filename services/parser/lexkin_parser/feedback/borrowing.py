"""Lend a word that the model lacks the embeddings of its neighbours in the user's corpus."""

from collections.abc import Callable

from lexkin_parser.network.context import Lender
from lexkin_shared.linguistics.plain_forms import plain, shared_prefix

Neighbours = Callable[[list[str]], list[tuple[str, list[str]]]]  # forms → lemma, nearest lemmas


def lender(neighbours: Neighbours) -> Lender:
    """A function from forms to each one's nearest neighbours, inflected as it is."""

    def lend(forms: list[str]) -> list[list[str]]:
        found = zip(forms, neighbours(forms), strict=True)
        return [_inflected(others, lemma, form) for form, (lemma, others) in found]

    return lend


def _inflected(others: list[str], lemma: str, form: str) -> list[str]:
    lemma, form = lemma.lower(), plain(form).lower()
    shared = shared_prefix(lemma, form)
    lost, gained = lemma[shared:], form[shared:]
    return [other.removesuffix(lost) + gained for other in others if other.endswith(lost)]
