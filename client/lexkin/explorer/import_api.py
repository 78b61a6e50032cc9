"""The route that imports an uploaded vocabulary."""

import os
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Query, Request
from fastapi.concurrency import run_in_threadpool

from lexkin.explorer.api import MaybeName
from lexkin.explorer.guards import writing_router
from lexkin.explorer.site import MAX_UPLOAD, MAX_WORD, Site
from lexkin_semantics.notices import noticed
from lexkin_semantics.vocabulary.results import Imported
from lexkin_shared.errors import InputError, reported

BYTES = "application/octet-stream"
_BODY = {"required": True, "content": {BYTES: {"schema": {"type": "string", "format": "binary"}}}}

FileName = Annotated[
    str, Query(min_length=1, max_length=MAX_WORD, description="Its ending tells the format")
]
Columns = Annotated[tuple[str, ...], Query(max_length=200, description="HEADER=ROLE")]


@dataclass(frozen=True)
class Uploaded(Imported):
    notices: list[str]


def _roles(columns: tuple[str, ...]) -> dict[str, str]:
    if wrong := [column for column in columns if "=" not in column]:
        raise InputError(f"write a column as HEADER=ROLE, not as {wrong[0]!r}")
    pairs = (column.rpartition("=") for column in columns)
    return {header.strip(): role.strip() for header, _, role in pairs}


def routes(site: Site) -> APIRouter:
    router = writing_router(site, BYTES, MAX_UPLOAD)

    def imported(file: Path, columns: dict[str, str], language: str | None) -> Uploaded:
        def without_folder(message: str) -> str:
            return message.replace(f"{file.parent}{os.sep}", "")

        try:
            with noticed((notices := list[str]()).append):
                counts = site.thesaurus.import_vocabulary(
                    file, columns=columns or None, language=language
                )
        except InputError as error:
            raise InputError(without_folder(str(error))) from error
        return Uploaded(**vars(counts), notices=list(map(without_folder, notices)))

    @router.post("/api/import", openapi_extra={"requestBody": _BODY})
    async def import_vocabulary(
        request: Request, name: FileName, column: Columns = (), language: MaybeName = None
    ) -> Uploaded:
        """Import the file that is the request's body."""
        if re.search(r"[/\\:\x00-\x1f]", name) or not name.strip(". "):
            raise InputError(f"give the file's name without a folder, not {name!r}")
        roles = _roles(column)
        with reported(), tempfile.TemporaryDirectory() as folder:
            # It keeps its name, by which the vocabulary knows a file that is imported again.
            with (file := Path(folder, name)).open("wb") as stored:
                async for chunk in request.stream():
                    stored.write(chunk)
            return await run_in_threadpool(imported, file, roles, language)

    return router
