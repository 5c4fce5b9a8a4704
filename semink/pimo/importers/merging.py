"""Rewrites sources so that one thing has one IRI, in a way that can be taken back.

"J. Smith" is John only until Jane arrives. So a source that is rewritten notes which statements
it lost and which it gained, and every merge starts again from the sources as they were read.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from pyoxigraph import Literal, NamedNode, Quad, RdfFormat, parse

from semink.pimo.graph import Graph
from semink.pimo.importers.identity import CLASSES, PREDICATES, Identity, identities
from semink.pimo.importers.minting import label_key, minted_kind
from semink.pimo.namespaces import NAO, NIE, PIMO, RDF, SEMINK
from semink.pimo.sources import source_graph, source_of
from semink.pimo.terms import Statement, in_graph

_NAMING = {NAO.prefLabel, PIMO.tagLabel, NIE.title}
MERGE_RECORDS = (SEMINK.removedByMerge, SEMINK.addedByMerge)


@dataclass
class _Patch:
    removed: set[Quad] = field(default_factory=set)
    added: set[Quad] = field(default_factory=set)

    @classmethod
    def recorded_in(cls, quads: Iterable[Quad]) -> _Patch:
        patch = cls()
        for quad in quads:
            is_own = quad.predicate in MERGE_RECORDS and quad.subject == quad.graph_name
            if is_own and isinstance(quad.object, Literal):
                side = patch.removed if quad.predicate == SEMINK.removedByMerge else patch.added
                try:
                    side.update(parse(quad.object.value, RdfFormat.N_QUADS))
                except SyntaxError:  # edited by hand: the source counts as it stands
                    return cls()
        return patch

    def undone(self, quads: Iterable[Quad]) -> Iterator[Quad]:
        yield from (q for q in quads if q not in self.added and q.predicate not in MERGE_RECORDS)
        yield from self.removed

    def record(self, graph: NamedNode) -> Iterator[Quad]:
        for predicate, side in zip(MERGE_RECORDS, (self.removed, self.added), strict=True):
            if side:
                text = "".join(sorted(f"{quad} .\n" for quad in side))
                yield Quad(graph, predicate, Literal(text), graph)


def merge(
    graph: Graph, incoming: Mapping[str, Sequence[Statement]]
) -> dict[str, Sequence[Statement]]:
    """The sources to store: the incoming ones, and stored ones in which an identity has changed.

    An incoming source replaces the stored one of its name. Without statements, it removes it.
    """
    replaced = {holder for name in incoming for holder in graph.graphs_of(name)}
    arriving = {name: _as_read(new) for name, new in incoming.items()}
    records: dict[str, list[Quad]] = defaultdict(list)
    for quad in (quad for predicate in MERGE_RECORDS for quad in graph.quads(None, predicate)):
        if quad.graph_name not in replaced and (name := source_of(quad.graph_name)):
            records[name].append(quad)
    stored_patch = _Patch.recorded_in(quad for quads in records.values() for quad in quads)
    stored = (quad for quad in _evidence(graph) if quad.graph_name not in replaced)
    new = (in_graph(statements, source_graph(name)) for name, statements in arriving.items())
    known = identities(_telling(stored_patch.undone(stored), *new))

    result = {name: _rewritten(name, statements, known) for name, statements in arriving.items()}
    for name in sorted((records.keys() | _sources_using(graph, known)) - incoming.keys()):
        now = list(graph.source_quads(name))
        due = _rewritten(name, _as_read(now), known)
        if set(due) != set(now):
            result[name] = due
    return result


def _as_read(statements: Sequence[Statement]) -> Sequence[Statement]:
    quads = [each for each in statements if isinstance(each, Quad)]
    triples = [each for each in statements if not isinstance(each, Quad)]
    return [*triples, *_Patch.recorded_in(quads).undone(quads)]


def _evidence(graph: Graph) -> Iterator[Quad]:
    for term in CLASSES:
        yield from graph.quads(None, RDF.type, term)
    for predicate in PREDICATES:
        yield from graph.quads(None, predicate)


def _telling(*sources: Iterable[Quad]) -> Iterator[Quad]:
    predicates, classes = set(PREDICATES), set(CLASSES)
    for quads in sources:
        yield from (q for q in quads if q.predicate in predicates or q.object in classes)


def _sources_using(graph: Graph, nodes: Iterable[NamedNode]) -> set[str]:
    holders = {
        quad.graph_name
        for node in nodes
        for quads in (graph.quads(node), graph.quads(None, None, node))
        for quad in quads
    }
    return set(filter(None, map(source_of, holders)))


def _rewritten(
    name: str, statements: Sequence[Statement], known: Mapping[NamedNode, Identity]
) -> Sequence[Statement]:
    # Only what can change is copied, which spares a large library a second copy of itself.
    nodes = {*known, *(one.node for one in known.values())}
    near: list[Statement] = []
    far: list[Statement] = []
    for each in statements:
        (near if each.subject in nodes or each.object in nodes else far).append(each)
    before = set(in_graph(near, source_graph(name)))
    after = {image for quad in before for image in _images(quad, known)}
    patch = _Patch(removed=before - after, added=after - before)
    return [*far, *after, *patch.record(source_graph(name))]


def _images(quad: Quad, known: Mapping[NamedNode, Identity]) -> Iterator[Quad]:
    subject, predicate, value, holder = quad.subject, quad.predicate, quad.object, quad.graph_name
    if isinstance(value, NamedNode) and value in known:
        value = known[value].node
    if isinstance(subject, NamedNode) and subject in known:
        one = known[subject]
        subject = one.node
        if predicate == RDF.type and value == one.mistaken_class:
            return
        if predicate in _NAMING and isinstance(value, Literal):
            if label_key(value.value) != label_key(one.label):
                yield Quad(subject, NAO.altLabel, value, holder)
            value = Literal(one.label)
            if not minted_kind(subject):
                return  # the user's own source names it
    yield Quad(subject, predicate, value, holder)
