"""Breadth-first through the graph, reading only the part that is reached."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice, pairwise

import networkx
from pyoxigraph import DefaultGraph, Literal, NamedNode, Quad

from semink.pimo.connectors import Connectors
from semink.pimo.graph import Graph
from semink.pimo.namespaces import RDF
from semink.pimo.sources import is_unconfirmed
from semink.pimo.terms import Node

DEPTH = 4  # steps
CROWD = 30  # neighbours by one relation; more than these share the weight of this many
HUB = 500  # neighbours by one relation; a walk passes to more only from where it starts
MOST_EDGES = 20_000  # read in each direction at one thing
MOST_THINGS = 20_000

_ORIGIN = "origin"  # the one root that a search needs; every start is its neighbour


@dataclass(frozen=True)
class Step:
    source: Node
    relation: NamedNode
    target: Node
    forward: bool  # False if the statement leads from the target to the source


@dataclass
class Neighbourhood:
    distances: dict[Node, int] = field(default_factory=dict)  # nearest first
    shares: dict[Node, float] = field(default_factory=dict)  # below 1 for one of a crowd
    literals: dict[Node, list[Literal]] = field(default_factory=dict)  # those that give words
    # The edge by which each thing was first reached, with its `relation` and `forward`.
    network: networkx.DiGraph = field(default_factory=networkx.DiGraph)

    def path_to(self, node: Node) -> list[Step]:
        way = [node, *(parent for _, parent in networkx.bfs_edges(self.network, node, True))]
        return [
            Step(source, target=target, **self.network.edges[source, target])
            for source, target in pairwise(reversed(way))
        ]


def walk(
    graph: Graph,
    starts: Iterable[Node],
    depth: int = DEPTH,
    *,
    unconfirmed: bool = False,
    skip: Collection[NamedNode] = (),
) -> Neighbourhood:
    """Everything within `depth` steps, by statements outside the named graphs `skip`.

    What follows from readings that the user has not confirmed counts only if `unconfirmed`.
    """
    walker = _Walker(graph, list(starts), unconfirmed, skip)
    edges = networkx.generic_bfs_edges(networkx.Graph(), _ORIGIN, walker.neighbours, depth + 1)
    for _ in islice(edges, MOST_THINGS):
        pass  # the walker records each thing as the search asks for it
    return walker.found


_Fans = dict[tuple[NamedNode, bool], dict[Node, None]]  # neighbours by relation and direction


class _Walker:
    def __init__(
        self, graph: Graph, starts: list[Node], unconfirmed: bool, skip: Collection[NamedNode]
    ):
        self.found = Neighbourhood()
        self._store, self._starts = graph.store, starts
        self._rules = Connectors(graph)
        self._unconfirmed = unconfirmed
        self._counted: dict[object, bool] = dict.fromkeys([DefaultGraph(), *skip], False)
        self._fans: dict[Node, _Fans] = {}

    def neighbours(self, node: Node | str) -> Iterator[Node]:
        """The things one step further that are new, each with those that it is joined to."""
        if isinstance(node, str):
            for start in self._starts:
                yield from self._reach(start, None, 0, 1.0)
            return
        distance, share = self.found.distances[node], self.found.shares[node]
        for (relation, forward), others in self._fans.pop(node).items():
            if len(others) <= HUB or distance == 0:
                part = share * min(1.0, CROWD / len(others))
                for other in others:
                    step = Step(node, relation, other, forward)
                    yield from self._reach(other, step, distance + 1, part)

    def _reach(self, first: Node, way: Step | None, distance: int, share: float) -> Iterator[Node]:
        found, waiting = self.found, [(first, way)]
        while waiting:
            node, step = waiting.pop()
            if node in found.distances:
                continue
            found.distances[node], found.shares[node] = distance, share
            found.network.add_node(node)
            if step:
                found.network.add_edge(
                    step.source, node, relation=step.relation, forward=step.forward
                )
            fans = self._fans[node] = self._read(node)
            for (relation, forward), others in fans.items():
                if self._rules[relation].joins and (forward or len(others) <= HUB):
                    waiting += [(other, Step(node, relation, other, forward)) for other in others]
            yield node

    def _read(self, node: Node) -> _Fans:
        fans: _Fans = defaultdict(dict)
        literals = {}
        for quad in self._counting(self._store.quads_for_pattern(node, None, None)):
            relation, value = quad.predicate, quad.object
            rule = self._rules[relation]
            if isinstance(value, Literal):
                if rule.gives_words:
                    literals[value] = None
            elif rule.connects and isinstance(value, Node) and value != RDF.nil:
                fans[relation, True][value] = None
        for quad in self._counting(self._store.quads_for_pattern(None, None, node)):
            relation, subject = quad.predicate, quad.subject
            if self._rules[relation].connects and isinstance(subject, Node):
                fans[relation, False][subject] = None
        self.found.literals[node] = list(literals)
        return fans

    def _counting(self, quads: Iterator[Quad]) -> Iterator[Quad]:
        def counts(quad: Quad) -> bool:
            name = quad.graph_name
            if name not in self._counted:
                self._counted[name] = self._unconfirmed or not is_unconfirmed(name)
            return self._counted[name]

        return islice(filter(counts, quads), MOST_EDGES)
