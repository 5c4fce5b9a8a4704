"""A copy of the graph that does not give away the notes on which reading is tested."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterable

from pyoxigraph import Literal, NamedNode, Quad, Triple

from semink.pimo.graph import Graph
from semink.pimo.namespaces import OA, RDF, SEMINK
from semink.pimo.sources import is_unconfirmed
from semink.pimo.terms import Node

TELLTALE_WORDS = 5  # a shorter text, such as a name, may be in the graph in its own right

_WORD = re.compile(r"[^\W_]+")


def without_test_notes(graph: Graph, texts: Collection[str]) -> Graph:
    """Without the annotations that say these texts, what derives from those, and transcripts."""
    tested = {_words(text) for text in texts}
    notes = {
        quad.subject
        for quad in graph.triples(None, OA.hasBody)
        if isinstance(quad.object, Node) and isinstance(quad.subject, NamedNode)
        if _words(graph.value(quad.object, RDF.value) or "") in tested
    }
    derived = {fact for note in notes for fact in _derived_from(graph, note)}
    parts = {body for note in notes for body in graph.objects(note, OA.hasBody)} | notes
    openings: dict[tuple[str, ...], list[tuple[str, ...]]] = defaultdict(list)
    for words in tested:
        if len(words) >= TELLTALE_WORDS:
            openings[words[:TELLTALE_WORDS]].append(words)
    return Graph.of(
        _without_transcripts(quad, openings)
        for quad in graph.quads()
        if quad.subject not in parts and quad.object not in parts
        if quad.triple not in derived and not is_unconfirmed(quad.graph_name)
    )


def _words(text: str) -> tuple[str, ...]:
    return tuple(word.lower() for word in _WORD.findall(text))


def _derived_from(graph: Graph, note: NamedNode) -> Iterable[Triple]:
    for document in graph.objects(note, SEMINK.document):
        if isinstance(document, Node):
            yield from (
                Triple(document, SEMINK.mentions, t) for t in graph.objects(note, SEMINK.links)
            )
    for fact in graph.subjects(SEMINK.derivedFrom, note):
        match [graph.objects(fact, place) for place in (RDF.subject, RDF.predicate, RDF.object)]:
            case [[NamedNode() as subject], [NamedNode() as predicate], [value]]:
                yield Triple(subject, predicate, value)


def _without_transcripts(
    quad: Quad, openings: dict[tuple[str, ...], list[tuple[str, ...]]]
) -> Quad:
    if not isinstance(quad.object, Literal):
        return quad
    text = quad.object.value
    words = _words(text)
    found = {
        tested
        for start in range(len(words) - TELLTALE_WORDS + 1)
        for tested in openings.get(words[start : start + TELLTALE_WORDS], ())
        if words[start : start + len(tested)] == tested
    }
    for tested in sorted(found, key=len, reverse=True):
        text = re.sub(r"[\W_]+".join(tested), " ", text, flags=re.IGNORECASE)
    return Quad(quad.subject, quad.predicate, Literal(text), quad.graph_name) if found else quad
