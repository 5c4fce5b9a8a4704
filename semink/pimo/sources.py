"""A source is one RDF file of the workspace, named "<kind>/<key>"."""

from __future__ import annotations

import re

from pyoxigraph import NamedNode

from semink.pimo.namespaces import key_of

SOURCE_NAME = re.compile(r"[a-z0-9-]{1,64}/[a-z0-9-]{1,64}")
SOURCE_PREFIX = "urn:semink:source:"

_UNCONFIRMED = "#unconfirmed"


def source_name(kind: str, *parts: str) -> str:
    return f"{kind}/{key_of(*parts)}"


def document_source(document: str, kind: str = "documents") -> str:
    """The source that holds one kind of statements on the document with this IRI."""
    name = f"{kind}/{document.removeprefix('urn:semink:document:')}"
    return name if SOURCE_NAME.fullmatch(name) else source_name(kind, document)


def is_documents_source(name: str) -> bool:
    """Whether it holds a document's text and annotations."""
    return name.startswith("documents/")


def source_graph(name: str) -> NamedNode:
    return NamedNode(SOURCE_PREFIX + name)


def unconfirmed_graph(name: str) -> NamedNode:
    """Where a source keeps readings that the user has not confirmed, and what follows from them."""
    return NamedNode(SOURCE_PREFIX + name + _UNCONFIRMED)


def is_unconfirmed(graph: object) -> bool:
    return isinstance(graph, NamedNode) and graph.value.endswith(_UNCONFIRMED)


def source_of(graph: object) -> str | None:
    """The source that this graph is named after."""
    if not isinstance(graph, NamedNode) or not graph.value.startswith(SOURCE_PREFIX):
        return None
    name = graph.value.removeprefix(SOURCE_PREFIX).removesuffix(_UNCONFIRMED)
    return name if SOURCE_NAME.fullmatch(name) else None
