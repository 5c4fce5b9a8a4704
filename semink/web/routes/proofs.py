"""The edits that a filed draft's marks ask for."""

from __future__ import annotations

from fastapi import APIRouter, Response
from pydantic import BaseModel

from semink.proofread.printed.decisions import Decision
from semink.web.context import AtHome, DocumentIri, as_json
from semink.web.ink import Text
from semink.workspace.proof_review import decide, exported_proof, show_proof

router = APIRouter(prefix="/api/documents/{key}/proof")


class Answer(BaseModel):
    place: Text
    decided: bool = True  # False withdraws an earlier answer
    new: Text | None = None  # None rejects the edit


@router.get("")
def proof(store: AtHome, iri: DocumentIri) -> Response:
    return as_json(show_proof(store, iri))


@router.put("")
def answer(store: AtHome, iri: DocumentIri, given: Answer) -> Response:
    decision = Decision(given.place, given.new and " ".join(given.new.split()))
    decide(store, iri, given.place, decision if given.decided else None)
    return as_json(decision if given.decided else None)


@router.get("/{format}")
def corrected(store: AtHome, iri: DocumentIri, format: str) -> Response:
    return Response(exported_proof(store, iri, format), media_type="application/octet-stream")
