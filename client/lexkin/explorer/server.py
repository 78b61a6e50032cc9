"""The explorer's application and its guards."""

import ipaddress
import socket
from collections.abc import Awaitable, Callable
from urllib.parse import quote

import uvicorn
from fastapi import Depends, FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse, PlainTextResponse, Response
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from lexkin.explorer import (
    api,
    check_pages,
    concept_page,
    editing_api,
    entry_pages,
    import_api,
    pages,
    queue_pages,
    review,
    search_api,
    search_pages,
    suggestions_api,
    text_pages,
    translation_pages,
    vocabulary_api,
    vocabulary_pages,
)
from lexkin.explorer.asked import ASKED, Asked
from lexkin.explorer.forms import refusal
from lexkin.explorer.languages import chooser
from lexkin.explorer.rendering import NOTICES
from lexkin.explorer.site import Site
from lexkin.explorer.warming import warm_up
from lexkin_semantics.notices import noticed
from lexkin_shared.errors import ConflictError, InputError, LexkinError, UnknownWordError

LOCAL_NAMES = ("localhost", "127.0.0.1", "[::1]")
ROUTERS = (
    api,
    search_api,
    suggestions_api,
    check_pages,
    translation_pages,
    pages,
    text_pages,
    entry_pages,
    search_pages,
    review,
    vocabulary_api,
    editing_api,
    import_api,
    vocabulary_pages,
    queue_pages,
    concept_page,
)
_STATUSES = ((UnknownWordError, 404), (ConflictError, 409), (InputError, 400))
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; script-src 'self'; connect-src 'self'; "
        "img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
}


def application(site: Site, hosts: list[str]) -> FastAPI:
    """The explorer as a web application.

    With `hosts`, a request under any other name is refused: a web page could have made it.
    """
    # The interactive documentation pages are off, since they load scripts from another host.
    app = FastAPI(
        title="lexkin", version="1", openapi_url="/api/openapi.json", docs_url=None, redoc_url=None
    )
    for module in ROUTERS:
        app.include_router(module.routes(site), dependencies=[Depends(chooser(site))])
    app.mount("/static", StaticFiles(packages=[("lexkin.explorer", "static")]))

    @app.middleware("http")
    async def guard(
        request: Request, proceed: Callable[[Request], Awaitable[Response]]
    ) -> Response:
        host = request.headers.get("host", "").lower()
        name, _, port = host.rpartition(":")
        if hosts and (name if port.isdecimal() else host) not in hosts:
            return PlainTextResponse("unknown host; see --allowed-host", 400)
        ASKED.set(Asked(request.query_params))
        NOTICES.set(notices := list[str]())
        with noticed(notices.append):
            response = await proceed(request)
        for notice in notices:
            response.headers.append("Lexkin-Notice", quote(notice, safe=" ';,"))
        response.headers.update(_HEADERS)
        return response

    def failure(request: Request, error: Exception) -> Response:
        if isinstance(error, RequestValidationError):
            status, message = 422, "; ".join(f"{e['loc'][-1]}: {e['msg']}" for e in error.errors())
        elif isinstance(error, HTTPException):
            status, message = error.status_code, error.detail
        else:
            status = next((code for kind, code in _STATUSES if isinstance(error, kind)), 503)
            message = str(error)
        hints = error.suggestions if isinstance(error, UnknownWordError) else []
        if request.url.path.startswith("/api"):
            return JSONResponse({"error": message, "suggestions": hints}, status)
        return refusal(site, request.url.path, status, message, hints)

    for kind in (LexkinError, RequestValidationError, HTTPException):
        app.add_exception_handler(kind, failure)
    return app


def serve(
    site: Site,
    *,
    host: str,
    port: int,
    allowed: list[str],
    wait: bool,
    announce: Callable[[str], None],
) -> None:
    if not wait:
        warm_up(site)
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        raise LexkinError(f"cannot listen on {host}:{port}: {error.strerror}") from error
    address, port = listener.getsockname()[:2]
    shown = f"[{address}]" if ":" in address else address
    is_local = ipaddress.ip_address(address).is_loopback
    hosts = (
        [*LOCAL_NAMES, shown, *(name.lower() for name in allowed)] if is_local or allowed else []
    )
    announce(f"serving {site.folder} at http://{shown}:{port}/")
    uvicorn.Server(uvicorn.Config(application(site, hosts), log_level="warning")).run([listener])
