"""Writing a document with its annotations, their meaning and the user's corrections."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from pyoxigraph import NamedNode, Quad, Triple

from semink.errors import UsageError
from semink.pimo import corrections as kept
from semink.pimo import hidden_notes as hidden
from semink.pimo.annotation_records import StoredAnnotation
from semink.pimo.annotations import annotation, annotation_triples, part_of
from semink.pimo.documents import StoredDocument, document, document_triples, page_texts
from semink.pimo.footprints import Footprint
from semink.pimo.graph import Graph
from semink.pimo.namespaces import NAO, NIE, RDF, SEMINK, key_of
from semink.pimo.papers.facts import REJECTIONS, facts_of
from semink.pimo.papers.markers import works_by_marker, works_in
from semink.pimo.sources import document_source, source_graph, unconfirmed_graph
from semink.pimo.terms import about, in_graph, writable
from semink.workspace.filing.meanings import interpreter
from semink.workspace.store import Change, WorkspaceStore

if TYPE_CHECKING:
    from semink.pimo.meaning.interpreter import Interpreter


@dataclass(frozen=True)
class Contents:
    """All that a document's source is written from."""

    document: StoredDocument
    pages: Sequence[str]
    notes: Sequence[StoredAnnotation]  # in reading order, with the hidden ones

    @classmethod
    def stored(cls, graph: Graph, stored: StoredDocument) -> Contents:
        return cls(stored, page_texts(graph, stored.iri), hidden.with_hidden(graph, stored.iri))


def write_document(
    change: Change,
    meaning: Interpreter,
    contents: Contents,
    corrections: Iterable[kept.Correction],
    entries: Sequence[NamedNode] | None = None,
) -> list[StoredAnnotation]:
    """Replace the document's source. Returns its notes with their corrections and links."""
    stored, node = contents.document, NamedNode(contents.document.iri)
    entries = entries_of(change.graph, stored.iri) if entries is None else entries
    texts = {correction.annotation: correction.text for correction in corrections}
    notes = [replace(note, correction=texts.get(note.iri), links=()) for note in contents.notes]
    trusted, doubted = source_graph(stored.source), unconfirmed_graph(stored.source)
    quads = list(in_graph(document_triples(stored, contents.pages), trusted))
    shown = [position for position, note in enumerate(notes) if not note.hidden]
    packed = (hidden.packed_triple(note, at) for at, note in enumerate(notes, 1) if note.hidden)
    quads += in_graph(packed, trusted)
    meanings = meaning.meanings(stored, [notes[at] for at in shown], entries) if shown else []
    works = works_by_marker(change.graph, stored.iri)
    for position, meant in zip(shown, meanings, strict=True):
        quote = notes[position].found.quote
        links = {*meant.links, *works_in(quote.exact if quote else "", works)}
        note = notes[position] = replace(notes[position], links=tuple(sorted(links)))
        holder = doubted if note.status == "unconfirmed" else trusted
        quads += in_graph(annotation_triples(note, position + 1), holder)
        quads += in_graph(_derived(note, meant.facts), holder)
        quads += in_graph(_trusted_texts(note), trusted)
    titles = [quad for quad in quads if quad.subject == node and quad.predicate == NIE.title]
    if not titles:
        titles = list(
            in_graph(about(node, (NIE.title, title_of(change.graph, stored, entries))), trusted)
        )
    label = Quad(node, NAO.prefLabel, titles[0].object, titles[0].graph_name)
    change.put(stored.source, [*quads, *titles, label])
    return notes


def title_of(graph: Graph, stored: StoredDocument, entries: Sequence[NamedNode]) -> str:
    """Its bibliography's, else its own unless the user has rejected that, else its file's name."""
    rejected = facts_of(graph, stored.iri, REJECTIONS)
    is_wrong = any((fact.kind, fact.value) == ("title", stored.file_title) for fact in rejected)
    titles = [graph.value(entry, NIE.title) for entry in entries]
    return next(filter(None, [*titles, None if is_wrong else stored.file_title]), stored.path.stem)


