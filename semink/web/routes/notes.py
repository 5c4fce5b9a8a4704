"""One note, and those in doubt."""

from __future__ import annotations

from fastapi import APIRouter, Response
from pydantic import BaseModel

from semink.web.context import AtHome, NoteIri, as_json
from semink.web.ink import Text
from semink.workspace.note_details import note_details, word_origins
from semink.workspace.notes import DOUBTFUL_BELOW, correct, review
from semink.workspace.status import count_doubtful

router = APIRouter(prefix="/api")


class Correction(BaseModel):
    text: Text | None  # None withdraws it


@router.get("/review")
def doubtful(store: AtHome, below: float = DOUBTFUL_BELOW) -> Response:
    return as_json(review(store, below=below))


@router.get("/review/count")
def doubts(store: AtHome) -> Response:
    return as_json(count_doubtful(store))


@router.get("/notes/{key}")
def note(store: AtHome, iri: NoteIri) -> Response:
    return as_json(note_details(store, iri))


@router.put("/notes/{key}")
def correct_note(store: AtHome, iri: NoteIri, correction: Correction) -> Response:
    return as_json(correct(store, iri, correction.text))


@router.get("/notes/{key}/origins")
def origins(store: AtHome, iri: NoteIri) -> Response:
    return as_json(word_origins(store, iri))
