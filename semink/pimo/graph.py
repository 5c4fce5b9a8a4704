"""The graph, for reading."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from pyoxigraph import DefaultGraph, NamedNode, Quad, QuerySolutions, Store, Triple

from semink.pimo.namespaces import PREFIXES
from semink.pimo.sources import is_documents_source, source_graph
from semink.pimo.terms import Node, Statement, Term, in_graph

UNION = DefaultGraph()


def with_union(quads: Iterable[Quad]) -> Iterator[Quad]:
    """Each quad, and its copy in the default graph.

    Oxigraph's own union repeats a triple for each graph that holds it, which spoils counts.
    """
    for quad in quads:
        yield quad
        yield Quad(quad.subject, quad.predicate, quad.object)


def graph_iris(graphs: Iterable[object]) -> list[str]:
    return sorted(graph.value for graph in graphs if isinstance(graph, NamedNode))


class Description:
    """What the graph says of one node."""

    def __init__(self, quads: Iterable[Quad]):
        self._values: dict[NamedNode, list[str]] = defaultdict(list)
        for quad in quads:
            self.add(quad)

    def add(self, statement: Statement) -> None:
        if not isinstance(term := statement.object, Triple):
            self._values[statement.predicate].append(term.value)

    def all(self, predicate: NamedNode) -> list[str]:
        return sorted(self._values.get(predicate, ()))

    def one(self, predicate: NamedNode) -> str | None:
        return min(self._values.get(predicate, ()), default=None)

    def __getitem__(self, predicate: NamedNode) -> str:
        return min(self._values.get(predicate, ()))


class Descriptions(dict[str, Description]):
    """What some statements say of each of their subjects, by its IRI."""

    def __init__(self, statements: Iterable[Statement]):
        for each in statements:
            if isinstance(subject := each.subject, NamedNode):
                if (iri := subject.value) not in self:
                    self[iri] = Description(())
                self[iri].add(each)

    def __missing__(self, iri: str) -> Description:
        return Description(())


class Graph:
    """A store whose named graphs are the sources' and whose default graph is their union.

    With `read_file`, the store may lack the details of annotations (see `semink.pimo.details`).
    `source_quads` and `descriptions` then give them from a document's file.
    """

    def __init__(
        self,
        store: Store,
        source_graphs: Mapping[str, Sequence[str]],
        read_file: Callable[[str], Iterator[Quad]] | None = None,
    ):
        self.store = store
        self._source_graphs, self._read_file = source_graphs, read_file
        self._last_described: dict[str, Descriptions] = {}

    @classmethod
    def of(cls, statements: Iterable[Statement]) -> Graph:
        """A graph in memory."""
        store = Store()
        store.extend(with_union(in_graph(statements, source_graph("memory/all"))))
        return cls(store, {})

    @property
    def is_whole(self) -> bool:
        return self._read_file is None

    def close(self) -> None:
        del self.store  # Oxigraph closes its files when the last reference goes

    def triples(
        self,
        subject: Node | None = None,
        predicate: NamedNode | None = None,
        value: Term | None = None,
    ) -> Iterator[Quad]:
        """Matches in the union, each once."""
        return self.store.quads_for_pattern(subject, predicate, value, UNION)

    def quads(
        self,
        subject: Node | None = None,
        predicate: NamedNode | None = None,
        value: Term | None = None,
    ) -> Iterator[Quad]:
        """Matches with the named graphs that hold them."""
        matches = self.store.quads_for_pattern(subject, predicate, value)
        return (quad for quad in matches if not isinstance(quad.graph_name, DefaultGraph))

    def objects(self, subject: Node, predicate: NamedNode) -> list[Term]:
        return [quad.object for quad in self.triples(subject, predicate)]

    def subjects(self, predicate: NamedNode, value: Term | None = None) -> list[Node]:
        found = (quad.subject for quad in self.triples(None, predicate, value))
        return [subject for subject in found if isinstance(subject, Node)]

    def value(self, subject: Node, predicate: NamedNode) -> str | None:
        return Description(self.triples(subject, predicate)).one(predicate)

    def describe(self, subject: Node) -> Description:
        return Description(self.triples(subject))

    def mentions(self, node: Node) -> bool:
        return any(self.triples(node)) or any(self.triples(None, None, node))

    def graphs_of(self, source: str) -> list[NamedNode]:
        """The named graphs that the source has statements in."""
        return [NamedNode(iri) for iri in self._source_graphs.get(source, ())]

    def source_quads(self, source: str) -> Iterator[Quad]:
        if self._read_file and is_documents_source(source) and source in self._source_graphs:
            return self._read_file(source)
        holders = self.graphs_of(source)
        return (q for each in holders for q in self.store.quads_for_pattern(None, None, None, each))

    def descriptions(self, source: str) -> Descriptions:
        if source not in self._last_described:
            self._last_described = {source: Descriptions(self.source_quads(source))}
        return self._last_described[source]

    def select(self, sparql: str) -> QuerySolutions:
        """Run a query of semink's own. A user's must pass `semink.pimo.sparql` first."""
        solutions = self.store.query(sparql, prefixes=PREFIXES)
        assert isinstance(solutions, QuerySolutions)
        return solutions
