"""The documents that an export or a push is about."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from pyoxigraph import NamedNode

from semink.errors import UsageError
from semink.pimo.documents import StoredDocument, document, documents
from semink.pimo.exporters.document_export import DocumentExport, export_of
from semink.pimo.graph import Graph
from semink.pimo.namespaces import PIMO
from semink.pimo.things import resolve_work


def document_exports(graph: Graph, names: Iterable[str | Path]) -> list[DocumentExport]:
    """Those of the named documents, or of all if none is named."""
    chosen = dict.fromkeys(find_document(graph, str(name)) for name in names)
    return [export_of(graph, stored) for stored in chosen or documents(graph)]


def find_document(graph: Graph, name: str, *, exactly: bool = False) -> StoredDocument:
    """The synced document with this path, title or IRI, or that of its bibliography entry."""
    node = resolve_work(graph, name, exactly=exactly)
    for each in [node, *sorted(graph.objects(node, PIMO.occurrence), key=str)]:
        if isinstance(each, NamedNode) and (stored := document(graph, each.value)):
            return stored
    raise UsageError(f'"{name}" is in the graph, but is not a synced document')
