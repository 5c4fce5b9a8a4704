"""Reading one file, ready to be filed. No lock is held while its handwriting is read."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import islice

from semink.analysis.annotation import Annotation
from semink.analysis.pages import PageAnalysis, analyze
from semink.files import read_bytes
from semink.formats.document import Document
from semink.formats.pdf.skimming import skim_pdf
from semink.formats.pdf.title import best_title
from semink.formats.reading import read_document, read_for_text
from semink.ink.thinning import thinned
from semink.pimo.documents import SKIMMED, StoredFile, in_page_order, whole_text
from semink.pimo.fingerprints import ContentFingerprint, fingerprint_of
from semink.pimo.footprints import Footprint
from semink.pimo.papers.paper import Paper
from semink.pimo.terms import writable
from semink.workspace.document_reader import DocumentReader
from semink.workspace.filing.papers import read_ahead
from semink.workspace.filing.plan import Task
from semink.workspace.store import WorkspaceStore
from semink.workspace.wordlists import count_ahead


@dataclass(frozen=True)
class ParsedFile:
    file: StoredFile
    format: str
    title: str | None
    native_id: str | None
    print: ContentFingerprint
    page_labels: tuple[str | None, ...]
    annotations: tuple[Annotation, ...]  # none if only the text is to be filed
    warnings: tuple[str, ...]
    file_warnings: tuple[str, ...]  # those among them that are about the file, not its analysis
    has_pixels: bool = False  # handwriting or print of it was read from a picture

    @cached_property
    def footprints(self) -> list[Footprint]:
        return [Footprint.of(found) for found in self.annotations]


def read_task(store: WorkspaceStore, task: Task) -> ParsedFile:
    file = task.file
    read = read_for_text if task.reading is None else partial(read_document, zotero=task.zotero)
    document = read(file.path, pdf=file.pdf, original=file.original)
    document.title = best_title(document)
    analyses: list[PageAnalysis] = []
    if task.reading:
        analyses = analyze(document, DocumentReader(store, document, task.reading))
    parsed = _parsed(file, document, analyses)
    count_ahead(store, whole_text(parsed.print.pages))
    if parsed.format == "pdf":
        _paper_in(store, parsed)
    return parsed


def skim_task(store: WorkspaceStore, task: Task) -> ParsedFile | None:
    """None unless it is a paper, whose print has something to say of authors, topics or works."""
    document = skim_pdf(task.file.path, read_bytes(task.file.path))
    if document is None or not document.text:
        return None
    document.title = best_title(document)
    parsed = _parsed(replace(task.file, read_with=None, analysis=SKIMMED), document, [])
    paper = _paper_in(store, parsed)
    return parsed if paper.authors or paper.references or paper.topics else None


def _paper_in(store: WorkspaceStore, parsed: ParsedFile) -> Paper:
    return read_ahead(store, parsed.file, parsed.print.digest, parsed.title, parsed.print.pages)


def _thinned(annotations: Sequence[Annotation]) -> Iterator[Annotation]:
    strokes = [stroke for each in annotations for stroke in (*each.writing, *each.mark_strokes)]
    thin = iter(thinned(strokes))
    for each in annotations:
        writing, marks = (
            tuple(islice(thin, len(ink))) for ink in (each.writing, each.mark_strokes)
        )
        yield replace(each, writing=writing, mark_strokes=marks)


def _parsed(file: StoredFile, document: Document, analyses: Sequence[PageAnalysis]) -> ParsedFile:
    warnings = [*document.warnings, *(warning for page in analyses for warning in page.warnings)]
    return ParsedFile(
        file=file,
        format=document.format,
        title=writable(document.title or "").strip() or None,
        native_id=document.native_id,
        print=fingerprint_of(document, file.digest or ""),
        page_labels=tuple(page.label for page in document.pages),
        annotations=tuple(found for page in analyses for found in _thinned(page.annotations)),
        warnings=in_page_order(map(writable, warnings)),
        file_warnings=tuple(map(writable, document.warnings)),
        has_pixels=any(page.pixel_lines or page.has_ocr_text for page in document.pages),
    )
