"""A document with all that an export says of it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from pyoxigraph import NamedNode

from semink.pimo.annotation_records import StoredAnnotation
from semink.pimo.annotations import annotations_in
from semink.pimo.documents import StoredDocument
from semink.pimo.graph import Graph
from semink.pimo.meaning.kinds import kinds_of
from semink.pimo.namespaces import DCTERMS, NAO, NIE, PIMO, RDF, SEMINK
from semink.pimo.things import label_of


@dataclass(frozen=True)
class DocumentExport:
    document: StoredDocument
    title: str  # its bibliography entry's, if it has one
    authors: Sequence[str]  # IRIs, as are the topics and the cited works
    topics: Sequence[str]
    year: str | None
    venue: str | None
    doi: str | None
    notes: Sequence[StoredAnnotation]
    labels: Mapping[str, str]  # of all things that it or its notes link to, by IRI
    citation_key: str | None = None
    arxiv: str | None = None
    cited: Sequence[str] = ()
    kinds: Mapping[str, Sequence[str]] = field(default_factory=dict)  # by a note's IRI
    tasks: Mapping[str, Sequence[str]] = field(default_factory=dict)  # likewise
    tags: Mapping[str, Sequence[str]] = field(default_factory=dict)  # likewise; IRIs

    def links(self, note: StoredAnnotation) -> list[str]:
        return [self.labels[iri] for iri in note.links]


def export_of(graph: Graph, document: StoredDocument) -> DocumentExport:
    def value(predicate: NamedNode) -> str | None:
        return first_value(graph, document.iri, predicate)

    def things(*predicates: NamedNode) -> list[str]:
        sides = _sides(graph, document.iri)
        ends = (to for side in sides for each in predicates for to in graph.objects(side, each))
        named = {to.value: label_of(graph, to) for to in ends if isinstance(to, NamedNode)}
        labels.update(named)
        return sorted(named, key=lambda iri: (named[iri], iri))

    notes = annotations_in(graph, document.iri)
    labels = {iri: label_of(graph, NamedNode(iri)) for iri in {i for n in notes for i in n.links}}
    byline = (value(SEMINK.byline) or "").split("; ")
    written = [
        note for note in notes if note.text or note.found.starred or note.found.mark == "star"
    ]
    return DocumentExport(
        document=document,
        title=value(NIE.title) or document.title,
        authors=sorted(things(NAO.creator), key=lambda iri: _place_in(byline, labels[iri])),
        topics=things(PIMO.hasTag, NAO.hasTopic, SEMINK.introduces),
        year=value(SEMINK.year),
        venue=value(SEMINK.venue),
        doi=value(SEMINK.doi),
        notes=notes,
        labels=labels,
        citation_key=value(SEMINK.citationKey),
        arxiv=value(SEMINK.arxiv),
        cited=things(DCTERMS.references),
        kinds={note.iri: kinds_of(graph, note) for note in written},
        tasks={note.iri: _tasks(graph, note) for note in written},
        tags={note.iri: graph.describe(NamedNode(note.iri)).all(PIMO.hasTag) for note in written},
    )


def first_value(graph: Graph, document: str, predicate: NamedNode) -> str | None:
    """What its bibliography entry says, or else the document itself."""
    return next(filter(None, (graph.value(s, predicate) for s in _sides(graph, document))), None)


def _sides(graph: Graph, document: str) -> Iterable[NamedNode]:
    node = NamedNode(document)
    entries = (
        each for each in graph.subjects(PIMO.occurrence, node) if isinstance(each, NamedNode)
    )
    return [*sorted(entries, key=str), node]


def _place_in(byline: Sequence[str], name: str) -> int:
    """The graph may know a fuller name than the byline has."""
    surnames = [each.rpartition(" ")[2] for each in byline]
    for names, wanted in ((byline, name), (surnames, name.rpartition(" ")[2])):
        if wanted in names:
            return names.index(wanted)
    return len(byline)


def _tasks(graph: Graph, note: StoredAnnotation) -> list[str]:
    derived = sorted(graph.subjects(SEMINK.derivedFrom, NamedNode(note.iri)), key=str)
    return [
        label_of(graph, each) for each in derived if any(graph.triples(each, RDF.type, PIMO.Task))
    ]
