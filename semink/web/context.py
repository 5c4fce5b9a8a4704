"""What every route is given, and how it answers."""

from __future__ import annotations

import json
from dataclasses import dataclass, fields, is_dataclass
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any

import anyio
import numpy as np
from fastapi import Depends, Request, Response

from semink.workspace.pen_reading import PenReader
from semink.workspace.store import WorkspaceStore

DECIMALS = 2  # of a point of ink


@dataclass(frozen=True)
class Context:
    store: WorkspaceStore
    pen: PenReader
    query_seconds: float
    queries: anyio.CapacityLimiter  # so that slow ones leave threads for the page


async def _context(request: Request) -> Context:
    context: Context = request.app.state.context
    return context


async def _store(context: Served) -> WorkspaceStore:
    return context.store


# A URL names a document or a note by the last part of its IRI.
async def _document(key: str) -> str:
    return f"urn:semink:document:{key}"


async def _note(key: str) -> str:
    return f"urn:semink:annotation:{key}"


Served = Annotated[Context, Depends(_context)]
AtHome = Annotated[WorkspaceStore, Depends(_store)]
DocumentIri = Annotated[str, Depends(_document)]
NoteIri = Annotated[str, Depends(_note)]


def as_json(value: object) -> Response:
    """A use case's records. In ASCII, since a file's name need not be valid Unicode."""
    text = json.dumps(value, default=_plain, allow_nan=False, separators=(",", ":"))
    return Response(text, media_type="application/json")


def _plain(value: Any) -> object:
    if is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in fields(value)}
    if isinstance(value, np.ndarray | np.generic):
        return np.asarray(value).round(DECIMALS).tolist()
    if isinstance(value, Path | datetime):
        return str(value)
    raise TypeError(f"no JSON for {type(value).__name__}")
