"""The JSON API's questions about the vocabulary."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query

from lexkin.explorer.api import Limit, Name, Offset, Page, paged
from lexkin.explorer.site import MAX_ID, Site, Where
from lexkin_semantics.results import Concept
from lexkin_semantics.vocabulary.results import Coverage, Problem, Revision

Status = Literal["proposed", "accepted", "rejected"]
_ID_OR_NAME = Query(min_length=1, max_length=MAX_ID, description="A concept's id or name")


def routes(site: Site) -> APIRouter:
    router = APIRouter(prefix="/api")

    @router.get("/concepts")
    def concepts(
        limit: Limit = 50, offset: Offset = 0, status: Status | None = None
    ) -> Page[Concept]:
        """The accepted concepts and then the proposed ones, the best first."""
        return paged(site.thesaurus.concepts(limit + 1, skip=offset, status=status), offset, limit)

    @router.get("/concept")
    def concept(term: Annotated[str, _ID_OR_NAME]) -> Concept:
        """The concept that has this id or name."""
        return site.thesaurus.concept(term)

    @router.get("/find-concepts")
    def find_concepts(prefix: Name, limit: Limit = 10) -> list[Concept]:
        """Concepts that have a name which starts so, without their sentences."""
        return site.thesaurus.find_concepts(prefix, limit)

    @router.get("/coverage")
    def coverage(limit: Limit = 50, where: Where = ()) -> Coverage:
        """The vocabulary's used and unused concepts, and the `limit` best that it lacks."""
        return site.thesaurus.coverage(limit, where=where)

    @router.get("/problems")
    def problems(limit: Limit = 100) -> list[Problem]:
        """What is amiss in the vocabulary: at most `limit` problems of each kind."""
        return site.thesaurus.problems(limit)

    @router.get("/history")
    def history(
        concept: Annotated[str | None, _ID_OR_NAME] = None, limit: Limit = 50, offset: Offset = 0
    ) -> Page[Revision]:
        """The changes to the vocabulary, the latest first."""
        return paged(site.thesaurus.history(limit + 1, skip=offset, concept=concept), offset, limit)

    return router
