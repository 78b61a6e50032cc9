"""The pages that list the vocabulary: its concepts, its coverage, its problems and its history."""

from collections import defaultdict
from functools import partial
from typing import Annotated, Literal

from fastapi import APIRouter, Query
from fastapi.responses import Response

from lexkin.explorer import rendering
from lexkin.explorer.pages import PageNumber, Text
from lexkin.explorer.site import MAX_ID, MAX_UPLOAD, Site, Where
from lexkin.explorer.vocabulary_api import Status
from lexkin_semantics.search.subcorpus import listed

PAGE = 50
MAX_PROBLEMS = 200  # of each kind

ConceptId = Annotated[str, Query(max_length=MAX_ID)]


def routes(site: Site) -> APIRouter:
    router = APIRouter(include_in_schema=False)
    render = partial(rendering.render, corpus=site.name, token=site.review_token)

    @router.get("/concepts")
    def concepts(status: Status = "accepted", q: Text = "", page: PageNumber = 0) -> Response:
        thesaurus, skip, q = site.thesaurus, page * PAGE, q.strip()
        if q:
            found = thesaurus.find_concepts(q, skip + PAGE + 1)[skip:]
        else:
            found = thesaurus.concepts(PAGE + 1, skip=skip, status=status)
        return render(
            "concepts", concepts=found[:PAGE], status=status, q=q, page=page, more=len(found) > PAGE
        )

    @router.get("/coverage")
    def coverage(
        show: Literal["missing", "used", "unused"] = "missing",
        where: Where = (),
        page: PageNumber = 0,
    ) -> Response:
        found = site.thesaurus.coverage((page + 1) * PAGE + 1, where=where)
        rows = getattr(found, show)[page * PAGE :]
        return render(
            "coverage",
            coverage=found,
            show=show,
            rows=rows[:PAGE],
            page=page,
            more=len(rows) > PAGE,
            where=listed(where),
            fields=site.fields,
        )

    @router.get("/problems")
    def problems() -> Response:
        by_kind = defaultdict(list)
        for problem in site.thesaurus.problems(MAX_PROBLEMS + 1):
            by_kind[problem.kind].append(problem)
        return render("problems", by_kind=by_kind, most=MAX_PROBLEMS)

    @router.get("/history")
    def history(concept: ConceptId = "", page: PageNumber = 0) -> Response:
        found = site.thesaurus.history(PAGE + 1, skip=page * PAGE, concept=concept or None)
        return render(
            "history", revisions=found[:PAGE], concept=concept, page=page, more=len(found) > PAGE
        )

    @router.get("/import")
    def import_page() -> Response:
        return render("import", most=MAX_UPLOAD)

    return router
