"""A concept's page, with its editor."""

from functools import partial
from itertools import chain
from typing import Annotated, Any

from fastapi import APIRouter, Query
from fastapi.responses import Response

from lexkin.explorer import rendering
from lexkin.explorer.asked import asked
from lexkin.explorer.site import MAX_TAG, Site
from lexkin.explorer.vocabulary_pages import ConceptId
from lexkin.thesaurus import Thesaurus
from lexkin_semantics.editing.fields import is_meant
from lexkin_semantics.entries.definitions import definitions_of
from lexkin_semantics.examples.concordance import examples_of_each
from lexkin_semantics.results import Concept, Example
from lexkin_semantics.vocabulary.records import (
    ADMITTED,
    DEFINITION,
    DEPRECATED,
    LINKS,
    NOTE,
    PREFERRED,
    is_language,
)
from lexkin_shared.settings.languages import OTHER, primary

SENTENCES, EXAMPLES, REVISIONS = 8, 4, 5


def _fields(concept: Concept | None, language: str, is_corpus_language: bool) -> dict[str, Any]:
    """What the editor starts from, under the names that `Thesaurus.edit` has for it."""
    labels, notes = (concept.labels, concept.notes) if concept else ([], [])

    def names(status: str) -> list[str]:
        return [
            label.text
            for label in labels
            if label.status == status and is_meant(label.language, language)
        ]

    def written(kind: str) -> tuple[str, str]:
        found = (n for n in notes if n.kind == kind and is_meant(n.language, language))
        return next(((note.text, note.source) for note in found), ("", ""))

    definition, source = written(DEFINITION)
    if concept and concept.definition and is_corpus_language and not definition:
        definition, source = concept.definition.text, concept.definition.document
    return {
        "preferred": next(iter(names(PREFERRED)), ""),
        "admitted": names(ADMITTED),
        "deprecated": names(DEPRECATED),
        "definition": definition,
        "source": source,
        "note": written(NOTE)[0],
        "topic": concept.topic or "" if concept else "",
    } | {link: getattr(concept, link) if concept else [] for link in LINKS}


def _sentences(thesaurus: Thesaurus, concept: Concept) -> list[Example]:
    """Those that may serve as its definition, the likeliest first."""
    # Not through `Thesaurus.entry`, whose senses and neighbours take far longer.
    concepts = thesaurus._concepts
    corpus, node = concepts.scheme.corpus, concepts.with_id(concept.id)
    own = (s.node for s in (concepts.sides(node) if node else ()) if s.language == corpus.language)
    entries = [entry for side in own for entry in concepts.scheme.layout.entries(side)][:SENTENCES]
    defining = (found for entry in entries for found in definitions_of(corpus, entry, SENTENCES))
    words = map(corpus.entries.word, entries)
    others = (found for w in words for found in examples_of_each(corpus, [w], EXAMPLES)[w])
    by_text: dict[str, Example] = {}
    for example in chain(defining, others):
        by_text.setdefault(example.text, example)
        if len(by_text) == SENTENCES:
            break
    return list(by_text.values())


def routes(site: Site) -> APIRouter:
    router = APIRouter(include_in_schema=False)
    render = partial(rendering.render, corpus=site.name, token=site.review_token)

    @router.get("/concept")
    def concept_page(
        id: ConceptId = "", language: Annotated[str, Query(max_length=MAX_TAG)] = ""
    ) -> Response:
        """Without an id, it is the form for a new concept."""
        concept = site.thesaurus.concept(id) if id else None
        if asked().languages[1:] and not asked().chosen:
            asked().chosen = primary(concept.language) if concept else asked().language
        thesaurus, language = site.thesaurus, language.strip() or site.language
        is_corpus_language = is_language(language, concept.language if concept else site.language)
        helps = concept is not None and is_corpus_language and site.review_token is not None
        return render(
            "concept",
            concept=concept,
            language=language,
            corpus_language=site.language,
            corpus_languages=[tag for tag in thesaurus.languages if tag != OTHER],
            seen=_fields(concept, language, is_corpus_language),
            offers=site.offers(concept) if concept and helps else {},
            sentences=_sentences(thesaurus, concept) if concept and helps else [],
            revisions=thesaurus.history(REVISIONS, concept=concept.id) if concept else [],
        )

    return router
