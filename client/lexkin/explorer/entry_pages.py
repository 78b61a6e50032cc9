"""The pages of the thesaurus itself: its terms, an entry, and the user's decisions."""

from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Query
from fastapi.responses import RedirectResponse, Response

from lexkin.explorer import rendering
from lexkin.explorer.asked import asked
from lexkin.explorer.pages import InPath, PageNumber
from lexkin.explorer.site import MAX_TOP, Site, Where
from lexkin_semantics.search.subcorpus import listed
from lexkin_shared.errors import UnknownWordError
from lexkin_shared.settings.choices import RelationType

PAGE = 100  # terms or decisions


def routes(site: Site) -> APIRouter:
    router = APIRouter(include_in_schema=False)
    render = partial(
        rendering.render,
        corpus=site.name,
        token=site.review_token,
        is_in_vocabulary=site.is_in_vocabulary,
    )

    @router.get("/terms")
    def terms(page: PageNumber = 0, where: Where = ()) -> Response:
        found = site.thesaurus.terms(PAGE + 1, skip=page * PAGE, where=where)
        filters: dict[str, Any] = {"where": listed(where), "fields": site.fields}
        return render("terms", terms=found[:PAGE], page=page, more=len(found) > PAGE, **filters)

    @router.get("/entry/{term:path}")
    def entry(term: InPath, top: Annotated[int, Query(ge=1, le=MAX_TOP)] = 8) -> Response:
        thesaurus, sketch = site.thesaurus, RedirectResponse(rendering.url("/word/", term), 303)
        if not thesaurus.has_terms:
            return sketch
        try:
            found = thesaurus._entry(term, top, is_brief=True)
        except UnknownWordError:  # a word that is too rare for an entry still has a sketch
            return sketch
        word = thesaurus.word(found.key) if found.count else None
        concept, switch = site.concept(term), asked().switch
        for label in reversed(concept.labels if concept else ()):
            if label.language in switch.keys() - {asked().chosen} and label.count:
                switch[label.language] = rendering.url(
                    "/entry/", label.text, language=label.language
                )
        return render(
            "entry",
            entry=found,
            concept=concept,
            word=word,
            readings=thesaurus.readings(word.lemma)[:6] if word else [],
            relations={
                kind.value: [link for link in found.relations if link.relation == kind]
                for kind in RelationType
            },
            top=top,
            most=MAX_TOP,
        )

    @router.get("/decisions")
    def decisions(page: PageNumber = 0) -> Response:
        found = site.thesaurus.decisions()[::-1][page * PAGE :]
        return render("decisions", decisions=found[:PAGE], page=page, more=len(found) > PAGE)

    return router
