"""The graph as objects of rdflib and networkx, for the Python API."""

from __future__ import annotations

from typing import TYPE_CHECKING
from urllib.parse import quote

import networkx
from pyoxigraph import BlankNode, NamedNode, RdfFormat, Triple, parse

from semink.errors import UsageError
from semink.pimo.namespaces import PREFIXES, XSD, shortened
from semink.pimo.sources import source_name
from semink.pimo.sparql import run_query
from semink.pimo.terms import Term
from semink.pimo.things import label_of, resolve
from semink.pimo.walk import DEPTH, walk
from semink.workspace.filing.imports import put_graph
from semink.workspace.filing.joins import rejoin
from semink.workspace.filing.relinking import relink
from semink.workspace.store import WorkspaceStore
from semink.workspace.wordlists import check_depth

if TYPE_CHECKING:
    import rdflib


def to_networkx(store: WorkspaceStore, about: str, *, depth: int = DEPTH) -> networkx.MultiDiGraph:
    """The neighbourhood that gives the wordlist of `about`.

    A node is an IRI with a `label` and a `distance`. An edge is a statement with its `relation`.
    """
    check_depth(depth)
    network = networkx.MultiDiGraph()
    with store.reading() as graph:
        reached = walk(graph, [resolve(graph, about)], depth)
        for node, distance in reached.distances.items():
            network.add_node(node.value, label=label_of(graph, node), distance=distance)
    for *_, (source, relation, target, forward) in reached.network.edges(data="step"):
        subject, value = (source, target) if forward else (target, source)
        network.add_edge(
            subject.value, value.value, relation.value, relation=shortened(relation.value)
        )
    return network


def to_rdflib(store: WorkspaceStore, sparql: str | None = None) -> rdflib.Graph:
    """A copy of the whole graph, or the triples of a CONSTRUCT or DESCRIBE query."""
    import rdflib

    with store.reading(whole=True) as graph:
        result = None if sparql is None else run_query(graph, sparql)
        if result and result.kind != "graph":
            raise UsageError("only a CONSTRUCT or DESCRIBE query gives triples")
        triples = result.triples if result else [quad.triple for quad in graph.triples()]
    copy = rdflib.Graph()
    for prefix, namespace in PREFIXES.items():
        copy.bind(prefix, namespace)
    for triple in triples:
        if not isinstance(triple.object, Triple):  # RDF 1.2, which rdflib has no term for
            copy.add((_term(triple.subject), _term(triple.predicate), _term(triple.object)))
    return copy


def import_rdflib(store: WorkspaceStore, graph: rdflib.Graph, name: str) -> int:
    """Import a graph in place of the last one with this name. Returns its number of triples."""
    import rdflib

    plain = rdflib.Graph()
    plain += graph.triples((None, None, None))
    try:
        lines = plain.serialize(format="nt", encoding="utf-8")
        quads = parse(lines, RdfFormat.N_TRIPLES, rename_blank_nodes=True)
        triples = [quad.triple for quad in quads]
    except Exception as error:  # rdflib raises a bare Exception for a malformed IRI
        raise UsageError(f'the graph "{name}" is not valid RDF: {error}') from error
    origin = NamedNode(f"urn:semink:rdflib:{quote(name, safe='', errors='replace')}")
    with store.writing() as change:
        changed = put_graph(change, source_name("imports", origin.value), origin, triples)
    rejoin(store)
    relink(store, changed)
    return len(triples)


def _term(term: Term) -> rdflib.term.Node:
    import rdflib

    if isinstance(term, NamedNode):
        return rdflib.URIRef(term.value)
    if isinstance(term, BlankNode):
        return rdflib.BNode(term.value)
    assert not isinstance(term, Triple)
    is_typed = not term.language and term.datatype != XSD.string
    return rdflib.Literal(term.value, term.language, term.datatype.value if is_typed else None)
