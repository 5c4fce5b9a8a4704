"""Breadth-first through the graph, reading only the part that is reached."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache
from itertools import islice, pairwise
from typing import Any, NamedTuple

import networkx
from pyoxigraph import Literal, NamedNode, Quad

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

_MINTED = "urn:semink:"  # all things that notes describe
_NOTED = ("urn:semink:document:", "urn:semink:annotation:")  # all things that notes link from
_FILES = ("file:", "urn:semink:document:")


class Step(NamedTuple):
    source: Node
    relation: NamedNode
    target: Node
    forward: bool  # False if the statement leads from the target to the source


class Neighbourhood:
    """What a walk reached. Each arc of `network` leads the way that it was walked.

    An arc has its `step`, a `length` that is 0 between two sides of one thing, and a `share` that
    is below 1 where it leads to one of a crowd. A node has the `literals` that give words.
    """

    def __init__(self, network: networkx.DiGraph, starts: Sequence[Node]):
        self.network = network
        self.distances: dict[Node, int] = {}  # nearest first
        self._paths: dict[Node, list[Node]] = {}
        if starts:
            self.distances, self._paths = networkx.multi_source_dijkstra(
                network, starts, weight=lambda source, target, arc: arc["length"]
            )

    def path_to(self, node: Node) -> list[Step]:
        return [arc["step"] for arc in self._arcs_to(node)]

    def share_of(self, node: Node) -> float:
        return float(math.prod(arc["share"] for arc in self._arcs_to(node)))

    def literals_of(self, node: Node) -> list[Literal]:
        return list(self.network.nodes[node]["literals"])

    def _arcs_to(self, node: Node) -> list[dict[str, Any]]:
        return [self.network[source][target] for source, target in pairwise(self._paths[node])]


def walk(
    graph: Graph,
    starts: Iterable[Node],
    depth: int = DEPTH,
    *,
    unconfirmed: bool = False,
    skip: Collection[NamedNode] = (),
) -> Neighbourhood:
    """Everything within `depth` steps, without what the documents' graphs `skip` state.

    What follows from readings that the user has not confirmed counts only if `unconfirmed`.
    """

    @cache
    def counts(holder: object) -> bool:
        return holder not in skip and (unconfirmed or not is_unconfirmed(holder))

    loader, starts = _Loader(graph, counts), list(starts)
    layer = [node for start in starts for node in loader.add(start, is_on_rim=False)]
    for distance in range(1, depth + 1):
        layer = [new for node in layer for new in loader.follow(node, distance, distance == depth)]
    return Neighbourhood(loader.network, starts)


_Fans = dict[tuple[NamedNode, bool], dict[Node, None]]  # neighbours by relation and direction


class _Loader:
    """Reads the union, and asks for a statement's graphs only if a note may have made it."""

    def __init__(self, graph: Graph, counts: Callable[[object], bool]):
        self.network = networkx.DiGraph()
        self._graph, self._counts, self._rules = graph, counts, Connectors(graph)
        self._fans: dict[Node, _Fans] = {}

    def follow(self, node: Node, distance: int, reaches_rim: bool) -> Iterator[Node]:
        """Adds the arcs from `node`, and gives the things at `distance` that are new."""
        for (relation, forward), others in self._fans[node].items():
            if len(others) > HUB and distance > 1:
                continue
            for other in others:
                if other in self._fans or len(self._fans) < MOST_THINGS:
                    self._connect(Step(node, relation, other, forward), 1, CROWD / len(others))
                    yield from self.add(other, reaches_rim)

    def add(self, first: Node, is_on_rim: bool) -> Iterator[Node]:
        """The thing and those that are joined to it, as far as they are new."""
        waiting = [first]
        while waiting:
            if (node := waiting.pop()) in self._fans:
                continue
            fans = self._fans[node] = self._outgoing(node)
            # Most things lie on the rim. There, what points to them matters for files alone.
            if not is_on_rim or node.value.startswith(_FILES):
                self._add_incoming(node, fans)
            for (relation, forward), others in fans.items():
                if self._rules[relation].joins and (forward or len(others) <= HUB):
                    for other in others:
                        self._connect(Step(node, relation, other, forward), 0, 1)
                    waiting += others
            yield node

    def _connect(self, step: Step, length: int, share: float) -> None:
        if not self.network.has_edge(step.source, step.target):
            arc = {"step": step, "length": length, "share": min(share, 1.0)}
            self.network.add_edge(step.source, step.target, **arc)

    def _outgoing(self, node: Node) -> _Fans:
        fans: _Fans = defaultdict(dict)
        literals: dict[Literal, None] = {}
        is_minted = node.value.startswith(_MINTED)
        graph = self._graph
        quads = filter(self._is_counted, graph.quads(node)) if is_minted else graph.triples(node)
        for quad in islice(quads, MOST_EDGES):
            relation = quad.predicate
            rule = self._rules[relation]
            if isinstance(value := quad.object, Literal):
                if rule.gives_words:
                    literals[value] = None
            elif rule.connects and isinstance(value, Node) and value != RDF.nil:
                fans[relation, True][value] = None
        self.network.add_node(node, literals=literals)
        return fans

    def _add_incoming(self, node: Node, fans: _Fans) -> None:
        for quad in islice(self._graph.triples(None, None, node), MOST_EDGES):
            relation = quad.predicate
            if self._rules[relation].connects and isinstance(subject := quad.subject, Node):
                stated = (
                    self._graph.quads(subject, relation, node)
                    if subject.value.startswith(_NOTED)
                    else None
                )
                if stated is None or any(map(self._is_counted, stated)):
                    fans[relation, False][subject] = None

    def _is_counted(self, quad: Quad) -> bool:
        return self._counts(quad.graph_name)
