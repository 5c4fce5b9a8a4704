"""Reading one file, ready to be filed. No lock is held while its handwriting is read."""

from __future__ import annotations

from dataclasses import dataclass

from semink.analysis.annotation import Annotation
from semink.analysis.pages import PageAnalysis, analyze
from semink.formats.reading import read_document, read_for_text
from semink.pimo.documents import StoredFile, in_page_order, whole_text
from semink.pimo.fingerprints import ContentFingerprint, fingerprint_of
from semink.pimo.terms import writable
from semink.workspace.document_reader import DocumentReader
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


def read_task(store: WorkspaceStore, task: Task) -> ParsedFile:
    file = task.file
    read = read_for_text if task.reading is None else read_document
    document = read(file.path, pdf=file.pdf, original=file.original)
    printed = fingerprint_of(document, file.digest or "")
    count_ahead(store, whole_text(printed.pages))
    analyses: list[PageAnalysis] = []
    if task.reading:
        analyses = analyze(document, DocumentReader(store, document, task.reading))
    warnings = [*document.warnings, *(warning for page in analyses for warning in page.warnings)]
    return ParsedFile(
        file=file,
        format=document.format,
        title=writable(document.title or "").strip() or None,
        native_id=document.native_id,
        print=printed,
        page_labels=tuple(page.label for page in document.pages),
        annotations=tuple(found for page in analyses for found in page.annotations),
        warnings=in_page_order(map(writable, warnings)),
        file_warnings=tuple(map(writable, document.warnings)),
    )
