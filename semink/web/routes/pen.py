"""Writing on a page, and having it read at once."""

from __future__ import annotations

from typing import Literal

from fastapi import APIRouter, Response

from semink.proofread.outputs.export import export
from semink.web.context import AtHome, Served, as_json
from semink.web.ink import Ink, Text
from semink.workspace.pen import open_pen_page, save_pen_page
from semink.workspace.pen_reading import Draft

router = APIRouter(prefix="/api/pen")


class InkOnPage(Ink):
    document: Text | None = None
    page: int = 1
    about: Text | None = None

    def as_draft(self) -> Draft:
        return Draft(self.document, self.page, self.as_strokes(), self.about)


class Saving(InkOnPage):
    revision: str
    title: Text = ""


class Reflowing(InkOnPage):
    chosen: set[int]


class Exporting(InkOnPage):
    accepted: set[tuple[int, int, int]]
    format: Literal["txt", "diff", "pdf", "docx"]


@router.get("")
def sheet(store: AtHome, document: str | None = None, page: int = 1) -> Response:
    return as_json(open_pen_page(store, document, page))


@router.put("")
def save(store: AtHome, ink: Saving) -> Response:
    saved = save_pen_page(
        store,
        ink.document,
        ink.page,
        ink.as_strokes(),
        revision=ink.revision,
        title=ink.title,
        about=ink.about,
    )
    return as_json(saved)


@router.post("/notes")
def notes(served: Served, ink: InkOnPage) -> Response:
    return as_json(served.pen.notes(ink.as_draft()))


@router.post("/edits")
def edits(served: Served, ink: InkOnPage) -> Response:
    return as_json(served.pen.edits(ink.as_draft()))


@router.post("/reflow")
def reflow(served: Served, ink: Reflowing) -> Response:
    return as_json(served.pen.reflow(ink.as_draft(), ink.chosen))


@router.post("/proof")
def proof(served: Served, ink: Exporting) -> Response:
    data = export(served.pen.proof(ink.as_draft(), ink.accepted), ink.format)
    return Response(data, media_type="application/octet-stream")
