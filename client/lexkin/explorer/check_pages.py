"""The route and the page that check a text. They write nothing, and never read a file."""

from collections.abc import Iterator
from typing import Annotated
from urllib.parse import parse_qsl

from fastapi import APIRouter, Depends, HTTPException, Request
from fastapi.responses import Response
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from lexkin.checking.findings import Finding
from lexkin.checking.places import Lines
from lexkin.explorer.rendering import render
from lexkin.explorer.site import Site
from lexkin_shared.errors import InputError

MAX_TEXT = 50_000  # characters
MAX_BODY = 12 * MAX_TEXT + 1000  # bytes: JSON and forms spell a character with up to 12
TOO_LONG = f"a text may have {MAX_TEXT:,} characters; `lexkin check` takes files of any length"


class Text(BaseModel):
    model_config = ConfigDict(extra="forbid")
    text: str = Field(json_schema_extra={"maxLength": MAX_TEXT})


async def _body(request: Request) -> bytes:
    # Another site could not read the answer, but it could keep the parser busy.
    if request.headers.get("sec-fetch-site", "same-origin") != "same-origin":
        raise HTTPException(403, "a page of another site may not send a text")
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > MAX_BODY:
            raise HTTPException(413, TOO_LONG)
    return bytes(body)


Body = Annotated[bytes, Depends(_body)]
_TAKES_TEXT = {
    "requestBody": {
        "required": True,
        "content": {"application/json": {"schema": Text.model_json_schema()}},
    }
}


def routes(site: Site) -> APIRouter:
    router = APIRouter()

    def findings(text: str) -> list[Finding]:
        if len(text) > MAX_TEXT:
            raise HTTPException(413, TOO_LONG)
        return site.thesaurus.check_text(text, model=site._model)

    def page(text: str, found: list[Finding] | None) -> Response:
        parts = list(_parts(text, found or []))
        return render("check", corpus=site.name, text=text, found=found, parts=parts, most=MAX_TEXT)

    @router.post("/api/check", openapi_extra=_TAKES_TEXT)
    def check(body: Body) -> list[Finding]:
        """The deprecated names in a text."""
        try:
            text = Text.model_validate_json(body).text
        except ValidationError:
            raise InputError('send JSON such as {"text": "…"}') from None
        return findings(text)

    @router.get("/check", include_in_schema=False)
    def empty_page() -> Response:
        return page("", None)

    @router.post("/check", include_in_schema=False)
    def checked_page(body: Body) -> Response:
        form = dict(parse_qsl(body.decode(errors="replace")))
        text = form.get("text", "").replace("\r\n", "\n")
        return page(text, findings(text))

    return router


def _parts(text: str, findings: list[Finding]) -> Iterator[tuple[str, int | None]]:
    """The text in parts, each with the number of the finding that it is, from 1."""
    starts, at = Lines(text).starts, 0
    for number, finding in enumerate(findings, 1):
        start = end = starts[finding.line - 1] + (finding.column or 1) - 1
        for word in finding.found.split():  # the text may have other blanks between them
            end = text.index(word, end) + len(word)
        yield from ((text[at:start], None), (text[max(start, at) : end], number))
        at = end
    yield text[at:], None
