"""What a vault shows from a document's file: its chapters, and pictures of framed areas."""

from __future__ import annotations

import io
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

from semink.errors import InputError, UsageError
from semink.files import read_bytes
from semink.formats.document import Document
from semink.formats.drawing import render_page
from semink.formats.pdf import printed_pages
from semink.formats.pdf.outline import chapter_at, read_chapters
from semink.formats.reading import read_document
from semink.ink.box import Box
from semink.pimo.annotation_records import StoredAnnotation
from semink.pimo.exporters.document_export import DocumentExport
from semink.pimo.exporters.obsidian import Surroundings
from semink.pimo.geometry import boxes_text
from semink.pimo.namespaces import key_of

PIXELS_PER_POINT = 2.0
AREA_MARGIN = 4.0  # points
LOWEST_CIRCLED_AREA = 40.0  # points; a pen's lower loop is about words, which its quote gives


def surroundings_of(
    exported: DocumentExport, pages: Sequence[str], pictures: Path
) -> tuple[Surroundings, dict[str, bytes]]:
    """With the pictures that the folder `pictures` lacks. A file that is gone gives none."""
    stored = exported.document

    @cache
    def opened() -> Document:
        if stored.format != "pdf":
            return read_document(stored.path, pdf=stored.pdf)
        data = read_bytes(stored.path)
        return Document(stored.path, "pdf", printed_pages(stored.path, data), pdf=data)

    areas, drawn = {}, {}
    for note in exported.notes:
        if area := _framed(note):
            name = f"{key_of(note.iri, str(note.found.page), boxes_text([area]))}.png"
            with suppress(InputError, UsageError):
                if not (pictures / name).exists():
                    drawn[name] = _picture(opened(), note.found.page, area)
                areas[note.iri] = name
    return Surroundings(_chapters(exported, pages), areas), drawn


def _framed(note: StoredAnnotation) -> Box | None:
    found = note.found
    if found.mark != "circle":
        return None
    if not found.mark_strokes:  # a shape from an app's tools
        boxes = found.quote.boxes if found.writing and found.quote else [found.box]
        return Box.union(boxes or [found.box]).grown(AREA_MARGIN)
    loop = Box.union(stroke.box for stroke in found.mark_strokes)
    return loop.grown(AREA_MARGIN) if loop.height > LOWEST_CIRCLED_AREA or not found.quote else None


def _picture(document: Document, page: int, area: Box) -> bytes:
    output = io.BytesIO()
    render_page(document, page, PIXELS_PER_POINT, region=area).save(output, "PNG")
    return output.getvalue()


def _chapters(exported: DocumentExport, pages: Sequence[str]) -> dict[str, tuple[str, ...]]:
    stored = exported.document
    if stored.format != "pdf" or not exported.notes:
        return {}
    try:
        chapters = read_chapters(stored.path, read_bytes(stored.path))
    except InputError:
        return {}
    found = {}
    for note in exported.notes if chapters else ():
        page, box, quote = note.found.page, note.found.box, note.found.quote
        text = "".join(pages[page - 1 : page])
        if chapter := chapter_at(chapters, page, box, quote.exact if quote else "", text):
            found[note.iri] = chapter
    ordered = {
        iri: found[iri].titles for iri in sorted(found, key=lambda i: chapters.index(found[i]))
    }
    return {iri: titles[titles[0] == exported.title :] for iri, titles in ordered.items()}
