"""Getting the graph and the notes out again."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from pyoxigraph import NamedNode

from semink.errors import UsageError
from semink.files import read_bytes, write_output
from semink.pimo.documents import StoredDocument, document, documents
from semink.pimo.exporters.document_export import DocumentExport, dossier_of
from semink.pimo.exporters.rdf import write_nquads, write_turtle
from semink.pimo.exporters.table import write_csv
from semink.pimo.exporters.web_annotation import write_web_annotations
from semink.pimo.graph import Graph
from semink.pimo.namespaces import NIE, PIMO, SEMINK
from semink.pimo.terms import file_iri
from semink.pimo.things import resolve
from semink.workspace.store import WorkspaceStore

_OF_NOTES = {"csv": write_csv, "jsonld": write_web_annotations}
_OF_GRAPH = ("turtle", "nquads", "graphml")


def export(
    store: WorkspaceStore, format: str = "turtle", *, documents: Iterable[str | Path] = ()
) -> bytes:
    """The whole graph as turtle, nquads or graphml, or the annotations as jsonld or csv.

    `documents` narrows the annotations to those of some documents, by path, title or IRI.
    """
    if format in _OF_NOTES:
        return _OF_NOTES[format](document_exports(store, documents))
    if format not in _OF_GRAPH:
        known = ", ".join([*_OF_GRAPH, *_OF_NOTES])
        raise UsageError(f"the format must be one of {known}, not {format!r}")
    if list(documents):
        raise UsageError(f"{format} holds the whole graph; for some documents, try jsonld or csv")
    with store.reading() as graph:
        if format == "graphml":
            from semink.pimo.exporters.graphml import write_graphml  # networkx is slow to import

            return write_graphml(graph)
        return write_nquads(graph.quads()) if format == "nquads" else write_turtle(graph.triples())


def searchable_pdf(store: WorkspaceStore, document: str | Path) -> bytes:
    """A copy of the PDF with each handwritten note's text hidden behind its ink."""
    from semink.formats.pdf.searchable import Transcript, searchable_copy

    (exported,) = document_exports(store, [document])
    path = exported.document.path
    if exported.document.format != "pdf":
        raise UsageError(f"{path} is not a PDF. Export it as one from its app, and sync that")
    transcripts = [
        Transcript(note.found.page, note.found.box, note.text)
        for note in exported.notes
        if note.text and note.found.handwritten
    ]
    return searchable_copy(path, read_bytes(path), transcripts)


def save(store: WorkspaceStore, path: Path, data: bytes) -> None:
    """Write an export, but never over one of the user's documents or sources."""
    if path.is_file():
        file = file_iri(path.resolve())
        with store.reading() as graph:
            relations = (NIE.url, NIE.isStoredAs, SEMINK.importedFrom)
            if any(graph.subjects(relation, file) for relation in relations):
                raise UsageError(
                    f"{path} is a file that this workspace was filled from; choose another"
                )
    write_output(path, data)


def document_exports(store: WorkspaceStore, names: Iterable[str | Path]) -> list[DocumentExport]:
    """Those of the named documents, or of all if none is named."""
    with store.reading() as graph:
        chosen = dict.fromkeys(find_document(graph, str(name)) for name in names)
        return [dossier_of(graph, stored) for stored in chosen or documents(graph)]


def find_document(graph: Graph, name: str) -> StoredDocument:
    """The synced document with this path, title or IRI, or that of its bibliography entry."""
    node = resolve(graph, name)
    for each in [node, *sorted(graph.objects(node, PIMO.occurrence), key=str)]:
        if isinstance(each, NamedNode) and (stored := document(graph, each.value)):
            return stored
    raise UsageError(f'"{name}" is in the graph, but is not a synced document')
