"""Things and their relations as GraphML, for Gephi, Cytoscape and yEd."""

from __future__ import annotations

import io

import networkx as nx
from pyoxigraph import NamedNode

from semink.pimo.graph import Graph
from semink.pimo.namespaces import NAO, OA, RDF, SEMINK, shortened
from semink.pimo.terms import Node, writable
from semink.pimo.things import label_of

# An annotation is drawn as one node on its document, without the parts that describe it.
_PARTS = (
    *(OA.TextualBody, OA.SpecificResource, OA.FragmentSelector, OA.TextQuoteSelector),
    *(RDF.Statement, SEMINK.Source, SEMINK.Reply, SEMINK.PrintedFact),
)
_DETAILS = ("page", "pageLabel", "mark", "edit", "color", "author", "status", "confidence")


def write_graphml(graph: Graph) -> bytes:
    hidden = {node for part in _PARTS for node in graph.subjects(RDF.type, part)}
    nodes: set[Node] = set()
    edges = []
    for subject, predicate, value, _ in graph.triples():
        if isinstance(subject, Node) and subject not in hidden:
            nodes.add(subject)
            if isinstance(value, Node) and predicate != RDF.type and value not in hidden:
                nodes.add(value)
                edges.append((subject.value, value.value, shortened(predicate.value)))
    network = nx.MultiDiGraph()
    for node in sorted(nodes, key=str):
        classes = (term for term in graph.objects(node, RDF.type) if isinstance(term, Node))
        kinds = " ".join(sorted(shortened(term.value) for term in classes))
        network.add_node(node.value, label=writable(_caption(graph, node)), type=kinds)
        if "semink:Annotation" in kinds and isinstance(node, NamedNode):
            network.add_node(node.value, **_details(graph, node))
    for number, (start, end, relation) in enumerate(sorted(edges)):
        network.add_edge(start, end, key=f"e{number}", label=relation)
    output = io.BytesIO()
    nx.write_graphml_xml(network, output)
    return output.getvalue()


def _details(graph: Graph, note: NamedNode) -> dict[str, str]:
    said = graph.describe(note)
    parts = sorted(graph.objects(note, SEMINK.reply), key=str)
    replies = (graph.describe(part) for part in parts if isinstance(part, Node))
    details = {name: said.one(SEMINK[name]) for name in _DETAILS} | {
        "created": said.one(NAO.created),
        "quote": graph.value(NamedNode(f"{note.value.partition('#')[0]}#quote"), OA.exact),
        "replies": "\n".join(
            f"{r.one(SEMINK.author) or 'Reply'}: {r.one(RDF.value)}" for r in replies
        ),
    }
    return {name: writable(value) for name, value in details.items() if value}


def _caption(graph: Graph, node: Node) -> str:
    bodies = (body for body in graph.objects(node, OA.hasBody) if isinstance(body, Node))
    texts = (graph.value(body, RDF.value) for body in bodies)
    return (
        next(filter(None, texts), None) or graph.value(node, SEMINK.mark) or label_of(graph, node)
    )
