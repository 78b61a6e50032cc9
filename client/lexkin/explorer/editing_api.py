"""The JSON API's changes to concepts. The pages' scripts write through it too."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter
from pydantic import BaseModel, Field

from lexkin.explorer.guards import writing_router
from lexkin.explorer.site import MAX_ID, Site
from lexkin.explorer.vocabulary_api import Status
from lexkin_semantics.notices import noticed
from lexkin_semantics.vocabulary.results import Revision
from lexkin_shared.errors import ConflictError

Named = Annotated[str, Field(min_length=1, max_length=MAX_ID, description="An id or a name")]


@dataclass(frozen=True)
class Done:
    revision: Revision | None  # null if nothing changed
    notices: list[str]


class Sent(BaseModel):
    """A misspelt field is refused, since it would otherwise be dropped without a word."""

    model_config = {"extra": "forbid"}


class Verdict(Sent):
    concept: Named
    seen: Status | None = Field(None, description="It is refused if someone has decided otherwise")


class Fields(Sent):
    admitted: list[str] | None = None
    deprecated: list[str] | None = None
    definition: str | None = None
    source: str | None = None
    note: str | None = None
    broader: list[str] | None = None
    related: list[str] | None = None
    opposites: list[str] | None = None
    topic: str | None = None
    language: str | None = None


class Addition(Fields):
    preferred: str


class Edit(Fields):
    concept: Named
    preferred: str | None = None
    seen: dict[str, str | list[str]] | None = Field(
        None, description="By field, the values that the editor started from"
    )


class Merger(Sent):
    concept: Named
    into: Named


class Split(Sent):
    concept: Named
    names: list[str]
    keep: bool = True
    definition: str | None = None


class Undoing(Sent):
    number: int | None = Field(None, ge=1, lt=2**63, description="By default, the latest change")


def _done(change: Callable[[], Revision | None]) -> Done:
    with noticed((notices := list[str]()).append):
        return Done(change(), notices)


def routes(site: Site) -> APIRouter:
    router = writing_router(site)

    def judged(verdict: Verdict, status: Status, decide: Callable[[str], Revision | None]) -> Done:
        with site.deciding:
            if verdict.seen is not None:
                now = site.thesaurus.concept(verdict.concept)
                if now.status not in (verdict.seen, status):
                    raise ConflictError(f"someone has {now.status} {now.label!r} meanwhile")
            return _done(lambda: decide(verdict.concept))

    @router.post("/api/accept")
    def accept(verdict: Verdict) -> Done:
        """Take a concept into the vocabulary."""
        return judged(verdict, "accepted", site.thesaurus.accept)

    @router.post("/api/reject")
    def reject(verdict: Verdict) -> Done:
        """Leave a concept out of every list and export."""
        return judged(verdict, "rejected", site.thesaurus.reject)

    @router.post("/api/add")
    def add(fields: Addition) -> Done:
        """Add a concept."""
        return _done(lambda: site.thesaurus.add(**fields.model_dump(exclude_none=True)))

    @router.post("/api/edit")
    def edit(fields: Edit) -> Done:
        """Change the fields that are given. A list replaces the old one, and "" clears a text."""
        with site.deciding:
            return _done(lambda: site.thesaurus.edit(**fields.model_dump(exclude_none=True)))

    @router.post("/api/merge")
    def merge(merger: Merger) -> Done:
        """Make one concept of two."""
        return _done(lambda: site.thesaurus.merge(merger.concept, merger.into))

    @router.post("/api/split")
    def split(part: Split) -> Done:
        """Make a new concept of some of a concept's names. With `keep`, both have them."""
        return _done(lambda: site.thesaurus.split(**part.model_dump()))

    @router.post("/api/undo")
    def undo(undoing: Undoing) -> Done:
        """Undo a change. To undo an undoing is to redo the change."""
        return _done(lambda: site.thesaurus.undo(undoing.number))

    return router
