"""The things in the graph, and their wordlists."""

from __future__ import annotations

from fastapi import APIRouter, Response

from semink.web.context import AtHome, as_json
from semink.workspace.things import describe, things
from semink.workspace.word_rings import word_rings
from semink.workspace.wordlists import why

router = APIRouter(prefix="/api")


@router.get("/things")
def listed(store: AtHome, kind: str | None = None, containing: str = "") -> Response:
    return as_json(things(store, kind=kind, containing=containing))


@router.get("/thing")
def thing(store: AtHome, iri: str) -> Response:
    return as_json(describe(store, iri))


@router.get("/words")
def words(store: AtHome, about: str, depth: int) -> Response:
    return as_json(word_rings(store, about, depth))


@router.get("/origin")
def origin(store: AtHome, word: str, about: str, depth: int) -> Response:
    return as_json(why(store, word, about=about, depth=depth))
