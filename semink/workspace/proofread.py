"""Turn the marks on a draft into edits, and file them in the graph."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

from pyoxigraph import NamedNode

from semink.errors import InputError
from semink.formats.document import Document
from semink.ink.stroke import Stroke
from semink.pimo.edits import decision_triples, decisions_in, edit_triples
from semink.pimo.sources import document_source
from semink.proofread.printed.decisions import Decision, with_decisions
from semink.proofread.printed.document import proofread_document
from semink.proofread.printed.proof import Proof, TextEdit
from semink.workspace.document_reader import DocumentReader, open_document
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
    ask: Callable[[TextEdit, Proof, Sequence[Stroke]], Decision | None] | None = None,
) -> Proof:
    """The edits that the marks on a document's print ask for. They replace those filed before.

    `ask` is shown each doubtful edit that has no decision yet, with its ink.
    """
    under, clean = (Path(file) if file else None for file in (pdf, original))
    document = open_document(store, Path(path), under, clean)
    for warning in document.warnings:
        warn(f"{path}: {warning}")
    if not document.text:
        advice = "name its PDF with --pdf, or use `semink tidy` for handwriting"
        cause = "a scan needs OCR first" if document.pdf else advice
        raise InputError(path, f"it has no printed text to proofread: {cause}")
    options = ReadingOptions(about, image_model=Path(image_model) if image_model else None)
    proof = proofread_document(document, DocumentReader(store, document, options))
    iri = file_document(store, path, pdf=under, original=clean).iri
    with store.reading() as graph:
        decisions = decisions_in(graph, NamedNode(iri))
    for edit in with_decisions(proof, decisions).offered if ask else ():
        if ask and (decision := ask(edit, proof, _ink_of(edit, document))):
            decisions.append(decision)
            _file(store, iri, proof, decisions)  # at once, so that no answer is lost
    return _file(store, iri, proof, decisions)


def _ink_of(edit: TextEdit, document: Document) -> list[Stroke]:
    strokes = (s for page in document.pages if page.number == edit.page for s in page.strokes)
    return [stroke for stroke in strokes if edit.boxes[-1].contains(*stroke.box.centre)]


def _file(store: WorkspaceStore, iri: str, found: Proof, decisions: list[Decision]) -> Proof:
    proof, document = with_decisions(found, decisions), NamedNode(iri)
    latest = {decision.place: decision for decision in decisions}.values()
    with store.writing() as change:
        if triples := [*edit_triples(proof, document), *decision_triples(latest, document)]:
            change.put(document_source(iri, "edits"), triples)
        else:
            change.remove(document_source(iri, "edits"))
    return proof
