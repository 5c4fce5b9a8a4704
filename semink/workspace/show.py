"""Pictures of what semink makes of a document. Nothing is stored."""

from __future__ import annotations

import io
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from semink.analysis.pages import analyze
from semink.analysis.picture import draw_annotations
from semink.errors import UsageError
from semink.files import write_output
from semink.workspace.document_reader import DocumentReader, open_document
from semink.workspace.reading_options import ReadingOptions
from semink.workspace.store import WorkspaceStore

PIXELS_A_POINT = 2.0


def show(
    store: WorkspaceStore,
    path: str | Path,
    *,
    out: str | Path,
    page: int | None = None,
    about: str | None = None,
    pdf: Path | None = None,
    original: Path | None = None,
    warn: Callable[[str], None] = lambda message: None,
) -> list[Path]:
    """Draw each marked page, or just `page`, as a PNG. Several get their number after the name."""
    out = Path(out)
    if out.suffix.lower() != ".png":
        raise UsageError(f"{out}: the picture is a PNG, so its name must end in .png")
    document = open_document(store, Path(path), pdf, original)
    for warning in document.warnings:
        warn(f"{path}: {warning}")
    pages = [each for each in document.pages if page in (None, each.number)]
    if not pages:
        raise UsageError(f"{path} has no page {page}")
    reader = DocumentReader(store, document, ReadingOptions(about))
    analyses = analyze(replace(document, pages=pages), reader)
    annotations = [found for analysis in analyses for found in analysis.annotations]
    for warning in (warning for analysis in analyses for warning in analysis.warnings):
        warn(f"{path}: {warning}")
    if page is None:
        pages = [analysis.page for analysis in analyses]
    written = []
    for each in pages:
        picture = io.BytesIO()
        draw_annotations(document, each, annotations, PIXELS_A_POINT).save(picture, "PNG")
        written.append(out if len(pages) == 1 else out.with_stem(f"{out.stem}-{each.number}"))
        write_output(written[-1], picture.getvalue())
    return written
