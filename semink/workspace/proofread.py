"""Turn the marks on a draft into edits, and file them in the graph."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from pyoxigraph import NamedNode

from semink.errors import InputError
from semink.formats.reading import read_document
from semink.pimo.edits import edit_triples
from semink.pimo.sources import document_source
from semink.proofread.printed.document import proofread_document
from semink.proofread.printed.proof import Proof
from semink.workspace.document_reader import DocumentReader
from semink.workspace.reading_options import ReadingOptions
from semink.workspace.store import WorkspaceStore
from semink.workspace.sync import file_document


def proofread(
    store: WorkspaceStore,
    path: str | Path,
    *,
    about: str | None = None,
    pdf: str | Path | None = None,
    original: str | Path | None = None,
    image_model: str | Path | None = None,
    warn: Callable[[str], None] = lambda message: None,
) -> Proof:
    """The edits that the marks on a document's print ask for. They replace those filed before."""
    under, clean = (Path(file) if file else None for file in (pdf, original))
    document = read_document(Path(path), pdf=under, original=clean)
    for warning in document.warnings:
        warn(f"{path}: {warning}")
    if not document.text:
        advice = "name its PDF with --pdf, or use `semink tidy` for handwriting"
        cause = "a scan needs OCR first" if document.pdf else advice
        raise InputError(path, f"it has no printed text to proofread: {cause}")
    options = ReadingOptions(about, image_model=Path(image_model) if image_model else None)
    proof = proofread_document(document, DocumentReader(store, document, options))
    iri = file_document(store, path, pdf=under, original=clean).iri
    with store.writing() as change:
        if proof.edits:
            change.put(document_source(iri, "edits"), list(edit_triples(proof, NamedNode(iri))))
        else:
            change.remove(document_source(iri, "edits"))
    return proof
