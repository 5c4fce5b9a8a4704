"""A filed document for reading: its pages as pictures, and where its notes lie on them."""

from __future__ import annotations

import threading
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from pyoxigraph import Literal

from semink.errors import InputError, UsageError
from semink.files import read_bytes
from semink.formats.document import Document
from semink.formats.drawing import extent_of, render_page
from semink.formats.pdf.reader import bare_pages
from semink.formats.reading import document_files, read_document
from semink.ink.box import Box
from semink.page.picture_files import check_page
from semink.pimo.documents import StoredDocument, document, page_texts
from semink.pimo.namespaces import SEMINK, key_of
from semink.pimo.zotero_files import zotero_annotations
from semink.workspace.filing.plan import digest_of
from semink.workspace.layouts.library import present_path
from semink.workspace.note_records import listed_notes
from semink.workspace.notes import Note
from semink.workspace.storage.folder import stamp_of
from semink.workspace.storage.memo import memo
from semink.workspace.store import WorkspaceStore

if TYPE_CHECKING:
    from PIL import Image

KEPT_OPEN = 4  # documents; a reader asks for page after page of the same one
OVERHANG = 8.0  # points by which a note may leave its page and still be legible

_OPENING = threading.Lock()


class NotFoundError(UsageError):
    """The workspace has no such document or note."""


@dataclass(frozen=True, kw_only=True)
class PlacedNote(Note):
    passage: tuple[Box, ...]  # the quoted print, a box a line


@dataclass(frozen=True)
class ShownPage:
    number: int
    extent: Box | None  # what its picture shows; None if there is no picture
    text: str = ""  # in place of a picture


@dataclass(frozen=True)
class Companion:
    """Another document with the same print and other marks, such as the pen's ink on a paper."""

    iri: str
    format: str
    path: Path


@dataclass(frozen=True)
class ShownDocument:
    iri: str
    title: str
    path: Path
    format: str
    version: str  # changes when its pictures do
    pages: tuple[ShownPage, ...]
    notes: tuple[PlacedNote, ...]
    warnings: tuple[str, ...]
    companions: tuple[Companion, ...]


def show_document(store: WorkspaceStore, iri: str) -> ShownDocument:
    """If its file is gone, the pages are given as the text that was filed."""
    with store.reading() as graph:
        stored, (listed,) = filed(store, iri), listed_notes(store, [iri])
        notes = tuple(PlacedNote(**vars(each.note), passage=each.passage) for each in listed)
        pages = [ShownPage(n, None, text) for n, text in enumerate(page_texts(graph, iri), 1)]
        twins = graph.subjects(SEMINK.printDigest, Literal(stored.print_digest or ""))
        others = filter(None, (document(graph, twin.value) for twin in twins if twin.value != iri))
        companions = tuple(Companion(each.iri, each.format, each.path) for each in others)
    warnings, version = list(stored.warnings), ""
    try:
        if stored.format != "text":
            pages, version = _pictured_pages(store, stored), version_of(stored)
            warnings += _staleness(store, stored)
    except InputError as error:
        warnings.append(f"{error}. Its notes are safe; sync the file where it is now")
    return ShownDocument(
        iri,
        stored.title,
        stored.path,
        stored.format,
        version,
        (*pages,),
        notes,
        (*warnings,),
        companions,
    )


def page_picture(
    store: WorkspaceStore,
    stored: StoredDocument,
    number: int,
    width: int,
    *,
    print_only: bool = False,
) -> Image.Image:
    """The page's whole extent, `width` pixels wide. `print_only` gives the paper, to write on."""
    opened = open_filed(stored) if print_only else _open_to_draw(store, stored)
    check_page(stored.path, number, len(opened.pages))
    page = opened.pages[number - 1]
    if print_only:
        page = replace(page, strokes=[], markups=[])
    region = extent_of(page)
    scale = width / region.width
    return render_page(replace(opened, pages=[page]), page.number, scale, region=region)


def filed(store: WorkspaceStore, iri: str) -> StoredDocument:
    with store.reading() as graph:
        if stored := document(graph, iri):
            return stored
    raise NotFoundError(f"no document in the workspace has the IRI {iri}")


def open_filed(stored: StoredDocument) -> Document:
    return open_file(_own_path(stored), stored.pdf, stored.original)


def open_file(path: Path, pdf: Path | None = None, original: Path | None = None) -> Document:
    """Callers share the result, and must not change it."""
    with _OPENING:
        return _read(path, pdf, original, _version(path, pdf), None)


def version_of(stored: StoredDocument) -> str:
    return key_of(_version(_own_path(stored), stored.pdf), stored.file.digest or "")


def _open_to_draw(store: WorkspaceStore, stored: StoredDocument) -> Document:
    """A PDF draws its own marks, so they need not be found, unless some lie off its pages."""
    path = _own_path(stored)
    with store.reading() as graph:
        zotero, (listed,) = zotero_annotations(graph, path), listed_notes(store, [stored.iri])
    with _OPENING:
        version = _version(path, stored.pdf)
        if stored.format == "pdf" and not zotero:
            bare = _read_bare(path, version)
            papers = {p.number: Box(0, 0, p.width, p.height).grown(OVERHANG) for p in bare.pages}
            placed = ((papers.get(each.note.page), each.note.box) for each in listed)
            if all(not paper or Box.union([paper, box]) == paper for paper, box in placed):
                return bare
        return _read(path, stored.pdf, stored.original, version, zotero)


@lru_cache(KEPT_OPEN)
def _read_bare(path: Path, version: str) -> Document:
    return bare_pages(path, read_bytes(path))


@lru_cache(KEPT_OPEN)
def _read(
    path: Path, pdf: Path | None, original: Path | None, version: str, zotero: str | None
) -> Document:
    return read_document(path, pdf=pdf, original=original, zotero=zotero)


def _version(path: Path, pdf: Path | None) -> str:
    try:
        return key_of(*(f"{file} {stamp_of(file)}" for file in document_files(path, pdf=pdf)))
    except OSError as error:
        raise InputError(error.filename, f"cannot be read: {error.strerror}") from error


def _own_path(stored: StoredDocument) -> Path:
    if stored.file.digest is None:
        raise InputError(stored.path, "it holds another document now")
    return present_path(stored)


def _pictured_pages(store: WorkspaceStore, stored: StoredDocument) -> list[ShownPage]:
    return [ShownPage(page.number, extent_of(page)) for page in _open_to_draw(store, stored).pages]


def _staleness(store: WorkspaceStore, stored: StoredDocument) -> list[str]:
    if present_path(stored) != stored.path:
        return [f"{stored.path} is gone, so the pages are those of a copy"]
    with store.reading() as graph:
        zotero = zotero_annotations(graph, stored.path)
    with memo(store, "digests") as digests:
        digest = digest_of(stored.path, stored.pdf, stored.original, zotero, digests)
    if digest != stored.file.digest:
        return ["the file has changed since it was filed; run `semink sync` on it"]
    if stored.file.read_with is None:
        return ["only its text is filed; run `semink sync` on it to read its marks"]
    return []
