"""Which notes and documents are about a thing."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path

from pyoxigraph import NamedNode

from semink.pimo.graph import Graph
from semink.pimo.namespaces import DCTERMS, NFO, NIE, OWL, PIMO, RDF, SEMINK, SKOS
from semink.pimo.terms import Node, path_of

_SAME = (
    *(PIMO.occurrence, PIMO.groundingOccurrence, OWL.sameAs),
    *(NIE.url, NIE.isStoredAs, NFO.fileUrl, SEMINK.copy, SEMINK.file, SEMINK.formerUrl),
)
_TO_PART = (PIMO.hasPart, PIMO.subTopic, SKOS.narrower, DCTERMS.hasPart)
_TO_WHOLE = (PIMO.partOf, PIMO.superTopic, SKOS.broader, DCTERMS.isPartOf)
# One note that names a thing does not make its whole document be about it.
_LOOSE = {SEMINK.mentions, RDF.type, RDF.subject, RDF.object}


def selves(graph: Graph, thing: Node) -> set[Node]:
    """The thing, with the contacts, entries and files that stand for it, and what it stands for."""
    return _closure(graph, [thing], _SAME, _SAME)


def file_of(graph: Graph, iri: str) -> Path | None:
    """Where a document, or an imported text, was last seen."""
    places = (graph.value(NamedNode(iri), p) for p in (NIE.url, SEMINK.lastUrl, NIE.isStoredAs))
    return path_of(next(filter(None, places), iri))


def scope(graph: Graph, thing: Node) -> set[str]:
    """The IRIs of all that is tied directly to the thing or to a part of it, notes included."""
    core = selves(graph, thing)
    if not any(any(graph.triples(node, RDF.type, SEMINK.Document)) for node in core):
        core = _closure(graph, core, _SAME + _TO_PART, _SAME + _TO_WHOLE)
        ties = (
            q for node in core for q in (*graph.triples(node), *graph.triples(None, None, node))
        )
        ends = (end for q in ties if q.predicate not in _LOOSE for end in (q.subject, q.object))
        core |= _closure(graph, [end for end in ends if isinstance(end, Node)], _SAME, _SAME)
    return {node.value for node in core}


def _closure(
    graph: Graph,
    starts: Iterable[Node],
    forward: Sequence[NamedNode],
    backward: Sequence[NamedNode],
) -> set[Node]:
    found = set(starts)
    waiting = list(found)
    while waiting:
        node = waiting.pop()
        ahead = (each for link in forward for each in graph.objects(node, link))
        behind = (each for link in backward for each in graph.subjects(link, node))
        new = {each for each in (*ahead, *behind) if isinstance(each, Node)} - found
        found |= new
        waiting += new
    return found
