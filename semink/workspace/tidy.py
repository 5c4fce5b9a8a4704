"""Apply the corrections inside handwriting. Nothing is stored, and the file is not changed."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path

from semink.files import write_output
from semink.formats.reading import read_document
from semink.proofread.outputs.export import INK_FORMATS, export_ink, output_formats
from semink.proofread.written.document import Tidied, tidy_document
from semink.proofread.written.overlay import overlaid
from semink.workspace.document_reader import DocumentReader
from semink.workspace.reading_options import ReadingOptions
from semink.workspace.store import WorkspaceStore


def tidy(
    store: WorkspaceStore,
    path: str | Path,
    *,
    corrections: str | Path | Iterable[str | Path] = (),
    output: str | Path | Iterable[str | Path] = (),
    about: str | None = None,
    image_model: str | Path | None = None,
    warn: Callable[[str], None] = lambda message: None,
) -> Tidied:
    """The corrected text and ink. `corrections` are later files from the same pages."""
    corrections = [corrections] if isinstance(corrections, str | Path) else list(corrections)
    formats = output_formats(output, INK_FORMATS, [path, *corrections])
    document = read_document(Path(path))
    for later in corrections:
        document = overlaid(document, read_document(Path(later)))
    for warning in document.warnings:
        warn(f"{path}: {warning}")
    options = ReadingOptions(about, image_model=Path(image_model) if image_model else None)
    tidied = tidy_document(document, DocumentReader(store, document, options))
    for file, format in formats.items():
        write_output(file, export_ink(tidied, format))
    return tidied
