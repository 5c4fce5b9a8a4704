"""Sharing chosen graphs with a team's SPARQL server. Only these use the network, when asked."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from pyoxigraph import NamedNode, Triple

from semink.errors import UsageError
from semink.pimo.exporters.rdf import triples_of
from semink.pimo.graph import Graph
from semink.pimo.graph_store import GraphStore
from semink.pimo.importers.merging import MERGE_RECORDS
from semink.pimo.namespaces import NIE, SEMINK
from semink.pimo.sources import (
    SOURCE_PREFIX,
    document_source,
    is_documents_source,
    is_unconfirmed,
    source_name,
    source_of,
)
from semink.workspace.chosen_documents import find_document
from semink.workspace.filing.imports import put_graph
from semink.workspace.filing.joins import rejoin
from semink.workspace.filing.relinking import relink
from semink.workspace.store import WorkspaceStore

USUAL_TIMEOUT = 60.0  # seconds

_LOCAL_IRIS = ("<file:", f"<{SOURCE_PREFIX}")


@dataclass(frozen=True)
class Transfer:
    graph: str
    triples: int
    withheld_notes: int = 0  # unconfirmed readings that a push left out


def push(
    store: WorkspaceStore,
    server: str,
    sources: Iterable[str | Path],
    *,
    graph: str,
    unconfirmed: bool = False,
    timeout: float = USUAL_TIMEOUT,
) -> Transfer:
    """Replace the server's `graph` with what these sources say.

    A source is an imported file or folder, a synced document, or the IRI of a named graph.
    """
    server_store, name = GraphStore.at(server, timeout, os.environ), _graph_name(graph)
    with store.reading(whole=True) as local:
        holders = {holder for source in sources for holder in _graphs_of(local, str(source))}
        quads = [
            q for each in holders for q in local.store.quads_for_pattern(None, None, None, each)
        ]
    withheld = [] if unconfirmed else [quad for quad in quads if is_unconfirmed(quad.graph_name)]
    triples = list(_shareable(triples_of(set(quads).difference(withheld))))
    if not triples:
        raise UsageError("these sources hold nothing to push")
    server_store.put(name, triples)
    notes = sum(quad.object == SEMINK.Annotation for quad in withheld)
    return Transfer(graph, len(triples), notes)


def pull(
    store: WorkspaceStore, server: str, *, graph: str, timeout: float = USUAL_TIMEOUT
) -> Transfer:
    """Keep a copy of the server's `graph`, in place of the one that was pulled before."""
    server_store, name = GraphStore.at(server, timeout, os.environ), _graph_name(graph)
    fetched = list(_shareable(server_store.get(name)))
    source = source_name("pulled", name.value)
    with store.writing() as change:
        # The server's copy of the user's own note may be older than their correction of it.
        own = {
            str(quad.subject).rstrip(">")
            for quad in change.graph.quads(None, SEMINK.document)
            if is_documents_source(source_of(quad.graph_name) or "")
        }
        triples = [t for t in fetched if str(t.subject).rstrip(">").partition("#")[0] not in own]
        changed = put_graph(change, source, name, triples)
    rejoin(store)
    relink(store, changed)
    return Transfer(graph, len(triples))


def _graph_name(iri: str) -> NamedNode:
    try:
        return NamedNode(iri)
    except ValueError as error:
        raise UsageError(f"a graph's name must be an absolute IRI, and {iri!r} is not") from error


def _graphs_of(graph: Graph, source: str) -> list[NamedNode]:
    with suppress(ValueError):
        if any(graph.store.quads_for_pattern(None, None, None, NamedNode(source))):
            return [NamedNode(source)]
    with suppress(OSError, ValueError):
        if imported := graph.graphs_of(source_name("imports", str(Path(source).resolve()))):
            return imported
    iri = find_document(graph, source, exactly=True).iri
    return [
        each
        for kind in ("documents", "joins")
        for each in graph.graphs_of(document_source(iri, kind))
    ]


def _shareable(triples: list[Triple]) -> Iterator[Triple]:
    """Without local paths, the workspace's bookkeeping, and the print of synced documents.

    This holds in both directions: a server has no say in which local files are read.
    """
    documents = {triple.subject for triple in triples if triple.object == SEMINK.Document}
    for triple in triples:
        subject, predicate, value = triple.subject, triple.predicate, triple.object
        local = any(str(term).lower().startswith(_LOCAL_IRIS) for term in (subject, value))
        printed = subject in documents and predicate in (NIE.plainTextContent, SEMINK.pageStarts)
        if not (local or printed or predicate in (*MERGE_RECORDS, SEMINK.attachment)):
            yield triple
