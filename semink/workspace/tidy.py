"""Apply the corrections inside handwriting. Nothing is stored, and no file is changed."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path

from semink.formats.reading import read_document
from semink.proofread.written.document import Tidied, tidy_document
from semink.proofread.written.overlay import overlaid
from semink.workspace.document_reader import DocumentReader
from semink.workspace.reading_options import ReadingOptions
from semink.workspace.store import WorkspaceStore


def tidy(
    store: WorkspaceStore,
    path: str | Path,
    *,
    corrections: Iterable[str | Path] = (),
    about: str | None = None,
    image_model: str | Path | None = None,
    warn: Callable[[str], None] = lambda message: None,
) -> Tidied:
    """The corrected text and ink. `corrections` are later files from the same pages."""
    document = read_document(Path(path))
    for later in corrections:
        document = overlaid(document, read_document(Path(later)))
    for warning in document.warnings:
        warn(f"{path}: {warning}")
    options = ReadingOptions(about, image_model=Path(image_model) if image_model else None)
    return tidy_document(document, DocumentReader(store, document, options))
