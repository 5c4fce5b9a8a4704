"""The application: its routes, its guard, and how errors become answers."""

from __future__ import annotations

from typing import Any

import anyio
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import PlainTextResponse
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp

from semink.errors import InputError, SeminkError, UsageError
from semink.web import assets
from semink.web.context import Context
from semink.web.guard import Access, Guard
from semink.web.routes import library, notes, pen, proofs, sketch, sparql, things
from semink.workspace.pages import NotFoundError
from semink.workspace.pen_reading import PenReader
from semink.workspace.store import WorkspaceStore

VIEWS = (
    *("/", "/documents/{key}", "/notes/{key}", "/proof/{key}"),
    *("/review", "/pen", "/things", "/map", "/sketch", "/query"),
)
QUERIES_AT_ONCE = 4

_STATUS = ((NotFoundError, 404), (UsageError, 400), (InputError, 422), (SeminkError, 503))


def guarded_app(store: WorkspaceStore, access: Access, query_seconds: float) -> ASGIApp:
    # The API pages would load scripts, and telemetry would record the user's searches.
    silent: Any = dict.fromkeys(("tracing", "metrics", "logs", "auto_configure"), False)
    app = FastAPI(openapi_url=None, redirect_slashes=False, telemetry=silent)
    queries = anyio.CapacityLimiter(QUERIES_AT_ONCE)
    app.state.context = Context(store, PenReader(store), query_seconds, queries)
    app.add_route("/static/{name:path}", assets.asset)
    for path in VIEWS:
        app.add_route(path, assets.page)
    for module in (library, notes, pen, proofs, sketch, sparql, things):
        app.include_router(module.router)
    for kind in (SeminkError, RequestValidationError, HTTPException, Exception):
        app.add_exception_handler(kind, _explained)
    return Guard(app, access)


async def _explained(request: Request, error: Exception) -> Response:
    """Every failure is one sentence of plain text."""
    headers = None
    if isinstance(error, SeminkError):
        status = next(code for kind, code in _STATUS if isinstance(error, kind))
        message = str(error)
    elif isinstance(error, RequestValidationError):
        first = error.errors()[0]
        status, message = 400, f"{'.'.join(map(str, first['loc']))}: {first['msg']}"
    elif isinstance(error, HTTPException):
        status, message, headers = error.status_code, error.detail, error.headers
    else:
        status, message = 500, "semink failed on this; the terminal that runs it has the details"
    return PlainTextResponse(message.encode(errors="replace"), status, headers)
