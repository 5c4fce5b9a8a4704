"""Keeps the facts from the papers' print in step with the library."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from pyoxigraph import Literal, NamedNode, Triple

from semink.pimo.documents import StoredDocument
from semink.pimo.graph import Graph
from semink.pimo.importers.merging import merge
from semink.pimo.namespaces import OA, SEMINK, key_of
from semink.pimo.papers.claims import Library
from semink.pimo.papers.facts import KIND, Claim, claim_triples, facts_of
from semink.pimo.papers.markers import markers_in, works_by_marker
from semink.pimo.sources import document_source, source_graph
from semink.pimo.terms import Statement, about
from semink.workspace.filing.papers import stored_papers
from semink.workspace.filing.relinking import relink
from semink.workspace.store import WorkspaceStore

_NAMING = ("author", "introduces", "topic")  # the kinds of fact that make things which notes name


def update_facts(store: WorkspaceStore) -> None:
    """Work out every paper's facts afresh, write those that changed, and renew the notes' links.

    All are worked out each time, as a new paper or bibliography may be cited by any old one.
    """
    due: dict[str, Sequence[Statement]] = {}
    renamed, markers = set(), {}
    with store.writing() as change:
        graph = change.graph
        papers = dict(stored_papers(store, graph))
        library = Library(graph, papers)
        for stored in papers:
            source, claims = document_source(stored.iri, KIND), library.claims(stored)
            triples = list(_triples(stored, claims))
            digest = key_of(*sorted(map(str, triples))) if triples else None
            if digest != graph.value(source_graph(source), SEMINK.factsDigest):
                due[source] = [*triples, *about(source_graph(source), (SEMINK.factsDigest, digest))]
                before = {(fact.kind, fact.value) for fact in facts_of(graph, stored.iri)}
                after = {(claim.fact.kind, claim.fact.value) for claim in claims}
                if any(kind in _NAMING for kind, _ in before ^ after):
                    renamed.add(source)
                cited = (t.object for t in triples if t.predicate == SEMINK.citedAs)
                markers[stored.iri] = {
                    *works_by_marker(graph, stored.iri),
                    *(marker.value for marker in cited if isinstance(marker, Literal)),
                }
        present = {document_source(stored.iri, KIND) for stored in papers}
        orphans = {name for name in store.stamps() if name.startswith(f"{KIND}/")} - present
        due |= dict.fromkeys(orphans, ())
        merged = merge(graph, due) if due else {}
        for name, statements in merged.items():
            change.put(name, statements)
        noted = [iri for iri in markers if _marks_a_citation(graph, iri, markers[iri])]
    if renamed or noted or orphans:
        relink(store, renamed | (merged.keys() - due.keys()), noted)


def _marks_a_citation(graph: Graph, document: str, markers: set[str]) -> bool:
    if not (markers and any(graph.triples(None, SEMINK.document, NamedNode(document)))):
        return False
    said = graph.source_quads(document_source(document))
    quotes = (quad.object for quad in said if quad.predicate == OA.exact)
    return any(markers.intersection(markers_in(q.value)) for q in quotes if isinstance(q, Literal))


def _triples(stored: StoredDocument, claims: Iterable[Claim]) -> Iterator[Triple]:
    authors = []
    for claim in claims:
        yield from claim_triples(claim)
        authors += [claim.fact.value] * (claim.fact.kind == "author")
    yield from about(NamedNode(stored.iri), (SEMINK.byline, "; ".join(authors) or None))