def entries_of(graph: Graph, document: str) -> list[NamedNode]:
    """The bibliographies' entries that it is joined to."""
    joins = graph.source_quads(document_source(document, "joins"))
    return sorted((quad.subject for quad in joins if isinstance(quad.subject, NamedNode)), key=str)


def set_correction(store: WorkspaceStore, iri: str, text: str | None) -> StoredAnnotation:
    """Set a note's text for good, with its facts and links. None withdraws a correction."""
    with store.writing() as change, interpreter(store, change.graph) as meaning:
        graph = change.graph
        note = annotation(graph, iri)
        stored = document(graph, note.document) if note else None
        if note is None or stored is None:
            raise _unknown(iri)
        others = [each for each in kept.corrections(graph, stored.iri) if each.annotation != iri]
        if text is not None:
            others.append(
                kept.Correction(iri, stored.iri, writable(text), Footprint.of(note.found))
            )
        triples = [triple for each in others for triple in kept.correction_triples(each)]
        change.put(document_source(stored.iri, kept.KIND), triples)
        notes = write_document(change, meaning, Contents.stored(graph, stored), others)
    return next(note for note in notes if note.iri == iri)


def set_hidden(store: WorkspaceStore, iri: str, is_hidden: bool) -> StoredAnnotation:
    """Take an annotation out of the graph for good, or put it back. Its correction stays."""
    with store.writing() as change, interpreter(store, change.graph) as meaning:
        graph = change.graph
        packed = (each for each in hidden.hidden_annotations(graph) if each.iri == iri)
        note = annotation(graph, iri) or next(packed, None)
        stored = document(graph, note.document) if note else None
        if note is None or stored is None:
            raise _unknown(iri)
        footprints = hidden.hidden_footprints(graph, stored.iri) | {iri: Footprint.of(note.found)}
        if not is_hidden:
            del footprints[iri]
        triples = (triple for each in footprints.items() for triple in hidden.hiding_triples(*each))
        change.put(document_source(stored.iri, hidden.KIND), triples)
        contents = Contents.stored(graph, stored)
        flagged = [replace(each, hidden=each.iri in footprints) for each in contents.notes]
        corrections = kept.corrections(graph, stored.iri)
        notes = write_document(change, meaning, replace(contents, notes=flagged), corrections)
    return next(note for note in notes if note.iri == iri)


def _unknown(iri: str) -> UsageError:
    return UsageError(f"no annotation has the IRI {iri}; `semink notes` lists them")


def rederive(store: WorkspaceStore, documents: Iterable[str]) -> None:
    """Work out these documents' facts and links afresh, from their stored notes."""
    with store.writing() as change, interpreter(store, change.graph) as meaning:
        graph = change.graph
        for stored in filter(None, (document(graph, iri) for iri in documents)):
            contents = Contents.stored(graph, stored)
            write_document(change, meaning, contents, kept.corrections(graph, stored.iri))


def _derived(note: StoredAnnotation, facts: Iterable[Triple]) -> Iterator[Triple]:
    for thing in note.links:
        yield Triple(NamedNode(note.document), SEMINK.mentions, NamedNode(thing))
    for fact in facts:
        yield fact
        yield from about(
            part_of(note.iri, f"fact-{key_of(str(fact))}"),
            (RDF.type, RDF.Statement),
            (RDF.subject, fact.subject),
            (RDF.predicate, fact.predicate),
            (RDF.object, fact.object),
            (SEMINK.derivedFrom, NamedNode(note.iri)),
        )


def _trusted_texts(note: StoredAnnotation) -> Iterator[Triple]:
    """Short cuts by which a walk finds the user's own words without visiting every mark."""
    parts = [f"reply-{number:04}" for number in range(1, len(note.found.replies) + 1)]
    if note.text and note.status != "unconfirmed":
        parts.append("body")
    for part in parts:
        yield Triple(NamedNode(note.document), SEMINK.trustedText, part_of(note.iri, part))
