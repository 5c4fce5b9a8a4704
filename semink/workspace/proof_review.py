"""A filed draft's edits for the web page, which decides on the doubtful ones in any order."""

from __future__ import annotations

import threading
from dataclasses import dataclass
from functools import lru_cache

from semink.errors import UsageError
from semink.formats.document import Document
from semink.formats.drawing import extent_of
from semink.ink.box import Box
from semink.page.quotes import Quote
from semink.proofread.outputs.export import PROOF_FORMATS, export
from semink.proofread.printed.decisions import Decision, place_of, with_decisions
from semink.proofread.printed.proof import Comment, Proof, TextEdit
from semink.workspace.document_reader import open_document
from semink.workspace.layouts.library import present_path
from semink.workspace.pages import filed, version_of
from semink.workspace.proofread import decisions_on, file_proof, find_edits
from semink.workspace.reading_options import ReadingOptions
from semink.workspace.store import WorkspaceStore

_FINDING = threading.Lock()
_DECIDING = threading.Lock()


@dataclass(frozen=True)
class ShownEdit:
    place: str  # names it in a decision
    page: int
    quote: Quote  # the old words, with the print around them
    new: str
    doubt: str
    decision: Decision | None
    box: Box  # around its marks and words
    extent: Box  # of its page's picture


@dataclass(frozen=True)
class ShownProof:
    title: str
    edits: tuple[ShownEdit, ...]  # those that are made, and those that are only offered
    comments: tuple[Comment, ...]


def show_proof(store: WorkspaceStore, iri: str) -> ShownProof:
    document, found = _found(store, iri)
    decisions = {decision.place: decision for decision in decisions_on(store, iri)}
    extents = {page.number: extent_of(page) for page in document.pages}

    def shown(edit: TextEdit) -> ShownEdit:
        place, page, box = place_of(edit, found), edit.page, Box.union(edit.boxes)
        quote, decision = found.quote(edit), decisions.get(place)
        return ShownEdit(place, page, quote, edit.new, edit.doubt, decision, box, extents[page])

    edits = sorted([*found.edits, *found.offered], key=lambda edit: (edit.page, edit.start))
    return ShownProof(filed(store, iri).title, tuple(map(shown, edits)), found.comments)


def decide(store: WorkspaceStore, iri: str, place: str, decision: Decision | None) -> None:
    """None withdraws the decision on that place."""
    _, found = _found(store, iri)
    if place not in (place_of(edit, found) for edit in (*found.edits, *found.offered)):
        raise UsageError("the draft has no such edit; load the page again")
    with _DECIDING:
        others = [each for each in decisions_on(store, iri) if each.place != place]
        file_proof(store, iri, found, [*others, *filter(None, [decision])])


def exported_proof(store: WorkspaceStore, iri: str, format: str) -> bytes:
    if format not in PROOF_FORMATS:
        raise UsageError(f"the format must be one of {', '.join(PROOF_FORMATS)}")
    return export(with_decisions(_found(store, iri)[1], decisions_on(store, iri)), format)


def _found(store: WorkspaceStore, iri: str) -> tuple[Document, Proof]:
    stored = filed(store, iri)
    with _FINDING:
        return _find(store, iri, version_of(stored))


@lru_cache(maxsize=1)
def _find(store: WorkspaceStore, iri: str, version: str) -> tuple[Document, Proof]:
    stored = filed(store, iri)
    document = open_document(store, present_path(stored), stored.pdf, stored.original)
    return document, find_edits(store, document, ReadingOptions())
