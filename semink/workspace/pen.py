"""Ink that is written in semink itself. It is kept as InkML, and synced like any other file.

Ink on a document lies in a file of its own, beside a copy of the PDF under it. So the user's
files never change, and the ink keeps its print whatever becomes of them.
"""

from __future__ import annotations

import secrets
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from semink.errors import InputError, UsageError
from semink.files import write_atomically
from semink.formats.document import Document, Page
from semink.formats.drawing import extent_of
from semink.formats.inkml.writer import write_inkml
from semink.formats.paper import A4
from semink.ink.box import Box
from semink.ink.stroke import Stroke
from semink.pimo.documents import StoredDocument
from semink.pimo.geometry import strokes_text
from semink.pimo.namespaces import KEY_LENGTH, key_of
from semink.pimo.things import resolve
from semink.workspace.filing.reports import SyncedDocument
from semink.workspace.pages import filed, open_file, open_filed
from semink.workspace.storage.folder import explained, locked
from semink.workspace.store import WorkspaceStore
from semink.workspace.sync import sync


@dataclass(frozen=True)
class PenPage:
    """One page, as the pen finds it."""

    title: str
    page: int
    page_count: int  # one more may be added if no PDF lies under it
    paper: Box
    extent: Box
    on_pdf: bool
    has_print: bool
    strokes: tuple[Stroke, ...]
    revision: str  # of its strokes, for `save_pen_page`
    about: str | None


@dataclass(frozen=True)
class PenDocument:
    """The ink that the pen may change, over its print."""

    ink: Document  # its path is where it is saved
    pdf: Path | None  # a file of the print, for the marks that it has of its own
    stored: StoredDocument | None

    def page(self, number: int) -> Page:
        pages = self.ink.pages
        if number == len(pages) + 1 and self.ink.pdf is None:
            return Page(number, *A4)
        if not 1 <= number <= len(pages):
            raise UsageError(f"there is no page {number}: the last is page {len(pages)}")
        return pages[number - 1]

    def with_ink(self, number: int, strokes: Sequence[Stroke]) -> Document:
        pages = self.ink.pages
        page = inked(self.page(number), strokes)
        return replace(self.ink, pages=[*pages[: number - 1], page, *pages[number:]])


def open_pen_page(store: WorkspaceStore, document: str | None = None, page: int = 1) -> PenPage:
    """A page of the document with this IRI, or a new blank one."""
    pen_document = open_pen_document(store, document)
    found = pen_document.page(page)
    return PenPage(
        title=pen_document.ink.title or "",
        page=page,
        page_count=max(len(pen_document.ink.pages), page),
        paper=Box(0, 0, found.width, found.height),
        extent=extent_of(found),
        on_pdf=pen_document.ink.pdf is not None,
        has_print=found.pdf_page is not None,
        strokes=tuple(found.strokes),
        revision=_revision(found),
        about=next(iter(pen_document.stored.about), None) if pen_document.stored else None,
    )


def save_pen_page(
    store: WorkspaceStore,
    document: str | None,
    page: int,
    strokes: Sequence[Stroke],
    *,
    revision: str,
    title: str = "",
    about: str | None = None,
) -> SyncedDocument:
    """Replace the page's ink, unless it was saved from elsewhere since `revision`."""
    with store.reading() as graph:
        topic = resolve(graph, about).value if about else None
    with explained(store.folder):
        pen_folder(store).mkdir(parents=True, exist_ok=True)
    with locked(pen_folder(store), exclusive=True):
        pen_document = open_pen_document(store, document)
        changed = pen_document.with_ink(page, strokes)
        if _revision(pen_document.page(page)) not in (revision, _revision(changed.pages[page - 1])):
            raise UsageError(
                "this page was saved from another window meanwhile, so nothing was saved from "
                "here. Open it again to see that ink"
            )
        name = title.strip() or changed.title or f"Notes of {datetime.now():%Y-%m-%d %H:%M}"
        with explained(store.folder):
            copy = changed.path.with_suffix(".pdf")
            if changed.pdf and pen_document.pdf != copy:
                write_atomically(copy, changed.pdf)
            pdf = Path(copy.name) if changed.pdf else None
            write_atomically(changed.path, write_inkml(changed.pages, title=name, pdf=pdf))
        report = sync(store, changed.path, about=topic)
    for failure in report.failures:
        raise failure
    return report.documents[0]


def open_pen_document(store: WorkspaceStore, document: str | None) -> PenDocument:
    if document is None:
        path = pen_folder(store) / f"{secrets.token_hex(KEY_LENGTH // 2)}.inkml"
        return PenDocument(Document(path, "inkml", []), None, None)
    stored = filed(store, document)
    if stored.format in ("text", "picture"):
        raise UsageError(f"the pen writes on PDFs and notebooks, and this is a {stored.format}")
    path = pen_folder(store) / f"{document.rpartition(':')[2]}.inkml"
    if is_pen_file(store, stored.path):
        path = stored.path
    if path.exists():
        ink = open_file(path)
        if ink.pdf is None and ink.warnings:  # a save would lose what could not be read
            raise InputError(path, ink.warnings[0])
        return PenDocument(ink, path.with_suffix(".pdf") if ink.pdf else None, stored)
    under = open_filed(stored)
    # A PDF shows its own marks. A device's strokes come along, since nothing else would show them.
    pages = [inked(page, [] if under.format == "pdf" else page.strokes) for page in under.pages]
    pdf = under.path if under.format == "pdf" else None
    return PenDocument(Document(path, "inkml", pages, stored.title, under.pdf), pdf, stored)


def inked(page: Page, strokes: Sequence[Stroke]) -> Page:
    """The page with just this ink. Its print, which is slow to find, is shared."""
    return replace(page, strokes=list(strokes), markups=[], load_print=lambda: page.printed)


def pen_folder(store: WorkspaceStore) -> Path:
    return (store.folder / "files" / "pen").resolve()


def is_pen_file(store: WorkspaceStore, path: Path) -> bool:
    return path.suffix == ".inkml" and path.parent == pen_folder(store)


def _revision(page: Page) -> str:
    return key_of(strokes_text(page.strokes) or "")
