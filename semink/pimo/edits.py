"""Proofreading edits as Web Annotations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from pyoxigraph import NamedNode, Triple

from semink.pimo.annotations import part_of, target_triples
from semink.pimo.graph import Graph
from semink.pimo.namespaces import OA, RDF, SEMINK, mint
from semink.pimo.terms import about
from semink.proofread.printed.decisions import Decision
from semink.proofread.printed.proof import Proof


def edit_triples(proof: Proof, document: NamedNode) -> Iterator[Triple]:
    """An edit keeps its IRI as long as its place and action stay the same."""
    for edit in proof.edits:
        node = mint("edit", document.value, str(edit.page), str(edit.start), edit.action)
        yield from about(
            node,
            (RDF.type, OA.Annotation),
            (RDF.type, SEMINK.Edit),
            (OA.motivatedBy, OA.editing),
            (SEMINK.action, edit.action),
            (SEMINK.confidence, edit.confidence),
        )
        yield from target_triples(node, document, edit.page, edit.boxes[0], proof.quote(edit))
        if edit.new:
            body = part_of(node.value, "body")
            yield Triple(node, OA.hasBody, body)
            yield from about(body, (RDF.type, OA.TextualBody), (RDF.value, edit.new))


def decision_triples(decisions: Iterable[Decision], document: NamedNode) -> Iterator[Triple]:
    for decision in decisions:
        yield from about(
            mint("decision", document.value, decision.place),
            (RDF.type, SEMINK.EditDecision),
            (SEMINK.decidedIn, document),
            (SEMINK.editPlace, decision.place),
            (SEMINK.accepted, decision.new is not None),
            (RDF.value, decision.new or None),
        )


def decisions_in(graph: Graph, document: NamedNode) -> list[Decision]:
    return [
        Decision(
            graph.value(node, SEMINK.editPlace) or "",
            (graph.value(node, RDF.value) or "")
            if graph.value(node, SEMINK.accepted) == "true"
            else None,
        )
        for node in graph.subjects(SEMINK.decidedIn, document)
    ]
