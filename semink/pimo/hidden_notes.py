"""Annotations of which the user has said that they are none.

The decision is kept apart from all that a sync rewrites. The annotation itself is packed into one
literal of its document, so that no query, search or export meets it and an undo needs no file.
"""

from __future__ import annotations

import base64
import zlib
from collections.abc import Iterator
from dataclasses import replace

from pyoxigraph import Literal, NamedNode, RdfFormat, Triple, parse

from semink.errors import WorkspaceError
from semink.pimo.annotation_records import StoredAnnotation
from semink.pimo.annotations import annotation_triples, part_of, placed_annotations
from semink.pimo.corrections import footprint_from, footprint_triples
from semink.pimo.footprints import Footprint
from semink.pimo.graph import Descriptions, Graph
from semink.pimo.namespaces import RDF, SEMINK, XSD
from semink.pimo.sources import document_source, source_graph
from semink.pimo.terms import about

KIND = "hidden"


def hidden_footprints(graph: Graph, document: str) -> dict[str, Footprint]:
    """By the annotations' IRIs, where each lay when it was hidden."""
    source = document_source(document, KIND)
    nodes = (each.subject for each in graph.source_quads(source) if each.predicate == SEMINK.hides)
    hidings = (graph.describe(node) for node in nodes if isinstance(node, NamedNode))
    try:
        return {said[SEMINK.hides]: footprint_from(said) for said in hidings}
    except (ValueError, TypeError) as error:
        raise _damaged(source) from error


def hiding_triples(annotation: str, footprint: Footprint) -> Iterator[Triple]:
    node = part_of(annotation, "hiding")
    yield from about(node, (RDF.type, SEMINK.Hiding), (SEMINK.hides, NamedNode(annotation)))
    yield from footprint_triples(node, footprint)


def packed_triple(note: StoredAnnotation, position: int) -> Triple:
    lines = sorted(f"{triple} .\n" for triple in annotation_triples(note, position))
    packed = base64.b64encode(zlib.compress("".join(lines).encode())).decode()
    value = Literal(packed, datatype=XSD.base64Binary)
    return Triple(NamedNode(note.iri), SEMINK.hiddenAnnotation, value)


def with_hidden(graph: Graph, document: str) -> list[StoredAnnotation]:
    """All annotations of the document in reading order, the hidden ones too."""
    said = graph.descriptions(document_source(document))
    placed = [*placed_annotations(said, document), *_unpacked(graph, document)]
    return [note for _, note in sorted(placed, key=lambda pair: pair[0])]


def hidden_annotations(graph: Graph) -> list[StoredAnnotation]:
    graphs = (quad.graph_name for quad in graph.quads(None, SEMINK.hiddenAnnotation))
    holders = {each.value for each in graphs if isinstance(each, NamedNode)}
    documents = sorted(f"urn:semink:document:{iri.rpartition('/')[2]}" for iri in holders)
    placed = (sorted(_unpacked(graph, each), key=lambda pair: pair[0]) for each in documents)
    return [note for notes in placed for _, note in notes]


def _unpacked(graph: Graph, document: str) -> Iterator[tuple[int, StoredAnnotation]]:
    source = document_source(document)
    holder = source_graph(source)
    for quad in graph.store.quads_for_pattern(None, SEMINK.hiddenAnnotation, None, holder):
        if not isinstance(quad.object, Literal):
            raise _damaged(source)
        try:
            lines = zlib.decompress(base64.b64decode(quad.object.value))
            own = Descriptions(parse(lines, RdfFormat.N_TRIPLES))
        except (ValueError, SyntaxError, zlib.error) as error:
            raise _damaged(source) from error
        for position, note in placed_annotations(own, document):
            yield position, replace(note, hidden=True)


def _damaged(source: str) -> WorkspaceError:
    return WorkspaceError(
        f"a hidden note is damaged. Mend the file of sources/{source}, or restore it from a backup"
    )
