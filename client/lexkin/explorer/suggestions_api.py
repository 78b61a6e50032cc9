"""The JSON route that suggests synonyms or parents."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query
from pydantic import StringConstraints

from lexkin.explorer.api import Limit, Name
from lexkin.explorer.site import MAX_TOP, MAX_WORD, Site
from lexkin_semantics.suggestions.results import Suggestion

Candidates = Annotated[
    tuple[Annotated[str, StringConstraints(max_length=MAX_WORD)], ...],
    Query(max_length=MAX_TOP, description="Choose only among these"),
]


def routes(site: Site) -> APIRouter:
    router = APIRouter(prefix="/api")

    @router.get("/suggest")
    def suggest(
        term: Name,
        relation: Literal["synonym", "broader"] = "synonym",
        candidate: Candidates = (),
        limit: Limit = 5,
    ) -> list[Suggestion]:
        """Likely synonyms or parents of a term, the best first, each with its reasons."""
        return site.thesaurus.suggest(term, relation, candidates=candidate or None, top=limit)

    return router
