"""Listing what was read from the papers' print, and rejecting what is wrong."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from pyoxigraph import NamedNode

from semink.errors import UsageError
from semink.pimo.graph import Graph
from semink.pimo.namespaces import RDF, SEMINK
from semink.pimo.papers.facts import PREDICATES, REJECTIONS, Fact, facts_of, rejection_triples
from semink.pimo.sources import document_source
from semink.workspace.filing.paper_facts import update_facts
from semink.workspace.filing.writeback import rederive
from semink.workspace.notes import resolve_document
from semink.workspace.store import WorkspaceStore

SHORTEST_ID = 4  # characters


def facts(store: WorkspaceStore, document: str | Path) -> list[Fact]:
    """What the document's print says of it, and what the user has rejected of that."""
    with store.reading() as graph:
        iri = resolve_document(graph, document)
        found = [*facts_of(graph, iri), *facts_of(graph, iri, REJECTIONS)]
        byline = graph.value(NamedNode(iri), SEMINK.byline) or ""
    order = list(PREDICATES)
    return sorted(
        found,
        key=lambda fact: (
            order.index(fact.kind),
            fact.rejected,
            byline.find(fact.value),
            fact.value,
        ),
    )


def reject(store: WorkspaceStore, iri: str, *, undo: bool = False) -> Fact:
    """Take a fact out of the graph for good. `iri` may be the id that `facts` shows."""
    with store.writing() as change:
        fact = _fact(change.graph, iri)
        rejected = facts_of(change.graph, fact.document, REJECTIONS)
        kept = [each for each in rejected if each.iri != fact.iri] + [fact] * (not undo)
        change.put(document_source(fact.document, REJECTIONS), rejection_triples(kept))
    if fact.kind == "title":
        rederive(store, [fact.document])
    update_facts(store)
    return replace(fact, rejected=not undo)


def _fact(graph: Graph, given: str) -> Fact:
    key = given.strip(" <>").removeprefix("urn:semink:fact:")
    known = (node.value for node in graph.subjects(SEMINK.factKind))
    found = sorted({iri for iri in known if iri.startswith(f"urn:semink:fact:{key}")})
    if len(key) >= SHORTEST_ID and len(found) > 1:
        raise UsageError(f"{given} starts the IRIs of several facts: {', '.join(found)}")
    for iri in found if len(key) >= SHORTEST_ID else ():
        document = graph.value(NamedNode(iri), RDF.subject) or ""
        for fact in (*facts_of(graph, document), *facts_of(graph, document, REJECTIONS)):
            if fact.iri == iri:
                return fact
    raise UsageError(f"no fact has the IRI {given}; `semink facts DOCUMENT` lists them")
