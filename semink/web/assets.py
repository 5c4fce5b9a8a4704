"""The page's scripts and styles, held in memory.

A first visit asks for some fifty of them, and to read each from disk in a thread takes most of the
time until a paper shows.
"""

from __future__ import annotations

import hashlib
from functools import cache
from pathlib import Path

from fastapi import Request, Response
from starlette.exceptions import HTTPException

STATIC = Path(__file__).with_name("static")

_MEDIA_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}


async def asset(request: Request) -> Response:
    return _answer(request, request.path_params["name"])


async def page(request: Request) -> Response:
    return _answer(request, "index.html")


def _answer(request: Request, name: str) -> Response:
    if name not in _assets():
        raise HTTPException(404)
    content, tag = _assets()[name]
    if request.headers.get("if-none-match") == tag:
        return Response(status_code=304, headers={"ETag": tag})
    return Response(content, headers={"ETag": tag}, media_type=_MEDIA_TYPES[Path(name).suffix])


@cache
def _assets() -> dict[str, tuple[bytes, str]]:
    files = (path for path in STATIC.rglob("*") if path.suffix in _MEDIA_TYPES)
    contents = {path.relative_to(STATIC).as_posix(): path.read_bytes() for path in files}
    return {
        name: (data, f'"{hashlib.sha256(data).hexdigest()}"') for name, data in contents.items()
    }
