"""Reading ink while it is written: its notes, with and without the graph, and its edits."""

from __future__ import annotations

import threading
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from semink.analysis.pages import annotations_of
from semink.formats.document import Document, Page
from semink.formats.drawing import extent_of
from semink.handwriting.reading import Reading, Vocabulary
from semink.handwriting.recognizer import Recognizer
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.proofread.edit import Edit, Unresolved
from semink.proofread.printed.document import proofread_document
from semink.proofread.printed.proof import Proof
from semink.proofread.written.document import tidy_document
from semink.workspace.document_reader import document_wordlist
from semink.workspace.pages import open_file
from semink.workspace.pen import PenDocument, inked, open_pen_document
from semink.workspace.reader_setup import settings_in
from semink.workspace.reading_options import ReadingOptions
from semink.workspace.store import WorkspaceStore


@dataclass(frozen=True)
class Draft:
    """A page's ink, saved or not."""

    document: str | None
    page: int
    strokes: Sequence[Stroke]
    about: str | None = None


@dataclass(frozen=True)
class LiveNote:
    box: Box
    mark: str | None
    quote: str | None
    handwritten: bool
    reading: Reading | None
    without_graph: str | None


@dataclass(frozen=True)
class Edits:
    edits: tuple[Edit, ...]
    unresolved: tuple[Unresolved, ...]


@dataclass(frozen=True)
class Reflowed:
    strokes: tuple[Stroke, ...]
    extent: Box


class PenReader:
    """Keeps its wordlist from one stroke to the next, until the graph or the topic changes."""

    def __init__(self, store: WorkspaceStore):
        self._store = store
        self._turn = threading.Lock()
        self._made_for: object = None
        self._aided = self._unaided = Recognizer()

    def notes(self, draft: Draft) -> list[LiveNote]:
        with self._reading(draft) as pen_document:
            page = _alone(pen_document.with_ink(draft.page, draft.strokes), draft.page)
            aided = annotations_of(page, self._aided)
            has_writing = any(note.handwritten for note in aided)
            unaided = annotations_of(page, self._unaided) if has_writing else []
        plain = {note.box: note.text for note in unaided}
        return [
            LiveNote(
                note.box,
                note.mark,
                note.quote.exact if note.quote else None,
                note.handwritten,
                note.reading,
                plain.get(note.box),
            )
            for note in aided
        ]

    def edits(self, draft: Draft) -> Edits:
        """Proofreading marks on a page with print; else corrections within the handwriting."""
        with self._reading(draft) as pen_document:
            if pen_document.page(draft.page).pdf_page:
                proof = proofread_document(
                    _alone(_marked(pen_document, draft), draft.page), self._aided
                )
                return Edits(proof.edits, proof.unresolved)
            page = _alone(pen_document.with_ink(draft.page, draft.strokes), draft.page)
            tidied = tidy_document(page, self._aided, only=())
            return Edits(tidied.edits, tidied.unresolved)

    def reflow(self, draft: Draft, chosen: Collection[int]) -> Reflowed:
        """The handwriting with these of its `edits` made."""
        with self._reading(draft) as pen_document:
            page = _alone(pen_document.with_ink(draft.page, draft.strokes), draft.page)
            (tidy,) = tidy_document(page, self._aided, only=chosen).document.pages
        return Reflowed(tuple(tidy.strokes), extent_of(tidy))

    def proof(self, draft: Draft, accepted: Collection[tuple[int, int, int]]) -> Proof:
        """The whole document, with the edits that have an accepted page, start and end."""
        with self._reading(draft) as pen_document:
            proof = proofread_document(_marked(pen_document, draft), self._aided)
        places = [(edit.page, edit.start, edit.end) for edit in proof.edits]
        return proof.only({index for index, place in enumerate(places) if place in accepted})

    @contextmanager
    def _reading(self, draft: Draft) -> Iterator[PenDocument]:
        pen_document = open_pen_document(self._store, draft.document)
        with self._turn:
            wanted = draft.document, draft.about, self._store.stamps()
            if wanted != self._made_for:
                settings = settings_in(self._store, ReadingOptions())
                words = document_wordlist(
                    self._store, pen_document.ink, ReadingOptions(draft.about)
                )
                self._aided = Recognizer(words, settings)
                self._unaided = Recognizer(
                    settings=replace(settings, vocabulary=Vocabulary.GENERAL)
                )
                self._made_for = wanted
            yield pen_document


def _alone(document: Document, number: int) -> Document:
    return replace(document, pages=[document.pages[number - 1]])


def _marked(pen_document: PenDocument, draft: Draft) -> Document:
    """The pen's ink together with the marks that the PDF under it has of its own."""
    document = pen_document.with_ink(draft.page, draft.strokes)
    own = (
        {page.number: page for page in open_file(pen_document.pdf).pages}
        if pen_document.pdf
        else {}
    )

    def joined(page: Page) -> Page:
        under = own.get(page.pdf_page or 0)
        if under is None:
            return page
        return replace(inked(page, [*under.strokes, *page.strokes]), markups=under.markups)

    return replace(document, pages=list(map(joined, document.pages)))
