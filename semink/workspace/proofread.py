"""Turn the marks on a draft into edits, and file them in the graph."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from pyoxigraph import NamedNode

from semink.analysis.pixels import add_pixel_content
from semink.errors import InputError, UsageError
from semink.files import write_output
from semink.formats.document import Document
from semink.ink.stroke import Stroke
from semink.pimo.edits import decision_triples, decisions_in, edit_triples
from semink.pimo.sources import document_source
from semink.proofread.outputs.export import PROOF_FORMATS, export, output_formats
from semink.proofread.outputs.source import Patch, Source
from semink.proofread.printed.decisions import Decision, with_decisions
from semink.proofread.printed.document import proofread_document
from semink.proofread.printed.proof import Proof, TextEdit
from semink.workspace.document_reader import DocumentReader, open_document
from semink.workspace.reading_options import ReadingOptions
from semink.workspace.store import WorkspaceStore
from semink.workspace.sync import file_document

Ask = Callable[[TextEdit, Proof, Sequence[Stroke]], Decision | None]


@dataclass(frozen=True)
class Proofreading:
    proof: Proof  # the `edits`, the doubtful ones that are `offered`, the `comments`, the `text`
    patch: Patch | None  # against the source, if one was named
    backup: Path | None  # of the source, if the patch was applied and changed it


def proofread(
    store: WorkspaceStore,
    path: str | Path,
    *,
    output: str | Path | Iterable[str | Path] = (),
    source: str | Path | None = None,
    apply: bool = False,
    review: Ask | None = None,
    about: str | None = None,
    pdf: str | Path | None = None,
    original: str | Path | None = None,
    image_model: str | Path | None = None,
    warn: Callable[[str], None] = lambda message: None,
) -> Proofreading:
    """File the edits that the marks on a document's print ask for, and write them out.

    `review` is shown each doubtful edit that has no decision yet, with its ink.
    """
    if apply and not source:
        raise UsageError("--apply needs --source, the file to change")
    formats = output_formats(output, PROOF_FORMATS, [path, source, pdf, original])
    opened = Source.read(Path(source)) if source else None
    proof = _filed_proof(store, path, about, pdf, original, image_model, warn, review)
    patch = opened.patch(proof) if opened else None
    for file, format in formats.items():
        write_output(file, export(proof, format))
    return Proofreading(proof, patch, patch.apply() if patch and apply else None)


def _filed_proof(
    store: WorkspaceStore,
    path: str | Path,
    about: str | None,
    pdf: str | Path | None,
    original: str | Path | None,
    image_model: str | Path | None,
    warn: Callable[[str], None],
    ask: Ask | None,
) -> Proof:
    under, clean = (Path(file) if file else None for file in (pdf, original))
    document = open_document(store, Path(path), under, clean)
    for warning in document.warnings:
        warn(f"{path}: {warning}")
    options = ReadingOptions(about, image_model=Path(image_model) if image_model else None)
    proof = find_edits(store, document, options)
    iri = file_document(store, path, pdf=under, original=clean).iri
    decisions = decisions_on(store, iri)
    for edit in with_decisions(proof, decisions).offered if ask else ():
        if ask and (decision := ask(edit, proof, _ink_of(edit, document))):
            decisions.append(decision)
            file_proof(store, iri, proof, decisions)  # at once, so that no answer is lost
    return file_proof(store, iri, proof, decisions)


def find_edits(store: WorkspaceStore, document: Document, options: ReadingOptions) -> Proof:
    reader = DocumentReader(store, document, options)
    add_pixel_content(document.pages, reader.image_model)
    if not document.text:
        advice = "name its PDF with --pdf, or use `semink tidy` for handwriting"
        cause = "none could be read in its pictures" if document.pdf else advice
        raise InputError(document.path, f"it has no printed text to proofread: {cause}")
    return proofread_document(document, reader)


def decisions_on(store: WorkspaceStore, iri: str) -> list[Decision]:
    with store.reading() as graph:
        return decisions_in(graph, NamedNode(iri))


def _ink_of(edit: TextEdit, document: Document) -> list[Stroke]:
    strokes = (s for page in document.pages if page.number == edit.page for s in page.strokes)
    return [stroke for stroke in strokes if edit.boxes[-1].contains(*stroke.box.centre)]


def file_proof(store: WorkspaceStore, iri: str, found: Proof, decisions: list[Decision]) -> Proof:
    proof, document = with_decisions(found, decisions), NamedNode(iri)
    latest = {decision.place: decision for decision in decisions}.values()
    with store.writing() as change:
        if triples := [*edit_triples(proof, document), *decision_triples(latest, document)]:
            change.put(document_source(iri, "edits"), triples)
        else:
            change.remove(document_source(iri, "edits"))
    return proof
