"""Keeping unconfirmed readings out of wordlists when they come back in a file without graphs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from pyoxigraph import Literal, NamedNode, Quad

from semink.pimo.namespaces import NAO, NIE, OA, RDF, SEMINK
from semink.pimo.sources import is_unconfirmed, unconfirmed_graph
from semink.pimo.terms import Statement, Term

_UNCONFIRMED = Literal("unconfirmed")


def quarantined(statements: Sequence[Statement], source: str) -> Sequence[Statement]:
    """The statements, with unconfirmed notes and their facts in the source's unconfirmed graph."""
    doubted = {
        _subject(each)
        for each in statements
        if each.predicate == SEMINK.status and each.object == _UNCONFIRMED and not _is_apart(each)
    }
    if not doubted:
        return statements
    said: dict[str, dict[NamedNode, list[Term]]] = defaultdict(lambda: defaultdict(list))
    for each in statements:
        if _subject(each).startswith("urn:semink:annotation:"):
            said[_subject(each)][each.predicate].append(each.object)
    facts: dict[bool, set[tuple[Term, ...]]] = {True: set(), False: set()}  # by being doubted
    for iri, about in said.items():
        claims = [*zip(about[RDF.subject], about[RDF.predicate], about[RDF.object], strict=False)]
        claims += [(thing, NAO.prefLabel, name) for thing, by, name in claims if by == NIE.title]
        for document in about[SEMINK.document]:
            claims += [(document, SEMINK.mentions, thing) for thing in about[SEMINK.links]]
        facts[_note_of(iri) in doubted].update(claims)
    unsure, apart = facts[True] - facts[False], unconfirmed_graph(source)
    # In Web Annotation JSON-LD a body has no IRI that would name its note.
    bodies = {
        each.object
        for each in statements
        if each.predicate == OA.hasBody and _subject(each) in doubted
    }
    return [
        Quad(each.subject, each.predicate, each.object, apart)
        if _note_of(_subject(each)) in doubted
        or each.subject in bodies
        or (each.subject, each.predicate, each.object) in unsure
        else each
        for each in statements
    ]


def _subject(statement: Statement) -> str:
    subject = statement.subject
    return subject.value if isinstance(subject, NamedNode) else ""


def _is_apart(statement: Statement) -> bool:
    return isinstance(statement, Quad) and is_unconfirmed(statement.graph_name)


def _note_of(iri: str) -> str:
    return iri.partition("#")[0]
