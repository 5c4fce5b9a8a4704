"""How works are related: by citations, authors and topics."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from pyoxigraph import NamedNode

from semink.pimo.graph import Graph
from semink.pimo.meaning.scope import selves
from semink.pimo.namespaces import DCTERMS, NAO, PIMO, RDF, SEMINK
from semink.pimo.terms import Node

Relation = Literal["cites", "cited by", "author", "topic"]

_SHARED: dict[Relation, tuple[NamedNode, ...]] = {
    "author": (NAO.creator, DCTERMS.creator),
    "topic": (SEMINK.introduces, NAO.hasTopic, PIMO.hasTag),
}
# A work goes by its node of the first of these classes.
_WORKS = (SEMINK.Document, SEMINK.Reference, PIMO.Document)


class Connection(NamedTuple):
    work: Node
    relation: Relation
    through: Node | None = None  # the author or the topic


def connections_of(graph: Graph, work: Node) -> list[Connection]:
    """Each once. A synced document stands for its entries in bibliographies."""
    own = selves(graph, work)
    stated = dict.fromkeys(
        connection for connection in _stated(graph, own) if connection.work not in own
    )
    works = {node: _work_for(graph, node) for node in {connection.work for connection in stated}}
    found = (
        connection._replace(work=other)
        for connection in stated
        if (other := works[connection.work])
    )
    return list(dict.fromkeys(found))


def _stated(graph: Graph, own: Iterable[Node]) -> Iterator[Connection]:
    for node in sorted(own, key=str):
        yield from (
            Connection(cited, "cites") for cited in _objects(graph, node, [DCTERMS.references])
        )
        yield from (
            Connection(each, "cited by") for each in graph.subjects(DCTERMS.references, node)
        )
        for relation, predicates in _SHARED.items():
            for shared in _objects(graph, node, predicates):
                others = (each for p in predicates for each in graph.subjects(p, shared))
                yield from (Connection(other, relation, shared) for other in others)


def _objects(graph: Graph, node: Node, predicates: Iterable[NamedNode]) -> list[Node]:
    values = (value for predicate in predicates for value in graph.objects(node, predicate))
    return sorted((value for value in values if isinstance(value, Node)), key=str)


def _work_for(graph: Graph, node: Node) -> Node | None:
    same = sorted(selves(graph, node), key=lambda each: (each != node, str(each)))
    found = (each for kind in _WORKS for each in same if any(graph.triples(each, RDF.type, kind)))
    return next(found, None)
