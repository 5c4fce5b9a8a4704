"""Apply the corrections inside handwriting. Nothing is stored, and no file is changed."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path

from semink.formats.reading import read_document
from semink.proofread.written.document import Tidied, tidy_document
from semink.proofread.written.overlay import overlaid
from semink.workspace.home import Home
from semink.workspace.proofread import recognizer_for


def tidy(
    home: Home,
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
    return tidy_document(document, recognizer_for(home, document, about, image_model))
