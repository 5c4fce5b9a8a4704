"""One note, and those in doubt."""

from __future__ import annotations

from fastapi import APIRouter, Response
from pydantic import BaseModel

from semink.web.context import AtHome, NoteIri, as_json
from semink.web.ink import Text
from semink.workspace.learn import learn
from semink.workspace.learning_advice import is_worth_learning
from semink.workspace.note_details import note_details, word_origins
from semink.workspace.notes import DOUBTFUL_BELOW, correct, hide, review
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


@router.put("/notes/{key}/hiding")
def hide_note(store: AtHome, iri: NoteIri, undo: bool = False) -> Response:
    return as_json(hide(store, iri, undo=undo))


@router.get("/learning")
def learning_advice(store: AtHome) -> Response:
    return as_json(is_worth_learning(store))


@router.post("/learning")
def learn_hand(store: AtHome) -> Response:
    result = learn(store)
    return as_json(result and {**vars(result), "kept": result.kept})


@router.get("/notes/{key}/origins")
def origins(store: AtHome, iri: NoteIri) -> Response:
    return as_json(word_origins(store, iri))
