"""Breadth-first through the graph, reading only the part that is reached."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import islice
from typing import NamedTuple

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
_ORIGIN = "origin"  # the one root that a search needs; every start is its neighbour


class Step(NamedTuple):
    source: Node
    relation: NamedNode
    target: Node
    forward: bool  # False if the statement leads from the target to the source


@dataclass
class Neighbourhood:
    distances: dict[Node, int] = field(default_factory=dict)  # nearest first
    shares: dict[Node, float] = field(default_factory=dict)  # below 1 for one of a crowd
    literals: dict[Node, list[Literal]] = field(default_factory=dict)  # those that give words
    ways: dict[Node, Step] = field(default_factory=dict)  # how each but the starts was reached

    def path_to(self, node: Node) -> list[Step]:
        path = []
        while step := self.ways.get(node):
            path.append(step)
            node = step.source
        return path[::-1]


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

    walker = _Walker(graph, list(starts), depth, counts)
    edges = networkx.generic_bfs_edges(networkx.Graph(), _ORIGIN, walker.neighbours, depth + 1)
    for _ in islice(edges, MOST_THINGS):
        pass  # the walker records each thing as the search asks for it
    return walker.found


_Fans = dict[tuple[NamedNode, bool], dict[Node, None]]  # neighbours by relation and direction


class _Walker:
    """Reads the union, and asks for a statement's graphs only if a note may have made it."""

    def __init__(
        self, graph: Graph, starts: list[Node], depth: int, counts: Callable[[object], bool]
    ):
        self.found = Neighbourhood()
        self._graph, self._starts, self._depth, self._counts = graph, starts, depth, counts
        self._rules = Connectors(graph)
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
            if step:
                found.ways[node] = step
            fans = self._fans[node] = self._outgoing(node)
            # Most things lie on the rim. There, what points to them matters for files alone.
            if not 0 < distance == self._depth or node.value.startswith(_FILES):
                self._add_incoming(node, fans)
            for (relation, forward), others in fans.items():
                if self._rules[relation].joins and (forward or len(others) <= HUB):
                    waiting += [(other, Step(node, relation, other, forward)) for other in others]
            yield node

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
        self.found.literals[node] = list(literals)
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
