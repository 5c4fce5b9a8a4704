"""Facts from a paper's print as triples, each with where it stands; and those that are rejected."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, cast

from pyoxigraph import NamedNode, Triple

from semink.pimo.graph import Description, Graph
from semink.pimo.namespaces import DCTERMS, NAO, NIE, RDF, SEMINK, mint
from semink.pimo.sources import document_source
from semink.pimo.terms import Value, about

KIND = "papers"
REJECTIONS = "rejections"

Kind = Literal["title", "author", "year", "doi", "arxiv", "cites", "introduces", "topic"]

PREDICATES: dict[Kind, NamedNode] = {
    "title": NIE.title,
    "author": NAO.creator,
    "year": SEMINK.year,
    "doi": SEMINK.doi,
    "arxiv": SEMINK.arxiv,
    "introduces": SEMINK.introduces,
    "topic": NAO.hasTopic,
    "cites": DCTERMS.references,
}


@dataclass(frozen=True)
class Fact:
    iri: str
    document: str
    kind: Kind
    value: str  # as the user would write it
    page: int | None  # None for a title that only the file's metadata gives
    evidence: str | None = None  # the print that says it
    rejected: bool = False


@dataclass(frozen=True)
class Claim:
    """A fact with what it adds to the graph."""

    fact: Fact
    value: NamedNode | Value
    description: Sequence[Triple] = ()  # of a person or topic that may be new, or of a citation


def fact_iri(document: str, kind: Kind, key: str) -> str:
    """The same whenever the paper is read again, so that a rejection lasts."""
    return mint("fact", document, "topic" if kind == "introduces" else kind, key).value


def claim_triples(claim: Claim) -> Iterator[Triple]:
    fact, predicate = claim.fact, PREDICATES[claim.fact.kind]
    if fact.kind != "title":  # which the document's own source states
        yield from about(NamedNode(fact.document), (predicate, claim.value))
    yield from claim.description
    yield from _record(fact, SEMINK.PrintedFact)
    yield from about(NamedNode(fact.iri), (RDF.predicate, predicate), (RDF.object, claim.value))


def rejection_triples(facts: Iterable[Fact]) -> Iterator[Triple]:
    return (triple for fact in facts for triple in _record(fact, SEMINK.RejectedFact))


def facts_of(graph: Graph, document: str, kind: str = KIND) -> list[Fact]:
    """Those that hold, or with `REJECTIONS` those that the user has rejected."""
    found = []
    for holder in graph.graphs_of(document_source(document, kind)):
        for node, *_ in graph.store.quads_for_pattern(None, SEMINK.factKind, None, holder):
            said = Description(graph.store.quads_for_pattern(node, None, None, holder))
            page = said.one(SEMINK.page)
            found.append(
                Fact(
                    iri=node.value,
                    document=document,
                    kind=cast(Kind, said[SEMINK.factKind]),
                    value=said.one(SEMINK.factValue) or "",
                    page=int(page) if page and page.isdecimal() else None,
                    evidence=said.one(SEMINK.evidence),
                    rejected=kind == REJECTIONS,
                )
            )
    return found


def _record(fact: Fact, kind: NamedNode) -> Iterator[Triple]:
    return about(
        NamedNode(fact.iri),
        (RDF.type, kind),
        (RDF.subject, NamedNode(fact.document)),
        (SEMINK.factKind, fact.kind),
        (SEMINK.factValue, fact.value),
        (SEMINK.page, fact.page),
        (SEMINK.evidence, fact.evidence),
    )
