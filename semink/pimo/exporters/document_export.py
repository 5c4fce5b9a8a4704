"""A document with all that an export says of it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from pyoxigraph import NamedNode

from semink.pimo.annotation_records import StoredAnnotation
from semink.pimo.annotations import annotations_in
from semink.pimo.documents import StoredDocument
from semink.pimo.graph import Graph
from semink.pimo.namespaces import NAO, NIE, PIMO, SEMINK
from semink.pimo.terms import Node
from semink.pimo.things import label_of


@dataclass(frozen=True)
class DocumentExport:
    document: StoredDocument
    title: str  # its bibliography entry's, if it has one
    authors: Sequence[str]
    topics: Sequence[str]
    year: str | None
    venue: str | None
    doi: str | None
    notes: Sequence[StoredAnnotation]
    labels: Mapping[str, str]  # of the things that the notes link to, by IRI

    def links(self, note: StoredAnnotation) -> list[str]:
        return [self.labels[iri] for iri in note.links]


def dossier_of(graph: Graph, document: StoredDocument) -> DocumentExport:
    node = NamedNode(document.iri)
    sides = [*sorted(graph.subjects(PIMO.occurrence, node), key=str), node]

    def value(predicate: NamedNode) -> str | None:
        return next(filter(None, (graph.value(side, predicate) for side in sides)), None)

    def names(*predicates: NamedNode) -> list[str]:
        things = [to for side in sides for each in predicates for to in graph.objects(side, each)]
        return sorted({label_of(graph, thing) for thing in things if isinstance(thing, Node)})

    notes = annotations_in(graph, document.iri)
    byline = value(SEMINK.byline) or ""
    return DocumentExport(
        document=document,
        title=value(NIE.title) or document.title,
        authors=sorted(names(NAO.creator), key=lambda name: byline.find(name.rpartition(" ")[2])),
        topics=names(PIMO.hasTag, NAO.hasTopic),
        year=value(SEMINK.year),
        venue=value(SEMINK.venue),
        doi=value(SEMINK.doi),
        notes=notes,
        labels={iri: label_of(graph, NamedNode(iri)) for note in notes for iri in note.links},
    )
