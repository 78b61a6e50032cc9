"""The review queue: the proposed concepts, one at a time."""

from contextlib import suppress
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Query
from fastapi.responses import Response

from lexkin.explorer import rendering
from lexkin.explorer.pages import Text
from lexkin.explorer.site import Site, Where
from lexkin.explorer.vocabulary_pages import ConceptId
from lexkin.explorer.waiting import MAX_QUEUE, waiting
from lexkin_semantics.search.subcorpus import listed
from lexkin_shared.errors import InputError, UnknownWordError

AHEAD = 200  # concepts that a page lists after its own; its script asks for more in time


def routes(site: Site) -> APIRouter:
    router = APIRouter(include_in_schema=False)
    render = partial(rendering.render, corpus=site.name, token=site.review_token)

    def card_of(id_: str) -> dict[str, Any]:
        concept = site.thesaurus.concept(id_)
        return {"concept": concept, "offers": site.offers(concept)}

    @router.get("/review")
    def review(
        at: ConceptId = "",
        skip: Annotated[int, Query(ge=0, le=MAX_QUEUE)] = 0,
        q: Text = "",
        where: Where = (),
    ) -> Response:
        """The place is the concept `at`. If that has left the queue, `skip` says where it stood."""
        labels = waiting(site.thesaurus, q, where, skip + AHEAD)
        queue, more, card = list(labels.items()), len(labels) == skip + AHEAD, None
        if at:
            with suppress(InputError, UnknownWordError):  # a new run may have dropped it
                card = card_of(at)
        place = min(skip, len(queue))
        if card and at in labels:
            place = list(labels).index(at)
        elif card and card["concept"].id == at:  # or else it was merged into another
            queue.insert(place, (at, card["concept"].label))
        else:
            card = card_of(queue[place][0]) if queue[place:] else None
        return render(
            "queue",
            queue=queue,
            place=place,
            card=card,
            more=more,
            q=q,
            where=listed(where),
            fields=site.fields,
        )

    @router.get("/review/card")
    def card(concept: ConceptId) -> Response:
        return render("card", card=card_of(concept))

    return router
