"""What a request must pass before it may write."""

from collections.abc import AsyncIterator, Callable, Coroutine
from typing import Any

from fastapi import APIRouter, HTTPException, Request
from fastapi.responses import Response
from fastapi.routing import APIRoute

from lexkin.explorer.site import Site

JSON = "application/json"
MAX_JSON = 1_000_000  # bytes


def writing_router(site: Site, media_type: str | None = JSON, most: int = MAX_JSON) -> APIRouter:
    """Its routes are off unless the server was asked for them, and read at most `most` bytes.

    A browser lets another site send a `media_type` that is no form's only with the server's leave.
    So such a route needs no secret, and a page can still save after the server was restarted.
    """
    too_long = f"the request is longer than {most:,} bytes"

    class BoundedRequest(Request):
        async def stream(self) -> AsyncIterator[bytes]:  # type: ignore[override]
            length = 0
            async for chunk in super().stream():
                if (length := length + len(chunk)) > most:
                    raise HTTPException(413, too_long)
                yield chunk

    # A dependency would run only after the whole body has been read.
    class GuardedRoute(APIRoute):
        def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
            handle = super().get_route_handler()

            async def guarded(request: Request) -> Response:
                headers = request.headers
                if site.review_token is None:
                    raise HTTPException(
                        403, "this explorer only reads; start it with --allow-review"
                    )
                if headers.get("sec-fetch-site", "same-origin") != "same-origin":
                    raise HTTPException(403, "a page of another site may not write")
                if media_type and headers.get("content-type", "").partition(";")[0] != media_type:
                    raise HTTPException(415, f"send it as {media_type}")
                return await handle(BoundedRequest(request.scope, request.receive))

            return guarded

    return APIRouter(route_class=GuardedRoute)
