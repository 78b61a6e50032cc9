"""The routes that write a user's decisions. They are off unless the server was asked for them."""

import secrets
from dataclasses import dataclass
from typing import Annotated
from urllib.parse import parse_qsl

from fastapi import APIRouter, Depends, HTTPException, Request
from fastapi.responses import RedirectResponse, Response

from lexkin.explorer.rendering import url
from lexkin.explorer.site import MAX_SKIP, Site
from lexkin_semantics.decisions.table import COLUMNS
from lexkin_shared.errors import InputError

MAX_FORM = 8192  # bytes


@dataclass(frozen=True)
class Choice:
    """A decision on a term, or on a relation if `relation` and `other` are given."""

    decision: str
    term: str
    relation: str = ""
    other: str = ""


def routes(site: Site) -> APIRouter:
    def guard(request: Request) -> None:
        if site.review_token is None:
            raise HTTPException(403, "this explorer only reads; start it with --allow-review")
        if request.headers.get("sec-fetch-site", "same-origin") != "same-origin":
            raise HTTPException(403, "a page of another site may not write decisions")

    def sent_as_json(request: Request) -> None:
        # A browser lets another site send this type only with the server's leave.
        if request.headers.get("content-type", "").partition(";")[0] != "application/json":
            raise HTTPException(415, "send the decision as application/json")

    async def signed_form(request: Request) -> dict[str, str]:
        body = b""
        async for chunk in request.stream():
            if len(body := body + chunk) > MAX_FORM:
                raise InputError("the form is too long")
        form = dict(parse_qsl(body.decode(errors="replace")))
        token = site.review_token or ""
        if not secrets.compare_digest(form.get("token", "").encode(), token.encode()):
            raise HTTPException(403, "the page is out of date; reload it and try again")
        return form

    router = APIRouter(dependencies=[Depends(guard)])

    @router.post("/api/decide", dependencies=[Depends(sent_as_json)])
    def decide(choice: Choice) -> Choice:
        """Accept or reject a term or a relation, or undo that."""
        site.thesaurus.decide(**vars(choice))
        return choice

    @router.post("/decide", include_in_schema=False)
    def decide_on_page(form: Annotated[dict[str, str], Depends(signed_form)]) -> Response:
        site.thesaurus.decide(*(form.get(name, "") for name in COLUMNS))
        if (page := form.get("terms", "")).isdecimal():
            return RedirectResponse(url("/terms", page=min(int(page), MAX_SKIP)), 303)
        back = "/decisions" if "decisions" in form else url("/entry/", form["term"])
        return RedirectResponse(back, 303)

    return router
