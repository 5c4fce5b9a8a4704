"""Getting the graph and the notes out again."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path

from semink.errors import UsageError
from semink.files import read_bytes, write_output
from semink.pimo.exporters.rdf import write_nquads, write_turtle
from semink.pimo.exporters.table import write_csv
from semink.pimo.exporters.web_annotation import write_web_annotations
from semink.pimo.namespaces import NIE, SEMINK
from semink.pimo.terms import file_iri
from semink.workspace.chosen_documents import document_exports
from semink.workspace.store import WorkspaceStore

_OF_NOTES = {"csv": write_csv, "jsonld": write_web_annotations}
_OF_GRAPH = ("turtle", "nquads", "graphml")
_BY_SUFFIX = {".ttl": "turtle", ".nq": "nquads", ".json": "jsonld"} | {
    f".{name}": name for name in (*_OF_GRAPH, *_OF_NOTES, "pdf")
}


def export(
    store: WorkspaceStore,
    format: str = "turtle",
    *,
    documents: Iterable[str | Path] = (),
    output: str | Path | None = None,
) -> bytes:
    """The graph as turtle, nquads or graphml, the annotations as jsonld or csv, or a pdf.

    `documents` narrows the annotations to those of some documents, by path, title or IRI.
    `output` is a file to write as well; an extension such as .csv overrides turtle.
    The format markdown fills the folder `output`, and returns nothing.
    """
    named = [documents] if isinstance(documents, str | Path) else list(documents)
    if format == "markdown":
        from semink.workspace.vault_export import export_markdown  # it loads PDFium

        if output is None:
            raise UsageError("say where the markdown is to go with `output`")
        export_markdown(store, output, documents=named)
        return b""
    data = exported(store, format_for(output) if format == "turtle" else format, named)
    if output is not None:
        save(store, Path(output), data)
    return data


def format_for(output: str | Path | None) -> str:
    return _BY_SUFFIX.get(Path(output or "").suffix.lower(), "turtle")


def exported(store: WorkspaceStore, format: str, documents: Sequence[str | Path]) -> bytes:
    if format == "pdf":
        if len(documents) != 1:
            raise UsageError("name the one document to copy")
        return searchable_pdf(store, documents[0])
    if format in _OF_NOTES:
        with store.reading() as graph:
            return _OF_NOTES[format](document_exports(graph, documents))
    if format not in _OF_GRAPH:
        known = ", ".join([*_OF_GRAPH, *_OF_NOTES, "markdown", "pdf"])
        raise UsageError(f"the format must be one of {known}, not {format!r}")
    if documents:
        raise UsageError(f"{format} holds the whole graph; for some documents, try jsonld or csv")
    with store.reading(whole=True) as graph:
        if format == "graphml":
            from semink.pimo.exporters.graphml import write_graphml  # networkx is slow to import

            return write_graphml(graph)
        return write_nquads(graph.quads()) if format == "nquads" else write_turtle(graph.triples())


def searchable_pdf(store: WorkspaceStore, document: str | Path) -> bytes:
    """A copy of the PDF with each handwritten note's text hidden behind its ink."""
    from semink.formats.pdf.searchable import Transcript, searchable_copy

    with store.reading() as graph:
        (chosen,) = document_exports(graph, [document])
    path = chosen.document.path
    if chosen.document.format != "pdf":
        raise UsageError(f"{path} is not a PDF. Export it as one from its app, and sync that")
    transcripts = [
        Transcript(note.found.page, note.found.box, note.text)
        for note in chosen.notes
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
