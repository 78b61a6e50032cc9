"""The suggestions that a page offers for a concept."""

from lexkin.thesaurus import Thesaurus
from lexkin_semantics.notices import noticed
from lexkin_semantics.results import Concept
from lexkin_semantics.suggestions.results import Suggestion

OFFERED = 5  # of each relation, so that in the queue each has a digit


def offers(thesaurus: Thesaurus, concept: Concept) -> dict[str, list[Suggestion]]:
    """By relation, the best that the concept does not have yet."""
    names = {label.text.casefold() for label in concept.labels}
    parents = {concept.linked[id_].casefold() for id_ in concept.broader}
    found = {}
    for relation, had in (("synonym", names), ("broader", names | parents)):
        with noticed(lambda _: None):  # they speak of a question that the user did not ask
            suggested = thesaurus.suggest([concept.label], relation, top=OFFERED + len(had))
        new = (s for s in suggested if s.other.casefold() not in had and s.id != concept.id)
        found[relation] = list(new)[:OFFERED]
    return found
