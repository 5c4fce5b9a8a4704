"""The details of annotations: their places, quotes and ink.

They are nine in ten of a library's statements. semink reads them from a document's own file, so
its index leaves them out until a query or an export needs the whole graph.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from pyoxigraph import NamedNode, Quad, Store

from semink.pimo.connectors import SETTINGS
from semink.pimo.namespaces import NAO, OA, RDF, SEMINK

_ANNOTATION = "urn:semink:annotation:"
_PARTS = {"target", "page", "quote"}
_PROPERTIES = {
    *(RDF.type, OA.hasTarget, OA.motivatedBy, NAO.created),
    *(SEMINK.position, SEMINK.page, SEMINK.pageLabel, SEMINK.box, SEMINK.mark, SEMINK.color),
    *(SEMINK.handwritten, SEMINK.starred, SEMINK.author, SEMINK.typed, SEMINK.edit),
    *(SEMINK.reading, SEMINK.readingDetails, SEMINK.alternative, SEMINK.ink, SEMINK.markInk),
}


def without_details(quads: Iterable[Quad]) -> Iterator[Quad]:
    for quad in quads:
        subject = quad.subject
        if isinstance(subject, NamedNode) and (iri := subject.value).startswith(_ANNOTATION):
            part = iri.partition("#")[2]
            if part in _PARTS if part else quad.predicate in _PROPERTIES:
                continue
        yield quad


def are_details_walked(store: Store) -> bool:
    """Whether the user's rules may lead a walk for a wordlist into them."""
    rules = (quad for each in SETTINGS for quad in store.quads_for_pattern(None, each, None))
    return any(str(rule.subject).startswith((f"<{OA.iri}", f"<{SEMINK.iri}")) for rule in rules)
